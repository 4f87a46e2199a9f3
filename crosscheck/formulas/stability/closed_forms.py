"""The classical elastic critical loads: Timoshenko and Gere, Theory of Elastic Stability, chapters 5 and 6.

They are exact where every movement of a mode has the same shape along the member: under a constant axial force and
constant moments, with no braces or springs, and with the same supports for each movement.
"""

import math

import numpy as np

from crosscheck.formulas.stability.constants import Constants, true_constants
from crosscheck.formulas.stability.critical_load import TWIST, CriticalLoad, V, W, critical_load, is_flexure
from crosscheck.formulas.stability.moments import lateral_moments_at, moments_at
from crosscheck.formulas.stability.restraints import restraints_of
from crosscheck.formulas.stability.ritz import coupled_movements, lowest_factor
from fibre import Column, Loads, Material, Section, Supports
from fibre.runtime.compiling import Floats

_CONSTANT = 1e-9  # Moments that differ by less than this share are the same.
_ORDER = (V, W, TWIST)
# The buckling length over the real one, by how many ends are held in place and how many against turning.
_LENGTH_FACTORS = {(2, 0): 1.0, (2, 1): Supports.FIXED_PINNED.length_factor, (2, 2): 0.5, (1, 1): 2.0}


def torsional_load(section: Section, material: Material, length: float) -> float:
    """Wagner's load of pure twist about the shear centre, (G·J + π²·E·Cw/ℓ²)/r0², in N, for a buckling `length` ℓ."""
    constants = true_constants(section)
    return twisting_stiffness(constants, material, length) / constants.polar_squared


def critical_moment(section: Section, material: Material, length: float) -> float:
    """The uniform moment that buckles a beam between forks, in N·mm, if it compresses the +y side.

    Mcr = Pz·(√(βy²/4 + (G·J + π²·E·Cw/L²)/Pz) - βy/2), with Pz = π²·E·Iz/L², and Wagner's βy = ∫y·r² dA/∫y² dA.
    If the axes are not principal, the beam is taken to be free to bend in its plane as it buckles.
    """
    constants = true_constants(section)
    sideways = math.pi**2 * material.E * (constants.lateral_inertia - constants.product**2 / constants.inertia)
    flexural, half = sideways / length**2, constants.wagner_y / 2
    return flexural * (math.sqrt(half**2 + twisting_stiffness(constants, material, length) / flexural) - half)


def flexural_torsional_load(flexural: float, torsional: float, coupling: float) -> float:
    """The lower root of (Pf - P)·(Pt - P) = P²·`coupling`, which is (s/r0)² for a shear centre offset by s."""
    total = flexural + torsional
    return (
        2
        * flexural
        * torsional
        / (total + math.sqrt((flexural - torsional) ** 2 + 4 * coupling * flexural * torsional))
    )


def twisting_stiffness(constants: Constants, material: Material, length: float) -> float:
    """G·J + π²·E·Cw/ℓ², in N·mm²."""
    return material.shear_modulus * constants.torsion + math.pi**2 * material.E * constants.warping / length**2


def buckling_loads(column: Column) -> tuple[CriticalLoad, ...]:
    """The lowest critical load of each kind of mode for which a closed form holds, from the lowest up.

    They take J, Cw and the shear centre from the true outline, and leave out residual stresses, and the deflection
    before buckling. A member in the plane has the lateral supports that follow from its plane ones.
    """
    constants, found = true_constants(column.section), []
    for moves in coupled_movements(column, constants):
        ratio = common_length_factor(column, moves)
        if ratio is None or (
            TWIST in moves and not all(_is_uniform(column, loads) for loads in column.growing_loads.sets)
        ):
            continue
        own = np.ix_(*[[_ORDER.index(movement) for movement in moves]] * 2)
        growing, *held = (_softening(column, constants, loads)[own] for loads in column.growing_loads.sets)
        stiffness = _stiffness(constants, column.material, ratio * column.length)[own] - sum(held)
        if (factor := lowest_factor(stiffness, growing)) < math.inf:
            bends_alone = len(moves) == len(_ORDER) and is_flexure(
                factor, lowest_factor(stiffness[:2, :2], growing[:2, :2])
            )
            found.append(critical_load(column, factor, (V, W) if bends_alone else moves))
    return tuple(sorted(found, key=lambda critical: critical.load_factor))


def common_length_factor(column: Column, moves: tuple[str, ...]) -> float | None:
    """The buckling length over the real one, if all these movements are held as the same one of Euler's columns."""
    (supports, turns), *others = {restraints_of(column, movement) for movement in moves}
    if others or any(0 < at < 1 or k < math.inf for at, k in supports) or any(0 < k < math.inf for k in turns):
        return None
    return _LENGTH_FACTORS.get((len(supports), turns.count(math.inf)))


def _is_uniform(column: Column, loads: Loads) -> bool:
    """Whether the loads are an axial force and constant moments. A moment on a free end has no such closed form."""
    if loads.uniform or any(force for _, force in loads.points):
        return False
    if len(restraints_of(column, TWIST).supports) < 2 and (any(loads.moments) or any(loads.lateral_moments)):
        return False
    stations = tuple(sorted({0.0, 1.0, *(brace.at for brace in column.braces)}))
    diagrams = moments_at(column, loads, stations), lateral_moments_at(column, loads, stations)
    return all(np.ptp(diagram) <= _CONSTANT * np.abs(diagram).max() for diagram in diagrams)


def _stiffness(constants: Constants, material: Material, length: float) -> Floats:
    """On the amplitudes of v, w and φ."""
    matrix = np.diag([0.0, 0.0, twisting_stiffness(constants, material, length)])
    inertias = [[constants.inertia, constants.product], [constants.product, constants.lateral_inertia]]
    matrix[:2, :2] = math.pi**2 * material.E / length**2 * np.array(inertias)
    return matrix


def _softening(column: Column, constants: Constants, loads: Loads) -> Floats:
    axial = loads.axial
    moment, lateral = (diagram(column, loads, (0.5,))[0] for diagram in (moments_at, lateral_moments_at))
    with_v, with_w = axial * constants.centre_z - lateral, moment - axial * constants.centre_y
    wagner = axial * constants.polar_squared + moment * constants.wagner_y + lateral * constants.wagner_z
    return np.array([[axial, 0.0, with_v], [0.0, axial, with_w], [with_v, with_w, wagner]])
