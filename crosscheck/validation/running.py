"""From a table of tests to its validation."""

import json
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import chain
from os import PathLike
from pathlib import Path

from crosscheck.case_tables.merging import shared_values
from crosscheck.case_tables.specimen_table import SpecimenTable, read_specimens
from crosscheck.case_tables.titles import Title
from crosscheck.parallel.dispatch import in_order
from crosscheck.parallel.workers import local
from crosscheck.reading.tables import Row
from crosscheck.validation.annex_d import Assumptions
from crosscheck.validation.predictions import INVALID, Specimen, predicted
from crosscheck.validation.view import Validation
from fibre import InputError
from fibre.arguments import require_type
from fibre.collapse import require_tolerance


def validate(
    table: str | PathLike[str],
    case: str | PathLike[str] | None = None,
    group: str | None = None,
    *,
    sheet: str | None = None,
    tolerance: float = 1e-3,
    basic_cov: float = Assumptions.basic_cov,
    overstrength: float = Assumptions.overstrength,
    workers: int | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Validation:
    """Predict each test in a CSV file or a workbook by both solvers and the design rules, and give the statistics.

    `case` is a case file with the keys that the rows share, and `group` the title of a column to group them by.
    `basic_cov` and `overstrength` are the `Assumptions` of the partial factor. Up to `workers` processes, by default
    one a core, solve the rows, and `progress` is told how many are done, and of how many.
    A bad row is named in the result. Only a table without one good row raises `InputError`.
    """
    require_type("table", table, str | PathLike, '"tests.csv"')
    require_tolerance(tolerance)
    assumptions = Assumptions(basic_cov, overstrength)
    if workers is not None and workers < 1:
        raise InputError("workers", f"{workers} is too few", "give 1 or more")
    specimens = read_specimens(Path(table), None if case is None else Path(case), sheet)
    title = None if group is None else specimens.titled(group)
    rows: list[Specimen] = []
    shared = replace(specimens, rows=(), table=replace(specimens.table, rows=[]))

    def task(start: int, stop: int) -> Callable[[], list[Specimen]]:
        return partial(_predict, shared, specimens.rows[start:stop], title, tolerance)

    progress(0, len(specimens.rows))
    with local(workers) as pool, closing(in_order(pool, task, range(len(specimens.rows)))) as results:
        for row in chain.from_iterable(results):
            rows.append(row)
            progress(len(rows), len(specimens.rows))
    if all(row.verdict == INVALID for row in rows):
        problem, _, fix = rows[0].reason.partition(". Fix: ")
        problem = "\n  ".join([f"no row can be solved. In {rows[0].name}, {problem}", *specimens.warnings])
        raise InputError("", problem, fix, str(table))
    notes, warnings = (*specimens.notes, *_carried_note(specimens)), tuple(specimens.warnings)
    return Validation(
        Path(table).name,
        tuple(rows),
        title.text if title else None,
        tolerance,
        assumptions,
        notes,
        warnings,
        _sources(specimens),
    )


def _predict(table: SpecimenTable, rows: Sequence[Row], group: Title | None, tolerance: float) -> list[Specimen]:
    return [predicted(table, row, group, tolerance) for row in rows]


def _sources(specimens: SpecimenTable) -> tuple[tuple[str, str], ...]:
    sources = {str(title.place): f'the column "{title.text}"' for title in specimens.titles if title.place}
    for key, value in shared_values(specimens.shared):
        shared = f"{json.dumps(value, ensure_ascii=False, default=str)}, from {specimens.case.name}"
        own = next((own for own in sources if own.lower() == key), None)
        sources |= {own: f"{sources[own]}, or else {shared}"} if own else {key: shared}
    return tuple(sources.items())


def _carried_note(specimens: SpecimenTable) -> list[str]:
    titles = ", ".join(title.text for title in specimens.carried)
    return [f"Carried along, being no keys: {titles}."] if titles else []
