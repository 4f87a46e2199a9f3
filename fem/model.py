"""A plane frame: nodes, members, supports and loads. Rotations and moments are positive anticlockwise."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np

from fibre import FibreSection, InputError
from fibre.compiling import Floats
from fibre.errors import require_finite, suggest


class Kinematics(StrEnum):
    """Corotational is exact for any rotation. Second-order is the classical small-rotation theory."""

    COROTATIONAL = "corotational"
    SECOND_ORDER = "second-order"

    @classmethod
    def _missing_(cls, value: object) -> "Kinematics":
        raise InputError("kinematics", f'"{value}" is not known', suggest(str(value), map(str, cls)))


@dataclass(frozen=True)
class Node:
    """A point. Members that end at the same point are rigidly joined there."""

    x: float
    y: float

    def __post_init__(self) -> None:
        require_finite(x=self.x, y=self.y)


@dataclass(frozen=True)
class Member:
    """A beam, whose section's +y side lies to the left on the way from `start` to `end`.

    `bow` is a half sine wave that adds compression on the +y side, as in a `Column`; or any function
    from fractions of the length to offsets along y that is 0 at every joint. The elements at the ends
    are shorter than the mean by the fraction `grading`, which suits hinges there.
    """

    start: Node
    end: Node
    section: FibreSection
    bow: float | Callable[[Floats], Floats] = 0.0
    elements: int = 4
    grading: float = 0.0

    def __post_init__(self) -> None:
        if self.start == self.end:
            raise InputError("end", "the member has no length", "give two different nodes")
        require_count(elements=self.elements)
        if not callable(self.bow):
            require_finite(bow=self.bow)
        if not 0 <= self.grading < 1:
            raise InputError("grading", f"{self.grading:g} is out of range", "give 0 or more, and less than 1")

    @property
    def length(self) -> float:
        return math.hypot(self.end.x - self.start.x, self.end.y - self.start.y)

    def offsets(self, xi: Floats) -> Floats:
        """The bow along y, at fractions of the length."""
        return np.asarray(self.bow(xi) if callable(self.bow) else -self.bow * np.sin(np.pi * xi), dtype=float)


@dataclass(frozen=True)
class Support:
    """The freedoms that are held at a node. By default it is a pin."""

    node: Node
    x: bool = True
    y: bool = True
    rotation: bool = False


@dataclass(frozen=True)
class Load:
    """Forces and a moment at a node, for a load factor of 1. They keep their direction."""

    node: Node
    x: float = 0.0
    y: float = 0.0
    moment: float = 0.0

    def __post_init__(self) -> None:
        require_finite(x=self.x, y=self.y, moment=self.moment)


@dataclass(frozen=True)
class Frame:
    """Members, held by supports, under loads that all grow with one load factor."""

    members: Sequence[Member]
    supports: Sequence[Support]
    loads: Sequence[Load]

    def __post_init__(self) -> None:
        for name in ("members", "supports", "loads"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
            if not getattr(self, name):
                raise InputError(name, f"the frame has no {name}", "give at least one")
        for name in ("supports", "loads"):
            for item in getattr(self, name):
                self.require_node(item.node, name)
        if not self.nodal_loads.keys() - self.held:
            raise InputError("loads", "every load is 0, or goes straight into a support", "load a free node")
        ends = Counter(node for member in self.members for node in (member.start, member.end))
        for member in self.members:
            joints = [xi for xi, node in ((0.0, member.start), (1.0, member.end)) if ends[node] > 1]
            if joints and not np.abs(member.offsets(np.array(joints))).max() <= 1e-9 * member.length:
                raise InputError("bow", "the bow is not 0 at a joint", "move the node instead")
        for piece in self._pieces():
            self._require_held(piece)

    @cached_property
    def held(self) -> tuple[tuple[Node, int], ...]:
        """The freedoms that supports hold, each as a node and 0 for x, 1 for y or 2 for its rotation."""
        return tuple((s.node, i) for s in self.supports for i, holds in enumerate((s.x, s.y, s.rotation)) if holds)

    @cached_property
    def nodal_loads(self) -> dict[tuple[Node, int], float]:
        """The sum of the loads on each freedom that has any."""
        totals: dict[tuple[Node, int], float] = {}
        for load in self.loads:
            for freedom, value in enumerate((load.x, load.y, load.moment)):
                if value:
                    totals[load.node, freedom] = totals.get((load.node, freedom), 0.0) + value
        return {freedom: total for freedom, total in totals.items() if total}

    @cached_property
    def nodes(self) -> tuple[Node, ...]:
        return tuple(dict.fromkeys(node for member in self.members for node in (member.start, member.end)))

    def require_node(self, node: Node, key: str = "node") -> None:
        """Refuse a node at which no member ends."""
        if node not in self.nodes:
            raise InputError(key, f"no member ends at ({node.x:g}, {node.y:g})", "split a member at that point")

    def _pieces(self) -> list[set[Node]]:
        pieces: list[set[Node]] = []
        for member in self.members:
            ends = {member.start, member.end}
            joined = ends.union(*(piece for piece in pieces if piece & ends))
            pieces = [piece for piece in pieces if not piece & ends] + [joined]
        return pieces

    def _require_held(self, piece: set[Node]) -> None:
        """Joints are rigid, so a connected piece is a mechanism only if it can move as one body."""
        origin, span = next(iter(piece)), 1e-9 * max(member.length for member in self.members)
        supports = [support for support in self.supports if support.node in piece]
        heights, widths = [s.node.y for s in supports if s.x], [s.node.x for s in supports if s.y]
        turns = not any(s.rotation for s in supports) and all(max(v) - min(v) <= span for v in (heights, widths) if v)
        if turns or not heights or not widths:
            problem = f"the part of the frame at ({origin.x:g}, {origin.y:g}) can move as a rigid body"
            raise InputError("supports", problem, "hold it in x, in y and against turning")


def require_count(**counts: int) -> None:
    """Refuse anything but whole numbers from 1 to 10,000."""
    for key, count in counts.items():
        if not isinstance(count, int | np.integer) or not 1 <= count <= 10_000:
            raise InputError(key, f"{count!r} is no usable count", "give a whole number from 1 to 10000")
