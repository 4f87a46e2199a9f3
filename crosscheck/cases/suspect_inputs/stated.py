"""Which values were given with a unit. However small such a value is, it means what it says."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from fibre import Column

_PAIRS = ("points", "bow_shape")  # Lists of a place, which has no unit, and a value.
_OFFER = re.compile(r' If [^.]* meant, (write|give each dimension its unit, as in) "[-\d].*')


def is_stated(value: object) -> bool:
    """Whether a value is text that says more than a bare number."""
    return isinstance(value, str) and bool(value.strip("0123456789.+-−eE "))


def with_units(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    """The keys of a table whose values all have a unit, or are 0, each with its text. The table has been checked."""
    for key, given in table.items():
        if is_stated(given):
            yield prefix + key, given
        elif isinstance(given, list | tuple):
            values = [pair[1] for pair in given] if key in _PAIRS else list(given)
            if all(is_stated(value) or not value for value in values):
                yield prefix + key, str(given)
        elif isinstance(given, dict):
            yield from with_units(given, f"{prefix}{key}.")


def has_unit(column: Column, key: str) -> bool:
    """Whether a dotted key was given with a unit, or as a fraction of the length."""
    return is_stated(column.written.get(key.removeprefix("column.")))


def without_other_unit(column: Column, warning: str) -> str:
    """A warning, which begins with its key, without the offer of another unit if the value was given with one."""
    return _OFFER.sub("", warning) if has_unit(column, warning.split()[0].lower()) else warning
