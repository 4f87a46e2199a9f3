"""Judging another program's loads against ours, which are cross-checked first."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from crosscheck.checking.answers import Answers, read_answers, read_cases
from crosscheck.checking.case_checks import CaseCheck, Status
from crosscheck.checking.convergence import convergence
from crosscheck.checking.diagnosis import diagnosed
from crosscheck.checking.references import Case, confirmed, has_load_factor
from crosscheck.checking.suite import grades, random_columns, suite_columns
from crosscheck.checking.suites.columns import CORE
from crosscheck.checking.verification_view import Verification
from crosscheck.comparison import Verdict
from fibre import InputError
from fibre.collapse import require_tolerance

Place = str | PathLike[str]
Solver = Callable[[Any], float | Mapping[int, float] | None]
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
    """
    require_tolerance(tolerance)
    drawn = {column.name: Answers(column.name, column) for column in random_columns(random, seed)}
    filed = read_cases(Path(results).parent if cases is None else Path(cases))
    table = read_answers(Path(results), [*({case.name: case for case in filed} | drawn).values()], sheet)
    answers, lacking = _within_reach(table.answers)
    notes = table.notes + [_about_lacking(lacking)] * bool(lacking)
    checks = _checks(answers, tolerance, small_rotations, progress)
    return Verification(checks, tolerance, tuple(table.problems), tuple(notes), lacking)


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
) -> Verification:
    """Judge a function that gives a case's collapse load in N, or a mapping from numbers of elements to loads.

    For a case that states its loads, it gives the load factor. If it gives None or NaN, that load is missing.
    `cases` are members, frames or a folder of case files. By default they are the set that `suite` names: "columns",
    "metals", "members", "frames" or "space". `random` adds that many columns, drawn from `seed`. `only` picks
    the cases that the function is meant for.
    """
    require_tolerance(tolerance)
    if cases is None:
        answers = [Answers(grade.column.name, grade.column) for grade in grades(suite, random, seed)]
    elif suite != "columns":
        raise InputError("suite", "both a set and cases of your own are given", "give one of them")
    else:
        given = read_cases(Path(cases)) if isinstance(cases, str | PathLike) else [Answers(c.name, c) for c in cases]
        answers = given + [Answers(column.name, column) for column in random_columns(random, seed)]
    answers = [replace(case, loads=_ask(solve, case)) for case in answers if only is None or only(case.column)]
    return Verification(_checks(answers, tolerance, small_rotations, None), tolerance)


def _within_reach(answers: list[Answers]) -> tuple[list[Answers], tuple[str, ...]]:
    """The cases to judge, and the suite's columns that are not among them.

    A table that answers the suite's core and has no row for any later column is judged on the core.
    """
    suite = {column.name: (index < CORE, column) for index, column in enumerate(suite_columns())}
    own = [case for case in answers if case.column.name in suite and suite[case.column.name][1] == case.column]
    later = [case for case in own if not suite[case.column.name][0]]
    if not any(case.loads for case in own):
        return answers, ()
    left_out = set() if any(case.rows for case in later) else {case.name for case in later}
    judged = {case.column.name for case in own if case.name not in left_out}
    return [case for case in answers if case.name not in left_out], tuple(name for name in suite if name not in judged)


def _about_lacking(lacking: Sequence[str]) -> str:
    return (
        f"The table lacks {len(lacking)} of the suite's {len(suite_columns())} columns, so a program that ignores an "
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
    return diagnosed([*zip((case.column for case in answers), checks, strict=True)], tolerance, small_rotations)


def _check(case: Answers, tolerance: float, small_rotations: bool) -> CaseCheck:
    rows = tuple(sorted(case.rows.values()))
    check = CaseCheck(case.name, Status.MISSING, "", case.loads, rows, is_factor=has_load_factor(case.column))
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
