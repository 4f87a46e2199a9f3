"""Holding the methods against one another, and accounting for every difference."""

from crosscheck.comparison.accounting import compare
from crosscheck.comparison.frames import bound_frame
from crosscheck.comparison.results.frame_state import MemberForces
from crosscheck.comparison.results.verdict import Difference, Verdict
from crosscheck.comparison.views.frame import FrameResult
from crosscheck.comparison.views.member import Comparison

__all__ = ["Comparison", "Difference", "FrameResult", "MemberForces", "Verdict", "bound_frame", "compare"]
