"""VTK's legacy files, text or binary, up to version 5.1."""

import re
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import unquote

import numpy as np
from numpy.typing import NDArray

from fibre.errors import InputError
from fibre.runtime.compiling import Floats, Integers
from meshes.cells import Mesh, solid
from meshes.files import plain_lines, truncated
from meshes.formats.number_stream import NumberStream
from meshes.formats.vtk_cells import POLYGON, QUAD, STRIP, Piece, assembled
from meshes.libraries import parsing
from meshes.limits import require_few_cells
from meshes.remarks import Remarks

_HEADER = re.compile(rb"(?i)\s*# vtk DataFile Version (\d)[^\n]*\n[^\n]*\n\s*(ASCII|BINARY)")
_TYPES = {"char": "i1", "signed_char": "i1", "short": "i2", "int": "i4", "long": "i8", "float": "f4", "double": "f8"}
_TYPES |= {f"unsigned_{name}": kind.replace("i", "u") for name, kind in _TYPES.items()} | {"vtkidtype": "i4"}
_TYPES |= {f"vtktype{u}int{8 * size}": f"{u or 'i'}{size}" for u in ("", "u") for size in (1, 2, 4, 8)}
_TYPES |= {"vtktypefloat32": "f4", "vtktypefloat64": "f8"}
# The lists of cells, with the type of each in polygonal data, in the order in which its cell values come.
_CELL_LISTS = {"CELLS": 0, "VERTICES": 2, "LINES": 4, "POLYGONS": POLYGON, "TRIANGLE_STRIPS": STRIP}
_COMPONENTS = {"VECTORS": 3, "NORMALS": 3, "TENSORS": 9, "TENSORS6": 6, "GLOBAL_IDS": 1, "PEDIGREE_IDS": 1}
_GRID = ("DIMENSIONS", "ORIGIN", "SPACING", "ASPECT_RATIO")


def read(data: bytes, remarks: Remarks) -> Mesh:
    """A .vtk file: an unstructured grid, polygonal data, or a structured grid."""
    header = _HEADER.match(plain_lines(data[:1000]))
    if not header:
        raise InputError("", 'the file is no VTK mesh: it does not start with "# vtk DataFile"', "export it again")
    binary = header[2].upper() == b"BINARY"
    body = data[header.end() :] if binary else plain_lines(data)[header.end() :]
    with parsing("VTK mesh"):
        dataset = _Dataset(NumberStream(body, binary), has_offsets=int(header[1]) >= 5, binary=binary)
        while words := dataset.stream.words():
            dataset.take(words[0].upper(), words[1:])
        return assembled([dataset.piece()], remarks)


@dataclass
class _Dataset:
    """What the file has defined so far. `count` values make an array, and they are the cells' if `of_cells`."""

    stream: NumberStream
    has_offsets: bool
    binary: bool
    geometry: dict[str, NDArray[Any]] = field(default_factory=dict)
    cells: dict[str, tuple[Integers, Integers]] = field(default_factory=dict)
    arrays: dict[str, NDArray[Any]] = field(default_factory=dict)
    count: int = 0
    of_cells: bool = False

    def take(self, keyword: str, words: list[str]) -> None:
        if keyword == "POINTS":
            self.geometry[keyword] = self._values(words[1], 3 * int(words[0])).reshape(-1, 3)
        elif keyword[1:] == "_COORDINATES":
            self.geometry[keyword] = self._values(words[1], int(words[0]))
        elif keyword in _GRID:
            self.geometry[keyword.replace("ASPECT_RATIO", "SPACING")] = np.array(words, dtype=float)
        elif keyword in _CELL_LISTS:
            self.cells[keyword] = self._cell_list(int(words[0]), int(words[1]))
        elif keyword == "CELL_TYPES":
            self.geometry[keyword] = self._values("int", int(words[0]))
        elif keyword in ("CELL_DATA", "POINT_DATA"):
            self.count, self.of_cells = int(words[0]), keyword == "CELL_DATA"
        elif keyword == "METADATA":
            self.stream.skip_paragraph()
        elif keyword != "DATASET":
            self._attribute(keyword, words)

    def piece(self) -> Piece:
        if "DIMENSIONS" in self.geometry:
            return self._structured()
        if "CELLS" in self.cells and "CELL_TYPES" not in self.geometry:
            raise truncated("it has no CELL_TYPES")
        if "POINTS" not in self.geometry or not self.cells:
            raise truncated("it has no points or no cells")
        lists = [(kind, *self.cells[name]) for name, kind in _CELL_LISTS.items() if name in self.cells]
        types = np.concatenate([np.full(len(sizes), kind) for kind, sizes, _ in lists])
        offsets = np.cumsum(np.concatenate([[0], *(sizes for _, sizes, _ in lists)]))
        nodes = np.concatenate([nodes for _, _, nodes in lists])
        return Piece(self.geometry["POINTS"], nodes, offsets, self.geometry.get("CELL_TYPES", types), self.arrays)

    def _values(self, kind: str, count: int) -> NDArray[Any]:
        if kind.lower() not in _TYPES:
            raise InputError("", f'an array of the type "{kind}" cannot be read', "export the mesh without it")
        return self.stream.array(">" + _TYPES[kind.lower()], count)

    def _cell_list(self, count: int, length: int) -> tuple[Integers, Integers]:
        """The cells' numbers of nodes, and their nodes."""
        require_few_cells(count - 1)
        if self.has_offsets:
            offsets = self._values(self._next_line()[1], count)
            return np.diff(offsets), self._values(self._next_line()[1], length)
        numbers = self._values("int", length)
        listed, starts = numbers.tolist(), [0]
        for _ in range(count - 1):
            starts.append(starts[-1] + listed[starts[-1]] + 1)
        return numbers[starts[:count]], np.delete(numbers, starts[:count])

    def _next_line(self) -> list[str]:
        while (words := self.stream.words())[:1] == ["METADATA"]:
            self.stream.skip_paragraph()
        return words

    def _attribute(self, keyword: str, words: list[str]) -> None:
        colour = "unsigned_char" if self.binary else "float"
        if keyword == "FIELD":
            for _ in range(int(words[1])):
                name, components, tuples, kind = self._next_line()
                self._keep(name, self._values(kind, int(components) * int(tuples)))
        elif keyword == "SCALARS":
            self._next_line()  # It names a lookup table.
            self._keep(words[0], self._values(words[1], self.count * int((*words, "1")[2])))
        elif keyword in _COMPONENTS:
            self._values(words[1], self.count * _COMPONENTS[keyword])
        elif keyword == "TEXTURE_COORDINATES":
            self._values(words[2], self.count * int(words[1]))
        elif keyword in ("COLOR_SCALARS", "LOOKUP_TABLE"):
            self._values(colour, int(words[1]) * (4 if keyword == "LOOKUP_TABLE" else self.count))
        else:
            raise ValueError(f"it has the unknown keyword {keyword[:20]!r}")

    def _keep(self, name: str, values: NDArray[Any]) -> None:
        if self.of_cells:
            self.arrays[unquote(name).lower()] = values

    def _structured(self) -> Piece:
        counts = self.geometry["DIMENSIONS"].astype(int)
        require_few_cells(np.maximum(counts - 1.0, 1).prod())
        if (counts > 1).all():
            raise solid("hexahedral")
        index = np.arange(counts.prod()).reshape([count for count in counts[::-1] if count > 1])
        nodes = np.stack([index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]], axis=-1).ravel()
        offsets = np.arange(0, len(nodes) + 1, 4)
        return Piece(self._grid_points(counts), nodes, offsets, np.full(len(nodes) // 4, QUAD), self.arrays)

    def _grid_points(self, counts: Integers) -> Floats:
        known = self.geometry
        if "POINTS" in known:
            return known["POINTS"]
        if "X_COORDINATES" in known:
            x, y, z = (known[f"{axis}_COORDINATES"] for axis in "XYZ")
        else:
            x, y, z = (known["ORIGIN"][axis] + known["SPACING"][axis] * np.arange(counts[axis]) for axis in range(3))
        return np.stack(np.meshgrid(z, y, x, indexing="ij")[::-1], axis=-1).reshape(-1, 3).astype(float)
