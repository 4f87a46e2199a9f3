"""A graded set: each case adds one feature to an earlier one, so a first failure points at its cause."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from crosscheck.cases import case_text
from crosscheck.checking.references import Case
from fibre import Column

CONVENTIONS = """\
# N, mm and MPa. y lies in the plane of bending: h runs along it (b for the weak axis), and a T's stem points to +y.
# The bow has the shape of the first buckling mode. A positive bow or eccentricity adds compression on the +y side.
"""


@dataclass(frozen=True)
class Grade:
    """A case: the one named `builds_on`, with a `feature` added. `tries` is the key of a case file that states it."""

    column: Case
    feature: str
    builds_on: str = ""
    tries: str = ""
    conventions: str = CONVENTIONS

    @property
    def text(self) -> str:
        """Its case file."""
        base = f"{self.builds_on}, but with " if self.builds_on else ""
        return f"# {base}{self.feature}.\n{self.conventions}\n{case_text(self.column)}"


def columns_of(grades: Iterable[Grade]) -> tuple[Column, ...]:
    """The cases that are single members."""
    return tuple(grade.column for grade in grades if isinstance(grade.column, Column))


class GradedCases:
    """Numbers the cases of a set as they are added."""

    def __init__(self, prefix: str = "", conventions: str = CONVENTIONS) -> None:
        self.prefix, self.conventions = prefix, conventions
        self.grades: list[Grade] = []

    def start(self, name: str, case: Column, feature: str) -> Column:
        """Add a case that builds on no other."""
        return self._append(name, case, feature, "", "")

    def add(self, name: str, base: Column, tries: str, feature: str, **changes: Any) -> Column:
        """Add `base` with these changes."""
        return self._append(name, replace(base, **changes), feature, base.name, tries)

    def vary(self, name: str, base: Column, tries: str, feature: str, value: Any) -> Column:
        """Add `base` with another value of one key, such as "material.fy"."""
        table, key = tries.split(".")
        return self.add(name, base, tries, feature, **{table: replace(getattr(base, table), **{key: value})})

    def _append(self, name: str, case: Column, feature: str, builds_on: str, tries: str) -> Column:
        named = replace(case, name=f"{self.prefix}{len(self.grades) + 1:02}-{name}")
        self.grades.append(Grade(named, feature, builds_on, tries, self.conventions))
        return named
