"""Solid and hollow sections, given by their dimensions in mm."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from fibre.arguments import takes
from fibre.errors import InputError, require_finite, require_positive
from fibre.sections.base import CYLINDER, INTERNAL, Wall, Widths
from fibre.sections.shapes import Axis, Corner, Shape, mirrored, require_axis, require_radius
from fibre.sections.widths import Piece, plate, rounded


@takes(h="length", b="length")
@dataclass(frozen=True)
class Rectangle(Shape):
    """Depth h, along y, and width b. Dimensions are in mm."""

    h: float
    b: float

    def __post_init__(self) -> None:
        require_positive(h=self.h, b=self.b)

    @property
    def description(self) -> str:
        return f"rectangle {self.h:g}×{self.b:g}"

    def _corners(self) -> list[list[Corner]]:
        return [mirrored([(self.b / 2, self.h / 2, 0)])]

    def _widths(self) -> Widths:
        return [("all", [plate(-self.h / 2, self.h / 2, self.b)])]

    def _widths_along_z(self) -> list[Piece]:
        return [plate(-self.b / 2, self.b / 2, self.h)]


@takes(d="length", t="length", bore_offset="length")
@dataclass(frozen=True)
class Tube(Shape):
    """Outer diameter d and mean wall t. A positive `bore_offset` moves the bore to +y. Dimensions are in mm."""

    d: float
    t: float
    bore_offset: float = 0.0
    fabrication: str = field(default="hot-finished", kw_only=True)
    name: str = field(default="", compare=False, kw_only=True)

    def __post_init__(self) -> None:
        require_positive(d=self.d, t=self.t)
        require_finite(bore_offset=self.bore_offset)
        if 2 * self.t > self.d:
            problem = f"the wall ({self.t:g}) is thicker than the radius"
            raise InputError("t", problem, f"give at most d/2 = {self.d / 2:g}, which is a solid bar")
        if abs(self.bore_offset) >= self.t:
            raise InputError("bore_offset", "the bore breaks through the wall", f"give less than t = {self.t:g}")

    @property
    def description(self) -> str:
        size = self.name or f"tube {self.d:g}×{self.t:g}"
        return size + (f", bore offset {self.bore_offset:g}" if self.bore_offset else "")

    @property
    def walls(self) -> tuple[Wall, ...]:
        return (Wall("wall", self.d - self.t, self.t - abs(self.bore_offset), CYLINDER, power=1),)

    def _corners(self) -> list[list[Corner]]:
        outer, inner = self.d / 2, self.d / 2 - self.t
        bore = [(z, y + self.bore_offset, r) for z, y, r in reversed(mirrored([(inner, inner, inner)]))]
        return [mirrored([(outer, outer, outer)]), *([bore] if inner else [])]

    def _widths(self) -> Widths:
        return [("all", self._circles(self.bore_offset))]

    def _widths_along_z(self) -> list[Piece]:
        return self._circles(0.0)

    def _circles(self, offset: float) -> list[Piece]:
        outer, inner = self.d / 2, self.d / 2 - self.t
        bore = [rounded(offset - inner, offset + inner, 0, -2, offset, inner)] if inner else []
        return [rounded(-outer, outer, 0, 2, 0, outer), *bore]


class Plates(NamedTuple):
    """A box's `depth` along y and its `width`, and how thick its `sides` (along y) and its `ends` are."""

    depth: float
    width: float
    sides: float
    ends: float

    def turned(self) -> "Plates":
        """With y and z exchanged."""
        return Plates(self.width, self.depth, self.ends, self.sides)


@takes(h="length", b="length", t="length", r="length", tw="length", tf="length", inner_radius="length")
@dataclass(frozen=True)
class Box(Shape):
    """Depth h, width b, wall t, and outer corner radius r. Left out, `inner_radius` is r - t, or 0.

    In place of t, it may have webs tw, which run along h, and flanges tf. h runs along y for the "strong" `axis`, and
    b for the "weak" one. Dimensions are in mm.
    """

    h: float
    b: float
    t: float | None = None
    r: float = 0.0
    tw: float | None = field(default=None, kw_only=True)
    tf: float | None = field(default=None, kw_only=True)
    axis: Axis = field(default="strong", kw_only=True)
    inner_radius: float | None = field(default=None, kw_only=True)
    fabrication: str = field(default="hot-finished", kw_only=True)
    name: str = field(default="", compare=False, kw_only=True)

    def __post_init__(self) -> None:
        given = {key: value for key in ("t", "tw", "tf") if (value := getattr(self, key)) is not None}
        if [*given] not in (["t"], ["tw", "tf"]):
            problem = "t and tw or tf each give a wall" if "t" in given else "the thickness of a wall is missing"
            raise InputError("t", problem, "give t, or else both tw and tf")
        require_positive(h=self.h, b=self.b, **given)
        require_axis(self.axis)
        for key, outside in ("tw", self.b), ("tf", self.h):
            key, half = (key, outside / 2) if key in given else ("t", min(self.h, self.b) / 2)
            if given[key] >= half:
                raise InputError(key, f"walls {given[key]:g} thick leave no hollow", f"give less than {half:g}")
        depth, width, sides, ends = self.plates
        require_radius("r", self.r, min(depth, width) / 2, "corners")
        require_radius("inner_radius", self._inner_radius, min(depth / 2 - ends, width / 2 - sides), "corners")
        least = self.r - min(sides, ends) * (2 + math.sqrt(2))  # There, the two arcs touch on the corner's diagonal.
        if self._inner_radius <= least:
            raise InputError("inner_radius", "the hollow breaks through the corners", f"give more than {least:g}")

    @property
    def plates(self) -> Plates:
        """Its sizes in mm, as it lies in the plane of bending."""
        web, flange = self.tw or self.t or 0.0, self.tf or self.t or 0.0
        return Plates(self.h, self.b, web, flange) if self.axis == "strong" else Plates(self.b, self.h, flange, web)

    @property
    def description(self) -> str:
        depth, width, *_ = self.plates
        if self.name:
            return self.name + ("" if depth == width else f", {'strong' if depth > width else 'weak'} axis")
        size = "×".join(f"{each:g}" for each in (self.h, self.b, self.t, self.tw, self.tf) if each)
        return f"box {size}" + f" r{self.r:g}" * bool(self.r) + ", weak axis" * (self.axis == "weak")

    @property
    def walls(self) -> tuple[Wall, ...]:
        depth, width, sides, ends = self.plates
        both = Wall("wall", depth - 2 * ends, sides, INTERNAL), Wall("wall", width - 2 * sides, ends, INTERNAL)
        return (max(both, key=lambda wall: wall.width / wall.thickness),)

    @property
    def _inner_radius(self) -> float:
        return max(self.r - max(self.plates[2:]), 0.0) if self.inner_radius is None else self.inner_radius

    @property
    def _faces(self) -> list[tuple[int, float, float, float]]:
        """Sign, half depth, half width and corner radius of the outer and the inner face."""
        depth, width, sides, ends = self.plates
        return [(1, depth / 2, width / 2, self.r), (-1, depth / 2 - ends, width / 2 - sides, self._inner_radius)]

    def _corners(self) -> list[list[Corner]]:
        return [mirrored([(b, h, r)])[::sign] for sign, h, b, r in self._faces]

    def _widths(self) -> Widths:
        return [("all", _rounded_rectangles(self._faces))]

    def _widths_along_z(self) -> list[Piece]:
        return _rounded_rectangles([(sign, b, h, r) for sign, h, b, r in self._faces])


def _rounded_rectangles(faces: list[tuple[int, float, float, float]]) -> list[Piece]:
    pieces = []
    for sign, h, b, r in faces:
        if r < h:
            pieces.append(plate(r - h, h - r, 2 * sign * b))
        if r:
            pieces.append(rounded(h - r, h, 2 * sign * (b - r), 2 * sign, h - r, r))
            pieces.append(rounded(-h, r - h, 2 * sign * (b - r), 2 * sign, r - h, r))
    return pieces
