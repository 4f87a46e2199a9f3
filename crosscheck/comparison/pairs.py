"""Two solvers of the same equations, held against each other. Only their bounds can explain a difference."""

from dataclasses import replace
from itertools import product
from typing import NamedTuple, TypeVar

from crosscheck.comparison.results.verdict import Difference, Verdict
from fibre import Collapse
from fibre.frame import FrameCollapse

Answer = TypeVar("Answer", Collapse, FrameCollapse)

LOOSEST_BOUND = 0.02  # Agreement within wider bounds than these would prove nothing.
_CLOSER, _TIGHTEST = 10, 1e-9


class Judgement(NamedTuple):
    """The difference of two solvers if both have a number, and the verdict on them."""

    difference: Difference | None
    verdict: Verdict


def judge_pair(method: str, one: Answer, against: str, other: Answer, tolerance: float) -> Judgement:
    """The solvers agree if they differ by no more than the sum of their bounds.

    Where one is in doubt whether a maximum counts, its close call may stand for it. That changes no answer.
    """
    difference = _difference(method, one, against, other)
    if difference is not None and difference.verdict is not Verdict.AGREE:
        for first, second in product(_readings(one), _readings(other)):
            found = _difference(method, first, against, second)
            if found is not None and found.verdict is Verdict.AGREE:
                one, other, difference = first, second, replace(found, cause="numerical error, at a close call")
                break
    loosest = max(tolerance, LOOSEST_BOUND)
    settled = all(result.error is not None and result.error <= loosest for result in (one, other))
    verdicts: list[Verdict] = [difference.verdict] if difference else []
    return Judgement(difference, Verdict.worst(verdicts if settled else [*verdicts, Verdict.INCONCLUSIVE]))


def second_look(tolerance: float) -> float | None:
    """The tolerance at which to solve again before calling a disagreement, if the solvers accept one."""
    return tolerance / _CLOSER if tolerance >= _CLOSER * _TIGHTEST else None


def within(method: str, against: str, ratio: float, allowed: float) -> Difference:
    """A ratio that only a numerical error of `allowed` may part from 1."""
    if abs(ratio - 1) <= allowed:
        return Difference(method, against, ratio - 1, allowed, "numerical error", Verdict.AGREE)
    return Difference(method, against, ratio - 1, allowed, "unexplained: more than numerical error", Verdict.DISAGREE)


def _difference(method: str, one: Answer, against: str, other: Answer) -> Difference | None:
    if one.error is None or other.error is None:
        return None
    allowed = one.error + other.error
    if one.capacity and other.capacity:
        return within(method, against, one.capacity / other.capacity, allowed)
    if not (one.carried or one.capacity) or not (other.carried or other.capacity):
        return None
    # A solver that has a load factor has carried all of the held loads.
    difference = within(method, against, (one.carried or 1.0) / (other.carried or 1.0), allowed)
    if one.stop is not other.stop and difference.verdict is Verdict.AGREE:
        return replace(difference, cause="the held loads are at the very limit", verdict=Verdict.INCONCLUSIVE)
    return difference


def _readings(result: Answer) -> list[Answer]:
    return [result] if result.close_call is None else [result, result.close_call]
