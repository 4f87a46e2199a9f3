"""The load that turns a plastic hinge."""

import math

from fem.plane.kernel.cells import CORNER_STRESS
from fem.plane.kernel.cutting import rectangle
from fibre.runtime.compiling import Floats, Records, entry, kernel

_GOLDEN = (math.sqrt(5) - 1) / 2
_NARROWINGS = 40  # They leave 4e-9 of the depth, and the load errs by the square of that.


@kernel
def _work(groups: Records, bands: Records, pieces: Floats, corners: Floats, axis: float) -> float:
    """The plastic work of a unit turn about a level: ∫fy·|y - axis| dA."""
    work = 0.0
    for group in groups:
        for index in range(group.first_band, group.last_band):
            band = bands[index]
            for low, high in (band.low, min(axis, band.high)), (max(axis, band.low), band.high):
                area, centre, _ = rectangle(pieces, band, low, high)
                work += group.modulus * corners[group.first_corner, CORNER_STRESS] * area * abs(centre - axis)
    return work


@entry
def hinge_load(
    groups: Records, bands: Records, pieces: Floats, corners: Floats, bottom: float, top: float, level: float
) -> float:
    """The least load at a `level` that can turn the section about any axis, by golden section, or squash it.

    With a level of NaN, the section is held against turning.
    """
    squash = _work(groups, bands, pieces, corners, 2 * bottom - top) - _work(groups, bands, pieces, corners, bottom)
    least = squash / (top - bottom)
    for low, high in (bottom, min(top, level)), (max(bottom, level), top):
        for _ in range(_NARROWINGS if low < high and not math.isnan(level) else 0):
            left, right = high - _GOLDEN * (high - low), low + _GOLDEN * (high - low)
            at_left = _work(groups, bands, pieces, corners, left) / abs(level - left)
            at_right = _work(groups, bands, pieces, corners, right) / abs(level - right)
            low, high = (low, right) if at_left < at_right else (left, high)
            least = min(least, at_left, at_right)
    return least
