"""The sets of cases on which another program is tried, and their files."""

import functools
import json
from collections.abc import Callable, Sequence
from numbers import Integral
from os import PathLike
from pathlib import Path

from crosscheck.cases import load_case
from crosscheck.checking.references import Case, has_load_factor
from crosscheck.checking.suites.columns import CORE, column_grades
from crosscheck.checking.suites.drawing import random_column
from crosscheck.checking.suites.frames import frame_grades
from crosscheck.checking.suites.grading import Grade, columns_of
from crosscheck.checking.suites.members import member_grades, space_grades
from crosscheck.checking.suites.metals import metal_grades
from crosscheck.exporting.neutral import ELEMENTS, neutral_model
from crosscheck.reading.files import cannot_write, csv_text, write_file
from fibre import Column, InputError

RESULTS = "results.csv"

# Each set stands alone, so that a solver for columns is never handed anything else.
SUITES: dict[str, Callable[[], list[Grade]]] = {
    "columns": column_grades,
    "metals": metal_grades,
    "members": member_grades,
    "frames": frame_grades,
    "space": space_grades,
}
# How many cases a set has had in earlier releases. Stored tables of answers keep their verdicts.
EARLIER_SIZES = {"columns": (CORE,), "members": (24,), "frames": (23, 26), "space": (22, 24)}
_MOST_RANDOM = 10_000


def grades(suite: str = "columns", random: int = 0, seed: int = 0) -> tuple[Grade, ...]:
    """A set, from its simplest case on, and then `random` columns."""
    if suite == "all":
        return tuple(grade for own in SUITES for grade in grades(own, random * (own == "columns"), seed))
    if suite not in SUITES:
        raise InputError("suite", f'there is no set "{suite}"', f"use one of {', '.join(SUITES)}, or all")
    if random and suite != "columns":
        raise InputError("random", f'only columns are drawn at random, and this set is "{suite}"', "leave it out")
    return _graded(suite) + tuple(Grade(column, "Drawn at random") for column in random_columns(random, seed))


def random_columns(count: int, seed: int) -> list[Column]:
    """The first `count` columns of a seed's series."""
    for key, value, most in ("random", count, _MOST_RANDOM), ("seed", seed, 2**64):
        if not isinstance(value, Integral) or isinstance(value, bool) or not 0 <= int(value) <= most:
            raise InputError(key, f"{value!r} is out of range", f"give a whole number from 0 to {most}")
    return [random_column(seed, index) for index in range(1, count + 1)]


@functools.cache
def _graded(suite: str) -> tuple[Grade, ...]:
    return tuple(SUITES[suite]())


def grade_of(case: Case) -> Grade | None:
    """The place of a case in its set, unless it is the user's own or has been changed."""
    return next(
        (g for suite in SUITES for g in _graded(suite) if g.column.name == case.name and g.column == case), None
    )


def suite_columns(*, random: int = 0, seed: int = 0) -> tuple[Column, ...]:
    """The columns of the suite, from the simplest on, and then `random` more that are drawn from `seed`."""
    return columns_of(grades("columns", random, seed))


def suite_cases(suite: str) -> tuple[Case, ...]:
    """The cases of one set: "columns", "metals", "members", "frames" or "space"; or of "all"."""
    return tuple(grade.column for grade in grades(suite))


def write_suite(
    folder: str | PathLike[str],
    *,
    suite: str = "columns",
    random: int = 0,
    seed: int = 0,
    models: bool = False,
    elements: int = ELEMENTS,
) -> list[Path]:
    """Write a set's case files and an empty results.csv, and return those that were not there yet.

    An existing table is kept. If another file is in a case's way, nothing is written. With `models`, each case's
    neutral model, of so many `elements` a member, lies beside it as JSON.
    """
    cases = {Path(folder, f"{grade.column.name}.toml"): grade for grade in grades(suite, random, seed)}
    files = {path: grade.text for path, grade in cases.items()} | {Path(folder, RESULTS): _table([*cases.values()])}
    try:
        for path, grade in cases.items():
            if path.exists() and not _states(path, grade.column):
                problem = "this file differs from the suite's case of the same name, and would be lost"
                raise InputError("", problem, "move it away, or choose another folder", str(path))
        new = [path for path in files if not path.exists()]
        for path, grade in cases.items() if models else ():
            files[model := path.with_suffix(".json")] = (
                json.dumps(neutral_model(grade.column, elements=elements)) + "\n"
            )
            if model.exists() and b'"conventions"' not in model.read_bytes()[:1000]:
                raise InputError("", "this file is no neutral model, and would be lost", "move it away", str(model))
            new += [model] * (not model.exists() or model.read_bytes() != files[model].encode())
    except OSError as error:
        raise cannot_write(Path(folder), error) from None
    for path in new:
        write_file(path, files[path])
    return new


def _table(cases: Sequence[Grade]) -> str:
    titles = sorted({"load_factor" if has_load_factor(grade.column) else "load" for grade in cases})
    return csv_text(
        [("case", *titles, "elements"), *((grade.column.name, *[None] * (len(titles) + 1)) for grade in cases)]
    )


def _states(path: Path, case: Case) -> bool:
    try:
        return load_case(path) == case
    except InputError:
        return False
