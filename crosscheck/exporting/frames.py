"""A frame, as a script states it."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from crosscheck.exporting.sections import (
    CROWDING,
    FIRST_LOAD,
    SEED_BOW,
    SHARP,
    SHARPEST,
    SMALL_SHARE,
    averaged_values,
    plane_values,
    sections_of,
)
from crosscheck.exporting.spelling import listed, number, numbers
from fibre import FibreSection, Frame, Load, MemberLoad, Node, PointLoad
from fibre.loads import require_known

_SHAPE_POINTS = 65  # Cubics through these follow two half waves to 1e-5.
_STIFFER = 1e4  # A rigid link, over the stiffest member. Much more would cost Newton's method its digits.


def frame_values(frame: Frame, fibres: int | None) -> dict[str, Any]:
    """Everything that the script of a frame needs."""
    sections = list(dict.fromkeys(section for member in frame.deformable for section in sections_of(member)))
    nodes = {node: index for index, node in enumerate(frame.nodes)}
    members = [_member(frame, number, nodes, sections) for number in range(len(frame.members))]
    seeds = [SEED_BOW] if frame.sway else [SEED_BOW, -SEED_BOW]
    return (
        plane_values(sections, frame.point_limit, fibres)
        | averaged_values(frame.averaged_limits)
        | {
            "kind": "frame",
            "mechanism": "analysis" if frame.yields and not frame.hardens else None,
            "quantity": "load factor",
            "unit": "",
            "imperfection": "trace of imperfection",
            "elements": 64,
            "hinges": 32,
            "first_load": FIRST_LOAD,
            "crowding": CROWDING,
            "sharpen": SHARP if frame.sway and all(member.bow for member in frame.deformable) else SHARPEST,
            "nodes": [(numbers((node.x, node.y)), ascii(node.name)) for node in nodes],
            "members": members,
            "fixed": {index: flags for node, index in nodes.items() if any(flags := _fixed(frame, node))},
            "springs": listed(
                f"({nodes[spring.node]}, {direction}, {number(stiffness)})"
                for spring in frame.springs
                for direction, stiffness in enumerate((spring.x, spring.y, spring.rotation), start=1)
                if stiffness
            ),
            "growing": _loads(frame, nodes, held=False),
            "held": _loads(frame, nodes, held=True),
            "link": numbers(
                _STIFFER * max(getattr(s.section, key) * s.material.E for s in sections) for key in ("area", "inertia")
            ),
            "sway": number(frame.sway),
            "shifts": listed(numbers((xy.real, xy.imag)) for xy in map(replace(frame, sway=0.0).shift, nodes)),
            "sides": listed(map(number, seeds)),
            "small_load": number(_small_load(frame), 2),
            "small_offset": number(1e-3 * min(section.section.depth for section in sections), 2),
        }
    )


def _member(frame: Frame, index: int, nodes: dict[Node, int], sections: list[FibreSection]) -> str:
    member = frame.members[index]
    keys = [f"start={nodes[member.start]}", f"end={nodes[member.end]}"]
    own = [] if member.rigid else [*map(sections.index, sections_of(member))]
    keys.append("section=None" if member.rigid else f"section={own[0]}" + f", taper={tuple(own[1:])}" * (len(own) > 1))
    if callable(member.bow) or frame.modes:
        keys.append(f"shape={numbers(np.round(frame.offsets(index, np.linspace(0, 1, _SHAPE_POINTS)), 9))}")
    elif member.bow:
        keys.append(f"bow={number(member.bow)}")
    if min(member.springs) < math.inf:
        keys.append(f"springs={numbers(member.springs)}")
    return ", ".join(keys)


def _fixed(frame: Frame, node: Node) -> tuple[int, ...]:
    """A joint at which every member is pinned has no rotation of its own, so that is held too."""
    ends = (end for member in frame.members for end in zip((member.start, member.end), member.springs, strict=True))
    turns = any(spring for at, spring in ends if at == node)
    return tuple(int((node, freedom) in frame.held or (freedom == 2 and not turns)) for freedom in range(3))


def _loads(frame: Frame, nodes: dict[Node, int], held: bool) -> str:
    loads = [load for load in frame.loads if load.held == held]
    for load in loads:
        require_known(load, "the OpenSees script", "node", "member", "at", "x", "y", "moment")
    on_nodes = [(nodes[w.node], numbers((w.x, w.y, w.moment))) for w in loads if isinstance(w, Load)]
    spread = [(frame.members.index(w.member), numbers((w.x, w.y))) for w in loads if isinstance(w, MemberLoad)]
    points = [
        (frame.members.index(w.member), f"{number(w.at)}, {numbers((w.x, w.y, w.moment))}")
        for w in loads
        if isinstance(w, PointLoad)
    ]
    lists = {"nodes": on_nodes, "members": spread, "points": points}
    return ", ".join(f"{key}={listed(f'({at}, {load})' for at, load in rows)}" for key, rows in lists.items() if rows)


def _small_load(frame: Frame) -> float:
    """A load factor at which the sum of the growing loads is far below the least squash load."""
    depth = min(member.section.section.depth for member in frame.deformable)
    total = sum(
        math.hypot(load.x, load.y) + abs(load.moment) / depth
        if not isinstance(load, MemberLoad)
        else math.hypot(load.x, load.y) * load.member.length
        for load in frame.loads
        if not load.held
    )
    return SMALL_SHARE * min(m.section.section.area * m.section.material.fy for m in frame.deformable) / total
