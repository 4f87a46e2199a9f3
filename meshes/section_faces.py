"""The faces of a section, with true arcs, and with their corners shared where they touch."""

import math
from collections.abc import Sequence

import numpy as np

from fibre import Box, ISection, Regions, Section, TSection, Tube
from fibre.runtime.compiling import Floats
from meshes.outline_curves import Face, Vertex, circle, polyline
from meshes.points import cross

_QUARTER = math.tan(math.pi / 8)


def section_faces(section: Section) -> list[Face]:
    """Faces named as the section's parts, in the plane (z, y)."""
    if isinstance(section, ISection):
        return _i_section(section)
    if isinstance(section, TSection):
        return _t_section(section)
    if isinstance(section, Tube):
        bore = circle(0.0, section.bore_offset, section.d / 2 - section.t)
        return [Face("all", tuple(filter(None, [circle(0.0, 0.0, section.d / 2), bore])))]
    if isinstance(section, Box):
        return [Face("all", tuple(polyline(_rounded(b, h, r)) for _, h, b, r in section._faces))]
    named = section.rings if isinstance(section, Regions) else [("all", section.outline(256))]
    return [face for name, rings in named for face in _polygons(name, rings)]


def _i_section(section: ISection) -> list[Face]:
    tip, top, side, face, r = section.b / 2, section.h / 2, section.tw / 2, section.web_depth / 2, section.r
    flange = [(side, face, 0.0), (side + r, face, 0.0), (tip, face, 0.0), (tip, top, 0.0)]
    web = [(side, -face, 0.0), (side, r - face, 0.0), (side, face - r, 0.0), (side, face, 0.0)]
    fillet = [(side, face, 0.0), (side, face - r, -_QUARTER), (side + r, face, 0.0)]
    pieces = [("flanges", _mirrored(flange), 1, up) for up in (1, -1)] + [("web", _mirrored(web), 1, 1)]
    pieces += [("fillets", fillet, right, up) for right in (1, -1) for up in (1, -1) if r]
    faces = []
    for name, vertices, right, up in pieces:
        placed = [(z * right, y * up, bulge * right * up) for z, y, bulge in vertices]
        turned = [(-y, z, bulge) for z, y, bulge in placed] if section.axis == "weak" else placed
        faces.append(Face(name, (polyline(turned),)))
    return faces


def _t_section(section: TSection) -> list[Face]:
    tip, side, face = section.b / 2, section.tw / 2, section.tf
    flange = [(tip, 0.0, 0.0), (tip, face, 0.0), (side, face, 0.0)]
    stem = [(side, face, 0.0), (side, section.h, 0.0)]
    return [Face("flange", (polyline(_mirrored(flange)),)), Face("stem", (polyline(_mirrored(stem)),))]


def _mirrored(right: list[Vertex]) -> list[Vertex]:
    """The polygon that has these corners on its right-hand side."""
    return right + [(-z, y, 0.0) for z, y, _ in reversed(right)]


def _rounded(z: float, y: float, r: float) -> list[Vertex]:
    """A rectangle that reaches to ±z and ±y, with round corners."""
    upper = [(z, y - r, _QUARTER), (z - r, y, 0.0), (r - z, y, _QUARTER), (-z, y - r, 0.0)]
    return upper + [(-across, -up, bulge) for across, up, bulge in upper]


def _polygons(name: str, rings: Sequence[Floats]) -> list[Face]:
    """An anticlockwise ring starts a face, and the clockwise ones after it are its holes."""
    faces: list[Face] = []
    for points in rings:
        loop = polyline([(z, y, 0.0) for z, y in points.tolist()])
        hole = cross(points - points[0], np.roll(points, -1, axis=0) - points[0]).sum() < 0
        faces.append(Face(name, (*faces.pop().loops, loop) if hole else (loop,)))
    return faces
