"""Holding the methods against one another, and accounting for every difference."""

from crosscheck.comparison.accounting import bound_frame, compare
from crosscheck.comparison.results.frame_state import Hinge, MemberForces, Reaction
from crosscheck.comparison.results.measured import Measured, Southwell
from crosscheck.comparison.results.verdict import Difference, Verdict
from crosscheck.comparison.views.frame import FrameResult
from crosscheck.comparison.views.member import Comparison

__all__ = [
    "Comparison",
    "Difference",
    "FrameResult",
    "Hinge",
    "Measured",
    "MemberForces",
    "Reaction",
    "Southwell",
    "Verdict",
    "bound_frame",
    "compare",
]
