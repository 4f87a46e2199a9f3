"""The stress in one station's section, after increments of strain and curvature."""

import math

import numpy as np

from fibre.classic.plane.kernel.fibres import ROUNDING, keep_fibres, sample, shed_by_fibres
from fibre.classic.plane.kernel.laws import SLOPE, STRAIN, STRESS, corner_before, first_loading
from fibre.classic.plane.kernel.strips import KEPT, TRIAL, Section, Sums, exact_strips, fibre_count
from fibre.classic.plane.kernel.widths import moments_below
from fibre.runtime.compiling import Records, copy_record, inlined

_ONE = np.uint64(1)  # An unsigned index spares each access a test for a negative one.


@inlined
def _elastic_zone(a: Records, b: Records, at_a: float, at_b: float) -> tuple[float, float]:
    """Between which fractions of the way from point a to point b the trial stress is within the strength."""
    begin, end = 0.0, 1.0
    excess = abs(at_a) - a.strength
    if excess > ROUNDING:
        other = (at_b if at_a > 0 else -at_b) - b.strength
        begin = 1.0 if other > -ROUNDING else excess / (excess - other)
    excess = abs(at_b) - b.strength
    if excess > ROUNDING and begin < 1:
        other = (at_a if at_b > 0 else -at_a) - a.strength
        end = 0.0 if other > -ROUNDING else other / (other - excess)
    return begin, max(begin, end)


@inlined
def _with_stretch(sums: Sums, a: Records, b: Records) -> Sums:
    """Add a stress that is linear from point a to point b, over the true width."""
    area, first, second = b.area - a.area, b.first - a.first, b.second - a.second
    gradient = (b.stress - a.stress) / max(b.y - a.y, ROUNDING)
    force = sums[0] + a.stress * area + gradient * (first - a.y * area)
    moment = sums[1] + a.stress * first + gradient * (second - a.y * first)
    return force, moment, sums[2] + b.slope * area, sums[3] + b.slope * first, sums[4] + b.slope * second


@inlined
def _yield(section: Section, law: Records, before: Records, new: Records, sign: float) -> float:
    """Bring a new point's stress back to its law. Returns the share of the way to it that passes no corner."""
    table, share = section.table, 1.0
    reach = new.reach + max(sign * new.stress - new.strength, 0.0)
    corner = law.first + 1
    if corner < law.last:
        start = before.reach * (1 + math.copysign(ROUNDING, reach - before.reach))
        corner = max(corner_before(table, law, start), corner)
        passed = corner + 1 if reach > before.reach else corner
        if law.first + 1 < passed <= law.last:
            corner_reach = table[np.uint64(passed), STRAIN]
            if (corner_reach - before.reach) * (reach - corner_reach) > 0:
                share, reach = (corner_reach - before.reach) / (reach - before.reach), corner_reach
    row = np.uint64(corner)
    new.reach, new.slope = reach, table[row, SLOPE]
    new.strength = table[row, STRESS] + new.slope * (reach - table[row, STRAIN])
    new.stress = sign * new.strength
    return share


@inlined
def _move_points(
    section: Section, strip: Records, kept: Records, trial: Records, step: tuple[float, float]
) -> tuple[Sums, int]:
    """Update a strip's points, and add one at each yield front and each corner of the law.

    Returns their `Sums` and their count. If `trial` has no room for them, the force is NaN, so that the step fails.
    """
    law, sums, row = section.laws[strip.law], (0.0, 0.0, 0.0, 0.0, 0.0), np.uint64(0)
    b, new = kept[0], trial[0]
    copy_record(new, b)
    at_b = new.stress = b.stress + step[0] - b.y * step[1]
    if abs(at_b) - b.strength > ROUNDING:
        new.reach += abs(at_b) - b.strength
        new.strength = first_loading(section.table, law, new.reach)[0]
        new.stress = math.copysign(new.strength, at_b)
    for index in range(_ONE, np.uint64(len(kept))):
        a, at_a, b = b, at_b, kept[index]
        at_b = b.stress + step[0] - b.y * step[1]
        (begin, end), t = _elastic_zone(a, b, at_a, at_b), 0.0
        while t < 1:
            before, row = new, row + _ONE
            if row == len(trial):
                return (math.nan, math.nan, 0.0, 0.0, 0.0), 0
            new, yields = trial[row], t < begin or t >= end
            goal = begin if t < begin else 1.0 if yields else end
            new.stress, new.slope = at_a + goal * (at_b - at_a), 1.0
            new.strength = a.strength + goal * (b.strength - a.strength)
            new.reach = a.reach + goal * (b.reach - a.reach)
            share = (
                _yield(section, law, before, new, math.copysign(1.0, at_a if t < begin else at_b)) if yields else 1.0
            )
            t = goal if share == 1 else t + share * (goal - t)
            if t >= 1:
                new.y, new.area, new.first, new.second = b.y, b.area, b.first, b.second
            else:
                new.y = a.y + t * (b.y - a.y)
                new.area, new.first, new.second = moments_below(section.slices, strip.first, strip.last, new.y)
            sums = _with_stretch(sums, before, new)
    return sums, int(row) + 1


@inlined
def _plus(total: Sums, weight: float, own: Sums) -> Sums:
    force, moment = total[0] + weight * own[0], total[1] + weight * own[1]
    return force, moment, total[2] + weight * own[2], total[3] + weight * own[3], total[4] + weight * own[4]


@inlined
def stays_elastic(section: Section, j: int, strain: float, curvature: float) -> bool:
    """Whether station j, which has not yet yielded, does not at this strain and curvature."""
    if fibre_count(section, j):
        return False
    for index in range(section.ends[j, KEPT, exact_strips(section, j)[1] - 1]):
        point = section.points[j, KEPT, index]
        if not abs(point.stress + strain - point.y * curvature) <= point.strength:
            return False
    return True


@inlined
def resultants(section: Section, j: int, stretch: float, bend: float) -> Sums:
    """Leave station j's stresses in its TRIAL memory, and return their `Sums`."""
    kept, trial, total = section.points[j, KEPT], section.points[j, TRIAL], (0.0, 0.0, 0.0, 0.0, 0.0)
    (first, strips), start, row = exact_strips(section, j), 0, 0
    for index in range(strips):
        strip, stop = section.strips[first + index], section.ends[j, KEPT, index]
        if row == len(trial):
            return math.nan, math.nan, 0.0, 0.0, 0.0
        sums, count = _move_points(section, strip, kept[start:stop], trial[row:], (stretch, bend))
        total, start, row = _plus(total, strip.weight, sums), stop, row + count
        section.ends[j, TRIAL, index] = row
    for number in range(len(section.laws)):
        if section.laws[number].sampled:
            total = _plus(total, 1.0, sample(section, j, number, (stretch, bend)))
    return total


@inlined
def unloading(section: Section, j: int, stretch: float, bend: float) -> float:
    """The force that station j would shed under further increments, where it has yielded in the trial step."""
    points, start, total = section.points[j, TRIAL], np.uint64(0), shed_by_fibres(section, j, stretch, bend)
    first, strips = exact_strips(section, j)
    for number in range(strips):
        stop = np.uint64(section.ends[j, TRIAL, number])
        for index in range(start + _ONE, stop):
            a, b = points[index - _ONE], points[index]
            sign = math.copysign(1.0, b.stress)
            at_a, at_b = sign * (a.y * bend - stretch), sign * (b.y * bend - stretch)
            most, least = max(at_a, at_b), min(at_a, at_b)
            if b.slope < 1 and most > 0:
                mean = (most + least) / 2 if least >= 0 else most * most / (2 * (most - least))
                total += section.strips[first + number].weight * (1 - b.slope) * mean * (b.area - a.area)
        start = stop
    return total


@inlined
def _force_of_kink(a: Records, b: Records, c: Records, hardening: float) -> float:
    """What would be lost, now or once it hardens, if a line from a to c replaced the point b."""
    t = (b.y - a.y) / max(c.y - a.y, ROUNDING)
    stress, reach = a.stress + t * (c.stress - a.stress), a.reach + t * (c.reach - a.reach)
    return float((abs(b.stress - stress) + hardening * abs(b.reach - reach)) * (c.area - a.area))


@inlined
def remember(section: Section, j: int, negligible: float) -> int:
    """Keep station j's trial stresses, without the points that carry a `negligible` force. Returns their count."""
    keep_fibres(section.fibres, j, section.fibres[j, TRIAL])
    kept, trial, start, row = section.points[j, KEPT], section.points[j, TRIAL], np.uint64(0), np.uint64(0)
    first, strips = exact_strips(section, j)
    for number in range(strips):
        law, stop = section.laws[section.strips[first + number].law], np.uint64(section.ends[j, TRIAL, number])
        for index in range(start, stop):
            point = trial[index]
            if start < index < stop - _ONE:
                before, after = kept[row - _ONE], trial[index + _ONE]
                if _force_of_kink(before, point, after, law.hardening) < negligible:
                    after.slope = point.slope if point.y - before.y > after.y - point.y else after.slope
                    continue
            copy_record(kept[row], point)
            row += _ONE
        section.ends[j, KEPT, number], start = row, stop
    return int(row)
