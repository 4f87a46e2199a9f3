"""Running every method on a member, and giving each difference a cause and a limit."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Generic, NamedTuple, overload

import fem
from crosscheck.comparison.cautions.frames import frame_cautions, frame_notes, signs_in_words
from crosscheck.comparison.cautions.members import cautions, notes
from crosscheck.comparison.closed_forms import against_formulas, estimates_of
from crosscheck.comparison.pairs import Answer, judge_pair, second_look
from crosscheck.comparison.results.measured import read_measured
from crosscheck.comparison.results.verdict import Difference, Verdict
from crosscheck.comparison.views.frame import FrameResult
from crosscheck.comparison.views.member import Comparison
from crosscheck.formulas import design_notes
from fibre import Collapse, Column, Frame, classic
from fibre.arguments import require_type
from fibre.frame import FrameCollapse
from fibre.frame.signs import with_weakest_signs

# Each pair solves one set of equations: by finite differences, and by finite elements.
_SMALL_ROTATIONS = "classic", "fem-second-order"
_FINITE_ROTATIONS = "classic-finite-rotation", "fem"
_IN_SPACE = "classic", "fem"

File = str | PathLike[str] | None


class _Found(NamedTuple, Generic[Answer]):
    """The solvers' answers, their differences, the verdict on each pair, and any note on how they were got."""

    solvers: dict[str, Answer]
    differences: list[Difference]
    verdicts: list[Verdict]
    notes: tuple[str, ...] = ()


@overload
def compare(column: Column, tolerance: float = ..., *, formulas: bool = ..., measured: File = ...) -> Comparison: ...
@overload
def compare(column: Frame, tolerance: float = ..., *, formulas: bool = ..., measured: File = ...) -> FrameResult: ...
def compare(
    column: Column | Frame, tolerance: float = 1e-3, *, formulas: bool = True, measured: File = None
) -> Comparison | FrameResult:
    """Solve a member by every method, to a relative `tolerance`, and judge the differences.

    Without `formulas`, the solvers are only held against each other, which is quicker. A frame has no
    formulas, and gives a `FrameResult`. `measured` is the file of a test's load-deflection curve, which changes no
    verdict.
    """
    require_type("column", column, Column | Frame)
    if measured is not None:
        curve, warnings = read_measured(Path(measured), column)
        result = compare(column, tolerance, formulas=formulas)
        curve = replace(curve, predicted=result.solvers["fem"].capacity)
        return replace(result, measured=curve, warnings=(*result.warnings, *warnings, *curve.warnings))
    if isinstance(column, Frame):
        return bound_frame(column, tolerance)
    solvers, differences, verdicts, own_notes = _examined(partial(_solve, column, True), tolerance)
    estimates = estimates_of(column) if formulas else {}
    differences += against_formulas(column, tolerance, solvers, estimates)
    verdict = Verdict.worst([*verdicts, *(difference.verdict for difference in differences)])
    warnings = tuple(cautions(column, tolerance, solvers))
    remarks = (*own_notes, *notes(column, solvers), *(design_notes(column) if formulas else ()))
    return Comparison(column, tolerance, solvers, estimates, tuple(differences), verdict, warnings, remarks)


def bound_frame(frame: Frame, tolerance: float = 1e-3) -> FrameResult:
    """Find the load factor at which a frame collapses by both solvers, each to the relative `tolerance`.

    The verdict is `bounded` if they agree within their bounds, and otherwise `disagree` or `inconclusive`.
    Where the signs of its imperfections are left open, `fem` finds the weakest, and the result's frame has those.
    """
    if chosen := frame.signs == "weakest":
        frame, _ = with_weakest_signs(frame, lambda signed: fem.collapse(signed, tolerance))

    def solve(tolerance: float) -> dict[str, FrameCollapse]:
        differenced = classic.collapse(frame, tolerance)
        return {"fem": fem.collapse(frame, tolerance), "classic-finite-rotation": differenced}

    solvers, differences, (verdict,), own_notes = _examined(solve, tolerance)
    warnings, remarks = (
        tuple(frame_cautions(frame, tolerance, solvers, chosen)),
        (*own_notes, *[signs_in_words(frame)] * chosen, *frame_notes(frame)),
    )
    verdict = Verdict.BOUNDED if verdict is Verdict.AGREE else verdict
    return FrameResult(frame, tolerance, solvers, verdict, warnings, remarks, tuple(differences))


def cross_check(column: Column, tolerance: float = 1e-3) -> Comparison:
    """The lean comparison of a study's row: the verdict is that of the two solvers, with no formulas.

    In the plane, "classic" is solved too, for its small-rotation load.
    """
    return cross_check_all([column], tolerance)[0]


def cross_check_all(columns: Sequence[Column], tolerance: float = 1e-3) -> list[Comparison]:
    """`cross_check` for many. Each solver takes them all in turn, so that its code stays in the processor's cache."""
    differenced = [_by_differences(column, tolerance) for column in columns]
    solved = zip(columns, fem.collapse_all(columns, tolerance), differenced, strict=True)
    return [_judged(column, tolerance, {"fem": own} | others) for column, own, others in solved]


def _judged(column: Column, tolerance: float, solvers: dict[str, Collapse]) -> Comparison:
    solvers, differences, verdicts, own_notes = _examined(partial(_solve, column, False), tolerance, solvers)
    warnings, remarks = tuple(cautions(column, tolerance, solvers)), (*own_notes, *notes(column, solvers))
    return Comparison(column, tolerance, solvers, {}, tuple(differences), Verdict.worst(verdicts), warnings, remarks)


def _by_differences(column: Column, tolerance: float) -> dict[str, Collapse]:
    if column.lateral is not None:
        return {"classic": classic.collapse(column, tolerance)}
    small, finite = classic.collapse_both(column, tolerance)
    return {"classic": small, "classic-finite-rotation": finite}


def _solve(column: Column, second_order: bool, tolerance: float) -> dict[str, Collapse]:
    # On a first run, another process compiles the finite elements while this one compiles the differences.
    differenced = _by_differences(column, tolerance)
    solvers = {"fem": fem.collapse(column, tolerance)}
    if second_order and column.lateral is None:
        solvers["fem-second-order"] = fem.collapse(column, tolerance, kinematics=fem.Kinematics.SECOND_ORDER)
    return solvers | differenced


def _examined(
    solve: Callable[[float], dict[str, Answer]], tolerance: float, solvers: dict[str, Answer] | None = None
) -> _Found[Answer]:
    """Solvers that disagree get a second look on finer meshes. A fault only stands out more there.

    A bound that has failed does not, since coarse meshes had agreed by chance. The second look replaces the first
    only if all its bounds are narrower, so it can never agree by being vaguer.
    """
    solvers = solvers or solve(tolerance)
    first = _between_solvers(solvers, tolerance)
    if Verdict.DISAGREE not in first.verdicts or not (closer := second_look(tolerance)):
        return first
    finer = solve(closer)
    if any((finer[name].error or math.inf) > (result.error or math.inf) for name, result in solvers.items()):
        return first
    note = (
        f"At a tolerance of {tolerance:g}, the solvers differed by more than their bounds. "
        f"So they were refined to {closer:g}, and those answers are given."
    )
    return _between_solvers(finer, tolerance)._replace(notes=(note,))


def _between_solvers(solvers: dict[str, Answer], tolerance: float) -> _Found[Answer]:
    """Judge every pair that is there."""
    pairs = (_SMALL_ROTATIONS, _FINITE_ROTATIONS) if _FINITE_ROTATIONS[0] in solvers else (_IN_SPACE,)
    differences, verdicts = [], []
    for method, against in pairs:
        if against in solvers:
            found = judge_pair(method, solvers[method], against, solvers[against], tolerance)
            differences += [found.difference] if found.difference else []
            verdicts.append(found.verdict)
    differences[1:1] = _kinematic_effect(solvers)
    return _Found(solvers, differences, verdicts)


def _kinematic_effect(solvers: Mapping[str, Answer]) -> Iterator[Difference]:
    exact, small = solvers["fem"].capacity, solvers.get("fem-second-order")
    if exact and small and small.capacity:
        cause = "shortening and finite rotation"
        yield Difference("fem", "fem-second-order", exact / small.capacity - 1, None, cause, Verdict.AGREE)
