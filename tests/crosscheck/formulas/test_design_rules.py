"""The standards' rules. Worked values use the standards' own Φ form, and the makers' section tables."""

import math
from dataclasses import replace

import pytest

from crosscheck import formulas
from crosscheck.formulas.rules import annex_b
from crosscheck.formulas.rules.classes import section_class
from fibre import (
    Box,
    Brace,
    Column,
    Elastic,
    ElasticPlastic,
    ISection,
    Lateral,
    Loads,
    RambergOsgood,
    Rectangle,
    TSection,
    Tube,
    TwoStage,
    Welded,
    Zone,
    catalogue,
)

S235, ALLOY, STAINLESS = ElasticPlastic(210000, 235), RambergOsgood(70000, 250, 20), TwoStage(200000, 280, 6, 600)
IPE, HEB = catalogue("IPE 400", "strong"), catalogue("HEB 200", "strong")
# IPE 400 and HEB 200: A, Iy, Iz, Wpl,y, Wpl,z, J and Cw, in mm. The tables' J is about 1 % from the outline's.
IPE_TABLE = 8446, 23130e4, 1318e4, 1307e3, 229.0e3, 51.08e4, 490.0e9
HEB_TABLE = 7808, 5696e4, 2003e4, 642.5e3, 305.8e3, 59.28e4, 171.1e9


def chi(slenderness, alpha, plateau=0.2, beta=1.0):
    phi = (1 + alpha * (slenderness - plateau) + beta * slenderness**2) / 2
    return min(1 / (phi + math.sqrt(phi**2 - beta * slenderness**2)), 1.0)


def slenderness(area, inertia, length):
    return length / math.sqrt(inertia / area) / (math.pi * math.sqrt(210000 / 235))


def uniform_mcr(table, length):
    sideways = math.pi**2 * 210000 * table[2] / length**2
    return sideways * math.sqrt(table[6] / table[2] + 210000 / 2.6 * table[5] / sideways)


def steel(column):
    return formulas.design_rules(column)["en1993-1-1"]


def test_hot_finished_tube_has_the_resistance_of_the_designers_guide():
    """Gardner and Nethercot, Designers' Guide to EN 1993-1-1, example 6.7 (recalled): 1836.5 kN."""
    found = steel(Column(catalogue("CHS 244.5x10"), ElasticPlastic(210000, 275), 4000))
    assert found.load == pytest.approx(1836.5e3, rel=1e-3)
    assert found.details == {"clause": "EN 1993-1-1 §6.3.1.2", "curve": "a", "class": "1"}
    assert found.load_factor is None


@pytest.mark.parametrize(
    ("section", "material", "keys", "key", "alpha", "plateau"),
    [
        (HEB, S235, {}, "en1993-1-1", 0.34, 0.2),
        (IPE, S235, {}, "en1993-1-1", 0.21, 0.2),
        (IPE, S235, {"fabrication": "welded"}, "en1993-1-1", 0.34, 0.2),
        (IPE, S235, {"residual": Welded()}, "en1993-1-1", 0.34, 0.2),
        (catalogue("SHS 100x100x5"), S235, {}, "en1993-1-1", 0.21, 0.2),
        (catalogue("HSS8x8x1/2"), S235, {}, "en1993-1-1", 0.49, 0.2),
        (Box(100, 100, 5), S235, {"fabrication": "cold-formed"}, "en1993-1-1", 0.49, 0.2),
        (catalogue("L 100x100x10"), S235, {}, "en1993-1-1", 0.34, 0.2),
        (Tube(90, 5), STAINLESS, {}, "en1993-1-4", 0.49, 0.4),
        (HEB, S235, {"metal": "stainless", "fabrication": "welded"}, "en1993-1-4", 0.49, 0.2),
        (catalogue("HEB 200"), STAINLESS, {"fabrication": "welded"}, "en1993-1-4", 0.76, 0.2),
        (catalogue("UPE 200"), STAINLESS, {"fabrication": "cold-formed"}, "en1993-1-4", 0.49, 0.4),
        (Tube(90, 5), ALLOY, {}, "en1999-class-a", 0.20, 0.1),
        (Tube(90, 5), ALLOY, {}, "en1999-class-b", 0.32, 0.0),
    ],
)
def test_centred_column_takes_the_curve_of_its_metal_and_fabrication(section, material, keys, key, alpha, plateau):
    column, expected = Column(section, material, lambda_bar=0.9, **keys), chi(0.9, alpha, plateau)
    assert formulas.design_rules(column)[key].n_bar == pytest.approx(expected)
    assert pytest.approx(expected) in [curve(0.9) for curve in formulas.design_curves(column).values()]


def test_held_force_counts_towards_the_resistance():
    alone = steel(Column(HEB, S235, 5000)).load
    found = steel(Column(HEB, S235, 5000, loads=Loads(axial=1e5, held=Loads(axial=3e5))))
    assert (found.load, found.load_factor) == pytest.approx((alone, (alone - 3e5) / 1e5))


def test_column_in_space_takes_the_weakest_of_its_modes():
    expected = chi(slenderness(HEB_TABLE[0], HEB_TABLE[2], 5000), 0.49)
    assert steel(Column(HEB, S235, 5000, lateral=Lateral())).n_bar == pytest.approx(expected, rel=5e-4)


@pytest.mark.parametrize(
    ("material", "key", "clause", "alpha", "plateau"),
    [
        (S235, "en1993-1-1", "EN 1993-1-1 §6.3.1.4", 0.49, 0.2),
        (STAINLESS, "en1993-1-4", "EN 1993-1-4 §5.4.2", 0.34, 0.2),
        (ALLOY, "en1999-class-a", "EN 1999-1-1 §6.3.1.4", 0.20, 0.6),
    ],
)
def test_tee_in_space_is_checked_at_its_flexural_torsional_load(material, key, clause, alpha, plateau):
    column = Column(TSection(100, 80, 4, 4), material, 1500, lateral=Lateral())
    twisting = math.sqrt(column.squash_load / formulas.buckling_loads(column)[0].load)
    found = formulas.design_rules(column)[key]
    assert (found.n_bar, found.details["clause"]) == (pytest.approx(chi(twisting, alpha, plateau)), clause)


@pytest.mark.parametrize(
    ("key", "made", "alpha", "plateau", "beta"),
    [
        ("en1993-1-1", "rolled", 0.34, 0.2, 1.0),
        ("en1993-1-1", "welded", 0.76, 0.2, 1.0),
        ("en1993-1-1-rolled", "rolled", 0.49, 0.4, 0.75),
        ("en1993-1-1-rolled", "welded", 0.76, 0.4, 0.75),
    ],
)
def test_deep_beam_under_uniform_moment_has_its_worked_buckling_resistance(key, made, alpha, plateau, beta):
    beam = Column(IPE, S235, 6000, loads=Loads(moments=(1e6, 1e6)), lateral=Lateral(), fabrication=made)
    plastic = IPE_TABLE[3] * 235
    relative = math.sqrt(plastic / uniform_mcr(IPE_TABLE, 6000))
    assert formulas.lateral_slenderness(beam) == pytest.approx(relative, rel=5e-3)
    found, reduction = formulas.design_rules(beam)[key], chi(relative, alpha, plateau, beta)
    assert (found.load_factor * 1e6, found.load) == pytest.approx((reduction * plastic, 0), rel=6e-3)
    assert pytest.approx(reduction) in [curve(relative) for curve in formulas.beam_curves(beam).values()]


def test_rolled_case_never_exceeds_the_critical_moment():
    assert formulas.lateral_torsional_curve(2.5, "b", rolled=True) == pytest.approx(1 / 2.5**2)
    assert formulas.lateral_torsional_curve(0.4, "d", rolled=True) == 1


def test_beam_held_in_its_plane_reaches_its_plastic_moment_or_in_class_3_its_elastic_one():
    loads = Loads(uniform=8e6 / 6000**2)
    assert steel(Column(IPE, S235, 6000, loads=loads)).load_factor == pytest.approx(IPE_TABLE[3] * 235e-6, rel=5e-4)
    thin = ISection(300, 250, 8, 10, axis="strong")
    found = steel(Column(thin, S235, 6000, loads=loads))
    assert (found.load_factor, found.details["class"]) == (pytest.approx(thin.elastic_modulus * 235e-6), "3")


def test_interaction_factors_are_those_of_metku():
    """metku 0.1.35, by Kristo Mela: `en1993_1_1.kyy`, `kzz` and `kzy`, for n = 0.4, Cm = 0.9 and CmLT = 0.6."""
    stocky, middling, slender = (annex_b.Axis(each, 0.4, 0.9) for each in (0.3, 0.7, 1.3))
    ours = [annex_b.k_yy(middling, plastic=True), *(annex_b.k_yy(slender, plastic=each) for each in (True, False))]
    ours += [annex_b.k_zz(axis, plastic=True, open_section=True) for axis in (middling, slender)]
    ours += [annex_b.k_zz(middling, plastic=True, open_section=False)]
    ours += [annex_b.k_zy_if_it_twists(axis, 0.6, plastic=axis is not slender) for axis in (middling, stocky, slender)]
    assert ours == pytest.approx([1.08, 1.188, 1.116, 1.188, 1.404, 1.08, 0.92, 0.9, 0.942857])


@pytest.mark.parametrize(
    ("ends", "span", "expected"),
    [
        ((10, 5), None, (0.8, 0.8)),
        ((10, -10), None, (0.4, 0.4)),
        ((0, 0), 8, (0.95, 0.9)),
        ((4, 2), 8, (0.975, 0.95)),
        ((-4, -2), 8, (0.925, 0.85)),
        ((-4, 1), 8, (0.9375, 0.875)),
        ((10, 2), 8, (0.84, 0.84)),
        ((10, 2), -6, (0.58, 0.48)),
        ((10, -5), -6, (0.63, 0.58)),
    ],
)
def test_equivalent_moment_factor_is_that_of_metku(ends, span, expected):
    assert [annex_b.moment_factor(ends, span, uniform=each) for each in (True, False)] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("keys", "loads", "buckling_length", "moment", "factor"),
    [
        ({}, {"moments": (40e6, 20e6)}, 6000, 40e6, 0.8),
        ({"eccentricity": 100}, {}, 6000, 40e6, 1.0),
        ({}, {"uniform": 8}, 6000, 36e6, 0.95),
        ({}, {"points": [(0.5, 2e4)]}, 6000, 30e6, 0.9),
        ({"supports": "fixed-free"}, {"points": [(1, 4e3)]}, 12000, 24e6, 0.9),
        ({"braces": [Brace(0.5)]}, {"moments": (40e6, 40e6)}, 3000, 40e6, 0.6 - 0.4 / 2),
    ],
)
def test_beam_column_in_its_plane_just_meets_equation_6_61_or_its_section_check(
    keys, loads, buckling_length, moment, factor
):
    found = steel(Column(HEB, S235, 6000, loads=Loads(axial=4e5, **loads), **keys))
    area, inertia, _, modulus = HEB_TABLE[:4]
    relative, n, m = (
        slenderness(area, inertia, buckling_length),
        found.load / area / 235,
        found.load_factor * moment / modulus / 235,
    )
    buckling = n / chi(relative, 0.34)
    member = buckling + factor * (1 + min(relative - 0.2, 0.8) * buckling) * m
    section = m * (1 - (1 - 2 * 200 * 15 / area) / 2) / (1 - n)
    assert max(member, section) == pytest.approx(1, abs=1e-3)
    assert ("6.61" if member > section else "6.2.9") in found.details["clause"]


def test_biaxial_beam_column_just_meets_equation_6_62():
    loads = Loads(axial=3e5, moments=(40e6, 40e6), lateral_moments=(10e6, 0))
    found = steel(Column(HEB, S235, 5000, loads=loads, lateral=Lateral()))
    area, _, inertia, major, minor = HEB_TABLE[:5]
    relative = slenderness(area, inertia, 5000)
    n = found.load / (chi(relative, 0.49) * area * 235)
    beam = chi(math.sqrt(major * 235 / uniform_mcr(HEB_TABLE, 5000)), 0.21) * major * 235
    k_zy, k_zz = 1 - 0.1 * min(relative, 1) * n / 0.75, 0.6 * (1 + min(2 * relative - 0.6, 1.4) * n)
    total = n + found.load_factor * (k_zy * 40e6 / beam + k_zz * 10e6 / (minor * 235))
    assert (total, found.details["clause"]) == (pytest.approx(1, abs=1e-3), "EN 1993-1-1 §6.3.3 (6.62), Annex B")


def test_member_gets_the_same_resistance_whichever_way_its_section_is_turned():
    upright = Column(HEB, S235, 5000, loads=Loads(3e5, (40e6, 0), lateral_moments=(5e6, 5e6)), lateral=Lateral())
    turned = replace(upright, section=catalogue("HEB 200"), loads=Loads(3e5, (5e6, 5e6), lateral_moments=(40e6, 0)))
    assert steel(turned).load_factor == pytest.approx(steel(upright).load_factor)


@pytest.mark.parametrize(
    ("section", "reduced"),
    [
        (Rectangle(100, 40), 1 - 0.6**2),
        (Tube(100, 8), 1 - 0.6**1.7),
        (Box(100, 100, 10), 0.4 / (1 - (1 - 2000 / 3600) / 2)),
        (ISection(200, 200, 10, 15), 1 - ((0.6 - 17 / 77) / (1 - 17 / 77)) ** 2),
    ],
)
def test_tie_under_a_moment_has_the_reduced_plastic_moment_of_6_2_9(section, reduced):
    loads = Loads(moments=(1e6, 0), held=Loads(axial=-0.6 * section.area * 235))
    found = steel(Column(section, S235, 1000, loads=loads))
    assert found.load_factor * 1e6 == pytest.approx(reduced * formulas.plastic_modulus(section) * 235)


@pytest.mark.parametrize(
    ("name", "fy", "in_compression", "in_bending"),
    [
        ("IPE 400", 235, 3, 1),
        ("IPE 400", 355, 4, 1),
        ("HEA 200", 355, 2, 2),
        ("HEA 300", 355, 3, 3),
        ("HEB 200", 460, 1, 1),
    ],
)
def test_class_of_a_rolled_section_is_that_of_the_makers_tables(name, fy, in_compression, in_bending):
    section = catalogue(name, "strong")
    assert section_class(section, fy, section.area * fy, {}) == in_compression
    assert section_class(section, fy, 0, {"y": 1.0}) == in_bending


@pytest.mark.parametrize(
    ("column", "reason"),
    [
        (Column(Tube(90, 5), ALLOY, 2000, eccentricity=10), "EN 1999-1-1 is covered only for a centred force"),
        (Column(Tube(90, 5), ALLOY, 2000, fabrication="welded"), "welds"),
        (Column(TSection(80, 80, 9, 9), S235, 2000, eccentricity=10), "Annex B"),
        (Column(HEB, S235, 2000, zones=[Zone("web", material=ElasticPlastic(210000, 355))]), "zones"),
        (Column(HEB, S235, 2000, loads=Loads(axial=-1)), "no compression"),
        (Column(HEB, S235, 2000, loads=Loads(uniform=1, held=Loads(axial=2e6))), "held loads alone"),
        (Column(catalogue("L 100x100x10"), S235, 2000, loads=Loads(uniform=1), lateral=Lateral()), "principal"),
    ],
)
def test_member_outside_the_covered_clauses_gets_no_number_and_a_reason(column, reason):
    assert formulas.design_rules(column) == {}
    assert reason in list(formulas.design_notes(column))[-1]


def test_notes_name_only_what_was_assumed():
    column = Column(catalogue("HSS8x8x1/2"), STAINLESS, 3000)
    metal, made = formulas.design_notes(column)
    assert "is stainless steel" in metal
    assert "is cold-formed" in made
    assert list(formulas.design_notes(replace(column, metal="steel", fabrication="welded"))) == []
    assert list(formulas.design_notes(replace(column, material=Elastic(210000)))) == []
