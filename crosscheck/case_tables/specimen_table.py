"""A table of tests as people save it: its header, its specimens, and the member that each row describes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from crosscheck.case_tables.cells import cell_value, is_empty, measured_value, require_fitting_unit
from crosscheck.case_tables.frames import frame_near_misses, frame_places, merged_frame, require_felt
from crosscheck.case_tables.merging import merged, shared_values
from crosscheck.case_tables.titles import (
    MEASURED,
    NAME,
    TEST_FACTOR,
    TEST_LOAD,
    TEST_MOMENT,
    Finder,
    Place,
    Title,
    count_keys,
    member_place,
    names_a_result,
    near_misses,
    nearest_key,
    read_titles,
)
from crosscheck.cases import build_case, read_toml
from crosscheck.cases.case_file import require_tables
from crosscheck.cases.frames import building, is_frame
from crosscheck.cases.validating import inside
from crosscheck.comparison.results.measured import factor_of_force, factor_of_moment
from crosscheck.reading.numbers import readings
from crosscheck.reading.tables import Row, Table, read_table
from fibre import Column, Frame, InputError
from fibre.errors import suggest
from fibre.units import is_unit

_DEEPEST_HEADER = 100  # Rows of titles and notes that may stand above the header.
_NAMING = (NAME, "specimen", "specimen_id", "id", "label")
_FILE_KEYS = ("mesh", "file")


class Test(NamedTuple):
    """A member or a frame, and what it carried: its load factor if it has loads, and otherwise its load in N."""

    column: Column | Frame
    measured: float


@dataclass(frozen=True)
class SpecimenTable:
    """The `rows` that are specimens, and the `shared` keys of the file `case`."""

    table: Table
    titles: Sequence[Title]
    rows: Sequence[Row]
    shared: Mapping[str, Any]
    case: Path
    notes: Sequence[str]
    warnings: Sequence[str]

    @property
    def carried(self) -> list[Title]:
        """The columns that are no keys."""
        return [title for title in self.titles if title.place is None and title.text]

    def titled(self, text: str) -> Title:
        """The column with this title, with or without its unit, or with this key."""
        wanted = " ".join(text.split()).lower()
        for title in sorted(self.titles, key=lambda title: title.text != text):
            if wanted in (title.text.lower(), title.stem, str(title.place or "").lower()) and wanted:
                return title
        fix = suggest(text, [title.text for title in self.titles if title.text])
        raise InputError("--group", f'no column has the title "{text}"', fix, self.table.file)

    def name(self, row: Row) -> str:
        """A row's own name, or else its number."""
        names = (row.cell(title.index) for stem in _NAMING for title in self.titles if title.stem == stem)
        return next(names, "") or f"row {row.number}"

    def test(self, row: Row) -> Test:
        """The member and the result in a row. A fault in it raises `InputError`."""
        values = self.values(row)
        results = {
            t.stem: measured_value(values.pop(t.place), t, t.place)
            for t in self._results
            if t.place and t.place in values
        }
        column = build_case({**with_row(self.shared, values), "name": self.name(row)}, self.case)
        return Test(column, _measured(column, results))

    def values(self, row: Row) -> dict[Place, Any]:
        """A row's keys, as a case file would hold them. A fault in it raises `InputError`."""
        if any(row.cells[len(self.titles) :]):
            raise InputError("", "the row has more cells than there are titles", "quote a cell that holds a separator")
        own = {}
        for title in self.titles:
            if title.place and title.stem != NAME and not is_empty(cell := row.cell(title.index)):
                with inside(title.text):
                    own[title.place] = self._value(cell, title, title.place)
        return own

    @property
    def _results(self) -> list[Title]:
        return [title for title in self.titles if title.stem in MEASURED]

    def _value(self, cell: str, title: Title, place: Place) -> Any:
        if place.key in _FILE_KEYS:  # It lies beside the table, and a shared one beside the case.
            return str(Path(self.table.file).absolute().parent / cell)
        return cell_value(cell, title, place, self.table)


def with_row(shared: Mapping[str, Any], own: Mapping[Place, Any]) -> dict[str, Any]:
    """The case that a row's keys make of the shared ones."""
    return (merged_frame if is_frame(shared) else merged)(shared, own)


def read_specimens(path: Path, case: Path | None, sheet: str | None) -> SpecimenTable:
    """The table in a file. Only a fault that every row shares raises `InputError`."""
    shared = {} if case is None else read_toml(case)
    with inside(file=str(case)):
        if is_frame(shared):
            building.require_tables(shared)
        else:
            require_tables(shared, needed=())
    table = read_table(path, sheet, lambda sheets: [own for own in sheets if _header_index(own) is not None])
    with inside(file=str(path)):
        return _read(table, *_header(table), shared, case or path)


def read_cases(path: Path, sheet: str | None, shared: Mapping[str, Any], case: Path) -> SpecimenTable:
    """A table of cases, which needs no measured results. Its header is the first row that names the most keys."""
    table, find = read_table(path, sheet), _finder(shared)
    counts = [count_keys(row.cells, find) for row in table.rows[:_DEEPEST_HEADER]]
    if not max(counts):
        fix = 'begin with titles such as "section.name", "length (m)" and "fy"'
        raise InputError("", "no title is a key of the case", fix, str(path))
    index = counts.index(max(counts))
    with inside(file=str(path)):
        return _read(table, table.rows[index], table.rows[index + 1 :], shared, case)


def _finder(shared: Mapping[str, Any]) -> Finder:
    return frame_places(shared) if is_frame(shared) else member_place


def _read(table: Table, header: Row, below: list[Row], shared: Mapping[str, Any], case: Path) -> SpecimenTable:
    titles = read_titles(header.cells, dict(shared_values(shared)), _finder(shared))
    if is_frame(shared):
        require_felt(titles, shared)
    if below and _holds_units(below[0], titles):
        titles, below = [_with_unit(title, below[0].cell(title.index)) for title in titles], below[1:]
    for title in titles:
        if title.place and title.stem != NAME:
            require_fitting_unit(title, title.place)
    # The header may be repeated on each page, and a rule may be drawn in dashes.
    filled = (row for row in below if any(letter.isalnum() for cell in row.cells for letter in cell))
    rows, notes = _specimens([row for row in filled if row.cells != header.cells], titles)
    if not rows:
        raise InputError("", "the table has no specimens", "give one row for each, below the titles")
    titles = [_named_if_used(title, rows) for title in titles]
    misses = (
        frame_near_misses(titles, shared)
        if is_frame(shared)
        else near_misses(titles, lambda title: {row.cell(title.index) for row in rows})
    )
    notes, warnings = [*map(_sentence, table.notes), *notes], [*map(_sentence, table.warnings), *misses]
    return SpecimenTable(table, titles, rows, shared, case, notes, warnings)


def _header_index(table: Table) -> int | None:
    return next((index for index, row in enumerate(table.rows[:_DEEPEST_HEADER]) if names_a_result(row.cells)), None)


def _header(table: Table) -> tuple[Row, list[Row]]:
    if (index := _header_index(table)) is not None:
        return table.rows[index], table.rows[index + 1 :]
    cells = (cell for row in table.rows[:_DEEPEST_HEADER] for cell in row.cells if "t" in cell.lower())
    near = next((cell for cell in cells if nearest_key(cell.lower().partition(" ")[0]) in MEASURED), "")
    fix = f'rename "{near}"' if near else f'give the measured loads a title such as "{TEST_LOAD} (kN)"'
    raise InputError("", f"no column has the title {TEST_LOAD}, {TEST_FACTOR} or {TEST_MOMENT}", fix)


def _holds_units(row: Row, titles: Sequence[Title]) -> bool:
    """Whether a row has a unit or nothing under the measured result, a unit under some key, and no number."""
    cells = {title: row.cell(title.index).strip("()[] ") for title in titles if title.place and title.stem != NAME}
    results = [cell for title, cell in cells.items() if title.stem in MEASURED and not is_empty(cell)]
    return not any(map(readings, cells.values())) and all(map(is_unit, results)) and any(map(is_unit, cells.values()))


def _with_unit(title: Title, cell: str) -> Title:
    unit = cell.strip("()[] ")
    if title.unit and not is_empty(unit) and unit.lower() != title.unit.lower():
        raise InputError(title.text, f'the row of units says "{unit}"', "give the unit once")
    return replace(title, unit=title.unit or unit)


def _specimens(rows: Sequence[Row], titles: Sequence[Title]) -> tuple[list[Row], list[str]]:
    """The rows that are specimens, and a note on the totals and the remarks among them."""
    specimens, others = [], []
    first = min(title.index for title in titles if title.text)
    for row in rows:
        text = next(filter(None, row.cells))
        lone = sum(map(bool, row.cells)) == 1 and any(row.cells[: first + 1])
        # A specimen that has only its name is a bad row. A remark has several words, or none.
        if _is_total(row, titles) or (lone and (" " in text or not text[0].isalnum())):
            others.append(f'{row.number} ("{text[:30]}")')
        else:
            specimens.append(row)
    return specimens, [f"Passed over, being a total or a remark: row {', '.join(others)}."] * bool(others)


def _is_total(row: Row, titles: Sequence[Title]) -> bool:
    """A specimen may be called SD or Max. Unlike a total, it gives words under its keys, such as a shape."""
    cells = (row.cell(title.index) for title in titles if title.place and title.stem != NAME)
    first = next(filter(None, row.cells))
    return row.is_summary and not any(cell[:1].isalpha() and cell != first for cell in cells)


def _named_if_used(title: Title, rows: Sequence[Row]) -> Title:
    if title.text or not any(row.cell(title.index) for row in rows):
        return title
    return replace(title, text=f"column {title.index + 1}")


def _measured(column: Column | Frame, results: Mapping[str, float]) -> float:
    if column.loads is None and TEST_LOAD in results:
        return results[TEST_LOAD]
    if column.loads is None:
        fix = f"give it, or give loads for {TEST_FACTOR} or {TEST_MOMENT}"
        raise InputError(TEST_LOAD, "the measured load is missing", fix)
    if TEST_FACTOR in results:
        return results[TEST_FACTOR]
    # A moment may be given beside a force. An axial force says more than it, and a transverse one less.
    has_axial = isinstance(column, Column) and column.growing_loads.axial
    key = TEST_MOMENT if TEST_MOMENT in results and not (has_axial and TEST_LOAD in results) else TEST_LOAD
    if key not in results:
        raise InputError(TEST_FACTOR, "the measured result is missing", f"give it, {TEST_LOAD} or {TEST_MOMENT}")
    try:
        factor = (factor_of_force if key == TEST_LOAD else factor_of_moment)(column, results[key])
    except InputError as error:
        raise InputError(
            key, error.problem, error.fix.replace("the load factor", f"{TEST_FACTOR} or {TEST_MOMENT}")
        ) from None
    if factor <= 0:
        raise InputError(TEST_LOAD, "the growing loads never give this axial force", f"give {TEST_FACTOR}")
    return factor


def _sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."
