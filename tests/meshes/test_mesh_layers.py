"""A profile that is drawn on a sheet with a title block."""

import ezdxf
import pytest

import meshes
from fibre import InputError


@pytest.fixture
def sheet(tmp_path):
    document = ezdxf.new()
    document.units, space = 4, document.modelspace()
    for layer, (low, high) in {"Profile": (0, 80), "Holes": (5, 75), "0": (-100, 300)}.items():
        space.add_lwpolyline(
            [(low, low), (high, low), (high, high), (low, high)], close=True, dxfattribs={"layer": layer}
        )
    space.add_line((200, -100), (200, -50), dxfattribs={"layer": "Block"})
    document.saveas(tmp_path / "sheet.dxf")
    return tmp_path / "sheet.dxf"


def test_refusal_lists_the_layers(sheet):
    with pytest.raises(InputError, match=r'open.*\n.*--layer, from "Profile", "Holes", "0", "Block"'):
        meshes.read(sheet)
    with pytest.raises(InputError, match=r'no curve on layer "Profil"\n.*"Profile"'):
        meshes.read(sheet, layer="Profil")


def test_layer_picks_the_profile_in_python_a_case_file_and_the_command(sheet, command):
    assert meshes.read(sheet, layer="profile").section.area == pytest.approx(80**2)
    case = '[section]\nmesh = "sheet.dxf"\nlayer = ["Profile", "Holes"]\n[column]\nlength = 2000\n'
    sheet.with_suffix(".toml").write_text(case + '[material]\nlaw = "elastic-plastic"\nE = 70000\nfy = 200\n')
    for arguments in ["sheet.toml"], ["sheet.dxf", "--layer", "Profile", "--layer", "Holes"]:
        assert command("section", *arguments, "--json").objects[0]["area"] == pytest.approx(80**2 - 70**2)
