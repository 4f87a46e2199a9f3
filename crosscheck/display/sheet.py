"""A sheet for drawing structures, with the usual symbols. A place is a complex number, x + iy."""

import functools
from collections.abc import Collection
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from numpy.typing import ArrayLike

from crosscheck.display.style import COLOURS

INK, FAINT = "#1c1c1c", "#8a8a8a"
GROWING_COLOUR, HELD_COLOUR = COLOURS[1], "#1f7a6b"
WIDTH = 346.0  # Points. Half a page, and small enough for its text to be read on a phone.
_TALLEST = 760.0
_POINTS_PER_INCH = 72
_FONT_SIZE = 8.5
# A label is tried at these distances in points from its place, and at these angles from its side.
_GAPS, _TURNS, _REACH = (0, 4, 9, 15), np.pi / 4 * np.array([0, 1, -1, 2, -2, 3, -3, 4]), 40


def fitted(places: ArrayLike, margin: complex) -> tuple[float, tuple[float, float]]:
    """The points for each mm, and the size in inches of a sheet that holds the `places` within a `margin` in points."""
    wide, high = np.ptp(np.real(np.asarray(places))), np.ptp(np.imag(np.asarray(places)))
    tallest = min(_TALLEST, WIDTH * max(1.0, high / (wide or high) / 2))
    scale = 1 / max(wide / (WIDTH - 2 * margin.real), high / (tallest - 2 * margin.imag))
    return scale, (WIDTH / _POINTS_PER_INCH, (scale * high + 2 * margin.imag) / _POINTS_PER_INCH)


class _Label(NamedTuple):
    place: complex
    words: str
    side: complex
    colour: str
    style: dict[str, Any]


def _box(place: complex, words: str, side: complex, style: dict[str, Any]) -> Any:
    """The left, bottom, right and top of the words that `Sheet.text` would write."""
    side, size = side / (abs(side) or 1), style.get("fontsize", _FONT_SIZE)
    widths = [_width(line, style.get("fontweight", "normal")) for line in words.split("\n")]
    half = np.array([max(widths) * size + 2, 1.2 * size * len(widths)]) / 2
    half, way = half[::-1] if style.get("rotation") else half, np.array([side.real, side.imag])
    centre = [place.real, place.imag] + 2.5 * way + half * np.sign(way) * (np.abs(way) > 0.4)
    return np.concatenate([centre - half, centre + half])


@functools.lru_cache(maxsize=1024)
def _width(words: str, weight: Any) -> float:
    """In font sizes."""
    return float(text_to_path.get_text_width_height_descent(words, FontProperties(weight=weight, size=1), False)[0])


class Sheet:
    """`at` turns the structure's mm into points. Every other method takes points, so that symbols keep their size."""

    def __init__(self, ax: Axes, places: ArrayLike, margin: complex) -> None:
        x, y = np.real(np.asarray(places)), np.imag(np.asarray(places))
        self.ax, self.middle = ax, complex(x.min() + x.max(), y.min() + y.max()) / 2
        self.scale, size = fitted(places, margin)
        right, top = (_POINTS_PER_INCH * side / 2 for side in size)
        ax.set(xlim=(-right, right), ylim=(-top, top), aspect="equal")
        ax.set_axis_off()
        self._corner, self._ink, self._boxes = complex(right, top), [np.empty(0, complex)], [np.empty((0, 4))]
        self._waiting: list[_Label] = []

    def at(self, places: Any) -> Any:
        """Where places of the structure lie on the sheet."""
        return (places - self.middle) * self.scale

    def line(self, places: ArrayLike, colour: str = INK, width: float = 0.9, dashes: str = "-") -> None:
        """A line through the places."""
        places = np.asarray(places)
        self._inked(places)
        self.ax.plot(places.real, places.imag, color=colour, linewidth=width, linestyle=dashes, clip_on=False)

    def area(self, places: ArrayLike, colour: Any, edge: str = "none", layer: float = 1) -> None:
        """A filled polygon."""
        places = np.asarray(places)
        self._inked(places)
        self.ax.fill(places.real, places.imag, fc=colour, ec=edge, linewidth=0.9, clip_on=False, zorder=layer)

    def text(self, place: complex, words: str, side: complex = 0, colour: str = INK, **style: Any) -> None:
        """Words that lie on this `side` of a place, or are centred on it."""
        self._boxes.append(_box(place, words, side, style)[None])
        side = side / (abs(side) or 1)
        across = "left" if side.real > 0.4 else "right" if side.real < -0.4 else "center"
        up = "bottom" if side.imag > 0.4 else "top" if side.imag < -0.4 else "center"
        place += 2.5 * side
        style = {"fontsize": _FONT_SIZE, "parse_math": False, "in_layout": False, "zorder": 6} | style
        self.ax.text(place.real, place.imag, words, ha=across, va=up, color=colour, **style)

    def label(self, place: complex, words: str, side: complex, colour: str = INK, **style: Any) -> None:
        """Words near a place, on this `side` if there is room. `write_labels` writes them, the bold ones first."""
        self._waiting.append(_Label(place, words, side / (abs(side) or 1) or 1j, colour, style))

    def write_labels(self) -> None:
        """Put each label where it covers no other words, and the fewest lines. One without a place is left out."""
        ink = np.concatenate(self._ink)
        for place, words, side, colour, style in sorted(self._waiting, key=lambda each: "fontweight" not in each.style):
            near, taken = ink[np.abs(ink - place) < _REACH + 6 * len(words)], np.concatenate(self._boxes)
            costs = {}
            for gap, turn in product(_GAPS, _TURNS):
                towards = side * np.exp(1j * turn)
                left, low, right, high = _box(place + gap * towards, words, towards, style)
                covers = (taken[:, 0] < right) & (taken[:, 2] > left) & (taken[:, 1] < high) & (taken[:, 3] > low)
                if not covers.any() and max(-left, right) < self._corner.real and max(-low, high) < self._corner.imag:
                    lines = ((near.real > left) & (near.real < right) & (near.imag > low) & (near.imag < high)).sum()
                    costs[place + gap * towards, towards] = 6 * min(lines, 1) + lines + gap / 2 + abs(turn)
            if costs:
                at, towards = min(costs, key=costs.__getitem__)
                self.text(at, words, towards, colour, **style)
        self._waiting.clear()

    def _inked(self, places: Any) -> None:
        """Keep points along a line, about 2 points apart."""
        along = np.append(0.0, np.abs(np.diff(places)).cumsum())
        self._ink.append(np.interp(np.arange(0, along[-1] + 1, 2.0), along, places))

    def arrow(self, tail: complex, tip: complex, colour: str = INK, head: float = 6.0) -> None:
        """A straight arrow."""
        along = (tip - tail) / abs(tip - tail)
        self.line([tail, tip - 0.8 * head * along], colour, head / 5)
        self.area(tip + head * along * np.array([0, -1 + 0.33j, -1 - 0.33j]), colour, layer=3)

    def moment(self, centre: complex, radius: float, sign: float, colour: str, facing: complex = 1j) -> None:
        """An arc on the side that it is `facing`, anticlockwise for a positive `sign`."""
        arc = centre + radius * facing * np.exp(1j * np.sign(sign) * np.linspace(-1.6, 1.6, 25))
        self.line(arc[:-3], colour, 1.2)
        self.arrow(arc[-5], arc[-1], colour)

    def spread(self, start: complex, end: complex, push: complex, colour: str) -> None:
        """A load along a line, as arrows that end on it. `push` is each one's length and direction."""
        tips = np.linspace(start, end, max(3, round(abs(end - start) / 15)))
        for tip in tips:
            self.arrow(tip - push, tip, colour, 3.8)
        self.line(tips[[0, -1]] - push, colour, 0.7)

    def ground(self, place: complex, towards: complex, half: float = 8.0) -> None:
        """A hatched line, with the ground lying `towards` that side of it."""
        self.line(place + 1j * towards * np.array([-half, half]))
        for step in np.linspace(-half, half, round(half / 1.8) + 1):
            self.line(place + towards * (1j * step + np.array([0, 3.2 - 2.2j])), width=0.5)

    def support(self, place: complex, holds: Collection[str], towards: complex = -1j) -> None:
        """A support that `holds` any of "x", "y" and "rotation". If it holds both x and y, it lies `towards` a side."""
        slides = not {"x", "y"} <= {*holds}
        if slides and ("x" in holds or "y" in holds):
            towards = (1 if towards.real > 0.5 else -1) if "x" in holds else (1j if towards.imag > 0.5 else -1j)
        if "rotation" not in holds:
            self.area(place + towards * np.array([0, 9 + 5.5j, 9 - 5.5j]), "white", INK, 2)
            place += 9 * towards
        elif slides:
            self.area(place + towards * np.array([-3 - 7j, 3 - 7j, 3 + 7j, -3 + 7j]), INK, layer=2)
            place += 3 * towards
        if "x" in holds or "y" in holds:
            for side in (-3.5j, 3.5j) * slides:
                self.ring(place + towards * (1.7 + side), 1.7)
            self.ground(place + 3.4 * slides * towards, towards)

    def ring(self, place: complex, radius: float = 2.6) -> None:
        """An open circle, as for a pin."""
        self.area(place + radius * np.exp(2j * np.pi * np.linspace(0, 1, 25)), "white", INK, 4)

    def spring(self, place: complex, towards: complex = -1j) -> None:
        """A spring to the ground."""
        turns = [0, 4, 5 + 3j, 7 - 3j, 9 + 3j, 11 - 3j, 13 + 3j, 14, 17]
        self.line(place + towards * np.array(turns), COLOURS[0])
        self.ground(place + 17 * towards, towards, 6)

    def coil(self, place: complex, radius: float = 7.0) -> None:
        """A spring against turning."""
        turn = np.linspace(0, 1, 70)
        self.line(place + radius * turn * np.exp(4.5j * np.pi * turn), COLOURS[0])

    def dimension(self, start: complex, end: complex, words: str) -> None:
        """A dimension line, with its words below it or to its left."""
        across = -1j * (end - start) / abs(end - start)
        self.line([start, end], FAINT, 0.6)
        for place in start, end:
            self.line(place + 2.5 * across * np.array([-1, 1]), FAINT, 0.6)
        self.text((start + end) / 2, words, across, "#555555", rotation=90 * (abs(across.real) > 0.5))

    def compass(self, origin: complex, across: str, up: str) -> None:
        """The two axes."""
        for name, along in (across, 1), (up, 1j):
            self.arrow(origin, origin + 15 * along, FAINT, 4)
            self.text(origin + 15 * along, name, along, "#555555")
