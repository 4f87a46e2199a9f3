"""Refusing a frame that cannot be what was meant: one that is not quite joined, or is a mechanism at rest."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from fibre.errors import InputError
from fibre.frame.parts import FREEDOMS, Member, Node

_NEAR = 1e-4  # Of a member's length. Two points this close are one point, rounded differently.
_SINGULAR = 1e-9  # Of the frame's size. Restraints whose lines miss one another by less hold nothing.


def require_joined(members: Sequence[Member]) -> None:
    """Refuse a node that lies on a member, or all but on its end, without being joined to it."""
    nodes = list(dict.fromkeys(node for member in members for node in (member.start, member.end)))
    points = np.array([complex(node.x, node.y) for node in nodes])
    for member in members:
        start, end = complex(member.start.x, member.start.y), complex(member.end.x, member.end.y)
        local = (points - start) / (end - start)
        for index in np.flatnonzero((np.abs(local.imag) < _NEAR) & (np.abs(local.real - 0.5) < 0.5 + _NEAR)):
            node, along = nodes[index], local[index].real
            near = member.start if along < 0.5 else member.end
            if abs(along - 0.5) < 0.5 - _NEAR:
                problem = f"the node {node.label} lies on the member {member.label}, but is not joined to it"
                raise InputError("members", problem, "split the member at that node")
            if node == near or any({other.start, other.end} == {node, near} for other in members):
                continue
            gap = math.hypot(node.x - near.x, node.y - near.y)
            problem = f"the nodes {node.label} and {near.label} are only {gap:.2g} mm apart, and are not joined"
            raise InputError("members", problem, "use one node for both")


def require_bows_meet(members: Sequence[Member]) -> None:
    """Refuse bows that would part the members at a joint."""
    moved: dict[Node, complex] = {}
    for member in members:
        normal = complex(member.start.y - member.end.y, member.end.x - member.start.x) / member.length
        for node, offset in zip((member.start, member.end), member.offsets(np.array([0.0, 1.0])), strict=True):
            if not abs(moved.setdefault(node, offset * normal) - offset * normal) <= _SINGULAR * member.length:
                raise InputError("bow", f"the bow is not 0 at the joint {node.label}", "move the node instead")


def require_no_mechanism(members: Sequence[Member], held: Iterable[tuple[Node, int]], turned: Iterable[Node]) -> None:
    """Refuse a frame that can move while no member deforms. `turned` are the nodes that carry a moment.

    Members that are joined other than by a pin make one rigid body, with three freedoms. Pins and restraints
    are equations among those, and a mechanism is a solution of them.
    """
    held, (bodies, joints) = set(held), _rigid_bodies(members)
    for node in turned:
        if node not in joints and (node, 2) not in held:
            problem = f"every member is pinned at the node {node.label}, so it is free in rotation under its moment"
            raise InputError(
                "loads",
                problem,
                "give the member that carries it a rigid end there, or put the moment on that member, near the node",
            )
    origin = members[0].start
    size = max(math.hypot(node.x - origin.x, node.y - origin.y) for m in members for node in (m.start, m.end))

    def movement(body: int, node: Node) -> np.ndarray:
        rows = np.zeros((3, 3 * max(bodies) + 3))
        rows[:, 3 * body : 3 * body + 3] = np.eye(3)
        rows[:2, 3 * body + 2] = (origin.y - node.y) / size, (node.x - origin.x) / size
        return rows

    moves = {node: movement(body, node) for node, body in joints.items()}
    equations = [np.zeros(3 * max(bodies) + 3)]
    for member, body in zip(members, bodies, strict=True):
        for node in (member.start, member.end):
            if joints.get(node) != body:
                equations += list((moves.setdefault(node, movement(body, node)) - movement(body, node))[:2])
    equations += [moves[node][freedom] for node, freedom in held if freedom < 2 or node in joints]
    _, sizes, directions = np.linalg.svd(np.array(equations))
    free = directions[np.count_nonzero(sizes > _SINGULAR) :]
    if len(free):
        reach = {(node, i): np.linalg.norm(free @ rows[i]).round(9) for node, rows in moves.items() for i in range(2)}
        node, freedom = max(reach, key=reach.__getitem__)
        kind = "can move as a rigid body" if max(bodies) == 0 else "is a mechanism"
        problem = f"the frame {kind}: the node {node.label} is free along {FREEDOMS[freedom]}"
        raise InputError("supports", problem, "add a support or a member, or make a joint rigid")


def _rigid_bodies(members: Sequence[Member]) -> tuple[list[int], dict[Node, int]]:
    """The body of each member, and that of each node at which some member is not pinned."""
    parent = list(range(len(members)))

    def root(index: int) -> int:
        while parent[index] != index:
            index = parent[index]
        return index

    first: dict[Node, int] = {}
    for index, member in enumerate(members):
        for node, spring in zip((member.start, member.end), member.springs, strict=True):
            if spring:
                parent[root(index)] = root(first.setdefault(node, index))
    numbers = {body: number for number, body in enumerate(dict.fromkeys(map(root, range(len(members)))))}
    return [numbers[root(index)] for index in range(len(members))], {n: numbers[root(i)] for n, i in first.items()}
