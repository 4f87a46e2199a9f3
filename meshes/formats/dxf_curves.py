"""The curves of one DXF entity, in space."""

import math
from itertools import pairwise
from typing import Any

import numpy as np

from fibre.compiling import Floats
from fibre.errors import InputError
from meshes.curves import Curve, Loop, circle, polyline, sampled
from meshes.points import extent

KINDS = ("LINE", "ARC", "CIRCLE", "LWPOLYLINE", "POLYLINE", "ELLIPSE", "SPLINE")
_SPLINE_FRAME = 16
# A polyline wider than this share of its size may be meant as a wall, and not as a heavy line.
_WALL = 0.005


def entity_curves(entity: Any, matrix: Floats) -> Loop:
    """The entity's curves in order, placed by a matrix that acts on rows (x, y, z, 1)."""
    kind = entity.dxftype()
    if kind in ("ARC", "CIRCLE", "LWPOLYLINE") or (kind == "POLYLINE" and entity.is_2d_polyline):
        return _in_space(entity, matrix)
    if kind == "LINE":
        curves = [Curve(np.array([entity.dxf.start.xyz, entity.dxf.end.xyz]))]
    elif kind == "POLYLINE":
        points = [vertex.dxf.location.xyz for vertex in _vertices(entity)]
        curves = [Curve(np.array(ends)) for ends in pairwise(points + points[: entity.is_closed])]
    else:
        curves = _ellipse(entity.construction_tool()) if kind == "ELLIPSE" else _spline(entity.construction_tool())
    return tuple(Curve(curve.points @ matrix[:3, :3] + matrix[3, :3]) for curve in curves)


def _in_space(entity: Any, matrix: Floats) -> Loop:
    """An entity that is drawn in a plane of its own (its OCS), which a mirror turns over."""
    curves, elevation = _polyline(entity) if entity.dxftype().endswith("POLYLINE") else _arc(entity)
    ocs = entity.ocs()
    axes = np.array([ocs.ux.xyz, ocs.uy.xyz, ocs.uz.xyz]) @ matrix[:3, :3]
    plane, origin = axes[:2], elevation * axes[2] + matrix[3, :3]
    (across, skew), (_, up) = plane @ plane.T
    if math.hypot(across - up, skew) > 1e-12 * across:
        # Unequal scales make ellipses of arcs.
        curves = tuple(Curve(curve.spans(extent(curve.points) / 2)) for curve in curves)
    return tuple(Curve(curve.points @ plane + origin, curve.circular) for curve in curves)


def _arc(entity: Any) -> tuple[Loop, float]:
    (x, y, elevation), radius = entity.dxf.center.xyz, abs(entity.dxf.radius)
    if entity.dxftype() == "CIRCLE":
        return circle(x, y, radius), elevation
    sweep = math.radians(entity.construction_tool().angle_span)
    angles = math.radians(entity.dxf.start_angle) + np.array([0, sweep / 2, sweep])
    vertices = [(x + radius * math.cos(at), y + radius * math.sin(at), math.tan(sweep / 8)) for at in angles]
    return polyline(vertices, closed=False), elevation


def _polyline(entity: Any) -> tuple[Loop, float]:
    if entity.dxftype() == "LWPOLYLINE":
        rows, elevation = entity.get_points("xybse"), entity.dxf.elevation
        widths = [entity.dxf.const_width]
    else:
        rows, elevation = [vertex.format("xybse") for vertex in _vertices(entity)], entity.dxf.elevation.z
        widths = [entity.dxf.default_start_width, entity.dxf.default_end_width]
    curves = polyline([row[:3] for row in rows], bool(entity.is_closed))
    width = max(widths + [max(row[3:]) for row in rows])
    if curves and width > _WALL * extent(np.concatenate([curve.points for curve in curves])):
        problem = f"a polyline is {width:g} wide, so it could be an outline or a wall's centre line"
        raise InputError("", problem, "draw the faces of the section, with width 0")
    return curves, elevation


def _vertices(entity: Any) -> list[Any]:
    return [vertex for vertex in entity.vertices if not vertex.dxf.flags & _SPLINE_FRAME]


def _ellipse(ellipse: Any) -> list[Curve]:
    def points_at(angles: Floats) -> Floats:
        axes = np.array([ellipse.major_axis.xyz, ellipse.minor_axis.xyz])
        return np.asarray(np.column_stack([np.cos(angles), np.sin(angles)]) @ axes + ellipse.center.xyz)

    quarters = ellipse.start_param + np.linspace(0, ellipse.param_span, 5)
    return [sampled(points_at, start, stop) for start, stop in pairwise(quarters)]


def _spline(spline: Any) -> list[Curve]:
    """One curve between each two knots, since a spline may have a corner at any of them."""

    def points_at(parameters: Floats) -> Floats:
        return np.array([point.xyz for point in spline.points(parameters.tolist())])

    knots = sorted(set(spline.knots()[spline.degree : spline.count + 1]))
    return [sampled(points_at, start, stop) for start, stop in pairwise(knots)]
