"""The linearised equations of the links and of the border.

With the strains eliminated, the turns of a segment's links have a symmetric band matrix. `chain.columns` has the rest
of each link's equation, from UNBALANCE to END. `chain.condensed` has, for each segment, the lower triangle of the
equations of its own four quantities: two for where its end lies, and two for the moments on its ends.
`chain.border` gathers those of all segments.
"""

import math

from fibre.classic.plane.kernel.chain import factors, kink_of
from fibre.classic.plane.kernel.fronts import add_ties
from fibre.classic.plane.kernel.records import ACROSS, ALONG, BORDER, END, GROWING, HELD, LOAD, START, UNBALANCE, Chain
from fibre.runtime.compiling import Floats, Records, inlined, kernel

_RIGID = 1e-9  # A rigid link's flexibility over a member's. With none, a ring of such links would have no solution.


@inlined
def _add_forces(chain: Chain, own: Floats, stage: int, i: int, link: Records) -> None:
    """Add the moment of the forces on a link, or on a stub, to equation i. Add its run and rise to its segment's."""
    columns, run, rise = chain.columns, link.length * link.cosine, link.length * link.sine
    chain.links[i].pivot -= link.length * link.compression
    columns[i, UNBALANCE] -= link.length * link.shear
    columns[i, LOAD] -= link.axial[stage] * rise + link.across[stage] * run
    columns[i, ACROSS] -= run
    own[ACROSS, UNBALANCE] += link.rest_rise - rise
    if columns.shape[1] > ALONG:
        columns[i, ALONG] -= rise
        own[ALONG, UNBALANCE] += run - link.rest_run


@inlined
def _add_station(chain: Chain, own: Floats, stage: int, j: int, kink: float) -> None:
    """Add a station's moment and elongation to the equations of its two links and of its segment."""
    station, links, columns = chain.stations[j], chain.links, chain.columns
    i, left, right, finite = station.link, station.left, 1 - station.left, chain.structure.finite
    one = links[i] if links[i].rest_length else chain.stubs[j]
    other = links[i + 1] if links[i + 1].rest_length else chain.stubs[j]
    compression = left * one.compression + right * other.compression
    p0, p1 = -finite * left * one.shear, -finite * right * other.shear
    by_load = left * (one.axial[stage] * one.cosine - finite * one.across[stage] * one.sine)
    by_load += right * (other.axial[stage] * other.cosine - finite * other.across[stage] * other.sine)
    # The links are longer than the arc: by `bowing`·kink²/2, and by the factor `longer` on the station's elongation.
    longer, bowing = 1 + finite * kink * kink / 12, station.bowing + station.stretch / 6
    q0, q1 = longer * p0 + finite * compression * kink / 6, longer * p1 - finite * compression * kink / 6
    lack, by = station.area * station.force + longer * compression, station.by
    station.by_turn[0], station.by_turn[1], by[UNBALANCE], by[LOAD] = q0, q1, lack, longer * by_load
    by[ACROSS] = -longer * finite * (left * one.sine + right * other.sine)
    by[ALONG] = longer * (left * one.cosine + right * other.cosine)

    lever, arc, centre = station.area * station.size, bowing * kink, station.size * station.centre
    stiffness = lever * station.bending * station.per_kink + bowing * compression
    give = station.weight * chain.structure.yield_strain / (station.area * station.axial)
    moment = lever * station.moment + arc * compression + centre * lack
    h0, h1 = arc / longer + centre - give * q0, -arc / longer - centre - give * q1
    links[i].pivot += stiffness + 2 * arc * p0 + q0 * (2 * centre - give * q0)
    links[i + 1].pivot += stiffness - 2 * arc * p1 - q1 * (2 * centre + give * q1)
    links[i].coupling = arc * (p1 - p0) + centre * (q1 - q0) - stiffness - give * q0 * q1
    columns[i, UNBALANCE] += moment - give * q0 * lack
    columns[i + 1, UNBALANCE] -= moment + give * q1 * lack
    for column in range(LOAD, min(columns.shape[1], START)):
        columns[i, column] += h0 * by[column]
        columns[i + 1, column] += h1 * by[column]
        for earlier in range(column + 1 if column > LOAD else 0):
            own[column, earlier] -= give * by[column] * by[earlier]
    for bare in range(i, i + 2):
        if not links[bare].rest_length:
            _add_forces(chain, own, stage, bare, chain.stubs[j])


@inlined
def _add_ends(chain: Chain, segment: Records, own: Floats, stage: int, state: Floats) -> None:
    """Give an end its spring and its moment; or if its angle is shared, hand its equation over to the segment's."""
    links, columns, (held, growing) = chain.links, chain.columns, factors(stage, state)
    for end in range(2):
        i, row, inwards = (segment.last_link, END, -1) if end else (segment.first_link, START, 1)
        if not segment.shared[end]:
            applied = held * segment.couples[HELD, end] + growing * segment.couples[GROWING, end]
            links[i].pivot += segment.springs[end]
            columns[i, UNBALANCE] += segment.springs[end] * state[i] + applied
            columns[i, LOAD] += segment.couples[stage, end]
        elif not end or segment.last_link > segment.first_link:
            for column in range(row):
                own[row, column], columns[i, column] = columns[i, column], 0.0
            own[row, row] = links[i].pivot
            if segment.last_link > segment.first_link:
                near, far = links[i - end], links[i - 2 * end]
                columns[i + inwards, row], columns[i + 2 * inwards, row] = near.coupling, far.far
                near.coupling = far.far = 0.0


@inlined
def _add_segment(chain: Chain, number: int, stage: int, state: Floats) -> None:
    segment, own = chain.segments[number], chain.condensed[number]
    for row in range(ACROSS, chain.columns.shape[1]):
        for column in range(row + 1):
            own[row, column] = 0.0
    for i in range(segment.first_link, segment.last_link + 1):
        chain.links[i].pivot = 0.0
        for column in range(chain.columns.shape[1]):
            chain.columns[i, column] = 0.0
        _add_forces(chain, own, stage, i, chain.links[i])
    for j in range(segment.first_station, segment.stop_station):
        _add_station(chain, own, stage, j, kink_of(chain.stations[j], state))
    if segment.first_link == segment.last_link:
        own[ACROSS, ACROSS] = own[ALONG, ALONG] = -_RIGID * segment.length * chain.structure.yield_strain
    elif chain.stations[segment.first_station].stiffens_at < math.inf:
        add_ties(chain, segment, state)
    _add_ends(chain, segment, own, stage, state)


@kernel
def assemble(chain: Chain, stage: int, state: Floats) -> float:
    """Linearise the equations of loaded links and sections. Returns the most that any is out of balance."""
    border, springs, (held, growing) = chain.border, chain.springs, factors(stage, state)
    first, worst = len(chain.links) + len(chain.stations), 0.0
    for k in range(len(border)):
        unbalance, border[k, LOAD] = held * springs[k, HELD] + growing * springs[k, GROWING], springs[k, stage]
        for other in range(len(border)):
            border[k, BORDER + other] = springs[k, BORDER + other]
            unbalance += springs[k, BORDER + other] * state[first + other]
        border[k, UNBALANCE] = unbalance
    for number in range(len(chain.segments)):
        _add_segment(chain, number, stage, state)
        own = chain.condensed[number]
        for index in range(chain.segments[number].terms[0], chain.segments[number].terms[1]):
            term = chain.terms[index]
            border[term.unknown, UNBALANCE] += term.share * own[term.column, UNBALANCE]
        for row in range(ACROSS, chain.columns.shape[1]):
            own[row, UNBALANCE] = 0.0
    for j in range(len(chain.stations)):
        worst = max(worst, abs(chain.stations[j].by[UNBALANCE]))
    for i in range(len(chain.links)):
        worst = max(worst, abs(chain.columns[i, UNBALANCE]))
    for k in range(len(border)):
        worst = max(worst, abs(border[k, UNBALANCE]))
    return worst
