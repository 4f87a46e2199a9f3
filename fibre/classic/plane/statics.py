"""The forces in a frame's spans, as sums of its loads and of redundant forces; and which of its angles are one."""

import math
from collections import deque
from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fibre.frame import Frame
from fibre.frame.spans import Joint, Span
from fibre.runtime.compiling import Floats

GROUND = "ground"


class Flows(NamedTuple):
    """Along x or along y: the force on the end of each span, and that of each spring to the ground with its stiffness.

    Each is a row: its held part, its growing part, and its share of each redundant force.
    """

    spans: Floats
    springs: list[tuple[Floats, float]]


def flows(frame: Frame, spans: Sequence[Span], loads: Mapping[Joint, Floats], axis: int) -> Flows:
    """A forest of spans takes the loads to the ground. Every other span, and every other spring, is a redundant."""
    rigid: dict[Joint, float] = {node: math.inf for node, freedom in frame.held if freedom == axis}
    grounded = dict(rigid)
    for spring in frame.springs:
        if stiffness := (spring.x, spring.y)[axis]:
            grounded[spring.node] = grounded.get(spring.node, 0.0) + stiffness
    parents = _forest(spans, [[*rigid], *([joint] for joint in sorted(grounded, key=lambda j: -grounded[j]))])
    cut_spans = sorted({*range(len(spans))} - {*parents.values()})
    cut_springs = [joint for joint in grounded if parents[joint] >= 0]
    size = 2 + len(cut_spans) + len(cut_springs)
    forces, excess = np.zeros((len(spans), size)), {joint: np.zeros(size) for joint in loads}
    for joint, own in loads.items():
        excess[joint][:2] = own[:, axis]
    for span in spans:
        excess[span.start][:2] += span.loads[:, axis] * span.length
    for k, index in enumerate(cut_spans, start=2):
        forces[index, k] = 1.0
        excess[spans[index].start][k] += 1.0
        excess[spans[index].end][k] -= 1.0
    reactions = dict(zip(cut_springs, np.eye(size)[2 + len(cut_spans) :], strict=True))
    for joint, index in reversed(parents.items()):
        total = excess[joint] + reactions.get(joint, 0.0)
        if index < 0:
            reactions[joint] = -total
        else:
            is_end = spans[index].end == joint
            forces[index] = total if is_end else -total
            excess[spans[index].start if is_end else spans[index].end] += total
    return Flows(forces, [(row, grounded[joint]) for joint, row in reactions.items() if joint not in rigid])


def _forest(spans: Sequence[Span], roots: Sequence[Sequence[Joint]]) -> dict[Joint, int]:
    """For each joint, nearest the ground first, the span that leads there, or -1. Earlier `roots` are preferred."""
    meeting: dict[Joint, list[tuple[int, Joint]]] = {}
    for index, span in enumerate(spans):
        meeting.setdefault(span.start, []).append((index, span.end))
        meeting.setdefault(span.end, []).append((index, span.start))
    parents: dict[Joint, int] = {}
    for own in roots:
        waiting = deque(joint for joint in own if joint not in parents)
        parents |= dict.fromkeys(waiting, -1)
        while waiting:
            for index, other in meeting[waiting.popleft()]:
                if other not in parents:
                    parents[other] = index
                    waiting.append(other)
    return parents


class Angles:
    """Joints and ends of spans, in groups that turn as one. Those that are joined to `GROUND` do not turn."""

    def __init__(self) -> None:
        self._leaders: dict[Hashable, Hashable] = {}
        self._numbers: dict[Hashable, int] = {GROUND: -1}

    def __len__(self) -> int:
        return len(self._numbers) - 1

    def join(self, one: Hashable, other: Hashable) -> None:
        """Let two turn together. All joining comes before any numbering."""
        one, other = self._leader(one), self._leader(other)
        if one != other:
            self._leaders[other if one == GROUND else one] = one if one == GROUND else other

    def number(self, angle: Hashable) -> int:
        """The number of an angle's group, in the order in which they are first asked for. The ground's is -1."""
        return self._numbers.setdefault(self._leader(angle), len(self))

    def _leader(self, angle: Hashable) -> Hashable:
        while angle in self._leaders:
            angle = self._leaders[angle]
        return angle
