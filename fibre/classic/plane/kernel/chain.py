"""The forces in the sections and in the links, for a state. `records` describes the model.

Half of a station's elongation lies in each of its links, so that a hinge changes its length along the mean of their
directions. Beside a link of no length, that half is a *stub*, which turns with that link and carries the forces of
the other.
"""

import math

from fibre.classic.plane.kernel.records import ACROSS, ALONG, END, GROWING, HELD, START, Chain
from fibre.classic.plane.kernel.stresses import resultants, stays_elastic
from fibre.classic.plane.kernel.strips import Section
from fibre.runtime.compiling import Floats, Records, inlined, kernel

# A straight section whose forces are this close to its centroid has them there. Near a bifurcation, rounding would
# otherwise bend the bar to a side of its own choosing, which may be the stronger one.
_CENTRED = 1e-8
_SOFTEST = 1e-10  # The share of its stiffness that a section keeps in the tangent, once it has yielded through.


@inlined
def strain_of(chain: Chain, state: Floats, j: int) -> float:
    """The axial strain of station j."""
    return float(state[len(chain.links) + j])


@inlined
def kink_of(station: Records, state: Floats) -> float:
    """The angle that has formed between a station's two links."""
    return float(state[station.link] - state[station.link + 1])


@inlined
def curvature_of(chain: Chain, state: Floats, j: int) -> float:
    """The curvature of station j."""
    return float(kink_of(chain.stations[j], state) * chain.stations[j].per_kink)


@inlined
def factors(stage: int, state: Floats) -> tuple[float, float]:
    """The factors on the held and on the growing loads."""
    return (state[-1], 0.0) if stage == HELD else (1.0, state[-1])


@inlined
def from_border(chain: Chain, segment: Records, state: Floats) -> tuple[float, float, float, float]:
    """What the border unknowns give a segment: its forces ACROSS and ALONG, and the angles of its START and END."""
    across = along = start = end = 0.0
    for index in range(segment.terms[0], segment.terms[1]):
        term = chain.terms[index]
        value = term.share * state[len(chain.links) + len(chain.stations) + term.unknown]
        across, along = across + value * (term.column == ACROSS), along + value * (term.column == ALONG)
        start, end = start + value * (term.column == START), end + value * (term.column == END)
    return across, along, start, end


@kernel
def load_sections(chain: Chain, section: Section, kept: Floats, state: Floats) -> None:
    """Find every section's forces and tangent, one step after the equilibrium `kept`."""
    for j in range(len(chain.stations)):
        station, strain, curvature = chain.stations[j], strain_of(chain, state, j), curvature_of(chain, state, j)
        straight, rest = not curvature, section.profiles[section.kinds[j]].elastic
        if station.yielded:
            strain, curvature = strain - strain_of(chain, kept, j), curvature - curvature_of(chain, kept, j)
        station.elastic = not station.yielded and stays_elastic(section, j, strain, curvature)
        if station.elastic and rest[2]:
            s0, s1, s2 = rest[2], rest[3], rest[4]
            force, first = rest[0] + s0 * strain - s1 * curvature, rest[1] + s1 * strain - s2 * curvature
        else:
            force, first, s0, s1, s2 = resultants(section, j, strain, curvature)
            if not rest[2]:  # This is the first section of its kind, and it is at rest.
                rest[0], rest[1], rest[2], rest[3], rest[4] = force, first, s0, s1, s2
        if straight and max(abs(first), abs(s1)) < _CENTRED:
            first = s1 = 0.0
        station.force, station.moment = force, -first
        station.axial = max(s0, _SOFTEST)
        station.centre = s1 / station.axial
        station.bending = max(s2 - s1 * station.centre, _SOFTEST)


@inlined
def _resolve(link: Records, finite: float, angle: float, axial: float, across: float) -> None:
    """Give a link its direction, and the forces along it and across it."""
    link.sine, link.cosine = (math.sin(angle), math.cos(angle)) if finite else (angle, 1.0)
    link.compression = axial * link.cosine - finite * across * link.sine
    link.shear = axial * link.sine + across * link.cosine


@kernel
def load_links(chain: Chain, stage: int, state: Floats) -> None:
    """Find every link's length, direction and forces, by statics."""
    finite, stations, links = chain.structure.finite, chain.stations, chain.links
    held, growing = factors(stage, state)
    for j in range(len(stations)):
        station, kink = stations[j], kink_of(stations[j], state)
        station.stretch = finite * station.weight * chain.structure.yield_strain * strain_of(chain, state, j)
        station.elongation = station.stretch + (finite * station.bowing / 2 + station.stretch / 12) * kink * kink
    for number in range(len(chain.segments)):
        segment = chain.segments[number]
        redundant = from_border(chain, segment, state)
        for i in range(segment.first_link, segment.last_link + 1):
            link, after = links[i], segment.first_station + i - segment.first_link
            across = held * link.across[HELD] + growing * link.across[GROWING] + redundant[0]
            axial = held * link.axial[HELD] + growing * link.axial[GROWING] + redundant[1]
            _resolve(link, finite, link.rest_angle + state[i], axial, across)
            link.length = link.rest_length
            if segment.first_link < i < segment.last_link:
                one, other = stations[after - 1], stations[after]
                link.length += (1 - one.left) * one.elongation + other.left * other.elongation
                for j, bare in (after - 1, i - 1), (after, i + 1):
                    if not links[bare].rest_length:
                        stub = chain.stubs[j]
                        stub.length = stations[j].elongation / 2
                        stub.axial[stage], stub.across[stage] = link.axial[stage], link.across[stage]
                        _resolve(stub, finite, link.rest_angle + state[bare], axial, across)
