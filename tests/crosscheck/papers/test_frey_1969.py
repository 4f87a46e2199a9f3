"""Frey (1969). Loads are held against OpenSees (tests/data/reference), and the rest against the paper or by hand."""

import csv
from dataclasses import replace
from pathlib import Path

import pytest

from crosscheck.formulas import first_yield_load, straightening_stresses
from crosscheck.papers.frey_1969 import conclusions, flanges
from crosscheck.papers.frey_1969.bars import Bar, solve_curves

EXPECTED = Path(__file__).parents[2] / "data" / "reference" / "expected.csv"


@pytest.fixture(scope="module")
def claims(frey):
    return {claim.id: claim for _, claim in frey.claims}


@pytest.fixture(scope="module")
def curves(frey):
    solved = {each.column.name: each for each in frey.comparisons}
    return solve_curves(lambda columns, tolerance=None: [solved[column.name] for column in columns])


def test_our_methods_agree_on_every_bar(frey):
    assert frey.verdict == "agree"


def test_four_curves_are_solved_for_two_sections_seven_slendernesses_and_three_bows(curves):
    printed = [bar for bar in curves if bar.curve != "cooled" and bar.slenderness in (40, 60, 80, 100, 130, 160, 190)]
    assert len(printed) == 4 * 2 * 7 * 3


@pytest.mark.parametrize(
    "bar",
    [Bar("HEA 200", curve, 100) for curve in ("D1", "D2", "DR1", "DR2")]
    + [Bar("HEA 200", "D2", 60), Bar("HEA 200", "cooled", 80), Bar("IPE 160", "DR1", 130)],
    ids=lambda bar: bar.name,
)
def test_the_curves_meet_opensees(curves, bar):
    with EXPECTED.open() as file:
        expected = {row["case"]: float(row["n_bar"]) for row in csv.DictReader(file)}
    assert curves[bar].n_bar == pytest.approx(expected[bar.name.removesuffix("-bow1000")], rel=1e-3)


def test_only_the_governing_case_and_the_erasure_at_mid_flange_differ(claims):
    statuses = {id: claim.status for id, claim in claims.items() if claim.status != "reproduced"}
    assert statuses == {
        "7.2-governing-case": "differs",
        "5.2-erased-across-flange": "differs",
        "5.2-measured-8wf31": "not-checkable",
        "5.2-measured-dir20": "not-checkable",
    }


@pytest.mark.parametrize("solver", ["fem", "classic"])
def test_each_solver_reverses_section_7_2_at_every_point(claims, solver):
    assert claims["7.2-governing-case"].computed[f"points, {solver}"] == {"as printed": 0, "reversed": 14}


def test_section_7_2_would_hold_with_the_two_cases_swapped(curves):
    swap = str.maketrans("12", "21")
    swapped = {bar._replace(curve=bar.curve.translate(swap)): each for bar, each in curves.items()}
    found = {claim.id: claim.status for claim in conclusions.load_claims(swapped)}
    assert found["7.2-governing-case"] == found["7.2-switch"] == "reproduced"


def test_loads_within_each_others_bounds_leave_a_claim_open(curves):
    def loosened(each):
        return replace(each, solvers={name: replace(result, error=0.1) for name, result in each.solvers.items()})

    found = {claim.id: claim for claim in conclusions.load_claims({bar: loosened(c) for bar, c in curves.items()})}
    assert found["7.2-governing-case"].status == "not-checkable"
    assert "smaller tolerance" in found["7.2-governing-case"].note


def test_first_yield_without_residual_stress_is_the_ayrton_perry_load():
    column = replace(Bar("HEA 200", "D1", 80).column, residual=None)
    assert conclusions.first_yield(column) * column.squash_load == pytest.approx(first_yield_load(column), rel=1e-7)


def test_a_straight_bar_as_cooled_first_yields_at_one_less_k():
    assert conclusions.first_yield(replace(Bar("IPE 160", "cooled", 40).column, bow=0.0)) == pytest.approx(0.7)


def test_case_2_is_still_elastic_at_the_collapse_load_of_case_1(curves):
    assert conclusions.first_yield(Bar("HEA 200", "D2", 190).column) > curves[Bar("HEA 200", "D1", 190)].n_bar


def test_the_sum_over_fibres_gives_the_textbook_moment_of_a_rectangle():
    assert flanges.fibre_moment(2.0, k=0) == pytest.approx(1.5 - 0.5 / 2.0**2, abs=1e-6)


def test_the_area_ratio_of_an_annealed_flange_is_that_of_two_triangles():
    m = 1.3
    compressed, tension = (1 - m * (3 - 2 * m) ** 0.5) / m, (m - 1) * (1 - 1 / m)  # Frey's equations (a).
    assert flanges.area_ratio(straightening_stresses(m)) == pytest.approx(compressed / tension, rel=1e-5)


def test_fillets_add_less_load_than_area_and_least_to_a_slender_bar(frey):
    (table,) = [table for table in frey.papers[0].tables if table.name == "fillets"]
    stocky, middling, slender = (row for row in table.rows if row[:2] == ["HEA 200", "cooled"])
    assert stocky[3] == pytest.approx(100 * (4 - 3.141593) * 18**2 / 5105, abs=0.01)
    assert stocky[3] > stocky[4] > middling[4] > slender[4] > 0


def test_the_whole_section_by_finite_elements_meets_freys_formulas_on_an_annealed_bar(frey):
    """Frey's §4.3.1 d): without cooling stresses the web plays no part, but for its slight stiffness."""
    (table,) = [table for table in frey.papers[0].tables if table.name == "whole-section"]
    gaps = {(section, curve): gap for section, curve, gap, *_ in table.rows}
    assert max(gap for (_, curve), gap in gaps.items() if curve in ("D1", "D2")) < 1e-3 < gaps["HEA 200", "DR1"]
