"""The paper's tables 6, 8 and 9, and its bars. Stresses in the tables are in t/cm²."""

import csv
import functools
from collections.abc import Mapping
from importlib import resources
from typing import NamedTuple

from crosscheck.alloys import proof_stress
from crosscheck.papers.evidence import T_CM2
from fibre import Column, ISection, RambergOsgood, Tube

SLENDERNESSES = (20, 30, 40, 45, 50, 55, 60, 70, 80, 90, 100, 120, 140, 160, 180, 200)  # §9.4.3
LAWS = ("mean", "lower")


class Constants(NamedTuple):
    """One law of table 6. `fy` is None where it is illegible."""

    fy: float | None
    E: float
    B: float
    n: float

    @property
    def material(self) -> RambergOsgood:
        return RambergOsgood(self.E * T_CM2, (self.fy or proof_stress(self.B, self.n)) * T_CM2, self.n)


class Group(NamedTuple):
    """The tests of one delivery at one slenderness."""

    delivery: str
    slenderness: float

    def __str__(self) -> str:
        return f"{self.delivery}, λ = {self.slenderness:g}"


@functools.cache
def rows(table: int) -> tuple[dict[str, str], ...]:
    text = resources.files(__package__).joinpath(f"table{table}.csv").read_text(encoding="utf-8")
    return tuple(csv.DictReader(text.splitlines()))


@functools.cache
def laws() -> Mapping[tuple[str, str], Constants]:
    """Table 6, by delivery and by "lower", "mean" or "upper"."""
    return {
        (row["series"], row["law"]): Constants(
            float(row["sigma02_t_cm2"]) if row["sigma02_t_cm2"] else None,
            *(float(row[key]) for key in ("E_t_cm2", "B_t_cm2", "n")),
        )
        for row in rows(6)
    }


@functools.cache
def sections() -> Mapping[str, ISection | Tube]:
    """Each delivery's nominal section, without fillets."""
    found: dict[str, ISection | Tube] = {}
    for row in rows(6):
        shape, size = row["section_h_b_tw_tf_or_d_t_mm"].split()
        first, second, *walls = map(float, size.split("x"))
        found[row["series"]] = ISection(first, second, walls[0], walls[1]) if shape == "I" else Tube(first, second)
    return found


def tests() -> dict[Group, list[float]]:
    """Table 8: the collapse stresses."""
    found: dict[Group, list[float]] = {}
    for row in rows(8):
        found.setdefault(Group(row["series"], float(row["slenderness"])), []).append(
            float(row["collapse_stress_t_cm2"])
        )
    return found


def is_tube(delivery: str) -> bool:
    return delivery.endswith("tube")


class Bar(NamedTuple):
    """One point of one of the 16 curves."""

    delivery: str
    law: str
    slenderness: float

    @property
    def name(self) -> str:
        return f"{self.delivery}-{self.law}-{self.slenderness:g}".lower().replace(" ", "-")

    @property
    def column(self) -> Column:
        section, material = sections()[self.delivery], laws()[self.delivery, self.law].material
        return Column(section, material, slenderness=self.slenderness, bow="L/1000", name=self.name)
