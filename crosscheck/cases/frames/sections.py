"""Each member's section, from its own tables and from those that the members share."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from crosscheck.cases.frames.schema import SECTION_TABLES
from crosscheck.cases.tables import Reader
from crosscheck.cases.validating import Table, inside
from crosscheck.display.text import some_of
from fibre import FibreSection, InputError, Section
from fibre.column.checks import FABRICATIONS, METALS

_EXAMPLES = {
    "section": '{ name = "HEB 200", axis = "strong" }',
    "material": '{ law = "elastic-plastic", E = 210000, fy = 355 }',
    "residual": '{ pattern = "linear", k = 0.5 }',
}


class _Built(NamedTuple):
    fibre_section: FibreSection
    end_section: Section | None
    warnings: list[str]
    notes: list[str]
    members: list[str]


class Sections:
    """Members with the same tables get the very same section, so that the solver cuts it only once."""

    def __init__(self, case: Table, folder: Path) -> None:
        self._shared = {name: case[name] for name in SECTION_TABLES if name in case}
        self._folder, self._built = folder, dict[str, _Built]()
        for name, table in self._shared.items():
            with inside(name):
                _require_words(name, table)
                getattr(Reader(folder), name)(table)

    def of(self, member: Table, label: str) -> tuple[FibreSection, Section | None]:
        """The section of a [[member]], which messages call by its `label`, and its shape at the end if it tapers."""
        own = {name: member[name] for name in SECTION_TABLES if name in member}
        if (key := repr(own)) not in self._built:
            self._built[key] = self._build(own)
        self._built[key].members.append(label)
        return self._built[key][:2]

    def words(self, member: Table) -> tuple[str | None, str | None]:
        """The metal and the fabrication of a [[member]], where they are stated."""
        tables = self._tables({name: member[name] for name in SECTION_TABLES if name in member})
        metal, made = tables["material"].get("metal"), tables["section"].get("fabrication")
        return metal and str(metal).strip().lower(), made and str(made).strip().lower()

    def told(self, kind: str) -> Iterator[str]:
        """The "warnings" or the "notes" from reading, each with the members that it concerns."""
        members: dict[str, list[str]] = {}
        for built in self._built.values():
            for message in dict.fromkeys(getattr(built, kind)):
                members.setdefault(message, []).extend(built.members)
        for message, labels in members.items():
            yield f"Member{'s' * (len(labels) > 1)} {some_of(labels)}: {message}"

    def _build(self, own: Table) -> _Built:
        reader, tables = Reader(self._folder), self._tables(own)
        with inside("section"):
            section, end = reader.section(tables["section"])
        with inside("material"):
            material = reader.material(tables["material"])
        with inside("residual"):
            residual = reader.residual(tables.get("residual", {}))
        try:
            fibre_section = FibreSection(section, material, residual)
        except InputError as error:
            if "residual" in own or error.key != "residual.pattern":
                raise
            fibre_section = FibreSection(section, material)
            reader.notes.append(f"No residual stress is applied, since [residual] does not fit: {error.problem}.")
        return _Built(fibre_section, end, [*reader.warnings, *fibre_section.warnings], reader.notes, [])

    def _tables(self, own: Table) -> Table:
        """A member's material takes the keys that it lacks from the shared one, unless it names a law of its own."""
        tables = {**self._shared, **own}
        for name, example in _EXAMPLES.items():
            if name not in tables and name != "residual":
                raise InputError(name, f"the member has no {name}", f"add {name} = {example}, or a [{name}] for all")
            if not isinstance(tables.get(name, {}), dict):
                raise InputError(name, "this must be a table", f"write {name} = {example}")
            with inside(name):
                _require_words(name, own.get(name, {}))
        if "law" not in tables["material"]:
            tables["material"] = {**self._shared.get("material", {}), **tables["material"]}
        return tables


def _require_words(name: str, table: Table) -> None:
    """A `Column` would check these two. In a frame, only an equivalent bow reads them."""
    key, known = ("metal", METALS) if name == "material" else ("fabrication", FABRICATIONS)
    if key in table and str(table[key]).strip().lower() not in known:
        raise InputError(key, f'"{table[key]}" is not known', "use one of " + ", ".join(known))
