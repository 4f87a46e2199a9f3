"""Gmsh's MSH 2 and 4, text and binary.

meshio reads the nodes and the elements. The groups are read here, because it loses those that have no
name or share one, and fails where only some entities are in a group.
"""

import io
import re
from collections.abc import Callable
from itertools import islice
from typing import Any

import numpy as np

from fibre.compiling import Integers
from fibre.errors import InputError
from meshes.cells import Mesh, numbered_groups
from meshes.files import plain_lines, text, truncated
from meshes.formats.through_meshio import cell_values, converted, load
from meshes.libraries import library, parsing

# Gives the next numbers of a block: their NumPy type, and how many.
Take = Callable[[str, int], list[Any]]


def read(data: bytes) -> Mesh:
    """A .msh file."""
    library("meshio")
    header = re.search(rb"\$MeshFormat\s+([24](?:\.\d)?)\s+([01])\s+([48])", data)
    if not header:
        fix = "save it from Gmsh in version 2.2 or 4.1"
        raise InputError("", "the file is no Gmsh mesh: it has no $MeshFormat of version 2 or 4", fix)
    version, binary, size = float(header[1]), header[2] == b"1", f"u{int(header[3])}"
    with parsing("Gmsh mesh"):
        data = data if binary else re.sub(rb"\n\s+", b"\n", plain_lines(data))
        nodes, elements = _required(data, b"Nodes"), _required(data, b"Elements")
        _require_usable_node_numbers(nodes, version, binary, size)
        start = f"$MeshFormat\n{version:.1f} {binary:d} {size[1]}\n".encode() + b"\1\0\0\0\n" * binary
        bare = b"%b$EndMeshFormat\n$Nodes\n%b$EndNodes\n$Elements\n%b$EndElements\n" % (start, nodes, elements)
        mesh = load("gmsh", bare, _element_count(elements, version, binary, size))
        if version < 4:
            return converted(mesh, _groups_by_cell(mesh, _names(data)))
        entities = _block(data, b"Entities")
        physicals = _physical_tags(_numbers(entities, binary), version, size) if entities else {}
        return converted(mesh, _groups_by_surface(mesh, physicals, _names(data)))


def _block(data: bytes, name: bytes) -> bytes | None:
    """What lies between $name and $Endname."""
    start = re.search(rb"\$%b[ \t\r]*\n" % name, data)
    if not start:
        return None
    end = data.find(b"$End" + name, start.end())
    if end < 0:
        raise truncated(f"${name.decode()} has no end")
    if re.compile(rb"\n\$%b\s" % name).search(data, end):
        raise InputError("", f"the file has ${name.decode()} twice", "open it in Gmsh, and save it as one mesh")
    return data[start.end() : end]


def _required(data: bytes, name: bytes) -> bytes:
    block = _block(data, name)
    if block is None:
        problem = f"the mesh is empty or truncated: it has no ${name.decode()}"
        raise InputError("", problem, "mesh the section (in Gmsh: Mesh > 2D), and save it again")
    return block


def _numbers(block: bytes, binary: bool) -> Take:
    if binary:
        stream = io.BytesIO(block)
        return lambda kind, count: list(np.frombuffer(stream.read(count * int(kind[1])), kind).tolist())
    words = (word[0] for word in re.finditer(rb"\S+", block))
    return lambda kind, count: [(float if kind == "f8" else int)(word) for word in islice(words, count)]


def _require_usable_node_numbers(nodes: bytes, version: float, binary: bool, size: str) -> None:
    """meshio takes node 0 for the last one, and makes a table as long as the highest number."""
    if version > 4:
        count, lowest, highest = _numbers(nodes, binary)(size, 4)[1:]
        unusable = count > 0 and (lowest < 1 or highest >= 10**8)
    else:
        unusable = version < 4 and not binary and bool(re.search(rb"\n(0|\d{9,})[ \t]", nodes))
    if unusable:
        problem = "node numbers must lie between 1 and 99,999,999"
        raise InputError("", problem, "renumber the nodes from 1")


def _element_count(elements: bytes, version: float, binary: bool, size: str) -> int:
    if version >= 4:
        return int(_numbers(elements, binary)(size, 2)[1])
    declared = int(elements[: elements.index(b"\n")])
    return declared if binary else max(declared, elements.count(b"\n") - 1)


def _names(data: bytes) -> dict[int, str]:
    """The names of the physical surfaces, by tag."""
    rows = re.findall(r'(?m)^[ \t]*2[ \t]+(\d+)[ \t]+"?(.*?)"?\s*$', text(_block(data, b"PhysicalNames") or b""))
    return {int(tag): name for tag, name in rows if name}


def _physical_tags(take: Take, version: float, size: str) -> dict[int, list[int]]:
    """The physical groups of each surface, from $Entities."""
    tags = {}
    for dimension, count in enumerate(take(size, 4)[:3]):
        for _ in range(count):
            (entity,) = take("i4", 1)
            take("f8", 3 if dimension == 0 and version > 4 else 6)
            physicals = take("i4", take(size, 1)[0])
            if dimension:
                take("i4", take(size, 1)[0])
            if dimension == 2:
                tags[entity] = [abs(tag) for tag in physicals]
    return tags


def _groups_by_cell(mesh: Any, names: dict[int, str]) -> dict[str, Integers]:
    """MSH 2 lists a cell once for each of its groups, with tag 0 for none."""
    if "gmsh:physical" not in mesh.cell_data:
        return {}
    return numbered_groups(cell_values(mesh, "gmsh:physical"), {0: "", **names})


def _groups_by_surface(mesh: Any, physicals: dict[int, list[int]], names: dict[int, str]) -> dict[str, Integers]:
    groups: dict[str, list[Integers]] = {}
    surfaces = numbered_groups(cell_values(mesh, "gmsh:geometrical"), {}) if mesh.cells else {}
    for surface, members in surfaces.items():
        for tag in physicals.get(int(surface), ()):
            groups.setdefault(names.get(tag, str(tag)), []).append(members)
    return {name: np.concatenate(members) for name, members in groups.items()}
