"""Cells reduce to their exact outline. Expected values are hand formulas for rectangles and parabolas."""

import numpy as np
import pytest
from pytest import approx

from fibre import InputError


def msh(cells, tags=None, names=(), place=lambda z, y: (z, y, 0)):
    """MSH 2.2 text in which every cell has nodes of its own."""
    nodes, rows = [], []
    for number, (cell, tag) in enumerate(zip(cells, tags or [0] * len(cells), strict=True), 1):
        labels = range(len(nodes) + 1, len(nodes) + len(cell) + 1)
        nodes += ["{} {} {} {}".format(label, *place(*point)) for label, point in zip(labels, cell, strict=True)]
        rows.append(f"{number} { {3: 2, 4: 3, 6: 9, 8: 16}[len(cell)] } 2 {tag} 1 " + " ".join(map(str, labels)))
    named = [f'2 {tag} "{name}"' for tag, name in enumerate(names, 1)]
    blocks = {"PhysicalNames": named, "Nodes": nodes, "Elements": rows}
    body = ["\n".join([f"${key}", str(len(own)), *own, f"$End{key}\n"]) for key, own in blocks.items()]
    return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" + "".join(body)


def box(z, y, width=1, height=1):
    return [(z, y), (z + width, y), (z + width, y + height), (z, y + height)]


# A flange 3×1 under a stem 1×2: A = 5, the centroid is 1.1 up, and I = 217/60.
TEE = [box(0, 0), box(1, 0), box(2, 0), box(1, 1), box(1, 2)]


@pytest.mark.parametrize(
    "cells",
    [
        TEE,
        TEE[::-1],
        [cell[::-1] if number % 2 else cell for number, cell in enumerate(TEE)],
        TEE + [cell[1::-1] + cell[:1:-1] for cell in TEE],
        [box(0, 0, 3, 1), box(1, 1, 1, 2)],
        [half for cell in TEE for half in (cell[:3], [*cell[2:], cell[0], cell[0]])],
    ],
    ids=["unmerged", "shuffled", "rewound", "listed twice", "hanging nodes", "triangles and collapsed quads"],
)
def test_any_listing_of_a_tee_gives_its_eight_corners(read, cells):
    section = read("t.msh", msh(cells))
    assert (section.area, section.inertia, section.top) == approx((5, 217 / 60, 1.9), rel=1e-12)
    assert [len(ring) for ring in section.outline()] == [8]


@pytest.mark.parametrize(
    ("place", "unit"),
    [
        (lambda z, y: (z + 1000, y - 500, 3), None),
        (lambda z, y: (7, z, y), None),
        (lambda z, y: (z, 7, y), None),
        (lambda z, y: (z / 1000, y / 1000, 0), 1000),
    ],
)
def test_y_is_the_second_coordinate_in_any_plane_place_and_unit(read, place, unit):
    section = read("t.msh", msh(TEE, place=place), unit=unit)
    assert (section.inertia, section.top) == approx((217 / 60, 1.9), rel=1e-12)


def test_angle_turns_the_section(read):
    assert read("t.msh", msh(TEE), angle=90).inertia == approx(27 / 12 + 2 / 12)


def test_hanging_nodes_on_a_slope_join_despite_rounding(read):
    def place(z, y):
        return np.float32(0.8 * z - 0.6 * y + 0.1), np.float32(0.6 * z + 0.8 * y + 1 / 3), 0

    section = read("t.msh", msh([box(0, 0, 3, 1), box(1, 1, 1, 2)], place=place))
    assert (section.area, len(section.outline())) == (approx(5, rel=1e-6), 1)


def test_cell_in_two_groups_counts_once_under_both_names(read, areas):
    section = read("t.msh", msh([*TEE, TEE[1]], [1, 1, 1, 2, 0, 2], ["flange", "weld"]))
    assert areas(section) == approx({"flange": 2, "flange+weld": 1, "ungrouped": 1, "weld": 1})


def test_parts_apart_or_touching_at_corners_enclose_no_material(read):
    assert read("t.msh", msh([box(1, 0), box(0, 1), box(2, 1), box(1, 2), box(9, 9)])).area == approx(5)


def test_curved_edge_adds_its_parabolic_segment(read):
    cell = [(-1, -1), (1, -1), (1, 0), (-1, 0), (0, -1), (1, -0.5), (0, 1), (-1, -0.5)]
    section = read("q.msh", msh([cell]))
    area, first, second = 2 + 4 / 3, -1 + 8 / 15, 2 / 3 + 32 / 105
    assert (section.area, section.inertia) == approx((area, second - first**2 / area), rel=1e-8)


@pytest.mark.parametrize(
    ("cells", "tags"),
    [
        ([box(0, 0, 2, 2), box(1, 1, 2, 2)], None),
        ([box(0, 0, 3, 3), box(1, 1)], None),
        ([box(0, 0, 2, 1), box(1, 0, 2, 1)], None),
        ([box(0, 0), box(0, 0)[:3]], None),
        ([box(0, 0, 3, 3), box(1, 1)], [1, 2]),
        ([[(0, 0), (2, 0), (0, 1), (1, 1)]], None),
    ],
)
def test_overlapping_or_twisted_cells_are_refused(read, cells, tags):
    with pytest.raises(InputError, match="overlap") as caught:
        read("bad.msh", msh(cells, tags))
    assert caught.value.file.endswith("bad.msh")


def test_fine_ring_keeps_the_regular_polygons_properties_in_few_points(read):
    count = 3000
    step = 2 * np.pi / count
    rays = [np.array([np.cos(step * n), np.sin(step * n)]) for n in range(count)]
    section = read(
        "t.msh", msh([[40 * a, 45 * a, 45 * b, 40 * b] for a, b in zip(rays, rays[1:] + rays[:1], strict=True)])
    )
    assert section.area == approx(count / 2 * np.sin(step) * (45**2 - 40**2), rel=1e-10)
    assert section.inertia == approx(count / 24 * np.sin(step) * (2 + np.cos(step)) * (45**4 - 40**4), rel=1e-7)
    assert sum(map(len, section.outline())) < count


def test_mesh_out_of_plane_is_refused(read):
    with pytest.raises(InputError, match="coordinate plane"):
        read("t.msh", msh(TEE, place=lambda z, y: (z, y, z * y)))


def test_every_truncation_of_a_gmsh_file_is_refused_in_silence(read, capfd):
    text = msh(TEE)
    for length in range(0, len(text) - 1, 7):
        with pytest.raises(InputError):
            read("t.msh", text[:length])
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_windows_text_keeps_its_group_names(read, areas, encoding):
    text = msh(TEE, [1] * 5, ["âme"]).replace("\n", "\r\n")
    assert areas(read("T.MSH", text.encode(encoding))) == approx({"âme": 5})
