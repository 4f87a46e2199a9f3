"""Numbers and tables as text."""

from collections.abc import Collection, Sequence
from typing import NamedTuple


class Grid(NamedTuple):
    """A table of text. The columns in `numbers` are set flush right."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numbers: Collection[int] = ()

    def __str__(self) -> str:
        lines = [self.header, *self.rows]
        widths = [max(len(line[i]) for line in lines) for i in range(len(self.header))]
        lines.insert(1, ["-" * width for width in widths])
        specs = [f"{'>' if i in self.numbers else '<'}{width}" for i, width in enumerate(widths)]
        cells = (map(format, line, specs) for line in lines)
        return "\n".join("  ".join(line).rstrip() for line in cells)


def percent(fraction: float, sign: str = "+") -> str:
    """A fraction in per cent, to two figures or to 0.0001 %."""
    decimals = next((d for d, least in ((1, 1e-2), (2, 1e-3), (3, 1e-4)) if abs(fraction) >= least), 4)
    return f"{100 * fraction:{sign}.{decimals}f} %"


def printable(text: str) -> str:
    """Text from a user's file, without the control characters that would steer a terminal."""
    if text.isprintable():
        return text
    return "".join(character if character.isprintable() else " " for character in text)


def some_of(names: Sequence[str], most: int = 4) -> str:
    """A list in words, as in "A, B and C". A long one ends in a count of the rest."""
    *first, last = names if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1} others"]
    return f"{', '.join(first)} and {last}" if first else last


class MissingLetters(UserWarning):
    """A figure's font lacks letters of the user's names."""
