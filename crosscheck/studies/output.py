"""The CSV of a study, which is also its only record of progress.

Rows are only ever added at the end, in order. Each carries the study's mark, so the file alone tells
whose it is and where to go on. A file that an earlier release began keeps its fewer columns to the end.
"""

import csv
import errno
import io
import itertools
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np

from crosscheck.reading.files import cannot_write, csv_text
from crosscheck.studies.planning.plan import Plan
from crosscheck.studies.records import Records
from crosscheck.studies.rows import LATER_CELLS, TITLES, cells
from fibre import InputError

_ELSEWHERE = "give --out another name, or delete the file to start afresh"
_LONGEST_LINE = 1 << 20
_BLOCK = 4096


@contextmanager
def resumed(path: Path, plan: Plan, mark: str, records: Records) -> Iterator[Callable[[str], None]]:
    """Take over the output, put the rows that it holds into `records`, and give a function that adds lines."""
    header = csv_text([[*plan.titles, *TITLES]]).encode()
    with _writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        regular = path.is_file() or not path.exists()  # A pipe or a device is only written to.
        file = io.FileIO(path, "a+" if regular else "w")

    def append(text: str) -> None:
        with _writing(path, records.count):
            _append(file, _narrowed(text.encode(), narrow))

    with file, _locked(file, path):
        with _writing(path):
            kept, narrow = _read(file, path, header, plan, mark, records) if regular else (0, 0)
            if regular and kept < os.fstat(file.fileno()).st_size:
                file.truncate(kept)
        if not kept:
            append(header.decode())
        yield append
        if regular:
            with _writing(path):
                os.fsync(file.fileno())  # A network disk may only now say that it is full.


def _narrowed(lines: bytes, cells: int) -> bytes:
    """The lines without their last few cells, as an earlier release had them."""
    return b"".join(line.rsplit(b",", cells)[0] + b"\n" for line in lines.splitlines())


@contextmanager
def _writing(path: Path, rows: int = 0) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        failure = cannot_write(path, error)
        fix = f"make room, and run the study again: it goes on after its {rows:,} rows" if rows else failure.fix
        raise InputError("", failure.problem, fix, str(path)) from None


def _append(file: io.FileIO, data: bytes) -> None:
    """Write all of it, or leave the file as it was."""
    size = os.fstat(file.fileno()).st_size
    try:
        while data:
            data = data[file.write(data) :]
    except OSError:
        with suppress(OSError):
            file.truncate(size)
        raise


def _lock(file: io.FileIO, held: bool) -> None:
    if sys.platform == "win32":
        import msvcrt

        file.seek(1 << 40)  # These locks also bar readers, so take a byte that is never read.
        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK if held else msvcrt.LK_UNLCK, 1)
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB if held else fcntl.LOCK_UN)


@contextmanager
def _locked(file: io.FileIO, path: Path) -> Iterator[None]:
    """The system's own lock, which a killed process cannot leave behind."""
    try:
        _lock(file, True)
    except OSError as error:
        if error.errno in (errno.EAGAIN, errno.EACCES):  # Any other means a file system without locks.
            fix = "wait for it or stop it, or give --out another name"
            raise InputError("", "another process is writing this file", fix, str(path)) from None
    try:
        yield
    finally:
        with suppress(OSError):
            _lock(file, False)  # Closing is not enough: the forked workers of a caller's pool share the lock.


def _starts(plan: Plan) -> Iterator[bytes]:
    """How each row must begin."""
    for first in range(0, len(plan), _BLOCK):
        rows = plan.rows(np.arange(first, min(first + _BLOCK, len(plan))))
        yield from csv_text([*cells(row), ""] for row in rows).encode().splitlines()


def _read(file: io.FileIO, path: Path, header: bytes, plan: Plan, mark: str, records: Records) -> tuple[int, int]:
    """The number of bytes that are whole lines of this study, and how many of today's columns they lack.

    Anything else but a torn last line is refused.
    """

    def refusal(problem: str) -> InputError:
        return InputError("", f"{problem}, so it is left as it is", _ELSEWHERE, str(path))

    other = refusal("it holds a different study (the case, its table, [vary], [study] or the tolerance differs)")
    with open(file.fileno(), "rb", closefd=False) as reader:
        reader.seek(0)
        first = reader.readline(_LONGEST_LINE)
        narrow = next((cells for cells in LATER_CELLS if first == _narrowed(header, cells)), 0)
        if first != header and not narrow:
            if header.startswith(first):
                return 0, 0
            ours = b",fem_load,stop,warnings,study" in first and first.endswith(b"\n") and b"\r" not in first
            raise other if ours else refusal("it is not the output of this study, or another program has saved it")
        kept, ending = len(first), f",{mark}\n".encode()
        for start in itertools.chain(_starts(plan), [None]):
            line = reader.readline(_LONGEST_LINE)
            if not line or (start and _torn(line, start, records.count)):
                break
            wide = line[:-1] + b"," * narrow + line[-1:]
            marked = line.endswith(b"\n") and _narrowed(wide, LATER_CELLS[0]).endswith(ending)
            if not records.count and not marked:
                raise other
            if not (start and line.startswith(start) and marked and _taken(wide, records)):
                raise refusal(f"line {records.count + 2} is not the row that this study puts there")
            kept += len(line)
    return kept, narrow


def _torn(line: bytes, start: bytes, rows_before: int) -> bool:
    """Whether this is a last line that was cut short. With no row before it, only its start shows whose it is."""
    if line.endswith(b"\n") or len(line) == _LONGEST_LINE:
        return False
    return rows_before > 0 or start.startswith(line.rstrip(b"\0")[: len(start)])


def _taken(line: bytes, records: Records) -> bool:
    try:
        records.add(line.decode())
    except (ValueError, csv.Error):
        return False
    return True
