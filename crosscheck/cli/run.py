"""`crosscheck run`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from crosscheck.cli.options import FigureFile, Json, ShownUnits, Tolerance
from crosscheck.cli.terminal import BAD_INPUT, NOT_CONFIRMED, draw, print_json, progress, say, show_summary, warn
from crosscheck.display.units import Units

if TYPE_CHECKING:
    from matplotlib.figure import Figure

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
    figure: FigureFile = None,
    measured: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A test's load-deflection curve, to draw over the path.")
    ] = None,
    pairs: Annotated[bool, typer.Option("--pairs", help="Print every method, and every difference's cause.")] = False,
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
    for flag, given in ("--path", path), ("--figure", figure), ("--measured", measured):
        if given and len(cases) > 1:
            raise InputError(flag, "it is for one case", "run each case by itself")
    if path and measured and path.resolve() == measured.resolve():
        raise InputError("--path", "this would overwrite the measured curve", "give another name", str(path))
    results: list[Comparison | FrameResult] = []
    with progress("Solving", meshes=True) as advance:
        for done, case in enumerate(cases):
            advance(done, len(cases))
            try:
                structure = load_case(case)
                result = compare(structure, tolerance, measured=measured)
            except InputError as error:
                say(f"Error: {error.within(file=str(case))}")
                continue
            about_path = _write_path(result, path) if path else {}
            if json:
                print_json(result.to_dict() | about_path)
                warn(result.warnings, printable(structure.name))
            else:
                print("\n" * bool(results), end="")
                show_summary(result.summary(units, pairs=pairs), printable(structure.name))
                if about_path:
                    print(f"The displacement in {path} is {about_path['displacement']}, in mm.")
            results.append(result)
    if results:
        draw(figure, lambda sheet: _draw(sheet, results[0], units), (9.0 if measured else 5.6, 4.0))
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


def _draw(sheet: "Figure", result: "Comparison | FrameResult", units: Units) -> None:
    from crosscheck.comparison.figures.paths import draw_southwell

    result.plot(sheet.add_subplot(1, 2 if result.measured else 1, 1), units)
    if result.measured:
        draw_southwell(sheet.add_subplot(1, 2, 2), result.measured, units)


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
