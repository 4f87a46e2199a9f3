"""The simulated bars, on stand-in sections, and the paper's method held against each."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from crosscheck.comparison import Comparison
from crosscheck.formulas import Estimate, design_estimate
from crosscheck.formulas.european import Modulus
from crosscheck.papers.evidence import Load, exceeds, load, n_bar
from crosscheck.papers.findings import Solve, Table
from fibre import Column, ElasticPlastic, Polygon, ResidualTable, Section, TSection
from fibre.runtime.compiling import Floats

STEEL = ElasticPlastic(E=210000, fy=235)
TEE = TSection(h=80, b=80, tw=9, tf=9)
DELTA = Polygon([(-45, 0), (45, 0), (0, 78)], holes=[[(-36.35, 5), (36.35, 5), (0, 68)]])
CORE = TEE.gyration**2 / TEE.top  # The eccentricity that doubles the stress in the far fibre.
TIP_STRESS = 0.3

# Tables 1 and 2 of the appendix: for each pair of eccentricities, the lengths tested, in mm.
_TESTED: dict[str, tuple[Section, dict[tuple[int, int], tuple[int, ...]]]] = {
    "T": (TEE, {(0, 0): (1800,), (14, 14): (1200, 2300), (28, 28): (1200, 1800, 2300), (28, 0): (1200, 1800, 2300)}),
    "delta": (
        DELTA,
        {(28, 28): (1460, 2200), **dict.fromkeys([(0, 0), (-20, -20), (20, 20), (20, 0)], (1460, 2200, 2930))},
    ),
}
SLENDERNESSES = (0.2, 0.5, 1.0, 1.6)
_EQUAL = (-4, -2, -1, -0.25, 0, 0.25, 1, 4)  # Eccentricities over the core's.
_ONE_END = (-8, -4, -2, -1, 1, 4)


@dataclass(frozen=True)
class Bar:
    comparison: Comparison

    @property
    def column(self) -> Column:
        return self.comparison.column

    def method(self, modulus: Modulus = "elastic") -> Estimate:
        """The method as printed: on curve c, and with nothing added."""
        return design_estimate(self.column, "c", modulus, capped=False)

    def ratio(self, modulus: Modulus = "elastic") -> float:
        """The method's load over the simulated one. Below 1 it is safe."""
        return self.method(modulus).n_bar / n_bar(self.comparison)

    def safe(self, modulus: Modulus = "elastic") -> bool | None:
        return exceeds(load(self.comparison), Load(self.method(modulus).n_bar))


@dataclass(frozen=True)
class Bars:
    tested: Sequence[Bar]
    equal: Sequence[Bar]
    stressed: Sequence[Bar]
    one_end: Sequence[Bar]


def solve_bars(solve: Solve) -> Bars:
    tested = [
        Column(
            section,
            STEEL,
            length,
            eccentricity=ends,
            held_laterally=True,
            name=f"maquoi-{name}-{length}-e{ends[0]}-e{ends[1]}",
        )
        for name, (section, series) in _TESTED.items()
        for ends, lengths in series.items()
        for length in lengths
    ]
    maps = _map("equal", _EQUAL, 1), _map("stressed", _EQUAL, 1, _cooling()), _map("one-end", _ONE_END, 0)
    return Bars(*([Bar(comparison) for comparison in solve(columns)] for columns in (tested, *maps)))


def _map(name: str, cores: Sequence[float], end_ratio: float, residual: ResidualTable | None = None) -> list[Column]:
    return [
        Column(
            TEE,
            STEEL,
            lambda_bar=lambda_bar,
            eccentricity=(e * CORE, e * CORE * end_ratio),
            residual=residual,
            held_laterally=True,
            name=f"maquoi-{name}-{lambda_bar:g}-e{e:g}",
        )
        for lambda_bar in SLENDERNESSES
        for e in cores
    ]


def _cooling() -> ResidualTable:
    """Compression at the stem's tip, and the stresses at mid-depth and at the flange's face that balance it."""
    levels = TEE.bottom, (TEE.bottom + TEE.top) / 2, TEE.top

    def ramp(zero: float, one: float) -> Floats:
        """Force and moment of a stress that runs from 0 at one level to 1 at another."""
        area, first, second = np.sum([part.moments(*sorted((zero, one))) for part in TEE.parts], axis=0)
        return np.array([(first - zero * area) / (one - zero), (second - zero * first) / (one - zero)])

    face, middle, tip = levels
    unknown = np.column_stack([ramp(middle, face), ramp(face, middle) + ramp(tip, middle)])
    stresses = [*np.linalg.solve(unknown, TIP_STRESS * ramp(middle, tip)), -TIP_STRESS]
    return ResidualTable([(y, float(stress) * STEEL.fy) for y, stress in zip(levels, stresses, strict=True)])


def appendix_table(bars: Sequence[Bar]) -> Table:
    header = ["section", "L (mm)", "e1 (mm)", "e2 (mm)", "λ̄", "simulated n_bar", "method n_bar", "ratio", "criterion"]
    rows: list[list[float | str]] = [
        [
            "T" if bar.column.section is TEE else "Δ",
            bar.column.length,
            *bar.column.eccentricity,
            *(round(x, 4) for x in (bar.column.lambda_bar, n_bar(bar.comparison), bar.method().n_bar, bar.ratio())),
            bar.method().details["criterion"],
        ]
        for bar in bars
    ]
    return Table("appendix", "The appendix's lengths and eccentricities, on stand-in sections.", header, rows)
