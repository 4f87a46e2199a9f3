"""From nodal displacements to an element's elongation and end rotations, and back."""

import math

from fem.plane.kernel.element import Triple
from fibre.runtime.compiling import Floats, Records, inlined


@inlined
def _movement(element: Records, state: Floats) -> tuple[float, float, float, float]:
    """How far the ends part along x and y, and their rotations."""
    at = element.freedoms
    return state[at[3]] - state[at[0]], state[at[4]] - state[at[1]], state[at[2]], state[at[5]]


@inlined
def corotate(element: Records, state: Floats) -> tuple[Triple, float]:
    """The basic deformations and the chord's length, exact for rigid movements of any size."""
    du, dv, first, second = _movement(element, state)
    x, y = element.dx + du, element.dy + dv
    length = math.sqrt(x * x + y * y)
    elongation = ((element.dx + x) * du + (element.dy + y) * dv) / (length + element.length)
    turn = math.atan2(element.dx * dv - element.dy * du, element.dx * x + element.dy * y)
    turn += 2 * math.pi * math.floor(((first + second) / 2 - turn) / (2 * math.pi) + 0.5)
    element.along[0], element.along[1] = x / length, y / length
    element.turn[0], element.turn[1] = -y / length**2, x / length**2
    return (elongation, first - turn, second - turn), length


@inlined
def small_rotations(element: Records, state: Floats) -> tuple[Triple, float]:
    """The same where the chord's slope enters its elongation to second order, and nothing else changes."""
    du, dv, first, second = _movement(element, state)
    length = element.length
    cos, sin = element.dx / length, element.dy / length
    turn = (cos * dv - sin * du) / length
    elongation = cos * du + sin * dv + element.geometric * length * turn * (element.tilt + turn / 2)
    slope = element.geometric * (element.tilt + turn)
    element.along[0], element.along[1] = cos - slope * sin, sin + slope * cos
    element.turn[0], element.turn[1] = -sin / length, cos / length
    return (elongation, first - turn, second - turn), length


@inlined
def turned_load(element: Records, state: Floats, x: float, y: float) -> tuple[float, float, float, float]:
    """What a load spread over the element does once the chord has turned, beyond what it did at rest.

    The load's part across the chord changes by Δq, which does the work W = Δq·L²·(φ1 - φ2)/12 on the deflection.
    Without it, a member under a load along it would buckle too soon. With β the chord's turn, this returns
    ∂W/∂φ1, ∂W/∂β, ∂²W/∂φ1∂β and ∂²W/∂β².
    """
    du, dv, first, second = _movement(element, state)
    along, across = (element.dx * x + element.dy * y) / 12, (element.dx * y - element.dy * x) / 12
    if element.exact:
        now_along = (element.along[0] * x + element.along[1] * y) * element.length / 12
        now_across = (element.along[0] * y - element.along[1] * x) * element.length / 12
        return now_across - across, -now_along * (first - second), -now_along, -now_across * (first - second)
    along *= element.geometric
    turn = element.tilt + element.turn[0] * du + element.turn[1] * dv
    return -along * turn, -along * (first - second), -along, 0.0


@inlined
def add_turned_load(element: Records, moment: float, couple: float, nodal: Floats) -> None:
    """Add the first two values of `turned_load` to the nodal forces."""
    at = element.freedoms
    for axis in range(2):
        nodal[at[axis]] -= couple * element.turn[axis]
        nodal[at[3 + axis]] += couple * element.turn[axis]
    nodal[at[2]] += moment
    nodal[at[5]] -= moment


@inlined
def take_forces(element: Records, force: float, first: float, second: float, nodal: Floats) -> None:
    """Take from the nodes what holds an element's basic forces."""
    at = element.freedoms
    for axis in range(2):
        pull = force * element.along[axis] - (first + second) * element.turn[axis]
        nodal[at[axis]] += pull
        nodal[at[3 + axis]] -= pull
    nodal[at[2]] -= first
    nodal[at[5]] -= second


@inlined
def add_stiffness(element: Records, geometric: Triple, start: int, end: int, matrix: Floats) -> None:
    """Add an element's tangent to a matrix in which its nodes begin at the rows `start` and `end`.

    The `geometric` stiffness couples the chord's turn with itself, with its stretching, and with φ1 - φ2.
    """
    string, shear, swing = geometric
    k, along, turn = element.stiffness, element.along, element.turn
    mixed, turning = shear - k[0, 1] - k[0, 2], string + k[1, 1] + 2 * k[1, 2] + k[2, 2]
    for i in range(2):
        for j in range(2):
            entry = along[i] * (k[0, 0] * along[j] + mixed * turn[j]) + turn[i] * (mixed * along[j] + turning * turn[j])
            matrix[start + i, start + j] += entry
            matrix[end + i, end + j] += entry
            matrix[start + i, end + j] -= entry
            matrix[end + i, start + j] -= entry
        for side, row in (1, start + 2), (2, end + 2):
            entry = k[0, side] * along[i] - (k[1, side] + k[2, side] - (3 - 2 * side) * swing) * turn[i]
            matrix[start + i, row] -= entry
            matrix[row, start + i] -= entry
            matrix[end + i, row] += entry
            matrix[row, end + i] += entry
    matrix[start + 2, start + 2] += k[1, 1]
    matrix[end + 2, end + 2] += k[2, 2]
    matrix[start + 2, end + 2] += k[1, 2]
    matrix[end + 2, start + 2] += k[1, 2]


@inlined
def basic_change(element: Records, change: Floats) -> Triple:
    """The change in the basic deformations for a small change in the nodal displacements."""
    du, dv, first, second = _movement(element, change)
    turn = element.turn[0] * du + element.turn[1] * dv
    return element.along[0] * du + element.along[1] * dv, first - turn, second - turn
