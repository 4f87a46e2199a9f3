"""The collapse load of a column, refined until its error bound meets a tolerance."""

import functools
import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from fem.column import Resolution, Run, run
from fem.model import Kinematics, require_count
from fem.plastic_limit import plastic_limit
from fibre import Collapse, Column, Stop, Supports
from fibre.collapse import require_tolerance, weakest
from fibre.ripples import SPENT, collapse_with_plateau

_LEVELS = (2, 4, 6, 10, 14, 20, 28, 40, 56, 80, 112, 160)
_SAFETY = 3.0
_SCATTER = 1.5e-3  # Over the square of the level: the usual scatter of a load, as fronts cross fibres and stations.
_HINGE_LEVEL = 14  # Coarser meshes mistake a maximum just below an end section's plastic limit for that limit.
_MOST_WORK = 2e8  # Fibre updates in one run. The next would take seconds.
_WHOLE_PATHS = 6  # The most meshes on which a path is followed all through a plateau.


def collapse(
    column: Column,
    tolerance: float = 1e-3,
    *,
    kinematics: Kinematics | str = Kinematics.COROTATIONAL,
    resolution: Resolution | None = None,
    max_iterations: int = 20,
) -> Collapse:
    """The collapse load by finite elements, with a bound on its relative error.

    Elements, fibres and steps are refined together. If the finest mesh does not meet `tolerance`,
    the bound says so. A fixed `resolution` gives one run, and no bound.
    """
    require_tolerance(tolerance)
    require_count(max_iterations=max_iterations)
    chosen = Kinematics(kinematics)
    return weakest(_refine(side, tolerance, chosen, resolution, max_iterations) for side in column.sides())


def _is_stepped(column: Column) -> bool:
    """A straight column buckles on its tangent stiffness, which residual stresses lower a fibre at a time."""
    return column.nearly_straight and (column.residual is not None or bool(column.zones))


def _has_unequal_ends(column: Column) -> bool:
    return column.supports is not Supports.FIXED_FREE and column.eccentricity[0] != column.eccentricity[1]


def _levels(column: Column, tolerance: float) -> tuple[int, ...]:
    """Three small meshes often settle a loose tolerance, unless curvature gathers at an end or at a yield front."""
    even = not _has_unequal_ends(column) and column.supports is not Supports.FIXED_PINNED
    quick = tolerance >= 5e-4 and even and not column.fibre_section.has_plateau
    return (2, 3, *_LEVELS[1:]) if quick else _LEVELS


def _resolutions(column: Column, tolerance: float, care: float = 1.0) -> tuple[Resolution, ...]:
    waves = {Supports.FIXED_FIXED: 2.0, Supports.FIXED_PINNED: 1.5}.get(column.supports, 1.0)
    strips = 28 if _is_stepped(column) else 7 if column.fibre_section.has_corners else 4
    return _ladder(_levels(column, tolerance), waves, strips, column.fibre_section.has_plateau, tolerance, care)


@functools.lru_cache(maxsize=64)
def _ladder(
    levels: tuple[int, ...], waves: float, strips: int, plateau: bool, tolerance: float, care: float
) -> tuple[Resolution, ...]:
    return tuple(
        Resolution(
            elements=int(level * waves),
            strips=strips * level + 1,
            # Long steps are exact while no fibre turns back, but could pass over the dip after a plateau.
            stride=0.8 / math.sqrt(level) if plateau else 0.6,
            reversal=1e-3 / level**2.5 / care,
            precision=min(tolerance / 50, 3e-4 / level**2),
        )
        for level in levels
    )


def _refine(
    column: Column, tolerance: float, kinematics: Kinematics, fixed: Resolution | None, iterations: int
) -> Collapse:
    if not column.fibre_section.yields:
        return Collapse(None, None, None, Stop.ELASTIC, column.bow or 0.0)

    def runs(column: Column, fall: float, care: float = 1.0) -> Iterator[Run]:
        ladder = (fixed,) if fixed else _resolutions(column, tolerance, care)
        # No bound comes from fewer than three meshes, so those go to the kernel together.
        yield from run(column, kinematics, ladder[:3], iterations, fall)
        for resolution in ladder[3:]:
            yield from run(column, kinematics, [resolution], iterations, fall)

    def settle(sequence: Iterator[Run]) -> Collapse:
        last, error = (next(sequence), None) if fixed else _converge(column, kinematics, sequence, tolerance)
        return _answer(column, last, error)

    def whole(column: Column) -> Iterator[Run]:
        return islice(runs(column, SPENT, care=0.1), _WHOLE_PATHS)

    if not column.fibre_section.has_plateau:
        return settle(runs(column, 1.0))
    return collapse_with_plateau(column, runs, settle, whole, refined=not fixed)


def _converge(
    column: Column, kinematics: Kinematics, runs: Iterable[Run], tolerance: float
) -> tuple[Run, float | None]:
    """The finest run that was needed, and its bound. A mesh on which the solver fails is passed over."""
    loads: list[tuple[int, float]] = []
    best, error, failures, stepwise = None, math.inf, 0, column.yields_in_steps
    for level, last in zip(_levels(column, tolerance), runs, strict=False):
        failures = 0 if last.stop.gives_load else failures + 1
        if not failures:
            loads.append((last.elements, last.n_bar))
            # Three meshes can agree by chance, more closely than any of them is right.
            scatter = _SCATTER * (3 if stepwise or last.stop is Stop.STRAIN_LIMIT else 1)
            bound = _bound(loads, _order(column, kinematics, last.stop))
            best, error = last, max(bound, scatter / level**2) + last.slack
        settled = error <= tolerance and (last.stop is not Stop.SECTION or level >= _HINGE_LEVEL)
        if settled or failures == 3 or (len(loads) > 2 and last.work > _MOST_WORK):
            break
    if best is None or error == math.inf:
        return (last if failures else last._replace(stop=Stop.NO_CONVERGENCE)), None
    return best, error


def _order(column: Column, kinematics: Kinematics, stop: Stop) -> float:
    """The least order at which the load converges."""
    if _is_stepped(column):
        return 1.0
    if kinematics is Kinematics.COROTATIONAL and _has_unequal_ends(column):
        # An element's axial force follows its chord. That errs at first order where a sheared end turns sharply.
        return 1.0 if stop is Stop.STRAIN_LIMIT else 1.5
    return 2.0


def _bound(answers: Sequence[tuple[int, float]], order: float) -> float:
    """A bound on the error of the last of several (elements, load) answers.

    The error falls at least with this `order` of the mesh size, but unevenly, as yield fronts cross fibres
    and stations. So each of up to three coarser meshes gives its own estimate, and the largest counts.
    """
    if len(answers) < 3:
        return math.inf
    count, load = answers[-1]
    return _SAFETY * max(abs(other / load - 1) / (math.pow(count / n, order) - 1) for n, other in answers[-4:-1])


def _answer(column: Column, last: Run, error: float | None) -> Collapse:
    bow, path = column.bow or 0.0, last.path
    if not last.stop.gives_load:
        return Collapse(None, None, None, last.stop, bow, path)
    stop, load = last.stop, last.n_bar * column.squash_load
    if not column.fibre_section.hardens:
        stop, load = _within_section_limit(column, stop, load)
    return Collapse(load, load / column.squash_load, error, stop, bow, path)


def _within_section_limit(column: Column, stop: Stop, load: float) -> tuple[Stop, float]:
    """A path only approaches the plastic limit of an end section, so that limit is computed directly."""
    section = column.section
    stress = load / section.area + load * max(map(abs, column.eccentricity)) / section.elastic_modulus
    if stop is Stop.PEAK and stress < min(material.elastic_limit for material in column.fibre_section.materials):
        return stop, load
    limit = min(plastic_limit(column.fibre_section, e) for e in set(column.eccentricity) - {0.0} or {0.0})
    if not any(column.eccentricity):
        return stop, load if column.zones else min(load, limit)
    return (Stop.SECTION, limit) if stop is Stop.SECTION or load >= limit else (stop, load)
