"""Triangles that fill a boundary: Delaunay's, with sides halved until each is the edge of a triangle."""

from dataclasses import dataclass

import numpy as np
import scipy

from fibre.errors import InputError
from fibre.runtime.compiling import Floats, Integers
from fibre.torsion.boundary import Flags, Points, Sides, pairs

_FRAME = 4.0 * np.array([1, 1j, -1, -1j])  # Far points keep straight sides off the hull, where Qhull makes slivers.
_ROUNDS = 40  # Halving a side this often takes it below rounding.
_MOST_SIDES = 50_000  # More would take minutes to solve.
_FACINGS = 2  # Rounds of cutting sides where they face a point. Each is cheaper than a solution that would find it.
_CORNER, _REENTRANT = 0.3, -0.6  # Kinks, in radians, beyond which the stress varies quickly, or is singular.
_NEAR_CORNER = (0.6, 2.0)  # Where a side is cut, in wall thicknesses: the effect of a corner dies out by e^(-π·s/t).
_NEAR_REENTRANT = (0.01, 0.06, 0.25)  # The same, towards a singularity.


@dataclass(frozen=True, eq=False)
class Mesh:
    """The triangles inside `sides`. Edge k of a triangle runs anticlockwise from corner k to the next.

    `side` and `neighbour` give for each edge the side that it is, and the triangle beyond it, or -1.
    `number` gives for each triangle of `delaunay` its place among those inside, or -1.
    """

    sides: Sides
    inner: Points
    corners: Points
    side: Integers
    neighbour: Integers
    delaunay: "scipy.spatial.Delaunay"
    number: Integers

    @property
    def middles(self) -> Points:
        """The middle of each edge, on the arc where it is one."""
        straight = (self.corners + np.roll(self.corners, -1, axis=1)) / 2
        return np.where(self.side < 0, straight, self.sides.at(0.5)[self.side])

    def refined(self, chosen: Flags) -> "Mesh":
        """A mesh with a point in the middle of every edge of the chosen triangles."""
        side = self.side[chosen]
        inner = np.concatenate([self.inner, self.middles[chosen][side < 0]])
        return _filled(self.sides.halved(side[side >= 0]), inner)


def groups(count: int, first: Integers, second: Integers) -> Integers:
    """A label for each of `count` things, shared by those that a chain of (first, second) pairs joins."""
    links = scipy.sparse.coo_array((np.ones(len(first)), (first, second)), shape=(count, count))
    return np.asarray(scipy.sparse.csgraph.connected_components(links, directed=False)[1], dtype=np.int64)


def first_mesh(sides: Sides, area: float) -> Mesh:
    """A mesh that is graded towards the corners. Far from them, a wall's solution is a polynomial."""
    chord, following, kink = sides.end - sides.start, sides.following(), sides.kinks()
    length = np.abs(chord)
    thickness = 2 * area / length.sum()
    room = 0.4 * np.minimum(length, length[following])
    side, share, inner = [], [], [np.empty(0, dtype=complex)]
    for distance in _NEAR_CORNER:
        corner = np.flatnonzero(np.abs(kink) > _CORNER)
        for adjacent, origin in (corner, 1.0), (following[corner], 0.0):
            adjacent = adjacent[distance * thickness < 0.4 * length[adjacent]]
            side.append(adjacent)
            share.append(np.abs(origin - distance * thickness / length[adjacent]))
    for distance in _NEAR_REENTRANT:
        corner = np.flatnonzero(kink < _REENTRANT)
        radius, after = distance * np.minimum(thickness, room[corner]), following[corner]
        side += [corner, after]
        share += [1 - radius / length[corner], radius / length[after]]
        onward = radius * chord[after] / length[after]
        inner += [sides.end[corner] + onward * np.exp(1j * (np.pi - kink[corner]) * k / 3) for k in (1, 2)]
    cuts = np.unique(np.concatenate(side) + 1j * np.concatenate(share))
    mesh = _filled(sides.cut(cuts.real.astype(np.int64), cuts.imag), np.concatenate(inner))
    for _ in range(_FACINGS):
        if not len((facing := _facing(mesh))[0]):
            break
        mesh = _filled(mesh.sides.cut(*facing), mesh.inner)
    return mesh


def _facing(mesh: Mesh) -> tuple[Integers, Floats]:
    """The straight sides that pass close by a point, as a flange does the web; and the share of each that faces it."""
    triangle, edge = np.nonzero(mesh.side >= 0)
    side = mesh.side[triangle, edge]
    start, end, turn = mesh.sides.only(side)
    apex = (mesh.corners[triangle, (edge + 2) % 3] - start) / (end - start)
    close = (np.minimum(apex.real, 1 - apex.real) > apex.imag) & (turn == 0)
    return side[close], apex.real[close]


def _filled(sides: Sides, inner: Points) -> Mesh:
    for _ in range(_ROUNDS):
        count = len(sides.turn)
        points, index = np.unique(np.concatenate([sides.start, sides.end, inner, _FRAME]), return_inverse=True)
        delaunay = scipy.spatial.Delaunay(pairs(points))
        triangles = delaunay.simplices.astype(np.int64)
        edges = (triangles * len(points) + np.roll(triangles, -1, axis=1)).ravel()
        wanted, order = index[:count] * len(points) + index[count : 2 * count], np.argsort(edges)
        edge = order[np.minimum(np.searchsorted(edges[order], wanted), len(edges) - 1)]
        faulty = edges[edge] != wanted
        if not faulty.any():
            faulty = _bulges(sides, points[triangles[edge // 3, (edge + 2) % 3]])
        if not faulty.any():
            return _inside(sides, inner, delaunay, edge)
        if count > _MOST_SIDES:
            break
        inner = inner[_clear_of(sides.only(faulty), inner)]
        sides = sides.halved(np.flatnonzero(faulty))
    problem = "the outline has a gap or a spike too fine to mesh for torsion"
    raise InputError("section", problem, "close gaps, and blunt spikes, of less than 1e-5 of the section's size")


def _clear_of(sides: Sides, points: Points) -> Flags:
    """Whether each point lies outside the circles that have the sides as diameters, and so cannot hide one."""
    clear = np.ones(len(points), dtype=bool)
    near = scipy.spatial.KDTree(pairs(points)).query_ball_point(
        pairs(sides.start + sides.end) / 2, abs(sides.end - sides.start) / 2
    )
    clear[np.concatenate(near).astype(np.int64)] = False
    return clear


def _bulges(sides: Sides, apex: Points) -> Flags:
    """Whether each arc comes so close to another edge of its triangle that it might fold the triangle over."""
    chord = sides.end - sides.start
    angles = np.array([np.angle((apex - sides.start) / chord), np.angle(chord / (sides.end - apex))])
    opened = angles + 0.75 * sides.turn  # The tangent leaves the chord by half the turn; the rest is margin.
    return np.asarray((sides.turn != 0) & ((opened <= 0) | (opened >= np.pi)).any(axis=0))


def _inside(sides: Sides, inner: Points, delaunay: "scipy.spatial.Delaunay", edge: Integers) -> Mesh:
    """Keep the triangles that can be reached from the left of a side without crossing one."""
    beyond = np.roll(delaunay.neighbors, 1, axis=1).astype(np.int64)
    side = np.full(beyond.size, -1)
    side[edge] = np.arange(len(edge))
    side = side.reshape(beyond.shape)
    beyond[side >= 0] = -1
    triangle, k = np.nonzero(beyond >= 0)
    mutual = (beyond[beyond[triangle, k]] == triangle[:, None]).any(axis=1)
    label = groups(len(beyond), triangle[mutual], beyond[triangle, k][mutual])
    inside = np.isin(label, label[edge // 3])
    number = np.where(inside, np.cumsum(inside) - 1, -1)
    corners = (delaunay.points @ np.array([1, 1j]))[delaunay.simplices[inside]]
    neighbour = np.where(beyond >= 0, number[beyond], -1)[inside]
    return Mesh(sides, inner, corners, side[inside], neighbour, delaunay, number)
