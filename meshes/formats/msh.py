"""Gmsh's MSH 2 and 4, text and binary.

meshio reads the nodes and the elements of the versions before 4.1. The groups are read here, because it loses
those that have no name or share one, and fails where only some entities are in a group.
"""

import re
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from fibre.errors import InputError
from fibre.runtime.compiling import Floats, Integers
from meshes.cells import Mesh, missing_node, numbered_groups, padded, renumbered, solid, stacked, unsupported
from meshes.files import on_disk, plain_lines, text, truncated
from meshes.formats import msh4
from meshes.formats.number_stream import NumberStream
from meshes.libraries import library, parsing
from meshes.limits import require_few_cells
from meshes.remarks import Remarks, listed

_PLANE = ("triangle", "quad", "triangle6", "quad8", "quad9")


class _File(NamedTuple):
    """A file's bytes and its header. `size` is the NumPy type of its counts."""

    data: bytes
    version: float
    binary: bool
    size: str

    def block(self, name: bytes) -> bytes | None:
        """What lies between $name and $Endname."""
        start = re.search(rb"\$%b[ \t\r]*\n" % name, self.data)
        if not start:
            return None
        end = self.data.find(b"$End" + name, start.end())
        if end < 0:
            raise truncated(f"${name.decode()} has no end")
        if re.compile(rb"\n\$%b\s" % name).search(self.data, end):
            raise InputError("", f"the file has ${name.decode()} twice", "open it in Gmsh, and save it as one mesh")
        return self.data[start.end() : end]

    def required(self, name: bytes) -> bytes:
        block = self.block(name)
        if block is None:
            problem = f"the mesh is empty or truncated: it has no ${name.decode()}"
            raise InputError("", problem, "mesh the section (in Gmsh: Mesh > 2D), and save it again")
        return block

    def numbers(self, name: bytes) -> NumberStream:
        return NumberStream(self.required(name), self.binary)


class _Cells(NamedTuple):
    """`tags` has each cell's physical group in version 2, and its surface in version 4. `others` have no area."""

    points: Floats
    cells: Integers
    tags: Integers
    others: int


def read(data: bytes, remarks: Remarks) -> Mesh:
    """A .msh file."""
    header = re.search(rb"\$MeshFormat\s+([24](?:\.\d)?)\s+([01])\s+([48])", data)
    if not header:
        fix = "save it from Gmsh in version 2.2 or 4.1"
        raise InputError("", "the file is no Gmsh mesh: it has no $MeshFormat of version 2 or 4", fix)
    binary = header[2] == b"1"
    with parsing("Gmsh mesh"):
        data = data if binary else re.sub(rb"\n\s+", b"\n", plain_lines(data))
        file = _File(data, float(header[1]), binary, f"u{int(header[3])}")
        found = _latest(file) if file.version > 4 else _through_meshio(file, remarks)
        if found.others:
            remarks.notes.append(f"Left out, having no area: {found.others} points and lines.")
        if file.version < 4:
            # Version 2 lists a cell once for each of its groups, with tag 0 for none.
            return Mesh(found.points, found.cells, numbered_groups(found.tags, {0: "", **_names(file)}))
        surfaces = _surfaces(file, found.tags, remarks)
        return Mesh(found.points, found.cells, _groups_by_surface(found.tags, surfaces, _names(file)))


def _latest(file: _File) -> _Cells:
    labels, points = msh4.nodes(file.numbers(b"Nodes"), file.size)
    cells, surfaces, others = msh4.elements(file.numbers(b"Elements"), file.size)
    return _Cells(points, renumbered(cells, labels) if len(cells) else cells, surfaces, others)


def _through_meshio(file: _File, remarks: Remarks) -> _Cells:
    _require_plain(file, remarks)
    nodes, elements = file.required(b"Nodes"), file.required(b"Elements")
    declared = _element_count(file, elements)
    require_few_cells(declared)
    start = f"$MeshFormat\n{file.version:.1f} {file.binary:d} {file.size[1]}\n".encode() + b"\1\0\0\0\n" * file.binary
    bare = b"%b$EndMeshFormat\n$Nodes\n%b$EndNodes\n$Elements\n%b$EndElements\n" % (start, nodes, elements)
    # `meshio.read` is avoided: it guesses formats, and exits.
    with on_disk(bare) as name:
        mesh = library("meshio").gmsh.read(name)
    if (count := sum(map(len, mesh.cells))) != declared:
        raise InputError("", f"the file declares {declared} cells, but {count} could be read", "export it again")
    tags = mesh.cell_data.get("gmsh:physical" if file.version < 4 else "gmsh:geometrical")
    cells, own = [], [np.empty(0)]
    for number, block in enumerate(mesh.cells):
        if block.dim == 3:
            raise solid(block.type)
        if block.dim == 2 and len(block):
            if block.type not in _PLANE:
                raise unsupported(f"{block.data.shape[1]}-node {block.type}")
            if block.data.min() < 0:
                raise missing_node()
            cells.append(padded(block.data))
            own.append(np.reshape(tags[number], len(block)) if tags else np.zeros(len(block)))
    others = count - sum(map(len, cells))
    return _Cells(np.asarray(mesh.points, dtype=float), stacked(cells), np.concatenate(own).astype(np.int64), others)


def _require_plain(file: _File, remarks: Remarks) -> None:
    """Refuse what meshio would misread in the older versions."""
    parametric = file.block(b"ParametricNodes") is not None
    if file.version == 4 and not file.binary:
        parametric = bool(re.search(rb"\n\d+ [12] 1 [1-9]\d*\n\d+( \S+){4,5}\n", file.required(b"Nodes")))
    if parametric or file.block(b"PartitionedEntities") is not None:
        problem = f"a {'parametric' if parametric else 'partitioned'} mesh is not read in version {file.version:.1f}"
        raise InputError("", problem, "save it in version 4.1")
    if file.version == 4 or file.binary:
        return
    # meshio takes node 0 for the last one, and makes a table as long as the highest number.
    if re.search(rb"\n(0|\d{9,})[ \t]", file.required(b"Nodes")):
        raise InputError("", "node numbers must lie between 1 and 99,999,999", "renumber the nodes from 1")
    # The fourth tag of an element is its partition.
    partitions = set(re.findall(rb"\n\d+ \d+ [4-9] \d+ \d+ \d+ (\d+)", file.required(b"Elements")))
    if len(partitions) == 1:
        remarks.warnings.append("Every cell is in the same partition. If other files hold more, save them as one.")


def _element_count(file: _File, elements: bytes) -> int:
    if file.version == 4:
        return NumberStream(elements, file.binary).integers(file.size, 2)[1]
    declared = int(elements[: elements.index(b"\n")])
    return declared if file.binary else max(declared, elements.count(b"\n") - 1)


def _names(file: _File) -> dict[int, str]:
    """The names of the physical surfaces, by tag."""
    rows = re.findall(r'(?m)^[ \t]*2[ \t]+(\d+)[ \t]+"?(.*?)"?\s*$', text(file.block(b"PhysicalNames") or b""))
    return {int(tag): name for tag, name in rows if name}


def _surfaces(file: _File, tags: Integers, remarks: Remarks) -> dict[int, msh4.Surface]:
    """The surfaces that hold the cells. Gmsh lists the others too, though it saves no cell outside a group."""
    whole = msh4.surfaces(file.numbers(b"Entities"), file.size, file.version) if file.block(b"Entities") else {}
    meshed = set(np.unique(tags).tolist())
    found = {entity: surface for entity, surface in whole.items() if entity in meshed}
    if file.block(b"PartitionedEntities"):
        cut, count = msh4.partitioned_surfaces(file.numbers(b"PartitionedEntities"), file.size, whole)
        found = {entity: surface for entity, surface in cut.items() if entity in meshed}
        msh4.require_all_partitions(found, count)
    if bare := sorted(whole.keys() - {surface.parent for surface in found.values()}):
        remarks.warnings.append(
            f"The file has no cells on surface {listed(map(str, bare))}. If that is a part of the section, "
            "put it in a physical group: Gmsh saves only those."
        )
    return found


def _groups_by_surface(
    tags: Integers, surfaces: Mapping[int, msh4.Surface], names: Mapping[int, str]
) -> dict[str, Integers]:
    groups: dict[str, list[Integers]] = {}
    for surface, members in numbered_groups(tags, {}).items():
        for tag in surfaces[int(surface)].physicals if int(surface) in surfaces else ():
            groups.setdefault(names.get(tag, str(tag)), []).append(members)
    return {name: np.concatenate(members) for name, members in groups.items()}
