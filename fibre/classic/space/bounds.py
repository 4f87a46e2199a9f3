"""The load that ever finer simulations tend to, and a bound on its error."""

import math
from collections.abc import Mapping

from fibre.collapse import Stop
from fibre.column import Column
from fibre.torsion import Torsion

_MARGIN = 2.5  # If the error falls only at first order, this many times the last change is what remains of it.
_CORRECTION_SHARE = 0.1  # Yield fronts disturb the order, so this much of the extrapolation stays in doubt.
# Over the square of the fineness: loads that agree more closely than this do so by chance. It is twice as much
# at a hinge or a strain limit, where the elastic core is thinner than a cell.
CHANCE = 0.005


def extrapolated(loads: Mapping[int, float], stop: Stop) -> tuple[float, float]:
    """The limit of three or more loads, keyed by their rising fineness, and a bound on its relative error.

    Richardson's rule for second order is applied to loads two refinements apart, which amplifies their noise least.
    """
    keys = list(loads)

    def limit(index: int) -> float:
        coarse, fine = keys[max(index - 2, 0)], keys[index]
        return loads[fine] + (loads[fine] - loads[coarse]) / ((fine / coarse) ** 2 - 1)

    last = len(keys) - 1
    best = limit(last)
    spread = max(abs(best - limit(index)) / (last - index) for index in range(max(last - 2, 1), last))
    error = _MARGIN * spread + _CORRECTION_SHARE * abs(best - loads[keys[-1]])
    return best, error / abs(best) + CHANCE * (1 if stop is Stop.PEAK else 2) / keys[-1] ** 2


def torsion_error(column: Column, torsion: Torsion) -> float:
    """How far the errors of J, Cw and the shear centre can move a load, relatively.

    No load grows faster than the stiffness against twist, which is taken for half a sine wave.
    """
    warping = column.material.E * (math.pi / column.length) ** 2 / column.material.shear_modulus
    errors = torsion.errors
    doubt = errors.torsion_constant + warping * errors.warping_constant
    stiffness = torsion.torsion_constant + warping * torsion.warping_constant
    return doubt / stiffness + errors.shear_centre / torsion.polar_radius
