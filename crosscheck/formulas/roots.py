"""The one numerical tool that the formulas need."""

from collections.abc import Callable


def first_true(
    reached: Callable[[float], bool], low: float, high: float, samples: int = 1, halvings: int = 52
) -> float:
    """The least value at which a condition holds, or `high`. With `samples`, it need not hold from there on."""
    for step in range(1, samples):
        if reached(value := low + (high - low) * step / samples):
            low, high = value - (high - low) / samples, value
            break
    for _ in range(halvings):
        middle = (low + high) / 2
        low, high = (low, middle) if reached(middle) else (middle, high)
    return high
