"""Columns that break solvers, each with the outcome that theory demands."""

import math
from dataclasses import replace

import numpy as np
import pytest

import crosscheck
import fem
from crosscheck import formulas
from fibre import (
    Box,
    Column,
    Elastic,
    ElasticPlastic,
    ISection,
    Linear,
    Plateau,
    Polygon,
    QuadLinear,
    RambergOsgood,
    Rectangle,
    Straightened,
    Supports,
    TSection,
    Tube,
    TwoStage,
    Welded,
    Zone,
    classic,
)
from tests.hard_cases import hard, hard_cases

BAR, HEA = Rectangle(40, 60), ISection(190, 200, 6.5, 10)
STEEL, ALLOY = ElasticPlastic(205940, 235.36), RambergOsgood(70000, 200, 10)
A52 = Plateau(205940, 302.04, 0.011731, 590 * 9.80665, 2.16, 1.7)


def assert_same(one, other):
    assert abs(one.n_bar / other.n_bar - 1) <= one.error + other.error


@pytest.mark.parametrize("scale", [1e-3, 1e3])
def test_n_bar_does_not_depend_on_the_size_or_the_unit_of_stress(any_solver, scale):
    def column(s):
        section, material = ISection(*(s * d for d in (190, 200, 6.5, 10))), ElasticPlastic(205940 / s, 235.36 / s)
        pattern = Straightened(0.5, 1, bar_length=10000 * s)
        return Column(section, material, 4000 * s, eccentricity=(9 * s, 0), residual=pattern)

    assert any_solver(column(scale)).n_bar == pytest.approx(any_solver(column(1)).n_bar, rel=1e-8)


def test_opposite_bows_give_mirrored_paths_and_equal_loads(any_solver):
    one, other = (any_solver(Column(HEA, STEEL, 4000, bow=bow, residual=Linear(0.5))) for bow in (4, -4))
    assert one.load == pytest.approx(other.load, rel=1e-9)
    assert one.path.deflection == pytest.approx(-other.path.deflection, rel=1e-6)
    assert one.path.deflection[one.path.collapse] > 0


@pytest.mark.parametrize("material", [STEEL, ALLOY])
@pytest.mark.parametrize(("supports", "factor", "bow"), [("fixed-free", 0.5, 4), ("fixed-fixed", 2, 8)])
def test_other_supports_carry_the_load_of_the_equivalent_pinned_column(any_solver, material, supports, factor, bow):
    pinned = Column(HEA, material, 4000, bow=4, residual=Linear(0.4))
    other = replace(pinned, length=4000 * factor, bow=bow, supports=supports)
    assert_same(any_solver(other, 1e-4), any_solver(pinned, 1e-4))


def test_positive_bow_and_eccentricity_of_a_cantilever_compress_the_same_side_as_when_pinned(any_solver):
    pinned = Column(TSection(80, 80, 9, 9), STEEL, 1800, bow=3, eccentricity=14)
    cantilever = replace(pinned, length=900, eccentricity=(0, 14), supports="fixed-free")
    assert_same(any_solver(cantilever, 1e-4), any_solver(pinned, 1e-4))


def test_bow_left_out_is_the_weaker_side_and_the_result_says_which(any_solver, reference):
    column, _ = reference("hea200-d2-100")
    result = any_solver(replace(column, bow=None))
    assert result.bow == pytest.approx(-column.length / 1000)
    assert result.n_bar == pytest.approx(float(reference("hea200-d1-100")[1]["n_bar"]), rel=1.5e-3)


def test_stocky_straightened_ipe_that_defeats_plain_newton(any_solver, reference):
    """0.9685 is from OpenSeesPy and a separate finite-difference program."""
    column = replace(reference("ipe160-dr1-130")[0].at(slenderness=40), residual=Straightened(0, 1))
    assert any_solver(column, 1e-4).n_bar == pytest.approx(0.9685, abs=2e-4)


@pytest.mark.parametrize("supports", Supports)
def test_straight_slender_column_buckles_at_eulers_load(small_rotation_solver, supports):
    result = small_rotation_solver(Column(BAR, STEEL, lambda_bar=1.5, bow=0, supports=supports), 1e-5)
    assert abs(result.n_bar * 1.5**2 - 1) <= result.error <= 1e-5


def test_straight_stocky_column_without_hardening_carries_the_squash_load(any_solver):
    assert any_solver(Column(HEA, STEEL, lambda_bar=0.5, bow=0), 1e-5).n_bar == pytest.approx(1, rel=1e-5)


@pytest.mark.parametrize("supports", Supports)
def test_straight_alloy_column_bends_from_the_tangent_load_and_fails_below_the_reduced_one(
    small_rotation_solver, supports
):
    """Shanley (1947). The reduced modulus of a rectangle is von Kármán's 4·E·Et/(√E + √Et)²."""
    column = Column(BAR, ALLOY, lambda_bar=0.7, bow=0, supports=supports)
    result, tangent = small_rotation_solver(column, 1e-4), formulas.tangent_modulus_load(column)
    slope = formulas.tangent_modulus(ALLOY, result.load / BAR.area)
    reduced = formulas.euler_load(column) * 4 * slope / (math.sqrt(ALLOY.E) + math.sqrt(slope)) ** 2
    straight = np.abs(result.path.deflection) < 1e-6 * column.length
    assert result.path.load[straight].max() == pytest.approx(tangent, rel=1e-4)
    assert 1.002 * tangent < result.load < reduced


def test_straight_column_of_unsymmetric_section_takes_its_weaker_branch(any_solver):
    wedge = [(-30, 0), (30, 0), (5, 60), (-5, 60)]
    one, other = (any_solver(Column(Polygon(wedge, angle=a), ALLOY, lambda_bar=0.5, bow=0), 1e-4) for a in (0, 180))
    assert_same(one, other)


@pytest.mark.parametrize("lambda_bar", np.linspace(0.4, 0.9, 11))
def test_rounding_never_chooses_the_side_to_which_a_straight_tee_bends(lambda_bar):
    """The two sides differ by several per cent, and the solvers share no rounding."""
    column = Column(TSection(100, 100, 9, 11, 6), ALLOY, lambda_bar=lambda_bar, bow=0, supports="fixed-free")
    differenced = classic.collapse(column, 1e-4, kinematics="finite-rotation")
    assert differenced.error <= 1e-4
    assert_same(differenced, fem.collapse(column, 1e-4))


@pytest.mark.parametrize("supports", Supports)
@pytest.mark.parametrize("bow", [0, "L/20000", "L/1000"])
def test_stub_without_hardening_stays_between_first_yield_and_the_squash_load(any_solver, supports, bow):
    column = Column(Tube(90, 5), STEEL, lambda_bar=0.05, bow=bow, supports=supports)
    result = any_solver(column)
    assert formulas.first_yield_load(column) * (1 - result.error) <= result.load <= column.squash_load * (1 + 1e-12)
    assert bow == 0 or result.n_bar < 1 - 1e-6
    assert np.isfinite(result.path.curvature).all()


@pytest.mark.parametrize("bow", [0, "L/1000"])
def test_slender_column_in_double_curvature_unwinds_below_eulers_load(bow):
    comparison = crosscheck.compare(Column(BAR, STEEL, lambda_bar=1.5, bow=bow, eccentricity=(10, -10)))
    assert comparison.verdict == "agree"
    assert {result.stop for result in comparison.solvers.values()} == {"peak"}
    assert 0.3 < comparison.solvers["classic"].n_bar < 1 / 1.5**2


@pytest.mark.parametrize("bow", [0, "L/1000"])
@pytest.mark.parametrize("ends", [(40, 0), (40, -40)])
def test_stocky_column_under_a_large_end_moment_stops_at_the_exact_plastic_limit(small_rotation_solver, bow, ends):
    result = small_rotation_solver(Column(BAR, STEEL, lambda_bar=0.5, bow=bow, eccentricity=ends))
    assert (result.stop, result.n_bar) == ("section", pytest.approx(math.sqrt(5) - 2, rel=1e-9))


@pytest.mark.parametrize("bow", [0, "L/1000"])
@pytest.mark.parametrize("ends", [(40, 0), (40, -40)])
def test_with_exact_kinematics_that_column_comes_within_a_thousandth_of_the_limit_and_never_above(bow, ends):
    """Its end section turns, and so takes a little more of the force."""
    comparison = crosscheck.compare(Column(BAR, STEEL, lambda_bar=0.5, bow=bow, eccentricity=ends))
    assert comparison.verdict == "agree"
    assert all(-1e-3 < each.n_bar / (math.sqrt(5) - 2) - 1 < 1e-9 for each in comparison.solvers.values())


@pytest.mark.parametrize(
    ("material", "lambda_bar", "bow"),
    [(STEEL, 3, "L/10000"), (STEEL, 1, "L/20000"), (RambergOsgood(70000, 255, 57), 1, "L/20000")],
)
def test_sharp_knee_is_not_stepped_over(small_rotation_solver, material, lambda_bar, bow):
    column = Column(BAR, material, lambda_bar=lambda_bar, bow=bow)
    result = small_rotation_solver(column, 1e-4)
    lowest = formulas.first_yield_load(column) if material is STEEL else 0.95 * formulas.tangent_modulus_load(column)
    assert lowest * (1 - result.error) <= result.load < formulas.euler_load(column)
    assert (np.diff(result.path.deflection) > 0).all()


def test_strongly_hardening_stub_has_no_maximum_and_says_so():
    column = Column(BAR, RambergOsgood(70000, 200, 5), lambda_bar=0.2, eccentricity=120, bow="L/1000")
    comparison = crosscheck.compare(column)
    assert comparison.verdict == "agree"
    assert any("no maximum" in warning for warning in comparison.warnings)
    for result in comparison.solvers.values():
        assert result.stop == "strain-limit"
        assert (20 * result.path.curvature[-1] - result.path.strain[-1]).max() == pytest.approx(0.05, rel=1e-6)


def test_stub_with_a_plateau_has_a_first_maximum_and_a_much_higher_one():
    """0.993 is from a separate finite-difference program."""
    comparison = crosscheck.compare(Column(Rectangle(15, 20), A52, slenderness=10, bow="L/1000"))
    one, other = comparison.solvers["fem-second-order"], comparison.solvers["classic"]
    assert comparison.verdict == "agree"
    assert (one.stop, one.n_bar) == ("peak", pytest.approx(0.993, abs=1e-3))
    assert one.highest_load > 1.2 * one.load
    assert abs(one.highest_load / other.highest_load - 1) <= one.highest_error + other.highest_error


@pytest.mark.parametrize(
    ("material", "stop"), [(Elastic(205940, 235), "elastic"), (ElasticPlastic(205940, 1e9), "no-maximum")]
)
def test_elastic_column_has_no_collapse_load(any_solver, material, stop):
    result = any_solver(Column(BAR, material, 2000))
    assert (result.load, result.n_bar, result.error, result.stop) == (None, None, None, stop)


def test_solver_held_to_one_iteration_gives_no_load(any_solver):
    result = any_solver(Column(BAR, STEEL, 2000), max_iterations=1)
    assert result.load is None
    assert result.stop in ("no-convergence", "step-limit")


@pytest.mark.parametrize("elements", [10, 100, 400])
def test_very_slender_column_gives_eulers_load_on_any_mesh(elements):
    column = Column(BAR, STEEL, slenderness=1000, bow=0)
    result = fem.collapse(column, kinematics="second-order", resolution=fem.Resolution(elements, 8))
    assert result.load == pytest.approx(formulas.euler_load(column), rel=1e-6)
    assert fem.buckling(column, elements=elements)[0].load_factor == pytest.approx(
        formulas.euler_load(column), rel=1e-6
    )


def test_residual_stress_gives_no_force_at_rest_and_first_yield_at_0_7_of_the_squash_load(any_solver):
    path = any_solver(Column(HEA, STEEL, lambda_bar=0.2, bow=0, residual=Linear(0.3))).path
    n, shortening = path.load / (HEA.area * STEEL.fy), -path.strain.mean(axis=1) * STEEL.E / STEEL.fy
    # A stress spread evenly over ±0.3 loses (ε - 0.7)²/1.2 of the load once it yields.
    kept = n < 0.95
    assert n[kept] == pytest.approx((shortening - np.maximum(shortening - 0.7, 0) ** 2 / 1.2)[kept], abs=1e-4)
    assert ((n > 0.72) & kept).any()


def test_hybrid_stub_carries_the_sum_of_its_parts(any_solver):
    web = Zone("web", material=ElasticPlastic(100000, 100))
    result = any_solver(Column(HEA, STEEL, lambda_bar=0.1, bow=0, zones=[web]), 1e-4)
    # The flanges alone buckle once they yield, with the stiffer web still at its own yield stress.
    assert result.load == pytest.approx(4000 * STEEL.fy + 1105 * 100, rel=1e-4)


def test_tolerance_that_cannot_be_met_is_reported():
    comparison = crosscheck.compare(Column(BAR, STEEL, lambda_bar=1, eccentricity=10, bow=1), 1e-9, formulas=False)
    assert comparison.solvers["fem"].error > 1e-9
    assert any("could not meet the tolerance" in warning for warning in comparison.warnings)


@hard_cases("ripple")
def test_ripple_of_a_yield_front_is_no_maximum(any_solver, case):
    """On coarse meshes these paths dip by up to 0.5 % below A·fy, and the dips vanish as the square of the mesh."""
    result = any_solver(case)
    assert result.stop == "strain-limit"
    assert result.n_bar > 1


@hard_cases("shallow-dip")
def test_solvers_agree_on_stubs_whose_paths_have_sharp_corners_and_shallow_dips(case):
    comparison = crosscheck.compare(case, formulas=False)
    assert comparison.verdict == "agree"
    assert all(result.error <= 1e-3 and result.highest_load for result in comparison.solvers.values())


@hard_cases("maximum-below-end-limit")
def test_maximum_just_below_the_plastic_limit_of_an_end_is_not_taken_for_that_limit(case):
    """With small rotations, where the two are sharply apart. The truth is classic's, on its finest meshes."""
    loose, tight = (fem.collapse(case, tolerance, kinematics="second-order") for tolerance in (1e-3, 1e-5))
    truth = classic.collapse(case, 1e-6)
    assert tight.stop == truth.stop == "peak"
    assert all(abs(each.load / truth.load - 1) <= each.error + truth.error for each in (loose, tight))


def test_path_that_turns_down_below_the_plastic_limit_collapses_there():
    """The expected load is that of the finite differences."""
    column = hard("path-below-end-limit")
    found = fem.collapse(column, 1e-4)
    assert found.stop == "peak"
    assert_same(found, classic.collapse(column, 1e-4, kinematics="finite-rotation"))


def test_bound_covers_the_slow_convergence_of_a_sheared_end_that_turns_sharply():
    """The truth is a mesh of 120 elements."""
    column = hard("sheared-end")
    result, fine = fem.collapse(column), fem.collapse(column, resolution=fem.Resolution(120, 400))
    assert abs(result.load / fine.load - 1) <= result.error


@pytest.mark.parametrize("slenderness", [12, 16])
def test_straight_bar_buckles_on_the_plateau_as_a_nearly_straight_one_does(any_solver, slenderness):
    straight, bowed = (any_solver(Column(BAR, A52, slenderness=slenderness, bow=bow)) for bow in (0, "L/300000"))
    assert abs(straight.highest_load / bowed.highest_load - 1) <= straight.highest_error + bowed.highest_error


def test_straight_bar_that_is_too_slender_to_harden_never_exceeds_its_squash_load(any_solver):
    """At λ = 60, the reduced modulus load of the hardening steel is below a fifth of A·fy."""
    column = Column(BAR, A52, slenderness=60, bow=0)
    result = any_solver(column)
    assert (1 - result.highest_error) * column.squash_load <= result.highest_load <= column.squash_load * (1 + 1e-12)


@hard_cases("edge-of-a-maximum")
def test_column_at_the_edge_of_having_a_maximum_is_read_alike_at_any_tolerance(case):
    loose, tight = (crosscheck.compare(case, tolerance, formulas=False) for tolerance in (1e-3, 1e-4))
    assert len({result.stop for each in (loose, tight) for result in each.solvers.values()}) == 1


def test_shallow_dip_that_keeps_its_depth_is_a_maximum(any_solver):
    """The load falls by only 0.35 %. Without hardening, the same bar has the same first maximum."""
    column = Column(Rectangle(15, 20), A52, slenderness=6, bow="L/1000")
    assert_same(any_solver(column), any_solver(replace(column, material=ElasticPlastic(A52.E, A52.fy))))


def test_solvers_agree_on_a_stub_whose_fixed_end_crosses_a_long_plateau():
    steel = Plateau(210000, 410.5, 0.02341, 5136, 2.16, 1.7)
    keys = {"supports": "fixed-pinned", "bow": -12.586, "eccentricity": (0, -40.408)}
    comparison = crosscheck.compare(Column(Box(363.19, 174.19, 7.5007), steel, 1346.7, **keys))
    assert comparison.verdict == "agree"
    assert {result.stop for result in comparison.solvers.values()} == {"strain-limit"}


@pytest.mark.parametrize("lambda_bar", [0.5, 0.9, 1.1])
def test_straight_column_with_residual_stress_meets_the_tolerance_above_its_tangent_load(any_solver, lambda_bar):
    """Without a web, the elastic share s of the flanges gives N̄ = s³/λ̄² = 1 - k·s² (Osgood, 1951)."""
    flanges, k = ISection(190, 200, 0.001, 10), 0.3
    result = any_solver(Column(flanges, STEEL, lambda_bar=lambda_bar, bow=0, residual=Linear(k)), 2e-4)
    share = max(np.roots([lambda_bar**-2, k, 0, -1]).real)
    assert result.error <= 2e-4
    assert 1 - k * share**2 <= result.n_bar * (1 + result.error) < 1.06 * (1 - k * share**2)


@pytest.mark.parametrize(
    "keys",
    [{"material": TwoStage(200000, 280, 7, 580)}, {"material": QuadLinear(210000, 355, 490), "bow": 0}],
    ids=["smooth law", "straight, with a plateau"],
)
def test_solvers_agree_where_welds_start_at_yield(keys):
    assert crosscheck.compare(Column(HEA, lambda_bar=0.7, residual=Welded(), **keys)).verdict == "agree"


def test_long_steps_do_not_hide_a_deflection_that_turns_there_and_back():
    """The truth is a path in short steps."""
    column = hard("deflection-turns-back")
    result, fine = fem.collapse(column), fem.collapse(column, resolution=fem.Resolution(9, 45, stride=0.01))
    assert abs(result.load / fine.load - 1) <= result.error <= 1e-3


@hard_cases("fixed-tee")
def test_classic_bounds_a_fixed_tee_whose_hinge_the_coarse_meshes_all_miss(case):
    """The expected load is that of fem, at a tolerance of 5e-5."""
    found, truth = classic.collapse(case, kinematics="finite-rotation"), fem.collapse(case, 5e-5)
    assert abs(found.load / truth.load - 1) <= found.error <= 1e-3


def test_fem_finds_a_maximum_beside_an_end_that_stiffens_as_the_mesh_is_refined():
    """The expected load is that of the finite differences. The end's own limit is 6e-4 higher."""
    column = hard("end-that-stiffens")
    found = fem.collapse(column, 1e-4)
    assert found.stop == "peak"
    assert_same(found, classic.collapse(column, 1e-4, kinematics="finite-rotation"))


def test_first_yield_that_coarse_meshes_miss_by_chance_lies_within_its_bound():
    comparison = crosscheck.compare(hard("first-yield-by-chance"))
    (check,) = (each for each in comparison.differences if each.against == "first-yield")
    assert abs(check.value) <= check.allowed <= 1e-3
    assert comparison.verdict == "agree"
