"""The section's bands and widths, as the kernel's tables. They come from the statement's bands alone."""

import functools
import math
from typing import NamedTuple

import numpy as np

from fibre.classic.kernel.strips import BAND
from fibre.classic.kernel.widths import SLICE, fill_slices
from fibre.compiling import Records
from fibre.fibre_section import FibreSection
from fibre.packing import Packer
from fibre.sections.base import Part

_ARC_STEP = math.pi / 24  # A slice spans at most this angle of an arc. Its parabola then errs by 1e-7 of the load.
_THINNEST = 1e-9  # Over the radius of gyration. Levels that lie closer differ by rounding.
_BANDS = Packer(BAND)


class Cut(NamedTuple):
    """A section in the kernel's units. A band's `law` counts along `FibreSection.materials`."""

    bands: Records
    slices: Records


def cut(statement: FibreSection) -> Cut:
    """The bands of a section, with their residual stresses, and the widths of their parts."""
    section, materials = statement.section, statement.materials
    i, own = section.gyration, statement.material
    slices, rows = _slices(statement.parts, i, section.area)
    bands = []
    for part, layer, material in statement.bands:
        stress = material.E * own.fy / own.E
        stresses = layer.stress_low / stress, layer.stress_high / stress, layer.spread / stress
        weight = layer.share * material.E / own.E
        bands.append((*rows[part], layer.low / i, layer.high / i, *stresses, weight, materials.index(material)))
    return Cut(_BANDS(bands), slices)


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
