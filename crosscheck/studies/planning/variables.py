"""What a key of [vary] may hold: the levels of a grid, or a distribution."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from crosscheck.case_tables.case_keys import Case
from crosscheck.case_tables.keys import Key
from crosscheck.cases.hints import hint
from fibre import InputError
from fibre.errors import require_finite, require_positive
from fibre.runtime.compiling import Floats
from fibre.units import fraction_of_length

DISTRIBUTIONS = ("normal", "lognormal", "uniform")
_RANGE = ("from", "to", "points")
_SYNONYMS = {"std": "sd", "min": "low", "max": "high"}
_MOST_LEVELS = 1_000_000


@dataclass(frozen=True)
class Levels:
    """A key that takes each of its `values` in turn."""

    key: Key
    values: tuple[Any, ...]


@dataclass(frozen=True)
class Random:
    """A key that is sampled. `mean` and `sd` are those of the quantity itself, not of its logarithm.

    With `of_length`, they are fractions of the length, which were written like "L/1000".
    """

    key: Key
    distribution: str
    mean: float
    sd: float
    of_length: bool = False

    def quantile(self, p: Floats) -> Floats:
        """The values below which the distribution has the probabilities `p`."""
        if self.distribution == "uniform":
            return self.mean + math.sqrt(12) * self.sd * (p - 0.5)
        if self.distribution == "normal":
            return np.asarray(self.mean + self.sd * special.ndtri(p))
        variance = math.log1p((self.sd / self.mean) ** 2)  # That of the logarithm.
        return np.asarray(self.mean * np.exp(math.sqrt(variance) * special.ndtri(p) - variance / 2))

    def as_written(self, value: float) -> float | str:
        """A sampled value as a case file would give it."""
        return f"{'-' * (value < 0)}L/{1 / abs(value)!r}" if self.of_length and value else value


def variable(key: Key, given: object, case: Case) -> Levels | Random:
    """The meaning of one line of [vary]."""
    if isinstance(given, list) and given:
        return Levels(key, tuple(key.convert(given, case)))
    if isinstance(given, dict):
        return _range(key, case, given) if given.keys() & {*_RANGE} else _random(key, case, given)
    fix = 'give a list, as in [0.5, 1.0], or { distribution = "normal", mean = 300, cov = 0.07 }'
    raise InputError("", "this is neither a list of values nor a distribution", fix)


def require_known(table: Mapping[str, object], known: tuple[str, ...]) -> None:
    for name in table:
        if name not in known:
            raise InputError("", f'the key "{name}" is not known here', hint(name, known))


def whole_number(name: str, value: object, least: int, most: int) -> int:
    """A count, which may be written 1e5, or in quotes."""
    value = int(value) if isinstance(value, str) and value.isdecimal() and len(value) < 20 else value
    if isinstance(value, bool) or not isinstance(value, int | float) or not least <= value <= most or value % 1:
        raise InputError("", f"{name} cannot be {value!r}", f"give a whole number from {least:,} to {most:,}")
    return int(value)


def _range(key: Key, case: Case, given: Mapping[str, Any]) -> Levels:
    require_known(given, _RANGE)
    if len(given) < len(_RANGE):
        raise InputError("", "the range is not complete", "write { from = 0.2, to = 2.0, points = 10 }")
    (first, last), of_length = _numbers(key, case, [given["from"], given["to"]])
    if of_length:
        raise InputError("", "fractions of the length make no range", 'list them: ["L/2000", "L/1000"]')
    points = whole_number("points", given["points"], 2, _MOST_LEVELS)
    return Levels(key, tuple(float(f"{value:.12g}") for value in np.linspace(first, last, points)))


def _random(key: Key, case: Case, table: Mapping[str, Any]) -> Random:
    given = {_SYNONYMS.get(name, name): value for name, value in table.items()}
    require_known(given, ("distribution", "mean", "sd", "cov", "low", "high"))
    if "distribution" not in given:
        raise InputError("", "no distribution is named", 'add distribution = "normal", "lognormal" or "uniform"')
    name = str(given.pop("distribution")).strip().lower().replace("log-", "log")
    if name not in DISTRIBUTIONS:
        raise InputError("", f'the distribution "{name}" is not known', hint(name, DISTRIBUTIONS))
    if (
        len(table) != 3
        or given.keys() not in [{"mean", "sd"}, {"mean", "cov"}, {"low", "high"}][: 2 + (name == "uniform")]
    ):
        fix = "give " + "low and high, or " * (name == "uniform") + "mean with one of sd and cov"
        raise InputError("", f"these keys do not define a {name} distribution", fix)
    mean, sd, of_length = _moments(key, case, given)
    if name == "lognormal" and mean <= 0:
        raise InputError("", "a lognormal quantity is positive", "give a mean above 0, or another distribution")
    return Random(key, name, mean, sd, of_length)


def _moments(key: Key, case: Case, given: Mapping[str, Any]) -> tuple[float, float, bool]:
    if "low" in given:
        (low, high), of_length = _numbers(key, case, [given["low"], given["high"]])
        if low >= high:
            raise InputError("", "low is not below high", "give the smaller value as low")
        return (low + high) / 2, (high - low) / math.sqrt(12), of_length
    if "sd" in given:
        (mean, sd), of_length = _numbers(key, case, [given["mean"], given["sd"]])
        require_positive(sd=sd)
        return mean, sd, of_length
    (mean,), of_length = _numbers(key, case, [given["mean"]])
    (cov,) = Key("material.plateau_end").convert([given["cov"]], {})  # Like a strain, it may be written "7 %".
    require_positive(cov=cov)
    if mean == 0:
        raise InputError("", "a mean of 0 has no coefficient of variation", "give sd in place of cov")
    if cov > 3:
        raise InputError("", f"a cov of {cov:g} is {100 * cov:g} %", 'give a fraction, as in 0.07, or write "7 %"')
    return mean, cov * abs(mean), of_length


def _numbers(key: Key, case: Case, given: list[object]) -> tuple[list[float], bool]:
    """Parameters in N, mm and MPa, or else all as fractions of the length; and whether they are fractions."""
    values = key.convert(given, case)
    fractions = [fraction_of_length(value) if isinstance(value, str) else None for value in values]
    if any(fractions):
        if any(value and not fraction for value, fraction in zip(values, fractions, strict=True)):
            raise InputError("", "lengths and fractions of L are mixed", 'write each like "L/1000", or none')
        return [fraction or 0.0 for fraction in fractions], True
    for value in values:
        require_finite(value=value)
    return [float(value) for value in values], False
