"""Open sections, given by their dimensions in mm."""

from dataclasses import dataclass, field
from typing import Literal

from fibre.arguments import takes
from fibre.errors import InputError, require_positive
from fibre.sections.base import INTERNAL, OUTSTAND, Wall, Widths
from fibre.sections.shapes import Axis, Corner, Shape, Windows, mirrored, require_axis, require_radius
from fibre.sections.slabs import Window
from fibre.sections.widths import Piece, plate, rounded


@takes(h="length", b="length", tw="length", tf="length", r="length")
@dataclass(frozen=True)
class ISection(Shape):
    """Depth h, flange width b, web and flange thicknesses tw and tf, and fillet radius r.

    h runs along y for the strong axis, and b for the weak one. Its parts are "flanges", "web" and "fillets".
    Dimensions are in mm.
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
        require_radius("r", self.r, min(self.b - self.tw, self.h - 2 * self.tf) / 2, "fillets")
        require_axis(self.axis)

    @property
    def description(self) -> str:
        return f"{self.name or _size('I', self.h, self.b, self.tw, self.tf, r=self.r)}, {self.axis} axis"

    @property
    def web_depth(self) -> float:
        """The clear depth between the flanges, in mm."""
        return self.h - 2 * self.tf

    @property
    def walls(self) -> tuple[Wall, ...]:
        flange = Wall("flange", (self.b - self.tw) / 2 - self.r, self.tf, OUTSTAND)
        return _with_width(flange, Wall("web", self.web_depth - 2 * self.r, self.tw, INTERNAL))

    @property
    def _swapped(self) -> bool:
        return self.axis == "weak"

    def _corners(self) -> list[list[Corner]]:
        tip, face = self.b / 2, self.web_depth / 2
        return [mirrored([(self.tw / 2, face, self.r), (tip, face, 0), (tip, self.h / 2, 0)])]

    def _windows(self) -> Windows:
        web, face = self.tw / 2, self.web_depth / 2
        lower, upper, middle = Window(high=-face), Window(low=face), Window(-web, web, -face, face)
        if self.axis == "weak":
            sides = Window(left=web, low=-face, high=face), Window(right=-web, low=-face, high=face)
            return [("flanges", [lower, upper]), ("web", [middle]), *(("fillets", [side]) for side in sides)]
        ends = (0.0, face), (-face, 0.0)
        fillets = [[Window(right=-web, low=low, high=high), Window(left=web, low=low, high=high)] for low, high in ends]
        return [("flanges", [lower]), ("flanges", [upper]), ("web", [middle]), *(("fillets", pair) for pair in fillets)]

    def _widths(self) -> Widths:
        return [*self._parts_about(self.axis == "strong")]

    def _widths_along_z(self) -> list[Piece]:
        return [piece for _, pieces in self._parts_about(self.axis == "weak") for piece in pieces]

    def _parts_about(self, strong: bool) -> list[tuple[str, list[Piece]]]:
        # Stated outright, which is quicker than from the slabs: a study may vary the dimensions on every row.
        r = self.r
        face = (self.web_depth if strong else self.tw) / 2
        if strong:
            flanges = [plate(-self.h / 2, -face, self.b), plate(face, self.h / 2, self.b)]
            parts = [("flanges", [flange]) for flange in flanges]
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


@takes(h="length", b="length", tw="length", tf="length", r="length")
@dataclass(frozen=True)
class TSection(Shape):
    """Depth h, flange width b, stem and flange thicknesses tw and tf, and fillet radius r.

    The stem points to +y, or to +z if `stem` is "z". Its parts are "flange", "stem" and "fillets".
    Dimensions are in mm.
    """

    h: float
    b: float
    tw: float
    tf: float
    r: float = 0.0
    stem: Literal["y", "z"] = field(default="y", kw_only=True)
    name: str = field(default="", compare=False, kw_only=True)

    def __post_init__(self) -> None:
        _require_flange_and_web(self.h, self.b, self.tw, self.tf, flanges=1)
        require_radius("r", self.r, min((self.b - self.tw) / 2, self.h - self.tf), "fillets")
        if self.stem not in ("y", "z"):
            raise InputError("stem", f'"{self.stem}" is no direction', 'give "y" or "z"')

    @property
    def description(self) -> str:
        size = self.name or _size("T", self.h, self.b, self.tw, self.tf, r=self.r)
        return f"{size}, stem along {self.stem}" if self.name or self._swapped else size

    @property
    def walls(self) -> tuple[Wall, ...]:
        flange = Wall("flange", self.b / 2 - self.r, self.tf, OUTSTAND)
        return _with_width(flange, Wall("stem", self.h - self.tf - self.r, self.tw, OUTSTAND))

    @property
    def _swapped(self) -> bool:
        return self.stem == "z"

    def _corners(self) -> list[list[Corner]]:
        tip, stem = self.b / 2, self.tw / 2
        half: list[Corner] = [(tip, 0, 0), (tip, self.tf, 0), (stem, self.tf, self.r), (stem, self.h, 0)]
        return [half + [(-z, y, r) for z, y, r in reversed(half)]]

    def _windows(self) -> Windows:
        stem, face = self.tw / 2, self.tf
        fillets = [Window(right=-stem, low=face), Window(left=stem, low=face)]
        return [("flange", [Window(high=face)]), ("stem", [Window(-stem, stem, face)]), ("fillets", fillets)]

    def _widths(self) -> Widths:
        # Stated outright for the usual tee, as for an I section.
        if self._swapped:
            return super()._widths()
        face, r = self.tf, self.r
        parts: Widths = [("flange", [plate(0.0, face, self.b)]), ("stem", [plate(face, self.h, self.tw)])]
        return [*parts, ("fillets", [rounded(face, face + r, 2 * r, -2, face + r, r)])] if r else parts


@takes(h="length", b="length", tw="length", tf="length", r="length")
@dataclass(frozen=True)
class Channel(Shape):
    """Depth h, flange width b, web and flange thicknesses tw and tf, and fillet radius r.

    For the strong axis, the web runs along y and the flanges point to +z. For the weak one they point to +y.
    Its parts are "flanges", which take the corners, "web" and "fillets". Dimensions are in mm.
    """

    h: float
    b: float
    tw: float
    tf: float
    r: float = 0.0
    axis: Axis = field(default="strong", kw_only=True)
    name: str = field(default="", compare=False, kw_only=True)

    def __post_init__(self) -> None:
        _require_flange_and_web(self.h, self.b, self.tw, self.tf, flanges=2)
        require_radius("r", self.r, min(self.b - self.tw, self.h / 2 - self.tf), "fillets")
        require_axis(self.axis)

    @property
    def description(self) -> str:
        size = self.name or _size("channel", self.h, self.b, self.tw, self.tf, r=self.r)
        return f"{size}, {self.axis} axis" if self.name or self._swapped else size

    @property
    def walls(self) -> tuple[Wall, ...]:
        flange = Wall("flange", self.b - self.tw - self.r, self.tf, OUTSTAND)
        return _with_width(flange, Wall("web", self.h - 2 * (self.tf + self.r), self.tw, INTERNAL))

    @property
    def _swapped(self) -> bool:
        return self.axis == "weak"

    def _corners(self) -> list[list[Corner]]:
        top, face = self.h / 2, self.h / 2 - self.tf
        half: list[Corner] = [(self.tw, face, self.r), (self.b, face, 0), (self.b, top, 0), (0, top, 0)]
        return [half + [(z, -y, r) for z, y, r in reversed(half)]]

    def _windows(self) -> Windows:
        face = self.h / 2 - self.tf
        flanges = [Window(high=-face), Window(low=face)]
        fillets = [Window(left=self.tw, low=0.0, high=face), Window(left=self.tw, low=-face, high=0.0)]
        web = ("web", [Window(right=self.tw, low=-face, high=face)])
        if self._swapped:
            return [("flanges", flanges), web, ("fillets", fillets)]
        return [*(("flanges", [flange]) for flange in flanges), web, *(("fillets", [fillet]) for fillet in fillets)]


@takes(h="length", b="length", t="length", r="length", toe_radius="length")
@dataclass(frozen=True)
class Angle(Shape):
    """Legs h, along y, and b, along z, of thickness t, with the heel at the lowest y and z.

    r is the fillet's radius, and `toe_radius` rounds the inner edge of each toe. Its parts are "leg-h", "leg-b",
    which takes the heel, and "fillets". Dimensions are in mm.
    """

    h: float
    b: float
    t: float
    r: float = 0.0
    toe_radius: float = field(default=0.0, kw_only=True)
    name: str = field(default="", compare=False, kw_only=True)

    def __post_init__(self) -> None:
        require_positive(h=self.h, b=self.b, t=self.t)
        shorter = min(self.h, self.b)
        if self.t >= shorter:
            raise InputError("t", f"a thickness of {self.t:g} leaves no leg", f"give less than {shorter:g}")
        require_radius("r", self.r, shorter - self.t, "fillets")
        require_radius("toe_radius", self.toe_radius, min(self.t, shorter - self.t - self.r), "toes")

    @property
    def description(self) -> str:
        if self.name and self.h != self.b:
            return f"{self.name}, long leg along {'y' if self.h > self.b else 'z'}"
        return self.name or _size("L", self.h, self.b, self.t, r=self.r)

    @property
    def walls(self) -> tuple[Wall, ...]:
        return (Wall("leg", max(self.h, self.b) - self.t / 2, self.t, OUTSTAND),)

    def _corners(self) -> list[list[Corner]]:
        h, b, t, toe = self.h, self.b, self.t, self.toe_radius
        return [[(0, 0, 0), (b, 0, 0), (b, t, toe), (t, t, self.r), (t, h, toe), (0, h, 0)]]

    def _windows(self) -> Windows:
        upright, fillet = Window(right=self.t, low=self.t), Window(left=self.t, low=self.t)
        return [("leg-b", [Window(high=self.t)]), ("leg-h", [upright]), ("fillets", [fillet])]


def _size(kind: str, *sizes: float, r: float) -> str:
    return f"{kind} " + "×".join(f"{size:g}" for size in sizes) + (f" r{r:g}" if r else "")


def _with_width(*walls: Wall) -> tuple[Wall, ...]:
    return tuple(wall for wall in walls if wall.width > 0)


def _require_flange_and_web(h: float, b: float, tw: float, tf: float, flanges: int) -> None:
    require_positive(h=h, b=b, tw=tw, tf=tf)
    if tw > b:
        problem = f"the web ({tw:g}) is thicker than the flange is wide ({b:g})"
        raise InputError("tw", problem, "make tw smaller than b")
    if flanges * tf >= h:
        raise InputError("tf", f"a thickness of {tf:g} leaves no web", f"give less than {h / flanges:g}")
