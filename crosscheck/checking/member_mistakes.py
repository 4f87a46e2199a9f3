"""Mistakes in a member's loads and restraints, in the plane and in space."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import fem
from crosscheck.checking.mistakes import Mistake, Solve, misreading
from fibre import Column, Loads
from fibre.torsion import torsion_of


def _in_loads(name: str, description: str, key: str, wrong: Callable[[Any], Any]) -> Mistake:
    """A mistake in one key of the growing and the held loads alike."""

    def misread(loads: Loads | None) -> Loads | None:
        return loads and replace(loads, **{key: wrong(getattr(loads, key))}, held=misread(loads.held))

    return misreading(name, description, f"loads.{key}", lambda column: {"loads": misread(column.loads)})


def _in_lateral(name: str, description: str, key: str, wrong: Callable[[Any], Any]) -> Mistake:
    def changes(column: Column) -> dict[str, Any]:
        return {"lateral": (table := column.lateral) and replace(table, **{key: wrong(getattr(table, key))})}

    return misreading(name, description, f"lateral.{key}", changes)


def _negated(pair: tuple[float, float]) -> tuple[float, float]:
    return -pair[0], -pair[1]


def _all_growing(column: Column) -> dict[str, Any]:
    loads = column.loads
    return {"loads": replace(loads.plus(loads.held), held=None)} if loads and loads.held else {}


def _in_the_plane(column: Column) -> dict[str, Any]:
    return {"lateral": None, "braces": [replace(b, holds=("y",)) for b in column.braces if "y" in b.holds]}


def _axial_force(column: Column, solve: Solve) -> float | None:
    if not (loads := column.loads) or not (factor := solve(column)):
        return None
    return factor * loads.axial + (loads.held.axial if loads.held else 0.0)


def _without_warping(column: Column, _: Solve) -> float | None:
    has_warping = column.lateral and torsion_of(column.section).warping_constant
    return fem.space.collapse(column, warping=False).capacity if has_warping else None


MEMBER_MISTAKES = (
    Mistake("warping-dropped", "the elements have no warping, only Saint-Venant's torsion", _without_warping),
    Mistake("axial-force", "the axial force is given, not the load factor", _axial_force),
    misreading(
        "held-dropped",
        "the held loads are dropped",
        "loads.held",
        lambda c: {"loads": c.loads and replace(c.loads, held=None)},
    ),
    misreading("held-growing", "the held loads grow with the others", "loads.held", _all_growing),
    _in_loads("moments-dropped", "the end moments are dropped", "moments", lambda _: (0, 0)),
    _in_loads("moments-side", "the end moments have the wrong sign", "moments", _negated),
    _in_loads("moment-2-side", "the moment at end 2 has the wrong sign", "moments", lambda m: (m[0], -m[1])),
    _in_loads("uniform-dropped", "the uniform load is dropped", "uniform", lambda _: 0.0),
    _in_loads("uniform-side", "the uniform load has the wrong sign", "uniform", lambda load: -load),
    _in_loads("points-dropped", "the point loads are dropped", "points", lambda _: ()),
    _in_loads("points-side", "the point loads have the wrong sign", "points", lambda ps: [(a, -f) for a, f in ps]),
    _in_loads(
        "points-from-end-2", "the point loads are placed from end 2", "points", lambda ps: [(1 - a, f) for a, f in ps]
    ),
    misreading("springs-dropped", "the end springs are dropped", "column.springs", lambda _: {"springs": (0, 0)}),
    misreading("sway-dropped", "the sway is dropped", "column.sway", lambda _: {"sway": 0}),
    misreading("sway-side", "the sway is to the wrong side", "column.sway", lambda c: {"sway": -c.sway}),
    misreading("braces-dropped", "the braces are dropped", "brace", lambda _: {"braces": ()}),
    misreading(
        "braces-rigid",
        "every brace is rigid",
        "brace.stiffness",
        lambda c: {"braces": [replace(b, stiffness=math.inf) for b in c.braces]},
    ),
    misreading(
        "bow-mode", "the bow always has the buckling mode's shape", "column.bow_shape", lambda _: {"bow_shape": "mode"}
    ),
    misreading("in-plane", "the member cannot leave its plane", "lateral", _in_the_plane),
    _in_loads("height-dropped", "the loads act at the shear centre", "height", lambda _: 0.0),
    _in_loads("height-side", "the loads' height has the wrong sign", "height", lambda height: -height),
    _in_loads("lateral-moments-dropped", "the lateral moments are dropped", "lateral_moments", lambda _: (0, 0)),
    _in_loads("lateral-moments-side", "the lateral moments have the wrong sign", "lateral_moments", _negated),
    _in_lateral("lateral-bow-standard", "lateral.bow is always L/1000", "bow", lambda _: "L/1000"),
    _in_lateral("lateral-bow-side", "the lateral bow is on the wrong side", "bow", lambda bow: bow and -bow),
    _in_lateral("twist-dropped", "the initial twist is dropped", "twist", lambda _: 0.0),
    _in_lateral("twist-side", "the initial twist has the wrong sign", "twist", lambda twist: -twist),
    _in_lateral("forks", "both ends are taken as forks", "supports", lambda _: "fork-fork"),
    _in_lateral("lateral-eccentricity-dropped", "the lateral eccentricity is dropped", "eccentricity", lambda _: 0.0),
    _in_lateral("lateral-eccentricity-side", "the lateral eccentricity has the wrong sign", "eccentricity", _negated),
)
