"""From a case file to a `Column` or a `Frame`."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from crosscheck.cases import schema
from crosscheck.cases.causes import naming_the_cause
from crosscheck.cases.frames import build_frame, is_frame
from crosscheck.cases.suspect_inputs.stated import with_units
from crosscheck.cases.tables import Reader
from crosscheck.cases.toml_file import Source, quoting, read_source
from crosscheck.cases.validating import Table, checked, inside, numbered, unknown_key
from crosscheck.cases.validating import listed as listed
from fibre import Brace, Column, Frame, InputError, Lateral, Loads
from fibre.size_limits import require_within_limit

TOP = ("name", *(table for table in schema.TABLES if "." not in table))
REPEATED = ("zone", "brace")
_IN_THE_PLANE = (
    'the brace is a prop in the plane of bending, and holds nothing sideways. Write holds = ["y"] for that, '
    'or ["z"] or ["z", "twist"] for a lateral brace.'
)

Built = TypeVar("Built")


def load_case(path: Source) -> Column | Frame:
    """The column, member or frame that a case file describes, or a mapping in the form of one.

    Bad input raises `InputError`, naming the file, the key and the fix.
    """
    return _load(path, build_case)


def load_column(path: Source) -> Column:
    """As `load_case`, where only a column or a single member will do."""
    return _load(path, build_column)


def load_frame(path: Source) -> Frame:
    """As `load_case`, where only a frame will do."""
    return _load(path, build_frame)


def _load(source: Source, build: Callable[[Table, Path], Built]) -> Built:
    case, file = read_source(source, "case")
    with quoting(file):
        return build(case, file)


def build_case(case: Table, path: Path) -> Column | Frame:
    """The column or the frame of a case as `read_toml` gives it. Other files are found beside `path`."""
    return build_frame(case, path) if is_frame(case) else build_column(case, path)


def build_column(case: Table, path: Path) -> Column:
    """The column of a case as `read_toml` gives it. Other files are found beside `path`."""
    reader = Reader(path.parent)
    with inside(file=str(path)), naming_the_cause(case, reader):
        require_tables(case)
        with inside("section"):
            section, end_section = reader.section(case["section"], bent=_is_bent(case))
        with inside("material"):
            material = reader.material(case["material"])
        with inside("residual"):
            residual = reader.residual(case.get("residual", {}))
        zones, braces = [], []
        for name, table in numbered(case, "zone"):
            with inside(name):
                zones.append(reader.zone(table, case["material"]))
        require_within_limit("brace", "braces", len(listed(case, "brace")))
        for name, table in numbered(case, "brace"):
            with inside(name):
                braces.append(_brace(table))
            if "lateral" in case and "holds" not in table:
                reader.warnings.append(f"{name}.holds is not given, so {_IN_THE_PLANE}")
        with inside("lateral"):
            lateral = Lateral(**_with_ends(schema.Lateral, case["lateral"])) if "lateral" in case else None
        with inside("column"):
            values = _with_ends(schema.Column, case["column"])
            return Column(
                section,
                material,
                residual=residual,
                zones=zones,
                braces=braces,
                loads=_loads(case["loads"]) if "loads" in case else None,
                lateral=lateral,
                metal=_word(case["material"], "metal"),
                fabrication=_word(case["section"], "fabrication"),
                name=str(case.get("name", path.stem.strip("<>"))),
                notes=reader.warnings,
                remarks=reader.notes,
                written=_written(case),
                end_section=end_section,
                **values,
            )


def require_tables(case: Table, needed: tuple[str, ...] = ("section", "material", "column")) -> None:
    """Refuse a case whose top level is not a name and the known tables."""
    if "vary" in case or "study" in case:
        raise InputError("vary" if "vary" in case else "study", "this is a study file", "run it with crosscheck study")
    if is_frame(case):
        raise InputError("member", "this is a frame, and a single member is needed", "solve it with crosscheck run")
    for key, value in case.items():
        if key not in TOP:
            raise InputError(key, "this key is not known at the top of the file", unknown_key(key, TOP).fix)
        if key == "name":
            if isinstance(value, dict | list):
                raise InputError(key, "this is no name", 'write name = "my column"')
        elif not all(isinstance(table, dict) for table in (listed(case, key) if key in REPEATED else [value])):
            heading = f"[[{key}]]" if key in REPEATED else f"[{key}]"
            raise InputError(key, "this must be a table", f"write {heading} on a line of its own, and its keys below")
    for key in needed:
        if key not in case:
            raise InputError(key, "this table is missing", f"add [{key}]; crosscheck new writes an example")


def _is_bent(case: Table) -> bool:
    """Whether anything but a centred force acts on the member, or it is stated to be held out of its plane."""
    loads, member = case.get("loads", {}), case["column"]
    tables = loads, loads["held"] if isinstance(loads.get("held"), dict) else {}
    arms = listed(member, "eccentricity")
    return any(arms) or "held_laterally" in member or any(table.keys() - {"axial", "held"} for table in tables)


def _written(case: Table) -> dict[str, str]:
    """The keys that were given with a unit, and their text."""
    tables = {name: case[name] for name in ("section", "loads", "lateral") if name in case}
    tables |= {f"brace.{number}": table for number, table in enumerate(listed(case, "brace"), start=1)}
    return dict(with_units(case["column"] | tables))


def _word(table: Table, key: str) -> str | None:
    return str(table[key]) if key in table else None


def _with_ends(keys: type[schema.Keys], table: Table) -> dict[str, Any]:
    """The checked values. One eccentricity stays one number, which stands for both ends."""
    values = checked(keys, table)
    if not isinstance(table.get("eccentricity", []), list | tuple):
        (values["eccentricity"],) = values["eccentricity"]
    return values


def brace_keys(table: Table) -> type[schema.Keys]:
    """A brace's schema. The unit of its stiffness depends on what it holds."""
    return schema.TwistBrace if "twist" in str(table.get("holds")).lower() else schema.Brace


def _brace(table: Table) -> Brace:
    return Brace(**checked(brace_keys(table), table))


def _loads(table: Table) -> Loads:
    with inside("loads.held"):
        if not isinstance(given := table.get("held", {}), dict):
            raise InputError("", "this must be a table", "write [loads.held] on a line of its own, and its loads below")
        held = Loads(**checked(schema.Loads, given))
    with inside("loads"):
        return Loads(**checked(schema.Loads, table, ("held",)), held=held)
