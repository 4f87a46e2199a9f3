"""Closed loops as areas: a loop inside another is a hole, and one inside a hole is material again."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fibre.errors import InputError
from meshes.curves import Face, ring
from meshes.loops import Stroke
from meshes.points import extent

# The share of a loop's area that may stray over another's outline, as rounding makes it do.
_STRAY = 1e-6


@dataclass(frozen=True)
class Drawing:
    """Faces with their true curves, the same as shapely areas, and the drawing's own unit in mm."""

    faces: tuple[Face, ...]
    areas: tuple[Any, ...]
    unit: float

    @staticmethod
    def nested(loops: Sequence[Stroke], unit: float) -> "Drawing":
        """Faces are named after their layers, or "all" if they share one."""
        import shapely

        size = extent(np.concatenate([curve.points for loop in loops for curve in loop.curves]))
        polygons = [_polygon(loop, size) for loop in loops]
        holes = _holes(polygons)
        layered = len({loops[outer].layer for outer in holes}) > 1
        faces, areas = [], []
        for outer, inner in holes.items():
            name = loops[outer].layer.replace("+", "_") if layered else "all"
            faces.append(Face(name, tuple(loops[number].curves for number in (outer, *inner))))
            areas.append(polygons[outer].difference(shapely.union_all([polygons[number] for number in inner])))
            if areas[-1].area <= _STRAY * polygons[outer].area:
                problem = "an outline is filled by the outlines inside it, which count as holes"
                raise InputError("", problem, "draw either the whole outline or its parts")
        return Drawing(tuple(faces), tuple(areas), unit)

    def shapes(self) -> dict[str, Any]:
        """One shapely shape for each name."""
        import shapely

        named: dict[str, list[Any]] = {}
        for face, area in zip(self.faces, self.areas, strict=True):
            named.setdefault(face.name, []).append(area)
        return {name: shapely.union_all(named[name]) for name in sorted(named)}


def _polygon(loop: Stroke, size: float) -> Any:
    import shapely

    corners = ring(loop.curves, size)
    polygon = shapely.Polygon(corners if len(corners) > 2 else None)
    # Where two curves meet in a cusp, their polygons can cross by a hair.
    mended = polygon if polygon.is_valid else shapely.make_valid(polygon).buffer(0)
    if not abs(mended.area - polygon.area) < _STRAY * polygon.area:
        reason = "no area" if polygon.is_empty else shapely.is_valid_reason(polygon)
        problem = f'an outline on layer "{loop.layer}" crosses itself or runs back on itself ({reason})'
        raise InputError("", problem, "draw each outline once round, and each hole as an outline of its own")
    return mended


def _holes(polygons: list[Any]) -> dict[int, list[int]]:
    """The holes of each polygon that is material. Of polygons that are the same, one counts."""
    import shapely

    tree = shapely.STRtree(polygons)
    depths: dict[int, int] = {}
    holes: dict[int, list[int]] = {}
    for number in sorted(range(len(polygons)), key=lambda number: -polygons[number].area):
        own = polygons[number]
        around = [other for other in tree.query(own).tolist() if other in depths and _holds(polygons[other], own)]
        parent = max(around, key=depths.__getitem__, default=None)
        if parent is not None and own.area > (1 - 10 * _STRAY) * polygons[parent].area:
            continue
        depths[number] = len(around)
        if parent in holes:
            holes[parent].append(number)
        else:
            holes[number] = []
    return holes


def _holds(larger: Any, smaller: Any) -> bool:
    import shapely

    shapely.prepare(larger)
    if larger.contains(smaller):
        return True
    common = larger.intersection(smaller)
    if _STRAY < common.area / smaller.area < 1 - _STRAY:
        place = "({:g}, {:g})".format(*common.representative_point().coords[0])
        raise InputError("", f"two outlines overlap near {place}", "let them touch, lie apart, or nest as a hole")
    return bool(common.area > smaller.area / 2)
