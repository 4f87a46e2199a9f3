"""Solving a frame. It has one solver, so the verdict rests on that solver's error bound."""

import fem
from crosscheck.comparison.cautions.frames import frame_cautions, frame_notes
from crosscheck.comparison.pairs import LOOSEST_BOUND
from crosscheck.comparison.results.verdict import Verdict
from crosscheck.comparison.views.frame import FrameResult
from fibre import Frame


def bound_frame(frame: Frame, tolerance: float = 1e-3) -> FrameResult:
    """Find the load factor at which a frame collapses, refining until its bound meets the relative `tolerance`.

    The verdict is `bounded`, or `inconclusive` if there is no answer or its bound is wider than 2 %.
    """
    result = fem.collapse(frame, tolerance)
    answered = result.load_factor is not None or result.carried is not None
    settled = answered and result.error is not None and result.error <= max(tolerance, LOOSEST_BOUND)
    verdict = Verdict.BOUNDED if settled else Verdict.INCONCLUSIVE
    warnings, notes = tuple(frame_cautions(frame, tolerance, result)), tuple(frame_notes(frame))
    return FrameResult(frame, tolerance, {"fem": result}, verdict, warnings, notes)
