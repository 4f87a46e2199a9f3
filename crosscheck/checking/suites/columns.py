"""The default set: columns under an end load, in their plane.

A solver that ignores an input, or holds it at any one value, must miss some case by more than twice the default
tolerance. So each input comes at two values that lie far apart, on a column whose load depends on it.
"""

from dataclasses import replace

import fibre
from crosscheck.checking.suites.grading import Grade, GradedCases, columns_of
from fibre import Column

CORE = 24  # A table of answers to the first cases alone is still judged.

STEEL = fibre.ElasticPlastic(210000, 235)
WEAK, STRONG = (fibre.ISection(190, 200, 6.5, 10, axis=axis) for axis in ("weak", "strong"))
_ALLOY = fibre.RambergOsgood(70000, 160, 10)
_PLATEAU = fibre.Plateau(210000, 235, plateau_end=0.004, hardening=6000)
_TABLE = fibre.Tabulated([(0.0008, 168), (0.0015, 215), (0.004, 240), (0.03, 280)])
_BOW, _ARMS, _LENGTH, _SUPPORTS = (f"column.{key}" for key in ("bow", "eccentricity", "length", "supports"))

Cases = dict[str, Column]


def column_grades() -> list[Grade]:
    """The set, from the simplest column on."""
    graded = GradedCases()
    _features(graded)
    core = {column.name.partition("-")[2]: column for column in columns_of(graded.grades)}
    for more in _imperfections, _laws, _sections, _residual_stresses:
        more(graded, core)
    return graded.grades


def _features(graded: GradedCases) -> None:
    add, bar = graded.add, Column(fibre.Rectangle(60, 40), STEEL, 1600, bow=1.6)
    bar = graded.start("bar", bar, "A bowed, pin-ended bar of perfectly plastic steel")
    add("slender", bar, _LENGTH, "twice the length, so that it is nearly elastic", length=3200, bow=3.2)
    stocky = add("stocky", bar, _LENGTH, "half the length, so that it yields widely", length=800, bow=0.8)
    eccentric = add("eccentric", bar, _ARMS, "equal eccentricities", eccentricity=(6, 6))
    add("against-bow", eccentric, _BOW, "the bow against the eccentricities", bow=-1.6)
    unequal = add("unequal-ends", eccentric, _ARMS, "end moments that bend it both ways", eccentricity=(20, -10))
    add("fixed-free", bar, _SUPPORTS, "a fixed base and a free top", supports="fixed-free")
    add("fixed-pinned", bar, _SUPPORTS, "end 1 fixed", supports="fixed-pinned")
    add("fixed-fixed", bar, _SUPPORTS, "both ends fixed", supports="fixed-fixed")
    add("tube", bar, "section", "a round tube", section=fibre.Tube(60, 5))
    tee = add("tee", bar, "section", "a section that is not symmetric", section=fibre.TSection(60, 60, 7, 7))
    add("tee-other-side", tee, _BOW, "the bow on the other side", bow=-1.6)
    weak = add("i-weak", bar, "section", "an I section about its weak axis", section=WEAK, length=4500, bow=4.5)
    strong = add("i-strong", weak, "section.axis", "bending about the strong axis", section=STRONG)
    graded.vary("fillets", weak, "section.r", "fillets", 18)
    linear, lehigh, straightened = fibre.Linear(0.5), fibre.Lehigh(0.5), fibre.Straightened(0.5, 1)
    cooled = add("cooled", weak, "residual", "cooling stresses: -k fy at the tips and mid-web", residual=linear)
    add("lehigh", strong, "residual", "residual stresses across the plane of bending", residual=lehigh)
    add("straightened", cooled, "residual.pattern", "the stresses left by cold straightening", residual=straightened)
    alloy = add("alloy", stocky, "material", "the Ramberg-Osgood law", material=_ALLOY)
    add("tabulated", stocky, "material", "a law given by points", material=_TABLE)
    feature = "so short a length that an end section fails first"
    short = add("section-limit", unequal, _LENGTH, feature, length=300, bow=0.3)
    hard = graded.vary(
        "strain-limit", short, "material.hardening", "hardening: give the load at the strain limit", 6000
    )
    add("plateau", hard, "material.plateau_end", "a yield plateau before the hardening", material=_PLATEAU)
    add("straight", alloy, _BOW, "no bow, so that the path forks", bow=0)


def _imperfections(graded: GradedCases, core: Cases) -> None:
    add = graded.add
    add("large-bow", core["bar"], _BOW, "a bow of L/200", bow=8.0)
    add("small-bow", core["bar"], _BOW, "a bow of L/10000", bow=0.16)
    free = add("free-end", core["fixed-free"], _ARMS, "an eccentricity at the free end", eccentricity=(0, 15))
    add("free-end-bow", free, _BOW, "a bow of L/100 against that eccentricity", bow=-16.0)
    propped = add("propped-end", core["fixed-pinned"], _ARMS, "an eccentricity at end 2", eccentricity=(0, 12))
    add("propped-bow", propped, _BOW, "a bow of L/100 against that eccentricity", bow=-16.0)
    add("fixed-bow", core["fixed-fixed"], _BOW, "a bow of L/200", bow=8.0)


def _laws(graded: GradedCases, core: Cases) -> None:
    vary = graded.vary
    softer = vary("modulus", core["slender"], "material.E", "another Young's modulus", 180000)
    graded.add("slender-plateau", softer, "material", "a plateau and hardening", material=replace(_PLATEAU, E=180000))
    vary("yield-stress", core["stocky"], "material.fy", "another yield stress", 460)
    # On a stocky column, a round knee would also try the rule for unloading, on which good programs differ.
    longer = graded.add("longer-alloy", core["alloy"], _LENGTH, "a greater length and bow", length=1100, bow=4.4)
    vary("exponent", longer, "material.n", "a rounder knee", 4)
    vary("proof-stress", core["alloy"], "material.fy", "another proof stress", 300)
    vary("stainless", longer, "material.E", "the modulus of a stainless steel", 195000)
    points = fibre.Tabulated([(0.002, 140), (0.004, 200), (0.02, 240)])
    graded.add("other-points", core["tabulated"], "material.points", "the points of another metal", material=points)
    vary("hardening", core["strain-limit"], "material.hardening", "less hardening", 2000)
    graded.add("early-limit", core["strain-limit"], "column.strain_limit", "a strain limit of 2 %", strain_limit=0.02)
    vary("long-plateau", core["plateau"], "material.plateau_end", "a longer plateau", 0.01)
    curved = replace(_PLATEAU, E=200000, fy=355, hardening=12000, coefficient=6.0, exponent=1.5)
    graded.add(
        "curved-hardening", core["plateau"], "material", "a stronger steel whose hardening fades", material=curved
    )


def _sections(graded: GradedCases, core: Cases) -> None:
    add, bar = graded.add, core["bar"]
    add("other-bar", bar, "section", "other dimensions", section=fibre.Rectangle(45, 70))
    add("other-tee", core["tee"], "section", "other dimensions", section=fibre.TSection(80, 50, 5, 11))
    add(
        "other-i", core["i-strong"], "section", "other dimensions", section=fibre.ISection(140, 90, 9, 14, 12, "strong")
    )
    add("uneven-tube", core["tube"], "section", "a wider tube whose bore is off centre", section=fibre.Tube(70, 8, 4))
    box = add("box", bar, "section", "a box", section=fibre.Box(70, 50, 4))
    add("rounded-box", box, "section", "another box, with round corners", section=fibre.Box(55, 65, 6, 15))
    hollow = fibre.Polygon([(-40, 0), (40, 0), (0, 90)], [[(-22, 10), (22, 10), (0, 60)]])
    add("polygon", bar, "section", "a polygon with a hole", section=hollow)
    zone = fibre.Zone(y=(10, 30), material=replace(_ALLOY, fy=90))
    add("soft-zone", core["alloy"], "zone", "a softer metal on the +y side", zones=[zone])


def _residual_stresses(graded: GradedCases, core: Cases) -> None:
    add, vary, cooled = graded.add, graded.vary, core["cooled"]
    vary("mild-cooling", cooled, "residual.k", "lower cooling stresses", 0.2)
    short = add("stocky-cooled", cooled, _LENGTH, "a length at which a stronger steel yields", length=3200, bow=3.2)
    strong = vary("cooled-s460", short, "material.fy", "another yield stress, which the residual ones follow", 460)
    lehigh = add("lehigh-s460", strong, "residual", "a Lehigh pattern", residual=fibre.Lehigh(0.25))
    add("cooling-type", lehigh, "residual", "Frey's cooling type 3", residual=fibre.Cooling(3, 0.7))
    add("cooled-alloy", short, "material", "the Ramberg-Osgood law", material=fibre.RambergOsgood(70000, 160, 25))
    mast = add(
        "cooled-mast", short, _SUPPORTS, "a fixed base and a free top", supports="fixed-free", length=1600, bow=1.6
    )
    add("cooled-eccentric", mast, _ARMS, "an eccentricity at the free end", eccentricity=(0, 4))
    vary("other-tip", core["straightened"], "residual.case", "straightening from the other side", 2)
    slight = fibre.Straightened(0.8, 1, sag=3.0, bar_length=3000.0)
    add("slightly-straightened", strong, "residual", "the straightening of a small sag", residual=slight)
    table = fibre.ResidualTable([(-30, -120), (0, 120), (30, -120)])
    add("residual-table", core["bar"], "residual", "residual stresses given by points", residual=table)
    zones = [fibre.Zone("flanges", residual=-60.0), fibre.Zone("web", residual=60.0 * 4000 / 1105)]
    add("stressed-zones", core["i-weak"], "zone", "a residual stress in each part", zones=zones)
