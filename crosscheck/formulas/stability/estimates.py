"""A quick estimate of the load at which a member that is solved in its plane would leave it."""

import math
from dataclasses import replace

from crosscheck.formulas.stability.closed_forms import common_length_factor, flexural_torsional_load, twisting_stiffness
from crosscheck.formulas.stability.constants import Constants, thin_walled_constants
from crosscheck.formulas.stability.critical_load import (
    TWIST,
    CriticalLoad,
    V,
    W,
    critical_load,
    has_bending_loads,
    is_flexure,
)
from crosscheck.formulas.stability.ritz import Buckling, coupled_movements
from fibre import Column, Loads, Material

_TERMS = 6  # Trial shapes a span. They follow a full wave to 2e-4, far within thin-walled theory's own error.


def out_of_plane(column: Column) -> CriticalLoad | None:
    """The lowest elastic critical state in which a member moves along z or twists: None if it has none.

    An end that is fixed in the plane is clamped, a free one is free, and the others are forks, unless `column.lateral`
    says otherwise. Only braces that hold "z" or "twist" help. J and Cw are those of thin-walled theory.
    """
    constants = thin_walled_constants(column.section)
    factor, moves = min((_load_factor(column, constants, moves), moves) for moves in _groups(column, constants))
    if moves == (V, W, TWIST) and is_flexure(factor, _load_factor(column, constants, (V, W))):
        moves = V, W
    return critical_load(column, factor, moves) if factor < math.inf else None


def out_of_plane_multiple(column: Column, load_factor: float, *, bending: bool = True) -> float:
    """How many times the loads at a load factor, held ones included, make it move along z or twist. It may be infinite.

    Without `bending`, only the axial force counts, as if it were centred.
    """
    growing, constants = column.growing_loads, thin_walled_constants(column.section)
    axial = load_factor * growing.axial + (growing.held.axial if growing.held else 0.0)
    if _is_bent(column) and bending:
        energies = (Buckling(column, constants, moves, _TERMS) for moves in _groups(column, constants))
        return min(energy.multiple(load_factor, growing, growing.held) for energy in energies)
    groups = _groups(column, constants, bending=False)
    return min(_centred_load(column, constants, moves) for moves in groups) / axial if axial > 0 else math.inf


def _groups(column: Column, constants: Constants, *, bending: bool = True) -> list[tuple[str, ...]]:
    return [moves for moves in coupled_movements(column, constants, bending=bending) if moves != (V,)]


def _is_bent(column: Column) -> bool:
    off_plane = column.lateral is not None and any(column.lateral.eccentricities)
    return off_plane or any(column.eccentricity) or has_bending_loads(column)


def _load_factor(column: Column, constants: Constants, moves: tuple[str, ...]) -> float:
    growing = column.growing_loads
    if _is_bent(column) or growing.axial <= 0:
        return Buckling(column, constants, moves, _TERMS).load_factor(growing, growing.held)
    held = growing.held.axial if growing.held else 0.0
    return max(_centred_load(column, constants, moves) - held, 0.0) / growing.axial


def _centred_load(column: Column, constants: Constants, moves: tuple[str, ...]) -> float:
    if V not in moves and (factor := common_length_factor(column, moves)):
        # The usual column of a study, for which closed forms are several times quicker.
        return _strut_load(constants, column.material, factor * column.length, moves)
    centred = replace(column, eccentricity=(0.0, 0.0)) if any(column.eccentricity) else column
    return Buckling(centred, constants, moves, _TERMS).load_factor(Loads(axial=1.0))


def _strut_load(constants: Constants, material: Material, length: float, moves: tuple[str, ...]) -> float:
    flexural = math.pi**2 * material.E * constants.lateral_inertia / length**2
    torsional = twisting_stiffness(constants, material, length) / constants.polar_squared
    if len(moves) == 1:
        return torsional if TWIST in moves else flexural
    return flexural_torsional_load(flexural, torsional, constants.centre_y**2 / constants.polar_squared)
