"""The parts of the solver in space, each on its own."""

import numpy as np
import pytest

from fibre import Angle, Box, Brace, Channel, Column, ISection, Lateral, Loads, RambergOsgood, Stop, Tube, TwoStage
from fibre.classic.space.bar import Bar
from fibre.classic.space.bounds import extrapolated
from fibre.classic.space.cross_section import cross_section
from fibre.classic.space.grid import loading_on, member_on, stations
from fibre.classic.space.kernel.newton import Control
from fibre.classic.space.laws import pieces_of
from fibre.torsion import torsion_of

ALLOY = RambergOsgood(70000, 250, 10)


@pytest.mark.parametrize(
    "section", [ISection(300, 150, 7, 11, 15), Angle(100, 65, 7, 10), Box(120, 80, 5, 10), Tube(100, 5)]
)
def test_coarse_fibres_keep_the_sections_area_and_inertias(section):
    torsion = torsion_of(section)
    fibres = cross_section(Column(section, ALLOY, 1000).fibre_section, torsion, 4).fibres
    area, (centre_z, centre_y) = fibres.area, torsion.shear_centre
    y, z, warping = centre_y - fibres.levers[0], centre_z - fibres.levers[1], fibres.levers[2]
    assert area.sum() == pytest.approx(section.area, rel=1e-5)
    assert [area @ y**2, area @ z**2, area @ (y * z)] == pytest.approx(
        [section.inertia, *section.lateral_moments()], abs=1e-4 * section.inertia
    )
    assert area @ warping**2 == pytest.approx(torsion.warping_constant)


@pytest.mark.parametrize("material", [ALLOY, RambergOsgood(70000, 250, 80), TwoStage(200000, 280, 7, 580)])
def test_cubic_pieces_follow_a_curved_law(material):
    stress = np.linspace(0.01, 1.05, 300) * material.fy
    strain, pieces = material.strain(stress), pieces_of(material.curve)
    rows = pieces[np.searchsorted(pieces[:, 1], strain)]
    fitted = np.polynomial.polynomial.polyval(strain - rows[:, 0], rows[:, 2:].T, tensor=False)
    assert fitted == pytest.approx(stress, abs=1e-6 * material.fy)


def test_stiffness_is_the_derivative_of_the_residual_in_a_yielded_and_twisted_state():
    loads = Loads(axial=1e4, uniform=2, points=[(1, 300)], height=50, lateral_moments=(0, 1e5))
    column = Column(
        Channel(100, 80, 4, 4),
        ALLOY,
        1500,
        bow=2,
        supports="fixed-free",
        eccentricity=20,
        braces=[Brace(0.4, 50, ["z"]), Brace(0.4, 1e6, ["twist"])],
        lateral=Lateral(3, 0.05, eccentricity=(0, 10)),
        loads=loads,
    )
    torsion, xi = torsion_of(column.section), stations(column, 2)
    member = member_on(column, torsion, xi)
    bar = Bar(member, cross_section(column.fibre_section, torsion, 4), 20)
    bar.loads = bar.unloaded, loading_on(column, loads, xi)

    def residual(state):
        bar.attempt(state, 1.0, Control(np.zeros_like(state), 0.0, 0.0, 0.0, 0))
        return bar.work.residual.copy()

    shape = np.outer(np.concatenate([[0], xi**2, [2 / 1500]]), [0, 60, -40, 0.4]) - [2e-3, 0, 0, 0]
    state = member.initial + shape.ravel() * member.free
    residual(state)
    band, size = bar.work.band.copy(), len(state)
    lower = sum(np.diag(band[: size - distance, distance], -distance) for distance in range(band.shape[1]))
    free = np.flatnonzero(member.free)
    scale = 1 / np.sqrt(np.abs(band[:, 0]))
    steps = 1e-3 * np.diag(scale)[free]
    differenced = np.array([scale * (residual(state + step) - residual(state - step)) / 2e-3 for step in steps])
    assert differenced == pytest.approx(((lower + np.tril(lower, -1).T) * np.outer(scale, scale))[free], abs=1e-6)


def test_extrapolation_is_exact_at_second_order():
    load, error = extrapolated({fineness: 7 + 0.1 / fineness**2 for fineness in (2, 3, 4, 6)}, Stop.PEAK)
    assert load == pytest.approx(7, rel=1e-12)
    assert error > 0


@pytest.mark.parametrize("order", [1, 1.5, 3])
def test_bound_holds_at_other_orders(order):
    series = 2, 3, 4, 6, 8, 12, 16
    for count in range(4, len(series) + 1):
        load, error = extrapolated({fineness: 1 + 0.1 / fineness**order for fineness in series[:count]}, Stop.PEAK)
        assert abs(load - 1) <= error * load
