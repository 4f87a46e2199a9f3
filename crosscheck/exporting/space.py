"""A member in space, as a script states it. Its section goes in as a table of fibres, each with its warping."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from crosscheck.exporting.members import plane_bows, springs, statement_values
from crosscheck.exporting.sections import FIRST_LOAD, SEED_BOW, SHARP, law_values
from crosscheck.exporting.spelling import listed, number, numbers
from fibre import Column, FibreSection, InputError, Lateral
from fibre.runtime.compiling import Floats
from fibre.torsion import Torsion, torsion_of

_FIBRES = 400
_CHORDS = 4  # To a quarter circle. They keep its area, and more would cost fibres.
_SLIVER = 1e-9  # Of the section's area.
_SHAPE_POINTS, _NO_TWIST = 129, 1e-3
_CORNERS = np.array([(-1, -1), (-1, 1), (1, -1), (1, 1)])


def space_values(column: Column, fibres: int | None) -> dict[str, Any]:
    """Everything that the script needs. What OpenSeesPy cannot model is refused."""
    lateral, section, torsion = column.lateral or Lateral(), column.fibre_section, torsion_of(column.section)
    shape = _unit_shape(column, lateral)
    _require_modelled(lateral, torsion, shape)
    hull = shapely.MultiPoint(np.concatenate(column.section.outline(_CHORDS))).convex_hull
    corners = shapely.get_coordinates(hull)[:-1]
    values = law_values(section.materials, column.point_limit) | statement_values(column)
    return values | {
        "in_space": True,
        "elements": 32,
        "first_load": number(_first_load(column), 2),
        "sharpen": SHARP,
        "freedoms": "along x, y and z; about x, y and z; warping",
        "fixed": tuple(_fixed(column, lateral)),
        "springs": listed(springs(column, {"y": 2, "z": 3, "twist": 4}, turning=6)),
        "sides": listed(numbers((y, z)) for y in plane_bows(column)[0] for z in _lateral_bows(column, lateral)),
        "about_sides": "Bows towards -y and -z. The weakest pair counts.",
        "imperfection": "bows",
        "lateral_shape": None if lateral.bow_shape == "sine" else [numbers(np.round(row, 9)) for row in shape[:2]],
        "lateral_eccentricity": numbers(lateral.eccentricities),
        "shear_centre": numbers(reversed(torsion.shear_centre)),
        "torsional_stiffness": number(column.material.shear_modulus * torsion.torsion_constant),
        "outline": [_row(place) for place in _placed(corners, torsion)],
        "fibre_rows": list(_fibre_rows(section, torsion, fibres or _FIBRES)),
    }


def _unit_shape(column: Column, lateral: Lateral) -> Floats:
    """What a lateral bow of 1 mm adds along y and z, and how far its twist moves the outline."""
    xi, size = np.linspace(0, 1, _SHAPE_POINTS), float(lateral.bow or column.open_bows[1])
    if lateral.bow == 0:
        return np.array([0 * xi, -np.sin(np.pi * xi), 0 * xi])
    return np.asarray(
        (column.initial_shape(xi) - [column.offsets(xi), 0 * xi, 0 * xi])
        * np.array([[1], [1], [column.section.depth]])
        / size
    )


def _require_modelled(lateral: Lateral, torsion: Torsion, shape: Floats) -> None:
    if lateral.bow_shape == "mode" and np.abs(shape[2]).max() > _NO_TWIST:
        problem = "this mode twists, and OpenSeesPy has no element that is twisted at rest"
        raise InputError("lateral.bow_shape", problem, "export another imperfection, such as the sine wave")
    if lateral.twist:
        problem = "OpenSeesPy has no element that is twisted at rest, so it cannot model an initial twist"
        raise InputError("lateral.twist", problem, "leave it out, and give the imperfection as lateral.bow")
    if torsion.pieces > 1:
        problem = f"the section is {torsion.pieces} pieces that do not touch, and OpenSeesPy twists it as one"
        raise InputError("section", problem, "join the pieces, or leave out [lateral]")


def _first_load(column: Column) -> float:
    """Nothing in space refuses a first step past the critical load, so a slender member starts further below yield."""
    section, material = column.section, column.material
    weakest = min(section.inertia, section.lateral_moments(_CHORDS)[0])
    length = column.length * (2 if column.supports.sways or "free" in (column.lateral or Lateral()).ends else 1)
    euler = math.pi**2 * material.E * weakest / length**2
    return FIRST_LOAD * min(1.0, euler / column.squash_load)


def _fixed(column: Column, lateral: Lateral) -> Iterator[tuple[int, ...]]:
    for end, (word, turns_not) in enumerate(zip(lateral.ends, column.supports.fixed, strict=True)):
        forked, clamped = word != "free", word == "clamped"
        along_y = end == 0 or not column.supports.sways
        yield tuple(map(int, (end == 0, along_y, forked, forked, clamped, turns_not, clamped)))


def _lateral_bows(column: Column, lateral: Lateral) -> list[float]:
    if lateral.bow != 0:
        return list(dict.fromkeys(float(side.lateral.bow or 0) for side in column.sides() if side.lateral))
    if any(lateral.eccentricities) or any(any(loads.lateral_moments) for loads in column.growing_loads.sets):
        return [0.0]
    return [sign * 100 * SEED_BOW * column.length for sign in (1, -1)]


def _placed(points: Floats, torsion: Torsion) -> Floats:
    """Rows of y and z from the shear centre, and ω, for (z, y) points from the centroid."""
    z, y = points.T
    return np.column_stack([y - torsion.shear_centre[1], z - torsion.shear_centre[0], torsion.warping(z, y)])


def _fibre_rows(section: FibreSection, torsion: Torsion, count: int) -> Iterator[str]:
    """Four fibres in each cell of a grid. A thin wall is one cell thick."""
    area, outline = section.section.area, section.section.outline(_CHORDS)
    walls = sum(shapely.LinearRing(ring).length for ring in outline) / 2
    size = max(math.sqrt(4 * area / count), 4 * walls / count)
    for patch in section.patches(_CHORDS):
        law = section.materials.index(patch.material)
        for cell in _cells(shapely.make_valid(shapely.Polygon(patch.ring)), size):
            if cell.area > _SLIVER * area:
                points = _gauss_points(cell)
                for place, residual in zip(_placed(points, torsion), patch.residual(*points.T), strict=True):
                    yield f"{_row([*place, cell.area / 4, round(residual, 6)])[:-1]}, {law})"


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


def _row(values: Any) -> str:
    return f"({', '.join(number(value, 9) for value in values)})"
