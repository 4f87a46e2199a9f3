"""Warnings on the solvers' answers, which a member and a frame share."""

from collections.abc import Callable, Iterator, Mapping

from crosscheck.comparison.pairs import Answer
from fibre import Collapse
from fibre.frame import FrameCollapse

NOTABLE = 0.05  # A load that something else would lower by more than this share gets a warning.
SECOND_TOLERANCE = 3e-3  # Of the solve that finds out. A warning gives three figures.


def is_lower(lower: Collapse | FrameCollapse, result: Collapse | FrameCollapse) -> bool:
    """Whether the first is an answer, and notably below the second."""
    return lower.error is not None and (lower.capacity or 0.0) < (1 - NOTABLE) * (result.capacity or 0.0)


def missed_tolerance(solvers: Mapping[str, Answer], tolerance: float) -> Iterator[str]:
    """A warning for each bound that is wider than was asked."""
    for name, result in solvers.items():
        if result.error is not None and result.error > tolerance:
            yield f"{name} could not meet the tolerance {tolerance:g}: its bound is {result.error:.1e}."


def close_calls(solvers: Mapping[str, Answer], level: Callable[[float], str]) -> Iterator[str]:
    """A dip that is about as deep as makes a maximum count. `level` puts a load into words."""
    doubts = {
        name: (result.capacity, result.close_call.capacity)
        for name, result in solvers.items()
        if result.capacity and result.close_call and result.close_call.capacity
    }
    if doubts:
        lower, higher = min(doubts.values())
        advice = "The lower is the answer." if "fem" in doubts else "To be safe, take the lower."
        yield (
            f"It is a close call for {' and '.join(doubts)} whether the maximum at {level(lower)} counts, "
            f"or the load goes on to {level(higher)}. {advice}"
        )


def highest_of(result: Answer) -> float | None:
    """The highest load factor, or else the highest load."""
    return result.highest_load_factor or getattr(result, "highest_load", None)


def highest_loads(one: Answer, other: Answer) -> Iterator[str]:
    """The verdict is on the first maximum. The path beyond it may fork, and the solvers may then part."""
    first, second = highest_of(one), highest_of(other)
    if first and second and (first, second) != (one.capacity, other.capacity):
        difference = abs(first / second - 1)
        if difference > (one.highest_error or 0) + (other.highest_error or 0):
            yield f"The solvers' highest loads differ by {difference:.2%}, beyond their bounds. Trust neither."
