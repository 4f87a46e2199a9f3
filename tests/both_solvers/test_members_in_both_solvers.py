"""Members in the plane against OpenSeesPy (see data/reference/plane/README.md), and against simpler members."""

import csv
from pathlib import Path

import pytest

import crosscheck
import fem
from fibre import Brace, Column, ElasticPlastic, ISection, Linear, Loads, Rectangle, classic
from tests.hard_cases import hard, hard_cases

FOLDER = Path(__file__).parents[1] / "data" / "reference" / "plane"
ROWS = {row["case"]: row for row in csv.DictReader((FOLDER / "expected.csv").read_text().splitlines())}
HEA, STEEL = ISection(190, 200, 6.5, 10), ElasticPlastic(210000, 355)


def column(length, **keys):
    return Column(HEA, STEEL, length, residual=Linear(0.3), **keys)


def test_each_of_the_10_members_has_its_load():
    assert len(ROWS) == 10
    assert set(ROWS) == {path.stem for path in FOLDER.glob("*.toml")}


@pytest.mark.parametrize("name", ROWS)
def test_reference_member_is_within_5e_4_of_opensees(name):
    comparison = crosscheck.compare(crosscheck.load_case(FOLDER / f"{name}.toml"), tolerance=2e-4)
    assert comparison.verdict == "agree"
    for method in "fem", "classic-finite-rotation":
        assert comparison.solvers[method].load_factor == pytest.approx(float(ROWS[name]["opensees"]), rel=5e-4)
        assert comparison.solvers[method].error <= 2e-4


@pytest.mark.parametrize(
    ("member", "simpler"),
    [
        (column(7000, bow=7, springs=(1e16, 1e16)), column(7000, bow=7, supports="fixed-fixed")),
        (column(7000, bow=7, springs=(1e16, 0)), column(7000, bow=7, supports="fixed-pinned")),
        (column(7000, bow=3, braces=[Brace(0.5)]), column(3500, bow=3)),
    ],
    ids=["two stiff springs", "one stiff spring", "brace at mid-length"],
)
def test_restraint_in_its_limit_gives_the_load_of_a_simpler_column(any_solver, member, simpler):
    one, other = any_solver(member, 2e-4), any_solver(simpler, 2e-4)
    assert one.load == pytest.approx(other.load, rel=one.error + other.error)


def test_frame_of_one_member_has_that_members_load():
    strut, base, top = column(4000, bow=4), fem.Node(0, 0), fem.Node(0, 4000)
    member = fem.Member(base, top, strut.fibre_section, bow=4)
    frame = fem.Frame([member], [fem.Support(base), fem.Support(top, y=False)], [fem.Load(top, y=-1000)])
    one, other = fem.collapse(frame, 2e-4), crosscheck.compare(strut, 2e-4).solvers["classic-finite-rotation"]
    assert 1000 * one.load_factor == pytest.approx(other.load, rel=one.error + other.error)


def test_beam_under_a_uniform_moment_carries_the_plastic_one(any_solver):
    result = any_solver(Column(Rectangle(60, 40), STEEL, 1000, bow=0, loads=Loads(moments=(1e6, 1e6))))
    assert (result.stop, result.load_factor) == ("section", pytest.approx(355 * 40 * 60**2 / 4e6, rel=result.error))


@hard_cases("awkward-mechanism")
def test_solvers_agree_on_members_with_awkward_mechanisms(case):
    assert crosscheck.compare(case, formulas=False).verdict == "agree"


def test_bound_covers_a_hinge_that_turns_far_beside_held_loads():
    member = hard("hinge-beside-held-loads")
    one, other = fem.collapse(member), classic.collapse(member, kinematics="finite-rotation")
    assert one.load_factor == pytest.approx(other.load_factor, rel=one.error + other.error)
