"""The picture of an interaction curve."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from crosscheck.display.style import COLOURS, line
from crosscheck.display.units import Units
from crosscheck.formulas import design_rules, plastic_limit
from crosscheck.interaction.data import InteractionData
from crosscheck.interaction.loading import Loading

_RULE_POINTS = 40
_LEVERS = np.geomspace(1e-3, 1e3, 70)  # Eccentricities over the section's depth, which trace its plastic limit.


def draw_interaction(ax: Axes, curve: InteractionData, loading: Loading, units: Units) -> Axes:
    """The solvers as points, and the formulas as lines."""
    (fem, differenced), axial, moment = curve.solvers, curve.axial, curve.moment
    at = {name: (units.moment.of(moment[name]), units.force.of(axial[name])) for name in axial}
    style: dict[str, Any] = {"color": COLOURS[0], "clip_on": False}
    ax.plot(*at[fem], "o-", mfc="white", ms=5.5, linewidth=0.9, zorder=4, label="finite elements", **style)
    ax.plot(*at[differenced], "+", ms=4, zorder=5, label="finite differences", **style)
    if (doubtful := np.array([not point.verdict.confirms for point in curve.points])).any():
        held = units.force.of(np.array([point.held or 0.0 for point in curve.points]))
        x, y = (
            np.nan_to_num(np.fmax(at[fem][0], at[differenced][0])),
            np.fmax(np.fmax(at[fem][1], at[differenced][1]), held),
        )
        ax.plot(x[doubtful], y[doubtful], "x", color="#b3261e", ms=9, zorder=6, clip_on=False, label="not confirmed")
    lowest = min(0.0, curve.points[0].held or 0.0)
    for index, (name, points) in enumerate(_rule_lines(curve, loading, lowest).items(), start=1):
        moments, forces = np.array(points).T
        marker: dict[str, Any] = {"marker": "s", "linestyle": "none", "clip_on": False} if len(points) == 1 else {}
        ax.plot(units.moment.of(moments), units.force.of(forces), **line(index) | marker, linewidth=1.1, label=name)
    _section_limit(ax, loading, units)
    kind = "lateral moment" if loading.lateral else "moment"
    ax.set(xlabel=units.moment.label(f"greatest first-order {kind} M"), ylabel=units.force.label("axial force N"))
    ax.set(xlim=(0, None), ylim=(None if lowest else 0, None))
    ax.legend(loc="upper right", fontsize="small")
    return ax


def _rule_lines(curve: InteractionData, loading: Loading, lowest: float) -> dict[str, list[tuple[float, float]]]:
    """Each rule's (M, N) in small steps, up to its own greatest force. One for a centred force has a single point."""
    lines: dict[str, list[tuple[float, float]]] = {}
    ends = {name: (m, n) for name, (n, m, *_) in curve.points[-1].methods.items() if n and m is not None}
    ends = {name: end for name, end in ends.items() if name in curve.rules}
    top = max((force for _, force in ends.values()), default=curve.column.squash_load)
    for force in np.linspace(lowest, top, _RULE_POINTS, endpoint=False).tolist() if curve.rules else ():
        member = loading.beside(force)
        for name, rule in design_rules(member).items():
            lines.setdefault(name, []).append((abs(loading.moment(member, rule.load_factor or 0.0)), force))
    for name, end in ends.items():
        lines.setdefault(name, []).append(end)
    return lines


def _section_limit(ax: Axes, loading: Loading, units: Units) -> None:
    """Only a section with one fy has this closed form."""
    column = loading.member
    if loading.lateral or len(column.fibre_section.materials) > 1:
        return
    levers = column.section.depth * np.append(0.0, _LEVERS)
    side = np.sign(loading.moment(loading.beside(0.0), 1.0))
    forces = column.squash_load * np.array([plastic_limit(column.section, side * lever) for lever in levers.tolist()])
    at = units.moment.of(forces * levers), units.force.of(forces)
    ax.plot(*at, color="#aaaaaa", linewidth=0.8, zorder=1, label="plastic limit of the section")
