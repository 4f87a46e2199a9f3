"""What counts as a maximum when the law has a plateau.

A maximum that comes before any fibre has crossed the plateau is a true one. After that there are
yield fronts. As one passes a station, that station snaps across the plateau and the load dips. Such
ripples shrink as the mesh is refined, and a true dip does not. Each solver brings its own paths.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import islice, tee
from typing import NamedTuple, Protocol, TypeVar

import numpy as np

from fibre.collapse import Collapse, LoadPath, Stop, weakest
from fibre.column import Column

SPENT = 0.6  # A load that has fallen to this fraction of its maximum does not recover.
SHALLOWEST = 0.001  # Once there are fronts, a dip of less than this fraction of the load is no maximum.
_HIGHEST_MESHES = 4  # The path through a plateau is long, so only the first meshes follow all of it.
_EARLY_FALL = 0.9999  # Before there are fronts, only single fibres make smaller dips than this.
_MOST_VOTES = 9
_SEED_BOW = 1e-6
_DEEPEST_RIPPLE = 0.02
_KEPT, _LOST = 0.8, 0.35  # Over two refinements, a true dip keeps more of its area, and a ripple less.


class Dip(NamedTuple):
    """A relative fall from which the load recovers, and its integral over the bar's mean strain."""

    area: float = 0.0
    depth: float = 0.0


class Attempt(Protocol):
    """A solver's path on one mesh."""

    @property
    def stop(self) -> Stop: ...
    @property
    def path(self) -> LoadPath: ...


A = TypeVar("A", bound=Attempt)


def collapse_with_plateau(
    column: Column,
    attempts: Callable[[Column, float], Iterator[A]],
    settle: Callable[[Iterator[A]], Collapse],
    whole: Callable[[Column], Iterator[A]],
    refined: bool,
) -> Collapse:
    """The first true maximum, and the highest load.

    `attempts(column, fall)` gives paths on ever finer meshes, each until its load has fallen to the
    fraction `fall` of a maximum, and `settle` draws on them for an answer. `whole` gives paths that
    go on until the load is `SPENT`. On one mesh that is not `refined`, ripples cannot be told apart.
    """
    first, *others = _seeded(column)
    for_dips, for_highest = tee(whole(first))
    plateau_end = min(material.stiffens_at for material in column.fibre_section.materials)
    glance, early = tee(attempts(replace(column, strain_limit=min(plateau_end, column.strain_limit)), _EARLY_FALL))
    if _peaks(glance):
        answer = settle(early)
        # A mesh that is still rising here is within its error of the maximum.
        answer = replace(answer, stop=Stop.PEAK) if answer.stop.gives_load else answer
    else:
        paths = (each.path for each in for_dips if each.stop.gives_load)
        answer = settle(attempts(column, _telling_fall(column, paths) if refined else 1 - SHALLOWEST))
    sides = (settle(islice(paths, _HIGHEST_MESHES)) for paths in (for_highest, *map(whole, others)))
    highest = weakest(sides) if answer.stop is Stop.PEAK else answer
    return answer.with_highest(highest.n_bar, highest.error)


def _peaks(attempts: Iterable[Attempt]) -> bool:
    """Whether the paths have a maximum.

    At any tolerance, three meshes in a row decide, or five in a close call. Failing that, most of the last five do.
    """
    votes: list[bool] = []
    for each in islice(attempts, _MOST_VOTES):
        if not each.stop.gives_load:
            continue
        votes.append(each.stop is Stop.PEAK)
        needed = 5 if _ends_level(each.path) else 3
        if votes[-needed:] == [votes[-1]] * needed:
            break
    return 2 * sum(votes[-5:]) > len(votes[-5:])


def _ends_level(path: LoadPath) -> bool:
    """Whether the last steps are so flat that rounding can decide between a rise and a fall."""
    return bool(path.load[-3:].min() > _EARLY_FALL * path.load.max())


def _seeded(column: Column) -> list[Column]:
    """On a level plateau, a perfect column has many paths. A trace of bow picks the one that a real column takes."""
    if column.imperfection:
        return [column]
    signs = (1,) if column.fibre_section.symmetric else (1, -1)
    return [replace(column, bow=sign * _SEED_BOW * column.length) for sign in signs]


def _largest_dip(column: Column, path: LoadPath) -> Dip:
    """Area tells dips apart better than depth, since a ripple is also only one station wide."""
    rising = slice(1, max(int(path.load.argmax()), 1) + 1)
    falls = 1 - path.load[rising] / np.maximum.accumulate(path.load[rising])
    strain = np.abs(path.strain[rising]) + np.abs(path.curvature[rising]) * column.section.depth / 2
    mean = (strain[:, 1:] + strain[:, :-1]) @ np.diff(path.x) / (2 * column.length)
    areas = np.append((falls[1:] + falls[:-1]) / 2 * np.diff(mean), 0.0)
    starts = np.flatnonzero(falls == 0)
    return max(map(Dip, np.add.reduceat(areas, starts), np.maximum.reduceat(falls, starts)), default=Dip())


def _telling_fall(column: Column, paths: Iterable[LoadPath]) -> float:
    """The fraction of a maximum that the load must fall to, for that maximum to be a true one.

    `paths` are whole paths on ever finer meshes. Only as many are drawn as the decision needs.
    """
    dips: list[Dip] = []
    for path in paths:
        dips.append(_largest_dip(column, path))
        if len(dips) < 3:
            continue
        areas, finest = [dip.area for dip in dips[-3:]], dips[-1]
        if finest.depth > SHALLOWEST and min(areas) >= _KEPT * max(areas):
            return 1 - min(finest.depth / 2, _DEEPEST_RIPPLE)
        if finest.depth <= SHALLOWEST or finest.area <= _LOST * min(areas[:2]):
            break
    return 1 - _DEEPEST_RIPPLE
