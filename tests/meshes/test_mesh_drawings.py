"""DXF outlines against the formulas for circles, ellipses, parabolas and rectangles."""

from math import pi

import ezdxf
import pytest
from pytest import approx

from fibre import InputError
from meshes import read_section, write_mesh


@pytest.fixture
def space():
    return ezdxf.new(units=0).modelspace()


@pytest.fixture
def section(space, tmp_path):
    def read(**options):
        space.doc.saveas(tmp_path / "d.dxf")
        return read_section(tmp_path / "d.dxf", **options)

    return read


def box(space, z, y, width, height, **attributes):
    corners = [(z, y), (z + width, y), (z + width, y + height), (z, y + height)]
    space.add_lwpolyline(corners, close=True, dxfattribs=attributes)


def test_nested_circles_are_a_tube_with_a_core(space, section):
    for radius in (45, 50, 10, 50):
        space.add_circle((300, 200), radius)
    exact = pi * (50**2 - 45**2 + 10**2), pi / 4 * (50**4 - 45**4 + 10**4), 50
    tube = section()
    assert (tube.area, tube.inertia, tube.top) == approx(exact, rel=1e-6)


def test_loose_curves_join_and_annotation_is_passed_over(space, section):
    space.add_line((0, 0), (4, 0))
    space.add_line((4, 0), (0, 0))
    space.add_polyline2d([(0, 0, -1), (0, 2, 0), (4, 2 + 1e-7, 0)], format="xyb")
    space.add_arc((-4, 1), 1, 90, 270, dxfattribs={"extrusion": (0, 0, -1)})
    space.add_text("slot")
    space.add_linear_dim((0, 5), (0, 0), (4, 0)).render()
    space.add_line((-3, 1), (7, 1), dxfattribs={"linetype": "CENTER"})
    space.doc.layers.add("frame").off()
    box(space, -9, -9, 30, 30, layer="frame")
    assert section().area == approx(8 + pi, rel=1e-6)


def test_ellipse_has_its_area_and_inertia(space, section):
    space.add_ellipse((1, 2), (30, 0), 1 / 3)
    assert (section().area, section().inertia) == approx((pi * 300, pi / 4 * 30 * 10**3), rel=1e-6)


def test_cubic_spline_encloses_its_integral(space, section):
    space.add_open_spline([(0, 0), (1, 0), (2, 0), (3, 27)])  # y = z³
    space.add_open_spline([(3, 27), (3, 0), (0, 0)], degree=1)
    assert section().area == approx(81 / 4, rel=1e-6)


def test_blocks_in_blocks_are_scaled_turned_and_mirrored(space, section):
    space.doc.blocks.new("bar", base_point=(5, 5)).add_circle((5, 5), 1)
    space.doc.blocks.new("turned").add_blockref("bar", (0, 0), dxfattribs={"rotation": 30})
    space.add_blockref("turned", (0, 0), dxfattribs={"xscale": -3, "yscale": 2}).grid((1, 2), (0, 10))
    assert (section().area, section().inertia) == approx((2 * pi * 6, 2 * pi / 4 * 3 * 8), rel=1e-6)


def test_declared_unit_holds_unless_one_is_given(space, section):
    box(space, 0, 0, 1, 2)
    space.doc.units = ezdxf.units.IN
    assert (section().area, section(unit=10).area) == approx((2 * 25.4**2, 200))


def test_drawing_without_a_header_is_in_mm(read):
    text = "0\nSECTION\n2\nENTITIES\n0\nCIRCLE\n8\n0\n10\n0\n20\n0\n40\n1\n0\nENDSEC\n0\nEOF\n"
    assert read("d.dxf", text).area == approx(pi, rel=1e-6)
    with pytest.raises(InputError, match="truncated"):
        read("d.dxf", text[:-16])


def test_touching_plates_are_named_after_their_layers(space, section, areas):
    box(space, 0, 0, 3, 1, layer="flange")
    box(space, 1, 1, 1, 2, layer="stem")
    assert areas(section()) == approx({"flange": 3, "stem": 2})


@pytest.mark.parametrize(
    ("draw", "cause"),
    [
        (lambda space: space.add_text("nothing"), "empty"),
        (lambda space: space.add_lwpolyline([(0, 0), (1, 0), (1, 1), (0, 0.01)]), r"open at \(0, 0"),
        (lambda space: space.add_lwpolyline([(0, 0), (2, 0), (0, 1), (1, 1)], close=True), "crosses itself"),
        (lambda space: [box(space, z, z, 2, 2) for z in (0, 1)], "overlap"),
        (lambda space: box(space, 0, 0, 100, 100, const_width=5), "5 wide"),
        (lambda space: space.add_blockref("lost", (0, 0)), "not in the file"),
        (lambda space: space.add_blockref("lost", (0, 0)).grid((1000, 1000), (1, 1)), "limit"),
    ],
)
def test_bad_drawing_is_refused_with_the_cause(space, section, draw, cause):
    draw(space)
    with pytest.raises(InputError, match=cause):
        section()


def test_gmsh_meshes_a_drawing_with_its_curves_and_holes_in_mm(gmsh, space, tmp_path):
    space.add_ellipse((0, 0), (6, 0), 0.5)
    space.add_circle((1, 0), 2)
    space.doc.units = ezdxf.units.CM
    space.doc.saveas(tmp_path / "d.dxf")
    write_mesh(tmp_path / "d.dxf", tmp_path / "d.msh", order=2)
    assert read_section(tmp_path / "d.msh").area == approx(pi * (1800 - 400), rel=1e-5)
