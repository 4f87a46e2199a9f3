"""The path follower: arc-length steps until something happens.

Step lengths are strains. A step is cut when Newton fails, when points of a section turn back too far
within it, and when it passes a goal, a limit point or a bifurcation, which is how each of those is located.
"""

import math

from fem.plane.kernel import step
from fem.plane.kernel.assembly import assemble, load_rate
from fem.plane.kernel.control import EVENT, HELD_SHARE, Event
from fem.plane.kernel.limit_points import aim, bracket, towards_limit_point, turning_point
from fem.plane.kernel.measures import (
    inner,
    is_crushed,
    is_too_deformed,
    least_rigidity,
    outline_strain,
    share_of_limits,
    size,
    softest_station,
)
from fem.plane.kernel.records import COROTATIONAL, FIRST_ORDER, STATIONS, Structure
from fibre.runtime.compiling import Floats, Records, inlined, kernel

# Lengths, as shares of the present strain.
_SHORTEST = 1e-11  # A shorter step is lost in rounding.
_TRACE = 1e-9  # Within this, a goal is reached. It is also enough to tell loading from unloading.
_MOVED_ON = 1e-4  # A step this long has left a corner behind.
_ONTO_BRANCH = 0.01  # The first step along a buckling mode.
_LOCAL_STEP = 0.003  # The first step under local strain control. Each further try is longer.

_MOST_ATTEMPTS, _MOST_LOCAL_STEPS = 200, 6
_EASY = 5  # After fewer iterations than this, the next step may be twice as long, and else a little longer.
_MARGIN = 0.8  # A step aims at this share of the length that would just meet its allowed error.
_CALM = 0.05  # A step with this share of its allowed error is as good as exact, even for a finer mesh.
_LEAST_FORCE = 0.01  # Of that at yield. Welds start at yield, so a first step errs by the same share at any length.


@kernel
def _progress(elements: Records, control: Records, state: Floats, spare: Floats) -> tuple[float, float]:
    """How far a state is towards its nearest goal, and towards the strain limit: 1 when it is there."""
    moved = state[control.freedom] / control.displacement
    strained = outline_strain(elements, state) / control.strain_limit if control.strain_limit < 1e30 else 0.0
    if control.averaged and control.kinematics != FIRST_ORDER:
        strained = max(strained, share_of_limits(elements, state, control.averaged == 2, spare))
    return max(state[0] / control.goal, moved, strained), strained


@kernel
def _look_ahead(s: Structure, v: step.Vectors, control: Records, strain: float) -> int:
    """Linearise just ahead, where points at their limit are loading. Returns the count of unstable modes."""
    step.combine(v.trial, v.state, _TRACE * strain, v.tangent)
    return assemble(s, control, v.trial, v.change).unstable


@inlined
def set_out(s: Structure, v: step.Vectors, control: Records) -> None:
    """The first tangent of a stage. If sections have yielded, it settles which of them go on loading."""
    for _ in range(3 if control.held else 1):
        control.unstable = _look_ahead(s, v, control, control.strain)
        load_rate(s, v.tangent)
        step.rescale(v.tangent, 1 / size(s.elements, v.tangent), v.tangent)
    control.slope, control.sense, control.length, control.highest = v.tangent[0], 1.0, math.inf, 0.0
    control.tried = 0.0


@inlined
def _leave_bifurcation(s: Structure, v: step.Vectors, control: Records, strain: float) -> None:
    """Point the tangent along the buckling mode of the present state."""
    elements, mode = s.elements, v.trial_tangent
    _look_ahead(s, v, control, strain)
    step.softest_mode(s, mode, v.change)
    side = control.side or (1.0 if inner(elements, v.tangent, mode) > 0 else -1.0)
    if control.side:  # Any share of the old path in the mode would let the step fall back onto it.
        step.combine(mode, mode, -inner(elements, v.state, mode) / inner(elements, v.state, v.state), v.state)
    step.rescale(v.tangent, side / size(elements, mode), mode)
    v.tangent[0] = 0.0
    control.branching, control.forked, control.length = 1, 1, _ONTO_BRANCH * strain
    control.tried = control.expected = 0.0


@inlined
def _control_locally(s: Structure, v: step.Vectors, control: Records, strain: float) -> Event:
    """Where a station gives way, the path turns too sharply for its tangent. So strain that station alone."""
    at = softest_station(s.elements, control.controlled)
    if at == 0 or control.local_steps == _MOST_LOCAL_STEPS:
        return Event.STUCK
    step.rescale(v.tangent, 0.0, v.state)
    v.tangent[at], v.tangent[at + STATIONS] = v.state[at], v.state[at + STATIONS]
    step.rescale(v.tangent, 1 / size(s.elements, v.tangent), v.tangent)
    control.controlled, control.local_steps, control.attempts = at, control.local_steps + 1, 0
    control.slope, control.branching, control.length = 0.0, 0, _LOCAL_STEP * control.local_steps * strain
    control.tried = control.expected = 0.0
    return Event.NONE


@inlined
def _resize(control: Records, factor: float) -> Event:
    control.length *= factor
    return Event.NONE


@inlined
def _record(v: step.Vectors, control: Records, end: step.Landing, strain: float, path: Floats) -> None:
    if control.slope and control.length > _MOVED_ON * strain:
        control.local_steps = 0
    step.rescale(path[control.rows], 1.0, v.state)
    path[control.rows, HELD_SHARE], path[control.rows, EVENT] = control.held, 0.0
    control.rows, control.attempts, control.branching, control.tried = control.rows + 1, 0, 0, 0.0
    control.slope, control.unstable, control.force = v.tangent[0], end.unstable, end.force


@inlined
def _judge(s: Structure, v: step.Vectors, control: Records, end: step.Landing, strain: float, path: Floats) -> Event:
    """Accept a step that has converged, unless it hides a critical point or too large an error."""
    allowed, gain = control.precision * abs(v.state[0]), control.sense * (v.trial[0] - v.state[0])
    turned = turning_point(s, v, control, end, strain)
    rising = control.sense > 0 and end.slope * strain > step.LEVEL * abs(v.trial[0])
    if turned != Event.NONE:
        fraction, doubt = bracket(v, control, end, allowed)
        if doubt > allowed:
            control.overshot_length, control.overshot_slope = control.length, end.slope
            return _resize(control, fraction)
        control.overshot_length = 0.0
        if gain <= 0:
            control.sense, control.turning = 0.0, -control.sense
            return turned
    elif rising and end.unstable > 0 and control.unstable == 0:  # A bifurcation, or a jump to another branch.
        if control.branching or max(abs(control.slope) * control.length, gain) > allowed:
            return _resize(control, 0.5)
        _leave_bifurcation(s, v, control, strain)
        return Event.BIFURCATION
    # A first-order limit load does not depend on the way there, so its steps may err as they like.
    excess = 0.0 if control.kinematics == FIRST_ORDER else step.reversal_error(s, v, control.length)
    excess /= control.reversal * max(end.force, _LEAST_FORCE * control.strain * least_rigidity(s.elements))
    if excess > 1:
        return _resize(control, max(0.2, _MARGIN / math.sqrt(excess)))
    travelled = size(s.elements, v.change)
    if control.expected and size(s.elements, v.trial) - size(s.elements, v.state) < travelled / 2:
        control.expected = 0.0  # Another section strains faster, so the largest strain is no guide to the maximum.
    if not step.accept(s, v, control.reversal * end.force):
        return Event.CELLS_FULL
    control.calm_rows += control.calm_rows == control.rows - 1 and excess < _CALM and control.slope > 0
    _record(v, control, end, strain, path)
    if turned != Event.NONE:
        control.sense = -control.sense
        return turned
    if control.sense == 0 and control.turning * end.slope > 0:
        control.sense = control.turning
    growth = min(2.0 if end.iterations < _EASY else 1.2, (_MARGIN / (excess + 1e-9)) ** (1 / 3))
    growth *= travelled / control.length if control.target else 1.0
    return _resize(control, min(growth, towards_limit_point(control, end)))


@kernel
def attempt(s: Structure, v: step.Vectors, control: Records, path: Floats) -> Event:
    """Try one step, which stops short of any goal. Either it is accepted, or `control.length` is shortened."""
    present = size(s.elements, v.state)
    strain = max(present, control.strain, control.leap)
    longest = control.leap or control.stride * strain
    control.length, control.attempts = min(control.length, longest), control.attempts + 1
    aim(control, present)
    if not control.length > _SHORTEST * strain or control.attempts > _MOST_ATTEMPTS:
        return _control_locally(s, v, control, strain)
    done, strained = _progress(s.elements, control, v.state, v.spare)
    step.combine(v.trial, v.state, control.length, v.tangent)
    predicted = 0.0 if control.leap else _progress(s.elements, control, v.trial, v.spare)[0]
    if predicted > 1:
        control.length *= (1 - done) / (predicted - done)
        if control.length < _TRACE * strain:
            return Event.STRAIN_LIMIT if strained == done else Event.GOAL
        control.target = 0.0
    step.predict(v, control)
    end, control.leap = step.correct(s, v, control), 0.0
    if not end.converged or size(s.elements, v.change) > 2 * longest:
        control.tried = 0.0
        return _resize(control, step.AFTER_FAILURE)
    control.length = control.tried = end.length
    reached, strained = _progress(s.elements, control, v.trial, v.spare)
    if reached > 1 + _TRACE and control.length > _TRACE * strain:
        return _resize(control, min((1 - done) / (reached - done), 0.999999))
    event = _judge(s, v, control, end, strain, path)
    if event != Event.NONE or control.attempts:
        return event
    if reached > 1 - _TRACE:
        return Event.STRAIN_LIMIT if strained == reached else Event.GOAL
    if control.highest > 0 and v.state[0] < control.fall * control.highest:
        return Event.FALLEN
    if control.kinematics == COROTATIONAL and is_crushed(s.elements, v.state):
        return Event.STUCK
    return Event.ROTATION if is_too_deformed(s.elements, v.state, control.rotation) else Event.NONE
