"""A dotted key of [vary]: its usual spelling, its unit, and where it goes in a case."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pydantic import TypeAdapter, ValidationError

from crosscheck.case_tables.case_keys import ENDS, PLACE_IN_PAIR, Case, keys_of
from crosscheck.cases.frames.schema import SECTION_TABLES
from crosscheck.cases.hints import hint
from crosscheck.cases.schema import DIMENSIONS
from crosscheck.cases.validating import listed
from crosscheck.cases.values import unit_of
from fibre import InputError

LENGTH_KEYS = ("length", "slenderness", "lambda_bar")
_OF_NODES = ("nodes", "supports")


@dataclass(frozen=True)
class Key:
    """A place in a case: "material.E", "loads.moments.2" for one end, or "brace.1.at" for the first brace."""

    name: str

    @classmethod
    def known(cls, text: str, case: Case) -> "Key":
        """The key in its usual spelling."""
        every, text = keys_of(case), _plain(text)
        table, _, rest = text.partition(".")
        only = f"{table}.1.{rest}" if len(listed(case, table)) == 1 else ""  # The only brace needs no number.
        found = [name for name in every if _plain(name) in (text, only)]
        if len(found) > 1:
            raise InputError("", "two nodes differ only in letter case, which a key ignores", "rename one of them")
        if found:
            return cls(found[0])
        beside = [name for name in every if name.lower().rpartition(".")[0] == text.rpartition(".")[0]]
        whole = [name for name in every if name.lower().endswith(f".{text}")]
        example = "member.1.bow" if "member" in case else "brace.1.at"
        fix = f'write a table and its key, as in "material.fy", and number what is repeated, as in "{example}"'
        if whole or beside:
            names = [name for name in whole if name.count(".") == whole[0].count(".")] if whole else []
            fix = f'did you mean "{names[0]}"?' if len(names) == 1 else hint(text, names or beside)
        raise InputError("", "this case has no such key", fix)

    @cached_property
    def sets_length(self) -> bool:
        """Whether it is one of the three ways to give a member's length."""
        return self.name.removeprefix("column.") in LENGTH_KEYS

    @property
    def whole(self) -> str:
        """The name without a table's number or an end, as warnings have it."""
        parts = [part for part in self.name.split(".") if not part.isdigit()]
        return ".".join(parts[:-1] if parts[-2:-1] == ["points"] else parts)

    def unit(self, case: Case) -> str:
        """The unit of a bare number, or "" if it has none."""
        return unit_of(keys_of(case)[self.name])

    def convert(self, values: Sequence[object], case: Case) -> list[Any]:
        """Values as a file gives them, in N, mm and MPa. Words and fractions such as "L/1000" stay text."""
        adapter = TypeAdapter(keys_of(case)[self.name])
        return [converted(adapter, value) for value in values]

    @cached_property
    def path(self) -> tuple[str, ...]:
        """The parts of the name, as the tables of a case have them. A node keeps its letter case."""
        return tuple((self.name if self.name.startswith(_OF_NODES) else self.name.lower()).split("."))

    def put(self, case: dict[str, Any], value: object) -> None:
        """Set the key. What holds it is copied first, so `case` need only be a shallow copy."""
        table, *rest = self.path
        holder: Any = listed(case, table) if rest[0].isdigit() and table not in _OF_NODES else case.get(table, {})
        if table == "member":
            holder = _with_own(holder, rest, case)
        elif table == "supports":
            holder = {
                node: kind for node, kind in holder.items() if node in case["nodes"] or _plain(node) != _plain(rest[0])
            }
        elif rest[0] in ENDS and len(rest) == 2:
            holder = {**holder, rest[0]: _both_ends(holder, rest[0])}
        elif self.sets_length:
            holder = {key: given for key, given in holder.items() if key not in LENGTH_KEYS}
        case[table] = _with(holder, rest, value)


def _plain(name: str) -> str:
    return name.replace(" ", "").lower()


def _with(holder: Any, path: Sequence[str], value: object) -> Any:
    """A copy of a table or a list, with one value deep inside it replaced."""
    if not path:
        return value
    part, *rest = path
    if isinstance(holder, dict):
        given = holder.get(part, [0.0, 0.0] if part in ENDS else {})
        is_prismatic = part in DIMENSIONS and not isinstance(given, list | tuple)
        return {**holder, part: _with([given, given] if is_prismatic else given, rest, value)}
    index = int(part) - 1 if part.isdigit() else PLACE_IN_PAIR.get(part)
    if index is None or not isinstance(holder, list | tuple) or index >= len(holder):
        return holder  # The case is at fault here, and reading it will say how.
    return [*holder[:index], _with(holder[index], rest, value), *holder[index + 1 :]]


def _with_own(members: list[Any], path: Sequence[str], case: Case) -> Any:
    """The members of a frame, where the one on this path has a copy of what it shared, or had by default."""
    number, key, *rest = path
    if not rest or key in members[int(number) - 1] or key == "material":  # A material takes the keys that it lacks.
        return members
    return _with(members, [number, key], case.get(key, {}) if key in SECTION_TABLES else [math.inf, math.inf])


def _both_ends(table: Mapping[str, Any], key: str) -> Any:
    given = table.get(key, [0.0, 0.0])
    if isinstance(given, list | tuple) or key != "eccentricity":
        return given
    supports = str(table.get("supports", "")).strip().lower().split("-")
    return [0.0 if held in ("fixed", "guided") else given for held in (supports[0], supports[-1])]


def converted(adapter: TypeAdapter[Any], value: object) -> Any:
    """One value as a file gives it, in N, mm and MPa."""
    try:
        result = adapter.validate_python(value)
    except ValidationError as error:
        cause = error.errors()[0].get("ctx", {}).get("error")
        if isinstance(cause, InputError):
            raise cause from None
        fix = "write it as in a case file"
        if error.errors()[0]["type"] == "tuple_type":
            fix = 'list pairs, or vary one of the two, as in "loads.moments.2" or "nodes.B.x"'
        raise InputError("", f"{str(value)[:40]} does not fit here", fix) from None
    if isinstance(result, list) and not isinstance(value, list):  # One eccentricity or dimension for both ends.
        result = result[0]
    return value if isinstance(value, int) else result
