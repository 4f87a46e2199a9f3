"""Numbers with units, brought to N, mm and MPa."""

import functools
import re
from typing import Any, Literal

from fibre.errors import InputError

Kind = Literal["length", "area", "force", "stress", "strain"]

_BASE: dict[Kind, str] = {"length": "mm", "area": "mm**2", "force": "N", "stress": "MPa", "strain": ""}
_EXAMPLE: dict[Kind, str] = {
    "length": '"4.2 m"',
    "area": '"40 mm2"',
    "force": '"12 kN"',
    "stress": '"50 ksi"',
    "strain": '"5 %"',
}
# The units of this field ignore letter case: nobody means millipascals or megametres here.
_SPELLING = {
    name.lower(): name
    for name in ("mm", "cm", "m", "in", "ft", "N", "kN", "MN", "Pa", "kPa", "MPa", "GPa", "psi", "ksi", "daN")
}
# Older papers write a mass where they mean its weight.
_SPELLING |= {"kg": "kgf", "kp": "kgf", "t": "tf", "lb": "lbf", "kips": "kip", "%": "percent"}
# Loading pint takes half a second, which the commonest units should not cost.
_COMMON: dict[Kind, dict[str, float]] = {"length": {"mm": 1, "cm": 10, "m": 1000}, "stress": {"mpa": 1, "gpa": 1000}}
_QUANTITY = re.compile(r"\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*(.*?)\s*")
_FACTOR = re.compile(r"([a-zµμ%_]+)(?:\^|\*\*)?(-?[1-4])?")


def quantity(text: str, kind: Kind) -> float:
    """The value of a string such as "24 kgf/mm2". A number alone is already in N, mm and MPa."""
    match = _QUANTITY.fullmatch(text.replace("−", "-"))
    if match is None or match[2][:1] in tuple(",.0123456789"):
        fix = f"write a number with a decimal point, and then its unit: {_EXAMPLE[kind]}"
        raise InputError("", f'"{text}" is no {kind}', fix)
    return float(match[1]) * (factor(match[2], kind) if match[2] else 1.0)


@functools.lru_cache(maxsize=256)
def factor(unit: str, kind: Kind) -> float:
    """What one `unit` is in N, mm and MPa."""
    if common := _COMMON.get(kind, {}).get(unit.lower()):
        return float(common)
    fix = f"give a {kind}, such as {_EXAMPLE[kind]}"
    one = _parse(unit)
    if one is None:
        raise InputError("", f'the unit "{unit}" is not known', fix)
    kinds = [name for name, base in _BASE.items() if one.is_compatible_with(base)]
    if kind not in kinds:
        actual = f"a unit of {kinds[0]}, not" if kinds else "no unit"
        raise InputError("", f'"{unit}" is {actual} of {kind}', fix)
    return float(one.to(_BASE[kind]).magnitude)


def _parse(unit: str) -> Any:
    """One unit, or a quotient of two. pint never sees the text itself, since it would evaluate it."""
    import pint

    factors = [_FACTOR.fullmatch(part.strip()) for part in unit.lower().replace("²", "2").split("/")]
    one = _registry().Quantity(1.0)
    for index, match in enumerate(factors):
        if match is None or index > 1:
            return None
        try:
            name = _registry().get_name(_SPELLING.get(match[1], match[1]))
            one = one * _registry().Quantity(1.0, name) ** (int(match[2] or 1) * (-1 if index else 1))
        except pint.PintError:
            return None
    return one


@functools.cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
