"""Numbers with units, brought to N, mm and MPa."""

import functools
import re
from contextlib import suppress
from typing import Any, Literal

from fibre.errors import InputError

Kind = Literal["length", "area", "force", "stress", "strain", "moment", "force per length", "moment per angle", "angle"]

# Each kind's unit, and an example for messages.
_KINDS: dict[Kind, tuple[str, str]] = {
    "length": ("mm", '"4.2 m"'),
    "area": ("mm**2", '"40 mm2"'),
    "force": ("N", '"12 kN"'),
    "stress": ("MPa", '"50 ksi"'),
    "strain": ("", '"5 %"'),
    "moment": ("N*mm", '"80 kN*m"'),
    "force per length": ("N/mm", '"12 kN/m"'),
    "moment per angle": ("N*mm/rad", '"500 kN*m/rad"'),
    "angle": ("rad", '"0.5 deg"'),
}
# The units of this field ignore letter case: nobody means millipascals or megametres here.
_SPELLING = {
    name.lower(): name
    for name in ("mm", "cm", "m", "in", "ft", "N", "kN", "MN", "Pa", "kPa", "MPa", "GPa", "psi", "ksi", "daN", "GN")
}
# Older papers write a mass where they mean its weight.
_SPELLING |= {"kg": "kgf", "kp": "kgf", "t": "tf", "lb": "lbf", "kips": "kip", "%": "percent"}
_SPELLING |= {"mpsi": "Mpsi", "msi": "Mpsi", "lbs": "lbf", "°": "degree"}
_PREFIXED = ("meter", "newton", "pascal", "bar", "pound_force_per_square_inch", "force_pound", "force_gram")
# Products that engineers write as one word.
_JOINED = re.compile(r"\b([kKM]?[nN])(mm|cm|m)\b", re.IGNORECASE)
_PER_FOOT = {"klf": "kip/ft", "plf": "lbf/ft"}
_SUPERSCRIPTS = str.maketrans("⁻¹²³⁴", "-1234")
# Loading pint takes half a second, which the commonest units should not cost.
_COMMON: dict[Kind, dict[str, float]] = {
    "length": {"mm": 1, "cm": 10, "m": 1000},
    "stress": {"mpa": 1, "gpa": 1000},
    "force": {"n": 1, "kn": 1000},
    "moment": {"kn*m": 1e6, "kn·m": 1e6, "knm": 1e6},
    "force per length": {"kn/m": 1, "n/mm": 1, "kn/mm": 1000},
}
_QUANTITY = re.compile(r"\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*(.*?)\s*")
_FACTOR = re.compile(r"([a-zA-Zµμ%_°]+)\^?(-?[1-4])?")
_TIMES = re.compile(r"\s*[*·⋅×.]\s*|-(?!\d)|\s+")


def quantity(text: str, kind: Kind) -> float:
    """The value of a string such as "24 kgf/mm2". A number alone is already in N, mm and MPa."""
    match = _QUANTITY.fullmatch(text.replace("−", "-"))
    if match is None or match[2][:1] in tuple(",.0123456789"):
        fix = f"write a number with a decimal point, and then its unit: {_KINDS[kind][1]}"
        raise InputError("", f'"{text}" is no {kind}', fix)
    return float(match[1]) * (factor(match[2], kind) if match[2] else 1.0)


@functools.lru_cache(maxsize=256)
def factor(unit: str, kind: Kind) -> float:
    """What one `unit` is in N, mm and MPa."""
    if common := _COMMON.get(kind, {}).get(unit.lower()):
        return float(common)
    fix = f"give a{'n' * kind.startswith('a')} {kind}, such as {_KINDS[kind][1]}"
    one = _parse(unit)
    if one is None:
        raise InputError("", f'the unit "{unit}" is not known', fix)
    # pint takes an angle for a pure number, so its base units are compared too.
    roots = one.to_root_units().units
    kinds = [name for name, (base, _) in _KINDS.items() if _registry().Quantity(1, base).to_root_units().units == roots]
    if kind not in kinds and (kind, kinds) != ("moment per angle", ["moment"]):
        actual = f"a unit of {kinds[0]}, not" if kinds else "no unit"
        raise InputError("", f'"{unit}" is {actual} of {kind}', fix)
    return float(one.to(_KINDS[kind][0]).magnitude)


@functools.lru_cache(maxsize=8)  # A reader asks, and then the column.
def fraction_of_length(text: str) -> float | None:
    """The fraction that "L/1000" or "-L/1000" stands for, or None for any other text."""
    match = re.fullmatch(r"([+-]?)L/(\d+\.?\d*(?:E[+-]?\d+)?)", "".join(text.upper().replace("−", "-").split()))
    return float(f"{match[1]}1") / float(match[2]) if match and float(match[2]) else None


def size_of(text: str) -> float | None:
    """The value of a string whose unit is of any of the kinds that are read."""
    unit = match[2].lower() if (match := _QUANTITY.fullmatch(text)) else ""
    for kind in sorted(_KINDS, key=lambda kind: unit not in _COMMON.get(kind, ())):
        with suppress(InputError):
            return quantity(text, kind)
    return None


def is_unit(text: str) -> bool:
    """Whether a text is a unit of any of the kinds that are read."""
    for kind in _KINDS:
        with suppress(InputError):
            return factor(text, kind) > 0
    return False


def _parse(unit: str) -> Any:
    """A product of units, or a quotient of such. pint never sees the text itself, since it would evaluate it."""
    text = _PER_FOOT.get(unit.lower(), unit).translate(_SUPERSCRIPTS).replace("**", "^")
    one = _registry().Quantity(1.0)
    for index, part in enumerate(_JOINED.sub(r"\1*\2", text).split("/")):
        for word in _TIMES.split(part.strip(" ().")):
            match = _FACTOR.fullmatch(word)
            name = match and _name(match[1])
            if not match or not name or index > 1:
                return None
            one = one * _registry().Quantity(1.0, name) ** (int(match[2] or 1) * (-1 if index else 1))
    return one


def _name(word: str) -> str | None:
    """pint's name for a unit. It would put any prefix on any unit, and read "Grad" as 10⁹ radians."""
    if word == "mN":
        raise InputError("", '"mN" is a millinewton, which is too small to be meant', 'write "MN", "kN" or "N"')
    if word.lower() in ("grad", "grd"):
        raise InputError(
            "", f'"{word}" is a degree in some languages, and 0.9 of one in others', 'write "deg" or "rad"'
        )
    word = _SPELLING.get(word.lower(), word)
    for spelling in (word, word.lower()):
        for prefix, name, _ in _registry().parse_unit_name(spelling):
            # Letter case is never allowed to turn mega into milli.
            is_guess = word.startswith("M") and prefix == "milli" and not word.lower().startswith("milli")
            if not is_guess and (not prefix or name in _PREFIXED or prefix + name in ("milliradian", "microradian")):
                return str(prefix + name)
    return None


@functools.cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
