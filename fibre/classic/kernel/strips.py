"""Stress in the strips of one station, updated increment by increment.

A strip remembers its stress, its strength (the largest stress that it has carried), and its reach
(the strain at which first loading gives that strength). Stresses are over the strip's own modulus.
"""

import math
from typing import NamedTuple

import numpy as np

from fibre.compiling import Floats, Records, inlined

STRETCH = 8.0  # A smooth tail is tabulated at even steps of √(x/(x + STRETCH)), with x its strain.

LAW = np.dtype(
    [
        ("strips", "u8", 2),  # The strips of this material.
        ("corners", "i8", 2),  # Its rows in `Strips.table`: strain, stress, and the slope that follows.
        ("tail", "i8", 2),  # And those of a smooth tail: a cubic for the stress, and a line for the slope.
        ("slope", "f8"),  # The slope after the last corner.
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
    room: Floats


@inlined
def _is_straight(law: Records) -> bool:
    return bool(law.tail[0] == law.tail[1] and law.corners[1] - law.corners[0] <= 2)


@inlined
def _interpolate(table: Floats, law: Records, reach: Floats, sizes: Floats, slopes: Floats) -> None:
    """The tail's share of the stress, and its slope."""
    corner, steps, spacing = table[law.corners[1] - 1, 0], law.tail[1] - law.tail[0], law.spacing
    rows = table[law.tail[0] :]
    for i in range(law.strips[0], law.strips[1]):
        beyond = max(reach[i] - corner, 0.0)
        place = beyond / spacing if spacing else steps * math.sqrt(beyond / (beyond + STRETCH))
        slopes[i] = np.floor(place) if place < steps - 1 else steps - 1.0
        sizes[i] = place - slopes[i]
    for i in range(law.strips[0], law.strips[1]):
        m, row = sizes[i], np.uint64(np.int64(slopes[i]))
        sizes[i] = rows[row, 0] + m * (rows[row, 1] + m * (rows[row, 2] + m * rows[row, 3]))
        slopes[i] = rows[row, 4] + m * rows[row, 5]


@inlined
def _look_up(strips: Strips, law: Records, station: int, stretch: float, bend: float) -> None:
    """Leave in `room` the strength and slope that each strip would have if the increments made it yield.

    Corners are taken exactly, since interpolation would overshoot them.
    """
    memory, table, sizes, slopes, reach = (
        strips.memory,
        strips.table,
        strips.room[0],
        strips.room[1],
        strips.room[2],
    )
    for i in range(law.strips[0], law.strips[1]):
        excess = abs(memory[STRESS, station, i] + stretch - strips.y[i] * bend) - memory[STRENGTH, station, i]
        reach[i] = memory[REACH, station, i] + max(excess, 0.0)
    last = law.corners[1] - 1
    corner, stress, slope = table[last, 0], table[last, 1], table[last, 2]
    if law.tail[0] < law.tail[1]:
        _interpolate(table, law, reach, sizes, slopes)
        for i in range(law.strips[0], law.strips[1]):
            sizes[i] += stress
    else:
        for i in range(law.strips[0], law.strips[1]):
            sizes[i], slopes[i] = stress + slope * (reach[i] - corner), slope
    for row in range(last - 1, law.corners[0], -1):
        corner, stress, slope, end = table[row, 0], table[row, 1], table[row, 2], table[row + 1, 0]
        for i in range(law.strips[0], law.strips[1]):
            sizes[i] = stress + slope * (reach[i] - corner) if reach[i] < end else sizes[i]
            slopes[i] = slope if reach[i] < end else slopes[i]


@inlined
def integrate(strips: Strips, station: int, stretch: float, bend: float) -> tuple[float, float, float, float, float]:
    """After increments of strain and curvature: Σσ, Σσ·y, and the tangent's Σ1, Σy and Σy², all weighted."""
    old, strength = strips.memory[STRESS, station], strips.memory[STRENGTH, station]
    force = moment = s0 = s1 = s2 = 0.0
    for index in range(len(strips.laws)):
        law = strips.laws[index]
        straight, hardening = _is_straight(law), law.slope
        if not straight:
            _look_up(strips, law, station, stretch, bend)
        for i in range(law.strips[0], law.strips[1]):
            y = strips.y[i]
            trial = old[i] + stretch - y * bend
            excess = abs(trial) - strength[i]
            size, slope = (
                (strength[i] + hardening * excess, hardening) if straight else (strips.room[0, i], strips.room[1, i])
            )
            stress = strips.weight[i] * (math.copysign(size, trial) if excess > 0 else trial)
            slope = strips.weight[i] * (slope if excess > 0 else 1.0)
            force, moment = force + stress, moment + stress * y
            s0, s1, s2 = s0 + slope, s1 + slope * y, s2 + slope * y * y
    return force, moment, s0, s1, s2


@inlined
def remember(strips: Strips, station: int, stretch: float, bend: float) -> None:
    """Add increments of strain and curvature to the strips' memory."""
    old, strength = strips.memory[STRESS, station], strips.memory[STRENGTH, station]
    for index in range(len(strips.laws)):
        law = strips.laws[index]
        straight, hardening = _is_straight(law), law.slope
        if not straight:
            _look_up(strips, law, station, stretch, bend)
        for i in range(law.strips[0], law.strips[1]):
            trial = old[i] + stretch - strips.y[i] * bend
            excess = max(abs(trial) - strength[i], 0.0)
            strength[i] = strength[i] + hardening * excess if straight or excess == 0 else strips.room[0, i]
            old[i] = math.copysign(min(abs(trial), strength[i]), trial)
            strips.memory[REACH, station, i] += excess
