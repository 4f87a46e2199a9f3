"""Numbers as each locale writes them: 1,234.5 or 1.234,5 or 1 234,5 or 1'234.5."""

import math
import re
from collections import Counter
from collections.abc import Iterable

_PLAIN = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "’": " ", "'": " "})
_EXPONENT = r"(?:[eEdD][+-]?\d+)?"
# The second form of the whole part allows the Indian groups of two, as in 12,34,567.
_FORMS = {
    ".": re.compile(rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[, ]\d\d\d?)*[, ]\d{{3}})(?:\.\d*)?|\.\d+){_EXPONENT}"),
    ",": re.compile(rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[. ]\d{{3}})+)(?:,\d+)?|,\d+){_EXPONENT}"),
}
_TO_PYTHON = {
    ".": str.maketrans("dD", "ee", ", "),
    ",": str.maketrans("dD,", "ee.", ". "),
}
_LONGEST = 64
_MAJORITY = 10  # A few cells, such as a version number in a title, do not outvote the data.


def readings(cell: str) -> dict[str, float]:
    """The finite value of a cell under each decimal mark that makes a number of it."""
    if len(cell) > _LONGEST:
        return {}
    text = cell.strip().translate(_PLAIN)
    values = {mark: float(text.translate(_TO_PYTHON[mark])) for mark in ".," if _FORMS[mark].fullmatch(text)}
    return {mark: value for mark, value in values.items() if math.isfinite(value)}


def decimal_marks(cells: Iterable[str]) -> str:
    """The decimal marks that the cells prove: none, ".", "," or both."""
    votes = Counter(next(iter(values)) for values in map(readings, cells) if len(values) == 1)
    return "".join(mark for mark in ".," if _MAJORITY * votes[mark] > max(votes.values(), default=0))
