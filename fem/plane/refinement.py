"""Solving ever finer meshes, until the answer is sure and its bound meets a tolerance."""

import math
from collections.abc import Sequence

from fem.answer.bounds import FEWEST_MESHES, load_bound
from fem.answer.candidates import Candidate, MeshResult
from fem.answer.choice import Answer, choose
from fem.plane.discretisation import Method, resolutions, settings_for, to_the_end
from fem.plane.mesh_results import end_of, solve_meshes
from fem.plane.problem import Problem, Resolution
from fem.plane.runs import Run
from fibre import Stop
from fibre.runtime.events import refined
from fibre.thresholds import DEFINITE_FALL

_STOP_LOAD_RATIO = 0.6  # A load that has fallen to this fraction of its maximum does not recover.
_HIGHEST_TOLERANCE = 20.0  # Tolerances. A load beyond the answer is only for information, and costs far more.
_MOST_WORK = 3e6  # Evaluations of an element in one run. The next would take several seconds.


def refine(problem: Problem, tolerance: float, method: Method) -> Answer[Run]:
    """The answer of the finest mesh that is needed. A mesh on which the solver fails is passed over.

    With a plateau, paths go on to their end while a dip is in doubt or the highest load is rough.
    """
    results: list[MeshResult[Run]] = []
    failures: list[Candidate[Run]] = []  # Since the last mesh that gave a load.
    answer, whole, fewest, tried, before = None, problem.has_plateau, problem.fewest, 0, None
    skips = problem.fewest == FEWEST_MESHES and not problem.has_plateau
    while True:
        meshes = resolutions(tolerance, skips, whole, problem.has_fibres)
        meshes = meshes[tried : tried + 1 if whole else max(tried + 1, fewest)]
        if not meshes:
            break
        expected = before.run.reached if before and before.stop is Stop.PEAK and not whole else 0.0
        settings = settings_for(problem, meshes, method, expected)
        settings = [to_the_end(each, _STOP_LOAD_RATIO) for each in settings] if whole else settings
        for mesh, found in zip(meshes, solve_meshes(problem, settings, before), strict=True):
            tried, before = tried + 1, found[-1]
            failures = [] if before.stop.gives_load else [*failures, before]
            results += [] if failures else [MeshResult(mesh.elements, found)]
        if whole and tried == 1:
            whole = bool(failures) or not _only_falls(problem, results[0])
            fewest = FEWEST_MESHES + 1 if whole else fewest
        answer = choose(results, tolerance) if len(results) >= FEWEST_MESHES else None
        refined("fem", tried, answer.error if answer else None)
        if answer and answer.error is not None and answer.error < math.inf:
            sure = len(results) >= fewest and not answer.close_call
            if (sure and answer.error <= tolerance) or (before and before.run.work > _MOST_WORK):
                break
            highest = _highest(results, answer) if whole and sure else None
            whole &= not highest or highest is answer or (highest.error or 0.0) > _HIGHEST_TOLERANCE * tolerance
        if len(failures) >= FEWEST_MESHES:
            break
    assert before is not None
    if answer is None or answer.error == math.inf:
        return Answer(failures[0] if failures else before._replace(stop=Stop.NO_CONVERGENCE))
    return answer._replace(highest=_highest(results, answer)) if problem.has_plateau else answer


def on_one_mesh(problem: Problem, resolution: Resolution, method: Method) -> Answer[Run]:
    """The first candidate that counts on a mesh that the user has chosen, with no bound."""
    (settings,) = settings_for(problem, [resolution], method, per_wave=False)
    (found,) = solve_meshes(problem, [to_the_end(settings, _STOP_LOAD_RATIO) if problem.has_plateau else settings])
    first = next((each for each in found if each.fall >= DEFINITE_FALL), found[-1])
    if first.factor > first.mechanism * (1 - 2 * settings.precision):  # Both are located to within the precision.
        first = first._replace(stop=Stop.SECTION, factor=first.mechanism)
    return Answer(first, highest=Answer(end_of(first.run)) if problem.has_plateau else None)


def _only_falls(problem: Problem, whole: MeshResult[Run]) -> bool:
    """Whether a whole path has its one maximum before any metal stiffens, and then falls to its end."""
    end = end_of(whole.candidates[-1].run)
    return end.stop is Stop.PEAK and not end.held and end.run.turns == 1 and end.run.reached < problem.stiffens_at


def _highest(results: Sequence[MeshResult[Run]], answer: Answer[Run]) -> Answer[Run] | None:
    """The highest load of the whole paths. That is the answer itself, unless the load recovers from it."""
    whole = [(level, found, end_of(found[-1].run)) for level, found in results if found[-1].run.passes_maxima]
    complete = [(level, found, end) for level, found, end in whole if end.stop.gives_load]
    if not complete:
        return None
    _, found, highest = complete[-1]
    if not answer.close_call and all(each.fall < DEFINITE_FALL for each in found[:-1]):
        return answer
    alike = [(level, end) for level, _, end in complete if end.held == highest.held]
    return Answer(highest, load_bound(alike[-FEWEST_MESHES - 1 :]))
