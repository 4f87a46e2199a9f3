"""Simulations of a member, each on one mesh."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise, repeat
from typing import Any, NamedTuple

import numpy as np

from fibre.classic.plane.grid import Layout, grids
from fibre.classic.plane.kernel.chain import GROWING, HELD
from fibre.classic.plane.kernel.series import Record, X, load_series
from fibre.classic.plane.kernel.states import CURVATURE, MOMENT, OFFSET, STRAIN, TOTALS
from fibre.classic.plane.kernel.stepping import PLAN
from fibre.classic.plane.problem import Problem
from fibre.collapse import LoadPath
from fibre.column import Column
from fibre.errors import InputError
from fibre.runtime.compiling import Floats
from fibre.runtime.packing import Packer
from fibre.thresholds import DEFINITE_FALL

TILT = 0.01  # Over the square of the intervals: the slope of a plateau, over E. It errs less than the stations do.
_PLANS, _NO_START = Packer(PLAN), np.zeros(0)
_FAVOURED = 1.0  # The side to which a straight bar is first pushed.


@dataclass(frozen=True)
class Subdivision:
    """Intervals along the bar, and strips across it. A law of straight lines is integrated exactly in each strip.

    Once strips unload, a step adds about `stride` times the strain so far. The maximum load is located to the
    fraction `precision`.
    """

    intervals: int
    strips: int
    stride: float = 0.05
    precision: float = 1e-8

    def __post_init__(self) -> None:
        for key, count, least in ("intervals", self.intervals, 4), ("strips", self.strips, 1):
            if not isinstance(count, int | np.integer) or not least <= count <= 5000:
                raise InputError(key, f"{count!r} is no usable count", f"give a whole number from {least} to 5000")


class Mesh(NamedTuple):
    """The intervals of each segment, and how to cut and load the member: see `PLAN`."""

    counts: tuple[int, ...]
    strips: int
    tilt: float
    increment: float
    shed: float
    precision: float


class Series:
    """Meshes that are run in one go, with what all members of one layout share of them."""

    def __init__(self, meshes: Sequence[Mesh], grid: Floats) -> None:
        """The `grid` holds the stations of all the meshes."""
        ends = list(accumulate((sum(mesh.counts) + len(mesh.counts) for mesh in meshes), initial=0))
        self.meshes, self.grid, self.places = meshes, grid, [grid[a:b, X] for a, b in pairwise(ends)]
        self.plans = [{**mesh._asdict(), "stations": len(x)} for mesh, x in zip(meshes, self.places, strict=True)]
        for plan in self.plans:
            del plan["counts"]
        self._bows: dict[str, Floats] = {}

    @classmethod
    def of(cls, layout: Layout, meshes: Sequence[Mesh]) -> "Series":
        """On the usual grids."""
        return cls(meshes, grids(layout, [mesh.counts for mesh in meshes]))

    def offsets(self, column: Column) -> Floats:
        """A member's initial offset at every station, over its radius of gyration."""
        if column.bow is None or not column.is_plain:
            return column.offsets(self.grid[:, X]) / column.section.gyration
        if column.supports not in self._bows:
            self._bows[column.supports] = column.supports.bow_shape(self.grid[:, X])
        return column.bow / column.section.gyration * self._bows[column.supports]


def mesh_of(problem: Problem, subdivision: Subdivision) -> Mesh:
    """The mesh that a user has asked for. The force that a step sheds grows as the cube of its length."""
    stride = subdivision.stride
    increment = min(0.8 * math.sqrt(stride), 8 * stride)
    counts = problem.layout.divide(subdivision.intervals)
    return Mesh(
        counts, subdivision.strips, TILT / subdivision.intervals**2, increment, 0.01 * stride**3, subdivision.precision
    )


def series_of(problem: Problem, subdivision: Subdivision) -> Series:
    """That mesh alone."""
    return Series.of(problem.layout, [mesh_of(problem, subdivision)])


class Simulation(NamedTuple):
    """The kernel's `record` of a path, with the places `x` of its stations as fractions of the length."""

    problem: Problem
    mesh: Mesh
    x: Floats
    record: Record

    @property
    def factors(self) -> Floats:
        """The kernel's factor at each state, on the loads that were growing when the path ended."""
        return self.record.rows[:, TOTALS, self.record.stage]

    def path(self, collapse: int) -> LoadPath:
        """The path in N and mm. Of the two stations at a joint, it has the one that is more bent at `collapse`."""
        column, rows, x = self.problem.column, self.record.rows, self.x
        loads, i, unit = column.loads, column.section.gyration, column.material.fy / column.material.E
        factor = rows[:, TOTALS, GROWING] * self.problem.factor
        load = factor * (loads.axial if loads else column.squash_load)
        if loads and loads.held:
            load += rows[:, TOTALS, HELD] * loads.held.axial
        if len(self.mesh.counts) > 1:
            before, bent = np.flatnonzero(np.diff(x) == 0), np.abs(rows[collapse, CURVATURE])
            dropped = before + (bent[before] >= bent[before + 1])
            rows, x = np.delete(rows, dropped, axis=2), np.delete(x, dropped)
        states = rows[:, OFFSET] * i, rows[:, STRAIN] * unit, rows[:, CURVATURE] * (unit / i)
        moment = rows[:, MOMENT] * (column.squash_load * i)
        return LoadPath(load, x * column.length, *states, collapse, factor if loads else None, moment)


def simulate(
    problem: Problem, series: Series, iterations: int, fall: float = 1.0, after: Simulation | None = None
) -> list[Simulation]:
    """On each mesh, load the member to its first stop, and on until the load is the fraction `fall` of that.

    Each mesh starts from the one before, and the first from the simulation that it comes `after`. A straight member
    whose two sides differ is pushed to both, and the weaker counts.
    """
    column = problem.column
    simulations = _pushed(problem, series, iterations, fall, 0.0 if column.bow else _FAVOURED, after)
    if column.bow or not any(each.record.forked for each in simulations) or column.fibre_section.symmetric:
        return simulations
    others = _pushed(problem, series, iterations, fall, -_FAVOURED, None)
    return [
        min(pair, key=lambda each: (each.record.stage, each.record.factor))
        for pair in zip(simulations, others, strict=True)
    ]


def _pushed(
    problem: Problem, series: Series, iterations: int, fall: float, side: float, after: Simulation | None
) -> list[Simulation]:
    start, expected = _NO_START, after.record.expected if after else 0.0
    if after and after.record.start:
        start = after.record.rows[after.record.start].ravel()
    own: dict[str, Any] = {"finite": problem.finite, "scale": problem.scale, "side": side, "iterations": iterations}
    own |= {"strain_limit": problem.strain_limit, "targets": problem.targets, "fall": fall, "expected": expected}
    plans = _PLANS.table([_PLANS.row(**plan, **own, definite=1 - DEFINITE_FALL) for plan in series.plans])
    tables = problem.member, problem.points, problem.supports, *problem.section, *problem.laws[:2]
    records = load_series(tables, series.grid, series.offsets(problem.column), start, plans)
    return list(map(Simulation, repeat(problem), series.meshes, series.places, records))
