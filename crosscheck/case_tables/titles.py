"""What the titles of a table of tests mean: a key of the case file, the measured result, or cells to carry along."""

import difflib
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from crosscheck.case_tables.case_keys import ENDS, POINT
from crosscheck.cases.hints import hint
from crosscheck.cases.schema import PATTERNS, TABLES, CurveFile
from fibre import InputError
from fibre.units import is_unit

NAME, TEST_LOAD, TEST_FACTOR, TEST_MOMENT = "name", "test_load", "test_load_factor", "test_moment"
MEASURED = (TEST_LOAD, TEST_FACTOR, TEST_MOMENT)

# Where a bare key is looked for, in this order: a bare `bow` is that of [column], and not of [lateral].
_BARE_ORDER = ("column", "section", "material", "residual", "loads", "lateral", "brace")
_FULL_WIDTH = str.maketrans("（）［］", "()[]")
_BRACKETED = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]")
_FULL = re.compile(r"(?:(loads\.held|[a-z]+)(?:\.([1-9]\d?))?\.)?([a-z_]+)(?:\.([12]))?")
_POINT = re.compile(r"(?:loads\.)?(held\.)?points\.([1-9]\d?)\.(at|force)")
# What a column that is only carried along seems to hold: by its title, or by every one of its cells.
_ENDS = r"(pin(ned)?|fix(ed)?|free|hinged|clamped|guided|simpl[ey]|flat|knife|cantilever|gelenkig|eingespannt)"
_SEEMS = {
    "supports": (
        r"b_?\.?c\.?s?|.*(boundar|support|fixity|restraint|end_?cond|end_type|lagerung).*|k|k_?(factor|eff)|effective_length.*",
        rf"{_ENDS}\b.*|[pfc][-/ ]?[pfc]",
    ),
    "eccentricity": (r"e_?([1-9xyzmt]|top|bot(tom)?|nom|load)\w?|.*(ecc|e[xz]+entri).*", ""),
    "axis": (r".*axis.*", r"(major|minor|strong|weak)\b.*"),
}
_EXAMPLES = {
    "supports": "fixed-fixed or pinned-pinned",
    "eccentricity": "10 or [10, -5], in mm",
    "axis": "weak or strong",
}
# Bare keys that are everyday words too. Each counts only beside one of the keys without which it means nothing.
_COMPANIONS = {
    **dict.fromkeys(CurveFile.model_fields.keys() - {"E", "fy", "file"}, ("material.file",)),
    **{key: ("residual.pattern",) for keys, _ in PATTERNS.values() for key in keys.model_fields},
    "unit": ("section.mesh",),
    "layer": ("section.mesh",),
    "height": ("loads.uniform", "loads.points"),
}
# In this letter case, these more often stand for an eccentricity, a force and a moment than for a law's constants.
_OTHER_SYMBOLS = ("e", "N", "M")
# What authors call a key, beyond the synonyms that a case file's hints know.
_ALSO_CALLED = {
    "bow": ("e0", "w0", "v0", "delta0", "imperfection", "crookedness", "out_of_straightness"),
    "eccentricity": ("ecc", "e"),
    "length": ("lcr", "l_cr", "le"),
    "d": ("diameter",),
    "t": ("thickness",),
    "h": ("depth", "height"),
    "b": ("width",),
    "r": ("radius",),
    "supports": ("ends", "boundary_conditions"),
    "residual.pattern": ("residual",),
}


@dataclass(frozen=True)
class Place:
    """A key's place in a case. `number` counts a repeated table from 1, and `end` one value of a pair.

    In a frame, `table` is all of the key's name but its last part, and `kind` is the type of its value.
    """

    table: str
    key: str
    number: int = 0
    end: int = 0
    kind: Any = None

    def __str__(self) -> str:
        return ".".join(str(part) for part in (self.table, self.number, self.key, self.end) if part)


@dataclass(frozen=True)
class Title:
    """A column of the table, counted from 0. One without a `place` is carried along."""

    index: int
    text: str
    stem: str
    unit: str
    place: Place | None = None


Finder = Callable[[str], Place | None]  # From a title's words to the key that they name.


def read_titles(cells: Sequence[str], shared: Collection[str], find: Finder) -> list[Title]:
    """The meaning of each title, given the full keys that the rows share."""
    titles = [_title(index, cell, find) for index, cell in enumerate(cells)]
    titles = [replace(title, place=None) if _is_other_symbol(title, shared) else title for title in titles]
    given = {*shared, *(str(title.place) for title in titles if title.place)}
    given |= {key.partition(".points.")[0] + ".points" for key in given if ".points." in key}
    return _without_doubles([title if _applies(title, given) else replace(title, place=None) for title in titles])


def names_a_result(cells: Sequence[str]) -> bool:
    """Whether a row holds the title of the measured result, and so is the header."""
    return any("test" in cell.lower() and _title(0, cell, member_place).stem in MEASURED for cell in cells)


def count_keys(cells: Sequence[str], find: Finder) -> int:
    """How much a row looks like titles: 2 for each key, but 1 for a single letter, which may be a unit or a label."""
    titles = (_title(0, cell, find) for cell in set(cells) if cell[:1].isalpha())
    return sum(min(len(title.stem), 2) for title in titles if title.place and title.place.table)


def near_misses(titles: Sequence[Title], cells: Callable[[Title], Collection[str]]) -> Iterator[str]:
    """A warning for each column that is carried along, though its title or its `cells` are close to a key's."""
    given = {title.place.key.lower() for title in titles if title.place}
    for title in (title for title in titles if title.place is None):
        seems = [key for key in _SEEMS if key not in given and _seems(key, title.stem, cells(title))]
        if seems:
            yield (
                f'The column "{title.text}" seems to hold the {seems[0]}, but is only carried along, so no prediction '
                f'takes it into account. Give it the title "{seems[0]}", and values such as {_EXAMPLES[seems[0]]}.'
            )
        elif key := nearest_key(title.stem, given):
            yield f'The title "{title.text}" is no key here, so it is only carried along. Did you mean "{key}"?'


def _seems(key: str, stem: str, cells: Collection[str]) -> bool:
    by_title, by_cells = _SEEMS[key]
    filled = [cell.lower() for cell in cells if cell.strip("-–—0., ")]
    return bool(filled and (re.fullmatch(by_title, stem) or all(re.fullmatch(by_cells, cell) for cell in filled)))


def nearest_key(stem: str, given: Collection[str] = ()) -> str | None:
    """The key of which a title is a misspelling, or another name for one that is not among the `given`."""
    full = [f"{table}.{key}" for table, keys in TABLES.items() for key in keys]
    if stem.partition(".")[0] in TABLES and "." in stem:
        return difflib.get_close_matches(stem, full, 1, cutoff=0)[0]
    keys = [*dict.fromkeys(key for table in _BARE_ORDER for key in TABLES[table] if key not in _COMPANIONS), *MEASURED]
    absent = [key for key in keys if key.lower() not in given]
    guesses = [key for key, others in _ALSO_CALLED.items() if stem in others and key not in given]
    guesses += [key for key in keys if key.lower().replace("_", "") == stem.replace("_", "")]
    guesses += [key for key in absent if len(key) > 1 and re.fullmatch(rf"(\w+_)?{key.lower()}(_?\d|_\w+)?", stem)]
    if (hinted := hint(stem, keys)).startswith("did you mean"):
        guesses.append(hinted.split('"')[1])
    guesses += [key for key in absent if stem in (f"{key.lower()}{key[-1]}", f"{key.lower()}k")]
    return next(iter(guesses), None)


def _title(index: int, text: str, find: Finder) -> Title:
    text = " ".join(text.split()).translate(_FULL_WIDTH)
    for words, unit in _readings(text, find):
        stem = re.sub(r"[\s-]+", "_", words.strip().lower())
        if place := find(stem):
            return Title(index, text, stem, unit.strip(), place)
    words, unit = next(_readings(text, find))
    return Title(index, text, re.sub(r"[\s-]+", "_", words.strip().lower()), unit)


def _readings(text: str, find: Finder) -> Iterator[tuple[str, str]]:
    """The ways to cut a title into a key and a unit: "length (m)", or else "length", "length_m" and "length / m"."""
    if bracketed := _BRACKETED.fullmatch(text):
        yield bracketed[1], bracketed[2]
        return
    yield text, ""
    for gap in re.finditer(r"\s*[_/,]\s*|\s+(?:in\s+)?", text):
        words, unit = text[: gap.start()], text[gap.end() :]
        # "E_t" and "b_m" are more often subscripts than tonnes and metres.
        if find(re.sub(r"[\s-]+", "_", words.lower())) and (len(unit) > 1 or len(words) > 2) and is_unit(unit):
            yield words, unit


def member_place(stem: str) -> Place | None:
    """The key of a single member that a title's words name."""
    if stem in (NAME, *MEASURED):
        return Place("", stem)
    if stem == "section":
        return Place("section", "name")
    if point := _POINT.fullmatch(stem):
        return Place(f"loads.{point[1] or ''}points.{point[2]}", point[3], kind=POINT[point[3]])
    if not (parts := _FULL.fullmatch(stem)):
        return None
    named, number, word, end = parts.groups()
    for table in [named] if named else _BARE_ORDER:
        key = next((key for key in TABLES.get(table, ()) if key.lower() == word), None)
        repeated = table in ("brace", "zone")
        if key and (repeated or not number) and (key in ENDS or not end):
            return Place(table, key, int(number or 1) if repeated else 0, int(end or 0))
    return None


def _is_other_symbol(title: Title, shared: Collection[str]) -> bool:
    """Whether a title such as "N (kN)" is no key, by its unit, or because the rows share the key that it spells."""
    if len(title.stem) != 1 or title.text[0] not in _OTHER_SYMBOLS:
        return False
    has_other_unit = is_unit(title.unit) and not (title.stem == "e" and re.search(r"(?i)pa|si|2|²", title.unit))
    return has_other_unit or f"material.{title.stem}" in shared


def _applies(title: Title, given: Collection[str]) -> bool:
    if title.stem == "section":  # Beside a shape, it is only a label.
        return not any(key in given for key in ("section.shape", "section.mesh"))
    if title.stem == "reference":  # A table of tests cites its sources under that title.
        return bool(title.unit) and "residual.pattern" in given
    if title.stem == "points":
        problem = "the section, the material, the residual stress and the loads each have points"
        raise InputError(title.text, problem, 'write the title in full, as in "loads.points"')
    return title.stem not in _COMPANIONS or any(key in given for key in _COMPANIONS[title.stem])


def _without_doubles(titles: list[Title]) -> list[Title]:
    """Of titles that differ in letter case alone, such as N and n, the one that is spelt as the key counts."""
    for title in titles:
        rivals = [other for other in titles if title.place and other.place == title.place]
        if title.place and len(rivals) > 1:
            exact = [other for other in rivals if other.text.startswith(title.place.key)]
            if len(exact) != 1 or len({other.stem for other in rivals}) > 1:
                problem = f'"{rivals[0].text}" and "{rivals[1].text}" both give {title.place}'
                raise InputError("", problem, "rename one of the titles, and it is carried along")
            for other in rivals:
                titles[other.index] = other if other is exact[0] else replace(other, place=None)
    return titles
