"""From a cell to the value that a case file would hold."""

import functools
import re
import tomllib
from typing import Any

from pydantic import TypeAdapter, ValidationError

from crosscheck.case_tables.titles import TEST_LOAD, TEST_MOMENT, Place, Title
from crosscheck.cases.schema import TABLES
from crosscheck.cases.values import Force, Moment, Number
from crosscheck.reading.tables import Table
from fibre import InputError

# A dash is how a table says that a cell is empty, or that a quantity has no unit.
_DASHES = ("", "-", "–", "—")
_WITH_UNIT = re.compile(r"([-+−]?[\d.,]*\d)\s*([^\d\s.,/:].*)")
_DEGREES = ("deg", "degrees", "°")


def is_empty(cell: str) -> bool:
    """Whether a cell leaves its key out."""
    return cell in _DASHES


def require_fitting_unit(title: Title, place: Place) -> None:
    """Refuse a title whose unit is not one of its key, once and for all the rows."""
    one = f"1 {_unit(title)}"
    if not _unit(title) or any(_accepts(place, value) for value in (one, [one, one], [[1, one]])):
        return
    advice = "give a unit of this key, or none for N, mm and MPa; to carry the column along, rename it"
    raise InputError(title.text, f'"{title.unit}" is no unit of {place}', advice)


def cell_value(cell: str, title: Title, place: Place, table: Table) -> Any:
    """A number, a string with its unit, a word, or a list. A unit in the cell outranks the title's."""
    if cell.startswith("["):
        return _with_unit(_toml_list(cell), title, place)
    if (number := table.number(cell)) is not None:
        return cell if _takes_text(place) else _with_unit(number, title, place)
    quantity = _WITH_UNIT.fullmatch(cell)
    if quantity and not _takes_text(place) and (number := table.number(quantity[1])) is not None:
        return f"{number!r} {quantity[2]}"
    return cell


def measured_value(value: Any, title: Title, place: Place) -> float:
    """A test's load in N, its moment in N·mm, or its load factor."""
    try:
        number = float(_adapter(place).validate_python(value))
    except ValidationError:
        raise InputError(title.text, f'"{value}" is no measured result', "give a number") from None
    if not 0 < number < float("inf"):
        raise InputError(title.text, f"{number:g} is not positive", "give the size of the result, without a sign")
    return number


def _with_unit(value: Any, title: Title, place: Place) -> Any:
    if not _unit(title) or isinstance(value, str):
        return value
    if not isinstance(value, list):
        return f"{value!r} {_unit(title)}"
    if not place.table.endswith("section") and all(isinstance(pair, list) and len(pair) == 2 for pair in value):
        return [[at, _with_unit(size, title, place)] for at, size in value]  # The unit is that of the second.
    return [_with_unit(item, title, place) for item in value]


def _unit(title: Title) -> str:
    return "" if title.unit in _DASHES or (title.stem.endswith("angle") and title.unit in _DEGREES) else title.unit


def _toml_list(cell: str) -> Any:
    try:
        return tomllib.loads(f"cell = {cell}")["cell"]
    except (tomllib.TOMLDecodeError, RecursionError):
        raise InputError("", f"{cell[:40]} is no list", "write it as in a case file: [1.5, 0]") from None


@functools.cache
def _takes_text(place: Place) -> bool:
    return _accepts(place, "some words")


def _accepts(place: Place, value: object) -> bool:
    try:
        _adapter(place).validate_python(value)
    except ValidationError:
        return False
    return True


@functools.cache
def _adapter(place: Place) -> TypeAdapter[Any]:
    if not place.table:
        return TypeAdapter({TEST_LOAD: Force, TEST_MOMENT: Moment}.get(place.key, Number))
    return TypeAdapter(place.kind or TABLES[place.table][place.key])
