"""A column or a member, as a script states it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from crosscheck.exporting.sections import (
    CROWDING,
    FIRST_LOAD,
    SEED_BOW,
    SHARP,
    SHARPEST,
    SMALL_SHARE,
    averaged_values,
    plane_values,
    sections_of,
)
from crosscheck.exporting.spelling import listed, number, numbers
from fibre import Column, Loads, Supports
from fibre.loads import require_known

_STOCKY = 0.7  # Below this λ̄, an end that carries a moment may yield far before the column collapses.
_SHAPE_POINTS = 257  # Cubics through these follow ten half waves to 1e-5.
_ROOT = f"{math.pi / Supports.FIXED_PINNED.length_factor:.10g}"
_SINE = "-math.sin(math.pi * xi)"
_MODES = {
    "pinned-pinned": _SINE,
    "fixed-free": "1 - math.cos(math.pi * xi / 2)",
    "fixed-fixed": "-math.sin(math.pi * xi) ** 2",
    "fixed-pinned": f"({_ROOT} * (xi - 1 + math.cos({_ROOT} * xi)) - math.sin({_ROOT} * xi)) / math.tau",
}


def member_values(column: Column, fibres: int | None) -> dict[str, Any]:
    """Everything that the script of a member in its plane needs."""
    values = plane_values(sections_of(column), column.point_limit, fibres) | statement_values(column)
    bows, about = plane_bows(column)
    first, second = column.supports.fixed
    return values | {
        "elements": 64 if column.is_plain else 128,
        "taper": tuple(range(len(values["sections"]))),
        "first_load": FIRST_LOAD,
        "freedoms": "along x, along y, in rotation",
        "fixed": ((1, 1, int(first)), (0, int(not column.supports.sways), int(second))),
        "springs": listed(springs(column, {"y": 2}, turning=3)),
        "sides": listed(map(number, bows)),
        "about_sides": about,
        "sharpen": SHARPEST if _is_seeded(column) and not column.sway else SHARP,
        "mechanism": values["mechanism"] and ("ends" if column.is_plain else "analysis"),
    }


def statement_values(column: Column) -> dict[str, Any]:
    """What the scripts in the plane and in space have in common. Without loads, the factor is the load in N."""
    loads = column.loads or Loads(axial=1.0)
    require_known(loads, "the OpenSees script", "axial", "moments", "uniform", "points", "lateral_moments")
    depth, forces = column.section.depth, [loads.axial, loads.uniform * column.length, *(f for _, f in loads.points)]
    total = sum(map(abs, forces)) + sum(map(abs, (*column.end_moments(loads), *loads.lateral_moments))) / depth
    return (
        _shape_values(column)
        | averaged_values([column.averaged_limit])
        | {
            "kind": "column" if column.is_plain else "member",
            "quantity": "load factor" if column.loads else "collapse load",
            "unit": "" if column.loads else " in N",
            "imperfection": "bow",
            "hinges": 64,
            "length": number(column.length),
            "supports": f'"{column.supports}"',
            "eccentricity": numbers(column.eccentricity),
            "sway": number(column.sway),
            "growing": _loads(loads, bool(column.lateral)),
            "held": _loads(loads.held or Loads(), bool(column.lateral)),
            "small_load": number(SMALL_SHARE * column.squash_load / total, 2),
            "small_offset": number(max(abs(column.sway), 1e-3 * depth * _is_bent(column), SEED_BOW * column.length), 2),
            "crowding": CROWDING if may_hinge(column) else 0.0,
        }
    )


def springs(column: Column, directions: dict[str, int], turning: int) -> Iterator[str]:
    """The end springs, and each brace in every one of the `directions` that it holds."""
    found = [(at, turning, stiffness) for at, stiffness in enumerate(column.springs) if stiffness]
    held = [(brace, word) for brace in column.braces for word in brace.holds if word in directions]
    for at, direction, stiffness in [*found, *((brace.at, directions[word], brace.stiffness) for brace, word in held)]:
        yield f"({number(at)}, {direction}, {number(stiffness)})"


def plane_bows(column: Column) -> tuple[list[float], str]:
    """The bows in mm of which the weakest counts, and a comment on them."""
    if column.bow is None:
        bows = dict.fromkeys(side.bow or 0.0 for side in column.sides())
        return list(bows), "The bows: of one size, on the side that gives the lower load."
    if not _is_seeded(column):
        return [column.bow], "The bow. A positive one adds compression on the +y side."
    mirrors = column.fibre_section.symmetric and not _is_bent(column)
    seeds = [sign * SEED_BOW * column.length for sign in ((1,) if mirrors else (1, -1))]
    return seeds, "There is no bow. This trace of one leads onto the buckled path."


def _is_seeded(column: Column) -> bool:
    return column.bow == 0 and any(loads.axial > 0 for loads in column.growing_loads.sets)


def _is_bent(column: Column) -> bool:
    return bool(column.sway or any(column.eccentricity) or any(loads.bends for loads in column.growing_loads.sets))


def may_hinge(column: Column) -> bool:
    """Whether yielding may gather at an end, a brace or a point load, where the moment has a corner."""
    ends = any(column.supports.fixed) or any(column.springs)
    if column.end_section or column.averaged_limit:
        return True
    if not column.loads:
        return column.lambda_bar < _STOCKY and (ends or any(column.eccentricity) or bool(column.braces))
    moments = [column.end_moments(loads) for loads in column.growing_loads.sets]
    corners = bool(column.braces) or any(loads.points for loads in column.growing_loads.sets)
    return not column.lateral and (ends or corners or any(first != second for first, second in moments))


def _shape_values(column: Column) -> dict[str, Any]:
    restrained = any(column.springs) or any("y" in brace.holds for brace in column.braces)
    if column.bow_shape == "sine" and column.bow != 0:
        return {"bow_shape": _SINE, "shape_table": None}
    if not restrained and column.supports in _MODES and (column.bow_shape == "mode" or column.bow == 0):
        return {"bow_shape": _MODES[column.supports], "shape_table": None}
    shaped = replace(column, bow_shape="mode", bow=0.0) if column.bow == 0 else column
    offsets = [number(offset, 9) for offset in np.round(shaped.unit_bow(np.linspace(0, 1, _SHAPE_POINTS)), 9)]
    return {"shape_table": [", ".join(offsets[first : first + 8]) for first in range(0, len(offsets), 8)]}


def _loads(loads: Loads, in_space: bool) -> str:
    keys = {
        "axial": loads.axial and number(loads.axial),
        "moments": any(loads.moments) and numbers(loads.moments),
        "uniform": loads.uniform and number(loads.uniform),
        "points": loads.points and listed(map(numbers, loads.points)),
        "lateral_moments": any(loads.lateral_moments) and numbers(loads.lateral_moments),
        "height": in_space and loads.height and number(loads.height),
    }
    return ", ".join(f"{key}={text}" for key, text in keys.items() if text)
