"""The one rule that picks the answer, in the plane and in space. See docs/classic.md."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from fibre.collapse import Collapse, Stop, amended
from fibre.thresholds import DEFINITE_FALL

FEWEST_MESHES = 3  # Two estimates of the error guard each other.
CHANCE = 0.05  # Over the square of the fineness: how closely three meshes can agree, and all be wrong.
_SAFETY = 3.0  # Roache's factor, for an order of convergence that is assumed and not observed.
_DEEP = 3 * DEFINITE_FALL  # How much further the load falls than this does not matter.

AnySimulation = TypeVar("AnySimulation")  # A path on one mesh, in the plane or in space.


class Candidate(NamedTuple, Generic[AnySimulation]):
    """A load `factor` at the state `row` of a simulation, on the held (0) or the growing (1) loads: its `stage`.

    `fall` is the share by which the load then falls, before it recovers or the path ends.
    """

    simulation: AnySimulation
    fineness: int
    stop: Stop
    factor: float
    row: int
    stage: int
    fall: float = 0.0


History = Sequence[Candidate[AnySimulation]]  # One candidate's values on ever finer meshes.
Meshes = Sequence[Sequence[Candidate[AnySimulation]]]  # The candidates of each mesh, in rising order.


def choose(
    meshes: Meshes[AnySimulation],
    tolerance: float,
    bounded: Callable[[History[AnySimulation]], Collapse],
    chance: float = CHANCE,
) -> Collapse:
    """The lowest candidate of the last mesh that may count. If it is in doubt, the first sure one is its close call.

    A maximum counts if the load then falls by `DEFINITE_FALL`. The last candidate always does. `bounded` turns
    one into an answer.
    """
    possible = []
    for candidate in meshes[-1][:-1]:
        history = _history(meshes, candidate)
        doubt = error_of(history, _depth, chance)
        possible += [history] if _depth(candidate) + doubt >= DEFINITE_FALL else []
        if _depth(candidate) - doubt >= DEFINITE_FALL:
            break
    else:
        possible.append(_history(meshes, meshes[-1][-1]))
    answer = bounded(possible[0])
    if len(possible) == 1:
        return answer
    higher = bounded(possible[-1])
    if answer.capacity and answer.error and higher.capacity and higher.error:
        both = max(answer.error, higher.capacity / answer.capacity - 1 + higher.error)
        if both <= tolerance:  # One bound covers both, so the doubt does not matter.
            return amended(answer, error=both)
    return amended(answer, close_call=higher)


def error_of(history: History[AnySimulation], value: Callable[[Candidate[Any]], float], chance: float) -> float:
    """How far the last value may be off, if errors shrink with the square of the fineness."""
    *coarser, last = history[-FEWEST_MESHES - 1 :]
    own = value(last)
    estimates = [abs(value(each) - own) / ((last.fineness / each.fineness) ** 2 - 1) for each in coarser]
    return _SAFETY * max(estimates, default=math.inf) + chance / last.fineness**2


def maxima(loads: Sequence[float]) -> Iterator[tuple[int, float]]:
    """The row of each maximum that is the highest so far, and the share by which the load then falls."""
    top, least = 0, loads[0]
    for row, load in enumerate([*loads, math.inf]):
        if load <= loads[top]:
            least = min(least, load)
            continue
        if least < loads[top] and loads[top] > 0:
            yield top, 1 - least / loads[top]
        top, least = row, load


def _depth(candidate: Candidate[Any]) -> float:
    return min(candidate.fall, _DEEP)


def _history(meshes: Meshes[AnySimulation], candidate: Candidate[AnySimulation]) -> History[AnySimulation]:
    """A candidate of the last mesh, after the one that is most like it, in load and in fall, on each mesh before."""

    def distance(other: Candidate[AnySimulation]) -> tuple[bool, float]:
        gap = abs(other.factor / candidate.factor - 1) + abs(_depth(other) - _depth(candidate))
        return other.stop is not candidate.stop, gap

    alike = ([other for other in mesh if other.stage == candidate.stage] for mesh in meshes[:-1])
    return [*(min(others, key=distance) if others[1:] else others[0] for others in alike if others), candidate]
