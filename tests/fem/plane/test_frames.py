import math

import numpy as np
import pytest

import fem
from crosscheck import formulas
from crosscheck.verification.frames import lee_frame
from fem import Frame, Load, Member, Node, Support
from fem.plane.kernel.corotation import corotate
from fibre import (
    Column,
    Elastic,
    ElasticPlastic,
    FibreSection,
    InputError,
    ISection,
    Linear,
    Plateau,
    RambergOsgood,
    Rectangle,
    Straightened,
    Tabulated,
)

BAR = FibreSection(Rectangle(10, 12), Elastic(1000))  # EI = 1e6
A, B = Node(0, 0), Node(1000, 0)
STEEL, HEA = ElasticPlastic(205940, 235.36), ISection(190, 200, 6.5, 10)


def strut(load=1.0, end=B, **member):
    return Frame([Member(A, end, BAR, **member)], [Support(A), Support(end, x=False)], [Load(end, x=-load)])


def test_negative_load_factor_reverses_the_loads():
    path = fem.trace(strut(), load_factor=-120)
    assert (path.stop, path.load_factor[-1]) == ("goal", pytest.approx(-120))
    assert path.displacement(B, "x")[-1] == pytest.approx(1.0)  # N·L/(E·A)


@pytest.mark.parametrize("degrees", [30, 170, 190, 360])
def test_rigid_rotation_deforms_nothing(degrees):
    elements, turn = fem.trace(strut(elements=1), load_factor=1)._run.elements, math.radians(degrees)
    state = np.zeros(7)
    state[1:7] = 3, 4, turn, 3 + 1000 * (math.cos(turn) - 1), 4 + 1000 * math.sin(turn), turn
    assert corotate(elements.view(np.recarray)[0], state)[0] == pytest.approx((0, 0, 0), abs=1e-12)


@pytest.mark.parametrize("load", [1, 1e6])
def test_pinned_strut_has_eulers_modes_for_any_reference_load(load):
    modes = fem.buckling(strut(load, elements=12), modes=3)
    assert [mode.load_factor * load for mode in modes] == pytest.approx(np.pi**2 * np.array([1, 4, 9]), rel=1e-6)
    ((x, y),) = (axis.T for axis in modes[1].shape(1e-3))
    assert np.abs(y) == pytest.approx(1e-3 * np.abs(np.sin(2 * np.pi * x / 1000)), abs=1e-8)


def test_portal_sways_at_the_load_of_timoshenko_and_gere():
    """Pinned bases and equal members: kL·tan(kL) = 6, so kL = 1.34955."""
    section = FibreSection(Rectangle(0.1, 12e6), Elastic(1000))
    b, c = Node(0, 1000), Node(1000, 1000)
    members = [Member(A, b, section), Member(b, c, section), Member(c, B, section)]
    frame = Frame(members, [Support(A), Support(B)], [Load(b, y=-1), Load(c, y=-1)])
    assert fem.buckling(frame)[0].load_factor == pytest.approx(1.34955**2, rel=1e-5)
    assert fem.trace(frame, load_factor=1.83).bifurcations == pytest.approx([1.34955**2], rel=1e-5)


def test_elastic_sine_bow_doubles_at_half_of_eulers_load():
    path = fem.trace(strut(bow=1.0), load_factor=math.pi**2 / 2, kinematics="second-order")
    assert path.shape()[0][:, 1].min() == pytest.approx(-2, rel=1e-6)
    assert path.moments()[0].max() == pytest.approx(2 * math.pi**2 / 2, rel=1e-5)  # M = 2·P·e0


def test_lees_frame_snaps_back():
    path = fem.trace(lee_frame(2), limit_points=2)
    sag = -path.displacement(Node(24, 120), "y")
    assert path.stop == "limit-point"
    assert (np.diff(sag) < 0).any()
    assert path.limit_points == pytest.approx((18.557, -9.414), rel=1e-3)  # OpenSeesPy, extrapolated


def test_trace_that_runs_out_of_steps_says_so():
    assert fem.trace(strut(-1), max_steps=5).stop == "step-limit"


@pytest.mark.parametrize("kinematics", fem.Kinematics)
@pytest.mark.parametrize(
    "material",
    [
        STEEL,
        RambergOsgood(70000, 200, 12),
        Plateau(205940, 235, 0.002, 5000, 2.16, 1.7),
        Tabulated([(1e-3, 200), (4e-3, 260)]),
    ],
)
def test_tangent_is_consistent_along_a_path_that_yields_and_unloads(material, kinematics):
    """Only with the true tangent does Newton's method converge quadratically: here, to 1e-10 in a few iterations."""
    section = FibreSection(HEA, material, Linear(0.4))
    top, end = Node(10, 3000), Node(2500, 3100)
    frame = Frame(
        [Member(A, top, section, bow=3.0, elements=3), Member(top, end, section, elements=2)],
        [Support(A, rotation=True), Support(end, x=False)],
        [Load(top, x=3e3, y=-1e6)],
    )
    path = fem.trace(frame, displacement=(top, "x", 150), kinematics=kinematics)
    edge = np.array([path.strains(step)[0][:, 0] @ (1, -100) for step in range(len(path.load_factor))])
    other = np.array([path.strains(step)[0][:, 0] @ (1, 100) for step in range(len(path.load_factor))])
    assert path.stop == "goal"
    assert path.load_factor[-1] < path.load_factor.max()
    assert any(strain.argmin() < len(strain) - 1 for strain in (edge, other)), "no point turned back"
    assert path._run.assemblies < 5 * len(path.load_factor)


def test_ramberg_osgood_unloads_with_slope_e_and_returns_to_its_curve():
    alloy = RambergOsgood(70000, 250, 20.5)
    first, second = alloy.strain([260, 275])
    stress = fem.fibre_history(alloy, [first, first - 0.002, first, second]).stress
    assert stress == pytest.approx([260, 120, 260, 275], rel=1e-7)


@pytest.mark.parametrize("n", [1.5, 5, 20, 57, 300])
def test_tabulated_ramberg_osgood_law_is_the_formula(n):
    alloy = RambergOsgood(70000, 250, n)
    stress = np.linspace(5, 250 * 25 ** (1 / n), 999)
    assert fem.fibre_history(alloy, alloy.strain(stress)[None]).stress[0] == pytest.approx(stress, rel=3e-7)


def test_hardening_is_isotropic():
    steel = ElasticPlastic(200000, 200, 10000)
    assert fem.fibre_history(steel, [0.003, 0.0008, -0.0002]).stress == pytest.approx([220, -220, -230])


def test_residual_stress_counts_as_carried():
    history = fem.fibre_history(RambergOsgood(70000, 250, 5), [0.0, 300 / 70000], residual=-150)
    assert history.stress == pytest.approx([-150, 150], rel=1e-7)
    assert history.plastic_strain == pytest.approx([0, 0], abs=1e-10)


def test_straightening_a_rectangle_leaves_freys_stresses():
    result = fem.straighten(FibreSection(Rectangle(200, 20), STEEL), 8e-6)
    assert result.moment / (STEEL.fy * 20 * 200**2 / 6) == pytest.approx(1.38499, rel=1e-5)  # Frey (1969), §5.1
    y, stress = result.profile("all")
    corners = np.array(formulas.straightening_stresses(1.384982))
    assert stress / STEEL.fy == pytest.approx(np.interp(y / 100, *corners.T), abs=1e-4)


def test_straightened_section_without_a_web_has_the_collapse_load_of_freys_pattern():
    flanges = ISection(190, 200, 1e-3, 10)
    patterns = fem.straighten(FibreSection(flanges, STEEL, Linear(0.5)), -8e-6), Straightened(0.5, 1)
    ours, freys = (fem.collapse(Column(flanges, STEEL, 5000, bow=5, residual=p), 1e-4) for p in patterns)
    assert ours.load == pytest.approx(freys.load, rel=ours.error + freys.error)


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: Frame([Member(A, B, BAR)], [Support(A)], [Load(B, y=1)]), "rigid body"),
        (lambda: Frame([Member(A, B, BAR)], [Support(A), Support(B, y=False)], [Load(B, y=1)]), "rigid body"),
        (lambda: Frame([Member(A, B, BAR)], [Support(A, rotation=True)], [Load(Node(5, 0), y=1)]), "no member ends"),
        (lambda: Frame([Member(A, B, BAR)], [Support(A, rotation=True)], [Load(A, y=1)]), "into a support"),
        (lambda: Member(A, A, BAR), "no length"),
        (lambda: fem.buckling(strut(-1)), "no member is in compression"),
        (lambda: fem.trace(strut(), kinematics="linear"), "not known"),
    ],
)
def test_frame_that_cannot_be_solved_is_refused(build, words):
    with pytest.raises(InputError, match=words):
        build()
