import math
import tomllib
from pathlib import Path

import numpy as np
import pytest

from crosscheck import formulas
from crosscheck.display.cells import cells
from crosscheck.properties import interaction, moment_curvature, section_properties
from fibre import (
    Box,
    Channel,
    ElasticPlastic,
    FibreSection,
    ISection,
    Lehigh,
    Linear,
    Polygon,
    RambergOsgood,
    Rectangle,
    Straightened,
    TSection,
    Tube,
    catalogue,
)

STEEL = ElasticPlastic(210000, 355)


def test_section_of_a_case_has_the_catalogues_values(command):
    command("new", "heb300.toml")
    result = command("section", "heb300.toml", "--json", "--figure", "section.png")
    found = result.objects[0]
    ours = found["area"], found["inertia"], found["elastic_modulus_top"], found["plastic_modulus"]
    assert ours == pytest.approx((149.1e2, 8563e4, 570.9e3, 870.1e3), rel=3e-4)  # eurocodepy
    assert Path("section.png").read_bytes().startswith(b"\x89PNG")


def test_section_of_a_mesh_takes_its_unit(command):
    Path("bar.inp").write_text("*Node\n1, 0, 0\n2, 6, 0\n3, 6, 4\n4, 0, 4\n*Element, type=CPS4\n1, 1, 2, 3, 4\n")
    found = command("section", "bar.inp", "--unit", "cm", "--json").objects[0]
    assert (found["area"], found["inertia"], *found["centroid"]) == pytest.approx((2400, 320000, 30, 20))
    assert command("section", "bar.inp", "--unit", "MPa").exit_code == 2


def test_section_in_us_units_has_the_values_of_the_aisc_manual(command):
    law = '[material]\nlaw = "elastic-plastic"\nE = 200000\nfy = 345\n[column]\nlength = 4000\n'
    Path("w.toml").write_text(f'[section]\nname = "W14x90"\naxis = "strong"\n{law}')
    rows = [line.rsplit(None, 2) for line in command("section", "w.toml", "--units", "us").stdout.splitlines()]
    shown = {row[0]: row[1:] for row in rows if row}
    # The manual has Cw from thin-walled theory, which is about 1 % above that of thick flanges with fillets.
    for name, value, unit in (
        ("area", 26.5, "in²"),
        ("torsion constant", 4.06, "in⁴"),
        ("warping constant", 16e3, "in⁶"),
    ):
        assert (float(shown[name][0]), shown[name][1]) == (pytest.approx(value, rel=0.02), unit)


def test_thin_channel_has_the_torsion_of_thin_walled_theory():
    """On its centre lines, h = 200, b = 100 and t = 1. Timoshenko and Gere, Theory of Elastic Stability, appendix."""
    found = section_properties(Channel(201, 100.5, 1, 1, axis="strong"))
    behind_web, centroid = 3 * 100**2 / (6 * 100 + 200), 100**2 / 400
    assert found.shear_centre == pytest.approx((-behind_web - centroid, 0), rel=1e-3)
    assert found.torsion_constant == pytest.approx(400 / 3, rel=3e-3)
    assert found.warping_constant == pytest.approx(100**3 * 200**2 / 12 * 700 / 800, rel=1e-3)


def test_section_shows_its_parts_and_holes_and_what_the_reader_doubts(command):
    ezdxf = pytest.importorskip("ezdxf")
    drawing = ezdxf.new(units=4)
    for centre, radius in ((0, 0), 50), ((0, 0), 40), ((200, 0), 10):
        drawing.modelspace().add_circle(centre, radius)
    drawing.saveas("two.dxf")
    (found,) = command("section", "two.dxf", "--json").objects
    assert (found["area"], found["parts"], found["holes"]) == pytest.approx((1000 * math.pi, 2, 1), rel=1e-5)
    assert found["torsion_constant"] == pytest.approx(math.pi / 2 * (50**4 - 40**4 + 10**4), rel=1e-3)
    result = command("section", "two.dxf")
    assert "2 separate parts" in found["warnings"][0] and f"Warning: {found['warnings'][0]}\n" == result.stderr
    assert "mm" in found["notes"][0] and f"Note: {found['notes'][0]}" in result.stdout


def test_file_of_another_kind_is_no_section(command):
    Path("notes.msh").write_text("hello")
    result = command("section", "notes.msh")
    assert (result.exit_code, "notes.msh" in result.stderr) == (2, True)


def test_turned_rectangle_has_its_own_principal_axes():
    found = section_properties(Polygon([(0, 0), (2, 0), (2, 6), (0, 6)], angle=30))
    assert (*found.principal_inertias, found.principal_angle) == pytest.approx((36, 4, 30))


def test_plastic_modulus_of_a_tube_is_exact():
    assert section_properties(Tube(90, 5)).plastic_modulus == pytest.approx((90**3 - 80**3) / 6)


def test_rectangle_has_the_parabolic_interaction():
    loads, moments = interaction(FibreSection(Rectangle(40, 60), STEEL))
    assert (loads / (2400 * 355)) ** 2 + np.abs(moments) / (24000 * 355) == pytest.approx(np.ones(len(loads)))


def test_moment_curvature_of_cooled_flanges_is_freys_law():
    flanges = ISection(190, 200, 1e-3, 10)
    curvatures, moments = moment_curvature(FibreSection(flanges, STEEL, Linear(0.5)), reach=2)
    exact = [formulas.frey_curvature(max(m, 0), 0.5) for m in moments / (flanges.elastic_modulus * 355)]
    assert curvatures * 100 * 210000 / 355 == pytest.approx(exact, rel=1e-3, abs=1e-9)


@pytest.mark.parametrize(
    ("section", "pattern"),
    [
        (catalogue("HEA 200", "weak"), Straightened(0.5, 1)),
        (catalogue("HEA 200", "strong"), Lehigh()),
        (TSection(80, 80, 9, 9), None),
        (Box(200, 100, 6, 15), None),
        (Tube(90, 5, 1), None),
    ],
)
def test_cells_of_a_picture_cover_the_section_and_carry_its_residual_stresses(section, pattern):
    fibre_section = FibreSection(section, STEEL, pattern)
    patches, fibres = cells(fibre_section, 90), fibre_section.fibres(40)
    z, y = np.moveaxis(patches.corners, -1, 0)
    areas = (z * np.roll(y, -1, axis=1) - y * np.roll(z, -1, axis=1)).sum(axis=1) / 2
    assert areas.sum() == pytest.approx(section.area, rel=5e-3)
    assert areas @ patches.residual**2 == pytest.approx(fibres.area @ fibres.residual**2, rel=5e-3)


def write_curve(name, fy):
    stress = np.linspace(2, 1.08 * fy, 200)
    rows = zip(100 * RambergOsgood(70000, fy, 18).strain(stress), stress, strict=True)
    Path(name).write_text("Strain (%),Stress (MPa)\n" + "".join(f"{a:.6f},{b:.3f}\n" for a, b in rows))
    return name


def test_fit_recovers_the_law_and_prints_a_table_to_paste(command):
    file = write_curve("test.csv", 250)
    found = command("fit", file, "--json", "--figure", "fit.svg").objects[0]
    assert (found["E"], found["fy"], found["n"]) == pytest.approx((70000, 250, 18), rel=1e-3)
    assert tomllib.loads(command("fit", file).stdout)["material"]["fy"] == pytest.approx(250, rel=1e-3)
    assert "<svg" in Path("fit.svg").read_text(encoding="utf-8")


def test_fit_of_several_files_gives_their_mean(command):
    files = [write_curve(f"{fy}.csv", fy) for fy in (246, 250, 254, 248, 252)]
    assert math.isclose(command("fit", *files, "--json").objects[0]["fy"], 250, rel_tol=2e-3)
