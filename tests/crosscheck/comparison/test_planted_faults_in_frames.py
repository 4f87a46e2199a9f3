"""A frame's verdict can fail: each fault, planted in one solver alone, gives "disagree"."""

import math
from dataclasses import replace

import pytest

import crosscheck
import fem.plane.model.frame
import fem.plane.results
import fibre.classic.plane.frame
import fibre.classic.plane.refinement
from fibre import (
    ElasticPlastic,
    FibreSection,
    Frame,
    ISection,
    Load,
    Member,
    MemberLoad,
    Node,
    PointLoad,
    Spring,
    Stop,
    Support,
)
from tests.hard_cases import hard

SETTING_UP = {"fem": fem.plane.model.frame, "classic": fibre.classic.plane.frame}


def portal():
    """A tapered column, a beam on a spring, a base on a spring, and a load of each kind."""
    a, b, c, d = Node(0, 0), Node(0, 5000), Node(7000, 5000), Node(7000, 0)
    shape = ISection(240, 160, 8, 12, axis="strong")
    section = FibreSection(shape, ElasticPlastic(210000, 355))
    beam = Member(b, c, section, springs=(8e9, math.inf))
    members = [Member(a, b, section, end_section=replace(shape, h=360)), beam, Member(d, c, section)]
    loads = [MemberLoad(beam, y=-15.0), PointLoad(members[0], 0.6, x=2e4), Load(b, y=-4e5), Load(c, y=-4e5)]
    return Frame(members, [Support(a), Support(d)], loads, [Spring(d, rotation=3e9)], sway=1 / 200)


def in_spans(monkeypatch, solver, spoil):
    """Change the spans and the loads on the joints, as one solver receives them."""
    divide = SETTING_UP[solver].divide

    def spoilt(*given):
        spans, loads = divide(*given)
        return [span._replace(**spoil(span, loads)) for span in spans], loads

    monkeypatch.setattr(SETTING_UP[solver], "divide", spoilt)


def point_load_low(span, loads):
    if not isinstance(span.end, Node):
        loads[span.end] = 0.95 * loads[span.end]
    return {}


class Reversed(Member):
    def section_at(self, at):
        return super().section_at(1 - at)


FAULTS = {
    "a rigid joint gives a little": lambda span, _: {"springs": tuple(min(k, 3e11) for k in span.springs)},
    "a joint's spring is a fifth too stiff": lambda span, _: {"springs": tuple(1.2 * k for k in span.springs)},
    "a member's load is 3 % low": lambda span, _: {"loads": 0.97 * span.loads},
    "a point load is 5 % low": point_load_low,
    "a taper runs the wrong way": lambda span, _: {"member": Reversed(**vars(span.member))},
    "a taper is dropped": lambda span, _: {"member": replace(span.member, end_section=None)},
}


@pytest.mark.parametrize("solver", SETTING_UP)
@pytest.mark.parametrize("fault", FAULTS)
def test_fault_in_the_members_makes_the_frame_disagree(monkeypatch, solver, fault):
    in_spans(monkeypatch, solver, FAULTS[fault])
    assert crosscheck.compare(portal()).verdict == "disagree"


@pytest.mark.parametrize(("solver", "name"), [("fem", "_number_freedoms"), ("classic", "_joints")])
def test_spring_to_the_ground_a_tenth_too_stiff_makes_the_frame_disagree(monkeypatch, solver, name):
    original = getattr(SETTING_UP[solver], name)

    def spoilt(frame, *others):
        return original(replace(frame, springs=[replace(s, rotation=1.1 * s.rotation) for s in frame.springs]), *others)

    monkeypatch.setattr(SETTING_UP[solver], name, spoilt)
    assert crosscheck.compare(portal()).verdict == "disagree"


@pytest.mark.parametrize("solver", SETTING_UP)
def test_the_frame_is_bounded_when_nothing_is_spoilt(monkeypatch, solver):
    in_spans(monkeypatch, solver, lambda *_: {})
    assert crosscheck.compare(portal()).verdict == "bounded"


@pytest.mark.parametrize("name", ["portal-mechanism-above-peak", "braced-mechanism-above-peak"])
@pytest.mark.parametrize("solver", [fem, fibre.classic])
def test_mechanism_put_above_a_lower_maximum_makes_the_frame_disagree(monkeypatch, name, solver):
    frame, collapse = hard(name), solver.collapse
    problem = fibre.classic.plane.frame.frame_problem(frame, 1e-4)
    mechanism = problem.mechanisms[1] * problem.factor
    assert crosscheck.compare(frame).verdict == "bounded" and collapse(frame).load_factor < mechanism < math.inf
    monkeypatch.setattr(
        solver, "collapse", lambda *given: replace(collapse(*given), load_factor=mechanism, stop=Stop.SECTION)
    )
    assert crosscheck.compare(frame).verdict == "disagree"
