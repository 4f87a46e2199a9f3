import subprocess
import sys
from dataclasses import replace

import pytest

from crosscheck import load_case
from crosscheck.checking import suite_cases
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
    honest = classic.collapse_both

    def too_high(*given):
        return [replace(result, load=1.005 * result.load) for result in honest(*given)]

    monkeypatch.setattr(classic, "collapse_both", too_high)
    with pytest.raises(AssertionError, match=r"classic / fem-second-order +\+0\.\d+ %.*unexplained"):
        assert_agrees(bar)


USERS_TESTS = """
import pytest

def test_columns(crosscheck_column): assert crosscheck_column.is_plain
def test_metals(crosscheck_metal): assert crosscheck_metal.loads is None
def test_members(crosscheck_member): assert crosscheck_member.loads and not crosscheck_member.lateral
def test_frames(crosscheck_frame): assert crosscheck_frame.members
def test_space(crosscheck_space): assert crosscheck_space.lateral

@pytest.mark.parametrize("crosscheck_column", [1, 2])
def test_own_values(crosscheck_column): assert crosscheck_column in (1, 2)

class TestOwnFixture:
    @pytest.fixture
    def crosscheck_frame(self): return "mine"
    def test_own_fixture(self, crosscheck_frame): assert crosscheck_frame == "mine"
"""


def test_each_argument_runs_over_its_own_set_unless_the_user_gives_it_values(tmp_path):
    (tmp_path / "test_mine.py").write_text(USERS_TESTS)
    result = subprocess.run([sys.executable, "-m", "pytest", "-q"], cwd=tmp_path, capture_output=True, text=True)
    count = sum(len(suite_cases(suite)) for suite in ("columns", "metals", "members", "frames", "space"))
    assert result.returncode == 0 and f"{count + 3} passed" in result.stdout, result.stdout


def test_a_frames_load_factor_is_held_to_the_tolerance(reference):
    frame = load_case(reference / "frames" / "portal-beam-load.toml")
    assert assert_agrees(frame, 1.1558, tolerance=2e-3).verdict == "bounded"  # OpenSeesPy's.
    with pytest.raises(AssertionError, match="not verified"):
        assert_agrees(frame, 1.01 * 1.1558, tolerance=2e-3)


def test_a_folder_of_cases_fails_when_a_load_moves_until_its_baseline_is_written_afresh(tmp_path, reference):
    def run(*options):
        line = [sys.executable, "-m", "pytest", "-q", *options]
        return subprocess.run(line, cwd=tmp_path, capture_output=True, text=True).stdout

    text = (reference / "bar-eccentric.toml").read_text(encoding="utf-8")
    (tmp_path / "bar.toml").write_text(text, encoding="utf-8")
    (tmp_path / "pyproject.toml").write_text("[project]\nname = 'mine'\n")
    assert "no tests ran" in run()
    assert "1 passed" in run("--crosscheck-update")
    (tmp_path / "bar.toml").write_text(text.replace("fy = 355", "fy = 360"), encoding="utf-8")
    assert "bar.toml: the load has moved" in run()
    run("--crosscheck-update")
    assert "1 passed" in run()
