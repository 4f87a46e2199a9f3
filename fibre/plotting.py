"""Letting a part of the problem plot itself."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_DRAWINGS = "crosscheck.comparison.figures.problem"  # It knows every part, so it is found by name when it is needed.


class Plottable:
    """What has a picture."""

    def plot(self, ax: "Axes | None" = None, units: str = "si") -> "Axes":
        """Draw it, on these axes or on new ones, in "si" or "us" `units`."""
        drawn: Axes = importlib.import_module(_DRAWINGS).draw(self, ax, units)
        return drawn
