"""Holding a table against its schema, and saying in the user's own keys what is wrong with it."""

from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from pydantic import ValidationError

from crosscheck.cases.hints import hint
from crosscheck.cases.schema import CHOICES, TABLES, Built, Keys, Kinds
from fibre import InputError

Table = Mapping[str, Any]

_SIMPLE = {"float": "a number", "int": "a whole number", "string": "text in quotes", "bool": "true or false"}
_LISTS = {
    "points": "a list of pairs, as in [[0.25, 100], [0.5, 200]]",
    "holes": "a list of outlines, as in [[[0, 0], [1, 0], [0, 1]]]",
    "bow_shape": '"mode", "sine", or a list of pairs, as in [[0.25, 3], [0.5, 4]]',
    "layer": 'a name in quotes, or a list of them, as in ["outline", "holes"]',
    "moments": "one for each end, as in [1e6, 0]",
    "lateral_moments": "one for each end, as in [1e6, 0]",
    "springs": "one for each end, as in [1e9, 0]",
}
# In these tables, another table's key would mean another thing: the height of a brace is not that of a load.
_OWNERS = {"brace": "a brace", "zone": "a zone", "lateral": "the direction out of the plane"}
_SAME_ANYWHERE = {("lateral_moments", "loads"), ("strain_limit", "column"), ("strain_length", "column")}
_EVERYDAY = (
    "height",
    "points",
    "angle",
    "area",
    "diameter",
    "stiffness",
    "type",
    "case",
    "at",
)  # These have many senses.


@contextmanager
def inside(table: str = "", file: str = "") -> Iterator[None]:
    """Place any `InputError` in this table or file."""
    try:
        yield
    except InputError as error:
        if table and error.file:  # The fault lies in a file that this table names.
            problem = ": ".join(filter(None, (error.file, error.key, error.problem)))
            raise InputError(table, problem, error.fix) from None
        raise error.within(table, file) from None


def checked(schema: type[Keys], table: Table, others: tuple[str, ...] = ()) -> dict[str, Any]:
    """The values that a table gives, in N, mm and MPa. `others` are keys that the caller deals with."""
    try:
        model = schema.model_validate({key: value for key, value in table.items() if key not in others})
    except ValidationError as error:
        raise _explain(error, table, [*schema.model_fields, *others]) from None
    return {key: value for key, value in vars(model).items() if value is not None}


def chosen(
    table: Table, key: str, kinds: Kinds[Built], default: str = ""
) -> tuple[Callable[..., Built], dict[str, Any]]:
    """The builder that a table's `key` names, and the checked values to give it."""
    if key not in table and (table or not default):
        refuse_unknown(table, (key, *(field for keys, _ in kinds.values() for field in keys.model_fields)))
        raise InputError(key, "this key is missing", f"add {key} = one of " + ", ".join(f'"{n}"' for n in kinds))
    word = str(table.get(key, default)).strip().lower()
    for name, (keys, builder) in kinds.items():
        if name.lower() == word:
            return builder, checked(keys, table, (key,))
    raise InputError(key, f'"{table[key]}" is not known', hint(word, kinds))


def refuse_unknown(table: Table, known: Collection[str]) -> None:
    """Refuse the first key that is not among the `known` ones."""
    names = {name.lower() for name in known}
    for key in table:
        if key not in names:
            raise unknown_key(key, known)


def unknown_key(key: str, known: Collection[str]) -> InputError:
    """The error for a key that has no place here. If it means the same elsewhere, the fix says where."""
    fix, here = hint(key, known), ", ".join(dict.fromkeys(known))
    owner = next((words for name, words in _OWNERS.items() if {*known} == {*TABLES[name]}), "")
    homes = [name for name, keys in TABLES.items() if key in map(str.lower, keys) and not {*known} <= {*keys}]
    if kinds := _kinds_with(key, known):
        fix = f"it belongs to {kinds}; here, use one of {here}"
    elif owner and homes and (key, homes[0]) not in _SAME_ANYWHERE:
        fix = f"that cannot be stated for {owner}, which has only {here}"
    elif key in TABLES:
        fix = f"it belongs on a line of its own, as [{key}]; here, use one of {here}"
    elif homes and len(key) > 1 and (key not in _EVERYDAY or owner):
        fix = f"it belongs in [{homes[0]}]; here, use one of {here}"
    return InputError(key, "this key is not known here", fix)


def _kinds_with(key: str, known: Collection[str]) -> str:
    """The other kinds of this table that have the key."""
    for word, kinds in CHOICES.values():
        names = [f'"{name}"' for name, (keys, _) in kinds.items() if key in map(str.lower, keys.model_fields)]
        if names and word in known:
            return f"{word} = {' or '.join(names)}"
    return ""


def _explain(error: ValidationError, table: Table, known: list[str]) -> InputError:
    # A misspelt key also leaves one missing, and it is the more useful to hear of.
    first = min(error.errors(), key=lambda item: item["type"] != "extra_forbidden")
    key = next((name for name in known if name.lower() == first["loc"][0]), str(first["loc"][0]))
    cause = first.get("ctx", {}).get("error")
    if isinstance(cause, InputError):
        return InputError(key, cause.problem, cause.fix)
    if first["type"] == "extra_forbidden":
        return unknown_key(key, known)
    if first["type"] == "missing" and len(first["loc"]) == 1:
        return InputError(key, "this key is missing", f"add a line {key} = ...")
    simple = None if key in _LISTS else _SIMPLE.get(first["type"].split("_")[0])
    given = first["input"] if simple else table[key.lower()]
    wanted = simple or _LISTS.get(key, "a pair, as in [0, 10]")
    return InputError(key, f"{str(given)[:40]} does not fit here", f"give {wanted}")


def listed(case: Table, name: str) -> list[Any]:
    """The tables of a name that may be repeated. A single one may have single brackets."""
    tables = case.get(name, [])
    return list(tables) if isinstance(tables, list) else [tables]


def numbered(case: Table, name: str) -> Iterator[tuple[str, Table]]:
    """The same, each with the key that messages call it by."""
    tables = listed(case, name)
    for number, table in enumerate(tables, start=1):
        yield f"{name}.{number}" if len(tables) > 1 else name, table
