"""Richardson's extrapolation of loads from several meshes."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from crosscheck.formulas.roots import first_true

# Changes that shrink more slowly or more quickly than this are noise, or not yet asymptotic.
_LOWEST_ORDER, _HIGHEST_ORDER = 0.5, 12.0
_ASSUMED_ORDER = 2.0


@dataclass(frozen=True)
class Convergence:
    """`order` is the observed one. It is None with two meshes, whose extrapolation assumes an order of 2."""

    order: float | None
    extrapolated: float


def convergence(loads: Mapping[int, float]) -> Convergence | None:
    """Fit P(n) = P∞ + C/nᵖ to the finest three of the loads by number of elements n, in any ratios.

    There is no fit for a single mesh, or where the loads do not settle from one side.
    """
    meshes = sorted(loads.items())[-3:]
    if len(meshes) < 2:
        return None
    order = _observed_order(meshes) if len(meshes) == 3 else None
    if len(meshes) == 3 and order is None:
        return None
    (middle, before), (fine, last) = meshes[-2:]
    return Convergence(order, last + (last - before) / ((fine / middle) ** (order or _ASSUMED_ORDER) - 1))


def _observed_order(meshes: list[tuple[int, float]]) -> float | None:
    (coarse, first), (middle, second), (fine, third) = meshes
    observed = (first - second) / (second - third) if second != third else math.inf

    def shrinkage(order: float) -> float:
        return (math.pow(middle / coarse, order) - 1) / (1 - math.pow(middle / fine, order))

    if not shrinkage(_LOWEST_ORDER) <= observed <= shrinkage(_HIGHEST_ORDER):
        return None
    return first_true(lambda order: shrinkage(order) >= observed, _LOWEST_ORDER, _HIGHEST_ORDER)
