"""`crosscheck run`."""

from pathlib import Path
from typing import Annotated

import typer

from crosscheck.cli.options import Json, ShownUnits, Tolerance
from crosscheck.cli.terminal import BAD_INPUT, NOT_CONFIRMED, print_json, progress, say, warn
from crosscheck.display.units import Units


def run(
    cases: Annotated[list[Path], typer.Argument(metavar="CASE...", help="Case files.", readable=False)],
    tolerance: Tolerance = 1e-3,
    json: Json = False,
    report: Annotated[Path | None, typer.Option(metavar="FILE", help="Write an HTML page with figures.")] = None,
    vtu: Annotated[Path | None, typer.Option(metavar="DIR", help="Write the deformed structure for ParaView.")] = None,
    units: ShownUnits = Units.SI,
) -> None:
    """Solve each column, member or frame by all methods, and give a verdict."""
    from crosscheck import Comparison, FrameResult, InputError, compare, load_case
    from crosscheck.display.text import printable
    from crosscheck.reading.files import require_suffix, write_file
    from fibre.collapse import require_tolerance

    require_tolerance(tolerance)
    if report:
        require_suffix(report, "--report", (".html", ".htm"))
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
            if json:
                print_json(result.to_dict())
            else:
                print("\n" * bool(results) + result.summary(units).text(warnings=False), flush=True)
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
