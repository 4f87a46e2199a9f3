"""The plastic limit of a section under an eccentric load, by the kinematic theorem."""

import math

from fibre import FibreSection

_GOLDEN = (math.sqrt(5) - 1) / 2


def plastic_limit(section: FibreSection, eccentricity: float) -> float:
    """The least load that can turn a hinge, over every level of its axis."""
    bottom, top = section.section.bottom, section.section.top
    force, moment = section.stress_block(bottom, top)

    def load(axis: float) -> float:
        above, above_moment = section.stress_block(axis, top)
        dissipation = 2 * (above_moment - axis * above) - (moment - axis * force)
        return dissipation / abs(eccentricity - axis)

    centre = moment / force
    if abs(eccentricity - centre) < 1e-12 * (top - bottom):
        return force
    low, high = (bottom, min(top, eccentricity)) if eccentricity > centre else (max(bottom, eccentricity), top)
    left, right = high - _GOLDEN * (high - low), low + _GOLDEN * (high - low)
    at_left, at_right = load(left), load(right)
    for _ in range(32):
        if at_left < at_right:
            high, right, at_right, left = right, left, at_left, right - _GOLDEN * (right - low)
            at_left = load(left)
        else:
            low, left, at_left, right = left, right, at_right, left + _GOLDEN * (high - left)
            at_right = load(right)
    return min(at_left, at_right, force)
