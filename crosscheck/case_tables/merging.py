"""One case from the keys that all rows share and a row's own."""

import copy
from collections.abc import Iterator, Mapping
from typing import Any

from crosscheck.case_tables.case_keys import PLACE_IN_PAIR, POINT
from crosscheck.case_tables.titles import Place
from crosscheck.cases.case_file import listed
from crosscheck.cases.schema import CHOICES, Catalogue, CurveFile, Keys, Mesh
from fibre import InputError

_LENGTHS = ("length", "slenderness", "lambda_bar")
_WHATEVER_THE_KIND = ("metal", "fabrication")


def shared_values(case: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """The keys of a case in full, such as "material.fy", with their values."""
    for key, value in case.items():
        if isinstance(value, dict):
            yield from shared_values(value, f"{prefix}{key}.")
        elif prefix or key != "name":
            yield f"{prefix}{key}", value


def merged(shared: Mapping[str, Any], own: Mapping[Place, Any]) -> dict[str, Any]:
    """A row's keys replace the shared ones, and also those that cannot stand beside them."""
    case = {"section": {}, "material": {}, "column": {}, **copy.deepcopy(dict(shared))}
    for table in CHOICES:
        _keep_fitting_keys(case.get(table, {}), table, {place.key: own[place] for place in own if place.table == table})
    if any(place.table == "column" and place.key in _LENGTHS for place in own):
        case["column"] = {key: value for key, value in case["column"].items() if key not in _LENGTHS}
    for place, value in sorted(own.items(), key=lambda item: (item[0].end, item[0].table)):
        if ".points." in place.table:
            _set_point(case, place, value)
            continue
        keys, key = _table_of(case, place), place.key.lower()
        if place.end:
            before = keys.get(key, 0.0)
            pair = list(before) if isinstance(before, list) else [before, before]
            value = [*pair[: place.end - 1], value, *pair[place.end :]]
        keys[key] = value
    for table in {place.table for place in own if ".points." in place.table}:
        _require_whole_points(case, table.partition(".points.")[0])
    return case


def _set_point(case: dict[str, Any], place: Place, value: Any) -> None:
    """The place or the force of one point load."""
    table, _, number = place.table.partition(".points.")
    points = _table_of(case, Place(table, "points")).setdefault("points", [])
    if isinstance(points, list):  # Otherwise the case is at fault, and reading it will say how.
        points += [[None, None] for _ in range(int(number) - len(points))]
        if isinstance(point := points[int(number) - 1], list) and len(point) == len(POINT):
            point[PLACE_IN_PAIR[place.key]] = value


def _require_whole_points(case: dict[str, Any], table: str) -> None:
    for number, point in enumerate(listed(_table_of(case, Place(table, "points")), "points"), start=1):
        if isinstance(point, list) and None in point:
            key = f"{table}.points.{number}.{list(POINT)[point.index(None)]}"
            raise InputError(key, "this key is missing", "give it in the table, or give points in the shared case")


def _keep_fitting_keys(shared: dict[str, Any], table: str, own: Mapping[str, Any]) -> None:
    """Where a row chooses another shape, law or pattern, the shared keys that this lacks are not meant for it."""
    word, kinds = CHOICES[table]
    chosen = str(own.get(word, "")).strip().lower()
    schemas: list[type[Keys]] = [keys for name, (keys, _) in kinds.items() if name.lower() == chosen]
    schemas += [keys for key, keys in (("name", Catalogue), ("mesh", Mesh)) if key in own]
    schemas += [CurveFile] * (chosen == "table" and table == "material")
    if schemas and chosen != str(shared.get(word)).strip().lower():
        fitting = {key.lower() for keys in schemas for key in keys.model_fields}
        fitting -= {"tw", "tf"} if "t" in own else {"t"} if "tw" in own else set()  # A box has one or the other.
        for key in shared.keys() - fitting.union(_WHATEVER_THE_KIND):
            del shared[key]


def _table_of(case: dict[str, Any], place: Place) -> Any:
    if place.number:
        tables = case[place.table] = listed(case, place.table)
        tables += [{} for _ in range(place.number - len(tables))]
        return tables[place.number - 1]
    keys = case
    for name in place.table.split("."):
        keys = keys.setdefault(name, {})
    return keys
