"""A section as point fibres across both its axes, for other programs."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from fibre import FibreSection
from fibre.runtime.compiling import Floats

CHORDS = 4  # To a quarter circle. They keep its area, and more would cost fibres.
_SLIVER = 1e-9  # Of the section's area.
_CORNERS = np.array([(-1, -1), (-1, 1), (1, -1), (1, 1)])


def fibre_table(section: FibreSection, count: int) -> Floats:
    """About `count` rows of y, z, area, residual stress and the number of the material.

    There are four in each cell of a grid, and a thin wall is one cell thick.
    """
    area, outline, rows = section.section.area, section.section.outline(CHORDS), []
    walls = sum(shapely.LinearRing(ring).length for ring in outline) / 2
    size = max(math.sqrt(4 * area / count), 4 * walls / count)
    for patch in section.patches(CHORDS):
        law = section.materials.index(patch.material)
        for cell in _cells(shapely.make_valid(shapely.Polygon(patch.ring)), size):
            if cell.area > _SLIVER * area:
                rows += [(y, z, cell.area / 4, patch.residual(z, y), law) for z, y in _gauss_points(cell)]
    return np.array(rows)


def _cells(polygon: Any, size: float) -> Iterator[Any]:
    left, bottom, right, top = polygon.bounds
    z, y = (np.linspace(a, b, 1 + max(1, round((b - a) / size))) for a, b in ((left, right), (bottom, top)))
    boxes = shapely.box(z[:-1, None], y[None, :-1], z[1:, None], y[None, 1:]).ravel()
    return (part for part in shapely.get_parts(shapely.intersection(boxes, polygon)) if part.area)


def _gauss_points(cell: Any) -> Floats:
    """Four points of equal weight that keep a polygon's centroid and second moments. In a rectangle, Gauss's."""
    centre = shapely.get_coordinates(cell.centroid)[0]
    corners = shapely.get_coordinates(cell.exterior) - centre
    one, other = corners[:-1], corners[1:]
    # The triangles between the centroid and each edge.
    areas = (one[:, 0] * other[:, 1] - one[:, 1] * other[:, 0]) / 2
    second = sum((points.T * areas) @ points for points in (one, other, one + other)) / (12 * areas.sum())
    return np.asarray(centre + _CORNERS @ np.linalg.cholesky(second + 1e-12 * np.trace(second) * np.eye(2)).T)
