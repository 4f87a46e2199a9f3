"""The problem definition is shared by both solvers, so it is tested against exact values on its own."""

import csv
import math
from importlib import resources

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fibre import (
    Angle,
    Box,
    Channel,
    ElasticPlastic,
    FibreSection,
    InputError,
    ISection,
    Polygon,
    Rectangle,
    TSection,
    Tube,
    catalogue,
    catalogue_names,
)

STEEL = ElasticPlastic(210000, 355)
TEE = [(-40, 0), (40, 0), (40, 9), (4.5, 9), (4.5, 80), (-4.5, 80), (-4.5, 9), (-40, 9)]


@pytest.mark.parametrize(
    ("section", "area", "inertia"),
    [
        (Rectangle(40, 60), 2400, 60 * 40**3 / 12),
        (Tube(90, 5), math.pi * (45**2 - 40**2), math.pi * (45**4 - 40**4) / 4),
        (Tube(20, 10), math.pi * 100, math.pi * 1e4 / 4),
        (Tube(90, 5, 2), math.pi * 425, math.pi * ((45**4 - 40**4) / 4 - 4 * 40**2 * 45**2 / 425)),
        (Box(200, 100, 6), 20000 - 188 * 88, (100 * 200**3 - 88 * 188**3) / 12),
        (Box(90, 90, 5, 45), math.pi * 425, math.pi * (45**4 - 40**4) / 4),
        (ISection(190, 200, 6.5, 10, axis="strong"), 5105, (200 * 190**3 - 193.5 * 170**3) / 12),
        (ISection(190, 200, 6.5, 10, axis="weak"), 5105, (20 * 200**3 + 170 * 6.5**3) / 12),
        (TSection(80, 80, 9, 9), 1359, (80 * 9**3 + 9 * 71**3) / 12 + 720 * 639 / 1359 * 40**2),
        (Channel(100, 80, 4, 6), 1312, (80 * 100**3 - 76 * 88**3) / 12),
        (Angle(100, 65, 7), 1106, (7 * 93**3 + 65 * 7**3) / 12 + 651 * 455 / 1106 * 50**2),
        (Polygon([(0, 0), (6, 0), (1, 9)]), 27, 6 * 9**3 / 36),
        (Polygon([(0, 0), (4, 0), (4, 2), (0, 2)], angle=90), 8, 2 * 4**3 / 12),
        (Polygon([(0, 0), (4, 0), (4, 4), (0, 4)], [[(1, 1), (3, 1), (3, 3), (1, 3)]]), 12, 20),
    ],
)
def test_section_and_its_coarsest_fibres_have_the_textbook_area_and_inertia(section, area, inertia):
    fibres = FibreSection(section, STEEL).fibres(1)
    assert (section.area, section.inertia) == pytest.approx((area, inertia), rel=1e-11)
    assert (fibres.area.sum(), fibres.area @ fibres.y**2) == pytest.approx((area, inertia), rel=1e-11)
    assert fibres.area @ fibres.y == pytest.approx(0, abs=1e-11 * area * section.depth)


def test_catalogue_has_the_tabulated_properties_of_eurocodepy():
    rows = list(csv.DictReader((resources.files("fibre") / "data/european-sections.csv").read_text().splitlines()))
    assert len(rows) == len(catalogue_names()) == 90
    for row in rows:
        strong, weak = catalogue(row["name"], "strong"), catalogue(row["name"], "weak")
        ours = strong.area / 1e2, strong.inertia / 1e4, weak.inertia / 1e4, strong.lateral_moments(256)[0] / 1e4
        # The table has four figures.
        assert ours == pytest.approx([float(row[key]) for key in ("A_cm2", "Iy_cm4", "Iz_cm4", "Iz_cm4")], rel=6e-4)


@pytest.mark.parametrize("name", ["HEA 200", "hea200", "HE 200 A", "HEA-200"])
def test_catalogue_names_may_be_spelt_as_in_the_trade(name):
    assert catalogue(name) == ISection(190, 200, 6.5, 10, 18)


def test_stem_of_a_tee_points_to_positive_y_and_its_modulus_is_taken_at_the_outline():
    tee, centroid = TSection(80, 80, 9, 9), (720 * 4.5 + 639 * 44.5) / 1359
    assert (tee.bottom, tee.top) == pytest.approx((-centroid, 80 - centroid))
    assert tee.elastic_modulus == pytest.approx(tee.inertia / (80 - centroid))


def test_angle_has_its_heel_at_the_lowest_y_and_z_and_so_a_negative_product_of_inertia():
    angle = Angle(100, 65, 7)
    z, y = (651 * 3.5 + 455 * 32.5) / 1106, (651 * 53.5 + 455 * 3.5) / 1106
    assert (*angle.centroid, *angle.sides, angle.bottom) == pytest.approx((z, y, -z, 65 - z, -y))
    lateral = (93 * 7**3 + 7 * 65**3) / 12 + 651 * 455 / 1106 * 29**2
    assert angle.lateral_moments() == pytest.approx((lateral, -651 * 455 / 1106 * 29 * 50))


def test_flanges_of_a_channel_point_to_positive_z_or_for_the_weak_axis_to_positive_y():
    strong, weak = Channel(100, 80, 4, 6), Channel(100, 80, 4, 6, axis="weak")
    back = (960 * 40 + 352 * 2) / 1312
    assert (*strong.sides, weak.bottom, weak.top) == pytest.approx((-back, 80 - back) * 2)
    assert strong.lateral_moments() == pytest.approx((weak.inertia, 0))


def test_fillets_and_toes_add_and_take_a_square_less_a_quarter_circle():
    spandrel = 1 - math.pi / 4
    assert Angle(100, 65, 7, 10, toe_radius=5).area == pytest.approx(1106 + spandrel * (100 - 2 * 25))
    assert Channel(100, 80, 4, 6, 9).area == pytest.approx(1312 + 2 * spandrel * 81)
    assert TSection(80, 80, 9, 9, 7).area == pytest.approx(1359 + 2 * spandrel * 49)
    assert Box(100, 100, 5, 7.5, inner_radius=5).area == pytest.approx(1900 - 4 * spandrel * (7.5**2 - 25))


def test_moments_of_a_circular_segment_are_the_textbook_ones():
    (bar,), angle = Tube(20, 10).parts, math.pi / 3
    area, first = 100 * (angle - math.sin(2 * angle) / 2), 2000 * math.sin(angle) ** 3 / 3
    assert bar.moments(5, 99) == pytest.approx((area, first, 1e4 * (angle - math.sin(4 * angle) / 4) / 4), rel=1e-13)
    assert bar.width(np.array([-6.0, 8.0, 11.0])) == pytest.approx([16, 12, 0])


def test_positive_bore_offset_thins_the_wall_at_positive_y():
    assert Tube(90, 5, 2).top == pytest.approx(45 + 2 * 40**2 / 425)


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.floats(-1e4, 1e4), st.floats(-1e4, 1e4), st.integers(0, 7), st.booleans())
def test_polygon_is_the_same_wherever_it_lies_and_however_it_is_listed(z, y, first, backwards):
    points = np.roll(TEE, first, axis=0)[:: -1 if backwards else 1] + np.array([z, y])
    polygon, tee = Polygon(points.tolist()), TSection(80, 80, 9, 9)
    assert (polygon.area, polygon.inertia, polygon.top) == pytest.approx((tee.area, tee.inertia, tee.top), rel=1e-9)


@pytest.mark.parametrize(
    ("build", "key"),
    [
        (lambda: ISection(190, 5, 6.5, 10), "tw"),
        (lambda: ISection(19, 200, 6.5, 10), "tf"),
        (lambda: ISection(190, 200, 6.5, 10, r=90), "r"),
        (lambda: ISection(190, 200, 6.5, 10, axis="minor"), "axis"),
        (lambda: Rectangle(math.nan, 1), "h"),
        (lambda: Rectangle(1, -1), "b"),
        (lambda: Tube(10, 6), "t"),
        (lambda: Tube(90, 5, 5), "bore_offset"),
        (lambda: Box(100, 50, 25), "t"),
        (lambda: Polygon([(0, 0), (1, 1), (1, 0), (0, 1)]), "points"),
        (lambda: Polygon([(0, 0), (1, 0), (0, 1)], [[(5, 5), (6, 5), (5, 6)]]), "holes"),
        (lambda: Angle(100, 7, 7), "t"),
        (lambda: Angle(100, 65, 7, toe_radius=8), "toe_radius"),
        (lambda: Channel(100, 80, 4, 6, 45), "r"),
        (lambda: Box(100, 100, 2, 30, inner_radius=2), "inner_radius"),
        (lambda: catalogue("HEA 201"), "name"),
    ],
)
def test_impossible_section_is_refused_by_key(build, key):
    with pytest.raises(InputError) as caught:
        build()
    assert caught.value.key == key
