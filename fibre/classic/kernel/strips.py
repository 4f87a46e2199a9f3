"""The section, cut into strips, and the points in which each strip remembers its stress.

A law of straight lines keeps the stress linear between points that move with the yield fronts. A smooth law
is sampled at fixed points, which are fibres.
"""

import math
from typing import NamedTuple

import numpy as np

from fibre.classic.kernel.laws import STRESS, strain_at
from fibre.classic.kernel.widths import gauss_pair, moments_below
from fibre.compiling import Floats, Integers, Records, copy_record, inlined, kernel

# A layer of one part and one law. `weight` is its share of the part's width, times its share of E.
# If `low` is `high`, it is a single fibre, and `weight` includes its area.
BAND = np.dtype(
    [
        ("first", "i8"),  # The part's slices.
        ("last", "i8"),
        ("low", "f8"),
        ("high", "f8"),
        ("stress_low", "f8"),
        ("stress_high", "f8"),
        ("spread", "f8"),
        ("weight", "f8"),
        ("law", "i8"),
    ]
)

POINT = np.dtype(
    [
        ("y", "f8"),
        ("area", "f8"),  # A fibre's own area. For a moving point, ∫dA, ∫y dA and ∫y² dA below it.
        ("first", "f8"),
        ("second", "f8"),
        ("stress", "f8"),
        ("strength", "f8"),  # The stress at which it yields next.
        ("reach", "f8"),  # The strain at which first loading gives that strength.
        ("slope", "f8"),  # The tangent modulus over E in the last step: of a fibre, or just below a moving point.
    ]
)

KEPT, TRIAL = range(2)  # A station's memory at the last equilibrium, and at the present iteration.

_THINNEST = 0.09  # A thinner band counts as this share of the depth, so that any three meshes in a row refine it.
_BY_AREA = 0.7  # A thin flange may hold the neutral axis, so it gets this share of the fibres due to its area.
_STRESS_RANGE = 4.0  # A residual stress that runs through this many yield stresses needs as many fibres as the depth.


class Section(NamedTuple):
    """`strips` are bands without spread. `points` is [station, KEPT or TRIAL, point].

    `ends` is [station, KEPT or TRIAL, strip], and holds the index that follows a strip's last point.
    """

    strips: Records
    slices: Records
    laws: Records
    table: Floats
    points: Records
    ends: Integers


@inlined
def layer_count(band: Records, density: float, count: int) -> int:
    """Into how many layers a band with a spread is cut, for `count` strips over the depth and `density` in a unit."""
    return math.ceil(max((band.high - band.low) * density, count * _THINNEST)) if band.spread else 0


@inlined
def pair_count(strip: Records, slices: Records, density: float, count: int) -> int:
    """How many pairs of fibres sample a strip, if `count` pairs span the depth."""
    area = moments_below(slices, strip.first, strip.last, strip.high)[0]
    area -= moments_below(slices, strip.first, strip.last, strip.low)[0]
    share = max(abs(strip.stress_high - strip.stress_low) / _STRESS_RANGE, _BY_AREA * strip.weight * area)
    return max(math.ceil(max((strip.high - strip.low) * density, share * count) - 1e-9), 1)


@kernel
def cut_band(band: Records, layers: int, strips: Records, row: int) -> int:
    """Write a band's strips from `row` on, and return the next row.

    A layer whose stress also runs across its width becomes two strips, along the diagonals of that rectangle.
    Together they hold each level and each stress in the true proportion.
    """
    for index in range(max(2 * layers, 1)):
        copy_record(strips[row], band)
        if layers:
            strip, start, stop = strips[row], (index // 2) / layers, (index // 2 + 1) / layers
            depth, rise = band.high - band.low, band.stress_high - band.stress_low
            spread = band.spread if index % 2 else -band.spread
            strip.low, strip.high, strip.weight = band.low + start * depth, band.low + stop * depth, band.weight / 2
            strip.stress_low = band.stress_low + start * rise - spread
            strip.stress_high = band.stress_low + stop * rise + spread
        row += 1
    return row


@kernel
def _rest_point(point: Records, table: Floats, law: Records, y: float, stress: float) -> None:
    point.y, point.stress, point.slope = y, stress, 1.0
    point.strength = point.reach = law.elastic_limit
    if abs(stress) > law.elastic_limit and law.hardening:
        point.strength = abs(stress)
        point.reach = strain_at(table, law, abs(stress) * (1 - 1e-13))


@kernel
def place_fibres(section: Section, strip: Records, pairs: int, points: Records, row: int) -> int:
    """Write a strip's fibres at rest from `row` on, and return the next row."""
    law, depth = section.laws[strip.law], strip.high - strip.low
    for index in range(2 * pairs if depth else 1):
        y, area, stress = strip.low, 1.0, strip.stress_low
        if depth:
            low = strip.low + depth * (index // 2) / pairs
            pair = gauss_pair(section.slices, strip.first, strip.last, low, low + depth / pairs)
            y, area = (pair[2], pair[3]) if index % 2 else (pair[0], pair[1])
            stress += (strip.stress_high - strip.stress_low) * (y - strip.low) / depth
        _rest_point(points[row], section.table, law, y, stress)
        points[row].area = area
        row += 1
    return row


@kernel
def place_points(section: Section, strip: Records, points: Records, row: int) -> int:
    """Write a strip's moving points at rest: its two ends, and where its residual stress passes a law's corner."""
    law, rise = section.laws[strip.law], strip.stress_high - strip.stress_low
    corners, previous = law.last - law.first, -1.0
    for index in range(-corners - 1, corners + 2):
        t = 1.0 if index > 0 else 0.0
        if abs(index) <= corners:
            stress = math.copysign(section.table[law.first + abs(index), STRESS], index * rise)
            t = (stress - strip.stress_low) / rise
            if index == 0 or not max(previous, 0.0) < t < 1:
                continue
        point, y, previous = points[row], strip.low + t * (strip.high - strip.low), t
        _rest_point(point, section.table, law, y, strip.stress_low + t * rise)
        point.area, point.first, point.second = moments_below(section.slices, strip.first, strip.last, y)
        row += 1
    return row
