"""Modes as imperfections, equivalent bows and the continuous strength method, in both solvers."""

import math
from dataclasses import replace

import numpy as np
import pytest

import crosscheck
import fem
from crosscheck import cases
from crosscheck.checking import opensees_model
from fem.space import critical_loads
from fibre import (
    Angle,
    Box,
    Brace,
    Channel,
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
    ModeShape,
    Node,
    RambergOsgood,
    Rectangle,
    Support,
    TSection,
    Tube,
    Welded,
    catalogue,
    classic,
)
from fibre.torsion import torsion_of
from tests.hard_cases import hard

STEEL, IPE = ElasticPlastic(210000, 355), ISection(300, 150, 7.1, 10.7, axis="strong")
MODE = Lateral(4.0, bow_shape="mode")
A, B = Node(0, 0, "A"), Node(0, 4000, "B")
both = pytest.mark.parametrize("solver", [fem, classic], ids=["fem", "classic"])


def same(one, other, slack=0.0):
    return abs(one.capacity / other.capacity - 1) <= one.error + other.error + slack <= 6e-3


def strut(section=IPE, **options):
    return Frame(
        [Member(A, B, FibreSection(section, STEEL))], [Support(A), Support(B, y=False)], [Load(B, y=-1e6)], **options
    )


@both
def test_mode_under_a_uniform_moment_is_the_sine_bow_with_the_classical_twist(solver):
    """Timoshenko and Gere (1961), §6.2: the twist over the lateral movement is Euler's lateral load over Mcr."""
    beam, torsion = Column(IPE, STEEL, 4000, bow=0.0, loads=Loads(moments=(1e8, 1e8)), lateral=MODE), torsion_of(IPE)
    euler = math.pi**2 * 210000 * IPE.lateral_moments()[0] / 4000**2
    stiffness = (
        STEEL.shear_modulus * torsion.torsion_constant + math.pi**2 * 210000 * torsion.warping_constant / 4000**2
    )
    ratio = math.sqrt(euler / stiffness)
    bow = 4.0 / (1 + 150 * ratio)
    assert beam.perfect.mode.load_factor * 1e8 == pytest.approx(euler / ratio, rel=1e-4)
    assert same(solver.collapse(beam, 2e-3), solver.collapse(replace(beam, lateral=Lateral(bow, -bow * ratio)), 2e-3))


@both
def test_two_equal_braced_spans_equal_one(solver):
    one = Column(IPE, STEEL, 3000, bow=0.0, loads=Loads(moments=(1e8, 1e8)), lateral=MODE)
    two = replace(one, length=6000, braces=[Brace(0.5, holds=("z", "twist"))])
    assert same(solver.collapse(one, 2e-3), solver.collapse(two, 2e-3))


@both
def test_braced_column_in_space_equals_its_weak_plane(solver):
    braces = [Brace(0.48, holds=("y", "z", "twist"))]
    in_space = Column(IPE, STEEL, 6000, bow=0.0, braces=braces, lateral=MODE)
    plane = Column(replace(IPE, axis="weak"), STEEL, 6000, bow=4.0, braces=[Brace(0.48)])
    assert same(solver.collapse(in_space, 2e-3), classic.collapse(plane, 2e-4))


@pytest.mark.parametrize(
    "section", [IPE, TSection(150, 150, 8, 10), Angle(100, 65, 7), Channel(100, 80, 4, 4)], ids=str
)
@pytest.mark.parametrize("loads", [Loads(1e5), Loads(2e4, (4e6, -1e6), 2.0, height=40.0)], ids=["force", "bent"])
def test_shared_mode_has_a_load_and_a_shape_of_fems_own(section, loads):
    member = Column(section, STEEL, 3000, bow=0.0, eccentricity=(5, 0), loads=loads, lateral=MODE)
    mode = member.perfect.mode
    own = min(critical_loads(member), key=lambda each: abs(each.load_factor - mode.load_factor))
    scale = [[1], [1], [50]]
    one, other = (mode(own.x / 3000) * scale).ravel(), (np.array([own.offset, own.lateral, own.twist]) * scale).ravel()
    assert mode.load_factor == pytest.approx(own.load_factor, rel=2e-3)
    assert abs(one @ other) == pytest.approx(np.linalg.norm(one) * np.linalg.norm(other), rel=1e-4)


@both
def test_measured_lateral_bow_on_a_sine_wave_is_that_wave(solver):
    column = Column(IPE, STEEL, 4000, bow=0.0, lateral=Lateral(4.0))
    points = [(at / 8, 4.0 * math.sin(math.pi * at / 8)) for at in range(1, 8)]
    assert same(
        solver.collapse(column, 2e-3), solver.collapse(replace(column, lateral=Lateral(bow_shape=points)), 2e-3)
    )


@both
def test_first_mode_of_a_pinned_strut_is_its_sine_bow(solver):
    shaped, frame = strut(modes=[ModeShape(1, 8.0)]), strut()
    assert shaped.offsets(0, np.array([0.25, 0.5])) == pytest.approx([-8 * math.sqrt(0.5), -8], rel=1e-4)
    assert same(solver.collapse(shaped), solver.collapse(frame.with_members(lambda m: replace(m, bow=8.0))))


def test_modes_of_a_frame_have_the_loads_of_fems_own():
    frame = hard("sway-against-load")
    own = [mode.load_factor for mode in fem.buckling(frame, 3, 12)]
    assert [mode.load_factor for mode in frame.perfect.modes(3)] == pytest.approx(own, rel=1e-3)


@both
def test_weakest_signs_are_found_whichever_are_given(solver):
    frame = hard("sway-against-load")
    opposite = solver.collapse(replace(frame, sway=-frame.sway))
    assert solver.collapse(replace(frame, signs="weakest")).load_factor <= opposite.load_factor * (1 + opposite.error)
    result = crosscheck.compare(replace(frame, signs="weakest"))
    assert result.to_dict()["signs"]["sway"] == -np.sign(frame.sway) and "weakest signs" in result.notes[0]


@pytest.mark.parametrize(
    ("name", "key"),
    [
        *((name, 'bow_shape = "mode"') for name in ("beam-brace-near-middle", "column-brace-near-middle")),
        *((name, 'bow_shape = "mode"') for name in ("double-curvature", "column-on-girts")),
        ("sway-against-load", '1.155. Set frame.signs = "weakest"'),
        ("sway-but-no-bow", '9.761. Give each bow = "L/1000"'),
        ("strain-limit-ignored", "strain_length"),
        ("class-1-beam", None),
        ("stem-in-tension", None),
    ],
)
def test_flattered_structure_gets_a_warning_with_its_key_and_a_sound_one_none(name, key):
    assert [key in warning for warning in crosscheck.compare(hard(name), 1e-2).warnings] == [True] * bool(key)


def test_ordinary_beam_is_solved_once(monkeypatch):
    calls, collapse = [], fem.collapse
    monkeypatch.setattr(fem, "collapse", lambda *given: calls.append(given) or collapse(*given))
    crosscheck.compare(Column(IPE, STEEL, 4000, bow=0.0, loads=Loads(uniform=10.0), lateral=Lateral()), 1e-2)
    assert len(calls) == 1


def test_equivalent_bow_follows_the_curve_of_each_axis_and_the_length_between_braces():
    """Table 6.2 of EN 1993-1-1 gives an HEB 300 the curves b and c."""
    column = Column(
        catalogue("HEB 300", "strong"),
        STEEL,
        6000,
        bow="equivalent",
        braces=[Brace(0.6, holds=("z",))],
        lateral=Lateral("equivalent"),
    )
    assert column.open_bows == pytest.approx((0.34 * 6000 / 150, 0.49 * 3600 / 150))
    assert Member(A, B, column.fibre_section, "equivalent").bow == pytest.approx(0.34 * 4000 / 150)
    assert (
        "count twice" in crosscheck.compare(replace(column, lateral=None, braces=(), residual=Linear(0.3))).warnings[0]
    )
    with pytest.raises(InputError, match="aluminium"):
        replace(column, material=RambergOsgood(70000, 240, 20))


@pytest.mark.parametrize(("section", "pattern"), [(IPE, Linear), (IPE, Welded), (Box(200, 200, 8), Welded)])
def test_reference_stress_takes_the_place_of_fy(section, pattern):
    one, other = (
        FibreSection(section, STEEL, each).fibres(40)
        for each in (pattern(0.5, reference=235), pattern(0.5 * 235 / 355))
    )
    assert one.residual == pytest.approx(other.residual)


@both
@pytest.mark.parametrize("lateral", [None, Lateral(0.0)], ids=["plane", "space"])
def test_thin_square_stub_has_the_load_of_the_base_curve(solver, lateral):
    """Its walls buckle as hinged plates, with k = 4."""
    slenderness = math.sqrt(355 / (4 * math.pi**2 * 210000 / 10.92 * (2.2 / 97.8) ** 2))
    found = solver.collapse(Column(Box(100, 100, 2.2), STEEL, 300, bow=0.0, strain_limit="csm", lateral=lateral))
    assert (found.stop, found.n_bar) == (
        "strain-limit",
        pytest.approx((1 - 0.222 / slenderness**1.05) / slenderness**1.05, rel=5e-3),
    )


@both
@pytest.mark.parametrize("lateral", [None, Lateral(0.0)], ids=["plane", "space"])
def test_elastic_cantilever_reaches_a_mean_strain_where_the_middle_of_that_length_has_it(solver, lateral):
    limits = {"strain_limit": 1e-3, "strain_length": 400.0, "loads": Loads(points=[(1.0, 1e3)])}
    beam = Column(Rectangle(100, 120), STEEL, 1000, bow=0.0, supports="fixed-free", lateral=lateral, **limits)
    assert solver.collapse(beam).load_factor * 1e3 == pytest.approx(
        210 * beam.section.elastic_modulus / 800, rel=1.5e-3
    )


def test_hinge_counts_alike_in_both_solvers_mean_strain():
    assert crosscheck.compare(hard("hinge-in-a-mean-strain")).verdict == "agree"


def test_critical_stresses_are_those_of_plate_and_shell_theory():
    """Timoshenko and Gere (1961): k = 0.425 for an outstand, and 0.605·E·t/r for a cylinder."""
    angle, tube = (Column(shape, STEEL, 500).local_buckling for shape in (Angle(100, 100, 3), Tube(300, 2)))
    assert angle.critical_stress == pytest.approx(0.425 * math.pi**2 * 210000 / 10.92 * (3 / 98.5) ** 2, rel=0.04)
    assert tube.critical_stress == pytest.approx(0.605 * 210000 * 2 / 150, rel=1e-3)
    rounded = Column(Box(100, 100, 6), RambergOsgood(210000, 355, 7), 500).local_buckling
    assert rounded.strain_limit == pytest.approx(0.25 / rounded.slenderness**3.6 * 355 / 210000 + 0.002)
    with pytest.raises(InputError, match="strain_length"):
        Column(Rectangle(50, 50), STEEL, 500, strain_limit="csm")


THIN = Box(150, 150, 3)
STATED = {
    "csm": Column(THIN, STEEL, 3000, bow="equivalent", strain_limit="csm"),
    "frame": strut(THIN, modes=[ModeShape(1, -6.0), ModeShape(2, 1.0)], signs="weakest", strain_limit="csm"),
    "mode": Column(
        IPE,
        STEEL,
        6000,
        bow=6.0,
        braces=[Brace(0.4, holds=("z", "twist"))],
        lateral=MODE,
        strain_limit=2e-3,
        strain_length=200.0,
    ),
    "measured": Column(
        IPE,
        STEEL,
        4000,
        bow=4.0,
        residual=Linear(0.3, reference=235),
        lateral=Lateral(bow_shape=[(0.3, 4.0), (0.7, 1.0)]),
    ),
}


@pytest.mark.parametrize("name", STATED)
def test_case_reads_back_and_has_a_report(name, tmp_path, command):
    (path := tmp_path / "case.toml").write_text(cases.case_text(STATED[name]), encoding="utf-8")
    assert crosscheck.load_case(path) == STATED[name]
    (found,) = command(
        "run", path, "--json", "--tolerance", "0.01", "--report", tmp_path / "r.html", "--vtu", tmp_path / "v"
    ).objects
    assert found["verdict"] in ("agree", "bounded")
    assert list(found["local_buckling"]) == ["critical_stress", "half_wavelength", "slenderness", "strain_limit"]


@pytest.mark.parametrize("name", STATED)
def test_opensees_gives_the_same_load(opensees, name):
    model = opensees_model(STATED[name], fibres=120)
    assert model.collapse(model.Settings(elements=32, steps=20))[0] == pytest.approx(
        fem.collapse(STATED[name], 2e-3).capacity, rel=1e-2
    )
