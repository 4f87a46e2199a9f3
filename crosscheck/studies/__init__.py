"""Many columns at once: column curves, grids and Monte Carlo samples, each column cross-checked."""

from crosscheck.studies.curves import ColumnCurve, column_curve
from crosscheck.studies.imperfection import Fit
from crosscheck.studies.results import Group, Study
from crosscheck.studies.running import study
from crosscheck.studies.statistics import Fractile, Influence, Statistics

__all__ = ["ColumnCurve", "Fit", "Fractile", "Group", "Influence", "Statistics", "Study", "column_curve", "study"]
