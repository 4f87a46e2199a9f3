"""From a `Frame` to the tables of a case file."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import count
from typing import Any

from crosscheck.cases.frames.schema import SUPPORTS
from crosscheck.cases.schema import LAWS, PATTERNS
from crosscheck.cases.stating import keys_of, limit_keys, section_keys, unusual_fabrication
from fibre import Frame, InputError, Load, Member, Node
from fibre.frame import FREEDOMS, AnyLoad

Values = dict[str, Any]


def node_names(frame: Frame) -> dict[Node, str]:
    """Each node's own name, or else a number that no other node has."""
    uses = Counter(node.name for node in frame.nodes)
    spare = (str(number) for number in count(1) if str(number) not in uses)
    return {node: node.name if node.name and uses[node.name] == 1 else next(spare) for node in frame.nodes}


def frame_tables(frame: Frame) -> Iterator[tuple[str, Mapping[str, Any]]]:
    """Each heading with its keys. The commonest material and pattern are shared."""
    names, fibre_sections = node_names(frame), [member.section for member in frame.deformable]
    material = Counter(fibre_section.material for fibre_section in fibre_sections).most_common(1)[0][0]
    residual = Counter(fibre_section.residual for fibre_section in fibre_sections).most_common(1)[0][0]
    yield "[material]", keys_of(material, "law", LAWS)
    if residual is not None:
        yield "[residual]", keys_of(residual, "pattern", PATTERNS)
    signs = None if frame.signs == "given" else frame.signs
    if any((keys := {"sway": _sway(frame.sway), "signs": signs, **limit_keys(frame, frame.hardens)}).values()):
        yield "[frame]", keys
    yield "[nodes]", {name: [node.x, node.y] for node, name in names.items()}
    yield "[supports]", {names[node]: kind for node, kind in support_kinds(frame).items()}
    for member in frame.members:
        own = {"rigid": True} if member.rigid else _section(member)
        shared = {"material": member.section.material == material, "residual": member.section.residual == residual}
        yield "[[member]]", _member(member, names, {key: None if shared.get(key) else own[key] for key in own})
    for spring in frame.springs:
        if sizes := {freedom: getattr(spring, freedom) for freedom in FREEDOMS if getattr(spring, freedom)}:
            yield "[[spring]]", {"node": names[spring.node], **sizes}
    for load in frame.loads:
        yield "[[load]]", _load(load, names)
    for mode in frame.modes:
        yield "[[mode]]", {"number": mode.number, "amplitude": mode.amplitude}


def support_kinds(frame: Frame) -> dict[Node, str | list[str]]:
    """What each supported node has, as a case file states it."""
    words = {freedoms: word for word, freedoms in SUPPORTS.items()}
    held = {node: tuple(f for i, f in enumerate(FREEDOMS) if (node, i) in frame.held) for node, _ in frame.held}
    return {node: words.get(freedoms, list(freedoms)) for node, freedoms in held.items()}


def _sway(slope: float) -> str | float | None:
    divisor = float(f"{1 / abs(slope):.12g}") if slope else math.inf
    return f"{'-' * (slope < 0)}L/{divisor:.12g}" if slope and 1 / divisor == abs(slope) else slope or None


def _section(member: Member) -> Values:
    fibre_section = member.section
    if fibre_section.zones:
        raise InputError("zones", "a frame's case file has no zones", "keep this frame in Python")
    return {
        "section": section_keys(fibre_section.section, member.end_section)
        | {"fabrication": unusual_fabrication(fibre_section.section)},
        "material": keys_of(fibre_section.material, "law", LAWS),
        "residual": keys_of(fibre_section.residual, "pattern", PATTERNS)
        if fibre_section.residual
        else {"pattern": "none"},
    }


def _member(member: Member, names: Mapping[Node, str], tables: Values) -> Values:
    if callable(member.bow):
        raise InputError("bow", f"the bow of {member.label} is a function, which a case file cannot hold", "give mm")
    springs = None if min(member.springs) == math.inf else member.springs
    return {"nodes": [names[member.start], names[member.end]], **tables, "bow": member.bow or None, "springs": springs}


def _load(load: AnyLoad, names: Mapping[Node, str]) -> Values:
    sizes = {key: size for key in ("x", "y", "moment") if (size := getattr(load, key, 0.0))} or {"y": 0.0}
    if isinstance(load, Load):
        return {"node": names[load.node], **sizes, "held": load.held or None}
    place = {"member": [names[load.member.start], names[load.member.end]], "at": getattr(load, "at", None)}
    return {**place, **sizes, "held": load.held or None}
