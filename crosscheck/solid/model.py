"""A member as bricks and wedges, with its imperfect shape, its restraints and its loads."""

import math
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from crosscheck.solid.faces import Face, X, Y, Z, face_of
from fibre import Column, Loads
from fibre.loads import require_known
from fibre.runtime.compiling import Floats, Integers
from fibre.torsion import torsion_of

_RIGID = 10.0  # The stiffness of a support, over E·A/depth.
_END_SLICE, _LONGEST_END_SLICE = 1 / 4, 1 / 40  # Of the depth, and of the length.
_SAME_PLACE = 1e-3  # Of the length.


class Fineness(NamedTuple):
    """About so many `cells` in the section, and `slices` along the member."""

    cells: int
    slices: int


COARSE, FINE = Fineness(16, 12), Fineness(22, 18)


class Restraint(NamedTuple):
    """A spring of this `stiffness`, in N/mm, on a measure of the face with the number `layer`."""

    layer: int
    measure: Floats
    stiffness: float


class SolidModel:
    """Slices between faces. Each face has all its nodes, and half way to the next lie those above its corners."""

    def __init__(self, column: Column, fineness: Fineness) -> None:
        require_known(
            column.growing_loads, "the solid model", "axial", "moments", "uniform", "points", "lateral_moments"
        )
        self.column, self.face = column, face_of(column.fibre_section, fineness.cells)
        self.places = _places(column, fineness.slices)
        self.stride = len(self.face.points) + self.face.corners
        self.depth = float(np.ptp(self.face.points, axis=0).max())
        self.rigid = _RIGID * column.material.E * column.section.area / self.depth
        self.centre = torsion_of(column.section).shear_centre[::-1] if column.lateral else (0.0, 0.0)
        self.faces = [self.face_at(at) for at in self.places]

    def face_at(self, at: float) -> Face:
        """The face at a fraction of the length."""
        column = self.column
        return self.face.resized(column.section, column.section_at(at).section) if column.end_section else self.face

    def layer_at(self, at: float) -> int:
        """The number of the face nearest to a fraction of the length."""
        return int(np.abs(self.places - at).argmin())

    @cached_property
    def nodes(self) -> Floats:
        """Rows of x, y and z, in mm."""
        places, rows = np.interp(np.arange(2 * len(self.places) - 1) / 2, range(len(self.places)), self.places), []
        centre = complex(*self.centre)
        for number, (at, (v, w, twist)) in enumerate(zip(places, self.column.initial_shape(places).T, strict=True)):
            points = self.face_at(at).points[: self.face.corners] if number % 2 else self.faces[number // 2].points
            moved = (points @ (1, 1j) - centre) * np.exp(1j * twist) + centre + complex(v, w)
            rows.append(np.column_stack([np.full(len(moved), at * self.column.length), moved.real, moved.imag]))
        return np.vstack(rows)

    @cached_property
    def elements(self) -> list[Integers]:
        """The nodes of each, counted from 0 and in CalculiX's order, slice by slice."""
        first = []
        for cell in self.face.cells:
            corners, middles = np.split(cell, 2)
            along = corners + len(self.face.points)
            first.append(np.r_[corners, corners + self.stride, middles, middles + self.stride, along])
        return [element + self.stride * number for number in range(len(self.places) - 1) for element in first]

    def restraints(self) -> Iterator[Restraint]:
        """Each holds a mean movement of a face, as beam theory does, and so lets it stretch and contract."""
        column, last = self.column, len(self.places) - 1
        yield Restraint(0, self.faces[0].movement(X), self.rigid)
        for end, layer in enumerate((0, last)):
            if end == 0 or not column.supports.sways:
                yield self._holding(layer, "y")
            if turning := math.inf if column.supports.fixed[end] else column.springs[end]:
                yield self._turning(layer, self.faces[layer].slope(Y), turning)
            if column.lateral:
                yield from self._lateral_end(layer, column.lateral.ends[end])
        for brace in column.braces:
            yield from (self._holding(self.layer_at(brace.at), word, brace.stiffness) for word in brace.holds)
        for layer in () if column.lateral else range(last + 1):
            yield from (self._holding(layer, word) for word in ("z", "twist"))
        for layer in {self.layer_at(at) for at in _key_points(column)}:
            yield from (self._turning(layer, measure) for measure in self.faces[layer].distortions())

    def _lateral_end(self, layer: int, kind: str) -> Iterator[Restraint]:
        face, torsion = self.faces[layer], torsion_of(self.column.section)
        if kind != "free":
            yield from (self._holding(layer, word) for word in ("z", "twist"))
        if kind == "clamped":
            yield self._turning(layer, face.slope(Z))
        if kind == "clamped" and torsion.warping_constant:
            yield Restraint(layer, face.warping(torsion.warping(face.places[Z], face.places[Y])), self.rigid)

    def _holding(self, layer: int, word: str, stiffness: float = math.inf) -> Restraint:
        """The shear centre along "y" or "z", or the "twist"."""
        face, (y, z) = self.faces[layer], self.centre
        if word == "twist":
            return self._turning(layer, face.twist(), stiffness)
        measure = face.movement(Y) - z * face.twist() if word == "y" else face.movement(Z) + y * face.twist()
        return Restraint(layer, measure, min(stiffness, self.rigid))

    def _turning(self, layer: int, angle: Floats, stiffness: float = math.inf) -> Restraint:
        return Restraint(layer, self.depth * angle, min(stiffness / self.depth**2, self.rigid))

    def forces(self, loads: Loads) -> Floats:
        """On each node, in N. A load is spread linearly over a face, with its centre where the load acts."""
        column, forces = self.column, np.zeros_like(self.nodes)

        def on(layer: int) -> Floats:
            return forces[self.stride * layer :][: len(self.face.points)]

        arms = column.lateral.eccentricities if column.lateral else (0.0, 0.0)
        for end, layer in enumerate((0, len(self.places) - 1)):
            face, lateral = self.faces[layer], loads.lateral_moments[end] + loads.axial * arms[end]
            pushed = column.end_moments(loads)[end] * face.slope(Y) + lateral * face.slope(Z)
            on(layer)[:] += (2 * end - 1) * (pushed - loads.axial * face.movement(X))
        padded = np.pad(self.places, 1, "edge")
        across = loads.uniform * column.length * (padded[2:] - padded[:-2]) / 2
        for at, force in loads.points:
            across[self.layer_at(at)] += force
        height = self.centre[0] + (loads.height if column.lateral else 0.0)
        for layer, force in enumerate(across):
            on(layer)[:] -= force * self.faces[layer].movement(Y, height, self.centre[1])
        return forces


def _key_points(column: Column) -> list[float]:
    """The ends, the braces and the point loads. Each gets a stiffener."""
    kept = [0.0, 1.0]
    for at in [b.at for b in column.braces] + [at for loads in column.growing_loads.sets for at, _ in loads.points]:
        kept += [at] * (min(abs(at - other) for other in kept) > _SAME_PLACE)
    return sorted(kept)


def _places(column: Column, slices: int) -> Floats:
    """The faces, as fractions of the length. The slice at each end is short, and stays elastic to spread the loads."""
    keys = _key_points(column)
    end = min(_END_SLICE * column.section.depth / column.length, _LONGEST_END_SLICE, keys[1] / 4, (1 - keys[-2]) / 4)
    spans = pairwise([end, *keys[1:-1], 1 - end])
    inner = [np.linspace(a, b, 1 + max(2, round(slices * math.sqrt(b - a)))) for a, b in spans]
    return np.unique(np.concatenate([[0.0, 1.0], *inner]))
