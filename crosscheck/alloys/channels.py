"""The columns of readings in a table, found below its titles and notes."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from crosscheck.alloys.headers import Unit, parse_unit, quantity_in, unit_in
from crosscheck.reading.numbers import readings
from crosscheck.reading.tables import Row, Table
from fibre.errors import InputError
from fibre.runtime.compiling import Floats
from fibre.units import Kind

_HEADER_DEPTH = 5
_WITH_UNIT = re.compile(r"(.*\d)\s*([^\d\s.,].*)")


@dataclass(frozen=True)
class Channel:
    """A column of readings: its place in the table, from 0, its title and its unit."""

    index: int
    title: str
    unit: Unit | None

    @property
    def kind(self) -> Kind | None:
        """What it measures. The unit outranks the name: a "Dehnung" in mm is an extension."""
        return self.unit.kind if self.unit else quantity_in(self.title)

    def __str__(self) -> str:
        return f"column {self.index + 1}" + (f' ("{self.title}")' if self.title else "")


@dataclass(frozen=True)
class Block:
    """The rows below a table's header, the channels in them, and what is said of the other rows."""

    table: Table
    rows: Sequence[Row]
    channels: tuple[Channel, ...]
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def values(self, channel: Channel) -> Floats:
        """A reading for each row, NaN where there is none."""
        return np.array([self._value(row, channel) for row in self.rows], dtype=float)

    def _value(self, row: Row, channel: Channel) -> float | None:
        cell = row.cell(channel.index)
        number, unit = _number_and_unit(cell)
        if unit and (channel.unit is None or unit.size != channel.unit.size):
            problem = f'"{cell}" is not in the unit of {channel}'
            raise InputError(f"row {row.number}", problem, "give the whole column in one unit")
        try:
            return self.table.number(number)
        except InputError as error:
            raise InputError(f"row {row.number}", error.problem, error.fix) from None


def find_block(table: Table) -> Block:
    """The readings of a table: its longest run of numbers, and all that shares a header with it."""
    rows = [row for row in table.rows if not _is_total(row)]
    first, columns = _longest_run(rows)
    last_title = next((index for index in reversed(range(first)) if _is_header(rows, index, columns)), -1)
    if last_title >= 0:  # A header that is repeated heads the readings from its first appearance.
        last_title = next(index for index, row in enumerate(rows) if row.cells == rows[last_title].cells)
    start = next(index for index in range(last_title + 1, first + 1) if len(_numeric(rows[index])) > 1)
    header = _header(rows[max(0, last_title + 1 - _HEADER_DEPTH) : last_title + 1])
    if table.spaced:
        header = [_regrouped(row, len(rows[first].cells)) for row in header]
    channels = (_channel(column, header, rows[first]) for column in columns)
    totals = [str(row.number) for row in table.rows if _is_total(row)]
    notes = [f"a total or the like is passed over in row {', '.join(totals)}"] * bool(totals)
    return Block(table, rows[start:], tuple(channels), tuple(notes), tuple(_earlier_readings(rows[:start])))


def _earlier_readings(rows: Sequence[Row]) -> Iterator[str]:
    """A warning for each run of bare numbers above the header: it may be another test, or the start of this one."""
    for bare, group in groupby(rows, lambda row: 1 < len(_numeric(row)) == sum(map(bool, row.cells))):
        if bare and len(run := list(group)) > _HEADER_DEPTH:
            yield f"the numbers in rows {run[0].number} to {run[-1].number} are left out, being above the header"


def _is_total(row: Row) -> bool:
    """A row of units may start with "min", for minutes."""
    return row.is_summary and not any(parse_unit(cell) for cell in row.cells if cell not in ("-", "1"))


def _number_and_unit(cell: str) -> tuple[str, Unit | None]:
    """The parts of a cell such as "0.25 %"."""
    match = _WITH_UNIT.fullmatch(cell) if len(cell) < 40 else None
    unit = parse_unit(match[2]) if match and readings(match[1]) and not readings(cell) else None
    return (match[1], unit) if match and unit else (cell, None)


def _numeric(row: Row) -> tuple[int, ...]:
    return tuple(index for index, cell in enumerate(row.cells) if readings(cell) or _number_and_unit(cell)[1])


def _longest_run(rows: Sequence[Row]) -> tuple[int, list[int]]:
    """A row at the start of the longest run of numbers, and the columns that the run fills."""
    patterns = [_numeric(row) for row in rows]
    runs = [list(run) for filled, run in groupby(range(len(rows)), lambda i: len(patterns[i]) > 1) if filled]
    if not runs:
        raise InputError("", "there are no two columns of numbers", "give a table of strain and stress")
    run = max(runs, key=len)
    counts = Counter(column for index in run for column in patterns[index])
    # A specimen's sizes often stand beside the first readings, in columns that are otherwise empty.
    columns = sorted(column for column, count in counts.items() if count >= min(len(run), 2 + len(run) // 20))
    return next((index for index in run if set(columns) <= set(patterns[index])), run[0]), columns


def _is_header(rows: Sequence[Row], index: int, columns: Sequence[int]) -> bool:
    """Whether a row holds names or units, as against readings, a gap in them, or a remark."""
    row = rows[index]
    numeric = _numeric(row)
    words = [row.cell(column) for column in columns if row.cell(column) and column not in numeric]
    if len(numeric) > 1:
        return False
    if numeric:
        return row.cell(numeric[0]) == "1" and any(word != "-" and parse_unit(word) for word in words)
    if any(word != "-" and parse_unit(word) for word in words):
        return True
    among_readings = index > 1 and all(set(columns) <= set(_numeric(above)) for above in rows[index - 2 : index])
    return len(set(words)) > 1 and (not among_readings or any(map(quantity_in, words)))


def _header(above: Sequence[Row]) -> list[Row]:
    """The row of names, with the rows of units beside it."""
    named = [
        index
        for index, row in enumerate(above)
        if sum(map(bool, row.cells)) > 1 and any(quantity_in(cell) and not parse_unit(cell) for cell in row.cells)
    ]
    if not named:
        return [row for row in above[-2:] if sum(map(bool, row.cells)) > 1 or row is above[-1]]
    units = [row for row in above[: named[-1]][-1:] if all(parse_unit(cell) for cell in row.cells if cell)]
    return [above[named[-1]], *units, *above[named[-1] + 1 :]]


def _regrouped(row: Row, width: int) -> Row:
    """Titles between spaces, one for each column. If they cannot be matched, none is trusted."""
    if len(row.cells) == width:
        return row
    titles: list[str] = []
    pending = ""
    for word in row.cells:
        if parse_unit(word) and not pending and titles:
            titles[-1] += f" {word}"
        elif quantity_in(word) or word.lower().startswith("time"):
            titles, pending = [*titles, pending + word], ""
        else:
            pending += f"{word} "
    return Row(row.number, tuple(titles) if len(titles) == width and not pending else ())


def _channel(column: int, header: Sequence[Row], reading: Row) -> Channel:
    cells = [row.cell(column) for row in header if row.cell(column)]
    title = " ".join(" ".join(cells).split())
    units = list(filter(None, [_number_and_unit(reading.cell(column))[1], *map(unit_in, cells)]))
    return Channel(column, title, _agreed(units, quantity_in(title)))


def _agreed(units: Sequence[Unit], named: Kind | None) -> Unit | None:
    """The one unit that a column states. A dash is a unit only for a strain that has no other."""
    stated = [unit for unit in units if unit.name.strip("()[] ") != "-"]
    found = stated or (units if named in ("strain", "length") else [])
    return found[0] if len({(unit.kind, f"{unit.size:.9g}") for unit in found}) == 1 else None
