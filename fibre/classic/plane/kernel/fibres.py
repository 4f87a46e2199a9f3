"""Laws that are sampled at fixed points, which are fibres. They lie in rows, so that their loops vectorise."""

import math

import numpy as np

from fibre.classic.plane.kernel.laws import first_loading, read_tail, tail_place
from fibre.classic.plane.kernel.strips import (
    AREA,
    KEPT,
    LEVEL,
    REACH,
    SLOPE,
    STRENGTH,
    STRESS,
    TRIAL,
    Section,
    Sums,
    fibre_count,
)
from fibre.runtime.compiling import Floats, inlined

ROUNDING = 1e-13  # A stress that passes the strength by less than this is elastic.


@inlined
def _try_elastic(places: Floats, old: Floats, new: Floats, span: range, step: tuple[float, float], rows: int) -> None:
    """Leave each fibre's elastic stress and its reach, and for now in place of its slope, its place in the tail."""
    for i in span:
        stress = old[STRESS, i] + step[0] - places[LEVEL, i] * step[1]
        reach = old[REACH, i] + max(abs(stress) - old[STRENGTH, i], 0.0)
        new[STRESS, i], new[REACH, i], new[SLOPE, i] = stress, reach, tail_place(reach, rows)


@inlined
def sample(section: Section, j: int, number: int, step: tuple[float, float]) -> Sums:
    """Update station j's fibres of one law, after a `step` of strain and curvature."""
    law, old, new, kind = section.laws[number], section.fibres[j, KEPT], section.fibres[j, TRIAL], section.kinds[j]
    places, spans = section.places[kind], section.spans[kind]
    span = range(np.uint64(spans[number]), np.uint64(spans[number + 1]))
    _try_elastic(places, old, new, span, step, law.tail)
    smooth = law.first == law.last and law.tail > 0 and not law.spacing
    force = moment = s0 = s1 = s2 = 0.0
    for i in span:
        y, area, stress, strength, slope = places[LEVEL, i], places[AREA, i], new[STRESS, i], old[STRENGTH, i], 1.0
        if abs(stress) - strength > ROUNDING:
            if smooth:
                strength, slope = read_tail(section.table, law, new[SLOPE, i])
            else:
                strength, slope = first_loading(section.table, law, new[REACH, i])
            stress = math.copysign(strength, stress)
        new[STRESS, i], new[STRENGTH, i], new[SLOPE, i] = stress, strength, slope
        force, moment = force + area * stress, moment + area * stress * y
        s0, s1, s2 = s0 + area * slope, s1 + area * slope * y, s2 + area * slope * y * y
    return force, moment, s0, s1, s2


@inlined
def shed_by_fibres(section: Section, j: int, stretch: float, bend: float) -> float:
    """The force that station j's fibres would shed under further increments, where they have just yielded."""
    places, new, total = section.places[section.kinds[j]], section.fibres[j, TRIAL], 0.0
    for i in range(np.uint64(fibre_count(section, j))):
        back = math.copysign(1.0, new[STRESS, i]) * (places[LEVEL, i] * bend - stretch)
        total += places[AREA, i] * (1 - new[SLOPE, i]) * max(back, 0.0)
    return total


@inlined
def keep_fibres(fibres: Floats, j: int, source: Floats) -> None:
    """Give station j's fibres this memory."""
    for row in range(SLOPE):
        for i in range(np.uint64(fibres.shape[3])):
            fibres[j, KEPT, row, i] = source[row, i]
