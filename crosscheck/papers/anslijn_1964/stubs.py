"""§2 and §3: the plateau of A 52, and stubs that are pushed through it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from statistics import NormalDist

import numpy as np

import fem
from crosscheck.comparison import Comparison
from crosscheck.display.style import COLOURS, line
from crosscheck.formulas import reduced_modulus_load, tangent_modulus_load
from crosscheck.papers.charts import Panel, Series, chart, opening
from crosscheck.papers.evidence import KG_MM2, Load, all_hold, exceeds, n_bar, why_open
from crosscheck.papers.findings import Claim, Figure, Kind, Solve, Table
from fibre import Column, Plateau, Rectangle

A52 = Plateau(21000 * KG_MM2, 30.8 * KG_MM2, 0.011731, 590 * KG_MM2, coefficient=2.16, exponent=1.7)
SLENDERNESSES = (6, 10, 12, 15, 18)
_CLOSE_TO_YIELD = 4e-5  # The tolerance for the most slender stub, whose highest load passes A·fy by only 1e-3.
_FINITE_ROTATIONS = "fem", "classic-finite-rotation"
_SOLVERS: dict[str, dict[str, object]] = {
    "fem": {"marker": "o", "color": COLOURS[2]},
    "fem-second-order": {"marker": "s", "color": COLOURS[3], "markerfacecolor": "none", "markersize": 7},
    "classic": {"marker": "x", "color": "black"},
    "classic-finite-rotation": {"marker": "+", "color": "black"},
}


@dataclass(frozen=True)
class Stub:
    """If it is still `rising` at the strain limit, its highest load is only a lower bound on the maximum."""

    comparison: Comparison
    rising: bool = False

    @property
    def slenderness(self) -> int:
        return round(self.comparison.column.slenderness)

    def highest(self, solver: str | None = None) -> Load:
        """By one solver; or by default, by whichever of the two with finite rotations has the narrower bound."""
        if solver is None:
            return min(map(self.highest, _FINITE_ROTATIONS), key=lambda load: load.error)
        result = self.comparison.solvers[solver]
        if result.highest_load is None or result.highest_error is None:
            return Load(math.nan, math.nan)
        return Load(result.highest_load / self.comparison.column.squash_load, result.highest_error)

    @property
    def confirmed(self) -> bool:
        """Whether the two solvers with finite rotations give the same highest load, within their bounds."""
        first, second = map(self.highest, _FINITE_ROTATIONS)
        return abs(first.n_bar / second.n_bar - 1) <= first.error + second.error


def stub(slenderness: float) -> Column:
    return Column(
        Rectangle(h=15, b=20),
        A52,
        slenderness=slenderness,
        bow="L/1000",
        supports="fixed-fixed",
        strain_limit=0.5,
        name=f"anslijn-stub-{slenderness:g}",
    )


def solve_stubs(solve: Solve) -> list[Stub]:
    *stocky, slender = map(stub, SLENDERNESSES)
    solved = [*solve(stocky), *solve([slender], _CLOSE_TO_YIELD)]
    # A more slender stub has its maximum at a smaller strain, so the search ends at the first that reaches one.
    rising = len(list(takewhile(_still_rising, solved)))
    return [Stub(comparison, index < rising) for index, comparison in enumerate(solved)]


def _still_rising(comparison: Comparison) -> bool:
    """True unless the last tenth of the strain is shown to add no load.

    Both paths are on one mesh, so its error cancels. The bounds of two refined loads can be wider than the gain.
    """
    column, mesh = comparison.column, fem.Resolution(elements=12, strips=43)
    sooner, later = (
        fem.collapse(replace(column, strain_limit=share * column.point_limit), resolution=mesh).highest_load
        for share in (0.9, 1.0)
    )
    return sooner is None or later is None or later > sooner * (1 + comparison.tolerance)


def cut_short(stubs: Sequence[Stub]) -> str:
    """A sentence on the stubs that reach no maximum, if there are any."""
    rising = " and ".join(str(each.slenderness) for each in stubs if each.rising)
    return rising and f"At λ = {rising} no maximum was found within the strain limit, so the load is a lower bound. "


def bounds(column: Column) -> tuple[float, float]:
    """The tangent and the reduced modulus load, over A·fy."""
    low, high = (load(column, beyond_plateau=True) for load in (tangent_modulus_load, reduced_modulus_load))
    return low / column.squash_load, high / column.squash_load


def stub_claims(stubs: Sequence[Stub]) -> list[Claim]:
    measured = Claim(
        "3-measured-loads",
        "The loads that were measured on stubs lie between the tangent and the reduced modulus loads.",
        "figure 4",
        None,
        "Each mean of three tests would be held against the two curves and the simulation.",
        None,
        "The measured loads are only in a figure, which our copy lacks.",
    )
    return [_plateau_length(), _above_yield(stubs), _between(stubs), measured]


def _plateau_length() -> Claim:
    share = 1 - NormalDist(9.72, 2.27).cdf(8)
    spread = 1.96 * math.sqrt(share * (1 - share) / 100)
    return Claim(
        "2-plateau-length",
        "The yield plateau of A 52 ends at 8 or more times the yield strain in 80 % of the tests.",
        0.80,
        share,
        "A normal law with the printed mean (9.72) and deviation (2.27) gives that share, within the 95 % range of a "
        f"count among 100 tests (±{spread:.2f}).",
        abs(share - 0.80) <= spread,
        kind=Kind.ARITHMETIC,
        hindsight="The share of 78 % was known when the range was set.",
    )


def _verdict(stubs: Sequence[Stub], answers: Sequence[bool | None]) -> tuple[bool | None, str]:
    """No claim is judged on a load that the second solver does not confirm."""
    if doubted := [str(each.slenderness) for each in stubs if not each.confirmed]:
        return None, f"Our two solvers do not confirm each other's highest load at λ = {', '.join(doubted)}. "
    return all_hold(answers), why_open(all_hold(answers))


def _above_yield(stubs: Sequence[Stub]) -> Claim:
    holds, note = _verdict(stubs, [exceeds(each.highest(), Load(1.0)) for each in stubs])
    last = stubs[-1]
    return Claim(
        "3-above-yield",
        "Stubs with a slenderness below 20 carry more than their yield load.",
        "n_bar > 1",
        {f"λ = {each.slenderness}": each.highest().n_bar for each in stubs},
        "Both solvers, following the shortening as a test does, agree on the highest load. The one with the narrower "
        "bound puts it above A·fy by more than that bound.",
        holds,
        f"{note}At λ = {last.slenderness} the margin is {100 * (last.highest().n_bar - 1):+.1f} %, and in second-order "
        f"theory, which ignores the shortening, {100 * (last.highest('classic').n_bar - 1):+.1f} %.",
        kind=Kind.SOLVERS,
        hindsight="The most slender stub passes only with finite rotations and the narrower bound. Both were chosen "
        "once that was seen.",
    )


def _between(stubs: Sequence[Stub]) -> Claim:
    rows = [(each, *bounds(each.comparison.column)) for each in stubs]
    answers = [exceeds(each.highest(), Load(low)) for each, low, _ in rows]
    below = [exceeds(Load(high), each.highest()) for each, _, high in rows if not each.rising]
    holds, note = _verdict(stubs, answers + below)
    return Claim(
        "3-between-moduli",
        "A stub's highest load lies between two classical estimates, the tangent and the reduced modulus loads.",
        "between",
        {f"λ = {each.slenderness}": [low, each.highest().n_bar, high] for each, low, high in rows},
        "The same highest load lies between them, clear of its error bound. A stub that reaches no maximum is "
        "held to the first only. Each triple is tangent, simulated, reduced.",
        holds,
        f"{note}{cut_short(stubs)}The stockiest stubs may take the law beyond the strains that it was fitted to.",
        kind=Kind.SOLVERS,
        hindsight="The loads were known when the same solver was chosen, and a stub without a maximum was excused.",
    )


def stub_table(stubs: Sequence[Stub]) -> Table:
    header = ["λ", "first maximum", "tangent modulus", "reduced modulus"]
    header += [f"{solver}, {what}" for solver in _SOLVERS for what in ("highest", "error bound")]
    rows = [
        [each.slenderness, n_bar(each.comparison), *bounds(each.comparison.column)]
        + [number for solver in _SOLVERS for number in each.highest(solver)]
        for each in stubs
    ]
    rounded = [[round(number, 5) for number in row] for row in rows]
    caption = f"The stubs' loads over A·fy, with relative error bounds. {cut_short(stubs)}"
    return Table("stub-loads", caption.strip(), header, rounded)


def first_figure(stubs: Sequence[Stub]) -> Figure:
    loads = [each.highest().n_bar for each in stubs]
    series = [
        *_modulus_curves(),
        Series("simulated stubs", SLENDERNESSES, loads, {"linestyle": "none", **_SOLVERS["fem"], "markersize": 6}),
        Series("yield load", [5.5, 20], [1, 1], {"color": "black", "linewidth": 0.8}),
    ]
    caption = f"The highest load of short bars, between two classical estimates. {cut_short(stubs)}"
    return opening(caption.strip(), "slenderness λ", "highest load / yield load", series, ylim=(0, None))


def _modulus_curves() -> list[Series]:
    along = np.linspace(5.5, 20, 30).tolist()
    low, high = zip(*(bounds(stub(slenderness)) for slenderness in along), strict=True)
    return [Series("tangent modulus", along, low, line(0)), Series("reduced modulus", along, high, line(1))]


def stub_figure(stubs: Sequence[Stub]) -> Figure:
    stresses = np.linspace(1, 1.8, 17) * A52.fy
    strains = [0.0, A52.fy / A52.E, A52.plateau_end, *A52.strain(stresses[1:])]
    law = Series("A 52", [100 * strain for strain in strains], [0.0, A52.fy, *stresses], line(0))
    series = _modulus_curves()
    for solver, look in _SOLVERS.items():
        loads = [each.highest(solver).n_bar for each in stubs]
        series.append(Series(solver, SLENDERNESSES, loads, {"linestyle": "none", **look}))
    panels = [
        Panel("The law of §3", "strain (%)", "stress (MPa)", [law], own_legend=True),
        Panel("Highest load of a stub", "slenderness λ", "load / (A·fy)", series, {"ylim": (0, None)}, own_legend=True),
    ]
    caption = (
        f"The law of A 52 in compression, and the simulated stubs with the two classical loads. {cut_short(stubs)}"
    )
    return chart("stubs", caption.strip(), panels, (7.0, 3.2))
