"""Where the stations lie, and what length of axis each stands for."""

import functools
import math
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fibre.classic.plane.kernel.series import BOWING, LEFT, WEIGHT, X
from fibre.runtime.compiling import Floats

_NUMEROV = 1 / 12
_CLOSEST = 1e-5  # A load that is nearer than this share of the length to another joint gets no stations of its own.
_RESTRAINT = 0.6  # An end that is held against turning adds this share of a span's intervals, for its own hinge.
_LEAST_SHARE = 0.34  # Even the shortest segment has this share of a span's intervals, so that it too is refined.


class Layout(NamedTuple):
    """The `joints` that divide a member into segments, with its ends, and each segment's share of the intervals.

    The moment can peak with a shear at every joint, and at an end that is `crowded`.
    """

    joints: tuple[float, ...]
    shares: tuple[float, ...]
    crowded: tuple[bool, bool]

    def counts(self, fineness: int) -> tuple[int, ...]:
        """The intervals of each segment, where a pinned column has `fineness`."""
        return tuple(2 * math.ceil(fineness * share / 2) for share in self.shares)

    def divide(self, intervals: int) -> tuple[int, ...]:
        """The intervals of each segment, for about this many in all."""
        return tuple(max(round(intervals * share / sum(self.shares)), 2) for share in self.shares)


def lay_out(
    braces: tuple[float, ...],
    loads: tuple[float, ...],
    crowded: tuple[bool, bool],
    held: tuple[bool, bool],
    waves: float,
) -> Layout:
    """Joints at the braces and the point loads. Ends may be `held` against turning, and the bow has `waves`."""
    spans = sorted({0.0, *braces, 1.0})
    joints = list(spans)
    for at in loads:
        if all(abs(at - joint) > _CLOSEST for joint in joints):
            joints.append(at)
    joints.sort()
    longest, shares = max(stop - start for start, stop in pairwise(spans)), []
    for start, stop in pairwise(spans):
        restraints = (held[0] or start > 0) + (held[1] or stop < 1)
        whole = max(1 + _RESTRAINT * restraints, waves * longest)
        inner = pairwise(joint for joint in joints if start <= joint <= stop)
        shares += [max(whole * math.sqrt((b - a) / longest), _LEAST_SHARE) for a, b in inner]
    return Layout(tuple(joints), tuple(shares), crowded)


def grids(layout: Layout, meshes: Iterable[tuple[int, ...]]) -> Floats:
    """The kernel's grids for these counts of intervals, end to end. A joint has a station on either side."""
    last, rows = len(layout.shares) - 1, []
    for counts in meshes:
        for index, ((start, stop), count) in enumerate(zip(pairwise(layout.joints), counts, strict=True)):
            segment = _segment(count, index > 0 or layout.crowded[0], index < last or layout.crowded[1]).copy()
            segment[:, X] = start * (1 - segment[:, X]) + stop * segment[:, X]
            segment[:, WEIGHT] *= stop - start
            rows.append(segment)
    return np.concatenate(rows)


@functools.lru_cache(maxsize=256)
def _segment(intervals: int, first: bool, last: bool) -> Floats:
    """A segment of length 1, with Chebyshev's crowding towards its `first` or `last` end, or both.

    The weights are those of the trapezoidal rule in the even coordinate, with Euler and Maclaurin's end terms.
    """
    if first or last:
        start, stop = 0.0 if first else math.pi / 2, math.pi if last else math.pi / 2
        angles, step = np.linspace(start, stop, intervals + 1, retstep=True)
        x, weights = math.cos(start) - np.cos(angles), step * np.sin(angles)
        weights[[0, -1]] = [step**2 / 12 if crowded else step / 2 for crowded in (first, last)]
    else:
        x, weights = np.arange(intervals + 1.0), np.ones(intervals + 1)
        weights[[0, -1]] = 0.5
    return _rows(x / x[-1], weights / weights.sum(), _NUMEROV)


def central_differences(intervals: int) -> Floats:
    """An even grid without Numerov's term."""
    grid = _segment(intervals, False, False).copy()
    grid[:, BOWING] = 0.0
    return grid


def _rows(x: Floats, weights: Floats, bowing: float) -> Floats:
    """Each station shares its length between its two links, so that an even strain stretches every link evenly."""
    grid = np.zeros((len(x), 4))
    grid[:, X], grid[:, WEIGHT], grid[1:-1, BOWING] = x, weights, bowing
    grid[1:-1, LEFT], grid[-1, LEFT] = ((x - np.cumsum(weights)) / weights + 1)[1:-1], 1.0
    return grid
