"""A frame's result as it shows itself: in words, tables and a plot."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from crosscheck.comparison.cautions.frames import meaning
from crosscheck.comparison.results.frame import FrameData
from crosscheck.comparison.results.frame_state import MemberForces
from crosscheck.comparison.views.member import IN_WORDS, Shown, conclusion, difference_table
from crosscheck.comparison.wording import bound, factor, fraction, held_collapse
from crosscheck.display.summary import Summary
from crosscheck.display.text import Grid, printable
from crosscheck.display.units import Units
from fibre import Frame

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_MEMBERS = 12


class FrameResult(FrameData, Shown):
    """The load factor at which a frame collapses, its error bound, its state at collapse, and the verdict."""

    def summary(self, units: Units | str = Units.SI, *, pairs: bool = False) -> Summary:
        """The answer, the solvers and the state at collapse, as `crosscheck run` prints them, in "si" or "us" `units`.

        With `pairs`, it has the solvers' difference, as it always does if that fails.
        """
        methods = method_table(self)
        if not pairs:
            methods = methods._replace(rows=[[IN_WORDS.get(name, name), *cells] for name, *cells in methods.rows])
        units, tables, comment = Units(units), [methods, difference_table(self, pairs)], ""
        if self.members:
            shown = sorted(self.members, key=lambda forces: -forces.strain)[:_MOST_MEMBERS]
            tables.append(member_table([forces for forces in self.members if forces in shown], units))
            tables += reaction_table(self, units), hinge_table(self, units)
            comment = "The forces are those at collapse, with compression positive."
            comment += f" These are the {len(shown)} members with the most strain." * (len(shown) < len(self.members))
        top = self.frame.name, heading(self.frame, units), [grid for grid in tables if grid.rows]
        comment += f"\n{self.measured.in_words(units)}" if self.measured else ""
        return Summary(*top, self.verdict, conclusion(self), self.warnings, self.notes, comment, finding(self))

    def plot(self, ax: "Axes | None" = None, units: Units | str = Units.SI) -> "Axes":
        """Draw the load factor against the largest movement."""
        from crosscheck.comparison.figures.paths import draw_frame_path
        from crosscheck.display.style import axes

        return draw_frame_path(axes(ax), self, Units(units))


def heading(frame: Frame, units: Units) -> str:
    """The frame in one line."""
    x, y = zip(*((node.x, node.y) for node in frame.nodes), strict=True)
    count = len(frame.members)
    size = f"{units.length.text(max(x) - min(x))} wide and {units.length.text(max(y) - min(y))} high"
    sway = f"sway {fraction(frame.sway, 1.0)}" if frame.sway else "no sway"
    sway += "".join(f"; mode {mode.number}, {units.length.text(mode.amplitude)}" for mode in frame.modes)
    sway += "; local buckling by csm" * (frame.strain_limit == "csm")
    return f"frame of {count} member{'s' * (count > 1)} and {len(frame.nodes)} nodes; {size}; {sway}"


def method_table(result: FrameData) -> Grid:
    """Each solver's load factor, and beside them those of first yield and of elastic buckling."""
    rows = []
    for name, found in result.solvers.items():
        stop = str(found.stop)
        if found.highest_load_factor not in (None, found.load_factor):
            stop += f"; later {factor(found.highest_load_factor)}"
        if found.carried is not None:
            stop += f"; {100 * found.carried:.5g} % carried"
        rows.append([name, factor(found.load_factor), bound(found.error), stop])
    if (first := result.first_yield_factor) is not None:
        rows.append(
            ["first yield", f"{first:#.4g}" if first else "0", "", "second-order" if first else "under the held loads"]
        )
    if result.critical_load_factor is not None:
        rows.append(["elastic buckling", f"{result.critical_load_factor:#.4g}", "", "of the perfect frame"])
    return Grid(["method", "load factor", "error bound", "remark"], rows, (1, 2))


def member_table(members: Sequence[MemberForces], units: Units) -> Grid:
    """Each column is rounded alike, so that a moment at a pin shows as 0."""
    force, moment = units.force, units.moment
    largest_force = max(abs(forces.axial) for forces in members)
    largest_moment = max(_least_moment(members), *(abs(forces.greatest_moment) for forces in members))
    rows = [
        [
            printable(member.label),
            force.rounded(axial, largest_force),
            *(moment.rounded(value, largest_moment) for value in moments),
            "hinge" if strain == math.inf else "rigid" if member.rigid else f"{strain:.2f}",
        ]
        for member, axial, *moments, strain in members
    ]
    titles = [force.label("N"), *map(moment.label, ("M start", "M end", "M greatest")), "strain/(fy/E)"]
    return Grid(["member", *titles], rows, range(1, 6))


def reaction_table(result: FrameData, units: Units) -> Grid:
    """What the ground puts on the frame."""
    largest_force = max(max(abs(each.x), abs(each.y)) for each in result.reactions)
    largest_moment = max(_least_moment(result.members), *(abs(each.greatest_moment) for each in result.members))
    rows = [
        [
            printable(node.label),
            *(units.force.rounded(f, largest_force) for f in forces),
            units.moment.rounded(moment, largest_moment),
        ]
        for node, *forces, moment in result.reactions
    ]
    return Grid(
        ["reaction at", units.force.label("x"), units.force.label("y"), units.moment.label("M")], rows, (1, 2, 3)
    )


def hinge_table(result: FrameData, units: Units) -> Grid:
    """Where the hinges are."""
    largest, rows = max((abs(hinge.moment) for hinge in result.hinges), default=0.0), []
    for hinge in result.hinges:
        member, distance = hinge.member, units.length.text(hinge.at * hinge.member.length, 3)
        where = hinge.node.label if hinge.node else f"{distance} from {member.start.label}"
        rows.append(
            [
                printable(member.label),
                printable(where),
                units.moment.rounded(hinge.moment, largest),
                f"{hinge.share:.2f}",
            ]
        )
    return Grid(["hinge in", "at", units.moment.label("M"), "share of plastic resistance"], rows, (2, 3))


def _least_moment(members: Sequence[MemberForces]) -> float:
    """A moment below which the axial forces leave only rounding."""
    arm = min((1e-3 * each.member.section.section.gyration for each in members if not each.member.rigid), default=0.0)
    return arm * max(abs(forces.axial) for forces in members)


def finding(result: FrameData) -> str:
    """The answer, with its bound."""
    name, found = printable(result.frame.name), result.solvers["fem"]
    if found.load_factor is None and found.carried is None:
        return f"{name} has no load factor: {meaning(found.stop)}."
    if not result.verdict.confirms:
        return f"{name} has no confirmed load factor."
    if found.carried is not None:
        return f"{name}: {held_collapse(found.carried)}"
    return (
        f"{name} collapses at a load factor of {factor(found.load_factor)} {bound(found.error)}, {meaning(found.stop)}."
    )
