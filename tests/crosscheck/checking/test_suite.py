import pytest

from crosscheck import load_case
from crosscheck.checking import suite_columns, verify, write_suite
from crosscheck.checking.suite import grades
from fibre import classic


def test_the_case_files_read_back_as_the_suite(command, tmp_path):
    assert command("suite", tmp_path / "new").exit_code == 0
    assert tuple(map(load_case, sorted(tmp_path.glob("new/*.toml")))) == suite_columns()


def test_each_case_changes_one_thing_in_an_earlier_one():
    earlier = {}
    for grade in grades():
        if earlier:
            base = earlier[grade.builds_on]
            keys = ("material", "bow", "eccentricity", "supports", "residual", "section", "length")
            changed = {key for key in keys if getattr(base, key) != getattr(grade.column, key)}
            # The bow keeps its ratio to the length, and a deeper section needs a longer bar.
            assert len(changed) == 1 or ("length" in changed and changed <= {"length", "bow", "section"})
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
