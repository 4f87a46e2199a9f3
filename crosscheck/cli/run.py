"""`crosscheck run`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from crosscheck.cli.options import Json, ShownUnits, Tolerance
from crosscheck.cli.terminal import BAD_INPUT, NOT_CONFIRMED, print_json, progress, say, warn
from crosscheck.display.units import Units

if TYPE_CHECKING:
    from crosscheck import Comparison, FrameResult


def run(
    cases: Annotated[list[Path], typer.Argument(metavar="CASE...", help="Case files.", readable=False)],
    tolerance: Tolerance = 1e-3,
    json: Json = False,
    report: Annotated[Path | None, typer.Option(metavar="FILE", help="Write an HTML page with figures.")] = None,
    vtu: Annotated[Path | None, typer.Option(metavar="DIR", help="Write the deformed structure for ParaView.")] = None,
    units: ShownUnits = Units.SI,
    path: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the load against a displacement, as CSV.")
    ] = None,
) -> None:
    """Solve each column, member or frame by all methods, and give a verdict."""
    from crosscheck import Comparison, FrameResult, InputError, compare, load_case
    from crosscheck.display.text import printable
    from crosscheck.reading.files import require_same_table, require_suffix, write_file
    from fibre.collapse import require_tolerance

    require_tolerance(tolerance)
    if report:
        require_suffix(report, "--report", (".html", ".htm"))
    if path:
        require_same_table(path, "displacement,load", "path", "--path")
        if len(cases) > 1:
            raise InputError("--path", "it holds the path of one case", "run each case by itself")
    results: list[Comparison | FrameResult] = []
    with progress("Solving") as advance:
        for done, case in enumerate(cases):
            advance(done, len(cases))
            try:
                structure = load_case(case)
                result = compare(structure, tolerance)
            except InputError as error:
                say(f"Error: {error.within(file=str(case))}")
                continue
            about_path = _write_path(result, path) if path else {}
            if json:
                print_json(result.to_dict() | about_path)
            else:
                print("\n" * bool(results) + result.summary(units).text(warnings=False), flush=True)
                if about_path:
                    print(f"The displacement in {path} is {about_path['displacement']}, in mm.")
            warn(result.warnings, printable(structure.name))
            results.append(result)
    if report and results:
        from crosscheck.comparison.report.page import run_page

        write_file(report, run_page(results, units))
        say(f"Wrote {report}")
    if vtu:
        from crosscheck.comparison.report.paraview import write_all

        for index in write_all(results, vtu):
            say(f"Wrote {index}")
    if len(results) < len(cases):
        raise typer.Exit(BAD_INPUT)
    if not all(result.verdict.confirms for result in results):
        raise typer.Exit(NOT_CONFIRMED)


def _write_path(result: "Comparison | FrameResult", file: Path) -> dict[str, str]:
    """What the JSON says of it."""
    from crosscheck import FrameResult
    from crosscheck.comparison.results.paths import path_data
    from crosscheck.reading.files import csv_text, write_file

    if result.solvers["fem"].capacity is None:
        say(f"There is no load, so {file} is not written.")
        return {}
    displacement, load, meaning = path_data(result.frame if isinstance(result, FrameResult) else result.column)
    write_file(file, csv_text([("displacement", "load"), *zip(displacement.tolist(), load.tolist(), strict=True)]))
    say(f"Wrote {file}")
    return {"displacement": meaning}
