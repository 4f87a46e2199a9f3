"""`crosscheck interaction`."""

from pathlib import Path
from typing import Annotated

import typer

from crosscheck.cli.options import FigureFile, Json, ShownUnits, Tolerance
from crosscheck.cli.terminal import progress, show_curve
from crosscheck.display.units import Units

Forces = Annotated[
    list[str] | None, typer.Option(metavar="FORCE", help='A force to hold, such as "500 kN". It may be repeated.')
]


def interaction(
    case: Annotated[Path, typer.Argument(metavar="CASE", help="The case file of a member.", readable=False)],
    points: Annotated[int, typer.Option(help="The number of points, if no force is given.")] = 11,
    axial: Forces = None,
    tolerance: Tolerance = 1e-3,
    json: Json = False,
    out: Annotated[Path | None, typer.Option(metavar="CSV", help="Write the table, in N and mm.")] = None,
    figure: FigureFile = None,
    units: ShownUnits = Units.SI,
) -> None:
    """Find the moment at which a member collapses beside each axial force."""
    from crosscheck.cases import load_column
    from crosscheck.cases.validating import inside
    from crosscheck.interaction import interaction_curve
    from crosscheck.reading.files import require_same_table
    from fibre.units import quantity

    with inside("--axial"):
        forces = [quantity(force, "force") for force in axial] if axial else None
    if out:
        require_same_table(out, "held_axial", "interaction curve")
    column = load_column(case)
    with progress("Solving") as advance:
        curve = interaction_curve(column, forces, tolerance, points=points, progress=advance)
    show_curve(curve, json, out, figure, units)
