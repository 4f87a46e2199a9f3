"""Keys that do nothing beside others, or that count one effect twice."""

from collections.abc import Iterator

from fibre import Column, Frame
from fibre.local_buckling import USUAL_LIMIT

TWICE_COUNTED = "an equivalent bow stands for the residual stresses too, so they count twice. Leave out [residual]."


def setting_warnings(structure: Column | Frame) -> Iterator[str]:
    """The warnings on a structure's strain limit, and on a column's equivalent bows."""
    table, hardens = (
        ("frame", structure.hardens) if isinstance(structure, Frame) else ("column", structure.fibre_section.hardens)
    )
    if not (hardens or structure.strain_length or structure.strain_limit in (USUAL_LIMIT, "csm")):
        yield (
            f"{table}.strain_limit does nothing, since the law does not harden and a hinge has no finite strain. "
            f'Add {table}.strain_length, the length over which to average it, or write strain_limit = "csm".'
        )
    if isinstance(structure, Column) and structure.residual:
        tables = {"column": structure.equivalent, "lateral": structure.lateral and structure.lateral.equivalent}
        yield from [f"{name}.bow: {TWICE_COUNTED}" for name in tables if tables[name]][:1]
