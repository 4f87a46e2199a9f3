"""Follow the path of equilibrium under one set of loads, by arc length, to the first event that ends it."""

import math
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from fem.space.kernel.assembly import assemble_metric, commit_trial, extremes, mean_strain
from fem.space.kernel.banded import combine, copy_rows, dot, factorise, multiply, norm, solve
from fem.space.kernel.newton import Step, equilibrate, lowest_mode
from fem.space.kernel.tables import MemberTables, Workspace
from fibre.runtime.compiling import Floats, Records, kernel, long_entry
from fibre.thresholds import LARGEST_SLOPE

_FIRST_STEP = 0.02  # Far inside the elastic range. A more slender member cuts it down.
_SHORTEST_STEP = 1e-9  # As a share of the distance from rest.
_REJECTED = 4.0  # A step that strays this many times further than it should is taken again.
_AT_RIGHT_ANGLES = 1e-3  # With a smaller cosine between a mode and the path, either sign of the mode is a way on.
_ROUNDING = 1e-12  # The least residual that can be asked for, as a share of the distance from rest.


class Event(IntEnum):
    """Why a path ended."""

    NONE = 0
    GOAL = 1
    FALLEN = 2
    LEVEL = 3
    STRAIN_LIMIT = 4
    SLOPE = 5
    STUCK = 6
    FULL = 7


class Control(NamedTuple):
    """How to follow the set of loads `rising`, up to the factor `goal`.

    A step may stray from its tangent by `deviation`, and be as long as `stride`, times the distance from rest. Events
    are located to a relative `precision` in the load. A maximum counts once the load has lost the share `fall` of it.
    A level path ends once the strain exceeds `hinge_strain`. At a bifurcation, `side` is the sign of the mode.
    A `mean_limit` above 0 limits the outline's mean compression, or with `tension` its strain, over `mean_length`.
    """

    rising: int
    goal: float
    deviation: float
    stride: float
    precision: float
    fall: float
    strain_limit: float
    hinge_strain: float
    mean_limit: float
    mean_length: float
    tension: bool
    side: float
    iterations: int


class Trace(NamedTuple):
    """The states of equilibrium, a row each, a record of type `PROGRESS`, and the table of `fem.averaging`."""

    factors: Floats
    unknowns: Floats
    resultants: Floats
    progress: Records
    table: Floats


# `slope` is the change of the load factor along the unit direction, `distance` that of the last state from rest, and
# `bracket` the distance to a state that is known to be unstable. `rows` counts states, and `top` is the highest one's.
# `used` is the share of the strain limit that is reached.
PROGRESS = np.dtype(
    [(name, float) for name in ("factor", "highest", "slope", "step", "distance", "bracket", "strain", "used")]
    + [(name, np.int64) for name in ("rows", "top", "attempts")]
    + [(name, bool) for name in ("stable", "fixed_load", "forked")],
    align=True,
)


@kernel
def _accept(member: MemberTables, work: Workspace, trace: Trace, factor: float) -> None:
    at, vectors = trace.progress[0], work.vectors
    combine(vectors.accepted, 1.0, vectors.trial, 0.0, vectors.trial)
    combine(trace.unknowns[at.rows], 1.0, vectors.trial, 0.0, vectors.trial)
    commit_trial(member, work)
    copy_rows(trace.resultants[at.rows], work.equations.resultants)
    trace.factors[at.rows] = at.factor = factor
    at.distance = norm(vectors.accepted, work.equations.metric, vectors.spare)
    if factor >= at.highest:
        at.highest, at.top = factor, at.rows
    at.rows += 1


@kernel
def _start(member: MemberTables, work: Workspace, control: Control, trace: Trace) -> bool:
    """Settle at a load factor of 0, and aim the first step along the elastic response: new loads may unload fibres."""
    at, vectors, equations = trace.progress[0], work.vectors, work.equations
    assemble_metric(member, work)
    if at.rows == 0:
        settling = Step(control.rising, 0.0, True, 1.0, _ROUNDING, control.iterations)
        if math.isnan(equilibrate(member, work, settling)):
            return False
    else:
        equilibrate(member, work, Step(control.rising, 0.0, True, 1.0, math.inf, 0))
    at.highest, at.bracket, at.step, at.stable, at.fixed_load = 0.0, math.inf, _FIRST_STEP, True, True
    _accept(member, work, trace, 0.0)
    solve(vectors.rate, equations.metric_factors, equations.load)
    at.slope = 1 / norm(vectors.rate, equations.metric, vectors.spare)
    combine(vectors.direction, at.slope, vectors.rate, 0.0, vectors.rate)
    return True


@kernel
def _attempt(member: MemberTables, work: Workspace, control: Control, at: Records) -> tuple[float, float]:
    """Take a step. It returns the load factor or NaN, and how far the step strayed, over how far it should."""
    vectors, metric = work.vectors, work.equations.metric
    predicted, fixed_load = at.factor + at.slope * at.step, at.fixed_load
    if predicted >= control.goal:
        at.step, predicted, fixed_load = (control.goal - at.factor) / at.slope, control.goal, True
    reach = max(at.distance + at.step, _FIRST_STEP)
    allowed = control.deviation * min(reach, math.sqrt(reach))
    residual = max(min(0.03 * control.precision * min(reach, 1.0), 1e-4 * at.step), _ROUNDING * reach)
    combine(vectors.trial, 1.0, vectors.accepted, at.step, vectors.direction)
    multiply(vectors.normal, metric, vectors.direction)
    step = Step(control.rising, predicted, fixed_load, max(at.step, allowed), residual, control.iterations)
    factor = equilibrate(member, work, step)
    combine(vectors.correction, 1.0, vectors.trial, -1.0, vectors.accepted)
    combine(vectors.rate, 1.0, vectors.correction, -at.step, vectors.direction)
    at.attempts += 1
    return factor, norm(vectors.rate, metric, vectors.spare) / allowed


@kernel
def _shortening(control: Control, at: Records, factor: float, stable: bool, used: float) -> float:
    """The share of a step to take instead, if it has passed an event by too much. Otherwise 1."""
    gain, margin = max(at.slope * at.step, factor - at.factor), control.precision * max(at.factor, factor)
    if at.stable and not stable and gain > margin:
        at.bracket = at.step
        return 0.5
    if at.stable and stable and factor < at.factor - margin:  # It has leapt over a dip.
        return 0.5
    if factor > control.goal:
        return 0.5
    if used > 1:
        share = (1 - at.used) / (used - at.used)
        if (1 - share) * abs(factor - at.factor) > margin:
            return float(min(share + 0.5 * margin / abs(factor - at.factor), 0.9 + 0.1 * share))
    return 1.0


@kernel
def _aim(work: Workspace, control: Control, at: Records) -> None:
    """Choose the next direction, from the factors of the tangent and the last step, which is in `correction`.

    A stable state takes more load. An unstable one goes on as it came if that sheds load. If it would take more, the
    path has passed a bifurcation, and leaves along the mode: an inelastic member then bends under a rising load.
    """
    vectors, equations = work.vectors, work.equations
    last_step = norm(vectors.correction, equations.metric, vectors.normal)
    solve(vectors.rate, equations.factors, equations.load)
    scale = 1 / norm(vectors.rate, equations.metric, vectors.spare)
    if at.stable or dot(vectors.rate, vectors.normal) < 0.0:
        at.slope = scale = scale if at.stable else -scale
    else:
        lowest_mode(work)
        cosine = dot(vectors.rate, vectors.normal) / last_step
        at.forked |= abs(cosine) < _AT_RIGHT_ANGLES
        at.slope, scale = 0.0, control.side if abs(cosine) < _AT_RIGHT_ANGLES else math.copysign(1.0, cosine)
        at.step = max(at.step, control.deviation * min(at.distance, 1.0))
    combine(vectors.direction, scale, vectors.rate, 0.0, vectors.rate)


@kernel
def _next_step(control: Control, at: Records, straying: float) -> float:
    """A step strays as the square of its length. Inside a bracket, it bisects."""
    remaining = at.bracket - at.step
    at.bracket = remaining if at.stable and remaining > 0.1 * at.step else math.inf
    longest = max(control.stride * at.distance, _FIRST_STEP)
    step = min(at.step * min(0.9 / math.sqrt(straying + 1e-30), 3.0), longest)
    located = at.slope * at.bracket <= control.precision * at.factor
    return float(min(step, at.bracket if located else at.bracket / 2))


@kernel
def _event(control: Control, at: Records, slope: float, rise: float) -> Event:
    """`rise` is the last step's own slope. It tells a level path from one that is about to leave along a mode."""
    if at.factor >= control.goal:
        return Event.GOAL
    if not at.stable and at.factor < (1 - control.fall) * at.highest:
        return Event.FALLEN
    if at.used >= 1:
        return Event.STRAIN_LIMIT
    if at.strain > control.hinge_strain and abs(at.slope or rise) * at.distance < control.precision * at.factor:
        return Event.LEVEL
    # A uniform moment approaches its mechanism only as the slopes grow without end. That path has a goal to end it.
    return Event.SLOPE if slope > LARGEST_SLOPE and control.goal == math.inf else Event.NONE


@long_entry
def follow(member: MemberTables, work: Workspace, control: Control, trace: Trace) -> Event:
    """Add states to `trace`, from its last one or from rest, until an event."""
    at, equations = trace.progress[0], work.equations
    if not _start(member, work, control, trace):
        return Event.STUCK
    while at.rows < len(trace.factors) - 1 and at.attempts < 3 * len(trace.factors):
        if not at.step > _SHORTEST_STEP * max(at.distance, _FIRST_STEP):
            return Event.STUCK
        factor, straying = _attempt(member, work, control, at)
        if math.isnan(factor) or straying > _REJECTED:
            at.step *= 0.25 if math.isnan(factor) else max(0.9 / math.sqrt(straying), 0.1)
            continue
        stable = factorise(equations.factors, equations.tangent, 0.0, equations.metric) == 0
        strain, slope = extremes(member, work)
        used = strain / control.strain_limit
        if control.mean_limit:
            used = max(
                used, mean_strain(member, work, control.mean_length, control.tension, trace.table) / control.mean_limit
            )
        share = _shortening(control, at, factor, stable, used)
        if share < 1.0:
            at.step *= share
            continue
        rise = (factor - at.factor) / at.step
        _accept(member, work, trace, factor)
        at.stable, at.strain, at.used, at.fixed_load = stable, strain, used, False
        at.step = _next_step(control, at, straying)
        _aim(work, control, at)
        event = _event(control, at, slope, rise)
        if event != Event.NONE:
            return event
    return Event.FULL
