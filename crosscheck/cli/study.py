"""`crosscheck study`."""

import sys
import time
from pathlib import Path
from typing import Annotated

import typer

from crosscheck.cli.options import Curves, FigureFile, Json, ShownUnits, Tolerance, Workers
from crosscheck.cli.terminal import INTERRUPTED, NOT_CONFIRMED, Advance, draw, progress, say, show
from crosscheck.display.units import Units

_LOG_SECONDS = 30  # Between the lines that tell a batch job's log of the progress.


class _Commentary:
    """Moves the progress bar, says when a study goes on from earlier rows, and keeps a batch job's log alive."""

    def __init__(self, advance: Advance, out: Path) -> None:
        self._advance, self._out = advance, out
        self._spoke: float | None = None

    def __call__(self, done: int, total: int) -> None:
        self._advance(done, total)
        if self._spoke is None:
            self._spoke = time.monotonic()
            if done:
                say(f"{self._out} holds {done:,} of {total:,} rows already." + " Going on." * (done < total))
        elif not sys.stderr.isatty() and time.monotonic() > self._spoke + _LOG_SECONDS:
            self._spoke = time.monotonic()
            say(f"{done:,} of {total:,} rows")


def study(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A case file with [vary] or a table.", readable=False)],
    out: Annotated[Path, typer.Option(metavar="CSV", help="One row a column. A stopped study goes on from it.")],
    workers: Workers = None,
    processes: Annotated[bool, typer.Option("--processes", help="Start them even for a small study.")] = False,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Solve on this Dask cluster.")] = None,
    timeout: Annotated[float, typer.Option(metavar="SECONDS", help="How long the scheduler may take to answer.")] = 15,
    tolerance: Tolerance = 1e-3,
    json: Json = False,
    figure: FigureFile = None,
    units: ShownUnits = Units.SI,
    curves: Curves = "",
    group: Annotated[str | None, typer.Option(metavar="TITLE", help="In the figure, mark points by this.")] = None,
) -> None:
    """Cross-check a grid or a Monte Carlo sample of columns, members or frames, and give its statistics."""
    from crosscheck import studies
    from crosscheck.curves.named import named_curves
    from crosscheck.reading.files import require_suffix

    named_curves(curves)
    if not (out.is_char_device() or out.is_fifo()):
        require_suffix(out, "--out", (".csv",))
    try:
        with progress("Solving") as advance:
            result = studies.study(
                file,
                out,
                tolerance=tolerance,
                workers=workers,
                processes=processes,
                scheduler=scheduler,
                timeout=timeout,
                progress=_Commentary(advance, out),
            )
    except KeyboardInterrupt:
        say(f"Interrupted. The rows so far are in {out}: run the same command to go on.")
        raise typer.Exit(INTERRUPTED) from None
    if result.resumed < len(result):
        say(f"Wrote {out}")
    show(result, json, units)
    if figure:
        from crosscheck.studies.results.figures import GRID_SIZE, SIZE, Choice, draw_study
        from crosscheck.studies.results.labels import Labels

        labels, size = Labels(result.plan, units), SIZE if result.plan.randoms else GRID_SIZE
        draw(figure, lambda sheet: draw_study(sheet, result, labels, Choice(curves, group)), size)
    if not result.agreed.all():
        raise typer.Exit(NOT_CONFIRMED)
