"""The first-order plastic mechanism of the perfect member, by the static theorem.

The load factor is the largest for which the supports can keep every section within its plastic limit. That is
a linear programme with one constraint for each place x and each level a of a hinge's axis:

    |M(x) - N·a| ≤ ∫fy·|y - a| dA.

The exchange method solves it. It keeps as many constraints as there are unknowns, and swaps one of them for the
worst that is broken. Springs and braces never yield, so they count as rigid.
"""

import math

import numpy as np

from fibre.classic.plane.kernel.chain import GROWING, HELD
from fibre.classic.plane.kernel.widths import moments_below
from fibre.runtime.compiling import Floats, Records, entry, inlined, kernel

# The terms of a moment: a constant, then the unknowns. The forces of the supports follow the last.
_CONSTANT, _FACTOR, _END_MOMENT, _SUPPORTS = range(4)

_FAR = 1e6  # The unknowns start at this bound. Loads are scaled so that a load factor is near 1.
_TIE_BREAK = 1e-13  # What the other unknowns count for beside the load factor, so that no exchange is in vain.
_BROKEN = 1e-11  # A constraint holds if it is broken by less than this, or by less than this share of its terms.
_LEAST_RELIEF = 1e-9  # The cosine between an edge and a constraint. Less is rounding, and would throw the vertex off.
_EXCHANGES = 60  # For each unknown. An exchange at least halves the distance to a hinge's place.
_HALVINGS = 26  # Of the depth. The error in a plastic moment is the square of that in its axis.


@kernel
def _block(bands: Records, slices: Records, laws: Records, axis: float) -> tuple[float, float]:
    """N and ∫fy·|y - axis| dA, with compression above the axis and tension below it."""
    force = work = 0.0
    for index in range(len(bands)):
        band = bands[index]
        strength, level = band.weight * laws[band.law].elastic_limit, min(max(axis, band.low), band.high)
        for y, share in ((band.low, strength), (level, -2 * strength), (band.high, strength)):
            area, first, _ = moments_below(slices, band.first, band.last, y)
            force, work = force + share * area, work + share * (first - axis * area)
    return force, work


@kernel
def _moment(member: Records, points: Floats, supports: Floats, stage: int, x: float, terms: Floats) -> None:
    """The terms of the moment at the fraction x of the length, by statics from end 2."""
    terms[_CONSTANT] = 0.0
    for loads in range(stage + 1):
        moment = member.moments[loads, 1] - member.uniform[loads] * (member.length * (1 - x)) ** 2 / 2
        for k in range(len(points)):
            moment -= points[k, 1 + loads] * member.length * max(points[k, 0] - x, 0.0)
        terms[_FACTOR if loads == stage else _CONSTANT] = moment
    terms[_END_MOMENT] = 1.0 if member.springs[1] else 0.0
    for k in range(len(supports)):
        terms[_SUPPORTS + k] = max(supports[k, 0] - x, 0.0)


@inlined
def _dot(one: Floats, other: Floats) -> float:
    total = 0.0
    for index in range(len(one)):
        total += one[index] * other[index]
    return total


@inlined
def _rounding(terms: Floats, vertex: Floats) -> float:
    """How far a constraint may seem broken. An unknown that it does not feel may be far away, and adds nothing."""
    total = 0.0
    for index in range(len(terms)):
        total += abs(terms[index] * vertex[index])
    return _BROKEN * total


@inlined
def _length(terms: Floats) -> float:
    """Without the constant."""
    return math.sqrt(_dot(terms[_FACTOR:], terms[_FACTOR:]))


@kernel
def _extreme(
    member: Records, points: Floats, supports: Floats, places: Floats, stage: int, work: Floats, sign: float
) -> None:
    """Leave in `work[1]` the terms of the moment where `sign` times it is largest. `work[0]` holds the unknowns."""
    unknowns, terms, best, largest, previous = work[0], work[1], 0.0, -math.inf, 0.0
    uniform = member.uniform[stage] * unknowns[_FACTOR] + (member.uniform[HELD] if stage == GROWING else 0.0)
    for index in range(len(places)):
        x = places[index]
        _moment(member, points, supports, stage, x, terms)
        moment = sign * _dot(terms, unknowns)
        if moment > largest:
            best, largest = x, moment
        if index:
            span, rise = x - places[index - 1], moment - previous
            sag = sign * uniform * (member.length * span) ** 2 / 2
            if abs(rise) < sag and previous + (rise + sag) ** 2 / (4 * sag) > largest:
                best, largest = x - span * (sag - rise) / (2 * sag), previous + (rise + sag) ** 2 / (4 * sag)
        previous = moment
    _moment(member, points, supports, stage, best, terms)


@kernel
def _exchange(vertex: Floats, edges: Floats, broken: Floats) -> bool:
    """Move from a vertex, along the edge that costs the least load, until the constraint `broken` ≤ 0 holds.

    Row k of `edges` slackens the vertex's constraint k by 1, and row 0 holds those constraints' constants.
    Returns False if no edge helps, which means that the constraint is broken by rounding alone.
    """
    best, least = 0, math.inf
    for k in range(_FACTOR, len(edges)):
        relief, cost = -_dot(broken, edges[k]), -edges[k, _FACTOR]
        for other in range(_END_MOMENT, len(edges)):
            cost -= _TIE_BREAK * edges[k, other]
        if relief > _LEAST_RELIEF * _length(broken) * _length(edges[k]) and cost / relief < least:
            best, least = k, cost / relief
    if not best:
        return False
    relief, edges[0, best] = -_dot(broken, edges[best]), broken[_CONSTANT]
    for index in range(_FACTOR, len(edges)):
        edges[best, index], vertex[index] = edges[best, index] / relief, 0.0
    for k in range(_FACTOR, len(edges)):
        share = _dot(broken, edges[k]) if k != best else 0.0
        for index in range(_FACTOR, len(edges)):
            edges[k, index] += share * edges[best, index]
            vertex[index] += edges[0, k] * edges[k, index]
    return True


@entry
def mechanism_factor(
    members: Records,
    points: Floats,
    supports: Floats,
    places: Floats,
    bands: Records,
    slices: Records,
    laws: Records,
    stage: int,
) -> float:
    """The factor on the HELD loads, or on the GROWING ones beside them. It is infinite if springs take them all.

    `places` are those of the ends, the point loads and the supports, in order.
    """
    member, count = members[0], _SUPPORTS + len(supports)
    work, edges = np.zeros((3, count)), np.zeros((count, count))
    vertex, terms, broken = work[0], work[1], work[2]
    held = member.axial[HELD] if stage == GROWING else 0.0
    for k in range(count):
        vertex[k], edges[k, k], edges[0, k] = _FAR if k else 1.0, -1.0, -_FAR
    for _ in range(_EXCHANGES * count):
        worst, axial = _BROKEN, held + vertex[_FACTOR] * member.axial[stage]
        for constraint in range(2 if member.springs[0] else 4):
            sign = 1.0 if constraint % 2 else -1.0
            if constraint < 2:
                low, high, axis, plastic = member.bottom, member.top, 0.0, 0.0
                for _ in range(_HALVINGS):
                    axis = (low + high) / 2
                    force, plastic = _block(bands, slices, laws, axis)
                    low, high = (axis, high) if force > sign * axial else (low, axis)
                _extreme(member, points, supports, places, stage, work, sign)
                terms[_CONSTANT] -= held * axis + sign * plastic
                terms[_FACTOR] -= member.axial[stage] * axis
            else:  # End 1 has no moment but the one that is applied to it.
                _moment(member, points, supports, stage, 0.0, terms)
                terms[_CONSTANT] -= member.moments[HELD, 0] if stage == GROWING else 0.0
                terms[_FACTOR] -= member.moments[stage, 0]
            if sign * _dot(terms, vertex) > max(worst, _rounding(terms, vertex)):
                worst = sign * _dot(terms, vertex)
                for k in range(count):
                    broken[k] = sign * terms[k]
        if worst == _BROKEN or not _exchange(vertex, edges, broken):
            break
    return float(vertex[_FACTOR]) if vertex[_FACTOR] < _FAR / 2 else math.inf
