"""The sections' bands and widths, as the kernel's tables. They come from `FibreSection.bands` alone."""

import functools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fibre.classic.plane.kernel.strips import BAND, ELASTIC, HARDENING, PERFECTLY_PLASTIC, PROFILE
from fibre.classic.plane.kernel.widths import SLICE, fill_slices
from fibre.fibre_section import FibreSection
from fibre.local_buckling import AveragedLimit
from fibre.materials import Material
from fibre.runtime.compiling import Records
from fibre.runtime.packing import Packer
from fibre.sections.base import Part

_ARC_STEP = math.pi / 24  # A slice spans at most this angle of an arc. Its parabola then errs by 1e-7 of the load.
_THINNEST = 1e-9  # Over the radius of gyration. Levels that lie closer differ by rounding.
_PROFILES, _BANDS = Packer(PROFILE, up_to="first_strip"), Packer(BAND)


class Units(NamedTuple):
    """E·A and the radius of gyration of the reference section, the unit of strain, and all the materials in order."""

    rigidity: float
    length: float
    strain: float
    materials: tuple[Material, ...]

    @property
    def force(self) -> float:
        """The reference section's force at the unit of strain, in N."""
        return self.rigidity * self.strain


def limit_in(units: Units, limit: AveragedLimit | None) -> tuple[float, float]:
    """A member's limit on its mean strain, as a `SEGMENT` has it."""
    return (limit.strain / units.strain, limit.length / units.length) if limit else (0.0, 0.0)


class Cut(NamedTuple):
    """Sections in the kernel's units. A band's `law` counts along the materials of the `Units`."""

    profiles: Records
    bands: Records
    slices: Records


def cut(sections: Sequence[FibreSection], units: Units) -> Cut:
    """The bands of some sections, with their residual stresses, and the widths of their parts."""
    profiles, bands, slices, first_slice = [], list[bytes](), [], 0
    for own in sections:
        shape, i, first_band = own.section, own.section.gyration, len(bands)
        table, rows = _slices(own.parts, i, shape.area)
        for part, layer, material in own.bands:
            stress, (first, last) = material.E * units.strain, rows[part]
            row = _BANDS.row(
                first=first_slice + first,
                last=first_slice + last,
                low=layer.low / i,
                high=layer.high / i,
                stress_low=layer.stress_low / stress,
                stress_high=layer.stress_high / stress,
                spread=layer.spread / stress,
                weight=layer.share * material.E / own.material.E,
                law=units.materials.index(material),
            )
            bands.append(row)
        row = _PROFILES.row(
            first_band=first_band,
            stop_band=len(bands),
            bottom=shape.bottom / i,
            top=shape.top / i,
            area=own.material.E * shape.area / units.rigidity,
            size=i / units.length,
            stiffens_at=own.stiffens_at / units.strain,
            response=ELASTIC if not own.yields else HARDENING if own.hardens else PERFECTLY_PLASTIC,
        )
        profiles.append(row)
        slices.append(table)
        first_slice += len(table)
    joined = np.frombuffer(bytearray().join(slices), SLICE) if slices[1:] else slices[0]
    return Cut(_PROFILES.table(profiles), _BANDS.table(bands), joined)


@functools.lru_cache(maxsize=256)
def _slices(parts: tuple[Part, ...], gyration: float, area: float) -> tuple[Records, dict[Part, tuple[int, int]]]:
    """The slices of all parts, end to end, and the first and last row of each part."""
    across = gyration / area
    scales = np.array([1 / gyration, 1 / gyration, across, across, across * gyration, 1 / gyration, 1 / gyration])
    pieces = [part.pieces * scales for part in parts]
    levels = [_levels(each.tolist()) for each in pieces]
    slices, rows, first = np.zeros(sum(map(len, levels)), SLICE), {}, 0
    slices["level"] = [level for each in levels for level in each]
    for part, own, each in zip(parts, pieces, levels, strict=True):
        fill_slices(slices[first : first + len(each)], np.ascontiguousarray(own))
        rows[part] = first, first + len(each) - 1
        first += len(each)
    return slices, rows


def _levels(pieces: list[list[float]]) -> list[float]:
    """Where a part's width changes its form, with even steps of angle along its arcs."""
    found = set()
    for low, high, _, _, arcs, centre, radius in pieces:
        found |= {low, high}
        if arcs:
            start, stop = (math.asin(max(-1.0, min(1.0, (y - centre) / radius))) for y in (low, high))
            count = math.ceil((stop - start) / _ARC_STEP)
            found.update(centre + radius * math.sin(start + (stop - start) * k / count) for k in range(1, count))
    levels: list[float] = []
    for level in sorted(found):
        if not levels or level - levels[-1] > _THINNEST:
            levels.append(level)
    return levels
