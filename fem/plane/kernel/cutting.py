"""Cutting a section into strips.

A band is halved until each slice is nearly of even width, and each is then replaced by the rectangle that
has its area, centroid and inertia. So a flat plate is one strip, and the elastic stiffness is always exact.
"""

import math

import numpy as np

from fibre.runtime.compiling import Floats, Records, allocating, kernel

Y0, Y1, AREA, RESIDUAL0, RESIDUAL1 = range(5)  # A strip. One for a smooth law is a point: its ends are the same.

_GAUSS = 1 / math.sqrt(3)
_UNEVEN = 0.3  # Over the cube of the count of strips: the misplaced area of a slice, times how far, that may stay.
_THIN = 0.4  # A thin flange gets this times its share of the strips, so that refinement shows its error too.
_DEEPEST = 64  # Slices that wait to be judged. Each halving adds one.
_LANES = 4  # Fibres come in whole vectors.


@kernel
def _arc_moments(sine: float) -> tuple[float, float, float]:
    """∫sᵏ·√(1 - s²) ds up to `sine`, for k from 0 to 2."""
    s = max(-1.0, min(1.0, sine))
    cosine, angle = math.sqrt(1 - s * s), math.asin(s)
    return (angle + s * cosine) / 2, -(cosine**3) / 3, (angle - s * cosine * (1 - 2 * s * s)) / 8


@kernel
def rectangle(pieces: Floats, band: Records, low: float, high: float) -> tuple[float, float, float]:
    """Area, centre and half depth of the rectangle that stands for a slice. See `fibre.sections` for the pieces."""
    middle, area, first, second = (low + high) / 2, 0.0, 0.0, 0.0
    for row in range(band.first, band.last):
        start, stop = max(low, pieces[row, 0]), min(high, pieces[row, 1])
        if start >= stop:
            continue
        taper = (pieces[row, 3] - pieces[row, 2]) / (pieces[row, 1] - pieces[row, 0])
        for point in (-_GAUSS, _GAUSS):
            y = (start + stop + point * (stop - start)) / 2
            size = (stop - start) / 2 * (pieces[row, 2] + taper * (y - pieces[row, 0]))
            area, first, second = area + size, first + size * (y - middle), second + size * (y - middle) ** 2
        if pieces[row, 4]:
            centre, radius = pieces[row, 5], pieces[row, 6]
            below, above = _arc_moments((start - centre) / radius), _arc_moments((stop - centre) / radius)
            scale, lever = pieces[row, 4] * radius**2, centre - middle
            a0, a1, a2 = above[0] - below[0], radius * (above[1] - below[1]), radius**2 * (above[2] - below[2])
            area, first = area + scale * a0, first + scale * (a1 + lever * a0)
            second += scale * (a2 + 2 * lever * a1 + lever**2 * a0)
    if not area > 0:
        return 0.0, middle, 0.0
    return area * band.share, middle + first / area, math.sqrt(3 * max(second / area - (first / area) ** 2, 0.0))


@kernel
def _parting(pieces: Floats, band: Records, low: float, high: float) -> float:
    """Where to part a slice: at the end of a piece, if one is near its middle. Mirror images are parted alike."""
    middle, rounding = (low + high) / 2, 1e-9 * (high - low)
    if low + rounding < 0 < high - rounding:
        return 0.0
    best, nearest = middle, (high - low) / 2 - 2 * rounding
    for row in range(band.first, band.last):
        for end in range(2):
            distance = abs(pieces[row, end] - middle) + rounding * (abs(pieces[row, end]) < abs(middle))
            if distance < nearest:
                best, nearest = pieces[row, end], distance
    return best


@kernel
def _put(out: Floats, count: int, band: Records, y: tuple[float, float], area: float, side: tuple[float, float]) -> int:
    """Add a strip, if there is room, whose ends lie at these levels and at these shares of the spread."""
    if count < len(out):
        gradient = (band.stress_high - band.stress_low) / (band.high - band.low)
        out[count, Y0], out[count, Y1], out[count, AREA] = y[0], y[1], area
        for end in range(2):
            out[count, RESIDUAL0 + end] = band.stress_low + gradient * (y[end] - band.low) + side[end] * band.spread
    return count + 1


@kernel
def _fill(out: Floats, count: int, group: Records, band: Records, box: tuple[float, float, float], strips: int) -> int:
    """Add the strips of one rectangle."""
    area, centre, half = box
    smooth = group.first_corner == group.last_corner
    if not smooth and not band.spread:
        return _put(out, count, band, (centre - half, centre + half), area, (0.0, 0.0))
    # A front in a strip costs an error of its area times its depth, which these counts even out.
    wanted = (
        strips * math.sqrt(area / group.area * 2 * half / (group.top - group.bottom)) * (0.5 if band.spread else 1.0)
    )
    along = max(1, math.ceil((wanted if smooth else max(wanted, _THIN * strips * area / group.area)) - 1e-6))
    across = math.ceil(strips * math.sqrt(area / group.area * band.spread / group.knee) - 1e-6)
    for strip in range(along):
        y, reach = centre + half * ((2 * strip + 1) / along - 1), half / along
        for sign in (-1.0, 1.0):
            if not smooth:  # The two diagonals of the strip, in y and across its width, have its second moments.
                count = _put(out, count, band, (y - reach, y + reach), area / (2 * along), (-sign, sign))
                continue
            level = y + sign * _GAUSS * reach
            for lane in range(max(2 * across, 1)):
                side = (2 * (lane // 2) + 1 + _GAUSS * (2 * (lane % 2) - 1)) / max(across, 1) - 1 if across else 0.0
                count = _put(out, count, band, (level, level), area / (2 * along * max(2 * across, 1)), (side, side))
    return count


@kernel
def _cut_into(out: Floats, groups: Records, bands: Records, pieces: Floats, strips: int, waiting: Floats) -> int:
    """Cut every group. Returns the count of strips, which may be more than `out` had room for."""
    count = 0
    for group in groups:
        group.first, allowed = count, _UNEVEN * group.area * (group.top - group.bottom) / max(strips, 2) ** 3
        for index in range(group.first_band, group.last_band):
            band = bands[index]
            low, depth, waiting[0] = band.low, 1, band.high
            while depth:
                high = waiting[depth - 1]
                area, centre, half = rectangle(pieces, band, low, high)
                misplaced = area * (abs(centre - (low + high) / 2) + abs(half - (high - low) / 2))
                if misplaced > allowed and depth < len(waiting):
                    waiting[depth], depth = _parting(pieces, band, low, high), depth + 1
                    continue
                if area > 0:
                    count = _fill(out, count, group, band, (area, centre, half), strips)
                low, depth = high, depth - 1
        if group.first_corner == group.last_corner:
            count += (group.first - count) % _LANES
        group.last = count
    return count


@allocating
def cut(groups: Records, bands: Records, pieces: Floats, strips: int) -> Floats:
    """A row for each strip, with about `strips` over a section's depth. Each group is told which are its own."""
    waiting = np.empty(_DEEPEST)
    out = np.zeros((_cut_into(np.zeros((0, 5)), groups, bands, pieces, strips, waiting), 5))
    _cut_into(out, groups, bands, pieces, strips, waiting)
    return out
