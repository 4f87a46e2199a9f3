"""A resistance model calibrated on tests, by EN 1990:2002, Annex D.8.

The equations are recalled, and were not checked against the standard's text. Its tables D1 and D2 are quoted
second-hand, and the tests hold them to Student's t.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fibre.errors import InputError, require_not_negative, require_positive
from fibre.runtime.compiling import Floats

# By the number of tests: kn for the 5 % fractile, and kd,n for the design value, with the scatter unknown beforehand.
FRACTILE_FACTORS = {
    4: (2.63, 11.4),
    5: (2.33, 7.85),
    6: (2.18, 6.36),
    8: (2.00, 5.07),
    10: (1.92, 4.51),
    20: (1.76, 3.64),
    30: (1.73, 3.44),
    math.inf: (1.64, 3.04),
}
FEWEST_TESTS = 4
_MANY_TESTS = 100  # From here on, D.8 takes the scatter as known.


@dataclass(frozen=True)
class Assumptions:
    """What tests with measured properties cannot tell of the members that are built.

    `basic_cov` is Vrt, the coefficient of variation that the scatter of strength and dimensions gives a resistance.
    Its default stands for about 5 % from the one and 3 % from the other. `overstrength` is the resistance with
    their mean values over that with their nominal ones.
    """

    basic_cov: float = 0.06
    overstrength: float = 1.0

    def __post_init__(self) -> None:
        require_not_negative(basic_cov=self.basic_cov)
        require_positive(overstrength=self.overstrength)
        if self.basic_cov >= 1:
            raise InputError("basic_cov", f"{self.basic_cov:g} is no fraction", "write 6 % as 0.06")
        if not 0.5 <= self.overstrength <= 3:
            raise InputError("overstrength", f"{self.overstrength:g} is out of range", "give a ratio, such as 1.15")


@dataclass(frozen=True)
class Calibration:
    """`b` is the least-squares slope of test on prediction, and `error_cov` is Vδ, the scatter about that line.

    `characteristic` and `design` are rk and rd, each over the prediction with mean properties. `partial_factor`
    is γM, the prediction with nominal properties over rd.
    """

    b: float
    error_cov: float
    kn: float
    kdn: float
    characteristic: float
    design: float
    partial_factor: float


def calibrate(
    tests: Sequence[float] | Floats, predictions: Sequence[float] | Floats, assumptions: Assumptions
) -> Calibration | None:
    """The standard evaluation of D.8.2 and D.8.3, or None for fewer than four tests.

    With re a test and rt its prediction: b = Σre·rt/Σrt², Δ = ln(re/(b·rt)), Vδ² = exp(sΔ²) - 1, Vr² = Vδ² + Vrt²,
    Q = √ln(1 + V²) for each V, and r = b·rt·exp(-k∞·Qrt²/Q - kn·Qδ²/Q - Q²/2).
    """
    if len(tests) < FEWEST_TESTS:
        return None
    tested, predicted = np.array(tests, dtype=float), np.array(predictions, dtype=float)
    b = float(tested @ predicted / (predicted @ predicted))
    error_squared = math.expm1(np.log(tested / (b * predicted)).var(ddof=1))
    basic_squared = assumptions.basic_cov**2
    q_error, q_basic, q = (
        math.sqrt(math.log1p(v)) for v in (error_squared, basic_squared, error_squared + basic_squared)
    )

    def fractile(k: float, k_infinite: float) -> float:
        if len(tests) >= _MANY_TESTS or not q:
            return b * math.exp(-k_infinite * q - q**2 / 2)
        return b * math.exp(-(k_infinite * q_basic**2 + k * q_error**2) / q - q**2 / 2)

    factors = fractile_factors(len(tests))
    characteristic, design = map(fractile, factors, FRACTILE_FACTORS[math.inf])
    gamma = 1 / (assumptions.overstrength * design)
    return Calibration(b, math.sqrt(error_squared), *factors, characteristic, design, gamma)


def fractile_factors(count: int) -> tuple[float, float]:
    """kn and kd,n for a number of tests, interpolated in 1/n between those of the tables."""
    if count >= _MANY_TESTS:
        return FRACTILE_FACTORS[math.inf]
    places = [-1 / listed for listed in FRACTILE_FACTORS]
    kn, kdn = (float(np.interp(-1 / count, places, own)) for own in zip(*FRACTILE_FACTORS.values(), strict=True))
    return kn, kdn
