"""Plane frames: a portal that gains one feature at a time, then a leaning column, two storeys, a roof and a truss."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import fibre
from crosscheck.checking.suites.columns import STEEL, STRONG
from crosscheck.checking.suites.grading import Grade
from fibre import FibreSection, Frame, Load, Member, MemberLoad, Node, Support

_CONVENTIONS = """\
# N, mm and MPa. Give the load factor. x and y are global, and moments are anticlockwise. The frame stays in its plane.
# A section's +y side lies to the left on the way from a member's start to its end. A positive bow lies towards -y.
"""
_BEAM = fibre.ISection(300, 150, 7.1, 10.7, axis="strong")
_RIGID = (math.inf, math.inf)
_SPAN, _HEIGHT, _FORCE = 6000, 7000, 5e5


@dataclass(frozen=True)
class _Portal:
    """Columns A–B and D–C, and a beam B–C. `force` presses on each column, and `push` acts along x at B."""

    bases: tuple[str, str] = ("fixed", "fixed")
    sway: float = 1 / 400
    force: float = _FORCE
    push: float = 0.0
    moment: float = 0.0
    on_beam: float = 0.0
    on_column: float = 0.0
    held: bool = False
    bow: float = 0.0
    springs: tuple[float, float] = _RIGID
    braced: bool = False
    material: fibre.Material = STEEL
    beam_material: fibre.Material | None = None
    residual: fibre.Residual | None = None
    taper: float = 1.0  # The depth of a column at its top, over that at its base.

    def frame(self) -> Frame:
        a, b, c, d = _nodes(A=(0, 0), B=(0, _HEIGHT), C=(_SPAN, _HEIGHT), D=(_SPAN, 0))
        post = FibreSection(STRONG, self.material, self.residual)
        girder = FibreSection(_BEAM, self.beam_material or self.material, self.residual)
        top = replace(STRONG, h=self.taper * STRONG.h)
        left, right = (Member(*ends, post, self.bow, end_section=top) for ends in ((a, b), (d, c)))
        beam = Member(b, c, girder, springs=self.springs)
        supports = [Support(node, rotation=base == "fixed") for node, base in zip((a, d), self.bases, strict=True)]
        loads: list[Load | MemberLoad] = [Load(node, y=-self.force, held=self.held) for node in (b, c) if self.force]
        loads += [Load(b, x=self.push, moment=self.moment)] * bool(self.push or self.moment)
        loads += [MemberLoad(beam, y=-self.on_beam)] * bool(self.on_beam)
        loads += [MemberLoad(left, x=self.on_column)] * bool(self.on_column)
        return Frame([left, beam, right], supports + [Support(c, y=False)] * self.braced, loads, sway=self.sway)


class _GradedFrames:
    def __init__(self) -> None:
        self.grades: list[Grade] = []
        self.portals: dict[str, _Portal] = {}

    def put(self, name: str, frame: Frame, feature: str, base: str = "", tries: str = "") -> str:
        name = f"f{len(self.grades) + 1:02}-{name}"
        self.grades.append(Grade(replace(frame, name=name), feature, base, tries, _CONVENTIONS))
        return name

    def add(self, name: str, base: str, tries: str, feature: str, **changes: Any) -> str:
        portal = replace(self.portals.get(base, _Portal()), **changes)
        self.portals[name := self.put(name, portal.frame(), feature, base, tries)] = portal
        return name


def frame_grades() -> list[Grade]:
    """The set, from the simplest frame on."""
    graded = _GradedFrames()
    _portals(graded)
    graded.put("two-storeys", _two_storeys(), "Two storeys, with loads on the beams and wind")
    graded.put("pitched-roof", _pitched_roof(), "A pitched roof, whose load is given for each mm of the rafters")
    graded.put("truss", _truss(), "A pin-jointed triangle on a pin and a roller, with bowed struts")
    _later_portals(graded)
    base = next(grade.column for grade in graded.grades if grade.column.name.endswith("-portal"))
    assert isinstance(base, Frame)
    graded.put("mode", replace(base, modes=[fibre.ModeShape(1, 25.0)]), "25 mm of its first mode", base.name, "mode")
    limited = replace(base, strain_limit=1e-3, strain_length=400.0)
    graded.put("mean-strain", limited, "a limit on the mean strain over 400 mm", base.name, "frame.strain_length")
    return graded.grades


def _portals(graded: _GradedFrames) -> None:
    add = graded.add
    portal = add("portal", "", "", "A portal with fixed bases and a sway, under a force on each column")
    add("large-sway", portal, "frame.sway", "a sway of L/100", sway=1 / 100)
    add("pinned-bases", portal, "supports", "pinned bases", bases=("pinned", "pinned"))
    pushed = add("pushed", portal, "load.x", "a horizontal force", push=5e3)
    add("sway-against-push", pushed, "frame.sway", "a larger sway, against that force", sway=-1 / 100)
    add("joint-moment", pushed, "load.moment", "a moment on a joint", moment=-4e7)
    add("held-forces", pushed, "load.held", "the vertical forces held", held=True)
    add("beam-load", portal, "load.member", "a load along the beam", on_beam=20.0)
    add("wind", portal, "load.member", "a load along a column", on_column=3.0)
    add("semi-rigid", portal, "member.springs", "springs at the beam's ends", springs=(4e9, 1e9))
    pinned = add("pinned-beam", portal, "member.springs", "pins at the beam's ends", springs=(0, 0))
    add("leaning-column", pinned, "supports", "one base pinned, so that its column leans", bases=("fixed", "pinned"))
    braced = add("braced", pinned, "supports", "the beam held along x", braced=True)
    bowed = add("bowed", braced, "member.bow", "columns with a bow of L/200", bow=35.0)
    add("bowed-and-windy", bowed, "load.member", "a load along a column, towards its bow", on_column=3.0)
    add("cooled", portal, "residual", "cooling stresses", residual=fibre.Linear(0.5))
    add("stronger", pushed, "material.fy", "another yield stress", material=replace(STEEL, fy=355))
    add("softer", pinned, "material.E", "another Young's modulus", material=replace(STEEL, E=180000))
    feature = "a load along the beam alone, so that a plastic mechanism is near"
    beam = add("beam-mechanism", portal, "load.member", feature, force=0.0, on_beam=40.0)
    add("stronger-beam", beam, "member.material", "a stronger beam", beam_material=replace(STEEL, fy=355))


def _later_portals(graded: _GradedFrames) -> None:
    """These come last, so that the numbers in stored tables of answers keep their meaning."""
    pinned, beam = (
        next(name for name in graded.portals if name.endswith(end)) for end in ("-pinned-bases", "-beam-mechanism")
    )
    graded.add("tapered", pinned, "member.section", "columns that grow to twice their depth at the top", taper=2.0)
    hardening = replace(STEEL, hardening=STEEL.E / 100)
    graded.add("hardening", beam, "material.hardening", "a steel that hardens", material=hardening)
    plateau = fibre.Plateau(STEEL.E, STEEL.fy, plateau_end=0.012, hardening=STEEL.E / 50)
    graded.add("plateau", beam, "material.plateau_end", "a steel with a yield plateau", material=plateau)


def _nodes(**places: tuple[float, float]) -> Iterable[Node]:
    return (Node(float(x), float(y), name) for name, (x, y) in places.items())


def _two_storeys() -> Frame:
    a, b, c, d, e, f = _nodes(A=(0, 0), B=(0, 4500), C=(0, 8000), D=(_SPAN, 0), E=(_SPAN, 4500), F=(_SPAN, 8000))
    post, girder = FibreSection(STRONG, STEEL), FibreSection(_BEAM, STEEL)
    posts = [Member(*ends, post) for ends in ((a, b), (b, c), (d, e), (e, f))]
    beams = [Member(b, e, girder), Member(c, f, girder)]
    loads: list[Load | MemberLoad] = [Load(b, x=1e4), Load(c, x=5e3, y=-3e5), Load(f, y=-3e5)]
    loads += [MemberLoad(beam, y=-20.0) for beam in beams]
    return Frame(posts + beams, [Support(a, rotation=True), Support(d, rotation=True)], loads, sway=1 / 300)


def _pitched_roof() -> Frame:
    a, b, c, d, e = _nodes(A=(0, 0), B=(0, 5000), C=(5000, 8000), D=(10000, 5000), E=(10000, 0))
    section = FibreSection(_BEAM, STEEL)
    members = [Member(*ends, section) for ends in ((a, b), (b, c), (c, d), (e, d))]
    loads: list[Load | MemberLoad] = [Load(b, x=1e4), *(MemberLoad(rafter, y=-12.0) for rafter in members[1:3])]
    return Frame(members, [Support(a), Support(e)], loads, sway=1 / 200)


def _truss() -> Frame:
    a, b, c = _nodes(A=(0, 0), B=(2400, 1800), C=(6000, 0))
    tube = FibreSection(fibre.Tube(90, 5), STEEL)
    bars = (a, b, 6.0), (b, c, 8.0), (a, c, 0.0)
    members = [Member(start, end, tube, bow, springs=(0, 0)) for start, end, bow in bars]
    return Frame(members, [Support(a), Support(c, x=False)], [Load(b, y=-1e5)])
