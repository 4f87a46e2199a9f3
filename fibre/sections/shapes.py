"""Sections given by their dimensions, in mm."""

from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from fibre.compiling import Floats
from fibre.errors import InputError, require_finite, require_not_negative, require_positive, suggest
from fibre.sections.base import CYLINDER, INTERNAL, OUTSTAND, Piece, Section, Wall, arc, plate, rounded

Axis = Literal["weak", "strong"]
Widths = list[tuple[str, list[Piece] | Floats]]


@dataclass(frozen=True)
class ISection(Section):
    """Depth h, flange width b, web and flange thicknesses tw and tf, and fillet radius r.

    h runs along y for the strong axis, and b for the weak one.
    """

    h: float
    b: float
    tw: float
    tf: float
    r: float = 0.0
    axis: Axis = "weak"
    name: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        _require_flange_and_web(self.h, self.b, self.tw, self.tf, flanges=2)
        require_not_negative(r=self.r)
        room = min(self.b - self.tw, self.h - 2 * self.tf) / 2
        if self.r > room:
            raise InputError("r", f"fillets of radius {self.r:g} do not fit", f"give at most {room:g}")
        if self.axis not in ("weak", "strong"):
            raise InputError("axis", f'"{self.axis}" is no axis', suggest(str(self.axis), ("weak", "strong")))

    @property
    def description(self) -> str:
        size = f"I {self.h:g}×{self.b:g}×{self.tw:g}×{self.tf:g}" + (f" r{self.r:g}" if self.r else "")
        return f"{self.name or size}, {self.axis} axis"

    @property
    def web_depth(self) -> float:
        """The clear depth between the flanges."""
        return self.h - 2 * self.tf

    @property
    def walls(self) -> tuple[Wall, ...]:
        flange = Wall("flange", (self.b - self.tw) / 2 - self.r, self.tf, OUTSTAND)
        web = Wall("web", self.web_depth - 2 * self.r, self.tw, INTERNAL)
        return tuple(wall for wall in (flange, web) if wall.width > 0)

    def lateral_moments(self, segments: int = 2048) -> tuple[float, float]:
        """Exactly, as the inertia about the other axis."""
        return replace(self, axis="weak" if self.axis == "strong" else "strong").inertia, 0.0

    def _widths(self) -> Widths:
        r, strong = self.r, self.axis == "strong"
        face = (self.web_depth if strong else self.tw) / 2
        if strong:
            flanges = [plate(-self.h / 2, -face, self.b), plate(face, self.h / 2, self.b)]
            parts: Widths = [("flanges", [flange]) for flange in flanges]
            parts.append(("web", [plate(-face, face, self.tw)]))
            fillets = [rounded(face - r, face, 2 * r, -2, face - r, r)]
            fillets.append(rounded(-face, r - face, 2 * r, -2, r - face, r))
        else:
            parts = [("flanges", [plate(-self.b / 2, self.b / 2, 2 * self.tf)])]
            parts.append(("web", [plate(-face, face, self.web_depth)]))
            fillets = [rounded(face, face + r, 2 * r, -2, face + r, r)]
            fillets.append(rounded(-face - r, -face, 2 * r, -2, -face - r, r))
        if r:
            parts.extend(("fillets", [fillet]) for fillet in fillets)
        return parts

    def _rings(self, segments: int) -> list[Floats]:
        tip, face, r = self.b / 2, self.web_depth / 2, self.r
        fillet = arc(self.tw / 2 + r, face - r, r, 2, 1, segments)
        ring = _mirrored(np.vstack([fillet, (tip, face), (tip, self.h / 2)]))
        return [ring if self.axis == "strong" else ring[:, ::-1] * (-1, 1)]


@dataclass(frozen=True)
class TSection(Section):
    """Depth h, flange width b, stem and flange thicknesses tw and tf. The stem points to +y."""

    h: float
    b: float
    tw: float
    tf: float

    def __post_init__(self) -> None:
        _require_flange_and_web(self.h, self.b, self.tw, self.tf, flanges=1)

    @property
    def description(self) -> str:
        return f"T {self.h:g}×{self.b:g}×{self.tw:g}×{self.tf:g}"

    @property
    def walls(self) -> tuple[Wall, ...]:
        return Wall("flange", self.b / 2, self.tf, OUTSTAND), Wall("stem", self.h - self.tf, self.tw, OUTSTAND)

    def _widths(self) -> Widths:
        return [("flange", [plate(0, self.tf, self.b)]), ("stem", [plate(self.tf, self.h, self.tw)])]

    def _rings(self, segments: int) -> list[Floats]:
        half = np.array([(self.b, 0), (self.b, self.tf), (self.tw, self.tf), (self.tw, self.h)]) * (0.5, 1)
        return [np.vstack([half, half[::-1] * (-1, 1)])]


@dataclass(frozen=True)
class Rectangle(Section):
    """Depth h, along y, and width b."""

    h: float
    b: float

    def __post_init__(self) -> None:
        require_positive(h=self.h, b=self.b)

    @property
    def description(self) -> str:
        return f"rectangle {self.h:g}×{self.b:g}"

    def _widths(self) -> Widths:
        return [("all", [plate(-self.h / 2, self.h / 2, self.b)])]

    def _rings(self, segments: int) -> list[Floats]:
        return [_mirrored(np.array([(self.b / 2, self.h / 2)]))]


@dataclass(frozen=True)
class Tube(Section):
    """Outer diameter d and mean wall t. A positive `bore_offset` moves the bore to +y."""

    d: float
    t: float
    bore_offset: float = 0.0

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
        return f"tube {self.d:g}×{self.t:g}" + (f", bore offset {self.bore_offset:g}" if self.bore_offset else "")

    @property
    def walls(self) -> tuple[Wall, ...]:
        return (Wall("wall", self.d - self.t, self.t - abs(self.bore_offset), CYLINDER, power=1),)

    def _widths(self) -> Widths:
        outer, inner, offset = self.d / 2, self.d / 2 - self.t, self.bore_offset
        bore = [rounded(offset - inner, offset + inner, 0, -2, offset, inner)] if inner else []
        return [("all", [rounded(-outer, outer, 0, 2, 0, outer), *bore])]

    def _rings(self, segments: int) -> list[Floats]:
        inner = self.d / 2 - self.t
        bore = [arc(0, self.bore_offset, inner, 4, 0, segments)[:-1]] if inner else []
        return [arc(0, 0, self.d / 2, 0, 4, segments)[:-1], *bore]


@dataclass(frozen=True)
class Box(Section):
    """Depth h, width b, wall t, and outer corner radius r. The inner radius is r - t, or 0."""

    h: float
    b: float
    t: float
    r: float = 0.0

    def __post_init__(self) -> None:
        require_positive(h=self.h, b=self.b, t=self.t)
        require_not_negative(r=self.r)
        half = min(self.h, self.b) / 2
        if self.t >= half:
            raise InputError("t", f"walls {self.t:g} thick leave no hollow", f"give less than {half:g}")
        if self.r > half:
            raise InputError("r", f"corners of radius {self.r:g} do not fit", f"give at most {half:g}")

    @property
    def description(self) -> str:
        return f"box {self.h:g}×{self.b:g}×{self.t:g}" + (f" r{self.r:g}" if self.r else "")

    @property
    def walls(self) -> tuple[Wall, ...]:
        return (Wall("wall", max(self.h, self.b) - 2 * self.t, self.t, INTERNAL),)

    @property
    def _faces(self) -> list[tuple[int, float, float, float]]:
        """Sign, half depth, half width and corner radius of the outer and the inner face."""
        h, b, t = self.h / 2, self.b / 2, self.t
        return [(1, h, b, self.r), (-1, h - t, b - t, max(self.r - t, 0.0))]

    def _widths(self) -> Widths:
        pieces = []
        for sign, h, b, r in self._faces:
            pieces.append(plate(r - h, h - r, 2 * sign * b))
            if r:
                pieces.append(rounded(h - r, h, 2 * sign * (b - r), 2 * sign, h - r, r))
                pieces.append(rounded(-h, r - h, 2 * sign * (b - r), 2 * sign, r - h, r))
        return [("all", pieces)]

    def _rings(self, segments: int) -> list[Floats]:
        return [_mirrored(arc(b - r, h - r, r, 0, 1, segments))[::sign] for sign, h, b, r in self._faces]


def _mirrored(quarter: Floats) -> Floats:
    """The doubly symmetric ring that has these points in its first quadrant."""
    half = np.vstack([quarter, quarter[::-1] * (-1, 1)])
    return np.vstack([half, -half])


def _require_flange_and_web(h: float, b: float, tw: float, tf: float, flanges: int) -> None:
    require_positive(h=h, b=b, tw=tw, tf=tf)
    if tw > b:
        problem = f"the web ({tw:g}) is thicker than the flange is wide ({b:g})"
        raise InputError("tw", problem, "make tw smaller than b")
    if flanges * tf >= h:
        raise InputError("tf", f"a thickness of {tf:g} leaves no web", f"give less than {h / flanges:g}")
