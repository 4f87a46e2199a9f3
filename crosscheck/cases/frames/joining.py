"""Joining a member to those that end along it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from fibre import InputError, Member, Node

_ON = 1e-4  # Of a member's length. A node this close to its axis lies on it, as it does for `Frame`.


def nodes_along(member: Member, nodes: Sequence[Node]) -> list[Node]:
    """The nodes that lie on a member between its ends, from its start on."""
    start, end = complex(member.start.x, member.start.y), complex(member.end.x, member.end.y)
    local = (np.array([complex(node.x, node.y) for node in nodes]) - start) / (end - start)
    on = np.flatnonzero((np.abs(local.imag) < _ON) & (np.abs(local.real - 0.5) < 0.5 - _ON))
    return [nodes[index] for index in on[np.argsort(local.real[on])]]


def split(member: Member, joints: Sequence[Node]) -> list[Member]:
    """The member in rigidly joined parts that meet at the `joints`. Its springs stay at its outer ends."""
    if not joints:
        return [member]
    if member.bow:
        problem = f"another member ends at the node {joints[0].label}, which the bow moves {member.label} away from"
        raise InputError("bow", problem, "split the member at that node, and give each part its bow")
    inner = [math.inf] * len(joints)
    ends = pairwise([member.start, *joints, member.end])
    springs = pairwise([member.springs[0], *inner, member.springs[1]])
    parts = []
    for (start, end), pair in zip(ends, springs, strict=True):
        first, last = (member.section_at(place_on(member, node)) for node in (start, end))
        shape = last.section if member.end_section else None
        parts.append(replace(member, start=start, end=end, springs=pair, section=first, end_section=shape))
    return parts


def place_on(member: Member, node: Node) -> float:
    """The fraction of a member's length at which a node lies."""
    return math.hypot(node.x - member.start.x, node.y - member.start.y) / member.length


def require_met(nodes: Iterable[Node], members: Sequence[Member]) -> None:
    """Refuse a node at which no member ends."""
    ends = {node for member in members for node in (member.start, member.end)}
    for node in nodes:
        if node not in ends:
            passing = next((member for member in members if nodes_along(member, [node])), None)
            fix = f"split the member {passing.label} there" if passing else "give it a member, or take it away"
            raise InputError(f"nodes.{node.name}", f"no member meets the node {node.name}", fix)
