"""Fronts along the member, at which the curvature jumps across a yield plateau.

A section that lies on the plateau has no stiffness, so a station would snap across it, and the load would ripple.
The length of axis that the station stands for does not snap: the front runs through it while the moment rises
by the shear times that length. A tie between neighbouring curvatures gives the station that stiffness. Away
from a front, it changes the moment only at the third order of the spacing.
"""

import math

from fibre.classic.plane.kernel.chain import curvature_of, strain_of
from fibre.classic.plane.kernel.records import UNBALANCE, Chain
from fibre.runtime.compiling import Floats, Records, inlined

_LAST_FRONT = 1.5  # In lengths of the plateau. Sections that are strained further have hardened, and their tie fades.


@inlined
def _jump(chain: Chain, state: Floats, j: int) -> float:
    """How much the curvature rises along the link before station j."""
    return curvature_of(chain, state, j) - curvature_of(chain, state, j - 1)


@inlined
def _largest_strain(chain: Chain, state: Floats, j: int) -> float:
    strain, curvature, station = strain_of(chain, state, j), curvature_of(chain, state, j), chain.stations[j]
    return float(max(abs(strain - station.bottom * curvature), abs(strain - station.top * curvature)))


@inlined
def tie_stations(chain: Chain, state: Floats) -> None:
    """Suit each tie to the shear of an equilibrium, without changing its force."""
    for j in range(1, len(chain.stations)):
        station, link = chain.stations[j], chain.links[chain.stations[j].link]
        if link.rest_length and station.stiffens_at < math.inf:
            jump = station.stiffens_at / (station.top - station.bottom)  # At a front, one edge crosses the plateau.
            tie = chain.structure.yield_strain * abs(link.shear) * link.rest_length**2 / (2 * jump * station.size)
            behind = min(_largest_strain(chain, state, j - 1), _largest_strain(chain, state, j)) / station.stiffens_at
            tie *= min(1.0, (_LAST_FRONT / behind) ** 2)
            link.pull += (link.tie - tie) * _jump(chain, state, j)
            link.tie = tie


@inlined
def add_ties(chain: Chain, segment: Records, state: Floats) -> None:
    """Add a segment's ties to the equations of its links. Each stores the energy tie·jump²/2."""
    links, columns = chain.links, chain.columns
    for j in range(segment.first_station + 1, segment.stop_station):
        i, a, c = chain.stations[j].link, chain.stations[j - 1].per_kink, chain.stations[j].per_kink
        before, link, after = links[i - 1], links[i], links[i + 1]
        force = link.pull + link.tie * _jump(chain, state, j)
        columns[i - 1, UNBALANCE] -= force * a
        columns[i, UNBALANCE] += force * (a + c)
        columns[i + 1, UNBALANCE] -= force * c
        before.pivot += link.tie * a * a
        link.pivot += link.tie * (a + c) * (a + c)
        after.pivot += link.tie * c * c
        before.coupling -= link.tie * a * (a + c)
        link.coupling -= link.tie * c * (a + c)
        before.far = link.tie * a * c
