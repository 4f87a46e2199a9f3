"""The frame of a sheet, which would turn the section into a hole in a large plate."""

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from meshes.drawings.loops import Stroke
from meshes.drawings.nesting import Drawing
from meshes.remarks import Remarks

_FRAME_LAYER = re.compile(
    r"(?i)border|frame|title|sheet|ttlb|format|rahmen|schriftfeld|cadre|cartouche|marco|cajet|cornice|cartiglio|kader"
)
# Short and long sides in mm: ISO A4 to A0, and ANSI A to E.
_PAPERS = [(210, 297), (297, 420), (420, 594), (594, 841), (841, 1189)]
_PAPERS += [(216, 279), (279, 432), (432, 559), (559, 864), (864, 1118)]
_MARGINS = 40.0  # In mm: the most that the two margins of a frame take from a side of its paper.
# A box section is mostly void. A sheet is mostly not, and what is drawn on it often takes less than a tenth.
_MOSTLY, _LITTLE = 0.5, 0.1
_SAME_AREA = 0.01  # Shapes whose areas differ by this share are the same, for telling rectangles and convex holes.


def frame_layers(strokes: Sequence[Stroke]) -> set[str]:
    """The layers that are named as a sheet's frame, if they surround the rest of the drawing with room to spare."""
    named = {stroke.layer for stroke in strokes if _FRAME_LAYER.search(stroke.layer)}
    frame, rest = (
        [curve.points for stroke in strokes if (stroke.layer in named) == wanted for curve in stroke.curves]
        for wanted in (True, False)
    )
    if not frame or not rest:
        return set()
    outer, inner = np.concatenate(frame), np.concatenate(rest)
    axes = np.argsort(np.ptp(outer, axis=0))[1:]
    outer, inner = outer[:, axes], inner[:, axes]
    around = (outer.min(axis=0) < inner.min(axis=0)).all() and (inner.max(axis=0) < outer.max(axis=0)).all()
    square = not any(curve.circular for stroke in strokes if stroke.layer in named for curve in stroke.curves)
    roomy = np.ptp(inner, axis=0).prod() < _MOSTLY * np.ptp(outer, axis=0).prod()
    return named if around and square and roomy else set()


def warn_of_frames(drawing: Drawing, remarks: Remarks) -> None:
    """Warn if the largest outline, with what it holds, looks less like a section than like a sheet."""
    import shapely

    sheets = [shapely.Polygon(area.envelope.exterior) for area in drawing.areas]
    if not sheets:
        return
    largest = int(np.argmax(shapely.area(sheets)))
    layer, *hole_layers = drawing.layers[largest]
    area, sheet = drawing.areas[largest], sheets[largest]
    voids = shapely.get_parts(sheet.difference(area))
    rectangle = area.convex_hull.area > (1 - _SAME_AREA) * sheet.area
    if not hole_layers or not rectangle:
        return
    islands = sum(sheet.contains(other) for other in sheets) > 1
    apart = layer not in hole_layers or bool(_FRAME_LAYER.search(layer))
    voids = voids[shapely.area(voids) > _SAME_AREA**2 * sheet.area]
    if _is_sheet(sheet, voids, islands, apart, drawing.unit or 1.0):
        remarks.warnings.append(
            f'The rectangle on layer "{layer}" is read as material, with holes where the rest is drawn. '
            "If it is the frame of the sheet, delete it, or pick the section's layer with layer or --layer."
        )


def _is_sheet(sheet: Any, voids: Any, islands: bool, apart: bool, unit: float) -> bool:
    """`islands`: there is material inside its holes. `apart`: it has a layer of its own."""
    import shapely

    void_share = shapely.area(voids).sum() / sheet.area
    left, bottom, right, top = sheet.bounds
    short, long = sorted([(right - left) * unit, (top - bottom) * unit])
    paper = any(-1 < width - short <= _MARGINS and -1 < height - long <= _MARGINS for width, height in _PAPERS)
    if islands or void_share > _MOSTLY:
        return islands and (apart or paper or void_share < _MOSTLY)
    if paper or any(void.area < (1 - _SAME_AREA) * void.convex_hull.area for void in voids):
        return True
    centred = shapely.union_all(voids).centroid.distance(sheet.centroid) < _SAME_AREA * (right - left)
    bores = all(4 * math.pi * void.area > (1 - _SAME_AREA) * void.length**2 for void in voids)
    return bool((apart and not centred) or (void_share < _LITTLE and not bores))
