"""Our methods against one another, through the pytest plug-in, on every column of the suite."""

from crosscheck.pytest_plugin import assert_agrees
from fibre import classic


def test_all_methods_agree(crosscheck_column):
    assert_agrees(crosscheck_column, tolerance=1e-3)


def test_classic_passes_as_another_program_would(check_solver):
    check_solver(lambda column: classic.collapse(column, 1e-3).load, tolerance=2e-3, small_rotations=True)
