"""The European buckling curves, in the Ayrton-Perry form of Maquoi and Rondal (1983)."""

from dataclasses import dataclass

from crosscheck.formulas.elastic import ayrton_perry
from fibre import Box, Column, InputError, ISection, Tube
from fibre.errors import suggest

ALPHA = {"a0": 0.125, "a": 0.206, "b": 0.339, "c": 0.489, "d": 0.756}  # The table under equation (3).


@dataclass(frozen=True)
class Estimate:
    """A load in N from a formula. `details` say which form of it was used, and go into the JSON."""

    load: float
    n_bar: float
    details: dict[str, str]


def european_curve(lambda_bar: float, curve: str) -> float:
    """The load over A·fy on curve a0, a, b, c or d: equations (3) and (4)."""
    if curve.lower() not in ALPHA:
        raise InputError("curve", f'there is no curve "{curve}"', suggest(curve, ALPHA))
    return ayrton_perry(lambda_bar, ALPHA[curve.lower()] * max(lambda_bar - 0.2, 0.0))


def choose_curve(column: Column) -> str:
    """The curve of a rolled or hot-finished section."""
    section = column.section
    if isinstance(section, ISection):
        return "abc"[(section.h / section.b <= 1.2) + (section.axis == "weak")]
    return "a" if isinstance(section, Tube | Box) else "c"


def design_estimate(column: Column) -> Estimate:
    """The calibrated closed-form witness for a column: equations (4) and (6)."""
    curve, section = choose_curve(column), column.section
    eta = ALPHA[curve] * max(column.lambda_bar - 0.2, 0.0)
    n_bar = ayrton_perry(
        column.lambda_bar, eta + max(map(abs, column.eccentricity)) * section.area / section.elastic_modulus
    )
    return Estimate(n_bar * column.squash_load, n_bar, {"curve": curve})
