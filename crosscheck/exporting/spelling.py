"""Numbers as Python source."""

import math
from collections.abc import Iterable


def number(value: float, digits: int = 13) -> str:
    """Always a float, since OpenSeesPy tells arguments apart by their type."""
    return "math.inf" if value == math.inf else repr(float(f"{value:.{digits}g}") + 0.0)


def numbers(values: Iterable[float]) -> str:
    """A tuple of two or more."""
    return f"({', '.join(map(number, values))})"


def listed(items: Iterable[str]) -> str:
    """A list of what is already source."""
    return f"[{', '.join(items)}]"
