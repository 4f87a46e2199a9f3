import subprocess
import sys
from dataclasses import replace

import pytest

from crosscheck import load_case
from crosscheck.pytest_plugin import assert_agrees
from fibre import classic


@pytest.fixture
def bar(reference):
    return load_case(reference / "bar-eccentric.toml")


def test_loading_the_plug_in_imports_nothing_slow():
    code = "import sys, crosscheck.pytest_plugin; print({'numpy', 'numba', 'fibre', 'typer'} & sys.modules.keys())"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"


def test_the_example_of_a_users_test_passes(examples):
    command = [sys.executable, "-m", "pytest", "-p", "no:cacheprovider", examples / "test_my_solver.py"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=600)
    assert result.returncode == 0 and "1 passed" in result.stdout, result.stdout


def test_a_wrong_solver_fails_with_its_mistake_and_the_comparisons_table(check_solver, bar):
    with pytest.raises(AssertionError, match=r"(?s)the load is in kN.*fem-second-order.*classic"):
        check_solver(lambda column: classic.collapse(column).load / 1000, [bar])


def test_a_load_is_held_to_the_tolerance(bar):
    assert_agrees(bar, 291979.6)  # OpenSeesPy's, from the reference.
    with pytest.raises(AssertionError, match=r"\+0\.20 %"):
        assert_agrees(bar, 1.002 * 291979.6)


def test_methods_that_disagree_fail_with_their_table(bar, monkeypatch):
    honest = classic.collapse
    monkeypatch.setattr(classic, "collapse", lambda *given: replace(result := honest(*given), load=1.005 * result.load))
    with pytest.raises(AssertionError, match=r"classic / fem-second-order +\+0\.\d+ %.*unexplained"):
        assert_agrees(bar)
