"""What a user must know before taking a frame's load factor for a capacity, and what is merely worth knowing."""

from collections.abc import Iterator, Mapping

from crosscheck.cases.suspect_inputs.frames import frame_warnings, suspect_values
from crosscheck.comparison.cautions.imperfections import frame_imperfections
from crosscheck.comparison.cautions.local_buckling import frame_walls
from crosscheck.comparison.cautions.solvers import close_calls, highest_loads, missed_tolerance
from fem import FrameCollapse
from fibre import Frame, Stop


def frame_cautions(
    frame: Frame, tolerance: float, solvers: Mapping[str, FrameCollapse], signs_chosen: bool
) -> Iterator[str]:
    """The warnings: what the user should act on. An ordinary frame has none."""
    yield from frame_warnings(frame)
    for stop in dict.fromkeys(each.stop for each in solvers.values() if each.load_factor is None):
        stopped = [name for name, each in solvers.items() if each.stop is stop]
        yield f"No load factor from {', '.join(stopped)}: {_cause(frame, solvers[stopped[0]])}."
    yield from missed_tolerance(solvers, tolerance)
    if (result := solvers["fem"]).load_factor is None:
        return
    if result.highest_load_factor is None and frame.has_plateau:
        yield "fem could not follow the path beyond its first maximum, so it gives no highest load factor."
    yield from close_calls(solvers, "a load factor of {:.5g}".format)
    yield from highest_loads(*solvers.values())
    if result.stop is Stop.STRAIN_LIMIT and not any(frame.averaged_limits):
        yield f"The path still rises at the strain limit of {frame.point_limit:g}, so this load factor is no maximum."
    yield from frame_imperfections(frame, result, signs_chosen)
    yield from frame_walls(frame, result)


def frame_notes(frame: Frame) -> Iterator[str]:
    """What was assumed, and needs no action."""
    yield from frame.remarks
    if frame.is_perfect:
        yield "The frame has no sway and no bow. A real one has both, and may carry less."
    yield "The frame is taken to be held out of its plane."


def signs_in_words(frame: Frame) -> str:
    """The signs that were found to be the weakest."""
    sizes = {"sway": frame.sway} | {f"bow of {m.label}": m.bow for m in frame.members if not callable(m.bow)}
    sizes |= {f"mode {mode.number}": mode.amplitude for mode in frame.modes}
    words = [f"{name} {'+' if size > 0 else '−'}" for name, size in sizes.items() if size]
    return f"The weakest signs are: {', '.join(words) or 'none, since nothing has a size'}."


def meaning(stop: Stop) -> str:
    """Why a frame's path ended, in words."""
    if stop is Stop.ELASTIC:
        return "no member can yield and the path has no limit point, so the frame has no collapse load"
    return stop.meaning.replace("the column had", "a member had")


def _cause(frame: Frame, result: FrameCollapse) -> str:
    cause = meaning(result.stop) + (f", at {result.carried:.1%} of their value" if result.carried is not None else "")
    if result.stop is not Stop.ELASTIC and (doubts := suspect_values(frame)):
        blame = f"the likely cause is the value of {doubts[0].split()[0]}, in the warning above"
        return blame if result.carried is None else f"{cause}; {blame}"
    return cause
