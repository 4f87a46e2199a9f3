"""Faces as Gmsh wants them: numbered points and curves, each listed once however many faces share it."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from fibre.runtime.compiling import Floats
from meshes.outline_curves import Curve, Face
from meshes.points import extent


@dataclass
class Geometry:
    """Everything is numbered from 1 in the order listed. A negative number runs a curve backward.

    `bends` has the length of each curve that is not straight, and the angle through which it turns.
    """

    size: float
    points: dict[tuple[float, ...], int] = field(default_factory=dict)
    curves: dict[tuple[str, tuple[int, ...]], int] = field(default_factory=dict)
    bends: dict[int, tuple[float, float]] = field(default_factory=dict)
    loops: list[list[int]] = field(default_factory=list)
    surfaces: list[list[int]] = field(default_factory=list)
    groups: dict[str, list[int]] = field(default_factory=dict)

    @staticmethod
    def of(faces: Sequence[Face]) -> "Geometry":
        curves = [curve for face in faces for loop in face.loops for curve in loop]
        geometry = Geometry(extent(np.concatenate([curve.points for curve in curves])))
        for face in faces:
            geometry._add(face)
        return geometry

    def nodes_on_bends(self, longest: float, edges_a_circle: int) -> dict[int, int]:
        """How many nodes each bend needs. gmsh's own sizing by curvature takes minutes on an arc."""
        return {
            number: 1 + math.ceil(max(length / longest, turn / math.tau * edges_a_circle) * (1 - 1e-6))
            for number, (length, turn) in self.bends.items()
        }

    def script(self) -> Iterator[str]:
        """The lines of a .geo file."""
        for (z, y), number in self.points.items():
            yield f"Point({number}) = {{{z:.15g}, {y:.15g}, 0}};"
        for (kind, points), number in self.curves.items():
            yield f"{kind}({number}) = {_listed(points)};"
        for kind, lists in ("Curve Loop", self.loops), ("Plane Surface", self.surfaces):
            yield from (f"{kind}({number}) = {_listed(own)};" for number, own in enumerate(lists, 1))
        for name, surfaces in self.groups.items():
            yield f'Physical Surface("{name}") = {_listed(surfaces)};'

    def _add(self, face: Face) -> None:
        first = len(self.loops) + 1
        self.loops += [list(filter(None, map(self._curve, loop))) for loop in face.loops]
        self.surfaces.append(list(range(first, len(self.loops) + 1)))
        # A region "a+b" lies in the groups a and b.
        for name in face.name.split("+"):
            self.groups.setdefault(as_text(name), []).append(len(self.surfaces))

    def _curve(self, curve: Curve) -> int:
        """The curve's signed number, or 0 if it is too short to have two ends."""
        kind = "Circle" if curve.circular else "Line" if len(curve.points) == 2 else "Spline"
        through = [curve.points[0], curve.centre, curve.points[-1]] if curve.circular else list(curve.points)
        points = tuple(map(self._point, through))
        if len(set(points)) == 1:
            return 0
        if (kind, points[::-1]) in self.curves:
            return -self.curves[kind, points[::-1]]
        number = self.curves.setdefault((kind, points), len(self.curves) + 1)
        if kind != "Line":
            self.bends[number] = _length_and_turn(curve.spans(self.size))
        return number

    def _point(self, point: Iterable[float]) -> int:
        digits = 11 - round(np.log10(self.size))
        key = tuple(round(float(value), digits) + 0.0 for value in point)
        return self.points.setdefault(key, len(self.points) + 1)


def as_text(name: str) -> str:
    """A name with nothing left in it that could end a string or a comment in a script."""
    return re.sub(r"[^\w .,×()-]", "_", name)


def _length_and_turn(points: Floats) -> tuple[float, float]:
    chords = np.diff(points[:, 0] + 1j * points[:, 1])
    return float(np.abs(chords).sum()), float(np.abs(np.angle(chords[1:] / chords[:-1])).mean() * len(chords))


def _listed(numbers: Iterable[int]) -> str:
    return "{" + ", ".join(map(str, numbers)) + "}"
