"""Verify a solver of your own: pytest examples/test_my_solver.py"""

from small_solver import solve


def in_scope(column):
    return column.supports == "pinned-pinned" and column.bow != 0 and not column.material.hardens


def test_my_solver_finds_the_collapse_loads(check_solver):
    check_solver(solve, only=in_scope, tolerance=1e-2)
