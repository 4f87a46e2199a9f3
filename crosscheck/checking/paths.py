"""Judging another program's path against ours.

Each of its points must lie near our curve. Its curve is never interpolated, so long steps cost it nothing.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

import fem
from crosscheck.checking.references import Case
from crosscheck.comparison.results.paths import DEFLECTION, SHORTENING, PathData, deflection, path_data
from fibre import Column, InputError
from fibre.runtime.compiling import Floats

Points = tuple[Sequence[float] | Floats, Sequence[float] | Floats]

_DISPLACEMENT_SHARE = 3  # A displacement may be off by this many times the tolerance on a load.
_TIGHTEST = 5e-3  # Our own path is on one mesh.
_SMALL_LOAD, _SMALL_DISPLACEMENT = 0.1, 1e-3  # Shares of those at collapse, below which a point is held to no closer.
_PAST_THE_PEAK = 0.02  # The fall of the load up to which a path is judged.
_RISING = 0.2, 0.9  # A path needs two points above the first share of the collapse load, and one above the second.
_SAMPLES = 40  # On each step of our path.


@dataclass(frozen=True, eq=False)
class PathCheck:
    """`gap` is how far the worst point lies from our path, and `allowed` how far it may.

    The gap is the larger of the relative difference in load, and a third of that in displacement, to the nearest point
    of ours. `judged` marks the points that count, and `worst` is the number of that one. `lack` says what a path
    that is too short to be judged lacks.
    """

    gap: float
    allowed: float
    worst: int
    lack: str
    theirs: PathData = field(repr=False)
    ours: PathData = field(repr=False)
    judged: np.ndarray = field(repr=False)

    @property
    def fails(self) -> bool:
        """Whether some point is too far off."""
        return self.gap > self.allowed

    @property
    def note(self) -> str:
        """What is wrong with it, if anything."""
        if not self.fails:
            return self.lack
        load, top = self.theirs.load[self.worst], int(np.argmax(self.ours.load)) + 1
        ours = np.interp(load, np.maximum.accumulate(self.ours.load[:top]), self.ours.displacement[:top])
        words = (
            f"its path is wrong: at a load of {load:.5g}, it has moved by {self.theirs.displacement[self.worst]:.4g} mm"
        )
        return words + f" and ours by {ours:.4g}" * bool(
            load < self.ours.load.max() and self.worst <= self.theirs.load.argmax()
        )

    def to_dict(self) -> dict[str, Any]:
        """The `path` of a case in the JSON."""
        sizes = {"gap": self.gap, "allowed": self.allowed, "points": int(self.judged.sum())}
        return {"passed": not (self.fails or self.lack), **sizes, "displacement": self.ours.meaning}


def check_path(case: Case, points: Points, expected: float, tolerance: float, small_rotations: bool) -> PathCheck:
    """Hold displacements and loads against those of `fem`, whose collapse load is `expected`. Signs do not count."""
    displacement, load = _checked(case, points)
    kinematics = "second-order" if small_rotations else "corotational"
    ours = path_data(case, kinematics)
    allowed = max(tolerance, _TIGHTEST) + min(float(np.abs(ours.load / expected - 1).min()), _TIGHTEST)
    if isinstance(case, Column) and ours.meaning == SHORTENING and _stays_straight(displacement, load, ours):
        ours = PathData(deflection(fem.load_path(case, kinematics=kinematics)), ours.load, DEFLECTION)
    fallen = np.logical_or.accumulate(load < (1 - _PAST_THE_PEAK) * np.maximum.accumulate(load) - 1e-6 * expected)
    beyond = (displacement > ours.displacement.max()) & (load > (1 - _PAST_THE_PEAK) * ours.load[-1])
    judged = ~fallen & ~beyond
    gaps = _gaps(displacement, load, ours, expected) * judged
    low, high = (share * expected for share in _RISING)
    lack = "" if (load > high).any() else f"its path ends below {_RISING[1]:.0%} of the collapse load"
    if len(set(displacement[judged & (load > low)])) < 2:
        lack = f"its path has fewer than two points between {_RISING[0]:.0%} of the collapse load and the peak"
    theirs = PathData(displacement, load, ours.meaning)
    return PathCheck(float(gaps.max()), allowed, int(gaps.argmax()), lack, theirs, ours, judged)


def _checked(case: Case, points: Points) -> Floats:
    try:
        pairs = np.abs(np.array(points, dtype=float))
    except (TypeError, ValueError):
        pairs = np.empty(0)
    if pairs.ndim != 2 or len(pairs) != 2 or not pairs.size or not np.isfinite(pairs).all():
        raise InputError(
            case.name, "this is no path", "give (displacements, loads): two lists of numbers, of one length"
        )
    return np.asarray(pairs)


def _stays_straight(displacement: Floats, load: Floats, ours: PathData) -> bool:
    """Whether a perfect column's path is that of its deflection: none, where ours has shortened."""
    rising = np.flatnonzero(load[: load.argmax()] < _RISING[1] * load.max())
    shortened = ours.displacement[np.argmax(ours.load > _RISING[0] * ours.load.max())]
    return bool(len(rising) and displacement[rising].max() < 0.01 * shortened)


def _gaps(displacement: Floats, load: Floats, ours: PathData, expected: float) -> Floats:
    steps = np.arange(len(ours.load))
    along = np.linspace(0, steps[-1], _SAMPLES * len(steps))
    moved, carried = np.interp(along, steps, ours.displacement), np.interp(along, steps, ours.load)
    small = _SMALL_DISPLACEMENT * (ours.displacement[np.argmax(ours.load > 0.99 * expected)] or ours.displacement.max())
    per_mm, per_load = (
        1 / np.maximum(moved, small) / _DISPLACEMENT_SHARE,
        1 / np.maximum(carried, _SMALL_LOAD * expected),
    )
    pairs = zip(displacement, load, strict=True)
    return np.array([np.maximum(abs(d - moved) * per_mm, abs(p - carried) * per_load).min() for d, p in pairs])
