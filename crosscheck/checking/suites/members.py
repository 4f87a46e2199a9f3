"""Members with loads, springs and braces: one set in the plane, and one in space. Their answers are load factors."""

from dataclasses import replace

import fibre
from crosscheck.checking.suites.columns import STEEL, STRONG
from crosscheck.checking.suites.grading import CONVENTIONS, Grade, GradedCases, columns_of
from fibre import Brace, Column, Lateral, Loads

_IN_THE_PLANE = f"""{CONVENTIONS}\
# Give the load factor. Moments are positive if they compress the +y side; transverse loads and sway point to -y.
"""
_IN_SPACE = f"""{_IN_THE_PLANE}\
# It can move along z and twist. Slopes are small, G J stays elastic, and supports act at the shear centre.
"""
_FORCE, _SUPPORTS = 5e5, "column.supports"


def member_grades() -> list[Grade]:
    """Members in the plane, from the simplest on."""
    graded = GradedCases("m", _IN_THE_PLANE)
    strut = Column(STRONG, STEEL, 9000, bow=9.0, loads=Loads(_FORCE), held_laterally=True)
    strut = graded.start("strut", strut, "A bowed, pin-ended member whose axial force grows")
    _loads(graded, strut)
    _restraints(graded, strut)
    _sections_and_laws(graded, next(case for case in columns_of(graded.grades) if case.name.endswith("-uniform-load")))
    return graded.grades


def _sections_and_laws(graded: GradedCases, bent: Column) -> None:
    add, vary = graded.add, graded.vary
    add("cooled", bent, "residual", "cooling stresses", residual=fibre.Linear(0.5))
    add("welded", bent, "residual", "the stresses left by welding", residual=fibre.Welded())
    vary("stronger", bent, "material.fy", "another yield stress", 460)
    vary("softer", bent, "material.E", "another Young's modulus", 180000)
    add("rounded-law", bent, "material", "a Ramberg-Osgood law", material=fibre.RambergOsgood(210000, 235, 8))
    add("box", bent, "section", "a box", section=fibre.Box(200, 120, 10))
    add("tube", bent, "section", "a round tube", section=fibre.Tube(220, 8))
    tee = add("tee", bent, "section", "a T, whose stem is compressed", section=fibre.TSection(240, 200, 14, 16))
    vary("tee-suction", tee, "loads.uniform", "a load that compresses its flange", -4.0)
    add("tapered", bent, "section", "a depth that grows by half", end_section=replace(STRONG, h=1.5 * STRONG.h))
    short = add("short", bent, "column.length", "a third of the length", length=3000, bow=3.0)
    vary("hardening", short, "material.hardening", "a steel that hardens", 10000)


def _loads(graded: GradedCases, strut: Column) -> None:
    add, vary = graded.add, graded.vary
    equal = vary("end-moments", strut, "loads.moments", "equal end moments", (2e7, 2e7))
    vary("double-curvature", equal, "loads.moments", "end moments that bend it both ways", (4e7, -2e7))
    wind = vary("uniform-load", strut, "loads.uniform", "a uniform load", 2.0)
    vary("suction", wind, "loads.uniform", "a uniform load against the bow", -3.0)
    point = vary("point-load", strut, "loads.points", "a load at a quarter of its length", [(0.25, 1.5e4)])
    propped = add("propped", point, _SUPPORTS, "end 2 fixed", supports="pinned-fixed")
    vary("two-point-loads", propped, "loads.points", "two other loads", [(0.4, -2e4), (0.8, 1e4)])
    held = add("held-force", wind, "loads.held", "its force held", loads=Loads(uniform=2.0, held=Loads(3e5)))
    add("held-eccentric", held, "column.eccentricity", "that force eccentric", eccentricity=(40, 10))
    add("held-moments", equal, "loads.held", "its moments held", loads=Loads(_FORCE, held=Loads(moments=(3e7, 3e7))))
    feature = "no axial force, so that a plastic mechanism is the answer"
    beam = add("beam", wind, "loads.axial", feature, loads=Loads(uniform=8.0))
    add("propped-beam", beam, _SUPPORTS, "end 1 fixed", supports="fixed-pinned")


def _restraints(graded: GradedCases, strut: Column) -> None:
    add = graded.add
    add("springs", strut, "column.springs", "springs on its ends", springs=(2e9, 5e8))
    guided = add("guided", strut, _SUPPORTS, "end 1 fixed and end 2 guided", supports="fixed-guided")
    leaning = add("sway", guided, "column.sway", "a lean", sway=45.0)
    add("sway-against-bow", leaning, "column.sway", "a larger lean, against the bow", sway=-90.0)
    add("pinned-guided", guided, _SUPPORTS, "end 1 pinned", supports="pinned-guided")
    add("on-a-spring", strut, "column.springs", "end 2 free, and a spring", supports="pinned-free", springs=(6e9, 0))
    long = add("long", strut, "column.length", "twice the length", length=18000, bow=18.0)
    braced = add("brace", long, "brace", "a rigid brace at 0.3 of its length", braces=[Brace(0.3)])
    add("elastic-brace", braced, "brace", "an elastic brace at mid-length", braces=[Brace(0.5, 60.0)])
    add("sine-bow", braced, "column.bow_shape", "half a sine wave of L/200 as its bow", bow_shape="sine", bow=90.0)
    measured = [(0.25, 30.0), (0.5, 12.0), (0.75, -15.0)]
    add("measured-bow", strut, "column.bow_shape", "a measured bow", bow_shape=measured, bow=None)


def space_grades() -> list[Grade]:
    """Members in space, from the simplest on."""
    graded, section = GradedCases("s", _IN_SPACE), fibre.ISection(300, 150, 7.1, 10.7, axis="strong")
    strut = Column(section, STEEL, 4000, bow=4.0, loads=Loads(_FORCE), lateral=Lateral(4.0))
    strut = graded.start("strut", strut, "A strut on forks, which buckles out of its plane")
    _beams(graded, graded.add("beam", strut, "loads.moments", "a uniform moment", loads=Loads(moments=(1e8, 1e8))))
    _struts(graded, strut)
    braced = graded.add("braced-strut", strut, "brace", "a brace along z", braces=[Brace(0.4, holds=("z",))])
    graded.add(
        "mode-bow",
        braced,
        "lateral.bow_shape",
        "a bow in the shape of its mode",
        lateral=Lateral(4.0, bow_shape="mode"),
    )
    _laws_in_space(graded, strut, columns_of(graded.grades)[1])
    return graded.grades


def _laws_in_space(graded: GradedCases, strut: Column, beam: Column) -> None:
    add, vary = graded.add, graded.vary
    vary("stronger", beam, "material.fy", "another yield stress", 460)
    vary("softer", beam, "material.E", "another Young's modulus", 180000)
    vary("poisson", beam, "material.poisson", "another Poisson's ratio, and so another shear modulus", 0.1)
    add("alloy", beam, "material", "an aluminium alloy", material=fibre.RambergOsgood(70000, 160, 12))
    add("stainless", beam, "material", "the two-stage law", material=fibre.TwoStage(195000, 230, 6, 540))
    add("welded", beam, "residual", "the stresses left by welding", residual=fibre.Welded())
    add("rounded-strut", strut, "material", "a Ramberg-Osgood law", material=fibre.RambergOsgood(210000, 235, 6))
    add("box", strut, "section", "a box, which hardly warps", section=fibre.Box(160, 80, 6))


def _beams(graded: GradedCases, beam: Column) -> None:
    add, vary = graded.add, graded.vary
    vary("large-bow", beam, "lateral.bow", "a lateral bow of L/250", 16.0)
    vary("twisted", beam, "lateral.twist", "an initial twist", 0.04)
    add("cooled", beam, "residual", "cooling stresses", residual=fibre.Linear(0.5))
    long = add("long-beam", beam, "column.length", "twice the length", length=8000, bow=8.0, lateral=Lateral(8.0))
    vary("one-moment", long, "loads.moments", "a moment at one end only", (1e8, 0))
    vary("clamped", long, "lateral.supports", "clamped ends", "clamped-clamped")
    add(
        "braced",
        long,
        "brace",
        "a brace against moving sideways and twisting",
        braces=[Brace(0.4, holds=("z", "twist"))],
    )
    add("twist-spring", long, "brace", "an elastic brace against twisting", braces=[Brace(0.5, 2e7, ("twist",))])
    uniform = add("uniform-load", long, "loads.uniform", "a uniform load instead", loads=Loads(uniform=8.0))
    vary("load-on-top", uniform, "loads.height", "that load on the top flange", 150.0)
    add(
        "hung-load", uniform, "loads.height", "a point load from below", loads=Loads(points=[(0.5, 4e4)], height=-150.0)
    )
    add("beam-column", beam, "loads.held", "a held axial force", loads=Loads(moments=(1e8, 1e8), held=Loads(2e5)))


def _struts(graded: GradedCases, strut: Column) -> None:
    add, vary = graded.add, graded.vary
    vary("eccentric", strut, "lateral.eccentricity", "eccentricities out of its plane", (15.0, 5.0))
    vary("lateral-moments", strut, "loads.lateral_moments", "moments against its lateral bow", (-6e6, -6e6))
    short = add("short", strut, "column.length", "half the length", length=2000, bow=2.0, lateral=Lateral(2.0))
    add("cantilever", short, _SUPPORTS, "a fixed base and a free top", supports="fixed-free", lateral=Lateral(8.0))
    add("tee", short, "section", "a T, which twists as it bends", section=fibre.TSection(100, 100, 7, 8))
    angle = add("angle", short, "section", "an angle", section=fibre.Angle(100, 65, 7))
    add("angle-other-side", angle, "lateral.bow", "a larger bow, on the other side", lateral=Lateral(-8.0))
    add("channel", short, "section", "a channel", section=fibre.Channel(100, 80, 4, 4))
