"""A section together with its materials and residual stresses."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fibre.arguments import takes
from fibre.cutting import cut_bands
from fibre.errors import InputError
from fibre.fibre_section.bands import Band, balanced, bands_of
from fibre.fibre_section.cells import Cell, cells_of
from fibre.fibre_section.patches import Patch, balanced_in_space, patches_of
from fibre.fibre_section.symmetry import mirrors, mirrors_band_by_band
from fibre.fibre_section.zones import Zone
from fibre.materials import Material
from fibre.plotting import Plottable
from fibre.residual import Residual
from fibre.runtime.compiling import Floats, Integers
from fibre.sections import Section
from fibre.sections.widths import Part

_SHARP = 60  # A Ramberg-Osgood knee with a higher exponent is as good as a corner.


class Fibres(NamedTuple):
    """Flat arrays in mm, mm² and MPa, in order of material. `material` indexes `FibreSection.materials`."""

    y: Floats
    area: Floats
    residual: Floats
    material: Integers


@takes(section=Section, material=Material, residual=Residual | None, zones=[Zone])
@dataclass(frozen=True)
class FibreSection(Plottable):
    """A shape with its materials and residual stresses. Solvers read `bands` in the plane, and `patches` in space.

    Residual stresses that are out of balance have a linear stress taken off, with a warning.
    """

    section: Section
    material: Material
    residual: Residual | None = None
    zones: tuple[Zone, ...] = ()
    bands: tuple[Band, ...] = field(init=False, repr=False, compare=False)
    warnings: tuple[str, ...] = field(init=False, repr=False, compare=False)
    _EXAMPLE = "FibreSection(section, material)"

    def __post_init__(self) -> None:
        bands = bands_of(self.section, self.material, self.residual, self.zones)
        warnings: tuple[str, ...] = ()
        if self.residual is not None or self.zones:
            bands, warnings = balanced(bands, self.section, self.material.fy)
        vars(self).update(bands=tuple(bands), warnings=warnings)
        if not self.zones:  # Every solver asks for these, and one material gives them at once.
            own = self.material
            hardens, yields = bool(own.hardens), bool(own.elastic_limit < math.inf)
            vars(self).update(materials=(own,), hardens=hardens, stiffens_at=own.stiffens_at, yields=yields)

    def patches(self, segments: int = 16) -> tuple[Patch, ...]:
        """Polygons that tile the section, with residual stresses that balance in force and in both moments.

        An arc becomes `segments` chords a quarter circle. They enclose its exact area, so their corners lie just
        off it, and the second moments converge at least as the cube of their length.
        """
        if segments < 1:
            raise InputError("segments", f"{segments} chords make no arc", "give 1 or more")
        return tuple(patches_of(self._in_space[0], segments, self.section.thinnest))

    @property
    def warnings_in_space(self) -> tuple[str, ...]:
        """`warnings`, and what balancing the second moment adds to them."""
        return self.warnings + self._in_space[1]

    @property
    def parts(self) -> tuple[Part, ...]:
        """The widths to which its `bands` belong: the section's own parts, unless a zone by z divides them."""
        return tuple(dict.fromkeys(band.part for band in self.bands)) if self.zones else self.section.parts

    @cached_property
    def materials(self) -> tuple[Material, ...]:
        """Each material that the section holds, once."""
        return tuple(dict.fromkeys(band.material for band in self.bands)) if self.zones else (self.material,)

    @cached_property
    def hardens(self) -> bool:
        """Whether any material's stress rises above its elastic limit."""
        return any(material.hardens for material in self.materials)

    @cached_property
    def stiffens_at(self) -> float:
        """The least strain at which any material stiffens again after it has yielded: infinite if none does."""
        return min(material.stiffens_at for material in self.materials)

    @property
    def has_plateau(self) -> bool:
        """Whether any material stiffens again, so that a second maximum can follow."""
        return bool(self.stiffens_at < math.inf)

    @cached_property
    def has_corners(self) -> bool:
        """Whether a law bends sharply. Deprecated: no solver asks this any more."""
        return any(len(m.curve.corners) > 1 or m.curve.exponent > _SHARP for m in self.materials)

    @cached_property
    def yields(self) -> bool:
        """Whether any material has an elastic limit."""
        return any(material.elastic_limit < np.inf for material in self.materials)

    @cached_property
    def symmetric(self) -> bool:
        """Whether turning y into -y changes nothing in the plane of bending."""
        if not self.zones and mirrors_band_by_band(self.section, self.bands):
            return True
        return mirrors(self.section, self.bands, self.material.fy)

    def fibres(self, strips: int) -> Fibres:
        """Fibres for about `strips` strips over the depth. They keep each strip's first four moments.

        They are for a program of your own. The solvers here each cut the section in their own way.
        """
        y, area, residual, material = self.fibre_table(strips).T.copy()
        return Fibres(y, area, residual, material.astype(np.int64))

    def fibre_table(self, strips: int) -> Floats:
        """The same as one array, with a row for each fibre."""
        rows = [(part.pieces, layer, own.fy, self.materials.index(own)) for part, layer, own in self.bands]
        return cut_bands(rows, self.section, strips)

    def stress_block(self, low: float, high: float) -> tuple[float, float]:
        """∫σ dA and ∫σ·y dA between two levels, with every material at its elastic limit."""
        force = moment = 0.0
        for part, layer, material in self.bands:
            area, first, _ = part.moments(max(low, layer.low), min(high, layer.high))
            stress = layer.share * material.elastic_limit
            force, moment = force + stress * area, moment + stress * first
        return force, moment

    @cached_property
    def _in_space(self) -> tuple[list[Cell], tuple[str, ...]]:
        cells = list(cells_of(self.section, self.material, self.residual, self.zones))
        if self.residual is None and not self.zones:
            return cells, ()
        return balanced_in_space(cells, self.section, self.material.fy)
