"""The stress in one station's section, after increments of strain and curvature."""

import math

from fibre.classic.kernel.laws import SLOPE, STRAIN, STRESS, corner_before, first_loading
from fibre.classic.kernel.strips import KEPT, TRIAL, Section
from fibre.classic.kernel.widths import moments_below
from fibre.compiling import Records, copy_record, inlined, kernel

Sums = tuple[float, float, float, float, float]  # ∫σ dA and ∫σ·y dA, and the tangent's ∫dA, ∫y dA and ∫y² dA.

_ROUNDING = 1e-13  # A stress that passes the strength by less than this is elastic.


@inlined
def _sample(
    section: Section, strip: Records, j: int, start: int, stop: int, row: int, step: tuple[float, float]
) -> Sums:
    """Update a strip's fibres."""
    law, force, moment, s0, s1, s2 = section.laws[strip.law], 0.0, 0.0, 0.0, 0.0, 0.0
    for index in range(start, stop):
        old, new = section.points[j, KEPT, index], section.points[j, TRIAL, row + index - start]
        y, area, strength, reach, slope = old.y, old.area, old.strength, old.reach, 1.0
        stress = old.stress + step[0] - y * step[1]
        excess = abs(stress) - strength
        if excess > _ROUNDING:
            reach += excess
            strength, slope = first_loading(section.table, law, reach)
            stress = math.copysign(strength, stress)
        new.y, new.area, new.stress, new.strength, new.reach, new.slope = y, area, stress, strength, reach, slope
        force, moment = force + area * stress, moment + area * stress * y
        s0, s1, s2 = s0 + area * slope, s1 + area * slope * y, s2 + area * slope * y * y
    return force, moment, s0, s1, s2


@inlined
def _elastic_zone(a: Records, b: Records, at_a: float, at_b: float) -> tuple[float, float]:
    """Between which fractions of the way from point a to point b the trial stress is within the strength."""
    begin, end = 0.0, 1.0
    excess = abs(at_a) - a.strength
    if excess > _ROUNDING:
        other = (at_b if at_a > 0 else -at_b) - b.strength
        begin = 1.0 if other > -_ROUNDING else excess / (excess - other)
    excess = abs(at_b) - b.strength
    if excess > _ROUNDING and begin < 1:
        other = (at_a if at_b > 0 else -at_a) - a.strength
        end = 0.0 if other > -_ROUNDING else other / (other - excess)
    return begin, max(begin, end)


@inlined
def _place(section: Section, strip: Records, point: Records, a: Records, b: Records, t: float) -> None:
    """Put a point the fraction t of the way from a to b."""
    if t >= 1:
        point.y, point.area, point.first, point.second = b.y, b.area, b.first, b.second
    else:
        point.y = a.y + t * (b.y - a.y)
        point.area, point.first, point.second = moments_below(section.slices, strip.first, strip.last, point.y)


@inlined
def _move_points(
    section: Section, strip: Records, j: int, start: int, stop: int, row: int, step: tuple[float, float]
) -> int:
    """Update a strip's points, and add one at each yield front and each corner of the law. Returns the next row."""
    points, table, law = section.points, section.table, section.laws[strip.law]
    b, new = points[j, KEPT, start], points[j, TRIAL, row]
    at_b = b.stress + step[0] - b.y * step[1]
    _place(section, strip, new, b, b, 1.0)
    new.reach, new.strength, new.stress = b.reach, b.strength, at_b
    if abs(at_b) - b.strength > _ROUNDING:
        new.reach += abs(at_b) - b.strength
        new.strength = first_loading(table, law, new.reach)[0]
        new.stress = math.copysign(new.strength, at_b)
    for index in range(start + 1, stop):
        a, at_a, b = b, at_b, points[j, KEPT, index]
        at_b = b.stress + step[0] - b.y * step[1]
        begin, end = _elastic_zone(a, b, at_a, at_b)
        t = 0.0
        while t < 1 and row + 1 < points.shape[2]:
            yields = t < begin or t >= end
            sign = math.copysign(1.0, at_a if t < begin else at_b)
            goal = begin if t < begin else 1.0 if yields else end
            stress = at_a + goal * (at_b - at_a)
            strength, reach = a.strength + goal * (b.strength - a.strength), a.reach + goal * (b.reach - a.reach)
            slope, before = 1.0, points[j, TRIAL, row]
            if yields:
                reach += max(sign * stress - strength, 0.0)
                corner = corner_before(table, law, before.reach * (1 + math.copysign(_ROUNDING, reach - before.reach)))
                corner = max(corner, law.first + 1)
                passed = corner + 1 if reach > before.reach else corner
                if law.first + 1 < passed <= law.last:
                    share = (table[passed, STRAIN] - before.reach) / (reach - before.reach)
                    if 0 < share < 1:
                        goal, reach = t + share * (goal - t), table[passed, STRAIN]
                slope = table[corner, SLOPE]
                strength = table[corner, STRESS] + slope * (reach - table[corner, STRAIN])
                stress = sign * strength
            row, t = row + 1, goal
            new = points[j, TRIAL, row]
            _place(section, strip, new, a, b, t)
            new.stress, new.strength, new.reach, new.slope = stress, strength, reach, slope
        if t < 1:  # The memory is full, so the step fails.
            points[j, TRIAL, row].stress = math.nan
    return row + 1


@inlined
def _integrate(points: Records, j: int, start: int, stop: int) -> Sums:
    """Integrate a stress that is linear between points, over the true width."""
    force = moment = s0 = s1 = s2 = 0.0
    for index in range(start + 1, stop):
        a, b = points[j, TRIAL, index - 1], points[j, TRIAL, index]
        area, first, second = b.area - a.area, b.first - a.first, b.second - a.second
        gradient = (b.stress - a.stress) / max(b.y - a.y, _ROUNDING)
        force += a.stress * area + gradient * (first - a.y * area)
        moment += a.stress * first + gradient * (second - a.y * first)
        s0, s1, s2 = s0 + b.slope * area, s1 + b.slope * first, s2 + b.slope * second
    return force, moment, s0, s1, s2


@kernel
def resultants(section: Section, j: int, stretch: float, bend: float) -> Sums:
    """Leave station j's stresses in its TRIAL memory, and return their `Sums`."""
    force = moment = s0 = s1 = s2 = 0.0
    start = row = 0
    for index in range(len(section.strips)):
        strip, stop, begin = section.strips[index], section.ends[j, KEPT, index], row
        if row + stop - start > section.points.shape[2]:
            return math.nan, math.nan, s0, s1, s2
        if section.laws[strip.law].sampled:
            sums = _sample(section, strip, j, start, stop, row, (stretch, bend))
            row += stop - start
        else:
            row = _move_points(section, strip, j, start, stop, row, (stretch, bend))
            sums = _integrate(section.points, j, begin, row)
        section.ends[j, TRIAL, index], start, weight = row, stop, strip.weight
        force, moment = force + weight * sums[0], moment + weight * sums[1]
        s0, s1, s2 = s0 + weight * sums[2], s1 + weight * sums[3], s2 + weight * sums[4]
    return force, moment, s0, s1, s2


@kernel
def unloading(section: Section, j: int, stretch: float, bend: float) -> float:
    """The force that station j would shed under further increments, where it has yielded in the trial step."""
    points, start, total = section.points, 0, 0.0
    for number in range(len(section.strips)):
        strip, stop = section.strips[number], section.ends[j, TRIAL, number]
        sampled = section.laws[strip.law].sampled
        for index in range(start + 1 - sampled, stop):
            a, b = points[j, TRIAL, index - 1 + sampled], points[j, TRIAL, index]
            sign = math.copysign(1.0, b.stress)
            at_a, at_b = sign * (a.y * bend - stretch), sign * (b.y * bend - stretch)
            most, least = max(at_a, at_b), min(at_a, at_b)
            if b.slope < 1 and most > 0:
                mean = (most + least) / 2 if least >= 0 else most * most / (2 * (most - least))
                total += strip.weight * (1 - b.slope) * mean * (b.area if sampled else b.area - a.area)
        start = stop
    return total


@inlined
def _force_of_kink(a: Records, b: Records, c: Records, hardening: float) -> float:
    """What would be lost, now or once it hardens, if a line from a to c replaced the point b."""
    t = (b.y - a.y) / max(c.y - a.y, _ROUNDING)
    stress, reach = a.stress + t * (c.stress - a.stress), a.reach + t * (c.reach - a.reach)
    return float((abs(b.stress - stress) + hardening * abs(b.reach - reach)) * (c.area - a.area))


@kernel
def remember(section: Section, j: int, negligible: float) -> None:
    """Keep station j's trial stresses, without the points that carry a `negligible` force."""
    points, start, row = section.points, 0, 0
    for number in range(len(section.strips)):
        law, stop = section.laws[section.strips[number].law], section.ends[j, TRIAL, number]
        for index in range(start, stop):
            point = points[j, TRIAL, index]
            if not law.sampled and start < index < stop - 1:
                before, after = points[j, KEPT, row - 1], points[j, TRIAL, index + 1]
                if _force_of_kink(before, point, after, law.hardening) < negligible:
                    after.slope = point.slope if point.y - before.y > after.y - point.y else after.slope
                    continue
            copy_record(points[j, KEPT, row], point)
            row += 1
        section.ends[j, KEPT, number], start = row, stop
