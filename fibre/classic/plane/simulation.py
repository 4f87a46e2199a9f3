"""Simulations of a structure, each on one mesh."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise, repeat
from typing import Any, NamedTuple

import numpy as np

from fibre.classic.plane.grid import Layout, counts_within, grids
from fibre.classic.plane.kernel.records import GROWING, HELD
from fibre.classic.plane.kernel.series import Record, load_series
from fibre.classic.plane.kernel.shaping import OWNER, X
from fibre.classic.plane.kernel.states import CURVATURE, MOMENT, OFFSET, STRAIN, TOTALS
from fibre.classic.plane.kernel.stepping import PLAN
from fibre.classic.plane.problem import Problem
from fibre.collapse import LoadPath
from fibre.column import Column
from fibre.errors import InputError
from fibre.frame import Frame
from fibre.frame.spans import divide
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
        ends = list(accumulate((sum(count + 1 for count in mesh.counts if count) for mesh in meshes), initial=0))
        self.meshes, self.grid, self.places = meshes, grid, [grid[a:b, X] for a, b in pairwise(ends)]
        self.plans = [{**mesh._asdict(), "stations": len(x)} for mesh, x in zip(meshes, self.places, strict=True)]
        for plan in self.plans:
            del plan["counts"]
        self.segments, self._bows = grid[:, OWNER].astype(np.int64), dict[str, Floats]()

    @classmethod
    def of(cls, layout: Layout, meshes: Sequence[Mesh]) -> "Series":
        """On the usual grids."""
        return cls(meshes, grids(layout, [mesh.counts for mesh in meshes]))

    def offsets(self, problem: Problem) -> Floats:
        """The initial offset of every station from its member's chord, in the kernel's units."""
        structure, places, length = problem.structure, self.grid[:, X], problem.sections.units.length
        if isinstance(structure, Frame):
            offsets = np.zeros(len(places))
            for number, span in enumerate(divide(structure.members, structure.loads)[0]):
                if span.member.bow or structure.modes:
                    own = self.segments == number
                    offsets[own] = structure.offsets(span.number, places[own])
            return offsets / length
        if structure.bow is None or not structure.is_plain:
            return structure.offsets(places) / length
        if structure.supports not in self._bows:
            self._bows[structure.supports] = structure.supports.bow_shape(places)
        return structure.bow / length * self._bows[structure.supports]


def mesh_of(problem: Problem, subdivision: Subdivision) -> Mesh:
    """The mesh that a user has asked for. The force that a step sheds grows as the cube of its length."""
    stride = subdivision.stride
    increment = min(0.8 * math.sqrt(stride), 8 * stride)
    counts = counts_within(problem.layout, subdivision.intervals)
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
        """A column's path in N and mm. Of the two stations at a joint, it has the more bent at `collapse`."""
        column, rows, x, (_, i, unit, _) = self.problem.structure, self.record.rows, self.x, self.problem.sections.units
        assert isinstance(column, Column)
        loads, sizes = column.loads, [column.section_at(at).section.gyration for at in x] if column.end_section else i
        factor = rows[:, TOTALS, GROWING] * self.problem.factor
        load = factor * (loads.axial if loads else column.squash_load)
        if loads and loads.held:
            load += rows[:, TOTALS, HELD] * loads.held.axial
        curvature, kept = rows[:, CURVATURE] * (unit / np.asarray(sizes)), np.ones(len(x), bool)
        if len(self.mesh.counts) > 1:
            before, bent = np.flatnonzero(np.diff(x) == 0), np.abs(rows[collapse, CURVATURE])
            kept[before + (bent[before] >= bent[before + 1])] = False
        states = rows[:, OFFSET, kept] * i, rows[:, STRAIN, kept] * unit, curvature[:, kept]
        moment = rows[:, MOMENT, kept] * (column.squash_load * i)
        return LoadPath(load, x[kept] * column.length, *states, collapse, factor if loads else None, moment)


def simulate(
    problem: Problem, series: Series, iterations: int, fall: float = 1.0, after: Simulation | None = None
) -> list[Simulation]:
    """On each mesh, load the member to its first stop, and on until the load is the fraction `fall` of that.

    Each mesh starts from the one before, and the first from the simulation that it comes `after`. A frame, or a
    straight member whose two sides differ, is pushed both ways from a bifurcation, and the weaker counts.
    """
    column = problem.structure
    bowed = isinstance(column, Column) and bool(column.bow)
    simulations = _pushed(problem, series, iterations, fall, 0.0 if bowed else _FAVOURED, after)
    if bowed or not any(each.record.forked for each in simulations):
        return simulations
    if isinstance(column, Column) and column.fibre_section.symmetric:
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
    sections, kinds = problem.sections.at(series.segments, series.grid[:, X])
    stations = series.grid, series.offsets(problem), kinds
    records = load_series(problem.model, (*sections, problem.laws.laws), problem.laws.table, stations, start, plans)
    return list(map(Simulation, repeat(problem), series.meshes, series.places, map(Record._make, records)))
