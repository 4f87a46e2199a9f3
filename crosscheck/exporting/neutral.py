"""A case as plain nodes, elements and fibres, which a program in any language can read."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

import fem
from crosscheck.comparison.results.paths import displacement_of
from crosscheck.exporting.fibres import fibre_table
from crosscheck.exporting.members import may_hinge
from crosscheck.version import STAMP
from fibre import (
    Column,
    Elastic,
    FibreSection,
    Frame,
    InputError,
    Load,
    Loads,
    Material,
    Member,
    MemberLoad,
    Node,
    Rectangle,
)
from fibre.frame import FREEDOMS
from fibre.frame.signs import with_weakest_signs
from fibre.loads import require_known
from fibre.runtime.compiling import Floats
from fibre.torsion import torsion_of

ELEMENTS = 32
_FIBRES, _MOST_ELEMENTS, _MOST_FIBRES = 400, 2000, 20_000
_CROWDING = 0.9  # Where a hinge may form, elements are a tenth of their mean length.
_STIFFER = 1e4  # A rigid link, over the stiffest member. Much more would cost Newton's method its digits.
_PLASTIC_STRAINS = np.geomspace(1e-7, 1.0, 85)  # Straight lines between them follow a curved law to about 1e-4.
_CONVENTIONS = (
    "N, mm and MPa. The axes x, y and z are right-handed. The nodes lie on the unloaded, imperfect shape, which has "
    "no stress but the residual ones. A fibre is [y, z, area, residual stress, law], from the line of the nodes, "
    "with y to the left of the element. Stresses are positive in tension. A law is elastic up to its first point, "
    "goes on along its last line, and hardens isotropically. A moment is anticlockwise about z. Loads keep their "
    "direction. Held loads come first, and the others then grow with one factor. The answer is its first maximum."
)
_HELD_IN_SPACE = {"fork": ["z", "twist"], "clamped": ["z", "twist", "lateral-rotation", "warping"], "free": []}


def neutral_model(case: Column | Frame, *, elements: int = ELEMENTS, fibres: int | None = None) -> dict[str, Any]:
    """The object that `crosscheck export --to json` writes, in N, mm and MPa.

    `elements` make a member, and a section has about so many `fibres`. An imperfection whose side is left open is put
    on the weakest.
    """
    for key, count, least, most in ("elements", elements, 1, _MOST_ELEMENTS), ("fibres", fibres, 4, _MOST_FIBRES):
        if count is not None and not (isinstance(count, int) and least <= count <= most):
            raise InputError(key, f"{count!r} is out of range", f"give a whole number from {least} to {most}")
    model = _Model(elements, fibres or _FIBRES)
    if isinstance(case, Frame):
        model.add_frame(with_weakest_signs(case, fem.collapse)[0] if case.signs == "weakest" else case)
    else:
        model.add_member(weakest_side(case))
    about = {"format": 1, "name": case.name, "conventions": _CONVENTIONS}
    about |= {"answer": "load_factor" if case.loads else "load", "displacement": displacement_of(case)}
    laws = [{"E": law.E, "G": law.shear_modulus, "points": law_points(law)} for law in model.materials]
    hardens = case.hardens if isinstance(case, Frame) else case.fibre_section.hardens
    return {**STAMP, **about, "strain_limit": case.point_limit if hardens else None, **model.tables, "laws": laws}


def weakest_side(column: Column) -> Column:
    """The member with the bows that give its collapse load."""

    def rank(side: Column) -> tuple[float, float]:
        result = fem.collapse(side)
        return result.capacity or 0.0, result.carried or 0.0

    return min(sides, key=rank) if len(sides := column.sides()) > 1 else sides[0]


def law_points(material: Material) -> list[list[float]]:
    """[strain, stress] on first loading, from the elastic limit on. An elastic law has none."""
    curve = material.curve
    *corners, (strain, stress) = curve.corners
    if material.elastic_limit == math.inf:
        return []
    points = [[float(e), float(s)] for e, s in (*corners, (strain, stress))[1:]]
    if not curve.coefficient:
        return [*points, [strain + 1.0, stress + curve.slope]]
    excess = curve.scale * (_PLASTIC_STRAINS / curve.coefficient) ** (1 / curve.exponent)
    if curve.second:
        start, coefficient, scale, exponent = curve.second
        excess = np.r_[
            excess[excess < 0.999 * start], start + scale * (_PLASTIC_STRAINS / coefficient) ** (1 / exponent)
        ]
    tail = np.column_stack([strain + curve.tail_strain(excess), stress + excess]).tolist()
    if not points:  # A law that is curved from the start is taken as straight while it is within 1e-7 of that.
        tail[0][0] = tail[0][1] / material.E
    return [*points, *(point for point in tail if point[0] < 2.0)]


class _Model:
    """The tables, as they are filled."""

    def __init__(self, elements: int, fibres: int) -> None:
        self.count, self.fibres = elements, fibres
        self.materials: list[Material] = []
        self.numbers: dict[FibreSection, int] = {}
        names = "nodes", "elements", "sections", "supports", "springs", "joints", "loads", "members"
        self.tables: dict[str, list[Any]] = {name: [] for name in names}

    def add(self, table: str, entry: Any) -> int:
        self.tables[table].append(entry)
        return len(self.tables[table]) - 1

    def load(self, node: int, held: bool, x: float = 0.0, y: float = 0.0, moment: float = 0.0, **more: Any) -> None:
        if x or y or moment or more.get("lateral_moment"):
            forces = {"x": float(x) + 0.0, "y": float(y) + 0.0, "moment": float(moment) + 0.0}
            self.add("loads", {"node": node, **forces, "held": held, **more})

    def section(self, section: FibreSection, in_space: bool) -> int:
        if section not in self.numbers:
            self.materials += [material for material in section.materials if material not in self.materials]
            table, more = self._fibres(section, in_space), {}
            if in_space:
                torsion = torsion_of(section.section)
                more = {"J": torsion.torsion_constant, "warping": torsion.warping(table[:, 1], table[:, 0]).tolist()}
                table[:, :2] -= torsion.shear_centre[::-1]
            laws = [self.materials.index(material) for material in section.materials]
            fibres = [[*row[:4], laws[int(row[4])]] for row in table.tolist()]
            self.numbers[section] = self.add("sections", {"fibres": fibres, **more})
        return self.numbers[section]

    def _fibres(self, section: FibreSection, in_space: bool) -> Floats:
        """In the plane, residual stresses need not balance about y. Where they do not, the fibres all lie at z = 0."""
        try:
            if in_space or section.warnings_in_space == section.warnings:
                return fibre_table(section, self.fibres)
        except InputError:
            pass
        return np.insert(section.fibre_table(self.fibres // 4), 1, 0.0, axis=1)

    def beams(
        self, member: Column | Member, nodes: list[int], places: Floats, limit: Any, in_space: bool = False
    ) -> None:
        sections = (self.section(member.section_at((a + b) / 2), in_space) for a, b in pairwise(places.tolist()))
        own = [
            self.add("elements", {"nodes": [*ends], "section": s})
            for ends, s in zip(pairwise(nodes), sections, strict=True)
        ]
        self.add("members", {"elements": own, "mean_strain_limit": limit and limit._asdict()})

    def add_member(self, column: Column) -> None:
        loads, lateral = column.loads or Loads(axial=1.0), column.lateral
        require_known(loads, "the neutral model", "axial", "moments", "uniform", "points", "lateral_moments")
        marks = [brace.at for brace in column.braces] + [at for each in loads.sets for at, _ in each.points]
        places = _places(self.count, marks, _CROWDING * may_hinge(column))
        y, z, twist = column.initial_shape(places) + 0.0
        self.tables["nodes"] = np.column_stack([column.length * places, y, *([z] if lateral else [])]).tolist()
        if lateral:
            self.tables["twists"] = twist.tolist()
        self.beams(column, list(range(len(places))), places, column.averaged_limit, bool(lateral))
        self._hold_member(column, places)
        for number, each in enumerate(loads.sets):
            self._load_member(column, each, places, held=number > 0)

    def _hold_member(self, column: Column, places: Floats) -> None:
        held: dict[int, list[str]] = {}
        for end, node in enumerate((0, len(places) - 1)):
            held[node] = ["x"] * (end == 0) + ["y"] * (end == 0 or not column.supports.sways)
            held[node] += ["rotation"] * column.supports.fixed[end]
            held[node] += _HELD_IN_SPACE[column.lateral.ends[end]] if column.lateral else []
            self._spring(node, "rotation", column.springs[end])
        for brace in column.braces:
            for word in (word for word in brace.holds if column.lateral or word == "y"):
                if brace.stiffness == math.inf:
                    held.setdefault(_nearest(places, brace.at), []).append(word)
                else:
                    self._spring(_nearest(places, brace.at), word, brace.stiffness)
        self.tables["supports"] = [{"node": n, "holds": [*dict.fromkeys(words)]} for n, words in held.items() if words]

    def _spring(self, node: int, direction: str, stiffness: float) -> None:
        if stiffness:
            self.add("springs", {"node": node, "direction": direction, "stiffness": float(stiffness)})

    def _load_member(self, column: Column, loads: Loads, places: Floats, held: bool) -> None:
        across = loads.uniform * column.length * _shares(places)
        for at, force in loads.points:
            across[_nearest(places, at)] += force
        for node, force in enumerate(across):
            self.load(node, held, 0.0, -force, 0.0, **({"offset": [loads.height, 0.0]} if column.lateral else {}))
        for end, node in enumerate((0, len(places) - 1)):
            sign = 2 * end - 1
            if column.lateral:
                z, y = torsion_of(column.section).shear_centre
                offset = [column.eccentricity[end] - y, column.lateral.eccentricities[end] - z]
                self.load(node, held, x=-sign * loads.axial, offset=offset)
                self.load(
                    node, held, moment=sign * loads.moments[end], lateral_moment=-sign * loads.lateral_moments[end]
                )
            else:
                self.load(node, held, x=-end * loads.axial, moment=sign * column.end_moments(loads)[end])

    def add_frame(self, frame: Frame) -> None:
        at_rest = {node: complex(node.x, node.y) + frame.shift(node) for node in frame.nodes}
        joints = {node: self.add("nodes", [xy.real, xy.imag]) for node, xy in at_rest.items()}
        for load in frame.loads:
            require_known(load, "the neutral model", "node", "member", "at", "x", "y", "moment")
            if isinstance(load, Load):
                self.load(joints[load.node], load.held, load.x, load.y, load.moment)
        for number in range(len(frame.members)):
            self._add_frame_member(frame, number, joints, at_rest)
        turning = {
            node for m in frame.members for node, spring in zip((m.start, m.end), m.springs, strict=True) if spring
        }
        for node, number in joints.items():  # A joint at which every member is pinned has no rotation of its own.
            holds = [w for i, w in enumerate(FREEDOMS) if (node, i) in frame.held or (i == 2 and node not in turning)]
            if holds:
                self.add("supports", {"node": number, "holds": holds})
        for spring in frame.springs:
            for word, stiffness in zip(FREEDOMS, (spring.x, spring.y, spring.rotation), strict=True):
                self._spring(joints[spring.node], word, stiffness)

    def _add_frame_member(
        self, frame: Frame, number: int, joints: dict[Node, int], at_rest: dict[Node, complex]
    ) -> None:
        member = frame.members[number]
        loads = [load for load in frame.loads if not isinstance(load, Load) and load.member == member]
        marks = [load.at for load in loads if not isinstance(load, MemberLoad)]
        places = _places(1 if member.rigid else self.count, marks, _CROWDING)
        points = (1 - places) * at_rest[member.start] + places * at_rest[member.end]
        points = (points + 1j * member.direction * frame.offsets(number, places))[1:-1]
        start, end = (
            self._end(joints[node], k) for node, k in zip((member.start, member.end), member.springs, strict=True)
        )
        nodes = [start, *(self.add("nodes", [xy.real, xy.imag]) for xy in points.tolist()), end]
        if member.rigid:
            link = self.section(_link_section(frame), in_space=False)
            own = [self.add("elements", {"nodes": [*ends], "section": link, "rigid": True}) for ends in pairwise(nodes)]
            self.add("members", {"elements": own, "mean_strain_limit": None})
        else:
            self.beams(member, nodes, places, frame.averaged_limits[number])
        for load in loads:
            if isinstance(load, MemberLoad):
                for node, length in zip(nodes, member.length * _shares(places), strict=True):
                    self.load(node, load.held, load.x * length, load.y * length)
            else:
                self.load(nodes[_nearest(places, load.at)], load.held, load.x, load.y, load.moment)

    def _end(self, joint: int, stiffness: float) -> int:
        """The node at which a member ends: the joint, or a twin of it that turns by itself."""
        if stiffness == math.inf:
            return joint
        twin = self.add("nodes", list(self.tables["nodes"][joint]))
        self.add("joints", {"nodes": [joint, twin], "stiffness": float(stiffness)})
        return twin


def _link_section(frame: Frame) -> FibreSection:
    """An elastic one, far stiffer than any member's."""
    sections = [member.section for member in frame.deformable]
    side, modulus = max(each.section.depth for each in sections), max(each.material.E for each in sections)
    return FibreSection(
        Rectangle(side, max(each.section.area for each in sections) / side), Elastic(_STIFFER * modulus)
    )


def _places(count: int, marks: Sequence[float], crowding: float) -> Floats:
    """The nodes of `count` elements, as fractions of the length. Each mark is one, even if that takes more elements."""
    keys = np.unique(np.round([0.0, 1.0, *marks], 9))
    counts = np.ones(len(keys) - 1, dtype=int)
    for _ in range(count - len(counts)):
        counts[np.argmax(np.diff(keys) / counts**2)] += 1
    even = (np.arange(own) / own for own in counts)
    spans = (
        a + (b - a) * (t - crowding * np.sin(math.tau * t) / math.tau)
        for (a, b), t in zip(pairwise(keys), even, strict=True)
    )
    return np.concatenate([*spans, [1.0]])


def _shares(places: Floats) -> Floats:
    """Each node's share of a load along the member."""
    padded = np.pad(places, 1, "edge")
    return np.asarray((padded[2:] - padded[:-2]) / 2)


def _nearest(places: Floats, at: float) -> int:
    return int(np.abs(places - at).argmin())
