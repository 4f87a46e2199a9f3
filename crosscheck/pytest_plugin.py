"""Fixtures and an assertion for pytest, which loads this module in every project. So it imports nothing until used."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import pytest

from crosscheck.pytest_cases import BASELINE, BaselineWriter, CaseFile

if TYPE_CHECKING:
    from collections.abc import Callable, Generator, Iterable
    from pathlib import Path

    from crosscheck.checking import Verification
    from crosscheck.checking.paths import Points
    from crosscheck.checking.references import Case, Confirmation
    from crosscheck.checking.verifying import PathSolver, Place, Solver

__all__ = ["assert_agrees", "assert_verified"]

# A test that takes one of these arguments runs once for each case of its set.
_ARGUMENTS = {
    "crosscheck_column": "columns",
    "crosscheck_metal": "metals",
    "crosscheck_member": "members",
    "crosscheck_frame": "frames",
    "crosscheck_space": "space",
}


def assert_agrees(
    column: Case, load: float | None = None, *, tolerance: float = 1e-3, path: Points | None = None
) -> Confirmation:
    """Assert that our methods agree on a column and that `load`, in N, if given, is within `tolerance` of theirs.

    If the case states its loads, `load` is the load factor. A `path` is the displacements in mm and the loads, which
    must follow ours; without `load`, its highest is taken. A failure shows the comparison's tables.
    """
    __tracebackhide__ = True
    from crosscheck import Verdict, compare

    if load is None and path is not None:
        load = max(map(abs, path[1]))
    if load is not None:
        (check,) = assert_verified(lambda _: load, [column], tolerance, path=lambda _: path).cases
        assert check.comparison is not None
        return check.comparison
    comparison = compare(column, tolerance)
    if comparison.verdict in (Verdict.DISAGREE, Verdict.INCONCLUSIVE):
        raise AssertionError(comparison.summary(pairs=True).text())
    return comparison


def assert_verified(
    solve: Solver,
    cases: Place | Iterable[Case] | None = None,
    tolerance: float = 1e-2,
    *,
    only: Callable[[Any], bool] | None = None,
    small_rotations: bool = False,
    suite: str = "columns",
    random: int = 0,
    seed: int = 0,
    path: PathSolver | None = None,
) -> Verification:
    """Assert that `crosscheck.checking.verify_solver` passes a solver.

    A failure shows every case, and then the comparison's tables for the first that does not pass.
    """
    __tracebackhide__ = True
    from crosscheck.checking import verify_solver

    verification = verify_solver(
        solve,
        cases,
        tolerance,
        only=only,
        small_rotations=small_rotations,
        suite=suite,
        random=random,
        seed=seed,
        path=path,
    )
    if not verification.passed:
        first = [case.comparison for case in verification.cases if case.comparison and not case.passed][:1]
        tables = [str(verification), *(f"Our methods: {each.summary(pairs=True).text()}" for each in first)]
        raise AssertionError("\n\n".join(["the solver is not verified", *tables]))
    return verification


@pytest.fixture
def check_solver() -> Callable[..., Verification]:
    """Call it with `solve(column) -> load`, to run that over column-crosscheck's suite and assert that it passes."""
    return assert_verified


def pytest_addoption(parser: pytest.Parser) -> None:
    """The options by which case files become tests."""
    group = parser.getgroup("column-crosscheck")
    group.addoption("--crosscheck", action="store_true", help="collect case files as tests, even without a baseline")
    group.addoption(
        "--crosscheck-update", action="store_true", help=f"collect them, and store their loads in {BASELINE}"
    )


def pytest_configure(config: pytest.Config) -> None:
    """Where tests run in several processes, the first writes the baselines."""
    if config.getoption("crosscheck_update") and not hasattr(config, "workerinput"):
        config.pluginmanager.register(BaselineWriter())


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    """A case file is a test if an option says so, if it is named itself, or if a baseline lies beside it."""
    if file_path.suffix.lower() != ".toml":
        return None
    asked = parent.config.getoption("crosscheck") or parent.config.getoption("crosscheck_update")
    if asked or parent.session.isinitpath(file_path) or file_path.with_name(BASELINE).exists():
        return CaseFile.from_parent(parent, path=file_path)
    return None


@pytest.hookimpl(wrapper=True)
def pytest_generate_tests(metafunc: Any) -> Generator[None, Any, Any]:
    """Run a test over a set of cases, unless the user has given its argument values: by a mark, a fixture or a hook."""
    results = yield
    # pytest has no public way to ask this. After every other hook, what has values or a fixture is in here.
    supplied = metafunc._arg2fixturedefs
    for argument, suite in _ARGUMENTS.items():
        if argument in metafunc.fixturenames and not supplied.get(argument):
            from crosscheck.checking import suite_cases

            metafunc.parametrize(argument, suite_cases(suite), ids=lambda case: case.name)
    return results
