"""What one mesh offers as the collapse load: the maxima of its path, and the load at which the path ends."""

import math
from collections.abc import Iterator, Sequence
from typing import Generic, NamedTuple, TypeVar

from fibre import Stop

NEAR_MECHANISM = 0.9  # A mechanism that lies further above the load cannot govern, and is not refined.

AnyRun = TypeVar("AnyRun")  # A path on one mesh, in the plane or in space.


class Candidate(NamedTuple, Generic[AnyRun]):
    """A load factor at a `row` of a run; or if `held`, the share of the held loads that was carried.

    `fall` is the share by which the load then falls, before it recovers or the path ends. The load converges at least
    at the `order`. `own_error` is the relative error that other meshes may share, and so do not show. `mechanism` is
    the first-order one, where nothing hardens.
    """

    run: AnyRun
    stop: Stop
    factor: float
    row: int
    held: bool = False
    fall: float = 0.0
    order: int = 2
    own_error: float = 0.0
    mechanism: float = math.inf

    @property
    def rank(self) -> tuple[bool, bool, float]:
        """Sorts a failure first, and then the weakest."""
        return self.stop.gives_load, not self.held, self.factor


class MeshResult(NamedTuple, Generic[AnyRun]):
    """A mesh's `level`, and its candidates in rising order."""

    level: int
    candidates: list[Candidate[AnyRun]]


def dips(loads: Sequence[float], first_row: int) -> Iterator[tuple[float, int, float]]:
    """The load, the row and the fall of each maximum that is the highest so far, and that the load later passes."""
    highest, top, lowest = -math.inf, 0, -math.inf
    for row, load in enumerate(loads, start=first_row):
        if load >= highest:
            if lowest < highest and highest > 0:
                yield highest, top, 1 - lowest / highest
            highest, top, lowest = load, row, load
        lowest = min(lowest, load)
