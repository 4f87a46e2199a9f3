"""Saint-Venant's problem, solved twice: the warping function bounds J from above, and the stress function from below.

For a unit twist about the centroid, a plane section has the shear strain g = (y, -z), along z and y. Warping takes
∇ω off it, and the least ∫|g - ∇ω|² dA is J. A stress τ that is in equilibrium is the curl of Prandtl's function, and
the greatest ∫(2τ·g - |τ|²) dA is J too. The two estimates differ by ∫|g - ∇ω - τ|² dA (Prager and Synge, 1947), and
each triangle's part of that integral says where to refine.
"""

from typing import NamedTuple

import numpy as np
import scipy

from fibre.runtime.compiling import Floats, Integers
from fibre.torsion.boundary import Flags, Points, Sides
from fibre.torsion.elements import CUBIC, EDGE_FUNCTIONS, QUARTIC, Elements, elements
from fibre.torsion.meshing import Mesh, first_mesh, groups

_MOST_MESHES, _MOST_TRIANGLES = 12, 20_000  # Beyond these, the error is reported as it stands.
_REFINED_SHARE = 0.85  # The worst triangles, which hold this share of the error, are refined.


class Solution(NamedTuple):
    """J, its error, and each triangle's coefficients of ω about the centroid: quartic, and cubic for comparison."""

    mesh: Mesh
    elements: Elements
    constant: float
    error: float
    warping: Floats
    rougher_warping: Floats


def solve(sides: Sides, area: float, tolerance: float) -> Solution:
    """Refine until J is known within a relative `tolerance`."""
    mesh = first_mesh(sides, area)
    for remaining in reversed(range(_MOST_MESHES)):
        cells = elements(mesh)
        weighted = cells.gradient.conj().transpose(0, 2, 1) * cells.area[:, None, :]
        stiffness, plane = (weighted @ cells.gradient).real, -1j * cells.points
        load = (weighted @ plane[:, :, None])[:, :, 0]
        warping = _least_squares(stiffness, load.real, cells.unknown, _free_of_constants(cells, cells.unknown))
        strain = plane - _gradient(cells, warping)
        stress = 1j * _gradient(cells, _least_squares(stiffness, load.imag, *_constant_on_loops(mesh, cells)))
        constant = float(np.sum(cells.area * (np.abs(strain) ** 2 + np.abs(stress) ** 2)) / 2)
        errors = np.sum(cells.area * np.abs(strain - stress) ** 2, axis=1) / 2 + _arc_errors(mesh, strain)
        if errors.sum() <= tolerance * constant or not remaining or len(errors) > _MOST_TRIANGLES:
            break
        mesh = mesh.refined(_worst(errors))
    free = _free_of_constants(cells, cells.unknown) & (np.arange(QUARTIC) < CUBIC)
    rougher = _least_squares(stiffness, load.real, cells.unknown, free)
    return Solution(mesh, cells, constant, float(errors.sum()), warping * cells.sign, rougher * cells.sign)


def _gradient(cells: Elements, coefficients: Floats) -> Points:
    return np.asarray((cells.gradient @ coefficients[:, :, None])[:, :, 0])


def _free_of_constants(cells: Elements, unknown: Integers) -> Flags:
    """Only gradients count, so one corner of each piece is held at zero."""
    first = np.unique(cells.piece, return_index=True)[1]
    return ~np.isin(unknown, unknown[first, 0])


def _constant_on_loops(mesh: Mesh, cells: Elements) -> tuple[Integers, Flags]:
    """The unknowns of a stress function, which has one value along each loop of the boundary; and which are free."""
    triangle, edge = np.nonzero(mesh.side >= 0)
    ends = cells.unknown[triangle, edge], cells.unknown[triangle, (edge + 1) % 3]
    unknown = groups(int(cells.unknown.max()) + 1, *ends)[cells.unknown]
    free = _free_of_constants(cells, unknown)
    free[triangle[:, None], EDGE_FUNCTIONS[edge]] = False
    return unknown, free


def _least_squares(stiffness: Floats, load: Floats, unknown: Integers, free: Flags) -> Floats:
    """Assemble and solve for the free coefficients. The others are zero."""
    number = np.zeros_like(unknown)
    names, number[free] = np.unique(unknown[free], return_inverse=True)
    both = free[:, :, None] & free[:, None, :]
    rows, columns = (np.broadcast_to(n, both.shape)[both] for n in (number[:, :, None], number[:, None, :]))
    matrix = scipy.sparse.csc_array((stiffness[both], (rows, columns)), shape=(len(names), len(names)))
    factors = scipy.sparse.linalg.splu(
        matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True}
    )
    return np.where(free, factors.solve(np.bincount(number[free], load[free], len(names)))[number], 0.0)


def _arc_errors(mesh: Mesh, strain: Points) -> Floats:
    """What J gains or loses because an edge is a parabola and not an arc: |τ|² times the area between them."""
    sides = mesh.sides
    between = np.abs(sides.end - sides.start) ** 2 * np.abs(sides.turn) ** 3 / 960
    return np.asarray(np.where(mesh.side >= 0, between[mesh.side], 0.0).sum(axis=1) * np.abs(strain).max(axis=1) ** 2)


def _worst(errors: Floats) -> Flags:
    ranked = np.sort(errors)[::-1]
    least = ranked[np.searchsorted(np.cumsum(ranked), _REFINED_SHARE * ranked.sum())]
    return np.asarray(errors >= least)
