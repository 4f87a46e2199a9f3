"""Bernard et al. (1973). Expected values are the paper's, or follow by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest

from crosscheck.papers.bernard_1973 import alloys, data, imperfections, shapes
from crosscheck.papers.bernard_1973.buckling_curves import comparison_claims, solve_curves
from crosscheck.papers.bernard_1973.data import Bar


@pytest.fixture(scope="module")
def claims(bernard):
    return {claim.id: claim for _, claim in bernard.claims}


@pytest.fixture(scope="module")
def curves(bernard):
    solved = {each.column.name: each for each in bernard.comparisons}
    return solve_curves(lambda columns, tolerance=None: [solved[column.name] for column in columns])


def test_our_methods_agree_on_every_bar_and_only_stubs_are_warned_of_local_buckling(bernard):
    assert bernard.verdict == "agree"
    warned = [(each.column.lambda_bar, warning) for each in bernard.comparisons for warning in each.warnings]
    assert all(slenderness < 0.5 and "buckle locally" in warning for slenderness, warning in warned)


def test_there_are_16_curves_of_16_points_and_66_tests(curves):
    assert sum(bar.slenderness in data.SLENDERNESSES for bar in curves) == 16 * 16
    assert sum(map(len, data.tests().values())) == 66


def test_the_illegible_proof_stress_follows_from_equation_3_3():
    assert data.laws()["Switzerland I 2", "lower"].material.fy / 98.0665 == pytest.approx(3.85 * 0.002 ** (1 / 28.6))


def test_two_claims_differ_two_lack_their_records_and_two_are_open_questions(claims):
    assert {id: claim.status for id, claim in claims.items() if claim.status != "reproduced"} == {
        "5-residual-stresses": "differs",
        "3.1-conclusion-high-n-coincide": "differs",
        "9.6-uneven-walls": "answered",
        "11-effect-of-n": "answered",
        "7.3-fit-error": "not-checkable",
        "7.6-table-7-best-class": "not-checkable",
    }


def test_no_i_section_but_nine_tubes_lie_below_the_lower_curve(claims):
    """The paper's conclusions 4.1 and 4.2. The nine, and the ratios below, were computed apart from this project."""
    assert claims["4.2-conclusion-no-i-section-below"].computed == {"below": 0, "tests": 38}
    assert claims["4.1-conclusion-tubes-below"].computed == {"below": 9, "tests": 28}


@pytest.mark.parametrize(
    ("group", "ratio"),
    [("Belgium tube, λ = 41.15", 0.99), ("France I, λ = 69", 1.15), ("Norway tube, λ = 51.9", 0.91)],
)
def test_the_test_means_over_the_simulation(claims, group, ratio):
    assert claims["4.3-conclusion-agreement"].computed[group] == pytest.approx(ratio, abs=0.006)


def scaled(curves, factor):
    def changed(each):
        return replace(each, solvers={"fem": replace(each.solvers["fem"], n_bar=factor and factor * each.n_bar)})

    return {bar: changed(each) for bar, each in curves.items()}


def test_curves_that_were_a_quarter_higher_would_fail_the_claims_on_the_tests(curves):
    found = {claim.id: claim.status for claim in comparison_claims(scaled(curves, 1.25))}
    assert found["4.2-conclusion-no-i-section-below"] == found["4.3-conclusion-agreement"] == "differs"


def test_a_missing_load_does_not_count_as_no_test_below(curves):
    found = {claim.id: claim.computed for claim in comparison_claims(scaled(curves, None))}
    assert math.isnan(found["4.2-conclusion-no-i-section-below"]["below"])


def test_a_misprint_in_table_8_would_show_in_table_9(monkeypatch):
    misprinted = data.tests()
    misprinted[data.Group("Italy tube", 34.4)][0] += 0.01
    monkeypatch.setattr(alloys, "tests", lambda: misprinted)
    assert {claim.id: claim.status for claim in alloys.alloy_claims()}["8.2-table-9-statistics"] == "differs"


def test_an_uneven_tube_is_loaded_off_its_centroid_towards_the_thin_side():
    column = imperfections.uneven(Bar("Norway tube", "mean", 50).column, 3.5, 4.4)
    bore = 90 - 3.5 - 4.4
    assert column.eccentricity == pytest.approx([0.45 * bore**2 / (90**2 - bore**2)] * 2)
    assert column.section.walls[0].thickness == pytest.approx(3.5)


def test_the_1973_error_on_a_slender_tube_is_that_of_central_differences_and_a_thin_ring(bernard):
    (table,) = [table for table in bernard.papers[0].tables if table.name == "subdivision"]
    differences, ring = (math.sin(math.pi / 40) / (math.pi / 40)) ** 2, 1 / (1 + (4 / 91) ** 2)
    assert table.rows[0][0] == "Belgium tube"
    assert table.rows[0][-1] == pytest.approx(100 * (differences * ring - 1), abs=0.03)


def test_spread_is_the_largest_gap_between_curves():
    assert shapes.spread([np.array([1.0, 0.5]), np.array([1.02, 0.55])]) == 10.0
