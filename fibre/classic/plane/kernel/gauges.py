"""What is watched while the member is loaded."""

from fibre.classic.plane.kernel.chain import Chain, curvature_of, strain_of
from fibre.classic.plane.kernel.equilibrium import Control, most_strained, read
from fibre.classic.plane.kernel.stresses import unloading
from fibre.classic.plane.kernel.strips import Section
from fibre.runtime.compiling import Floats, inlined, kernel


@kernel
def peak_strain(chain: Chain, state: Floats) -> float:
    """The largest strain of the outline, read off a parabola through the three stations round it."""
    (edge, middle), stations = most_strained(chain, state), chain.stations
    j = edge.station
    if not (chain.links[j].rest_length and chain.links[j + 1].rest_length):
        return middle
    before, after = stations[j].x - stations[j - 1].x, stations[j + 1].x - stations[j].x
    up = (middle - read(chain, Control(j - 1, edge.strain, edge.curvature), state)) / before
    down = (read(chain, Control(j + 1, edge.strain, edge.curvature), state) - middle) / after
    slope, second = (up * after + down * before) / (before + after), 2 * (down - up) / (before + after)
    return float(middle - slope * slope / (2 * second)) if second < 0 else middle


@inlined
def steepest(chain: Chain, state: Floats) -> float:
    """The largest angle by which a link has turned."""
    angle = 0.0
    for i in range(len(chain.links)):
        angle = max(angle, abs(state[i]))
    return angle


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
    return float(total / chain.member.length)


@inlined
def loaded_end(chain: Chain) -> float:
    """The share of its bending stiffness that is left in the softer end that carries an applied moment alone, or 1."""
    bending = 1.0
    for end in range(2):
        if chain.member.loaded[end]:
            bending = min(bending, chain.stations[end * (len(chain.stations) - 1)].bending)
    return bending
