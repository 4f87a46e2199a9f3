"""Mistakes in a frame's joints, supports, imperfections and loads."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from crosscheck.checking.mistakes import Mistake, misreading
from fibre import Frame, Load, Member, MemberLoad
from fibre.frame import AnyLoad


def _in_members(name: str, description: str, key: str, wrong: Callable[[Member], dict[str, Any]]) -> Mistake:
    """A mistake in every member that deforms."""

    def changes(frame: Frame) -> dict[str, Any]:
        changed = frame.with_members(lambda member: member if member.rigid else replace(member, **wrong(member)))
        return {"members": changed.members, "loads": changed.loads}

    return misreading(name, description, key, changes)


def _in_sections(name: str, description: str, key: str, wrong: Callable[[Any], dict[str, Any]]) -> Mistake:
    return _in_members(
        name, description, key, lambda member: {"section": replace(member.section, **wrong(member.section))}
    )


def _in_loads(name: str, description: str, key: str, kind: type, wrong: Callable[[Any], AnyLoad | None]) -> Mistake:
    """A mistake in every load of a kind. None drops the load."""

    def changes(frame: Frame) -> dict[str, Any]:
        return {"loads": [load for w in frame.loads if (load := wrong(w) if isinstance(w, kind) else w)]}

    return misreading(name, description, key, changes)


def _held_at(key: str, value: float) -> Mistake:
    def wrong(section: Any) -> dict[str, Any]:
        return {"material": replace(section.material, **{key: value})}

    return _in_sections(f"{key}-fixed", f"material.{key} is always {value}", f"material.{key}", wrong)


def _springs(name: str, description: str, wrong: Callable[[float], float]) -> Mistake:
    return _in_members(name, description, "member.springs", lambda m: {"springs": [*map(wrong, m.springs)]})


def _bases(name: str, description: str, rotation: bool) -> Mistake:
    def changes(frame: Frame) -> dict[str, Any]:
        return {"supports": [replace(s, rotation=rotation) if s.x and s.y else s for s in frame.supports]}

    return misreading(name, description, "supports", changes)


def _on_plan(load: MemberLoad) -> MemberLoad:
    member = load.member
    return replace(load, y=load.y * abs(member.end.x - member.start.x) / member.length)


FRAME_MISTAKES = (
    misreading("sway-dropped", "the sway is dropped", "frame.sway", lambda _: {"sway": 0.0}),
    misreading("sway-side", "the sway is to the wrong side", "frame.sway", lambda frame: {"sway": -frame.sway}),
    misreading("sway-unsigned", "the sway is always positive", "frame.sway", lambda frame: {"sway": abs(frame.sway)}),
    misreading("sway-standard", "frame.sway is always L/200", "frame.sway", lambda _: {"sway": 1 / 200}),
    _in_members("bow-dropped", "the bows are dropped", "member.bow", lambda _: {"bow": 0.0}),
    _in_members(
        "bow-side", "the bows are on the wrong side", "member.bow", lambda m: {} if callable(m.bow) else {"bow": -m.bow}
    ),
    _springs("joints-rigid", "every joint is rigid", lambda _: math.inf),
    _springs("springs-rigid", "a spring in a joint is taken as rigid", lambda k: k and math.inf),
    _springs("springs-pinned", "a spring in a joint is taken as a pin", lambda k: k if k == math.inf else 0.0),
    _in_members(
        "taper-dropped", "a taper keeps the section of its start", "member.section", lambda _: {"end_section": None}
    ),
    _in_members(
        "taper-mean",
        "a taper has the section of its middle",
        "member.section",
        lambda m: {"section": m.section_at(0.5), "end_section": None},
    ),
    _bases("bases-fixed", "every base is fixed", True),
    _bases("bases-pinned", "every base is pinned", False),
    _in_loads("held-dropped", "the held loads are dropped", "load.held", object, lambda w: None if w.held else w),
    _in_loads(
        "held-growing", "the held loads grow with the others", "load.held", object, lambda w: replace(w, held=False)
    ),
    _in_loads("moments-dropped", "the moments are dropped", "load.moment", Load, lambda w: replace(w, moment=0.0)),
    _in_loads(
        "moments-side", "moments are taken as clockwise", "load.moment", Load, lambda w: replace(w, moment=-w.moment)
    ),
    _in_loads("member-loads-dropped", "the loads on members are dropped", "load.member", MemberLoad, lambda _: None),
    _in_loads(
        "member-loads-on-plan", "a member's load is taken for each mm on plan", "load.member", MemberLoad, _on_plan
    ),
    _in_sections("residual-dropped", "the residual stresses are dropped", "residual", lambda _: {"residual": None}),
    _held_at("fy", 235),
    _held_at("fy", 355),
    _held_at("E", 210000),
    _held_at("E", 200000),
)
