"""The answer where a law stiffens again, so that the load can fall from one maximum and rise to a higher one.

The answer is the first maximum after which the load falls by `DEFINITE_FALL`. Meshes are refined until it is
certain, for every dip up to that one, on which side of this fall it lies.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fibre.classic.convergence import FEWEST, MOST_FAILURES, Ladder, bound, converge, failed, is_too_costly
from fibre.classic.dips import Dip, counterpart, dips_of, is_in_doubt
from fibre.classic.kernel.states import PEAK_STRAIN, TOTALS
from fibre.classic.readings import Reading, read, report
from fibre.classic.simulation import Simulation
from fibre.collapse import DEFINITE_FALL, Collapse, amended

SPENT = 0.6  # A load that has fallen to this fraction of its maximum does not recover.
_HOPELESS = 0.95  # Nor does one that has fallen to this fraction without a pause, if the strain limit comes then.
_DECIDING = 54  # A dip that this fineness leaves in doubt is a close call.
_HIGHEST = 2.6  # Over the cube root of the tolerance: the fineness up to which a second maximum is refined.


class _Whole(NamedTuple):
    """One mesh's path, until its load is spent or its strain limit comes."""

    highest: Reading
    dips: list[Dip]


class _Choice(NamedTuple):
    """The `answer` on each mesh that has it, and its `rival` if it is in doubt. `is_dip` if the load recovers."""

    answer: list[Reading]
    rival: list[Reading]
    is_dip: bool


def collapse_with_plateau(ladder: Ladder) -> Collapse:
    """The first maximum that counts, with the highest load and any close call."""
    (last,) = tried = ladder.climb(0, SPENT, None, up_to=1)
    if _peaks_once(last):
        answer = report(*converge(ladder, [read(last)], 1, 1 - DEFINITE_FALL))
        return _with_highest(answer, answer)
    paths = _usable(tried)
    while finer := ladder.climb(len(tried), SPENT, last):
        tried, paths, last = tried + finer, paths + _usable(finer), finer[-1]
        if len(tried) - len(paths) > MOST_FAILURES or is_too_costly(last) or _is_settled(paths, ladder.tolerance):
            break
    if len(paths) < FEWEST:
        return report(failed(read(last)))
    choice, can_refine = _choose(paths), bool(finer) and not is_too_costly(last)
    answer = _reported(choice.answer)
    if choice.rival:
        answer = _with_rival(answer, _reported(choice.rival), ladder.tolerance)
    elif choice.is_dip and bound(choice.answer) > ladder.tolerance and can_refine:
        answer = report(*converge(ladder, choice.answer[-FEWEST:], len(tried), 1 - DEFINITE_FALL))
    highest = _highest(paths)
    return _with_highest(answer, _reported(highest)) if len(highest) >= FEWEST else answer


def on_one_mesh(whole: Simulation) -> Collapse:
    """The same from one path that went on until it was `SPENT`, with no bounds."""
    highest = read(whole)
    first = next((dip.top for dip in dips_of(whole) if dip.depth >= DEFINITE_FALL), highest)
    return _with_highest(report(first), report(highest))


def _usable(simulations: Sequence[Simulation]) -> list[_Whole]:
    """Those that have a load, or that failed only after a maximum that counts."""
    paths = [_Whole(read(each), dips_of(each)) for each in simulations]
    return [p for p in paths if p.highest.stop.gives_load or any(dip.depth > DEFINITE_FALL for dip in p.dips)]


def _peaks_once(whole: Simulation) -> bool:
    """Whether the load has its maximum before anything stiffens, and then only falls, and far."""
    record, member = whole.record, whole.problem.member
    early = record.rows[record.highest, TOTALS, PEAK_STRAIN] < member["stiffens_at"][0]
    rises = np.diff(whole.factors) > 0
    falls = whole.factors[-1] < _HOPELESS * record.factor and not rises[record.highest :].any()
    return bool(early and falls and len(dips_of(whole)) == 1)


def _highest(paths: Sequence[_Whole]) -> list[Reading]:
    readings = [path.highest for path in paths if path.highest.stop.gives_load]
    return [each for each in readings if each.stage == readings[-1].stage]


def _candidates(paths: Sequence[_Whole]) -> Iterator[tuple[Dip, list[Reading], bool]]:
    """Each dip of the finest mesh, with its top on every mesh that has it, and whether its depth is in doubt."""
    for dip in paths[-1].dips:
        history = [*(counterpart(dip, path.dips) for path in paths[:-1]), dip]
        yield dip, [each.top for each in history if each], dip.recovers and is_in_doubt(history)


def _choose(paths: Sequence[_Whole]) -> _Choice:
    """The first dip that counts, or else the highest load. The rival is the answer if a doubt went the other way."""
    counted: _Choice | None = None
    rival: list[Reading] = []
    for dip, tops, in_doubt in _candidates(paths):
        if dip.depth < DEFINITE_FALL:
            rival = rival or (tops if in_doubt else [])
        elif counted:
            return counted._replace(rival=rival or tops)
        elif in_doubt:
            counted = _Choice(tops, [], True)
        else:
            return _Choice(tops, rival, dip.recovers)
    return counted._replace(rival=rival or _highest(paths)) if counted else _Choice(_highest(paths), rival, False)


def _is_settled(paths: Sequence[_Whole], tolerance: float) -> bool:
    """Whether whole paths have no more to tell. A first maximum that is certain can be refined by shorter ones."""
    if len(paths) < FEWEST:
        return False
    choice, fineness = _choose(paths), paths[-1].highest.simulation.mesh.strips
    if len(choice.answer) < FEWEST or (choice.rival and fineness < _DECIDING):
        return False
    if choice.rival or not choice.is_dip:
        is_sharp = bound(choice.answer) <= tolerance
        if not is_sharp or paths[-1].highest.stop.gives_load:  # A path that has failed may have recovered.
            return is_sharp
    highest = _highest(paths)
    return fineness**3 * tolerance >= 0.99 * _HIGHEST**3 or (len(highest) >= FEWEST and bound(highest) <= tolerance)


def _reported(readings: list[Reading]) -> Collapse:
    """The last of some readings. One that no other mesh has is known only as well as a definite fall."""
    return report(readings[-1], bound(readings) if len(readings) > 1 else DEFINITE_FALL)


def _with_rival(answer: Collapse, rival: Collapse, tolerance: float) -> Collapse:
    """A rival is a close call, unless one bound within the tolerance covers both."""
    if answer.capacity and answer.error and rival.capacity and rival.error:
        both = max(answer.error, abs(rival.capacity / answer.capacity - 1) + rival.error)
        if both <= tolerance:
            return amended(answer, error=both)
    return amended(answer, close_call=rival)


def _with_highest(answer: Collapse, highest: Collapse) -> Collapse:
    """With the highest load of the whole path. If that may be this very maximum, it is taken to be."""
    if not answer.capacity or not highest.capacity:
        return answer
    error = highest.error
    if highest.capacity * (1 - (error or 0.0)) <= answer.capacity:
        error = answer.error and max(answer.error, highest.capacity * (1 + (error or 0.0)) / answer.capacity - 1)
        highest = answer
    return amended(answer, highest_load=highest.load, highest_load_factor=highest.load_factor, highest_error=error)
