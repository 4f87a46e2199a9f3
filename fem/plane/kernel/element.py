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

from fem.plane.kernel.end_hinge import arc_terms
from fem.plane.kernel.records import CURVATURE, ELASTIC, GROWING, HELD, STATIONS, STRAIN, Cells, Fibres
from fem.plane.kernel.section import respond
from fibre.runtime.compiling import Floats, Records, inlined, kernel

Triple = tuple[float, float, float]
Factors = tuple[float, float, float, float, float, float]

XI = (1 + np.array([-1, -math.sqrt(3 / 7), 0, math.sqrt(3 / 7), 1])) / 2
WEIGHTS = np.array([9, 49, 64, 49, 9]) / 180

# A section that has yielded through keeps this share of its stiffness in the tangent, but not in its forces.
FLOOR = 1e-10

# An element is solved for each unit basic force, for its unbalance, and for a unit of load factor.
UNBALANCE, RATE = range(2)
_DEFLECTION, _STIFFNESS, _CASES = range(3)  # Rows of the workspace. The five cases follow one another.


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
    return float(element.bow[station] - element.geometric * element.length**2 * sag)


@inlined
def span_forces(element: Records, station: int, x: float, y: float) -> tuple[float, float]:
    """The axial force and the moment that a load, spread evenly over the element, adds at a station.

    The load is resolved along the chord at rest. `corotation.turned_load` adds what the chord's turn does.
    """
    across, along = element.dx * y - element.dy * x, (element.dx * x + element.dy * y) / element.length
    return along * (0.5 - XI[station]), -across * XI[station] * (1 - XI[station]) / 2


@kernel
def station_forces(element: Records, state: Floats, station: int, growing: float, held: float) -> tuple[float, float]:
    """The axial force and the moment that statics give a station, at these factors on the two sets of loads."""
    force, first, second = state[element.block], state[element.block + 1], state[element.block + 2]
    load, xi = element.load, XI[station]
    x, y = growing * load[GROWING, 0] + held * load[HELD, 0], growing * load[GROWING, 1] + held * load[HELD, 1]
    n, m = span_forces(element, station, x, y)
    return force + n, (xi - 1) * first + xi * second + force * deflection(element, state, station) + m


@inlined
def _gaps(element: Records, state: Floats, basic: Triple, work: Floats) -> Triple:
    """The chord's elongation and end rotations, less those that the stations add up to."""
    elongation, first, second = basic
    for i in range(STATIONS):
        weight, curvature = WEIGHTS[i] * element.length, state[element.block + CURVATURE + i]
        elongation -= weight * state[element.block + STRAIN + i]
        elongation -= weight * curvature * (work[_DEFLECTION, i] + element.bow[i]) / 2  # Shortening by bowing.
        first -= weight * (XI[i] - 1) * curvature
        second -= weight * XI[i] * curvature
    return elongation, first, second


@inlined
def _may_hinge(element: Records, station: int) -> bool:
    """Whether a station is the end of a member that can yield, under exact kinematics."""
    is_end = (station == 0 and not element.continues) or (station == STATIONS - 1 and element.closes)
    return bool(is_end and element.exact and element.response != ELASTIC)


@inlined
def _beside_end(element: Records, state: Floats, end: int) -> tuple[float, float]:
    """u and θ of `fem.plane.kernel.end_hinge` for an end station, or zeros if it has no such terms."""
    if not _may_hinge(element, end):
        return 0.0, 0.0
    slope, stretch = 0.0, WEIGHTS[end] * state[element.block + STRAIN + end]
    for i in range(STATIONS):
        slope += (i != end) * WEIGHTS[i] * (XI[i] - 1 + XI[end]) * state[element.block + CURVATURE + i]
    return stretch / (1 + stretch), slope * element.length


@inlined
def _stations(
    cells: Cells, fibres: Fibres, element: Records, state: Floats, held: float, work: Floats
) -> tuple[float, float, float]:
    """Linearise each section and eliminate its axial strain.

    Returns the largest unbalanced force, and what hinges add to the elongation and to the end rotations.
    """
    force, first, second = state[element.block], state[element.block + 1], state[element.block + 2]
    load, worst, elongation, rotation = element.load, 0.0, 0.0, 0.0
    x, y = state[0] * load[GROWING, 0] + held * load[HELD, 0], state[0] * load[GROWING, 1] + held * load[HELD, 1]
    (u1, slope1), (u2, slope2) = _beside_end(element, state, 0), _beside_end(element, state, STATIONS - 1)
    for i in range(STATIONS):
        at = state[element.block + STRAIN + i], state[element.block + CURVATURE + i]
        n, m, axial, coupling, bending = respond(cells, fibres, element, i, at)
        compliance = 1 / max(axial, FLOOR * element.axial)
        shift = coupling * compliance
        reduced = max(bending - shift * coupling, FLOOR * element.bending)
        element.softness[i] = reduced / element.bending
        v, weight, span = deflection(element, state, i), WEIGHTS[i] * element.length, span_forces(element, i, x, y)
        # How the station's axial force and its moment grow with N, and with each end moment beyond the linear part.
        n_force, n_moments, m_force = 1.0, 0.0, v
        m_moments = u1 * (1 - XI[i]) * (i > 0) - u2 * XI[i] * (i < STATIONS - 1)
        if _may_hinge(element, i):
            e, g = arc_terms(element.length, weight * at[0], weight * at[1], 1 - 2 * XI[i], slope2 if i else slope1)
            n_force, n_moments, m_force, m_moments = 1 + e.by_length, g.by_length, e.by_turn, m_moments + g.by_turn
            elongation, rotation = elongation + e.value, rotation + g.value
            # Their geometric stiffness, about the level `shift`, where the section's own has no coupling. That
            # between δ and θ is small beside the other stations' bending stiffness, and is left out of the tangent.
            axial = -weight * (force * e.by_length_twice + (first + second) * g.by_length_twice)
            coupling = -weight * (force * e.by_both + (first + second) * g.by_both) - shift * axial
            reduced -= weight * force * e.by_turn_twice + shift * (2 * coupling + shift * axial)
            compliance = 1 / (1 / compliance + axial)
            shift, reduced = shift + coupling * compliance, reduced - coupling**2 * compliance
        lack_n = n_force * force + n_moments * (first + second) + span[0] - n
        lack_m = m_force * force + (XI[i] - 1 + m_moments) * first + (XI[i] + m_moments) * second + span[1] - m
        worst = max(worst, abs(lack_n) + abs(lack_m) / element.reach)
        element.compliance[i], element.shift[i] = compliance, shift
        element.thrust[0, i], element.thrust[1, i] = n_force, n_moments
        rate_n, rate_m = span_forces(element, i, load[GROWING, 0], load[GROWING, 1])
        element.stretch[UNBALANCE, i], element.stretch[RATE, i] = lack_n * compliance, rate_n * compliance
        work[_DEFLECTION, i], work[_STIFFNESS, i] = v, weight * reduced
        work[_CASES, i] = weight * (m_force - shift * n_force)
        work[_CASES + 1, i] = weight * (XI[i] - 1 + m_moments - shift * n_moments)
        work[_CASES + 2, i] = weight * (XI[i] + m_moments - shift * n_moments)
        work[_CASES + 3 + UNBALANCE, i] = weight * (lack_m - shift * lack_n)
        work[_CASES + 3 + RATE, i] = weight * (rate_m - shift * rate_n)
    return worst, elongation, rotation


@inlined
def _eliminate_curvatures(element: Records, force: float, work: Floats) -> int:
    """Find the curvatures in each case. Returns the negative pivots."""
    g = element.geometric * force * element.length**3
    inner = _factorise(
        work[_STIFFNESS, 1] + g * WEIGHTS[1] * SAG[0, 0],
        g * WEIGHTS[1] * SAG[0, 1],
        g * WEIGHTS[1] * SAG[0, 2],
        work[_STIFFNESS, 2] + g * WEIGHTS[2] * SAG[1, 1],
        g * WEIGHTS[2] * SAG[1, 2],
        work[_STIFFNESS, 3] + g * WEIGHTS[3] * SAG[2, 2],
    )
    start, end, out = 1 / work[_STIFFNESS, 0], 1 / work[_STIFFNESS, 4], element.curvatures
    for case in range(5):
        row = _CASES + case
        out[case, 1], out[case, 2], out[case, 3] = _solve(inner, work[row, 1], work[row, 2], work[row, 3])
        out[case, 0], out[case, 4] = work[row, 0] * start, work[row, 4] * end
    return _negatives(inner) + int(start < 0) + int(end < 0)


@inlined
def _virtual_work(element: Records, work: Floats, force: int, case: int) -> float:
    total = 0.0
    for i in range(STATIONS):
        total += work[_CASES + force, i] * element.curvatures[case, i]
    return total


@inlined
def linearise(
    cells: Cells, fibres: Fibres, element: Records, state: Floats, basic: Triple, held: float, work: Floats
) -> tuple[float, float, int]:
    """Condense the element to δq = forces + stiffness·δ(basic), with the share `held` of its held load on it.

    Returns its unbalanced force, its incompatible strain, and the unstable modes that it hides.
    """
    unbalance, elongation, rotation = _stations(cells, fibres, element, state, held, work)
    gap = _gaps(element, state, (basic[0] - elongation, basic[1] - rotation, basic[2] - rotation), work)
    hidden = _eliminate_curvatures(element, state[element.block], work)
    axial = mixed = turning = 0.0
    for i in range(STATIONS):
        give, by_force, by_moments = element.compliance[i] * element.length, element.thrust[0, i], element.thrust[1, i]
        axial, mixed = axial + WEIGHTS[i] * give * by_force**2, mixed + WEIGHTS[i] * give * by_force * by_moments
        turning, hidden = turning + WEIGHTS[i] * give * by_moments**2, hidden + int(give < 0)
    flexibility = _factorise(
        _virtual_work(element, work, 0, 0) + axial,
        _virtual_work(element, work, 0, 1) + mixed,
        _virtual_work(element, work, 0, 2) + mixed,
        _virtual_work(element, work, 1, 1) + turning,
        _virtual_work(element, work, 1, 2) + turning,
        _virtual_work(element, work, 2, 2) + turning,
    )
    k, q = element.stiffness, element.forces
    for j in range(3):
        k[j, 0], k[j, 1], k[j, 2] = _solve(flexibility, 1.0 * (j == 0), 1.0 * (j == 1), 1.0 * (j == 2))
    for cause in range(2):
        lacking, stretch, turn = 1.0 * (cause == UNBALANCE), 0.0, 0.0
        for i in range(STATIONS):
            own = WEIGHTS[i] * element.length * element.stretch[cause, i]
            stretch, turn = stretch + own * element.thrust[0, i], turn + own * element.thrust[1, i]
        q[cause, 0], q[cause, 1], q[cause, 2] = _solve(
            flexibility,
            lacking * gap[0] - _virtual_work(element, work, 0, 3 + cause) - stretch,
            lacking * gap[1] - _virtual_work(element, work, 1, 3 + cause) - turn,
            lacking * gap[2] - _virtual_work(element, work, 2, 3 + cause) - turn,
        )
    misfit = (abs(gap[0]) + (abs(gap[1]) + abs(gap[2])) * element.reach) / element.gauge
    return unbalance, misfit, hidden - _negatives(flexibility)


@inlined
def recover(element: Records, basic: Triple, cause: int, share: float, out: Floats) -> None:
    """Fill in the element's unknowns from the change in its basic deformations, with a `share` of its own `cause`."""
    k, block = element.stiffness, element.block
    for j in range(3):
        own = share * element.forces[cause, j]
        out[block + j] = own + k[j, 0] * basic[0] + k[j, 1] * basic[1] + k[j, 2] * basic[2]
    force, first, second = out[block], out[block + 1], out[block + 2]
    for i in range(STATIONS):
        curvature = share * element.curvatures[3 + cause, i] + element.curvatures[0, i] * force
        curvature += element.curvatures[1, i] * first + element.curvatures[2, i] * second
        thrust = element.thrust[0, i] * force + element.thrust[1, i] * (first + second)
        strain = share * element.stretch[cause, i] + element.compliance[i] * thrust
        out[block + STRAIN + i], out[block + CURVATURE + i] = strain - element.shift[i] * curvature, curvature
