"""`crosscheck verify`."""

from pathlib import Path
from typing import Annotated

import typer

from crosscheck.cli.options import Json
from crosscheck.cli.terminal import BAD_INPUT, NOT_CONFIRMED, print_json, progress, say


def verify(
    results: Annotated[
        Path,
        typer.Argument(
            metavar="RESULTS.csv", help="A table of case, load (N) or load_factor, and elements.", readable=False
        ),
    ],
    cases: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The case files' folder.  [default: that of the table]")
    ] = None,
    tolerance: Annotated[float, typer.Option(help="The relative difference that passes.")] = 1e-2,
    json: Json = False,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The sheet of a workbook.")] = None,
    small_rotations: Annotated[
        bool, typer.Option("--small-rotations", help="Hold the loads to second-order theory.")
    ] = False,
    random: Annotated[int, typer.Option(metavar="N", help="Ask for N random columns too, as suite draws them.")] = 0,
    seed: Annotated[int, typer.Option(metavar="S", help="The seed of the random columns.")] = 0,
    report: Annotated[Path | None, typer.Option(metavar="FILE", help="Write a verification manual, in HTML.")] = None,
    program: Annotated[str, typer.Option(metavar="TEXT", help="The program's name and version, for that manual.")] = "",
) -> None:
    """Judge another program's collapse loads and paths, case by case."""
    from crosscheck import checking
    from crosscheck.checking.verification_view import as_text
    from crosscheck.reading.files import require_suffix

    if report:
        require_suffix(report, "--report", (".html", ".htm"))
    with progress("Verifying") as advance:
        verification = checking.verify(
            results,
            cases,
            tolerance,
            sheet=sheet,
            small_rotations=small_rotations,
            progress=advance,
            random=random,
            seed=seed,
        )
    if json:
        print_json(verification.to_dict())
    else:
        print(as_text(verification, problems=False), flush=True)
    for problem in verification.problems:
        say(f"Error: {problem}")
    if report:
        with progress("Drawing") as advance:
            verification.write_report(report, program, progress=advance)
        say(f"Wrote {report}" + ("" if program else ". Name your program and its version with --program."))
    if not verification.passed:
        raise typer.Exit(BAD_INPUT if verification.problems else NOT_CONFIRMED)
