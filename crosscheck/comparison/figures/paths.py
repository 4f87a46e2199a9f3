"""Load against deflection."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

import fem
from crosscheck.comparison.results.frame import FrameData
from crosscheck.comparison.results.frame_state import movements
from crosscheck.comparison.results.measured import Measured
from crosscheck.comparison.results.verdict import ComparisonData
from crosscheck.display.style import COLOURS, MARKERS, line
from crosscheck.display.text import printable
from crosscheck.display.units import Units
from fibre import Collapse, Column, LoadPath, classic
from fibre.runtime.compiling import Floats

_FALL, _FALL_BEFORE_RECOVERY = 0.9, 0.6  # The share of the maximum at which a drawn path ends.
_RULES = ("ayrton-perry", "en1993-1-1", "en1993-1-4", "en1999-class-a")  # The first that applies is drawn.


def drawn_paths(comparison: ComparisonData) -> dict[str, LoadPath]:
    """Each solver's path, traced again in short steps and past the maximum."""
    solved = {name: r for name, r in comparison.solvers.items() if r.path is not None and r.carried is None}
    return {name: _drawn(name, as_solved(comparison.column, result), result) for name, result in solved.items()}


def as_solved(column: Column, result: Collapse) -> Column:
    """The member with the bow that a solver found to be the weaker."""
    return replace(column, bow=result.bow) if column.bow is None else column


def _drawn(name: str, column: Column, result: Collapse) -> LoadPath:
    later = (result.highest_load_factor or result.highest_load) not in (None, result.capacity)
    fall = _FALL_BEFORE_RECOVERY if later else _FALL
    if name.startswith("classic"):
        return classic.load_path(column, fall, "small-rotation" if name == "classic" else "finite-rotation")
    return fem.load_path(column, fall, "corotational" if name == "fem" else "second-order")


def draw_paths(
    ax: Axes,
    comparison: ComparisonData,
    units: Units = Units.SI,
    paths: Mapping[str, LoadPath] | None = None,
    movement: str | None = None,
) -> Axes:
    """The `drawn_paths`, with each solver's answer marked. `movement` is "offset", "lateral" or "twist"."""
    column, paths = comparison.column, drawn_paths(comparison) if paths is None else paths
    main = next((each for each in moving(column, comparison.solvers["fem"].path) if each != "twist"), "offset")
    movement = movement or main
    across, up = 1.0 if movement == "twist" else units.length.size, 1.0 if column.loads else units.force.size
    for index, (name, path) in enumerate(paths.items()):
        loads, result = path.load if path.load_factor is None else path.load_factor, comparison.solvers[name]
        ax.plot(_largest(path, movement) / across, loads / up, label=name, **line(index))
        if result.capacity is not None and result.path is not None:
            point = _largest(result.path, movement)[result.path.collapse] / across, result.capacity / up
            ax.plot(*point, MARKERS[index], color=line(index)["color"], markerfacecolor="none", markersize=7)
    if (rule := next((name for name in _RULES if name in comparison.formulas), None)) and comparison.load is not None:
        estimate = comparison.formulas[rule]
        label = rule + (f", curve {estimate.details['curve']}" if "curve" in estimate.details else "")
        ax.axhline((estimate.load_factor or estimate.load) / up, color="0.45", linewidth=0.8, label=label)
    if comparison.measured and movement == main:
        _draw_measured(ax, comparison.measured, units)
    names = {"offset": "added deflection" + " along y" * bool(column.lateral), "lateral": "added deflection along z"}
    ax.set_xlabel("added twist (rad)" if movement == "twist" else units.length.label(names[movement]))
    ax.set(ylabel="load factor" if column.loads else units.force.label("load"), xlim=(0, None), ylim=(0, None))
    if ax.lines:
        ax.legend(loc="lower right")
    return ax


def _draw_measured(ax: Axes, measured: Measured, units: Units) -> None:
    points = units.length.of(measured.displacement), measured.unit(units).of(measured.load)
    ax.plot(
        *points, ".-", color="black", linewidth=0.5, ms=3, markevery=len(measured.load) // 200 + 1, label="measured"
    )


def draw_southwell(ax: Axes, measured: Measured, units: Units = Units.SI) -> Axes:
    """δ/P against δ. An elastic member's readings lie on a line whose slope is 1 over its critical load."""
    length, unit = units.length, measured.unit(units)
    for chosen, label, fill in (
        (measured.rising & ~measured.fitted, "not fitted", "white"),
        (measured.fitted, "fitted", None),
    ):
        moved = length.of(measured.displacement[chosen])
        ax.plot(moved, moved / unit.of(measured.load[chosen]), "o", color=COLOURS[0], mfc=fill, ms=3.5, label=label)
    if found := measured.southwell:
        ends = np.array([-found.bow, measured.displacement[measured.rising].max()])
        label = f"critical load {unit.text(found.critical_load, 4)}, bow {length.text(found.bow, 3)}"
        ax.plot(length.of(ends), length.of(ends + found.bow) / unit.of(found.critical_load), **line(1), label=label)
    per = f"{length.symbol}/{unit.symbol}".rstrip("/")
    ax.set(xlabel=length.label("measured deflection δ"), ylabel=f"δ / load ({per})", ylim=(0, None))
    ax.legend(loc="upper left", fontsize="small")
    return ax


def moving(column: Column, path: LoadPath | None) -> list[str]:
    """The movements that are worth a picture at collapse, those out of the plane first."""
    if path is None or path.lateral is None or path.twist is None:
        return ["offset"]
    sizes = {name: np.abs(getattr(path, name)[path.collapse]).max() for name in ("lateral", "twist", "offset")}
    sizes["twist"] *= column.section.depth / 2
    return [name for name, size in sizes.items() if size > 1e-3 * max(sizes.values())]


def _largest(path: LoadPath, movement: str) -> Floats:
    """The movement of the station that has moved most at collapse, or at the end if none has by then."""
    field = getattr(path, movement)
    row = field[path.collapse] if field[path.collapse].any() else field[-1]
    return np.asarray(np.abs(field[:, np.abs(row).argmax()]))


def draw_frame_path(ax: Axes, result: FrameData, units: Units = Units.SI) -> Axes:
    """The load factor against the movement of the point that has moved most at collapse, with the answer marked."""
    frame, found = result.frame, result.solvers["fem"]
    where = "the point that moves most"
    if found.path is not None and found.carried is None:
        later = found.highest_load_factor not in (None, found.load_factor)
        path = fem.load_path(frame, _FALL_BEFORE_RECOVERY if later else _FALL)
        moves = np.array([np.concatenate(movements(path, step)) for step in range(len(path.load_factor))])
        sizes = np.linalg.norm(moves, axis=2)
        ax.plot(units.length.of(sizes[:, sizes[path.load_factor.argmax()].argmax()]), path.load_factor, **line(0))
        at_collapse = [np.linalg.norm(move, axis=1) for move in movements(found.path, found.step)]
        member, own = max(zip(frame.members, at_collapse, strict=True), key=lambda pair: pair[1].max())
        ends = [node for node, size in ((member.start, own[0]), (member.end, own[-1])) if size == own.max()]
        where = printable(f"node {ends[0].label}" if ends else f"the point of {member.label} that moves most")[:60]
        if found.load_factor is not None:
            ax.plot(units.length.of(own.max()), found.load_factor, "o", color=line(0)["color"], mfc="none", ms=7)
    if result.measured:
        _draw_measured(ax, result.measured, units)
        ax.legend(loc="lower right")
    ax.set_xlabel(units.length.label(f"movement of {where}"), parse_math=False)
    ax.set(ylabel="load factor", xlim=(0, None), ylim=(0, None))
    return ax
