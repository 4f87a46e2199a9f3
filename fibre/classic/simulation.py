"""Simulations of a column, on given stations and strips."""

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fibre.classic.kernel.differences import CURVATURE, DEFLECTION, LOAD, PARAMETERS, STRAIN
from fibre.classic.kernel.loading import Outcome, Plan
from fibre.classic.kernel.series import Record, load_series
from fibre.classic.tables import tables
from fibre.collapse import LoadPath, Stop
from fibre.column import Column, Supports
from fibre.compiling import Floats
from fibre.errors import InputError

_FAILURES = {
    Outcome.TOO_BENT: Stop.NO_MAXIMUM,
    Outcome.NO_EQUILIBRIUM: Stop.NO_CONVERGENCE,
    Outcome.OUT_OF_STEPS: Stop.STEP_LIMIT,
}


@dataclass(frozen=True)
class Subdivision:
    """Intervals along the bar, and strips across it.

    Once strips unload, a step adds at most `stride` times the strain or curvature so far. The maximum
    load is located to the fraction `precision`.
    """

    intervals: int
    strips: int
    stride: float = 0.05
    precision: float = 1e-8

    def __post_init__(self) -> None:
        for key, count, least in ("intervals", self.intervals, 4), ("strips", self.strips, 1):
            if not isinstance(count, int | np.integer) or not least <= count <= 5000:
                raise InputError(key, f"{count!r} is no usable count", f"give a whole number from {least} to 5000")


class Simulation(NamedTuple):
    """The answer on one subdivision, whose highest load is at `row` of the kernel's `states`."""

    column: Column
    stop: Stop
    n_bar: float
    x: Floats
    states: Floats
    row: int
    forked: bool
    updates: int

    @property
    def path(self) -> LoadPath:
        column = self.column
        unit, i = column.material.fy / column.material.E, column.section.gyration
        load = self.states[:, PARAMETERS, LOAD] * column.squash_load
        strain, curvature = self.states[:, STRAIN] * unit, self.states[:, CURVATURE] * (unit / i)
        return LoadPath(load, self.x * column.length, -i * self.states[:, DEFLECTION], strain, curvature, self.row)


class Setup(NamedTuple):
    """One simulation. `grid` has a row for each station: x, the bow's shape, and the three weights of `STATION`."""

    grid: Floats
    fibres: Floats
    plan: Plan


def simulate(column: Column, subdivisions: Sequence[Subdivision], iterations: int, fall: float) -> list[Simulation]:
    """On each subdivision, load the column to its first stop, and on until the load is the fraction `fall` of that."""
    # The curvature crowds towards an end that carries an applied moment, or both moment and shear.
    crowded = any(column.eccentricity) or column.supports is Supports.FIXED_PINNED
    section = column.fibre_section
    setups = [
        Setup(
            numerov(each.intervals, crowded, column.supports),
            section.fibre_table(each.strips),
            make_plan(column, each, iterations, fall),
        )
        for each in subdivisions
    ]
    simulations = execute(column, setups)
    for index, (first, setup) in enumerate(zip(simulations, setups, strict=True)):
        if first.forked and first.stop.gives_load and not column.bow and not section.symmetric:
            (other,) = execute(column, [setup._replace(plan=setup.plan._replace(side=-1.0))])
            simulations[index] = first if other.stop.gives_load and other.n_bar >= first.n_bar else other
    return simulations


def make_plan(column: Column, subdivision: Subdivision, iterations: int, fall: float) -> Plan:
    section, unit = column.fibre_section, column.material.fy / column.material.E
    return Plan(
        unit=min(1.0, column.lambda_bar**-2),
        coarse=min(0.8 * math.sqrt(subdivision.stride), 8 * subdivision.stride),
        fine=subdivision.stride,
        precision=subdivision.precision,
        strain_limit=column.strain_limit / unit if section.hardens else math.inf,
        slope_limit=2.0 * column.length / column.section.gyration,
        fall=fall,
        side=0.0 if column.bow else 1.0,
        iterations=float(iterations),
        by_deflection=0.0,
    )


def execute(column: Column, setups: Sequence[Setup], spacing: float = 0.0) -> list[Simulation]:
    """Run the kernel. For `spacing`, see `tables`."""
    (grids, fibres, plans), section, i = zip(*setups, strict=True), column.section, column.section.gyration
    sizes = np.array([(len(setup.grid), len(setup.fibres)) for setup in setups], np.int64)
    scales = (column.bow or 0.0) / i, (column.length / i) ** 2 * column.material.fy / column.material.E
    ends = *column.supports.fixed, column.supports is Supports.FIXED_FREE
    levels = column.eccentricity[0] / i, column.eccentricity[1] / i, section.bottom / i, section.top / i
    strips = tables(column, np.concatenate(fibres), spacing)
    records = load_series(sizes, np.concatenate(grids), scales, *strips, ends, levels, np.array(plans))
    return [_read(column, setup, record) for setup, record in zip(setups, records, strict=True)]


def _read(column: Column, setup: Setup, record: Record) -> Simulation:
    outcome, loads = Outcome(record.outcome), record.states[:, PARAMETERS, LOAD]
    highest, peak = float(loads[record.highest]), loads[record.maximum]
    rising = outcome is not Outcome.FALLEN and highest > peak * (1 + setup.plan.precision)
    if rising or outcome in (Outcome.NO_EQUILIBRIUM, Outcome.OUT_OF_STEPS):
        stop = _FAILURES.get(outcome, Stop.STRAIN_LIMIT)
    else:
        stop = Stop.SECTION if record.hinge and not column.fibre_section.hardens else Stop.PEAK
    n_bar, updates = highest if stop.gives_load else math.nan, record.iterations * len(setup.grid) * len(setup.fibres)
    return Simulation(column, stop, n_bar, setup.grid[:, 0], record.states, record.highest, record.forked, updates)


@functools.lru_cache(maxsize=128)
def numerov(intervals: int, crowded: bool, supports: Supports) -> Floats:
    """A grid with Numerov's fourth-order weights, crowded towards the ends if need be."""
    even = np.linspace(0, 1, intervals + 1)
    x = even - 0.65 * crowded * np.sin(2 * np.pi * even) / (2 * np.pi)
    steps, weights = np.diff(x), np.zeros((intervals + 1, 3))
    before, after = steps[:-1], steps[1:]
    weights[1:-1, 0] = (before**2 + before * after - after**2) / (12 * before)
    weights[1:-1, 2] = (after**2 + before * after - before**2) / (12 * after)
    if crowded:
        # An end's curvature grows without bound as it becomes a hinge, and must then bend nothing inside.
        weights[1, 0] = weights[-2, 2] = 0.0
    weights[1:-1, 1] = (before + after) / 2 - weights[1:-1, 0] - weights[1:-1, 2]
    weights[[0, -1], 1:] = np.outer(steps[[0, -1]], [5 / 12, 1 / 12])
    return np.column_stack([x, -supports.bow_shape(x), weights])
