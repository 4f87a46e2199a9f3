"""Suspect inputs of a frame: lengths in metres, loads in kN, and members that all but meet."""

import math
import statistics
from collections.abc import Callable, Iterator, Mapping, Sequence

import numpy as np

from crosscheck.cases.hints import offer
from crosscheck.cases.suspect_inputs import forces, lengths
from crosscheck.cases.suspect_inputs.sections import section_warnings
from crosscheck.cases.suspect_inputs.settings import setting_warnings
from crosscheck.cases.suspect_inputs.stresses import stress_warnings
from fibre import Frame, Load, Member, MemberLoad, Node, PointLoad
from fibre.frame import FREEDOMS, AnyLoad

_NEAR = 0.01  # Of a member's length. No one means a node to miss a member by less.
_ALONG = 0.99  # The cosine above which a member lies along a load.

Meeting = Mapping[Node, Sequence[Member]]
Share = tuple[str, float, str, float]  # A load's name, value and unit, and its rough share of the capacity.


def suspect_values(frame: Frame) -> list[str]:
    """The warnings on a frame's own values, however it was built."""
    sections = {id(member.section): member.section for member in frame.deformable}.values()
    found = [*(text for section in sections for text in stress_warnings(section)), *_size(frame)]
    # A load or a spring is judged against the members, and so cannot be if they are in doubt themselves.
    return list(dict.fromkeys(found or [*_loads(frame), *_springs(frame)]))


def frame_warnings(frame: Frame) -> list[str]:
    """All that is known to be doubtful before a frame is solved."""
    unsaid = {text for member in frame.members for text in member.section.warnings}
    unsaid -= {text for text in unsaid for note in frame.notes if note.endswith(text)}
    return [
        *suspect_values(frame),
        *frame.notes,
        *setting_warnings(frame),
        *sorted(unsaid),
        *_near_misses(frame),
        *_apart(frame),
        *_idle(frame),
    ]


def _meeting(frame: Frame) -> Meeting:
    members: dict[Node, list[Member]] = {}
    for member in frame.members:
        for node in member.start, member.end:
            members.setdefault(node, []).append(member)
    return members


def _size(frame: Frame) -> Iterator[str]:
    def slenderness(member: Member) -> float:
        return member.length / member.section.section.gyration

    for member in frame.deformable:
        for shape in filter(None, (member.section.section, member.end_section)):
            for warning in section_warnings(shape):
                yield f"member.{warning} That is the section of {member.label}."
                return
    usual = statistics.median_low(map(slenderness, frame.deformable))
    member = max(frame.deformable, key=slenderness)
    read = f"nodes are read in mm, so that {member.label} is {member.length:g} mm long"
    read += f", on a section {member.section.section.depth:g} mm deep"
    depths = [each.length / each.section.section.depth for each in frame.deformable]
    bare = not frame.with_units & {place for node in frame.nodes for place in (node.x, node.y)}
    if bare and statistics.median_low(depths) < lengths.SHORTEST and max(depths) < 2 * lengths.SHORTEST:
        unit = lengths.meant_units(member.length, member.section.section)[0]
        yield f'{read}. If {unit} was meant, write each coordinate like "{member.length:g} {unit}".'
    elif usual >= lengths.MOST_SLENDER:
        yield f"{read}. Bare lengths are in mm, those of the sections too."


def _loads(frame: Frame) -> Iterator[str]:
    meeting = _meeting(frame)
    for held in False, True:
        loads = [load for load in frame.loads if load.held == held]
        shares = [share for load in loads for share in _shares(load, frame, meeting) if share[1]]
        all_small = all(share < forces.LEAST_SHARE for *_, share in shares)
        least = forces.LEAST_SHARE if all_small else forces.LEAST_SHARE_BESIDE_OTHERS
        # A growing load of 1 is a common way to get the collapse load as the factor.
        is_unit_load = not held and all_small and any(abs(value) == 1 for _, value, *_ in shares)
        found: dict[str, list[str]] = {}
        for name, value, unit, share in shares:
            read = f"{name} is read as {value:g} {unit}"
            if share > forces.GREATEST_SHARE:
                found.setdefault("", []).append(f"{read}, far more than the frame can carry. Check its unit.")
            elif is_unit_load or value in frame.with_units:
                continue
            elif share < least and (meant := forces.meant_unit(value, unit, share, all_small)):
                found.setdefault(meant, []).append(f"{read}, next to nothing for this frame. {offer(value, meant)}")
        for first, *others in found.values():
            yield first + f" The same holds for {len(others)} more." * bool(others)


def _carrying(node: Node, meeting: Meeting) -> list[Member]:
    """The members that deform, and meet at a node or at the rigid links from it. A link on its own has none."""
    joined = _reached(node, meeting, lambda member: member.rigid)
    return [member for each in meeting if each in joined for member in meeting[each] if not member.rigid]


def _shares(load: AnyLoad, frame: Frame, meeting: Meeting) -> Iterator[Share]:
    members = _carrying(load.node if isinstance(load, Load) else load.member.start, meeting)
    if not members:
        return
    if not isinstance(load, Load):
        member, on = members[0] if load.member.rigid else load.member, load.member.label
        unit, spread = ("N/mm", load.member.length) if isinstance(load, MemberLoad) else ("N", 1.0)
        for key, value, direction in ("x", load.x, 1), ("y", load.y, 1j):
            capacity = _squash(member) if _cosine(member, direction) > _ALONG else 8 * _moment(member) / member.length
            yield f"load.{key} on {on}", value, unit, abs(value) * spread / capacity
        if isinstance(load, PointLoad):
            yield f"load.moment on {on}", load.moment, "N·mm", abs(load.moment) / _moment(member)
        return
    node = load.node
    for freedom, (value, direction) in enumerate(((load.x, 1), (load.y, 1j))):
        least = min(_moment(member) / member.length for member in members)
        if value and (strut := _strut(node, freedom, direction, frame, meeting)):
            least = _squash(strut)
        # Bending carries the least, and a truss carries all that its members can squash.
        capacity = min(max(abs(value), least), max(least, sum(map(_squash, members))))
        yield f"load.{FREEDOMS[freedom]} at {node.label}", value, "N", abs(value) / capacity
    yield f"load.moment at {node.label}", load.moment, "N·mm", abs(load.moment) / min(map(_moment, members))


def _strut(node: Node, freedom: int, direction: complex, frame: Frame, meeting: Meeting) -> Member | None:
    """A member at the node, if a straight run of them takes a force in this direction to a support."""
    reached = _reached(node, meeting, lambda member: _cosine(member, direction) > _ALONG)
    if any((each, freedom) in frame.held for each in reached - {node}):
        return next((member for member in _carrying(node, meeting) if _cosine(member, direction) > _ALONG), None)
    return None


def _reached(node: Node, meeting: Meeting, passes: Callable[[Member], bool]) -> set[Node]:
    """The nodes to which a run of the members that pass a test leads."""
    reached, waiting = {node}, [node]
    while waiting:
        for member in filter(passes, meeting[waiting.pop()]):
            waiting += {member.start, member.end} - reached
            reached |= {member.start, member.end}
    return reached


def _cosine(member: Member, direction: complex) -> float:
    axis = complex(member.end.x - member.start.x, member.end.y - member.start.y)
    return abs((axis / direction).real) / member.length


def _moment(member: Member) -> float:
    return _strength(member) * member.section.section.elastic_modulus


def _squash(member: Member) -> float:
    """By Rankine's formula, between pins."""
    section, modulus = member.section.section, member.section.material.E
    return section.area / (1 / _strength(member) + (member.length / section.gyration / math.pi) ** 2 / modulus)


def _strength(member: Member) -> float:
    """A member that stays elastic is judged at a usual yield strain."""
    material = member.section.material
    return material.fy if member.section.yields else material.E / 500


def _springs(frame: Frame) -> Iterator[str]:
    for member in frame.deformable:
        rigidity = member.section.material.E * member.section.section.inertia / member.length
        for spring in member.springs:
            if 0 < spring < forces.SOFTEST_SPRING * rigidity and spring not in frame.with_units:
                yield forces.too_soft("member.springs", spring, "N·mm per radian", "kN*m/rad")
    meeting = _meeting(frame)
    for ground in frame.springs:
        member = (_carrying(ground.node, meeting) or frame.deformable)[0]
        rigidity = member.section.material.E * member.section.section.inertia / member.length
        if 0 < ground.rotation < forces.SOFTEST_SPRING * rigidity and ground.rotation not in frame.with_units:
            yield forces.too_soft("spring.rotation", ground.rotation, "N·mm per radian", "kN*m/rad")
        for key, value in ("x", ground.x), ("y", ground.y):
            if 0 < value < forces.SOFTEST_BRACE / 10 * rigidity / member.length**2 and value not in frame.with_units:
                yield forces.too_soft(f"spring.{key}", value, "N/mm", "kN/mm")


def _near_misses(frame: Frame) -> Iterator[str]:
    points, meeting, told = np.array([complex(node.x, node.y) for node in frame.nodes]), _meeting(frame), set()
    for member in frame.members:
        start, end = complex(member.start.x, member.start.y), complex(member.end.x, member.end.y)
        local = (points - start) / (end - start)
        gaps = np.abs(local - np.clip(local.real, 0, 1))
        for index in np.flatnonzero(gaps < _NEAR):
            node = frame.nodes[index]
            ends = {each for each in (member.start, member.end) if _gap(each, node) < 2 * _NEAR * member.length}
            if node not in told and not any(ends & {other.start, other.end} for other in meeting[node]):
                told |= {node, *ends}
                yield (
                    f"nodes: {node.label} misses the member {member.label} by {gaps[index] * member.length:.3g} mm, "
                    "and is not joined to it. If they should meet, let them share a node."
                )


def _gap(one: Node, other: Node) -> float:
    return math.hypot(one.x - other.x, one.y - other.y)


def _apart(frame: Frame) -> Iterator[str]:
    reached = _reached(frame.nodes[0], _meeting(frame), lambda member: True)
    if other := next((node for node in frame.nodes if node not in reached), None):
        yield f"No run of members leads from {frame.nodes[0].label} to {other.label}: these are separate structures."


def _idle(frame: Frame) -> Iterator[str]:
    for load in frame.loads:
        if isinstance(load, Load):
            for freedom, (key, value) in enumerate((("x", load.x), ("y", load.y), ("moment", load.moment))):
                if value and (load.node, freedom) in frame.held:
                    yield f"load.{key} at {load.node.label} goes straight into the support there, and does nothing."
