"""The model of a frame: its freedoms numbered, and its loads and supports put on them."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from fem.plane.kernel.records import FIRST_FREEDOM, GROWING, HELD
from fem.plane.model.arrays import BOW_PLACES, MEMBERS, SUPPORTED, Arrays, Model, Spacing, member_row, section_tables
from fibre.frame import Frame, Load, Member, Node
from fibre.loads import require_known
from fibre.runtime.compiling import Floats

_AS_RIGID = 1e7  # Over E·I/L. A stiffer spring in a joint changes less than the rounding that it would bring.


def frame_model(frame: Frame, spacings: Sequence[Spacing] | None = None) -> Model:
    """Without `spacings`, a mesh of level 1 has the members' own elements and gradings."""
    members = frame.members
    spacings = spacings or [Spacing(member.elements, member.grading, member.grading) for member in members]
    sections = list({id(member.section): member.section for member in members}.values())
    places, ends, springs, size = _number_freedoms(frame)
    reaches = [max(own) - min(own) for own in ends] + [abs(one - other) for one, other, _ in springs if other]
    joints, spread = _loads_and_supports(frame, places, size)
    tables, first_groups = section_tables(sections)
    first_group = dict(zip(map(id, sections), first_groups, strict=True))
    ground, rows = min(node.y for node in places), []
    for index, member in enumerate(members):
        axis = member.start.x, member.start.y, member.end.x - member.start.x, member.end.y - member.start.y
        own = member.section, first_group[id(member.section)], axis, spacings[index], spread.get(index, [0.0] * 4)
        rows.append(member_row(ends[index], *own, frame.sway, ground))
    bows = np.array([member.offsets(BOW_PLACES) for member in members])
    arrays = Arrays(MEMBERS.table(rows), bows, joints, np.array(springs, float).reshape(-1, 3), *tables)
    return Model(arrays, sections, 1 + max(reaches), {(node.x, node.y): place for node, place in places.items()})


def _loads_and_supports(frame: Frame, places: Mapping[Node, int], size: int) -> tuple[Floats, dict[int, list[float]]]:
    """What is known of the joints' freedoms, and the load on each member that has one."""
    joints = np.zeros((size, 3))
    spread: dict[int, list[float]] = {}
    numbers = {id(member): index for index, member in enumerate(frame.members)}
    for load in frame.loads:
        kind = HELD if load.held else GROWING
        require_known(load, "fem", "node", "member", "x", "y", "moment")
        if isinstance(load, Load):
            place = places[load.node]
            joints[place : place + 3, kind] += load.x, load.y, load.moment
        else:
            index = numbers[id(load.member)] if id(load.member) in numbers else frame.members.index(load.member)
            own = spread.setdefault(index, [0.0] * 4)
            own[2 * kind], own[2 * kind + 1] = own[2 * kind] + load.x, own[2 * kind + 1] + load.y
    # A joint at which every member is pinned has no rotation of its own.
    turned = {node for member in frame.members for node, k in _ends(member) if k}
    for node, freedom in (*frame.held, *((node, 2) for node in places if node not in turned)):
        joints[places[node] + freedom] = SUPPORTED
    return joints, spread


def _ends(member: Member) -> tuple[tuple[Node, float], tuple[Node, float]]:
    return (member.start, member.springs[0]), (member.end, member.springs[1])


def _number_freedoms(frame: Frame) -> tuple[dict[Node, int], list[list[int]], list[tuple[int, int, float]], int]:
    """The first place of each node, the six places of each member, the springs, and the count of places.

    The end of a member that is not rigidly joined has a rotation of its own, beside those of its joint.
    """
    loose: dict[Node, list[tuple[int, int, float]]] = {}
    for index, member in enumerate(frame.members):
        for end, (node, spring) in enumerate(_ends(member)):
            section = member.section
            if spring < math.inf and spring * member.length < _AS_RIGID * section.material.E * section.section.inertia:
                loose.setdefault(node, []).append((index, end, spring))
    places, size = {}, FIRST_FREEDOM
    for node in _in_band_order(frame):
        places[node], size = size, size + 3 + len(loose.get(node, ()))
    ends = [
        [*range(places[m.start], places[m.start] + 3), *range(places[m.end], places[m.end] + 3)] for m in frame.members
    ]
    springs = [(places[s.node] + i, 0, k) for s in frame.springs for i, k in enumerate((s.x, s.y, s.rotation)) if k]
    for node, own in loose.items():
        for place, (index, end, spring) in enumerate(own, start=places[node] + 3):
            ends[index][3 * end + 2] = place
            springs += [(place, places[node] + 2, spring)] if spring else []
    return places, ends, springs, size


def _in_band_order(frame: Frame) -> Sequence[Node]:
    """The nodes in an order that keeps joined ones close together, by Cuthill and McKee."""
    nodes = frame.nodes
    if len(nodes) <= 8:  # So few make a small band in any order.
        return nodes
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    numbers = {node: number for number, node in enumerate(nodes)}
    links = np.array([(numbers[member.start], numbers[member.end]) for member in frame.members], np.int32).T
    graph = coo_array((np.ones(links.shape[1]), tuple(links)), shape=(len(nodes), len(nodes))).tocsr()
    return [nodes[number] for number in reverse_cuthill_mckee(graph)]
