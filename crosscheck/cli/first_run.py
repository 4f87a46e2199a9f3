"""A first run compiles the solvers that it needs. This says so as it goes, and puts a second core to work."""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from fibre.runtime.events import Compiling, listening

_QUIET_SECONDS = 15  # The longest that a compilation goes on without a word.
_PARTS = {
    "fibre.classic.space": "the finite differences in space",
    "fibre.classic": "the finite differences",
    "fem.space": "the finite elements in space",
    "fem": "the finite elements",
}
# Finite differences are only ever run beside finite elements, which another process can compile meanwhile.
_PARTNERS = {"fibre.classic": "fem", "fibre.classic.space": "fem.space"}
_SMALL_JOB = """
import fibre, {part}
lateral = fibre.Lateral() if "{part}" == "fem.space" else None
column = fibre.Column(fibre.Rectangle(40, 20), fibre.ElasticPlastic(210000, 355), 800, lateral=lateral)
{part}.collapse(column, 0.01).path
"""


@contextmanager
def compiling_aloud(say: Callable[[str], None]) -> Iterator[None]:
    """Within this, `say` is told what is being compiled."""
    compilation = _Compilation(say)
    try:
        with listening(compilation.missed, compilation.busy):
            yield
    finally:
        compilation.close()


class _Compilation:
    """numba's own lock lets only one thread in here at a time."""

    def __init__(self, say: Callable[[str], None]) -> None:
        self._say = say
        self._named: set[str] = set()
        self._others: dict[str, subprocess.Popen[bytes]] = {}
        self._depth = 0
        self._closed = threading.Event()

    def busy(self, change: int) -> None:
        self._depth += change

    def close(self) -> None:
        self._closed.set()
        for process in self._others.values():
            process.kill()
            process.wait()

    def missed(self, what: Compiling) -> None:
        part, kept = next((part for part in _PARTS if what.module.startswith(f"{part}.")), ""), what.kept
        if part in self._others:
            self._depth += 1
            self._others[part].wait()  # If it failed, this process compiles the part after all.
            self._depth -= 1
        if part in self._named or not part:
            return
        if not self._named:
            advice = "No folder can be written, so every run must. Set NUMBA_CACHE_DIR to one that can."
            self._say(f"Compiling what this run needs. {'Later runs start at once.' if kept else advice}")
            threading.Thread(target=self._keep_talking, daemon=True).start()
        self._name(part)
        if kept and (partner := _PARTNERS.get(part)) and partner not in self._named and _has_second_core():
            self._others[partner] = _compile_elsewhere(partner)
            self._name(partner, ", on a second core")

    def _name(self, part: str, where: str = "") -> None:
        self._named.add(part)
        self._say(f"  {_PARTS[part]}{where}")

    def _keep_talking(self) -> None:
        start = time.monotonic()
        while not self._closed.wait(_QUIET_SECONDS):
            if self._depth:
                self._say(f"  still compiling, after {time.monotonic() - start:.0f} s")


def _has_second_core() -> bool:
    return (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1) > 1


def _compile_elsewhere(part: str) -> subprocess.Popen[bytes]:
    """A process that solves a small column, and so leaves the solver in the cache."""
    words = [sys.executable, "-P", "-c", _SMALL_JOB.format(part=part)]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    silent = subprocess.DEVNULL
    return subprocess.Popen(words, stdin=silent, stdout=silent, stderr=silent, env=environment)
