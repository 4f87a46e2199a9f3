"""One way to scale and walk loads, and no part of the program that passes over a load it does not know."""

from dataclasses import dataclass, replace

import pytest
from matplotlib.figure import Figure

import fem
import fibre
from crosscheck import cases, formulas
from crosscheck.checking import opensees_script
from crosscheck.comparison.figures.member_sketch import draw_member
from fibre import InputError, Loads, classic
from fibre.loads import KINDS, components

ALL = Loads(1.0, (2.0, 3.0), 4.0, [(0.25, 5.0)], 60.0, (6.0, 7.0), held=Loads(axial=9.0))
STEEL = fibre.ElasticPlastic(210000, 355)
BEAM = fibre.Column(fibre.ISection(300, 150, 7, 11, axis="strong"), STEEL, 4000, bow=4, loads=Loads(1e5, uniform=5))


def test_walk_meets_every_number_of_every_kind():
    assert sorted(each.value for each in components(ALL)) == [1, 2, 3, 4, 5, 6, 7]
    assert {each.key for each in components(ALL)} == KINDS.keys() == cases.schema.Loads.model_fields.keys() - {"height"}


def test_scaling_and_adding_leave_places_heights_and_held_loads():
    assert ALL.scaled(2) == Loads(2.0, (4.0, 6.0), 8.0, [(0.25, 10.0)], 60.0, (12.0, 14.0), held=ALL.held)
    assert ALL.plus(ALL) == replace(ALL.scaled(2), points=[(0.25, 5.0)] * 2)


@dataclass(frozen=True)
class WithTorque(Loads):
    torque: float = 0.0


def twisted(column, held):
    """A member with a kind of load that nothing has been taught, put in after the member's own checks."""
    column = replace(column)
    torque = WithTorque(axial=1e4, torque=1e6)
    vars(column)["loads"] = replace(column.loads) if held else torque
    vars(column.loads)["held"] = torque if held else None
    vars(column).pop("growing_loads", None)
    return column


@pytest.mark.parametrize("held", [False, True])
@pytest.mark.parametrize("column", [BEAM, replace(BEAM, lateral=fibre.Lateral(bow=4))], ids=["plane", "space"])
@pytest.mark.parametrize(
    "part",
    [
        fem.collapse,
        classic.collapse,
        formulas.greatest_moment,
        opensees_script,
        cases.case_text,
        lambda column: draw_member(Figure().subplots(), column),
        replace,
    ],
)
def test_unknown_load_is_refused_by_name(part, column, held):
    with pytest.raises(InputError, match=r"loads\.torque: .* does not know this kind of load"):
        part(twisted(column, held))


@pytest.mark.parametrize("part", [fem.collapse, opensees_script])
def test_unknown_load_on_a_frame_is_refused_by_name(part):
    @dataclass(frozen=True)
    class Warming(fibre.MemberLoad):
        degrees: float = 0.0

    foot, head = fibre.Node(0, 0), fibre.Node(0, 4000)
    post = fibre.Member(foot, head, BEAM.fibre_section)
    frame = fibre.Frame([post], [fibre.Support(foot, rotation=True)], [Warming(post, x=1.0, degrees=30.0)])
    with pytest.raises(InputError, match=r"loads\.degrees"):
        part(frame)
