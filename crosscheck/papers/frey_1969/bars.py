"""Frey's bars (§6.2.1), and their curves."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from crosscheck.comparison import Comparison
from crosscheck.papers.evidence import KG_MM2, Load, load, solve_each
from crosscheck.papers.findings import Row, Solve, Table
from fibre import Column, Cooling, ElasticPlastic, ISection, Residual, Straightened

STEEL = ElasticPlastic(E=21000 * KG_MM2, fy=24 * KG_MM2)
SLENDERNESSES = (40, 60, 80, 100, 130, 160, 190)
# At L/1000 we add points, most of them where the governing case changes.
DRAWN = tuple(sorted((*SLENDERNESSES, 20, 50, 65, 70, 90, 115)))
BOWS = (1000, 2000, 10000)
STRAIGHTENED = ("D1", "D2", "DR1", "DR2")
CURVES = (*STRAIGHTENED, "cooled")
SOLVERS = ("fem", "classic")


class Profile(NamedTuple):
    """A section, its cooling stress over fy, and the European curve that was proposed for it."""

    section: ISection
    k: float
    european: str


PROFILES = {
    "IPE 160": Profile(ISection(160, 82, 5, 7.4), 0.3, "b"),
    "HEA 200": Profile(ISection(190, 200, 6.5, 10), 0.5, "c"),
}


class Bar(NamedTuple):
    """One point of one curve. The bow is the length over `bow`."""

    profile: str
    curve: str
    slenderness: float
    bow: int = 1000

    @property
    def name(self) -> str:
        return f"{self.profile.replace(' ', '')}-{self.curve}-{self.slenderness:g}-bow{self.bow}".lower()

    @property
    def residual(self) -> Residual:
        """D is straightened after annealing, and DR as cooled. The digit is the case."""
        k = PROFILES[self.profile].k
        if self.curve == "cooled":
            return Cooling(k=k)
        return Straightened(k if self.curve.startswith("DR") else 0.0, case=int(self.curve[-1]))

    @property
    def column(self) -> Column:
        section, bow = PROFILES[self.profile].section, f"L/{self.bow}"
        return Column(section, STEEL, slenderness=self.slenderness, bow=bow, residual=self.residual, name=self.name)


Curves = Mapping[Bar, Comparison]


def solve_curves(solve: Solve) -> Curves:
    bars = [
        Bar(profile, curve, slenderness, bow)
        for profile in PROFILES
        for bow in BOWS
        for curve in CURVES
        for slenderness in (DRAWN if bow == 1000 else SLENDERNESSES)
    ]
    return solve_each(solve, {bar: bar.column for bar in bars})


def lambda_bar(slenderness: float) -> float:
    return Column(PROFILES["HEA 200"].section, STEEL, slenderness=slenderness).lambda_bar


def lowest(curves: Curves, bar: Bar, among: tuple[str, ...], solver: str = "fem") -> Load:
    """The lowest load of several curves, at a bar's section, slenderness and bow."""
    return min(load(curves[bar._replace(curve=curve)], solver) for curve in among)


def curve_table(curves: Curves) -> Table:
    header = ["section", "curve", "L/bow", "λ", "λ̄"]
    header += [f"{solver} {what}" for solver in SOLVERS for what in ("N̄", "relative error")]
    rows: list[Row] = [
        [bar.profile, bar.curve, bar.bow, bar.slenderness, each.column.lambda_bar, *load(each), *load(each, "classic")]
        for bar, each in curves.items()
    ]
    return Table("all-curves", "Every curve, at all three bows, by both solvers.", header, rows)


def fillet_table(solve: Solve, curves: Curves, radii: Mapping[str, float]) -> Table:
    """What the fillets are worth, on bars of the same length and bow."""
    bars = [Bar(profile, curve, at) for profile in PROFILES for curve in ("cooled", "DR1") for at in (40, 100, 190)]
    columns = {}
    for bar in bars:
        section = replace(PROFILES[bar.profile].section, r=radii[bar.profile])
        columns[bar] = replace(bar.column, section=section, name=f"{bar.name}-fillets")
    rows: list[Row] = []
    for bar, filleted in solve_each(solve, columns).items():
        area = filleted.column.section.area / curves[bar].column.section.area
        gains = [area * load(filleted, solver).n_bar / load(curves[bar], solver).n_bar for solver in SOLVERS]
        rows.append([bar.profile, bar.curve, bar.slenderness, *(round(100 * (x - 1), 2) for x in (area, *gains))])
    caption = "What the fillets that Frey left out add to a bar of the same length. They carry no residual stress."
    header = ["section", "curve", "λ without fillets", "area (%)", "load, fem (%)", "load, classic (%)"]
    return Table("fillets", caption, header, rows)
