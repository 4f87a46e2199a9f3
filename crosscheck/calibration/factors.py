"""Three imperfection factors for one set of points."""

from dataclasses import dataclass

import numpy as np

from crosscheck.calibration.rows import Points
from crosscheck.curves.imperfection import best_alpha, european, own_alphas
from crosscheck.formulas.roots import first_true
from crosscheck.validation.annex_d import Assumptions, calibrate

LARGEST_ALPHA = 3.0  # Four times that of curve d.
_TRIALS = 601  # The partial factor falls with α at first, but may rise again as the curve's shape fits less well.


@dataclass(frozen=True)
class Factors:
    """The α of `count` rows: that of least squares, the least that is safe on every row, and the least whose partial
    factor is at most the one asked for.

    `gamma_fit` and `gamma_safe` are the partial factors of the first two, and need four rows. `governing_row` is the
    line of the file that `alpha_safe` touches. Every α is None if no row lies above λ̄ = 0.2.
    """

    count: int
    alpha_fit: float | None = None
    alpha_safe: float | None = None
    alpha_gamma: float | None = None
    gamma_fit: float | None = None
    gamma_safe: float | None = None
    governing_row: int | None = None


def factors_of(points: Points, gamma: float, assumptions: Assumptions) -> Factors:
    """Each row stands for a test in Annex D of EN 1990, and the curve for its prediction."""
    if (fit := best_alpha(points.lambda_bar, points.chi)) is None:
        return Factors(len(points.chi))

    def partial_factor(alpha: float) -> float | None:
        found = calibrate(points.chi * points.scale, european(points.lambda_bar, alpha) * points.scale, assumptions)
        return found.partial_factor if found else None

    def is_enough(alpha: float) -> bool:
        return (partial_factor(alpha) or np.inf) <= gamma

    trials, step = np.linspace(0, LARGEST_ALPHA, _TRIALS, retstep=True)
    enough = next(filter(is_enough, trials.tolist()), None)
    if enough:
        enough = first_true(is_enough, enough - float(step), enough)
    own = own_alphas(points.lambda_bar, points.chi)
    safe, row = float(own.max()), int(points.lines[own.argmax()]) if own.any() else None
    return Factors(len(own), fit.alpha, safe, enough, partial_factor(fit.alpha), partial_factor(safe), row)
