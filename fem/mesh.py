"""A frame cut into elements and fibres, as the arrays that the kernel works on."""

import functools
from collections.abc import Sequence

import numpy as np

from fem.kernel.element import XI
from fem.kernel.law import hardened_by, is_bilinear, tabulate
from fem.kernel.layout import BLOCK, ELEMENT, FIRST_NODE, GROUP, STATIONS, Laws
from fem.kernel.meshing import pack, place
from fem.model import Frame, Kinematics, Member, Node
from fibre import FibreSection, Material
from fibre.compiling import Floats, Integers, Records

_NO_LAWS = Laws(np.zeros((0, 2)), np.zeros(0))


class Mesh:
    """`elements`, if given, replaces each member's own count. A section has about `strips` strips."""

    fibres: Floats
    groups: Records
    at_rest: Floats

    def __init__(self, frame: Frame, kinematics: Kinematics, strips: int, elements: int | None = None) -> None:
        self.frame, self.second_order = frame, kinematics is Kinematics.SECOND_ORDER
        self.xi = [_stations(elements or member.elements, member.grading) for member in frame.members]
        self.chains, self.numbers, nodes, self.bandwidth = _number_nodes(frame, [len(xi) for xi in self.xi])
        self.size = FIRST_NODE + 3 * nodes
        self.loads = np.zeros(3 * nodes)
        for (node, freedom), value in frame.nodal_loads.items():
            self.loads[self.dof(node, freedom)] = value
        self.fixed = np.array([self.dof(*held) for held in frame.held], dtype=np.int64)
        self.laws = _NO_LAWS
        self.elements = np.zeros(sum(map(len, self.xi)), ELEMENT)
        pieces: list[tuple[Floats, Records, Floats]] = []
        for member, xi, chain in zip(frame.members, self.xi, self.chains, strict=True):
            pieces.append(self._add(member, xi, chain, strips, pieces))
        joined = (
            pieces[0] if len(pieces) == 1 else (np.concatenate(part, axis=-1) for part in zip(*pieces, strict=True))
        )
        self.fibres, self.groups, self.at_rest = joined

    def dof(self, node: Node, freedom: int) -> int:
        """The number of a node's freedom: 0 for x, 1 for y, 2 for its rotation."""
        return 3 * self.numbers[node] + freedom

    def _group(self, material: Material) -> tuple[object, ...]:
        """A row of `GROUP`, with the material's law added to the tables."""
        if is_bilinear(material):
            yield_strain = min(material.elastic_limit / material.E, 1e100)
            return 0, 0, (0, 0), (0, 0), yield_strain, material.curve.slope / material.E % 1
        old, own = self.laws, tabulate(material)
        self.laws = Laws(np.concatenate([old.ramps, own.ramps]), np.concatenate([old.cubics, own.cubics]))
        ramps, cubics = (len(old.ramps), len(self.laws.ramps)), (len(old.cubics) // 4, len(self.laws.cubics) // 4)
        return 0, 0, ramps, cubics, material.fy / material.E, 0.0

    def _add(
        self, member: Member, xi: Floats, chain: Integers, strips: int, earlier: list[tuple[Floats, Records, Floats]]
    ) -> tuple[Floats, Records, Floats]:
        """Place a member's elements. Returns its fibres, their groups, and their history at rest."""
        section = member.section
        groups = np.array([self._group(material) for material in section.materials], dtype=GROUP)
        fibres = pack(*section.fibres(strips), np.array([material.E for material in section.materials]), groups)
        at_rest = np.empty((2, len(xi) * STATIONS, fibres.shape[1]))
        at_rest[0], at_rest[1] = -fibres[2], _hardened_at_rest(section, fibres[2], groups)
        first, group, history = (
            (sum(piece[i].shape[-1] for piece in earlier) for i in range(3)) if earlier else (0, 0, 0)
        )
        if first:
            groups["first"] += first
            groups["last"] += first
        done = (self.size - FIRST_NODE - len(self.loads)) // BLOCK
        starts = self.size, history, first, group, group + len(groups)
        axis = float(member.end.x - member.start.x), float(member.end.y - member.start.y)
        edges, bow = (section.section.bottom, section.section.top), member.offsets(xi.ravel()).reshape(xi.shape)
        place(self.elements[done : done + len(xi)], starts, edges, chain, axis, xi, bow, fibres, self.second_order)
        self.size += BLOCK * len(xi)
        return fibres[:2], groups, at_rest.reshape(2, -1)


@functools.lru_cache(maxsize=256)
def _stations(count: int, grading: float) -> Floats:
    """The stations of each element, as fractions of the member."""
    even = np.linspace(0, 1, count + 1)
    ends = even - grading * np.sin(2 * np.pi * even) / (2 * np.pi)
    return np.asarray(ends[:-1, None] + np.diff(ends)[:, None] * XI)


def _hardened_at_rest(section: FibreSection, residual: Floats, groups: Records) -> Floats | float:
    if not section.hardens or not residual.any():
        return 0.0
    hardened = np.zeros_like(residual)
    for material, group in zip(section.materials, groups, strict=True):
        own = slice(group["first"], group["last"])
        hardened[own] = hardened_by(material, residual[own])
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
