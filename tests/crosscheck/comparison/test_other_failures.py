"""The warning that a member which is solved in its plane would leave it."""

import math
import re
from dataclasses import replace

import pytest

from crosscheck import compare
from crosscheck.comparison.cautions.other_failures import other_failures
from crosscheck.formulas import european_curve, plastic_modulus
from fibre import Box, Brace, Collapse, Column, ElasticPlastic, Lateral, Loads, Polygon, Stop, TSection, Tube, catalogue

STEEL = ElasticPlastic(210000, 355)
IPE = catalogue("IPE 400", "strong")
# The makers' Iz, J and Cw of an IPE 400 in Timoshenko's formula, for 6 m between forks: 230 kN·m.
SIDEWAYS = math.pi**2 * 210000 * 1318e4 / 6000**2
CRITICAL_MOMENT = math.sqrt(SIDEWAYS * (210000 / 2.6 * 51.08e4 + math.pi**2 * 210000 * 490e9 / 6000**2))


def warned(column, answer):
    """The warnings if the answer in the plane is this load factor, or without [loads] this share of A·fy."""
    loads = column.growing_loads
    load = answer * loads.axial + (loads.held.axial if loads.held else 0)
    result = Collapse(load, load / column.squash_load, 1e-3, Stop.PEAK, 0, load_factor=column.loads and answer)
    return list(other_failures(column, result))


def number(warning, unit):
    return float(re.search(rf"([\d.]+) {unit}[ ,)]", warning)[1])


def beam(section, length, **loads):
    """Under uniform bending, with the plastic moment at a load factor of 1."""
    return Column(section, STEEL, length, loads=Loads(moments=[plastic_modulus(section) * 355] * 2, **loads))


def test_beam_is_told_its_critical_moment_and_pointed_to_the_lateral_table():
    (warning,) = warned(beam(IPE, 6000), 1.0)
    assert "lateral-torsional" in warning and "[lateral]" in warning
    assert number(warning, "kN·m") == pytest.approx(CRITICAL_MOMENT / 1e6, rel=0.01)


def test_eccentric_column_is_told_the_load_of_timoshenkos_interaction():
    (warning,) = warned(Column(IPE, STEEL, 6000, eccentricity=2000), 0.07)
    load, twisting = 1e3 * number(warning, "kN"), CRITICAL_MOMENT**2 / SIDEWAYS / ((23130e4 + 1318e4) / 8446)
    expected = CRITICAL_MOMENT * math.sqrt((1 - load / SIDEWAYS) * (1 - load / twisting))
    assert 2000 * load == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize(("length", "warns"), [(3000, True), (1000, False)])
def test_mode_above_the_answer_warns_only_while_it_is_near(length, warns):
    warnings = warned(beam(IPE, length), 1.0)
    assert [1 < number(warning, "times") < 4 for warning in warnings] == [True] * warns


def test_held_force_counts_towards_nearness():
    column = beam(IPE, 6000, held=Loads(axial=0.8 * SIDEWAYS))
    assert "sideways" in warned(column, 0.01)[0]
    assert "held loads alone" in warned(beam(IPE, 6000, held=Loads(axial=1.1 * SIDEWAYS)), 0.5)[0]


def test_tee_is_told_of_its_flexural_torsional_mode_although_it_is_stiffer_sideways():
    tee = TSection(80, 160, 5, 5)
    assert tee.lateral_moments()[0] > tee.inertia
    assert "flexural-torsional" in warned(Column(tee, STEEL, 1000), 0.9)[0]


def test_brace_in_the_plane_alone_leaves_a_tube_weaker_sideways():
    column = Column(Tube(100, 5), STEEL, 6000, braces=[Brace(0.5)])
    euler = math.pi**2 * 210000 * column.section.inertia / 6000**2
    assert number(warned(column, 0.5)[0], "kN") == pytest.approx(euler / 1e3, rel=1e-3)
    assert warned(replace(column, braces=[Brace(0.5, holds=["y", "z"])]), 0.5) == []


def test_bar_that_only_a_spring_holds_up_is_a_mechanism_sideways():
    assert "swings" in warned(Column(Tube(100, 5), STEEL, 3000, supports="pinned-free", springs=[1e9, 0]), 0.1)[0]


@pytest.mark.parametrize("lambda_bar", [0.1, 0.3, 1.0, 3.0])
@pytest.mark.parametrize("eccentricity", [0, 300])
@pytest.mark.parametrize("supports", ["pinned-pinned", "fixed-free", "fixed-pinned"])
@pytest.mark.parametrize(
    "section",
    [catalogue("HEA 200"), Box(100, 100, 5), Tube(100, 5), Polygon([(0, 0), (30, 0), (30, 20), (0, 20)])],
    ids=["I", "box", "tube", "drawn"],
)
def test_column_that_bends_about_its_weaker_axis_gets_no_warning(section, supports, eccentricity, lambda_bar):
    column = Column(section, STEEL, lambda_bar=lambda_bar, eccentricity=eccentricity, supports=supports)
    assert warned(column, european_curve(lambda_bar, "a0")) == []


@pytest.mark.parametrize(
    "column",
    [
        beam(catalogue("HEA 200"), 12000),
        beam(Box(200, 100, 8), 6000),
        replace(beam(IPE, 6000), held_laterally=True),
        replace(beam(IPE, 6000), lateral=Lateral()),
        replace(beam(IPE, 6000), braces=[Brace(at / 6, holds=["z", "twist"]) for at in range(1, 6)]),
    ],
    ids=["weak axis", "box", "held", "in space", "braced"],
)
def test_beam_that_stays_in_its_plane_or_is_solved_in_space_gets_no_warning(column):
    assert warned(column, 1.0) == []


@pytest.mark.parametrize(("at", "warned"), [(0.5, True), (0.1, False)])
def test_bow_that_has_no_share_of_the_braced_mode_gets_a_warning(at, warned):
    """Braced at mid-length, a strut buckles in two half waves, which are square to one."""
    keys = {"bow": 0, "braces": [Brace(at, holds=["z", "twist"])], "lateral": Lateral(bow="L/1000")}
    strut = Column(catalogue("IPE 200", "strong"), ElasticPlastic(210000, 235), 6000, **keys)
    warnings = compare(strut, 1e-2, formulas=False).warnings
    assert any('bow_shape = "mode"' in warning for warning in warnings) is warned


def test_stub_that_hardens_beyond_its_squash_load_is_not_told_that_it_buckles_sideways():
    stub = Column(Box(200, 150, 20), ElasticPlastic(210000, 235, hardening=4000), 400)
    comparison = compare(stub)
    assert comparison.n_bar > 1
    assert not any("sideways" in warning for warning in comparison.warnings)
