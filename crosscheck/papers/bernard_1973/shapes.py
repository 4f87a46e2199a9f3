"""What shapes the non-dimensional curves: conclusion 3, and the study of n that §11 asks for."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from crosscheck.papers.bernard_1973.data import LAWS, Bar, laws, sections
from crosscheck.papers.evidence import SMALL, SMALL_IN_WORDS, n_bar, solve_each
from crosscheck.papers.findings import Claim, Kind, Solve
from fibre import Column, RambergOsgood
from fibre.runtime.compiling import Floats

LAMBDA_BARS = (0.4, 0.6, 0.8, 0.95, 1.1, 1.4, 2.0)  # Closest around 1, where curves differ most.
EXPONENTS = (5, 8, 12, 20, 30, 50)
SOFT, HARD = 8, 30  # Near the exponents of the paper's two bundles of curves.
WEAK, STRONG = 160, 340  # Near their proof stresses, in MPa.
MODULUS = 70000
_WHERE = f"At {len(LAMBDA_BARS)} values of λ̄ from {LAMBDA_BARS[0]:g} to {LAMBDA_BARS[-1]:g}"
_SHAPES = {"tube": "Switzerland tube", "I": "Sweden I"}
_LOW_EXPONENT = ("France I", "Italy tube")
_REJECTED = "Norway tube"  # §7.5
_RANGE_AFTERWARDS = "Which curves count as having n from 21 to 34 was settled once their spread was known."


class Alloy(NamedTuple):
    """One curve of the study."""

    n: float
    shape: str = "tube"
    fy: float = 250

    def column(self, lambda_bar: float) -> Column:
        name = f"n{self.n:g}-{self.shape.lower()}-fy{self.fy:g}-{lambda_bar:g}"
        material = RambergOsgood(MODULUS, self.fy, self.n)
        return Column(sections()[_SHAPES[self.shape]], material, lambda_bar=lambda_bar, bow="L/1000", name=name)


Study = Mapping[Alloy, Floats]
Reduced = Mapping[tuple[str, str], Floats]  # By delivery and law.


def solve_study(solve: Solve) -> Study:
    """N̄ at `LAMBDA_BARS`, with n, the shape and the proof stress changed one at a time."""
    alloys = [Alloy(n) for n in EXPONENTS] + [Alloy(n, "I") for n in (SOFT, HARD)]
    alloys += [Alloy(n, fy=fy) for n in (SOFT, HARD) for fy in (WEAK, STRONG)]
    solved = solve_each(solve, {(alloy, at): alloy.column(at) for alloy in alloys for at in LAMBDA_BARS})
    return {alloy: np.array([n_bar(solved[alloy, at]) for at in LAMBDA_BARS]) for alloy in alloys}


def solve_reduced(solve: Solve) -> Reduced:
    """The 16 curves again, at `LAMBDA_BARS`. Interpolating the paper's points would miss a sharp knee by 0.5 %."""
    keys = [(name, law) for name in sections() for law in LAWS]

    def column(delivery: str, law: str, at: float) -> Column:
        bar = Bar(delivery, law, 100)
        return replace(bar.column.at(lambda_bar=at), name=f"{bar.name.removesuffix('100')}reduced-{at:g}")

    solved = solve_each(solve, {(key, at): column(*key, at) for key in keys for at in LAMBDA_BARS})
    return {key: np.array([n_bar(solved[key, at]) for at in LAMBDA_BARS]) for key in keys}


def spread(lines: Iterable[Floats]) -> float:
    """The most, in per cent, by which the highest of several curves exceeds the lowest."""
    stacked = np.array(list(lines))
    return round(100 * float((stacked.max(axis=0) / stacked.min(axis=0) - 1).max()), 1)


def effects(study: Study) -> dict[str, float]:
    """The largest change of load, in per cent, that each factor makes by itself."""
    return {
        "n": spread(study[Alloy(n)] for n in (SOFT, HARD)),
        "shape": float(np.max([spread(study[Alloy(n, shape)] for shape in _SHAPES) for n in (SOFT, HARD)])),
        "fy": float(np.max([spread(study[Alloy(n, fy=fy)] for fy in (WEAK, STRONG)) for n in (SOFT, HARD)])),
    }


def shape_claims(lines: Reduced, study: Study) -> list[Claim]:
    return [_exponent_not_shape(study), *_bundles(lines), _mean_and_lower(lines), _effect_of_n(study)]


def _exponent_not_shape(study: Study) -> Claim:
    effect = effects(study)
    return Claim(
        "3.1-conclusion-exponent-not-shape",
        "A column curve depends on how sharply the metal yields, its exponent n, and hardly on the section's shape.",
        "essentially n, very little the shape",
        {f"n = {SOFT} or {HARD} (%)": effect["n"], "tube or I (%)": effect["shape"]},
        f"{_WHERE} and with all else equal, the shape changes the load by at most {SMALL_IN_WORDS}, and n by more.",
        effect["shape"] <= 100 * SMALL < effect["n"],
        kind=Kind.SOLVERS,
    )


def _bundles(lines: Reduced) -> list[Claim]:
    bundle = [line for key, line in lines.items() if 21 < laws()[key].n < 34]
    apart = {name: spread([np.mean(bundle, axis=0), lines[name, "lower"]]) for name in _LOW_EXPONENT}
    five = spread(lines[name, "lower"] for name in sections() if name not in (*_LOW_EXPONENT, _REJECTED))
    return [
        Claim(
            "3.1-conclusion-high-n-coincide",
            "Alloys with exponents from 21 to 34 have practically the same column curve.",
            "practically the same",
            {"curves": len(bundle), "spread (%)": spread(bundle)},
            f"{_WHERE}, those of the 16 curves spread by at most {SMALL_IN_WORDS}.",
            spread(bundle) <= 100 * SMALL,
            "The paper judges by eye, so weigh the number rather than the status. The exponents that it quotes are "
            "those of the upper laws in table 6, which the header calls the lower. The lower laws of the same five "
            f"deliveries reach n = 57, and their curves spread by {five:g} %.",
            kind=Kind.SOLVERS,
            hindsight=_RANGE_AFTERWARDS,
        ),
        Claim(
            "3.1-conclusion-low-n-apart",
            "The French and Italian alloys, which yield gradually, have column curves well apart from the others.",
            "clearly different",
            {f"{name} (%)": distance for name, distance in apart.items()},
            f"{_WHERE}, each lower curve strays further from the mean of those curves than they spread.",
            min(apart.values()) > spread(bundle),
            kind=Kind.SOLVERS,
            hindsight=_RANGE_AFTERWARDS,
        ),
    ]


def _mean_and_lower(lines: Reduced) -> Claim:
    gaps = {f"{name} (%)": spread(lines[name, law] for law in LAWS) for name in sections()}
    return Claim(
        "3.2-conclusion-mean-and-lower",
        "Once scaled by its own proof stress, a delivery's weakest metal has the column curve of its mean metal.",
        "practically the same",
        gaps,
        f"{_WHERE}, each delivery's two curves differ by at most {SMALL_IN_WORDS}.",
        max(gaps.values()) <= 100 * SMALL,
        kind=Kind.SOLVERS,
    )


def _effect_of_n(study: Study) -> Claim:
    low, high = EXPONENTS[0], EXPONENTS[-1]
    change = (100 * (study[Alloy(high)] / study[Alloy(low)] - 1)).tolist()
    return Claim(
        "11-effect-of-n",
        "The paper leaves it to later work to find how much the exponent n changes a column curve.",
        "not studied",
        {f"n = {high} over {low}, at λ̄ = {at:g} (%)": round(x, 1) for at, x in zip(LAMBDA_BARS, change, strict=True)},
        "There is none: this is a measurement, with all else kept equal.",
        True,
        f"From n = {low} to {high}, the load changes by {min(change):+.0f} to {max(change):+.0f} %. "
        "A low n softens the metal before its proof stress and strengthens it after. But n is not the only parameter: "
        f"at equal n, a proof stress of {WEAK} or {STRONG} MPa changes the curve by up to {effects(study)['fy']:g} %, "
        "since the 0.2 % offset and the bow are not scaled by fy/E. The paper's two bundles differ in both.",
        kind=Kind.OPEN_QUESTION,
    )
