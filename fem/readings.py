"""What one mesh says: the maxima of its path, and what ended it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from fem.kernel.control import HELD_SHARE, Event, Settings
from fem.kernel.measures import HINGE
from fem.kernel.records import FIRST_ORDER
from fem.kernel.stations import MOMENTS, REST_X
from fem.problem import Problem, Resolution
from fem.runs import Run, runs
from fibre import Stop
from fibre.collapse import DEFINITE_FALL

_LARGEST_ROTATION = 2.0  # Radians. A member that has bent this far is no column any more.
_FIRST_ORDER_ROTATION = 1e4  # First-order theory knows no large rotation. This only ends a path that has no mechanism.
_MOST_STEPS = 20_000
_NEWTON_SHARE = 0.1  # Of the precision: the unbalance that Newton's method may leave.
_PERFECT_RESIDUAL = 1e-10  # A path that has forked stays on its branch only if it is followed this closely.
_LEVELS_OFF = 0.97  # Finite rotation lets a mechanism level off below its first-order load, but not below this share.
_NEARLY_HINGE = 0.05  # An end with less than this share of its stiffness may prove a hinge on a finer mesh.
# A blind spot costs more at a strain limit, which answers to one section's forces alone, and beside held loads,
# which leave the growing ones only a part of the resistance.
_SENSITIVITY = 2.5
_KINK = 1e-4  # Where a hinge forms, the load may waver by less than this share before the rest takes over.
# Gradients of the moment at a hinged end. Below the first, the hinge lies just inside. Above the second, no finer
# mesh will find it there.
_FLAT, _STEEP = 0.1, 0.7
_STOPS: dict[int, Stop] = {
    Event.LIMIT_POINT: Stop.PEAK,
    Event.LEVEL: Stop.PEAK,
    Event.FALLEN: Stop.PEAK,
    Event.GOAL: Stop.SECTION,
    Event.STRAIN_LIMIT: Stop.STRAIN_LIMIT,
    Event.ROTATION: Stop.NO_MAXIMUM,
    Event.STEP_LIMIT: Stop.STEP_LIMIT,
    Event.STUCK: Stop.NO_CONVERGENCE,
}


class Reading(NamedTuple):
    """A load factor at a `row` of a run; or if `held`, the share of the held loads that was carried.

    `fall` is how far the load then falls before it recovers. `mechanism` is the first-order one, if it matters.
    """

    run: Run
    stop: Stop
    factor: float
    row: int
    held: bool = False
    fall: float = 0.0
    mechanism: float = math.inf
    mechanism_unseen: float = 0.0
    may_peak_inside: bool = False  # The moment is so flat at a hinged end that a finer mesh may find the hinge inside.
    end_softness: float = 1.0  # The share of its bending stiffness that is left at a hinged end.

    @property
    def value(self) -> float:
        """What it reports: a path only approaches a mechanism, so the mechanism's own load factor stands for that."""
        return self.mechanism if self.stop is Stop.SECTION else self.factor

    @property
    def among_ripples(self) -> bool:
        """Whether a maximum is the tip of one of many ripples, which overshoot in proportion to the elements' size."""
        return (
            self.run.settings.limit_points < 0
            and self.stop is Stop.PEAK
            and Event.LIMIT_POINT in self.run.events[: self.row]
        )

    @property
    def slack(self) -> float:
        """The relative error that other meshes may share: of the steps, the search for the maximum, and blind spots."""
        unseen = self.mechanism_unseen if self.stop is Stop.SECTION else self.run.unseen
        unseen *= _SENSITIVITY if self.stop is Stop.STRAIN_LIMIT or self.run.held_rows else 1.0
        passed = self.run.settings.limit_points < 0 and self.fall >= DEFINITE_FALL  # They are read at the path's end.
        return self.run.settings.reversal + self.run.settings.precision + (0.0 if passed else unseen)

    @property
    def rank(self) -> tuple[bool, bool, float]:
        """Sorts a failure first, and then the weakest."""
        return self.stop.gives_load, not self.held, self.factor


class Method(NamedTuple):
    """The theory, and the most iterations in a step."""

    kinematics: int
    iterations: int = 20


def settings_for(
    problem: Problem, resolutions: Sequence[Resolution], method: Method, expected: float = 0.0, per_wave: bool = True
) -> list[Settings]:
    """`expected` is the strain at the maximum of a coarser mesh. Elements count `per_wave`, or in the whole column."""
    return [
        Settings(
            problem.strain,
            resolution.strips,
            resolution.elements if per_wave else resolution.elements / problem.waves,
            method.kinematics,
            resolution.stride,
            resolution.reversal,
            resolution.precision,
            _NEWTON_SHARE * resolution.precision if problem.imperfect else _PERFECT_RESIDUAL,
            method.iterations,
            _MOST_STEPS,
            problem.sides[0],
            problem.hardens,
            onward=1,
            strain_limit=problem.strain_limit if problem.hardens else math.inf,
            rotation=_LARGEST_ROTATION,
            confirmation=problem.confirmation,
            expected=expected,
            yield_strain=problem.yield_strain,
        )
        for resolution in resolutions
    ]


def weakest_branches(problem: Problem, meshes: Sequence[Settings], after: Run | None = None) -> list[Reading]:
    """The highest load of each mesh's path. If it forks, every side is followed."""
    readings = list(map(highest, runs(problem.model, meshes, after)))
    for index, first in enumerate(readings):
        if first.run.forked and len(problem.sides) > 1 and first.stop.gives_load:
            (other,) = runs(problem.model, [meshes[index]._replace(side=problem.sides[1])])
            readings[index] = min(first, highest(other), key=lambda reading: reading.rank)
    return readings


def highest(run: Run) -> Reading:
    """The highest load of a path's last stage."""
    stop = _STOPS[run.event]
    if stop is not Stop.PEAK:
        fallen = run.fall and run.path[-1, HELD_SHARE if run.held else 0] < run.factor
        if fallen and stop in (Stop.STRAIN_LIMIT, Stop.NO_MAXIMUM):
            stop = Stop.PEAK
        elif run.settings.confirmation and run.event == Event.STUCK and Event.LIMIT_POINT in run.events[run.top :]:
            stop = Stop.PEAK  # No equilibrium lies beyond it.
    return Reading(run, stop, run.factor, run.top, run.held, run.fall)


def dips(top: Reading) -> list[Reading]:
    """The maxima that come before the highest load, and from which the load falls and recovers."""
    return [Reading(top.run, Stop.PEAK, *dip) for dip in top.run.dips]


def first_maxima(problem: Problem, meshes: Sequence[Settings], after: Run | None = None) -> list[Reading]:
    """Each mesh's first maximum. Without hardening, the first-order plastic mechanism may come sooner."""
    if meshes[0].hardens:
        return weakest_branches(problem, meshes, after)
    if problem.end_loaded is not None:
        return [_or_end_hinge(problem, path) for path in weakest_branches(problem, meshes, after)]
    first_order = [each._replace(kinematics=FIRST_ORDER, rotation=_FIRST_ORDER_ROTATION) for each in meshes]
    readings = list(map(highest, runs(problem.model.with_rigid_springs(), first_order)))
    known = [index for index, limit in enumerate(readings) if limit.stop.gives_load or limit.stop is Stop.NO_MAXIMUM]
    meshes = [_up_to(readings[index], meshes[index]) for index in known]
    for index, path in zip(known, weakest_branches(problem, meshes, after) if meshes else (), strict=True):
        limit = readings[index]
        if limit.held or not path.held:
            path = _or_mechanism(problem, path._replace(mechanism_unseen=limit.run.unseen), _mechanism(limit))
        readings[index] = path
    return readings


def _mechanism(limit: Reading) -> float:
    """A first-order run that reaches its goal has had no load to grow: springs have taken it all."""
    return limit.factor if limit.stop.gives_load and limit.run.event != Event.GOAL else math.inf


def _up_to(limit: Reading, settings: Settings) -> Settings:
    """A path that ends just short of the mechanism."""
    goal = _mechanism(limit) * (1 - settings.precision)
    if limit.held and goal < math.inf:
        return settings._replace(confirmation=_KINK, held_share=goal)
    return settings._replace(confirmation=_KINK, load_factor=goal)


def _or_end_hinge(problem: Problem, path: Reading) -> Reading:
    if path.run.softest >= _NEARLY_HINGE and path.factor <= _LEVELS_OFF:
        return path
    if not problem.loaded_ends:  # Its mechanism is squashing.
        return path._replace(factor=min(path.factor, problem.end_limit))
    return _or_mechanism(problem, path, problem.end_limit)


def _or_mechanism(problem: Problem, path: Reading, mechanism: float) -> Reading:
    """A path's reading, or the mechanism's if the path has reached that or was levelling off towards it."""
    softness = path.run.elements["softness"]
    soft, end = min(((softness[end, end], end) for end in problem.loaded_ends), default=(1.0, 0))
    gradient = _moment_gradient(path, end) if soft < HINGE and path.stop.gives_load else -math.inf
    # A uniform moment reaches its limit only at an infinite curvature.
    endless = path.stop is Stop.NO_MAXIMUM or (path.run.event == Event.LEVEL and problem.end_loaded is None)
    levels_off = path.factor > _LEVELS_OFF * mechanism and (endless or gradient > _FLAT)
    if levels_off or path.factor >= mechanism or path.stop is Stop.SECTION:
        inside = _FLAT < gradient < _STEEP
        return path._replace(stop=Stop.SECTION, mechanism=mechanism, may_peak_inside=inside, end_softness=soft)
    return path._replace(mechanism=mechanism) if soft < _NEARLY_HINGE and path.stop.gives_load else path


def _moment_gradient(path: Reading, end: int) -> float:
    """By what share the moment falls from an end, 0 or -1, of a column, over one length of that column."""
    values, beside = path.run.at(path.row), -2 if end else 1
    moments, x = values[MOMENTS], values[REST_X]
    return float((1 - moments[beside] / moments[end]) * x[-1] / abs(x[beside] - x[end]))
