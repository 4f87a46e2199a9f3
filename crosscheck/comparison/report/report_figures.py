"""Every figure of a run's report, with its caption."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from crosscheck.comparison.figures import diagrams, frame_sketch, member_sketch, paths, yielding
from crosscheck.comparison.figures.problem import draw_laws
from crosscheck.comparison.figures.twisted import draw_twisted
from crosscheck.comparison.report.inputs import distinct_sections
from crosscheck.comparison.results.fibre_states import cell_history, cell_strains
from crosscheck.comparison.results.frame import FrameData
from crosscheck.comparison.results.measured import Measured
from crosscheck.comparison.results.verdict import ComparisonData
from crosscheck.display.cells import cells
from crosscheck.display.section_figure import draw_section
from crosscheck.display.style import render
from crosscheck.display.text import printable, some_of
from crosscheck.display.units import Units
from fibre import Column, FibreSection, Frame, LoadPath, Member

_WIDTH = 4.8  # Inches: half a page.
_MOST_SECTIONS = 8
_COLOURS = "Orange loads grow with the load factor, and green ones are held."
_YIELD = "red in compression, blue in tension"
_MOVEMENTS = {"offset": "deflection along y", "lateral": "deflection along z", "twist": "twist"}


class Captioned(NamedTuple):
    """A figure as SVG, and its caption."""

    image: bytes
    caption: str


def _sheet(draw: Callable[[Figure], object], height: float, caption: str) -> Captioned:
    return Captioned(render(draw, (_WIDTH, height), "svg")[0], caption)


def _plate(draw: Callable[[Axes], object], height: float, caption: str) -> Captioned:
    return _sheet(lambda figure: draw(figure.subplots()), height, caption)


def member_as_stated(comparison: ComparisonData, units: Units) -> Iterator[Captioned]:
    """The member, its section, and a law that hardens."""
    column = paths.as_solved(comparison.column, comparison.solvers["fem"])
    height, fibre_section = member_sketch.sketch_size(column)[1], column.fibre_section
    caption = "The member from the side." + " Its initial shape is dashed, and magnified." * bool(
        column.bow or column.sway
    )
    caption += " A coil is a spring against turning." * any(column.springs) + f" {_COLOURS}" * bool(
        column.growing_loads.held
    )
    yield _plate(lambda ax: member_sketch.draw_member(ax, column, units), height, caption)
    if column.lateral:
        caption = "What holds and loads the member out of its plane. A fork holds z and the twist."
        yield _plate(lambda ax: member_sketch.draw_plan(ax, column, units), height, caption)
    yield from _sections(column, "The section", units)
    yield from _laws([fibre_section], column.point_limit, units)


def frame_as_stated(frame: Frame, units: Units) -> Iterator[Captioned]:
    """The frame, its sections, and the laws that harden."""
    springs = {spring for member in frame.members for spring in member.springs}
    caption = "The frame." + " An open circle is a pin." * (0 in springs)
    caption += " A coil is a spring against turning." * bool(
        springs - {0, np.inf} or any(s.rotation for s in frame.springs)
    )
    caption += " Its initial shape is dashed, and magnified." * (not frame.is_perfect)
    caption += " A thick grey bar is a rigid link." * any(member.rigid for member in frame.members)
    caption += " A taper is shaded, with its depth magnified." * any(member.end_section for member in frame.members)
    caption += f" {_COLOURS}" * any(load.held for load in frame.loads)
    yield _plate(lambda ax: frame_sketch.draw_frame(ax, frame, units), frame_sketch.frame_size(frame)[1], caption)
    sections = distinct_sections(frame)
    for number, members in enumerate([*sections.values()][:_MOST_SECTIONS], start=1):
        yield from _sections(members[0], f"Section {number}, of {some_of([member.label for member in members])}", units)
    yield from _laws([fibre_section for fibre_section, _ in sections], frame.point_limit, units)


def _sections(member: Column | Member, title: str, units: Units) -> Iterator[Captioned]:
    for at, words in ((0.0, ", at its start"), (1.0, ", at its end")) if member.end_section else ((0.0, ""),):
        yield _section(member.section_at(at), title + words, units)


def _section(fibre_section: FibreSection, title: str, units: Units) -> Captioned:
    stresses = "its residual stresses" if fibre_section.residual or fibre_section.zones else "no residual stress"
    caption = f"{title}: {printable(fibre_section.section.description)}, with {stresses}. The cross is the centroid."
    return _plate(lambda ax: draw_section(ax, fibre_section, units), 3.0, caption)


def _laws(fibre_sections: Sequence[FibreSection], limit: float, units: Units) -> Iterator[Captioned]:
    materials = list(
        dict.fromkeys(material for fibre_section in fibre_sections for material in fibre_section.materials)
    )
    if any(material.hardens for material in materials):
        caption = "Stress against strain, up to the strain limit."
        yield _plate(lambda ax: draw_laws(ax, materials, limit, units), 2.6, caption)


def member_evidence(comparison: ComparisonData, units: Units) -> Iterator[Captioned]:
    """The paths, the state at collapse, and in space the elastic modes."""
    result, drawn = comparison.solvers["fem"], paths.drawn_paths(comparison)
    column = paths.as_solved(comparison.column, result)
    for movement in paths.moving(column, result.path) if drawn else ():
        draw = partial(paths.draw_paths, comparison=comparison, units=units, paths=drawn, movement=movement)
        against = _MOVEMENTS[movement] if column.lateral else "deflection"
        what = "Load factor" if column.loads else "Load"
        yield _plate(draw, 3.2, f"{what} against the largest {against}. The marks are the answers in the table.")
    yield from _southwell(comparison.measured, units)
    if (path := result.path) is not None and (result.load is not None or result.carried):
        draw_shape = partial(diagrams.draw_deflection, column=column, path=path, units=units)
        yield _sheet(draw_shape, 3.2, "The deflected shape at collapse, from fem.")
        caption = "The moments at collapse, from fem. A positive one compresses the +y side"
        caption += ", or if lateral the +z side, of the twisted section." if column.lateral else "."
        yield _plate(lambda ax: diagrams.draw_moments(ax, column, result, path, units), 2.8, caption)
        if column.lateral:
            yield from _in_space(column, path, units)
        else:
            caption = f"The yielded zones at collapse, from fem: {_YIELD}. Not to scale."
            yield _plate(lambda ax: yielding.draw_yielding(ax, column, path, units), 2.4, caption)
    if modes := comparison.critical_modes:
        caption = "The lowest elastic modes of the perfect member, from fem."
        yield _sheet(lambda figure: diagrams.draw_modes(figure, column, modes, units), 0.7 + len(modes), caption)


def _southwell(measured: Measured | None, units: Units) -> Iterator[Captioned]:
    if measured:
        yield _plate(lambda ax: paths.draw_southwell(ax, measured, units), 3.2, measured.in_words(units))


def _in_space(column: Column, path: LoadPath, units: Units) -> Iterator[Captioned]:
    section, gains = cells(column.fibre_section, 36), []
    strains = cell_strains(column, path, section, slice(path.collapse + 1))
    plastic = cell_history(column.fibre_section, section, strains).plastic_strain[-1]
    image, _ = _plate(lambda ax: gains.append(draw_twisted(ax, column, path, section, plastic)), 3.3, "")
    caption = f"The member at collapse, seen from end 1 and drawn short. Its movements and twist are {gains[0]:g} times"
    yield Captioned(image, f"{caption} their size. Yielded zones are {_YIELD}.")
    worst = int(np.abs(plastic if plastic.any() else strains[-1]).max(axis=1).argmax())
    caption = f"The section that has yielded most, {units.length.text(path.x[worst], 4)} from end 1: {_YIELD}."
    yield _plate(lambda ax: yielding.draw_yielded_section(ax, column, section, plastic[worst], units), 3.0, caption)


def frame_evidence(result: FrameData, units: Units) -> Iterator[Captioned]:
    """The path, and the state at collapse."""
    frame, found = result.frame, result.solvers["fem"]
    if (path := found.path) is None:
        return
    if found.carried is None:
        caption = "Load factor against movement, on a coarse mesh. The mark is the answer in the table."
        yield _plate(lambda ax: paths.draw_frame_path(ax, result, units), 3.2, caption)
    yield from _southwell(result.measured, units)
    if result.members:
        height, state = frame_sketch.frame_size(frame, diagrams.DIAGRAM_MARGIN)[1], (frame, path, found.step)
        yield _plate(
            lambda ax: diagrams.draw_frame_shape(ax, *state, units), height, "The deflected shape at collapse."
        )
        caption = f"The moments at collapse in {units.moment.symbol}, drawn on the side that is in tension."
        caption += " A red dot is a hinge." * bool(result.hinges)
        yield _plate(lambda ax: diagrams.draw_frame_moments(ax, *state, units, result.hinges), height, caption)
        caption = f"The yielded zones at collapse: {_YIELD}. The members' depths are magnified."
        yield _plate(lambda ax: yielding.draw_frame_yielding(ax, *state), height + 0.55, caption)
