"""Sections by name, against the AISC Shapes Database v16 and the European product standards' tables."""

import math
from importlib import resources

import numpy as np
import pytest

from crosscheck.formulas import plastic_modulus
from fibre import Angle, Box, Channel, InputError, ISection, Tube, catalogue, catalogue_names
from fibre.sections.catalogues.tables import INCH, TABLES, entries
from fibre.torsion import torsion_of


def test_every_entry_builds_under_its_own_name_and_is_weaker_about_its_weak_axis():
    names = catalogue_names("all")
    assert len(names) == len(set(names)) == 2768
    for name in names:
        weak, strong = catalogue(name), catalogue(name, "strong")
        assert weak.name == strong.name == name
        assert weak.area == pytest.approx(strong.area, rel=1e-12)
        assert weak.inertia <= strong.inertia * (1 + 1e-12)


def test_names_without_a_family_are_the_ninety_european_i_sections_in_their_order():
    assert catalogue_names()[::89] == ("HEA 100", "IPE 600")
    assert len(catalogue_names()) == 90
    assert catalogue_names("upe")[0] == "UPE 80"


def half_a_digit(value):
    """The relative rounding of a number that is given to three figures."""
    return 0.5 * 10 ** (math.floor(math.log10(value)) - 2) / value


def excess_over_table(entry):
    """Our A, Ix and Iy over the tabulated ones, less 1; and what rounding to three figures allows each."""
    row = entry.row
    section = catalogue(entry.name, "strong")
    ours = np.array([section.area / INCH**2, section.inertia / INCH**4, section.lateral_moments()[0] / INCH**4])
    listed = np.array([row["area"], max(row["Ix"], row["Iy"]), min(row["Ix"], row["Iy"])])
    sizes = [half_a_digit(row[key]) for key in ("d", "bf") if key in row] or [0.0]
    wall = max(max(half_a_digit(row[key]), 0.0005 / row[key]) for key in ("tw", "tf", "t", "tdes") if key in row)
    rounding = np.array([half_a_digit(value) for value in listed]) + wall + np.array([1, 3, 3]) * max(sizes)
    return ours / listed - 1, rounding


def outline_allowance(section):
    """The share of A, Ix and Iy that hangs on details which the table does not give."""
    spandrel = 1 - math.pi / 4
    if isinstance(section, Box):  # How the corners are summed matters in a thick wall, as the square of t/b.
        return np.array([0, 1, 1]) * (section.t / section.b) ** 2 / 2
    if isinstance(section, Angle):  # Its toes may be rounded by up to t, where their lever is about twice i.
        return spandrel * (section.r**2 + np.array([2, 4, 4]) * section.t**2) / section.area
    if section.name.startswith("HP"):  # The k of a pile is for detailing, so its fillets may be smaller.
        return np.array([1, 1, 0]) * 4 * spandrel * section.r**2 / section.area
    return 0


@pytest.mark.parametrize("family", ["W", "HP", "WT", "HSS", "L"])
def test_aisc_area_and_inertias_are_the_tabulated_ones_to_their_rounding_and_their_outline(family):
    beyond = []
    for entry in (entry for entry in entries(family) if "area" in entry.row):
        excess, rounding = excess_over_table(entry)
        beyond += [entry.name] * bool(
            (abs(excess) > rounding + outline_allowance(catalogue(entry.name, "strong"))).any()
        )
    assert beyond == []


def test_aisc_pipes_differ_from_the_table_only_as_it_does_from_its_own_dimensions():
    """Some rows' A and I are up to 3.4 % from those of a ring with the row's diameter and design thickness."""
    for entry in entries("PIPE"):
        outer, inner, pipe = entry.row["OD"], entry.row["OD"] - 2 * entry.row["tdes"], catalogue(entry.name)
        assert pipe.inertia / INCH**4 == pytest.approx(math.pi * (outer**4 - inner**4) / 64)
    excess = np.abs([excess_over_table(entry)[0] for entry in entries("PIPE")])
    assert np.median(excess) < 0.005 < excess.max() < 0.035


@pytest.mark.parametrize("name", ["W14x90", "W24x76", "W8x31", "WT7x45"])
def test_aisc_torsion_constant_is_the_tabulated_one(name):
    """The table's J is El Darwish and Johnston's fit, which is good to a few per cent."""
    (entry,) = [entry for entry in entries(name.split("x")[0].rstrip("0123456789")) if entry.name == name]
    assert torsion_of(catalogue(name)).torsion_constant / INCH**4 == pytest.approx(entry.row["J"], rel=0.03)


@pytest.mark.parametrize(
    ("name", "area", "inertia"),
    [
        ("SHS 100x100x5", 18.7, 279),  # EN 10210-2.
        ("SHS 100x100x5 CF", 18.4, 271),  # EN 10219-2.
        ("RHS 200x100x8", 44.8, 2234),
        ("CHS 114.3x5", 17.2, 257),
        ("L 100x100x10", 19.2, 177),  # EN 10056-1.
        ("UPE 200", 29.0, 1909),  # EN 10365.
    ],
)
def test_european_section_has_the_area_and_inertia_of_the_makers_tables(name, area, inertia):
    """In cm² and cm⁴, to three figures. They are recalled from the tables."""
    section = catalogue(name, "strong")
    assert (section.area / 1e2, section.inertia / 1e4) == pytest.approx((area, inertia), rel=3e-3)


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        ("HEA 200", ["he 200 a", "HEA_200", "HE-200-A", "H E A 2 0 0"]),
        ("W8x31", ["w 8 x 31", "W8×31", "W-8X31", "W 8*31"]),
        ("W6x8.5", ["W6X8_5", "W 6 x 8,5"]),
        ("UC 254x254x73", ["254x254x73 UC", "UKC254X254X73", "254 × 254 × 73UC"]),
        ("HD 400x347", ["HD400x347.0"]),
        ("HSS8x8x1/2", ["HSS 8 x 8 x 0.5", "HSS8X8X.500", "hss 8x8x½", "HSS8X8X1_2", 'HSS 8" x 8" x 1/2"']),
        ("HSS5-1/2x5-1/2x5/16", ["HSS 5 1/2 x 5 1/2 x 5/16", "HSS5.5x5.5x0.313", "HSS5½x5½x5/16"]),
        ("HSS6.625x0.312", ["HSS 6-5/8 x 5/16"]),
        ("Pipe3-1/2XS", ["pipe 3.5 xs", "3 1/2 XS Pipe"]),
        ("SHS 100x100x5", ["SHS100x5", "100x100x5.0 SHS", "RHS 100x100x5", "HF SHS 100 x 5 mm"]),
        ("SHS 100x100x5 CF", ["SHSCF100x5", "CFSHS 100x100x5", "cold-formed SHS 100x5"]),
        ("RHS 200x100x6.3", ["RHS 100x200x6,3"]),
        ("CHS 114.3x5", ["114,3 x 5,0 CHS"]),
        ("L 100x100x10", ["L100x10", "100x100x10 EA"]),
        ("L4x3x1/2", ["L 3 x 4 x 1/2"]),
    ],
)
def test_name_is_found_however_it_is_spelt(name, spellings):
    assert {catalogue(spelling).name for spelling in spellings} == {name}


@pytest.mark.parametrize(
    ("name", "offered"),
    [
        ("W14x91", "W14x90"),
        ("W6x85", "W8x67"),
        ("HEA 201", "HEA 200"),
        ("HE 200 AA", "HEA 200"),
        ("UC 254x254x74", "UC 254x254x73"),
        ("SHS 100x100x5.1", "SHS 100x100x5"),
        ("Pipe 3", "Pipe3STD"),
        ("Z 200", "shape"),
        ("", "shape"),
        ("W 0x1/0", "W"),
    ],
)
def test_miss_is_refused_with_the_nearest_names(name, offered):
    with pytest.raises(InputError) as caught:
        catalogue(name)
    assert caught.value.key == "name"
    assert offered in caught.value.fix


def test_named_sections_have_their_shapes_and_corners():
    assert catalogue("W14x90", "strong") == ISection(355.6, 368.3, 11.176, 18.034, 15.24, "strong")
    assert catalogue("HSS8x4x1/2") == Box(101.6, 203.2, 11.811, 23.622, fabrication="cold-formed")
    assert catalogue("HSS10.750x0.250") == Tube(273.05, 5.9182, fabrication="cold-formed")
    assert catalogue("L 150x90x10", "strong") == Angle(150, 90, 10, 12, toe_radius=6)
    assert catalogue("UPE 200", "strong") == Channel(200, 80, 6, 11, 13)


def test_fabrication_chooses_the_corners_of_a_hollow_section():
    hot, cold = catalogue("SHS 100x100x5"), catalogue("SHS 100x100x5", fabrication="cold-formed")
    assert (hot.fabrication, hot.r, hot.inner_radius) == ("hot-finished", 7.5, 5)
    assert (cold.fabrication, cold.r, cold.inner_radius) == ("cold-formed", 10, 5)
    assert catalogue("SHS 20x20x2").fabrication == "cold-formed"
    with pytest.raises(InputError, match="catalogue of hot-finished"):
        catalogue("SHS 20x20x2", fabrication="hot-finished")
    with pytest.raises(InputError, match="is cold-formed"):
        catalogue("SHS 100x100x5 CF", fabrication="hot-finished")


@pytest.mark.parametrize("family", ["UB", "UC"])
def test_british_sections_have_the_tabulated_area_inertias_and_plastic_modulus(family):
    """The tables of BS EN 10365's sizes give three figures, which may be 0.5 % off."""
    tabulated = [entry for entry in entries(family) if "A_cm2" in entry.row]
    assert len(tabulated) == {"UB": 107, "UC": 46}[family]
    for entry in tabulated:
        section = catalogue(entry.name, "strong")
        ours = (
            section.area / 1e2,
            section.inertia / 1e4,
            section.lateral_moments()[0] / 1e4,
            plastic_modulus(section) / 1e3,
        )
        for value, title in zip(ours, ("A_cm2", "Iy_cm4", "Iz_cm4", "Wply_cm3"), strict=True):
            assert value == pytest.approx(entry.row[title], rel=5e-3), entry.name


def test_sizes_that_the_british_tables_lack_are_still_found():
    assert all(catalogue(name).name == name for name in ("UB 1100x400x607", "UC 254x254x81", "UC 305x305x107"))


@pytest.mark.parametrize(
    ("metric", "offered"), [("W200x46", "W8x31"), ("W360x134", "W14x90"), ("HSS203x203x13", "inches")]
)
def test_metric_name_of_an_american_shape_is_said_to_be_unknown(metric, offered):
    with pytest.raises(InputError, match=f"metric names are not known.*{offered}"):
        catalogue(metric)


def test_british_name_without_its_width_is_offered_in_full():
    with pytest.raises(InputError, match='did you mean "UB 406x178x54"'):
        catalogue("406 UB 54")


def test_every_table_lies_beside_its_licence_and_is_credited():
    data = resources.files("fibre") / "data"
    notice = (data / "NOTICE.txt").read_text(encoding="utf-8")
    for file in {table.file for tables in TABLES.values() for table in tables}:
        source, _, within = file.partition("/")
        assert (data / (f"{source}/LICENSE.txt" if within else source.replace(".csv", ".LICENSE.txt"))).is_file()
        assert source in notice
