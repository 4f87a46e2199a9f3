"""Checking another program: a graded suite of columns, a judge of its answers, and scripts for OpenSees."""

from crosscheck.checking.case_checks import CaseCheck, Status
from crosscheck.checking.suite import suite_cases, suite_columns, write_suite
from crosscheck.checking.verification_view import Verification
from crosscheck.checking.verifying import verify, verify_solver
from crosscheck.exporting.opensees import opensees_model, opensees_script

__all__ = [
    "CaseCheck",
    "Status",
    "Verification",
    "opensees_model",
    "opensees_script",
    "suite_cases",
    "suite_columns",
    "verify",
    "verify_solver",
    "write_suite",
]
