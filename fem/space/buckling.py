"""Elastic critical loads and modes of a member in space."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import combinations, pairwise

import numpy as np
import scipy

from fem.space.fibres import fibres_of
from fem.space.linearised import Linearised, linearised
from fem.space.mesh import PHI, Mesh, V, W, mesh_of
from fem.space.stations import MOVEMENTS, stations_of, torsion_error
from fibre import Column, InputError, Lateral
from fibre.runtime.compiling import Floats
from fibre.torsion import Torsion, torsion_of

_LEVELS = (4, 6, 9, 13, 19)
_SETTLED = 1e-4  # Refinement ends once the mesh's error is below that of J.
_MOST_MODES = 20  # The finest mesh still has about one element to each half wave.
_UNCOUPLED = 1e-6  # Movements that are coupled less than this buckle apart. It changes no load by a larger share.
_ROUNDING = 1e-9  # An inverse load factor below this share of the largest term is rounding, and no mode.


@dataclass(frozen=True, eq=False)
class CriticalMode:
    """An elastic critical state of a member in space.

    Attributes:
        load_factor: the factor on the growing loads, or on A·fy if there are no `loads`. It is 0 if the held loads
            alone buckle the member.
        load: the axial force at buckling, in N.
        mode: "flexural", "torsional", "flexural-torsional" or "lateral-torsional".
        moves: which of "y", "z" and "twist" take part.
        error: an estimate of the relative error of `load_factor`.
        x: the stations, in mm from end 1.
        offset: the shear centre's movement along y, in mm.
        lateral: its movement along z, in mm.
        twist: in radians. The largest of `offset`, `lateral` and `twist` times the polar radius is 1 mm.
    """

    load_factor: float
    load: float
    mode: str
    moves: tuple[str, ...]
    error: float
    x: Floats = field(repr=False)
    offset: Floats = field(repr=False)
    lateral: Floats = field(repr=False)
    twist: Floats = field(repr=False)


def critical_loads(column: Column, modes: int = 3) -> tuple[CriticalMode, ...]:
    """The lowest `modes` critical states of the straight, elastic member, from the lowest up. A tie has none.

    As in classical theory, imperfections, residual stresses and the deflection before buckling are left out. A member
    without `lateral` is freed, with the lateral supports that follow from its plane ones.
    """
    if isinstance(modes, bool) or not isinstance(modes, int) or not 1 <= modes <= _MOST_MODES:
        raise InputError("modes", f"{modes!r} is out of range", f"give a whole number from 1 to {_MOST_MODES}")
    column = column if column.lateral else replace(column, lateral=Lateral())
    torsion = torsion_of(column.section)
    found = _modes(column, torsion, _LEVELS[0], modes)
    for coarser, level in pairwise(_LEVELS):
        earlier, found = found, _modes(column, torsion, level, modes)
        errors = [_change(a, b) / ((level / coarser) ** 2 - 1) for a, b in zip(earlier, found, strict=False)]
        errors += [1.0] * (len(found) - len(earlier))
        if max(errors, default=0.0) <= _SETTLED:
            break
    return tuple(replace(mode, error=e + torsion_error(torsion)) for mode, e in zip(found, errors, strict=True))


def _change(coarse: CriticalMode, fine: CriticalMode) -> float:
    return abs(coarse.load_factor - fine.load_factor) / (max(coarse.load_factor, fine.load_factor) or 1.0)


def _modes(column: Column, torsion: Torsion, level: int, count: int) -> list[CriticalMode]:
    mesh = mesh_of(column, level)
    fibres = fibres_of(column.fibre_section, torsion, level)
    matrices = linearised(mesh, stations_of(column, mesh, torsion), fibres)
    scale = 1 / np.sqrt(matrices.elastic.diagonal())
    matrices = Linearised(*(matrix * np.outer(scale, scale) for matrix in matrices))
    found = []
    for moves in _groups(mesh, matrices):
        own = np.unique([mesh.unknowns_of(MOVEMENTS[name]) for name in moves])
        for factor, vector in _roots(Linearised(*(matrix[np.ix_(own, own)] for matrix in matrices)), count):
            shape = np.zeros(mesh.unknowns)
            shape[own] = vector
            energies = shape * (matrices.elastic @ shape)
            twists = energies[np.unique(mesh.unknowns_of(PHI))].sum() > _UNCOUPLED * energies.sum()
            moving = tuple(name for name in moves if twists or name != "twist")  # An equal angle can bend alone.
            found.append(_critical_mode(column, torsion, mesh, factor, moving, shape * scale))
    return sorted(found, key=lambda mode: mode.load_factor)[:count]


def _groups(mesh: Mesh, matrices: Linearised) -> list[tuple[str, ...]]:
    """The movements that buckle together. Solving them apart keeps modes of equal load from mixing."""
    own = {name: np.unique(mesh.unknowns_of(movement)) for name, movement in MOVEMENTS.items()}
    coupled = [
        {a, b}
        for a, b in combinations(own, 2)
        if any(np.abs(m[np.ix_(own[a], own[b])]).max() > _UNCOUPLED * np.abs(m).max() for m in matrices)
    ]
    together = tuple(name for name in own if any(name in pair for pair in coupled))  # Of three, only one group can be.
    return [together] * bool(together) + [(name,) for name in own if name not in together]


def _roots(matrices: Linearised, count: int) -> Iterator[tuple[float, Floats]]:
    """The lowest positive load factors at which the tangent is singular, with their modes."""
    size = len(matrices.elastic)
    largest = [max(size - count, 0), size - 1]
    try:
        inverses, vectors = scipy.linalg.eigh(
            -matrices.growing, matrices.elastic + matrices.held, subset_by_index=largest
        )
    except scipy.linalg.LinAlgError:  # The held loads alone make the stiffness indefinite.
        yield 0.0, scipy.linalg.eigh(-matrices.held, matrices.elastic, subset_by_index=largest)[1][:, -1]
        return
    for inverse, vector in zip(inverses, vectors.T, strict=True):
        if inverse > _ROUNDING * np.abs(matrices.growing).max():
            yield float(1 / inverse), vector


def _critical_mode(
    column: Column, torsion: Torsion, mesh: Mesh, factor: float, moves: tuple[str, ...], shape: Floats
) -> CriticalMode:
    values = np.array([mesh.values(shape, movement) for movement in (V, W, PHI)])
    sizes = (values * np.array([[1.0], [1.0], [torsion.polar_radius]])).ravel()
    loads = column.growing_loads
    load = factor * loads.axial + (loads.held.axial if loads.held else 0.0)
    values /= sizes[np.abs(sizes).argmax()]
    return CriticalMode(factor, load, _name(column, moves), moves, math.inf, mesh.x, *values)


def _name(column: Column, moves: tuple[str, ...]) -> str:
    """An axial force, however eccentric, gives a flexural-torsional mode. Other loads give a lateral-torsional one."""
    if "twist" not in moves:
        return "flexural"
    if len(moves) == 1:
        return "torsional"
    sets = [loads for loads in (column.growing_loads, column.growing_loads.held) if loads]
    bent = any(loads.bends or any(loads.lateral_moments) for loads in sets)
    return "lateral-torsional" if bent else "flexural-torsional"
