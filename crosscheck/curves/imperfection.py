"""The imperfection factor α of the European curve that comes nearest to a set of collapse loads."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from fibre.runtime.compiling import Floats

PLATEAU = 0.2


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
        return float(european(np.array(lambda_bar), self.alpha, self.eta))


def european(lambda_bar: Floats, alpha: float, eta: float = 0.0) -> Floats:
    """Maquoi and Rondal (1983), equations (3), (4) and (6), at many slendernesses."""
    total = 1 + alpha * np.maximum(lambda_bar - PLATEAU, 0.0) + eta + lambda_bar**2
    return np.asarray(2 / (total + np.sqrt(np.maximum(total**2 - 4 * lambda_bar**2, 0.0))))


def feels_alpha(lambda_bar: Floats) -> NDArray[np.bool_]:
    """Which slendernesses lie beyond the curve's plateau, by more than rounding."""
    return lambda_bar > PLATEAU * (1 + 1e-6)


def own_alphas(lambda_bar: Floats, n_bar: Floats, eta: float = 0.0) -> Floats:
    """For each point, the α ≥ 0 whose curve passes through it. It is 0 on the plateau, and above every curve."""
    is_met = feels_alpha(lambda_bar) & (n_bar * np.maximum(1, lambda_bar**2) < 1)
    needed = (1 - n_bar) * (1 - n_bar * lambda_bar**2) / n_bar - eta
    return np.asarray(np.divide(needed, lambda_bar - PLATEAU, out=np.zeros(len(n_bar)), where=is_met).clip(0))


def best_alpha(lambda_bar: Floats, n_bar: Floats, eta: float = 0.0) -> Fit | None:
    """The α ≥ 0 with the least sum of squared differences in n_bar. Up to λ̄ = 0.2, α has no effect."""
    from scipy.optimize import minimize_scalar

    if not feels_alpha(lambda_bar).any():
        return None

    def differences(alpha: float) -> Floats:
        return european(lambda_bar, alpha, eta) - n_bar

    def rms(alpha: float) -> float:
        return float(np.sqrt(np.mean(differences(alpha) ** 2)))

    # Each point alone is met by one α, and the best for all lies between the least and the greatest of those.
    alone = own_alphas(lambda_bar, n_bar, eta)[feels_alpha(lambda_bar)]
    trials = np.unique(np.quantile(alone, np.linspace(0, 1, 33)))
    best = int(np.argmin([rms(trial) for trial in trials]))
    bounds = trials[max(best - 1, 0)], trials[min(best + 1, len(trials) - 1)]
    refined = minimize_scalar(rms, bounds=bounds, method="bounded", options={"xatol": 1e-9}).x
    alpha = float(min(trials[best], refined, key=rms))
    relative = differences(alpha) / n_bar
    return Fit(alpha, eta, len(n_bar), rms(alpha), float(relative.min()), float(relative.max()))
