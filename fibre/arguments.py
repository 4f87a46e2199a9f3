"""Arguments as people give them: with units, as Pint quantities, or of the wrong type."""

import functools
import inspect
import operator
from collections.abc import Callable, Iterable, Iterator
from types import UnionType
from typing import Any, NamedTuple, TypeVar, get_args

from fibre.errors import InputError, suggest
from fibre.units import Kind, quantity

Built = TypeVar("Built", bound=type)
_BELONG_TO_THE_COLUMN = ("metal", "fabrication")


class WrongType(InputError, TypeError):
    """An argument that is of the wrong type, or has an unknown name."""


class Pairs(NamedTuple):
    """A list of pairs, with the kind of quantity of each half. None is a plain number."""

    first: Kind | None
    second: Kind


def as_text(value: Any) -> Any:
    """A Pint quantity, of any registry, as a case file would write it. Anything else stays as it is."""
    if not (hasattr(value, "magnitude") and hasattr(value, "units")):
        return value
    if getattr(value.magnitude, "ndim", 0):
        return [as_text(each) for each in value]
    return f"{float(value.magnitude)!r} {value.units:C}".removesuffix(" dimensionless")


def in_units(key: str, value: Any, kind: Kind) -> Any:
    """A number in N, mm and MPa, or a list of them. A word such as "L/1000" or "csm" is left to the caller."""
    value = as_text(value)
    if isinstance(value, list | tuple):
        converted = [in_units(key, each, kind) for each in value]
        return value if all(map(operator.is_, converted, value)) else tuple(converted)
    if not isinstance(value, str) or value.strip(" +-−")[:1].isalpha():
        return value
    try:
        return quantity(value, kind)
    except InputError as error:
        raise InputError(key, error.problem, error.fix) from None


def described(value: object) -> str:
    """A wrong argument, in a few words."""
    if isinstance(value, type):
        return f"the class {value.__name__}"
    return repr(value) if len(repr(value)) <= 40 else f"this {type(value).__name__}"


def require_type(key: str, value: object, wanted: type | UnionType, example: str = "") -> None:
    """Refuse anything but an instance of a class, or of one of several."""
    if not isinstance(value, wanted):
        classes: tuple[Any, ...] = get_args(wanted) or (wanted,)
        names = " or ".join(each.__name__ for each in classes if each is not type(None))
        example = example or getattr(classes[0], "_EXAMPLE", "")
        raise WrongType(
            key, f"{described(value)} is no {names}", f"give one, such as {example}" if example else f"give a {names}"
        )


def takes(**kinds: Any) -> Callable[[Built], Built]:
    """Let a class convert and check its arguments.

    Each is described by a kind of quantity, by `Pairs`, by a class, or by a list of one class.
    """

    def decorate(cls: Built) -> Built:
        build = cls.__init__  # type: ignore[misc]
        names = list(inspect.signature(build).parameters)[1:]
        known = frozenset(names)

        def read(key: str, value: Any) -> Any:
            kind = kinds.get(key)
            if kind is None or (type(kind) is str and (type(value) in (float, int) or value is None)):
                return value
            return _read(key, value, kind)

        @functools.wraps(build)
        def __init__(self: object, *args: Any, **named: Any) -> None:
            if not known.issuperset(named):
                raise _unknown(cls, min(named.keys() - known), names)
            build(self, *map(read, names, args), *args[len(names) :], **{k: read(k, v) for k, v in named.items()})

        cls.__init__ = __init__  # type: ignore[misc]
        return cls

    return decorate


def _read(key: str, value: Any, kind: Any) -> Any:
    if isinstance(kind, str):
        return in_units(key, value, kind)  # type: ignore[arg-type]
    if isinstance(kind, Pairs):
        return _pairs(key, as_text(value), kind)
    if isinstance(kind, list):
        if isinstance(value, str) or not isinstance(value, Iterable):
            raise WrongType(
                key, f"{described(value)} is no list", "put it in square brackets, even if there is only one"
            )
        value = tuple(value)
        for each in value:
            require_type(key, each, kind[0])
    else:
        require_type(key, value, kind)
    return value


def _pairs(key: str, value: Any, kind: Pairs) -> Any:
    """What is no list of pairs is left for the class to refuse, in its own words."""
    value = list(value) if isinstance(value, Iterator) else value
    if hasattr(value, "__len__") and not (isinstance(value, list | tuple) and value):
        return value
    if not isinstance(value, list | tuple) or not all(hasattr(pair, "__len__") for pair in value):
        raise WrongType(key, f"{described(value)} is no list of pairs", "write [(a, b), (c, d), ...]")
    return tuple(
        pair
        if isinstance(pair, str) or len(pair) != 2
        else (in_units(key, pair[0], kind.first) if kind.first else pair[0], in_units(key, pair[1], kind.second))
        for pair in value
    )


def _unknown(cls: type, key: str, names: list[str]) -> WrongType:
    fix = suggest(key, [name for name in names if not name.startswith("_")])
    if key in _BELONG_TO_THE_COLUMN:
        fix = f"in Python it belongs to the member: write Column(..., {key}=...)"
    return WrongType(key, f"{cls.__name__} has no such argument", fix)
