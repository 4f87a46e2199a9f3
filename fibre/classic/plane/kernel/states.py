"""How the states of a path are recorded."""

from fibre.classic.plane.kernel.chain import curvature_of, factors, kink_of, strain_of
from fibre.classic.plane.kernel.records import GROWING, HELD, Chain
from fibre.runtime.compiling import Floats, inlined

PLACE, OFFSET, STRAIN, CURVATURE, MOMENT, TOTALS = range(6)  # The rows of a state, with a column for each station.
PEAK_STRAIN, FIRST_TURN, WATCHED_STRAIN = 2, 3, 4  # In TOTALS, after the factors on the HELD and the GROWING loads.


@inlined
def record(chain: Chain, state: Floats, stage: int, strains: tuple[float, float], row: Floats) -> None:
    """Record an equilibrium, for which the links and sections have been loaded.

    `strains` are the peak, and the share of the limit that is used. OFFSET has a meaning only for a straight member.
    """
    offset = 0.0
    for j in range(len(chain.stations)):
        station, link, stub = chain.stations[j], chain.links[chain.stations[j].link], chain.stubs[j]
        offset += link.length * link.sine - link.rest_rise + stub.length * stub.sine
        row[OFFSET, j] = station.bowing * kink_of(station, state) * link.cosine - offset
        row[STRAIN, j], row[CURVATURE, j] = strain_of(chain, state, j), curvature_of(chain, state, j)
        row[PLACE, j], row[MOMENT, j] = station.x, station.moment * station.area * station.size
    row[TOTALS, HELD], row[TOTALS, GROWING] = factors(stage, state)
    row[TOTALS, PEAK_STRAIN], row[TOTALS, WATCHED_STRAIN] = strains
    row[TOTALS, FIRST_TURN] = state[0]
