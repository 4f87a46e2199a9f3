"""Where a member's nodes lie: crowded towards its hinges, and few where a coarser mesh stayed elastic.

An elastic element is all but exact. So the elements of an elastic stretch are merged, and the others stay as they are.
A merged stretch still gains elements from level to level, so that the bound sees its error.
"""

import math
from itertools import pairwise
from typing import NamedTuple

from fem.plane.kernel.element import XI
from fem.plane.kernel.records import STATIONS
from fibre.runtime.compiling import Records, inlined, kernel

_COARSER = 5  # An elastic stretch has the level over this in elements. Their count changes within any four meshes.
# A merged element may use this share of its elastic range, since a moment can peak between its stations. A stretch is
# chosen with as much again to spare, because a finer mesh carries a little more.
_ELASTIC = 0.95


class Division(NamedTuple):
    """Of a member's `even` elements, those from `first` to `last` give way to `merged` ones. `elements` are left."""

    elements: int
    even: int
    first: int
    last: int
    merged: int


@inlined
def _graded(member: Records, even: float) -> float:
    """A cubic through both ends, whose slopes there are less than 1 by the member's gradings."""
    return float(even - even * (1 - even) * (member.grading_start * (1 - even) - member.grading_end * even))


@kernel
def divide(member: Records, level: float) -> Division:
    even, first, last = math.ceil(float(level * member.share) - 1e-9), 0, 0
    for index in range(even + 1):
        first += _graded(member, index / even) < member.elastic[0]
        last = index if _graded(member, index / even) <= member.elastic[1] else last
    merged = math.ceil(level * max(member.share, 1.0) / _COARSER)
    if last - first <= merged:
        return Division(even, even, 0, 0, 0)
    return Division(even - (last - first) + merged, even, first, last, merged)


@kernel
def node_place(member: Records, division: Division, index: int) -> float:
    """The fraction of its length at which a member has a node."""
    _, even, first, last, merged = division
    if first < index < first + merged:
        start, end = _graded(member, first / even), _graded(member, last / even)
        return start + (end - start) * (index - first) / merged
    return _graded(member, (index if index <= first else index - merged + last - first) / even)


def station_places(member: Records, level: float) -> list[float]:
    """Where a member's stations lie, as fractions of its length. The two at an inner node count as one."""
    division = divide(member, level)
    nodes = [node_place(member, division, index) for index in range(division.elements + 1)]
    return [0.0, *(start + (end - start) * xi for start, end in pairwise(nodes) for xi in XI[1:])]


@kernel
def find_elastic_stretches(members: Records, coarser: Records) -> None:
    """Give each member the longest run of stations that stayed elastic in a `coarser` mesh. A taper has none."""
    start = 0.0
    for element in coarser:
        member = members[element.member]
        if not element.continues:
            start = member.elastic[0] = member.elastic[1] = 0.0
        for i in range(0 if member.tapered else STATIONS):
            place = element.ends[0] * (1 - XI[i]) + element.ends[1] * XI[i]
            start = min(start, place) if element.usage[i] < _ELASTIC**2 else math.inf
            if place - start > member.elastic[1] - member.elastic[0]:
                member.elastic[0], member.elastic[1] = start, place


@kernel
def part_what_yielded(members: Records, elements: Records) -> bool:
    """Take its elastic stretch from each member that did not stay elastic there. Returns whether there was one."""
    found = False
    for element in elements:
        for i in range(STATIONS if element.merged else 0):
            if not element.usage[i] < _ELASTIC:
                members[element.member].elastic[1], found = 0.0, True
    return found
