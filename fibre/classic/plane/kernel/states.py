"""How the states of a path are recorded."""

from fibre.classic.plane.kernel.chain import GROWING, HELD, Chain, curvature_of, factors, strain_of
from fibre.runtime.compiling import Floats, inlined

PLACE, OFFSET, STRAIN, CURVATURE, MOMENT, TOTALS = range(6)  # The rows of a state, with a column for each station.
PEAK_STRAIN, FIRST_TURN = 2, 3  # In TOTALS, these follow the factors on the HELD and on the GROWING loads.


@inlined
def record(chain: Chain, state: Floats, stage: int, peak: float, row: Floats) -> None:
    """Record an equilibrium, for which the links and sections have been loaded."""
    offset = 0.0
    for j in range(len(chain.stations)):
        station, link, stub = chain.stations[j], chain.links[j], chain.stubs[j]
        offset += link.length * link.sine - link.rest_rise + stub.length * stub.sine
        row[OFFSET, j] = station.bowing * (state[j] - state[j + 1]) * link.cosine - offset
        row[STRAIN, j], row[CURVATURE, j] = strain_of(chain, state, j), curvature_of(chain, state, j)
        row[PLACE, j], row[MOMENT, j] = station.x, station.moment
    row[TOTALS, HELD], row[TOTALS, GROWING] = factors(stage, state)
    row[TOTALS, PEAK_STRAIN], row[TOTALS, FIRST_TURN] = peak, state[0]
