"""What every command shares: errors, warnings, progress and the exit status. Results alone go to standard output."""

import functools
import json
import os
import sys
import traceback
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, ParamSpec

import typer

from crosscheck.display.spelling import spell_out_symbols
from crosscheck.display.text import MissingLetters, printable
from crosscheck.display.units import Units
from crosscheck.version import VERSION

if TYPE_CHECKING:
    from crosscheck.display.summary import Summary

Arguments = ParamSpec("Arguments")
Advance = Callable[[int, int], None]

NOT_CONFIRMED, BAD_INPUT, BROKE_DOWN = 1, 2, 3
INTERRUPTED, PIPE_CLOSED = 130, 141  # As a shell reports these two signals.


def _print_version(asked: bool) -> None:
    if asked:
        print(f"column-crosscheck {VERSION}")
        raise typer.Exit


def show_version(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    pass


def say(message: str) -> None:
    """A line on standard error."""
    print(message, file=sys.stderr, flush=True)


def warn(warnings: Iterable[str], about: str = "") -> None:
    for warning in map(printable, warnings):
        say(f"Warning: {about}: {warning}" if about else f"Warning: {warning}")


def print_json(value: object) -> None:
    """One line of strict JSON."""
    print(json.dumps(value, allow_nan=False), flush=True)


def show(result: Any, json: bool, *units: Units) -> None:
    """A result that has a summary, as JSON or as text, with its warnings."""
    if json:
        print_json(result.to_dict())
        warn(result.warnings)
    else:
        show_summary(result.summary(*units))


def show_summary(summary: "Summary", about: str = "") -> None:
    """The warnings go to standard error, at their place below the answer."""
    print(summary._answer(), flush=True)
    warn(summary.warnings, about)
    print(summary._evidence(), flush=True)


def draw(file: Path | None, figure: Callable[[Any], object], *size: tuple[float, float]) -> None:
    """Save a figure, if one is asked for."""
    if file:
        from crosscheck.display.style import save_figure

        save_figure(file, figure, *size)
        say(f"Wrote {file}")


def show_curve(curve: Any, json: bool, out: Path | None, figure: Path | None, units: Units) -> None:
    """Print a column curve or an interaction curve, write its files, and exit by its verdict."""
    from crosscheck.reading.files import csv_text, write_file

    show(curve, json, units)
    if out:
        rows = curve.rows()
        write_file(out, csv_text([list(rows[0]), *(list(row.values()) for row in rows)]))
        say(f"Wrote {out}")
    draw(figure, lambda sheet: curve.plot(sheet.subplots(), units), (5.6, 4.2))
    if not curve.verdict.confirms:
        raise typer.Exit(NOT_CONFIRMED)


def guarded(command: Callable[Arguments, None]) -> Callable[Arguments, None]:
    """Let a command tell of whatever stops it in a few lines, and keep exit status 1 for a verdict."""

    @functools.wraps(command)
    def run(*args: Arguments.args, **kwargs: Arguments.kwargs) -> None:
        spell_out_symbols()
        try:
            _run_checked(functools.partial(command, *args, **kwargs), kwargs.get("figure"))
            sys.stdout.flush()
        except (typer.Exit, typer.BadParameter):
            raise
        except KeyboardInterrupt:
            say("Interrupted.")
            raise typer.Exit(INTERRUPTED) from None
        except BrokenPipeError:  # The reader has seen enough, as `head` does. Python would flush again at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            raise typer.Exit(PIPE_CLOSED) from None
        except Exception as error:
            if os.environ.get("CROSSCHECK_TRACEBACK"):
                traceback.print_exc()
            say(f"Error: the run broke down, with no verdict: {type(error).__name__}: {str(error)[:500]}")
            say("  Fix: check the memory, the disk and the installation. CROSSCHECK_TRACEBACK=1 shows the place.")
            raise typer.Exit(BROKE_DOWN) from None

    return run


@contextmanager
def _noting_once() -> Iterator[None]:
    """Let the warning on missing letters be one note, however many figures give it."""
    note, show = functools.cache(say), warnings.showwarning

    def shown(message: Warning | str, *where: Any, **more: Any) -> None:
        if isinstance(message, MissingLetters):
            note(f"Note: {message}")
        else:
            show(message, *where, **more)

    with warnings.catch_warnings():
        warnings.simplefilter("always", MissingLetters)
        warnings.showwarning = shown
        yield


def _run_checked(command: Callable[[], None], figure: object) -> None:
    from crosscheck.cli.first_run import compiling_aloud
    from crosscheck.reading.files import FIGURE_SUFFIXES, require_suffix
    from fibre import InputError

    try:
        if isinstance(figure, Path):  # Refuse its name before the work, not after.
            require_suffix(figure, "--figure", FIGURE_SUFFIXES)
        with compiling_aloud(say), _noting_once():
            command()
    except InputError as error:
        say(f"Error: {error}")
        raise typer.Exit(BAD_INPUT) from None


@contextmanager
def progress(label: str, *, meshes: bool = False) -> Iterator[Advance]:
    """A function of (done, total) that moves a progress bar, which only a terminal shows. It may name the `meshes`."""
    if not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress, TimeElapsedColumn

    from fibre.runtime.events import hearing_refinements

    columns, console = (*Progress.get_default_columns(), TimeElapsedColumn()), Console(stderr=True)
    with (
        Progress(*columns, console=console, transient=True, redirect_stdout=sys.stdout.isatty()) as bar,
        ExitStack() as stack,
    ):
        task = bar.add_task(label, total=None)
        if meshes:
            stack.enter_context(hearing_refinements(lambda news: bar.update(task, description=f"{label}: {news}")))
        yield lambda done, total: bar.update(task, completed=done, total=total)
