"""A row of a study's CSV: its cells, and how a comparison fills them."""

import json
from collections.abc import Sequence
from typing import Any, NamedTuple

from crosscheck.comparison import Comparison, Verdict
from crosscheck.comparison.views.frame import FrameResult
from crosscheck.curves.kinds import Kind, governing_slenderness, kind_of, relative_moment, resistances
from crosscheck.display.text import printable
from crosscheck.formulas.rules.applying import RULES, design_rules
from fibre import Collapse, Column, InputError, Stop

VERDICTS = (*map(str, Verdict), "failed", "invalid")
CONFIRMED = ("agree", "bounded")  # The latter is a frame's word for it.
_LOAD_FIGURES, _ERROR_FIGURES = ".12g", ".6g"
_LONGEST_REASON = 300  # Characters. An exception may quote a whole array.
_TITLES = {
    name: tuple(f"{name.replace('-', '_')}_{number}" for number in ("n_bar", "error", "load_factor"))
    for name in ("fem", "classic", "classic-finite-rotation")
}


class Outcome(NamedTuple):
    """The cells that follow the varied keys. `stop` and `fem_load` (N) are those of `fem`, and `study` is its mark."""

    fem_n_bar: str = ""
    fem_error: str = ""
    classic_n_bar: str = ""
    classic_error: str = ""
    verdict: str = ""
    reason: str = ""
    fem_load: str = ""
    stop: str = ""
    warnings: str = ""
    study: str = ""
    classic_finite_rotation_n_bar: str = ""
    classic_finite_rotation_error: str = ""
    fem_load_factor: str = ""
    classic_load_factor: str = ""
    classic_finite_rotation_load_factor: str = ""
    fem_highest_load: str = ""
    fem_highest_load_factor: str = ""
    fem_carried: str = ""
    length: str = ""
    lambda_bar: str = ""
    section_class: str = ""
    en1993_1_1: str = ""
    aisc_360: str = ""
    en1993_1_4: str = ""
    en1999_class_a: str = ""
    en1999_class_b: str = ""
    en1993_1_1_rolled: str = ""
    kind: str = ""
    fem_m_bar: str = ""


RULE_FIELDS = {rule: rule.replace("-", "_") for rule in RULES}
TITLES = tuple({field: rule for rule, field in RULE_FIELDS.items()}.get(name, name) for name in Outcome._fields)
# Earlier releases ended a row sooner: by so many cells, none of which holds a comma. The first ended it at the mark.
LATER_CELLS = tuple(len(TITLES) - TITLES.index(last) - 1 for last in ("study", "fem_carried"))


def cells(row: Sequence[Any]) -> list[object]:
    """The varied values as the CSV shows them. A row of a table brings its own. None spans two lines."""
    values = (value for each in row for value in (each, *getattr(each, "cells", ())))
    return [
        value if isinstance(value, float | int) else printable(value) if isinstance(value, str) else json.dumps(value)
        for value in values
    ]


def outcome(result: Comparison | FrameResult, warnings: Sequence[str], mark: str) -> Outcome:
    """The cells of a solved row."""
    fem, (verdict, reason) = result.solvers["fem"], _judged(result)
    found = {"verdict": verdict, "reason": reason, "stop": str(fem.stop), "warnings": printable(" | ".join(warnings))}
    for name, solved in result.solvers.items():
        if solved.capacity is not None or solved.carried is not None:
            n_bar, error, load_factor = _TITLES[name]
            found[n_bar], found[load_factor] = _load(getattr(solved, "n_bar", None)), _load(solved.load_factor)
            found[error] = "" if solved.error is None else format(solved.error, _ERROR_FIGURES)
    if isinstance(fem, Collapse):
        found["fem_load"], found["fem_highest_load"] = _load(fem.load), _load(fem.highest_load)
    if isinstance(result, Comparison):
        found |= _design(result.column, fem.load_factor)
    return Outcome(
        study=mark, fem_highest_load_factor=_load(fem.highest_load_factor), fem_carried=_load(fem.carried), **found
    )


def _design(column: Column, load_factor: float | None) -> dict[str, str]:
    """What a designer knows of a member."""
    rules, kind = design_rules(column), Kind.MEMBER if any(column.eccentricity) else kind_of(column)
    found = {RULE_FIELDS[rule]: _load(capacity) for rule, capacity in resistances(rules).items()}
    found |= {"length": _load(column.length), "lambda_bar": _load(governing_slenderness(column)), "kind": str(kind)}
    found["section_class"] = next((rule.details["class"] for rule in rules.values() if "class" in rule.details), "")
    return found | ({"fem_m_bar": _load(relative_moment(column, load_factor))} if kind is Kind.BEAM else {})


def fault(error: Exception, mark: str) -> Outcome:
    """The cells of a row whose values make no column, or on which the program broke down."""
    if isinstance(error, InputError):
        return Outcome(
            verdict="invalid", reason=printable(": ".join(filter(None, (error.key, error.problem)))), study=mark
        )
    return Outcome(verdict="failed", reason=printable(f"{type(error).__name__}: {error}")[:_LONGEST_REASON], study=mark)


def _load(value: float | None) -> str:
    return "" if value is None else format(value, _LOAD_FIGURES)


def _judged(result: Comparison | FrameResult) -> tuple[str, str]:
    """The verdict of a row, and the reason if it does not enter the statistics."""
    verdict = result.verdict
    if verdict.confirms:
        return str(verdict), Stop.HELD_LOADS.meaning if result.solvers["fem"].capacity is None else ""
    unanswered = {name: each for name, each in result.solvers.items() if each.capacity is None and each.carried is None}
    failures = [f"{name}: {each.stop.meaning}" for name, each in unanswered.items()]
    gaps = [
        f"{d.method} and {d.against} differ by {d.value:.1e}, which is {d.cause}"
        for d in result.differences
        if d.verdict is not Verdict.AGREE
    ]
    reason = "; ".join(gaps + failures) or "the error bounds are too wide to confirm the load"
    return "failed" if failures and verdict is not Verdict.DISAGREE else str(verdict), reason
