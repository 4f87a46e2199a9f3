"""From nodal displacements to an element's elongation and end rotations, and back."""

import math
from typing import NamedTuple

from fem.kernel.element import Triple
from fem.kernel.layout import FIRST_NODE
from fibre.compiling import Floats, Records, inlined


class Chord(NamedTuple):
    """An element's chord: its basic deformations, and their gradients in the relative movement of its ends."""

    basic: Triple
    along_x: float
    along_y: float
    turn_x: float
    turn_y: float
    length: float
    lever: float  # 1 if the end moments act on a chord that turns and stretches, 0 if not.


@inlined
def _movement(element: Records, state: Floats) -> tuple[float, float, float, float]:
    a, b = FIRST_NODE + element.dofs[0], FIRST_NODE + element.dofs[1]
    return state[b] - state[a], state[b + 1] - state[a + 1], state[a + 2], state[b + 2]


@inlined
def corotated(element: Records, state: Floats) -> Chord:
    """Exact for rigid movements of any size."""
    du, dv, first, second = _movement(element, state)
    x, y = element.dx + du, element.dy + dv
    length = math.sqrt(x * x + y * y)
    elongation = ((element.dx + x) * du + (element.dy + y) * dv) / (length + element.length)
    turn = math.atan2(element.dx * dv - element.dy * du, element.dx * x + element.dy * y)
    turn += 2 * math.pi * math.floor(((first + second) / 2 - turn) / (2 * math.pi) + 0.5)
    cos, sin = x / length, y / length
    return Chord((elongation, first - turn, second - turn), cos, sin, -sin / length, cos / length, length, 1.0)


@inlined
def second_order(element: Records, state: Floats) -> Chord:
    """Small rotations: the chord's slope enters the elongation to second order, and nothing else changes."""
    du, dv, first, second = _movement(element, state)
    length = element.length
    cos, sin = element.dx / length, element.dy / length
    turn = (cos * dv - sin * du) / length
    elongation = cos * du + sin * dv + length * turn * (element.tilt + turn / 2)
    slope = element.tilt + turn
    basic = elongation, first - turn, second - turn
    return Chord(basic, cos - slope * sin, sin + slope * cos, -sin / length, cos / length, length, 0.0)


@inlined
def store_transform(element: Records, chord: Chord) -> None:
    """The gradient of the basic deformations in the element's six freedoms."""
    t = element.transform
    for end in range(2):
        sign, dof = 2 * end - 1, 3 * end
        t[0, dof], t[0, dof + 1], t[0, dof + 2] = sign * chord.along_x, sign * chord.along_y, 0.0
        for row in range(1, 3):
            t[row, dof], t[row, dof + 1] = -sign * chord.turn_x, -sign * chord.turn_y
            t[row, dof + 2] = 1.0 * (row == end + 1)


@inlined
def geometric_stiffness(element: Records, chord: Chord, state: Floats, i: int, j: int) -> float:
    """What the basic forces add to the stiffness between two freedoms, as the chord turns."""
    t = element.transform
    turn_i, turn_j = 1.0 * (i == 2) - t[1, i], 1.0 * (j == 2) - t[1, j]
    shear = chord.lever * (state[element.block + 1] + state[element.block + 2]) / chord.length
    return float(state[element.block] * chord.length * turn_i * turn_j + shear * (t[0, i] * turn_j + turn_i * t[0, j]))


@inlined
def basic_change(element: Records, change: Floats) -> Triple:
    """The change in the basic deformations for a small change in the nodal displacements."""
    du, dv, first, second = _movement(element, change)
    t = element.transform
    back = t[1, 3] * du + t[1, 4] * dv
    return t[0, 3] * du + t[0, 4] * dv, first + back, second + back
