"""A section, a law or a pattern as the keys that would build it, and keys as lines of TOML."""

import dataclasses
import json
import math
import re
from collections.abc import Mapping
from numbers import Real
from typing import Any

import fibre
from crosscheck.cases import schema
from crosscheck.cases.schema import SHAPES, Kinds
from fibre import InputError
from fibre.taper import tapering


def unusual_fabrication(section: fibre.Section) -> str | None:
    """A catalogue's section may be made otherwise than a shape is by default."""
    return None if section.fabrication == type(section).fabrication else section.fabrication


def given(thing: Any, keys: type[schema.Keys]) -> dict[str, Any]:
    """The fields of a dataclass that are keys of its table, and differ from their defaults."""
    own = [field for field in dataclasses.fields(thing) if field.name in keys.model_fields]
    return {field.name: getattr(thing, field.name) for field in own if not _is_implied(thing, field)}


def _is_implied(thing: object, field: dataclasses.Field[Any]) -> bool:
    return (field.name != "axis" or isinstance(thing, fibre.Box)) and getattr(thing, field.name) == field.default


def section_keys(section: fibre.Section, end: fibre.Section | None = None) -> dict[str, Any]:
    """The keys of a [section], which tapers if it has another shape at its `end`."""
    if isinstance(section, fibre.Polygon):
        points, *holes = (ring.tolist() for ring in section.rings[0][1])
        return {"shape": "polygon", "points": points, "holes": holes or None}
    return keys_of(section, "shape", SHAPES) | tapering(section, end)


def keys_of(thing: object, key: str, kinds: Kinds[Any]) -> dict[str, Any]:
    """The keys of a thing that is one of the `kinds`, which `key` chooses among."""
    for name, (keys, builder) in kinds.items():
        if builder is type(thing):
            return {key: name} | given(thing, keys)
    raise InputError(key, f"a {type(thing).__name__} cannot be written into a case file", "name its source there")


def limit_keys(structure: fibre.Column | fibre.Frame, hardens: bool) -> dict[str, Any]:
    """The keys of a strain limit, if it does anything."""
    counts = hardens or structure.strain_length or isinstance(structure.strain_limit, str)
    return {"strain_limit": structure.strain_limit, "strain_length": structure.strain_length} if counts else {}


def lines(values: Mapping[str, Any]) -> str:
    """A line for each key whose value is not None."""
    return "".join(f"{pair}\n" for pair in _pairs(values))


def _pairs(values: Mapping[str, Any]) -> list[str]:
    names = {key: key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _toml(key) for key in values}
    return [f"{names[key]} = {_toml(value)}" for key, value in values.items() if value is not None]


def _toml(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(_pairs(value)) + " }"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_toml, value)) + "]"
    if isinstance(value, Real) and not isinstance(value, int):
        return "inf" if value == math.inf else repr(float(value))
    # The rest is spelt alike in JSON and TOML, but for the character that deletes.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
