"""Frames, tapers, rigid links and point loads, against exact solutions and against other statements of one problem."""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

import crosscheck
import fem
from benchmarks.frame_sampling import draw_frame
from fibre import (
    Column,
    ElasticPlastic,
    FibreSection,
    Frame,
    InputError,
    ISection,
    Lateral,
    Linear,
    Load,
    Loads,
    Member,
    MemberLoad,
    Node,
    PointLoad,
    Rectangle,
    Spring,
    Support,
    classic,
)

STEEL = ElasticPlastic(210000, 355)
SHAPE = ISection(240, 160, 8, 12, axis="strong")
DEEP, SECTION = replace(SHAPE, h=420), FibreSection(SHAPE, STEEL, Linear(0.3))
BAR = FibreSection(Rectangle(100, 40), STEEL)
PLASTIC = 355 * 40 * 100**2 / 4
A, B = Node(0, 0, "A"), Node(6000, 0, "B")


def finite(case, tolerance):
    return classic.collapse(case, tolerance, kinematics="finite-rotation")


both = pytest.mark.parametrize("solve", [fem.collapse, finite], ids=["fem", "classic"])


def strut(member, force=1e6):
    return Frame([member], [Support(A), Support(B, x=False)], [Load(B, x=-force)])


def same(one, other, scale=1.0):
    return abs(one.capacity * scale / other.capacity - 1) <= one.error + other.error <= 5e-4


@both
def test_ends_that_are_all_but_equal_give_the_prismatic_load(solve):
    prismatic = Member(A, B, SECTION, 6.0)
    tapered = replace(prismatic, end_section=replace(SHAPE, h=240 + 1e-4))
    assert tapered.end_section and replace(prismatic, end_section=SHAPE) == prismatic
    assert same(solve(strut(tapered), 2e-4), solve(strut(prismatic), 2e-4))


@both
def test_frame_of_one_tapered_member_gives_that_columns_load(solve):
    column = Column(SHAPE, STEEL, 6000, bow=6.0, residual=Linear(0.3), end_section=DEEP)
    as_column = solve(column, 2e-4)
    assert same(solve(strut(Member(A, B, SECTION, 6.0, end_section=DEEP)), 2e-4), as_column, 1e6)
    assert as_column.n_bar == pytest.approx(as_column.load / (SHAPE.area * 355))
    assert same(solve(replace(column, section=DEEP, end_section=SHAPE), 2e-4), as_column)


def test_tapered_strut_buckles_at_the_load_of_timoshenko_and_gere():
    """With I as the fourth power of the distance from the apex, the load is π²·E·√(I1·I2)/L² (their §2.15)."""
    end = Rectangle(200, 80)
    result = crosscheck.compare(strut(Member(A, B, BAR, 6.0, end_section=end), 1.0))
    exact = math.pi**2 * 210000 * math.sqrt(BAR.section.inertia * end.inertia) / 6000**2
    assert result.critical_load_factor == pytest.approx(exact, rel=1e-3)


@both
def test_tapered_cantilever_hinges_where_its_moment_first_meets_its_resistance(solve):
    """With a depth from 3h to h, M/Mp is greatest at mid-length, where Mp is 4 times that of the tip."""
    member = Member(A, Node(500, 0), replace(BAR, section=Rectangle(300, 40)), end_section=BAR.section)
    found = solve(Frame([member], [Support(A, rotation=True)], [PointLoad(member, 1.0, y=-1e5)]), 2e-4)
    assert found.load_factor * 1e5 == pytest.approx(4 * PLASTIC / 250, rel=3e-4)


@both
def test_point_load_on_a_fixed_beam_gives_the_three_hinges_of_plastic_theory(solve):
    """P = 2·Mp·L/(a·b). End B slides, so that no tension helps."""
    beam = Member(A, Node(1500, 0), BAR)
    supports = [Support(A, rotation=True), Support(beam.end, x=False, rotation=True)]
    frame = Frame([beam], supports, [PointLoad(beam, 0.3, y=-1e5)])
    assert solve(frame, 2e-4).load_factor * 1e5 == pytest.approx(2 * PLASTIC / (0.21 * 1500), rel=3e-4)
    assert [hinge.at for hinge in crosscheck.compare(frame).hinges] == pytest.approx([0, 0.3, 1])


@both
def test_force_and_moment_at_a_place_equal_those_on_a_node_there(solve):
    node, whole, sizes = Node(1500, 0), Member(A, B, SECTION), {"x": -1e5, "y": -3e4, "moment": 2e7}
    frame = strut(whole)
    parts = [Member(A, node, SECTION), Member(node, B, SECTION)]
    split = replace(frame, members=parts, loads=[*frame.loads, Load(node, **sizes)])
    assert same(solve(replace(frame, loads=[*frame.loads, PointLoad(whole, 0.25, **sizes)]), 2e-4), solve(split, 2e-4))


@both
def test_cantilever_that_holds_a_rigid_leaning_column_buckles_at_the_exact_load(solve):
    """The leaning column acts as a spring of -P/L at the top, which gives tan kL = 2·kL."""
    top, foot, head = Node(0, 2500), Node(3000, 0), Node(3000, 2500)
    links = [Member(*ends, springs=(0, 0), rigid=True) for ends in ((foot, head), (top, head))]
    members, loads = [Member(A, top, BAR), *links], [Load(top, y=-1.0), Load(head, y=-1.0)]
    frame = Frame(members, [Support(A, rotation=True), Support(foot)], loads, sway=1e-6)
    critical = brentq(lambda u: math.tan(u) - 2 * u, 1, 1.5) ** 2 * 210000 * BAR.section.inertia / 2500**2
    assert fem.buckling(frame, elements=12)[0].load_factor == pytest.approx(critical, rel=1e-4)
    assert solve(frame, 2e-4).load_factor == pytest.approx(critical, rel=1e-3)


def test_first_yield_of_a_bowed_strut_is_that_of_ayrton_and_perry():
    """Its residual compression at the tips, 0.3·fy, leaves 0.7·fy. The shortening that the formula ignores is 0.1 %."""
    euler, eta = math.pi**2 * 210000 * SHAPE.inertia / 6000**2, 12.0 * SHAPE.area / SHAPE.elastic_modulus
    for residual, stress in (None, 355), (Linear(0.3), 0.7 * 355):
        exact = brentq(lambda n, s=stress: n / SHAPE.area * (1 + eta / (1 - n / euler)) - s, 0, 0.99 * euler)
        result = crosscheck.compare(strut(Member(A, B, replace(SECTION, residual=residual), 12.0)))
        assert result.first_yield_factor * 1e6 == pytest.approx(exact, rel=1e-3)


def test_first_yield_is_0_if_the_held_loads_bring_it():
    """The held moment at mid-span is 5/6 of the plastic one, and a rectangle yields at 2/3."""
    beam = Member(A, B, BAR)
    loads = [
        MemberLoad(beam, y=-8 * PLASTIC / 6000**2 * share, held=held) for share, held in ((5 / 6, True), (1, False))
    ]
    result = crosscheck.compare(replace(strut(beam), loads=loads))
    assert (result.first_yield_factor, result.load_factor) == (0, pytest.approx(1 / 6, rel=1e-3))


def test_critical_factor_beside_held_loads_is_what_they_leave_of_eulers_load():
    euler, frame = math.pi**2 * 210000 * SHAPE.inertia / 6000**2, strut(Member(A, B, SECTION, 6.0))
    result = crosscheck.compare(replace(frame, loads=[*frame.loads, Load(B, x=-5e5, held=True)]))
    assert result.critical_load_factor * 1e6 == pytest.approx(euler - 5e5, rel=1e-4)


@pytest.mark.parametrize("index", range(14))
def test_random_frame_is_bounded_and_its_reactions_balance_its_loads(index):
    frame = draw_frame(1, index)
    frame = replace(frame, springs=[Spring(frame.members[0].end, x=50.0)])
    result = crosscheck.compare(frame)
    assert result.verdict == "bounded"
    total = size = 0.0
    for load in frame.loads:
        force = complex(load.x, load.y) * (1 if load.held else result.load_factor)
        force *= load.member.length if isinstance(load, MemberLoad) else 1
        total, size = total + force, size + abs(force)
    assert abs(total + sum(complex(each.x, each.y) for each in result.reactions)) < 2e-3 * size


def test_reactions_balance_the_moment_of_the_loads_where_these_have_moved_to():
    top = Node(0, 4000)
    frame = Frame([Member(A, top, SECTION)], [Support(A, rotation=True)], [Load(top, 1e4, -4e5, 3e6)], sway=0.005)
    result = crosscheck.compare(frame)
    found, ((node, *reaction),) = result.solvers["fem"], result.reactions
    x, y = found.path.shape(found.step)[0][-1]
    expected = -found.path.load_factor[found.step] * np.array([1e4, -4e5, 3e6 - 4e5 * x - 1e4 * y])
    assert (node, reaction) == (A, pytest.approx(expected, rel=1e-5))


def test_tapered_column_gets_no_formula_for_a_uniform_one_and_is_refused_in_space():
    column = Column(SHAPE, STEEL, 6000, loads=Loads(axial=1e6, uniform=3.0), end_section=DEEP)
    result = crosscheck.compare(column)
    assert (result.verdict, result.formulas) == ("agree", {})
    assert any("tapers" in note for note in result.notes) and "held_laterally" in result.warnings[0]
    with pytest.raises(InputError, match="only in its plane"):
        replace(column, lateral=Lateral())


@both
def test_loads_and_places_may_be_numpys_numbers(solve):
    def beam(number):
        member = Member(A, B, SECTION)
        frame = replace(strut(member), loads=[PointLoad(member, number(0.3), y=number(-1e4))])
        return frame, Column(SHAPE, STEEL, 6000, loads=Loads(number(1e5), points=[(number(0.3), number(1e4))]))

    for one, other in zip(beam(float), beam(np.float64), strict=True):
        assert solve(one, 1e-2).load_factor == pytest.approx(solve(other, 1e-2).load_factor, rel=1e-9)
