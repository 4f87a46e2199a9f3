"""What every section has."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fibre.errors import InputError
from fibre.plotting import Plottable
from fibre.runtime.compiling import Floats
from fibre.sections.slabs import ROUNDING, Slab, Window, clipped, slabs_of_rings
from fibre.sections.widths import Part, Piece, width_moments

__all__ = ["CYLINDER", "INTERNAL", "OUTSTAND", "Part", "Section", "Wall", "Widths"]

Widths = list[tuple[str, list[Piece] | Floats]]
_FINE = 256  # Chords a quarter circle, which lose 6e-6 of its area.


@dataclass(frozen=True)
class Wall:
    """A wall that could buckle locally, at the stress `coefficient`·E·(thickness/width)^`power`."""

    name: str
    width: float
    thickness: float
    coefficient: float
    power: int = 2

    def critical_stress(self, modulus: float) -> float:
        """In MPa, for Young's modulus in MPa."""
        return self.coefficient * modulus * (self.thickness / self.width) ** self.power


# k·π²/(12(1 - ν²)) with ν = 0.3, for long hinged plates in uniform compression; and the classical
# stress of a cylinder, 2E·(t/d)/√(3(1 - ν²)), of which real tubes reach about a third.
INTERNAL, OUTSTAND = (k * math.pi**2 / 10.92 for k in (4.0, 0.425))
CYLINDER = 2 / math.sqrt(2.73) / 3


class _Measures(NamedTuple):
    """What a section's widths give. `level` is that of its centroid, from the origin of the widths."""

    widths: Sequence[tuple[str, Sequence[Sequence[float]]]]
    area: float
    level: float
    inertia: float
    gyration: float
    bottom: float
    top: float


class Section(Plottable, ABC):
    """A cross-section. y lies in the plane of bending and z across it, both from the centroid, in mm.

    `fabrication` is how such a section is usually made. The design rules take it if the column names none.
    """

    fabrication: str = "rolled"
    _EXAMPLE = 'catalogue("HEA 200") or ISection(h=190, b=200, tw=6.5, tf=10)'

    @abstractmethod
    def _widths(self) -> Widths:
        """The named parts, as pieces of width, from any origin."""

    @abstractmethod
    def _rings(self, segments: int) -> list[Floats]:
        """The outline as (z, y) points from the same origin, with the material on their left."""

    def _slabs(self) -> list[list[Slab]]:
        """Each part in two dimensions, from the same origin. By default, the outline between the part's levels."""
        level = self._measures.level
        spans = sorted((part.low + level, part.high + level, n) for n, part in enumerate(self.parts))
        if any(below[1] > above[0] + self.thinnest for below, above in pairwise(spans)):
            raise InputError("section", "its parts lie side by side, with no outlines", "state it as fibre.Regions")
        whole = slabs_of_rings(self._rings(_FINE))
        windows = {n: Window(low=low, high=high) for low, high, n in spans}
        return [list(clipped(whole, windows[n], self.thinnest)) for n in range(len(spans))]

    @property
    @abstractmethod
    def description(self) -> str:
        """The section in a few words."""

    @property
    def walls(self) -> tuple[Wall, ...]:
        """The walls whose local buckling can be estimated."""
        return ()

    @cached_property
    def _measures(self) -> _Measures:
        widths = [(name, own.tolist() if isinstance(own, np.ndarray) else own) for name, own in self._widths()]
        rows = [row for _, pieces in widths for row in pieces]
        low, high = min([row[0] for row in rows]), max([row[1] for row in rows])
        area, first, second = width_moments(rows, low, high, (low + high) / 2)
        offset = first / area if first**2 > 1e-24 * area * second else 0.0
        y, inertia = float((low + high) / 2 + offset), float(second - area * offset**2)
        return _Measures(widths, float(area), y, inertia, math.sqrt(inertia / area), float(low - y), float(high - y))

    @property
    def area(self) -> float:
        """In mm²."""
        return self._measures.area

    @property
    def inertia(self) -> float:
        """∫y² dA in mm⁴, the second moment that resists bending in the plane."""
        return self._measures.inertia

    @property
    def gyration(self) -> float:
        """The radius of gyration i, in mm."""
        return self._measures.gyration

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        """The named parts, such as "web", each as its width along y."""
        y, shifted = self._measures.level, []
        for name, pieces in self._measures.widths:
            if y:
                pieces = [(y0 - y, y1 - y, w0, w1, arcs, centre - y, r) for y0, y1, w0, w1, arcs, centre, r in pieces]
            shifted.append(Part(name, np.array(pieces, float)))
        return tuple(shifted)

    @cached_property
    def slabs(self) -> dict[Part, list[Slab]]:
        """Each of `parts` in two dimensions."""
        z, y = self.centroid
        return {part: [slab.moved(-z, -y) for slab in own] for part, own in zip(self.parts, self._slabs(), strict=True)}

    @property
    def thinnest(self) -> float:
        """The length below which a sliver of the section is only rounding."""
        return 100 * ROUNDING * self.depth

    @property
    def bottom(self) -> float:
        """The lowest y of the outline in mm, which is negative."""
        return self._measures.bottom

    @property
    def top(self) -> float:
        """The highest y of the outline, in mm."""
        return self._measures.top

    @cached_property
    def sides(self) -> tuple[float, float]:
        """The lowest and the highest z of the outline."""
        z = np.concatenate(self.outline())[:, 0]
        return float(z.min()), float(z.max())

    @property
    def depth(self) -> float:
        """From `bottom` to `top`, in mm."""
        return self._measures.top - self._measures.bottom

    @property
    def elastic_modulus(self) -> float:
        """The smaller elastic section modulus W in mm³, taken at the outline."""
        return self.inertia / max(self.top, -self.bottom)

    @cached_property
    def centroid(self) -> tuple[float, float]:
        """Where the centroid lies, as (z, y), in the coordinates that the section was given in."""
        rings = self._rings(16)
        start = rings[0][0]
        area, first_z, _, _ = _ring_integrals([ring - start for ring in rings])
        z = float(start[0] + first_z / area)
        return z if abs(z) > 1e-12 * self.depth else 0.0, self._measures.level

    def outline(self, segments: int = 16) -> list[Floats]:
        """Rings of (z, y) points with the material on their left, at `segments` chords a quarter circle."""
        centroid = self.centroid
        return [ring - centroid for ring in self._rings(segments)]

    def lateral_moments(self, segments: int = 2048) -> tuple[float, float]:
        """∫z² dA and ∫y·z dA in mm⁴, from the outline at `segments` chords a quarter circle."""
        if segments not in self._known_lateral_moments:
            self._known_lateral_moments[segments] = _ring_integrals(self.outline(segments))[2:]
        return self._known_lateral_moments[segments]

    @cached_property
    def _known_lateral_moments(self) -> dict[int, tuple[float, float]]:
        return {}


def _ring_integrals(rings: list[Floats]) -> tuple[float, float, float, float]:
    """∫1, ∫z, ∫z² and ∫y·z over the area, by Green's theorem."""
    z0, y0 = np.concatenate(rings).T
    z1, y1 = np.concatenate([np.roll(ring, -1, axis=0) for ring in rings]).T
    cross = z0 * y1 - z1 * y0
    return (
        float(cross.sum() / 2),
        float(cross @ (z0 + z1) / 6),
        float(cross @ (z0**2 + z0 * z1 + z1**2) / 12),
        float(cross @ (z0 * y1 + 2 * z0 * y0 + 2 * z1 * y1 + z1 * y0) / 24),
    )
