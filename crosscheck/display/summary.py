"""A result in words and tables, written once and shown in the terminal, in a notebook and in a report."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

from crosscheck.display.text import Grid, printable


class Summary(NamedTuple):
    """The answer comes first: the `finding`, the verdict and the warnings. `comment` follows the tables.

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
        own = [f"Warning: {printable(warning)}" for warning in self.warnings if warnings]
        return "\n".join([self._answer(), *own, self._evidence()])

    def _answer(self) -> str:
        return f"{self.finding}\n{self.verdict}: {self.conclusion}".strip()

    def _evidence(self) -> str:
        subject = f"{printable(self.name)}: " * bool(self.name) + self.heading
        notes = "\n".join(f"Note: {printable(note)}" for note in self.notes)
        return "\n" + "\n\n".join(filter(None, [subject, *map(str, self.tables), f"{self.comment}\n{notes}".strip()]))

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
