"""The 21 tests of Table I, and the same sheets as finite strips."""

import csv
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from importlib import resources

import numpy as np

from crosscheck.formulas.plates import buckling_stress
from crosscheck.formulas.sheeting import Sheeting
from crosscheck.papers.evidence import KG_MM2
from fem import strips

Method = Callable[[Sheeting], float]

_E = 20000 * KG_MM2
_MOMENT = 9.80665 / 1000 * 700  # N·mm/mm from a load of 1 kg/m on a lever of 700 mm: figure 1.


@dataclass(frozen=True)
class Specimen:
    """As printed: I in cm⁴/m, ψ, √(σt/σb), and the loads at buckling and at collapse in kg/m."""

    number: int
    sheet: Sheeting
    inertia: float
    psi: float
    stress_ratio: float
    buckling: float
    collapse: float

    def load(self, method: Method) -> float:
        """A method's load, in kg/m."""
        return method(self.sheet) / _MOMENT

    def ratio(self, method: Method) -> float:
        """The measured collapse load over a method's."""
        return self.collapse / self.load(method)

    @cached_property
    def gain(self) -> float:
        return restraint_gain(self.sheet)


def read_specimens() -> list[Specimen]:
    text = (resources.files(__package__) / "table1.csv").read_text(encoding="utf-8")
    return [_specimen(row) for row in csv.DictReader(text.splitlines())]


def _specimen(row: dict[str, str]) -> Specimen:
    a, b, c, t, angle = (float(row[key]) for key in ("a_mm", "b_mm", "c_mm", "t_mm", "web_angle_deg"))
    sheet = Sheeting(a, b, c, t, angle, _E, float(row["fy_kgf_mm2"]) * KG_MM2)
    printed = (float(row[key]) for key in ("I_cm4_m", "psi", "sqrt_sigma_ratio", "Pcr_kgf_m", "Pr_kgf_m"))
    return Specimen(int(row["test"]), sheet, *printed)


def local_mode(sheet: Sheeting) -> strips.Mode:
    """The lowest local mode in bending. Every wave buckles alike, so half a wave between planes of symmetry serves."""
    points = [(0, 0), (sheet.a / 2, 0), (sheet.a / 2 + sheet.run, -sheet.depth), (sheet.pitch / 2, -sheet.depth)]
    mirrors = [strips.Restraint.rigid(node, "z", "rotation") for node in (0, 3)]
    profile, psi = strips.folded(points, sheet.t, strips.Moduli.isotropic(sheet.E), mirrors), sheet.bending().psi
    lengths = max(sheet.a, sheet.b) * np.array([0.25, 0.4, 0.6, 0.9, 1.5])
    minima = strips.signature(profile, [1, 1, psi, psi], lengths, tolerance=1e-3).minima
    return min(minima, key=lambda mode: mode.factor)


def restraint_gain(sheet: Sheeting) -> float:
    """The buckling stress of the whole profile over that of its flange, hinged."""
    return local_mode(sheet).stress / buckling_stress(sheet.a, sheet.t, sheet.E)
