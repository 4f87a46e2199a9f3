"""Hatches, solids and faces. Over an outline they are only shading, and elsewhere they are material."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from fibre.errors import InputError
from fibre.runtime.compiling import Floats
from meshes.drawings.contents import Placed
from meshes.drawings.entities import arc, ellipse, in_space, moved, spline
from meshes.drawings.loops import Stroke, closed_loops
from meshes.drawings.nesting import Drawing
from meshes.outline_curves import Curve, Loop, polyline
from meshes.remarks import Remarks, on_layers

HATCHES = ("HATCH", "MPOLYGON")
FACETS = ("SOLID", "TRACE", "3DFACE", "MESH", "POLYLINE")
_TEXT_BOX = 8  # The flag of a gap that a hatch leaves round a text.
# Shading misses a curved outline by slivers, whose mean width is below this share of the section's size.
_SLIVER = 1e-3
# Shading that leaves more than this share of the section bare disagrees with the outlines.
_BARE = 0.02


class Fill(NamedTuple):
    """A shapely area, and the kind and layer of the entities that fill it."""

    kind: str
    layer: str
    area: Any


def facets(placed: Placed) -> list[Floats]:
    """The corners in space of each flat face of a solid, a trace, a 3D face or a mesh."""
    from ezdxf.render.mesh import MeshBuilder

    entity = placed.entity
    if placed.kind == "MESH" and entity.dxf.subdivision_levels:
        problem = f'a MESH on layer "{placed.style.layer}" is smoothed, so it shows another shape than its faces'
        raise InputError("", problem, "set its smoothness to none, or draw the outline")
    if placed.kind in ("MESH", "POLYLINE"):
        mesh = MeshBuilder.from_mesh(entity) if placed.kind == "MESH" else MeshBuilder.from_polyface(entity)
        faces = [[mesh.vertices[corner] for corner in face] for face in mesh.faces]
    else:
        # A triangle may lack its fourth corner, which ezdxf would put at the origin.
        entity.dxf.vtx3 = entity.dxf.get("vtx3", entity.dxf.vtx2)
        faces = [entity.wcs_vertices()]
    return [moved(np.array([corner.xyz for corner in face]), placed.matrix) for face in faces if len(face) > 2]


def hatch_strokes(placed: Placed) -> list[Stroke]:
    """The edges of a hatch, in space."""
    hatch, strokes = placed.entity, []
    style = hatch.dxf.hatch_style if placed.kind == "HATCH" else 0
    # Some programs flag no path as the outer one, whatever the style.
    for path in list(hatch.paths.rendering_paths(style)) or hatch.paths:
        if not path.path_type_flags & _TEXT_BOX:
            edges = map(_edge, path.edges) if hasattr(path, "edges") else [polyline(path.vertices)]
            elevation = hatch.dxf.elevation.z
            strokes += [Stroke(placed.style.layer, in_space(edge, hatch, elevation, placed.matrix)) for edge in edges]
    return [stroke for stroke in strokes if stroke.curves]


def filled_areas(entities: Sequence[Placed], axes: list[int], remarks: Remarks) -> list[Fill]:
    """What the entities fill in the plane of these axes, by kind and layer."""
    import shapely

    areas: dict[tuple[str, str], list[Any]] = {}
    for placed in entities:
        if placed.kind in FACETS:
            own = [shapely.make_valid(shapely.Polygon(face[:, axes])).buffer(0) for face in facets(placed)]
        else:
            try:
                own = list(Drawing.nested(closed_loops(hatch_strokes(placed), axes)).areas)
            except InputError as error:
                remarks.warnings.append(f'A hatch on layer "{placed.style.layer}" is left out: {error.problem}.')
                continue
        areas.setdefault((placed.kind, placed.style.layer), []).extend(own)
    return [Fill(kind, layer, shapely.union_all(own)) for (kind, layer), own in areas.items()]


def with_fills(drawing: Drawing, fills: Sequence[Fill], remarks: Remarks) -> Drawing:
    """The drawing, and as more material whatever is filled but not outlined."""
    import shapely

    if not fills:
        return drawing
    outlined = shapely.union_all(drawing.areas)
    holes = [shapely.Polygon(ring) for part in shapely.get_parts(outlined) for ring in part.interiors]
    for fill in fills:
        name, added = f'{fill.kind} on layer "{fill.layer}"', []
        for part in _beyond(fill.area, shapely.union_all(drawing.areas)):
            if any(hole.difference(outlined).difference(part).area < _BARE * hole.area for hole in holes):
                remarks.warnings.append(
                    f"A {name} fills an inner outline, which is read as a hole. If it is metal, delete that outline."
                )
            else:
                added.append(part)
        if added:
            drawing = drawing.with_areas(fill.layer, added)
            remarks.notes.append(f"What the {name} fills has no outline, and is read as material.")
    hatches = [fill for fill in fills if fill.kind in HATCHES]
    hatched = shapely.union_all([fill.area for fill in hatches])
    if outlined.intersection(hatched).area > _BARE * outlined.area:
        bare = outlined.difference(shapely.union_all([fill.area for fill in fills])).area / outlined.area
        if bare > _BARE:
            remarks.warnings.append(
                f"The hatching {on_layers(fill.layer for fill in hatches)} leaves {bare:.0%} of the outlined area "
                "bare, and that is read as material too. If it is not, give it an outline of its own, or delete it."
            )
    return drawing


def _beyond(area: Any, material: Any) -> Iterator[Any]:
    """The parts of an area that lie outside the material, but for slivers along its edge."""
    import shapely

    left, bottom, right, top = area.bounds
    for part in shapely.get_parts(area.difference(material)):
        thin = 2 * part.area <= _SLIVER * max(right - left, top - bottom) * part.length
        if part.area and not (thin and area.intersection(material).area > area.area / 2):
            yield part


def _edge(edge: Any) -> Loop:
    kind = type(edge).__name__
    if kind == "LineEdge":
        return (Curve(np.array([[edge.start.x, edge.start.y], [edge.end.x, edge.end.y]])),)
    if kind == "ArcEdge":
        return arc(edge.center, edge.radius, edge.start_angle, edge.end_angle)
    if kind == "SplineEdge":
        return spline(edge.construction_tool())
    tool = edge.construction_tool()
    # ezdxf reduces both ends of a hatch's full ellipse to the same parameter.
    tool.end_param += 2 * np.pi * np.isclose(tool.start_param, tool.end_param)
    return ellipse(tool)
