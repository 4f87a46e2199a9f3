"""The table of a study, whose rows are the values of one more grid."""

import functools
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import TypeAdapter

from crosscheck.case_tables.case_keys import ENDS
from crosscheck.case_tables.keys import Key, converted
from crosscheck.case_tables.specimen_table import SpecimenTable, read_cases
from crosscheck.case_tables.titles import NAME, Place, Title
from crosscheck.cases.schema import TABLES
from crosscheck.cases.values import unit_of
from crosscheck.reading.tables import Row
from fibre import InputError

ROW = Key(NAME)  # The key of that grid.


class TableRow(str):
    """A row's name, with its `own` keys, its `cells` as the CSV shows them, and the `fault` that spoils it, if any."""

    own: Mapping[Place, Any]
    cells: tuple[Any, ...]
    fault: InputError | None


class CaseTable(NamedTuple):
    """`units` has the titles of its columns in the CSV, each with the unit of a number there."""

    name: str
    rows: tuple[TableRow, ...]
    places: tuple[Place, ...]
    units: Mapping[str, str]
    notes: Sequence[str]
    warnings: Sequence[str]


def read_case_table(
    path: Path, sheet: str | None, case: Mapping[str, Any], file: Path, taken: Sequence[str]
) -> CaseTable:
    """The table at `path`, for the study in `file`. A column whose title is `taken` gets another."""
    table = read_cases(path, sheet, case, file)
    titles = [title for title in table.titles if title.text and title.stem != NAME]
    names, rows = Counter(map(table.name, table.rows)), []
    for row in table.rows:
        name = table.name(row)
        rows.append(_row(table, row, titles, name + f" (row {row.number})" * (names[name] > 1)))
    units: dict[str, str] = {}
    for title in titles:
        text = str(title.place) if _is_key(title) else title.text
        while text in units or text in taken:
            text += " (given)"
        units[text] = unit_of(_type(title.place)) if title.place and _is_key(title) else ""
    carried = ", ".join(title.text for title in titles if not _is_key(title))
    notes = [*table.notes, *[f"Carried along, being no keys: {carried}."] * bool(carried)]
    places = tuple(title.place for title in titles if title.place and _is_key(title))
    return CaseTable(path.name, tuple(rows), places, units, notes, table.warnings)


def _is_key(title: Title) -> bool:
    return bool(title.place and title.place.table)


def _type(place: Place) -> Any:
    return place.kind or (ENDS[place.key] if place.end else TABLES[place.table][place.key])


def _row(table: SpecimenTable, row: Row, titles: Sequence[Title], name: str) -> TableRow:
    found = TableRow(name)
    found.own, found.fault = {}, None
    try:
        found.own = {place: value for place, value in table.values(row).items() if place.table}
    except InputError as error:
        found.fault = InputError(error.key, error.problem, error.fix)
    found.cells = tuple(_cell(table, row.cell(title.index), title.place, found.own) for title in titles)
    return found


def _cell(table: SpecimenTable, text: str, place: Place | None, own: Mapping[Place, Any]) -> Any:
    """A key in N, mm and MPa, and any number in one spelling, so that the study is the same however it was saved."""
    with suppress(InputError):
        if place in own and place and place.key not in ("mesh", "file"):
            value = converted(_adapter(place), own[place])
            return float(f"{value:.12g}") if isinstance(value, float) else text if isinstance(value, str) else value
        if (number := table.table.number(text)) is not None:
            return int(number) if number.is_integer() else number
    return text


@functools.cache
def _adapter(place: Place) -> TypeAdapter[Any]:
    return TypeAdapter(_type(place))
