"""One simulation of a column, on one set of stations and strips."""

import functools
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fibre.classic.kernel.differences import CURVATURE, DEFLECTION, LOAD, PARAMETERS, STATION, STRAIN
from fibre.classic.kernel.loading import PROGRESS, Outcome, Plan, load_bar
from fibre.classic.tables import Tables, tables
from fibre.collapse import LoadPath, Stop
from fibre.column import Column, Supports
from fibre.compiling import Floats, Records
from fibre.errors import InputError

_MOST_STEPS = 20_000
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
    stop: Stop
    n_bar: float
    x: Floats
    states: Floats
    row: int
    forked: bool
    updates: int

    @property
    def loads(self) -> Floats:
        return self.states[:, PARAMETERS, LOAD]

    def path(self, column: Column) -> LoadPath:
        unit, i = column.material.fy / column.material.E, column.section.gyration
        load = self.loads * column.squash_load
        strain, curvature = self.states[:, STRAIN] * unit, self.states[:, CURVATURE] * (unit / i)
        return LoadPath(load, self.x * column.length, -i * self.states[:, DEFLECTION], strain, curvature, self.row)


def simulate(column: Column, subdivision: Subdivision, iterations: int, fall: float = 1.0) -> Simulation:
    """Load the column to its first stop, and on until the load has fallen to the fraction `fall`."""
    # The curvature crowds towards an end that carries an applied moment, or both moment and shear.
    crowded = any(column.eccentricity) or column.supports is Supports.FIXED_PINNED
    grid = numerov(subdivision.intervals, crowded, column.supports)
    strips = tables(column, column.fibre_section.fibres(subdivision.strips))
    plan = make_plan(column, subdivision, iterations, fall)
    first = execute(column, grid, strips, plan)
    if not first.forked or not first.stop.gives_load or column.bow or column.fibre_section.symmetric:
        return first
    other = execute(column, grid, strips, plan._replace(side=-1.0))
    return first if other.stop.gives_load and other.n_bar >= first.n_bar else other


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


def execute(column: Column, grid: Records, strips: Tables, plan: Plan) -> Simulation:
    section, i = column.section, column.section.gyration
    stations = grid.copy()
    stations["weights"] *= (column.length / i) ** 2 * column.material.fy / column.material.E
    stations["bow"] = grid["mode"] * ((column.bow or 0.0) / i)
    ends = *column.supports.fixed, column.supports is Supports.FIXED_FREE
    levels = column.eccentricity[0] / i, column.eccentricity[1] / i, section.bottom / i, section.top / i
    for room in (int(30 / plan.fine), _MOST_STEPS):
        progress, states = np.zeros(1, PROGRESS), np.empty((room, 4, len(stations)))
        outcome = Outcome(load_bar(stations, *strips, ends, levels, (*plan,), progress, states))
        if outcome is not Outcome.OUT_OF_STEPS:
            break
    (record,) = progress
    states = states[: record["count"]]
    loads = states[:, PARAMETERS, LOAD]
    row, peak = int(loads.argmax()), loads[record["maximum"]]
    rising = outcome is not Outcome.FALLEN and loads[row] > peak * (1 + plan.precision)
    if rising or outcome in (Outcome.NO_EQUILIBRIUM, Outcome.OUT_OF_STEPS):
        stop = _FAILURES.get(outcome, Stop.STRAIN_LIMIT)
    else:
        stop = Stop.SECTION if record["hinge"] and not column.fibre_section.hardens else Stop.PEAK
    n_bar = float(loads[row]) if stop.gives_load else math.nan
    updates = int(record["iterations"]) * len(grid) * strips.strips.shape[1]
    return Simulation(stop, n_bar, grid["x"], states, row, bool(record["forked"]), updates)


@functools.lru_cache(maxsize=128)
def numerov(intervals: int, crowded: bool, supports: Supports) -> Records:
    """Stations with Numerov's fourth-order weights, crowded towards the ends if need be."""
    grid = np.zeros(intervals + 1, STATION)
    even = np.linspace(0, 1, intervals + 1)
    grid["x"] = even - 0.65 * crowded * np.sin(2 * np.pi * even) / (2 * np.pi)
    grid["mode"] = -supports.bow_shape(grid["x"])
    steps, weights = np.diff(grid["x"]), grid["weights"]
    before, after = steps[:-1], steps[1:]
    weights[1:-1, 0] = (before**2 + before * after - after**2) / (12 * before)
    weights[1:-1, 2] = (after**2 + before * after - before**2) / (12 * after)
    if crowded:
        # An end's curvature grows without bound as it becomes a hinge, and must then bend nothing inside.
        weights[1, 0] = weights[-2, 2] = 0.0
    weights[1:-1, 1] = (before + after) / 2 - weights[1:-1, 0] - weights[1:-1, 2]
    weights[[0, -1], 1:] = np.outer(steps[[0, -1]], [5 / 12, 1 / 12])
    return grid
