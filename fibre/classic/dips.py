"""The dips of a path: each maximum that is the highest so far, and how far the load falls after it."""

from collections.abc import Sequence
from typing import NamedTuple

from fibre.classic.kernel.chain import HELD
from fibre.classic.kernel.states import TOTALS
from fibre.classic.readings import Reading
from fibre.classic.simulation import Simulation
from fibre.collapse import DEFINITE_FALL, Stop

_SAME_TOP = 0.03  # On two meshes, the tops of one dip differ by less than this share of the load.
_MARGIN = 2.0  # On the change in a depth from mesh to mesh, which is about twice the error that is left.
_HIDDEN = 0.05  # Over the square of the fineness: the depth that coarse meshes may all miss alike.


class Dip(NamedTuple):
    """A maximum, the share of it by which the load then falls, and whether the load later passes it."""

    top: Reading
    depth: float
    recovers: bool


def dips_of(simulation: Simulation) -> list[Dip]:
    """The dips of a path in order, those under the held loads first."""
    found = []
    for stage in range(
        HELD if simulation.problem.targets[HELD] else simulation.record.stage, simulation.record.stage + 1
    ):
        factors = simulation.record.rows[:, TOTALS, stage].tolist()
        top, least = 0, 0.0
        for row, factor in enumerate([*factors, None]):
            if factor is not None and factor <= factors[top]:
                least = min(least, factor)
                continue
            if least < factors[top]:
                reading = Reading(simulation, Stop.PEAK, factors[top], top, stage)
                found.append(Dip(reading, 1 - least / factors[top], factor is not None))
            top, least = row, factor or 0.0
    return found


def counterpart(dip: Dip, others: Sequence[Dip]) -> Dip | None:
    """The same dip on another mesh: of those at about its load, the one that is most like it."""

    def gap(other: Dip) -> float:
        return abs(other.top.factor / dip.top.factor - 1)

    near = [other for other in others if other.top.stage == dip.top.stage and gap(other) < _SAME_TOP]
    return min(near, key=lambda other: gap(other) + abs(other.depth - dip.depth), default=None)


def is_in_doubt(history: Sequence[Dip | None]) -> bool:
    """Whether a dip might lie on the other side of `DEFINITE_FALL`, from its depths on the last three meshes."""
    coarse, middle, fine = (min(dip.depth, 3 * DEFINITE_FALL) if dip else 0.0 for dip in history[-3:])
    fineness = next(dip for dip in reversed(history) if dip).top.simulation.mesh.strips
    change = max(abs(fine - middle), abs(fine - coarse) / 3)
    return abs(fine - DEFINITE_FALL) < max(_MARGIN * change, _HIDDEN / fineness**2)
