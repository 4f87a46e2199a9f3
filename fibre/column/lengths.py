"""A member's buckling length, and the length that gives a wanted slenderness."""

import math
from typing import NamedTuple

from fibre.elastic_mode import ElasticMode, first_mode
from fibre.errors import InputError, require_positive
from fibre.materials import Material
from fibre.restraints import Brace, SupportPair
from fibre.sections import Section


def reference_slenderness(material: Material) -> float:
    """The slenderness at which Euler's stress is fy."""
    return math.pi * math.sqrt(material.E / material.fy)


class ElasticMember(NamedTuple):
    """All but the length of what sets a member's elastic buckling in its plane. `braces` are those that hold y."""

    section: Section
    material: Material
    supports: SupportPair
    springs: tuple[float, float]
    braces: tuple[Brace, ...]

    @property
    def is_restrained(self) -> bool:
        """Whether it has a spring or a brace."""
        return bool(self.braces) or any(self.springs)

    def mode(self, length: float) -> ElasticMode:
        """The first buckling mode."""
        flexibility = length / (self.material.E * self.section.inertia)
        springs = self.springs[0] * flexibility, self.springs[1] * flexibility
        braces = tuple((brace.at, brace.stiffness * flexibility * length**2) for brace in self.braces)
        return first_mode(self.supports.fixed, self.supports.sways, springs, braces)

    def buckling_length(self, length: float) -> float:
        """The length of a pinned column with the same critical load."""
        return (self.mode(length) if self.is_restrained else self.supports).length_factor * length

    def length(self, length: float | None, slenderness: float | None, lambda_bar: float | None) -> float:
        """The length in mm, from whichever one of these is given."""
        if slenderness is None and lambda_bar is None and length is not None:
            require_positive(length=length)
            return length * 1.0
        options = {"length": length, "slenderness": slenderness, "lambda_bar": lambda_bar}
        given = {key: value for key, value in options.items() if value is not None}
        if len(given) != 1:
            problem = f"{' and '.join(given)} each set the length" if given else "the length is missing"
            raise InputError("length", problem, "give exactly one of length, slenderness and lambda_bar")
        require_positive(**given)
        ((key, value),) = given.items()
        wanted = value * self.section.gyration * (reference_slenderness(self.material) if key == "lambda_bar" else 1.0)
        return self._searched(wanted, key) if self.is_restrained else wanted / self.supports.length_factor

    def _searched(self, buckling_length: float, key: str) -> float:
        """Springs and braces count for more on a longer member, so its length is searched for."""
        from scipy.optimize import brentq

        def excess(length: float) -> float:
            return self.buckling_length(length) - buckling_length

        # No member is longer than this, with all its braces rigid and every span fixed at both ends.
        long = 2.01 * (len(self.braces) + 1) * buckling_length
        short = next((long / 2**n for n in range(1, 20) if excess(long / 2**n) < 0), None)
        if short is None:
            raise InputError(key, "the restraints are too soft for any length to have this value", "give the length")
        return float(brentq(excess, short, 2 * short, rtol=1e-13))
