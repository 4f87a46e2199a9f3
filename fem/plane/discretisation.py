"""The sequence of meshes, in which elements, strips and steps are refined together."""

import functools
import math
from collections.abc import Sequence
from typing import NamedTuple

from fem.answer.bounds import FEWEST_MESHES, SCATTER
from fem.plane.kernel.control import Settings
from fem.plane.problem import WAVER, Problem, Resolution
from fibre.thresholds import LARGEST_SLOPE

_LEVELS = (2, 3, 4, 6, 9, 13, 19, 28, 40, 56, 80, 112)  # Elements in a pinned column. Each halves the error.
_MOST_SKIPPED = 2  # Coarse meshes. A finer one costs more from rest than it would with them to start from.
_STRIPS = 5  # For each level. With these, the section errs less than the elements do.
_SECTIONS_SHARE = 0.08  # Strips and steps are fine enough once their level's scatter is this share of the tolerance.
# Over the root of the level. Long steps are exact while nothing turns back. But they could pass over a dip, or a
# turn there and back, which neither end shows.
_STRIDE = 0.8
_REVERSAL = 3e-4  # A step's allowed error on the first mesh. It falls a little faster than that of the elements.
_PLATEAU_REVERSAL = 2e-3  # Through a plateau, the steps are many and short, and the elements err far more.
_PRECISION = 0.05  # Of the tolerance: how closely a maximum is located, so that this hardly adds to the bound.
_COARSE_PRECISION = 2e-4  # Over the level's fourth power. A coarse mesh errs far more, and needs no closer look.
_NEWTON_SHARE = 0.1  # Of the precision: the unbalance that Newton's method may leave.
_PERFECT_RESIDUAL = 1e-10  # A path that has forked stays on its branch only if it is followed this closely.


class Method(NamedTuple):
    """The theory, and the most iterations in a step."""

    kinematics: int
    iterations: int = 20


@functools.lru_cache(maxsize=64)
def resolutions(tolerance: float, skips: bool, plateau: bool, smooth: bool) -> tuple[Resolution, ...]:
    """Ever finer meshes. It `skips` a coarse one for each finer one whose scatter takes half of the tolerance."""
    too_coarse = sum(SCATTER / level**2 > tolerance / 2 for level in _LEVELS[FEWEST_MESHES - 1 :])
    levels = _LEVELS[min(too_coarse, _MOST_SKIPPED) if skips else 0 :]
    return tuple(_resolution(level, tolerance, skips, plateau, smooth) for level in levels)


def _resolution(level: int, tolerance: float, plain: bool, plateau: bool, smooth: bool) -> Resolution:
    """Strips and steps stop at the level where their errors are a small part of the tolerance. Elements go on.

    The strips of a `smooth` law go on too, more slowly: its fibres miss the leap in stress at a hinge's axis.
    Beyond a `plain` column, where hinges take many steps, a step may err as much as the place of the maximum does.
    """
    fineness = min(level, max(math.sqrt(SCATTER / (_SECTIONS_SHARE * tolerance)), 1.0))
    precision = min(_PRECISION * tolerance, WAVER / 2)  # To tell a waver.
    return Resolution(
        elements=level,
        strips=round(_STRIPS * (math.sqrt(level * fineness) if smooth else fineness)),
        stride=_STRIDE / math.sqrt(level if plateau else fineness),
        reversal=max((_PLATEAU_REVERSAL if plateau else _REVERSAL) / fineness**2.5, 0.0 if plain else precision),
        precision=max(precision, _COARSE_PRECISION / level**4),
    )


def settings_for(
    problem: Problem, meshes: Sequence[Resolution], method: Method, expected: float = 0.0, per_wave: bool = True
) -> list[Settings]:
    """Paths that end at the first maximum that counts.

    `expected` is the strain at the maximum of a coarser mesh. Elements count `per_wave`, or in the whole column.
    """
    return [
        Settings(
            strain=problem.strain,
            strips=mesh.strips,
            level=mesh.elements if per_wave else mesh.elements / problem.waves,
            kinematics=method.kinematics,
            stride=mesh.stride,
            reversal=mesh.reversal,
            precision=mesh.precision,
            residual=_NEWTON_SHARE * mesh.precision if problem.imperfect else _PERFECT_RESIDUAL,
            iterations=method.iterations,
            side=problem.sides[0],
            onward=1,
            load_factor=problem.end_limit * (1 - mesh.precision),
            strain_limit=problem.strain_limit if problem.hardens else math.inf,
            averaged=problem.averaged,
            rotation=LARGEST_SLOPE,
            confirmation=problem.least_fall,
            expected=expected,
            merges=problem.fewest > FEWEST_MESHES,
            yield_strain=problem.yield_strain,
        )
        for mesh in meshes
    ]


def to_the_end(mesh: Settings, load_ratio: float) -> Settings:
    """A path that passes every maximum, until its load is `load_ratio` times the highest or its strain limit comes."""
    return mesh._replace(limit_points=-1, confirmation=0.0, fall=load_ratio, load_factor=math.inf)
