"""A table of load against displacement: another program's path, or a laboratory's record."""

import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

import numpy as np

from crosscheck.reading.tables import Row, Table, read_table
from fibre import InputError
from fibre.runtime.compiling import Floats
from fibre.units import Kind, factor, is_unit

_WORDS = {
    "displacement": r"displ|deflect|movement|shortening|sway|lvdt|delta\b|δ|[uvw]$"
    r"|weg\b|durchbieg|auslenk|verschieb|fl[eè]che|d[ée]place",
    "load": r"load|force|kraft|last\b|charge|carga|[fnp]$",
}
_UNIT = re.compile(r"(.*?)\s*(?:[(\[]\s*(.*?)\s*[)\]]|(?:[_/,]| in)\s*([a-zA-Zµμ]+))")
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]?$)")  # A spreadsheet's error, such as #DIV/0!, is none.
_NO_UNIT = ("", "-", "–", "1", "factor")
_DEEPEST_TITLES = 200


class LoadCurve(NamedTuple):
    """Readings in their order: the `displacement` in mm, and the `load` in N if it `is_force`, or else as it stands."""

    displacement: Floats
    load: Floats
    is_force: bool
    warnings: tuple[str, ...]


def read_load_curve(path: Path, sheet: str | None = None) -> LoadCurve:
    """The columns with titles such as displacement and load. A title, or a row below it, may give the unit."""
    table = read_table(path, sheet)
    try:
        index, columns = _titles(table)
        rows = [row for row in table.rows[index + 1 :] if row.cells != table.rows[index].cells and not row.is_summary]
        units = [_split(table.rows[index].cell(column))[1] for column in columns]
        if rows and all(table.number(rows[0].cell(column)) is None for column in columns):
            units = [unit or rows[0].cell(column).strip("()[] ") for unit, column in zip(units, columns, strict=True)]
            rows = rows[1:]
        kinds: tuple[Kind, ...] = "length", "force"
        sizes = [1.0 if unit in _NO_UNIT else factor(unit, kind) for unit, kind in zip(units, kinds, strict=True)]
        width = len(table.rows[index].cells)
        values = [
            _numbers(table, row, columns, width)
            for row in rows
            if any(map(row.cell, columns)) and not _COMMENT.match(row.cell(0))
        ]
        if len(values) < 2:
            raise InputError("", "it has fewer than two readings", "give a row for each step, below the titles")
    except InputError as error:
        raise error.within(file=str(path)) from None
    displacement, load = (np.array(values) * sizes).T
    return LoadCurve(displacement, load, units[1] not in _NO_UNIT, table.warnings)


def _split(title: str) -> tuple[str, str]:
    """A title's words and its unit."""
    title = unicodedata.normalize("NFKC", title).lstrip("# ")
    found = _UNIT.fullmatch(title)
    return (found[1], found[2] or found[3] or "") if found and (not found[3] or is_unit(found[3])) else (title, "")


def _titles(table: Table) -> tuple[int, list[int]]:
    """The index of their row, and the columns of the displacement and the load."""
    for index, row in enumerate(table.rows[:_DEEPEST_TITLES]):
        stems = [_split(cell)[0].lower() for cell in row.cells]
        found = {key: _columns(key, stems) for key in _WORDS}
        found["load"] = [column for column in found["load"] if column not in found["displacement"]]
        if all(found.values()):
            for key, columns in found.items():
                if len(columns) > 1:
                    names = " and ".join(f'"{row.cell(column)}"' for column in columns)
                    raise InputError(
                        f"row {row.number}", f"{names} could each be the {key}", f'call the right one "{key}"'
                    )
            return index, [columns[0] for columns in found.values()]
    raise InputError(
        "", "no row has the titles displacement and load", 'begin with them, as in "displacement (mm),load (kN)"'
    )


def _columns(key: str, stems: list[str]) -> list[int]:
    alike = [column for column, stem in enumerate(stems) if re.search(rf"(?<![^\W_])(?:{_WORDS[key]})", stem)]
    return [column for column in alike if stems[column] == key] or alike


def _numbers(table: Table, row: Row, columns: list[int], width: int) -> list[float]:
    if any(row.cells[width:]):
        raise InputError(
            f"row {row.number}", "it has more cells than there are titles", "part the cells with semicolons"
        )
    numbers = [table.number(row.cell(column)) for column in columns]
    if None in numbers:
        cell = row.cell(columns[numbers.index(None)])
        raise InputError(f"row {row.number}", f'"{cell[:40]}" is no number', "give both readings, or delete the row")
    return [number or 0.0 for number in numbers]
