"""A mesh as every format's reader hands it over."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from fibre.errors import InputError
from fibre.runtime.compiling import Floats, Integers
from meshes.files import truncated
from meshes.limits import require_few_cells

NO_NODE = -1

# Where each of a cell's eight places comes from, by its number of nodes. A node inside changes no outline.
_TRIANGLE, _QUAD = [0, 1, 2, 2, 3, 4, -1, 5], list(range(8))
_PLACES = {3: [0, 1, 2, 2] + [-1] * 4, 4: [0, 1, 2, 3] + [-1] * 4, 6: _TRIANGLE, 7: _TRIANGLE, 8: _QUAD, 9: _QUAD}


@dataclass(frozen=True, eq=False)
class Mesh:
    """Points in space, cells, and the indices of the cells in each named group.

    A cell is four corners, of which a triangle repeats one, and then the middle nodes of the edges
    that leave them, or `NO_NODE`.
    """

    points: Floats
    cells: Integers
    groups: Mapping[str, Integers]

    def __post_init__(self) -> None:
        require_few_cells(len(self.cells))
        if not len(self.cells):
            fix = "mesh the section's area (in Gmsh: Mesh > 2D, with the surfaces in a physical group)"
            raise InputError("", "the mesh is empty: it has no triangles or quadrilaterals", fix)
        if self.cells[:, :4].min() < 0 or self.cells.max() >= len(self.points):
            raise missing_node()


def padded(nodes: Integers) -> Integers:
    """Triangles or quadrilaterals, corners first, in the layout of `Mesh.cells`."""
    return np.column_stack([nodes.astype(np.int64), np.full(len(nodes), NO_NODE)])[:, _PLACES[nodes.shape[1]]]


def stacked(blocks: Sequence[Integers]) -> Integers:
    """Blocks of padded cells, perhaps none, as one table."""
    return np.concatenate([np.empty((0, 8), dtype=np.int64), *blocks])


def renumbered(cells: Integers, labels: Integers) -> Integers:
    """Cells whose nodes are given by their labels, with the nodes' indices instead."""
    order = np.argsort(labels)
    ordered = labels[order]
    if (repeated := ordered[1:][ordered[1:] == ordered[:-1]]).size:
        raise InputError("", f"node {repeated[0]} is defined twice", "give every node a number of its own")
    if not np.isin(cells[cells != NO_NODE], labels).all():
        raise missing_node()
    return np.where(cells == NO_NODE, NO_NODE, order[np.searchsorted(ordered, cells)])


def numbered_groups(tags: Integers, names: Mapping[int, str]) -> dict[str, Integers]:
    """Groups from one number for each cell. A number with no name is its own; the name "" is no group."""
    order = np.argsort(tags, kind="stable")
    numbers, starts = np.unique(tags[order], return_index=True)
    groups: dict[str, list[Integers]] = {}
    for number, members in zip(numbers.tolist(), np.split(order, starts[1:]), strict=False):
        groups.setdefault(names.get(number, str(number)), []).append(members)
    return {name: np.concatenate(members) for name, members in groups.items() if name}


def require_nodes_used(unused: int, ending: str) -> None:
    """In a file with no end mark, nodes that no cell uses are the only trace of lost cells."""
    if unused:
        sign = f"it stops among the cells, and no cell uses {unused} of its nodes"
        raise truncated(sign, f'copy or export it again; if it is whole, end it with a line "{ending}"')


def no_area_warning(elements: str) -> str:
    """The warning for bars, beams and the like, which may stand for a part of the section."""
    return f"Left out, having no area: {elements} elements. If they stand for walls or bars, mesh those as areas."


def missing_node() -> InputError:
    """The error for a cell with an unknown node."""
    return InputError("", "a cell uses a node that the file does not define", "export the whole mesh again")


def solid(kind: str) -> InputError:
    """The error for cells with a volume."""
    return InputError("", f"the mesh is solid (3D), with {kind} cells", "mesh the cross-section alone, in 2D")


def unsupported(kind: str) -> InputError:
    """The error for plane cells of a kind that is not read."""
    return InputError("", f"{kind} cells cannot be read", "use linear or quadratic triangles or quadrilaterals")
