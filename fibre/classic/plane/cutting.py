"""The section's bands and widths, as the kernel's tables. They come from `FibreSection.bands` alone."""

import functools
import math
from typing import NamedTuple

import numpy as np

from fibre.classic.plane.kernel.strips import BAND
from fibre.classic.plane.kernel.widths import SLICE, fill_slices
from fibre.fibre_section import FibreSection
from fibre.runtime.compiling import Records
from fibre.runtime.packing import Packer
from fibre.sections.base import Part

_ARC_STEP = math.pi / 24  # A slice spans at most this angle of an arc. Its parabola then errs by 1e-7 of the load.
_THINNEST = 1e-9  # Over the radius of gyration. Levels that lie closer differ by rounding.
_BANDS = Packer(BAND)


class Cut(NamedTuple):
    """A section in the kernel's units. A band's `law` counts along `FibreSection.materials`."""

    bands: Records
    slices: Records


def cut(fibre_section: FibreSection) -> Cut:
    """The bands of a section, with their residual stresses, and the widths of their parts."""
    section, materials = fibre_section.section, fibre_section.materials
    i, own = section.gyration, fibre_section.material
    slices, rows = _slices(fibre_section.parts, i, section.area)
    bands = []
    for part, layer, material in fibre_section.bands:
        stress, (first, last) = material.E * own.fy / own.E, rows[part]
        row = _BANDS.row(
            first=first,
            last=last,
            low=layer.low / i,
            high=layer.high / i,
            stress_low=layer.stress_low / stress,
            stress_high=layer.stress_high / stress,
            spread=layer.spread / stress,
            weight=layer.share * material.E / own.E,
            law=materials.index(material),
        )
        bands.append(row)
    return Cut(_BANDS.table(bands), slices)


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
