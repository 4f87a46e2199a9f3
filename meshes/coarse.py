"""A few quadratic cells that cover a section: one through each wall, as a solid model wants them."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely

from fibre import InputError, Regions, Section, Tube
from fibre.runtime.compiling import Floats, Integers
from meshes.writing import gmsh_model

_TRUE_CHORDS = 64  # To a quarter circle, for the outline onto which the middle nodes are moved.
_SAGITTA = 0.2  # Of the mean wall: how far an edge of a drawn section may cut across its outline.
_TRIANGLE, _QUADRILATERAL = 2, 3  # gmsh's numbers.
_OPTIONS = {
    "General.Terminal": 0,
    "Mesh.Algorithm": 3,  # Triangles between the given nodes, and no others.
    "Mesh.Smoothing": 0,
    "Mesh.ElementOrder": 1,
    "Mesh.RecombineAll": 1,
    "Mesh.RecombinationAlgorithm": 0,
}


class CoarseMesh(NamedTuple):
    """`points` are (z, y) in mm, of which the first `corners` are corners of cells.

    Each of the `cells` lists its three or four corners anticlockwise, and then the middle of the edge after each.
    """

    points: Floats
    corners: int
    cells: list[Integers]


def coarse_mesh(section: Section, count: int, cuts: tuple[Floats, Floats]) -> CoarseMesh:
    """About `count` cells along the walls. Edges follow the `cuts`, values of z and of y, where there is room."""
    true = section.outline(_TRUE_CHORDS)
    walls = sum(shapely.LinearRing(ring).length for ring in true) / 2
    thickness, size = section.area / walls, max(walls / count, math.sqrt(section.area / count))
    rings = _corners(section, count, thickness)
    lines = [_grid_lines(rings, axis, cuts[axis], size, thickness) for axis in (0, 1)]
    rings = [np.array(list(_seeded(ring, lines, size, thickness))) for ring in rings]
    rings.sort(key=lambda ring: -shapely.Polygon(ring).area)
    grid = np.stack(np.meshgrid(*lines), axis=-1).reshape(-1, 2)
    inner = grid[shapely.contains_xy(shapely.Polygon(rings[0], rings[1:]).buffer(-0.4 * size), grid)]
    return _with_middles(*_meshed(rings, inner), shapely.MultiLineString([[*ring, ring[0]] for ring in true]))


def _corners(section: Section, count: int, thickness: float) -> list[Floats]:
    if not isinstance(section, Regions):
        return section.outline(max(3, math.ceil(count / 4)) if isinstance(section, Tube) else 2)
    polygons = (shapely.Polygon(ring).simplify(_SAGITTA * thickness) for ring in section.outline())
    return [shapely.get_coordinates(polygon)[:-1] for polygon in polygons]


def _grid_lines(rings: list[Floats], axis: int, cuts: Floats, size: float, thickness: float) -> Floats:
    """Through the ends of the edges that run along an axis, so that the nodes on two faces of a wall lie opposite."""
    ends = []
    for ring in rings:
        steps = np.abs(np.roll(ring, -1, axis=0) - ring).min(axis=1) < 1e-9 * size
        ends += ring[steps | np.roll(steps, 1), axis].round(9).tolist()
    lines = sorted({*ends, *(round(extreme(np.concatenate(rings)[:, axis]), 9) for extreme in (min, max))})
    for cut in cuts:
        lines += [cut] * bool(np.abs(np.array(lines) - cut).min() > 0.6 * thickness)
    spans = [np.linspace(a, b, 1 + max(1, round((b - a) / size))) for a, b in pairwise(sorted(lines))]
    return np.unique(np.concatenate(spans))


def _seeded(ring: Floats, lines: list[Floats], size: float, thickness: float) -> Iterator[Floats]:
    """A ring's corners, and the nodes between them."""
    for start, end in zip(ring, np.roll(ring, -1, axis=0), strict=True):
        step = end - start
        length, axis = float(np.hypot(*step)), int(np.abs(step).argmax())
        shares = np.linspace(0, 1, 1 + max(1, round(length / size)))[1:-1]
        if np.abs(step).min() < 1e-9 * size:
            shares = np.sort((lines[axis] - start[axis]) / step[axis])
            shares = shares[np.minimum(shares, 1 - shares) * length > 0.2 * min(thickness, size)]
        yield start
        yield from (start + share * step for share in shares)


def _meshed(rings: list[Floats], inner: Floats) -> tuple[Floats, list[Integers]]:
    with gmsh_model(_OPTIONS) as gmsh:
        geo, loops = gmsh.model.geo, []
        for ring in rings:
            points = [geo.addPoint(z, y, 0.0) for z, y in ring]
            edges = [geo.addLine(start, end) for start, end in pairwise([*points, points[0]])]
            for edge in edges:
                geo.mesh.setTransfiniteCurve(edge, 2)
            loops.append(geo.addCurveLoop(edges))
        surface, embedded = geo.addPlaneSurface(loops), [geo.addPoint(z, y, 0.0) for z, y in inner]
        geo.synchronize()
        gmsh.model.mesh.embed(0, embedded, 2, surface)
        try:
            gmsh.model.mesh.generate(2)
        except Exception as error:  # gmsh raises nothing more specific.
            raise InputError("section", f"gmsh could not mesh it ({error})", "simplify its outline") from error
        tags, places, _ = gmsh.model.mesh.getNodes()
        order = np.argsort(tags)
        kinds = [
            gmsh.model.mesh.getElementsByType(kind)[1].reshape(-1, kind + 1) for kind in (_QUADRILATERAL, _TRIANGLE)
        ]
    points = places.reshape(-1, 3)[order, :2]
    cells = [cell for kind in kinds for cell in np.searchsorted(tags[order], kind)]
    return points, [cell if shapely.LinearRing(points[cell]).is_ccw else cell[::-1] for cell in cells]


def _with_middles(points: Floats, cells: list[Integers], outline: Any) -> CoarseMesh:
    """The middle of an edge that only one cell has goes onto the true outline."""
    edges = np.sort([edge for cell in cells for edge in zip(cell, np.roll(cell, -1), strict=True)], axis=1)
    edges, numbers, uses = np.unique(edges, axis=0, return_inverse=True, return_counts=True)
    middles = points[edges].mean(axis=1)
    nearest = shapely.shortest_line(outline, shapely.points(middles[uses == 1]))
    middles[uses == 1] = shapely.get_coordinates(nearest)[::2]
    own = np.split(len(points) + numbers.ravel(), np.cumsum([len(cell) for cell in cells])[:-1])
    return CoarseMesh(
        np.vstack([points, middles]), len(points), list(map(np.concatenate, zip(cells, own, strict=True)))
    )
