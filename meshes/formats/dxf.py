"""DXF drawings: which entities belong to the outline, and where blocks put them."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from fibre.compiling import Floats
from fibre.errors import InputError
from meshes import limits
from meshes.drawing import Drawing
from meshes.files import on_disk, plain_lines
from meshes.formats.dxf_curves import KINDS, entity_curves
from meshes.libraries import library, parsing
from meshes.loops import Stroke, closed_loops

# Millimetres in each unit of $INSUNITS, from 0 (none) to 16 (hectometres).
_UNITS = (1, 25.4, 304.8, 1609344, 1, 10, 1e3, 1e6, 25.4e-6, 25.4e-3, 914.4, 1e-7, 1e-6, 1e-3, 100, 1e4, 1e5)
_SHAPES = ("REGION", "3DSOLID", "BODY", "3DFACE", "MESH", "MLINE")
_CENTRE_LINE = re.compile(r"(?i)CENT(ER|RE)|DASHDOT")
_DEEPEST = 32


def read(data: bytes) -> Drawing:
    """The closed outlines in model space."""
    ezdxf = library("ezdxf")
    if not data.startswith(b"AutoCAD Binary DXF"):
        data = b"\n".join(line.rstrip() for line in plain_lines(data).lstrip().split(b"\n"))
    with parsing("DXF drawing"), on_disk(data) as name:
        try:
            document = ezdxf.readfile(name)
        except OSError as error:
            raise InputError("", "the file is no DXF drawing", "export the section as DXF") from error
        _require_few_entities(document.modelspace(), {}, 0)
        strokes = list(_strokes(document.modelspace(), np.eye(4), "0"))
        # ezdxf gives a file without a header one of its own, in metres.
        code = document.units if b"$INSUNITS" in data else 0
    if not 0 <= code < len(_UNITS):
        raise InputError("", f"$INSUNITS = {code} is no unit for a section", "save the drawing in mm or inches")
    return Drawing.nested(closed_loops(strokes), float(_UNITS[code]))


def _require_few_entities(entities: Iterable[Any], blocks: dict[str, int], depth: int) -> int:
    """Count the curves without placing them: a few blocks in blocks can stand for any number."""
    if depth > _DEEPEST:
        raise InputError("", f"blocks nest more than {_DEEPEST} deep, or hold themselves", "explode the blocks")
    count = 0
    for entity in entities:
        if entity.dxftype() == "INSERT":
            if entity.dxf.name not in blocks:
                blocks[entity.dxf.name] = _require_few_entities(entity.block() or (), blocks, depth + 1)
            count += entity.mcount * (1 + blocks[entity.dxf.name])
        elif entity.dxftype() == "SPLINE":
            count += max(entity.control_point_count(), entity.fit_point_count())
        else:
            count += len(entity) if entity.dxftype().endswith("POLYLINE") else 1
    if count > limits.CURVES:
        problem = f"the drawing has more than the limit of {limits.CURVES:,} curves"
        raise InputError("", problem, "export the section's outline alone")
    return count


def _strokes(entities: Iterable[Any], matrix: Floats, parent_layer: str) -> Iterator[Stroke]:
    """The curves of each entity, placed by a matrix that acts on rows (x, y, z, 1)."""
    for entity in entities:
        kind = entity.dxftype()
        if kind not in (*KINDS, *_SHAPES, "INSERT"):
            continue
        layer = parent_layer if entity.dxf.layer == "0" else entity.dxf.layer
        if not _is_shown_outline(entity, layer):
            continue
        if kind == "INSERT":
            yield from _inserted(entity, matrix, layer)
        elif kind in _SHAPES or (kind == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh)):
            problem = f'a {kind} on layer "{layer}" is a solid or a surface, and no outline'
            raise InputError("", problem, "explode it into lines and arcs, or turn its layer off")
        elif curves := entity_curves(entity, matrix):
            yield Stroke(layer, curves)


def _inserted(insert: Any, matrix: Floats, layer: str) -> Iterator[Stroke]:
    block = insert.block()
    if block is None or block.block.is_xref:
        problem = f'the block "{insert.dxf.name}" is not in the file'
        raise InputError("", problem, "bind external references before you export")
    for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
        yield from _strokes(block, np.array(list(copy.matrix44().rows())) @ matrix, layer)


def _is_shown_outline(entity: Any, layer_name: str) -> bool:
    """False for what is invisible, on a layer that is not shown, or drawn as a centre line."""
    linetype = entity.dxf.linetype
    if entity.doc.layers.has_entry(layer_name):
        layer = entity.doc.layers.get(layer_name)
        # A block on a layer that is off still shows what it has on other layers.
        if layer.is_frozen() or (layer.is_off() and entity.dxftype() != "INSERT"):
            return False
        linetype = layer.dxf.linetype if linetype.upper() == "BYLAYER" else linetype
    centre_line = entity.dxftype() != "INSERT" and _CENTRE_LINE.search(linetype)
    return not (entity.dxf.invisible or centre_line or layer_name.upper() == "DEFPOINTS")
