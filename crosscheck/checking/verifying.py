"""Judging another program's loads against ours, which are cross-checked first."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from crosscheck.checking.answers import Answers, read_answers, read_cases, with_paths
from crosscheck.checking.case_checks import CaseCheck, Status
from crosscheck.checking.convergence import convergence
from crosscheck.checking.diagnosis import diagnosed
from crosscheck.checking.paths import Points, check_path
from crosscheck.checking.references import Case, confirmed, has_load_factor
from crosscheck.checking.suite import EARLIER_SIZES, SUITES, grades, random_columns
from crosscheck.checking.verification_view import Verification
from crosscheck.comparison import Verdict
from fibre import InputError
from fibre.collapse import require_tolerance

Place = str | PathLike[str]
Solver = Callable[[Any], float | Mapping[int, float] | None]
PathSolver = Callable[[Any], Points | None]
Progress = Callable[[int, int], None]


def verify(
    results: Place,
    cases: Place | None = None,
    tolerance: float = 1e-2,
    *,
    sheet: str | None = None,
    small_rotations: bool = False,
    progress: Progress | None = None,
    random: int = 0,
    seed: int = 0,
) -> Verification:
    """Judge a table with the columns case, load (in N) or load_factor, and optionally elements.

    `cases` is the folder of the case files, by default the table's own. With `small_rotations`,
    loads are held to second-order theory. `progress` is called with the cases done and their total.
    The table must also answer `random` columns from `seed`, whether or not their files are there.
    A file paths/CASE.csv beside the table, with the columns displacement and load, is judged too.
    """
    require_tolerance(tolerance)
    drawn = {column.name: Answers(column.name, column) for column in random_columns(random, seed)}
    filed = read_cases(Path(results).parent if cases is None else Path(cases))
    table = read_answers(Path(results), [*({case.name: case for case in filed} | drawn).values()], sheet)
    table = with_paths(table, Path(results).parent / "paths")
    answers, notes, lacking = table.answers, list(table.notes), list[str]()
    for suite in SUITES:
        answers, own = _within_reach(answers, suite)
        notes, lacking = notes + [_about_lacking(own, suite)] * bool(own), lacking + own
    checks = _checks(answers, tolerance, small_rotations, progress)
    return Verification(checks, tolerance, tuple(table.problems), tuple(notes), tuple(lacking), small_rotations)


def verify_solver(
    solve: Solver,
    cases: Place | Iterable[Case] | None = None,
    tolerance: float = 1e-2,
    *,
    only: Callable[[Any], bool] | None = None,
    small_rotations: bool = False,
    suite: str = "columns",
    random: int = 0,
    seed: int = 0,
    path: PathSolver | None = None,
) -> Verification:
    """Judge a function that gives a case's collapse load in N, or a mapping from numbers of elements to loads.

    For a case that states its loads, it gives the load factor. If it gives None or NaN, that load is missing.
    `cases` are members, frames or a folder of case files. By default they are the set that `suite` names: "columns",
    "metals", "members", "frames", "space" or "all". `random` adds that many columns, drawn from `seed`. `only` picks
    the cases that the function is meant for. `path` gives a case's displacements in mm and its loads, or None.
    """
    require_tolerance(tolerance)
    if cases is None:
        answers = [Answers(grade.column.name, grade.column) for grade in grades(suite, random, seed)]
    elif suite != "columns":
        raise InputError("suite", "both a set and cases of your own are given", "give one of them")
    else:
        given = read_cases(Path(cases)) if isinstance(cases, str | PathLike) else [Answers(c.name, c) for c in cases]
        answers = given + [Answers(column.name, column) for column in random_columns(random, seed)]
    answers = [
        replace(case, loads=_ask(solve, case), path=path(case.column) if path else None)
        for case in answers
        if only is None or only(case.column)
    ]
    return Verification(_checks(answers, tolerance, small_rotations, None), tolerance, small_rotations=small_rotations)


def _within_reach(answers: list[Answers], suite: str) -> tuple[list[Answers], list[str]]:
    """The cases to judge, and those of a set that are not among them.

    A table that has no row for the cases by which the set has grown is judged on the set as it was.
    """
    cases = [grade.column for grade in grades(suite)]
    numbers = {case.name: number for number, case in enumerate(cases)}
    own = {
        numbers[a.column.name]: a
        for a in answers
        if a.column.name in numbers and cases[numbers[a.column.name]] == a.column
    }
    if not any(case.loads for case in own.values()):
        return answers, []
    last = max(number for number, case in own.items() if case.rows)
    size = next(size for size in (*EARLIER_SIZES.get(suite, ()), len(cases)) if size > last)
    left_out = {case.name for number, case in own.items() if number >= size}
    lacking = [case.name for number, case in enumerate(cases) if number >= size or number not in own]
    return [case for case in answers if case.name not in left_out], lacking


def _about_lacking(lacking: Sequence[str], suite: str) -> str:
    whole = f"{len(grades(suite))} {'columns' if suite == 'columns' else f'cases in the set {suite}'}"
    return (
        f"The table lacks {len(lacking)} of the suite's {whole}, so a program that ignores an "
        f"input may pass. crosscheck suite writes their files: {', '.join(lacking)}."
    )


def _ask(solve: Solver, case: Answers) -> dict[int | None, float]:
    try:
        answer = solve(case.column)
    except Exception as error:
        error.add_note(f"while solving {case.name}")
        raise
    pairs: list[tuple[int | None, float | None]] = (
        [*answer.items()] if isinstance(answer, Mapping) else [(None, answer)]
    )
    try:
        loads = {None if n is None else int(n): math.nan if load is None else float(load) for n, load in pairs}
    except (TypeError, ValueError):
        raise InputError(case.name, f"the solver gave {answer!r:.80}", "return the load in N, as a number") from None
    if any(elements is not None and elements < 1 for elements in loads):
        raise InputError(case.name, "the solver gave a mesh with no elements", "return {elements: load, ...}")
    return loads if all(map(math.isfinite, loads.values())) else {}


def _checks(
    answers: Sequence[Answers], tolerance: float, small_rotations: bool, progress: Progress | None
) -> tuple[CaseCheck, ...]:
    checks = []
    for done, case in enumerate(answers):
        if progress:
            progress(done, len(answers))
        checks.append(_check(case, tolerance, small_rotations))
    found = diagnosed([*zip((case.column for case in answers), checks, strict=True)], tolerance, small_rotations)
    return tuple(_with_path(*each, tolerance, small_rotations) for each in zip(answers, found, strict=True))


def _with_path(case: Answers, check: CaseCheck, tolerance: float, small_rotations: bool) -> CaseCheck:
    """A right load on a wrong path fails. A mesh that is too coarse may be as far off on its path as on its load."""
    if case.path is None or not check.expected:
        return check
    tolerance += abs(check.difference or 0.0) * (check.status is Status.CONVERGES)
    path = check_path(case.column, case.path, check.expected, tolerance, small_rotations)
    if not (check.passed and path.note):
        return replace(check, path=path)
    return replace(check, path=path, status=Status.FAIL if path.fails else Status.INCONCLUSIVE, note=path.note)


def _check(case: Answers, tolerance: float, small_rotations: bool) -> CaseCheck:
    rows = tuple(sorted(case.rows.values()))
    check = CaseCheck(
        case.name, Status.MISSING, "", case.loads, rows, is_factor=has_load_factor(case.column), case=case.column
    )
    if not case.loads:
        return replace(check, note=f"row {rows[0]} has no load" if rows else "no load")
    comparison, reference = confirmed(case.column, tolerance, small_rotations)
    fit = convergence({elements: load for elements, load in case.loads.items() if elements})
    check = replace(check, status=Status.INCONCLUSIVE, comparison=comparison, reference=reference, convergence=fit)
    if not reference.capacity:
        return replace(check, note=f"no confirmed reference: {reference.stop.meaning}")
    if comparison.verdict in (Verdict.DISAGREE, Verdict.INCONCLUSIVE) or reference.error is None:
        return replace(check, note=f"no confirmed reference: our methods' verdict is {comparison.verdict}")
    if reference.error > tolerance / 2:
        return replace(check, note=f"our own bound, {reference.error:.1e}, is too wide for this tolerance")
    status, note = _judge(check, tolerance)
    other = replace(check, reference=reference.close_call) if reference.close_call else check
    if status is Status.FAIL and _judge(other, tolerance)[0] is not Status.FAIL:
        return replace(check, note="it is a close call which maximum comes first, and this load is the other")
    return replace(check, status=status, note=note)


def _judge(check: CaseCheck, tolerance: float) -> tuple[Status, str]:
    assert check.difference is not None and check.expected is not None
    close, limit = abs(check.difference) <= tolerance, check.extrapolated_difference
    if check.convergence and check.convergence.order and limit is not None:
        if abs(limit) > tolerance:
            return Status.FAIL, "converges to another load"
        return (Status.PASS, "") if close else (Status.CONVERGES, "the mesh is coarse, but its limit is right")
    if close:
        return Status.PASS, ""
    if len(check.loads) == 1:
        return Status.FAIL, ""
    before, last = (check.loads[n] for n in sorted(check.loads, key=lambda n: n or 0)[-2:])
    if abs(last - check.expected) > abs(before - check.expected):
        return Status.FAIL, "refining moves away from the answer"
    # At first order, what is left of the error is the last change over the ratio of the meshes, less 1.
    coarser, finer = sorted(n or 0 for n in check.loads)[-2:]
    if abs(check.difference) - abs(last - before) / check.expected * coarser / (finer - coarser) > tolerance:
        return Status.FAIL, "refining changes too little to close the gap"
    return Status.INCONCLUSIVE, "the mesh may be too coarse: add a finer one"
