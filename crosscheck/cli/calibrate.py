"""`crosscheck calibrate`."""

from pathlib import Path
from typing import Annotated

import typer

from crosscheck.cli.options import BasicCov, Curves, FigureFile, Json, Overstrength
from crosscheck.cli.terminal import draw, say, show


def calibrate(
    rows: Annotated[Path, typer.Argument(metavar="ROWS", help="The CSV of a study.", readable=False)],
    group: Annotated[str | None, typer.Option(metavar="TITLE", help="Also give α by this column.")] = None,
    gamma: Annotated[
        float, typer.Option(metavar="G", help="The partial factor that the curve must not need more than.")
    ] = 1.0,
    json: Json = False,
    figure: FigureFile = None,
    curves: Curves = "a0,a,b,c,d",
    latex: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the table for LaTeX.")] = None,
    basic_cov: BasicCov = 0.06,
    overstrength: Overstrength = 1.0,
) -> None:
    """Find the imperfection factor α of the European curve from a study's rows."""
    from crosscheck import calibration
    from crosscheck.curves.named import named_curves
    from crosscheck.reading.files import require_same_table

    named_curves(curves)
    if latex:
        require_same_table(latex, r"\begin{tabular}", "such table", "--latex", ".tex")
    result = calibration.calibrate(rows, group, gamma, basic_cov=basic_cov, overstrength=overstrength)
    show(result, json)
    draw(figure, lambda sheet: result.plot(sheet.subplots(), curves), (6.0, 4.2))
    if latex:
        result.write_latex(latex)
        say(f"Wrote {latex}")
