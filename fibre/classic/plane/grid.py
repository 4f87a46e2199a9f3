"""Where the stations lie, and what length of axis each stands for."""

import functools
import math
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fibre.classic.plane.kernel.shaping import BOWING, LEFT, OWNER, WEIGHT, X
from fibre.runtime.compiling import Floats

_NUMEROV = 1 / 12
_CLOSEST = 1e-5  # A load that is nearer than this share of the length to another joint gets no stations of its own.
_RESTRAINT = 0.6  # An end that is held against turning adds this share of a span's intervals, for its own hinge.
_LEAST_SHARE = 0.34  # Even the shortest segment has this share of a span's intervals, so that it too is refined.


class Stretch(NamedTuple):
    """A segment between two fractions of its member, and its `share` of the intervals. A rigid link has none.

    The moment can peak with a shear at an end, and stations then crowd towards it.
    """

    start: float
    stop: float
    share: float
    crowds_start: bool
    crowds_end: bool


Layout = tuple[Stretch, ...]


def counts_at(layout: Layout, fineness: int) -> tuple[int, ...]:
    """The intervals of each segment, where a pinned column has `fineness`."""
    return tuple(2 * math.ceil(fineness * each.share / 2) for each in layout)


def counts_within(layout: Layout, intervals: int) -> tuple[int, ...]:
    """The intervals of each segment, for about this many in all."""
    total = sum(each.share for each in layout)
    return tuple(max(round(intervals * each.share / total), 2) if each.share else 0 for each in layout)


def share_of(restraints: int, part: float, waves: float = 0.0) -> float:
    """The share of a segment that is this `part` of the longest span, whose ends have so many `restraints`."""
    return max(max(1 + _RESTRAINT * restraints, waves) * math.sqrt(part), _LEAST_SHARE)


def lay_out(
    braces: tuple[float, ...],
    loads: tuple[float, ...],
    crowded: tuple[bool, bool],
    held: tuple[bool, bool],
    waves: float,
) -> Layout:
    """A member with joints at its braces and point loads. Ends may be `held` against turning. The bow has `waves`."""
    spans = sorted({0.0, *braces, 1.0})
    joints = list(spans)
    for at in loads:
        if all(abs(at - joint) > _CLOSEST for joint in joints):
            joints.append(at)
    joints.sort()
    longest, stretches = max(stop - start for start, stop in pairwise(spans)), []
    for start, stop in pairwise(spans):
        restraints = (held[0] or start > 0) + (held[1] or stop < 1)
        for a, b in pairwise(joint for joint in joints if start <= joint <= stop):
            share = share_of(restraints, (b - a) / longest, waves * longest)
            stretches.append(Stretch(a, b, share, a > 0 or crowded[0], b < 1 or crowded[1]))
    return tuple(stretches)


def grids(layout: Layout, meshes: Iterable[tuple[int, ...]]) -> Floats:
    """The kernel's grids for these counts of intervals, end to end. A joint has a station on either side."""
    rows = []
    for counts in meshes:
        for number, (stretch, count) in enumerate(zip(layout, counts, strict=True)):
            if count:
                rows.append(grid := _segment(count, stretch.crowds_start, stretch.crowds_end).copy())
                grid[:, X], grid[:, OWNER] = stretch.start * (1 - grid[:, X]) + stretch.stop * grid[:, X], number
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
    grid = np.zeros((len(x), OWNER + 1))
    grid[:, X], grid[:, WEIGHT], grid[1:-1, BOWING] = x, weights, bowing
    grid[1:-1, LEFT], grid[-1, LEFT] = ((x - np.cumsum(weights)) / weights + 1)[1:-1], 1.0
    return grid
