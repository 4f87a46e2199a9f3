"""A frame's members, divided at their point loads, with the loads summed on each span and each joint."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fibre.frame.parts import AnyLoad, Load, Member, MemberLoad, Node
from fibre.loads import require_known
from fibre.runtime.compiling import Floats

Joint = Node | tuple[int, float]  # A node; or a member's number, and a fraction of its length.

_PLACES = 9  # Decimals of a fraction of the length. Places that differ by less are one place.


class Span(NamedTuple):
    """The part of member `number` between the fractions `first` and `last` of its length.

    `springs` lie between its ends and its joints. `loads` has rows for the held and the growing loads on each mm of
    its length, along x and y.
    """

    number: int
    member: Member
    first: float
    last: float
    start: Joint
    end: Joint
    springs: tuple[float, float]
    loads: Floats

    @property
    def length(self) -> float:
        """In mm."""
        return (self.last - self.first) * self.member.length


def divide(members: Sequence[Member], loads: Sequence[AnyLoad]) -> tuple[list[Span], dict[Joint, Floats]]:
    """The spans; and for each joint, rows of the held and the growing loads, along x, along y and turning."""
    numbers = {member: number for number, member in reversed(list(enumerate(members)))}
    numbers_by_identity = {id(member): number for number, member in enumerate(members)}
    on_joints: dict[Joint, Floats] = {node: np.zeros((2, 3)) for m in members for node in (m.start, m.end)}
    spread, places = np.zeros((len(members), 2, 2)), [{0.0, 1.0} for _ in members]

    def joint(number: int, at: float) -> Joint:
        return members[number].start if at == 0 else members[number].end if at == 1 else (number, at)

    for load in loads:
        require_known(load, "a frame's solver", "node", "member", "at", "x", "y", "moment")
        row = int(not load.held)
        if isinstance(load, Load):
            on_joints[load.node][row] += load.x, load.y, load.moment
            continue
        number = numbers_by_identity.get(id(load.member), numbers[load.member])
        if isinstance(load, MemberLoad):
            spread[number, row] += load.x, load.y
        else:
            places[number].add(at := round(load.at, _PLACES))
            on_joints.setdefault(joint(number, at), np.zeros((2, 3)))[row] += load.x, load.y, load.moment
    spans = []
    for number, member in enumerate(members):
        for first, last in pairwise(sorted(places[number])):
            springs = math.inf if first else member.springs[0], math.inf if last < 1 else member.springs[1]
            ends = joint(number, first), joint(number, last)
            spans.append(Span(number, member, first, last, *ends, springs, spread[number]))
    return spans, on_joints
