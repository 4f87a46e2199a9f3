"""What is watched while the member is loaded."""

import math

from fibre.classic.averaging import greatest_mean
from fibre.classic.plane.kernel.chain import curvature_of, strain_of
from fibre.classic.plane.kernel.equilibrium import Control, most_strained, most_strained_of, read
from fibre.classic.plane.kernel.records import Chain
from fibre.classic.plane.kernel.stresses import unloading
from fibre.classic.plane.kernel.strips import ELASTIC, HARDENING, Section
from fibre.runtime.compiling import Floats, inlined, kernel
from fibre.thresholds import LARGEST_SLOPE

_LARGEST_STRAIN = 0.45  # A member that cannot yield has then left small strains far behind.


@kernel
def peak_strain(chain: Chain, state: Floats) -> float:
    """The largest strain of the outline."""
    edge, strain = most_strained(chain, state)
    return _between_stations(chain, state, edge, strain)


@kernel
def used_share(chain: Chain, state: Floats, peak: float, limit: float, table: Floats) -> float:
    """How near a state with this `peak` is to the `limit` at a point, or to a member's on a mean: 1 when there."""
    if chain.structure.mixed and limit < math.inf:
        edge, strain = most_strained_of(chain, state, HARDENING)
        peak = _between_stations(chain, state, edge, strain)
    share, count, first = peak / limit, len(chain.stations), 0
    for number in range(len(chain.segments)):
        segment = chain.segments[number]
        if not segment.limit[0]:
            continue
        first, stop = first if segment.joined else segment.first_station, segment.stop_station
        for j in range(segment.first_station, stop):
            station, strain, curvature = chain.stations[j], strain_of(chain, state, j), curvature_of(chain, state, j)
            shortening = max(curvature * station.bottom, curvature * station.top) - strain
            stretch = strain - min(curvature * station.bottom, curvature * station.top)
            table[j], table[count + j] = station.x, max(shortening, stretch * chain.structure.tension, 0.0)
        for j, inner in (segment.first_station, segment.first_station + 1), (stop - 1, stop - 2):
            # A hinge at an end counts for the length that its station stands for, which is less than half its gap.
            rise = (
                (table[count + j] - table[count + inner]) * 2 * chain.stations[j].weight / abs(table[j] - table[inner])
            )
            table[count + j] = table[count + inner] + rise
        if number + 1 == len(chain.segments) or not chain.segments[number + 1].joined:
            mean = greatest_mean(table[first:stop], table[count + first : count + stop], segment.limit[1])
            share = max(share, mean / segment.limit[0])
    return float(share)


@kernel
def _between_stations(chain: Chain, state: Floats, edge: Control, middle: float) -> float:
    """The top of a parabola through the strains of an `edge` at three stations."""
    j, stations = edge.station, chain.stations
    if not (chain.links[stations[j].link].rest_length and chain.links[stations[j].link + 1].rest_length):
        return middle
    before, after = stations[j].x - stations[j - 1].x, stations[j + 1].x - stations[j].x
    up = (middle - read(chain, Control(j - 1, edge.strain, edge.curvature), state)) / before
    down = (read(chain, Control(j + 1, edge.strain, edge.curvature), state) - middle) / after
    slope, second = (up * after + down * before) / (before + after), 2 * (down - up) / (before + after)
    return float(middle - slope * slope / (2 * second)) if second < 0 else middle


@inlined
def is_too_deformed(chain: Chain, state: Floats, peak: float) -> bool:
    """Whether a link has turned too far, or a member that cannot yield is strained too far."""
    for i in range(len(chain.links)):
        if abs(state[i]) > LARGEST_SLOPE:
            return True
    largest = _LARGEST_STRAIN / chain.structure.yield_strain
    return bool(peak > largest and most_strained_of(chain, state, ELASTIC)[1] > largest)


@inlined
def most_bent(chain: Chain, state: Floats) -> int:
    """The station with the largest curvature."""
    best = 0
    for j in range(len(chain.stations)):
        if abs(curvature_of(chain, state, j)) > abs(curvature_of(chain, state, best)):
            best = j
    return best


@inlined
def softest(chain: Chain, but: int) -> int:
    """The station with the least bending stiffness, leaving one out."""
    best = 1 if but == 0 else 0
    for j in range(len(chain.stations)):
        if j != but and chain.stations[j].bending < chain.stations[best].bending:
            best = j
    return best


@inlined
def shed_force(chain: Chain, section: Section, rate: Floats) -> float:
    """The mean force that material which has just yielded would shed, for a unit step along `rate`."""
    total = 1e-300  # Steps are scaled by its inverse.
    for j in range(len(chain.stations)):
        if not chain.stations[j].elastic:
            shed = unloading(section, j, strain_of(chain, rate, j), curvature_of(chain, rate, j))
            total += chain.stations[j].weight * max(shed, 0.0)
    return float(total / chain.structure.length)


@inlined
def loaded_end(chain: Chain) -> float:
    """The share of its bending stiffness that is left in the softest end that carries an applied moment alone, or 1."""
    bending = 1.0
    for number in range(len(chain.segments)):
        segment = chain.segments[number]
        for end in range(2):
            if segment.loaded[end]:
                bending = min(
                    bending, chain.stations[segment.stop_station - 1 if end else segment.first_station].bending
                )
    return bending
