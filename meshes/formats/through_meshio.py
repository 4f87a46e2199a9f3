"""What the formats that meshio reads have in common."""

from typing import Any

import numpy as np

from fibre.compiling import Integers
from fibre.errors import InputError
from meshes.cells import Mesh, missing_node, padded, solid, stacked, unsupported
from meshes.files import on_disk
from meshes.libraries import library
from meshes.limits import require_few_cells

_QUADRATIC = ("triangle6", "triangle7", "quad8", "quad9", "VTK_LAGRANGE_TRIANGLE", "VTK_LAGRANGE_QUADRILATERAL")


def load(module: str, data: bytes, declared: int) -> Any:
    """A meshio mesh of `declared` cells. `meshio.read` is avoided: it guesses formats, and exits."""
    require_few_cells(declared)
    with on_disk(data) as name:
        mesh = getattr(library("meshio"), module).read(name)
    # meshio drops cells of types that it does not know, and all pieces of a VTU file but the last.
    if declared and (found := sum(len(block) for block in mesh.cells)) != declared:
        fix = "export the mesh again, in one piece and as triangles or quadrilaterals"
        raise InputError("", f"the file declares {declared} cells, but {found} could be read", fix)
    return mesh


def cell_values(mesh: Any, key: str) -> Integers:
    """The whole numbers stored under `key`, for the cells that have an area."""
    blocks = zip(mesh.cells, mesh.cell_data[key], strict=True)
    own = [np.reshape(values, len(block)) for block, values in blocks if block.dim == 2]
    return np.concatenate([np.empty(0), *own]).astype(np.int64)


def converted(mesh: Any, groups: dict[str, Integers]) -> Mesh:
    """Our own mesh, without points and lines."""
    blocks = []
    for block in mesh.cells:
        if block.dim == 3:
            raise solid(block.type)
        if block.dim == 2 and len(block):
            nodes = block.data.shape[1]
            if nodes > 4 and not (block.type in _QUADRATIC and nodes <= 9):
                raise unsupported(f"{nodes}-node {block.type}")
            if block.data.min() < 0:
                raise missing_node()
            blocks.append(padded(block.data[:, [0, 1, 3, 2]] if block.type == "pixel" else block.data))
    points = np.atleast_2d(np.asarray(mesh.points, dtype=float))
    return Mesh(np.pad(points, [(0, 0), (0, 3 - points.shape[1])]), stacked(blocks), groups)
