"""The options that several commands take."""

from pathlib import Path
from typing import Annotated

import typer

from crosscheck.display.units import Units

Json = Annotated[bool, typer.Option("--json", help="Print JSON instead of a table.")]
Tolerance = Annotated[float, typer.Option(help="The relative error that each solver refines to.")]
ShownUnits = Annotated[Units, typer.Option(case_sensitive=False, help="Show kN, mm and MPa, or kip, inch and ksi.")]
FigureFile = Annotated[Path | None, typer.Option(metavar="FILE", help="Draw a figure: .pdf, .svg or .png.")]
Workers = Annotated[int | None, typer.Option(metavar="N", help="Processes to use. Default: one a core.")]
Curves = Annotated[
    str, typer.Option(metavar="NAMES", help='Design curves for the figure, such as "a,b,aisc,ssrc-2,euler".')
]
BasicCov = Annotated[float, typer.Option(help="For γM: the CoV from strength and dimensions.")]
Overstrength = Annotated[float, typer.Option(help="For γM: mean over nominal resistance.")]
