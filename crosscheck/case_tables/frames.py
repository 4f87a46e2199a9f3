"""Tests on a frame. The shared case states it, and a title is a key as a study spells it, such as `member.2.bow`."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from crosscheck.case_tables.case_keys import Case, keys_of
from crosscheck.case_tables.keys import Key
from crosscheck.case_tables.titles import MEASURED, NAME, Finder, Place, Title
from crosscheck.cases.frames.schema import SECTION_TABLES
from crosscheck.cases.validating import listed
from fibre import InputError

_BARE_ORDER = ("", "frame.", "material.", "section.", "residual.")


def frame_places(case: Case) -> Finder:
    """The keys that a frame's titles may name. A bare one is looked for in the tables that its members share."""
    keys = ((name, name.rpartition("."), kind) for name, kind in keys_of(case).items())
    places = {name.lower(): Place(table, key, kind=kind) for name, (table, _, key), kind in keys}
    places |= {word: Place("", word) for word in (NAME, *MEASURED)}
    return lambda stem: next((places[table + stem] for table in _BARE_ORDER if table + stem in places), None)


def require_felt(titles: Sequence[Title], case: Case) -> None:
    """Refuse a key of a shared table that every member replaces by its own, since it would change nothing."""
    members = [table for table in listed(case, "member") if not table.get("rigid")]
    for title in titles:
        table, _, rest = str(title.place or "").partition(".")
        if table in SECTION_TABLES and all(_has_own(member, table, rest.lower()) for member in members):
            problem = f"every member has its own {table}, so this would change nothing"
            raise InputError(title.text, problem, f'write "member.1.{table}.{rest}", or rename it to carry it along')


def _has_own(member: Mapping[str, Any], table: str, key: str) -> bool:
    own = member.get(table)
    return isinstance(own, dict) and (table != "material" or "law" in own or key in own)


def frame_near_misses(titles: Sequence[Title], case: Case) -> Iterator[str]:
    """A warning for each title that is carried along, though it is dotted as a key is, or is the end of one."""
    for title in titles:
        if title.place is None and title.stem:
            try:
                advice = f'did you mean "{Key.known(title.stem, case).name}"?'
            except InputError as error:
                advice = error.fix
            if "." in title.stem.strip(".") or any(name.lower().endswith(f".{title.stem}") for name in keys_of(case)):
                yield f'The title "{title.text}" is no key of this frame, so it is only carried along: {advice}'


def merged_frame(shared: Case, own: Mapping[Place, Any]) -> dict[str, Any]:
    """The frame with a row's keys. A whole pair is set before one of its ends."""
    case = dict(shared)
    for place, value in sorted(own.items(), key=lambda item: str(item[0]).count(".")):
        Key(str(place)).put(case, value)
    return case
