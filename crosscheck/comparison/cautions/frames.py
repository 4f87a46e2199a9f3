"""What a user must know before taking a frame's load factor for a capacity, and what is merely worth knowing."""

from collections.abc import Iterator

from crosscheck.cases.suspect_inputs.frames import frame_warnings, suspect_values
from crosscheck.comparison.results.frame_state import outline_strains
from crosscheck.display.text import some_of
from fem import FrameCollapse
from fibre import Frame, Stop


def frame_cautions(frame: Frame, tolerance: float, result: FrameCollapse) -> Iterator[str]:
    """The warnings: what the user should act on. An ordinary frame has none."""
    yield from frame_warnings(frame)
    if result.load_factor is None:
        yield f"No load factor from fem: {_cause(frame, result)}."
    if result.error is not None and result.error > tolerance:
        yield f"fem could not meet the tolerance {tolerance:g}: its bound is {result.error:.1e}."
    if result.load_factor is None:
        return
    if result.highest_load_factor is None and any(member.section.has_plateau for member in frame.members):
        yield "fem could not follow the path beyond its first maximum, so it gives no highest load factor."
    if (other := result.close_call) and other.load_factor:
        higher = f"or the load factor goes on to {other.load_factor:.5g}"
        yield f"It is a close call for fem whether this maximum counts, {higher}. The lower is the answer."
    if result.stop is Stop.STRAIN_LIMIT:
        yield f"The path still rises at the strain limit of {frame.strain_limit:g}, so this load factor is no maximum."
    yield from _local_buckling(frame, result)


def frame_notes(frame: Frame) -> Iterator[str]:
    """What was assumed, and needs no action."""
    yield from frame.remarks
    if not frame.sway and not any(member.bow for member in frame.members):
        yield "The frame has no sway and no bow. A real one has both, and may carry less."
    yield "The frame is taken to be held out of its plane."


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


def _local_buckling(frame: Frame, result: FrameCollapse) -> Iterator[str]:
    members: dict[tuple[str, float], list[str]] = {}
    for member, strains in zip(frame.members, result.path.strains(result.step) if result.path else (), strict=False):
        material = member.section.material
        stress = min(material.fy, -material.E * outline_strains(member, strains).min())
        for wall in member.section.section.walls:
            if (critical := wall.critical_stress(material.E)) < stress:
                members.setdefault((wall.name, critical), []).append(member.label)
    for (name, critical), labels in members.items():
        wall_of = f"The {name} of {some_of(list(dict.fromkeys(labels)))}"
        yield f"{wall_of} would buckle locally first, near {critical:.3g} MPa, so this load factor is no capacity."
