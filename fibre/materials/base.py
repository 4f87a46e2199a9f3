"""What every law has."""

from abc import ABC, abstractmethod
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from fibre.errors import InputError, require_finite
from fibre.materials.curve import Curve
from fibre.plotting import Plottable
from fibre.runtime.compiling import Floats

PROOF_STRAIN = 0.002
POISSON = 0.3  # What EN 1993 and EN 1999 take for steel and aluminium.


class Material(Plottable, ABC):
    """A law with Young's modulus `E` and a yield or 0.2 % proof stress `fy`, both in MPa.

    `poisson` is Poisson's ratio, which only torsion feels.
    """

    E: float
    fy: float
    poisson: float = POISSON
    _EXAMPLE = "ElasticPlastic(E=210000, fy=355)"

    @property
    def shear_modulus(self) -> float:
        """G = E/(2·(1 + ν)), in MPa."""
        return self.E / (2 * (1 + self.poisson))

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


def require_poisson(poisson: float) -> None:
    """Refuse a Poisson's ratio that no metal has."""
    require_finite(poisson=poisson)
    if not 0 <= poisson <= 0.5:
        raise InputError("poisson", f"{poisson:g} is out of range", "give a ratio from 0 to 0.5, such as 0.3")
