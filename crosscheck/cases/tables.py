"""From the tables of a case file to a section, a material, a residual pattern and zones."""

import functools
import math
import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import fibre
from crosscheck.cases import schema
from crosscheck.cases.validating import Table, checked, chosen, inside, listed, refuse_unknown
from crosscheck.name_clashes import require_own
from fibre import InputError
from fibre.units import factor

if TYPE_CHECKING:
    from meshes import SectionFile

_SECTION_SOURCES = ("name", "mesh", "shape")
_LEAST_STRESS = 2  # A ratio just above 1 is merely too high, and the pattern says so.

_ANGLE_STEP, _ROUNDED_RADIANS = 15, 1e-3  # An angle that is so near a multiple of these degrees, in radians, is one.


@dataclass
class Reader:
    """Builds what a table describes. It finds other files in `folder`, and gathers what the user should be told."""

    folder: Path
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def section(self, table: Table, *, bent: bool = True) -> tuple[fibre.Section, fibre.Section | None]:
        """A [section] at its start, and at its end if it tapers.

        The weak axis, which is the default, is the one that a strut buckles about, but seldom that of a `bent` member.
        """
        pairs = {key: table[key] for key in schema.DIMENSIONS if isinstance(table.get(key), list | tuple)}
        for key, pair in pairs.items():
            if len(pair) != 2:
                problem = f"a taper has a value at each of 2 ends, and this has {len(pair)}"
                raise InputError(key, problem, "give one number, or [start, end]; a haunch is a member of its own")
        if not pairs:
            return self._shape(table, bent), None
        first, second = ({**table, **{key: pair[end] for key, pair in pairs.items()}} for end in (0, 1))
        return self._shape(first, bent), Reader(self.folder)._shape(second, bent)

    def _shape(self, table: Table, bent: bool) -> fibre.Section:
        """Its `fabrication` shapes the corners of a named hollow section, and is else the caller's."""
        made = {"fabrication": str(table["fabrication"]).strip().lower()} if "fabrication" in table else {}
        table = {key: value for key, value in table.items() if key not in made}
        ways = [key for key in _SECTION_SOURCES if key in table]
        if len(ways) != 1:
            refuse_unknown(table, schema.TABLES["section"])
            problem = f"{' and '.join(ways)} each describe the section" if ways else "the section is not described"
            raise InputError("shape", problem, "give exactly one of name, mesh and shape")
        if "mesh" in table:
            return self._meshed(checked(schema.Mesh, table))
        if "name" in table:
            named = checked(schema.Catalogue, table) | made
            section: fibre.Section = fibre.catalogue(**named)
            in_doubt = "axis" not in table and section != fibre.catalogue(**named, axis="strong")
        else:
            section, values = _made("section", _Alike(table))
            self._check_angle(values)
            in_doubt = "axis" not in table and isinstance(section, fibre.ISection)
        if in_doubt:
            (self.warnings if bent else self.notes).append(
                'No axis is given, so the section bends about its weak one. Set section.axis = "weak" or "strong".'
            )
        return section

    def material(self, table: Table) -> fibre.Material:
        """A [material]. Its `metal` is left to the caller."""
        table = {key: value for key, value in table.items() if key != "metal"}
        if "file" in table and str(table.get("law")).strip().lower() == "table":
            return self._measured(table)
        material: fibre.Material = _made("material", _Alike(table))[0]
        return material

    def residual(self, table: Table) -> fibre.Residual | None:
        """A [residual], which may be empty."""
        builder, values = chosen(table, "pattern", schema.PATTERNS, default="none")
        if values.get("k", 0) > _LEAST_STRESS:
            problem = f"k is a fraction of fy, and {values['k']:g} looks like MPa or per cent"
            raise InputError("k", problem, "give the stress divided by fy, from 0 to 1")
        return builder(**values)

    def zone(self, table: Table, base: Table) -> fibre.Zone:
        """A [[zone]]. It takes the keys of the `base` material that it lacks, unless it names a law of its own."""
        refuse_unknown(table, schema.TABLES["zone"])
        own = {key: value for key, value in table.items() if key not in schema.Zone.model_fields}
        values = checked(schema.Zone, table, tuple(own))
        if not own:
            return fibre.Zone(**values)
        material = self.material(own if "law" in own else {**base, **own})
        if isinstance(material, fibre.Tabulated) and not own.keys() & {"points", "file"}:
            raise InputError("points", "a table's curve is set by its points alone", "give the zone points of its own")
        return fibre.Zone(material=material, **values)

    def _check_angle(self, values: Table) -> None:
        angle = values.get("angle", 0.0)
        steps = abs(angle) / math.radians(_ANGLE_STEP) if abs(angle) < math.tau else 0.0
        if round(steps) and abs(steps / round(steps) - 1) < _ROUNDED_RADIANS:
            advice = f"If radians were meant, write {math.degrees(angle):.0f}."
            self.warnings.append(f"section.angle is read as {angle:g} degrees. {advice}")

    def _meshed(self, values: Table) -> fibre.Section:
        self._check_angle(values)
        with inside("section.unit"):
            unit = factor(values["unit"], "length") if "unit" in values else None
        file = self.folder / values["mesh"]
        with inside("section.mesh"):
            found = _mesh(file, _stamp(file), unit, values.get("angle", 0.0), tuple(listed(values, "layer")))
        self.warnings.extend(found.warnings)
        self.notes.extend(found.notes)
        return found.section

    def _measured(self, table: Table) -> fibre.Material:
        if "points" in table:
            raise InputError("points", "points and file each give the curve", "keep one of them")
        values = checked(schema.CurveFile, table, ("law",))
        file, poisson = self.folder / values.pop("file"), values.pop("poisson", None)
        with inside("material.file"):
            material, warnings = _test_curve(file, _stamp(file), **values)
        self.warnings.extend(warnings)
        return material if poisson is None else replace(material, poisson=poisson)


class _Alike:
    """A table as the key of a cache. Its text tells 1 from 1.0 and from true, which compare as equal."""

    def __init__(self, table: Table) -> None:
        self.table, self._text = table, repr(table)

    def __hash__(self) -> int:
        return hash(self._text)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Alike) and self._text == other._text


@functools.lru_cache(maxsize=32)
def _made(name: str, given: _Alike) -> tuple[Any, Table]:
    """A shape or a law, and its checked values. The rows of a study share one, with all that it has worked out."""
    builder, values = chosen(given.table, *schema.CHOICES[name])
    return builder(**values), values


def _stamp(file: Path) -> tuple[object, ...]:
    """What tells a file from its earlier self, so that a study reads it only once."""
    return (file.resolve(), file.stat().st_mtime_ns, file.stat().st_size) if file.is_file() else ()


@functools.lru_cache(maxsize=8)
def _mesh(file: Path, stamp: object, unit: float | None, angle: float, layers: tuple[str, ...]) -> "SectionFile":
    require_own("meshes")
    import meshes

    return meshes.read(file, unit, angle, layer=layers)


@functools.lru_cache(maxsize=8)
def _test_curve(file: Path, stamp: object, **options: Any) -> tuple[fibre.Tabulated, tuple[str, ...]]:
    from crosscheck.alloys import tabulated

    try:
        material, warnings = tabulated(file, **options)
    except InputError as error:  # It names the flags of crosscheck fit, which are keys here.
        fix = re.sub(r"--([a-z-]+)", lambda flag: "material." + flag[1].replace("-", "_"), error.fix)
        raise InputError(error.key, error.problem, fix, error.file) from None
    return material, tuple(warnings)
