"""The collapse load, from simulations on ever finer subdivisions."""

import functools
from collections.abc import Iterator
from itertools import islice

from fibre.classic.simulation import Simulation, Subdivision, simulate
from fibre.classic.stress_block import end_capacity
from fibre.collapse import Collapse, LoadPath, Stop, require_tolerance, weakest
from fibre.column import Column, Supports
from fibre.errors import require_positive
from fibre.ripples import SPENT, collapse_with_plateau

_FINENESS = (12, 18, 26, 38, 54, 78, 112, 160, 230, 330, 470)
_MARGIN = 4.0
_LUCK = 0.025  # Over the square of the fineness: loads that agree more closely than this do so by chance.
_DIP_LEVELS = 5  # A path through a plateau takes hundreds of steps, so few meshes follow it.
_MOST_UPDATES = 2e8  # Of strips, in one simulation. The next would take seconds.


def collapse(
    column: Column, tolerance: float = 1e-3, *, subdivision: Subdivision | None = None, max_iterations: int = 20
) -> Collapse:
    """The collapse load by finite differences, with a bound on its relative error.

    Stations, strips and steps are refined together. If the finest subdivision does not meet
    `tolerance`, the bound says so. A fixed `subdivision` gives one simulation, and no bound.
    """
    require_tolerance(tolerance)
    require_positive(max_iterations=max_iterations)
    if not column.fibre_section.yields:
        return Collapse(None, None, None, Stop.ELASTIC, column.sides()[0].bow or 0.0)
    return weakest(_side(side, tolerance, subdivision, max_iterations) for side in column.sides())


def load_path(column: Column, fall: float = 0.9) -> LoadPath:
    """A path in short steps, for drawing, that goes on until the load is the fraction `fall` of its maximum."""
    paths = (simulate(side, [Subdivision(48, 48, 0.03)], 20, fall)[0].path for side in column.sides())
    return min(paths, key=lambda path: path.load.max())


def _is_stepped(column: Column) -> bool:
    """A straight bar with residual stresses loses its stiffness strip by strip, which converges at first order."""
    return column.nearly_straight and bool(column.residual or column.zones)


def _side(column: Column, tolerance: float, fixed: Subdivision | None, iterations: int) -> Collapse:
    strips = 6.0 if _is_stepped(column) else 1.3 if column.fibre_section.has_corners else 0.7
    ladder = (fixed,) if fixed else _subdivisions(column.supports, strips, tolerance)

    def simulations(column: Column, fall: float) -> Iterator[Simulation]:
        # A bound takes three simulations at least, so the first three are run in one go.
        yield from simulate(column, ladder[:3], iterations, fall)
        for subdivision in ladder[3:]:
            yield from simulate(column, [subdivision], iterations, fall)

    def settle(sequence: Iterator[Simulation]) -> Collapse:
        return report(next(sequence)) if fixed else report(*_converge(column, sequence, tolerance))

    def whole(column: Column) -> Iterator[Simulation]:
        return islice(simulations(column, SPENT), _DIP_LEVELS)

    if not column.fibre_section.has_plateau:
        return settle(simulations(column, 1.0))
    return collapse_with_plateau(column, simulations, settle, whole, refined=not fixed)


def _precision(fineness: int, tolerance: float) -> float:
    return min(tolerance / 50, 3e-3 / fineness**2)


@functools.lru_cache(maxsize=64)
def _subdivisions(supports: Supports, strips: float, tolerance: float) -> tuple[Subdivision, ...]:
    doubled = 2 if supports in (Supports.FIXED_FIXED, Supports.FIXED_PINNED) else 1
    return tuple(Subdivision(doubled * n, int(strips * n), 2.8 / n, _precision(n, tolerance)) for n in _FINENESS)


def _converge(column: Column, simulations: Iterator[Simulation], tolerance: float) -> tuple[Simulation, float | None]:
    """Draw on ever finer simulations until their load is known well enough. One that fails is passed over."""
    loads: dict[int, float] = {}
    best: tuple[Simulation, float] | None = None
    for tried, (fineness, last) in enumerate(zip(_FINENESS, simulations, strict=False), start=1):
        if last.stop.gives_load:
            loads[fineness] = last.n_bar
        if last.stop.gives_load and len(loads) > 2:
            # At a strain limit the elastic core is thinner than a strip, and where it falls is luck too.
            luck = _LUCK * (4 if column.yields_in_steps or last.stop is Stop.STRAIN_LIMIT else 1) / fineness**2
            best = last, max(_spread(loads, 1 if _is_stepped(column) else 2), luck) + _precision(fineness, tolerance)
        if tried - len(loads) > 3 or (best and (best[1] <= tolerance or last.updates > _MOST_UPDATES)):
            break
    return best or (last._replace(stop=Stop.NO_CONVERGENCE) if last.stop.gives_load else last, None)


def _spread(loads: dict[int, float], power: int) -> float:
    """How far the finest load may be off, if errors shrink with this power of the subdivision.

    Two loads can agree by chance, so the last four are all held against the finest, with a margin.
    """
    *coarser, finest = list(loads)[-4:]
    estimates = [abs(loads[key] - loads[finest]) * key**power / (finest**power - key**power) for key in coarser]
    return float(_MARGIN * max(estimates) / loads[finest])


def report(simulation: Simulation, error: float | None = None) -> Collapse:
    """A simulation as an answer. Where an end section governs, its exact capacity is the load."""
    column = simulation.column
    stop, bow, path, squash = simulation.stop, column.bow or 0.0, simulation.path, column.squash_load
    if not stop.gives_load:
        return Collapse(None, None, None, stop, bow, path)
    load = simulation.n_bar * squash
    if not column.fibre_section.hardens:
        capacity = end_capacity(column)
        if any(column.eccentricity) and (stop is Stop.SECTION or load >= capacity):
            stop, load = Stop.SECTION, capacity
        load = min(load, capacity)
    return Collapse(load, load / squash, error, stop, bow, path)
