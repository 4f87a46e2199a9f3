"""Simulating on ever finer meshes, until the answer is sure and its bound meets a tolerance."""

import functools
import math
from collections.abc import Sequence

from fibre.classic.choice import CHANCE, FEWEST_MESHES, Candidate, Meshes, choose
from fibre.classic.plane.candidates import bounded, candidates_of, end_of, peak_strain, report
from fibre.classic.plane.grid import Layout, counts_at
from fibre.classic.plane.problem import Problem
from fibre.classic.plane.simulation import TILT, Mesh, Series, Simulation, simulate
from fibre.collapse import Collapse, Stop, amended
from fibre.runtime.events import refined
from fibre.thresholds import DEFINITE_FALL

STOP_LOAD_RATIO = 0.65  # A load that has fallen to this fraction of its maximum does not recover.
_FINENESS = (6, 8, 12, 18, 26, 38, 54, 78, 112, 160, 230, 330)  # The intervals of a pinned column.
_HIGHEST_TOLERANCE = 30.0  # Tolerances. A load beyond the answer is only for information, and costs far more.
_MOST_WORK = 1e6  # Sections in one simulation. The next would take several seconds.

# These keep the errors of the steps and of a maximum's place below a tenth of that of the stations.
_INCREMENT, _LONGEST_INCREMENT = 2.0, 0.7  # The first is over the square root of the fineness.
_SHED, _SHED_IF_STRAIGHT = 0.03, 0.004  # Over the cube of the fineness.
_PRECISION, _PRECISION_SHARE = 2e-3, 1 / 30  # Over the square of the fineness, and as a share of the tolerance.


def refine(problem: Problem, tolerance: float, iterations: int) -> Collapse:
    """The answer of the finest mesh that is needed. A mesh on which the solver fails is passed over.

    With a plateau, paths go on to their end while a dip is in doubt or the highest load is rough.
    """
    plateau, straight = problem.has_plateau, problem.straight
    meshes: list[list[Candidate[Simulation]]] = []
    first = _first_mesh(tolerance) if getattr(problem.structure, "is_plain", False) and not plateau else 0
    whole, wholes, tried, last, answer = plateau, 0, first, None, None
    while tried < len(_FINENESS) and tried - first - len(meshes) <= FEWEST_MESHES:
        stop = tried + 1 if whole else max(tried + 1, first + FEWEST_MESHES)
        fall = STOP_LOAD_RATIO if whole else 1 - plateau * DEFINITE_FALL
        simulations = simulate(
            problem, series(problem.layout, tolerance, straight, tried, stop), iterations, fall, last
        )
        meshes += [found for found in map(candidates_of, simulations) if found[-1].stop.gives_load]
        wholes, last = len(meshes) if whole else wholes, simulations[-1]
        whole, tried = whole and not (stop == len(meshes) == 1 and _only_falls(meshes[0])), stop
        answer = choose(meshes, tolerance, bounded) if len(meshes) >= FEWEST_MESHES else None
        refined("classic", len(meshes), answer.error if answer else None)
        if answer and answer.error:
            sure = not answer.close_call and (not whole or wholes > FEWEST_MESHES)
            if (sure and answer.error <= tolerance) or last.record.iterations * len(last.x) > _MOST_WORK:
                break
            if whole and sure and _recovers(meshes[-1]):
                whole = (_with_highest(answer, meshes).highest_error or 0.0) > _HIGHEST_TOLERANCE * tolerance
    assert last is not None
    if answer is None or answer.error is None:
        end = end_of(last)
        return report(end._replace(stop=Stop.NO_CONVERGENCE) if end.stop.gives_load else end)
    return _with_highest(answer, meshes[:wholes]) if wholes else answer


def on_one_mesh(whole: Simulation) -> Collapse:
    """The first candidate that counts on a mesh that the user has chosen, with no bound."""
    found = candidates_of(whole)
    answer = report(next((each for each in found if each.fall >= DEFINITE_FALL), found[-1]))
    return _beside(answer, report(end_of(whole))) if whole.problem.has_plateau else answer


@functools.lru_cache(maxsize=256)
def series(layout: Layout, tolerance: float, straight: bool, start: int, stop: int) -> Series:
    """The meshes from number `start` to before number `stop`. Stations, strips and steps are refined together."""
    meshes = [
        Mesh(
            counts_at(layout, n),
            strips=n,
            tilt=TILT / n**2,
            increment=min(_LONGEST_INCREMENT, _INCREMENT / math.sqrt(n)),
            shed=(_SHED_IF_STRAIGHT if straight else _SHED) / n**3,
            precision=min(_PRECISION_SHARE * tolerance, _PRECISION / n**2),
        )
        for n in _FINENESS[start:stop]
    ]
    return Series.of(layout, meshes)


def _first_mesh(tolerance: float) -> int:
    """A plain column skips the two coarsest meshes, if even the fourth is too coarse for the tolerance."""
    return FEWEST_MESHES - 1 if tolerance < CHANCE / _FINENESS[FEWEST_MESHES] ** 2 else 0


def _only_falls(whole: Sequence[Candidate[Simulation]]) -> bool:
    """Whether a whole path has its one maximum before any metal stiffens, and then falls to its end."""
    top, simulation = whole[0], whole[0].simulation
    if whole[1:] or end_of(simulation).stop is not Stop.PEAK:
        return False
    after = simulation.factors[top.row :]
    return bool(peak_strain(top) < simulation.problem.model[0]["stiffens_at"][0] and (after[1:] <= after[:-1]).all())


def _recovers(whole: Sequence[Candidate[Simulation]]) -> bool:
    return any(each.fall >= DEFINITE_FALL for each in whole[:-1])


def _with_highest(answer: Collapse, wholes: Meshes[Simulation]) -> Collapse:
    """With the highest load of the whole paths. That is the answer itself, unless the load recovers from it."""
    ends = [end_of(mesh[0].simulation) for mesh in wholes]
    complete = [(mesh, end) for mesh, end in zip(wholes, ends, strict=True) if end.stop.gives_load]
    if not complete:
        return answer
    finest, highest = complete[-1]
    if not answer.close_call and not _recovers(finest):
        return _beside(answer, answer)
    return _beside(answer, bounded([end for _, end in complete if end.stage == highest.stage]))


def _beside(answer: Collapse, highest: Collapse) -> Collapse:
    if not answer.capacity or not highest.capacity:
        return answer
    known = {"highest_load": highest.load, "highest_load_factor": highest.load_factor, "highest_error": highest.error}
    return amended(answer, close_call=answer.close_call and amended(answer.close_call, **known), **known)
