"""Running CalculiX on a deck, and reading its path as it grows."""

import io
import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from crosscheck.solid.deck import GAUGE, Deck
from fibre import InputError
from fibre.runtime.compiling import Floats

_FALL = 1e-3  # A maximum counts once the load has lost this share of it, or less where CalculiX can go no further.
_LEAST_FALL = 1e-4
_POLL = 0.25  # Seconds.
_END_OF_INCREMENT = re.compile(rf"displacements \(vx,vy,vz\) for set {GAUGE} .*\n\s*\d+ +(\S+) .*\n")
_TABLE = re.compile(r"^ *(stresses|equivalent|displacements) .*\n\s*\n((?: +\d.*\n)+)", re.MULTILINE)
_BARE_EXPONENT = re.compile(r"(?<=\d)([+-]\d{3})")  # Fortran drops the E before three digits.

Progress = Callable[[Sequence["SolidRun"]], None]


@dataclass(eq=False)
class SolidRun:
    """One mesh's path. `loads` are in N, or load factors. `failure` says why it has no maximum, once it has ended.

    `peak` has the tables of its highest state: "displacements", "stresses" and "equivalent" plastic strains.
    """

    deck: Deck
    loads: list[float] = field(default_factory=list)
    peak: dict[str, Floats] = field(default_factory=dict)
    failure: str = ""
    ended: bool = False
    _moved: Floats | None = None

    @property
    def load(self) -> float | None:
        """The first maximum, if there is one."""
        return max(self.loads) if self.ended and not self.failure else None

    @property
    def step_error(self) -> float:
        """By how much the maximum may lie above the highest point. A parabola's lies within an eighth of the drop."""
        top = int(np.argmax(self.loads))
        before, here, after = [0.0, *self.loads][top : top + 3]
        return (here - min(before, after)) / 8 / here

    def take(self, text: str, gauge: float) -> None:
        """Add the increment that this text reports."""
        tables = {name: np.loadtxt(io.StringIO(rows), ndmin=2) for name, rows in _TABLE.findall(text)[:3]}
        load, moved = gauge * self.deck.scale, tables["displacements"][:, 2:]
        if self._moved is not None and self.loads and self.loads[-1] > 0 and self._has_flipped(self._moved, moved):
            self.end("a step jumped to another path, on which the member bends the other way")
            return
        self._moved = moved
        self.loads.append(load)
        if load >= max(self.loads):
            self.peak = tables
        self.ended = self._has_fallen(_FALL)

    def end(self, reason: str) -> None:
        """There are no more increments."""
        self.ended, self.failure = True, "" if self._has_fallen(_LEAST_FALL) else reason

    def _has_fallen(self, share: float) -> bool:
        """While the held loads are applied, the load is 0 but for rounding."""
        return bool(self.loads) and max(self.loads) > self.deck.least and self.loads[-1] < (1 - share) * max(self.loads)

    def _has_flipped(self, before: Floats, after: Floats) -> bool:
        """Whether a movement along y or z that had grown beyond the imperfection has changed its side."""
        column = self.deck.model.column
        imperfection = np.abs(column.initial_shape(self.deck.model.places)[:2]).max(axis=1)
        grown = np.abs(before).max(axis=0) > np.where(imperfection, imperfection, np.inf)
        return bool((grown & ((before * after).sum(axis=0) < -0.5 * (before**2).sum(axis=0))).any())


def calculix() -> str:
    """The path of the program. Some builds have their version in its name."""
    names = (file.name for folder in os.get_exec_path() for file in sorted(Path(folder).glob("ccx[_-]*")))
    if program := shutil.which("ccx") or next(filter(None, map(shutil.which, names)), None):
        return program
    fix = "on Debian or Ubuntu, apt-get install calculix-ccx; or conda install -c conda-forge calculix"
    raise InputError("", "a solid model needs CalculiX, and no program ccx is on the PATH", fix)


def run_all(program: str, decks: Sequence[Deck], progress: Progress) -> list[SolidRun]:
    """Run the decks side by side, each until its load has fallen. However this ends, no process or file is left."""
    runs = [SolidRun(deck) for deck in decks]
    with ExitStack() as stack:
        _end_like_ctrl_c(stack)
        jobs = [stack.enter_context(_job(program, run)) for run in runs]
        while not all(run.ended for run in runs):
            time.sleep(_POLL)
            for poll in jobs:
                poll()
            progress(runs)
    return runs


def _end_like_ctrl_c(stack: ExitStack) -> None:
    """So that `kill`, `timeout` and a closed terminal leave no CalculiX behind either."""
    for number in (getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)):
        with suppress(ValueError):  # Only the main thread has signals.
            if signal.getsignal(number) == signal.SIG_DFL:
                stack.callback(signal.signal, number, signal.signal(number, signal.default_int_handler))


@contextmanager
def _job(program: str, run: SolidRun) -> Iterator[Callable[[], None]]:
    """A running CalculiX, as a function that reads what it has added."""
    with tempfile.TemporaryDirectory(prefix="crosscheck-solid-") as name:
        folder, unread, position = Path(name), "", 0
        (folder / "member.inp").write_text(run.deck.text, encoding="ascii")
        environment = os.environ | {
            "GFORTRAN_UNBUFFERED_ALL": "1",
            "OMP_NUM_THREADS": os.getenv("OMP_NUM_THREADS", "1"),
        }
        with (folder / "log").open("wb") as log:
            process = subprocess.Popen([program, "member"], cwd=folder, env=environment, stdout=log, stderr=log)

        def poll() -> None:
            nonlocal unread, position
            is_over = process.poll() is not None
            if not run.ended and (folder / "member.dat").exists():
                with (folder / "member.dat").open("rb") as results:
                    results.seek(position)
                    unread, position = unread + results.read().decode("latin-1"), results.tell()
            while not run.ended and (found := _END_OF_INCREMENT.search(unread)):
                gauge, text = (_BARE_EXPONENT.sub(r"E\1", each) for each in (found[1], unread[: found.end()]))
                run.take(text, float(gauge))
                unread = unread[found.end() :]
            if run.ended:
                process.kill()
            elif is_over:
                run.end(_why_it_ended((folder / "log").read_text(encoding="latin-1"), process.returncode))

        try:
            yield poll
        finally:
            process.kill()
            process.wait()


def _why_it_ended(log: str, status: int) -> str:
    if error := re.search(r"\*ERROR:? *(.*)", log):
        return f"CalculiX stopped before a maximum ({error[1].strip()})"
    return (
        f"CalculiX broke down, with the status {status}"
        if status
        else "the load was still rising at the end of the run"
    )
