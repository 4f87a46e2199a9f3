"""What every section has."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fibre.compiling import Floats
from fibre.cutting import moments

Piece = tuple[float, float, float, float, float, float, float]


def plate(low: float, high: float, width: float) -> Piece:
    """A constant width between two levels."""
    return (low, high, width, width, 0.0, 0.0, 1.0)


def rounded(low: float, high: float, width: float, arcs: float, centre: float, radius: float) -> Piece:
    """A constant width, plus `arcs` times the half chord of a circle."""
    return (low, high, width, width, arcs, centre, radius)


def arc(z: float, y: float, radius: float, start: float, stop: float, segments: int) -> Floats:
    """Points on a circle about (z, y), between two angles in quarter turns."""
    angles = np.linspace(start, stop, 1 + segments * round(abs(stop - start)) if radius else 1) * np.pi / 2
    return np.column_stack([z + radius * np.cos(angles), y + radius * np.sin(angles)])


@dataclass(frozen=True, eq=False)
class Part:
    """A named part of a section, as its width along y: see `fibre.cutting.widths`."""

    name: str
    pieces: Floats

    @property
    def low(self) -> float:
        return float(self.pieces[:, 0].min())

    @property
    def high(self) -> float:
        return float(self.pieces[:, 1].max())


@dataclass(frozen=True)
class Wall:
    """A wall that could buckle locally, at the stress `coefficient`·E·(thickness/width)^`power`."""

    name: str
    width: float
    thickness: float
    coefficient: float
    power: int = 2

    def critical_stress(self, modulus: float) -> float:
        return self.coefficient * modulus * (self.thickness / self.width) ** self.power


# k·π²/(12(1 - ν²)) with ν = 0.3, for long hinged plates in uniform compression; and the classical
# stress of a cylinder, 2E·(t/d)/√(3(1 - ν²)), of which real tubes reach about a third.
INTERNAL, OUTSTAND = (k * math.pi**2 / 10.92 for k in (4.0, 0.425))
CYLINDER = 2 / math.sqrt(2.73) / 3


class Section(ABC):
    """A cross-section. y lies in the plane of bending and z across it, both from the centroid, in mm."""

    @abstractmethod
    def _widths(self) -> list[tuple[str, list[Piece] | Floats]]:
        """The named parts, as pieces of width, from any origin."""

    @abstractmethod
    def _rings(self, segments: int) -> list[Floats]:
        """The outline as (z, y) points from the same origin, with the material on their left."""

    @property
    @abstractmethod
    def description(self) -> str:
        """The section in a few words."""

    @property
    def walls(self) -> tuple[Wall, ...]:
        """The walls whose local buckling can be estimated."""
        return ()

    @cached_property
    def _raw(self) -> tuple[list[tuple[str, Floats]], float, float, float]:
        parts = [(name, np.array(pieces, dtype=float)) for name, pieces in self._widths()]
        pieces = np.concatenate([pieces for _, pieces in parts])
        middle = (pieces[:, 0].min() + pieces[:, 1].max()) / 2
        area, first, second, _ = moments(pieces, -np.inf, np.inf, middle)
        offset = first / area if first**2 > 1e-24 * area * second else 0.0
        return parts, area, float(middle + offset), second - area * offset**2

    @property
    def area(self) -> float:
        return self._raw[1]

    @property
    def inertia(self) -> float:
        """∫y² dA, the second moment that resists bending in the plane."""
        return self._raw[3]

    @cached_property
    def gyration(self) -> float:
        """The radius of gyration i."""
        return math.sqrt(self.inertia / self.area)

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        shift = self._raw[2] * np.array([1, 1, 0, 0, 0, 1, 0])
        return tuple(Part(name, pieces - shift) for name, pieces in self._raw[0])

    @cached_property
    def bottom(self) -> float:
        """The lowest y of the outline, which is negative."""
        return min(part.low for part in self.parts)

    @cached_property
    def top(self) -> float:
        """The highest y of the outline."""
        return max(part.high for part in self.parts)

    @property
    def depth(self) -> float:
        return self.top - self.bottom

    @property
    def elastic_modulus(self) -> float:
        """The smaller elastic section modulus W, taken at the outline."""
        return self.inertia / max(self.top, -self.bottom)

    @cached_property
    def centroid(self) -> tuple[float, float]:
        """Where the centroid lies, as (z, y), in the coordinates that the section was given in."""
        rings = self._rings(16)
        start = rings[0][0]
        area, first_z, _, _ = _ring_integrals([ring - start for ring in rings])
        z = float(start[0] + first_z / area)
        return z if abs(z) > 1e-12 * self.depth else 0.0, self._raw[2]

    def outline(self, segments: int = 16) -> list[Floats]:
        """Rings of (z, y) points with the material on their left, at `segments` chords a quarter circle."""
        centroid = self.centroid
        return [ring - centroid for ring in self._rings(segments)]

    def lateral_moments(self, segments: int = 2048) -> tuple[float, float]:
        """∫z² dA and ∫y·z dA, from the outline."""
        return _ring_integrals(self.outline(segments))[2:]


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
