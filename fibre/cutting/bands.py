"""Cutting bands into strips, and strips into fibres."""

import math
from collections.abc import Iterator

import numpy as np

from fibre.cutting.widths import moments, strip_moments
from fibre.residual import Layer
from fibre.runtime.compiling import Floats
from fibre.sections import Section

Fibre = tuple[float, float]  # Its y and its area.

_RULER = (1 - np.cos(np.linspace(0, math.pi, 25))) / 2  # Where the width is sampled, as fractions of a band.
_GOLDEN = (math.sqrt(5) - 1) / 2


def cut_bands(bands: list[tuple[Floats, Layer, float, int]], section: Section, strips: int) -> Floats:
    """A row for each fibre: y, area, residual stress and material. There are about `strips` strips in all.

    Each band is given as its pieces of width, its layer, its fy and the index of its material.
    """
    rows = [
        (*fibre, material)
        for pieces, layer, fy, material in sorted(bands, key=lambda band: band[-1])
        for fibre in _cut_band(pieces, layer, fy, section, strips)
    ]
    return np.array(rows, dtype=float)


def _cut_band(
    pieces: Floats, layer: Layer, fy: float, section: Section, strips: int
) -> Iterator[tuple[float, float, float]]:
    """The y, area and residual stress of each fibre."""
    levels = _levels(pieces, layer, section, strips)
    along, straddles = len(levels) - 1, layer.low < 0 < layer.high
    fraction = layer.share * moments(pieces, layer.low, layer.high, 0.0)[0] / section.area
    cells = 0.5 * strips * math.sqrt(max(fraction, 0.0) * layer.spread / fy / max(1, along / (1 + straddles)))
    lanes = 2 * _count(cells) if layer.spread else 1
    middles = (levels[:-1] + levels[1:]) / 2
    for strip, (middle, own) in enumerate(zip(middles, strip_moments(pieces, levels, middles).T, strict=True)):
        # Strips stagger their lanes, so that together they resolve the spread. Mirror images do so alike.
        rank = min(strip, along - 1 - strip) if straddles else strip if layer.low >= 0 else along - 1 - strip
        turn = math.pi / 2 * ((0.15 + rank * _GOLDEN) % 1)
        centred = abs(2 * middle) < 1e-6 * (levels[strip + 1] - levels[strip])
        for y, area in _two_fibres(middle, *own):
            # The two fibres of a strip keep the spread's variance between them.
            angle = math.pi / 4 if centred else turn if abs(y) < abs(middle) else math.pi / 2 - turn
            stagger = math.sqrt(2 / 3) * math.cos(angle)
            for lane in range(lanes):
                side = (4 * (lane // 2) + 2 + (4 * (lane % 2) - 2) * stagger) / lanes - 1
                yield y, layer.share * area / lanes, layer.at(y) + side * layer.spread


def _levels(pieces: Floats, layer: Layer, section: Section, strips: int) -> Floats:
    """The edges of a band's strips.

    A yield front in a strip costs an error of width times thickness squared, so the strips are spaced as the
    inverse root of the width. They also crowd near the outline, where the last elastic core lies.
    """
    ruler = layer.low + (layer.high - layer.low) * _RULER
    areas = layer.share * strip_moments(pieces, ruler, ruler[1:])[0] / section.area
    across = np.clip((2 * ruler - section.bottom - section.top) / section.depth, -1, 1)
    extents = np.diff(0.3 * across + 0.4 * np.arcsin(across) / math.pi)
    marks = np.append(0.0, np.cumsum(np.sqrt(np.maximum(areas * extents, 0.0))))
    # Where the stress also varies across the width, each direction smooths the other's error.
    count = _count(strips * marks[-1] * (0.5 if layer.spread else 1.0))
    return np.array([layer.low, *np.interp(marks[-1] * np.arange(1, count) / count, marks, ruler), layer.high])


def _two_fibres(middle: float, area: float, first: float, second: float, third: float) -> list[Fibre]:
    """Those that have a strip's area, and its first three moments about its middle. An empty strip has none."""
    if area <= 0 or (variance := second / area - (first / area) ** 2) <= 0:
        return []
    mean = first / area
    lean = (third / area - 3 * mean * variance - mean**3) / (2 * variance)
    reach = math.sqrt(variance + lean**2)
    return [(middle + mean + lean + sign * reach, area * (1 - sign * lean / reach) / 2) for sign in (-1, 1)]


def _count(wanted: float) -> int:
    # The offset keeps rounding from cutting mirror images differently.
    return max(1, math.ceil(wanted - 1e-3))
