"""`crosscheck solid`."""

import time
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from crosscheck.cli.options import Json, ShownUnits
from crosscheck.cli.terminal import NOT_CONFIRMED, say, show, warn
from crosscheck.display.units import Units

if TYPE_CHECKING:
    from crosscheck.solid.running import SolidRun

_PAUSE = 5.0  # Seconds between two lines of progress.


def solid(
    case: Annotated[Path, typer.Argument(metavar="CASE", help="A column or a member.", readable=False)],
    json: Json = False,
    vtu: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the solid at its highest load.")] = None,
    units: ShownUnits = Units.SI,
) -> None:
    """Hold beam theory against a solid model in CalculiX. This takes a minute or more."""
    from crosscheck import InputError, load_case
    from crosscheck.exporting.opensees import case_warnings
    from crosscheck.reading.files import require_suffix
    from crosscheck.solid import solid as solve

    if vtu:
        require_suffix(vtu, "--vtu", (".vtu",))
    member, told = load_case(case), time.monotonic() - _PAUSE
    warn(case_warnings(member))

    def tell(runs: Sequence["SolidRun"]) -> None:
        nonlocal told
        if time.monotonic() > told + _PAUSE:
            told = time.monotonic()
            states = (f"step {len(run.loads)}, at {(run.loads or [0])[-1]:.4g}" for run in runs)
            say("CalculiX: the coarse mesh is at {}; the fine one at {}.".format(*states))

    try:
        result = solve(member, progress=tell)
    except InputError as error:
        raise error.within(file=str(case)) from None
    show(result, json, units)
    if vtu and result.runs[-1].peak:
        result.write_vtu(vtu)
        say(f"Wrote {vtu}")
    if result.capacity is None:
        raise typer.Exit(NOT_CONFIRMED)
