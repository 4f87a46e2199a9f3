"""A section together with its materials and residual stresses, ready to be cut into fibres."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fibre.compiling import Floats, Integers, Records
from fibre.cutting import BAND, cut, moments
from fibre.errors import InputError, require_finite, suggest
from fibre.materials import Material
from fibre.residual import Layer, Residual
from fibre.sections import Section
from fibre.sections.base import Part

_NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class Zone:
    """A piece of a section with a material or a residual stress (MPa) of its own.

    It is the named `part` (such as "web", or a group of a mesh), or what lies between the levels `y`,
    or what both select. Its residual stress is added to the pattern's. Where zones overlap, the
    later material holds.
    """

    part: str | None = None
    y: tuple[float, float] | None = None
    material: Material | None = None
    residual: float = 0.0

    def __post_init__(self) -> None:
        require_finite(residual=self.residual)
        if self.part is None and self.y is None:
            raise InputError("part", "the zone selects nothing", 'give a part, such as "web", or y = [low, high]')
        if self.y is not None:
            for level in self.y:
                require_finite(y=level)
            if len(self.y) != 2 or self.y[0] >= self.y[1]:
                raise InputError("y", f"{list(self.y)} is no range", "write y = [low, high]")
            object.__setattr__(self, "y", tuple(self.y))

    def holds(self, part: str, y: float) -> bool:
        """Whether the level y of a part lies in the zone."""
        named = self.part is None or self.part.lower() in _names(part)
        return named and (self.y is None or self.y[0] < y < self.y[1])


class Fibres(NamedTuple):
    """Flat arrays, in order of material. `material` indexes `FibreSection.materials`."""

    y: Floats
    area: Floats
    residual: Floats
    material: Integers


class Band(NamedTuple):
    """A layer of one part, all of one material."""

    part: Part
    layer: Layer
    material: Material


@dataclass(frozen=True)
class FibreSection:
    """The statement of a cross-section that both solvers read.

    Residual stresses that are out of balance have a linear stress taken off, with a warning.
    """

    section: Section
    material: Material
    residual: Residual | None = None
    zones: tuple[Zone, ...] = ()
    bands: tuple[Band, ...] = field(init=False, repr=False, compare=False)
    warnings: tuple[str, ...] = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        bands = [band for part in self.section.parts for band in self._bands_of(part)]
        self._require_zones_used(bands)
        warnings: tuple[str, ...] = ()
        if self.residual is not None or self.zones:
            _require_within_yield(bands, "")
            bands, warnings = self._balanced(bands)
            _require_within_yield(bands, " once it is balanced")
        object.__setattr__(self, "bands", tuple(bands))
        object.__setattr__(self, "warnings", warnings)

    @cached_property
    def materials(self) -> tuple[Material, ...]:
        return tuple(dict.fromkeys(band.material for band in self.bands))

    @cached_property
    def hardens(self) -> bool:
        return any(material.hardens for material in self.materials)

    @cached_property
    def has_plateau(self) -> bool:
        return any(material.has_plateau for material in self.materials)

    @cached_property
    def has_corners(self) -> bool:
        """Whether a law bends sharply, so that its yield front needs thin strips."""
        return any(len(m.curve.corners) > 1 or m.curve.exponent > 60 for m in self.materials)

    @cached_property
    def yields(self) -> bool:
        return any(material.elastic_limit < np.inf for material in self.materials)

    @cached_property
    def symmetric(self) -> bool:
        """Whether turning y into -y changes nothing."""
        fibres = self.fibres(6)
        y, stress = fibres.y / self.section.depth, fibres.residual / self.material.fy
        # A weight that differs for every material and residual stress, on odd functions of y.
        weight = fibres.area / self.section.area * np.exp(stress) * np.sqrt(1 + fibres.material)
        return bool(np.abs(np.sin(np.outer([1.0, 7.0, 19.0], y)) @ weight).max() < 1e-7)

    def fibres(self, strips: int) -> Fibres:
        """Fibres for about `strips` strips over the depth. They keep each strip's first four moments."""
        y, area, residual, material = self.fibre_table(strips).T.copy()
        return Fibres(y, area, residual, material.astype(np.int64))

    def fibre_table(self, strips: int) -> Floats:
        """The same as one array, with a row for each fibre."""
        section = self.section
        return cut(*self._tables, section.bottom, section.top, section.area, strips)

    def stress_block(self, low: float, high: float) -> tuple[float, float]:
        """∫σ dA and ∫σ·y dA between two levels, with every material at its elastic limit."""
        force = moment = 0.0
        for part, layer, material in self.bands:
            area, first, _, _ = moments(part.pieces, max(low, layer.low), min(high, layer.high), 0.0)
            stress = layer.share * material.elastic_limit
            force, moment = force + stress * area, moment + stress * first
        return force, moment

    @cached_property
    def _tables(self) -> tuple[Floats, Records]:
        parts, rows, count = self.section.parts, {}, 0
        for part in parts:
            rows[part] = count, count + len(part.pieces)
            count += len(part.pieces)
        bands = [
            (*rows[part], *layer, material.fy, index)
            for index, material in enumerate(self.materials)
            for part, layer, own in self.bands
            if own == material
        ]
        return np.concatenate([part.pieces for part in parts]), np.array(bands, dtype=BAND)

    def _bands_of(self, part: Part) -> Iterator[Band]:
        if self.residual is None:
            layers = [Layer(part.low, part.high)]
        else:
            layers = self.residual.layers(self.section, self.material, part)
        borders = sorted({level for zone in self.zones for level in zone.y or ()})
        for layer in layers:
            inner = [level for level in borders if layer.low < level < layer.high]
            for low, high in pairwise([layer.low, *inner, layer.high]):
                zones = [zone for zone in self.zones if zone.holds(part.name, (low + high) / 2)]
                added = sum(zone.residual for zone in zones)
                material = next((zone.material for zone in reversed(zones) if zone.material), self.material)
                if high - low > _NEGLIGIBLE * self.section.depth:
                    piece = Layer(low, high, layer.at(low) + added, layer.at(high) + added, *layer[4:])
                    yield Band(part, piece, material)

    def _require_zones_used(self, bands: list[Band]) -> None:
        names = [name for part in self.section.parts for name in _names(part.name)]
        for zone in self.zones:
            if zone.part is not None and zone.part.lower() not in names:
                raise InputError("zone.part", f'the section has no part "{zone.part}"', suggest(zone.part, names))
            if not any(zone.holds(part.name, (layer.low + layer.high) / 2) for part, layer, _ in bands):
                span = f"{self.section.bottom:.4g} to {self.section.top:.4g}"
                raise InputError("zone.y", "the zone holds no material", f"measure y from the centroid: {span}")

    def _balanced(self, bands: list[Band]) -> tuple[list[Band], tuple[str, ...]]:
        force = moment = 0.0
        for part, layer, _ in bands:
            area, first, second, _ = moments(part.pieces, layer.low, layer.high, 0.0)
            centre, gradient = layer.at(0.0), (layer.stress_high - layer.stress_low) / (layer.high - layer.low)
            force += layer.share * (centre * area + gradient * first)
            moment += layer.share * (centre * first + gradient * second)
        section = self.section
        mean, slope = force / section.area, moment / section.inertia
        size = max(abs(mean + slope * y) for y in (section.bottom, section.top))
        if size < _NEGLIGIBLE * self.material.fy:
            return bands, ()
        balanced = []
        for part, layer, material in bands:
            low, high = (layer.at(y) - mean - slope * y for y in (layer.low, layer.high))
            balanced.append(Band(part, layer._replace(stress_low=low, stress_high=high), material))
        warning = (
            f"The residual stresses were out of balance by {force:.4g} N and {moment:.4g} N·mm. A linear stress "
            f"of up to {size:.3g} MPa ({100 * size / self.material.fy:.2g} % of fy) was taken off."
        )
        return balanced, (warning,) if size > 1e-4 * self.material.fy else ()


def _names(part: str) -> list[str]:
    """A part that lies in several groups of a mesh is named "a+b", and answers to each."""
    return [part.lower(), *part.lower().split("+")]


def _require_within_yield(bands: list[Band], when: str) -> None:
    for _, layer, material in bands:
        largest = max(abs(layer.stress_low), abs(layer.stress_high)) + layer.spread
        curve = material.curve
        limit = material.fy if curve.slope else min(material.fy, curve.corners[-1][1])
        if largest > limit * (1 + _NEGLIGIBLE):
            problem = f"the residual stress reaches {largest:.4g} MPa{when}, beyond yield at {limit:.4g} MPa"
            raise InputError("residual.points", problem, "lower the residual stresses, and check their unit")
