"""A cross-section of a solid model, and the weights that turn its nodes' movements into those of a beam."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from fibre import FibreSection, InputError, Section
from fibre.runtime.compiling import Floats, Integers
from meshes.coarse import coarse_mesh

X, Y, Z = range(3)
_AREA_MISFIT = 0.01


def _rule(nodes: list[tuple[float, float]], powers: list[tuple[int, int]], points: list[tuple[float, float]]) -> Floats:
    """[value or slope, point, node]: the shape functions of these monomials, at the integration points."""
    a, b = np.array(powers).T
    (s, t), (node_s, node_t) = np.array(points).T[:, :, None], np.array(nodes).T[:, :, None]
    monomials = s**a * t**b, a * s ** (a - 1.0) * t**b, b * s**a * t ** (b - 1.0)
    return np.asarray(np.array(monomials) @ np.linalg.inv(node_s**a * node_t**b))


# The faces of C3D15 and C3D20R, by their number of nodes, with the integration points in CalculiX's order.
_QUADRATIC, _GAUSS = [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)], 3**-0.5
_RULES = {
    6: _rule(
        [(0, 0), (1, 0), (0, 1), (0.5, 0), (0.5, 0.5), (0, 0.5)],
        _QUADRATIC,
        [(1 / 6, 1 / 6), (4 / 6, 1 / 6), (1 / 6, 4 / 6)],
    ),
    8: _rule(
        [(-1, -1), (1, -1), (1, 1), (-1, 1), (0, -1), (1, 0), (0, 1), (-1, 0)],
        [*_QUADRATIC, (2, 1), (1, 2)],
        [(s * _GAUSS, t * _GAUSS) for t in (-1, 1) for s in (-1, 1)],
    ),
}
_WEIGHTS = {6: 1 / 6, 8: 1.0}


@dataclass(frozen=True, eq=False)
class Face:
    """`points` are (y, z) in mm from the centroid. The rest is as in a `CoarseMesh`, seen from end 2.

    A measure is an array [node, (x, y, z)] of weights on the nodes' movements. The same weights are the nodal forces
    of a unit load that works on that measure.
    """

    points: Floats
    corners: int
    cells: list[Integers]

    @cached_property
    def _integration(self) -> tuple[Floats, Floats, Integers]:
        """For each integration point: [value, by y or by z, node] of the shape functions; its area; and its cell."""
        shapes, areas, owners = [], [], []
        for number, cell in enumerate(self.cells):
            for value, *slopes in _RULES[len(cell)].transpose(1, 0, 2):
                jacobian, row = np.array(slopes) @ self.points[cell], np.zeros((3, len(self.points)))
                row[:, cell] = [value, *np.linalg.solve(jacobian, np.array(slopes))]
                shapes.append(row)
                areas.append(np.linalg.det(jacobian) * _WEIGHTS[len(cell)])
                owners.append(number)
        return np.array(shapes), np.array(areas), np.array(owners)

    @property
    def areas(self) -> Floats:
        """Of the integration points."""
        return self._integration[1]

    @property
    def owners(self) -> Integers:
        """The cell of each integration point."""
        return self._integration[2]

    @cached_property
    def places(self) -> Floats:
        """Rows of 1, y and z, at the integration points."""
        return np.vstack([np.ones(len(self.areas)), (self._integration[0][:, 0] @ self.points).T])

    @cached_property
    def _duals(self) -> Floats:
        """The linear stresses that have a unit force, or a unit ∫σ·y dA or ∫σ·z dA, and nothing else."""
        return np.asarray(np.linalg.solve((self.places * self.areas) @ self.places.T, self.places))

    def _measure(self, axis: int, field: Floats) -> Floats:
        return np.outer((field * self.areas) @ self._integration[0][:, 0], np.eye(3)[axis])

    def movement(self, axis: int, y: float = 0.0, z: float = 0.0) -> Floats:
        """That of the point (y, z), on the plane that fits the nodes' movements best."""
        return self._measure(axis, np.array([1.0, y, z]) @ self._duals)

    def slope(self, axis: int) -> Floats:
        """The slope along Y or Z of an axis that stays square to the face."""
        return -self._measure(X, self._duals[axis])

    def twist(self) -> Floats:
        """Its mean turn from +y towards +z."""
        _, y, z = self.places
        return np.asarray((self._measure(Z, y) - self._measure(Y, z)) / ((y**2 + z**2) @ self.areas))

    def warping(self, omega: Floats) -> Floats:
        """The amount of a warping function, which is given at the integration points."""
        omega = self.without_linear(omega)
        return self._measure(X, omega / np.sqrt((omega**2 @ self.areas) * self.areas.sum()))

    def distortions(self) -> list[Floats]:
        """How far each cell turns in the face's plane against the one before. A stiffener keeps these at 0."""
        shapes, turns = self._integration[0], []
        for number in range(len(self.cells)):
            own = self.areas * (self.owners == number)
            turns.append(
                np.column_stack([0 * self.points[:, 0], -own @ shapes[:, 2], own @ shapes[:, 1]]) / own.sum() / 2
            )
        return list(np.diff(turns, axis=0))

    def without_linear(self, field: Floats) -> Floats:
        """A field at the integration points, less the linear one that has its force and its moments."""
        return np.asarray(field - ((self.places * self.areas) @ field) @ self._duals)

    def contents(self, section: FibreSection) -> tuple[Integers, Floats]:
        """The number of each cell's material, and the balanced residual stress at each integration point."""
        patches, (_, y, z) = section.patches(), self.places
        polygons = np.array([shapely.Polygon(patch.ring) for patch in patches])
        own = [patches[number] for number in shapely.distance(polygons[:, None], shapely.points(z, y)).argmin(axis=0)]
        stresses = np.array([patch.residual(*place) for patch, *place in zip(own, z, y, strict=True)])
        areas = (self.areas * [patch.material == material for patch in own] for material in section.materials)
        return np.argmax([np.bincount(self.owners, each) for each in areas], axis=0), self.without_linear(stresses)

    def resized(self, start: Section, section: Section) -> "Face":
        """This face of the section `start`, stretched onto another section of the same taper."""
        before, after = (np.concatenate(each.outline(2))[:, ::-1] for each in (start, section))
        if before.shape != after.shape:
            raise _no_taper()
        orders = np.argsort(before, axis=0).T
        axes = (np.interp(self.points[:, k], before[order, k], after[order, k]) for k, order in enumerate(orders))
        face = Face(np.column_stack(list(axes)), self.corners, self.cells)
        if not face.covers(section):
            raise _no_taper()
        return face

    def covers(self, section: Section) -> bool:
        """Whether no cell is folded, and the cells have the section's area and second moment."""
        ours = self.areas.sum() / section.area, self.places[Y] ** 2 @ self.areas / section.inertia
        return bool(self.areas.min() > 0 and np.abs(np.subtract(ours, 1)).max() < _AREA_MISFIT)


def _no_taper() -> InputError:
    return InputError("section", "one solid mesh cannot follow this taper", "use crosscheck run, which solves it")


def face_of(section: FibreSection, count: int) -> Face:
    """About `count` cells, whose edges follow those of the zones and of the residual stresses."""
    patches = section.patches(1) if section.residual or section.zones else ()
    bounds = np.array([extreme(patch.ring, axis=0) for patch in patches for extreme in (np.min, np.max)]).reshape(-1, 2)
    mesh = coarse_mesh(section.section, count, (np.unique(bounds[:, 0]), np.unique(bounds[:, 1])))
    cells = [np.r_[cell[: len(cell) // 2][::-1], np.roll(cell[len(cell) // 2 :][::-1], -1)] for cell in mesh.cells]
    face = Face(mesh.points[:, ::-1], mesh.corners, cells)
    if not face.covers(section.section):
        raise InputError("section", "a coarse solid mesh cannot follow its outline", "leave out its finest details")
    return face
