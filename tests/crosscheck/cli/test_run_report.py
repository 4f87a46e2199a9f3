"""What `crosscheck run` writes for a column, a member and a frame: the report and the series for ParaView."""

import base64
import json
import re
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import meshio
import numpy as np
import pytest

from crosscheck.version import VERSION

TESTS = Path(__file__).parents[2]
EXAMPLES, REFERENCE = TESTS.parent / "examples", TESTS / "data" / "reference"
COLUMN, MEMBER, FRAME = (EXAMPLES / f"{name}.toml" for name in ("hea200", "beam_column", "portal"))
IN_SPACE = REFERENCE / "space" / "beam-uniform-moment.toml"
HOSTILE = '<script>alert(1)</script>"><b>$x^$ {{ 7 * 7 }}'


class Page(HTMLParser):
    """A report's tags, its text, its tables' rows and its pictures."""

    def __init__(self, path):
        super().__init__()
        self.tags, self.words, self.headings, self.rows, self.pictures = [""], [], [], [], {}
        self.feed(Path(path).read_text(encoding="utf-8"))
        self.text = " ".join(self.words)
        self.values = {row[0]: row[1] for row in reversed(self.rows) if len(row) > 1}

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        if tag == "tr":
            self.rows.append([])
        if tag == "img":
            given = dict(attributes)
            self.pictures[given["alt"]] = base64.b64decode(given["src"].removeprefix("data:image/svg+xml;base64,"))

    def handle_data(self, data):
        self.words.append(data)
        if data.strip() and self.tags[-1] in ("td", "h2"):
            (self.rows[-1] if self.tags[-1] == "td" else self.headings).append(data)

    def draws(self, *captions):
        return all(any(words in caption for caption in self.pictures) for words in captions)


@pytest.fixture
def report(command):
    def write(*arguments):
        result = command("run", *arguments, "--json", "--report", "new/report.html")
        assert result.exit_code == 0, result.output
        return Page("new/report.html"), *result.objects

    return write


def test_column_report_goes_from_the_answer_to_what_was_asked_the_evidence_and_the_version(report):
    page, found = report(COLUMN)
    assert page.headings[:2] == ["What was asked", "Evidence"]
    assert page.text.index("collapses at") < page.text.index("What was asked")
    assert f"column-crosscheck {VERSION}" in page.text
    assert (page.values["section.tw"], page.values["material.E"]) == ("6.5 mm", "205940 MPa")
    assert page.values["column.eccentricity"].endswith("(default)") and "default" not in page.values["column.bow"]
    assert float(page.values["fem"]) == pytest.approx(found["methods"]["fem"]["load"] / 1000, abs=0.01)
    assert page.draws("from the side", "residual stresses", "Load against", "yielded zones")


def test_member_report_has_its_loads_and_draws_them_in_us_units(report):
    page, found = report(MEMBER, "--units", "us")
    assert page.values["loads.held.axial"] == "224.809 kip"  # 1000 kN, at 4.44822 kN a kip.
    assert page.values["column.length"] == "275.591 in"
    assert float(page.values["fem"]) == pytest.approx(found["methods"]["fem"]["load_factor"], rel=1e-5)
    assert page.draws("green ones are held", "deflected shape", "moments at collapse", "yielded zones")
    labels = " ".join(re.findall("<!-- (.*?) -->", b"".join(page.pictures.values()).decode()))  # Each drawn text.
    assert "kip" in labels and not re.search("mm|kN|MPa", labels)


def test_frame_report_has_its_nodes_its_members_forces_and_its_pictures(report):
    page, found = report(FRAME)
    assert "two independent solvers" in page.text and found["verdict"] == "bounded"
    assert ["C", "7000", "5000"] in [row[:3] for row in page.rows]
    assert float(page.values["fem"]) == pytest.approx(found["methods"]["fem"]["load_factor"], rel=1e-5)
    # By statics, the two posts carry the held roof load and the growing forces between them.
    posts = [float(row[1]) for row in page.rows if row[:1] in (["A–B"], ["D–C"]) and len(row) == 6][-2:]
    assert sum(posts) == pytest.approx(140 + 600 * found["methods"]["fem"]["load_factor"], rel=5e-3)
    assert page.draws("The frame.", "Section 2", "deflected shape", "moments at collapse", "yielded zones")


def test_report_of_a_member_in_space_draws_its_twist(report):
    page, _ = report(IN_SPACE)
    assert page.values["lateral.supports"].startswith("fork-fork")
    assert page.draws("out of its plane", "largest twist", "seen from end 1")


def test_names_from_a_file_stay_text_in_the_report_its_pictures_and_the_terminal(command):
    quoted = json.dumps(HOSTILE + "\x1b[2J")
    Path("member.toml").write_text(MEMBER.read_text().replace('"beam-column"', quoted))
    Path("frame.toml").write_text(
        FRAME.read_text().replace('"portal"', quoted).replace('"B"', quoted).replace("\nB =", f"\n{quoted} =")
    )
    result = command("run", "member.toml", "frame.toml", "--report", "both.html", "--vtu", "series")
    page = Page("both.html")
    assert result.exit_code == 0 and "\x1b" not in result.output and HOSTILE in result.stdout
    assert not {"script", "b"} & {*page.tags} and "2 of 2 cases" in page.text
    assert any(cell.startswith(HOSTILE) for cell in page.values)
    drawn = {element.tag.partition("}")[2] for svg in page.pictures.values() for element in ElementTree.XML(svg).iter()}
    assert "path" in drawn and not {"script", "b"} & drawn
    assert len(list(Path("series").glob("*.pvd"))) == 2


def test_held_loads_that_bring_collapse_are_reported_with_their_state(report):
    Path("heavy.toml").write_text(MEMBER.read_text().replace("1000 kN", "3000 kN"))
    page, found = report("heavy.toml")
    assert found["methods"]["fem"]["stop"] == "held-loads" and "held loads alone bring collapse" in page.text
    assert page.draws("yielded zones")


def states(command, case):
    """The state at rest, that at the highest load factor, and the volume of each brick."""
    assert command("run", case, "--vtu", "series").exit_code == 0
    (index,) = Path("series").glob("*.pvd")
    found = [meshio.read(index.with_name(item.get("file"))) for item in ElementTree.parse(index).iter("DataSet")]
    corners = found[0].points[found[0].cells[0].data]
    halves = corners[:, [1, 3, 4]] - corners[:, [0]], corners[:, [3, 1, 6]] - corners[:, [2]]
    volumes = np.linalg.det(halves).mean(axis=0)
    assert (volumes > 0).all()
    return found[0], max(found, key=lambda state: state.cell_data["load_factor"][0][0]), volumes


def test_series_of_a_member_carries_its_held_force_and_bends_with_its_load(command):
    _, peak, volumes = states(command, MEMBER)
    assert volumes.sum() == pytest.approx(7808 * 7000, rel=0.01)  # The catalogue's area.
    assert -peak.cell_data["stress"][0] @ volumes / 7000 == pytest.approx(1e6, rel=0.02)
    across = peak.point_data["displacement"][:, 1]
    assert -across.min() > 100 * across.max()


def test_series_of_a_frame_peaks_at_the_load_factor_of_opensees(command):
    rest, peak, _ = states(command, REFERENCE / "frames" / "two-storeys.toml")
    assert peak.cell_data["load_factor"][0][0] == pytest.approx(1.5576, rel=3e-3)
    assert np.ptp(rest.points[:, 1]) == pytest.approx(9500 + 150, rel=1e-3)  # Up to the top of the roof beam.
    assert not rest.cell_data["plastic_strain"][0].any() and peak.cell_data["plastic_strain"][0].any()
    assert peak.point_data["displacement"][:, 0].max() > 50


def test_series_of_a_beam_in_space_has_its_compressed_flange_move_further(command):
    rest, peak, _ = states(command, IN_SPACE)
    sideways, height = np.abs(peak.point_data["displacement"][:, 2]), rest.points[:, 1]
    assert sideways[height > 100].max() > 2 * sideways[height < -100].max()
