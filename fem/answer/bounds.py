"""The one formula that bounds the error of the finest of some meshes. See docs/fem.md.

The error falls at least as the square of the elements' size, but unevenly, as yield fronts pass the stations.
"""

import math
from collections.abc import Sequence
from typing import Any

from fem.answer.candidates import Candidate
from fibre import Stop

FEWEST_MESHES = 3  # Two estimates of the error guard each other.
SCATTER = 3e-3  # Over the square of the level: how closely meshes can agree by chance, and all be wrong.
RIPPLE_ORDER = 1  # Each station that crosses a plateau makes a ripple, whose size is in proportion to the elements'.
_ONE_SECTION = 3.0  # A strain limit or a mechanism hangs on one section, and so scatters this many times as much.
_SAFETY = 3.0  # Roache's factor, for an order of convergence that is assumed and not observed.


def margins(values: Sequence[tuple[int, float]], scatter: float, order: int) -> tuple[float, float]:
    """How far below and how far above the last of some (level, value) pairs their limit may lie.

    Each coarser mesh gives Richardson's estimate of what is left. The largest on each side counts.
    """
    level, last = values[-1]
    left = [_SAFETY * (last - value) / ((level / coarser) ** order - 1) for coarser, value in values[:-1]]
    return scatter / level**2 - min(*left, 0.0), scatter / level**2 + max(*left, 0.0)


def load_bound(series: Sequence[tuple[int, Candidate[Any]]], scatter: float = SCATTER) -> float:
    """A bound on the relative error of the last of some (level, candidate) pairs."""
    if len(series) < FEWEST_MESHES:
        return math.inf
    last = series[-1][1]
    loads = [(level, each.factor / last.factor) for level, each in series]
    scatter *= 1.0 if last.stop is Stop.PEAK else _ONE_SECTION
    return max(margins(loads, scatter, last.order)) + last.own_error
