"""Everything in a drawing's model space, with its blocks opened and placed."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from fibre.errors import InputError
from fibre.runtime.compiling import Floats
from meshes.drawings.entities import is_curve
from meshes.drawings.visibility import Look, Style, style_of
from meshes.limits import CURVES

_DEEPEST = 32


class Placed(NamedTuple):
    """An entity, the matrix that places it, which acts on rows (x, y, z, 1), and its style."""

    entity: Any
    matrix: Floats
    style: Style

    @property
    def kind(self) -> str:
        return str(self.entity.dxftype())


def model_space(document: Any) -> list[Placed]:
    """Every entity but the references to blocks, whose contents take their place unless they are hidden."""
    _require_few_entities(document.modelspace(), {}, 0)
    return list(_placed(document.modelspace(), document, np.eye(4), Style()))


def paper_space_curves(document: Any) -> int:
    """How many curves and blocks the sheets hold."""
    sheets = (layout for layout in document.layouts if not layout.is_modelspace)
    return sum(is_curve(entity) or entity.dxftype() == "INSERT" for sheet in sheets for entity in sheet)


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
    if count > CURVES:
        problem = f"the drawing has more than the limit of {CURVES:,} curves"
        raise InputError("", problem, "export the section's outline alone")
    return count


def _placed(entities: Iterable[Any], document: Any, matrix: Floats, parent: Style) -> Iterator[Placed]:
    for entity in entities:
        style = style_of(entity, document, parent, lined=is_curve(entity))
        if entity.dxftype() != "INSERT" or style.look is Look.HIDDEN:
            yield Placed(entity, matrix, style)
            continue
        block = _block(entity)
        for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
            yield from _placed(block, document, np.array(list(copy.matrix44().rows())) @ matrix, style)


def _block(insert: Any) -> Any:
    from ezdxf.xclip import XClip

    block, name = insert.block(), insert.dxf.name
    if block is None or block.block.is_xref or block.block.is_xref_overlay:
        raise InputError("", f'the block "{name}" is not in the file', "bind external references before you export")
    if XClip(insert).is_clipping_enabled:
        problem = f'the block "{name}" is clipped, so it holds more than the drawing shows'
        raise InputError("", problem, "explode it, and trim its curves to the section")
    return block
