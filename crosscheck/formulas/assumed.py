"""The metal and the fabrication that choose a design rule, and what is assumed where a column states neither."""

from collections.abc import Iterator

from fibre import Column
from fibre.buckling_curves import usual_fabrication, usual_metal


def metal_of(column: Column) -> str:
    """The metal that the column states. Or else aluminium if E is below 100 GPa, stainless if two-stage, or steel."""
    return column.metal or usual_metal(column.material)


def fabrication_of(column: Column) -> str:
    """The fabrication that the column states. Or else welded if it has that pattern, or what its section usually is."""
    return column.fabrication or usual_fabrication(column.section, column.residual)


def assumptions(column: Column) -> Iterator[str]:
    """A sentence for each of the metal and the fabrication that the design rules had to assume."""
    metal = metal_of(column)
    if column.metal is None:
        others = " or ".join(f'"{name}"' for name in ("steel", "stainless", "aluminium") if name != metal)
        name = "stainless steel" if metal == "stainless" else metal
        yield f"The design rules assume that the metal is {name}. If not, set material.metal to {others}."
    if column.fabrication is None:
        made = "not welded" if metal == "aluminium" and fabrication_of(column) != "welded" else fabrication_of(column)
        yield f"The design rules assume that the section is {made}. If not, set section.fabrication."
