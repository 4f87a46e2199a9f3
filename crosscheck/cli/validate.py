"""`crosscheck validate`."""

from pathlib import Path
from typing import Annotated

import typer

from crosscheck.cli.options import BasicCov, FigureFile, Json, Overstrength, ShownUnits, Tolerance, Workers
from crosscheck.cli.terminal import NOT_CONFIRMED, draw, progress, say, show
from crosscheck.display.units import Units


def validate(
    table: Annotated[Path, typer.Argument(metavar="TABLE", help="CSV or a workbook: one row a test.", readable=False)],
    case: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A case file with the keys that all rows share.")
    ] = None,
    group: Annotated[str | None, typer.Option(metavar="TITLE", help="Also give statistics by this column.")] = None,
    sheet: Annotated[str | None, typer.Option(help="The sheet of a workbook.")] = None,
    out: Annotated[Path | None, typer.Option(metavar="CSV", help="Write every row with its predictions.")] = None,
    report: Annotated[Path | None, typer.Option(metavar="FILE", help="Write an HTML report.")] = None,
    figure: FigureFile = None,
    paper: Annotated[Path | None, typer.Option(metavar="DIR", help="Write figures and LaTeX tables here.")] = None,
    basic_cov: BasicCov = 0.06,
    overstrength: Overstrength = 1.0,
    workers: Workers = None,
    tolerance: Tolerance = 1e-3,
    units: ShownUnits = Units.SI,
    json: Json = False,
) -> None:
    """Predict a table of tests, and give the bias, the scatter and the partial factor."""
    from crosscheck import validation

    _require_safe_outputs([table, case], out, report, paper)
    with progress("Solving") as advance:
        result = validation.validate(
            table,
            case,
            group,
            sheet=sheet,
            tolerance=tolerance,
            basic_cov=basic_cov,
            overstrength=overstrength,
            workers=workers,
            progress=advance,
        )
    show(result, json)
    if out:
        result.write_csv(out)
        say(f"Wrote {out}")
    if report:
        result.write_report(report, units)
        say(f"Wrote {report}")
    if paper:
        result.write_paper(paper, units)
        say(f"Wrote {paper}")
    if figure and result.count:
        from crosscheck.validation.figures import BOTH, draw_both

        draw(figure, lambda drawn: draw_both(drawn, result, units), BOTH)
    if result.left_out:
        raise typer.Exit(NOT_CONFIRMED)


def _require_safe_outputs(inputs: list[Path | None], out: Path | None, report: Path | None, paper: Path | None) -> None:
    """Refuse, before the work, an output of the wrong kind and one that would replace an input."""
    from crosscheck.reading.files import require_suffix
    from fibre import InputError

    if out and not (out.is_char_device() or out.is_fifo()):
        require_suffix(out, "--out", (".csv",))
    if report:
        require_suffix(report, "--report", (".html", ".htm"))
    if paper and paper.is_file():
        raise InputError("--paper", "this is a file, and a folder is needed", "give another name", str(paper))
    tables = [("--paper", paper / f"{name}.csv") for name in ("statistics", "specimens", "groups") if paper]
    for flag, path in ("--out", out), *tables:
        if path and path.exists() and any(own and own.exists() and path.samefile(own) for own in inputs):
            raise InputError(flag, "this would overwrite the table of tests", "give another name", str(path))
    if out and out.is_file():
        with out.open("rb") as file:
            start = file.read(20).removeprefix(b"\xef\xbb\xbf")
        if start and not start.startswith(b"name,row,"):  # An earlier validation is replaced, but no other table.
            raise InputError("--out", "this file holds no validation", "give another name, or delete it", str(out))
