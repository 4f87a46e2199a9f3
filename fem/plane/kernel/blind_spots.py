"""An error that coarse meshes may share, so that refinement shows it late. It is read from a single state."""

from fem.plane.kernel.element import station_forces
from fem.plane.kernel.records import STATIONS
from fibre.runtime.compiling import Floats, Records, kernel

_NEAR_HINGE = 2e-3  # A stiffer station is over 0.5 % below its limit, so its neighbours yield with it.


@kernel
def hinge_between_stations(elements: Records, state: Floats, growing: float, held: float) -> float:
    """A hinge can only form at a station. Returns by what share the moment between two of them is higher."""
    error = 0.0
    for element in elements:
        softest, highest = 1.0, 0.0
        for i in range(STATIONS):
            softest = min(softest, element.softness[i])
            highest = max(highest, abs(station_forces(element, state, i, growing, held)[1]))
        force, middle = station_forces(element, state, STATIONS // 2, growing, held)
        start, end = -state[element.block + 1], state[element.block + 2]
        slope, bend = end - start, 2 * (start + end) - 4 * middle
        if softest < _NEAR_HINGE and abs(slope) < abs(bend):
            excess = abs(middle - slope**2 / (4 * bend)) - highest
            error = max(error, excess / (highest + abs(force) * element.reach / 2))
    return error
