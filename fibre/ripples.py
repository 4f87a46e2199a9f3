"""What counts as a maximum when the law has a plateau.

A maximum that comes before any fibre has crossed the plateau is always true. After that there are
yield fronts. As one passes a station, that station snaps across the plateau and the load dips. Such
ripples shrink as the mesh is refined, and a true dip does not. Each solver brings its own paths.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fibre.collapse import LoadPath
from fibre.column import Column

SHALLOWEST = 0.001  # Once there are fronts, a dip of less than this fraction of the load is no maximum.
SPENT = 0.6  # A load that has fallen to this fraction of its maximum does not recover.
_DEEPEST_RIPPLE = 0.02
_KEPT, _LOST = 0.8, 0.35  # Over two refinements, a true dip keeps more of its area, and a ripple less.


class Dip(NamedTuple):
    """A relative fall from which the load recovers, and its integral over the bar's mean strain."""

    area: float = 0.0
    depth: float = 0.0


def before_fronts(column: Column) -> Column:
    """The same column, with its strain limit where the first plateau ends."""
    end = min(material.stiffens_at for material in column.fibre_section.materials)
    return replace(column, strain_limit=min(end, column.strain_limit))


def largest_dip(column: Column, path: LoadPath) -> Dip:
    """Area tells dips apart better than depth, since a ripple is also only one station wide."""
    rising = slice(1, max(int(path.load.argmax()), 1) + 1)
    falls = 1 - path.load[rising] / np.maximum.accumulate(path.load[rising])
    strain = np.abs(path.strain[rising]) + np.abs(path.curvature[rising]) * column.section.depth / 2
    mean = (strain[:, 1:] + strain[:, :-1]) @ np.diff(path.x) / (2 * column.length)
    areas = np.append((falls[1:] + falls[:-1]) / 2 * np.diff(mean), 0.0)
    starts = np.flatnonzero(falls == 0)
    return max(map(Dip, np.add.reduceat(areas, starts), np.maximum.reduceat(falls, starts)), default=Dip())


def telling_fall(column: Column, paths: Iterable[LoadPath]) -> float:
    """The fraction of a maximum that the load must fall to, for that maximum to be a true one.

    `paths` are whole paths on ever finer meshes. Only as many are drawn as the decision needs.
    """
    dips: list[Dip] = []
    for path in paths:
        dips.append(largest_dip(column, path))
        if len(dips) < 3:
            continue
        areas, finest = [dip.area for dip in dips[-3:]], dips[-1]
        if finest.depth > SHALLOWEST and min(areas) >= _KEPT * max(areas):
            return 1 - min(finest.depth / 2, _DEEPEST_RIPPLE)
        if finest.depth <= SHALLOWEST or finest.area <= _LOST * min(areas[:2]):
            break
    return 1 - _DEEPEST_RIPPLE
