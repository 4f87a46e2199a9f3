"""The imperfection factor α of the European curve that comes nearest to a set of collapse loads."""

from dataclasses import dataclass

import numpy as np

from crosscheck.formulas import ayrton_perry
from fibre.runtime.compiling import Floats

_PLATEAU = 0.2


@dataclass(frozen=True)
class Fit:
    """The curve with η = α·(λ̄ - 0.2) + `eta`, where `eta` is e·A/W for an eccentric load.

    `rms` is the root mean square of its differences in n_bar at the `points` that were fitted. `lowest` and
    `highest` are the extremes of its load over the computed one, less 1: a positive one is on the unsafe side.
    """

    alpha: float
    eta: float
    points: int
    rms: float
    lowest: float
    highest: float

    def n_bar(self, lambda_bar: float) -> float:
        """The fitted curve: the load over A·fy at a relative slenderness."""
        return _curve(lambda_bar, self.alpha, self.eta)


def _curve(lambda_bar: float, alpha: float, eta: float) -> float:
    """Maquoi and Rondal (1983), equations (3), (4) and (6)."""
    return ayrton_perry(lambda_bar, alpha * max(lambda_bar - _PLATEAU, 0.0) + eta)


def best_alpha(lambda_bar: Floats, n_bar: Floats, eta: float = 0.0) -> Fit | None:
    """The α ≥ 0 with the least sum of squared differences in n_bar. Up to λ̄ = 0.2, α has no effect."""
    from scipy.optimize import minimize_scalar

    if not np.any(lambda_bar > _PLATEAU):
        return None

    def differences(alpha: float) -> Floats:
        return np.asarray([_curve(x, alpha, eta) for x in lambda_bar.tolist()] - n_bar)

    def rms(alpha: float) -> float:
        return float(np.sqrt(np.mean(differences(alpha) ** 2)))

    # Each point alone is met by one α, and the best for all lies between the least and the greatest of those.
    x, n = lambda_bar[lambda_bar > _PLATEAU], n_bar[lambda_bar > _PLATEAU]
    alone = np.where(n * np.maximum(1, x**2) < 1, ((1 - n) * (1 - n * x**2) / n - eta) / (x - _PLATEAU), 0).clip(0)
    trials = np.unique(np.quantile(alone, np.linspace(0, 1, 33)))
    best = int(np.argmin([rms(trial) for trial in trials]))
    bounds = trials[max(best - 1, 0)], trials[min(best + 1, len(trials) - 1)]
    refined = minimize_scalar(rms, bounds=bounds, method="bounded", options={"xatol": 1e-9}).x
    alpha = float(min(trials[best], refined, key=rms))
    relative = differences(alpha) / n_bar
    return Fit(alpha, eta, len(n_bar), rms(alpha), float(relative.min()), float(relative.max()))
