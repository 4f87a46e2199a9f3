"""Many columns at once: column curves, grids and Monte Carlo samples, each column cross-checked."""

from crosscheck.curves.imperfection import Fit
from crosscheck.curves.solving import column_curve
from crosscheck.curves.view import ColumnCurve
from crosscheck.studies.results.data import Group
from crosscheck.studies.results.statistics import Fractile, Influence, Statistics
from crosscheck.studies.results.view import Study
from crosscheck.studies.running import study

__all__ = ["ColumnCurve", "Fit", "Fractile", "Group", "Influence", "Statistics", "Study", "column_curve", "study"]
