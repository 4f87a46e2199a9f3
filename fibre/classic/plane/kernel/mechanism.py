"""The first-order plastic mechanism of the perfect structure, by the static theorem.

The load factor is the largest for which the redundant forces and moments can keep every joint in balance and every
section within its plastic limit. That is a linear programme, with one constraint for each place x and each level a of
a hinge's axis:

    |M(x) - N(x)·a| ≤ ∫fy·|y - a| dA.

The unknowns are the load factor, the redundant forces, and the moment at the end of each segment. Springs and braces
never yield, so they count as rigid.
"""

import math
from typing import NamedTuple

import numpy as np

from fibre.classic.plane.kernel.exchange import BROKEN, CONSTANT, FACTOR, FAR, dot, exchange, is_broken, start_far_away
from fibre.classic.plane.kernel.records import ACROSS, GROWING, HELD, START
from fibre.classic.plane.kernel.widths import moments_below
from fibre.runtime.compiling import Floats, Records, entry, inlined, kernel

# A segment's sections at three or more even places. The last three fields are the kernel's.
PLACE = np.dtype(
    [("segment", "i8"), ("along", "f8"), ("profile", "i8"), ("axial", "f8"), ("level", "f8", 2), ("work", "f8", 2)]
)

_EXCHANGES = 60  # For each unknown. An exchange at least halves the distance to a hinge's place.
_HALVINGS = 26  # Of the depth. The error in a plastic moment is the square of that in its axis.
_FORCES = 2  # The redundant forces follow the constant and the load factor.
_AXIAL, _SHEAR, _MOMENT = range(3)


class _Sections(NamedTuple):
    profiles: Records
    bands: Records
    slices: Records
    laws: Records


@kernel
def _block(sections: _Sections, kind: int, axis: float) -> tuple[float, float]:
    """N and ∫fy·|y - axis| dA, with compression above the axis and tension below it. `axis` is in its own units."""
    profile, force, work = sections.profiles[kind], 0.0, 0.0
    for index in range(profile.first_band, profile.stop_band):
        band = sections.bands[index]
        strength, level = band.weight * sections.laws[band.law].elastic_limit, min(max(axis, band.low), band.high)
        for y, share in ((band.low, strength), (level, -2 * strength), (band.high, strength)):
            area, first, _ = moments_below(sections.slices, band.first, band.last, y)
            force, work = force + share * area, work + share * (first - axis * area)
    return force * profile.area, work * profile.area * profile.size


@kernel
def _plastic_axis(sections: _Sections, kind: int, force: float) -> float:
    low, high = sections.profiles[kind].bottom, sections.profiles[kind].top
    for _ in range(_HALVINGS):
        axis = (low + high) / 2
        low, high = (axis, high) if _block(sections, kind, axis)[0] > force else (low, axis)
    return float(low + high) / 2


@kernel
def _statics(segments: Records, terms: Records, stage: int, out: Floats) -> None:
    """The terms of the _AXIAL force, the _SHEAR and the _MOMENT at the end of each segment."""
    for number in range(len(segments)):
        segment, own = segments[number], out[number]
        own[_AXIAL, FACTOR], own[_SHEAR, FACTOR] = segment.axial[stage], segment.across[stage]
        own[_AXIAL, CONSTANT], own[_SHEAR, CONSTANT] = stage * segment.axial[HELD], stage * segment.across[HELD]
        own[_MOMENT, out.shape[2] - len(segments) + number] = 1.0
        for index in range(segment.terms[0], segment.terms[1]):
            term = terms[index]
            if term.column < START:
                own[_SHEAR if term.column == ACROSS else _AXIAL, _FORCES + term.unknown] += term.share


@kernel
def _add_moment(
    segment: Records, own: Floats, stage: int, along: float, level: float, sign: float, out: Floats
) -> None:
    """Add `sign` times the terms of the moment about a `level`, at a fraction of a segment's length."""
    beyond = (1 - along) * segment.length
    for k in range(len(out)):
        out[k] += sign * (own[_MOMENT, k] - own[_SHEAR, k] * beyond - own[_AXIAL, k] * level)
    for loads in range(stage + 1):
        spread = segment.uniform[loads] * beyond / 2 + segment.along[loads] * level
        out[FACTOR if loads == stage else CONSTANT] -= sign * spread * beyond


@inlined
def _forces(segment: Records, ends: Floats, stage: int, factor: float, along: float) -> tuple[float, float]:
    """N and M at a fraction of a segment's length, from the three values at its end."""
    beyond = (1 - along) * segment.length
    axial = ends[_AXIAL] + (stage * segment.along[HELD] + factor * segment.along[stage]) * beyond
    uniform = stage * segment.uniform[HELD] + factor * segment.uniform[stage]
    return axial, ends[_MOMENT] - (ends[_SHEAR] + uniform * beyond / 2) * beyond


@kernel
def _find_limits(sections: _Sections, place: Records, before: Records, axial: float) -> None:
    """Give a place the level of its plastic axis and its plastic work, for each sign of the moment."""
    if axial != place.axial:
        is_same = before.axial == axial and before.profile == place.profile
        for side in range(2):
            place.level[side], place.work[side] = before.level[side], before.work[side]
            if not is_same:
                axis = _plastic_axis(sections, place.profile, (2 * side - 1) * axial)
                place.level[side] = axis * sections.profiles[place.profile].size
                place.work[side] = _block(sections, place.profile, axis)[1]
        place.axial = axial


@kernel
def _between(sections: _Sections, three: Records, t: float, axial: float, side: int) -> tuple[float, float]:
    """The level and the work at t, from -1 to 1 among three places. A parabola through them follows a taper."""
    middle, level, work = three[1], 0.0, 0.0
    if axial == middle.axial and three[0].profile == middle.profile:
        return middle.level[side], middle.work[side]
    axis = _plastic_axis(sections, middle.profile, (2 * side - 1) * axial)
    for k, weight in enumerate((t * (t - 1) / 2, 1 - t * t, t * (t + 1) / 2)):
        level += weight * axis * sections.profiles[three[k].profile].size
        work += weight * _block(sections, three[k].profile, axis)[1]
    return level, work


@kernel
def _worst_place(
    sections: _Sections, segment: Records, places: Records, ends: Floats, stage: int, factor: float, excess: Floats
) -> tuple[float, float, float, float, float]:
    """By how much a segment passes its plastic limit at most; and the place, level, work and sign of that."""
    for k in range(len(places)):
        axial, moment = _forces(segment, ends, stage, factor, places[k].along)
        _find_limits(sections, places[k], places[max(k - 1, 0)], axial)
        for side in range(2):
            excess[side, k] = (2 * side - 1) * (moment - axial * places[k].level[side]) - places[k].work[side]
    worst = -math.inf, 0.0, 0.0, 0.0, 0.0
    for side in range(2):
        sign, best = 2.0 * side - 1, 0
        for k in range(len(places)):
            best = k if excess[side, k] > excess[side, best] else best
        if excess[side, best] > worst[0]:
            worst = excess[side, best], places[best].along, places[best].level[side], places[best].work[side], sign
        k = min(max(best, 1), len(places) - 2)
        rise, sag = excess[side, k + 1] - excess[side, k - 1], 2 * excess[side, k]
        sag -= excess[side, k + 1] + excess[side, k - 1]
        if abs(rise) < 2 * sag:
            along = places[k].along + rise / (2 * sag) * (places[k + 1].along - places[k].along)
            axial, moment = _forces(segment, ends, stage, factor, along)
            level, work = _between(sections, places[k - 1 : k + 2], rise / (2 * sag), axial, side)
            if sign * (moment - axial * level) - work > worst[0]:
                worst = sign * (moment - axial * level) - work, along, level, work, sign
    return worst


@kernel
def _broken_balance(joints: Floats, vertex: Floats, out: Floats) -> bool:
    """Whether some joint is out of balance. `out` is then left with its equation, as a constraint that is broken."""
    for row in range(len(joints)):
        sign = math.copysign(1.0, dot(joints[row], vertex))
        for k in range(len(out)):
            out[k] = sign * joints[row, k]
        if is_broken(out, vertex):
            return True
    return False


@entry
def mechanism_factor(
    model: tuple[Records, Records, Records, Floats], places: Records, tables: tuple[Records, ...], stage: int
) -> tuple[float, float]:
    """The factor on the HELD loads, or on the GROWING ones beside them; and the largest share of a squash load.

    The factor is infinite if springs take all the loads. `model` is the structure, its segments and terms, and the
    anticlockwise moments on its joints. `tables` are the profiles, bands, slices and laws.
    """
    (structure, segments, terms, couples), sections = model, _Sections(*tables)
    count, places = _FORCES + structure[0].forces + len(segments), places.copy()
    statics, joints = np.zeros((len(segments), 3, count)), np.zeros((len(couples), count))
    work, edges, ends, excess = np.zeros((2, count)), np.zeros((count, count)), np.zeros(3), np.zeros((2, len(places)))
    vertex, broken = work[0], work[1]
    _statics(segments, terms, stage, statics)
    for row in range(len(couples)):
        joints[row, FACTOR], joints[row, CONSTANT] = -couples[row, stage], -couples[row, HELD] * (stage == GROWING)
    for number in range(len(segments)):
        for end in range(2):
            body = segments[number].bodies[end]
            if body >= 0:
                _add_moment(segments[number], statics[number], stage, 1.0 * end, 0.0, 2.0 * end - 1, joints[body])
    for index in range(len(places)):
        places[index].axial = math.nan
    start_far_away(vertex, edges)
    for _ in range(_EXCHANGES * count):
        if not _broken_balance(joints, vertex, broken):
            worst, first, weakest = (BROKEN, 0.0, 0.0, 0.0, 0.0), 0, -1
            for stop in range(1, len(places) + 1):
                if stop == len(places) or places[stop].segment != places[first].segment:
                    number = places[first].segment
                    for k in range(3):
                        ends[k] = dot(statics[number, k], vertex)
                    own = _worst_place(
                        sections, segments[number], places[first:stop], ends, stage, vertex[FACTOR], excess
                    )
                    worst, weakest, first = (own, number, stop) if own[0] > worst[0] else (worst, weakest, stop)
            for k in range(count):
                broken[k] = -worst[3] * (k == CONSTANT)
            _add_moment(segments[weakest], statics[weakest], stage, worst[1], worst[2], worst[4], broken)
            if weakest < 0 or not is_broken(broken, vertex):
                break
        if not exchange(vertex, edges, broken):
            break
    squashed = 0.0
    for place in places:
        squashed = max(
            squashed, place.axial / _block(sections, place.profile, sections.profiles[place.profile].bottom)[0]
        )
    return float(vertex[FACTOR]) if vertex[FACTOR] < FAR / 2 else math.inf, squashed
