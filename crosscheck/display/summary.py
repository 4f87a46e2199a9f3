"""A result in words and tables, written once and shown in the terminal, in a notebook and in a report."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from crosscheck.display.text import Grid, printable


class Summary(NamedTuple):
    """`finding` comes before the tables, and `comment` after them.

    `warnings` are to be acted on, and `notes` are merely worth knowing.
    """

    name: str
    heading: str
    tables: Sequence[Grid]
    verdict: str
    conclusion: str
    warnings: Sequence[str] = ()
    notes: Sequence[str] = ()
    comment: str = ""
    finding: str = ""

    def text(self, warnings: bool = True) -> str:
        """For a terminal. A command leaves the `warnings` out, and prints them on standard error."""
        end = [f"{self.verdict}: {self.conclusion}", *(f"Note: {printable(note)}" for note in self.notes)]
        end += [f"Warning: {printable(warning)}" for warning in self.warnings if warnings]
        blocks = [f"{printable(self.name)}\n{self.heading}".strip(), self.finding, *map(str, self.tables), self.comment]
        return "\n\n".join([*filter(None, blocks), "\n".join(end)])

    def html(self) -> str:
        """A part of a page."""
        from crosscheck.display.pages import page

        return page("crosscheck.display", "summary.html", **self._asdict())


class Summarised(ABC):
    """A result that prints its summary, and shows it in a notebook."""

    @abstractmethod
    def summary(self) -> Summary:
        """The result in words and tables."""

    def __str__(self) -> str:
        return self.summary().text()

    def _repr_html_(self) -> str:
        return self.summary().html()
