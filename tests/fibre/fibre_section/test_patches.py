"""The section in two dimensions, against shapely's geometry and closed forms, and against the bands of the plane."""

import math
from dataclasses import dataclass

import numpy as np
import pytest
import shapely

from fibre import (
    Angle,
    Box,
    Channel,
    Cooling,
    ElasticPlastic,
    FibreSection,
    InputError,
    ISection,
    Lehigh,
    Linear,
    Polygon,
    Rectangle,
    Residual,
    ResidualTable,
    Straightened,
    TSection,
    Tube,
    Welded,
    Zone,
    catalogue,
)
from fibre.residual import Layer

STEEL, SOFT = ElasticPlastic(210000, 300), ElasticPlastic(210000, 200)
WEAK, STRONG = catalogue("HEA 200", "weak"), catalogue("HEA 200", "strong")
DRAWN = Polygon([(0, 0), (90, 0), (100, 70), (50, 40), (0, 80)], [[(10, 10), (40, 12), (20, 35)]], angle=17)
SECTIONS = [WEAK, STRONG, DRAWN, Rectangle(40, 60), Tube(90, 5, 2), Tube(50, 25), Box(200, 100, 6), Box(90, 90, 5, 45)]
SECTIONS += [Box(200, 100, 8, 12, inner_radius=8), TSection(80, 80, 9, 9, 7), TSection(80, 90, 9, 9, 7, stem="z")]
SECTIONS += [Angle(100, 65, 7), Angle(100, 65, 7, 10, toe_radius=5)]
SECTIONS += [Channel(100, 80, 4, 6, 9), Channel(100, 80, 4, 6, 9, axis="weak")]
TABLE = ResidualTable([(-30, -40), (0, 50), (25, -20)])
ZONES = (Zone(z=(3, 37), material=SOFT, residual=20), Zone(y=(-11, 13), z=(-500, -2), residual=-15))
PATTERNS = [Linear(0.5), Lehigh(), Cooling(3), Welded(0.7)]
STATEMENTS = [FibreSection(section, STEEL, TABLE, zones) for section in SECTIONS for zones in ((), ZONES)]
STATEMENTS += [FibreSection(i, STEEL, p, zones) for i in (WEAK, STRONG) for p in PATTERNS for zones in ((), ZONES[1:])]
STATEMENTS += [FibreSection(WEAK, STEEL, Straightened(0.5, 1)), FibreSection(Box(200, 150, 6), STEEL, Welded())]
STATEMENTS += [FibreSection(Box(200, 150, 6), STEEL, Welded(0.7), (Zone(z=(-63, 60), residual=9),))]


def label(fibre_section):
    return f"{fibre_section.section.description}-{type(fibre_section.residual).__name__}-{len(fibre_section.zones)}"


def integral(patches, function):
    """∫function(z, y, stress, fy) dA: Strang and Fix's rule for cubics, on a fan of signed triangles."""
    total = 0.0
    for patch in patches:
        a, b, c = patch.ring[0], patch.ring[1:-1], patch.ring[2:]
        areas = ((b - a)[:, 0] * (c - a)[:, 1] - (b - a)[:, 1] * (c - a)[:, 0]) / 2
        points = [(-27 / 48, (a + b + c) / 3), *((25 / 48, (a + b + c + 2 * p) / 5) for p in (a, b, c))]
        for weight, point in points:
            z, y = point.T
            total += weight * (areas * function(z, y, patch.residual(z, y), patch.material.fy)).sum()
    return total


def stress_at(fibre_section, z, y):
    (patch,) = [patch for patch in fibre_section.patches() if shapely.Polygon(patch.ring).contains(shapely.Point(z, y))]
    return patch.residual(z, y)


@pytest.mark.parametrize("fibre_section", STATEMENTS, ids=label)
def test_patches_are_plain_polygons_that_tile_the_outline(fibre_section):
    section, shapes = fibre_section.section, [shapely.Polygon(patch.ring) for patch in fibre_section.patches(64)]
    assert all(shape.is_valid and shape.exterior.is_ccw for shape in shapes)
    assert sum(shape.area for shape in shapes) == pytest.approx(section.area, rel=1e-9)
    rings = [shapely.Polygon(ring) for ring in section.outline(512)]
    outline = rings[0].difference(shapely.union_all(rings[1:]))
    assert shapely.union_all(shapes).symmetric_difference(outline).area < 1e-3 * section.area


@pytest.mark.parametrize("section", SECTIONS, ids=lambda section: section.description)
@pytest.mark.parametrize("segments", [8, 64])
def test_patches_have_the_sections_moments_to_the_cube_of_a_chords_angle(section, segments):
    patches, error = FibreSection(section, STEEL).patches(segments), (math.pi / 2 / segments) ** 3 / 12
    first = [integral(patches, lambda *at, k=k: at[k]) for k in (0, 1)]
    second = [integral(patches, lambda *at, j=j, k=k: at[j] * at[k]) for j, k in ((1, 1), (0, 0), (0, 1))]
    assert first == pytest.approx([0, 0], abs=error * section.area * section.gyration)
    assert second == pytest.approx([section.inertia, *section.lateral_moments()], abs=error * section.inertia)


@pytest.mark.parametrize("fibre_section", STATEMENTS, ids=label)
def test_residual_stresses_in_space_have_no_force_and_no_moment_about_either_axis(fibre_section):
    patches, size = fibre_section.patches(128), fibre_section.section.gyration
    levers = [lambda z, y: 1, lambda z, y: z / size, lambda z, y: y / size]
    resultants = [integral(patches, lambda z, y, stress, _, arm=arm: stress * arm(z, y)) for arm in levers]
    assert resultants == pytest.approx([0, 0, 0], abs=1e-7 * fibre_section.section.area * STEEL.fy)


@pytest.mark.parametrize("fibre_section", STATEMENTS, ids=label)
def test_bands_and_patches_hold_the_same_materials_and_stresses_level_by_level(fibre_section):
    patches, fibres, size = fibre_section.patches(128), fibre_section.fibres(6), fibre_section.section.gyration
    fy = np.array([material.fy for material in fibre_section.materials])[fibres.material]
    checks = [lambda y, s, fy: fy, lambda y, s, fy: fy * y / size, lambda y, s, fy: fy * (y / size) ** 2]
    if fibre_section.warnings_in_space == fibre_section.warnings:
        checks += [lambda y, s, fy: s * (y / size) ** 2, lambda y, s, fy: s * s / fy]
    in_space = [integral(patches, lambda _, *others, check=check: check(*others)) for check in checks]
    in_plane = [fibres.area @ check(fibres.y, fibres.residual, fy) for check in checks]
    assert in_plane == pytest.approx(in_space, abs=1e-6 * fibre_section.section.area * STEEL.fy)


@pytest.mark.parametrize("axis", ["weak", "strong"])
@pytest.mark.parametrize(
    ("pattern", "across", "along", "ratio"),
    [
        (Linear(0.5), 90, 90, -0.4),
        (Linear(0.5), -10, -90, 0.4),
        (Linear(0.5), 0, 8.5, -0.4),
        (Linear(0.5), 0, -76.5, 0.4),
        (Welded(), 14, 90, 1.0),
        (Welded(), -20, 90, 0.375),
        (Welded(), 26, -90, -0.25),
        (Welded(), 0, 73, 1.0),
        (Welded(), 0, -68, 0.375),
        (Welded(), 0, 63, -0.25),
    ],
)
def test_pattern_of_an_i_runs_across_its_flanges_and_along_its_web(axis, pattern, across, along, ratio):
    fibre_section = FibreSection(catalogue("HEA 200", axis), STEEL, pattern)
    z, y = (across, along) if axis == "strong" else (along, across)
    assert stress_at(fibre_section, z, y) == pytest.approx(ratio * STEEL.fy)


@pytest.mark.parametrize(("width", "compression"), [(10, 0.6), (20, 0.29), (40, 0.13)])
def test_welded_box_has_yield_tension_at_its_corners_and_the_compression_of_eccs(width, compression):
    """ECCS Publication 33, light welds, for walls 10, 20 and 40 thicknesses wide (recalled)."""
    fibre_section, corner = FibreSection(Box(width + 1, width + 1, 1), STEEL, Welded()), width / 2
    assert fibre_section.warnings_in_space == ()
    assert stress_at(fibre_section, corner, -corner) == stress_at(fibre_section, -corner, corner - 1) == STEEL.fy
    middles = stress_at(fibre_section, 0, corner), stress_at(fibre_section, corner, 0)
    assert middles == pytest.approx([-compression * STEEL.fy] * 2, abs=0.005 * STEEL.fy)


@pytest.mark.parametrize("section", [Box(100, 100, 5, 10), Box(40, 40, 10), Tube(90, 5)])
def test_welded_pattern_is_refused_where_there_are_no_flat_plates_for_it(section):
    with pytest.raises(InputError, match=r"residual\.pattern"):
        FibreSection(section, STEEL, Welded())


def test_zone_by_z_takes_the_exact_segment_of_a_round_bar():
    fibre_section = FibreSection(Tube(20, 10), STEEL, zones=(Zone(z=(5, 99), material=SOFT),))
    segment = 100 * (math.pi / 3 - math.sqrt(3) / 4)
    assert fibre_section.stress_block(-10, 10)[0] == pytest.approx(300 * 100 * math.pi - 100 * segment, rel=1e-12)
    assert all((patch.ring[:, 0].mean() > 5) == (patch.material == SOFT) for patch in fibre_section.patches())
    assert fibre_section.symmetric


def test_zone_by_z_that_falls_between_the_flanges_is_refused():
    with pytest.raises(InputError, match=r"zone\.z"):
        FibreSection(WEAK, STEEL, zones=(Zone("flanges", z=(-50, 50), residual=1),))


def test_stress_on_one_side_loses_its_moment_about_y_in_space_alone():
    """A step of 40 MPa at the middle of a rectangle has the linear part 20 + 30·z/(b/2)."""
    fibre_section = FibreSection(Rectangle(40, 60), STEEL, zones=(Zone(z=(0, 30), residual=40),))
    assert sorted(band.layer.stress_low for band in fibre_section.bands) == pytest.approx([-20, 20])
    assert (stress_at(fibre_section, 10, 0), stress_at(fibre_section, -25, 0)) == pytest.approx((10, 5))
    assert "30 MPa" in fibre_section.warnings_in_space[-1]


@dataclass(frozen=True)
class Lanes(Residual):
    def layers(self, section, material, part):
        return [Layer(part.low, part.high, 60, 60, 10, 0.25), Layer(part.low, part.high, -20, -20, 0, 0.75)]


def test_pattern_with_layers_alone_is_laid_from_the_middle_outwards():
    fibre_section = FibreSection(Rectangle(40, 80), STEEL, Lanes())
    assert [stress_at(fibre_section, z, 0) for z in (-30, -9, -1, 1, 9, 11)] == pytest.approx(
        [-20, 52, 68, 68, 52, -20]
    )
    with pytest.raises(InputError, match="blocks"):
        FibreSection(Tube(90, 5), STEEL, Lanes()).patches()


def test_plates_without_fillets_are_one_rectangle_each():
    assert [len(patch.ring) for patch in FibreSection(ISection(190, 200, 6.5, 10), STEEL).patches()] == [4, 4, 4]
