"""A solution on a mesh, as a function of position."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from fibre.runtime.compiling import Floats, Integers
from fibre.torsion.boundary import Points, pairs
from fibre.torsion.elements import QUADRATIC, geometry, shapes, slopes
from fibre.torsion.meshing import Mesh

_NEWTON_STEPS = 4  # A parabolic edge is so flat that these invert its map to rounding.
_CHUNK = 1_000_000  # The most distances from points to sides that are held at once.


@dataclass(frozen=True, eq=False)
class Field:
    """The coefficients of the shape functions on each triangle of a mesh, which is drawn in units of `size` mm."""

    mesh: Mesh
    size: float
    coefficients: Floats

    def __call__(self, z: ArrayLike, y: ArrayLike) -> Floats:
        """The values at (z, y), in mm. Outside the mesh, the nearest triangle's polynomial is continued."""
        given = (np.asarray(z, dtype=float) + 1j * np.asarray(y, dtype=float)) / self.size
        points = given.ravel()
        triangle = self._triangles(points)
        values = shapes(*_local(geometry(self.mesh)[triangle], points))
        return np.asarray(np.sum(values * self.coefficients[triangle], axis=1).reshape(given.shape))

    def _triangles(self, points: Points) -> Integers:
        mesh = self.mesh
        found = mesh.delaunay.find_simplex(pairs(points))
        triangle = np.where(found >= 0, mesh.number[found], -1)
        outside = np.flatnonzero(triangle < 0)
        owner, edge = np.nonzero(mesh.side >= 0)
        start, end, _ = mesh.sides.only(mesh.side[owner, edge])
        for chunk in np.array_split(outside, 1 + len(outside) * len(owner) // _CHUNK):
            local = (points[chunk, None] - start) / (end - start)
            triangle[chunk] = owner[np.abs((local - np.clip(local.real, 0, 1)) * (end - start)).argmin(axis=1)]
        return triangle


def _local(nodes: Points, points: Points) -> tuple[Floats, Floats]:
    """The coordinates (s, t) of each point in its triangle."""
    s, t = _components(points - nodes[:, 0], nodes[:, 1] - nodes[:, 0], nodes[:, 2] - nodes[:, 0])
    curved = np.flatnonzero(np.abs(nodes[:, 3:]).max(axis=1) > 1e-14)
    for _ in range(_NEWTON_STEPS if len(curved) else 0):
        tables = shapes(s[curved], t[curved]), *slopes(s[curved], t[curved])
        place, by_s, by_t = (np.sum(table[:, :QUADRATIC] * nodes[curved], axis=1) for table in tables)
        along_s, along_t = _components(points[curved] - place, by_s, by_t)
        s[curved] += along_s
        t[curved] += along_t
    return s, t


def _components(vector: Points, first: Points, second: Points) -> tuple[Floats, Floats]:
    determinant = (first.conj() * second).imag
    return (vector.conj() * second).imag / determinant, (first.conj() * vector).imag / determinant
