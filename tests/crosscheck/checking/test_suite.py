import math
from dataclasses import fields, replace

import pytest

import fem
import fibre
from crosscheck import load_case
from crosscheck.cases import case_text
from crosscheck.checking import suite_cases, suite_columns, verify, verify_solver, write_suite
from crosscheck.checking.suite import grades
from crosscheck.exporting.opensees import export_warnings
from fibre import classic


def test_the_case_files_read_back_as_the_suite(command, tmp_path):
    assert command("suite", tmp_path / "new").exit_code == 0
    assert tuple(map(load_case, sorted(tmp_path.glob("new/*.toml")))) == suite_columns()


def test_each_case_changes_one_thing_in_an_earlier_one():
    earlier = {}
    for grade in grades():
        if earlier:
            base = earlier[grade.builds_on]
            keys = (field.name for field in fields(base) if field.compare and field.name != "name")
            changed = {key for key in keys if getattr(base, key) != getattr(grade.column, key)}
            # The bow keeps its ratio to the length, which is fitted to a deeper section or to other supports.
            assert len(changed - {"length", "bow"}) <= 1 if "length" in changed else len(changed) == 1
        earlier[grade.column.name] = grade.column


def test_the_table_passes_once_it_is_filled_in_and_not_before(command, tmp_path):
    write_suite(tmp_path)
    table = tmp_path / "results.csv"
    assert command("verify", table).exit_code == 2
    text = table.read_text()
    for column in suite_columns():
        text = text.replace(f"{column.name},,", f"{column.name},{classic.collapse(column).load},")
    table.write_text(text)
    assert verify(table, small_rotations=True).passed


def test_a_filled_table_and_other_files_are_kept(command, tmp_path):
    kept = {tmp_path / "results.csv": "case,load\n01-bar,1\n", tmp_path / "notes.txt": "mine"}
    for path, text in kept.items():
        path.write_text(text)
    assert [command("suite", tmp_path).exit_code for _ in range(2)] == [0, 0]
    assert {path: path.read_text() for path in kept} == kept


@pytest.mark.parametrize("folder", [".", "10-tube.toml"])
def test_nothing_is_written_when_a_file_is_in_the_way(command, tmp_path, folder):
    (tmp_path / "10-tube.toml").write_text("mine")
    result = command("suite", tmp_path / folder)
    assert result.exit_code == 2 and "10-tube.toml" in result.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


@pytest.mark.parametrize("suite", ["metals", "members", "frames", "space"])
def test_each_set_reads_back_and_asks_for_its_own_kind_of_answer(command, tmp_path, suite):
    assert command("suite", tmp_path, "--set", suite).exit_code == 0
    assert tuple(map(load_case, sorted(tmp_path.glob("*.toml")))) == suite_cases(suite)
    title = "load" if suite == "metals" else "load_factor"
    assert (tmp_path / "results.csv").read_text(encoding="utf-8-sig").startswith(f"case,{title},")


def test_the_default_set_holds_only_what_a_solver_for_version_0_1_knows():
    for column in suite_columns(random=50, seed=1):
        assert column.is_plain and type(column.section) not in (fibre.Angle, fibre.Channel)
        assert type(column.material) not in (fibre.TwoStage, fibre.QuadLinear)


@pytest.mark.parametrize("suite", ["columns", "metals", "members", "frames", "space"])
def test_no_case_of_a_set_has_a_warning_on_its_input(suite):
    assert [
        warning for case in suite_cases(suite) for warning in export_warnings(case) if "MultiLinear" not in warning
    ] == []


def test_a_table_of_load_factors_is_judged_and_a_dropped_held_load_is_named(command, tmp_path):
    rows = ["case,load_factor"]
    for member in suite_cases("members")[:9]:
        (tmp_path / f"{member.name}.toml").write_text(case_text(member), encoding="utf-8")
        misread = replace(member, loads=replace(member.loads, held=None))
        rows.append(f"{member.name},{classic.collapse(misread, kinematics='finite-rotation').load_factor}")
    (tmp_path / "results.csv").write_text("\n".join(rows))
    verification = verify(tmp_path / "results.csv")
    assert [case.name for case in verification.cases if not case.passed] == ["m09-held-force"]
    assert verification.inputs == ("loads.held",)


def test_a_frame_program_that_takes_every_joint_as_rigid_is_caught():
    def solve(frame):
        return fem.collapse(replace(frame, members=[replace(m, springs=(math.inf,) * 2) for m in frame.members]))

    chosen = ("portal", "semi-rigid", "pinned-beam")
    found = verify_solver(lambda f: solve(f).load_factor, suite="frames", only=lambda f: f.name.endswith(chosen))
    assert [case.passed for case in found.cases] == [True, False, False]
    assert found.inputs == ("member.springs",)
