"""One line of evidence."""

import math
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from crosscheck.version import STAMP

_ORDER_SHORTFALL = 0.5  # An observed order may lie this far below the expected one.


@dataclass(frozen=True)
class SecondSource:
    """A more precise value from elsewhere, which ours must meet, and why the first source may differ from it."""

    source: str
    expected: float
    tolerance: float
    cause: str


@dataclass(frozen=True)
class Benchmark:
    """A known value and ours. `tolerance` is relative, and covers the source's own precision.

    `order` is how fast our error falls with the size of the elements. None means that it cannot be
    observed, because the coarsest mesh is already exact or because no member mesh is involved. With a `second`
    source, that one decides whether it passes.
    """

    name: str
    source: str
    expected: float
    computed: float | None
    tolerance: float
    order: float | None = None
    expected_order: float | None = None
    second: SecondSource | None = None

    @property
    def error(self) -> float | None:
        """The computed value over the expected one, less 1."""
        return None if self.computed is None else self.computed / self.expected - 1

    @property
    def passed(self) -> bool:
        """Whether the error is within the tolerance, and the order of convergence is the expected one."""
        if self.expected_order and not (self.order or 0) >= self.expected_order - _ORDER_SHORTFALL:
            return False
        decides = self.second or self
        return self.computed is not None and abs(self.computed / decides.expected - 1) <= decides.tolerance

    @property
    def explained(self) -> bool:
        """Whether it meets its second source, but not the precision of the first."""
        return self.passed and abs(self.error or 0.0) > self.tolerance

    def to_dict(self) -> dict[str, Any]:
        """An entry of what `crosscheck benchmarks --json` prints."""
        return {**STAMP, **asdict(self)} | {"error": self.error, "passed": self.passed, "explained": self.explained}


def converging(
    name: str,
    source: str,
    expected: float,
    tolerance: float,
    solve: Callable[[int], float | None],
    meshes: Sequence[int],
    expected_order: float | None,
    size: Callable[[int], float] = lambda count: 1 / count,
) -> Benchmark:
    """Solve on each mesh. The finest gives our value, and the others' distances from it give the order.

    `size` is the length of a mesh's longest element.
    """
    values = [solve(count) for count in meshes]
    numbers = [float(value) for value in values if value is not None and math.isfinite(value)]
    if len(numbers) < len(values):
        return Benchmark(name, source, expected, None, tolerance, None, expected_order)
    order = None
    if expected_order:
        errors = np.abs(np.array(numbers[:-1]) - numbers[-1]) + 1e-16 * abs(expected)
        order = float(np.polyfit(np.log([size(count) for count in meshes[:-1]]), np.log(errors), 1)[0])
    return Benchmark(name, source, expected, numbers[-1], tolerance, order, expected_order)
