"""Stress-strain laws.

A law states first loading only, the same in tension and compression. Unloading is elastic, and
hardening is isotropic: a fibre yields again, either way, at the largest stress that it has carried.
Each solver turns the statement into a stress update of its own.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from fibre.compiling import Floats
from fibre.errors import InputError, require_finite, require_not_negative, require_positive

PROOF_STRAIN = 0.002
_ROUNDING = 5e-3  # A table's slope may differ from E by this much and still count as elastic.


@dataclass(frozen=True)
class Curve:
    """First loading in the one form that covers every law: straight lines, then a tail.

    The lines join `corners`, (strain, stress) pairs that begin at the origin. An excess stress s
    above the last corner adds the strain s/slope + coefficient·(s/scale)^exponent. A tail of slope
    0 is flat.
    """

    corners: tuple[tuple[float, float], ...]
    slope: float = 0.0
    coefficient: float = 0.0
    scale: float = 1.0
    exponent: float = 1.0

    @property
    def slopes(self) -> list[float]:
        """The slope that follows each corner."""
        return [(s1 - s0) / (e1 - e0) for (e0, s0), (e1, s1) in pairwise(self.corners)] + [self.slope]

    def tail_strain(self, excess: Floats) -> Floats:
        """The strain that an excess stress adds to that of the last corner."""
        return excess / self.slope + self.coefficient * (excess / self.scale) ** self.exponent

    def tail_compliance(self, excess: Floats) -> Floats:
        """The derivative of `tail_strain`."""
        power = (excess / self.scale) ** (self.exponent - 1)
        return 1 / self.slope + self.coefficient * self.exponent / self.scale * power


class Material(ABC):
    """A law with Young's modulus `E` and a yield or 0.2 % proof stress `fy`, both in MPa."""

    E: float
    fy: float

    @property
    @abstractmethod
    def curve(self) -> Curve:
        """First loading, as the solvers read it."""

    @cached_property
    def elastic_limit(self) -> float:
        """The stress up to which the law is a straight line of slope E."""
        curve = self.curve
        if len(curve.corners) == 1:
            return 0.0 if curve.coefficient else np.inf
        return curve.corners[1][1]

    @cached_property
    def hardens(self) -> bool:
        """Whether the stress ever rises above the elastic limit."""
        curve = self.curve
        return curve.slope > 0 or curve.corners[-1][1] > self.elastic_limit

    @cached_property
    def stiffens_at(self) -> float:
        """The strain at which the law first stiffens again after it has yielded: infinite if it never does."""
        turns = zip(self.curve.corners[1:], pairwise(self.curve.slopes), strict=True)
        return next((strain for (strain, _), (old, new) in turns if new > 2 * old + 1e-9 * self.E), np.inf)

    @property
    def has_plateau(self) -> bool:
        """Whether the law stiffens again, so that a second maximum can follow."""
        return self.stiffens_at < np.inf

    def strain(self, stress: ArrayLike) -> Floats:
        """The strain at which first loading reaches `stress`: infinite if it never does."""
        curve, size = self.curve, np.abs(np.asarray(stress, dtype=float))
        strains, stresses = np.array(curve.corners).T
        excess = np.maximum(size - stresses[-1], 0.0)
        strain = strains[-1] + (curve.tail_strain(excess) if curve.slope else np.where(excess, np.inf, 0.0))
        for (e0, s0), (e1, s1) in reversed(list(pairwise(curve.corners))):
            if s1 > s0:
                strain = np.where(size <= s1, e0 + (size - s0) * (e1 - e0) / (s1 - s0), strain)
        return np.asarray(np.copysign(strain, stress))


@dataclass(frozen=True)
class Elastic(Material):
    """A material that never yields, for frames. `fy` only scales results such as `n_bar`."""

    E: float
    fy: float = 1.0

    def __post_init__(self) -> None:
        require_positive(E=self.E, fy=self.fy)

    @cached_property
    def curve(self) -> Curve:
        return Curve(((0.0, 0.0),), slope=self.E)


@dataclass(frozen=True)
class ElasticPlastic(Material):
    """Slope E up to fy, then slope `hardening` (MPa)."""

    E: float
    fy: float
    hardening: float = 0.0

    def __post_init__(self) -> None:
        require_positive(E=self.E, fy=self.fy)
        _require_hardening(self.hardening, self.E)

    @cached_property
    def curve(self) -> Curve:
        if self.hardening == self.E:
            return Elastic(self.E).curve
        return Curve(((0.0, 0.0), (self.fy / self.E, self.fy)), slope=self.hardening)


@dataclass(frozen=True)
class RambergOsgood(Material):
    """ε = σ/E + 0.002·(σ/fy)ⁿ: Bernard et al. (1973), equation (3.4)."""

    E: float
    fy: float
    n: float

    def __post_init__(self) -> None:
        require_positive(E=self.E, fy=self.fy, n=self.n)
        if not 1 < self.n <= 1000:
            raise InputError("n", f"{self.n:g} is out of range", "give more than 1 and at most 1000")

    @cached_property
    def curve(self) -> Curve:
        return Curve(((0.0, 0.0),), self.E, PROOF_STRAIN, self.fy, self.n)


@dataclass(frozen=True)
class Plateau(Material):
    """Flat at fy up to the strain `plateau_end`, then hardening: Anslijn et al. (1964), §3.

    There, ε = plateau_end + x + coefficient·x^exponent, with x = (σ - fy)/hardening.
    """

    E: float
    fy: float
    plateau_end: float
    hardening: float
    coefficient: float = 0.0
    exponent: float = 1.0

    def __post_init__(self) -> None:
        require_positive(E=self.E, fy=self.fy, plateau_end=self.plateau_end, hardening=self.hardening)
        require_not_negative(coefficient=self.coefficient, exponent=self.exponent)
        _require_hardening(self.hardening, self.E)
        if not self.fy / self.E < self.plateau_end < 1:
            problem = f"{self.plateau_end:g} is not between the yield strain {self.fy / self.E:.4g} and 1"
            raise InputError("plateau_end", problem, "give a strain as a fraction, such as 0.012")
        if self.exponent < 1:
            raise InputError("exponent", f"{self.exponent:g} is below 1", "give 1 or more")

    @cached_property
    def curve(self) -> Curve:
        corners = ((0.0, 0.0), (self.fy / self.E, self.fy), (self.plateau_end, self.fy))
        return Curve(corners, self.hardening, self.coefficient, self.hardening, self.exponent)


@dataclass(frozen=True, init=False)
class Tabulated(Material):
    """Straight lines between (strain, stress) points, flat after the last.

    E is the slope of the first line, and `fy` defaults to the 0.2 % proof stress. If E is given, a
    first point within 0.5 % of its line is moved onto it, so that rounded strains do no harm.
    """

    points: tuple[tuple[float, float], ...]
    E: float
    fy: float

    def __init__(self, points: Sequence[Sequence[float]], E: float | None = None, fy: float | None = None) -> None:
        corners = _rising_points(points)
        modulus = corners[0][1] / corners[0][0] if E is None else E
        require_positive(E=modulus)
        corners = _with_elastic_line(corners, modulus)
        strength = _proof_stress(corners, modulus) if fy is None else fy
        require_positive(fy=strength)
        for name, value in ("points", tuple(corners)), ("E", modulus), ("fy", strength):
            object.__setattr__(self, name, value)

    @cached_property
    def curve(self) -> Curve:
        return Curve(((0.0, 0.0), *self.points))


def _require_hardening(hardening: float, modulus: float) -> None:
    require_not_negative(hardening=hardening)
    if hardening > modulus:
        raise InputError("hardening", f"{hardening:g} is steeper than E", "give a slope in MPa, at most E")


def _rising_points(points: Sequence[Sequence[float]]) -> list[tuple[float, float]]:
    """The points after the origin, checked."""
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
