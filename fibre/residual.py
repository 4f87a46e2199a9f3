"""Residual stress patterns. Stress is positive in tension, and constant through a wall's thickness."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from fibre.errors import InputError, require_finite, require_not_negative, require_positive
from fibre.materials import Material
from fibre.sections import ISection, Section
from fibre.sections.base import Part
from fibre.straightening import flange_after_straightening

Polyline = Sequence[tuple[float, float]]


class Layer(NamedTuple):
    """Stress that is linear between two levels of a part, over a `share` of its width.

    Across that share it runs evenly through ± `spread`.
    """

    low: float
    high: float
    stress_low: float = 0.0
    stress_high: float = 0.0
    spread: float = 0.0
    share: float = 1.0

    def at(self, y: float) -> float:
        return self.stress_low + (self.stress_high - self.stress_low) * (y - self.low) / (self.high - self.low)


class Residual(ABC):
    """A pattern of residual stress."""

    @abstractmethod
    def layers(self, section: Section, material: Material, part: Part) -> list[Layer]:
        """The stress in one part of a section, in MPa."""


class RolledPattern(Residual):
    """A balanced pattern in the flanges and web of an I section. Fillets carry none."""

    @abstractmethod
    def plates(self, section: ISection, material: Material) -> tuple[Polyline, Polyline]:
        """Stress over fy along a flange and along the web, each from -1 at one edge to +1 at the other."""

    def layers(self, section: Section, material: Material, part: Part) -> list[Layer]:
        if not isinstance(section, ISection):
            problem = f"this pattern is for I sections, not for a {section.description}"
            raise InputError("residual.pattern", problem, 'use pattern = "table" or "none"')
        if part.name == "fillets":
            return [Layer(part.low, part.high)]
        line = self.plates(section, material)[part.name == "web"]
        spans = [(u0, u1, s0 * material.fy, s1 * material.fy) for (u0, s0), (u1, s1) in pairwise(line) if u1 > u0]
        if (part.name == "web") == (section.axis == "strong"):
            return [Layer(u0 * part.high, u1 * part.high, s0, s1) for u0, u1, s0, s1 in spans]
        shares: dict[tuple[float, float], float] = {}
        for u0, u1, s0, s1 in spans:
            key = (s0 + s1) / 2, abs(s1 - s0) / 2
            shares[key] = shares.get(key, 0.0) + (u1 - u0) / 2
        return [Layer(part.low, part.high, s, s, spread, share) for (s, spread), share in shares.items()]


@dataclass(frozen=True)
class Linear(RolledPattern):
    """-k·fy at the flange tips and at mid-web, +k·fy at the junctions: Frey (1969), figure 2."""

    k: float

    def __post_init__(self) -> None:
        _require_ratio(self.k)

    def plates(self, section: ISection, material: Material) -> tuple[Polyline, Polyline]:
        return _roof(-self.k, self.k), _roof(self.k, -self.k)


@dataclass(frozen=True)
class Lehigh(RolledPattern):
    """-k·fy at the flange tips, rising to the tension that the whole web carries."""

    k: float = 0.3

    def __post_init__(self) -> None:
        _require_ratio(self.k)

    def plates(self, section: ISection, material: Material) -> tuple[Polyline, Polyline]:
        tension = self.k / (1 + _web_over_flange(section))
        return _roof(-self.k, tension), [(-1, tension), (1, tension)]


@dataclass(frozen=True)
class Cooling(RolledPattern):
    """Frey's (1969, §3) four types of cooling stress. Left out, type and k follow from the section.

    Types 1 and 2 are the `Linear` pattern, and type 4 is the `Lehigh` one. For type 3, whose web
    cools last, we take the flanges as in type 4, and a web tension that doubles towards mid-web.
    """

    type: int | None = None
    k: float | None = None

    def __post_init__(self) -> None:
        if self.type not in (None, 1, 2, 3, 4):
            raise InputError("type", f"there is no cooling type {self.type}", "give 1, 2, 3 or 4, or leave it out")
        if self.k is not None:
            _require_ratio(self.k)

    @staticmethod
    def type_of(section: ISection) -> int:
        """Frey's rule: 2 if deep, 1 if thin, and else 3, or 4 if the web is thick."""
        if section.h / section.b > 1.5:
            return 2
        if section.tf / section.h <= 0.1:
            return 1
        return 3 if section.tw / section.b <= 0.08 else 4

    def plates(self, section: ISection, material: Material) -> tuple[Polyline, Polyline]:
        kind = self.type or self.type_of(section)
        k = (0.5 if kind in (1, 4) else 0.3) if self.k is None else self.k
        if kind != 3:
            return (Lehigh(k) if kind == 4 else Linear(k)).plates(section, material)
        tension = k / (1 + 1.5 * _web_over_flange(section))
        return _roof(-k, tension), _roof(tension, 2 * tension)


@dataclass(frozen=True)
class Straightened(RolledPattern):
    """What cold straightening about the weak axis leaves of a `Linear` pattern k: Frey (1969), §4.

    The bar, `bar_length` long, had a circular `sag` (by default a hundredth of its length). Case 1
    puts the tip that is left in compression at +y, and case 2 at -y.
    """

    k: float
    case: int
    sag: float | None = None
    bar_length: float = 10000.0

    def __post_init__(self) -> None:
        _require_ratio(self.k)
        require_positive(bar_length=self.bar_length)
        if self.sag is not None:
            require_positive(sag=self.sag)
        if self.case not in (1, 2):
            raise InputError("case", f"there is no case {self.case}", "give 1 or 2")

    @property
    def curvature(self) -> float:
        """The curvature that straightening takes out, 8·sag/bar_length², in 1/mm."""
        return 8 * (self.bar_length / 100 if self.sag is None else self.sag) / self.bar_length**2

    def plates(self, section: ISection, material: Material) -> tuple[Polyline, Polyline]:
        if section.axis != "weak":
            problem = "straightening is defined about the weak axis only"
            raise InputError("residual.pattern", problem, 'set section.axis = "weak", or use pattern = "linear"')
        flange = flange_after_straightening(self.k, self.curvature * section.b * material.E / (2 * material.fy))
        middle = dict(flange)[0.0]
        if self.case == 1:
            flange = tuple((-u, stress) for u, stress in reversed(flange))
        return flange, _roof(middle, -middle)


@dataclass(frozen=True, init=False)
class ResidualTable(Residual):
    """Straight lines between (y, stress) points, level beyond the first and last. A repeated y is a jump."""

    points: tuple[tuple[float, float], ...]

    def __init__(self, points: Sequence[Sequence[float]]) -> None:
        if len(points) < 2 or any(len(point) != 2 for point in points):
            raise InputError("points", "a table needs two or more pairs", "write [[y, stress], [y, stress], ...]")
        for point in points:
            for value in point:
                require_finite(points=value)
        pairs = [(float(y), float(stress)) for y, stress in points]
        if pairs[0][0] > pairs[-1][0]:
            pairs.reverse()
        if any(y1 < y0 for (y0, _), (y1, _) in pairwise(pairs)):
            raise InputError("points", "the levels y go back and forth", "list the points in order of y")
        object.__setattr__(self, "points", tuple(pairs))

    def layers(self, section: Section, material: Material, part: Part) -> list[Layer]:
        (first, start), (last, end) = self.points[0], self.points[-1]
        line = [(min(first, part.low), start), *self.points, (max(last, part.high), end)]
        whole = [Layer(y0, y1, s0, s1) for (y0, s0), (y1, s1) in pairwise(line) if y1 > y0]
        spans = [(layer, max(layer.low, part.low), min(layer.high, part.high)) for layer in whole]
        return [Layer(low, high, layer.at(low), layer.at(high)) for layer, low, high in spans if high > low]


def _roof(edge: float, middle: float) -> Polyline:
    return [(-1.0, edge), (0.0, middle), (1.0, edge)]


def _web_over_flange(section: ISection) -> float:
    return section.web_depth * section.tw / (section.b * section.tf)


def _require_ratio(k: float) -> None:
    require_not_negative(k=k)
    if k > 1:
        raise InputError("k", f"{k:g} puts the residual stress beyond yield", "give a fraction of fy, from 0 to 1")
