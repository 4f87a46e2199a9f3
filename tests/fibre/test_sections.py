"""The statement of the problem is shared by both solvers, so it is tested against exact values on its own."""

import csv
import math
from importlib import resources

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fibre import (
    Box,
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
        (lambda: catalogue("HEA 201"), "name"),
    ],
)
def test_impossible_section_is_refused_by_key(build, key):
    with pytest.raises(InputError) as caught:
        build()
    assert caught.value.key == key
