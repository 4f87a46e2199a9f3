"""Refining elements, strips and steps together, until the error bound meets a tolerance."""

import functools
import math
from collections.abc import Sequence
from typing import NamedTuple

from fem.bounds import FEWEST, SCATTER, Series, bound
from fem.kernel.control import Event
from fem.kernel.measures import HINGE
from fem.problem import Problem, Resolution
from fem.readings import Method, Reading, first_maxima, settings_for
from fibre import Stop

_LEVELS = (1, 2, 3, 4, 6, 9, 13, 19, 28, 40, 56, 80, 112)  # Elements in a pinned column. Each halves the error.
_FIRST_LEVELS = (5e-4, 1), (1.5e-4, 2), (5e-5, 3), (0.0, 4)  # From each of these tolerances up.
_STRIPS = 5  # For each level. With these, the section errs less than the elements do.
_SECTIONS_SHARE = 0.08  # Strips and steps are fine enough once their level's scatter is this share of the tolerance.
# Long steps are exact while nothing turns back. But they could pass over the dip after a plateau, or a turn there
# and back, which neither end shows. So they shrink too: over the level, or with a plateau over the fineness's root.
_STRIDE, _PLATEAU_STRIDE = 2.4, 0.8
_LONGEST, _SHORTEST = 0.6, 0.1  # The coarse meshes all take the first. The second limits the cost of the fine ones.
_REVERSAL = 3e-4  # A step's allowed error on the first mesh. It falls a little faster than that of the elements.
_PLATEAU_REVERSAL = 2e-3  # Through a plateau, the steps are many and short, and the elements err far more.
_SHARPER = 50  # A maximum is located this many times more closely than the tolerance, and so hardly adds to the bound.
_COARSE_PRECISION = 2e-4  # Over the level's fourth power. A coarse mesh errs far more, and needs no closer look.
_SEES_ENDS = 19  # The level whose end elements are short enough to tell a hinge at the end from one beside it.
_STIFFENS, _LIMP = 3.0, 3e-8  # An end stiffens if it does by this factor. Below the second, its stiffness is noise.
_MOST_WORK = 3e6  # Evaluations of an element in one run. The next would take several seconds.
_MOST_FAILURES = 3  # Meshes in a row on which the solver fails, before it gives up.


class Answer(NamedTuple):
    """The reading of the finest mesh that was needed, with its bound. See `fibre.Collapse` for the rest."""

    reading: Reading
    error: float | None = None
    highest: "Answer | None" = None
    close_call: "Answer | None" = None


@functools.lru_cache(maxsize=64)
def ladder(tolerance: float, coarsest: int, plateau: bool, smooth: bool) -> tuple[Resolution, ...]:
    """Ever finer meshes. A tight tolerance passes over those that could not help to meet it."""
    first = max(coarsest, 2 if plateau else 1, next(level for least, level in _FIRST_LEVELS if tolerance >= least))
    return tuple(_mesh(level, tolerance, plateau, smooth) for level in _LEVELS if level >= first)


def _mesh(level: int, tolerance: float, plateau: bool, smooth: bool) -> Resolution:
    """Strips and steps stop at the level where their errors are a small part of the tolerance. Elements go on.

    The strips of a `smooth` law go on too, more slowly: its fibres miss the leap in stress at a hinge's axis.
    """
    fineness = min(level, math.sqrt(SCATTER / (_SECTIONS_SHARE * tolerance)))
    return Resolution(
        elements=level,
        strips=round(_STRIPS * (math.sqrt(level * fineness) if smooth else fineness)),
        stride=_PLATEAU_STRIDE / math.sqrt(fineness) if plateau else max(min(_LONGEST, _STRIDE / level), _SHORTEST),
        reversal=(_PLATEAU_REVERSAL if plateau else _REVERSAL) / fineness**2.5,
        precision=max(tolerance / _SHARPER, _COARSE_PRECISION / level**4),
    )


def next_meshes(problem: Problem, tolerance: float, readings: Series) -> Sequence[Resolution]:
    """At first, all that are sure to be needed. Then one more, while the `readings` leave hope and cost little.

    With a plateau, the first mesh comes alone: it may show that the others need not cross the plateau.
    """
    rungs, tried = ladder(tolerance, problem.coarsest, problem.has_plateau, problem.has_fibres), len(readings)
    if not tried:
        return rungs[: 1 if problem.has_plateau else FEWEST]
    if tried < FEWEST:
        return rungs[tried:FEWEST]
    hopeless = not any(reading.stop.gives_load for _, reading in readings[-_MOST_FAILURES:])
    costly = readings[-1][1].run.work > _MOST_WORK and len(with_loads(readings)) >= FEWEST
    return () if hopeless or costly else rungs[tried : tried + 1]


def with_loads(readings: Series) -> Series:
    """A mesh on which the solver fails is passed over."""
    return [(level, reading) for level, reading in readings if reading.stop.gives_load]


def failure(readings: Series) -> Answer:
    """Too few meshes gave a load."""
    last = readings[-1][1]
    return Answer(last._replace(stop=Stop.NO_CONVERGENCE) if last.stop.gives_load else last)


def refine(problem: Problem, tolerance: float, method: Method) -> Answer:
    """The first maximum, where no law stiffens again before it."""
    readings: list[tuple[int, Reading]] = []
    before, expected, error = None, 0.0, math.inf
    while meshes := next_meshes(problem, tolerance, readings):
        found = first_maxima(problem, settings_for(problem, meshes, method, expected), before)
        for mesh, reading in zip(meshes, found, strict=True):
            readings.append((mesh.elements, reading))
        if reading.stop.gives_load:
            error = bound(series := with_loads(readings), problem.plain_length)
            untried = len(readings) < problem.fewest or (mesh.elements < _SEES_ENDS and _may_peak_inside(series))
            if (error <= tolerance and not untried) or _is_at_floor(series, error):
                break
        before, expected = reading.run, reading.run.reached if reading.stop is Stop.PEAK else 0.0
    if error == math.inf:
        return failure(readings)
    return Answer(series[-1][1], error, None, _other_stop(series, error))


def _may_peak_inside(series: Series) -> bool:
    """Whether finer meshes may find a hinge beside an end: its moment is flat, or the end keeps stiffening."""
    last = series[-1][1]
    if last.stop is not Stop.SECTION or last.run.event != Event.LIMIT_POINT or len(series) < 2:
        return last.may_peak_inside
    return last.may_peak_inside or _STIFFENS * max(series[-2][1].end_softness, _LIMP) < last.end_softness < HINGE


def _is_at_floor(series: Series, error: float) -> bool:
    """Whether the bound is mostly a blind spot that has stopped shrinking, as at a hinge that has turned far."""
    return error < 2 * series[-1][1].slack and series[-1][1].slack > series[-2][1].slack > series[-3][1].slack


def _other_stop(series: Series, error: float) -> Answer | None:
    """Beside an end hinge, a maximum and a path that only levels off are hard to tell apart.

    A path that has clearly passed the mechanism leaves no such doubt.
    """
    last = series[-1][1]
    if last.mechanism == math.inf or last.run.event == Event.GOAL or last.factor > last.mechanism * (1 + error):
        return None
    other = Stop.PEAK if last.stop is Stop.SECTION else Stop.SECTION
    turned = [(level, reading._replace(stop=other)) for level, reading in series if reading.mechanism < math.inf]
    return Answer(turned[-1][1], error) if (error := bound(turned)) < math.inf else None
