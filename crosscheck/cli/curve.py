"""`crosscheck curve`."""

from pathlib import Path
from typing import Annotated

import typer

from crosscheck.cli.options import FigureFile, Json, ShownUnits, Tolerance
from crosscheck.cli.terminal import progress, show_curve
from crosscheck.display.units import Units


def curve(
    case: Annotated[Path, typer.Argument(metavar="CASE", help="A case file.", readable=False)],
    first: Annotated[
        float, typer.Option("--from", help="The first relative slenderness. For a beam in space, that of twisting.")
    ] = 0.2,
    last: Annotated[float, typer.Option("--to", help="The last one.")] = 2.5,
    step: Annotated[float, typer.Option(help="The step between them.")] = 0.1,
    tolerance: Tolerance = 1e-3,
    json: Json = False,
    out: Annotated[Path | None, typer.Option(metavar="CSV", help="Write the table.")] = None,
    figure: FigureFile = None,
    units: ShownUnits = Units.SI,
) -> None:
    """Solve a case over a range of slenderness, and fit the imperfection factor."""
    from crosscheck.cases import load_column
    from crosscheck.curves.solving import column_curve, steps
    from crosscheck.reading.files import require_same_table

    points = steps(first, last, step)
    if out:
        require_same_table(out, "lambda_bar", "column curve")
    with progress("Solving") as advance:
        result = column_curve(load_column(case), points, tolerance, progress=advance)
    show_curve(result, json, out, figure, units)
