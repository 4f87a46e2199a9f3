"""Columns of a table of tests that decide the prediction, and how the result is told."""

import pytest

from crosscheck import InputError, validate

SHARED = '[material]\nlaw = "elastic-plastic"\nE = 210000\nfy = 350\n'
BOX = SHARED + '[section]\nshape = "box"\nh = 80\nb = 80\nt = 4\n'
BEAM = (
    SHARED + '[section]\nname = "IPE 200"\naxis = "strong"\n[column]\nlength = 2000\nbow = 0\nheld_laterally = true\n'
)


@pytest.fixture
def files(tmp_path):
    def write(table, case):
        (tmp_path / "tests.csv").write_text(table, encoding="utf-8")
        (tmp_path / "case.toml").write_text(case)
        return tmp_path / "tests.csv", tmp_path / "case.toml"

    return write


@pytest.mark.parametrize(
    ("title", "cells", "key"),
    [
        ("BC", ("Fixed", "Pinned"), "supports"),
        ("Setup", ("F-F", "P-P"), "supports"),
        ("End condition", ("A", "B"), "supports"),
        ("K", ("0.5", "1"), "supports"),
        ("e1 (mm)", ("10", "0"), "eccentricity"),
        ("Load ecc.", ("10", "5"), "eccentricity"),
        ("Bending", ("major", "minor"), "axis"),
        ("Laboratory", ("Liège", "Paris"), None),
    ],
)
def test_carried_column_that_seems_to_decide_the_load_is_warned_of(files, title, cells, key):
    table = f"length,{title},test_load (kN)\n3000,{cells[0]},250\n3000,{cells[1]},218\n"
    warnings = validate(*files(table, BOX), workers=1).table_warnings
    assert [f"seems to hold the {key}" in text for text in warnings] == [True] * bool(key)


@pytest.mark.parametrize("title", ["loads.points.1.at", "points.1.at"])
def test_place_of_a_point_load_is_read(files, title):
    """A simple beam's mechanism load goes as 1/(a·b)."""
    table = f"{title},test_load_factor\n0.25,200\n0.5,150\n"
    rows = validate(*files(table, BEAM + '[loads]\npoints = [[0.5, "1 kN"]]'), workers=1).rows
    assert rows[0].predictions["fem"] / rows[1].predictions["fem"] == pytest.approx(4 / 3, rel=1e-3)
    with pytest.raises(InputError, match=r"loads\.points\.1\.force"):
        validate(*files(table, BEAM), workers=1)


def test_report_says_how_the_tests_compare_before_it_says_that_the_solvers_agree(files, tmp_path):
    validation = validate(*files("length,test_load (kN)\n3000,170\n3000,175\n", BOX), workers=1)
    validation.write_report(tmp_path / "report.html")
    for text in str(validation), (tmp_path / "report.html").read_text(encoding="utf-8"):
        assert text.index("below the prediction, which is the unsafe side") < text.index("the two solvers agree")


def test_letters_that_the_font_lacks_get_one_note(files, command):
    table, case = files("name,series,length,test_load (kN)\n柱一,甲,3000,220\n柱二,乙,3500,175\n", BOX)
    result = command("validate", table, "--case", case, "--group", "series", "--paper", "paper", "--workers", 1)
    assert (result.stderr.count("font lacks"), "Glyph" in result.stderr) == (1, False)
