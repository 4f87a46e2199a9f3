"""Version 4.1 of Gmsh's format, and the entities of version 4.0.

meshio's reader is not used: it refuses parametric nodes, and loses the groups of a partitioned mesh.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from fibre.errors import InputError
from fibre.runtime.compiling import Floats, Integers
from meshes.cells import padded, solid, stacked, unsupported
from meshes.files import truncated
from meshes.formats.number_stream import NumberStream
from meshes.limits import require_few_cells

# The nodes of each type of element: the point, lines up to order 10, and triangles and quadrilaterals up to order 2.
_NO_AREA = {15: 1, 1: 2, 8: 3, 26: 4, 27: 5, 28: 6, 62: 7, 63: 8, 64: 9, 65: 10, 66: 11}
_PLANE = {2: 3, 3: 4, 9: 6, 16: 8, 10: 9}


class Surface(NamedTuple):
    """A surface's physical groups and, if it is partitioned, the surface that it was cut from and its partitions."""

    physicals: list[int]
    parent: int
    partitions: list[int]


def nodes(stream: NumberStream, size: str) -> tuple[Integers, Floats]:
    """The labels and the coordinates in $Nodes. `size` is the NumPy type of the file's counts."""
    labels, points = [np.empty(0, dtype=np.int64)], [np.empty((0, 3))]
    for _ in range(stream.integers(size, 4)[0]):
        (dimension, _, parametric), (count,) = stream.integers("i4", 3), stream.integers(size, 1)
        labels.append(stream.array(size, count))
        width = 3 + dimension * bool(parametric)
        points.append(stream.array("f8", count * width).reshape(count, width)[:, :3])
    return np.concatenate(labels), np.concatenate(points)


def elements(stream: NumberStream, size: str) -> tuple[Integers, Integers, int]:
    """The cells in $Elements, by their nodes' labels; the surface of each; and the count of points and lines."""
    blocks, declared, _, _ = stream.integers(size, 4)
    require_few_cells(declared)
    cells, surfaces, others = [], [np.empty(0, dtype=np.int64)], 0
    for _ in range(blocks):
        (dimension, entity, kind), (count,) = stream.integers("i4", 3), stream.integers(size, 1)
        if kind in _PLANE:
            cells.append(padded(stream.array(size, count * (1 + _PLANE[kind])).reshape(count, 1 + _PLANE[kind])[:, 1:]))
            surfaces.append(np.full(count, entity))
        elif kind in _NO_AREA:
            stream.array(size, count * (1 + _NO_AREA[kind]))
            others += count
        else:
            raise solid(f"Gmsh type {kind}") if dimension == 3 else unsupported(f"higher-order (Gmsh type {kind})")
    if others + sum(map(len, cells)) != declared:
        raise truncated(f"it declares {declared} elements, but holds {others + sum(map(len, cells))}")
    return stacked(cells), np.concatenate(surfaces), others


def surfaces(stream: NumberStream, size: str, version: float, partitioned: bool = False) -> dict[int, Surface]:
    """The surfaces in $Entities, or in what follows the ghosts of $PartitionedEntities."""
    found = {}
    for dimension, count in enumerate(stream.integers(size, 4)[:3]):
        for _ in range(count):
            (entity,) = stream.integers("i4", 1)
            parent = stream.integers("i4", 2)[1] if partitioned else entity
            partitions = _tags(stream, size) if partitioned else []
            stream.array("f8", 3 if dimension == 0 and version > 4 else 6)
            physicals = _tags(stream, size)
            if dimension:
                _tags(stream, size)
            if dimension == 2:
                found[entity] = Surface([abs(tag) for tag in physicals], parent, partitions)
    return found


def partitioned_surfaces(
    stream: NumberStream, size: str, whole: Mapping[int, Surface]
) -> tuple[dict[int, Surface], int]:
    """The surfaces in $PartitionedEntities, each in the groups of its parent, and the number of partitions."""
    count, ghosts = stream.integers(size, 2)
    stream.array("i4", 2 * ghosts)
    found = surfaces(stream, size, 4.1, partitioned=True)
    for entity, surface in found.items():
        if surface.parent in whole:
            found[entity] = surface._replace(physicals=whole[surface.parent].physicals)
    return found, count


def require_all_partitions(found: Mapping[int, Surface], count: int) -> None:
    """Gmsh can save each partition in a file of its own, which holds only a part of the section."""
    if count > 1 and len({partition for surface in found.values() for partition in surface.partitions}) == 1:
        problem = f"the file holds only one of the mesh's {count} partitions"
        raise InputError("", problem, "save the whole mesh in one file (Mesh.PartitionSplitMeshFiles = 0)")


def _tags(stream: NumberStream, size: str) -> list[int]:
    return stream.integers("i4", stream.integers(size, 1)[0])
