"""From a `Column` or a `Frame` to a case file."""

from collections.abc import Iterator, Mapping
from typing import Any

from crosscheck.cases import schema
from crosscheck.cases.frames.writing import frame_tables
from crosscheck.cases.schema import LAWS, PATTERNS
from crosscheck.cases.stating import given, keys_of, limit_keys, lines, section_keys, unusual_fabrication
from fibre import Column, Frame, Lateral
from fibre.buckling_curves import EQUIVALENT
from fibre.loads import require_known


def case_text(column: Column | Frame) -> str:
    """A case file that reads back as this column or frame. A section read from a mesh has none."""
    tables = frame_tables(column) if isinstance(column, Frame) else _tables(column)
    blocks = [f"{heading}\n{lines(values)}" for heading, values in tables]
    return "\n".join([lines({"name": column.name}), *blocks])


def _tables(column: Column) -> Iterator[tuple[str, Mapping[str, Any]]]:
    yield (
        "[section]",
        section_keys(column.section, column.end_section)
        | {"fabrication": column.fabrication or unusual_fabrication(column.section)},
    )
    yield "[material]", keys_of(column.material, "law", LAWS) | {"metal": column.metal}
    if column.residual is not None:
        yield "[residual]", keys_of(column.residual, "pattern", PATTERNS)
    for zone in column.zones:
        yield "[[zone]]", given(zone, schema.Zone) | (keys_of(zone.material, "law", LAWS) if zone.material else {})
    yield "[column]", _member(column)
    for brace in column.braces:
        yield "[[brace]]", given(brace, schema.Brace)
    if column.lateral:
        yield "[lateral]", given(column.lateral, schema.Lateral) | _lateral_bow(column.lateral)
    if column.loads:
        require_known(column.loads, "a case file", *schema.Loads.model_fields)
        yield "[loads]", given(column.loads, schema.Loads)
        if column.loads.held:
            yield "[loads.held]", given(column.loads.held, schema.Loads)


def _member(column: Column) -> dict[str, Any]:
    return {
        "length": column.length,
        "supports": str(column.supports),
        "springs": column.springs if any(column.springs) else None,
        "held_laterally": column.held_laterally or None,
        "bow": EQUIVALENT
        if column.equivalent and column.bow is None
        else column.bow
        if isinstance(column.bow_shape, str)
        else None,
        "bow_shape": None if column.bow_shape == "mode" else column.bow_shape,
        "sway": column.sway or None,
        "eccentricity": column.eccentricity if any(column.eccentricity) else None,
        **limit_keys(column, column.fibre_section.hardens),
    }


def _lateral_bow(lateral: Lateral) -> dict[str, Any]:
    if lateral.equivalent and lateral.bow is None:
        return {"bow": EQUIVALENT}
    return {} if isinstance(lateral.bow_shape, str) else {"bow": None}
