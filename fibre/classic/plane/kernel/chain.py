"""The member as a chain of straight links, with a section at each station between two of them.

Station j lies between the links j and j + 1. The first and the last link have no length, and stand for the
supports. So does a link between the two stations at a load or a brace. u is the offset towards -y.

Half of a station's elongation lies in each of its links, so that a hinge changes its length along the mean of their
directions. Beside a link of no length, that half is a *stub*, which turns with that link and carries the forces of
the other.

A state is one array: the angle by which each link has turned, each station's axial strain, the force of
each lateral support, and last the load factor.
"""

import math
from typing import NamedTuple

import numpy as np

from fibre.classic.plane.kernel.stresses import resultants
from fibre.classic.plane.kernel.strips import KEPT, Section
from fibre.runtime.compiling import Floats, Records, inlined, kernel

STATION = np.dtype(
    [
        ("x", "f8"),
        ("weight", "f8"),  # The length of axis that it stands for.
        ("left", "f8"),  # The share of that length that lies in the link before it.
        ("bowing", "f8"),  # Numerov's term: the links are longer than the arc by this times half the kink squared.
        ("per_kink", "f8"),  # The curvature for a kink of one radian.
        ("yielded", "i8"),  # Until it yields, a section keeps its memory at rest.
        ("elastic", "i8"),  # Whether it is still so in the trial state.
        ("force", "f8"),
        ("moment", "f8"),
        ("axial", "f8"),  # The tangent: axial stiffness, its centroid, and bending stiffness about that.
        ("centre", "f8"),
        ("bending", "f8"),
        ("kept", "f8", 3),  # The same three at the last equilibrium.
        ("stretch", "f8"),  # The change in length of its axis, and what that and its kink add to its links.
        ("elongation", "f8"),
        ("lack", "f8"),  # The axial force that is out of balance.
        ("by_turn", "f8", 2),  # The change in its compression with the turn of each link,
        ("by_support", "f8"),  # with the force of a support beyond it,
        ("by_load", "f8"),  # and with the load factor.
    ]
)

LINK = np.dtype(
    [
        ("rest_length", "f8"),
        ("rest_angle", "f8"),
        ("rest_rise", "f8"),
        ("loads", "f8", 2),  # The HELD and the GROWING transverse loads that lie beyond it.
        ("length", "f8"),
        ("sine", "f8"),
        ("cosine", "f8"),
        ("compression", "f8"),
        ("shear", "f8"),
        ("tie", "f8"),  # The stiffness that ties the curvatures at its two ends together: see `fronts`.
        ("pull", "f8"),  # The tie's force, if those curvatures were equal.
        ("pivot", "f8"),  # Its row of the tangent: the diagonal, and the two entries to the right of that.
        ("coupling", "f8"),
        ("far", "f8"),
    ]
)

SUPPORT = np.dtype([("stations", "i8"), ("flexibility", "f8")])  # It lies beyond this many stations.

MEMBER = np.dtype(
    [
        ("length", "f8"),
        ("yield_strain", "f8"),
        ("bottom", "f8"),
        ("top", "f8"),
        ("springs", "f8", 2),  # A fixed end has the spring FIXED.
        ("loaded", "i8", 2),  # Whether an end has an applied moment, and nothing that restrains its turning.
        ("axial", "f8", 2),  # HELD and GROWING, as are the next two.
        ("uniform", "f8", 2),
        ("moments", "f8", (2, 2)),
        ("stiffens_at", "f8"),  # The strain at which a plateau ends, which is infinite if there is none.
        ("finite", "f8"),  # 1 for finite rotations, and 0 for small ones. The kernel takes it from the plan.
        ("elastic", "f8", 5),  # The `Sums` of the section at rest.
    ]
)

HELD, GROWING = range(2)
FIXED = 1e30
# A straight section whose forces are this close to its centroid has them there. Near a bifurcation, rounding would
# otherwise bend the bar to a side of its own choosing, which may be the stronger one.
_CENTRED = 1e-8
SOFTEST = 1e-10  # The share of its stiffness that a section keeps in the tangent, once it has yielded through.


class Chain(NamedTuple):
    """`columns` has a row for each link, and `border` one for each support: see `tangent`. For `stubs`, see above."""

    member: Records
    stations: Records
    links: Records
    stubs: Records
    supports: Records
    columns: Floats
    border: Floats


@inlined
def strain_of(chain: Chain, state: Floats, j: int) -> float:
    """The axial strain of station j."""
    return float(state[len(chain.links) + j])


@inlined
def curvature_of(chain: Chain, state: Floats, j: int) -> float:
    """The curvature of station j."""
    return float((state[j] - state[j + 1]) * chain.stations[j].per_kink)


@inlined
def factors(stage: int, state: Floats) -> tuple[float, float]:
    """The factors on the held and on the growing loads."""
    return (state[-1], 0.0) if stage == HELD else (1.0, state[-1])


@inlined
def _stays_elastic(section: Section, j: int, strain: float, curvature: float) -> bool:
    if section.places.size:
        return False
    for index in range(section.ends[j, KEPT, len(section.strips) - 1]):
        point = section.points[j, KEPT, index]
        if not abs(point.stress + strain - point.y * curvature) <= point.strength:
            return False
    return True


@kernel
def load_sections(chain: Chain, section: Section, kept: Floats, state: Floats) -> None:
    """Find every section's forces and tangent, one step after the equilibrium `kept`."""
    rest = chain.member.elastic
    for j in range(len(chain.stations)):
        station, strain, curvature = chain.stations[j], strain_of(chain, state, j), curvature_of(chain, state, j)
        if station.yielded:
            strain, curvature = strain - strain_of(chain, kept, j), curvature - curvature_of(chain, kept, j)
        station.elastic = not station.yielded and _stays_elastic(section, j, strain, curvature)
        if station.elastic and rest[2]:
            s0, s1, s2 = rest[2], rest[3], rest[4]
            force, first = rest[0] + s0 * strain - s1 * curvature, rest[1] + s1 * strain - s2 * curvature
        else:
            force, first, s0, s1, s2 = resultants(section, j, strain, curvature)
            if not rest[2]:  # This is the first section of all, and it is at rest.
                rest[0], rest[1], rest[2], rest[3], rest[4] = force, first, s0, s1, s2
        if state[j] == state[j + 1] and max(abs(first), abs(s1)) < _CENTRED:
            first = s1 = 0.0
        station.force, station.moment = force, -first
        station.axial = max(s0, SOFTEST)
        station.centre = s1 / station.axial
        station.bending = max(s2 - s1 * station.centre, SOFTEST)


@inlined
def _resolve(link: Records, finite: float, angle: float, axial: float, across: float) -> None:
    """Give a link its direction, and the forces along it and across it."""
    link.sine, link.cosine = (math.sin(angle), math.cos(angle)) if finite else (angle, 1.0)
    link.compression = axial * link.cosine - finite * across * link.sine
    link.shear = axial * link.sine + across * link.cosine


@kernel
def load_links(chain: Chain, stage: int, state: Floats) -> None:
    """Find every link's length, direction and forces, by statics from end 2."""
    member, stations, links = chain.member, chain.stations, chain.links
    held, growing = factors(stage, state)
    axial, reactions = held * member.axial[HELD] + growing * member.axial[GROWING], 0.0
    for j in range(len(stations)):
        station, kink = stations[j], state[j] - state[j + 1]
        station.stretch = member.finite * station.weight * member.yield_strain * strain_of(chain, state, j)
        station.elongation = station.stretch + (member.finite * station.bowing / 2 + station.stretch / 12) * kink * kink
    k = len(chain.supports) - 1
    for i in range(len(links) - 1, -1, -1):
        if k >= 0 and i < chain.supports[k].stations:
            reactions += state[len(links) + len(stations) + k]
            k -= 1
        link = links[i]
        across = held * link.loads[HELD] + growing * link.loads[GROWING] + reactions
        _resolve(link, member.finite, link.rest_angle + state[i], axial, across)
        link.length = link.rest_length
        if link.rest_length:
            before, after = stations[i - 1], stations[i]
            link.length += (1 - before.left) * before.elongation + after.left * after.elongation
            for j, bare in (i - 1, i - 1), (i, i + 1):
                if not links[bare].rest_length:
                    stub = chain.stubs[j]
                    stub.length, stub.loads[stage] = stations[j].elongation / 2, link.loads[stage]
                    _resolve(stub, member.finite, link.rest_angle + state[bare], axial, across)
