"""Columns with the laws of stainless and hot-rolled steel, welds, angles and channels.

They are a set of their own, since a solver for the default set need not know these classes.
"""

import fibre
from crosscheck.checking.suites.columns import STEEL, WEAK
from crosscheck.checking.suites.grading import Grade, GradedCases
from fibre import Column


def metal_grades() -> list[Grade]:
    """The set, from the simplest column on."""
    graded = GradedCases("x")
    bar = Column(fibre.Rectangle(60, 40), STEEL, 1600, bow=1.6, held_laterally=True)
    bar = graded.start("bar", bar, "A bowed, pin-ended bar")
    _laws(graded, bar)
    _sections(graded, bar)
    return graded.grades


def _laws(graded: GradedCases, bar: Column) -> None:
    add, vary = graded.add, graded.vary
    feature = "so short a length that an end section fails first"
    stub = add("stub", bar, "column.length", feature, length=300, bow=0.3, eccentricity=(20, -10))
    rolled = fibre.QuadLinear(210000, 235, 360)
    quad = add("quad-linear", stub, "material", "the quad-linear law, up to the strain limit", material=rolled)
    vary("tensile-strength", quad, "material.fu", "a higher tensile strength", 520)
    stainless = fibre.TwoStage(195000, 280, 7, 580)
    long = add("two-stage", bar, "material", "the two-stage law", material=stainless)
    vary("first-exponent", long, "material.n", "a rounder knee", 4)
    short = add("second-stage", stub, "material", "the two-stage law, up to the strain limit", material=stainless)
    vary("lower-strength", short, "material.fu", "a lower tensile strength", 400)
    vary("second-exponent", short, "material.m", "another exponent above the proof stress", 5.0)


def _sections(graded: GradedCases, bar: Column) -> None:
    add, vary = graded.add, graded.vary
    angle = add("angle", bar, "section", "an angle, held in its plane", section=fibre.Angle(70, 50, 6))
    add("angle-other-side", angle, "column.bow", "a larger bow, on the other side", bow=-6.0)
    channel = add("channel", bar, "section", "a channel", section=fibre.Channel(80, 60, 6, 8))
    vary("channel-weak", channel, "section.axis", "bending about the weak axis", "weak")
    rolled = add("i-weak", bar, "section", "an I section about its weak axis", section=WEAK, length=4500, bow=4.5)
    welded = add("welded", rolled, "residual", "the stresses left by welding", residual=fibre.Welded())
    vary("light-welds", welded, "residual.k", "half those stresses", 0.5)
    add("welded-box", welded, "section", "a box", section=fibre.Box(120, 150, 6))
    zone = fibre.Zone(z=(0, 20), material=fibre.ElasticPlastic(210000, 460))
    add("zone-across", bar, "zone", "a stronger steel on the +z side", zones=[zone])
