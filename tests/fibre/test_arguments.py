"""Python as a lecturer would show it."""

import pickle
from dataclasses import replace

import pint
import pytest
from matplotlib.figure import Figure

import crosscheck as cc
import fibre

U = pint.UnitRegistry()
STEEL, BAR = cc.ElasticPlastic(210000, 355), cc.Rectangle(60, 40)
A, B = cc.Node(0, 0), cc.Node(0, 3000)
POST = cc.Member(A, B, cc.FibreSection(BAR, STEEL), bow=3.0)


def test_every_name_of_the_problem_is_in_crosscheck():
    assert all(getattr(cc, name) is getattr(fibre, name) for name in fibre.__all__)


@pytest.mark.parametrize(
    ("stated", "plain"),
    [
        (lambda: cc.Rectangle("6 cm", 0.04 * U.m), BAR),
        (lambda: cc.ElasticPlastic(210 * U.GPa, "355 N/mm2"), STEEL),
        (lambda: cc.Tabulated([("0.1 %", "0.2 GPa"), (0.01, 300)]), cc.Tabulated([(0.001, 200), (0.01, 300)])),
        (lambda: cc.Straightened(0.3, 1, "L/50", "5 m"), cc.Straightened(0.3, 1, 100, 5000)),
        (
            lambda: cc.Loads("2 kN", [1, 2] * U.kN * U.m, points=[(0.5, "3 kN")]),
            cc.Loads(2e3, (1e6, 2e6), 0, [(0.5, 3e3)]),
        ),
        (lambda: cc.Brace(0.5, "2 kN*m/rad", "twist"), cc.Brace(0.5, 2e6, "twist")),
        (
            lambda: cc.Column(BAR, STEEL, 2 * U.m, bow="0.2 cm", eccentricity="1 cm"),
            cc.Column(BAR, STEEL, 2000, bow=2, eccentricity=10),
        ),
        (lambda: cc.Member(A, cc.Node(0, "3 m"), POST.section, "L/1000"), POST),
        (
            lambda: cc.Frame([POST], [cc.Support(A, rotation=True)], [cc.Load(B, y="-1 kN")], sway="L/200"),
            cc.Frame([POST], [cc.Support(A, rotation=True)], [cc.Load(B, y=-1000)], sway=0.005),
        ),
    ],
)
def test_a_quantity_means_its_number_in_newtons_and_millimetres(stated, plain):
    assert stated() == plain


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        (lambda: cc.Column("HEA 200", STEEL, 4000), "catalogue"),
        (lambda: cc.Column(BAR, STEEL, 4 * U.kN), "unit of force"),
        (lambda: cc.Column(BAR, STEEL, 4000, braces=cc.Brace(0.5)), "square brackets"),
        (lambda: cc.Column(BAR, STEEL, lenght=4000), '"length"'),
        (lambda: cc.ElasticPlastic(210000, 355, metal="steel"), "Column"),
        (lambda: cc.Member(A, B, BAR), "FibreSection"),
        (lambda: cc.compare("column.toml"), "load_case"),
        (lambda: cc.load_case({"section": {"name": "HEA 200"}}), "material"),
    ],
)
def test_a_wrong_argument_is_told_with_its_fix(wrong, words):
    with pytest.raises(cc.InputError, match=words) as caught:
        wrong()
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_the_advice_on_a_length_in_metres_can_be_followed():
    assert any('"2 m"' in warning for warning in cc.compare(cc.Column(BAR, STEEL, 2)).warnings)
    assert cc.compare(cc.Column(BAR, STEEL, "2 m", held_laterally=True)).warnings == ()


def test_a_new_length_does_not_spoil_a_bows_fraction_in_silence():
    column = cc.Column(BAR, STEEL, 1000, bow="L/1000", held_laterally=True)
    with pytest.warns(UserWarning, match="L/3000"):
        longer = replace(replace(column, name="other"), length=3000)
    assert "L/3000" in cc.compare(longer).warnings[0]
    assert cc.compare(replace(longer, bow="L/1000")).warnings == cc.compare(column.at(length="3 m")).warnings == ()


def test_a_mapping_is_read_as_the_file_is():
    material = {"law": "elastic-plastic", "E": 210 * U.GPa, "fy": 355, "hardening": None}
    case = {"name": "bar", "section": {"shape": "rectangle", "h": 60, "b": 40}, "material": material}
    column = cc.load_case(case | {"column": {"length": "2 m", "eccentricity": (1, 2)}})
    assert column == cc.Column(BAR, STEEL, 2000, eccentricity=(1, 2), name="bar")


def test_a_law_plots_its_own_stresses_and_a_section_its_outline():
    assert max(STEEL.plot(Figure().subplots()).lines[0].get_ydata()) == pytest.approx(355)
    assert BAR.plot(Figure().subplots(), "us").dataLim.height == pytest.approx(60 / 25.4)
    assert any("2000 mm" in text.get_text() for text in cc.Column(BAR, STEEL, 2000).plot(Figure().subplots()).texts)


def test_a_box_of_webs_and_flanges_has_the_constants_of_its_plates():
    """By hand, and J by Bredt's formula, to which the walls' own stiffness and corners add a few per cent."""
    from crosscheck.formulas.stability.constants import _box
    from fibre.torsion import torsion_of

    box = cc.Box(300, 200, tw=6, tf=12)
    assert (box.area, box.inertia) == pytest.approx((300 * 200 - 276 * 188, (200 * 300**3 - 188 * 276**3) / 12))
    assert replace(box, axis="weak").inertia == pytest.approx((300 * 200**3 - 276 * 188**3) / 12)
    bredt = 2 * (288 * 194) ** 2 / (288 / 6 + 194 / 12)
    assert (_box(box)[0], torsion_of(box).torsion_constant) == pytest.approx((bredt, bredt), rel=0.03)
    assert cc.FibreSection(box, STEEL, cc.Welded()).warnings == ()
