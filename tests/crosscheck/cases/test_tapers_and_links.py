"""Tapers, rigid links and loads at a place: from their keys to every command."""

import csv
import json
from dataclasses import replace
from pathlib import Path

import matplotlib.figure
import pytest

import crosscheck
import fem
from crosscheck import InputError, cases
from crosscheck.checking import opensees_model, suite_cases
from crosscheck.comparison.figures import diagrams, frame_sketch, yielding
from crosscheck.display.units import Units
from crosscheck.validation import validate

EXAMPLE = Path(__file__).parents[3] / "examples" / "pitched_portal.toml"
COLUMN = """
section = { shape = "I", h = ["0.24 m", 400], b = 160, tw = 10, tf = 12, axis = "strong" }
material = { law = "elastic-plastic", E = 210000, fy = 355 }
residual = { pattern = "linear", k = 0.3 }
column = { length = 9000, bow = "L/1000", held_laterally = true }
"""
CRANE = """
section = { shape = "I", h = [400, 240], b = 160, tw = 10, tf = 12, axis = "strong" }
material = { law = "elastic-plastic", E = 210000, fy = 355 }
nodes = { A = [0, 0], B = [0, 6000], H = [0, 4500], J = [500, 4500] }
supports = { A = "fixed" }
member = [{ nodes = ["A", "B"] }, { nodes = ["H", "J"], rigid = true }]
load = [{ node = "J", y = "-200 kN" }, { member = ["B", "A"], at = 0.4, x = "10 kN", moment = "5 kN*m" }]
"""


@pytest.fixture
def written(tmp_path):
    def write(text, *changes):
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        (tmp_path / "case.toml").write_text(text, encoding="utf-8")
        return tmp_path / "case.toml"

    return write


def test_taper_and_its_load_keep_their_places_where_a_link_splits_the_member(written):
    frame = crosscheck.load_case(written(CRANE))
    lower, upper, link = frame.members
    depths = [member.section_at(at).section.h for member in (lower, upper) for at in (0, 1)]
    assert (depths, link.rigid) == (pytest.approx([400, 280, 280, 240]), True)
    assert (frame.loads[1].member, frame.loads[1].at) == (lower, pytest.approx(3600 / 4500))


@pytest.mark.parametrize("text", [COLUMN, CRANE], ids=["column", "frame"])
def test_case_reads_back_and_has_a_report_and_a_series_for_paraview(written, command, tmp_path, text):
    case = crosscheck.load_case(path := written(text))
    result = command("run", path, "--json", "--report", tmp_path / "r.html", "--vtu", tmp_path / "series")
    assert (result.exit_code, json.loads(result.stdout)["verdict"]) == (0, "agree" if text == COLUMN else "bounded")
    assert "at its end" in (tmp_path / "r.html").read_text(encoding="utf-8") and any(tmp_path.glob("series/*.vtu"))
    assert crosscheck.load_case(written(cases.case_text(case))) == case


@pytest.mark.parametrize(
    ("text", "old", "new", "key", "words"),
    [
        (COLUMN, '["0.24 m", 400]', "[240, 300, 400]", "section.h", "2 ends"),
        (COLUMN, '["0.24 m", 400]', "[240, -400]", "section.h", "positive"),
        (COLUMN, "held_laterally = true }", "bow_shape = 'sine' }\nlateral = {}", "section.h", "only in its plane"),
        (COLUMN, '"linear", k = 0.3', '"table", points = [[-120, 10], [120, -10]]', "residual.pattern", "tapers"),
        (CRANE, "rigid = true", "rigid = true, bow = 3", "member.2.rigid", "cannot have a bow"),
        (CRANE, "rigid = true", 'rigid = true, section = { name = "HEB 200" }', "member.2.section", "does not deform"),
        (CRANE, '["A", "B"] }', '["A", "B"], rigid = true }', "rigid", "every member is rigid"),
        (CRANE, "at = 0.4", "at = 2400", "load.2.at", "fraction"),
        (CRANE, "at = 0.4, ", "", "load.2.moment", "add at"),
        (CRANE, '"10 kN"', '"10 kN/m"', "load.2.x", "force"),
        (CRANE, 'node = "J"', 'node = "J", at = 0.5', "load.1.at", "place on a member"),
    ],
)
def test_bad_input_is_refused_by_name(written, text, old, new, key, words):
    with pytest.raises(InputError, match=words) as caught:
        crosscheck.load_case(written(text, (old, new)))
    assert caught.value.key == key


def test_json_has_the_reactions_the_hinges_and_both_solvers(command):
    found = json.loads(command("run", EXAMPLE, "--json").stdout)
    assert [list(reaction) for reaction in found["reactions"]] == [["node", "x", "y", "moment"]] * 2
    assert [difference["method"] for difference in found["differences"]] == ["classic-finite-rotation"]
    assert 0 < found["first_yield_factor"] < found["methods"]["fem"]["load_factor"] < found["critical_load_factor"]
    assert {"nodes": ["G", "F"], "at": 1.0} in [{key: each[key] for key in ("nodes", "at")} for each in found["hinges"]]


def test_study_varies_one_end_of_a_taper_and_the_place_of_a_load(written, command, tmp_path):
    path = written(CRANE + '[vary]\n"section.h.1" = [400, 500]\n"load.2.at" = [0.4, 0.1]\n')
    assert command("study", path, "--out", tmp_path / "rows.csv").exit_code == 0
    with (tmp_path / "rows.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    last = crosscheck.compare(crosscheck.load_case(written(CRANE, ("[400, 240]", "[500, 240]"), ("0.4", "0.1"))))
    assert [row["verdict"] for row in rows] == ["bounded"] * 4
    factors = [float(rows[-1][f"{name}_load_factor"]) for name in ("fem", "classic_finite_rotation")]
    assert factors == pytest.approx([found.load_factor for found in last.solvers.values()])


def test_validate_takes_a_frame_and_the_keys_of_each_test(written, tmp_path):
    table = tmp_path / "tests.csv"
    table.write_text(
        "name,fy (MPa),nodes.J.x (m),rigid,test_load_factor\nT1,355,0.5,a,1.9\nT2,400,0.6,b,2\nT3,355,0.5,c,\n"
    )
    second = fem.collapse(crosscheck.load_case(written(CRANE, ("355", "400"), ("[500,", "[600,")))).load_factor
    result = validate(table, written(CRANE))
    assert [row.verdict for row in result.rows] == ["bounded", "bounded", "invalid"]
    assert (result.count, result.rows[1].ratio) == (2, pytest.approx(2 / second))
    assert "no key of this frame" in result.warnings[0] and "test_load_factor" in result.rows[2].reason
    assert result.plot_ratios().get_xlabel() == "row of the table"


def test_validate_refuses_a_shared_key_that_no_member_takes(written, tmp_path):
    (table := tmp_path / "tests.csv").write_text("h,test_load_factor\n300,2\n")
    with pytest.raises(InputError, match="every member has its own section"):
        validate(table, written(CRANE, ('["A", "B"] }', '["A", "B"], section = { name = "HEB 200" } }')))


@pytest.mark.parametrize("text", [COLUMN, CRANE], ids=["column", "frame"])
def test_opensees_gives_the_same_load(opensees, written, text):
    model = opensees_model(case := crosscheck.load_case(written(text)))
    found = model.collapse(model.Settings(elements=32, fibres=48, steps=20))[0]
    assert found == pytest.approx(fem.collapse(case).capacity, rel=2e-3)


@pytest.mark.parametrize("name", ["example", "crane", "two-storeys"])
def test_every_drawing_names_its_nodes_and_no_words_overprint(written, name):
    paths = {"example": EXAMPLE, "crane": written(CRANE)}
    frame = (
        crosscheck.load_case(paths[name]) if name in paths else next(f for f in suite_cases("frames") if name in f.name)
    )
    found = fem.collapse(frame := replace(frame, name=name))
    state = frame, found.path, found.step
    for margin, draw in (
        (frame_sketch.MARGIN, lambda ax: frame_sketch.draw_frame(ax, frame)),
        (diagrams.DIAGRAM_MARGIN, lambda ax: diagrams.draw_frame_shape(ax, *state, Units.SI)),
        (diagrams.DIAGRAM_MARGIN, lambda ax: diagrams.draw_frame_moments(ax, *state, Units.SI)),
        (diagrams.DIAGRAM_MARGIN, lambda ax: yielding.draw_frame_yielding(ax, *state)),
    ):
        width, height = frame_sketch.frame_size(frame, margin)
        figure = matplotlib.figure.Figure((width, height))
        ax = draw(figure.add_axes((0, 0, 1, 1)))
        ax.set_position((0, 0, 1, 1))
        figure.draw_without_rendering()
        assert {text.get_text() for text in ax.texts} >= {node.name for node in frame.nodes}
        boxes = [text.get_window_extent() for text in ax.texts]
        assert not any(box.overlaps(other) for index, box in enumerate(boxes) for other in boxes[:index])
