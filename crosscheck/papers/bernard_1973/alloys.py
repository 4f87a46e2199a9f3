"""The claims on the alloys and on the tests' statistics, which need no column: §3, §7 and §8."""

from itertools import product

import numpy as np

from crosscheck.alloys import (
    StressStrain,
    SutterClass,
    exponent_from_ratio,
    fit_class,
    proof_stress,
    student_limits,
    sutter_ratio,
)
from crosscheck.alloys.laws import stress_at
from crosscheck.papers.bernard_1973.data import Constants, Group, laws, rows, sections, tests
from crosscheck.papers.findings import Claim, Kind
from fibre.runtime.compiling import Floats

_UNIT = 1e-3  # The last printed digit of a stress, in t/cm².
_FIT_ERROR = 0.01  # §7.3
_TABLE_7 = {
    "Belgium tube": "IV",
    "France I": "I",
    "Italy tube": "I",
    "Norway tube": "III",
    "Sweden I": "IV",
    "Switzerland I 1": "III",
    "Switzerland I 2": "III",
    "Switzerland tube": "IV",
}


def alloy_claims() -> list[Claim]:
    parts = (_class_limits, _fit_error, _middle_law, _two_forms, _fourth_class, _exponents, _best_class, _statistics)
    return [claim() for claim in parts]


def _stresses(law: Constants, strain: Floats) -> Floats:
    material = law.material
    return stress_at(strain, material.E, material.fy, material.n)


def _class_limits() -> Claim:
    printed = [11.89, 15.75, 23.45]
    computed = [round(exponent_from_ratio(each.least_ratio), 4) for each in list(SutterClass)[:3]]
    return Claim(
        "3-table-2-class-limits",
        "Sutter's classes of alloys end at the Ramberg-Osgood exponents 11.89, 15.75 and 23.45.",
        printed,
        computed,
        "His ratios 1.06, 1.045 and 1.03 give them by equation (3.5), within one unit of the last printed digit.",
        bool(np.allclose(computed, printed, rtol=0, atol=0.01)),
        kind=Kind.ARITHMETIC,
    )


def _fit_error() -> Claim:
    return Claim(
        "7.3-fit-error",
        "A Ramberg-Osgood law fits each compression test on a stub within about 1 % in stress.",
        "about 1 %",
        None,
        "The largest relative miss in stress, on the recorded curves.",
        None,
        "The recorded curves are not printed. The command crosscheck fit applies the same method to any others.",
    )


def _middle_law() -> Claim:
    table, misses = laws(), {}
    for name in sections():
        mean = table[name, "mean"].material
        strain = np.linspace(0.02, 1, 50) * mean.strain(mean.fy)
        lower, middle, upper = (_stresses(table[name, law], strain) for law in ("lower", "mean", "upper"))
        misses[f"{name} (%)"] = round(100 * float(np.abs((lower + upper) / (2 * middle) - 1).max()), 2)
    return Claim(
        "7.4-mean-and-limits",
        "The upper and lower stress-strain curves of each delivery of metal lie evenly about its mean curve.",
        "symmetric",
        misses,
        "Up to the proof stress, the middle of the two misses the mean law by at most 2 %: two fits, of 1 % each.",
        max(misses.values()) <= 200 * _FIT_ERROR,
        kind=Kind.ARITHMETIC,
    )


def _within_rounding(law: Constants, fy: float) -> bool:
    ends = [proof_stress(law.B + db, law.n + dn) for db, dn in product((-_UNIT / 2, _UNIT / 2), (-0.005, 0.005))]
    return min(ends) - _UNIT / 2 <= fy <= max(ends) + _UNIT / 2


def _two_forms() -> Claim:
    legible = [(law, law.fy) for law in laws().values() if law.fy is not None]
    agreeing = sum(_within_rounding(law, fy) for law, fy in legible)
    largest = max(abs(proof_stress(law.B, law.n) - fy) for law, fy in legible)
    missing = [f"{name}, {kind}: {proof_stress(c.B, c.n):.3f}" for (name, kind), c in laws().items() if c.fy is None]
    return Claim(
        "7.5-table-6-two-forms",
        "The two forms in which the paper prints each stress-strain law describe the same curve.",
        {"legible laws": len(legible)},
        {"laws that obey it": agreeing, "largest miss (t/cm²)": round(largest, 4)},
        "The proof stress in table 6 follows from B and n by equation (3.3), within the rounding of all three.",
        agreeing == len(legible),
        f"The same equation restores what is illegible, in t/cm² ({'; '.join(missing)}).",
        kind=Kind.ARITHMETIC,
    )


def _fourth_class() -> Claim:
    classes = {name: SutterClass.of(laws()[name, "mean"].n).name for name in sections()}
    return Claim(
        "7.6-fourth-class",
        "Some alloys, the Belgian among them, yield too sharply for Sutter's three classes and need a fourth.",
        {"Belgium tube": "IV"},
        classes,
        "The exponent of the Belgian mean law is above the limit of class III.",
        classes["Belgium tube"] == "IV",
        kind=Kind.ARITHMETIC,
    )


def _exponents() -> Claim:
    printed = {"III": 18.83, "IV": 46.53}
    least = {each.name: each.least_ratio for each in SutterClass}
    middles = {"II": (least["I"] + least["II"]) / 2, "III": (least["II"] + least["III"]) / 2}
    middles["IV"] = (least["III"] + least["IV"]) / 2
    return Claim(
        "7.6-fixed-exponents",
        "The one exponent that stands for a class of alloys is that of the middle of the class.",
        printed,
        {name: round(exponent_from_ratio(ratio), 3) for name, ratio in middles.items()},
        "Each printed exponent gives the middle ratio to four decimals.",
        all(abs(sutter_ratio(n) - middles[name]) <= 5e-5 for name, n in printed.items()),
        f"Class I has no middle: its 9.01 is a ratio of {sutter_ratio(9.01):.3f}. The exponent of II is not printed.",
        kind=Kind.ARITHMETIC,
    )


def _best_class() -> Claim:
    classes = {}
    for name in _TABLE_7:
        law = laws()[name, "mean"]
        strain = np.linspace(0, 1.5, 60) * law.material.strain(law.material.fy)
        classes[name] = fit_class(StressStrain(strain, _stresses(law, strain))).sutter_class.name
    same = sum(classes[name] == printed for name, printed in _TABLE_7.items())
    return Claim(
        "7.6-table-7-best-class",
        "Each delivery is put in the class whose exponent fits its stub tests best.",
        _TABLE_7,
        classes,
        "The least relative deviation in stress, on the recorded curves.",
        None,
        "The recorded curves are not printed. On points of each mean law, up to 1.5 times the strain at its proof "
        f"stress, our fit picks the printed class for {same} of {len(classes)}.",
    )


def _statistics() -> Claim:
    misses = dict.fromkeys(("k", "mean", "s", "lower"), 0.0)
    holds = True
    for row in rows(9):
        sample = tests()[Group(row["series"], float(row["slenderness"]))]
        limits = student_limits(sample)
        holds &= len(sample) == int(row["tests"])
        for key in misses:
            if printed := row.get(key) or row.get(f"{key}_t_cm2"):
                miss = abs(getattr(limits, key) - float(printed))
                misses[key] = max(misses[key], miss)
                holds &= miss <= _UNIT * (1 + limits.k if key == "lower" else 1)
    return Claim(
        "8.2-table-9-statistics",
        "The printed means, deviations and lower limits follow from the 66 column tests.",
        {"groups": len(rows(9))},
        {f"largest miss in {key}": round(miss, 4) for key, miss in misses.items()},
        "k, the mean and s (t/cm²) are within 0.001, and the lower limit within what that allows, (1 + k)·0.001.",
        holds,
        "Two of the lower limits are illegible, and one French test stands alone at its slenderness.",
        kind=Kind.ARITHMETIC,
    )
