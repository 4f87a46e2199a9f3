"""Solving the linearised equations: the links of each segment first, and then the border. Nothing is pivoted."""

import math

from fibre.classic.plane.kernel.chain import from_border
from fibre.classic.plane.kernel.records import ACROSS, ALONG, BORDER, END, START, UNBALANCE, Chain
from fibre.runtime.compiling import Floats, Records, inlined, kernel

# No pivot is smaller than this share of the elastic stiffness. A beam that is free to turn has a pivot of 0 until its
# support is taken in, and so has a straight bar at Euler's load.
_LEAST_PIVOT = 1e-10


@inlined
def _eliminate_links(chain: Chain, segment: Records, own: Floats, least: float) -> int:
    """Leave a segment with the equations of its four quantities alone. Returns its count of negative pivots."""
    links, columns, negative = chain.links, chain.columns, 0
    for i in range(segment.first_link + segment.shared[0], segment.last_link + 1 - segment.shared[1]):
        link = links[i]
        link.pivot = math.copysign(max(abs(link.pivot), least), link.pivot)
        negative += link.pivot < 0
        near, far = link.coupling / link.pivot, link.far / link.pivot
        if i < segment.last_link:
            links[i + 1].pivot -= near * link.coupling
            links[i + 1].coupling -= near * link.far
            for column in range(columns.shape[1]):
                columns[i + 1, column] -= near * columns[i, column]
        if link.far:
            links[i + 2].pivot -= far * link.far
            for column in range(columns.shape[1]):
                columns[i + 2, column] -= far * columns[i, column]
        for row in range(ACROSS, columns.shape[1]):
            share = columns[i, row] / link.pivot
            for column in range(row + 1):
                own[row, column] -= share * columns[i, column]
    return negative


@inlined
def _add_to_border(chain: Chain, segment: Records, own: Floats) -> None:
    for index in range(segment.terms[0], segment.terms[1]):
        term = chain.terms[index]
        for column in range(BORDER):
            chain.border[term.unknown, column] += term.share * own[term.column, column]
        for other_index in range(segment.terms[0], segment.terms[1]):
            other = chain.terms[other_index]
            value = own[max(term.column, other.column), min(term.column, other.column)]
            chain.border[term.unknown, BORDER + other.unknown] += term.share * other.share * value


@inlined
def _solve_border(border: Floats, forces: int, least_flexibility: float, least_stiffness: float) -> int:
    """Leave the solutions in the columns UNBALANCE and LOAD. Returns the count of negative pivots."""
    negative = 0
    for k in range(len(border)):
        pivot, least = border[k, BORDER + k], least_flexibility if k < forces else least_stiffness
        pivot = math.copysign(max(abs(pivot), least), pivot)
        border[k, BORDER + k] = pivot
        negative += pivot < 0
        for other in range(k + 1, len(border)):
            share = border[k, BORDER + other] / pivot
            if share:
                for column in range(BORDER):
                    border[other, column] -= share * border[k, column]
                rest, row = border[other, BORDER + other :], border[k, BORDER + other :]
                for column in range(len(rest)):
                    rest[column] -= share * row[column]
    for k in range(len(border) - 1, -1, -1):
        for column in range(BORDER):
            for other in range(k + 1, len(border)):
                border[k, column] -= border[k, BORDER + other] * border[other, column]
            border[k, column] /= border[k, BORDER + k]
    return negative


@kernel
def eliminate(chain: Chain) -> int:
    """Solve for the border unknowns. Returns the number of unstable modes.

    Each redundant force brings one negative pivot of its own, and any further one is an unstable mode.
    """
    length, forces, negative = chain.structure.length, chain.structure.forces, 0
    stiffness = 1 / (length * chain.structure.yield_strain)
    for number in range(len(chain.segments)):
        negative += _eliminate_links(chain, chain.segments[number], chain.condensed[number], _LEAST_PIVOT * stiffness)
        _add_to_border(chain, chain.segments[number], chain.condensed[number])
    least_flexibility = _LEAST_PIVOT**2 * length * length / stiffness
    return int(negative + _solve_border(chain.border, forces, least_flexibility, _LEAST_PIVOT * stiffness) - forces)


@kernel
def substitute(chain: Chain, column: int, change: Floats) -> None:
    """The change of state that removes the UNBALANCE under a constant load, or that a unit of LOAD brings."""
    stations, links, columns = chain.stations, chain.links, chain.columns
    change[-1] = 0.0 if column == UNBALANCE else 1.0
    for k in range(len(chain.border)):
        change[len(links) + len(stations) + k] = -chain.border[k, column]
    for number in range(len(chain.segments)):
        segment = chain.segments[number]
        across, along, start, end = from_border(chain, segment, change)
        change[segment.last_link], change[segment.first_link], turn, beyond = end, start, 0.0, 0.0
        for i in range(segment.last_link - segment.shared[1], segment.first_link + segment.shared[0] - 1, -1):
            total = columns[i, column] + links[i].far * beyond + links[i].coupling * turn + columns[i, ACROSS] * across
            if columns.shape[1] > ALONG:
                total += columns[i, ALONG] * along + columns[i, START] * start + columns[i, END] * end
            turn, beyond = -total / links[i].pivot, turn
            change[i] = turn
        for j in range(segment.first_station, segment.stop_station):
            station = stations[j]
            turn, beyond, by = change[station.link], change[station.link + 1], station.by
            force = station.by_turn[0] * turn + station.by_turn[1] * beyond + by[ACROSS] * across + by[ALONG] * along
            force = (force + by[column]) / (station.area * station.axial)
            change[len(links) + j] = station.centre * (turn - beyond) * station.per_kink - force
