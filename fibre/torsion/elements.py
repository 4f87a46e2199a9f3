"""Quartic triangles with parabolic edges: their shape functions, their unknowns and their quadrature."""

from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial.legendre import leggauss
from numpy.typing import NDArray

from fibre.runtime.compiling import Floats, Integers
from fibre.torsion.boundary import Points
from fibre.torsion.meshing import Mesh, groups

# The shape functions are hierarchical: those up to each degree come first.
QUADRATIC, CUBIC, QUARTIC = 6, 10, 15
EDGE_FUNCTIONS = np.array([[3, 6, 10], [4, 7, 11], [5, 8, 12]])
_TINY = 1e-30  # The imaginary step that differentiates a polynomial without rounding.


def shapes(s: NDArray[Any], t: NDArray[Any]) -> NDArray[Any]:
    """The shape functions, along a new last axis, at (s, t) in the triangle (0, 0), (1, 0), (0, 1)."""
    corner = [1 - s - t, s, t]
    ends = list(zip(corner, corner[1:] + corner[:1], strict=True))
    quadratic, cubic, quartic = ([4 * a * b * (b - a) ** power for a, b in ends] for power in range(3))
    bubble = 27 * corner[0] * s * t
    return np.stack([*corner, *quadratic, *cubic, bubble, *quartic, bubble * (s - t), bubble * (3 * t - 1)], axis=-1)


def slopes(s: Floats, t: Floats) -> tuple[Floats, Floats]:
    """The derivatives of `shapes` by s and by t."""
    return shapes(s + 1j * _TINY, t).imag / _TINY, shapes(s, t + 1j * _TINY).imag / _TINY


def geometry(mesh: Mesh) -> Points:
    """The coefficients of the quadratic shape functions that map the unit triangle onto each one of the mesh."""
    return np.hstack([mesh.corners, mesh.middles - (mesh.corners + np.roll(mesh.corners, -1, axis=1)) / 2])


def _gauss_rule(count: int) -> tuple[Floats, Floats, Floats]:
    """Gauss's points on a square, collapsed into the unit triangle: exact to the degree 2·count - 2."""
    points, weights = leggauss(count)
    s, t = np.meshgrid((1 + points) / 2, (1 + points) / 2)
    return s.ravel(), (t * (1 - s)).ravel(), (np.outer(weights, weights) / 4 * (1 - s)).ravel()


_S, _T, _WEIGHT = _gauss_rule(5)
VALUES: Floats = shapes(_S, _T)
_BY_S, _BY_T = slopes(_S, _T)


class Elements(NamedTuple):
    """For each triangle: its Gauss points, their areas, and there each shape function's ∂/∂z + i·∂/∂y.

    `unknown` numbers the coefficients of the shape functions, and `sign` turns the odd ones of an edge so that both
    its triangles agree. `piece` labels the triangles that hang together by their edges.
    """

    points: Points
    area: Floats
    gradient: Points
    unknown: Integers
    sign: Floats
    piece: Integers


def elements(mesh: Mesh) -> Elements:
    """The elements on a mesh."""
    nodes = geometry(mesh)
    by_s, by_t = nodes @ _BY_S[:, :QUADRATIC].T, nodes @ _BY_T[:, :QUADRATIC].T
    jacobian = (by_s.conj() * by_t).imag
    unknown, sign, piece = _numbered(mesh)
    gradient = (1j * by_s / jacobian)[:, :, None] * _BY_T - (1j * by_t / jacobian)[:, :, None] * _BY_S
    points = nodes @ VALUES[:, :QUADRATIC].T
    return Elements(points, jacobian * _WEIGHT, gradient * sign[:, None, :], unknown, sign, piece)


def _numbered(mesh: Mesh) -> tuple[Integers, Floats, Integers]:
    """Triangles share unknowns only across an edge, so parts that meet in a mere point stay apart."""
    count = len(mesh.corners)
    here, edge = np.nonzero(mesh.neighbour > np.arange(count)[:, None])
    there = mesh.neighbour[here, edge]
    facing = (mesh.neighbour[there] == here[:, None]).argmax(axis=1)
    own = np.column_stack([edge, (edge + 1) % 3, EDGE_FUNCTIONS[edge]]) + QUARTIC * here[:, None]
    other = np.column_stack([(facing + 1) % 3, facing, EDGE_FUNCTIONS[facing]]) + QUARTIC * there[:, None]
    sign = np.ones((count, QUARTIC))
    sign[there, EDGE_FUNCTIONS[facing, 1]] = -1.0
    unknown = groups(count * QUARTIC, own.ravel(), other.ravel()).reshape(count, QUARTIC)
    return unknown, sign, groups(count, here, there)
