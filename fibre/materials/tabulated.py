"""A law that is given point by point."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from fibre.arguments import Pairs, takes
from fibre.errors import InputError, require_finite, require_positive
from fibre.materials.base import POISSON, PROOF_STRAIN, Material, require_poisson
from fibre.materials.curve import Curve
from fibre.size_limits import require_within_limit

_ROUNDING = 5e-3  # A table's slope may differ from E by this much and still count as elastic.


@takes(points=Pairs("strain", "stress"), E="stress", fy="stress")
@dataclass(frozen=True, init=False)
class Tabulated(Material):
    """Straight lines between (strain, stress) points, flat after the last.

    E is the slope of the first line, and `fy` defaults to the 0.2 % proof stress. If E is given, a
    first point within 0.5 % of its line is moved onto it, so that rounded strains do no harm. Stresses are in MPa.
    """

    points: tuple[tuple[float, float], ...]
    E: float
    fy: float
    poisson: float

    def __init__(
        self,
        points: Sequence[Sequence[float]],
        E: float | None = None,
        fy: float | None = None,
        *,
        poisson: float = POISSON,
    ) -> None:
        require_poisson(poisson)
        corners = _rising_points(points)
        modulus = corners[0][1] / corners[0][0] if E is None else E
        require_positive(E=modulus)
        corners = _with_elastic_line(corners, modulus)
        strength = _proof_stress(corners, modulus) if fy is None else fy
        require_positive(fy=strength)
        for name, value in ("points", tuple(corners)), ("E", modulus), ("fy", strength), ("poisson", poisson):
            object.__setattr__(self, name, value)

    @cached_property
    def curve(self) -> Curve:
        """First loading, as the solvers read it: strains, and stresses in MPa."""
        return Curve(((0.0, 0.0), *self.points))


def _rising_points(points: Sequence[Sequence[float]]) -> list[tuple[float, float]]:
    """The points after the origin, checked."""
    require_within_limit("points", "points of a law", len(points))
    if any(len(point) != 2 for point in points):
        raise InputError("points", "a point is not a pair", "write [[strain, stress], ...]")
    for point in points:
        for value in point:
            require_finite(points=value)
    corners = [(float(strain), float(stress)) for strain, stress in points if strain or stress]
    if not corners or corners[0][1] <= 0:
        raise InputError("points", "the curve does not rise from the origin", "begin at a positive stress")
    for (e0, s0), (e1, s1) in pairwise([(0.0, 0.0), *corners]):
        if e1 <= e0:
            raise InputError("points", f"the strain {e1:g} does not increase", "list strains in rising order")
        if s1 < s0:
            problem = f"the stress falls at strain {e1:g}, and a softening bar has no unique collapse load"
            raise InputError("points", problem, "end the table at its highest stress, or level the drop")
    return corners


def _with_elastic_line(corners: list[tuple[float, float]], modulus: float) -> list[tuple[float, float]]:
    """The same curve, beginning with a single line of slope E and nowhere steeper."""
    first_slope = corners[0][1] / corners[0][0]
    if abs(first_slope / modulus - 1) > _ROUNDING:
        problem = f"{modulus:g} is not the slope up to the first point, which is {first_slope:g}"
        raise InputError("E", problem, "leave E out, or begin the points at the end of the elastic line")
    while len(corners) > 1 and abs(corners[1][1] / corners[1][0] / modulus - 1) <= _ROUNDING / 50:
        corners = corners[1:]
    result = [(corners[0][1] / modulus, corners[0][1])]
    for (e0, s0), (e1, s1) in pairwise(corners):
        if s1 - s0 > (1 + _ROUNDING) * modulus * (e1 - e0):
            problem = f"the line that ends at strain {e1:g} is steeper than E"
            raise InputError("points", problem, "smooth the curve, so that its first line is the steepest")
        strain = max(e1, result[-1][0] + (s1 - s0) / modulus)
        if strain > result[-1][0]:
            result.append((strain, s1))
    return result


def _proof_stress(corners: list[tuple[float, float]], modulus: float) -> float:
    strains, stresses = np.array(corners).T
    return float(np.interp(PROOF_STRAIN, strains - stresses / modulus, stresses))
