"""A frame as it was stated: its members, joints, supports and loads."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from crosscheck.cases.frames.writing import node_names
from crosscheck.display.sheet import FAINT, GROWING_COLOUR, HELD_COLOUR, INK, Sheet, fitted
from crosscheck.display.text import printable
from crosscheck.display.units import Units
from fibre import Frame, Load, Member, MemberLoad, Node, PointLoad
from fibre.frame import FREEDOMS

MARGIN = 62 + 58j
_ROOMY, _FEW = 60, 10  # On members drawn shorter than so many points there is no room for words, unless they are few.
_TAPER_DEPTH = 11.0  # Points, at which the deepest end of a taper is drawn.
_IMPERFECTION = 9.0  # Points, at which the largest is drawn.
_FORCE, _BAND = 24.0, 10.0  # The lengths of the arrows at a node and along a member.


def place(node: Node) -> complex:
    """A node as x + iy."""
    return complex(node.x, node.y)


def frame_size(frame: Frame, margin: complex = MARGIN) -> tuple[float, float]:
    """The size in inches that suits a drawing of the frame."""
    return fitted([place(node) for node in frame.nodes], margin)[1]


def frame_sheet(ax: Axes, frame: Frame, margin: complex = MARGIN, colour: str = INK, width: float = 1.8) -> Sheet:
    """A sheet with the frame's members and supports on it, and its nodes' names waiting to be written."""
    sheet = Sheet(ax, [place(node) for node in frame.nodes], margin)
    for member in frame.members:
        style = (FAINT, 4.0) if member.rigid else (colour, width)
        sheet.line(sheet.at(np.array([place(member.start), place(member.end)])), *style)
    size: dict[str, Any] = {} if is_roomy(sheet, frame) else {"fontsize": 5.5}
    for node, name in node_names(frame).items():
        side = (1 if place(node).real <= sheet.middle.real else -1) + (1j if _is_foot(frame, node) else -1j)
        sheet.label(sheet.at(place(node)), printable(name)[:12], side, fontweight="bold", **size)
    for node in dict.fromkeys(node for node, _ in frame.held):
        holds = [name for index, name in enumerate(FREEDOMS) if (node, index) in frame.held]
        away = _away(frame, node)
        square = complex(round(away.real), 0) if abs(away.real) > 0.9 else -1j if away.imag < 0.9 else 1j
        sheet.support(sheet.at(place(node)), holds, square if "rotation" in holds or "y" not in holds else -1j)
    return sheet


def is_roomy(sheet: Sheet, frame: Frame) -> bool:
    """Whether most members are drawn long enough to be labelled."""
    return usual_length(sheet, frame) >= _ROOMY / (2 if len(frame.members) <= _FEW else 1)


def usual_length(sheet: Sheet, frame: Frame) -> float:
    """The median length of the members as drawn, in points."""
    return float(np.median([member.length for member in frame.members])) * sheet.scale


def draw_frame(ax: Axes, frame: Frame, units: Units = Units.SI) -> Axes:
    """The frame, with its initial shape dashed. A large one has no sizes of loads, which its tables give."""
    sheet = frame_sheet(ax, frame)
    roomy = is_roomy(sheet, frame)
    for member in frame.members:
        _joints(sheet, member)
    _initial_shape(sheet, frame)
    _tapers(sheet, [member for member in frame.members if member.end_section])
    for spring in frame.springs:
        at = sheet.at(place(spring.node))
        for stiffness, towards in (spring.x, 1 if _away(frame, spring.node).real > 0 else -1), (spring.y, -1j):
            if stiffness:
                sheet.spring(at, towards)
        if spring.rotation:
            sheet.coil(at)
    _nodal_loads(sheet, frame, units if roomy else None)
    _member_loads(sheet, frame, units if roomy else None)
    corners = sheet.at(np.array([place(node) for node in frame.nodes]))
    left, right, low = corners.real.min(), corners.real.max(), corners.imag.min()
    if right > left:
        sheet.dimension(
            left + 1j * (low - 36), right + 1j * (low - 36), units.length.text((right - left) / sheet.scale)
        )
    if (high := corners.imag.max()) > low:
        sheet.dimension(right + 42 + 1j * low, right + 42 + 1j * high, units.length.text((high - low) / sheet.scale))
    sheet.compass(left - 52 + 1j * (low - 44), "x", "y")
    sheet.write_labels()
    return ax


def _away(frame: Frame, node: Node) -> complex:
    """The direction that leads away from the members at a node."""
    total = sum(m.direction * ((m.end == node) - (m.start == node)) for m in frame.members)
    return total / abs(total) if abs(total) > 0.1 else -1j


def _is_foot(frame: Frame, node: Node) -> bool:
    return any(support.node == node for support in frame.supports)


def _initial_shape(sheet: Sheet, frame: Frame) -> None:
    xi, members = np.linspace(0, 1, 25), list(enumerate(frame.members))
    moves = [
        (1 - xi) * frame.shift(m.start) + xi * frame.shift(m.end) + 1j * m.direction * frame.offsets(n, xi)
        for n, m in members
    ]
    if largest := np.abs(moves).max():
        gain = min(_IMPERFECTION, usual_length(sheet, frame) / 8) / largest
        for (_, member), move in zip(members, moves, strict=True):
            sheet.line(
                sheet.at((1 - xi) * place(member.start) + xi * place(member.end)) + gain * move, FAINT, 0.8, "--"
            )


def _tapers(sheet: Sheet, members: Sequence[Member]) -> None:
    depths = np.array([[member.section_at(at).section.depth for at in (0.0, 1.0)] for member in members])
    for member, own in zip(members, depths, strict=True):
        ends = sheet.at(np.array([place(member.start), place(member.end)]))
        half = 0.5j * member.direction * _TAPER_DEPTH * own / depths.max()
        sheet.area([*(ends + half), *(ends - half)[::-1]], "#c9c9c9")


def _joints(sheet: Sheet, member: Member) -> None:
    inwards = member.direction * min(9, member.length * sheet.scale / 6)
    for node, step, spring in zip((member.start, member.end), (inwards, -inwards), member.springs, strict=True):
        if spring == 0:
            sheet.ring(sheet.at(place(node)) + 0.6 * step, 0.3 * abs(step))
        elif spring < math.inf:
            sheet.coil(sheet.at(place(node)) + step, 0.7 * abs(step))


def _nodal_loads(sheet: Sheet, frame: Frame, units: Units | None) -> None:
    totals: dict[tuple[bool, Node], np.ndarray] = defaultdict(lambda: np.zeros(3))
    for load in frame.loads:
        if isinstance(load, Load):
            totals[load.held, load.node] += load.x, load.y, load.moment
        elif isinstance(load, PointLoad):
            at = (1 - load.at) * place(load.member.start) + load.at * place(load.member.end)
            totals[load.held, Node(at.real, at.imag)] += load.x, load.y, load.moment
    length = _FORCE if units else _FORCE / 2
    for (held, node), (x, y, moment) in totals.items():
        at, colour = sheet.at(place(node)), HELD_COLOUR if held else GROWING_COLOUR
        behind = totals.get((False, node), np.zeros(3)) * held != 0
        for force, axis, is_behind in zip((x, y), (1, 1j), behind, strict=False):
            if force:
                back = -axis * np.sign(force)
                tip = at + back * (3 + (length + 2) * is_behind)
                sheet.arrow(tip + length * back, tip, colour, 6 if units else 4.5)
                if units and axis == 1:
                    side = -1j if is_behind else 1j
                    sheet.label(tip + (length / 2 + 5) * back + side, units.force.text(abs(force), 4), side, colour)
                elif units:
                    side = -1 if place(node).real <= sheet.middle.real else 1
                    sheet.label(tip + 0.9 * length * back, units.force.text(abs(force), 4), side, colour)
        if moment:
            sheet.moment(at, 13 + 5 * behind[2], moment, colour)
            if units:
                side = 1 if place(node).real <= sheet.middle.real else -1
                sheet.label(
                    at + 8 * side + 1j * (16 + 10 * behind[2]), units.moment.text(abs(moment), 4), side + 1j, colour
                )


def _member_loads(sheet: Sheet, frame: Frame, units: Units | None) -> None:
    totals: dict[tuple[Node, Node], dict[bool, complex]] = defaultdict(lambda: defaultdict(complex))
    for load in frame.loads:
        if isinstance(load, MemberLoad):
            totals[load.member.start, load.member.end][load.held] += complex(load.x, load.y)
    for (first, last), loads in totals.items():
        start, end = sheet.at(place(first)), sheet.at(place(last))
        along, reach = (end - start) / abs(end - start), 2.0
        for held, size in sorted((held, size) for held, size in loads.items() if size):
            push, colour = (_BAND if units else _BAND * 0.7) * size / abs(size), HELD_COLOUR if held else GROWING_COLOUR
            side = 1j * along * (-1 if (push / along).imag > 0 else 1)  # The side that the load comes from.
            sheet.spread(start + 6 * along + (reach + 1) * side, end - 6 * along + (reach + 1) * side, push, colour)
            reach += abs((push / along).imag) + 2
            if units:
                upright = 90 * (abs(along.imag) > 0.9)
                label = units.line_load.text(abs(size), 4)
                sheet.label((start + end) / 2 + reach * side, label, side, colour, rotation=upright)
                reach += 12
