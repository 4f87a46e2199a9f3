"""Torsion constants against exact solutions and section-properties."""

import math

import numpy as np
import pytest

from fibre import Angle, Box, Channel, InputError, ISection, Polygon, Rectangle, TSection, Tube
from fibre.torsion import torsion_of

HALF = [(60, -200), (60, -188), (4, -188), (4, 184), (100, 184), (100, 200)]
LOPSIDED = Polygon([*HALF, *[(-z, y) for z, y in reversed(HALF)]])


@pytest.mark.parametrize(
    ("section", "constant", "warping", "centre"),
    [
        (ISection(300, 150, 7.1, 10.7, 15, axis="strong"), 197651, 1.24254e11, (0, 0)),
        (TSection(120, 100, 8, 12, 10), 86269, 3.16598e7, (0, -23.463)),
        (Angle(120, 80, 10, 11, toe_radius=5.5), 67309, 5.02748e7, (-14.151, -32.504)),
        (Channel(200, 80, 6, 11, 13), 88877, 1.18806e10, (-52.428, 0)),
        (Box(200, 100, 8, 20), 18134523, 3.70203e9, (0, 0)),
        (LOPSIDED, 394150, 2.21981e11, (0, 94.734)),
    ],
)
def test_torsion_constants_are_those_of_section_properties(section, constant, warping, centre):
    """Version 3.10.2, with triangles of 2.5 mm² and 24 points on each arc."""
    torsion = torsion_of(section)
    assert torsion.torsion_constant == pytest.approx(constant, rel=5e-3)
    assert torsion.warping_constant == pytest.approx(warping, rel=1e-2)
    assert torsion.shear_centre == pytest.approx(centre, abs=0.1)


@pytest.mark.parametrize("h", [10, 25, 400])
@pytest.mark.parametrize("tolerance", [1e-3, 1e-6])
def test_rectangle_has_saint_venants_constant_within_its_bound(h, tolerance):
    series = sum(math.tanh(n * math.pi * h / 20) / n**5 for n in range(1, 400, 2))
    torsion = torsion_of(Rectangle(h, 10), tolerance)
    exact = h * 1000 / 3 * (1 - 192 * 10 / (math.pi**5 * h) * series)
    assert abs(torsion.torsion_constant - exact) <= torsion.errors.torsion_constant <= tolerance * exact


def test_equilateral_triangle_has_saint_venants_constants():
    side = 60
    torsion = torsion_of(Polygon([(0, 0), (side, 0), (side / 2, side * math.sqrt(3) / 2)]))
    assert torsion.torsion_constant == pytest.approx(math.sqrt(3) * side**4 / 80, rel=1e-6)
    assert torsion.warping_constant == pytest.approx(math.sqrt(3) * side**6 / 40320, rel=1e-4)


def test_tube_has_its_polar_moment_and_does_not_warp():
    torsion = torsion_of(Tube(100, 5))
    assert torsion.torsion_constant == pytest.approx(math.pi * (100**4 - 90**4) / 32, rel=1e-4)
    assert (torsion.warping_constant, torsion.shear_centre) == (0, (0, 0))
    assert torsion.errors.warping_constant < 1e-6 * Tube(100, 5).area * torsion.polar_radius**4


def test_warping_function_of_a_thin_i_is_y_times_z_in_its_flanges():
    z, y = np.array([70, -70, 35]), np.array([149, 149, -149])
    assert torsion_of(ISection(300, 150, 2, 2, axis="strong")).warping(z, y) == pytest.approx(y * z, rel=1e-3)


def test_tolerance_of_0_is_refused():
    with pytest.raises(InputError, match="tolerance"):
        torsion_of(Rectangle(10, 10), 0)
