"""Lines of text cut into cells, at whichever separator the lines show."""

import csv
import re
import string
from collections.abc import Iterator, Sequence

from crosscheck.reading.numbers import readings

SPACES = " "
# Where two separators explain a file equally well, the earlier one wins: "a;1,5" has two cells.
_SEPARATORS = ("\t", ";", "|", ",", SPACES)
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
_WORD = re.compile(r'"([^"]*)"|([^ \t]+)')
_TITLE = re.compile(r"[^()\[\]\s][^()\[\]]{0,80}[(\[][^()\[\]]{0,20}[)\]]")
_UNIT_LETTERS = " %" + string.ascii_letters
_SAMPLE = 200


def split(text: str) -> tuple[str, list[tuple[int, list[str]]]]:
    """The separator, and the cells of each row with the number of the line on which it begins."""
    lines = text.split("\n")
    declared = _DECLARED.fullmatch(lines[0])
    if declared:
        lines[0] = ""
    separator = declared[1] if declared else _separator(lines)
    if separator != SPACES:
        try:
            return separator, list(_records(lines, separator))
        except csv.Error:
            pass  # A stray quote must spoil its own line only.
    return separator, [(number, _cells(line, separator)) for number, line in enumerate(lines, 1)]


def _records(lines: Sequence[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    """Rows in which a quoted cell may run over several lines."""
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True, strict=True)
    start = 1
    for cells in reader:
        yield start, cells
        start = reader.line_num + 1


def _cells(line: str, separator: str) -> list[str]:
    if separator == SPACES:
        return _words(line)
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return line.split(separator)


def _words(line: str) -> list[str]:
    """Cells between spaces. A title such as "Tensile stress (MPa)" stays in one piece."""
    text = line.removeprefix("#").strip()
    words = [quoted or bare for quoted, bare in _WORD.findall(text)]
    if any(map(readings, words)):
        return [line] if line.startswith("#") else words
    if '"' in text:
        return words
    if not _TITLE.sub("", text).strip():
        return _TITLE.findall(text)
    spaced = re.split(r"\s{2,}|\t", text)
    if len(spaced) > 1:
        return spaced
    return re.findall(r"[^\s(\[]\S*(?: [(\[][^\s]*[)\]])?|\S+", text)


def _separator(lines: Sequence[str]) -> str:
    """The first separator that leaves rows of numbers alone, or failing that a header over some numbers."""
    filled = [line[:10_000] for line in lines if line.strip()]
    sample = filled[:_SAMPLE] + filled[_SAMPLE :: len(filled) // _SAMPLE + 1]
    shares = {separator: _numeric_shares(sample, separator) for separator in _SEPARATORS}
    data = {separator: sum(share > 0 for share in shares[separator]) for separator in _SEPARATORS}
    likely = [separator for separator in _SEPARATORS if 2 * data[separator] > max(data.values())]
    numeric = [separator for separator in likely if 2 * shares[separator].count(1) > data[separator]]
    headed = [separator for separator in likely if 0 in shares[separator]]
    splitting = [separator for separator in _SEPARATORS if shares[separator]]
    return (numeric or headed or likely or splitting or [","])[0]


def _numeric_shares(lines: Sequence[str], separator: str) -> list[float]:
    """For each line that the separator cuts, the share of its cells that are numbers, with or without a unit."""
    rows = ([cell for cell in _cells(line, separator) if cell.strip()] for line in lines)
    return [sum(bool(readings(cell.rstrip(_UNIT_LETTERS))) for cell in row) / len(row) for row in rows if len(row) > 1]
