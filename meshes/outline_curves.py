"""Lines, arcs and smooth curves, and the polygons that stand for them."""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fibre.runtime.compiling import Floats
from meshes.points import cross

# A span sags by no more than these shares of the section's size, and of its own chord.
_SAG_OF_SIZE, _SAG_OF_CHORD = 4e-5, 1e-2
STRAIGHT = 1e-9

Vertex = tuple[float, float, float]


@dataclass(frozen=True, eq=False)
class Curve:
    """Points on a curve: a line's two ends, or the ends and middles of one or more spans.

    A `circular` curve is one span, of at most a quarter turn.
    """

    points: Floats
    circular: bool = False

    def reversed(self) -> "Curve":
        return Curve(self.points[::-1], self.circular)

    @property
    def sweep(self) -> float:
        """The angle of a plane arc, anticlockwise."""
        start, middle, end = (complex(*point) for point in self.points)
        return 2 * cmath.phase((end - middle) / (middle - start))

    @property
    def centre(self) -> Floats:
        """The centre of a plane arc."""
        chord = self.points[-1] - self.points[0]
        normal = np.array([-chord[1], chord[0]])
        return np.asarray(self.points[0] + (chord + normal / math.tan(self.sweep / 2)) / 2)

    def spans(self, size: float) -> Floats:
        """A plane curve's points, with an arc cut as finely as a section of this size needs."""
        if not self.circular:
            return self.points
        count = int(span_counts(self.points[None], size)[0])
        return _on_arc(self.points[0], self.points[-1], self.sweep, count)


Loop = tuple[Curve, ...]


@dataclass(frozen=True)
class Face:
    """An area of a named group: its outline, then its holes."""

    name: str
    loops: tuple[Loop, ...]


def polyline(vertices: Sequence[Vertex], closed: bool = True) -> Loop:
    """The curves through vertices (z, y, bulge). A bulge is tan(sweep/4) of the arc to the next vertex."""
    curves = []
    for here, there in pairwise([*vertices, *vertices[:closed]]):
        ends, sweep = np.array([here[:2], there[:2]], dtype=float), 4 * math.atan(here[2])
        if here[:2] == there[:2]:
            continue
        if abs(sweep) < 1e-7:
            curves.append(Curve(ends))
        else:
            points = _on_arc(ends[0], ends[1], sweep, math.ceil(abs(sweep) / (math.pi / 2) * (1 - 1e-6)))
            curves += [Curve(points[i : i + 3], circular=True) for i in range(0, len(points) - 1, 2)]
    return tuple(curves)


def circle(z: float, y: float, radius: float) -> Loop:
    """Four quarter circles about (z, y)."""
    return polyline([(z + radius, y, 1.0), (z - radius, y, 1.0)])


def sampled(points_at: Callable[[Floats], Floats], start: float, stop: float) -> Curve:
    """A smooth curve in space between two parameters, in spans that turn by about 1.5° at most."""
    for count in (4, 8, 16, 32, 64, 128, 256):
        points = points_at(np.linspace(start, stop, 2 * count + 1))
        chords, halves = points[2::2] - points[:-2:2], points[1::2] - points[:-2:2]
        bends, squares = np.linalg.norm(np.cross(chords, halves), axis=1), (chords**2).sum(axis=1)
        if (bends <= squares / 300).all():
            break
    return Curve(points[[0, -1]] if count == 4 and (bends <= STRAIGHT * squares).all() else points)


def span_counts(spans: Floats, size: float) -> Floats:
    """Into how many spans to cut each (start, middle, end): none if it is straight."""
    chord = spans[:, 2] - spans[:, 0]
    length = np.hypot(*chord.T)
    sag = np.abs(cross(chord, spans[:, 1] - spans[:, 0])) / length
    count = np.maximum(np.sqrt(sag / (_SAG_OF_SIZE * size)), np.minimum(sag / length, 1) / _SAG_OF_CHORD)
    return np.where(sag > STRAIGHT * np.minimum(size, 100 * length), np.ceil(count), 0.0)


def equal_area(points: Floats) -> Floats:
    """A polygon that encloses the same area as the parabolas through the spans.

    A parabola's segment is 4/3 of its inscribed triangle (Archimedes), so each middle moves out by a
    third of its sag. Errors in area and inertia then fall as the fourth power of the span, not the second.
    """
    polygon = points.copy()
    if len(points) > 2:
        polygon[1::2] += (points[1::2] - (points[:-2:2] + points[2::2]) / 2) / 3
    return polygon


def ring(loop: Loop, size: float) -> Floats:
    """The corners of the polygon for a loop in a section of this size."""
    return np.concatenate([equal_area(curve.spans(size))[:-1] for curve in loop])


def _on_arc(start: Floats, end: Floats, sweep: float, spans: int) -> Floats:
    share = np.linspace(0, 1, 2 * spans + 1)[1:-1]
    turn = np.sin(share * sweep / 2) / math.sin(sweep / 2) * np.exp(0.5j * sweep * (share - 1))
    steps = complex(*(end - start)) * turn
    return np.vstack([start, start + np.column_stack([steps.real, steps.imag]), end])
