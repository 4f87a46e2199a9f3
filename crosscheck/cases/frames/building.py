"""From the tables of a case file to a `Frame`."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from crosscheck.cases.frames import schema
from crosscheck.cases.frames.joining import nodes_along, require_met, split
from crosscheck.cases.frames.nodes import Nodes, supports_of
from crosscheck.cases.frames.sections import Sections
from crosscheck.cases.hints import hint
from crosscheck.cases.suspect_inputs.lengths import imperfection_slip
from crosscheck.cases.suspect_inputs.settings import TWICE_COUNTED
from crosscheck.cases.suspect_inputs.stated import is_stated
from crosscheck.cases.validating import Table, checked, inside, listed, numbered
from crosscheck.display.text import some_of
from fibre import Frame, InputError, Load, Member, MemberLoad, ModeShape, Node, PointLoad, Spring
from fibre.buckling_curves import EQUIVALENT
from fibre.column.bows import offset_in_mm
from fibre.errors import require_fraction
from fibre.frame import AnyLoad
from fibre.units import size_of

TOP = ("name", "frame", "nodes", "supports", "member", "load", "spring", "mode", *schema.SECTION_TABLES)
REPEATED = ("member", "load", "spring", "mode")
_IN_ITS_PLANE = (
    "that cannot be stated: a frame is solved in its plane, and is taken to be held out of it everywhere. "
    "Check each member between its lateral braces as a case of its own"
)
_OF_ONE_MEMBER = {
    "loads": "give each load a [[load]] of its own",
    "brace": "for a brace in the plane, put a node there, and give it a support or a [[spring]]",
    "lateral": _IN_ITS_PLANE,
    "zone": "that cannot be stated: a frame's sections have no zones",
}
_ELSEWHERE = re.compile(r"it belongs (in|on a line of its own, as) \[(column|loads|lateral|brace|zone)\b[^;]*; here, ")
# The file's keys for the arguments of `Frame`.
_KEYS = {
    "members": "member",
    "loads": "load",
} | {key: f"frame.{key}" for key in schema.Frame.model_fields}

Parts = Mapping[frozenset[Node], Sequence[Member]]  # By the two nodes of each [[member]], what it was split into.


def is_frame(case: Table) -> bool:
    """Whether a case, as `read_toml` gives it, describes a frame."""
    return "member" in case or ("nodes" in case and "column" not in case)


def build_frame(case: Table, path: Path) -> Frame:
    """The frame of a case as `read_toml` gives it. Other files are found beside `path`."""
    with inside(file=str(path)), _without_member_tables():
        require_tables(case)
        nodes, sections, warnings = Nodes(case["nodes"]), Sections(case, path.parent), list[str]()
        whole = {}
        for key, table in numbered(case, "member"):
            with _inside_member(key):
                whole[key] = _member(table, nodes, sections, warnings)
            if isinstance(bow := checked(schema.MemberKeys, {"bow": table.get("bow", 0)})["bow"], int | float) and bow:
                warnings.append(
                    imperfection_slip(f"{key}.bow", bow, whole[key].length, bare=not is_stated(table["bow"]))
                )
        nodes.require_apart()
        require_met(nodes.values(), list(whole.values()))
        parts = _joined(whole, list(nodes.values()), warnings)
        supports = list(supports_of(case["supports"], nodes))
        loads, springs = list(_loads(case, nodes, parts)), list(_springs(case, nodes))
        with inside("frame"):
            options = checked(schema.Frame, case.get("frame", {}))
        options["with_units"] = _stated(case)
        options["modes"] = list(_modes(case))
        options["name"] = str(case.get("name", path.stem.strip("<>")))
        options["notes"] = [*dict.fromkeys(filter(None, warnings)), *sections.told("warnings")]
        members = [member for own in parts.values() for member in own]
        try:
            return Frame(members, supports, loads, springs, remarks=list(sections.told("notes")), **options)
        except InputError as error:
            raise InputError(_KEYS.get(error.key, error.key), error.problem, error.fix) from None


def require_tables(case: Table) -> None:
    """Refuse a case whose top level is not a name and a frame's tables."""
    if "column" in case and "member" in case:
        fix = "take [column] away for a frame, which crosscheck run solves too, or take [[member]] away"
        raise InputError("member", "[[member]] makes this a frame, and [column] a single member", fix)
    for key, value in case.items():
        if key in ("vary", "study"):
            raise InputError(key, "this is a study file", "run it with crosscheck study")
        if key in _OF_ONE_MEMBER:
            sideways = key == "brace" and re.search(r"(?i)'(z|twist)'", str(value))
            fix = _IN_ITS_PLANE if sideways else _OF_ONE_MEMBER[key]
            raise InputError(key, "this table is a single member's, and the file is a frame", fix)
        if key not in TOP:
            raise InputError(key, "this key is not known at the top of a frame's file", hint(key, TOP))
        if key == "name":
            if isinstance(value, dict | list):
                raise InputError(key, "this is no name", 'write name = "my frame"')
        elif not all(isinstance(table, dict) for table in (listed(case, key) if key in REPEATED else [value])):
            raise InputError(
                key, "this must be a table", f"write {_heading(key)} on a line of its own, and its keys below"
            )
    for key in "nodes", "member", "supports", "load":
        if not case.get(key):
            raise InputError(key, "this table is missing or empty", f"add {_heading(key)}, which every frame needs")


def _heading(name: str) -> str:
    return f"[[{name}]]" if name in REPEATED else f"[{name}]"


@contextmanager
def _without_member_tables() -> Iterator[None]:
    """Never send a key to a table that a frame cannot have."""
    try:
        yield
    except InputError as error:
        raise InputError(error.key, error.problem, _ELSEWHERE.sub("", error.fix), error.file) from None


def _stated(case: Table) -> frozenset[float]:
    """The sizes of the loads, springs and coordinates that are given with a unit."""
    tables = [*listed(case, "load"), *listed(case, "spring"), case["nodes"]]
    given = [value for table in tables for key, value in table.items() if key not in ("node", "member")]
    given += [table.get("springs") for table in listed(case, "member")]
    texts = [each for value in given for each in (value if isinstance(value, list | tuple) else [value])]
    return frozenset(size for text in texts if is_stated(text) and (size := size_of(text)))


@contextmanager
def _inside_member(key: str) -> Iterator[None]:
    """Place an error in a member, even if it already lies in one of its inline tables."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{key}.{error.key}".rstrip("."), error.problem, error.fix, error.file) from None


def _member(table: Table, nodes: Nodes, sections: Sections, warnings: list[str]) -> Member:
    values = checked(schema.MemberKeys, table, ("nodes", *schema.SECTION_TABLES))
    if "nodes" not in table:
        raise InputError("nodes", "this key is missing", 'add a line such as nodes = ["A", "B"]')
    start, end = nodes.pair(table["nodes"], "nodes")
    if start == end:
        raise InputError("nodes", f"the member {start.name}–{end.name} has no length", "give two nodes that lie apart")
    if values.get("rigid"):
        for key in table.keys() & {*schema.SECTION_TABLES}:
            raise InputError(key, f"a rigid link does not deform, and has no {key}", f"leave out {key}, or rigid")
        member = Member(start, end, rigid=True)
    else:
        section, end_section = sections.of(table, f"{start.name}–{end.name}")
        member = Member(start, end, section, end_section=end_section)
    bow = values.get("bow", 0.0)
    if bow == EQUIVALENT and not member.rigid:
        bow = member.equivalent_bow(*sections.words(table))
        warnings += [f"member.bow: {TWICE_COUNTED}"] * bool(member.section.residual)
    bow = offset_in_mm("bow", bow, member.length)
    return replace(member, bow=bow, springs=values.get("springs", member.springs))


def _joined(whole: Mapping[str, Member], nodes: Sequence[Node], warnings: list[str]) -> Parts:
    """Split each member wherever another ends along it, and refuse two that share a stretch."""
    parts, owners = {}, dict[frozenset[Node], Member]()
    for key, member in whole.items():
        joints = nodes_along(member, nodes)
        with _inside_member(key):
            parts[_ends(member)] = own = split(member, joints)
            for part in own:
                if (other := owners.setdefault(_ends(part), member)) is not member:
                    problem = f"the members {other.label} and {member.label} lie on top of one another"
                    raise InputError("nodes", problem, "keep one member between each two nodes")
        if joints:
            warnings.append(
                f"{key}: another member ends along {member.label}, at {some_of([node.name for node in joints])}. "
                "They are joined there. To state that, split the member."
            )
    return parts


def _ends(member: Member) -> frozenset[Node]:
    return frozenset((member.start, member.end))


def _loads(case: Table, nodes: Nodes, parts: Parts) -> Iterator[AnyLoad]:
    for key, table in numbered(case, "load"):
        with inside(key):
            if "node" in table and "member" in table:
                raise InputError("member", "the load is on both a node and a member", "give each a [[load]] of its own")
            loads = _on_member(table, nodes, parts) if "member" in table else [_on_node(table, nodes)]
            if not table.keys() & {"x", "y", "moment"}:
                raise InputError("", "the load has no size", "give x or y, or at a node or a place a moment")
        yield from loads


def _on_node(table: Table, nodes: Nodes) -> Load:
    if "at" in table:
        raise InputError("at", "this is a place on a member", 'leave it out, or give member = ["B", "C"] and no node')
    values = checked(schema.NodeLoad, table, ("node", "member"))
    if "node" not in table:
        raise InputError("", "the load is on nothing", 'add node = "B", or member = ["B", "C"]')
    return Load(nodes.named(table["node"], "node"), **values)


def _on_member(table: Table, nodes: Nodes, parts: Parts) -> Sequence[AnyLoad]:
    if "moment" in table and "at" not in table:
        fix = 'add at = 0.5 for a place on it, or give it a [[load]] with node = "B"'
        raise InputError("moment", "a moment acts at a node or a place, not along a member", fix)
    keys = schema.PointLoad if "at" in table else schema.MemberLoad
    values = checked(keys, table, ("member", *["at"] * ("at" not in table)))
    start, end = nodes.pair(table["member"], "member")
    ends = frozenset((start, end))
    loaded = parts.get(ends) or [part for own in parts.values() for part in own if _ends(part) == ends]
    if not loaded:
        problem = f"there is no member {start.name}–{end.name} to load"
        raise InputError("member", problem, "name the two nodes of one [[member]]")
    if "at" not in values:
        return [MemberLoad(member, **values) for member in loaded]
    require_fraction(at=(at := values.pop("at")))
    beyond = (at if loaded[0].start == start else 1 - at) * sum(part.length for part in loaded)  # From the first named.
    for part in loaded:
        if beyond <= part.length:
            break
        beyond -= part.length * (part is not loaded[-1])
    return [PointLoad(part, round(min(beyond / part.length, 1.0), 12), **values)]


def _modes(case: Table) -> Iterator[ModeShape]:
    for key, table in numbered(case, "mode"):
        with inside(key):
            mode = ModeShape(**checked(schema.Mode, table))
        yield mode


def _springs(case: Table, nodes: Nodes) -> Iterator[Spring]:
    for key, table in numbered(case, "spring"):
        with inside(key):
            values = checked(schema.GroundSpring, table, ("node",))
            if "node" not in table or not values:
                raise InputError("", "the spring holds nothing", 'give node = "A", and any of x, y and rotation')
            spring = Spring(nodes.named(table["node"], "node"), **values)
        yield spring
