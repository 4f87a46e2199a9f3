"""Abaqus and CalculiX input files.

meshio's reader is not used: it lacks most plane elements, keeps only the last *NODE block, and
ignores where instances are placed.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fibre.errors import InputError
from fibre.runtime.compiling import Integers
from meshes.cells import Mesh, no_area_warning, require_nodes_used, solid, unsupported
from meshes.files import text, truncated
from meshes.formats.abaqus_parts import Part, assembled
from meshes.libraries import parsing
from meshes.limits import require_few_cells
from meshes.remarks import Remarks, listed

_PLANE = re.compile(r"(?:CPS|CPEG?|CG?AX|WARP2D|[AD]C2D|[AD]CAX|COH2D|(?:SF)?M3D|R3D|STRI|D?S)([34689])")
_SOLID = re.compile(r"[AD]?C3D|COH3D|SC[68]|CSS|CCL")
_NO_AREA = re.compile(r"[TB][23]|R2D|RB|SAX|PIPE|ELBOW|FRAME|MASS|ROTARYI|SPRING|DASHPOT|CONN|DCOUP|GAP|DC1D")
_GENERATORS = ("INCLUDE", "NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY", "IMPORT", "SYMMETRICMODELGENERATION")


class _Keyword(NamedTuple):
    name: str
    options: dict[str, str]
    data: str


def read(data: bytes, remarks: Remarks) -> Mesh:
    """An .inp file. Groups are the element sets."""
    with parsing("mesh for Abaqus"):
        source = text(data)
        keywords = list(_keywords(source))
        if not any(keyword.name in ("NODE", "INCLUDE") for keyword in keywords):
            raise InputError("", "the file is no Abaqus mesh: it has no *NODE", "export nodes and elements")
        require_few_cells(sum(keyword.data.count("\n") for keyword in keywords if keyword.name == "ELEMENT"))
        deck = _Deck()
        for keyword in keywords:
            _require_listed(keyword)
            deck.take(keyword)
        mesh = assembled(deck.placed_parts())
        # Gmsh, which writes this banner, ends every line.
        if "* E L E M E N T S *" in source and not source.endswith("\n"):
            raise truncated("its last line has no end")
        if keywords[-1].name == "ELEMENT":
            require_nodes_used(deck.model.unused_nodes(), "*END")
        _remark(keywords, deck, remarks)
        return mesh


def _remark(keywords: list[_Keyword], deck: "_Deck", remarks: Remarks) -> None:
    kinds = [keyword.options["TYPE"].upper() for keyword in keywords if keyword.name == "ELEMENT"]
    # Gmsh writes the edges of its surfaces as T3D elements.
    if edges := [kind for kind in kinds if kind.startswith("T3D")]:
        remarks.notes.append(f"Left out, having no area: {listed(edges)} elements.")
    if others := [kind for kind in kinds if not _PLANE.match(kind) and kind not in edges]:
        remarks.warnings.append(no_area_warning(listed(others)))
    if rigid := [kind for kind in kinds if kind.startswith(("R3D", "SFM"))]:
        remarks.warnings.append(f"Read as metal, though rigid or mere surfaces: {listed(rigid)} elements.")
    placed = {keyword.options["PART"].upper() for keyword in keywords if keyword.name == "INSTANCE"}
    if placed and (idle := [name for name in deck.parts if name not in placed]):
        remarks.notes.append(f"Left out, having no instance in the assembly: the part {listed(idle)}.")
    if any(keyword.name == "MODELCHANGE" for keyword in keywords):
        remarks.warnings.append("*MODEL CHANGE is not followed, so the elements that it removes are read too.")
    if any(keyword.name == "BOUNDARY" and re.search(r"(?i)[XYZ]SYMM", keyword.data) for keyword in keywords):
        remarks.warnings.append("The model has a plane of symmetry, but is not mirrored. Mesh the whole section.")


@dataclass
class _Deck:
    """What the keywords have defined so far. Names are in capitals, as Abaqus ignores their case."""

    model: Part = field(default_factory=Part)
    parts: dict[str, Part] = field(default_factory=dict)
    instances: dict[str, Part] = field(default_factory=dict)
    opened: list[Part] = field(default_factory=list)

    def take(self, keyword: _Keyword) -> None:
        name, options, data = keyword
        part = self.opened[-1] if self.opened else self.model
        if name == "PART":
            self.opened.append(self.parts.setdefault(options["NAME"].upper(), Part()))
        elif name == "INSTANCE":
            instance = self.parts[options["PART"].upper()].placed(list(_rows(data)))
            self.opened.append(self.instances.setdefault(options["NAME"].upper(), instance))
        elif name == "ASSEMBLY":
            self.opened.append(self.model)
        elif name in ("ENDPART", "ENDINSTANCE", "ENDASSEMBLY"):
            self.opened.pop()
        elif name == "NODE":
            part.nodes.append(np.array([[*row, 0.0, 0.0, 0.0][:4] for row in _rows(data)]).reshape(-1, 4))
        elif name == "ELEMENT":
            _add_elements(part, keyword)
        elif name == "ELSET":
            self._add_set(self.instances[options["INSTANCE"].upper()] if "INSTANCE" in options else part, keyword)

    def placed_parts(self) -> list[Part]:
        if self.opened:
            raise truncated("a *PART, *INSTANCE or *ASSEMBLY has no end")
        return [self.model, *(self.instances or self.parts).values()]

    def _add_set(self, part: Part, keyword: _Keyword) -> None:
        name = keyword.options["ELSET"]
        if "GENERATE" in keyword.options:
            for first, last, step in ([*map(int, row), 1][:3] for row in _rows(keyword.data)):
                require_few_cells((last - first) // (step or 1))
                part.add_to_set(name, np.arange(first, last + 1, step or 1))
            return
        words = [word for cell in re.split(r"[,\n]", keyword.data) if (word := cell.strip().replace('"', ""))]
        part.add_to_set(name, np.array([word for word in words if word.isdigit()], dtype=np.int64))
        for word in (word.upper() for word in words if not word.isdigit()):
            instance, _, member = word.partition(".")
            if instance in self.instances:
                self.instances[instance].include(name, member)
            else:
                for owner in (part, *self.instances.values()) if part is self.model else (part,):
                    owner.include(name, word)


def _keywords(source: str) -> Iterator[_Keyword]:
    uncommented = re.sub(r"\n[ \t]*\*\*.*", "", "\n" + source)
    for block in re.split(r"\n[ \t]*\*", uncommented)[1:]:
        line, _, data = block.partition("\n")
        while line.rstrip().endswith(",") and re.match(r"(?i).*=|\s*generate\b", data):
            more, _, data = data.partition("\n")
            line += more
        name, *options = line.split(",")
        pairs = (option.partition("=") for option in options)
        named = {key.strip().upper(): value.strip().strip('"') for key, _, value in pairs}
        yield _Keyword("".join(name.split()).upper(), named, data)


def _require_listed(keyword: _Keyword) -> None:
    """Refuse the keywords that would change the section if they were passed over."""
    name, options, data = keyword
    elsewhere = name in ("NODE", "ELEMENT") and ("INPUT" in options or options.get("SYSTEM", "R").upper() != "R")
    elsewhere |= name == "INSTANCE" and "PART" not in options
    if name in ("NODE", "ELEMENT", "INSTANCE") and "<" in data:
        raise InputError("", f"*{name} uses a *PARAMETER, which is not evaluated", "write the numbers themselves")
    if name in _GENERATORS or elsewhere or (name == "SYSTEM" and data.strip()):
        problem = f"*{name} generates, moves or includes a part of the mesh, which is not followed"
        raise InputError("", problem, "give one file that lists every node and element, in global x, y and z")


def _rows(data: str) -> Iterator[list[float]]:
    for line in data.upper().replace("D", "E").split("\n"):
        if numbers := line.rstrip(", \t"):
            yield [float(word.strip() or 0) for word in numbers.split(",")]


def _integers(data: str) -> Integers:
    return np.array(data.replace(",", " ").split(), dtype=np.int64)


def _add_elements(part: Part, keyword: _Keyword) -> None:
    kind = keyword.options["TYPE"].upper()
    if _SOLID.match(kind):
        raise solid(kind)
    if plane := _PLANE.match(kind):
        numbers, width = _integers(keyword.data), 1 + int(plane[1])
        if len(numbers) % width:
            raise truncated(f"a {kind} element lacks some of its {plane[1]} nodes")
        _require_one_element_a_line(keyword.data, kind, width)
        part.elements.append(numbers.reshape(-1, width))
        if "ELSET" in keyword.options:
            part.add_to_set(keyword.options["ELSET"], numbers[::width])
    elif not _NO_AREA.match(kind):
        raise unsupported(kind)
    elif kind.startswith("T3D"):
        part.edge_nodes.append(_integers(re.sub(r"(?m)^\s*\d+", "", keyword.data)))


def _require_one_element_a_line(data: str, kind: str, width: int) -> None:
    """An element may go on over several lines, but never starts in the middle of one."""
    counts = np.array([len(line.replace(",", " ").split()) for line in data.split("\n")])
    if not np.isin(np.arange(width, counts.sum(), width), np.cumsum(counts)).all():
        problem = f"an element does not have the {width - 1} nodes of a {kind}"
        raise InputError("", problem, "give *ELEMENT the type that its lines have")
