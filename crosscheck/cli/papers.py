"""`crosscheck papers`."""

from pathlib import Path
from typing import Annotated

import typer

from crosscheck.cli.options import Tolerance
from crosscheck.cli.terminal import NOT_CONFIRMED, progress, say


def papers(
    names: Annotated[
        list[str] | None, typer.Argument(metavar="[NAME]...", help="Papers, such as frey-1969. By default, all.")
    ] = None,
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the report and its tables.")] = Path("out"),
    tolerance: Tolerance = 1e-3,
) -> None:
    """Reproduce the papers claim by claim, and write a report."""
    from crosscheck import Verdict
    from crosscheck.papers import reproduce
    from crosscheck.papers.registry import select
    from crosscheck.papers.report_folder import prepare_folder, write_report
    from crosscheck.papers.wording import as_text
    from fibre.collapse import require_tolerance

    require_tolerance(tolerance)
    chosen = select(names or ())
    prepare_folder(out)
    with progress("Solving") as advance:
        reproduction = reproduce(chosen, tolerance, advance)
    print(as_text(reproduction), flush=True)
    with progress("Drawing") as advance:
        report = write_report(reproduction, out, advance)
    say(f"Wrote {report}, with results.json, the tables and the figures")
    if reproduction.verdict is not Verdict.AGREE:
        raise typer.Exit(NOT_CONFIRMED)
