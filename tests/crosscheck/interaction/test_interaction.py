"""A member's interaction curve."""

import csv
from dataclasses import replace
from pathlib import Path

import pytest
from matplotlib.figure import Figure

import fibre
from crosscheck import InputError, interaction_curve, load_case
from crosscheck.cases import case_text

TESTS = Path(__file__).parents[2]
STEEL = fibre.ElasticPlastic(210000, 355)
# Beside a held force of 500 kN, OpenSeesPy gives this member a moment of 119.793 kN·m.
MEMBER = fibre.Column(
    fibre.ISection(300, 150, 7.1, 10.7, axis="strong"), STEEL, 8000, bow=8, residual=fibre.Linear(0.3), name="<b>$x^$"
)


def test_stub_of_a_rectangle_has_the_parabola_of_the_plastic_limit():
    stub = fibre.Column(fibre.Rectangle(60, 40), STEEL, 100, bow=0, eccentricity=(5, -5), held_laterally=True)
    curve = interaction_curve(stub, points=5)
    assert curve.verdict == "agree" and curve.plastic_moment == pytest.approx(355 * 40 * 60**2 / 4)
    for solver in curve.solvers:
        force, moment = curve.axial[solver] / stub.squash_load, curve.moment[solver] / curve.plastic_moment
        assert force == pytest.approx([0, 0.25, 0.5, 0.75, 1], abs=2e-3)
        assert moment == pytest.approx(1 - force**2, abs=3e-3)


@pytest.mark.parametrize("loads", [None, fibre.Loads(3e5, moments=(7e6, 7e6))], ids=["no loads", "its own moments"])
def test_moment_beside_a_force_is_that_of_opensees(loads):
    curve = interaction_curve(replace(MEMBER, loads=loads), [5e5], 2e-4)
    assert [curve.moment[solver][0] for solver in curve.solvers] == pytest.approx([119.793e6] * 2, rel=5e-4)


def test_curve_ends_at_the_load_of_the_column_in_opensees():
    curve = interaction_curve(load_case(TESTS / "data" / "reference" / "hea200-cooled-80.toml"), points=3)
    assert curve.axial["fem"] == pytest.approx([0, 735081.6 / 2, 735081.6], rel=1e-3)
    assert curve.moment["fem"][0] == pytest.approx(curve.plastic_moment, rel=1e-3)
    assert curve.moment["fem"][2] == 0


def test_force_beyond_the_columns_load_has_no_moment():
    point = interaction_curve(MEMBER, [3e6]).points[0]
    assert (point.methods["fem"].moment, point.methods["fem"].form) == (None, "held-loads")


def test_command_writes_a_table_and_a_figure_and_never_over_another_table(command):
    Path("member.toml").write_text(case_text(MEMBER), encoding="utf-8")
    words = "interaction", "member.toml", "--axial", "500 kN"
    result = command(*words, "--units", "us", "--out", "curve.csv", "--figure", "curve.svg")
    assert result.exit_code == 0 and "112.40" in result.stdout and "kip·in" in result.stdout  # 500 kN in kip.
    with Path("curve.csv").open(encoding="utf-8-sig") as table:
        assert float(next(csv.DictReader(table))["fem_moment"]) == pytest.approx(119.793e6, rel=1e-3)
    assert "kip" in Path("curve.svg").read_text(encoding="utf-8")
    assert command(*words, "--json").objects[0]["points"][0]["held_axial"] == 5e5
    Path("tests.csv").write_text("name,test_load\n")
    assert command(*words, "--out", "tests.csv").exit_code == 2
    assert Path("tests.csv").read_text() == "name,test_load\n"


def test_name_stays_text_in_a_notebook_and_in_the_figure():
    curve = interaction_curve(MEMBER, points=2)
    assert "&lt;b&gt;" in curve._repr_html_() and "<b>" not in curve._repr_html_()
    curve.plot(Figure().subplots()).figure.draw_without_rendering()


@pytest.mark.parametrize("options", [{"points": 1}, {"axial": []}, {"axial": [float("nan")]}])
def test_impossible_points_are_refused_by_name(options):
    with pytest.raises(InputError, match=next(iter(options))):
        interaction_curve(MEMBER, **options)
