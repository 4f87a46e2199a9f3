"""Pieces of a section that have a material or a residual stress of their own."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from fibre.arguments import takes
from fibre.errors import InputError, require_finite, require_pair, suggest
from fibre.materials import Material
from fibre.sections import Section

Range = tuple[float, float]


@takes(y="length", z="length", residual="stress", material=Material | None)
@dataclass(frozen=True)
class Zone:
    """A piece of a section with a material or a residual stress (MPa) of its own.

    It is the named `part` (such as "web", or a group of a mesh), or what lies in the range `y` or `z`, in mm from
    the centroid, or what all that are given select. Its residual stress is added to the pattern's. Where zones
    overlap, the later material holds.
    """

    part: str | None = None
    y: Range | None = None
    material: Material | None = None
    residual: float = 0.0
    z: Range | None = None

    def __post_init__(self) -> None:
        require_finite(residual=self.residual)
        if self.part is None and self.y is None and self.z is None:
            fix = 'give a part, such as "web", or y = [low, high], or z = [low, high]'
            raise InputError("part", "the zone selects nothing", fix)
        for key, limits in ("y", self.y), ("z", self.z):
            if limits is not None:
                require_pair(key, limits, f"{key} = [low, high]")
                if limits[0] >= limits[1]:
                    raise InputError(key, f"{list(limits)} is no range", f"write {key} = [low, high]")
                object.__setattr__(self, key, tuple(limits))

    def selects(self, part: str) -> bool:
        """Whether the zone may take in some of the part of this name."""
        return self.part is None or self.part.lower() in _names(part)

    def holds(self, part: str, y: float, z: float | None = None) -> bool:
        """Whether the point (z, y) of a part lies in the zone. Without z, whether the zone reaches that level."""
        across = z is None or self.z is None or self.z[0] < z < self.z[1]
        return self.selects(part) and across and (self.y is None or self.y[0] < y < self.y[1])


def spans(low: float, high: float, ranges: Iterable[Range | None]) -> Iterable[Range]:
    """The way from `low` to `high`, cut where any of the ranges begins or ends."""
    return pairwise([low, *sorted({end for ends in ranges for end in ends or () if low < end < high}), high])


def combined(zones: Sequence[Zone], material: Material) -> tuple[Material, float]:
    """The material where these zones overlap in a section of `material`, and the stress that they add."""
    own = next((zone.material for zone in reversed(zones) if zone.material), material)
    return own, sum(zone.residual for zone in zones)


def require_used(zones: Sequence[Zone], used: set[Zone], section: Section) -> None:
    """Refuse a zone that selects no material."""
    names = [name for part in section.parts for name in _names(part.name)]
    for zone in zones:
        if zone.part is not None and zone.part.lower() not in names:
            raise InputError("zone.part", f'the section has no part "{zone.part}"', suggest(zone.part, names))
        if zone not in used:
            fix = f"measure y from the centroid: {section.bottom:.4g} to {section.top:.4g}"
            if zone.z is not None:
                fix += ", and z too: {:.4g} to {:.4g}".format(*section.sides)
            raise InputError("zone.z" if zone.z else "zone.y", "the zone holds no material", fix)


def _names(part: str) -> list[str]:
    """A part that lies in several groups of a mesh is named "a+b", and answers to each."""
    return [part.lower(), *part.lower().split("+")]
