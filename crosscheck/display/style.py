"""The look of every figure. Lines differ in dash and in lightness too, so that they survive greyscale."""

import io
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from crosscheck.display.text import MissingLetters
from crosscheck.reading.files import FIGURE_SUFFIXES, require_suffix, write_file

COLOURS = ("#0b3c6f", "#d1541f", "#3a9e8c", "#7a3b8f", "#e0a419", "#666666")
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 2)))
MARKERS = ("o", "s", "^", "D", "v", "x")

_NO_LETTER = re.compile(r"Glyph \d+ .*missing from|Matplotlib currently does not support")
_SETTINGS: dict[Any, Any] = {
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e6e6e6",
    "legend.frameon": False,
    "lines.linewidth": 1.4,
    "lines.markersize": 4,
    "savefig.dpi": 160,
    "svg.hashsalt": "crosscheck",  # The same figure then gives the same bytes.
    "text.parse_math": False,  # Names come from users' files.
}


def line(index: int) -> dict[str, Any]:
    """Colour and dash for the nth curve of a figure."""
    return {"color": COLOURS[index % len(COLOURS)], "linestyle": DASHES[index % len(DASHES)]}


def axes(ax: Axes | None) -> Axes:
    """The axis that a caller gave, or a new one of pyplot's."""
    if ax is not None:
        return ax
    from matplotlib import pyplot

    return pyplot.subplots(layout="constrained")[1]


@contextmanager
def _noting_missing_letters() -> Iterator[None]:
    """One plain warning, where Matplotlib gives one for each letter."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", _NO_LETTER.pattern)
        yield
    others = [each for each in caught if not _NO_LETTER.match(str(each.message))]
    for each in others:
        warnings.warn_explicit(each.message, each.category, each.filename, each.lineno)
    if len(others) < len(caught):
        text = "The figures' font lacks some letters of the names, which show there as boxes. The tables have them."
        warnings.warn(text, MissingLetters, stacklevel=1)


def render(draw: Callable[[Figure], object], size: tuple[float, float], *formats: str) -> list[bytes]:
    """Draw a figure of `size` inches once, and return it in each format. It needs no display."""
    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
    with mpl.rc_context(_SETTINGS), _noting_missing_letters():
        figure = Figure(figsize=size, layout="constrained")
        draw(figure)
        images = []
        for kind in formats:
            image = io.BytesIO()
            figure.savefig(image, format=kind, metadata=undated.get(kind))
            figure.set_layout_engine("none")  # Laying it out is half the work, and once is enough.
            images.append(image.getvalue())
    return images


def save_figure(path: Path, draw: Callable[[Figure], object], size: tuple[float, float] = (6.4, 4.2)) -> None:
    """Write a figure as PDF, SVG or PNG, by the ending of its name."""
    require_suffix(path, "--figure", FIGURE_SUFFIXES)
    write_file(path, render(draw, size, path.suffix.lower()[1:])[0])
