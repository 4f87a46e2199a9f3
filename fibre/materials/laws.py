"""Laws that are given by a few constants."""

from dataclasses import dataclass, field
from functools import cached_property

from fibre.arguments import takes
from fibre.errors import InputError, require_not_negative, require_positive
from fibre.materials.base import POISSON, PROOF_STRAIN, Material, require_poisson
from fibre.materials.curve import Curve, SecondStage


@takes(E="stress", fy="stress")
@dataclass(frozen=True)
class Elastic(Material):
    """A material that never yields, for frames. `fy` only scales results such as `n_bar`.

    Stresses and moduli are in MPa.
    """

    E: float
    fy: float = 1.0
    poisson: float = field(default=POISSON, kw_only=True)

    def __post_init__(self) -> None:
        require_poisson(self.poisson)
        require_positive(E=self.E, fy=self.fy)

    @cached_property
    def curve(self) -> Curve:
        """First loading, as the solvers read it: strains, and stresses in MPa."""
        return Curve(((0.0, 0.0),), slope=self.E)


@takes(E="stress", fy="stress", hardening="stress")
@dataclass(frozen=True)
class ElasticPlastic(Material):
    """Slope E up to fy, then slope `hardening` (MPa)."""

    E: float
    fy: float
    hardening: float = 0.0
    poisson: float = field(default=POISSON, kw_only=True)

    def __post_init__(self) -> None:
        require_poisson(self.poisson)
        require_positive(E=self.E, fy=self.fy)
        _require_hardening(self.hardening, self.E)

    @cached_property
    def curve(self) -> Curve:
        """First loading, as the solvers read it: strains, and stresses in MPa."""
        if self.hardening == self.E:
            return Elastic(self.E).curve
        return Curve(((0.0, 0.0), (self.fy / self.E, self.fy)), slope=self.hardening)


@takes(E="stress", fy="stress")
@dataclass(frozen=True)
class RambergOsgood(Material):
    """ε = σ/E + 0.002·(σ/fy)ⁿ: Bernard et al. (1973), equation (3.4). Stresses and moduli are in MPa."""

    E: float
    fy: float
    n: float
    poisson: float = field(default=POISSON, kw_only=True)

    def __post_init__(self) -> None:
        require_poisson(self.poisson)
        require_positive(E=self.E, fy=self.fy)
        _require_exponent("n", self.n)

    @cached_property
    def curve(self) -> Curve:
        """First loading, as the solvers read it: strains, and stresses in MPa."""
        return Curve(((0.0, 0.0),), self.E, PROOF_STRAIN, self.fy, self.n)


@takes(E="stress", fy="stress", hardening="stress", plateau_end="strain")
@dataclass(frozen=True)
class Plateau(Material):
    """Flat at fy up to the strain `plateau_end`, then hardening: Anslijn et al. (1964), §3.

    There, ε = plateau_end + x + coefficient·x^exponent, with x = (σ - fy)/hardening. Stresses and moduli are in MPa.
    """

    E: float
    fy: float
    plateau_end: float
    hardening: float
    coefficient: float = 0.0
    exponent: float = 1.0
    poisson: float = field(default=POISSON, kw_only=True)

    def __post_init__(self) -> None:
        require_poisson(self.poisson)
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
        """First loading, as the solvers read it: strains, and stresses in MPa."""
        corners = ((0.0, 0.0), (self.fy / self.E, self.fy), (self.plateau_end, self.fy))
        return Curve(corners, self.hardening, self.coefficient, self.hardening, self.exponent)


@takes(E="stress", fy="stress", fu="stress")
@dataclass(frozen=True)
class QuadLinear(Material):
    """Hot-rolled steel from its yield and tensile strengths fy and fu alone: Yun and Gardner (2017).

    It is flat at fy up to εsh, rises with slope Esh over a quarter of the way to εu, then straight to (εu, fu),
    and stays there. Stresses and moduli are in MPa.
    """

    E: float
    fy: float
    fu: float
    poisson: float = field(default=POISSON, kw_only=True)

    def __post_init__(self) -> None:
        require_poisson(self.poisson)
        require_positive(E=self.E, fy=self.fy)
        _require_tensile_strength(self.fu, self.fy)
        if self.fy / self.E < self.plateau_end and self.hardening >= self.E:
            problem = f"{self.fu:g} MPa is so far above fy = {self.fy:g} MPa that hardening would be steeper than E"
            raise InputError("fu", problem, 'give the tensile strength in MPa, or with its unit, as in "65 ksi"')
        if self.fy / self.E >= self.plateau_end:
            problem = f"{self.E:g} MPa is too low for a steel with fy = {self.fy:g} and fu = {self.fu:g} MPa"
            raise InputError("E", problem, "give E in MPa, such as 210000")

    @property
    def plateau_end(self) -> float:
        """εsh = 0.1·fy/fu - 0.055, within 0.015 to 0.03."""
        return min(max(0.1 * self.fy / self.fu - 0.055, 0.015), 0.03)

    @property
    def ultimate_strain(self) -> float:
        """εu = 0.6·(1 - fy/fu), and at least 0.06."""
        return max(0.6 * (1 - self.fy / self.fu), 0.06)

    @property
    def hardening(self) -> float:
        """Esh = (fu - fy)/(0.4·(εu - εsh)), in MPa."""
        return (self.fu - self.fy) / (0.4 * (self.ultimate_strain - self.plateau_end))

    @cached_property
    def curve(self) -> Curve:
        """First loading, as the solvers read it: strains, and stresses in MPa."""
        start, steep = self.plateau_end, 0.25 * (self.ultimate_strain - self.plateau_end)
        hardening = (start + steep, self.fy + self.hardening * steep), (self.ultimate_strain, self.fu)
        return Curve(((0.0, 0.0), (self.fy / self.E, self.fy), (start, self.fy), *hardening))


@takes(E="stress", fy="stress", fu="stress")
@dataclass(frozen=True)
class TwoStage(Material):
    """Stainless steel: `RambergOsgood` up to the proof stress fy, and Rasmussen's (2003) second stage above it.

    There, ε = 0.002 + fy/E + (σ - fy)/E02 + εu·((σ - fy)/(fu - fy))^m, where E02 is the tangent at fy and
    εu = 1 - fy/fu. Left out, m is 1 + 3.5·fy/fu. The same equation goes on beyond fu. Stresses and moduli are in MPa.
    """

    E: float
    fy: float
    n: float
    fu: float
    m: float | None = None
    poisson: float = field(default=POISSON, kw_only=True)

    def __post_init__(self) -> None:
        require_poisson(self.poisson)
        require_positive(E=self.E, fy=self.fy)
        _require_exponent("n", self.n)
        _require_tensile_strength(self.fu, self.fy)
        _require_exponent("m", self.second_exponent)

    @property
    def second_exponent(self) -> float:
        """m, as it was given or by default."""
        return 1 + 3.5 * self.fy / self.fu if self.m is None else self.m

    @property
    def ultimate_strain(self) -> float:
        """εu = 1 - fy/fu."""
        return 1 - self.fy / self.fu

    @cached_property
    def curve(self) -> Curve:
        """First loading, as the solvers read it: strains, and stresses in MPa."""
        second = SecondStage(self.fy, self.ultimate_strain, self.fu - self.fy, self.second_exponent)
        return Curve(((0.0, 0.0),), self.E, PROOF_STRAIN, self.fy, self.n, second)


def _require_exponent(key: str, exponent: float) -> None:
    require_positive(**{key: exponent})
    if not 1 < exponent <= 1000:
        raise InputError(key, f"{exponent:g} is out of range", "give more than 1 and at most 1000")


def _require_tensile_strength(fu: float, fy: float) -> None:
    require_positive(fu=fu)
    if fu <= fy:
        raise InputError("fu", f"{fu:g} is not above fy = {fy:g}", "give the tensile strength, in MPa")


def _require_hardening(hardening: float, modulus: float) -> None:
    require_not_negative(hardening=hardening)
    if hardening > modulus:
        raise InputError("hardening", f"{hardening:g} is steeper than E", "give a slope in MPa, at most E")
