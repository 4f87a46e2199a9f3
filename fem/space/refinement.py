"""The collapse of a member in space, refined until its error bound meets a tolerance."""

import math
from collections.abc import Iterator
from dataclasses import replace

from fem.answer.bounds import FEWEST_MESHES
from fem.answer.candidates import NEAR_MECHANISM, Candidate, MeshResult, dips
from fem.answer.choice import Answer, choose
from fem.space.fibres import fibres_of
from fem.space.mechanism import mechanism
from fem.space.stations import lateral_of, torsion_error
from fem.space.tracing import Run, Stepping, run
from fibre import Collapse, Column, InputError, LoadPath, Loads, Stop
from fibre.collapse import require_tolerance, weakest
from fibre.runtime.events import refined
from fibre.thresholds import DEFINITE_FALL, SMALL_SLOPE
from fibre.torsion import Torsion, torsion_of

_LEVELS = (2, 3, 4, 6, 8, 11, 16, 22, 32)  # Each about halves the error.
_SCATTER = 4e-3  # Over the square of the level: the usual scatter of a load, as fronts cross fibres and stations.
_DEVIATION = 0.05  # Over the square of the level, so that the steps' error falls as fast as the mesh's.
_MOST_WORK = 5e7  # Steps times fibres in one run. The next would take several seconds.
_LEAST_FALL = 1e-4  # Single fibres that yield make smaller dips than this.
_DRAWING_LEVEL, _DRAWING_STRIDE = 6, 0.05


def collapse(column: Column, tolerance: float = 1e-3, *, max_iterations: int = 20, warping: bool = True) -> Collapse:
    """The collapse of a member that is free to twist and to bend about both axes, with a bound on its relative error.

    Elements, fibres and steps are refined together. If the finest mesh does not meet `tolerance`, the bound says so.
    `max_iterations` limits Newton's method in each step. Without `warping`, the section has only
    Saint-Venant's torsion, as in a beam element with six freedoms at a node.
    """
    require_tolerance(tolerance)
    lateral_of(column)
    if isinstance(max_iterations, bool) or not isinstance(max_iterations, int) or max_iterations < 1:
        raise InputError("max_iterations", f"{max_iterations!r} is no count", "give a whole number, 1 or more")
    if not column.fibre_section.yields:
        return Collapse(None, None, None, Stop.ELASTIC, column.sides()[0].bow or 0.0)
    torsion = torsion_of(column.section, min(1e-4, max(tolerance / 10, 1e-6)))
    torsion = torsion if warping else replace(torsion, warping_constant=0.0)
    sides = [_refined(side, torsion, tolerance, max_iterations) for side in column.sides()]
    results = [next(side) for side in sides]
    while True:  # Only the side that may be the weakest is refined.
        lowest = min(range(len(sides)), key=lambda number: _least(results[number]))
        if (finer := next(sides[lowest], None)) is None:
            break
        results[lowest] = finer
    failed = [result for result in results if result.error is None]
    return failed[0] if failed else weakest(results)


def load_path(column: Column, fall: float = 0.9) -> LoadPath:
    """A path in short steps, for drawing, that goes on until the load is the fraction `fall` of its maximum."""
    torsion, level = torsion_of(column.section), _DRAWING_LEVEL
    stepping = Stepping(_DEVIATION / level**2, _DRAWING_STRIDE, 1e-4, max(1.0 - fall, _LEAST_FALL), 20)
    runs = [run(side, torsion, level, stepping, _mechanisms(side, torsion, level)) for side in column.sides()]
    return min(runs, key=lambda each: (not each.held, each.factor)).path


def _least(result: Collapse) -> tuple[bool, float]:
    """Sorts results by the least that they may truly be. One without a bound comes first."""
    if result.error is None:
        return False, -math.inf
    return result.carried is None, (result.carried or result.capacity or 0.0) * (1 - result.error)


def _mechanisms(column: Column, torsion: Torsion, level: int) -> tuple[float, float]:
    """The plastic mechanisms of the held loads alone, and of the growing loads beside them."""
    if column.fibre_section.hardens:
        return math.inf, math.inf
    fibres, loads = fibres_of(column.fibre_section, torsion, level), column.growing_loads
    alone = mechanism(column, fibres, Loads(), loads.held) if loads.held else math.inf
    return alone, mechanism(column, fibres, loads.held or Loads(), loads) if alone > 1 else math.inf


def _precision(level: int, tolerance: float) -> float:
    return min(tolerance / 30, 1e-3 / level**2)


def _runs(column: Column, torsion: Torsion, tolerance: float, iterations: int) -> Iterator[tuple[int, Run]]:
    plateau, near, mechanisms = column.fibre_section.has_plateau, True, (math.inf, math.inf)
    for level in _LEVELS:
        mechanisms = _mechanisms(column, torsion, level) if near else mechanisms
        # Long steps are exact while no fibre turns back, but could pass over the dip after a plateau.
        stride, fall = (0.6 / level, DEFINITE_FALL) if plateau else (1.0, _LEAST_FALL)
        stepping = Stepping(_DEVIATION / level**2, stride, _precision(level, tolerance), fall, iterations)
        last = run(column, torsion, level, stepping, mechanisms)
        near = NEAR_MECHANISM * mechanisms[0] < 1 or last.factor > NEAR_MECHANISM * mechanisms[1]
        yield level, last


def _refined(column: Column, torsion: Torsion, tolerance: float, iterations: int) -> Iterator[Collapse]:
    """Ever better answers, as far as they are needed. A mesh on which the solver fails is passed over."""
    results: list[MeshResult[Run]] = []
    answer, failures = None, 0
    for level, last in _runs(column, torsion, tolerance, iterations):
        failures = 0 if last.stop.gives_load and last.factor > 0 else failures + 1
        if not failures:
            own_error = _precision(level, tolerance) + torsion_error(torsion)
            results.append(MeshResult(level, _candidates(column, last, own_error)))
            # A hinge's elastic core is thinner than the cells of the coarsest meshes, which may agree and all be wrong.
            answer = choose(results, tolerance, _SCATTER) if len(results) >= FEWEST_MESHES + last.hinged else None
        error = answer.error if answer and answer.error else math.inf
        refined("fem", len(results), error)
        is_sharp = error <= tolerance and not (answer and answer.close_call)
        if is_sharp or failures == FEWEST_MESHES or (error < math.inf and last.work > _MOST_WORK):
            break
        if answer and error < math.inf and not answer.close_call and len(results) > FEWEST_MESHES:
            yield _reported(column, answer)
    if answer is None or answer.error == math.inf:
        stop = Stop.NO_CONVERGENCE if last.stop.gives_load else last.stop
        yield Collapse(None, None, None, stop, column.bow or 0.0, last.path if len(last.path.load) else None)
    else:
        yield _reported(column, answer)


def _candidates(column: Column, last: Run, own_error: float) -> list[Candidate[Run]]:
    """A bifurcation feels the stiffness of single fibres, and so converges at order 1."""
    order, top = 1 if last.forked else 2, last.path.collapse
    fall = 1 - float(last.factors[top:].min()) / last.factor if last.stop is Stop.PEAK else 0.0
    end = Candidate(last, last.stop, last.factor, top, last.held, fall, order, own_error, last.mechanism)
    passed = dips(last.factors[last.first_row : top + 1].tolist(), last.first_row)
    shallow = [end._replace(stop=Stop.PEAK, factor=factor, row=row, fall=fall) for factor, row, fall in passed]
    return [*shallow, end] if column.fibre_section.has_plateau else [end]


def _reported(column: Column, answer: Answer[Run]) -> Collapse:
    found, error, bow, loads = answer.candidate, answer.error, column.bow or 0.0, column.growing_loads
    path = replace(found.run.path, collapse=found.row)
    warnings = () if found.stop is Stop.SECTION else tuple(_warnings(found.run))  # A mechanism is of first order.
    if found.held:
        return Collapse(None, None, error, Stop.HELD_LOADS, bow, path, carried=found.factor, warnings=warnings)
    load = found.factor * loads.axial + (loads.held.axial if loads.held else 0.0)
    factor = None if column.loads is None else found.factor
    other = answer.close_call
    close_call = _reported(column, other) if other and other.error != math.inf else None
    own = load, load / column.squash_load, error, found.stop, bow, path
    return Collapse(*own, load_factor=factor, close_call=close_call, warnings=warnings)


def _warnings(last: Run) -> Iterator[str]:
    if last.slope > SMALL_SLOPE:
        yield (
            f"The member's slope reaches {last.slope:.2g} radians at collapse. The theory in space is one of small "
            "slopes, so the real load may differ by a percent or more, which the bound does not cover."
        )
