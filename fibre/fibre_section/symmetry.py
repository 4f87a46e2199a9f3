"""Whether turning y into -y changes a section, as bending in the plane sees it."""

import functools
from collections.abc import Sequence

import numpy as np

from fibre.fibre_section.bands import Band
from fibre.materials import Material
from fibre.runtime.compiling import Floats
from fibre.sections import Section

_ALIKE = 1e-7  # The share of the area by which the halves may differ: more than a drawing's rounding leaves.
_LOPSIDED = 1e-3  # Faces whose distances from the centroid differ by this share of the depth need no closer look.
_STATIONS = np.array([0.2, 0.5, 0.9])  # Three between each two corners tell a line from an arc.


def mirrors_band_by_band(section: Section, bands: Sequence[Band]) -> bool:
    """A quick test for a section without zones, which passes the usual ones. Failing it proves nothing."""
    layers = sorted((part.name, *layer) for part, layer, _ in bands)
    images = sorted((name, -high, -low, top, foot, *rest) for name, low, high, foot, top, *rest in layers)
    return layers == images and _parts_mirror(section)


def mirrors(section: Section, bands: Sequence[Band], fy: float) -> bool:
    """Whether every level has the same widths of each material, with the same residual stresses, as its image."""
    if abs(section.top + section.bottom) > _LOPSIDED * section.depth:
        return False
    parts = {band.part for band in bands}
    levels = [part.pieces[:, :2].ravel() for part in parts] + [np.array([0.0, *band.layer[:2]]) for band in bands]
    corners = np.unique(np.abs(np.concatenate(levels)))
    gaps = np.diff(corners)
    upper = (corners[:-1, None] + gaps[:, None] * _STATIONS).ravel()
    y = np.stack([upper, -upper])
    widths = {part: part.width(y) for part in parts}
    sums: dict[Material, Floats] = {}
    for part, layer, material in bands:
        width = layer.share * widths[part] * ((layer.low <= y) & (y < layer.high))
        stress, variance = np.interp(y, layer[:2], layer[2:4]) / fy, (layer.spread / fy) ** 2 / 3
        # The first moments of the stress across the width stand for its distribution.
        powers = [np.ones(y.shape), stress, stress**2 + variance, stress**3 + 3 * stress * variance]
        sums[material] = sums.get(material, 0.0) + width * np.array(powers)
    weights = np.repeat(gaps / len(_STATIONS), len(_STATIONS))
    return all((np.abs(total[:, 0] - total[:, 1]) @ weights).max() < _ALIKE * section.area for total in sums.values())


@functools.lru_cache(maxsize=64)
def _parts_mirror(section: Section) -> bool:
    """Whether the parts of each name have the same width at y as at -y."""
    pieces = sorted((part.name, piece) for part in section.parts for piece in part.pieces.tolist())
    images = [(name, [-y1, -y0, w1, w0, arcs, -centre, r]) for name, (y0, y1, w0, w1, arcs, centre, r) in pieces]
    return pieces == sorted(images)
