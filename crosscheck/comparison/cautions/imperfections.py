"""Whether the imperfections flatter a structure. A cheap sign comes first, and only then a second solve."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

import fem
from crosscheck.comparison.cautions.solvers import NOTABLE, SECOND_TOLERANCE, is_lower
from crosscheck.comparison.results.frame_state import movements
from crosscheck.comparison.wording import capacity_in_words
from crosscheck.display.text import some_of
from fibre import Collapse, Column, Frame, Lateral, Member, MemberLoad
from fibre.column import DEFAULT_BOW
from fibre.frame import FrameCollapse
from fibre.runtime.compiling import Floats

# By Perry's formula, a load falls by about a seventh of the share by which its imperfection grows, at most.
_ENOUGH_OF_THE_MODE = 0.7
_AGAINST = "The sway works against the loads. The opposite one gives"
_NEAR_YIELD = 0.9  # The stress over fy at the middle of a member, from which it may fail there.


def member_imperfections(column: Column, result: Collapse) -> Iterator[str]:
    """A sine wave that has little of the mode in it, and a sway against the loads."""
    if not result.capacity:
        return
    if column.lateral and column.lateral.bow_shape == "sine" and column.lateral.bow != 0:
        yield from _sine_misses_mode(column, column.lateral, result)
    if (
        column.sway
        and _opposes_sway(column, result)
        and is_lower(lower := _solved(replace(column, sway=-column.sway)), result)
    ):
        yield f"{_AGAINST} {capacity_in_words(lower)}. Set column.sway = {-column.sway:.6g}."


def _sine_misses_mode(column: Column, lateral: Lateral, result: Collapse) -> Iterator[str]:
    size = column.open_bows[1] if lateral.bow is None else float(lateral.bow)
    if not column.perfect.mode or abs(column.perfect.share_of_sine(size, lateral.twist) / size) >= _ENOUGH_OF_THE_MODE:
        return
    bows = [None] if lateral.bow is None else [size, -size]
    shaped = [replace(lateral, bow=bow, twist=0.0, bow_shape="mode") for bow in bows]
    lower, *others = (_solved(replace(column, lateral=each)) for each in shaped)
    keys = 'lateral.bow_shape = "mode"'
    if others and (others[0].capacity or 0.0) < (1 - SECOND_TOLERANCE) * (lower.capacity or 0.0):
        lower, keys = others[0], f"{keys} and bow = {-size:.6g}"
    if is_lower(lower, result):
        yield (
            "The lateral bow is half a sine wave, but the member buckles in another shape. A bow of the same size in "
            f"that shape gives {capacity_in_words(lower)}. Set {keys}{', without twist' * bool(lateral.twist)}."
        )


def _opposes_sway(column: Column, result: Collapse) -> bool:
    """Whether it has moved the other way, or is bent by loads that do not push the same way."""
    bent = any(column.eccentricity) or any(loads.bends for loads in column.growing_loads.sets)
    across = sum(
        loads.uniform * column.length / 2 + sum(at * force for at, force in loads.points)
        for loads in column.growing_loads.sets
    )
    moved = result.path.offset[result.path.collapse, -1] if result.path else 0.0
    return bool(moved * column.sway > 0 or (bent and across * column.sway <= 0))


def frame_imperfections(frame: Frame, result: FrameCollapse, signs_chosen: bool) -> Iterator[str]:
    """A sway against the loads, and straight members that buckle between their joints."""
    if not result.load_factor or not (path := result.path):
        return
    if frame.sway and not signs_chosen and _pushed_against_sway(frame, movements(path, result.step)):
        lower = fem.collapse(replace(frame, sway=-frame.sway), SECOND_TOLERANCE)
        if is_lower(lower, result):
            yield f'{_AGAINST} {capacity_in_words(lower)}. Set frame.signs = "weakest".'
    fields = zip(frame.members, path.places(), path.axial_forces(result.step), path.moments(result.step), strict=True)
    bows = {member: bow for member, *own in fields if not member.bow and (bow := _telling_bow(member, *own))}
    if bows:
        lower = fem.collapse(
            frame.with_members(lambda m: replace(m, bow=bows[m]) if m in bows else m), SECOND_TOLERANCE
        )
        if is_lower(lower, result):
            yield (
                f"Straight members are near buckling between their joints: {some_of([m.label for m in bows])}. "
                f"With bows, the frame carries {capacity_in_words(lower)}. "
                'Give each bow = "L/1000", and set frame.signs = "weakest".'
            )


def _pushed_against_sway(frame: Frame, moves: list[Floats]) -> bool:
    """Whether some load, or the frame's own movement, goes the other way."""
    pushes = [load.x for load in frame.loads] + [sum(float(move[[0, -1], 0].sum()) for move in moves)]
    turned = any(load.moment for load in frame.loads if not isinstance(load, MemberLoad))
    return turned or any(push * frame.sway < 0 for push in pushes)


def _telling_bow(member: Member, places: Floats, forces: Floats, moments: Floats) -> float:
    """A bow of L/1000 towards the side that it bends to, if that adds notably to a stress that is near yield."""
    section, force, moment = member.section_at(0.5), -float(forces.min()), float(np.interp(0.5, places, moments))
    if not section.yields or force <= 0:
        return 0.0
    shape, material, bow = section.section, section.material, DEFAULT_BOW * member.length
    left = 1 - force * member.length**2 / (math.pi**2 * material.E * shape.inertia)
    added = force * bow / (left * shape.elastic_modulus * material.fy) if left > 0 else math.inf
    stress = (force / shape.area + abs(moment) / shape.elastic_modulus) / material.fy + added
    return math.copysign(bow, moment) if stress > _NEAR_YIELD and added > NOTABLE / 2 else 0.0


def _solved(column: Column) -> Collapse:
    return fem.collapse(column, SECOND_TOLERANCE)
