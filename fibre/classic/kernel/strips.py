"""Stress in the strips of one station, updated increment by increment.

A strip remembers its stress, its strength (the largest stress that it has carried), and its reach
(the strain at which first loading gives that strength). Stresses are over the strip's own modulus.
"""

import math
from typing import NamedTuple

import numpy as np

from fibre.compiling import Floats, Records, kernel

STRETCH = 8.0  # A smooth tail is tabulated at even steps of √(x/(x + STRETCH)), with x its strain.

LAW = np.dtype(
    [
        ("strips", "u8", 2),  # The strips of this material.
        ("corners", "i8", 2),  # Its rows in `Strips.table`: strain, stress.
        ("tail", "i8", 2),  # And those of a smooth tail: stress, slope.
        ("slope", "f8"),  # The slope of a straight tail.
        ("spacing", "f8"),  # If not 0, the tail is tabulated as in 1973, at even steps of strain.
    ]
)

STRESS, STRENGTH, REACH = range(3)


class Strips(NamedTuple):
    """`weight` is a strip's share of the area times its share of E. `memory` is [quantity, station, strip]."""

    y: Floats
    weight: Floats
    laws: Records
    table: Floats
    memory: Floats


@kernel
def _stirling_bessel(table: Floats, law: Records, strain: float) -> tuple[float, float]:
    """Bernard et al. (1973), equation (9.3), and its slope."""
    step = int(min(strain / law.spacing, law.tail[1] - law.tail[0] - 4))
    m, row = strain / law.spacing - step, law.tail[0] + step
    s1, s2, s3, s4 = table[row, 0], table[row + 1, 0], table[row + 2, 0], table[row + 3, 0]
    bend = (s4 - s3 - s2 + s1) / 4
    return s2 + m * (s3 - s2) + m * (m - 1) * bend, (s3 - s2 + (2 * m - 1) * bend) / law.spacing


@kernel
def _four_points(table: Floats, law: Records, strain: float) -> tuple[float, float]:
    """The tail's stress and slope, each by a cubic through the four nearest entries."""
    steps = law.tail[1] - law.tail[0]
    place = steps * math.sqrt(strain / (strain + STRETCH))
    step = int(place) if place < steps - 4 else steps - 4
    m, row = place - step, np.uint64(law.tail[0] + step)
    outer, middle = m * (m - 1) / 6, (m + 1) * (m - 2) / 2
    a, b, c, d = outer * (2 - m), middle * (m - 1), -middle * m, outer * (m + 1)
    near = table[row:]
    return (
        a * near[0, 0] + b * near[1, 0] + c * near[2, 0] + d * near[3, 0],
        a * near[0, 1] + b * near[1, 1] + c * near[2, 1] + d * near[3, 1],
    )


@kernel
def first_loading(table: Floats, law: Records, strain: float) -> tuple[float, float]:
    """Stress and slope. Corners are taken exactly, since interpolation would overshoot them."""
    low, high = law.corners[0], law.corners[1] - 1
    if strain < table[high, 0]:
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if table[middle, 0] <= strain else (low, middle)
        slope = (table[high, 1] - table[low, 1]) / (table[high, 0] - table[low, 0])
        return table[low, 1] + slope * (strain - table[low, 0]), slope
    beyond = strain - table[high, 0]
    if law.tail[0] == law.tail[1]:
        return table[high, 1] + law.slope * beyond, law.slope
    stress, slope = _stirling_bessel(table, law, beyond) if law.spacing else _four_points(table, law, beyond)
    return table[high, 1] + stress, slope


@kernel
def _is_straight(law: Records) -> bool:
    return bool(law.tail[0] == law.tail[1] and law.corners[1] - law.corners[0] <= 2)


@kernel
def integrate(
    strips: Strips, station: int, stretch: float, bend: float
) -> tuple[float, float, float, float, float]:
    """After increments of strain and curvature: Σσ, Σσ·y, and the tangent's Σ1, Σy and Σy², all weighted."""
    old, strength, reach = (
        strips.memory[STRESS, station],
        strips.memory[STRENGTH, station],
        strips.memory[REACH, station],
    )
    force = moment = s0 = s1 = s2 = 0.0
    for index in range(len(strips.laws)):
        law = strips.laws[index]
        straight, hardening = _is_straight(law), law.slope
        # The compiler lifts the test of `straight` out of the loop, and vectorises that half.
        for i in range(law.strips[0], law.strips[1]):
            y = strips.y[i]
            stress, slope = old[i] + stretch - y * bend, 1.0
            excess = abs(stress) - strength[i]
            if straight:
                stress -= math.copysign((1 - hardening) * max(excess, 0.0), stress)
                slope = hardening if excess > 0 else 1.0
            elif excess > 0:
                size, slope = first_loading(strips.table, law, reach[i] + excess)
                stress = math.copysign(size, stress)
            stress, slope = stress * strips.weight[i], slope * strips.weight[i]
            force, moment = force + stress, moment + stress * y
            s0, s1, s2 = s0 + slope, s1 + slope * y, s2 + slope * y * y
    return force, moment, s0, s1, s2


@kernel
def remember(strips: Strips, station: int, stretch: float, bend: float) -> None:
    """Add increments of strain and curvature to the strips' memory."""
    old, strength, reach = (
        strips.memory[STRESS, station],
        strips.memory[STRENGTH, station],
        strips.memory[REACH, station],
    )
    for index in range(len(strips.laws)):
        law = strips.laws[index]
        straight = _is_straight(law)
        for i in range(law.strips[0], law.strips[1]):
            old[i] += stretch - strips.y[i] * bend
            excess = abs(old[i]) - strength[i]
            if excess > 0:
                reach[i] += excess
                strength[i] = (
                    strength[i] + law.slope * excess if straight else first_loading(strips.table, law, reach[i])[0]
                )
                old[i] = math.copysign(strength[i], old[i])
