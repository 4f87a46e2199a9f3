"""What cooling and straightening leave in a rolled I section."""

from dataclasses import dataclass, field
from typing import cast

from fibre.arguments import takes
from fibre.errors import InputError, require_positive
from fibre.materials import Material
from fibre.residual.plates import Polyline, RolledPattern, over_fy, require_pattern
from fibre.residual.straightening import flange_after_straightening
from fibre.sections import ISection
from fibre.units import fraction_of_length


@takes(reference="stress")
@dataclass(frozen=True)
class Linear(RolledPattern):
    """-k·fy at the flange tips and at mid-web, +k·fy at the junctions: Frey (1969), figure 2.

    In this pattern and the others, k multiplies the stress `reference` (MPa) in place of fy, if that is given.
    """

    k: float
    reference: float | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        require_pattern(self.k, self.reference)

    def plates(self, section: ISection, material: Material) -> tuple[Polyline, Polyline]:
        k = over_fy(self.k, self.reference, material)
        return _roof(-k, k), _roof(k, -k)


@takes(reference="stress")
@dataclass(frozen=True)
class Lehigh(RolledPattern):
    """-k·fy at the flange tips, rising to the tension that the whole web carries."""

    k: float = 0.3
    reference: float | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        require_pattern(self.k, self.reference)

    def plates(self, section: ISection, material: Material) -> tuple[Polyline, Polyline]:
        k = over_fy(self.k, self.reference, material)
        tension = k / (1 + _web_over_flange(section))
        return _roof(-k, tension), [(-1, tension), (1, tension)]


@takes(reference="stress")
@dataclass(frozen=True)
class Cooling(RolledPattern):
    """Frey's (1969, §3) four types of cooling stress. Left out, type and k follow from the section.

    Types 1 and 2 are the `Linear` pattern, and type 4 is the `Lehigh` one. For type 3, whose web
    cools last, we take the flanges as in type 4, and a web tension that doubles towards mid-web.
    """

    type: int | None = None
    k: float | None = None
    reference: float | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        if self.type not in (None, 1, 2, 3, 4):
            raise InputError("type", f"there is no cooling type {self.type}", "give 1, 2, 3 or 4, or leave it out")
        require_pattern(self.k or 0.0, self.reference)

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
        k = over_fy((0.5 if kind in (1, 4) else 0.3) if self.k is None else self.k, self.reference, material)
        if kind != 3:
            return (Lehigh(k) if kind == 4 else Linear(k)).plates(section, material)
        tension = k / (1 + 1.5 * _web_over_flange(section))
        return _roof(-k, tension), _roof(tension, 2 * tension)


@takes(reference="stress", sag="length", bar_length="length")
@dataclass(frozen=True)
class Straightened(RolledPattern):
    """What cold straightening about the weak axis leaves of a `Linear` pattern k: Frey (1969), §4.

    The bar, `bar_length` long, had a circular `sag` (by default a hundredth of its length). Case 1
    puts the tip that is left in compression at +y, and case 2 at -y. Both lengths are in mm.
    """

    k: float
    case: int
    sag: float | None = None
    bar_length: float = 10000.0
    reference: float | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        if isinstance(sag := cast(object, self.sag), str) and (fraction := fraction_of_length(sag)):
            object.__setattr__(self, "sag", fraction * self.bar_length)
        require_pattern(self.k, self.reference)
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
            raise InputError(
                "residual.pattern",
                problem,
                'about the strong axis that cannot be stated; pattern = "table" takes stresses of your own',
            )
        k = over_fy(self.k, self.reference, material)
        flange = flange_after_straightening(k, self.curvature * section.b * material.E / (2 * material.fy))
        middle = dict(flange)[0.0]
        if self.case == 1:
            flange = tuple((-u, stress) for u, stress in reversed(flange))
        return flange, _roof(middle, -middle)


def _roof(edge: float, middle: float) -> Polyline:
    return [(-1.0, edge), (0.0, middle), (1.0, edge)]


def _web_over_flange(section: ISection) -> float:
    return section.web_depth * section.tw / (section.b * section.tf)
