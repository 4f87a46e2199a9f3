"""The names and units of a study's inputs and results, which tables and figures share."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from crosscheck.display.text import printable
from crosscheck.display.units import Unit, Units
from crosscheck.studies.planning.plan import Plan

_US = Units.US
_IN_US_UNITS = {
    "mm": _US.length,
    "mm²": _US.length_to(2),
    "MPa": _US.stress,
    "N": _US.force,
    "N·mm": _US.moment,
    "N/mm": _US.line_load,
    "N·mm/rad": _US.spring,
}


_PLAIN = {
    "column.lambda_bar": "relative slenderness λ̄",
    "column.slenderness": "slenderness ℓ/i",
    "residual.k": "residual stress / fy",
    "name": "case",
}


def _plain(key: str) -> str:
    table, _, rest = key.partition(".")
    is_clear = table in ("column", "section", "material", "frame") and rest
    return _PLAIN.get(key) or (rest if is_clear else key).replace("_", " ").replace(".", " ")


class Measure(NamedTuple):
    """A result, by its `name` in a `Group`. It is called `word`, and shown under `title`, times `scale`."""

    name: str
    word: str
    title: str
    scale: float


class Labels(NamedTuple):
    """How a study is shown. In SI its inputs keep the units of the CSV."""

    plan: Plan
    units: Units = Units.SI

    @property
    def measures(self) -> tuple[Measure, ...]:
        """The results that are shown. The last is the measure of strength, and the first is drawn along a grid."""
        if self.plan.has_load_factor:
            return (Measure("load_factor", "load factor", "load factor", 1),)
        force = self.units.force
        return Measure("n_bar", "n_bar", "n_bar", 1), Measure("load", "load", force.label("load"), 1 / force.size)

    def unit(self, key: str) -> Unit:
        """The unit in which a varied key is shown."""
        symbol = self.plan.units[key]
        own = Unit("fraction of L" if symbol == "L" else symbol, 1.0)
        return _IN_US_UNITS.get(symbol, own) if self.units is Units.US else own

    def title(self, key: str) -> str:
        """A varied key, and the unit of its values."""
        return self.unit(key).label(key)

    def plain(self, key: str) -> str:
        """A key as a paper would name it on an axis, with its unit."""
        return self.unit(key).label(_plain(key))

    def in_words(self, key: str, value: Any) -> str:
        """One value of a key, as a legend has it."""
        text = self.level(key, value.item() if hasattr(value, "item") else value)
        if key.endswith(".axis"):
            return f"{text} axis"
        if isinstance(value, str) and not text.upper().lstrip("-").startswith("L/"):
            return text or "(empty)"
        unit = "" if isinstance(value, str) else self.unit(key).symbol
        return f"{_plain(key)} = {text} {unit}".strip()

    def place(self, at: Mapping[str, Any]) -> str:
        """A point of the grid. A key loses its table's name, unless a number or a node follows that."""
        names = {key: key.partition(".")[2] if key.count(".") == 1 and not self.plan.is_frame else key for key in at}
        return ", ".join(f"{names[key]} = {self.level(key, value)}" for key, value in at.items())

    def level(self, key: str, value: object) -> str:
        """One value of a grid."""
        if isinstance(value, list | tuple):
            unit = self.unit(key) if "points" not in key and "shape" not in key else None
            return f"[{', '.join(self.level(key, each) if unit else str(each) for each in value)}]"[:40]
        if isinstance(value, int | float) and not isinstance(value, bool):
            return self.unit(key).number(value)
        return printable(str(value))[:40]
