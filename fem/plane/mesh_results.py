"""Solving a plane structure on some meshes, and reading the candidates off each path."""

import math
from collections.abc import Sequence

from fem.answer.bounds import RIPPLE_ORDER
from fem.answer.candidates import NEAR_MECHANISM, Candidate, dips
from fem.plane.kernel.control import HELD_SHARE, Event, Settings
from fem.plane.kernel.records import FIRST_ORDER
from fem.plane.problem import Problem
from fem.plane.runs import Run, run, runs
from fibre import Stop
from fibre.thresholds import DEFINITE_FALL

# A uniform moment reaches its plastic limit only at an infinite curvature. A path that has no maximum, and has come
# this close to the mechanism when it is too bent to go on, is on its way there.
_APPROACHED = 0.97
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


def solve_meshes(
    problem: Problem, meshes: Sequence[Settings], before: Candidate[Run] | None = None
) -> list[list[Candidate[Run]]]:
    """The candidates of each mesh. Where nothing hardens, a path goes no further than the plastic mechanism."""
    if not problem.has_mechanism:
        return [_candidates(end) for end in weakest_branches(problem, meshes, before and before.run)]
    if problem.end_loaded is not None:
        ends, limit = weakest_branches(problem, meshes, before and before.run), problem.end_limit
        is_hinge = any(problem.end_loaded.eccentricity)  # Squashing is no other kind of collapse than a maximum.
        return [[_below(end, limit, 0.0) if is_hinge or end.stop is not Stop.PEAK else end] for end in ends]
    found = []
    for mesh in meshes:
        before = _short_of_mechanism(problem, mesh, before)
        found.append([before])
    return found


def _short_of_mechanism(problem: Problem, mesh: Settings, before: Candidate[Run] | None) -> Candidate[Run]:
    """The end of a path. The mechanism of the mesh `before` serves again, as long as the load stays far below it."""
    after = before.run if before and before.run.model is problem.model else None
    if before and before.stop is Stop.PEAK and before.factor < NEAR_MECHANISM * before.mechanism < math.inf:
        (end,) = weakest_branches(problem, [_up_to(before.mechanism, before.held, mesh, before)], after)
        if end.stop is Stop.PEAK and end.held == before.held and end.factor < NEAR_MECHANISM * before.mechanism:
            return end._replace(mechanism=before.mechanism)
    first_order = mesh._replace(kinematics=FIRST_ORDER, rotation=math.inf, confirmation=0.0, expected=0.0)
    limit = end_of(run(problem.model.for_mechanism(), first_order))
    if not limit.stop.gives_load and limit.stop is not Stop.NO_MAXIMUM:
        return limit
    mechanism = limit.factor if limit.stop is Stop.PEAK else math.inf  # There is none if springs take the load.
    (end,) = weakest_branches(problem, [_up_to(mechanism, limit.held, mesh, before)], after)
    return _below(end, mechanism, limit.run.unresolved) if limit.held == end.held else end


def weakest_branches(problem: Problem, meshes: Sequence[Settings], after: Run | None = None) -> list[Candidate[Run]]:
    """The end of each mesh's path. If it forks, both sides are followed, and the weaker counts."""
    ends = list(map(end_of, runs(problem.model, meshes, after)))
    for index, first in enumerate(ends):
        if first.run.forked and len(problem.sides) > 1 and first.stop.gives_load:
            (other,) = runs(problem.model, [meshes[index]._replace(side=problem.sides[1])])
            ends[index] = min(first, end_of(other), key=lambda end: end.rank)
    return ends


def end_of(run: Run) -> Candidate[Run]:
    """The highest load of a path's last stage. It is a maximum if the path has come down from it, however it ended."""
    stop, settings, is_maximum = _STOPS[run.event], run.settings, False
    if stop in (Stop.STRAIN_LIMIT, Stop.NO_MAXIMUM):
        is_maximum = run.path[-1, HELD_SHARE if run.held else 0] < run.factor * (1 - settings.precision)
    elif stop is Stop.NO_CONVERGENCE:  # Where any fall counts, so does a limit point with no equilibrium beyond.
        any_fall_counts = not run.passes_maxima and settings.confirmation < DEFINITE_FALL
        is_maximum = any_fall_counts and Event.LIMIT_POINT in run.events[run.top :]
    return _candidate(run, Stop.PEAK if is_maximum else stop, run.factor, run.top, run.held, run.fall)


def _candidate(run: Run, stop: Stop, factor: float, row: int, held: bool, fall: float) -> Candidate[Run]:
    is_ripple = stop is Stop.PEAK and run.passes_maxima and Event.LIMIT_POINT in run.events[:row]
    own_error = run.settings.reversal + run.settings.precision + (run.unresolved if row == run.top else 0.0)
    return Candidate(run, stop, factor, row, held, fall, RIPPLE_ORDER if is_ripple else 2, own_error)


def _candidates(end: Candidate[Run]) -> list[Candidate[Run]]:
    """A path that is followed beyond its first maximum may have many. One that fails keeps those that count."""
    run = end.run
    if not run.passes_maxima:
        return [end]
    stages = (True, HELD_SHARE, 1, run.held_rows), (False, 0, max(run.held_rows, 1), len(run.path))
    found = [
        _candidate(run, Stop.PEAK, factor, row, held, fall)
        for held, column, first, last in stages
        for factor, row, fall in dips(run.path[first : min(last, run.top + 1), column].tolist(), first)
    ]
    if end.stop.gives_load:
        return [*found, end]
    found.append(end._replace(stop=Stop.PEAK))
    while found and found[-1].fall < DEFINITE_FALL:
        found.pop()
    return found or [end]


def _up_to(mechanism: float, held: bool, mesh: Settings, before: Candidate[Run] | None) -> Settings:
    """A path that aims at the maximum of the mesh `before`, and ends just short of the mechanism."""
    goal = mechanism * (1 - mesh.precision)
    mesh = mesh._replace(expected=before.run.reached if before and before.stop is Stop.PEAK else 0.0)
    return mesh._replace(held_share=goal) if held and goal < math.inf else mesh._replace(load_factor=goal)


def _below(end: Candidate[Run], mechanism: float, unresolved: float) -> Candidate[Run]:
    """The end of a path that may not pass a mechanism, whose own error is `unresolved`."""
    if end.stop is Stop.SECTION or (end.stop is Stop.NO_MAXIMUM and end.factor > _APPROACHED * mechanism):
        end = end._replace(stop=Stop.SECTION, factor=mechanism, own_error=end.own_error + unresolved)
    return end._replace(mechanism=mechanism)
