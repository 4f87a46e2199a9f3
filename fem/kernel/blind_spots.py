"""Errors that coarse meshes may share, so that refinement shows them late. Each is read from a single state."""

from numpy.polynomial import Legendre

from fem.kernel.element import WEIGHTS, XI, station_forces
from fem.kernel.measures import deformation
from fem.kernel.records import STATIONS
from fibre.compiling import Floats, Records, kernel

_NEAR_HINGE = 2e-3  # A stiffer station is over 0.5 % below its limit, so its neighbours yield with it.
# The two highest terms of the quartic through an element's stations. The last but one errs about a third as much.
_QUARTIC, _CUBIC = (WEIGHTS * Legendre.basis(n)(2 * XI - 1) * share for n, share in ((4, 1.0), (3, 1 / 3)))


@kernel
def turned_shear(elements: Records, state: Floats, at_strain_limit: bool) -> float:
    """An element leaves out the share of the shear that its own bending turns into axial force.

    That matters where the largest strain is at the end of a member. Returns it over the forces there, or
    for a hinge, the share of the work that it would do.
    """
    largest = error = 0.0
    for element in elements:
        for i in range(STATIONS):
            strain, curvature = deformation(element, state, i, 1.0)
            if abs(strain) + abs(curvature) * element.reach <= largest:
                continue
            largest, error = abs(strain) + abs(curvature) * element.reach, 0.0
            if (i == 0 and not element.continues) or (i == STATIONS - 1 and element.closes):
                turn = 0.0
                for j in range(STATIONS):
                    turn += WEIGHTS[j] * (XI[j] - 1 + XI[i]) * deformation(element, state, j, 1.0)[1]
                force, first, second = state[element.block], state[element.block + 1], state[element.block + 2]
                stretch, bend = (1.0, 1 / element.reach) if at_strain_limit else (abs(strain), abs(curvature))
                work = abs(force) * stretch + abs(second if i else first) * bend
                error = abs((first + second) * turn) * stretch / work
    return error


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


@kernel
def roughness(elements: Records, state: Floats) -> float:
    """A yield front kinks the curvature, so that the stations leave the turn of a column in doubt.

    Returns the share of the largest section forces that this doubt would add over each mm of buckling length.
    """
    turn = moment = 0.0
    for element in elements:
        quartic = cubic = 0.0
        for i in range(STATIONS):
            curvature = deformation(element, state, i, 1.0)[1]
            quartic, cubic = quartic + _QUARTIC[i] * curvature, cubic + _CUBIC[i] * curvature
            moment = max(moment, abs(station_forces(element, state, i, 0.0, 0.0)[1]))
        turn += (abs(quartic) + abs(cubic)) * element.length
    force = abs(state[elements[0].block])
    return float(turn * force / (moment + force * elements[0].reach / 2))
