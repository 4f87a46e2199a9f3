"""Fewer points on an outline, since a solver's time grows with them."""

from typing import Any

import numpy as np

from fibre.runtime.compiling import Floats
from meshes.outline_curves import STRAIGHT
from meshes.points import cross

# A ring of more points than this is a finely meshed curve. It may move by this share of its mean wall.
_DENSE, _SHIFT_OF_WALL = 1200, 1e-3


def thinned(shape: Any, alone: bool) -> Any:
    """The shape without points on straight edges, and with fewer on dense curves if it is `alone`.

    A border between two regions has to stay the same line in both.
    """
    import shapely

    left, bottom, right, top = shape.bounds
    size = max(right - left, top - bottom)
    corners = shape.simplify(STRAIGHT * size, preserve_topology=False)
    if not alone:
        return corners
    shift = min(4e-5 * size, _SHIFT_OF_WALL * 2 * shape.area / shape.length)
    polygons = []
    for polygon in shapely.get_parts(corners):
        outer, *holes = (_coarser(shapely.get_coordinates(ring), shift) for ring in shapely.get_rings(polygon))
        polygons.append(shapely.Polygon(outer, holes))
    coarse = shapely.MultiPolygon(polygons)
    return coarse if coarse.is_valid else corners


def _coarser(ring: Floats, shift: float) -> Floats:
    """Each run of points within `shift` of its chord becomes a triangle of the same area on that chord."""
    import shapely

    if len(ring) <= _DENSE:
        return ring
    # The third coordinate carries each point's index through the simplification.
    line = shapely.LineString(np.column_stack([ring, np.arange(len(ring))])[:-1])
    simple = shapely.get_coordinates(line.simplify(shift, preserve_topology=False), include_z=True)
    kept = np.append(simple[:, 2].astype(np.int64), len(ring) - 1)
    starts, chords = ring[kept[:-1]], np.diff(ring[kept], axis=0)
    offsets = ring[:-1] - np.repeat(starts, np.diff(kept), axis=0)
    twice_area = np.add.reduceat(cross(offsets, np.diff(ring, axis=0)), kept[:-1])
    height = twice_area / (chords**2).sum(axis=1)
    apexes = starts + chords / 2 + height[:, None] * chords[:, ::-1] * (1, -1)
    needed = np.column_stack([np.ones(len(starts), dtype=bool), np.diff(kept) > 1])
    return np.asarray(np.stack([starts, apexes], axis=1)[needed])
