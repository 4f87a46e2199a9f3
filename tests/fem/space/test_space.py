"""Finite elements in space. The closed forms are from Timoshenko and Gere, Theory of Elastic Stability, ch. 5 and 6."""

import math
from dataclasses import replace

import pytest

import fem
from fem.space import collapse, critical_loads, load_path
from fibre import Brace, Channel, Column, ElasticPlastic, InputError, ISection, Lateral, Loads, Polygon, Rectangle
from fibre.torsion import torsion_of

E, G = 210000, 210000 / 2.6
STEEL = ElasticPlastic(E, 235)
BEAM = ISection(300, 150, 15, 15, 10, axis="strong")
MOMENTS = Loads(moments=(1e6, 1e6))


def test_beam_under_a_uniform_moment_buckles_at_the_classical_moment():
    """Iz, J and Cw are from section-properties 3.10.2."""
    (mode,), waves = critical_loads(Column(BEAM, STEEL, 5000, loads=MOMENTS), modes=1), math.pi**2 / 5000**2
    moment = math.sqrt(E * 8521905 * waves * (G * 706432 + E * 1.689515e11 * waves))
    assert (mode.mode, mode.load_factor) == ("lateral-torsional", pytest.approx(moment / 1e6, rel=5e-4))


def test_cruciform_strut_twists_at_the_torsional_load():
    arm = [(3, -3), (80, -3), (80, 3)]
    turned = [((z + 1j * y) * 1j**quarter) for quarter in range(4) for z, y in arm]
    section = Polygon([(point.real, point.imag) for point in turned])
    torsion, (mode,) = torsion_of(section), critical_loads(Column(section, STEEL, 1500), modes=1)
    stiffness = G * torsion.torsion_constant + math.pi**2 * E * torsion.warping_constant / 1500**2
    assert (mode.mode, mode.load) == (
        "torsional",
        pytest.approx(stiffness * section.area / (2 * section.inertia), 1e-3),
    )


def test_channel_strut_has_a_flexural_and_a_flexural_torsional_load():
    section, waves = Channel(200, 80, 6, 11), math.pi**2 / 4000**2
    torsion, modes = torsion_of(section), critical_loads(Column(section, STEEL, 4000), modes=4)
    bending = E * section.inertia * waves
    twisting = (G * torsion.torsion_constant + E * torsion.warping_constant * waves) / torsion.polar_radius**2
    share, both = 1 - (torsion.shear_centre[0] / torsion.polar_radius) ** 2, bending + twisting
    coupled = (both - math.sqrt(both**2 - 4 * share * bending * twisting)) / (2 * share)
    weak = E * Channel(200, 80, 6, 11, axis="weak").inertia * waves
    lowest = {mode.mode: mode.load for mode in reversed(modes)}
    assert lowest == pytest.approx({"flexural": weak, "flexural-torsional": coupled}, rel=1e-3)


@pytest.mark.parametrize("name", ["hea200-strong-80", "tee-one-end", "tube-swiss"])
def test_member_held_along_its_length_has_the_plane_small_rotation_load(reference, name):
    column, row = reference(name)
    braces = [Brace(at, holds=["z", "twist"]) for at in (0.2, 0.4, 0.6, 0.8)]
    result = collapse(replace(column, braces=braces, lateral=Lateral(bow=0)))
    assert result.n_bar == pytest.approx(float(row["n_bar_second_order"]), rel=result.error + 5e-5)
    assert result.error <= 1e-3


def test_stocky_propped_beam_reaches_the_mechanism_of_simple_plastic_theory():
    beam = Column(Rectangle(40, 100), STEEL, 1000, bow=0, supports="fixed-pinned", loads=Loads(uniform=10))
    result, plastic = collapse(replace(beam, lateral=Lateral(bow=0))), 235 * 100 * 40**2 / 4
    assert result.stop == "section"
    assert result.load_factor == pytest.approx((6 + 4 * math.sqrt(2)) * plastic / 1e7, rel=result.error)


def test_drawn_path_twists_and_falls_from_the_collapse_load():
    beam = Column(BEAM, STEEL, 5000, loads=MOMENTS, lateral=Lateral())
    path = load_path(beam, fall=0.95)
    assert path.load_factor.max() == pytest.approx(fem.collapse(beam).load_factor, rel=5e-3)
    assert path.load_factor[-1] <= 0.95 * path.load_factor.max()
    assert abs(path.twist[-1]).max() > abs(path.twist[path.collapse]).max() > 0


def test_solver_that_runs_out_of_steps_gives_no_load(monkeypatch):
    monkeypatch.setattr("fem.space.tracing._MOST_STATES", 4)
    result = collapse(Column(BEAM, STEEL, 5000, loads=MOMENTS, lateral=Lateral()))
    assert (result.load_factor, result.stop) == (None, "step-limit")


def test_member_in_the_plane_is_refused():
    with pytest.raises(InputError, match="lateral"):
        collapse(Column(BEAM, STEEL, 5000))
