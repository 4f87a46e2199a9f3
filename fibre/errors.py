"""The one error for bad input, and the checks that raise it."""

import difflib
import math
from collections.abc import Iterable
from numbers import Integral, Real
from typing import Any

_SMALLEST, _LARGEST = 1e-30, 1e30
_PLAIN = (float, int)  # Nearly every number is one of these, and a study checks millions.


class InputError(ValueError):
    """Input that cannot be used: where it is, what is wrong with it, and how to mend it."""

    def __init__(self, key: str, problem: str, fix: str, file: str = "") -> None:
        super().__init__(key, problem, fix, file)
        self.key, self.problem, self.fix, self.file = key, problem, fix, file

    def __str__(self) -> str:
        where = "".join(f"{place}: " for place in (self.file, self.key) if place)
        return f"{where}{self.problem}\n  Fix: {self.fix}"

    def within(self, table: str = "", file: str = "") -> "InputError":
        """The same error, placed in a table or a file unless it already names its own."""
        key = self.key
        if table and not self.file and "." not in key:
            key = f"{table}.{key}" if key else table
        return InputError(key, self.problem, self.fix, self.file or file)


def require_finite(**values: float) -> None:
    """Refuse anything but ordinary numbers."""
    for key, value in values.items():
        if type(value) in _PLAIN and abs(value) <= _LARGEST:
            continue
        if isinstance(value, bool) or not isinstance(value, float | Real) or not math.isfinite(value):
            raise InputError(key, f"{value!r} is not a finite number", "give a number")
        if abs(value) > _LARGEST:
            raise InputError(key, f"{value:g} is too large to compute with", "check the number and its unit")


def _all_between(least: float, values: Iterable[float]) -> bool:
    """A quick test, which the usual numbers pass."""
    for value in values:  # noqa: SIM110, since a generator would take longer than all the rest.
        if type(value) not in _PLAIN or not least <= value <= _LARGEST:
            return False
    return True


def require_positive(**values: float) -> None:
    """Refuse anything but numbers above zero."""
    if _all_between(_SMALLEST, values.values()):
        return
    require_finite(**values)
    for key, value in values.items():
        if value < _SMALLEST:
            problem = "is not positive" if value <= 0 else "is too small to compute with"
            raise InputError(key, f"{value:g} {problem}", "give a number greater than 0")


def require_not_negative(**values: float) -> None:
    """Refuse anything but zero and numbers above it."""
    if _all_between(0, values.values()):
        return
    require_finite(**values)
    for key, value in values.items():
        if value < 0:
            raise InputError(key, f"{value:g} is negative", "give 0 or more")


def require_fraction(**values: float) -> None:
    """Refuse anything but a place along a member, as a fraction of its length."""
    require_finite(**values)
    for key, value in values.items():
        if not 0 <= value <= 1:
            raise InputError(
                key, f"the place {value:g} is off the member", "give a fraction of the length, from 0 to 1"
            )


def require_pair(key: str, pair: Any, form: str) -> tuple[float, float]:
    """Refuse anything but two numbers. `form` shows how the key is written."""
    if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) != 2:
        raise InputError(key, f"{str(pair)[:40]} is not a pair", f"write {form}")
    first, second = pair
    if not (type(first) in _PLAIN and type(second) in _PLAIN and abs(first) + abs(second) <= _LARGEST):
        require_finite(**{key: first})
        require_finite(**{key: second})
    return float(first), float(second)


def require_count(**counts: int) -> None:
    """Refuse anything but whole numbers from 1 to 10,000."""
    for key, count in counts.items():
        if not isinstance(count, int | Integral) or not 1 <= count <= 10_000:
            raise InputError(key, f"{count!r} is no usable count", "give a whole number from 1 to 10000")


def require_strain_limit(strain_limit: float) -> None:
    """Refuse a strain limit that is not a small strain."""
    require_positive(strain_limit=strain_limit)
    if strain_limit > 0.5:
        problem = f"{strain_limit:g} is beyond small strains"
        raise InputError("strain_limit", problem, "give a fraction up to 0.5, such as 0.05 for 5 %")


def suggest(word: str, known: Iterable[str]) -> str:
    """The fix for an unknown name: the nearest known one, or else the list of them."""
    names = {name.lower(): name for name in known}
    nearest = difflib.get_close_matches(word.lower(), names, n=1, cutoff=0.5)
    if nearest:
        return f'did you mean "{names[nearest[0]]}"?'
    return "use one of " + ", ".join(names.values())
