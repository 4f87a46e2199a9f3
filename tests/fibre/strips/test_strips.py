"""Finite strips against exact solutions. "T&G" is Timoshenko and Gere, Theory of Elastic Stability, 2nd edition."""

import math
import subprocess
import sys

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import optimize

from fem import strips
from fem.strips import Moduli, Profile, Restraint
from fibre import Box, InputError, ISection, TSection, Tube

E = 210000.0
STEEL = Moduli.isotropic(E)
RIGIDITY = E / (12 * (1 - 0.3**2))  # Of a plate 1 mm thick.
UNIT = math.pi**2 * RIGIDITY / 100**2  # The stress at which k = 1, for a width of 100 mm.
NEAR_WIDTH = (40, 60, 80, 120, 200, 300)
CHANNEL = [(60, -35), (60, -50), (0, -50), (0, 50), (60, 50), (60, 35)]


@pytest.mark.parametrize(
    ("edges", "compression", "k"),
    [
        (("hinged", "hinged"), 1, 4.0),
        (("clamped", "clamped"), 1, 6.97),
        (("hinged", "hinged"), (1, -1), 23.9),
        (("hinged", "hinged"), (1, 0), 7.81),
        (("clamped", "hinged"), 1, 5.41),
        (("clamped", "free"), 1, 1.28),
    ],
)
def test_plates_have_the_classical_coefficients(edges, compression, k):
    # T&G, §9.2 to §9.6; and Bulson, The Stability of Flat Plates, for ν = 0.3 with a free edge.
    (minimum,) = strips.signature(strips.plate(100, 1, STEEL, edges), compression, NEAR_WIDTH).minima
    assert minimum.stress / UNIT == pytest.approx(k, rel=1e-3)


def test_long_outstand_tends_to_its_torsional_stress():
    curve = strips.signature(strips.plate(100, 1, STEEL, ("hinged", "free")))
    assert not curve.minima
    assert curve.lowest.stress / UNIT == pytest.approx(6 * 0.7 / math.pi**2, rel=5e-4)  # G·t²/b², or k = 0.4255.


@pytest.mark.parametrize("length", [5.0, 37.0, 100.0, 900.0])
@pytest.mark.parametrize("tolerance", [1e-2, 1e-5, 1e-9])
def test_orthotropic_plate_is_within_its_error_of_naviers_solution(length, tolerance):
    moduli, r = Moduli(20000, 220000, 55000, 16000), (100 / length) ** 2
    exact = math.pi**2 / 12 / 100**2 * (20000 * r + 220000 / r + 2 * 55000 + 4 * 16000)
    mode = strips.buckle(strips.plate(100, 1, moduli), 1, length, tolerance)
    assert mode.error <= tolerance
    assert -1e-12 <= mode.factor / exact - 1 <= mode.error + 1e-12


def test_rotational_springs_give_the_root_of_the_plate_equation():
    spring, wave = 10 * RIGIDITY / 100, math.pi / 80

    def edge_moment(k):  # The symmetric solution of T&G's §9.4, with D·w'' = -spring·w' at the edges.
        root = wave * math.pi / 100 * math.sqrt(k)
        p, q = math.sqrt(root + wave**2), math.sqrt(root - wave**2)
        return RIGIDITY * (p**2 + q**2) * math.cos(50 * q) + spring * (
            p * math.tanh(50 * p) * math.cos(50 * q) + q * math.sin(50 * q)
        )

    edges = [Restraint(node, y=math.inf, z=math.inf, rotation=spring) for node in (0, 1)]
    mode = strips.buckle(strips.folded([(0, 0), (100, 0)], 1, STEEL, edges), 1, 80, 1e-8)
    assert mode.stress / UNIT == pytest.approx(optimize.brentq(edge_moment, 4.3, 7.3), rel=1e-7)


def test_square_box_buckles_as_four_hinged_plates():
    local = strips.signature(strips.centre_line(Box(101, 101, 1), STEEL), 1, NEAR_WIDTH).minima[0]
    assert (local.stress / UNIT, local.half_wavelength) == pytest.approx((4, 100), rel=2e-3)


@pytest.mark.parametrize("length", [1e5, 1e7])
def test_very_long_box_buckles_at_eulers_load(length):
    box = Box(101, 201, 1)
    profile = strips.centre_line(box, STEEL)
    mode = strips.buckle(profile, profile.compression(load=1), length)
    assert mode.factor == pytest.approx(math.pi**2 * E * box.inertia / length**2, rel=5e-4)


def test_long_beam_tips_over_at_the_lateral_torsional_moment():
    h, b, t, length = 200, 100, 4, 20000
    lateral, torsion = t * b**3 / 6 + h * t**3 / 12, (2 * b + h) * t**3 / 3
    euler = math.pi**2 * E * lateral / length**2
    exact = math.sqrt(euler * (E / 2.6 * torsion + euler * h**2 / 4))  # T&G, §6.2.
    for axis, moment in ("strong", "moment"), ("weak", "lateral_moment"):
        profile = strips.centre_line(ISection(h + t, b, t, t, axis=axis), STEEL)
        assert strips.buckle(profile, profile.compression(**{moment: 1}), length).factor == pytest.approx(exact, 2e-3)


def test_moment_on_a_tee_compresses_its_stem_as_in_beam_theory():
    tee = TSection(100, 100, 0.1, 0.1)
    stress = strips.centre_line(tee, STEEL).compression(load=50, moment=1000)
    assert stress[3] == pytest.approx(50 / tee.area + 1000 * tee.top / tee.inertia, rel=2e-3)


def test_turning_scaling_and_reversing_a_profile_change_nothing():
    turn = np.array([[math.cos(0.7), math.sin(0.7)], [-math.sin(0.7), math.cos(0.7)]])
    stress = np.array([1, 0.8, -0.2, 0.1, 1.1, 1.2])
    moved = strips.folded((1000 * np.array(CHANNEL) @ turn + 5e4)[::-1], 1500, STEEL)
    expected = strips.buckle(strips.folded(CHANNEL, 1.5, STEEL), stress, 400).stress
    assert strips.buckle(moved, 1e6 * stress[::-1], 4e5).stress == pytest.approx(expected, rel=1e-8)


def test_lipped_channel_has_a_local_minimum_and_then_a_distortional_one():
    local, distortional = strips.signature(strips.folded(CHANNEL, 1.5, STEEL), 1, np.geomspace(40, 1500, 9)).minima
    lip_moves = [np.linalg.norm(mode.movements[0, -1]) for mode in (local, distortional)]
    assert lip_moves[0] < 0.05 < 0.5 < lip_moves[1]
    assert 4 < local.stress / (UNIT * 1.5**2) < 6.97  # The web lies between hinged and clamped.


def test_hinged_plate_buckles_in_a_sine_and_is_drawn_so():
    curve = strips.signature(strips.plate(100, 1, STEEL), 1, NEAR_WIDTH)
    mode = curve.lowest
    assert mode.movements[0, :, 1] == pytest.approx(np.sin(np.pi * mode.points[0, :, 0] / 100), abs=1e-4)
    left, right = Figure().subplots(1, 2)
    assert mode.plot(left).lines[1].get_ydata().max() == pytest.approx(8)
    assert curve.plot(right).lines[0].get_ydata() == pytest.approx(curve.factors)
    assert f"{4 * UNIT:.4g}" in curve._repr_html_()


@pytest.mark.parametrize(
    ("key", "call"),
    [
        ("compression", lambda: strips.buckle(strips.plate(100, 1, STEEL), -1, 100)),
        ("compression", lambda: strips.buckle(strips.plate(100, 1, STEEL), (1, 2, 3), 100)),
        ("compression", lambda: strips.buckle(strips.plate(100, 1, STEEL), (1, math.nan), 100)),
        ("nodes", lambda: strips.buckle(strips.plate(100, 1, STEEL), (1, -1e5), 100)),
        ("half_wavelength", lambda: strips.buckle(strips.plate(100, 1, STEEL), 1, 0)),
        ("half_wavelengths", lambda: strips.signature(strips.plate(100, 1, STEEL), 1, [])),
        ("edges", lambda: strips.plate(100, 1, STEEL, ("hinged", "pinned"))),
        ("moduli", lambda: strips.plate(100, 1, E)),
        ("moment", lambda: strips.plate(100, 1, STEEL).compression(moment=1)),
        ("thickness", lambda: strips.plate(100, 0, STEEL)),
        ("walls", lambda: strips.folded([(0, 0), (9, 0), (0, 9), (0, 0), (-9, 0)], 1, STEEL)),
        ("walls", lambda: Profile([(-9, 0), (9, 0), (0, -9), (0, 9)], [(0, 1, 1), (2, 3, 1)], STEEL)),
        ("walls", lambda: strips.folded([(0, 0), (9, 0), (4, 0)], 1, STEEL)),
        ("walls", lambda: Profile([(0, 0), (1, 0)], [(1, 2, 1)], STEEL)),
        ("nodes", lambda: Profile([(0, 0), (1, 0), (2, 2)], [(0, 1, 1)], STEEL)),
        ("restraints", lambda: Restraint.rigid(0, "twist")),
        ("coupling", lambda: Moduli(1, 1, 1, 1)),
        ("section", lambda: strips.centre_line(Tube(100, 2), STEEL)),
    ],
)
def test_bad_input_names_its_key(key, call):
    with pytest.raises(InputError) as caught:
        call()
    assert caught.value.key == key


def test_importing_fem_leaves_the_strips_unloaded():
    script = "import sys, fem; sys.exit('fem.strips' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@pytest.mark.parametrize("closed", [False, True])
def test_tube_closed_by_repeating_its_first_point_buckles_as_four_hinged_plates(closed):
    tube = strips.folded([(0, 0), (100, 0), (100, 100), (0, 100), (1e-14, 0)], 2, STEEL, closed=closed)
    bryan = 4 * math.pi**2 * E / 10.92 * (2 / 100) ** 2
    assert strips.buckle(tube, 1, 100).stress == pytest.approx(bryan, rel=2e-3)


def test_stem_that_meets_an_unsplit_flange_is_joined_to_it():
    nodes = [(-50, 0), (50, 0), (0, 0), (0, 80)]
    whole = Profile(nodes, [(0, 1, 3), (2, 3, 2)], STEEL)
    split = Profile(nodes, [(0, 2, 3), (2, 1, 3), (2, 3, 2)], STEEL)
    assert strips.buckle(whole, 1, 150).stress == strips.buckle(split, 1, 150).stress


@pytest.mark.parametrize(("foot", "said"), [(1.5, "Node 2 touches the wall 0-1"), (9, "separate pieces")])
def test_stem_that_stops_short_of_its_flange_gets_a_warning(foot, said):
    with pytest.warns(UserWarning, match=said):
        Profile([(-50, 0), (50, 0), (0, foot), (0, 80)], [(0, 1, 3), (2, 3, 2)], STEEL)
