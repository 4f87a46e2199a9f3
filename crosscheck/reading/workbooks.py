"""One sheet of an Excel or OpenDocument workbook, as rows of values."""

import io
import re
import zipfile
from typing import Any

from crosscheck.reading.numbers import readings
from fibre.errors import InputError, suggest

CELL_LIMIT = 20_000_000
UNPACKED_LIMIT = 500_000_000
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_EXTENT = re.compile(rb'<dimension ref="[A-Z]+\d+:([A-Z]{1,3})(\d{1,7})"')


def is_workbook(start: bytes) -> bool:
    """Whether a file begins as a workbook does. Its name is no guide: machines call text ".xls"."""
    return start.startswith((_ZIP, _OLE))


def sheet_values(data: bytes, sheet: str | None) -> list[list[Any]]:
    """The sheet of that name, or else the only one that holds numbers, from its cell A1."""
    try:
        import python_calamine as calamine
    except ImportError:
        fix = 'pip install "column-crosscheck[excel]", or save the sheet as CSV'
        raise InputError("", "reading a workbook needs python-calamine", fix) from None
    try:
        if data.startswith(_ZIP):
            _require_modest(zipfile.ZipFile(io.BytesIO(data)))
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [each.name for each in book.sheets_metadata if each.typ == calamine.SheetTypeEnum.WorkSheet]
        wanted = names if sheet is None else [_named(sheet, names)]
        sheets = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in wanted}
    except InputError:
        raise
    except Exception as error:  # A damaged archive fails in zipfile, in zlib or in calamine, each in its own way.
        fix = "save it again as .xlsx without a password, or as CSV"
        raise InputError("", f"this is no readable workbook ({error})", fix) from None
    return _only_sheet(sheets)


def _require_modest(archive: zipfile.ZipFile) -> None:
    """Refuse a workbook that would fill the memory: calamine stores every cell up to the farthest one."""
    if sum(member.file_size for member in archive.infolist()) > UNPACKED_LIMIT:
        problem = f"the workbook unpacks to more than the limit of {UNPACKED_LIMIT / 1e6:g} MB"
        raise InputError("", problem, "save the one sheet as CSV")
    for name in archive.namelist():
        with archive.open(name) as member:
            extent = _EXTENT.search(member.read(4096))
        if extent and _column_number(extent[1]) * int(extent[2]) > CELL_LIMIT:
            problem = f"a sheet spans more than the limit of {CELL_LIMIT:,} cells"
            raise InputError("", problem, "copy the data to a new workbook, or save it as CSV")


def _column_number(letters: bytes) -> int:
    return int(sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters))))


def _named(sheet: str, names: list[str]) -> str:
    for name in names:
        if name.strip().casefold() == sheet.strip().casefold():
            return name
    raise InputError("--sheet", f'there is no sheet "{sheet}"', suggest(sheet, names))


def _only_sheet(sheets: dict[str, list[list[Any]]]) -> list[list[Any]]:
    numeric = [name for name, rows in sheets.items() if any(readings(str(cell)) for row in rows for cell in row)]
    if len(numeric) > 1:
        listed = ", ".join(f'"{name}"' for name in numeric)
        raise InputError("", f"several sheets hold numbers: {listed}", "choose one with --sheet")
    return sheets[numeric[0]] if numeric else next((rows for rows in sheets.values() if rows), [])
