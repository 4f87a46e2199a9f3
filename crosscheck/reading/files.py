"""Writing results, so that a failure loses nothing and is told plainly."""

import csv
import io
import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from fibre import InputError

FIGURE_SUFFIXES = (".pdf", ".svg", ".png")
_FORMULA_STARTS = frozenset("=+-@\t\r")


def write_file(path: Path, content: str | bytes) -> None:
    """Write a whole file or none of it, making its folder if need be."""
    data = content.encode() if isinstance(content, str) else content
    try:
        if path.exists() and not path.is_file():  # A folder raises here, and a device must not be replaced.
            path.write_bytes(data)
            return
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f".{path.name}.{os.getpid()}")
        try:
            draft.write_bytes(data)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise cannot_write(path, error) from None


def cannot_write(path: Path, error: OSError) -> InputError:
    return InputError("", f"it cannot be written ({error.strerror})", "choose another place, or make room", str(path))


def require_suffix(path: Path, flag: str, suffixes: Sequence[str]) -> None:
    """Refuse an output of the wrong kind, which is often an input named in the wrong place."""
    if path.suffix.lower() not in suffixes:
        raise InputError(flag, "this is no name for the output", f"end it in {' or '.join(suffixes)}", str(path))


def require_same_table(out: Path, first_title: str, kind: str, flag: str = "--out", suffix: str = ".csv") -> None:
    """Let `--out` replace an earlier table of its `kind`, but not a study's rows or a test record."""
    require_suffix(out, flag, (suffix,))
    try:
        if out.is_file():
            with out.open("rb") as file:
                start = file.read(len(first_title) + 3)
            if start and not start.removeprefix(b"\xef\xbb\xbf").startswith(first_title.encode()):
                raise InputError(flag, f"this file holds no {kind}", "give another name, or delete it", str(out))
    except OSError as error:
        raise cannot_write(out, error) from None


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    """Rows as CSV. Text that a spreadsheet would run as a formula gets an apostrophe, so that it stays text."""
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows([_inert(cell) for cell in row] for row in rows)
    return out.getvalue()


def _inert(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip(" ")[:1] in _FORMULA_STARTS else cell
