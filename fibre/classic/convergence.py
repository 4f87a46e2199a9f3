"""The ladder of meshes, and the bound on the error of the finest that has been tried."""

import functools
import math
from collections.abc import Sequence
from typing import NamedTuple

from fibre.classic.grid import Layout
from fibre.classic.problem import Problem
from fibre.classic.readings import Reading, read
from fibre.classic.simulation import TILT, Mesh, Series, Simulation, simulate
from fibre.collapse import Stop

FINENESS = (6, 8, 12, 18, 26, 38, 54, 78, 112, 160, 230, 330)  # The intervals of a pinned column.
FEWEST = 3  # A bound takes this many meshes.
MOST_FAILURES = 3  # Meshes that give no load. After so many, a finer one will not either.
_MOST_WORK = 1e6  # Sections in one simulation. The next would take several seconds.

_MARGIN = 3.0  # Roache's factor of safety, for an order that is assumed and not observed.
_CHANCE = 0.05  # Over the square of the fineness: how closely three meshes can agree, and all be wrong.
_CHANCE_AT_STRAIN_LIMIT = 0.16  # The same where the answer hangs on the strain at one point.
_PLAIN_CHANCE = 0.03  # There, one of Euler's columns with no plateau needs only this, added to the estimate.
# Where a hinge is gathering at a fixed end, meshes agree on the load while the strain at the maximum still grows from
# one to the next. The chance is then this times that growth, up to a doubling.
_UNSETTLED = 0.5
_SEES_ENDS = 38  # From this fineness on, a hinge just inside an end can be told from one at that end.

# These keep the errors of the steps and of a maximum's place below a tenth of that of the stations.
_INCREMENT, _LONGEST_INCREMENT = 2.0, 0.7  # The first is over the square root of the fineness.
_SHED = 0.03  # Over the cube of the fineness.
# A column with less imperfection than this turns so sharply that a little shed force moves its maximum far.
_STRAIGHT, _SHED_IF_STRAIGHT = 1 / 2500, 0.004
_PRECISION, _PRECISION_SHARE = 2e-3, 1 / 30  # Over the square of the fineness, and as a share of the tolerance.


class Ladder(NamedTuple):
    """The meshes on which a problem is solved to a `tolerance`, with so many `iterations` in a step at most."""

    problem: Problem
    tolerance: float
    iterations: int

    def climb(self, start: int, fall: float, after: Simulation | None, up_to: int = FEWEST) -> list[Simulation]:
        """Simulations from mesh number `start`, each until its load has fallen to the fraction `fall` of a maximum.

        The meshes `up_to` some number are sure to be needed, and are run at once. Later ones come one at a time.
        """
        if start >= len(FINENESS):
            return []
        straight = self.problem.column.imperfection < _STRAIGHT
        ahead = _rungs(self.problem.layout, self.tolerance, straight, start, max(up_to, start + 1))
        return simulate(self.problem, ahead, self.iterations, fall, after)


@functools.lru_cache(maxsize=256)
def _rungs(layout: Layout, tolerance: float, straight: bool, start: int, stop: int) -> Series:
    return Series.of(layout, [_mesh(layout, tolerance, straight, fineness) for fineness in FINENESS[start:stop]])


def _mesh(layout: Layout, tolerance: float, straight: bool, n: int) -> Mesh:
    """Stations, strips and steps are refined together, so that one bound covers all."""
    return Mesh(
        layout.counts(n),
        strips=n,
        tilt=TILT / n**2,
        increment=min(_LONGEST_INCREMENT, _INCREMENT / math.sqrt(n)),
        shed=(_SHED_IF_STRAIGHT if straight else _SHED) / n**3,
        precision=min(_PRECISION_SHARE * tolerance, _PRECISION / n**2),
    )


def converge(
    ladder: Ladder, known: Sequence[Reading] = (), start: int = 0, fall: float = 1.0
) -> tuple[Reading, float | None]:
    """Add ever finer readings to those `known`, until the load is known well enough. One that fails is passed over."""
    readings = list(known)
    best: tuple[Reading, float] | None = None
    while finer := ladder.climb(start, fall, readings[-1].simulation if readings else None):
        readings, start = [*readings, *map(read, finer)], start + len(finer)
        loaded = [each for each in readings if each.stop.gives_load]
        changes = [index for index, each in enumerate(loaded, start=1) if each.stage != loaded[-1].stage]
        good = loaded[max(changes, default=0) :]
        best = (good[-1], bound(good)) if len(good) >= FEWEST else None
        if len(readings) - len(loaded) > MOST_FAILURES:
            break
        if best and (_is_sharp(*best, ladder.tolerance) or is_too_costly(finer[-1])):
            break
    return best or (failed(readings[-1]), None)


def failed(last: Reading) -> Reading:
    """Too few meshes gave a load."""
    return last._replace(stop=Stop.NO_CONVERGENCE) if last.stop.gives_load else last


def _is_sharp(reading: Reading, error: float, tolerance: float) -> bool:
    return error <= tolerance and (reading.simulation.mesh.strips >= _SEES_ENDS or not reading.may_peak_inside)


def is_too_costly(simulation: Simulation) -> bool:
    """Whether a finer mesh than this would take too long."""
    return simulation.record.iterations * len(simulation.x) > _MOST_WORK


def bound(readings: Sequence[Reading]) -> float:
    """How far the last load may be off, if errors shrink with the square of the fineness."""
    *coarser, finest = readings[-4:]
    mesh = finest.simulation.mesh
    spread = max(
        abs(each.factor / finest.factor - 1) / ((mesh.strips / each.simulation.mesh.strips) ** 2 - 1)
        for each in coarser
    )
    column, slack = finest.simulation.problem.column, mesh.precision + finest.law_error
    if finest.stop is Stop.STRAIN_LIMIT and column.is_plain and not column.fibre_section.has_plateau:
        return _MARGIN * spread + _PLAIN_CHANCE / mesh.strips**2 + slack
    chance = _CHANCE_AT_STRAIN_LIMIT if finest.stop is Stop.STRAIN_LIMIT else _CHANCE
    if finest.stop is Stop.PEAK and column.is_plain:
        chance = max(chance, _UNSETTLED * min(finest.peak_strain / coarser[-1].peak_strain - 1, 1.0))
    return max(_MARGIN * spread, chance / mesh.strips**2) + slack
