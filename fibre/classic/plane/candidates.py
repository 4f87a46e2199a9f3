"""What a simulation in the plane offers as the collapse load, and the bound on its error."""

import math

from fibre.classic.choice import CHANCE, FEWEST_MESHES, Candidate, History, error_of, maxima
from fibre.classic.plane.kernel.path import Outcome
from fibre.classic.plane.kernel.records import HELD
from fibre.classic.plane.kernel.states import PEAK_STRAIN, TOTALS
from fibre.classic.plane.simulation import Simulation
from fibre.collapse import Collapse, Stop, path_on_demand
from fibre.column import Column
from fibre.thresholds import DEFINITE_FALL

_STOPS: dict[int, Stop] = {
    Outcome.FALLEN: Stop.PEAK,
    Outcome.LEVEL: Stop.PEAK,
    Outcome.TARGET: Stop.SECTION,
    Outcome.STRAIN_LIMIT: Stop.STRAIN_LIMIT,
    Outcome.TOO_BENT: Stop.NO_MAXIMUM,
    Outcome.NO_EQUILIBRIUM: Stop.NO_CONVERGENCE,
    Outcome.OUT_OF_STEPS: Stop.STEP_LIMIT,
}
_CHANCE_AT_STRAIN_LIMIT = 0.16  # `CHANCE`, where the answer hangs on the strain at one point.
# Where a hinge is gathering, meshes agree on the load while its strain still grows from one to the next. The chance
# is then this times that growth, up to a doubling.
_UNRESOLVED_HINGE = 0.5
_RESIDUAL = 2.0  # Yield strains, which a residual stress or a reversal may add to the strain of a fibre.
_NEARLY = 0.99  # A compressed member that is too bent, at this share of the mechanism's load, is on its way there.


def end_of(simulation: Simulation) -> Candidate[Simulation]:
    """The highest load of a path, which is its first maximum if the path ends there."""
    record, problem = simulation.record, simulation.problem
    stop, factor = _STOPS[record.outcome], record.factor
    if stop in (Stop.STRAIN_LIMIT, Stop.NO_MAXIMUM) and record.maximum * (1 + simulation.mesh.precision) >= factor:
        stop = Stop.PEAK
    mechanism = problem.mechanisms[record.stage]
    if (
        stop is Stop.NO_MAXIMUM
        and mechanism < math.inf
        and (not problem.model[0]["compressed"][0] or factor > _NEARLY * mechanism)
    ):
        stop = Stop.SECTION  # Without compression there can be no maximum.
    factor = mechanism if stop is Stop.SECTION else factor
    return Candidate(simulation, simulation.mesh.strips, stop, factor, record.highest, record.stage)


def candidates_of(simulation: Simulation) -> list[Candidate[Simulation]]:
    """Each maximum that is the highest so far, and the end of the path. One that fails keeps the maxima that count."""
    end, record = end_of(simulation), simulation.record
    if not simulation.problem.has_plateau:
        return [end]
    found = []
    for stage in range(HELD if simulation.problem.targets[HELD] else record.stage, record.stage + 1):
        loads = record.rows[:, TOTALS, stage].tolist()
        top = end._replace(stop=Stop.PEAK, stage=stage)
        found += [top._replace(factor=loads[row], row=row, fall=fall) for row, fall in maxima(loads)]
    if not end.stop.gives_load:
        counted = [index for index, each in enumerate(found) if each.fall >= DEFINITE_FALL]
        return found[: counted[-1] + 1] if counted else [end]
    if found and (found[-1].stage, found[-1].row) == (end.stage, end.row):
        return [*found[:-1], end._replace(fall=found[-1].fall)]
    return [*found, end]


def peak_strain(candidate: Candidate[Simulation]) -> float:
    """The largest strain of the outline."""
    return float(candidate.simulation.record.rows[candidate.row, TOTALS, PEAK_STRAIN])


def bounded(history: History[Simulation]) -> Collapse:
    """The last of one candidate's values on some meshes, with the one formula for the bound on its relative error."""
    last = history[-1]
    if len(history) < FEWEST_MESHES:
        return report(last._replace(stop=Stop.NO_CONVERGENCE))
    strain, laws = peak_strain(last), last.simulation.problem.laws
    chance = _CHANCE_AT_STRAIN_LIMIT if last.stop is Stop.STRAIN_LIMIT else CHANCE
    chance = max(chance, _UNRESOLVED_HINGE * min(strain / peak_strain(history[-2]) - 1, 1.0))
    own_error = last.simulation.mesh.precision + (laws.error if strain + _RESIDUAL > laws.chords_from else 0.0)
    return report(last, float(error_of(history, lambda each: each.factor / last.factor, chance) + own_error))


def report(candidate: Candidate[Simulation], error: float | None = None) -> Collapse:
    """A candidate as an answer. If the mechanism lies within its bound, or its precision, it is the mechanism."""
    simulation, _, stop, factor = candidate[:4]
    problem, column = simulation.problem, simulation.problem.structure
    bow, path = 0.0, None
    if isinstance(column, Column):
        bow, path = column.bow or 0.0, path_on_demand(simulation.path, candidate.row)
    if not stop.gives_load:
        return Collapse(None, None, None, stop, bow, path)
    mechanism = math.inf if problem.squashes else problem.mechanisms[candidate.stage]
    if (gap := mechanism / factor - 1) <= (error or simulation.mesh.precision):
        stop, factor, error = Stop.SECTION, mechanism, error and error + abs(gap)
    if candidate.stage == HELD:
        return Collapse(None, None, error, Stop.HELD_LOADS, bow, path, carried=min(factor, 1.0))
    stop, factor = Stop.PEAK if stop is Stop.SECTION and problem.squashes else stop, factor * problem.factor
    if not isinstance(column, Column):
        return Collapse(None, None, error, stop, bow, load_factor=factor)
    loads = column.growing_loads
    load, load_factor = (
        factor * loads.axial + (loads.held.axial if loads.held else 0.0),
        factor if column.loads else None,
    )
    return Collapse(load, load / column.squash_load, error, stop, bow, path, load_factor=load_factor)
