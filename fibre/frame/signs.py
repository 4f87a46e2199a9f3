"""The signs of a frame's sway, bows and modes that give the lowest load."""

from collections.abc import Callable
from dataclasses import replace

from fibre.frame.collapse import FrameCollapse
from fibre.frame.frame import Frame

_WORTH_A_CHANGE = 0.1  # Of the bound. Many smaller gains could add up to little more than the bound itself.


def with_weakest_signs(frame: Frame, solve: Callable[[Frame], FrameCollapse]) -> tuple[Frame, FrameCollapse]:
    """The frame with definite signs, and its answer. From all positive, one changes at a time while the load falls.

    A trial without an answer might be the weakest, so it ends the search.
    """
    if frame.signs != "weakest":
        return frame, solve(frame)
    sizes = [
        abs(frame.sway),
        *(0.0 if callable(m.bow) else abs(m.bow) for m in frame.members),
        *(abs(m.amplitude) for m in frame.modes),
    ]
    best, free = _with(frame, sizes), [index for index, size in enumerate(sizes) if size]
    lowest, tried, unchanged = solve(best), 0, 0
    while unchanged < len(free) and any(_rank(lowest)):
        index, tried = free[tried % len(free)], tried + 1
        changed = [-size if own == index else size for own, size in enumerate(sizes)]
        found, unchanged = solve(trial := _with(frame, changed)), unchanged + 1
        if _rank(found) < _rank(lowest, 1 - _WORTH_A_CHANGE * (lowest.error or 0.0)):
            best, lowest, sizes, unchanged = trial, found, changed, 1
    return best, lowest


def _rank(result: FrameCollapse, scale: float = 1.0) -> tuple[float, float]:
    return scale * (result.load_factor or 0.0), scale * (result.carried or 0.0)


def _with(frame: Frame, values: list[float]) -> Frame:
    count = len(frame.members)
    bows = {member: bow for member, bow in zip(frame.members, values[1 : count + 1], strict=True) if bow}
    modes = [replace(mode, amplitude=size) for mode, size in zip(frame.modes, values[count + 1 :], strict=True)]
    bowed = frame.with_members(lambda member: replace(member, bow=bows[member]) if member in bows else member)
    return replace(bowed, sway=values[0], modes=modes, signs="given")
