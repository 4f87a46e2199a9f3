"""Studies whose cases are the rows of a table."""

import csv
from pathlib import Path

import numpy as np
import pytest

import crosscheck as cc
from crosscheck.formulas import aisc_curve, en1993_curve

STEEL = {"law": "elastic-plastic", "E": 210000, "fy": 355}
TABLE = "name,series,shape,h,b,tw,tf,length (m)\nA,1.5,I,200,200,9,15,4.5\nB,x,box,200,120,8,10,3\n"


@pytest.fixture
def study(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(text, out=None, encoding="utf-8", **vary):
        Path("cases.csv").write_bytes(text.encode(encoding))
        case = {"section": {"axis": "weak", "fabrication": "welded"}, "material": STEEL}
        return cc.study(case | {"study": {"table": "cases.csv"}, "vary": vary}, out)

    return run


def test_each_row_meets_each_value_of_a_grid_and_has_its_design_resistances(study):
    """A welded I has curve c about its weak axis, and a welded box curve b: EN 1993-1-1, Table 6.2."""
    result = study(TABLE, "rows.csv", **{"material.fy": [235, 355]})
    with Path("rows.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    sections = cc.ISection(200, 200, 9, 15), cc.Box(120, 200, tw=10, tf=8)
    cases = [(*own, fy) for own in zip(sections, (4500, 3000), "cb", strict=True) for fy in (235, 355)]
    for row, (section, length, curve, fy) in zip(rows, cases, strict=True):
        column = cc.Column(section, cc.ElasticPlastic(210000, fy), length)
        x, squash = length / section.gyration / np.pi * np.sqrt(fy / 210000), section.area * fy
        expected = length, x, 1, en1993_curve(x, curve) * squash, aisc_curve(x) * squash
        titles = "length", "lambda_bar", "section_class", "en1993-1-1", "aisc-360"
        assert [float(row[title]) for title in titles] == pytest.approx(expected)
        assert float(row["fem_load"]) == pytest.approx(cc.compare(column).load)
    assert list(result.inputs["series"]) == [1.5, 1.5, "x", "x"] and "fem / en1993-1-1" in str(result)
    assert len(result.plot(curves="b, aisc", group="shape").get_legend().texts) == 4


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_table_that_was_saved_otherwise_is_the_same_study(study, encoding):
    study(TABLE, "rows.csv")
    saved = "My sections;;\r\n\r\n" + TABLE.replace(",", ";").replace(".", ",").replace("\n", "\r\n")
    assert study(saved, "rows.csv", encoding).resumed == 2
    with pytest.raises(cc.InputError, match="different study"):
        study(TABLE.replace("4.5", "4.6"), "rows.csv")


def test_a_bad_row_is_named_and_stops_no_other(study):
    result = study(TABLE + "A,,I,200,200,9,thick,4\n")
    assert list(result.verdict) == ["agree", "agree", "invalid"] and "section.tf" in result.reason[2]
    assert list(result.inputs["name"]) == ["A (row 2)", "B", "A (row 4)"]


def test_a_key_cannot_be_set_by_the_table_and_the_grid(study):
    with pytest.raises(cc.InputError, match=r"the table gives column\.length"):
        study(TABLE, **{"column.lambda_bar": [1, 2]})
