import re
from pathlib import Path

import numpy as np
import pytest
from shapely import Point
from shapely import Polygon as Outline

from crosscheck import formulas
from fibre import (
    Cooling,
    ElasticPlastic,
    FibreSection,
    InputError,
    ISection,
    Lehigh,
    Linear,
    Rectangle,
    ResidualTable,
    Straightened,
    Tube,
    Welded,
    Zone,
    catalogue,
)
from fibre.residual.straightening import flange_after_straightening

STEEL = ElasticPlastic(205940, 235.36)
HEA = ISection(190, 200, 6.5, 10)
COOLED = [Linear(0.5), Lehigh(), Welded(), *(Cooling(kind) for kind in (1, 2, 3, 4))]


@pytest.mark.parametrize(
    ("pattern", "axis"),
    [(pattern, axis) for pattern in COOLED for axis in ("weak", "strong")]
    + [(Straightened(k, case), "weak") for k in (0, 0.5) for case in (1, 2)],
)
def test_named_pattern_balances_without_correction_and_spares_the_fillets(pattern, axis):
    fibre_section = FibreSection(catalogue("HEA 200", axis), STEEL, pattern)
    fibres = fibre_section.fibres(9)
    force = fibres.area * fibres.residual / (fibre_section.section.area * STEEL.fy)
    assert (force.sum(), force @ fibres.y / 100) == pytest.approx((0, 0), abs=1e-12)
    assert fibre_section.warnings == ()
    assert all(band.layer[2:5] == (0, 0, 0) for band in fibre_section.bands if band.part.name == "fillets")
    assert fibre_section.symmetric == (not isinstance(pattern, Straightened))


@pytest.mark.parametrize("axis", ["weak", "strong"])
@pytest.mark.parametrize("strips", [3, 20, 77])
def test_linear_pattern_has_the_variance_of_a_uniform_spread(axis, strips):
    fibres = FibreSection(ISection(190, 200, 6.5, 10, axis=axis), STEEL, Linear(0.5)).fibres(strips)
    assert np.average(fibres.residual**2, weights=fibres.area) == pytest.approx((0.5 * STEEL.fy) ** 2 / 3, rel=1e-9)


@pytest.mark.parametrize("axis", ["weak", "strong"])
@pytest.mark.parametrize(
    ("pattern", "tip", "junction", "web_end", "mid_web"),
    [
        (Linear(0.5), -0.5, 0.5, 0.5, -0.5),
        # With equal areas of a flange and the web, these tensions balance the tips by hand.
        (Lehigh(0.3), -0.3, 0.15, 0.15, 0.15),
        (Cooling(3, 0.3), -0.3, 0.12, 0.12, 0.24),
    ],
)
def test_pattern_has_its_stated_stress_and_sign_at_each_place(pattern, axis, tip, junction, web_end, mid_web):
    patches = FibreSection(ISection(220, 200, 10, 10, axis=axis), STEEL, pattern).patches()
    places = [
        ("flanges", 100, 110, tip),
        ("flanges", 0, 110, junction),
        ("web", 5, 100, web_end),
        ("web", 5, 0, mid_web),
    ]
    for part, across, along, stress in places:
        point = np.array((across, along) if axis == "strong" else (along, across))
        touching = [p for p in patches if p.part == part and Point(point).distance(Outline(p.ring)) < 1e-9]
        assert {round(p.residual(*point) / STEEL.fy, 9) for p in touching} == {stress}


def test_lehigh_web_tension_is_that_of_galambos_and_ketter():
    _, web = Lehigh(0.3).plates(HEA, STEEL)
    assert web[0][1] == pytest.approx(0.3 * 2000 / (2000 + 6.5 * 170))


@pytest.mark.parametrize(("name", "kind"), [("HEA 200", 1), ("IPE 200", 2), ("HEA 900", 2), ("HEM 140", 4)])
def test_cooling_type_is_that_of_freys_examples(name, kind):
    assert Cooling.type_of(catalogue(name)) == kind


@pytest.mark.parametrize("k", [0, 0.3, 0.5, 1])
@pytest.mark.parametrize("curvature", [0.02, 0.287, 0.7, 5])
def test_integrated_straightening_stresses_are_freys_closed_forms(k, curvature):
    u = np.linspace(-1, 1, 101)
    closed = formulas.straightening_stresses(formulas.straightening_moment(curvature, k), k)
    ours = flange_after_straightening(k, curvature)
    assert np.interp(u, *np.array(ours).T) == pytest.approx(np.interp(u, *np.array(closed).T), abs=1e-9)


def test_case_1_leaves_the_tip_at_positive_y_in_compression_by_freys_amount():
    flange, _ = Straightened(0.5, 1).plates(HEA, STEEL)
    assert flange[-1] == pytest.approx((1, 1 - 1.35540), abs=1e-5)


def test_table_out_of_balance_loses_its_linear_part_with_a_warning_that_gives_the_size():
    fibre_section = FibreSection(Rectangle(40, 60), STEEL, ResidualTable([(-20, -30), (0, 70), (20, -10)]))
    fibres = fibre_section.fibres(5)
    assert fibres.residual == pytest.approx(45 - 4.5 * np.abs(fibres.y))
    assert "35 MPa" in fibre_section.warnings[0]


@pytest.mark.parametrize(
    "build",
    [
        lambda: Linear(1.01),
        lambda: FibreSection(Rectangle(40, 60), STEEL, ResidualTable([(-20, -240), (0, 240), (20, -240)])),
        lambda: FibreSection(HEA, STEEL, Linear(0.5), (Zone("web", material=ElasticPlastic(205940, 100)),)),
    ],
)
def test_residual_stress_beyond_yield_is_refused(build):
    with pytest.raises(InputError, match="beyond yield"):
        build()


@pytest.mark.parametrize(
    ("section", "pattern"), [(Rectangle(40, 60), Linear(0.3)), (catalogue("IPE 160", "strong"), Straightened(0, 1))]
)
def test_pattern_on_a_section_that_it_does_not_fit_is_refused(section, pattern):
    with pytest.raises(InputError, match=r"residual\.pattern"):
        FibreSection(section, STEEL, pattern)


def test_zone_gives_its_material_to_what_it_selects():
    zone = Zone("Flanges", (50, 200), ElasticPlastic(205940, 100))
    fibre_section = FibreSection(HEA, STEEL, zones=(zone,))
    assert fibre_section.stress_block(-100, 100)[0] == pytest.approx(1000 * 100 + 4105 * STEEL.fy)
    assert not fibre_section.symmetric


@pytest.mark.parametrize(
    ("section", "pattern", "zones", "symmetric"),
    [
        (Tube(90, 5), None, (), True),
        (Tube(90, 5, 0.01), None, (), False),
        (Rectangle(40, 60), ResidualTable([(-20, 10), (-7, 10), (-3, -20), (3, -20), (7, 10)]), (), True),
        (Rectangle(40, 60), ResidualTable([(-20, 40), (-10, -50), (10, 50), (20, -40)]), (), False),
        (Rectangle(40, 60), ResidualTable([(-20, -30), (20, 30)]), (), True),  # Balancing leaves nothing of it.
        (HEA, Linear(0.3), (Zone(y=(-30, 30), residual=5), Zone(y=(7, 9))), True),
        (HEA, Linear(0.3), (Zone(y=(-30, 31), residual=5),), False),
    ],
)
def test_section_is_symmetric_if_its_widths_and_balanced_stresses_are(section, pattern, zones, symmetric):
    assert FibreSection(section, STEEL, pattern, zones).symmetric is symmetric


@pytest.mark.parametrize("package", ["fem", "fibre/classic"])
def test_no_solver_asks_the_statement_for_fibres_or_stress_blocks(package):
    sources = "".join(path.read_text(encoding="utf-8") for path in (Path(__file__).parents[3] / package).rglob("*.py"))
    assert sources
    assert re.findall(r"\.(?:fibres|fibre_table|stress_block)\(", sources) == []


@pytest.mark.parametrize("zone", [Zone("stem", residual=1), Zone(y=(300, 400), residual=1)])
def test_zone_that_selects_nothing_is_refused(zone):
    with pytest.raises(InputError, match="zone"):
        FibreSection(HEA, STEEL, zones=(zone,))
