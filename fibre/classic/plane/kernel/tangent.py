"""The chain's linearised equations, and their solution.

With the strains eliminated, the turns of the links have a symmetric tridiagonal matrix, which the forces of
the supports border. `chain.columns` holds what is out of balance, its change with the load factor, and its
change with each support's force. `chain.border` holds the same for the supports' own equations.
"""

import math
from typing import cast

import numpy as np

from fibre.classic.plane.kernel.chain import GROWING, HELD, Chain, factors
from fibre.classic.plane.kernel.fronts import add_ties
from fibre.runtime.compiling import Floats, Records, inlined, kernel

# The columns. numba would compile a function anew for each plain integer that it is given.
UNBALANCE, LOAD, SUPPORTS = cast(list[int], list(np.arange(3)))

# No pivot is smaller than this share of the member's elastic stiffness. A beam that is free to turn has a pivot
# of 0 until its support is taken in, and so has a straight bar at Euler's load.
_LEAST_PIVOT = 1e-10


@inlined
def _add_forces(chain: Chain, stage: int, i: int, link: Records) -> None:
    """Add the moment of the forces on a link, or on a stub, to equation i."""
    chain.links[i].pivot -= link.length * link.compression
    chain.columns[i, UNBALANCE] -= link.length * link.shear
    chain.columns[i, LOAD] -= link.length * (chain.member.axial[stage] * link.sine + link.loads[stage] * link.cosine)


@inlined
def _add_station(chain: Chain, stage: int, j: int, kink: float) -> None:
    """Add a station's moment and elongation to the equations of its two links and of the supports beyond it."""
    member, station, links = chain.member, chain.stations[j], chain.links
    one = links[j] if links[j].rest_length else chain.stubs[j]
    other = links[j + 1] if links[j + 1].rest_length else chain.stubs[j]
    left, right, finite, columns = station.left, 1 - station.left, member.finite, chain.columns
    compression = left * one.compression + right * other.compression
    p0, p1 = -finite * left * one.shear, -finite * right * other.shear
    by_support = -finite * (left * one.sine + right * other.sine)
    by_load = member.axial[stage] * (left * one.cosine + right * other.cosine)
    by_load -= finite * (left * one.sine * one.loads[stage] + right * other.sine * other.loads[stage])
    # The links are longer than the arc: by `bowing`·kink²/2, and by the factor `longer` on the station's elongation.
    longer, bowing = 1 + finite * kink * kink / 12, station.bowing + station.stretch / 6
    q0, q1 = longer * p0 + finite * compression * kink / 6, longer * p1 - finite * compression * kink / 6
    lack = station.force + longer * compression
    station.by_turn[0], station.by_turn[1] = q0, q1
    station.by_support, station.by_load, station.lack = longer * by_support, longer * by_load, lack

    stiffness, arc = station.bending * station.per_kink + bowing * compression, bowing * kink
    centre, give = station.centre, station.weight * member.yield_strain / station.axial
    moment = station.moment + arc * compression + centre * lack
    h0, h1 = arc + longer * (centre - give * q0), -arc - longer * (centre + give * q1)
    links[j].pivot += stiffness + 2 * arc * p0 + q0 * (2 * centre - give * q0)
    links[j + 1].pivot += stiffness - 2 * arc * p1 - q1 * (2 * centre + give * q1)
    links[j].coupling = arc * (p1 - p0) + centre * (q1 - q0) - stiffness - give * q0 * q1
    columns[j, UNBALANCE] += moment - give * q0 * lack
    columns[j + 1, UNBALANCE] -= moment + give * q1 * lack
    columns[j, LOAD] += h0 * by_load
    columns[j + 1, LOAD] += h1 * by_load
    for k in range(len(chain.supports)):
        if j < chain.supports[k].stations:
            columns[j, SUPPORTS + k] += h0 * by_support - one.length * one.cosine
            columns[j + 1, SUPPORTS + k] += h1 * by_support
            chain.border[k, UNBALANCE] += one.rest_rise - one.length * one.sine - give * station.by_support * lack
            chain.border[k, LOAD] -= give * station.by_support * station.by_load
            chain.border[k, SUPPORTS + k] -= give * station.by_support * station.by_support
            if not links[j + 1].rest_length:
                columns[j + 1, SUPPORTS + k] -= other.length * other.cosine
                chain.border[k, UNBALANCE] -= other.length * other.sine
    for i in range(j, j + 2):
        if not links[i].rest_length:
            _add_forces(chain, stage, i, chain.stubs[j])


@kernel
def assemble(chain: Chain, stage: int, state: Floats) -> float:
    """Linearise the equations of loaded links and sections. Returns the largest axial force out of balance."""
    member, links, columns, border = chain.member, chain.links, chain.columns, chain.border
    for i in range(len(links)):
        links[i].pivot = columns[i, UNBALANCE] = columns[i, LOAD] = 0.0
        _add_forces(chain, stage, i, links[i])
        for k in range(len(border)):
            columns[i, SUPPORTS + k] = 0.0
    for k in range(len(border)):
        border[k, UNBALANCE] = border[k, LOAD] = border[k, SUPPORTS + k] = 0.0
    worst = 0.0
    for j in range(len(chain.stations)):
        _add_station(chain, stage, j, state[j] - state[j + 1])
        worst = max(worst, abs(chain.stations[j].lack))
    if member.stiffens_at < math.inf:
        add_ties(chain, state, UNBALANCE)
    for k in range(len(border)):
        for later in range(k + 1, len(border)):
            border[k, SUPPORTS + later] = border[later, SUPPORTS + k] = border[k, SUPPORTS + k]
        border[k, SUPPORTS + k] -= chain.supports[k].flexibility
        border[k, UNBALANCE] -= chain.supports[k].flexibility * state[len(state) - 1 - len(border) + k]
    held, growing = factors(stage, state)
    for end in range(2):
        i, sign = end * (len(links) - 1), 2 * end - 1
        applied = held * member.moments[HELD, end] + growing * member.moments[GROWING, end]
        links[i].pivot += member.springs[end]
        columns[i, UNBALANCE] += member.springs[end] * state[i] + sign * applied
        columns[i, LOAD] += sign * member.moments[stage, end]
    return worst


@kernel
def eliminate(chain: Chain) -> int:
    """Eliminate the turns, and then solve for the supports. Returns the number of unstable modes.

    Each support's equation brings one negative pivot of its own, and any further one is an unstable mode.
    """
    links, columns, border, length = chain.links, chain.columns, chain.border, chain.member.length
    stiffness, negative = 1 / (length * chain.member.yield_strain), 0
    for i in range(len(links)):
        link = links[i]
        link.pivot = math.copysign(max(abs(link.pivot), _LEAST_PIVOT * stiffness), link.pivot)
        negative += link.pivot < 0
        near, far = link.coupling / link.pivot, link.far / link.pivot
        if i + 1 < len(links):
            links[i + 1].pivot -= near * link.coupling
            links[i + 1].coupling -= near * link.far
            for column in range(columns.shape[1]):
                columns[i + 1, column] -= near * columns[i, column]
        if link.far:
            links[i + 2].pivot -= far * link.far
            for column in range(columns.shape[1]):
                columns[i + 2, column] -= far * columns[i, column]
        for k in range(len(border)):
            share = columns[i, SUPPORTS + k] / link.pivot
            for column in range(columns.shape[1]):
                border[k, column] -= share * columns[i, column]
    for k in range(len(border)):
        pivot = border[k, SUPPORTS + k]
        pivot = math.copysign(max(abs(pivot), _LEAST_PIVOT**1.5 * length * length / stiffness), pivot)
        negative += pivot < 0
        for column in range(columns.shape[1]):
            border[k, column] /= pivot
        for other in range(len(border)):
            share = border[other, SUPPORTS + k] if other != k else 0.0
            for column in range(columns.shape[1]):
                border[other, column] -= share * border[k, column]
    return negative - len(border)


@kernel
def substitute(chain: Chain, column: int, change: Floats) -> None:
    """The change of state that removes the UNBALANCE under a constant load, or that a unit of LOAD brings."""
    stations, links, columns, border = chain.stations, chain.links, chain.columns, chain.border
    first_support, load = len(links) + len(stations), 1.0 if column == LOAD else 0.0
    change[-1] = load
    for k in range(len(border)):
        change[first_support + k] = -border[k, column]
    k, reactions, turn, beyond = len(border) - 1, 0.0, 0.0, 0.0
    for i in range(len(links) - 1, -1, -1):
        total, beyond = columns[i, column] + links[i].far * beyond, turn
        for each in range(len(border)):
            total += columns[i, SUPPORTS + each] * change[first_support + each]
        turn = change[i] = -(total + links[i].coupling * beyond) / links[i].pivot
        if i < len(stations):
            if k >= 0 and i < chain.supports[k].stations:
                reactions += change[first_support + k]
                k -= 1
            station = stations[i]
            force = station.by_turn[0] * turn + station.by_turn[1] * beyond + station.by_support * reactions
            force += station.by_load if load else station.lack
            change[len(links) + i] = station.centre * (turn - beyond) * station.per_kink - force / station.axial
