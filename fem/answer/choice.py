"""The one rule that picks the answer: the lowest candidate that may count. See docs/fem.md."""

import math
from collections.abc import Sequence
from typing import Generic, NamedTuple

from fem.answer.bounds import FEWEST_MESHES, RIPPLE_ORDER, SCATTER, load_bound, margins
from fem.answer.candidates import AnyRun, Candidate, MeshResult
from fibre import Stop
from fibre.thresholds import DEFINITE_FALL


class Answer(NamedTuple, Generic[AnyRun]):
    """A candidate of the finest mesh, with its bound. See `fibre.Collapse` for the rest."""

    candidate: Candidate[AnyRun]
    error: float | None = None
    highest: "Answer[AnyRun] | None" = None
    close_call: "Answer[AnyRun] | None" = None


def choose(results: Sequence[MeshResult[AnyRun]], tolerance: float, scatter: float = SCATTER) -> Answer[AnyRun]:
    """The lowest candidate of the last mesh that may count. If it is in doubt, the first sure one is its close call.

    A maximum counts if the load then falls by `DEFINITE_FALL`. The last candidate always does. For `scatter`,
    see `fem.answer.bounds`.
    """
    *maxima, sure = results[-1].candidates
    doubtful = None
    for candidate in maxima:
        least, most = _fall_limits(results, candidate)
        if least >= DEFINITE_FALL:
            sure = candidate
            break
        if most >= DEFINITE_FALL:
            doubtful = doubtful or candidate
    if doubtful is None:
        return _bounded(results, sure, scatter)
    lower, higher = _bounded(results, doubtful, scatter), _bounded(results, sure, scatter)
    both = max(lower.error or 0.0, sure.factor / doubtful.factor - 1 + (higher.error or 0.0))
    settled = both <= tolerance and sure.held == doubtful.held  # One bound covers both, so the doubt does not matter.
    return lower._replace(error=both) if settled else lower._replace(close_call=higher)


def _bounded(results: Sequence[MeshResult[AnyRun]], candidate: Candidate[AnyRun], scatter: float) -> Answer[AnyRun]:
    """A candidate of the last mesh, with its bound. If the mechanism lies within that, it is the mechanism."""
    error, gap = load_bound(_history(results, candidate), scatter), candidate.mechanism / candidate.factor - 1
    if gap <= error < math.inf:
        return Answer(candidate._replace(stop=Stop.SECTION, factor=candidate.mechanism), error + abs(gap))
    return Answer(candidate, error)


def _fall_limits(results: Sequence[MeshResult[AnyRun]], candidate: Candidate[AnyRun]) -> tuple[float, float]:
    """The least and the most that the fall after a maximum may be, on an infinitely fine mesh."""
    falls = [(level, each.fall) for level, each in _history(results, candidate)]
    below, above = margins(falls, SCATTER, RIPPLE_ORDER) if len(falls) >= FEWEST_MESHES else (math.inf, math.inf)
    return candidate.fall - below, candidate.fall + above


def _history(
    results: Sequence[MeshResult[AnyRun]], candidate: Candidate[AnyRun]
) -> list[tuple[int, Candidate[AnyRun]]]:
    """A candidate of the last mesh, after its counterparts on up to three meshes before.

    A counterpart is of its kind. Of several, it is the one whose dip spans most nearly the same loads.
    """

    def likeness(other: Candidate[AnyRun]) -> tuple[bool, float]:
        tops, bottoms = zip(*((each.factor, each.factor * (1 - each.fall)) for each in (candidate, other)), strict=True)
        return other.stop is candidate.stop, (min(tops) - max(bottoms)) / (max(tops) - min(bottoms) or 1.0)

    history = []
    for level, candidates in results[-FEWEST_MESHES - 1 : -1]:
        if alike := [other for other in candidates if other.held == candidate.held]:
            history.append((level, max(alike, key=likeness) if alike[1:] else alike[0]))
    return [*history, (results[-1].level, candidate)]
