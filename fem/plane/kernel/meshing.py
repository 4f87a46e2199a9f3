"""From members to elements."""

import math

import numpy as np

from fem.plane.kernel.cutting import cut
from fem.plane.kernel.element import XI
from fem.plane.kernel.records import (
    BLOCK,
    CELL,
    COROTATIONAL,
    ELEMENT,
    FIRST_FREEDOM,
    FIRST_ORDER,
    STATIONS,
    Cells,
    Fibres,
    Structure,
)
from fem.plane.kernel.sections_at_rest import copy_section, furnish, polylines
from fem.plane.kernel.spacing import divide, node_place
from fibre.runtime.compiling import Floats, Records, allocating, inlined, kernel

Arrays = tuple[Records, Floats, Floats, Floats, Records, Records, Floats, Floats]  # See `fem.plane.model.arrays`.

_WORKSPACE = 16, 9  # Seven rows for an element's stations, and nine for the front of a member's elimination.


@kernel
def _imperfection(member: Records, bows: Floats, number: int, xi: float) -> tuple[float, float]:
    """How far a point starts from the perfect frame, along x and y. The bow is read by Lagrange's cubic."""
    place = xi * (bows.shape[1] - 1)
    i = min(max(int(place), 1), bows.shape[1] - 3)
    t = place - i
    outer = (bows[number, i + 2] * (t + 1) - bows[number, i - 1] * (t - 2)) * t * (t - 1) / 6
    inner = (bows[number, i] * (t - 1) - bows[number, i + 1] * t) * (t + 1) * (t - 2) / 2
    offset = (outer + inner) / math.hypot(member.dx, member.dy)
    x, y = (1 - xi) * member.shifts[0] + xi * member.shifts[2], (1 - xi) * member.shifts[1] + xi * member.shifts[3]
    return x - offset * member.dy, y + offset * member.dx


@kernel
def _place(element: Records, member: Records, bows: Floats, start: float, end: float, kinematics: int) -> None:
    """Lay an element between two fractions of its member."""
    element.geometric, element.exact = 0.0 if kinematics == FIRST_ORDER else 1.0, kinematics == COROTATIONAL
    for i in range(STATIONS):  # For now, x and y hold the imperfection alone.
        x, y = _imperfection(member, bows, element.member, start + (end - start) * XI[i])
        element.x[i], element.y[i] = element.geometric * x, element.geometric * y
    lean_x, lean_y = element.x[STATIONS - 1] - element.x[0], element.y[STATIONS - 1] - element.y[0]
    element.dx, element.dy = (end - start) * member.dx, (end - start) * member.dy
    straight = math.hypot(element.dx, element.dy)
    if kinematics == COROTATIONAL:
        element.dx, element.dy = element.dx + lean_x, element.dy + lean_y
    else:
        element.tilt = (element.dx * lean_y - element.dy * lean_x) / straight**2
    element.length = math.hypot(element.dx, element.dy)
    for i in range(STATIONS):
        x, y = element.x[i] - element.x[0] - XI[i] * lean_x, element.y[i] - element.y[0] - XI[i] * lean_y
        element.bow[i] = (element.dx * y - element.dy * x) / element.length
    for i in range(STATIONS):
        element.x[i] += member.x + (start + (end - start) * XI[i]) * member.dx
        element.y[i] += member.y + (start + (end - start) * XI[i]) * member.dy
    for kind in range(2):
        for axis in range(2):
            element.load[kind, axis] = straight * member.loads[2 * kind + axis]


@inlined
def _groups_at(member: Records, index: int, station: int) -> tuple[int, int]:
    """The first and the last group of a station of a member's element."""
    shift = member.tapered * ((STATIONS - 1) * index + station) * (member.last_group - member.first_group)
    return member.first_group + shift, member.last_group + shift


@kernel
def _needs(groups: Records, first: int, last: int) -> tuple[int, int]:
    """A section's cells at rest, at most; and its strips if any is a fibre, since each then has a history."""
    cells = fibres = 0
    for index in range(first, last):
        group = groups[index]
        if group.first_corner < group.last_corner:
            cells += group.last - group.first + group.last_corner - group.first_corner
        else:
            fibres = groups[last - 1].last - groups[first].first
    return cells, fibres


@kernel
def _lay_out(s: Structure, members: Records, bows: Floats, strips: Floats, control: Records) -> None:
    node, done, history, groups = FIRST_FREEDOM + len(s.band), 0, 0, s.fibres.groups
    for number in range(len(members)):
        member, division = members[number], divide(members[number], control.level)
        count = division.elements
        for index in range(count):
            element = s.elements[done + index]
            element.member, element.response = number, member.response
            element.continues, element.closes = index > 0, index == count - 1
            element.joined, element.limit[0], element.limit[1] = (
                index + member.joined > 0,
                member.limit[0],
                member.limit[1],
            )
            element.block, element.slot = s.freedoms.shape[1] + (done + index) * BLOCK, (done + index) * STATIONS
            for i in range(STATIONS):
                first, last = element.first_group[i], element.last_group[i] = _groups_at(member, index, i)
                element.bottom[i], element.top[i] = groups[first].bottom, groups[first].top
                element.reach = max(element.reach, element.top[i], -element.bottom[i])
                element.fibres, element.history[i] = _needs(groups, first, last)[1], history - groups[first].first
                history += element.fibres
                if member.tapered or index == i == 0:
                    furnish(s.cells, s.fibres, element, i, strips)
                else:
                    copy_section(s.cells, s.fibres, s.elements[done], element, i)
            element.gauge = max(math.hypot(member.dx, member.dy) / division.even, element.reach)
            start, end = node_place(member, division, index), node_place(member, division, index + 1)
            element.ends[0], element.ends[1] = start, end
            element.merged = 0 <= index - division.first < division.merged
            _place(element, member, bows, start, end, control.kinematics)
            for i in range(3):
                element.freedoms[i] = node - 3 + i if index else member.freedoms[i]
                element.freedoms[3 + i] = member.freedoms[3 + i] if element.closes else node + i
                element.freedoms[6 + i] = member.freedoms[i]
            for kind in range(2):
                for i in range(4):  # Half of its load goes to each node.
                    s.freedoms[kind, element.freedoms[3 * (i // 2) + i % 2]] += element.load[kind, i % 2] / 2
            node += 3 * (not element.closes)
        done += count


@allocating
def mesh(arrays: Arrays, cubics: Floats, control: Records) -> Structure:
    """Cut each member into its count of elements, and each section into about `control.strips` strips."""
    members, bows, joints, springs, given, bands, pieces, corners = arrays
    groups = given.copy()
    strips = cut(groups, bands, pieces, control.strips)
    laws = polylines(groups, corners, cubics, 3 + control.strips // 4, control.strain_limit)
    total = histories = widest = 0
    for number in range(len(members)):
        count = divide(members[number], control.level).elements
        total += count
        for place in range(count * STATIONS):
            first, last = _groups_at(members[number], place // STATIONS, place % STATIONS)
            own, fibre_count = _needs(groups, first, last)
            widest, histories = max(widest, own), histories + fibre_count
    # Fronts part the cells, and unloading leaves a trail of them that is as fine as the steps.
    room = int(control.roominess * (3 * widest + 0.5 / control.reversal ** (1 / 3))) if widest else 0
    cells = Cells(np.empty((total * STATIONS + 1, room), CELL), laws, np.empty(2 * len(laws)))
    table, places = np.zeros((5, len(strips))), np.empty(len(strips), np.uint64)
    fibres = Fibres(table, np.zeros((2, histories)), groups, cubics, places)
    freedoms = np.zeros((3, len(joints) + 3 * (total - len(members))))
    for kind in range(3):
        for place in range(len(joints)):
            freedoms[kind, place] = joints[place, kind]
    band = np.zeros((len(joints) - FIRST_FREEDOM, control.bandwidth))
    structure = Structure(np.zeros(total, ELEMENT), cells, fibres, freedoms, springs, band, np.zeros(_WORKSPACE))
    _lay_out(structure, members, bows, strips, control)
    return structure
