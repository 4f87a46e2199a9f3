"""`crosscheck export`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from crosscheck.cli.terminal import say, warn

if TYPE_CHECKING:
    from fibre import Column, Frame

_SUFFIXES = {"opensees": ".py", "json": ".json", "calculix": ".inp"}


def export(
    case: Annotated[Path, typer.Argument(metavar="CASE", help="A case file.", readable=False)],
    to: Annotated[
        str, typer.Option(metavar="FORM", help="opensees, a script; json, a neutral model; or calculix, a solid one.")
    ] = "opensees",
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Write it here, not to the screen.")] = None,
    fibres: Annotated[
        int | None, typer.Option(metavar="N", help="About this many in a section.  [default: 128 to 400]")
    ] = None,
    elements: Annotated[int | None, typer.Option(metavar="N", help="In a member, for json.  [default: 32]")] = None,
) -> None:
    """Write a case for another program: as an OpenSeesPy script, a neutral model, or a deck for CalculiX."""
    from crosscheck import InputError
    from crosscheck.cases import load_case
    from crosscheck.display.text import printable
    from crosscheck.exporting.opensees import case_warnings, export_warnings
    from crosscheck.reading.files import require_suffix, write_file

    form = to.lower().replace("openseespy", "opensees")
    if form not in _SUFFIXES:
        raise InputError("--to", f'there is no exporter for "{to}"', f"use one of {', '.join(_SUFFIXES)}")
    if elements is not None and form != "json":
        fix = "give it to the script when you run it" if form == "opensees" else "leave it out"
        raise InputError("--elements", "it is for --to json", fix)
    if fibres is not None and form == "calculix":
        raise InputError("--fibres", "a solid model has none", "leave it out")
    if out:
        require_suffix(out, "--out", (_SUFFIXES[form],))
    problem = load_case(case)
    warn(export_warnings(problem) if form == "opensees" else case_warnings(problem), printable(problem.name))
    try:
        text = _text(problem, form, fibres, elements)
    except InputError as error:
        raise error.within(file=str(case)) from None
    if out:
        write_file(out, text)
        say(f"Wrote {out}")
    else:
        print(text, end="")


def _text(problem: "Column | Frame", form: str, fibres: int | None, elements: int | None) -> str:
    from crosscheck.exporting.neutral import ELEMENTS, neutral_model
    from crosscheck.exporting.opensees import opensees_script

    if form == "opensees":
        return opensees_script(problem, fibres=fibres)
    if form == "json":
        return (
            json.dumps(neutral_model(problem, elements=ELEMENTS if elements is None else elements, fibres=fibres))
            + "\n"
        )
    from crosscheck.solid import calculix_deck

    return calculix_deck(problem)
