"""Simulations of a member, each on one mesh."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fibre.batching import call
from fibre.classic.grid import grids
from fibre.classic.kernel.chain import GROWING, HELD
from fibre.classic.kernel.series import Record, X, load_series
from fibre.classic.kernel.states import CURVATURE, MOMENT, OFFSET, STRAIN, TOTALS
from fibre.classic.kernel.stepping import PLAN
from fibre.classic.problem import Problem
from fibre.collapse import DEFINITE_FALL, LoadPath
from fibre.compiling import Floats
from fibre.errors import InputError

TILT = 0.01  # Over the square of the intervals: the slope of a plateau, over E. It errs less than the stations do.
_NO_START = np.zeros(0)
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


def mesh_of(problem: Problem, subdivision: Subdivision) -> Mesh:
    """The mesh that a user has asked for. The force that a step sheds grows as the cube of its length."""
    stride = subdivision.stride
    increment = min(0.8 * math.sqrt(stride), 8 * stride)
    counts = problem.layout.divide(subdivision.intervals)
    return Mesh(
        counts, subdivision.strips, TILT / subdivision.intervals**2, increment, 0.01 * stride**3, subdivision.precision
    )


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


async def simulate(
    problem: Problem, meshes: Sequence[Mesh], iterations: int, fall: float = 1.0, after: Simulation | None = None
) -> list[Simulation]:
    """On each mesh, load the member to its first stop, and on until the load is the fraction `fall` of that.

    Each mesh starts from the one before, and the first from the simulation that it comes `after`. A straight member
    whose two sides differ is pushed to both, and the weaker counts.
    """
    grid, column = grids(problem.layout, tuple(mesh.counts for mesh in meshes)), problem.column
    simulations = await execute(problem, meshes, grid, iterations, fall, 0.0 if column.bow else _FAVOURED, after)
    if column.bow or not any(each.record.forked for each in simulations) or column.fibre_section.symmetric:
        return simulations
    others = await execute(problem, meshes, grid, iterations, fall, -_FAVOURED)
    return [
        min(pair, key=lambda each: (each.record.stage, each.record.factor))
        for pair in zip(simulations, others, strict=True)
    ]


async def execute(
    problem: Problem, meshes: Sequence[Mesh], grid: Floats, iterations: int, fall: float, side: float, after: Simulation | None = None
) -> list[Simulation]:
    """Run the kernel on a grid that holds the stations of all the meshes."""
    column, x = problem.column, grid[:, X]
    limit = column.strain_limit * column.material.E / column.material.fy if column.fibre_section.hardens else math.inf
    scale = min(1.0, column.lambda_bar**-2) if problem.compressed else 1.0
    sizes = [sum(mesh.counts) + len(mesh.counts) for mesh in meshes]
    start, expected = _NO_START, after.record.expected if after else 0.0
    if after and after.record.start:
        start = after.record.rows[after.record.start].ravel()
    plans = [
        (size - 1, *mesh[1:3], scale, *mesh[3:], limit, problem.targets, fall, 1 - DEFINITE_FALL, expected, side, iterations)
        for size, mesh in zip(sizes, meshes, strict=True)
    ]
    statement = problem.member, problem.points, problem.supports, *problem.section, *problem.laws[:2]
    offsets = column.offsets(x) / column.section.gyration
    records = await call(load_series, (*statement, grid, offsets, start, np.array(plans, PLAN)))
    simulations, first = [], 0
    for mesh, size, record in zip(meshes, sizes, records, strict=True):
        simulations.append(Simulation(problem, mesh, x[first : first + size], record))
        first += size
    return simulations
