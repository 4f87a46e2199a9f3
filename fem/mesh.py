"""A frame cut into elements and fibres, as the arrays that the kernel works on."""

from collections.abc import Sequence

import numpy as np

from fem.kernel.element import XI
from fem.kernel.law import hardened_by, is_bilinear, tabulate
from fem.kernel.layout import BLOCK, ELEMENT, FIRST_NODE, GROUP, Laws
from fem.kernel.meshing import history_at_rest, pack, place
from fem.model import Frame, Kinematics, Member, Node
from fibre import FibreSection, Material
from fibre.compiling import Floats, Integers, Records

_NO_LAWS = Laws(np.zeros((0, 2)), np.zeros(0))


class Mesh:
    """`elements`, if given, replaces each member's own count. A section has about `strips` strips."""

    def __init__(self, frame: Frame, kinematics: Kinematics, strips: int, elements: int | None = None) -> None:
        self.frame, self.second_order = frame, kinematics is Kinematics.SECOND_ORDER
        self.xi = [stations(elements or member.elements, member.grading) for member in frame.members]
        self.chains, self.numbers, nodes, self.bandwidth = _number_nodes(frame, [len(xi) for xi in self.xi])
        self.size = FIRST_NODE + 3 * nodes
        self.loads = np.zeros(3 * nodes)
        for (node, freedom), value in frame.nodal_loads.items():
            self.loads[self.dof(node, freedom)] = value
        self.fixed = np.array([self.dof(*held) for held in frame.held], dtype=np.int64)
        self.groups, self.laws = law_tables([m for member in frame.members for m in member.section.materials])
        self.elements = np.zeros(sum(map(len, self.xi)), ELEMENT)
        self.fibres, self.at_rest = np.zeros((4, 0)), np.zeros((2, 0))
        element = group = 0
        for member, xi, chain in zip(frame.members, self.xi, self.chains, strict=True):
            self._add(member, xi, chain, strips, element, group)
            element, group = element + len(xi), group + len(member.section.materials)

    def dof(self, node: Node, freedom: int) -> int:
        """The number of a node's freedom: 0 for x, 1 for y, 2 for its rotation."""
        return 3 * self.numbers[node] + freedom

    def _add(self, member: Member, xi: Floats, chain: Integers, strips: int, element: int, group: int) -> None:
        """Place a member, whose first element and first group have these numbers."""
        section, first = member.section, self.fibres.shape[1]
        table, groups = section.fibre_table(strips), self.groups[group : group + len(section.materials)]
        fibres = pack(table, hardened_at_rest(section, table), groups)
        groups["first"] += first
        groups["last"] += first
        starts = self.size, self.at_rest.shape[1], first, group, group + len(groups)
        axis = float(member.end.x - member.start.x), float(member.end.y - member.start.y)
        edges, bow = (section.section.bottom, section.section.top), member.offsets(xi.ravel()).reshape(xi.shape)
        place(self.elements[element:], starts, edges, chain, axis, xi, bow, fibres, self.second_order)
        self.size += BLOCK * len(xi)
        self.fibres = np.hstack([self.fibres, fibres])
        self.at_rest = np.hstack([self.at_rest, history_at_rest(fibres, len(xi))])


def law_tables(materials: Sequence[Material]) -> tuple[Records, Laws]:
    """A row of `GROUP` for each material, and the laws that the rows point into."""
    rows: list[tuple[object, ...]] = []
    laws = _NO_LAWS
    for material in materials:
        modulus = material.E
        if is_bilinear(material):
            yield_strain = min(material.elastic_limit / modulus, 1e100)
            rows.append((0, 0, (0, 0), (0, 0), yield_strain, material.curve.slope / modulus % 1, modulus))
        else:
            old, own = laws, tabulate(material)
            laws = Laws(np.concatenate([old.ramps, own.ramps]), np.concatenate([old.cubics, own.cubics]))
            ramps, cubics = (len(old.ramps), len(laws.ramps)), (len(old.cubics) // 4, len(laws.cubics) // 4)
            rows.append((0, 0, ramps, cubics, material.fy / modulus, 0.0, modulus))
    return np.array(rows, GROUP), laws


def stations(count: int, grading: float) -> Floats:
    """The stations of each element, as fractions of the member."""
    even = np.linspace(0, 1, count + 1)
    ends = even - grading * np.sin(2 * np.pi * even) / (2 * np.pi)
    return np.asarray(ends[:-1, None] + np.diff(ends)[:, None] * XI)


def hardened_at_rest(section: FibreSection, table: Floats) -> Floats:
    """The plastic strain that its residual stress has given each fibre of a table."""
    hardened = np.zeros(len(table))
    if section.hardens and table[:, 2].any():
        for index, material in enumerate(section.materials):
            own = table[:, 3] == index
            hardened[own] = hardened_by(material, table[own, 2] / material.E)
    return hardened


def _number_nodes(frame: Frame, counts: Sequence[int]) -> tuple[list[Integers], dict[Node, int], int, int]:
    """The nodes along each member, the numbers of the model's own nodes, the total, and the width of the band."""
    if len(counts) == 1:
        (member,), (count,) = frame.members, counts
        return [np.arange(count + 1, dtype=np.int64)], {member.start: 0, member.end: count}, count + 1, 6
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    numbers = {node: number for number, node in enumerate(frame.nodes)}
    chains, total = [], len(numbers)
    for member, count in zip(frame.members, counts, strict=True):
        chains.append(np.array([numbers[member.start], *range(total, total + count - 1), numbers[member.end]]))
        total += count - 1
    links = np.concatenate([[chain[:-1], chain[1:]] for chain in chains], axis=1).astype(np.int32)
    graph = coo_array((np.ones(links.shape[1]), tuple(links)), shape=(total, total)).tocsr()
    new = np.argsort(reverse_cuthill_mckee(graph)).astype(np.int64)
    width = 3 * int(np.abs(new[links[0]] - new[links[1]]).max()) + 3
    return [new[chain] for chain in chains], {node: int(new[old]) for node, old in numbers.items()}, total, width
