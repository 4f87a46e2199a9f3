"""Holding the witnesses against one another, and accounting for every difference."""

from crosscheck.comparison.accounting import compare
from crosscheck.comparison.results import Comparison, Difference, Verdict

__all__ = ["Comparison", "Difference", "Verdict", "compare"]
