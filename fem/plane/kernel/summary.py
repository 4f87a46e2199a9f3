"""The few numbers by which a path is judged."""

from typing import Final

from fem.plane.kernel.control import HELD_SHARE, Event
from fem.plane.kernel.head_start import guide_row
from fem.plane.kernel.records import STATIONS
from fibre.runtime.compiling import Floats, Records, kernel

# See `fem.plane.runs.Run`.
Summary = tuple[int, int, int, bool, float, float, float, float, int, bool, int, float]
GUIDE_ROW: Final = 8

_ALL_HELD = 1 - 1e-6  # The path lands on the full held loads more closely than this.
_CELLS_AS_ELEMENT, _FIBRES_AS_ELEMENT = 30, 40  # So many take as long as all the rest of an element.


@kernel
def summarise(elements: Records, path: Floats, control: Records, event: Event) -> Summary:
    """The highest load of the last stage that was begun, how far the load then fell, and what the path cost."""
    held = control.held_rows == len(path)
    top, column = 0 if held else control.held_rows, HELD_SHARE if held else 0
    lowest = path[top, column]
    for row in range(top, len(path)):
        if path[row, column] > path[top, column]:
            top, lowest = row, path[row, column]
        lowest = min(lowest, path[row, column])
    factor = path[top, column]
    if held and control.held > _ALL_HELD:  # The growing loads could not begin to grow.
        top, factor, lowest = len(path) - 1, 1.0, 1.0
    size = 0.0
    for element in elements:
        size += 1 + element.fibres / _FIBRES_AS_ELEMENT
        for i in range(STATIONS):
            size += element.cells[i] / _CELLS_AS_ELEMENT
    highest = top, held, factor, 1 - lowest / factor if factor else 0.0, control.reached, control.unresolved
    state = guide_row(elements, path, control, top), control.forked > 0
    return (event.value, control.held_rows, *highest, *state, control.assemblies, size)
