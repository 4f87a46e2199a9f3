"""A value that is legal but far from any real member is solved as written, with a warning that offers its meaning."""

import csv
import json
import tomllib
from dataclasses import replace
from pathlib import Path

import pytest

import crosscheck
from benchmarks.sampling import draw
from crosscheck.cases import build_column
from crosscheck.cases.suspect_inputs import suspect_inputs
from crosscheck.checking import suite_columns
from crosscheck.comparison.cautions.members import cautions, notes
from fibre import (
    Box,
    Channel,
    Collapse,
    Column,
    ElasticPlastic,
    InputError,
    ISection,
    Loads,
    RambergOsgood,
    Rectangle,
    Stop,
    Tube,
    catalogue,
)

ROOT = Path(__file__).parents[3]
HEA200 = """
[section]
name = "HEA 200"
axis = "weak"
[material]
law = "elastic-plastic"
E = 210000
fy = 355
[column]
length = 6000
"""
END, NAMED, LAW = "length = 6000", 'name = "HEA 200"\naxis = "weak"', '"elastic-plastic"\nE = 210000\nfy = 355'
I_SECTION = 'shape = "I"\naxis = "weak"\nh = %g\nb = %g\ntw = %g\ntf = %g\nr = %g'
STRAIGHTENED = '\n[residual]\npattern = "straightened"\nk = 0.3\ncase = 1\n'


def column_with(old, new):
    assert old in HEA200
    return build_column(tomllib.loads(HEA200.replace(old, new).replace("\nE =", "\ne =")), Path("case.toml"))


@pytest.mark.parametrize(
    ("old", "new", "key", "meaning"),
    [
        (END, "length = 6", "column.length", '"6 m"'),
        (END, "length = 20", "column.length", '"20 ft"'),
        (END, "length = 240", "column.length", '"240 in"'),
        (END, "slenderness = 6000", "column.slenderness", "length = 6000"),
        (END, END + '\nbow = "L/10"', "column.bow", '"L/1000"'),
        (NAMED, I_SECTION % (0.19, 0.2, 0.0065, 0.01, 0), "section", '"0.2 m"'),
        (NAMED, I_SECTION % (2.2, 0.6, 0.02, 0.04, 0), "section", '"0.6 m"'),
        (NAMED, I_SECTION % (14, 14.5, 0.44, 0.71, 0), "section.h", '"14 in"'),
        (NAMED, I_SECTION % (190, 200, 0.0065, 10, 18), "section.tw", '"0.0065 m"'),
        (NAMED, I_SECTION % (190, 200, 6.5, 10, 0.018), "section.r", '"0.018 m"'),
        (NAMED, 'shape = "tube"\nd = "8 in"\nt = 0.25', "section.t", '"0.25 in"'),
        ("E = 210000", "E = 21000", "material.E", '"21000 kN/cm2"'),
        ("E = 210000", 'E = "210 MPa"', "material.E", '"210 GPa"'),
        ("E = 210000\nfy = 355", "E = 355\nfy = 210000", "material.E", "changed places"),
        ("fy = 355", "fy = 2400", "material.fy", '"2400 kgf/cm2"'),
        ("fy = 355", "fy = 35.5", "material.fy", '"35.5 kN/cm2"'),
        ("fy = 355", 'fy = 355\nmetal = "aluminium"', "material.metal", "70000"),
        ('"elastic-plastic"', '"two-stage"\nn = 6\nfu = 65000', "material.fu", '"65000 psi"'),
        (LAW, '"table"\npoints = [[0.17, 357], [5, 450]]', "material.points", '"0.2 %"'),
        (END, END + "\n[[zone]]\ny = [0.05, 0.1]\nfy = 300", "zone.y", '"0.1 m"'),
        (
            END,
            END + '\n[residual]\npattern = "table"\npoints = [[0, -50], [100, 50], [200, -50]]',
            "residual.points",
            "centroid",
        ),
        (END, END + STRAIGHTENED + "bar_length = 10", "residual.bar_length", '"10 m"'),
        (END, END + STRAIGHTENED + "sag = 0.01", "residual.sag", '"L/100"'),
        (END, END + "\n[loads]\naxial = -500e3", "loads.axial", "write 500000"),
        (END, END + "\n[loads]\naxial = 300e3\nmoments = [20e6, 10]", "loads.moments", '"10 kN*m"'),
        (END, END + "\n[loads]\naxial = 300e3\npoints = [[1, 5e3]]", "loads.points", "fraction"),
        (END, END + "\n[lateral]\n[loads]\naxial = 3e5\nheight = 95", "loads.height", "no transverse load"),
        (END, END + "\n[lateral]\n[loads]\naxial = 3e5\nlateral_moments = [5, 5]", "loads.lateral_moments", "kN*m"),
        (END, END + "\n[lateral]\neccentricity = 0.02", "lateral.eccentricity", '"0.02 m"'),
        (END, END + "\n[[brace]]\nat = 1", "brace.at", "fraction"),
        (END, "length = 6e6", "column.length", "in mm"),
        (END, "lambda_bar = 80", "column.lambda_bar", "slenderness = 80"),
        (END, "slenderness = 1.2", "column.slenderness", "lambda_bar = 1.2"),
        (END, END + "\nbow = 0.001", "column.bow", '"L/1000"'),
        (END, END + "\nbow = -0.006", "column.bow", '"-0.006 m"'),
        (END, END + "\nbow = 500", "column.bow", '"L/500"'),
        (END, END + "\nbow_shape = [[0.5, 0.004]]", "column.bow_shape", '"0.004 m"'),
        (END, END + "\neccentricity = 0.05", "column.eccentricity", '"0.05 m"'),
        (END, END + "\neccentricity = [5e6, 0]", "column.eccentricity", "times the depth"),
        (END, END + '\nsupports = "fixed-free"\nsway = 0.005', "column.sway", '"L/200"'),
        (END, END + '\nsupports = "fixed-free"\nsway = 200', "column.sway", '"L/200"'),
        (END, END + "\nsprings = [500, 0]", "column.springs", '"500 kN*m/rad"'),
        ("E = 210000", "E = 210", "material.E", '"210 GPa"'),
        ("E = 210000", "E = 2.1e11", "material.E", '"2.1e+11 Pa"'),
        ("E = 210000", "E = 29000", "material.E", '"29000 ksi"'),
        ("E = 210000", "E = 29e6", "material.E", '"2.9e+07 psi"'),
        ("fy = 355", "fy = 50", "material.fy", '"50 ksi"'),
        ("fy = 355", "fy = 355e6", "material.fy", '"3.55e+08 Pa"'),
        ("fy = 355", "fy = 0.355", "material.fy", '"0.355 GPa"'),
        ("fy = 355", "fy = 355\nhardening = 0.02", "material.hardening", "4200"),
        (END, END + '\n[[zone]]\npart = "web"\nfy = 50', "zone.fy", '"50 ksi"'),
        (END, END + '\n[[zone]]\npart = "web"\nresidual = 0.3', "zone.residual", "106.5"),
        (
            END,
            END + '\n[residual]\npattern = "table"\npoints = [[-99, -0.4], [0, 0.4], [99, -0.4]]',
            "residual.points",
            "142",
        ),
        (END, END + "\n[loads]\naxial = 500", "loads.axial", '"500 kN"'),
        (END, END + "\n[loads]\nmoments = [20, 20]", "loads.moments", '"20 kN*m"'),
        (END, END + "\n[loads]\npoints = [[0.5, 10]]", "loads.points", '"10 kN"'),
        (END, END + "\n[loads]\nuniform = 5000", "loads.uniform", "times what the member can carry"),
        (END, END + "\n[loads]\nuniform = 2\n[loads.held]\naxial = 300", "loads.held.axial", '"300 kN"'),
        (END, END + "\n[loads]\nuniform = 2\nheight = 95", "loads.height", "[lateral]"),
        (END, END + "\n[lateral]\n[loads]\nuniform = 2\nheight = 0.095", "loads.height", '"0.095 m"'),
        (END, END + "\neccentricity = 20\n[loads]\nuniform = 2", "column.eccentricity", "no axial force"),
        (END, END + "\n[lateral]\nbow = 0.001", "lateral.bow", '"L/1000"'),
        (END, END + "\n[lateral]\ntwist = 0.5", "lateral.twist", '"0.5 deg"'),
        (END, END + "\n[[brace]]\nat = 0.5\nstiffness = 2", "brace.stiffness", '"2 kN/mm"'),
        (END, END + '\n[[brace]]\nat = 0.5\nholds = ["z"]', "brace.holds", "[lateral]"),
    ],
)
def test_slip_gets_one_warning_with_its_key_and_the_likely_meaning(old, new, key, meaning):
    (warning,) = suspect_inputs(column_with(old, new))
    assert warning.startswith(f"{key} ")
    assert meaning in warning


@pytest.mark.parametrize(
    "new",
    [
        "length = 300",
        "lambda_bar = 0.05",
        "slenderness = 400",
        END + "\nbow = 0",
        END + "\nbow = 0.3",
        END + '\nbow = "L/1000000"',
        END + "\neccentricity = [1, 0]",
        END + "\n[loads]\naxial = 1",
        END + "\n[loads]\naxial = 1\nmoments = [50, 50]",
        END + '\n[loads]\naxial = "1 kN"',
        END + '\nbow = "0.02 mm"\neccentricity = ["0.1 mm", 0]\nsprings = ["0.1 kN*m/rad", 0]',
        END + '\n[[brace]]\nat = 0.5\nstiffness = "2 kN/m"',
        END + "\n[loads]\naxial = 300e3\nuniform = 0.4",
        END + "\n[loads]\naxial = -300e3\nuniform = 5",
        END + '\n[loads]\naxial = "300 kN"\npoints = [[0.5, 100]]',
    ],
)
def test_unusual_but_real_member_gets_no_warning(new):
    assert suspect_inputs(column_with(END, new)) == []


@pytest.mark.parametrize(
    "column",
    [
        Column(Tube(1, 0.5), ElasticPlastic(200000, 1500), 30, bow=0.03, eccentricity=0.05),
        Column(Rectangle(0.5, 12), ElasticPlastic(200000, 900), 60, bow=0.01, loads=Loads(axial=40)),
        Column(Tube(6, 0.3), RambergOsgood(70000, 60, 8), 150, bow=0.1),
        Column(ISection(20, 10, 1, 1), RambergOsgood(71000, 500, 20), 300),
        Column(Channel(40, 20, 0.8, 0.8), ElasticPlastic(203000, 550), 500),
        Column(Tube(8000, 80), ElasticPlastic(210000, 355), 90e3, bow=150, supports="fixed-free", sway=450),
        Column(Box(3000, 2000, 60), ElasticPlastic(210000, 960), 60e3, loads=Loads(2e8, (5e10, 0), uniform=50)),
        Column(Rectangle(3, 30), ElasticPlastic(110000, 1100), 600),
    ],
    ids=["wire", "strip", "small tube", "model", "stud", "monopile", "pylon", "titanium"],
)
def test_real_member_gets_no_warning_however_small_or_large(column):
    assert suspect_inputs(column) == []


@pytest.mark.parametrize(
    ("old", "new", "refused", "cause"),
    [
        (END, "length = 6\nbow = 6", "column.bow", '"6 m"'),
        (LAW, '"plateau"\nE = 210\nfy = 355\nplateau_end = 0.02\nhardening = 100', "material.plateau_end", "210 GPa"),
        ("E = 210000", "E = 210\nhardening = 2100", "material.hardening", '"210 GPa"'),
        (LAW, '"quad-linear"\nE = 210000\nfy = 355e6\nfu = 510', "material.fu", '"3.55e+08 Pa"'),
    ],
)
def test_refusal_of_a_good_value_points_to_the_slip_that_caused_it(old, new, refused, cause):
    with pytest.raises(InputError) as caught:
        column_with(old, new)
    assert caught.value.key == refused
    assert cause in caught.value.fix


def test_angle_in_radians_is_warned_of():
    bar = 'shape = "polygon"\npoints = [[0, 0], [90, 0], [90, 60], [0, 60]]\nangle = '
    assert column_with(NAMED, bar + "1.5708").notes == (
        "section.angle is read as 1.5708 degrees. If radians were meant, write 90.",
    )
    assert column_with(NAMED, bar + "1.5").notes == ()


def test_default_axis_is_a_note_on_a_strut_and_a_warning_on_a_beam():
    strut = crosscheck.compare(column_with('axis = "weak"', ""))
    assert strut.warnings == ()
    assert any("No axis" in note for note in strut.notes)
    assert "No axis" in crosscheck.compare(column_with('axis = "weak"', "[loads]\nuniform = 5")).warnings[0]


def test_two_maxima_are_both_given_and_the_first_is_named_as_the_answer():
    column = column_with(LAW, '"quad-linear"\nE = 210000\nfy = 355\nfu = 510')
    first, squash = 0.98, column.squash_load
    result = Collapse(first * squash, first, 1e-4, Stop.PEAK, 0, highest_load=1.1 * squash, highest_error=1e-3)
    (note,) = notes(column, {"fem": result})
    assert "The first, at n_bar = 0.9800, is the answer" in note and "n_bar = 1.1000" in note
    assert list(notes(column, {"fem": replace(result, highest_load=result.load)})) == []
    in_doubt = replace(result, close_call=Collapse(1.1 * squash, 1.1, 1e-4, Stop.PEAK, 0))
    (warning,) = cautions(column, 1e-3, {"fem": in_doubt})
    assert "n_bar = 0.9800 counts, or the load goes on to n_bar = 1.1000. The lower is the answer" in warning


def test_no_example_reference_suite_or_random_column_has_a_slip():
    files = [ROOT / "examples/hea200.toml", *(ROOT / "tests/data/reference").glob("*.toml")]
    columns = [*map(crosscheck.load_case, files), *suite_columns(), *(draw(11, index) for index in range(200))]
    assert {column.name: suspect_inputs(column) for column in columns if suspect_inputs(column)} == {}


def test_length_in_metres_is_solved_as_written_and_warned_of_everywhere(command):
    Path("case.toml").write_text(HEA200.replace(END, "length = 6"))
    Path("study.toml").write_text(HEA200.replace(END, "length = 6") + "[vary]\nmaterial.fy = [355]")
    run = command("run", "case.toml", "--json", "--report", "report.html")
    command("study", "study.toml", "--out", "rows.csv")
    in_python = crosscheck.compare(Column(catalogue("HEA 200"), ElasticPlastic(210000, 355), 6))
    (row,) = csv.DictReader(Path("rows.csv").read_text(encoding="utf-8").splitlines())
    report = Path("report.html").read_text(encoding="utf-8")
    for shown in run.stderr, run.objects[0]["warnings"][0], report, row["warnings"], in_python.warnings[0]:
        assert "column.length is read as 6 mm" in shown
    assert in_python.load == pytest.approx(5383 * 355, rel=2e-3)  # The squash load, with the tables' area.


def test_missing_load_is_laid_at_the_door_of_the_modulus():
    warnings = crosscheck.compare(column_with("E = 210000", "E = 210")).warnings
    assert warnings[0].startswith("material.E is read as 210 MPa")
    assert not any("radians" in warning for warning in warnings)


@pytest.mark.parametrize(
    ("sd", "unit", "warned"), [("0.0005", "mm", True), ('"L/2000"', "L", False), ("3", "mm", False)]
)
def test_study_gives_the_unit_of_a_sampled_bow_and_warns_once_of_a_fraction_in_mm(command, sd, unit, warned):
    vary = f'[vary]\ncolumn.bow = {{ distribution = "normal", mean = 0, sd = {sd} }}\n[study]\nsamples = 3'
    Path("study.toml").write_text(HEA200 + vary)
    summary = json.loads(command("study", "study.toml", "--out", "rows.csv", "--json").stdout)
    assert summary["units"] == {"column.bow": unit}
    assert ['sd = "L/2000"' in warning for warning in summary["warnings"]] == [True] * warned, summary["warnings"]
    assert Path("rows.csv").read_text(encoding="utf-8").startswith("column.bow,")
    assert (
        f"column.bow ({unit.replace('L', 'fraction of L')})"
        in command("study", "study.toml", "--out", "rows.csv").stdout
    )


def test_study_warns_of_a_cov_given_as_the_sd(tmp_path):
    vary = '[vary]\nmaterial.fy = { distribution = "normal", mean = 355, sd = 0.07 }\n[study]\nsamples = 2'
    (tmp_path / "study.toml").write_text(HEA200 + vary)
    (warning,) = crosscheck.study(tmp_path / "study.toml").warnings
    assert "material.fy has its sd read as 0.07 MPa" in warning


def test_member_that_is_stated_to_be_held_gets_no_warning_of_buckling_sideways():
    free = Column(catalogue("IPE 300", "strong"), ElasticPlastic(210000, 355), 6000)
    assert "sideways" in crosscheck.compare(free).warnings[0]
    assert crosscheck.compare(replace(free, held_laterally=True)).warnings == ()
