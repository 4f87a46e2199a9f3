"""The model of a frame: its freedoms numbered, and its loads and supports put on them."""

import math
from collections.abc import Callable, Mapping, Sequence

import numpy as np

from fem.plane.kernel.records import FIRST_FREEDOM, GROWING, HELD
from fem.plane.model import arrays
from fem.plane.model.arrays import BOW_PLACES, ONE_ELEMENT, SUPPORTED, Model, Spacing
from fibre import Elastic, FibreSection, Frame, Node, Rectangle
from fibre.frame.spans import Joint, Span, divide
from fibre.runtime.compiling import Floats

_AS_RIGID = 1e7  # Over E·I/L. A stiffer spring in a joint changes less than the rounding that it would bring.
_LINK = 1e5  # A rigid link is this many times as stiff as the stiffest member, and so errs by about the inverse.


def own_spacing(span: Span) -> Spacing:
    """A mesh of level 1 has the members' own elements and gradings."""
    member = span.member
    return Spacing(max(math.ceil(member.elements * (span.last - span.first)), 1), member.grading, member.grading)


def frame_model(frame: Frame, spacing: Callable[[Span], Spacing] = own_spacing) -> Model:
    """A row for each span between joints and point loads."""
    spans, loads = divide(frame.members, frame.loads)
    own = [_stiff_section(frame, span.member.length) if span.member.rigid else span.member.section for span in spans]
    sections = list({id(section): section for section in own}.values())
    places, ends, springs, size = _number_freedoms(frame, spans, own)
    reaches = [max(each) - min(each) for each in ends] + [abs(one - other) for one, other, _ in springs if other]
    tables, first_groups = arrays.section_tables(sections)
    first_group = dict(zip(map(id, sections), first_groups, strict=True))
    rows, bows, tapers = [], [], {}
    for index, (span, section) in enumerate(zip(spans, own, strict=True)):
        member, share = span.member, span.last - span.first
        dx, dy = member.end.x - member.start.x, member.end.y - member.start.y
        axis = member.start.x + span.first * dx, member.start.y + span.first * dy, share * dx, share * dy
        meshed = ONE_ELEMENT if member.rigid else spacing(span), span.loads.ravel().tolist()
        moved = [(1 - at) * frame.shift(member.start) + at * frame.shift(member.end) for at in (span.first, span.last)]
        shifts, limit = [xy for at in moved for xy in (at.real, at.imag)], frame.averaged_limits[span.number]
        placed = ends[index], section, first_group[id(section)], axis
        rows.append(arrays.member_row(*placed, meshed[0], meshed[1], limit, span.first > 0, shifts))
        bows.append(frame.offsets(span.number, span.first + share * BOW_PLACES))
        if member.end_section:
            tapers[index] = arrays.part_of(member.section_at, span.first, span.last)
    structure = arrays.MEMBERS.table(rows), np.array(bows), _joints(frame, spans, loads, places, size)
    whole = arrays.Arrays(*structure, np.array(springs, float).reshape(-1, 3), *tables)
    nodes = {(node.x, node.y): place for node, place in places.items() if isinstance(node, Node)}
    return Model(whole, sections, 1 + max(reaches), nodes, [span.number for span in spans], tapers)


def _stiff_section(frame: Frame, length: float) -> FibreSection:
    """That of a rigid link."""
    ends = [(member.section_at(at), member.length) for member in frame.deformable for at in (0.0, 1.0)]
    axial = _LINK * length * max(each.material.E * each.section.area / own for each, own in ends)
    bending = _LINK * length * max(each.material.E * each.section.inertia / own for each, own in ends)
    side = math.sqrt(12 * bending / axial)
    return FibreSection(Rectangle(side, side), Elastic(axial / side**2, axial / side**2))


def _joints(
    frame: Frame, spans: Sequence[Span], loads: Mapping[Joint, Floats], places: Mapping[Joint, int], size: int
) -> Floats:
    """What is known of the joints' freedoms: their loads, and whether they are held."""
    joints = np.zeros((size, 3))
    for joint, (held, growing) in loads.items():
        own = joints[places[joint] : places[joint] + 3]
        own[:, HELD], own[:, GROWING] = held, growing
    # A joint at which every member is pinned has no rotation of its own.
    turned = {joint for span in spans for joint, k in zip((span.start, span.end), span.springs, strict=True) if k}
    turned |= {spring.node for spring in frame.springs if spring.rotation}
    for joint, freedom in (*frame.held, *((joint, 2) for joint in places if joint not in turned)):
        joints[places[joint] + freedom] = SUPPORTED
    return joints


def _number_freedoms(
    frame: Frame, spans: Sequence[Span], sections: Sequence[FibreSection]
) -> tuple[dict[Joint, int], list[list[int]], list[tuple[int, int, float]], int]:
    """The first place of each joint, the six places of each span, the springs, and the count of places.

    The end of a member that is not rigidly joined has a rotation of its own, beside those of its joint.
    """
    loose: dict[Joint, list[tuple[int, int, float]]] = {}
    for index, (span, section) in enumerate(zip(spans, sections, strict=True)):
        for end, (joint, spring) in enumerate(zip((span.start, span.end), span.springs, strict=True)):
            if spring * span.member.length < _AS_RIGID * section.material.E * section.section.inertia:
                loose.setdefault(joint, []).append((index, end, spring))
    places, size = {}, FIRST_FREEDOM
    for joint in _in_band_order(spans):
        places[joint], size = size, size + 3 + len(loose.get(joint, ()))
    ends = [[places[joint] + i for joint in (span.start, span.end) for i in range(3)] for span in spans]
    springs = [(places[s.node] + i, 0, k) for s in frame.springs for i, k in enumerate((s.x, s.y, s.rotation)) if k]
    for joint, own in loose.items():
        for place, (index, end, spring) in enumerate(own, start=places[joint] + 3):
            ends[index][3 * end + 2] = place
            springs += [(place, places[joint] + 2, spring)] if spring else []
    return places, ends, springs, size


def _in_band_order(spans: Sequence[Span]) -> Sequence[Joint]:
    """The joints in an order that keeps joined ones close together, by Cuthill and McKee."""
    joints = list(dict.fromkeys(joint for span in spans for joint in (span.start, span.end)))
    if len(joints) <= 8:  # So few make a small band in any order.
        return joints
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    numbers = {joint: number for number, joint in enumerate(joints)}
    links = np.array([(numbers[span.start], numbers[span.end]) for span in spans], np.int32).T
    graph = coo_array((np.ones(links.shape[1]), tuple(links)), shape=(len(joints), len(joints))).tocsr()
    return [joints[number] for number in reverse_cuthill_mckee(graph)]
