"""`crosscheck export`."""

from pathlib import Path
from typing import Annotated

import typer

from crosscheck.cli.terminal import say, warn


def export(
    case: Annotated[Path, typer.Argument(metavar="CASE", help="A case file.", readable=False)],
    to: Annotated[str, typer.Option(metavar="PROGRAM", help="The program to write for: opensees.")] = "opensees",
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the script here, not to the screen.")] = None,
    fibres: Annotated[
        int | None, typer.Option(metavar="N", help="About this many in a section.  [default: 128, or 256 in space]")
    ] = None,
) -> None:
    """Write a case as a script for another program, which prints the collapse load in N, or the load factor."""
    from crosscheck import InputError
    from crosscheck.cases import load_case
    from crosscheck.display.text import printable
    from crosscheck.exporting.opensees import export_warnings, opensees_script
    from crosscheck.reading.files import require_suffix, write_file

    if to.lower() not in ("opensees", "openseespy"):
        raise InputError("--to", f'there is no exporter for "{to}"', "use --to opensees")
    if out:
        require_suffix(out, "--out", (".py",))
    problem = load_case(case)
    warn(export_warnings(problem), printable(problem.name))
    try:
        script = opensees_script(problem, fibres=fibres)
    except InputError as error:
        raise error.within(file=str(case)) from None
    if out:
        write_file(out, script)
        say(f"Wrote {out}")
    else:
        print(script, end="")
