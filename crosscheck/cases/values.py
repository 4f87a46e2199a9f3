"""The kinds of value that a key can hold. Each takes a number in N, mm and MPa, or a string with a unit."""

import re
from typing import Annotated, Any, get_args

from pydantic import BeforeValidator

from fibre import InputError
from fibre.buckling_curves import EQUIVALENT, is_equivalent
from fibre.units import Kind, fraction_of_length, quantity


class Unit(str):
    """The unit of a bare number, as a type carries it."""


def unit_of(kind: Any) -> str:
    """The unit of a bare number of this type, or "" if it has none."""
    return kind if isinstance(kind, Unit) else next(filter(None, map(unit_of, get_args(kind))), "")


def _measure(kind: Kind | None) -> BeforeValidator:
    def convert(value: object) -> object:
        if isinstance(value, bool):
            raise InputError("", f"{str(value).lower()} is no number", "give a number")
        return quantity(value, kind) if kind and isinstance(value, str) else value

    return BeforeValidator(convert)


def _length_or_fraction(value: object) -> object:
    if isinstance(value, str) and value.strip(" +-−")[:1] in ("L", "l"):
        if fraction_of_length(value) is None:
            raise InputError("", f'"{value}" is no fraction of the length', 'write "L/1000" or "-L/1000"')
        return value
    if isinstance(value, str) and (ratio := re.fullmatch(r"\s*([+-]?)(?:1|[hH])\s*[/:]\s*([\d.]+)\s*", value)):
        raise InputError("", f'"{value}" is no length', f'write "{ratio[1]}L/{ratio[2]}"')
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError("", f"{value!r} is no length", 'write a length, or a fraction such as "L/1000"')
    try:
        return quantity(value, "length") if isinstance(value, str) else value
    except InputError as error:
        raise InputError("", error.problem, f'{error.fix}, or a fraction of the length such as "L/1000"') from None


def _bow(value: object) -> object:
    return EQUIVALENT if is_equivalent(value) else _length_or_fraction(value)


def _strain_limit(value: object) -> object:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError("", f"{value!r} is no strain", 'give a number, or "csm"')
    is_word = isinstance(value, str) and value.strip()[:1].isalpha()
    return value if is_word or not isinstance(value, str) else quantity(value, "strain")


def _one_or_each(value: object) -> object:
    return value if isinstance(value, list | tuple) else [value]


Number = Annotated[float, _measure(None)]
Count = Annotated[int, _measure(None)]
Length = Annotated[float, _measure("length"), Unit("mm")]
Area = Annotated[float, _measure("area"), Unit("mm²")]
Stress = Annotated[float, _measure("stress"), Unit("MPa")]
Strain = Annotated[float, _measure("strain")]
Force = Annotated[float, _measure("force"), Unit("N")]
Moment = Annotated[float, _measure("moment"), Unit("N·mm")]
LineLoad = Annotated[float, _measure("force per length"), Unit("N/mm")]
Spring = Annotated[float, _measure("moment per angle"), Unit("N·mm/rad")]
Radians = Annotated[float, _measure("angle"), Unit("rad")]
Offset = Annotated[Any, BeforeValidator(_length_or_fraction), Unit("mm")]
Bow = Annotated[Any, BeforeValidator(_bow), Unit("mm")]
StrainLimit = Annotated[Any, BeforeValidator(_strain_limit)]
Word = Annotated[str, BeforeValidator(lambda value: value.strip().lower() if isinstance(value, str) else value)]
Eccentricity = Annotated[list[Length], BeforeValidator(_one_or_each)]
Dimension = Annotated[list[Length], BeforeValidator(_one_or_each)]  # One value, or that of each end.
Words = Annotated[list[Word], BeforeValidator(_one_or_each)]
Ring = list[tuple[Length, Length]]
