"""`crosscheck suite`."""

from pathlib import Path
from typing import Annotated

import typer

from crosscheck.cli.terminal import say


def suite(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to write into.")],
    name: Annotated[
        str, typer.Option("--set", metavar="NAME", help="The set: columns, metals, members, frames, space, or all.")
    ] = "columns",
    random: Annotated[int, typer.Option(metavar="N", help="Add N random columns.")] = 0,
    seed: Annotated[int, typer.Option(metavar="S", help="The seed of the random columns.")] = 0,
    models: Annotated[
        bool, typer.Option("--models", help="Write each case's neutral model beside it, as JSON.")
    ] = False,
    elements: Annotated[int, typer.Option(metavar="N", help="In each member of those models.")] = 32,
) -> None:
    """Write graded cases for another program, and a results.csv to fill in."""
    from crosscheck.checking.references import has_load_factor
    from crosscheck.checking.suite import RESULTS, grades, write_suite
    from crosscheck.display.text import Grid

    table, cases = folder / RESULTS, grades(name, random, seed)
    written = write_suite(folder, suite=name, random=random, seed=seed, models=models, elements=elements)
    print(Grid(["case", "builds on", "feature"], [[each.column.name, each.builds_on, each.feature] for each in cases]))
    kept = f" {table} was kept as it is" + (": add a row for each new case." if written else ".")
    say(f"Wrote {len(written)} files to {folder}." + ("" if table in written else kept))
    answer = " or ".join(sorted({"load factor" if has_load_factor(c.column) else "collapse load in N" for c in cases}))
    say(f"Fill in each {answer}, and then run: crosscheck verify {table}")
