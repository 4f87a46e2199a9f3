"""A worker's part: from the values of some rows to their lines of the CSV. All of it can be pickled."""

import functools
import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from crosscheck.case_tables.keys import Key
from crosscheck.case_tables.specimen_table import with_row
from crosscheck.cases import build_case
from crosscheck.comparison import Comparison
from crosscheck.comparison.accounting import bound_frame, cross_check_all
from crosscheck.comparison.views.frame import FrameResult
from crosscheck.reading.files import csv_text
from crosscheck.studies.planning.table import TableRow
from crosscheck.studies.planning.variables import Random
from crosscheck.studies.rows import Outcome, cells, fault, outcome
from crosscheck.version import VERSION
from fibre import Column, Frame, InputError


@dataclass(frozen=True)
class Job:
    """What all rows of a study share. `files` has the digest of each mesh and test curve.

    Every row carries the `mark`, and the distributions' `suspect_inputs` in place of its own draws'.
    The keys in `stated` had a unit in the file, and get this one in each row, so that no small value is doubted.
    """

    case: Mapping[str, Any]
    file: Path
    targets: tuple[Key | Random, ...]
    tolerance: float = 1e-3
    files: Mapping[str, str] = field(default_factory=dict)
    version: str = VERSION
    mark: str = ""
    suspect_inputs: tuple[str, ...] = ()
    stated: Mapping[str, str] = field(default_factory=dict)

    @functools.cached_property
    def _sampled(self) -> tuple[str, ...]:
        keys = [target.key for target in self.targets if isinstance(target, Random)]
        return tuple(f"{name} " for key in keys for name in (key.name, key.whole))

    @functools.cached_property
    def _order(self) -> list[int]:
        """A frame's members come last, since they may copy a table that they share."""
        keys = [target.key if isinstance(target, Random) else target for target in self.targets]
        return sorted(range(len(keys)), key=lambda index: keys[index].path[0] == "member")

    def warnings(self, own: Sequence[str]) -> list[str]:
        """The warnings of a row, given those of its column."""
        return [
            *self.suspect_inputs,
            *(text for text in own if not (text.startswith(self._sampled) and " is read as " in text)),
        ]

    def column(self, row: Sequence[Any]) -> Column | Frame:
        """The column, the member or the frame of a row."""
        case = dict(self.case)
        for index in self._order:
            target, value = self.targets[index], row[index]
            if isinstance(value, TableRow):
                if value.fault:
                    raise InputError(value.fault.key, value.fault.problem, value.fault.fix)
                case = with_row(case, value.own)
                continue
            key, given = (target.key, target.as_written(value)) if isinstance(target, Random) else (target, value)
            unit = self.stated.get(key.name)
            key.put(case, f"{given!r} {unit}" if unit and isinstance(given, float) else given)
        return build_case(case, self.file)


def solve(job: Job, rows: Sequence[Sequence[Any]]) -> str:
    """Cross-check the columns of these rows. Returns their lines of the CSV."""
    _require_same_problem(job)
    return csv_text([*cells(row), *found] for row, found in zip(rows, _outcomes(job, rows), strict=True))


def digest(file: Path) -> str:
    """What tells a file's content from any other, or "" if it cannot be read."""
    try:
        status = file.stat()
        return _digest(file.absolute(), status.st_mtime_ns, status.st_size) if file.is_file() else ""
    except OSError:
        return ""


@functools.lru_cache(maxsize=256)
def _digest(file: Path, changed: int, size: int) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _require_same_problem(job: Job) -> None:
    """A worker that would solve something else stops the study: that is no fault of a sample."""
    if job.version != VERSION:
        problem = f"a worker has column-crosscheck {VERSION}, and the study began with {job.version}"
        raise InputError("", problem, "install the same version on every machine")
    for name, expected in job.files.items():
        if digest(job.file.parent / name) != expected:
            fix = "keep it unchanged while the study runs, at the same path on every machine"
            raise InputError("", "a worker finds this file missing or changed", fix, str(job.file.parent / name))


def _outcomes(job: Job, rows: Sequence[Sequence[Any]]) -> list[Outcome]:
    """The rows go through each stage together, which is quicker. If one of them is bad, they are halved."""
    try:
        results = _results([job.column(row) for row in rows], job.tolerance)
    except (MemoryError, OSError, ImportError):  # The machine is at fault, and another run may succeed.
        raise
    except Exception as error:
        if half := len(rows) // 2:
            return _outcomes(job, rows[:half]) + _outcomes(job, rows[half:])
        return [fault(error, job.mark)]
    return [outcome(result, job.warnings(result.warnings), job.mark) for result in results]


def _results(cases: Sequence[Any], tolerance: float) -> Sequence[Comparison | FrameResult]:
    """The cases of a study are all frames, or none is."""
    if cases and isinstance(cases[0], Frame):
        return [bound_frame(case, tolerance) for case in cases]
    return cross_check_all(cases, tolerance)
