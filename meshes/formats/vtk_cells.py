"""VTK's cells, which its legacy and XML files share.

meshio's readers are not used: they misread the `int` arrays of version 5.1, drop the cells that they do not know,
and keep only the last piece of a file.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fibre.errors import InputError
from fibre.runtime.compiling import Floats, Integers
from meshes.cells import Mesh, missing_node, numbered_groups, padded, solid, stacked, unsupported
from meshes.remarks import Remarks

STRIP, POLYGON, PIXEL, QUAD = 6, 7, 8, 9
# The numbers of nodes that each type may have: linear and quadratic triangles and quadrilaterals, and Lagrange's.
_PLANE = {5: (3,), POLYGON: (3, 4), PIXEL: (4,), QUAD: (4,), 22: (6,), 23: (8,), 28: (9,), 34: (7,)}
_PLANE |= {69: (3, 6, 7), 70: (4, 9)}
_NO_AREA = (0, 1, 2, 3, 4, 21, 35, 68, 75)
_SOLID = (*range(10, 17), 24, 25, 26, 27, 29, 31, 32, 33, 37, 41, 42, *range(71, 75), *range(78, 82))
# VTK has no groups. These are the cell arrays that mesh writers use for them, in order of preference.
GROUP_ARRAYS = ("gmsh:physical", "cellentityids", "materialids", "material", "region", "group")
GHOST_ARRAY, _HIDDEN_CELL = "vtkghosttype", 32


class Piece(NamedTuple):
    """Cell n has the type `types[n]` and the points `connectivity[offsets[n]:offsets[n + 1]]`.

    `arrays` has the cells' values, by names in lower case.
    """

    points: Floats
    connectivity: Integers
    offsets: Integers
    types: Integers
    arrays: Mapping[str, NDArray[Any]]


def assembled(pieces: Sequence[Piece], remarks: Remarks) -> Mesh:
    """One mesh of all the pieces."""
    key = next((name for name in GROUP_ARRAYS if all(name in piece.arrays for piece in pieces)), None)
    blocks, tags, first, flat, hidden = [], [np.empty(0)], 0, 0, 0
    for piece in pieces:
        _require_consistent(piece)
        shown = piece.arrays.get(GHOST_ARRAY, np.zeros(len(piece.types))).astype(np.int64) & _HIDDEN_CELL == 0
        wanted = shown & ~np.isin(piece.types, _NO_AREA)
        flat, hidden = flat + int((shown & ~wanted).sum()), hidden + int((~shown).sum())
        sizes = np.diff(piece.offsets)
        for kind in np.unique(piece.types[wanted]).tolist():
            for size in np.unique(sizes[wanted & (piece.types == kind)]).tolist():
                members = np.flatnonzero(wanted & (piece.types == kind) & (sizes == size))
                cells = _plane_cells(kind, piece.connectivity[piece.offsets[members, None] + np.arange(size)])
                blocks.append(padded(cells + first))
                if key:
                    tags.append(np.repeat(piece.arrays[key][members], len(cells) // len(members)))
        first += len(piece.points)
    if flat:
        remarks.notes.append(f"Left out, having no area: {flat} points and lines.")
    if hidden:
        remarks.notes.append(f"Left out, being marked as hidden: {hidden} cells.")
    groups = numbered_groups(np.concatenate(tags).astype(np.int64), {}) if key else {}
    return Mesh(np.concatenate([piece.points for piece in pieces]), stacked(blocks), groups)


def _require_consistent(piece: Piece) -> None:
    counts = {len(piece.offsets) - 1, len(piece.types)}
    counts |= {len(values) for name, values in piece.arrays.items() if name in (*GROUP_ARRAYS, GHOST_ARRAY)}
    if len(counts) > 1 or piece.offsets[-1] != len(piece.connectivity):
        raise InputError("", "the file is damaged: its arrays disagree on the cells", "export the mesh again")
    if len(piece.connectivity) and not 0 <= piece.connectivity.min() <= piece.connectivity.max() < len(piece.points):
        raise missing_node()


def _plane_cells(kind: int, nodes: Integers) -> Integers:
    """Cells of one type and size as triangles or quadrilaterals, with their corners first and in order."""
    size = nodes.shape[1]
    if kind in _SOLID:
        raise solid(f"VTK type {kind}")
    if kind == STRIP and size > 2:
        return nodes[:, np.arange(size - 2)[:, None] + np.arange(3)].reshape(-1, 3)
    if size not in _PLANE.get(kind, ()):
        raise unsupported(f"{size}-node {'polygon' if kind == POLYGON else f'VTK type {kind}'}")
    return nodes[:, [0, 1, 3, 2]] if kind == PIXEL else nodes
