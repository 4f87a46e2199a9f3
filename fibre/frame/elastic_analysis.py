"""The perfect, elastic frame under its held and growing loads together: its forces, and its buckling modes."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from fibre import hermite
from fibre.frame.parts import AnyLoad, Member, Node, Spring
from fibre.frame.spans import Joint, Span, divide
from fibre.runtime.compiling import Floats

_ELEMENTS = 12  # In a member. A mode of up to three half waves in it is then right to 1e-3.
_LINK = 1e5  # A rigid link's stiffness, over that of the stiffest member.
_SAMPLES = np.linspace(0, 1, 97)  # Where a mode's greatest movement is looked for.


class _Bar(NamedTuple):
    """A span. `local` gives from its `unknowns` the movement of each end along it, and then each node's v and slope."""

    span: Span
    nodes: Floats
    unknowns: list[int]
    local: Floats
    axial: float
    rigidity: Floats


class FrameMode(NamedTuple):
    """A mode that moves by 1 mm at most, towards +x or -y. `joints` move by x + iy, and `bars` go by member."""

    load_factor: float
    joints: Mapping[Joint, complex]
    bars: Sequence[Sequence[tuple[Floats, Floats]]]

    def offsets(self, number: int, xi: Floats) -> Floats:
        """A member's movement along its own y, from the chord between its moved ends."""
        bars, places = self.bars[number], np.append(xi, [0.0, 1.0]) * self.bars[number][-1][0][-1]
        moved = np.zeros(len(places))
        for nodes, values in bars:
            own = places >= (nodes[0] or -math.inf)
            moved[own] = hermite.derivative(nodes, places[own], 0) @ values
        return np.asarray(moved[:-2] - moved[-2] * (1 - xi) - moved[-1] * xi)


class PerfectFrame:
    """`held` are the freedoms that supports hold, as in `Frame.held`."""

    def __init__(
        self,
        members: Sequence[Member],
        loads: Sequence[AnyLoad],
        held: Sequence[tuple[Node, int]],
        springs: Sequence[Spring],
    ) -> None:
        from scipy import sparse

        self._members, (spans, on_joints) = members, divide(members, loads)
        self._first = {joint: 3 * number for number, joint in enumerate(on_joints)}
        self._size, self._springs = 3 * len(on_joints), list[tuple[list[int], Floats]]()
        self._bars = [self._bar(span) for span in spans]
        self._loads, grounded = np.zeros(self._size), np.zeros(self._size)
        self._loads[: 3 * len(on_joints)] = np.concatenate([own.sum(axis=0) for own in on_joints.values()])
        for spring in springs:
            grounded[self._first[spring.node] :][:3] += spring.x, spring.y, spring.rotation
        self._stiffness = (
            self._assembled([*map(self._elastic, self._bars), *self._springs]) + sparse.diags(grounded)
        ).tocsr()
        # A joint at which every member is pinned has no rotation of its own.
        fixed = [self._first[node] + freedom for node, freedom in held]
        self._free = np.setdiff1d(np.flatnonzero(self._stiffness.diagonal()), fixed)

    def forces(self, number: int) -> tuple[Floats, Floats]:
        """Fractions of a member's length, and at each the compression, the moment and a lateral moment of 0."""
        places, rows = [], []
        for bar in (bar for bar in self._bars if bar.span.number == number):
            curvatures = hermite.derivative(bar.nodes, bar.nodes, 2) @ (bar.local @ self._moved[bar.unknowns])[2:]
            moments = self._rigidities(bar.span.member, bar.nodes)[1] * curvatures
            places.append(bar.nodes / bar.span.member.length)
            rows.append(np.column_stack([-self._tension(bar, bar.nodes), moments, 0 * moments]))
        return np.concatenate(places), np.concatenate(rows)

    def modes(self, count: int) -> list[FrameMode]:
        """The lowest ones. There may be fewer."""
        geometric, free, found = self._assembled(list(map(self._geometric, self._bars))), self._free, []
        for factor, vector in hermite.lowest_modes(self._stiffness[free][:, free], geometric[free][:, free], count):
            moved = np.zeros(self._size)
            moved[free] = vector
            mode = self._mode(factor, moved)
            movements = np.concatenate([self._movements(mode, number) for number in range(len(self._members))])
            most = movements[hermite.first_greatest(movements)]
            sign = most.real if abs(most.real) >= abs(most.imag) else -most.imag
            found.append(self._mode(factor, moved / math.copysign(np.abs(movements).max(), sign)))
        return found

    def _mode(self, factor: float, moved: Floats) -> FrameMode:
        bars: list[list[tuple[Floats, Floats]]] = [[] for _ in self._members]
        for bar in self._bars:
            bars[bar.span.number].append((bar.nodes, (bar.local @ moved[bar.unknowns])[2:]))
        return FrameMode(factor, {joint: complex(*moved[at : at + 2]) for joint, at in self._first.items()}, bars)

    def _movements(self, mode: FrameMode, number: int) -> Any:
        member = self._members[number]
        chord = mode.joints[member.start] * (1 - _SAMPLES) + mode.joints[member.end] * _SAMPLES
        return chord + 1j * member.direction * mode.offsets(number, _SAMPLES)

    def _rigidities(self, member: Member, x: Floats) -> Floats:
        """Rows of EA and EI."""
        if member.rigid:
            stiffest = np.max(
                [self._rigidities(m, np.zeros(1)) / m.length for m in self._members if not m.rigid], axis=0
            )
            return np.asarray(_LINK * member.length * stiffest * np.ones(len(x)))
        places = (x / member.length).tolist() if member.end_section else [0.0]
        shapes = [member.section_at(at).section for at in places]
        return np.asarray(
            member.section.material.E * np.array([(each.area, each.inertia) for each in shapes]).T * np.ones(len(x))
        )

    def _new(self, count: int) -> list[int]:
        self._size += count
        return list(range(self._size - count, self._size))

    def _bar(self, span: Span) -> _Bar:
        count = 1 if span.member.rigid else max(2, math.ceil(_ELEMENTS * (span.last - span.first)))
        nodes, ends = span.member.length * np.linspace(span.first, span.last, count + 1), []
        for joint, spring in zip((span.start, span.end), span.springs, strict=True):
            x, y, turn = range(self._first[joint], self._first[joint] + 3)
            ends += [x, y, turn if spring == math.inf else self._new(1)[0]]
            if 0 < spring < math.inf:
                self._springs.append(([turn, ends[-1]], spring * np.array([[1.0, -1.0], [-1.0, 1.0]])))
        cos, sin = span.member.direction.real, span.member.direction.imag
        local, turned = np.zeros((2 * count + 4, 2 * count + 4)), np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
        local[[0, 2, 3], :3], local[[1, -2, -1], 3:6], local[4:-2, 6:] = turned, turned, np.eye(2 * count - 2)
        points, weights = hermite.gauss_points(nodes)
        stretching, bending = self._rigidities(span.member, points)
        return _Bar(span, nodes, ends + self._new(2 * count - 2), local, 1 / float(weights @ (1 / stretching)), bending)

    @staticmethod
    def _integral(bar: _Bar, factor: Floats, order: int) -> Floats:
        points, weights = hermite.gauss_points(bar.nodes)
        rows = hermite.derivative(bar.nodes, points, order) @ bar.local[2:]
        return np.asarray(rows.T * (weights * factor) @ rows)

    def _elastic(self, bar: _Bar) -> tuple[list[int], Floats]:
        stretch = bar.local[1] - bar.local[0]
        return bar.unknowns, bar.axial * np.outer(stretch, stretch) + self._integral(bar, bar.rigidity, 2)

    def _geometric(self, bar: _Bar) -> tuple[list[int], Floats]:
        return bar.unknowns, self._integral(bar, self._tension(bar, hermite.gauss_points(bar.nodes)[0]), 1)

    def _assembled(self, blocks: Sequence[tuple[list[int], Floats]]) -> Any:
        from scipy.sparse import coo_array

        rows, columns = (
            np.concatenate([spread(own, len(own)) for own, _ in blocks]) for spread in (np.repeat, np.tile)
        )
        values = np.concatenate([block.ravel() for _, block in blocks])
        return coo_array((values, (rows, columns)), (self._size, self._size)).tocsr()

    @staticmethod
    def _line_load(bar: _Bar) -> complex:
        """Along the member, and along its y."""
        return complex(*bar.span.loads.sum(axis=0)) / bar.span.member.direction

    @cached_property
    def _moved(self) -> Floats:
        loads, moved = self._loads.copy(), np.zeros(self._size)
        for bar in self._bars:
            load, (points, weights) = self._line_load(bar), hermite.gauss_points(bar.nodes)
            across = load.imag * weights @ hermite.derivative(bar.nodes, points, 0)
            loads[bar.unknowns] += np.concatenate([[load.real * bar.span.length / 2] * 2, across]) @ bar.local
        moved[self._free] = hermite.solved(self._stiffness[self._free][:, self._free], loads[self._free])
        return moved

    def _tension(self, bar: _Bar, x: Floats) -> Floats:
        stretch = (bar.local[1] - bar.local[0]) @ self._moved[bar.unknowns]
        return np.asarray(bar.axial * stretch - self._line_load(bar).real * (x - bar.nodes[[0, -1]].mean()))
