"""Which channel is the strain, and which the stress."""

from collections.abc import Sequence

import numpy as np

from crosscheck.alloys.channels import Block, Channel
from crosscheck.alloys.headers import is_true_measure, is_unrelated, quantity_in
from fibre.errors import InputError
from fibre.runtime.compiling import Floats
from fibre.units import Kind

_BOTH_FLAGS = "name them with --strain-column and --stress-column"


def choose(
    block: Block, strain_column: str | int | None, stress_column: str | int | None, warnings: list[str]
) -> tuple[Channel, Channel]:
    """The channels of strain or extension, and of stress or load."""
    strain = None if strain_column is None else _named(block.channels, str(strain_column), "--strain-column")
    stress = None if stress_column is None else _named(block.channels, str(stress_column), "--stress-column")
    if strain and strain == stress:
        raise InputError("--stress-column", f"{strain} is the strain too", "name two different columns")
    free = [each for each in block.channels if each not in (strain, stress) and not is_unrelated(each.title)]
    strain = strain or _titled(free, ("strain", "length"), "--strain-column")
    stress = stress or _titled(free, ("stress", "force"), "--stress-column")
    if not (strain and stress):
        strain, stress = _untitled(block, [each for each in free if each.kind is None], strain, stress)
        warnings.append(f"the titles do not say so, but {strain} is taken as strain and {stress} as stress")
    warnings += [
        f"{each} is a true measure, and is not converted to an engineering one"
        for each in (strain, stress)
        if is_true_measure(each.title)
    ]
    return strain, stress


def candidates(block: Block, kinds: Sequence[Kind]) -> list[Channel]:
    """The channels whose titles name one of these quantities."""
    return [each for each in block.channels if each.kind in kinds and not is_unrelated(each.title)]


def _named(channels: Sequence[Channel], name: str, flag: str) -> Channel:
    """The channel with this number, from 1, or this title, or the only one whose title holds this text."""
    wanted = " ".join(name.split()).casefold()
    if wanted.isdecimal():
        found = [each for each in channels if each.index + 1 == int(wanted)]
    else:
        found = [each for each in channels if wanted == each.title.casefold()]
        found = found or [each for each in channels if wanted in each.title.casefold()]
    if len(found) != 1:
        problem = f'"{name}" names {"several columns" if found else "no column"} of numbers'
        raise InputError(flag, problem, f"give the number or title of one: {_listed(found or channels)}")
    return found[0]


def _titled(channels: Sequence[Channel], kinds: Sequence[Kind], flag: str) -> Channel | None:
    """The one channel of the earliest kind. Names outrank bare units, and engineering values true ones."""
    ranks = {
        each: (quantity_in(each.title) is None, kinds.index(each.kind), is_true_measure(each.title))
        for each in channels
        if each.kind in kinds
    }
    best = [each for each, rank in ranks.items() if rank == min(ranks.values())]
    if len(best) > 1:
        raise InputError("", f"several columns could give the {kinds[0]}: {_listed(best)}", f"choose one with {flag}")
    return best[0] if best else None


def _untitled(
    block: Block, unknown: Sequence[Channel], strain: Channel | None, stress: Channel | None
) -> tuple[Channel, Channel]:
    """The missing channels, if there are just enough left over, and they bend as a stress-strain curve does."""
    pair = [each for each in (strain, *unknown, stress) if each]
    if len(pair) < 2:
        missing, flag = ("stress or load", "--stress-column") if strain else ("strain or extension", "--strain-column")
        problem = f"no column of numbers gives the {missing}: there are {_listed(block.channels)}"
        raise InputError("", problem, f"add that column, or name it with {flag}")
    if len(pair) == 2:
        first, second = pair
        bulge = _bulge(block.values(first), block.values(second))
        if bulge > 0.02:
            return first, second
        if bulge < -0.02 and not (strain or stress):
            return second, first
    raise InputError("", f"it is not clear which are strain and stress among {_listed(block.channels)}", _BOTH_FLAGS)


def _bulge(first: Floats, second: Floats) -> float:
    """How far the curve of `second` over `first` lies above its diagonal, on average, as a share of its height."""
    points = np.column_stack([first, second])
    points = np.abs(points[np.isfinite(points).all(axis=1)])
    if not points.size or not points.max(axis=0).all():
        return 0.0
    x, y = (points / points.max(axis=0)).T
    return float(np.mean(y - x))


def _listed(channels: Sequence[Channel]) -> str:
    return ", ".join(map(str, channels[:12])) + (", ..." if len(channels) > 12 else "")
