"""The head of a table of answers: its titles, and the units that a title or a row below gives."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from crosscheck.reading.tables import Row, Table
from fibre import InputError
from fibre.units import factor

_LOAD = re.compile(r"load(?:[\s_/,]*[(\[]\s*(\w+)\s*[)\]]|[\s_/,]+(?:in )?([kmd]?a?n|kips?|lbf|kgf|tf))?")
_FACTOR = re.compile(r"load[\s_-]?factor(?:\s*[(\[].?[)\]])?")
_NO_UNIT = re.compile(r"[-–—/1]*|units?|none|n/a")


@dataclass(frozen=True)
class Heading:
    """The row of the titles, and the places of the columns. `unit` is the load's, in N, if the table gives one."""

    row: Row
    case: int
    load: int | None
    factor: int | None
    elements: int | None
    unit: float | None


def heading_of(table: Table) -> Heading:
    """The first row that has the titles."""
    for row in table.rows:
        titles = [" ".join(cell.lower().lstrip("#").split()) for cell in row.cells]
        loads = {place: match[1] or match[2] for place, title in enumerate(titles) if (match := _LOAD.fullmatch(title))}
        factors = [place for place, title in enumerate(titles) if _FACTOR.fullmatch(title)]
        if "case" not in titles or not (loads or factors):
            continue
        try:
            if max(len(loads), len(factors), titles.count("case"), titles.count("elements")) > 1:
                raise InputError("", "a title is given twice", "keep one column each of case, load and elements")
            load, unit = next(iter(loads.items()), (None, None))
            scale = _newtons(unit) if unit else None
        except InputError as error:
            raise InputError(f"row {row.number}", error.problem, error.fix, table.file) from None
        elements = titles.index("elements") if "elements" in titles else None
        return Heading(row, titles.index("case"), load, next(iter(factors), None), elements, scale)
    fix = "begin the table with the titles case, load (or load_factor) and, if you like, elements"
    raise InputError("", 'no row has the titles "case" and "load"', fix, table.file)


def with_titles(sheets: Sequence[Table]) -> list[Table]:
    """The sheets of a workbook that have a column of cases, or all of them if none has."""
    titled = [sheet for sheet in sheets if any(cell.lower() == "case" for row in sheet.rows for cell in row.cells)]
    return titled or list(sheets)


def with_units(heading: Heading, row: Row) -> Heading | None:
    """The heading with the unit that a row of words gives for the load: None if that is no row of units."""
    place = heading.factor if heading.load is None else heading.load
    word = re.sub(r"^in\s+", "", row.cell(place or 0).strip("()[]{} "))
    if _NO_UNIT.fullmatch(word.lower()):
        return heading
    try:
        unit = _newtons(word)
    except InputError:
        return None
    if heading.unit not in (None, unit):
        raise InputError("", f'the unit "{word}" is not that of the title above it', "give the load's unit once")
    return replace(heading, unit=unit)


def _newtons(unit: str) -> float:
    return 1.0 if unit.lower() == "n" else factor(unit, "force")
