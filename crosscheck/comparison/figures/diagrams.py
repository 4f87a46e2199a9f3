"""The deflected shape and the moments at collapse, and elastic modes."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from crosscheck.comparison.figures.frame_sketch import frame_sheet, is_roomy, place, usual_length
from crosscheck.comparison.results.frame_state import Hinge, movements
from crosscheck.display.sheet import FAINT
from crosscheck.display.style import COLOURS, line
from crosscheck.display.units import Units
from crosscheck.formulas.stability.moments import diagram_stations, moments_at
from fem import Trace
from fem.space import CriticalMode
from fibre import Collapse, Column, Frame, LoadPath
from fibre.runtime.compiling import Floats
from fibre.torsion import torsion_of

DIAGRAM_MARGIN = 48 + 34j
_LARGEST_MOVE, _LARGEST_MOMENT = 24.0, 26.0  # Points, at which the largest of each is drawn.
_WORTH_A_LABEL = 0.12  # Of the largest moment.
_APART = 60  # Points between two labels of the same moment.
_SHADE, _HINGE = "#0b3c6f26", "#b2182b"


def draw_deflection(figure: Figure, column: Column, path: LoadPath, units: Units) -> None:
    """A member's axis at rest and at collapse. In space, what it has added along y and z, and its twist."""
    x, row, length = units.length.of(path.x), path.collapse, units.length
    if path.lateral is None or path.twist is None:
        ax, rest = figure.subplots(), column.offsets(path.x / column.length)
        ax.plot(x, length.of(rest), color=FAINT, linestyle="--", label="at rest")
        ax.plot(x, length.of(rest + path.offset[row]), **line(0), label="at collapse")
        ax.set_ylabel(length.label("offset along y"))
        ax.legend()
    else:
        top, ax = figure.subplots(2, sharex=True, height_ratios=(3, 2))
        top.plot(x, length.of(path.offset[row]), **line(0), label="along y")
        top.plot(x, length.of(path.lateral[row]), **line(1), label="along z")
        top.set_ylabel(length.label("added deflection"))
        top.legend()
        ax.plot(x, path.twist[row], color=COLOURS[2])
        ax.set_ylabel("twist (rad)")
    _along(ax, column, units)


def draw_moments(ax: Axes, column: Column, result: Collapse, path: LoadPath, units: Units) -> Axes:
    """A member's moments at collapse, beside those that first-order elastic theory gives for the same loads."""
    x, unit = units.length.of(path.x), units.moment
    if path.moment is not None:
        ax.fill_between(x, unit.of(path.moment[path.collapse]), color=_SHADE, linewidth=0)
        ax.plot(x, unit.of(path.moment[path.collapse]), **line(0), label="at collapse")
    if path.lateral_moment is not None:
        ax.plot(x, unit.of(path.lateral_moment[path.collapse]), **line(1), label="lateral, at collapse")
    stations = diagram_stations(column)
    factors = (0.0, result.carried) if result.carried else (result.load_factor or result.n_bar or 0.0, 1.0)
    sets = zip(factors, column.growing_loads.sets, strict=False)
    first_order = np.sum([factor * moments_at(column, loads, stations) for factor, loads in sets], axis=0)
    if first_order.any():
        places = units.length.of(column.length) * np.array(stations)
        ax.plot(places, unit.of(first_order), color=FAINT, linestyle=":", label="first-order, elastic")
    ax.axhline(0, color="black", linewidth=0.6)
    ax.set_ylabel(unit.label("moment"))
    ax.figure.legend(loc="outside upper center", ncols=3, fontsize="small", columnspacing=1.0, handlelength=1.6)
    return _along(ax, column, units)


def draw_modes(figure: Figure, column: Column, modes: Sequence[CriticalMode], units: Units) -> None:
    """Each elastic mode of a member in space. Twist is drawn as the movement that it gives at the polar radius."""
    axes, radius = (
        figure.subplots(len(modes), sharex=True, squeeze=False)[:, 0],
        torsion_of(column.section).polar_radius,
    )
    for number, (ax, mode) in enumerate(zip(axes, modes, strict=True), start=1):
        shapes = {"along y": mode.offset, "along z": mode.lateral, "twist × polar radius": radius * mode.twist}
        for index, (label, shape) in enumerate(shapes.items()):
            ax.plot(units.length.of(mode.x), shape, **line(index), label=label if number == 1 else None)
        size = f"load factor {mode.load_factor:.4g}" if column.loads else units.force.text(mode.load, 4)
        ax.set_title(f"{number}. {mode.mode}: {size}", loc="left", fontsize=9)
        ax.set(ylim=(-1.15, 1.15), yticks=(-1, 0, 1))
    figure.legend(loc="outside upper center", ncols=3, fontsize="small")
    _along(axes[-1], column, units)


def _along(ax: Axes, column: Column, units: Units) -> Axes:
    ax.set(xlabel=units.length.label("distance from end 1"), xlim=(0, units.length.of(column.length)))
    return ax


def draw_frame_shape(ax: Axes, frame: Frame, path: Trace, step: int, units: Units) -> Axes:
    """The frame at rest, and its movements at a step, magnified."""
    sheet = frame_sheet(ax, frame, DIAGRAM_MARGIN, "#b5b5b5", 0.9)
    moves = [move @ (1, 1j) for move in movements(path, step)]
    largest = max(np.abs(move).max() for move in moves)
    drawn = min(_LARGEST_MOVE, usual_length(sheet, frame) / 4 if is_roomy(sheet, frame) else _LARGEST_MOVE)
    gain = max(1.0, float(f"{drawn / sheet.scale / (largest or 1.0):.2g}"))
    for rest, move in zip(path.shape(0), moves, strict=True):
        sheet.line(sheet.at(rest @ (1, 1j) + gain * move), COLOURS[0], 1.6)
    words = f"Largest movement {units.length.text(largest, 4)}" + f", drawn {gain:g} times its size" * (gain > 1)
    sheet.text(1j * ax.get_ylim()[0], words, 1j, "#555555")
    sheet.write_labels()
    return ax


def draw_frame_moments(
    ax: Axes, frame: Frame, path: Trace, step: int, units: Units, hinges: Sequence[Hinge] = ()
) -> Axes:
    """The moments at a step, drawn on the side that they stretch, and the hinges."""
    sheet, moments = frame_sheet(ax, frame, DIAGRAM_MARGIN, width=1.2), path.moments(step)
    largest, roomy = max(np.abs(own).max() for own in moments), is_roomy(sheet, frame)
    # A truss has no moments but those of rounding, which must not fill the picture.
    forces = zip(frame.members, path.axial_forces(step), strict=True)
    full = max(largest, *(1e-3 * np.abs(own).max() * member.section.section.gyration for member, own in forces))
    height, labels = min(_LARGEST_MOMENT, 0.3 * usual_length(sheet, frame)), list[tuple[complex, complex, float]]()
    for member, rest, own in zip(frame.members, path.shape(0), moments, strict=True):
        along = np.abs((rest - rest[0]) @ (1, 1j))
        axis = sheet.at(place(member.start) + member.direction * member.length * along / along[-1])
        edge = axis - 1j * member.direction * height * own / full
        sheet.area([*edge, axis[-1], axis[0]], _SHADE, COLOURS[0])
        labels += _labels(axis, edge, own, full) if roomy else ()
    for number, (at, side, moment) in enumerate(labels):
        # Two members that meet in a joint have one moment there, and one label will do.
        if not any(abs(at - other) < _APART and abs(moment - same) < 0.01 * full for other, _, same in labels[:number]):
            sheet.label(at, units.moment.rounded(moment, full, 3), side, COLOURS[0])
    sheet.text(
        1j * ax.get_ylim()[0],
        f"Greatest moment {units.moment.rounded(largest, full)} {units.moment.symbol}",
        1j,
        "#555555",
    )
    for member, at, *_ in hinges:  # One at a joint is drawn a little way into its member.
        length = member.length * sheet.scale
        centre = sheet.at(place(member.start)) + member.direction * np.clip(
            at * length, min(4, length / 4), length - min(4, length / 4)
        )
        sheet.area(centre + (2.8 if roomy else 1.5) * np.exp(2j * np.pi * np.linspace(0, 1, 17)), _HINGE, "white", 5)
    sheet.write_labels()
    return ax


def _labels(axis: Floats, edge: Floats, moments: Floats, full: float) -> Iterator[tuple[complex, complex, float]]:
    """The place, the side and the size of the moments at a member's ends, and of a greatest one between them."""
    span, last, peak = axis[-1] - axis[0], len(axis) - 1, int(np.abs(moments).argmax())
    inside = 0.15 < abs((axis[peak] - axis[0]) / span) < 0.85
    for index, inwards in (0, 1), (last, -1), *[(peak, 0)] * int(inside):
        if abs(moments[index]) > _WORTH_A_LABEL * full:
            yield edge[index] + 14 * inwards * span / abs(span), edge[index] - axis[index], abs(moments[index])
