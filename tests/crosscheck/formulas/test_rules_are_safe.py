"""The design rules never leave a check out, and never call a slender section effective in silence."""

import math
from dataclasses import replace

import numpy as np
import pytest

import fem
from crosscheck import formulas
from fibre import (
    Angle,
    Box,
    Brace,
    Column,
    ElasticPlastic,
    ISection,
    Lateral,
    Loads,
    Polygon,
    RambergOsgood,
    Tube,
    TwoStage,
    catalogue,
)
from tests.hard_cases import hard

STEEL, ALLOY, STAINLESS = ElasticPlastic(210000, 355), RambergOsgood(70000, 160, 12), TwoStage(200000, 280, 6, 600)
NAMES = "L 60x60x8", "L 150x90x10", "WT7x45", "WT6x13", "UPE 200", "IPE 300", "HEB 200", "RHS 200x100x8", "CHS 114.3x5"


def loads_of(column):
    return {key: rule.load_factor or rule.load for key, rule in formulas.design_rules(column).items()}


def test_aluminium_angle_is_checked_for_flexure_about_its_minor_principal_axis():
    """EN 1999-1-1, (6.50), with the tabulated i = 11.6 mm of EN 10056-1."""
    assert list(loads_of(hard("aluminium-angle")).values()) == pytest.approx([95.1e3, 82.9e3], rel=1e-3)


def test_mode_of_an_equal_angle_that_does_not_twist_is_called_flexural():
    angle = hard("aluminium-angle")
    lowest = fem.space.critical_loads(angle)[0], formulas.buckling_loads(angle)[0], formulas.out_of_plane(angle)
    assert [(state.mode, state.moves) for state in lowest] == [("flexural", ("y", "z"))] * 3
    assert fem.space.critical_loads(replace(angle, section=Angle(100, 100, 4)))[0].mode == "flexural-torsional"


@pytest.mark.parametrize("seed", range(60))
def test_freeing_a_member_never_raises_its_resistance(seed):
    draw = np.random.default_rng([25, seed])
    section = catalogue(NAMES[seed % len(NAMES)], str(draw.choice(["weak", "strong"])))
    material = [STEEL, ALLOY, STAINLESS, STEEL][draw.integers(4)]
    bent = material is STEEL and draw.random() < 0.6
    loads = Loads(axial=1e5 * draw.random(), moments=tuple(2e7 * draw.uniform(-1, 1, 2))) if bent else None
    held = Column(section, material, lambda_bar=draw.uniform(0.2, 2), loads=loads)
    clamped = replace(held, lateral=Lateral(supports="clamped-clamped"))
    braced = replace(held, lateral=Lateral(), braces=[Brace(draw.uniform(0.2, 0.8), holds=["z", "twist"])])
    free = replace(held, lateral=Lateral())
    for before, after in (held, clamped), (held, braced), (held, free), (clamped, free), (braced, free):
        stiffer, freer = loads_of(before), loads_of(after)
        for key in stiffer.keys() & freer.keys():
            assert freer[key] <= stiffer[key] * (1 + 1e-5), key


@pytest.mark.parametrize(
    ("section", "material", "note"),
    [
        (Box(100, 100, 3.2), RambergOsgood(70000, 260, 25), "class 4 of EN 1999-1-1."),
        (Box(100, 100, 4.0), RambergOsgood(70000, 160, 25), "if the alloy is of buckling class B"),
        (Tube(200, 2), ALLOY, "class 4 of EN 1999-1-1"),
        (Angle(80, 80, 4), ALLOY, "class 4 of EN 1999-1-1"),
        (Box(120, 120, 3), STAINLESS, "class 4 of EN 1993-1-4"),
        (ISection(150, 160, 6, 5), STAINLESS, "class 4 of EN 1993-1-4"),
        (catalogue("SHS 300x300x8"), STEEL, "class 4 of EN 1993-1-1"),
        (Polygon([(0, 0), (100, 0), (100, 1), (1, 1), (1, 100), (0, 100)]), STEEL, "not classified"),
        (Box(100, 100, 8), ALLOY, None),
        (Box(100, 100, 4), STAINLESS, None),
    ],
)
def test_slender_section_gets_a_note(section, material, note):
    notes = [text for text in formulas.design_notes(Column(section, material, 1200)) if "class" in text]
    assert [note in text for text in notes] == [True] * bool(note)


@pytest.mark.parametrize("name", ["IPE 600", "IPE 270", "RHS 250x150x5"])
@pytest.mark.parametrize("length", [3000, 6000, 14000])
def test_trace_of_an_eccentricity_changes_no_class(name, length):
    centred = replace(hard("class-4-eccentric"), section=catalogue(name, "strong"), eccentricity=0, length=length)
    rules = [formulas.design_rules(each)["en1993-1-1"] for each in (centred, replace(centred, eccentricity=0.01))]
    assert rules[0].details["class"] == rules[1].details["class"]
    assert math.isclose(rules[0].load, rules[1].load, rel_tol=2e-3)


def test_every_rule_takes_the_curve_of_the_stated_fabrication():
    """Table 6.2 has curve b for a welded box."""
    box = hard("welded-box")
    assert formulas.choose_curve(box) == formulas.design_estimate(box).details["curve"] == "b"
    assert formulas.choose_curve(box, "rolled") == "a0"
