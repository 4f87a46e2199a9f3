"""What was asked, as it was read: every input with its unit, and the defaults among them."""

import dataclasses
import math
from collections.abc import Iterator, Sequence
from typing import Any

from crosscheck.cases import schema
from crosscheck.cases.frames.writing import node_names, support_kinds
from crosscheck.cases.stating import limit_keys
from crosscheck.cases.values import unit_of
from crosscheck.comparison.report.glossary import KEYS
from crosscheck.comparison.wording import fraction
from crosscheck.display.text import Grid, printable, some_of
from crosscheck.display.units import PLAIN, Unit, Units
from crosscheck.formulas.assumed import fabrication_of, metal_of
from fibre import Column, FibreSection, Frame, Lateral, Load, Loads, Member, PointLoad, Polygon, Section, taper
from fibre.loads import acting
from fibre.restraints import lateral_supports

Row = tuple[str, str, bool]  # A key, its value in words, and whether that is the default.
Titled = tuple[str, Grid]
_MOST_PAIRS = 12
_AS_RIGID = {0.0: "pin", math.inf: "rigid"}


def member_inputs(column: Column, bow: float, units: Units) -> list[Titled]:
    """The keys of a member, with the `bow` that was used, and what follows from them."""
    rows = [*_statement(column.fibre_section, column.end_section, units, in_space=bool(column.lateral))]
    rows += [("material.metal", metal_of(column), column.metal is None)]
    rows += [("section.fabrication", fabrication_of(column), column.fabrication is None)]
    rows.sort(
        key=lambda row: (
            ("section", "material").index(t) if (t := row[0].split(".")[0]) in ("section", "material") else 2
        )
    )
    rows += [*_column(column, bow, units), *_braces(column, units)]
    rows += _lateral(column, column.lateral, units) if column.lateral else []
    if not column.loads:
        rows.append(("loads", "a compression on the ends, which grows", True))
    for table, loads in ("loads", column.loads), ("loads.held", column.loads and column.loads.held):
        rows += _loads(table, loads, units, in_space=bool(column.lateral)) if loads else ()
    return [("The inputs", _grid(rows)), ("What follows from them", _derived(column, units))]


def frame_inputs(frame: Frame, units: Units) -> list[Titled]:
    """The tables of a frame."""
    rows = [("frame.sway", fraction(frame.sway, 1.0), not frame.sway)]
    rows += [
        (f"mode.{n}.amplitude", f"{units.length.text(m.amplitude)} of mode {m.number}", False)
        for n, m in enumerate(frame.modes, 1)
    ]
    rows += _strain_limit("frame", frame, frame.hardens, units)
    tables = [("The frame", _grid(rows)), ("Nodes", _nodes(frame, units)), ("Members", _members(frame, units))]
    tables.append(("Loads, at a load factor of 1", _frame_loads(frame, units)))
    for number, (ends, members) in enumerate(distinct_sections(frame).items(), start=1):
        title = f"Section {number}, of {some_of([member.label for member in members])}"
        tables.append((title, _grid(list(_statement(*ends, units, in_space=False)))))
    return tables


def distinct_sections(frame: Frame) -> dict[tuple[FibreSection, Section | None], list[Member]]:
    """Each section of a frame once, with its shape at the end if it tapers, and the members that have it."""
    found: dict[tuple[FibreSection, Section | None], list[Member]] = {}
    for member in frame.deformable:
        found.setdefault((member.section, member.end_section), []).append(member)
    return found


def _grid(rows: Sequence[Row]) -> Grid:
    def meaning(key: str) -> str:
        table, name = key.split(".")[0], key.split(".")[-1]
        return KEYS.get(f"{table}.{name}") or (KEYS.get(f"material.{name}", "") if table == "zone" else "")

    return Grid(
        ["key", "value", "meaning"],
        [[key, value + " (default)" * default, meaning(key)] for key, value, default in rows],
    )


def _statement(fibre_section: FibreSection, end: Section | None, units: Units, in_space: bool) -> Iterator[Row]:
    section = fibre_section.section
    if name := getattr(section, "name", "") if not isinstance(section, Polygon) else "":
        yield "section.name", printable(name), False
    if isinstance(section, Polygon):
        yield "section.shape", "polygon", False
        for key, ring in zip(("points", *["holes"] * len(section.rings[0][1])), section.rings[0][1], strict=False):
            yield f"section.{key}", _pairs(ring.tolist(), units.length, units.length), False
    else:
        pairs = {
            f"section.{key}": _both(pair, units.length, "to") for key, pair in taper.tapering(section, end).items()
        }
        rows = _fields("section", section, units)
        yield from ((key, pairs.get(key, words), default and key not in pairs) for key, words, default in rows)
    law = _fields("material", fibre_section.material, units)
    yield from (row for row in law if in_space or row[0] != "material.poisson")
    yield from (
        _fields("residual", fibre_section.residual, units)
        if fibre_section.residual
        else [("residual.pattern", "none", True)]
    )
    for number, zone in enumerate(fibre_section.zones, start=1):
        yield from (
            (f"zone.{number}.{key.split('.')[1]}", value, default)
            for key, value, default in _fields("zone", zone, units)
        )
        own = _fields("material", zone.material, units) if zone.material else ()
        yield from ((f"zone.{number}.{key.split('.')[1]}", value, False) for key, value, default in own if not default)


def _fields(table: str, thing: Any, units: Units) -> Iterator[Row]:
    """The kind of a section, a law or a pattern, and those of its fields that are keys of its table."""
    if table in schema.CHOICES:
        word, kinds = schema.CHOICES[table]
        names = [name for name, (_, builder) in kinds.items() if builder is type(thing)]
        yield (
            f"{table}.{word}",
            names[0] if names else "as drawn" if table == "section" else type(thing).__name__,
            False,
        )
    for field in dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ():
        value, kind = getattr(thing, field.name), schema.TABLES[table].get(field.name)
        if (
            kind is None
            or field.name in ("name", "fabrication")
            or (value is None and (table == "zone" or field.name in ("reference", "t", "tw", "tf")))
        ):
            continue
        unit = {"mm": units.length, "MPa": units.stress}.get(unit_of(kind), PLAIN)
        if field.name == "points":
            words = _pairs(value, PLAIN if table == "material" else units.length, units.stress)
        elif isinstance(value, tuple | list):
            words = _both(value, unit, "to")
        else:
            words = (
                "chosen automatically"
                if value is None
                else printable(value)
                if isinstance(value, str)
                else unit.text(value)
            )
        yield f"{table}.{field.name}", words, bool(value == field.default)


def _column(column: Column, bow: float, units: Units) -> Iterator[Row]:
    length = units.length
    for key in column.written.keys() & {"slenderness", "lambda_bar"}:
        yield f"column.{key}", f"{getattr(column, key):.6g}", False
    yield "column.length", length.text(column.length), False
    yield "column.supports", str(column.supports), column.supports == "pinned-pinned"
    yield "column.springs", _both(column.springs, units.spring), not any(column.springs)
    yield (
        "column.bow",
        _offset(bow, column, units) + ", on the weaker side" * (column.bow is None),
        column.bow is None and not column.equivalent,
    )
    shape = column.bow_shape
    yield "column.bow_shape", shape if isinstance(shape, str) else _pairs(shape, PLAIN, length), shape == "mode"
    if column.supports.sways:
        yield "column.sway", _offset(column.sway, column, units), not column.sway
    yield "column.eccentricity", _both(column.eccentricity, length), not any(column.eccentricity)
    yield from _strain_limit("column", column, column.fibre_section.hardens, units)
    if not column.lateral:
        yield "column.held_laterally", str(column.held_laterally).lower(), not column.held_laterally


def _strain_limit(table: str, structure: Column | Frame, hardens: bool, units: Units) -> Iterator[Row]:
    if limit := limit_keys(structure, hardens).get("strain_limit"):
        words = limit if isinstance(limit, str) else f"{100 * limit:.6g} %"
        yield f"{table}.strain_limit", words, limit == Frame.strain_limit
    if structure.strain_length:
        yield f"{table}.strain_length", units.length.text(structure.strain_length), False


def _braces(column: Column, units: Units) -> Iterator[Row]:
    for number, brace in enumerate(column.braces, start=1):
        unit, rigid = units.spring if "twist" in brace.holds else units.stiffness, brace.stiffness == math.inf
        yield f"brace.{number}.at", f"{brace.at:.6g}, or {units.length.text(brace.at * column.length)}", False
        yield f"brace.{number}.stiffness", "rigid" if rigid else unit.text(brace.stiffness), rigid
        yield f"brace.{number}.holds", ", ".join(brace.holds), brace.holds == ("y",)


def _lateral(column: Column, lateral: Lateral, units: Units) -> Iterator[Row]:
    yield "lateral.supports", str(lateral.supports), lateral.supports == lateral_supports(column.supports)
    bow = column.open_bows[1] if lateral.bow is None else float(lateral.bow)
    yield (
        "lateral.bow",
        _offset(bow, column, units) + ", on the weaker side" * (lateral.bow is None),
        lateral.bow is None and not lateral.equivalent,
    )
    shape = lateral.bow_shape
    yield "lateral.bow_shape", shape if isinstance(shape, str) else _pairs(shape, PLAIN, units.length), shape == "sine"
    yield "lateral.twist", f"{lateral.twist:.6g} rad", not lateral.twist
    yield "lateral.eccentricity", _both(lateral.eccentricities, units.length), not any(lateral.eccentricities)


def _loads(table: str, loads: Loads, units: Units, in_space: bool) -> Iterator[Row]:
    """A load that is left out is simply not there, and gets no row."""
    for key, kind, given in acting(loads):
        unit = getattr(units, kind.quantity)
        if kind.form == "points":
            yield f"{table}.{key}", _pairs(given, PLAIN, unit, len(given)), False
        else:
            yield f"{table}.{key}", _both(given, unit) if kind.form == "ends" else unit.text(given), False
    if loads.height or (in_space and (loads.uniform or loads.points)):
        yield f"{table}.height", units.length.text(loads.height), not loads.height


def _derived(column: Column, units: Units) -> Grid:
    section = taper.smaller(column.section, column.end_section)
    rows = [
        [
            "area A" + ", at the smaller end, as all below" * bool(column.end_section),
            units.length_to(2).text(section.area, 5),
        ],
        ["second moment I, in the plane", units.length_to(4).text(section.inertia, 5)],
        ["squash load A·fy", units.force.text(column.squash_load, 5)],
        ["buckling length ℓ, in the plane", units.length.text(column.buckling_length, 5)],
        ["slenderness ℓ/i", f"{column.slenderness:.4g}"],
        ["relative slenderness λ̄", f"{column.lambda_bar:.4f}"],
    ]
    if column.strain_limit == "csm" and (found := column.local_buckling):
        rows += [
            ["local critical stress σcr", units.stress.text(found.critical_stress, 4)],
            ["its half-wavelength", units.length.text(found.half_wavelength, 3)],
            ["local slenderness √(fy/σcr)", f"{found.slenderness:.3f}"],
            ["limit on the mean compressive strain", f"{100 * found.strain_limit:.3g} %"],
        ]
    return Grid(["quantity", "value"], rows)


def _offset(offset: float, column: Column, units: Units) -> str:
    return units.length.text(offset, 5) + f", or {fraction(offset, column.length)}" * bool(offset)


def _both(pair: Sequence[float], unit: Unit, joint: str = "and") -> str:
    return f"{unit.number(pair[0])} {joint} {unit.text(pair[1])}"


def _pairs(pairs: Sequence[Sequence[float]], first: Unit, second: Unit, most: int = _MOST_PAIRS) -> str:
    words = [f"({first.text(a)}, {second.text(b)})" for a, b in pairs]
    return ", ".join(words) if len(words) <= most else f"{len(words)} points from {words[0]} to {words[-1]}, as drawn"


def _nodes(frame: Frame, units: Units) -> Grid:
    holds = {
        node: [kind if isinstance(kind, str) else "holds " + some_of(kind)]
        for node, kind in support_kinds(frame).items()
    }
    for spring in frame.springs:
        sizes = ("along x", spring.x, units.stiffness), ("along y", spring.y, units.stiffness)
        for words, size, unit in (*sizes, ("against turning", spring.rotation, units.spring)):
            holds.setdefault(spring.node, []).extend([f"spring of {unit.text(size)} {words}"] * bool(size))
    rows = [
        [printable(name), units.length.number(node.x), units.length.number(node.y), "; ".join(holds.get(node, []))]
        for node, name in node_names(frame).items()
    ]
    return Grid(["node", units.length.label("x"), units.length.label("y"), "support"], rows, (1, 2))


def _members(frame: Frame, units: Units) -> Grid:
    numbers = {ends: str(number) for number, ends in enumerate(distinct_sections(frame), start=1)}
    rows = []
    for member in frame.members:
        bow = (
            "a function"
            if callable(member.bow)
            else fraction(member.bow, member.length) + " (default)" * (not member.bow)
        )
        ends = ", ".join(_AS_RIGID.get(spring) or units.spring.text(spring) for spring in member.springs)
        ends = "rigid (default)" if min(member.springs) == math.inf else ends
        section = "rigid link" if member.rigid else numbers[member.section, member.end_section]
        rows.append([printable(member.label), units.length.number(member.length), section, bow, ends])
    return Grid(["member", units.length.label("length"), "section", "bow", "joints"], rows, (1, 2))


def _frame_loads(frame: Frame, units: Units) -> Grid:
    rows = []
    for load in frame.loads:
        on, unit = (
            (f"node {load.node.label}", units.force)
            if isinstance(load, Load)
            else (f"member {load.member.label}", units.line_load)
        )
        if isinstance(load, PointLoad):
            on, unit = f"{on}, at {load.at:.4g}", units.force
        sizes = (load.x, unit), (load.y, unit), (getattr(load, "moment", 0.0), units.moment)
        rows.append(
            [
                printable(on),
                *(unit.text(size) if size else "" for size, unit in sizes),
                "held" if load.held else "grows",
            ]
        )
    return Grid(["on", "x", "y", "moment", "kind"], rows, (1, 2, 3))
