"""Checking another program: a graded suite, a judge of its loads and paths, and models that it can read."""

from crosscheck.checking.case_checks import CaseCheck, Status
from crosscheck.checking.paths import PathCheck
from crosscheck.checking.suite import suite_cases, suite_columns, write_suite
from crosscheck.checking.verification_view import Verification
from crosscheck.checking.verifying import verify, verify_solver
from crosscheck.comparison.results.paths import PathData, path_data
from crosscheck.exporting.neutral import neutral_model
from crosscheck.exporting.opensees import opensees_model, opensees_script

__all__ = [
    "CaseCheck",
    "PathCheck",
    "PathData",
    "Status",
    "Verification",
    "neutral_model",
    "opensees_model",
    "opensees_script",
    "path_data",
    "suite_cases",
    "suite_columns",
    "verify",
    "verify_solver",
    "write_suite",
]
