"""A verification in words and a table, for the terminal and for HTML."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from crosscheck.checking.case_checks import CaseCheck, Status, VerificationData
from crosscheck.display.summary import Summary
from crosscheck.display.text import Grid, percent, printable
from crosscheck.reading.files import write_file

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Verification(VerificationData):
    """Every case's check. `problems` are the rows of a table that could not be used."""

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw each case's difference from the expected load, beside the tolerance."""
        from crosscheck.checking.figures import draw_differences
        from crosscheck.display.style import axes

        return draw_differences(axes(ax), self)

    def write_report(
        self, path: str | PathLike[str], program: str = "", *, progress: Callable[[int, int], None] = lambda *_: None
    ) -> None:
        """Write a verification manual, as one HTML page that prints well. `program` is its name and version."""
        from crosscheck.checking.manual import manual_page

        write_file(Path(path), manual_page(self, self._summary(), program, progress))

    def __str__(self) -> str:
        return as_text(self)

    def _repr_html_(self) -> str:
        return self._summary().html()

    def _summary(self) -> Summary:
        heading = "Another program's collapse loads, against ours"
        warnings = [*findings(self), *map(str, self.problems)]
        return Summary("", heading, [table(self)], self.verdict, conclusion(self), warnings, self.notes)


def table(verification: VerificationData) -> Grid:
    """One row a case. The columns on convergence are there only if a case has several meshes."""
    kinds = {case.is_factor for case in verification.cases}
    load = "load factor" if kinds == {True} else "load (N) or factor" if True in kinds else "load (N)"
    unit = "" if True in kinds else " (N)"
    header = ["case", load, f"expected{unit}", "difference", "order", f"extrapolated{unit}", "difference"]
    width = len(header) if any(len(case.loads) > 1 for case in verification.cases) else 4
    paths = any(case.path for case in verification.cases)
    rows = [
        [
            *_cells(case)[:width],
            *[percent(case.path.gap, "") if case.path else ""] * paths,
            str(case.status),
            _note(case),
        ]
        for case in verification.cases
    ]
    return Grid([*header[:width], *["path"] * paths, "status", "note"], rows, range(1, width + paths))


def findings(verification: VerificationData) -> Iterator[str]:
    """The likeliest mistakes with the cases that each explains, and what to do about the rest."""
    explained = defaultdict(list)
    failed = [case for case in verification.cases if case.status is Status.FAIL]
    if astray := [case for case in failed if case.path and case.note == case.path.note]:
        meanings = "; or ".join(dict.fromkeys(case.path.ours.meaning for case in astray if case.path))
        yield f"The load is right, but the path is wrong, in {len(astray)} of {len(failed)} failed cases."
        yield f"A path's displacement is {meanings}, from the unloaded, imperfect shape."
        failed = [case for case in failed if not any(case is each for each in astray)]
    for case in failed:
        if case.mistakes:
            explained[case.mistakes[0]].append(case)
    for mistake, cases in sorted(explained.items(), key=lambda item: -len(item[1])):
        yield f"{len(cases)} of {len(failed)} failed cases would get such a load if {mistake.description}."
    for case in failed:
        if case.base and not case.mistakes:
            yield f"{case.name} fails and {case.base} passes. They differ in {case.input}."
    if verification.inputs:
        yield f"Check how the program reads: {', '.join(verification.inputs)}."
    if any(len(case.loads) == 1 and not case.mistakes for case in failed):
        yield "To tell a coarse mesh from a wrong program, give three meshes a case, with their numbers of elements."


def conclusion(verification: VerificationData) -> str:
    cases = verification.cases
    if not cases:
        return "no case was checked."
    words = [f"{sum(case.passed for case in cases)} of {len(cases)} cases pass, to {100 * verification.tolerance:g} %."]
    if paths := sum(case.path is not None for case in cases):
        words.append(f"The path was judged in {paths}.")
    for status, label in (Status.FAIL, "Failed"), (Status.INCONCLUSIVE, "Undecided"), (Status.MISSING, "Missing"):
        if names := [printable(case.name) for case in cases if case.status is status]:
            words.append(f"{label}: {', '.join(names)}.")
    if verification.problems:
        words.append(f"Not usable: {', '.join(problem.key for problem in verification.problems)}.")
    return " ".join(words)


def as_text(verification: VerificationData, problems: bool = True) -> str:
    notes = [f"Note: {printable(note)}" for note in verification.notes]
    lines = [*notes, *findings(verification), f"{verification.verdict}: {conclusion(verification)}"]
    lines += [f"Error: {problem}" for problem in verification.problems if problems]
    return f"{table(verification)}\n\n" + "\n".join(lines)


def _cells(case: CaseCheck) -> list[str]:
    fit = case.convergence
    order = "" if fit is None else "2 (assumed)" if fit.order is None else f"{fit.order:.2f}"
    limit = [_load(fit.extrapolated if fit else None), _percent(case.extrapolated_difference)]
    return [printable(case.name), _load(case.load), _load(case.expected), _percent(case.difference), order, *limit]


def _load(load: float | None) -> str:
    return "" if load is None else f"{load:.0f}" if 1e5 <= abs(load) < 1e12 else f"{load:.6g}"


def _percent(fraction: float | None) -> str:
    return "" if fraction is None else percent(fraction)


def _note(case: CaseCheck) -> str:
    fits = " or ".join(mistake.description for mistake in case.mistakes[:2])
    return "; ".join(filter(None, [case.note, f"as if {fits}" if fits else case.input and f"check {case.input}"]))
