"""A member in space, as a script states it. Its section goes in as a table of fibres, each with its warping."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from crosscheck.exporting.fibres import CHORDS, fibre_table
from crosscheck.exporting.members import plane_bows, springs, statement_values
from crosscheck.exporting.sections import FIRST_LOAD, SEED_BOW, SHARP, law_values
from crosscheck.exporting.spelling import listed, number, numbers
from crosscheck.formulas.stability.constants import true_constants
from crosscheck.formulas.stability.moments import lateral_moments_at, moments_at
from fibre import Column, FibreSection, InputError, Lateral, Loads, Section
from fibre.runtime.compiling import Floats
from fibre.torsion import Torsion, torsion_of

_FIBRES = 256
_SHAPE_POINTS, _NO_TWIST = 129, 1e-3


def space_values(column: Column, fibres: int | None) -> dict[str, Any]:
    """Everything that the script needs. What OpenSeesPy cannot model is refused."""
    lateral, section, torsion = column.lateral or Lateral(), column.fibre_section, torsion_of(column.section)
    shape = _unit_shape(column, lateral)
    _require_one_piece(torsion)
    loads = column.loads or Loads(axial=1.0)
    is_twisted = lateral.twist or np.abs(shape[2]).max() * column.section.depth > _NO_TWIST
    hull = shapely.MultiPoint(np.concatenate(column.section.outline(CHORDS))).convex_hull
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
        "lateral_shape": None if lateral.bow_shape == "sine" else [numbers(np.round(row, 12)) for row in shape],
        "twist": number(lateral.twist),
        "wagner": [_wagner(column, each) for each in (loads, loads.held or Loads())] if is_twisted else None,
        "lateral_eccentricity": numbers(lateral.eccentricities),
        "principal": number(_principal_angle(column.section)),
        "shear_centre": numbers(reversed(torsion.shear_centre)),
        "torsional_stiffness": number(column.material.shear_modulus * torsion.torsion_constant),
        "outline": [_row(place) for place in _placed(corners, torsion, _principal_angle(column.section))],
        "fibre_rows": list(_fibre_rows(section, torsion, fibres or _FIBRES)),
    }


def _unit_shape(column: Column, lateral: Lateral) -> Floats:
    """What a lateral bow of 1 mm adds along y and z, and to the twist."""
    xi, size = np.linspace(0, 1, _SHAPE_POINTS), float(lateral.bow or column.open_bows[1])
    if lateral.bow == 0:
        return np.array([0 * xi, -np.sin(np.pi * xi), 0 * xi])
    return np.asarray(
        (column.initial_shape(xi) - [column.offsets(xi), 0 * xi, lateral.twist * np.sin(np.pi * xi)]) / size
    )


def _wagner(column: Column, loads: Loads) -> str:
    """∫σ·r² dA of the first-order stresses at equal distances, with compression positive."""
    constants, xi = true_constants(column.section), tuple(np.linspace(0, 1, _SHAPE_POINTS).tolist())
    bending = constants.wagner_y * moments_at(column, loads, xi) + constants.wagner_z * lateral_moments_at(
        column, loads, xi
    )
    return _row(loads.axial * constants.polar_squared + bending)


def _require_one_piece(torsion: Torsion) -> None:
    if torsion.pieces > 1:
        problem = f"the section is {torsion.pieces} pieces that do not touch, and OpenSeesPy twists it as one"
        raise InputError("section", problem, "that cannot be exported; crosscheck run solves it")


def _first_load(column: Column) -> float:
    """Nothing in space refuses a first step past the critical load, so a slender member starts further below yield."""
    section, material = column.section, column.material
    weakest = min(section.inertia, section.lateral_moments(CHORDS)[0])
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


def _principal_angle(section: Section) -> float:
    """From y towards z, to the nearer principal axis."""
    constants = true_constants(section)
    gap = constants.inertia - constants.lateral_inertia
    return math.atan2(2 * constants.product * math.copysign(1, gap), abs(gap)) / 2


def _placed(points: Floats, torsion: Torsion, angle: float) -> Floats:
    """Rows of y and z from the shear centre in axes at this angle, and ω, for (z, y) points from the centroid."""
    z, y = points.T
    turned = (y - torsion.shear_centre[1] + 1j * (z - torsion.shear_centre[0])) * np.exp(-1j * angle)
    return np.column_stack([turned.real, turned.imag, torsion.warping(z, y)])


def _fibre_rows(section: FibreSection, torsion: Torsion, count: int) -> Iterator[str]:
    table = fibre_table(section, count)
    places = _placed(table[:, 1::-1], torsion, _principal_angle(section.section))
    for place, (area, residual, law) in zip(places, table[:, 2:], strict=True):
        yield f"{_row([*place, area, round(residual, 6)])[:-1]}, {law:.0f})"


def _row(values: Any) -> str:
    return f"({', '.join(number(value, 9) for value in values)})"
