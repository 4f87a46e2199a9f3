"""The local element: a mixed beam-column in the frame of its chord.

Its unknowns are the basic forces N, M1, M2 and the strain and curvature at five Lobatto stations.
Equilibrium holds at each station, with the moment (ξ - 1)·M1 + ξ·M2 + N·v, where the deflection v
is the quartic that the curvatures give. Compatibility holds as three integrals. All of this is the
stationary point of one functional, so the tangent is symmetric. The axial strain is free to follow a
moving neutral axis, and an end section feels the end moment exactly.
"""

import math

import numpy as np
from numpy.polynomial import Polynomial

from fem.kernel.layout import CURVATURE, STATIONS, STRAIN, History, Sections
from fem.kernel.section import respond
from fibre.compiling import Floats, Records, inlined

Triple = tuple[float, float, float]
Factors = tuple[float, float, float, float, float, float]

XI = (1 + np.array([-1, -math.sqrt(3 / 7), 0, math.sqrt(3 / 7), 1])) / 2
WEIGHTS = np.array([9, 49, 64, 49, 9]) / 180

# A section that has yielded through keeps this share of its stiffness in the tangent, but not in its forces.
_FLOOR = 1e-10
_HINGE = 1e-7  # With less than this share left, it counts as a hinge.


def _laplacian() -> Floats:
    """∫v'² dξ as a quadratic form in the deflections at the three inner stations."""
    shapes = [Polynomial.fromroots(np.delete(XI, i)) for i in (1, 2, 3)]
    slopes = np.array([shape.deriv()(XI) / shape(XI[i + 1]) for i, shape in enumerate(shapes)])
    return np.asarray(slopes * WEIGHTS @ slopes.T)


SAG = np.linalg.inv(_laplacian()) * WEIGHTS[1:4]  # v = -length²·SAG·κ at the inner stations.


@inlined
def _factorise(a00: float, a01: float, a02: float, a11: float, a12: float, a22: float) -> Factors:
    """L·D·Lᵀ of a symmetric 3×3 matrix: the inverse pivots, then the multipliers."""
    d0 = 1 / a00
    l10, l20 = a01 * d0, a02 * d0
    d1 = 1 / (a11 - l10 * a01)
    l21 = (a12 - l20 * a01) * d1
    return d0, d1, 1 / (a22 - l20 * a02 - l21 * (a12 - l20 * a01)), l10, l20, l21


@inlined
def _solve(factors: Factors, b0: float, b1: float, b2: float) -> Triple:
    d0, d1, d2, l10, l20, l21 = factors
    c1 = b1 - l10 * b0
    x2 = (b2 - l20 * b0 - l21 * c1) * d2
    x1 = c1 * d1 - l21 * x2
    return b0 * d0 - l10 * x1 - l20 * x2, x1, x2


@inlined
def _negatives(factors: Factors) -> int:
    return int(factors[0] < 0) + int(factors[1] < 0) + int(factors[2] < 0)


@inlined
def deflection(element: Records, state: Floats, station: int) -> float:
    """The offset from the chord at a station, bow included."""
    if station in (0, STATIONS - 1):
        return 0.0
    sag = 0.0
    for j in range(3):
        sag += SAG[station - 1, j] * state[element.block + CURVATURE + 1 + j]
    return float(element.bow[station] - element.length**2 * sag)


@inlined
def _gaps(element: Records, state: Floats, basic: Triple, room: Floats) -> Triple:
    """The chord's elongation and end rotations, less those that the stations add up to."""
    elongation, first, second = basic
    for i in range(STATIONS):
        weight, curvature = WEIGHTS[i] * element.length, state[element.block + CURVATURE + i]
        elongation -= weight * state[element.block + STRAIN + i]
        elongation -= weight * curvature * (room[0, i] + element.bow[i]) / 2  # Shortening by bowing.
        first -= weight * (XI[i] - 1) * curvature
        second -= weight * XI[i] * curvature
    return elongation, first, second


@inlined
def _stations(sections: Sections, history: History, element: Records, state: Floats, room: Floats) -> float:
    """Linearise each section and eliminate its axial strain. Returns the largest unbalanced force.

    `room` takes the deflections, the reduced bending stiffnesses, and the four right-hand sides.
    """
    force, first, second = state[element.block], state[element.block + 1], state[element.block + 2]
    worst = 0.0
    for i in range(STATIONS):
        at = state[element.block + STRAIN + i], state[element.block + CURVATURE + i]
        n, m, axial, coupling, bending = respond(sections, history, element, i, at)
        v, weight = deflection(element, state, i), WEIGHTS[i] * element.length
        lack_n, lack_m = force - n, (XI[i] - 1) * first + XI[i] * second + force * v - m
        worst = max(worst, abs(lack_n) + abs(lack_m) / element.reach)
        compliance = 1 / max(axial, _FLOOR * element.axial)
        shift = coupling * compliance
        reduced = bending - shift * coupling
        element.hinge[i] = reduced < _HINGE * element.bending
        element.compliance[i], element.shift[i], element.stretch[i] = compliance, shift, lack_n * compliance
        room[0, i], room[1, i] = v, weight * max(reduced, _FLOOR * element.bending)
        room[2, i], room[3, i], room[4, i] = weight * (v - shift), weight * (XI[i] - 1), weight * XI[i]
        room[5, i] = weight * (lack_m - shift * lack_n)
    return worst


@inlined
def _eliminate_curvatures(element: Records, force: float, room: Floats) -> int:
    """Find the curvatures for each unit basic force, and for the unbalance. Returns the negative pivots."""
    g = force * element.length**3
    inner = _factorise(
        room[1, 1] + g * WEIGHTS[1] * SAG[0, 0],
        g * WEIGHTS[1] * SAG[0, 1],
        g * WEIGHTS[1] * SAG[0, 2],
        room[1, 2] + g * WEIGHTS[2] * SAG[1, 1],
        g * WEIGHTS[2] * SAG[1, 2],
        room[1, 3] + g * WEIGHTS[3] * SAG[2, 2],
    )
    start, end, out = 1 / room[1, 0], 1 / room[1, 4], element.curvatures
    for k in range(4):
        out[k, 1], out[k, 2], out[k, 3] = _solve(inner, room[2 + k, 1], room[2 + k, 2], room[2 + k, 3])
        out[k, 0], out[k, 4] = room[2 + k, 0] * start, room[2 + k, 4] * end
    return _negatives(inner)


@inlined
def _work(element: Records, room: Floats, force: int, case: int) -> float:
    total = 0.0
    for i in range(STATIONS):
        total += room[2 + force, i] * element.curvatures[case, i]
    return total


@inlined
def linearise(
    sections: Sections, history: History, element: Records, state: Floats, basic: Triple, room: Floats
) -> tuple[float, float, int]:
    """Condense the element to δq = forces + stiffness·δ(basic).

    Returns its unbalanced force, its incompatible strain, and the unstable modes that it hides.
    """
    unbalance = _stations(sections, history, element, state, room)
    gap = _gaps(element, state, basic, room)
    hidden = _eliminate_curvatures(element, state[element.block], room)
    axial = stretch = 0.0
    for i in range(STATIONS):
        axial += WEIGHTS[i] * element.length * element.compliance[i]
        stretch += WEIGHTS[i] * element.length * element.stretch[i]
    flexibility = _factorise(
        _work(element, room, 0, 0) + axial,
        _work(element, room, 0, 1),
        _work(element, room, 0, 2),
        _work(element, room, 1, 1),
        _work(element, room, 1, 2),
        _work(element, room, 2, 2),
    )
    k, q = element.stiffness, element.forces
    for j in range(3):
        k[j, 0], k[j, 1], k[j, 2] = _solve(flexibility, 1.0 * (j == 0), 1.0 * (j == 1), 1.0 * (j == 2))
    q[0], q[1], q[2] = _solve(
        flexibility,
        gap[0] - _work(element, room, 0, 3) - stretch,
        gap[1] - _work(element, room, 1, 3),
        gap[2] - _work(element, room, 2, 3),
    )
    misfit = (abs(gap[0]) + (abs(gap[1]) + abs(gap[2])) * element.reach) / element.length
    return unbalance, misfit, hidden - _negatives(flexibility)


@inlined
def recover(element: Records, basic: Triple, unbalanced: float, out: Floats) -> None:
    """Fill in the element's unknowns from the change in its basic deformations.

    `unbalanced` is 1 to remove the element's own unbalance too, and 0 for a pure tangent.
    """
    k, block = element.stiffness, element.block
    for j in range(3):
        out[block + j] = unbalanced * element.forces[j] + k[j, 0] * basic[0] + k[j, 1] * basic[1] + k[j, 2] * basic[2]
    for i in range(STATIONS):
        curvature = unbalanced * element.curvatures[3, i]
        for j in range(3):
            curvature += element.curvatures[j, i] * out[block + j]
        strain = unbalanced * element.stretch[i] + element.compliance[i] * out[block]
        out[block + STRAIN + i], out[block + CURVATURE + i] = strain - element.shift[i] * curvature, curvature
