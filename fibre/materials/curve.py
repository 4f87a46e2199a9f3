"""First loading in the one form that the solvers read."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fibre.runtime.compiling import Floats


class SecondStage(NamedTuple):
    """A power term that takes over a tail at the excess stress `start`: coefficient·((s - start)/scale)^exponent."""

    start: float
    coefficient: float
    scale: float
    exponent: float


@dataclass(frozen=True)
class Curve:
    """First loading in the one form that covers every law: straight lines, then a tail.

    The lines join `corners`, (strain, stress) pairs that begin at the origin. An excess stress s
    above the last corner adds the strain s/slope + coefficient·(s/scale)^exponent. A tail of slope
    0 is flat. From the start of a `second` stage, that power goes on along its tangent, and the
    second one is added. So a tail is always smooth, and its strain is convex in the stress.
    """

    corners: tuple[tuple[float, float], ...]
    slope: float = 0.0
    coefficient: float = 0.0
    scale: float = 1.0
    exponent: float = 1.0
    second: SecondStage | None = None

    @cached_property
    def slopes(self) -> list[float]:
        """The slope that follows each corner."""
        return [(s1 - s0) / (e1 - e0) for (e0, s0), (e1, s1) in pairwise(self.corners)] + [self.slope]

    def tail_strain(self, excess: Floats) -> Floats:
        """The strain that an excess stress adds to that of the last corner."""
        if self.second is None:
            return excess / self.slope + self._power(excess)
        start, coefficient, scale, exponent = self.second
        within, beyond = np.minimum(excess, start), np.maximum(excess - start, 0.0)
        first = self._power(within) + beyond * self._power_rate(within)
        return np.asarray(excess / self.slope + first + coefficient * (beyond / scale) ** exponent)

    def tail_compliance(self, excess: Floats) -> Floats:
        """The derivative of `tail_strain`."""
        if self.second is None:
            return 1 / self.slope + self._power_rate(excess)
        start, coefficient, scale, exponent = self.second
        second = coefficient * exponent / scale * (np.maximum(excess - start, 0.0) / scale) ** (exponent - 1)
        return np.asarray(1 / self.slope + self._power_rate(np.minimum(excess, start)) + second)

    def tail_ceiling(self, strain: Floats) -> Floats:
        """An excess stress no lower than the one that adds this strain: the least at which one term alone adds it.

        The tail is convex, so Newton's method falls from there to the root.
        """
        linear = strain * self.slope
        if not self.coefficient:
            return linear
        power = self.scale * (strain / self.coefficient) ** (1 / self.exponent)
        if self.second is not None:
            start, coefficient, scale, exponent = self.second
            tangent = start + (strain - self._power(np.array(start))) / self._power_rate(np.array(start))
            second = start + scale * (strain / coefficient) ** (1 / exponent)
            power = np.where(power <= start, power, np.minimum(tangent, second))
        return np.asarray(np.minimum(linear, power))

    def _power(self, excess: Floats) -> Floats:
        return self.coefficient * (excess / self.scale) ** self.exponent

    def _power_rate(self, excess: Floats) -> Floats:
        return self.coefficient * self.exponent / self.scale * (excess / self.scale) ** (self.exponent - 1)
