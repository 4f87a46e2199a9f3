"""The path follower: arc-length steps until something happens that the caller must know of.

Step lengths are strains. A step is cut when Newton fails, when fibres turn back too far within it,
and when it passes a goal, a limit point or a bifurcation, which is how each of those is located.
"""

from enum import IntEnum

import numpy as np

from fem.kernel.assembly import assemble, respond_to
from fem.kernel.layout import FIRST_NODE, STATIONS, History, Laws, Room, Sections, Structure
from fem.kernel.measures import has_hinge, inner, largest_rotation, outline_strain, size, softest_station
from fem.kernel.step import LEVEL, Landing, Vectors, accept, combine, correct, rescale, reversal_error, softest_mode
from fibre.compiling import Floats, Integers, Records, kernel, long_entry


class Event(IntEnum):
    NONE = 0
    GOAL = 1
    LIMIT_POINT = 2
    BIFURCATION = 3
    ROTATION = 4
    FULL = 5
    STUCK = 6


CONTROL = np.dtype(
    [
        # Settings.
        ("stride", "f8"),  # The longest step, over the larger of the present strain and `strain`.
        ("strain", "f8"),
        ("residual", "f8"),  # Newton's relative tolerance.
        ("iterations", "i8"),
        ("setbacks", "i8"),
        ("reversal", "f8"),  # The relative force that a step may get wrong.
        ("precision", "f8"),  # How closely the load at a limit point or a bifurcation is located.
        ("side", "f8"),  # Which way to leave a bifurcation: +1, -1, or 0 for the way that the path leans.
        ("mechanism", "i8"),  # 1 if a hinge never stiffens again, so that a level path has ended.
        ("onward", "i8"),  # 1 if the path never merely unloads.
        # Goals. One that is infinite is not sought.
        ("load_factor", "f8"),
        ("dof", "i8"),
        ("displacement", "f8"),
        ("strain_limit", "f8"),
        ("rotation", "f8"),
        # Progress.
        ("rows", "i8"),
        ("sense", "f8"),  # +1 while the load rises, -1 while it falls, 0 just before a limit point.
        ("length", "f8"),
        ("attempts", "i8"),  # Since the last row.
        ("turning", "f8"),  # The sense that follows a 0.
        ("unstable", "i8"),
        ("branching", "i8"),  # 1 during the first step from a bifurcation.
        ("squeezed", "i8"),  # Where the station that was last squeezed keeps its strain in a state.
        ("squeezes", "i8"),  # Since the path last moved on.
        ("overshot", "f8", 2),  # The length and the last slope of a step that was cut for passing a limit point.
        ("slope", "f8"),
        ("force", "f8"),
        ("missed", "f8"),  # The sum of the steps' errors.
        ("assemblies", "i8"),
    ]
)

_SHORTEST = 1e-11
_ARRIVED = 1e-9
_MOST_ATTEMPTS, _MOST_SQUEEZES = 200, 6


@kernel
def _progress(structure: Structure, control: Records, state: Floats, origin: Floats) -> float:
    """0 at the origin of this leg, and 1 at the nearest goal."""
    dof = FIRST_NODE + control.dof
    by_load = (state[0] - origin[0]) / (control.load_factor - origin[0])
    by_displacement = (state[dof] - origin[dof]) / (control.displacement - origin[dof])
    by_strain = outline_strain(structure.elements, state) / control.strain_limit if control.strain_limit < 1e30 else 0.0
    return float(max(by_load, by_displacement, by_strain))


@kernel
def _turned(structure: Structure, v: Vectors, control: Records, end: Landing, strain: float) -> bool:
    """Whether the step has passed a limit point, or has run onto the level path of a mechanism."""
    level = LEVEL * abs(v.trial[0]) / strain
    if control.sense * end.slope < -level or control.sense * (v.trial[0] - v.state[0]) < -level * strain:
        return True
    # A hinge keeps a trace of stiffness in the tangent, whose share of the slope grows with its strain.
    stalled = control.sense > 0 and end.slope < level * (1 + 0.03 * strain / control.strain)
    return bool(stalled and (control.mechanism or end.unstable > 0) and has_hinge(structure.elements))


@kernel
def _bracket(v: Vectors, control: Records, end: Landing) -> tuple[float, float]:
    """For a step across a limit point: the fraction of it to try next, and the doubt left in the load.

    The path lies within its two end tangents, so their crossing bounds the extreme load.
    """
    near, far = control.sense * control.slope * control.length, control.sense * end.slope * control.length
    gain = control.sense * (v.trial[0] - v.state[0])
    if control.branching:  # The branch's own slope is not known yet.
        return 0.3, abs(gain) - far
    # A step that unsettles several modes at once may have jumped to another branch.
    if not far <= gain <= near or near <= far or abs(end.unstable - control.unstable) > 1:
        return 0.5, max(near, abs(gain))
    crossing = (gain - far) / (near - far)
    return min(max(crossing, 0.02), 0.98), near * crossing - max(gain, 0.0)


@kernel
def _record(structure: Structure, v: Vectors, control: Records, end: Landing, path: Floats) -> None:
    accept(structure, v)
    rescale(path[control.rows], 1.0, v.state)
    control.rows, control.attempts = control.rows + 1, 0
    control.slope, control.unstable, control.force, control.branching = v.tangent[0], end.unstable, end.force, 0


@kernel
def _leave_bifurcation(structure: Structure, v: Vectors, control: Records, strain: float) -> None:
    """Point the tangent along the buckling mode of the present state."""
    elements, mode = structure.elements, v.trial_tangent
    combine(v.trial, v.state, 1e-9 * strain, v.tangent)  # Just ahead, fibres at their limit are loading.
    assemble(structure, v.trial, v.correction, v.lack, v.room)
    softest_mode(structure, v, mode)
    side = control.side or (1.0 if inner(elements, v.tangent, mode) > 0 else -1.0)
    if control.side:  # Any share of the straight path in the mode would let the step fall back onto it.
        combine(mode, mode, -inner(elements, v.state, mode) / inner(elements, v.state, v.state), v.state)
    rescale(v.tangent, side / size(elements, mode), mode)
    control.branching, control.length = 1, 0.01 * strain


@kernel
def _squeeze(structure: Structure, v: Vectors, control: Records, strain: float) -> Event:
    """Where a station gives way, the path turns too sharply for its tangent. So strain that station alone."""
    at = softest_station(structure.elements, control.squeezed)
    if at == 0 or control.squeezes == _MOST_SQUEEZES:
        return Event.STUCK
    rescale(v.tangent, 0.0, v.state)
    v.tangent[at], v.tangent[at + STATIONS] = v.state[at], v.state[at + STATIONS]
    rescale(v.tangent, 1 / size(structure.elements, v.tangent), v.tangent)
    control.squeezed, control.squeezes, control.attempts = at, control.squeezes + 1, 0
    control.slope, control.branching, control.length = 0.0, 0, 0.003 * control.squeezes * strain
    return Event.NONE


@kernel
def _predict(structure: Structure, v: Vectors, control: Records, origin: Floats, done: float) -> None:
    """Step along the tangent, but not past a goal."""
    combine(v.trial, v.state, control.length, v.tangent)
    predicted = _progress(structure, control, v.trial, origin)
    if predicted > 1:
        control.length *= (1 - done) / (predicted - done)
        combine(v.trial, v.state, control.length, v.tangent)


@kernel
def _forks(v: Vectors, control: Records, end: Landing, strain: float) -> bool:
    """Whether stability was lost while the load still rose: a bifurcation, or a jump to another branch."""
    rising = control.sense > 0 and end.slope * strain > LEVEL * abs(v.trial[0])
    return bool(rising and end.unstable > 0 and control.unstable == 0)


@kernel
def _attempt(structure: Structure, v: Vectors, control: Records, origin: Floats, path: Floats) -> Event:
    """Try one step. Either it is accepted, or `control.length` is shortened."""
    strain = max(size(structure.elements, v.state), control.strain)
    control.length, control.attempts = min(control.length, control.stride * strain), control.attempts + 1
    if not control.length > _SHORTEST * strain or control.attempts > _MOST_ATTEMPTS:
        return _squeeze(structure, v, control, strain)
    done, unclipped = _progress(structure, control, v.state, origin), control.length
    _predict(structure, v, control, origin, done)
    if control.length < min(unclipped, _ARRIVED * strain):
        control.length = np.inf
        return Event.GOAL
    end = correct(structure, v, control, 2 * control.length)
    if not end.converged or size(structure.elements, v.increment) > 2 * control.stride * strain:
        return _resize(control, 0.3)
    reached = _progress(structure, control, v.trial, origin)
    if reached > 1 + _ARRIVED and control.length > _ARRIVED * strain:
        return _resize(control, min((1 - done) / (reached - done), 0.999999))
    event = _judge(structure, v, control, end, strain, path)
    if event != Event.NONE or control.attempts:
        return event
    if reached > 1 - _ARRIVED:
        control.length = np.inf
        return Event.GOAL
    return Event.ROTATION if largest_rotation(structure, v.state) > control.rotation else Event.NONE


@kernel
def _resize(control: Records, factor: float) -> Event:
    control.length *= factor
    return Event.NONE


@kernel
def _judge(structure: Structure, v: Vectors, control: Records, end: Landing, strain: float, path: Floats) -> Event:
    """Accept a step that has converged, unless it hides a critical point or too large an error."""
    allowed, gain = control.precision * abs(v.state[0]), control.sense * (v.trial[0] - v.state[0])
    turned = _turned(structure, v, control, end, strain)
    if turned:
        fraction, doubt = _bracket(v, control, end)
        if doubt > allowed:
            control.overshot[0], control.overshot[1] = control.length, end.slope
            return _resize(control, fraction)
        control.overshot[0] = 0.0
        if gain <= 0:
            control.sense, control.turning = 0.0, -control.sense
            return Event.LIMIT_POINT
    elif _forks(v, control, end, strain):
        if control.branching or max(abs(control.slope) * control.length, gain) > allowed:
            return _resize(control, 0.5)
        _leave_bifurcation(structure, v, control, strain)
        return Event.BIFURCATION
    excess = reversal_error(structure, v, control.length) / (control.reversal * end.force)
    if excess > 1:
        return _resize(control, max(0.2, 0.8 / np.sqrt(excess)))
    if control.slope and control.length > 1e-4 * strain:
        control.squeezes = 0
    _record(structure, v, control, end, path)
    control.missed += excess * control.reversal
    if turned:
        control.sense = -control.sense
        return Event.LIMIT_POINT
    if control.sense == 0 and control.turning * end.slope > 0:
        control.sense = control.turning
    growth = min(2.0 if end.iterations < 5 else 1.0, 0.9 / np.cbrt(excess + 1e-9))
    return _resize(control, min(growth, _towards_limit_point(control, end)))


@kernel
def _towards_limit_point(control: Records, end: Landing) -> float:
    """The growth that takes the next step just past a limit point, if a longer step has already shown one."""
    rest, far = control.overshot[0] / control.length - 1, control.overshot[1]
    control.overshot[0] = 0.0
    return float(max(1.1 * rest * end.slope / (end.slope - far), 0.05)) if rest > 0 > end.slope * far else np.inf


@kernel
def _set_out(structure: Structure, v: Vectors, control: Records) -> None:
    """The first tangent of a path, or of its return."""
    control.unstable = assemble(structure, v.state, v.correction, v.lack, v.room).unstable
    respond_to(structure, structure.loads, v.tangent)
    rescale(v.tangent, control.sense / size(structure.elements, v.tangent), v.tangent)
    control.slope, control.length = v.tangent[0], np.inf


@long_entry
def follow(
    elements: Records,
    fibres: Floats,
    groups: Records,
    ramps: Floats,
    cubics: Floats,
    history: Floats,
    loads: Floats,
    fixed: Integers,
    band: Floats,
    second_order: bool,
    work: Floats,
    controls: Records,
    path: Floats,
) -> int:
    """Go on from the last row of `path` to the next `Event`. Plain arrays cross from Python fastest."""
    spare = np.empty((3, fibres.shape[1]))
    room = Room(spare[0], spare[1], spare[2], np.empty(fibres.shape[1], np.uint64))
    sections = Sections(fibres[0], fibres[1], groups, Laws(ramps, cubics), room)
    structure = Structure(elements, sections, History(history[0], history[1]), loads, fixed, band, second_order)
    v = Vectors(work[0], work[1], work[2], work[3], work[4], work[5], work[6], np.empty((6, STATIONS)))
    control, origin = controls[0], work[7]
    if control.length == 0:
        _set_out(structure, v, control)
    while control.rows < len(path):
        event = _attempt(structure, v, control, origin, path)
        if event != Event.NONE:
            return event.value
    return Event.FULL.value
