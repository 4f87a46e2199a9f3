"""The pictures of a verification."""

from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter

from crosscheck.checking.case_checks import CaseCheck, VerificationData
from crosscheck.checking.paths import PathCheck
from crosscheck.display.style import COLOURS
from crosscheck.display.text import printable


def draw_differences(ax: Axes, verification: VerificationData) -> Axes:
    """A row a case. The scale is linear within the tolerance, and logarithmic beyond."""
    cases, band = verification.cases, 100 * verification.tolerance
    ax.axvspan(-band, band, color=COLOURS[2], alpha=0.15, linewidth=0, label="tolerance")
    series = {
        "passes": ([case.difference if case.passed else None for case in cases], "o", COLOURS[0]),
        "does not pass": ([None if case.passed else case.difference for case in cases], "s", COLOURS[1]),
        "extrapolated": ([case.extrapolated_difference for case in cases], "x", COLOURS[5]),
    }
    for label, (values, marker, colour) in series.items():
        if points := [(100 * value, row) for row, value in enumerate(values) if value is not None]:
            ax.plot(*zip(*points, strict=True), marker=marker, color=colour, linestyle="none", label=label)
    ax.set_xscale("symlog", linthresh=band)
    ax.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    ax.set_yticks(range(len(cases)), [printable(case.name) for case in cases], parse_math=False)
    ax.set(xlabel="difference from the expected load (%)", ylim=(len(cases), -1))
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=4)
    return ax


def draw_paths(ax: Axes, check: PathCheck, is_factor: bool, program: str) -> Axes:
    """Another program's points on our path. Those beyond its peak that are not judged are faint."""
    unit, (moved, load, _) = 1.0 if is_factor else 1e3, check.theirs
    ax.plot(check.ours.displacement, check.ours.load / unit, color=COLOURS[0], label="column-crosscheck")
    for shown, alpha, label in (check.judged, 1.0, program), (~check.judged, 0.3, None):
        ax.plot(moved[shown], load[shown] / unit, "o", color=COLOURS[1], mfc="none", alpha=alpha, label=label)
    if check.fails:
        ax.plot(moved[check.worst], load[check.worst] / unit, "x", color="black", ms=8, label="furthest off")
    reach = min(check.ours.displacement.max(), 2 * moved[check.judged].max(initial=0.0) or float("inf"))
    ax.set(xlim=(0, 1.05 * max(reach, moved[check.worst])), ylim=(0, None), xlabel="displacement (mm)")
    ax.set_ylabel("load factor" if is_factor else "load (kN)")
    ax.legend(loc="lower right")
    return ax


def draw_convergence(ax: Axes, case: CaseCheck, tolerance: float) -> Axes:
    """The difference from our load, against the number of elements."""
    meshes = sorted((count, 100 * (load / (case.expected or 1.0) - 1)) for count, load in case.loads.items() if count)
    ax.axhspan(-100 * tolerance, 100 * tolerance, color=COLOURS[2], alpha=0.15, linewidth=0, label="tolerance")
    ax.plot(*zip(*meshes, strict=True), "o-", color=COLOURS[1])
    if case.extrapolated_difference is not None:
        ax.axhline(100 * case.extrapolated_difference, color=COLOURS[5], linestyle="--", label="extrapolated")
    ax.set(xscale="log", xlabel="elements", ylabel="difference (%)")
    ax.set_xticks([count for count, _ in meshes], [str(count) for count, _ in meshes])
    ax.minorticks_off()
    ax.legend()
    return ax
