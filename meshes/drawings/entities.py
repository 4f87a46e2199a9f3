"""The curves of one DXF entity, in space."""

import math
from itertools import pairwise
from typing import Any

import numpy as np

from fibre.errors import InputError
from fibre.runtime.compiling import Floats
from meshes.outline_curves import Curve, Loop, circle, polyline, sampled
from meshes.points import extent

_KINDS = ("LINE", "ARC", "CIRCLE", "LWPOLYLINE", "ELLIPSE", "SPLINE")
_SPLINE_FRAME = 16
# A polyline wider than this share of its size may be meant as a wall, and not as a heavy line.
_WALL = 0.005
# In radians. Programs write a full turn as 6.2831855 or 6.28, which ezdxf takes for a sliver or leaves open.
_ROUNDED_TURN = 0.004


def is_curve(entity: Any) -> bool:
    """True for a line, an arc, a circle, an ellipse, a spline, and a polyline that is no mesh."""
    if entity.dxftype() == "POLYLINE":
        return not (entity.is_polygon_mesh or entity.is_poly_face_mesh)
    return entity.dxftype() in _KINDS


def has_no_sweep(entity: Any) -> bool:
    """True for an arc that ends at the angle where it starts. Programs show it as a full turn, or not at all."""
    if entity.dxftype() == "ARC":
        return bool(entity.dxf.start_angle == entity.dxf.end_angle)
    return entity.dxftype() == "ELLIPSE" and bool(entity.dxf.start_param == entity.dxf.end_param)


def entity_curves(entity: Any, matrix: Floats) -> Loop:
    """The entity's curves in order, placed by a matrix that acts on rows (x, y, z, 1)."""
    kind, dxf = entity.dxftype(), entity.dxf
    if kind == "CIRCLE":
        return in_space(circle(dxf.center.x, dxf.center.y, abs(dxf.radius)), entity, dxf.center.z, matrix)
    if kind == "ARC":
        return in_space(arc(dxf.center, dxf.radius, dxf.start_angle, dxf.end_angle), entity, dxf.center.z, matrix)
    if kind == "LWPOLYLINE":
        return in_space(_polyline(entity, entity.get_points("xybse"), dxf.const_width), entity, dxf.elevation, matrix)
    if kind == "POLYLINE" and entity.is_2d_polyline:
        rows = [vertex.format("xybse") for vertex in _vertices(entity)]
        curves = _polyline(entity, rows, max(dxf.default_start_width, dxf.default_end_width))
        return in_space(curves, entity, dxf.elevation.z, matrix)
    if kind == "LINE":
        curves = (Curve(np.array([dxf.start.xyz, dxf.end.xyz])),)
    elif kind == "POLYLINE":
        points = [vertex.dxf.location.xyz for vertex in _vertices(entity)]
        curves = tuple(Curve(np.array(ends)) for ends in pairwise(points + points[: entity.is_closed]))
    elif kind == "ELLIPSE":
        curves = ellipse(entity.construction_tool())
    elif entity.closed and not entity.control_point_count():
        curves = _closed_through(np.array(entity.fit_points))
    else:
        curves = spline(entity.construction_tool())
    return tuple(Curve(moved(curve.points, matrix)) for curve in curves)


def moved(points: Floats, matrix: Floats) -> Floats:
    """Points in space, placed by a matrix that acts on rows (x, y, z, 1)."""
    return np.asarray(points @ matrix[:3, :3] + matrix[3, :3])


def in_space(curves: Loop, entity: Any, elevation: float, matrix: Floats) -> Loop:
    """Curves that are drawn in the entity's own plane (its OCS), which a mirror turns over."""
    ocs = entity.ocs()
    axes = np.array([ocs.ux.xyz, ocs.uy.xyz, ocs.uz.xyz]) @ matrix[:3, :3]
    plane, origin = axes[:2], elevation * axes[2] + matrix[3, :3]
    (across, skew), (_, up) = plane @ plane.T
    if math.hypot(across - up, skew) > 1e-12 * across:
        # Unequal scales make ellipses of arcs.
        curves = tuple(Curve(curve.spans(extent(curve.points) / 2)) for curve in curves)
    return tuple(Curve(curve.points[:, :2] @ plane + origin, curve.circular) for curve in curves)


def arc(centre: Any, radius: float, start: float, stop: float) -> Loop:
    """A plane arc, anticlockwise between two angles in degrees."""
    sweep, radius = _sweep(math.radians(stop - start)), abs(radius)
    angles = math.radians(start) + np.array([0, sweep / 2, sweep])
    points = [(centre.x + radius * math.cos(at), centre.y + radius * math.sin(at)) for at in angles]
    return polyline([(x, y, math.tan(sweep / 8)) for x, y in points], closed=False)


def ellipse(tool: Any) -> Loop:
    """The curves of one of ezdxf's `ConstructionEllipse`."""

    def points_at(angles: Floats) -> Floats:
        axes = np.array([tool.major_axis.xyz, tool.minor_axis.xyz])
        return np.asarray(np.column_stack([np.cos(angles), np.sin(angles)]) @ axes + tool.center.xyz)

    quarters = tool.start_param + np.linspace(0, _sweep(tool.end_param - tool.start_param), 5)
    return tuple(sampled(points_at, start, stop) for start, stop in pairwise(quarters))


def spline(tool: Any) -> Loop:
    """The curves of one of ezdxf's `BSpline`: one between each two knots, since it may have a corner at any."""

    def points_at(parameters: Floats) -> Floats:
        return np.array([point.xyz for point in tool.points(parameters.tolist())])

    knots = sorted(set(tool.knots()[tool.degree : tool.count + 1]))
    return tuple(sampled(points_at, start, stop) for start, stop in pairwise(knots))


def _sweep(turn: float) -> float:
    """The anticlockwise angle from an arc's start to its end, in radians."""
    if math.tau - _ROUNDED_TURN < turn < math.tau + _ROUNDED_TURN or math.isclose(turn, -math.tau, rel_tol=1e-6):
        return math.tau
    return turn % math.tau


def _closed_through(points: Floats) -> Loop:
    """The periodic cubic through a closed spline's fit points, by chord length. ezdxf would leave it open."""
    from scipy.interpolate import CubicSpline

    ring = np.vstack([points[: -1 if np.allclose(points[0], points[-1]) else None], points[0]])
    knots = np.append(0, np.cumsum(np.linalg.norm(np.diff(ring, axis=0), axis=1)))
    cubic = CubicSpline(knots, ring, bc_type="periodic")
    return tuple(sampled(cubic, start, stop) for start, stop in pairwise(knots))


def _polyline(entity: Any, rows: list[Any], width: float) -> Loop:
    """From rows of (x, y, bulge, width at the start, width at the end)."""
    curves = polyline([row[:3] for row in rows], bool(entity.is_closed))
    width = max([width, *(max(row[3:]) for row in rows)])
    if curves and width > _WALL * extent(np.concatenate([curve.points for curve in curves])):
        problem = (
            f'a polyline on layer "{entity.dxf.layer}" is {width:g} wide, '
            "so it could be an outline or a wall's centre line"
        )
        raise InputError("", problem, "draw the faces of the section, with width 0")
    return curves


def _vertices(entity: Any) -> list[Any]:
    return [vertex for vertex in entity.vertices if not vertex.dxf.flags & _SPLINE_FRAME]
