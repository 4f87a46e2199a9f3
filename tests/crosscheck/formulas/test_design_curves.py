"""The standards' curves against their printed tables and published examples."""

import csv
import math
import pickle
from importlib import resources

import numpy as np
import pytest

from crosscheck.formulas import aisc_curve, choose_curve, design_curves, en1993_curve, en1999_curve, ssrc_curve
from fibre import Box, Column, ElasticPlastic, InputError, ISection, RambergOsgood, Rectangle, TSection, Tube, catalogue


def column(section, fy=235):
    return Column(section, ElasticPlastic(210000, fy), lambda_bar=1)


@pytest.mark.parametrize(("curve", "chi"), {"a0": 0.7253, "a": 0.6656, "b": 0.5970, "c": 0.5399, "d": 0.4671}.items())
def test_en1993_gives_the_tabulated_reduction_at_unit_slenderness(curve, chi):
    assert en1993_curve(1.0, curve) == pytest.approx(chi, abs=5e-5)  # ENV 1993-1-1, Table 5.5.2, for a to d.
    assert en1993_curve(0.15, curve) == pytest.approx(1)


@pytest.mark.parametrize(("name", "alpha", "plateau"), [("A", 0.20, 0.10), ("b", 0.32, 0.0)])
@pytest.mark.parametrize("lambda_bar", [0.3, 1.0, 2.5])
def test_en1999_is_the_standards_formula_in_phi(name, alpha, plateau, lambda_bar):
    phi = (1 + alpha * (lambda_bar - plateau) + lambda_bar**2) / 2
    assert en1999_curve(lambda_bar, name) == pytest.approx(1 / (phi + math.sqrt(phi**2 - lambda_bar**2)))


@pytest.mark.parametrize(("slenderness", "design_stress"), [(50, 37.5), (100, 21.7), (150, 10.0), (200, 5.65)])
def test_aisc_gives_the_manuals_available_stress(slenderness, design_stress):
    # Steel Construction Manual, table of available critical stress: Fy = 50 ksi, E = 29000 ksi, φ = 0.9.
    assert float(f"{45 * aisc_curve(slenderness / math.pi * math.sqrt(50 / 29000)):.3g}") == design_stress


@pytest.mark.parametrize(("curve", "alpha"), [(1, 0.103), (2, 0.293), (3, 0.622)])
def test_ssrc_pieces_join_and_follow_rondal_and_maquois_fit(curve, alpha):
    x = np.linspace(0.15, 5.5, 10701)
    loads = np.array([ssrc_curve(value, curve) for value in x])
    total = 1 + alpha * (x - 0.15) + x**2  # Rondal and Maquoi (1979), Single equation for SSRC column-strength curves.
    assert np.abs(np.diff(loads)).max() < 2e-3
    assert loads == pytest.approx(2 / (total + np.sqrt(total**2 - 4 * x**2)), abs=0.03)


def test_chosen_curves_are_those_of_the_catalogue():
    text = (resources.files("fibre") / "data" / "european-sections.csv").read_text(encoding="utf-8")
    rows = list(csv.DictReader(text.splitlines()))
    chosen = [[choose_curve(column(catalogue(row["name"], axis))) for axis in ("strong", "weak")] for row in rows]
    assert len(rows) == 90
    assert chosen == [[row["curve_y"], row["curve_z"]] for row in rows]


@pytest.mark.parametrize(
    ("section", "fabrication", "mild", "high_strength"),
    [
        (ISection(600, 300, 12, 20), "rolled", "b", "a0"),
        (ISection(600, 300, 30, 60, axis="strong"), "rolled", "b", "a"),
        (ISection(300, 300, 11, 19), "rolled", "c", "a"),
        (ISection(520, 450, 70, 110, axis="strong"), "rolled", "d", "c"),
        (ISection(600, 300, 12, 20, axis="strong"), "welded", "b", "b"),
        (ISection(600, 300, 30, 60), "welded", "d", "d"),
        (Tube(100, 5), "rolled", "a", "a0"),
        (Tube(100, 50), "rolled", "c", "c"),
        (Box(200, 100, 8), "cold-formed", "c", "c"),
        (Box(200, 100, 8), "welded", "b", "b"),
        (Box(200, 100, 8), "thick-welded", "c", "c"),
        (Box(400, 400, 8), "thick-welded", "b", "b"),
        (TSection(80, 80, 9, 9), "rolled", "c", "c"),
    ],
)
def test_choice_of_curve_follows_table_6_2(section, fabrication, mild, high_strength):
    assert [choose_curve(column(section, fy), fabrication) for fy in (355, 460)] == [mild, high_strength]


def test_each_metal_gets_its_own_standards_and_they_can_be_sent_to_workers():
    steel = pickle.loads(pickle.dumps(design_curves(column(catalogue("IPE 160")))))
    assert [curve(1.0) for curve in steel.values()] == pytest.approx([0.597, 0.658, 0.745, 0.611, 0.477], abs=1e-3)
    assert next(iter(steel)) == "EN 1993-1-1 §6.3.1.2, curve b"
    alloy = design_curves(Column(Rectangle(10, 10), RambergOsgood(70000, 240, 20), 500))
    assert list(alloy) == ["EN 1999-1-1 §6.3.1.2, class A", "EN 1999-1-1 §6.3.1.2, class B"]


@pytest.mark.parametrize(
    ("key", "call"),
    [
        ("curve", lambda: en1993_curve(1, "e")),
        ("curve", lambda: ssrc_curve(1, 4)),
        ("buckling_class", lambda: en1999_curve(1, "C")),
        ("lambda_bar", lambda: aisc_curve(-1)),
        ("fabrication", lambda: choose_curve(column(Tube(100, 5)), "cast")),
    ],
)
def test_bad_input_names_its_key(key, call):
    with pytest.raises(InputError) as caught:
        call()
    assert caught.value.key == key
