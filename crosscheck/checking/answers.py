"""Reading another program's loads from a table, and finding the case files that they belong to."""

import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from crosscheck.cases import load_case, read_toml
from crosscheck.checking.headings import Heading, heading_of, with_titles, with_units
from crosscheck.checking.paths import Points
from crosscheck.checking.references import Case, has_load_factor
from crosscheck.display.text import printable
from crosscheck.reading.load_curves import read_load_curve
from crosscheck.reading.tables import Row, Table, read_table
from fibre import InputError
from fibre.errors import suggest
from fibre.units import factor

_WITH_UNIT = re.compile(r"(.*\d)\s*([a-zA-Z]+)")
_MOST_ELEMENTS = 10**9
_LARGEST_LOAD = 1e30
_ROUNDING = 1e-4  # A sum may be shown to fewer digits than its terms.


@dataclass(frozen=True)
class Answers:
    """A case and its loads in N, by number of elements: None if that is not given. `rows` are those of the table."""

    name: str
    column: Case
    loads: dict[int | None, float] = field(default_factory=dict)
    rows: dict[int | None, int] = field(default_factory=dict)
    path: Points | None = None


@dataclass(frozen=True)
class AnswerTable:
    """Every case with its loads, the rows that could not be used, and notes on those that were passed over."""

    answers: list[Answers]
    problems: list[InputError] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def read_answers(path: Path, cases: list[Answers], sheet: str | None = None) -> AnswerTable:
    """Fill in the cases' loads from a table."""
    table = read_table(path, sheet, prefer=with_titles)
    heading, found = heading_of(table), AnswerTable(cases, notes=[*table.notes, *table.warnings])
    names = {_key(case.column.name): case for case in cases if _only_one_named(case.column.name, cases)}
    names |= {_key(case.name): case for case in cases}
    for row in table.rows:
        if row.number <= heading.row.number or row.cell(0).startswith("#") or row.cells == heading.row.cells:
            continue
        name = row.cell(heading.case)
        try:
            if case := names.get(_key(name)) or names.get(_key(re.split(r"[/\\]", name)[-1])):
                _take(row, table, heading, case)
            elif not any(case.rows for case in cases) and (units := _units(row, table, heading)):
                heading = units
            else:
                found.notes.append(f"Row {row.number} is passed over: {_why_no_case(row, table, heading, cases)}.")
        except InputError as error:
            found.problems.append(InputError(f"row {row.number}", printable(error.problem), error.fix, str(path)))
    if not found.problems and not any(case.loads for case in cases):
        raise InputError("load", "the table has no loads", "fill in each case's collapse load, in N", str(path))
    return found


def with_paths(table: AnswerTable, folder: Path) -> AnswerTable:
    """With each case's path, from the file of its name in a folder, if there is one."""
    cases = {_key(case.name): case for case in table.answers}
    for file in sorted(folder.glob("[!.~]*")) if folder.is_dir() else ():
        if file.suffix.lower() != ".csv" or not (case := cases.get(_key(file.stem))):
            table.notes.append(f"{folder.name}/{file.name} is passed over: it is no CSV file with the name of a case.")
            continue
        try:
            curve = read_load_curve(file)
            if curve.is_force and has_load_factor(case.column):
                raise InputError(
                    "", "its loads have a unit, but this case's answer is a factor", "give the load factor"
                )
            cases[_key(file.stem)] = replace(case, path=curve[:2])
        except InputError as error:
            key = f"{folder.name}/{file.name}" + f", {error.key}" * bool(error.key)
            table.problems.append(InputError(key, error.problem, error.fix))
    return replace(table, answers=[cases[_key(case.name)] for case in table.answers])


def read_cases(folder: Path) -> list[Answers]:
    """The case files of a folder, in order of name and with no loads yet. Other TOML files are passed over."""
    try:
        files = sorted(file for file in folder.iterdir() if file.suffix.lower() == ".toml" and file.name[0] != ".")
    except OSError as error:
        problem = f"the folder cannot be read ({error.strerror})"
        raise InputError("--cases", problem, "name the folder of the case files", str(folder)) from None
    cases = [Answers(file.stem, load_case(file)) for file in files if is_case(file)]
    if not cases:
        fix = "name their folder with --cases; crosscheck suite writes a set"
        raise InputError("", "this folder has no case files", fix, str(folder))
    return cases


def is_case(file: Path) -> bool:
    """Whether a TOML file is a case file, and no study or a file of settings."""
    keys = read_toml(file).keys()
    return bool(keys & {"section", "material", "column", "member"}) and not keys & {"vary", "study"}


def _only_one_named(name: str, cases: list[Answers]) -> bool:
    return sum(_key(case.column.name) == _key(name) for case in cases) == 1


def _key(name: str) -> str:
    return unicodedata.normalize("NFC", name).strip().removeprefix("'").casefold().removesuffix(".toml")


def _answer_cells(row: Row, heading: Heading) -> list[str]:
    return [cell for place in (heading.load, heading.factor) if place is not None and (cell := row.cell(place))]


def _units(row: Row, table: Table, heading: Heading) -> Heading | None:
    """The heading with a row of units. A case's row has a number, but "1" and "-" are the unit of a factor."""
    cells = _answer_cells(row, heading)
    has_number = any(cell != "1" and table.number(cell) is not None for cell in cells)
    return None if has_number or not cells else with_units(heading, row)


def _why_no_case(row: Row, table: Table, heading: Heading, cases: Sequence[Answers]) -> str:
    """Why a row that names no case does no harm. Any other may be a misspelt case, and is refused."""
    name, cells = row.cell(heading.case), _answer_cells(row, heading)
    label = name or next((cell for cell in row.cells if cell and table.number(cell) is None), "")
    if any(Row(row.number, (word,)).is_summary for word in label.strip("*=_").split()):
        return f'"{label[:80]}" sums up other rows'
    if not any(character.isdigit() for cell in cells for character in cell):
        if cells and not any(case.rows for case in cases) and " " not in cells[0]:
            raise InputError("", f'"{cells[0][:80]}" is no load, and no unit of force', "write a unit such as N or kN")
        return "it names no case, and has no load"
    if name:
        raise InputError("", f'the case "{name[:80]}" is unknown', suggest(name, (case.name for case in cases)))
    total = sum(load for case in cases for load in case.loads.values()) / (heading.unit or 1.0)
    several = sum(len(case.loads) for case in cases) > 1
    if several and math.isclose(table.number(cells[0]) or 0.0, total, rel_tol=_ROUNDING):
        return "it holds the sum of the loads above"
    raise InputError("", "the case is missing", "give the name of its file")


def _take(row: Row, table: Table, heading: Heading, case: Answers) -> None:
    is_factor = has_load_factor(case.column)
    cell, elements = row.cell(_place(heading, case, is_factor)), _elements(row, table, heading)
    if not cell and _answer_cells(row, heading):
        wanted = "load_factor" if is_factor else "load"
        raise InputError("", f"the answer of {case.name} stands under the wrong title", f"move it under {wanted}")
    if not cell:
        if elements:
            raise InputError("", f"{case.name} has no load for {elements} elements", "give it, or delete the row")
        case.rows.setdefault(0, row.number)  # No mesh has 0 elements.
        return
    if any(table.number(extra) is not None for extra in row.cells[len(heading.row.cells) :]):
        fix = "put quotes round a number that has a comma in it, or part the cells with semicolons"
        raise InputError("", f"{case.name} has more numbers than there are titles", fix)
    load = table.number(cell) if is_factor else _force(cell, table, heading)
    if load is None or abs(load) > _LARGEST_LOAD:
        fix = "give its load factor" if is_factor else "give it in N"
        raise InputError("", f'the load of {case.name}, "{cell[:80]}", is no number', fix)
    for earlier in _clashes(case, elements):
        fix = "keep one row, or give each its own number of elements"
        raise InputError("", f"{case.name} is repeated from row {earlier}", fix)
    case.loads[elements], case.rows[elements] = load, row.number


def _place(heading: Heading, case: Answers, is_factor: bool) -> int:
    """The column of a case's answer. A factor may stand under the title "load", if that has no unit."""
    if is_factor and heading.factor is not None:
        return heading.factor
    if heading.load is not None and not (is_factor and heading.unit):
        return heading.load
    if is_factor:
        problem = f"{case.name} states its loads, so its answer is a load factor and no force"
        raise InputError("", problem, "add a column with the title load_factor")
    problem = f"{case.name} has no [loads], so its answer is a force and no load factor"
    raise InputError("", problem, "add a column with the title load")


def _force(cell: str, table: Table, heading: Heading) -> float | None:
    """In N. A cell's own unit comes before the heading's."""
    if (number := table.number(cell)) is not None:
        return number * (heading.unit or 1.0)
    if (match := _WITH_UNIT.fullmatch(cell)) and (number := table.number(match[1])) is not None:
        return number * factor(match[2], "force")
    return None


def _clashes(case: Answers, elements: int | None) -> Iterator[int]:
    return (case.rows[mesh] for mesh in case.loads if mesh == elements or None in (mesh, elements))


def _elements(row: Row, table: Table, heading: Heading) -> int | None:
    if heading.elements is None or not (cell := row.cell(heading.elements)):
        return None
    count = table.number(cell)
    if count is None or not count.is_integer() or not 1 <= count <= _MOST_ELEMENTS:
        raise InputError("", f'"{cell[:80]}" is no number of elements', "give a whole number from 1 up, or nothing")
    return int(count)
