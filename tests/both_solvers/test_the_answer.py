"""Which load is the answer: the rule itself, and structures on which a wrong rule gives too high a load."""

import math
from dataclasses import replace

import pytest

import crosscheck
import fem
import fem.answer.candidates
import fem.answer.choice
import fibre
import fibre.classic.choice
from fibre import Collapse, Stop, classic
from tests.hard_cases import hard, hard_cases

TOLERANCES = pytest.mark.parametrize("tolerance", [1e-2, 1e-3, 1e-4])


def by_fem(meshes):
    """The answer, its close call and its bound, from each mesh's (load, fall) pairs."""
    results = [
        fem.answer.candidates.MeshResult(
            level, [fem.answer.candidates.Candidate(None, Stop.PEAK, *row(*each)) for each in found]
        )
        for level, found in zip((40, 56, 80), meshes, strict=True)
    ]
    answer = fem.answer.choice.choose(results, 1e-3)
    return answer.candidate.factor, answer.close_call and answer.close_call.candidate.factor, answer.error


def row(load, fall):
    return load, 0, False, fall


def by_classic(meshes):
    results = [
        [fibre.classic.choice.Candidate(None, fineness, Stop.PEAK, load, 0, 1, fall) for load, fall in found]
        for fineness, found in zip((112, 160, 230), meshes, strict=True)
    ]
    answer = fibre.classic.choice.choose(results, 1e-3, lambda found: Collapse(found[-1].factor, 1, 1e-6, Stop.PEAK, 0))
    return answer.load, answer.close_call and answer.close_call.load, answer.error


@pytest.mark.parametrize("choose", [by_fem, by_classic])
@pytest.mark.parametrize(
    ("falls", "expected"),
    [((2e-3, 2e-3, 2e-3), (1.0, None)), ((3e-4, 3e-4, 3e-4), (1.2, None)), ((0.9e-3, 1.1e-3, 0.95e-3), (1.0, 1.2))],
    ids=["deep", "shallow", "in doubt"],
)
def test_answer_is_the_lowest_maximum_whose_fall_may_reach_a_tenth_of_a_per_cent(choose, falls, expected):
    assert choose([[(1.0, fall), (1.2, 0.3)] for fall in falls])[:2] == expected


@pytest.mark.parametrize("choose", [by_fem, by_classic])
def test_doubt_between_two_loads_within_the_tolerance_only_widens_the_bound(choose):
    load, close_call, error = choose([[(1.0, fall), (1.0005, 0.3)] for fall in (0.9e-3, 1.1e-3, 0.95e-3)])
    assert (load, close_call, error) == (1.0, None, pytest.approx(5e-4, rel=0.01))


@TOLERANCES
@pytest.mark.parametrize(
    ("name", "opensees"),
    [("portal-mechanism-above-peak", 2.3758), ("braced-mechanism-above-peak", 1.5488), ("portal-inconclusive", 1.746)],
)
def test_frame_collapses_at_its_maximum_and_not_at_the_mechanism_above(name, opensees, tolerance):
    """OpenSeesPy converges from above, and is up to 0.15 % high on these meshes."""
    result = fem.collapse(hard(name), tolerance)
    assert result.error <= tolerance
    assert -result.error - 1.5e-3 <= result.load_factor / opensees - 1 <= result.error


@hard_cases("level-maximum-below-mechanism")
@TOLERANCES
def test_level_maximum_below_the_mechanism_has_the_load_of_the_finite_differences(case, tolerance):
    one, other = fem.collapse(case, tolerance, kinematics="second-order"), classic.collapse(case, 1e-4)
    assert abs(one.capacity / other.capacity - 1) <= one.error + other.error


@TOLERANCES
def test_gable_whose_hinges_turn_far_meets_the_tolerance(tolerance):
    assert fem.collapse(hard("gable-bound-missed"), tolerance).error <= tolerance


@TOLERANCES
def test_solvers_agree_where_a_hinge_at_an_end_turns_far_under_an_axial_force(tolerance):
    assert crosscheck.compare(hard("member-disagrees"), tolerance, formulas=False).verdict == "agree"


@TOLERANCES
def test_links_that_never_yield_give_the_same_load_whether_or_not_they_could(tolerance):
    crane = hard("crane-elastic-links")
    steel = crane.members[0].section.material
    members = [replace(each, section=replace(each.section, material=steel)) for each in crane.members]
    one, other = (fem.collapse(each, tolerance) for each in (crane, replace(crane, members=members)))
    assert abs(one.load_factor / other.load_factor - 1) <= one.error + other.error <= 2 * tolerance


def test_hinge_without_hardening_has_no_finite_strain():
    comparison = crosscheck.compare(hard("crane-elastic-links"))
    strains = [member["strain"] for member in comparison.to_dict()["members"]]
    assert None in strains
    assert all(strain is None or strain < 20 for strain in strains)
    assert "hinge" in str(comparison)


@TOLERANCES
@pytest.mark.parametrize(
    ("foot_is_fixed", "head", "coefficient"),
    [(True, None, 7.8373), (False, False, 18.569), (True, False, 52.501), (True, True, 74.629)],
    ids=["fixed-free", "pinned-pinned", "fixed-pinned", "fixed-fixed"],
)
@pytest.mark.parametrize("direction", [(0, 1), (1, 0)])
def test_straight_member_under_a_load_along_it_collapses_just_above_greenhills_load(
    foot_is_fixed, head, coefficient, direction, tolerance
):
    """The critical load is coefficient·EI/L³: Greenhill (1881) for the first, and Dinnik for the others, recalled."""
    tube = fibre.FibreSection(fibre.Tube(114.3, 5), fibre.ElasticPlastic(210000, 355))
    (x, y), length = direction, 2860 * math.sqrt(coefficient)
    foot, top = fem.Node(0, 0), fem.Node(x * length, y * length)
    member, supports = fem.Member(foot, top, tube), [fem.Support(foot, rotation=foot_is_fixed)]
    supports += [] if head is None else [fem.Support(top, x=not x, y=not y, rotation=head)]
    mast = fem.Frame([member], supports, [fem.MemberLoad(member, x=-x, y=-y)])
    critical, result = coefficient * 210000 * tube.section.inertia / length**3, fem.collapse(mast, tolerance)
    assert fem.buckling(mast, elements=16)[0].load_factor == pytest.approx(critical, rel=1e-4)
    assert result.error <= tolerance
    assert 1 - result.error <= result.load_factor / critical < 1.01


@TOLERANCES
def test_elastic_truss_collapses_where_it_snaps_through(tolerance):
    """P = 2·EA·(1 - l/l0)·y/l, for bars of length l at a rise y, is greatest where l³ = a²·l0 (von Mises, 1923)."""
    at_rest = math.hypot(1000, 50)
    length = (1000**2 * at_rest) ** (1 / 3)
    exact = 2 * 210000 * 1200 * (1 - length / at_rest) * math.sqrt(length**2 - 1000**2) / length / 1000
    result = fem.collapse(hard("elastic-snap-through"), tolerance)
    assert (result.stop, result.load_factor) == ("peak", pytest.approx(exact, rel=result.error))
    assert result.error <= tolerance
