"""A sheet for drawing structures, with the usual symbols. A place is a complex number, x + iy."""

from collections.abc import Collection
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from crosscheck.display.style import COLOURS

INK, FAINT = "#1c1c1c", "#8a8a8a"
GROWING_COLOUR, HELD_COLOUR = COLOURS[1], "#1f7a6b"
WIDTH = 346.0  # Points. Half a page, and small enough for its text to be read on a phone.
_TALLEST = 760.0
_POINTS_PER_INCH = 72


def fitted(places: ArrayLike, margin: complex) -> tuple[float, tuple[float, float]]:
    """The points for each mm, and the size in inches of a sheet that holds the `places` within a `margin` in points."""
    wide, high = np.ptp(np.real(np.asarray(places))), np.ptp(np.imag(np.asarray(places)))
    tallest = min(_TALLEST, WIDTH * max(1.0, high / (wide or high) / 2))
    scale = 1 / max(wide / (WIDTH - 2 * margin.real), high / (tallest - 2 * margin.imag))
    return scale, (WIDTH / _POINTS_PER_INCH, (scale * high + 2 * margin.imag) / _POINTS_PER_INCH)


class Sheet:
    """`at` turns the structure's mm into points. Every other method takes points, so that symbols keep their size."""

    def __init__(self, ax: Axes, places: ArrayLike, margin: complex) -> None:
        x, y = np.real(np.asarray(places)), np.imag(np.asarray(places))
        self.ax, self.middle = ax, complex(x.min() + x.max(), y.min() + y.max()) / 2
        self.scale, size = fitted(places, margin)
        right, top = (_POINTS_PER_INCH * side / 2 for side in size)
        ax.set(xlim=(-right, right), ylim=(-top, top), aspect="equal")
        ax.set_axis_off()

    def at(self, places: Any) -> Any:
        """Where places of the structure lie on the sheet."""
        return (places - self.middle) * self.scale

    def line(self, places: ArrayLike, colour: str = INK, width: float = 0.9, dashes: str = "-") -> None:
        """A line through the places."""
        places = np.asarray(places)
        self.ax.plot(places.real, places.imag, color=colour, linewidth=width, linestyle=dashes, clip_on=False)

    def area(self, places: ArrayLike, colour: Any, edge: str = "none", layer: float = 1) -> None:
        """A filled polygon."""
        places = np.asarray(places)
        self.ax.fill(places.real, places.imag, fc=colour, ec=edge, linewidth=0.9, clip_on=False, zorder=layer)

    def text(self, place: complex, words: str, side: complex = 0, colour: str = INK, **style: Any) -> None:
        """Words that lie on this `side` of a place, or are centred on it."""
        side = side / (abs(side) or 1)
        across = "left" if side.real > 0.4 else "right" if side.real < -0.4 else "center"
        up = "bottom" if side.imag > 0.4 else "top" if side.imag < -0.4 else "center"
        place += 2.5 * side
        style = {"fontsize": 8.5, "parse_math": False, "in_layout": False, "zorder": 6} | style
        self.ax.text(place.real, place.imag, words, ha=across, va=up, color=colour, **style)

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
