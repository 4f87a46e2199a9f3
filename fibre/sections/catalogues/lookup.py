"""Finding a section by its name."""

import difflib
import functools
import math
import re
from typing import Any

from fibre.arguments import require_type
from fibre.errors import InputError, suggest
from fibre.sections.catalogues.spelling import Spelling, spelling_of
from fibre.sections.catalogues.tables import FIRST_FAMILIES, INCH, TABLES, Entry, entries
from fibre.sections.open_shapes import ISection
from fibre.sections.shapes import Axis, require_axis

_SAME_SIZE = 6e-4  # So 5/16 of an inch is also 0.312 and 0.313, as the AISC writes it.
_HOLLOW_FABRICATIONS = {"rolled": "hot-finished", "hot-finished": "hot-finished", "cold-formed": "cold-formed"}
_OFFERED = 3
_AMERICAN, _DEEPEST_IN_INCHES = ("W", "HP", "WT", "HSS", "PIPE"), 44
_KG_PER_M = 1.48816  # In a pound for each foot.
_SAME_DEPTH, _SAME_MASS = 0.04, 0.02  # A metric name rounds the depth to 10 mm or more, and the mass to 1 kg/m.


def catalogue_names(family: str | None = None) -> tuple[str, ...]:
    """The names in a family, such as "W" or "SHS", or in "all". By default, the 90 HEA, HEB, HEM and IPE sections."""
    key = family and family.strip().upper()
    if key is not None and key != "ALL" and key not in TABLES:
        raise InputError("family", f'there is no family "{family}"', suggest(key, ["all", *TABLES]))
    families = FIRST_FAMILIES if key is None else TABLES if key == "ALL" else (key,)
    return tuple(entry.name for each in families for entry in entries(each))


# The shape depends on the name. `ISection | Any` lets a caller who names an I section use its dimensions.
@functools.lru_cache(maxsize=256)
def catalogue(name: str, axis: Axis = "weak", fabrication: str | None = None) -> ISection | Any:
    """A standard section with its fillets or rounded corners, such as "HEA 200", "W14x90" or "SHS 100x100x5".

    It is turned so that it bends about its weaker or its stronger `axis`, of the two that run along its walls.
    An SHS or RHS is hot-finished, unless `fabrication` is "cold-formed", its name has the mark CF, or only
    cold-formed ones come in its size. The two kinds have different corners.
    """
    require_type("name", name, str, '"HEA 200"')
    require_axis(axis)
    spelling = spelling_of(_respelt(name))
    made = _hollow_fabrication(name, spelling, fabrication)
    known = entries(spelling.family) if spelling.family in TABLES else ()
    if made and spelling.family in ("SHS", "RHS"):
        known = tuple(entry for entry in known if entry.table.fabrication == made)
    for entry in known:
        if _same(entry.spelling, spelling):
            return entry.table.build(entry, axis, made or entry.table.fabrication)
    kind = f" of {made} sections" if made and spelling.family in ("SHS", "RHS") else ""
    raise InputError("name", f'"{name}" is not in the catalogue{kind}', _nearest(spelling, known))


def _respelt(name: str) -> str:
    """A name whose digits are split by spaces, or whose points and strokes are written as underscores, made plain."""
    squeezed = re.sub(r"[\s_-]", "", name.upper())
    if re.fullmatch(r"(HE[ABM]?|IPE)\d+[ABM]?", squeezed):
        return squeezed
    family = spelling_of(name).family
    for entry in entries(family) if "_" in name and family in TABLES else ():
        if re.sub("[-./]", "_", entry.name.upper()) == name.strip().upper():
            return entry.name
    return name


def _hollow_fabrication(name: str, spelling: Spelling, fabrication: str | None) -> str | None:
    stated = _HOLLOW_FABRICATIONS.get(str(fabrication).strip().lower())
    if stated and spelling.fabrication not in (None, stated):
        raise InputError("fabrication", f'"{name}" is {spelling.fabrication}, not {fabrication}', "leave it out")
    return stated or spelling.fabrication


def _same(one: Spelling, other: Spelling) -> bool:
    if len(one.sizes) != len(other.sizes) or one.weight != other.weight:
        return False
    return all(abs(a - b) <= _SAME_SIZE for a, b in zip(one.sizes, other.sizes, strict=True))


def _nearest(spelling: Spelling, known: tuple[Entry, ...]) -> str:
    """The fix for a miss: the nearest sizes of the same family, or else the families."""
    if not known:
        alike = difflib.get_close_matches(spelling.family, TABLES, n=_OFFERED, cutoff=0.6)
        same = [entry.name for family in alike for entry in entries(family) if _same(entry.spelling, spelling)]
        return _offer(same) if same else f"begin with one of {', '.join(TABLES)}, or give a shape and its dimensions"

    if spelling.family in _AMERICAN and spelling.sizes and spelling.sizes[0] > _DEEPEST_IN_INCHES:
        if spelling.family in ("HSS", "PIPE") or len(spelling.sizes) != 2 or not spelling.sizes[1]:
            return "metric names are not known: give the name in inches, or a shape and its dimensions"
        return _in_inches(spelling, known)

    def distance(entry: Entry) -> tuple[int, float, bool]:
        own = entry.spelling
        # "406 UB 54" leaves out the width.
        sizes = own.sizes[::2] if (len(own.sizes), len(spelling.sizes)) == (3, 2) else own.sizes
        ratios = [abs(math.log(a) - math.log(b)) if b else 0.0 for a, b in zip(sizes, spelling.sizes, strict=False)]
        # The first number is the size, and the last is only a weight or a thickness.
        return (
            abs(len(own.sizes) - len(spelling.sizes)),
            sum(ratios) + 2 * sum(ratios[:1]),
            own.weight != spelling.weight,
        )

    return _offer([entry.name for entry in sorted(known, key=distance)[:_OFFERED]])


def _in_inches(spelling: Spelling, known: tuple[Entry, ...]) -> str:
    """The fix for a metric name, which has the nominal depth in mm and the mass in kg/m."""
    depth, weight = spelling.sizes[0] / INCH, spelling.sizes[1] / _KG_PER_M
    same = [
        f'"{entry.name}"'
        for entry in known
        if abs(entry.spelling.sizes[0] / depth - 1) < _SAME_DEPTH
        and abs(entry.spelling.sizes[1] / weight - 1) < _SAME_MASS
    ]
    return (
        "metric names are not known: give the name in inches and lb/ft"
        + f", which may be {' or '.join(same)}" * bool(same)
    )


def _offer(names: list[str]) -> str:
    first, *others = (f'"{name}"' for name in names)
    return f"did you mean {first}?" + (f" Next come {' and '.join(others)}" if others else "")
