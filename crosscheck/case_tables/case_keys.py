"""Every dotted key that a case can have, with the type of its value."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any

from crosscheck.cases import values as kinds
from crosscheck.cases.case_file import REPEATED, brace_keys
from crosscheck.cases.frames import is_frame
from crosscheck.cases.frames import schema as frames
from crosscheck.cases.schema import DIMENSIONS, TABLES, types_of
from crosscheck.cases.validating import listed
from fibre.loads import KINDS

# Keys with a value for each end, and the type of one.
ENDS = {"eccentricity": kinds.Length, "springs": kinds.Spring} | dict.fromkeys(DIMENSIONS, kinds.Length)
ENDS |= {key: kinds.Moment for key, kind in KINDS.items() if kind.form == "ends"}
POINT = {"at": kinds.Number, "force": kinds.Force}
_NODE = {"x": kinds.Length, "y": kinds.Length}
PLACE_IN_PAIR = {name: index for pair in (POINT, _NODE) for index, name in enumerate(pair)}

Case = Mapping[str, Any]
Typed = Iterator[tuple[str, Any]]


def keys_of(case: Case) -> dict[str, Any]:
    """The type of each key. Tables that are repeated are numbered from 1."""
    return dict(_of_frame(case) if is_frame(case) else _of_member(case))


def _of_member(case: Case) -> Typed:
    for name, types in TABLES.items():
        if name in REPEATED:
            for number, table in enumerate(listed(case, name), start=1):
                yield from _in_table(f"{name}.{number}", types_of(brace_keys(table)) if name == "brace" else types)
        else:
            yield from _in_table(name, types)
    loads = case.get("loads", {})
    for name, table in ("loads", loads), ("loads.held", loads.get("held")):
        points = table.get("points") if isinstance(table, dict) else None
        for number, point in enumerate(points if isinstance(points, list) else [], start=1):
            if isinstance(point, list) and len(point) == len(POINT):
                yield from _in_table(f"{name}.points.{number}", POINT)


def _of_frame(case: Case) -> Typed:
    yield from _in_table("frame", frames.TABLES["frame"])
    for name in frames.SECTION_TABLES:
        yield from _in_table(name, TABLES[name])
    for node in case.get("nodes", {}):
        if "." not in node:
            yield f"nodes.{node}", tuple[kinds.Length, kinds.Length]
            yield from _in_table(f"nodes.{node}", _NODE)
            yield f"supports.{node}", Annotated[kinds.Word | list[kinds.Word], None]
    for number in range(1, len(listed(case, "member")) + 1):
        yield from _in_table(f"member.{number}", frames.TABLES["member"], {"springs": frames.Joint})
        for name in frames.SECTION_TABLES:
            yield from _in_table(f"member.{number}.{name}", TABLES[name])
    for name in "load", "spring", "mode":
        for number, table in enumerate(listed(case, name), start=1):
            yield from _in_table(
                f"{name}.{number}", frames.TABLES[frames.load_table(table) if name == "load" else name]
            )


def _in_table(name: str, types: Mapping[str, Any], ends: Mapping[str, Any] = ENDS) -> Typed:
    for key, kind in types.items():
        yield f"{name}.{key}", kind
        if key in ends:
            yield from ((f"{name}.{key}.{end}", ends[key]) for end in (1, 2))
