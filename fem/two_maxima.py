"""Where a law stiffens again, the load can fall from a first maximum and rise to a second.

A maximum counts if the load then falls by `DEFINITE_FALL`. On a mesh, each station that crosses the plateau
adds a ripple to that fall. Ripples shrink with the elements, so the mesh is refined until the fall of every
dip that matters has settled on one side of that limit.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from fem.bounds import Series, bound
from fem.kernel.control import Settings
from fem.problem import Problem
from fem.readings import Method, Reading, dips, settings_for, weakest_branches
from fem.refinement import Answer, failure, next_meshes, refine, with_loads
from fibre import Stop
from fibre.collapse import DEFINITE_FALL

_SPENT = 0.6  # A load that has fallen to this fraction of its maximum does not recover.
_DEEPEST_RIPPLE = 0.02  # On the coarsest meshes. A load that has fallen further has passed a true maximum.
_HOPELESS = 0.1  # Nor does one that has fallen by this share, if the strain limit comes then.
_WHOLE_PATHS = 4  # The path through a plateau is long, so once the first maximum is certain, few meshes follow it.
_CLOSE = 2.5  # A fall within this factor of the limit is a close call, which another solver may read otherwise.
_MOST_DOUBT = 2e5  # Evaluations of an element in one run, beyond which a close call is left as one.


def refine_with_plateau(problem: Problem, tolerance: float, method: Method) -> Answer:
    """The first maximum that counts, and the highest load."""
    readings: list[tuple[int, Reading]] = []
    fall = _SPENT
    while meshes := next_meshes(problem, tolerance, readings):
        found = follow_through(problem, settings_for(problem, meshes, method), fall)
        readings += zip([mesh.elements for mesh in meshes], found, strict=True)
        top = found[-1]
        if len(readings) == 1:
            if _only_falls(problem, top) and (early := _early_maximum(problem, tolerance, method)):
                return early
            continue
        if not top.stop.gives_load:
            continue
        tops = with_loads(readings)
        first = _like(first_definite(top), tops)
        settled = fall > _SPENT or _is_settled(first, tops)
        untried = len(tops) < problem.fewest or _is_untried(tops)
        if (settled or top.run.work > _MOST_DOUBT) and bound(first) <= tolerance and not untried:
            break
        depth = min(reading.fall for _, reading in first[-3:])
        never_recovers = first[-1][1] is top and depth > _HOPELESS
        if fall == _SPENT and (
            never_recovers or (settled and len(tops) >= _WHOLE_PATHS and depth > _CLOSE * DEFINITE_FALL)
        ):
            fall = 1 - min(depth / 2, _DEEPEST_RIPPLE)
    return _answer(with_loads(readings)) or failure(readings)


def _is_early(problem: Problem, top: Reading) -> bool:
    """Whether the highest load is the first maximum, and comes before any metal stiffens."""
    return top.stop is Stop.PEAK and not top.held and 0 < top.run.reached < problem.stiffens_at and not top.run.dips


def _only_falls(problem: Problem, top: Reading) -> bool:
    """Whether a whole path falls far from an early maximum, without a pause."""
    return top.fall > _HOPELESS and top.run.turns == 1 and _is_early(problem, top)


def _early_maximum(problem: Problem, tolerance: float, method: Method) -> Answer | None:
    """Refine the first maximum by paths that end once it counts. None if the finest of them tells another story."""
    answer = refine(replace(problem, confirmation=DEFINITE_FALL), tolerance, method)
    if answer.reading.fall < DEFINITE_FALL or not _is_early(problem, answer.reading):
        return None
    return answer._replace(highest=answer)


def follow_through(problem: Problem, meshes: Sequence[Settings], fall: float = _SPENT) -> list[Reading]:
    """The highest load on each mesh, before the strain limit or a fall to this fraction of a maximum."""
    return weakest_branches(problem, [each._replace(limit_points=-1, fall=fall) for each in meshes])


def first_definite(top: Reading, after: int = -1) -> Reading:
    """The first maximum beyond a row that counts on this mesh, or else the highest load."""
    return next((dip for dip in dips(top) if dip.fall >= DEFINITE_FALL and dip.row > after), top)


def _like(reading: Reading, tops: Series) -> Series:
    """The same maximum on the last meshes: the deepest dip at its load, or the highest load if it is that."""
    level, top = tops[-1]
    if reading is top and top.run.settings.fall == _SPENT:
        return tops[-4:]
    series = []
    for coarser, other in tops[-4:-1]:
        maxima = [dip for dip in (*dips(other), other) if dip.held == reading.held] or [other]
        near = [dip for dip in maxima if abs(dip.factor / reading.factor - 1) < max(dip.fall, reading.fall) / 2]
        nearest = min(maxima, key=lambda dip: abs(dip.factor - reading.factor))
        series.append((coarser, max(near, key=lambda dip: dip.fall) if near else nearest._replace(fall=0.0)))
    return [*series, (level, reading)]


def _is_untried(tops: Series) -> bool:
    """On the three coarsest meshes, a front that has left the plateau may stand at the same station."""
    top = tops[-1][1]
    crossed = top.stop is Stop.STRAIN_LIMIT or any(dips(other) for _, other in tops)
    return len(tops) < _WHOLE_PATHS and crossed and first_definite(top) is top


def _is_settled(first: Series, tops: Series) -> bool:
    """Whether finer meshes would also count this maximum, and none before it."""
    if len(tops) < 3:
        return False
    reading, top = first[-1][1], tops[-1][1]
    before, now = (_deepest(other, reading) for _, other in tops[-2:])
    if now + max(now - before, 0.3 * now) > DEFINITE_FALL and now + 2 * abs(now - before) > DEFINITE_FALL:
        return False
    falls = [dip.fall for _, dip in first[-3:]]
    return reading is top or min(falls) - 2 * (max(falls) - min(falls)) > DEFINITE_FALL or min(falls) > _DEEPEST_RIPPLE


def _earlier(top: Reading, reading: Reading) -> list[Reading]:
    """The dips of a path that lie clearly below a maximum."""
    return [
        dip for dip in dips(top) if dip.rank < reading._replace(factor=reading.factor * (1 - DEFINITE_FALL / 2)).rank
    ]


def _deepest(top: Reading, reading: Reading) -> float:
    return max((dip.fall for dip in _earlier(top, reading)), default=0.0)


def _answer(tops: Series) -> Answer | None:
    if not tops:
        return None
    top = tops[-1][1]
    reading = first_definite(top)
    error = bound(_like(reading, tops))
    if error == math.inf:
        return None
    whole = [(level, other) for level, other in tops if other.run.settings.fall == _SPENT]
    recovers = whole[-1][1].stop is not Stop.PEAK or first_definite(whole[-1][1]) is not whole[-1][1]
    highest = Answer(whole[-1][1], bound(whole)) if recovers and reading is not whole[-1][1] else Answer(reading, error)
    if reading is not top and reading.fall < _CLOSE * DEFINITE_FALL:
        other = first_definite(top, reading.row)
    else:
        other = max(_earlier(top, reading), key=lambda dip: dip.fall, default=reading)
        other = other if other.fall > DEFINITE_FALL / _CLOSE else reading
    close_call = Answer(other, bound(_like(other, tops)), highest) if other is not reading else None
    return Answer(reading, error, highest, close_call)
