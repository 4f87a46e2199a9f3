"""What one simulation says: the load at which it stops, and why."""

import math
from itertools import compress
from typing import NamedTuple

from fibre.classic.kernel.chain import HELD
from fibre.classic.kernel.path import HINGE, Outcome
from fibre.classic.kernel.states import CURVATURE, MOMENT, PEAK_STRAIN, TOTALS
from fibre.classic.simulation import Simulation
from fibre.collapse import Collapse, Stop, path_on_demand

_FAILURES: dict[int, Stop] = {
    Outcome.TOO_BENT: Stop.NO_MAXIMUM,
    Outcome.NO_EQUILIBRIUM: Stop.NO_CONVERGENCE,
    Outcome.OUT_OF_STEPS: Stop.STEP_LIMIT,
}
_FLAT = 0.1  # Where the moment falls less steeply from a hinged end, the maximum comes from just inside it.
_STEEP = 0.7  # Where it falls more steeply, it does so on every mesh.
_RESIDUAL = 2.0  # Yield strains, which a residual stress or a reversal may add to the strain of a fibre.
_NEARLY = 0.99  # A path that still rises at this share of the mechanism's load is on its way there.


class Reading(NamedTuple):
    """The path's own `factor` at the state `row`, in the kernel's units, on the loads of a `stage`."""

    simulation: Simulation
    stop: Stop
    factor: float
    row: int
    stage: int

    @property
    def limit(self) -> float:
        """The factor of the plastic mechanism, which is infinite for a section that hardens."""
        return self.simulation.problem.targets[self.stage]

    @property
    def peak_strain(self) -> float:
        """The largest strain of the outline."""
        return float(self.simulation.record.rows[self.row, TOTALS, PEAK_STRAIN])

    @property
    def law_error(self) -> float:
        """What the chords of a curved tail may add to the error, once the strain has come near them."""
        laws = self.simulation.problem.laws
        near = laws.error and self.peak_strain + _RESIDUAL > laws.chords_from
        return laws.error if near else 0.0

    @property
    def may_peak_inside(self) -> bool:
        """Whether the moment is so flat at a hinged end that a finer mesh may find the hinge just inside it."""
        return self.stop is Stop.SECTION and _FLAT < _end_gradient(self.simulation) < _STEEP


def read(simulation: Simulation) -> Reading:
    """The highest load of a path, which is its first maximum if the path ends there."""
    record, highest = simulation.record, simulation.record.factor
    stop = _stop(simulation, highest)
    if stop is Stop.SECTION and record.outcome == Outcome.TOO_BENT:
        highest = float(simulation.problem.targets[record.stage])
    return Reading(simulation, stop, highest, record.highest, record.stage)


def _end_gradient(simulation: Simulation) -> float:
    """The share by which the moment falls in one length, from the most bent end that carries an applied one alone."""
    state, x = simulation.record.rows[simulation.record.highest], simulation.x
    ends = compress(((0, 1), (-1, -2)), simulation.problem.member["loaded"][0])
    end, inner = max(ends, key=lambda pair: abs(state[CURVATURE, pair[0]]), default=(0, 0))
    return float((1 - state[MOMENT, inner] / state[MOMENT, end]) / abs(x[inner] - x[end])) if inner else math.inf


def _stop(simulation: Simulation, highest: float) -> Stop:
    record, problem = simulation.record, simulation.problem
    hardens = problem.column.fibre_section.hardens
    if record.outcome in (Outcome.NO_EQUILIBRIUM, Outcome.OUT_OF_STEPS):
        return _FAILURES[record.outcome]
    if record.maximum * (1 + simulation.mesh.precision) >= highest and record.outcome != Outcome.TARGET:
        levels_off = not hardens and record.end_bending < HINGE and _end_gradient(simulation) > _FLAT
        return Stop.SECTION if levels_off else Stop.PEAK
    if record.outcome == Outcome.LEVEL and not problem.column.loads and _end_gradient(simulation) < _FLAT:
        return Stop.PEAK
    if hardens:
        return _FAILURES.get(record.outcome, Stop.STRAIN_LIMIT)
    limit = problem.targets[record.stage]
    if limit == math.inf or (record.outcome == Outcome.TOO_BENT and problem.compressed and highest < _NEARLY * limit):
        return Stop.NO_MAXIMUM
    return Stop.SECTION


def report(reading: Reading, error: float | None = None) -> Collapse:
    """A reading as an answer. Where the mechanism governs, its exact factor is the load."""
    problem, stop, factor = reading.simulation.problem, reading.stop, reading.factor
    column, path = problem.column, path_on_demand(reading.simulation.path, reading.row)
    if not stop.gives_load:
        return Collapse(None, None, None, stop, column.bow or 0.0, path)
    if stop is Stop.SECTION or factor > reading.limit:
        stop, factor = Stop.SECTION, reading.limit
    if reading.stage == HELD:
        return Collapse(None, None, error, Stop.HELD_LOADS, column.bow or 0.0, path, carried=min(factor, 1.0))
    if stop is Stop.SECTION and problem.squashes:
        stop = Stop.PEAK
    load, factor = problem.axial_force(factor), factor * problem.factor
    load_factor = factor if column.loads else None
    return Collapse(load, load / column.squash_load, error, stop, column.bow or 0.0, path, load_factor=load_factor)
