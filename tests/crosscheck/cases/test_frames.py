import csv
import math
from dataclasses import replace
from pathlib import Path

import pytest

import crosscheck
import fem
import fibre
from crosscheck import InputError, cases
from crosscheck.cases.suspect_inputs.frames import frame_warnings

REFERENCE = Path(__file__).parents[2] / "data" / "reference" / "frames"
EXAMPLES = Path(__file__).parents[3] / "examples"
with (REFERENCE / "expected.csv").open() as file:
    OPENSEES = {row["case"]: float(row["opensees"]) for row in csv.DictReader(file)}
PORTAL = (REFERENCE / "portal-beam-load.toml").read_text(encoding="utf-8")
BEAM = '{ shape = "I", h = 400, b = 180, tw = 8.6, tf = 13.5, axis = "strong" }'
PROP = f'[[member]]\nnodes = ["E", "M"]\nsection = {BEAM}\n'


@pytest.fixture
def portal(tmp_path):
    """The reference portal, with each (old, new) replaced and `more` added."""

    def load(*changes, more=""):
        text = PORTAL
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        (tmp_path / "f.toml").write_text(f"{text}\n{more}", encoding="utf-8")
        return crosscheck.load_case(tmp_path / "f.toml")

    return load


@pytest.mark.parametrize("name", OPENSEES)
def test_reference_frame_is_bounded_at_the_load_factor_of_opensees(name):
    result = crosscheck.compare(crosscheck.load_case(REFERENCE / f"{name}.toml"), 2e-4)
    assert (result.verdict, [text for text in result.warnings if "locally" not in text]) == ("bounded", [])
    assert list(result.solvers) == ["fem", "classic-finite-rotation"]
    for found in result.solvers.values():
        assert found.load_factor == pytest.approx(OPENSEES[name], rel=1e-3)
        assert found.error <= 2e-4


@pytest.mark.parametrize(
    "path", [*sorted(REFERENCE.glob("*.toml")), *EXAMPLES.glob("*portal.toml")], ids=lambda p: p.stem
)
def test_written_frame_reads_back_the_same(path, tmp_path):
    frame = crosscheck.load_case(path)
    (tmp_path / "again.toml").write_text(cases.case_text(frame), encoding="utf-8")
    assert crosscheck.load_case(tmp_path / "again.toml") == frame


def test_frame_from_python_with_odd_names_and_mixed_sections_reads_back(tmp_path):
    steel = fibre.ElasticPlastic(210e3, 355, 2000)
    rolled = fibre.FibreSection(fibre.catalogue("HEB 200", axis="strong"), steel, fibre.Linear(0.3))
    tube = fibre.FibreSection(fibre.Tube(200, 8), fibre.RambergOsgood(70e3, 250, 20))
    a, b, c = fem.Node(0, 0, 'a "b"\\'), fem.Node(0, 3000), fem.Node(4000, 3000, "1")
    members = [fem.Member(a, b, rolled, 3.0), fem.Member(b, c, tube, springs=(1e9, math.inf))]
    loads = [fem.Load(b, moment=1e7), fem.MemberLoad(members[1], y=-3, held=True)]
    supports, springs = [fem.Support(a), fem.Support(c, True, False, True)], [fem.Spring(c, y=500)]
    frame = fem.Frame(members, supports, loads, springs, sway=-0.0037, strain_limit=0.03, name="x\ny")
    (tmp_path / "f.toml").write_text(cases.case_text(frame), encoding="utf-8")
    assert cases.load_frame(tmp_path / "f.toml") == frame


def test_units_other_spellings_and_a_load_named_from_its_far_end_give_the_same_frame(portal):
    changes = [
        ("C = [6000, 6000]", 'C = ["6 m", "600 cm"]'),
        ("y = -400000.0", 'Y = "-400 kN"'),
        ("y = -10", 'y = "-10 kN/m"'),
        ('member = ["B", "C"]', 'member = ["c", "b"]'),
        ('D = "pinned"', 'D = ["X", "y"]'),
        ('nodes = ["B", "C"]', 'nodes = ["B", "C"]\nsprings = [inf, "rigid"]'),
    ]
    assert portal(*changes) == portal()


def test_nodes_may_be_numbers_or_differ_only_in_letter_case(portal):
    assert portal(("A =", "1 ="), ('"A"', "1"), ("D =", "b ="), ('"D"', '"b"')) == portal()


def test_member_overrides_the_shared_material_key_by_key(portal):
    frame = portal((BEAM, BEAM + '\nmaterial = { fy = 355 }\nresidual = { pattern = "none" }'))
    found = [(m.section.material.E, m.section.material.fy, m.section.residual) for m in frame.members]
    assert found[:2] == [(210000, 235, fibre.Linear(0.5)), (210000, 355, None)]


def test_section_that_the_shared_pattern_does_not_fit_gets_none_and_a_note(portal):
    frame = portal((BEAM, '{ shape = "box", h = 400, b = 200, t = 10 }'))
    assert [member.section.residual is None for member in frame.members] == [False, True, False]
    assert "B–C: No residual stress" in crosscheck.compare(frame, 0.01).notes[0]


def test_member_that_ends_along_another_is_joined_to_it_with_a_warning(portal):
    nodes = (
        ("D = [6000, 0]", "D = [6000, 0]\nE = [2000, 0]\nM = [2000, 6000]"),
        ('D = "pinned"', 'D = "pinned"\nE = "pinned"'),
    )
    frame = portal(*nodes, ('nodes = ["B", "C"]', 'nodes = ["B", "C"]\nsprings = [0, 1e10]'), more=PROP)
    assert [(m.label, m.springs) for m in frame.members[1:3]] == [("B–M", (0, math.inf)), ("M–C", (math.inf, 1e10))]
    assert sum(load.y * load.member.length for load in frame.loads if hasattr(load, "member")) == -60000
    assert "ends along B–C, at M" in frame_warnings(frame)[0]
    with pytest.raises(InputError, match=r"member\.2\.bow: .* node M"):
        portal(*nodes, ('nodes = ["B", "C"]', 'nodes = ["B", "C"]\nbow = 5'), more=PROP)


@pytest.mark.parametrize(
    ("changes", "more", "words"),
    [
        (
            [('nodes = ["B", "C"]', 'nodes = ["B", "C"]\nsprings = [0, 0]')],
            "",
            "supports: the frame is a mechanism: the node B is free along x",
        ),
        ([('"pinned"', '"roller"')], "", "is free along x"),
        ([("D = [6000, 0]", "D = [6000, 0]\nTop = [1, 9000]")], "", "nodes.Top: no member meets the node Top"),
        ([("D = [6000, 0]", "D = [6000, 0]\nM = [3000, 6000]")], "", "split the member B–C there"),
        ([("C = [6000, 6000]", "C = [0, 6000]")], "", "member.2.nodes: the member B–C has no length"),
        ([('nodes = ["B", "C"]', 'nodes = ["B", "Z"]')], "", 'member.2.nodes: there is no node "Z"'),
        ([('node = "C"', 'node = "Z"')], "", 'load.2.node: there is no node "Z"'),
        ([('node = "C"', "")], "", "load.2: the load is on nothing"),
        ([('member = ["B", "C"]', 'member = ["A", "C"]')], "", "load.3.member: there is no member A–C"),
        ([("y = -10", "")], "", "load.3: the load has no size"),
        ([("y = -10", "moment = 5")], "", "load.3.moment"),
        ([("y = -10", 'y = "-10 kN"')], "", 'load.3.y: "kN" is a unit of force'),
        ([("x = 4000.0", "fx = 4000.0")], "", "load.4.fx: this key is not known"),
        ([("[[load]]", "[[load]]\nheld = true")], "", "load: no load grows"),
        ([('D = "pinned"', 'D = "hinge"')], "", "supports.D: hinge is no support"),
        ([('D = "pinned"', 'Z = "pinned"')], "", 'supports.Z: there is no node "Z"'),
        ([("D = [6000, 0]", "D = [6000, 0, 0]")], "", "nodes.D: [6000, 0, 0] is no point"),
        ([("D = [6000, 0]", "D = [nan, 0]")], "", "nodes.D: nan is not a finite number"),
        ([('"L/200"', '"1/200"')], "", 'write "L/200"'),
        ([('"L/200"', "30")], "", "frame.sway: 30 is no fraction"),
        ([("tw = 8.6", "tw = -8.6")], "", "member.2.section.tw"),
        ([(BEAM, '"IPE 400"')], "", "member.2.section: this must be a table"),
        ([("section = " + BEAM, "")], "", "member.2.section: the member has no section"),
        ([("fy = 235", "")], "", "f.toml: material.fy: this key is missing"),
        (
            [(BEAM, '{ shape = "tube", d = 300, t = 9 }\nresidual = { pattern = "lehigh" }')],
            "",
            "member.2.residual.pattern",
        ),
        ([(BEAM, BEAM + "\nsprings = [-1, 0]")], "", "member.2.springs: -1 is negative"),
        ([], f'[[member]]\nnodes = ["C", "B"]\nsection = {BEAM}', "the members B–C and C–B lie on top of one another"),
        ([], "[column]\nlength = 3", "[[member]] makes this a frame"),
        ([("[supports]", "[support]")], "", 'did you mean "supports"?'),
        (
            [("D = [6000, 0]", "D = [6000, 0]\nC2 = [6000, 6000]"), ('["D", "C"]', '["D", "C2"]')],
            "",
            "the nodes C and C2 are at the same place",
        ),
        (
            [("D = [6000, 0]", "D = [6000, 0]\nC2 = [6000, 6000.000000001]"), ('["D", "C"]', '["D", "C2"]')],
            "",
            "are not joined",
        ),
    ],
)
def test_bad_frame_is_refused_by_name(portal, changes, more, words):
    with pytest.raises(InputError) as caught:
        portal(*changes, more=more)
    assert words in str(caught.value)
    assert caught.value.file.endswith("f.toml")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ([("6000", "6")], 'write each coordinate like "6 m"'),
        ([("E = 210000", "E = 210")], '"210 GPa"'),
        ([("-400000.0", "-400")], 'write "-400 kN"'),
        ([("4000.0", "4")], "load.x at B is read as 4 N"),
        ([("y = -10", "y = -10000")], "load.y on B–C is read as -10000 N/mm, far more"),
        ([("x = 4000.0", "moment = 50")], '"50 kN*m"'),
        ([(BEAM, BEAM + "\nsprings = [4000, 4000]"), ('"pinned"', '"fixed"')], '"4000 kN*m/rad"'),
        ([(BEAM, BEAM + "\nbow = 0.001")], "member.2.bow is read as 0.001 mm"),
        ([(', axis = "strong"', "")], "No axis is given"),
        ([('node = "C"', 'node = "D"')], "load.y at D goes straight into the support"),
        (
            [
                ("D = [6000, 0]", "D = [6000, 0]\nC2 = [6000, 5995]"),
                ('["D", "C"]', '["D", "C2"]'),
                ('"pinned"', '"fixed"'),
            ],
            "misses the member",
        ),
    ],
)
def test_slip_gets_a_warning_that_names_it(portal, changes, words):
    assert words in frame_warnings(portal(*changes))[0]


def test_truss_of_pins_squashes_its_struts_as_statics_says(tmp_path):
    """Two stocky bars at 45° each carry P/√2, so the first-order mechanism is at √2·A·fy."""
    bar = {"springs": [0, 0], "section": {"shape": "rectangle", "h": 100, "b": 100}}
    tables = {
        "material": {"law": "elastic-plastic", "e": 210000, "fy": 235},
        "nodes": {"A": [0, 0], "B": [1000, -1000], "C": [2000, 0]},
        "supports": {"A": "pinned", "C": "pinned"},
        "member": [{"nodes": ["A", "B"], **bar}, {"nodes": ["B", "C"], **bar}],
        "load": [{"node": "B", "y": -1e6}],
    }
    result = crosscheck.compare(cases.build_frame(tables, tmp_path / "truss.toml"))
    assert (result.verdict, result.warnings) == ("bounded", ())
    assert result.load_factor == pytest.approx(math.sqrt(2) * 2.35, rel=1e-3)
    assert [forces.axial for forces in result.members] == pytest.approx([-2.35e6] * 2, rel=3e-3)


def test_held_loads_that_bring_collapse_are_a_result(portal):
    """They are twice the reference's loads, so half of its load factor is carried."""
    frame = portal()
    held = [replace(load, x=2 * load.x, y=2 * load.y, held=True) for load in frame.loads]
    result = crosscheck.compare(replace(frame, loads=[*held, frame.loads[-1]]))
    entry = result.to_dict()["methods"]["fem"]
    assert (result.verdict, entry["stop"], entry["load_factor"]) == ("bounded", "held-loads", None)
    assert entry["carried"] == pytest.approx(OPENSEES["portal-beam-load"] / 2, rel=1e-3)
    assert "57.8% of their value" in result.warnings[0]


@pytest.mark.parametrize(("error", "verdict"), [(0.005, "bounded"), (0.05, "inconclusive")])
def test_bound_that_misses_the_tolerance_warns_and_a_wide_one_is_inconclusive(portal, monkeypatch, error, verdict):
    found = fem.collapse(portal())
    monkeypatch.setattr(fem, "collapse", lambda *_: replace(found, error=error))
    result = crosscheck.compare(portal())
    assert (result.verdict, "could not meet the tolerance" in result.warnings[0]) == (verdict, True)


def test_elastic_frame_without_a_limit_point_has_no_load_factor_but_a_critical_one():
    """The elastica of a cantilever only rises."""
    foot, head = fem.Node(0, 0), fem.Node(0, 4000)
    bar = fibre.FibreSection(fibre.Rectangle(40, 60), fibre.Elastic(210000, 355))
    supports, loads = [fem.Support(foot, rotation=True)], [fem.Load(head, y=-1000)]
    result = crosscheck.compare(fem.Frame([fem.Member(foot, head, bar)], supports, loads, sway=0.005))
    assert (result.verdict, result.load_factor, result.members) == ("inconclusive", None, ())
    assert "the frame has no collapse load" in str(result)
    assert result.critical_load_factor == pytest.approx(210 * bar.section.inertia * (math.pi / 8000) ** 2, rel=1e-5)


def test_thin_wall_is_named_with_its_member(portal):
    result = crosscheck.compare(portal(("tw = 9, tf = 15", "tw = 9, tf = 2")), 0.01)
    assert "section of A–B and D–C would buckle locally" in result.warnings[0]


def test_commands_for_one_member_refuse_a_frame_by_name(command):
    result = command("curve", EXAMPLES / "portal.toml")
    assert (result.exit_code, "this is a frame" in result.stderr) == (2, True)
