"""The parts of an Abaqus model, each with its own numbers for nodes and elements."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from fibre.runtime.compiling import Floats, Integers
from meshes.cells import NO_NODE, Mesh, missing_node, padded, renumbered, stacked
from meshes.limits import require_few_cells


@dataclass
class Part:
    """Blocks of nodes (label, x, y, z) and of elements (label, nodes), and sets of element labels."""

    nodes: list[Floats] = field(default_factory=list)
    elements: list[Integers] = field(default_factory=list)
    sets: dict[str, tuple[str, list[Integers]]] = field(default_factory=dict)
    edge_nodes: list[Integers] = field(default_factory=list)
    placement: Sequence[Sequence[float]] = ()

    def add_to_set(self, name: str, labels: Integers) -> None:
        self.sets.setdefault(name.upper(), (name, []))[1].append(labels)

    def include(self, name: str, member: str) -> None:
        """Add an element, or another set if it has any cells, to a set."""
        if member.isdigit():
            self.add_to_set(name, np.array([int(member)]))
        elif member in self.sets:
            self.add_to_set(name, np.unique(np.concatenate(self.sets[member][1])))

    def placed(self, placement: Sequence[Sequence[float]]) -> "Part":
        """An instance: moved by the first row, then turned by the second (two points on an axis, degrees)."""
        sets = {key: (name, list(labels)) for key, (name, labels) in self.sets.items()}
        return Part(list(self.nodes), list(self.elements), sets, placement=placement)

    def unused_nodes(self) -> int:
        """How many nodes no cell uses. Gmsh lists the centres of arcs before its edges' nodes: they pass."""
        if not self.elements:
            return 0
        labels = np.concatenate(self.nodes)[:, 0]
        edges = np.concatenate([[0], *self.edge_nodes])
        centres = (labels < edges.max()) & ~np.isin(labels, edges)
        used = np.isin(labels, np.concatenate([block[:, 1:].ravel() for block in self.elements]))
        return int((~used & ~centres).sum())

    def mesh(self) -> Mesh:
        if not self.nodes:
            raise missing_node()
        nodes = np.concatenate(self.nodes)
        cells = stacked([padded(block[:, 1:]) for block in self.elements])
        labels = np.concatenate([block[:, 0] for block in self.elements])
        order = np.argsort(labels)
        ordered = labels[order]
        groups = {}
        # Abaqus/CAE starts the names of its own bookkeeping sets with an underscore.
        for name, blocks in (entry for key, entry in self.sets.items() if not key.startswith("_")):
            wanted = np.concatenate(blocks)
            found = np.searchsorted(ordered, wanted).clip(max=len(labels) - 1)
            groups[name] = order[found[ordered[found] == wanted]]
        return Mesh(self._moved(nodes[:, 1:]), renumbered(cells, nodes[:, 0].astype(np.int64)), groups)

    def _moved(self, points: Floats) -> Floats:
        from scipy.spatial.transform import Rotation

        for row in self.placement:
            if len(row) <= 3:
                points = points + np.array([*row, 0.0, 0.0][:3])
            else:
                origin, axis = np.array(row[:3]), np.subtract(row[3:6], row[:3])
                turn = Rotation.from_rotvec(axis / np.linalg.norm(axis) * row[6], degrees=True)
                points = origin + turn.apply(points - origin)
        return points


def assembled(parts: Sequence[Part]) -> Mesh:
    """One mesh of all the parts. Sets of the same name are one group."""
    require_few_cells(sum(len(block) for part in parts for block in part.elements))
    points, cells = [np.empty((0, 3))], []
    groups: dict[str, tuple[str, list[Integers]]] = {}
    nodes = count = 0
    for mesh in (part.mesh() for part in parts if any(map(len, part.elements))):
        points.append(mesh.points)
        cells.append(np.where(mesh.cells == NO_NODE, NO_NODE, mesh.cells + nodes))
        for name, members in mesh.groups.items():
            groups.setdefault(name.upper(), (name, []))[1].append(members + count)
        nodes, count = nodes + len(mesh.points), count + len(mesh.cells)
    return Mesh(np.concatenate(points), stacked(cells), {name: np.concatenate(own) for name, own in groups.values()})
