"""Nastran bulk data, in free, small or large fields.

meshio's reader is not used: it needs BEGIN BULK, takes a shell's angle and thickness for nodes, and
ignores coordinate systems.
"""

import re
from collections.abc import Iterator

import numpy as np

from fibre.errors import InputError
from meshes.cells import (
    NO_NODE,
    Mesh,
    numbered_groups,
    padded,
    renumbered,
    require_nodes_used,
    solid,
    stacked,
    unsupported,
)
from meshes.files import text, truncated
from meshes.libraries import parsing
from meshes.limits import require_few_cells

_NODES = {
    **dict.fromkeys(("CTRIA3", "CTRIAR", "CPLSTN3", "CPLSTS3"), 3),
    **dict.fromkeys(("CQUAD4", "CQUADR", "CSHEAR", "CPLSTN4", "CPLSTS4"), 4),
    **dict.fromkeys(("CTRIA6", "CPLSTN6", "CPLSTS6"), 6),
    **dict.fromkeys(("CQUAD8", "CQUAD9", "CQUAD", "CPLSTN8", "CPLSTS8"), 8),
}
_BARE_EXPONENT = re.compile(r"(?<=[\d.])(?=[+-])")


def read(data: bytes) -> Mesh:
    """A .bdf, .nas or .fem file. Groups are the property numbers that the cells give."""
    with parsing("Nastran mesh"):
        bulk, ended = _bulk(text(data).upper())
        require_few_cells(bulk.count("\nCTRIA") + bulk.count("\nCQUAD"))
        labels, points = [], []
        rows: dict[int, list[list[int]]] = {}
        for name, fields in _cards(bulk):
            _require_readable(name, fields)
            if name == "GRID":
                labels.append(int(fields[0]))
                points.append([_real(field) for field in fields[2:5]])
            elif name in _NODES:
                nodes = [int(field or 0) or NO_NODE for field in fields[2 : 2 + _NODES[name]]]
                rows.setdefault(len(nodes), []).append([int(fields[1] or 0), *nodes])
        if not labels:
            raise InputError("", "the file is no Nastran mesh: it has no GRID", "export nodes and elements")
        tables = [np.array(table) for table in rows.values()]
        cells = renumbered(stacked([padded(table[:, 1:]) for table in tables]), np.array(labels))
        groups = numbered_groups(np.concatenate([table[:, 0] for table in tables]), {0: ""}) if tables else {}
        mesh = Mesh(np.array(points), cells, groups)
        if not ended:
            require_nodes_used(len(labels) - len(np.unique(cells[cells != NO_NODE])), "ENDDATA")
        return mesh


def _bulk(deck: str) -> tuple[str, bool]:
    """The bulk data, and whether ENDDATA closes it."""
    begin = re.search(r"(?m)^[ \t]*BEGIN[ \t]+BULK.*", deck)
    end = re.search(r"(?m)^[ \t]*ENDDATA", deck)
    if not end and (begin or deck.startswith("$ CREATED BY GMSH")):
        raise truncated("it has no ENDDATA")
    return deck[begin.end() if begin else 0 : end.start() if end else None], bool(end)


def _cards(bulk: str) -> Iterator[tuple[str, list[str]]]:
    """Each entry's name, and its fields with those of its continuation lines, then blank ones."""
    name, fields = "", list[str]()
    for whole in bulk.split("\n"):
        line = whole.partition("$")[0].rstrip().expandtabs(8)
        if not line:
            continue
        head, own = _fields(line)
        if head and head[0] not in "+*":
            yield name, fields + [""] * 10
            name, fields = head.rstrip("*"), []
        fields += own
    yield name, fields + [""] * 10


def _fields(line: str) -> tuple[str, list[str]]:
    """A line's first field, and its data fields: eight, or four large ones."""
    if "," in line:
        head, *words = (word.strip() for word in line.split(","))
        count = 4 if "*" in head else 8
        if len(words) == count + 1 and not words[-1].isdigit():
            words.pop()
        return head, words + [""] * (count - len(words))
    width = 16 if "*" in line[:8] else 8
    return line[:8].strip(), [line[start : start + width].strip() for start in range(8, 72, width)]


def _require_readable(name: str, fields: list[str]) -> None:
    """Refuse the entries that would change the section if they were passed over."""
    if name in _NODES:
        return
    if name in ("GRID", "GRDSET"):
        if int(fields[1] or 0):
            problem = f"nodes are given in coordinate system {fields[1]}"
            raise InputError("", problem, "export the mesh in the basic system")
    elif name.startswith(("CTETRA", "CHEXA", "CPENTA", "CPYRA")):
        raise solid(name)
    elif name.startswith(("INCLUDE", "=")):
        problem = "the deck includes other files or replicates entries, which is not followed"
        raise InputError("", problem, "give one file that lists every node and element")
    elif " " in name and name.split()[0] in ("GRID", *_NODES):
        problem = f'the fields of "{name}" are not in their columns'
        raise InputError("", problem, "give each field eight columns, or separate the fields with commas")
    elif name.startswith(("CTRIA", "CTRAX", "CQUAD")):
        raise unsupported(name)


def _real(field: str) -> float:
    """Nastran may write 1.5e-3 as 1.5-3 or 1.5D-3, and 0 as nothing."""
    return float(_BARE_EXPONENT.sub("E", field.replace("D", "E")) or 0)
