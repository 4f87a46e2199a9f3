"""Fronts along the member, at which the curvature jumps across a yield plateau.

A section that lies on the plateau has no stiffness, so a station would snap across it, and the load would ripple.
The length of axis that the station stands for does not snap: the front runs through it while the moment rises
by the shear times that length. A tie between neighbouring curvatures gives the station that stiffness. Away
from a front, it changes the moment only at the third order of the spacing.
"""

from fibre.classic.plane.kernel.chain import Chain, curvature_of, strain_of
from fibre.runtime.compiling import Floats, inlined

_LAST_FRONT = 1.5  # In lengths of the plateau. Sections that are strained further have hardened, and their tie fades.


@inlined
def _jump(chain: Chain, state: Floats, i: int) -> float:
    """How much the curvature rises along link i."""
    return curvature_of(chain, state, i) - curvature_of(chain, state, i - 1)


@inlined
def _largest_strain(chain: Chain, state: Floats, j: int) -> float:
    strain, curvature = strain_of(chain, state, j), curvature_of(chain, state, j)
    return float(max(abs(strain - chain.member.bottom * curvature), abs(strain - chain.member.top * curvature)))


@inlined
def tie_stations(chain: Chain, state: Floats) -> None:
    """Suit each tie to the shear of an equilibrium, without changing its force."""
    member = chain.member
    jump = member.stiffens_at / (member.top - member.bottom)  # At a front, one edge crosses the plateau.
    for i in range(1, len(chain.stations)):
        link = chain.links[i]
        tie = member.yield_strain * abs(link.shear) * link.rest_length * link.rest_length / (2 * jump)
        behind = min(_largest_strain(chain, state, i - 1), _largest_strain(chain, state, i)) / member.stiffens_at
        tie *= min(1.0, (_LAST_FRONT / behind) ** 2)
        link.pull += (link.tie - tie) * _jump(chain, state, i)
        link.tie = tie


@inlined
def add_ties(chain: Chain, state: Floats, unbalance: int) -> None:
    """Add the ties to the equations of the links. Each stores the energy tie·jump²/2."""
    links, columns = chain.links, chain.columns
    for i in range(1, len(chain.stations)):
        before, link, after = links[i - 1], links[i], links[i + 1]
        a, c = chain.stations[i - 1].per_kink, chain.stations[i].per_kink
        force = link.pull + link.tie * _jump(chain, state, i)
        columns[i - 1, unbalance] -= force * a
        columns[i, unbalance] += force * (a + c)
        columns[i + 1, unbalance] -= force * c
        before.pivot += link.tie * a * a
        link.pivot += link.tie * (a + c) * (a + c)
        after.pivot += link.tie * c * c
        before.coupling -= link.tie * a * (a + c)
        link.coupling -= link.tie * c * (a + c)
        before.far = link.tie * a * c
