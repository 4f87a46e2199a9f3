"""The collapse load of a member in space, from ever finer simulations."""

import math

import numpy as np

from fibre.classic.choice import FEWEST_MESHES, Candidate, History, choose, maxima
from fibre.classic.space.bounds import CHANCE, extrapolated, torsion_error
from fibre.classic.space.cross_section import outline_levers
from fibre.classic.space.simulation import Simulation, path_of, simulate, simulate_beyond
from fibre.collapse import Collapse, LoadPath, Stop, amended, path_on_demand, require_tolerance, weakest
from fibre.column import Column
from fibre.errors import InputError, require_positive
from fibre.runtime.compiling import Floats
from fibre.runtime.events import refined
from fibre.thresholds import SMALL_SLOPE
from fibre.torsion import Torsion, torsion_of

_FINENESS = (2, 3, 4, 6, 8, 12, 16, 24, 32)
_DRAWN_FINENESS = 6
_LEAST_LOADS = 4  # The three coarsest grids often lie on a smooth curve that the finer ones leave.
_BESIDE_TORSION = 1.1  # Refining does not lower the torsion's error, so it ends once the bound is this times that.
_MOST_UPDATES = 2e8  # Of fibres, in one simulation. The next would take several seconds.
_TORSION_TOLERANCES = 1e-6, 1e-4  # Between these, torsion is solved to a tenth of the tolerance.


def collapse(column: Column, tolerance: float = 1e-3, *, max_iterations: int = 20) -> Collapse:
    """The collapse of a member that may twist and bend about both axes, with a bound on its relative error.

    Stations, fibres and steps are refined together. If the finest simulation does not meet `tolerance`, the bound
    says so. `max_iterations` limits Newton's method in each step.
    """
    require_tolerance(tolerance)
    require_positive(max_iterations=max_iterations)
    _require_lateral(column)
    if not column.fibre_section.yields:
        return Collapse(None, None, None, Stop.ELASTIC, column.sides()[0].bow or 0.0)
    torsion = torsion_of(column.section, float(np.clip(tolerance / 10, *_TORSION_TOLERANCES)))
    sides = [_Refinement(side, torsion, tolerance, int(max_iterations)) for side in column.sides()]
    # Only a side that may still be the weakest is refined further.
    while not (side := min(sides, key=lambda side: side.lowest)).done:
        side.refine()
    return weakest(side.answer() for side in sides)


def load_path(column: Column, fall: float = 0.9) -> LoadPath:
    """A path in short steps, for drawing, that goes on until the load is the fraction `fall` of its maximum."""
    _require_lateral(column)
    torsion = torsion_of(column.section)
    runs = [(side, simulate_beyond(side, torsion, _DRAWN_FINENESS, 20, 1 - fall)) for side in column.sides()]
    side, simulation = min(runs, key=lambda run: run[1].rank)
    return path_of(side, torsion, simulation)


def _require_lateral(column: Column) -> None:
    if column.lateral is None:
        raise InputError("lateral", "this member cannot leave its plane", "add a [lateral] table, even an empty one")


class _Refinement:
    """Simulations of a column with definite bows, on ever finer grids. One that fails is passed over."""

    def __init__(self, column: Column, torsion: Torsion, tolerance: float, iterations: int) -> None:
        self.column, self.torsion, self.tolerance, self.iterations = column, torsion, tolerance, iterations
        self.meshes: list[list[Candidate[Simulation]]] = []
        self.best: Collapse | None = None
        self.last: Simulation | None = None
        self.tried, self.done, self.of_torsion = 0, False, torsion_error(column, torsion)

    @property
    def lowest(self) -> tuple[bool, float]:
        """The least `Simulation.rank` that the true answer can have."""
        if self.best is None or self.best.error is None:
            return False, -math.inf
        progress = self.best.carried or self.best.load_factor or self.best.n_bar or 0.0
        return self.best.carried is None, progress * (1 - self.best.error)

    def refine(self) -> None:
        """Simulate on the next grid."""
        fineness = _FINENESS[self.tried]
        last = simulate(self.column, self.torsion, fineness, self.iterations, self.last.stop if self.last else None)
        self.last, self.tried = last, self.tried + 1
        if last.stop.gives_load and last.progress > 0:
            self.meshes.append(_candidates(self.column, last, fineness))
            self.best = choose(self.meshes, self.tolerance, self._bounded, CHANCE)
            attainable = max(self.tolerance, _BESIDE_TORSION * self.of_torsion)
            self.done = (self.best.error or math.inf) <= attainable and not self.best.close_call
        refined("classic", len(self.meshes), self.best.error if self.best else None)
        failures = self.tried - len(self.meshes)
        self.done |= self.tried == len(_FINENESS) or failures > FEWEST_MESHES or last.bar.updates > _MOST_UPDATES

    def answer(self) -> Collapse:
        """What is known so far."""
        best, last = self.best, self.last
        if best and best.error and best.path:
            levers = outline_levers(self.column.section, self.torsion)
            return best if best.stop is Stop.SECTION else amended(best, warnings=_slope_warnings(best.path, levers))
        stop = last.stop if last and not last.stop.gives_load else Stop.NO_CONVERGENCE
        path = path_of(self.column, self.torsion, last) if last and last.bar.records else None
        return Collapse(None, None, None, stop, self.column.bow or 0.0, path)

    def _bounded(self, history: History[Simulation]) -> Collapse:
        column, last, bow = self.column, history[-1], self.column.bow or 0.0
        if len(history) < _LEAST_LOADS:
            return Collapse(None, None, None, Stop.NO_CONVERGENCE, bow)
        progress, error = extrapolated({each.fineness: each.factor for each in history}, last.stop)
        if progress <= 0 or error >= 1:  # The grids tell different stories, and their limit is no load.
            return Collapse(None, None, None, Stop.NO_CONVERGENCE, bow)
        path = path_on_demand(path_of, column, self.torsion, last.simulation._replace(row=last.row))
        error, loads = error + self.of_torsion, column.growing_loads
        if last.simulation.ended_held:
            return Collapse(None, None, error, Stop.HELD_LOADS, bow, path, carried=min(progress, 1.0))
        load = progress * loads.axial + (loads.held.axial if loads.held else 0.0)
        factor = progress if column.loads else None
        return Collapse(load, load / column.squash_load, error, last.stop, bow, path, load_factor=factor)


def _candidates(column: Column, simulation: Simulation, fineness: int) -> list[Candidate[Simulation]]:
    """With a plateau, the dips that were too shallow to end the path; and its end."""
    stop, progress, held = simulation[:3]
    end = Candidate(simulation, fineness, stop, progress, simulation.row, int(not held))
    if not column.fibre_section.has_plateau:
        return [end]
    first = 0 if held else simulation.held_rows
    loads = [record.factor for record in simulation.bar.records[first:]]
    found = [end._replace(stop=Stop.PEAK, factor=loads[row], row=first + row, fall=fall) for row, fall in maxima(loads)]
    last_fall = next((each.fall for each in found if each.row == end.row), 0.0)
    return [*(each for each in found if each.row < end.row), end._replace(fall=last_fall)]


def _slope_warnings(path: LoadPath, levers: Floats) -> tuple[str, ...]:
    """Twist gives a slope too: it winds the fibres into helices, of which the outermost is the steepest."""
    fields = (path.offset, 1.0), (path.lateral, 1.0), (path.twist, math.sqrt(levers[-1].max()))
    rises = [lever * np.diff(moved[path.collapse]) for moved, lever in fields if moved is not None]
    slope = float((np.linalg.norm(rises, axis=0) / np.diff(path.x)).max())
    if slope <= SMALL_SLOPE:
        return ()
    return (
        f"At collapse the member has a slope of {slope:.2g} radians. The theory in space is for slopes up to about "
        f"{SMALL_SLOPE:g}, and the error bound does not cover what it leaves out.",
    )
