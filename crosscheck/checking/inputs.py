"""Reading and changing one input of a column, by its key in a case file."""

from dataclasses import fields, is_dataclass, replace
from typing import Any

from crosscheck.checking.references import Case
from fibre import Column, InputError

# Inputs that are single numbers, with the values at which programs tend to hold them.
USUAL: dict[str, tuple[float, ...]] = {
    "material.E": (210000, 200000, 205000, 70000),
    "material.fy": (235, 355, 275),
    "material.n": (10, 20, 5),
    "material.hardening": (6000, 2100),
    "material.plateau_end": (0.004,),
    "material.coefficient": (0,),
    "material.fu": (),
    "residual.k": (0.5, 0.3),
    "residual.case": (1, 2),
    "section.bore_offset": (0,),
    "column.strain_limit": (0.05,),
    "column.bow": (0.001,),
}


def value_of(column: Column, key: str) -> float | None:
    """An input's number, or None if the column has none. A bow is given as its size over the length."""
    table, name = key.split(".")
    if key == "column.bow":
        return abs(column.bow) / column.length if column.bow and isinstance(column.bow_shape, str) else None
    if key == "column.strain_limit":
        return column.point_limit if column.fibre_section.hardens else None
    owner = getattr(column, table)
    stated = is_dataclass(owner) and any(field.name == name for field in fields(owner))
    value: float | None = getattr(owner, name) if stated else None
    return value


def with_value(column: Column, key: str, value: float) -> dict[str, Any]:
    """The changes to a column that give an input this value. A bow keeps its side."""
    table, name = key.split(".")
    if value_of(column, key) is None:
        return {}
    if key == "column.bow":
        return {"bow": value * column.length * (1 if (column.bow or 0) > 0 else -1)}
    return {name: value} if table == "column" else {table: replace(getattr(column, table), **{name: value})}


def spelt(key: str, value: float) -> str:
    """A value as a case file would give it."""
    return f"L/{1 / value:.4g}" if key == "column.bow" and value > 1e-4 else f"{value:.6g}"


def changed(case: Case, changes: Any) -> Case | None:
    """The case with the keywords that `changes(case)` gives: None if that is no other case, or no case."""
    try:
        other = replace(case, **changes(case))
    except InputError:  # Such as straightening about the strong axis.
        return None
    return None if other == case else other
