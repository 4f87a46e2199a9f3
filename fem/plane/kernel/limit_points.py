"""Limit points: aiming at one, seeing that a step has passed it, and closing in on it."""

import math

from fem.plane.kernel.control import Event
from fem.plane.kernel.element import FLOOR
from fem.plane.kernel.measures import hinges
from fem.plane.kernel.records import Structure
from fem.plane.kernel.step import AFTER_FAILURE, LEVEL, Landing, Vectors
from fibre.runtime.compiling import Records, inlined

_SHIFT = 0.015  # By about this share of its strain, a maximum moves from one mesh to the next.
_BEYOND = 0.004  # A step aims this far past that of the mesh before.
_ROUND = 0.25  # A step is taken to be rounded if its tangents cross within this share of its middle.
_KINKED = 5.0  # Should it be kinked after all, its maximum is missed by at most this times the precision.
_FLOOR_SLOPE = 30 * FLOOR  # Per yield strain, the most that the floor on a hinge's stiffness adds to the slope.


@inlined
def aim(control: Records, strain: float) -> None:
    """Step to just before the maximum that a coarser mesh has found, and then just across it.

    A step of arc length can strain a section twice as much as its tangent says, so these go by that strain itself.
    """
    before, control.target = (1 - _SHIFT) * control.expected - strain, 0.0
    if control.leap:
        control.target = control.leap
    elif before > _SHIFT * control.expected:
        control.length = min(control.length, before)
        control.target = strain + control.length if control.attempts == 1 and not control.held else 0.0
    elif control.expected:
        control.length = min(control.length, max(control.expected - strain, 0.0) + _BEYOND * control.expected)
        control.expected = 0.0


@inlined
def turning_point(s: Structure, v: Vectors, control: Records, end: Landing, strain: float) -> Event:
    """Whether the step has passed a limit point, or has run onto the level path of a mechanism."""
    level = LEVEL * abs(v.trial[0])
    if control.sense * end.slope * strain < -level or control.sense * (v.trial[0] - v.state[0]) < -level:
        return Event.LIMIT_POINT
    rise, floor = end.slope * strain / abs(v.trial[0]), _FLOOR_SLOPE * strain / control.strain
    if control.sense > 0 and rise < max(LEVEL, control.precision) + floor:
        hinged, for_good = hinges(s.elements)
        if for_good or (hinged and end.unstable > 0 and rise < LEVEL + floor):
            return Event.LEVEL
    return Event.NONE


@inlined
def bracket(v: Vectors, control: Records, end: Landing, allowed: float) -> tuple[float, float]:
    """For a step across a limit point: the fraction of it to try next, and the doubt left in the load.

    The path lies within its two end tangents, so their crossing bounds the extreme load. Where it is rounded, the
    cubic through both ends tells more, and the next try ends just beyond the top of that.
    """
    near, far = control.sense * control.slope * control.length, control.sense * end.slope * control.length
    gain = control.sense * (v.trial[0] - v.state[0])
    if control.branching:  # The branch's own slope is not known yet.
        return AFTER_FAILURE, abs(gain) - far
    # A step that unsettles several modes at once may have jumped to another branch.
    if not far <= gain <= near or near <= far or abs(end.unstable - control.unstable) > 1:
        return 0.5, max(near, abs(gain))
    crossing = (gain - far) / (near - far)
    doubt = near * crossing - max(gain, 0.0)
    if abs(crossing - 0.5) > _ROUND or far > 0:
        return min(max(crossing, 0.02), 0.98), doubt
    square, cube = 3 * gain - 2 * near - far, near + far - 2 * gain
    top = near / (math.sqrt(max(square**2 - 3 * cube * near, 0.0)) - square)
    missed, spare = top * (near + top * (square + top * cube)) - max(gain, 0.0), allowed / (near - far)
    beyond = min(math.sqrt(spare) / 2, _KINKED * spare / top)
    return min(max(top + beyond, 0.02), 0.98), min(doubt, max(2 * missed, doubt / _KINKED))


@inlined
def towards_limit_point(control: Records, end: Landing) -> float:
    """The growth that takes the next step just past a limit point, if a longer step has already shown one."""
    rest, far = control.overshot_length / control.length - 1, control.overshot_slope
    control.overshot_length = 0.0
    return float(max(1.1 * rest * end.slope / (end.slope - far), 0.05)) if rest > 0 > end.slope * far else math.inf
