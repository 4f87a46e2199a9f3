"""What a table's titles and cells mean. Nothing is solved here."""

import pytest

from crosscheck.case_tables.specimen_table import read_specimens
from fibre import InputError, ISection, Tube

SHARED = '[section]\nshape = "rectangle"\nh = 20\nb = 30\n[material]\nlaw = "elastic-plastic"\nE = 2e5\nfy = 300\n'
SHARED += "[column]\nslenderness = 80\n"


@pytest.fixture
def table(tmp_path):
    def table(text, shared=SHARED):
        (tmp_path / "t.csv").write_text(text, encoding="utf-8")
        (tmp_path / "c.toml").write_text(shared, encoding="utf-8")
        return read_specimens(tmp_path / "t.csv", tmp_path / "c.toml", None)

    return table


@pytest.fixture
def first(table):
    def first(text, shared=SHARED):
        read = table(text, shared)
        return read.test(read.rows[0])

    return first


@pytest.mark.parametrize(
    "text",
    [
        "length,fy,test_load\n1500,355,52500",
        "Length (m),material.fy [N/mm²],Test load (kN)\n1.5,355,52.5",
        "length_m;fy / MPa;test_load in kN\n1,5;355;52,5",
        "My tests\n\ncolumn.length\tFY\ttest_load\n[cm]\t-\t[kN]\n150\t355\t52.5\nMean\t355\t52.5",
        "length (mm);fy;test_load\n1,5 m;0,355 GPa;52,5 kN",
    ],
)
def test_same_specimen_is_read_however_its_table_is_written(table, text):
    read = table(text)
    ((column, measured),) = map(read.test, read.rows)
    assert (column.length, column.material.fy, measured, read.warnings) == (1500, 355, 52500, [])


def test_empty_cell_leaves_the_shared_key_and_a_bare_bow_is_the_columns(first):
    column, _ = first("fy,bow (mm),eccentricity.2,lateral.bow,test_load\n,L/500,3,2,1")
    assert (column.material.fy, column.eccentricity, column.lateral.bow) == (300, (0, 3), 2)
    assert column.bow == pytest.approx(column.length / 500)


def test_row_with_another_section_takes_none_of_the_shared_sizes(table):
    read = table("shape,d,t,section.name,test_load\ntube,60,4,,1\n-,-,-,HEA 200,1")
    tube, rolled = (read.test(row).column.section for row in read.rows)
    assert (tube, type(rolled)) == (Tube(60, 4), ISection)


def test_lists_braces_and_held_loads_take_the_unit_of_their_title(first):
    header = "moments (kN*m);loads.points (kN);loads.held.axial (kN);brace.at;test_load_factor"
    column, measured = first(f"{header}\n[0.1, 0];[[0.5, 2]];5;0.25;1.5")
    loads = column.loads
    assert (loads.moments, loads.points, loads.held.axial) == ((1e5, 0), ((0.5, 2000),), 5000)
    assert (column.braces[0].at, measured) == (0.25, 1.5)


def test_measured_load_of_a_member_with_loads_becomes_its_factor(first):
    assert first("axial (kN),loads.held.axial (kN),test_load (kN)\n10,5,35,").measured == 3


@pytest.mark.parametrize(
    ("title", "key"),
    [("lenght", "length"), ("f_y", "fy"), ("e0 (mm)", "bow"), ("bow_measured", "bow"), ("material.fyy", "material.fy")],
)
def test_title_that_is_close_to_a_key_gets_a_warning(table, title, key):
    (warning,) = table(f"{title},test_load\n1,1").warnings
    assert f'"{key}"?' in warning


def test_everyday_titles_are_carried_along_without_a_warning(table):
    titles = ["source", "doi", "year", "type", "area (mm2)", "grade", "series", "remarks", "failure mode", "section"]
    read = table(f"{','.join(titles)},test_load\n{'1,' * len(titles)}1")
    assert ([title.text for title in read.carried], read.warnings) == (titles, [])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("fy,load\n1,1", "no column has the title test_load"),
        ("fy,test_lod (kN)\n1,1", 'rename "test_lod'),
        ("length (kN),test_load\n1,1", "no unit of column.length"),
        ("fy,material.fy,test_load\n1,1,1", "both give material.fy"),
        ("length (m),test_load\nmm,kN\n1,1", "row of units"),
        ("fy,test_load\n", "no specimens"),
    ],
)
def test_fault_that_every_row_shares_is_refused_with_the_file(table, text, cause):
    with pytest.raises(InputError, match=rf"(?s)t\.csv.*{cause}"):
        table(text)


def test_eccentricity_and_force_are_not_taken_for_the_laws_constants(table, first):
    read = table("e,N (kN),test_load\n5,100,1")
    assert [title.text for title in read.carried] == ["e", "N (kN)"]
    assert '"eccentricity"?' in read.warnings[0]
    assert first("e (GPa),test_load\n70,1", SHARED.replace("E = 2e5\n", "")).column.material.E == 70000


def test_specimen_that_is_called_like_a_total_is_kept(table):
    read = table("Specimen,supports,test_load\nSD,fixed-fixed,5\nMean,,5")
    assert list(map(read.name, read.rows)) == ["SD"]
