"""Telling the user's side of the program that numba is compiling, or how far a solver has come."""

import math
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, NamedTuple


class Compiling(NamedTuple):
    """A function of `module` is about to be compiled. It is `kept` for later runs if some folder can be written."""

    module: str
    kept: bool


_hearers: list[Callable[[str], None]] = []
_listeners: list[Callable[[Compiling], None]] = []


def refined(solver: str, meshes: int, error: float | None) -> None:
    """Tell that a solver has finished with so many meshes, and has this bound so far."""
    for hearer in _hearers:
        bound = f", ± {100 * error:.2g} % so far" if error and error < math.inf else ""
        hearer(f"{solver} has solved mesh {meshes}{bound}")


@contextmanager
def hearing_refinements(hearer: Callable[[str], None]) -> Iterator[None]:
    """Within this, `hearer` is told in words of each mesh that is solved."""
    _hearers.append(hearer)
    try:
        yield
    finally:
        _hearers.remove(hearer)


def announce(what: Compiling) -> None:
    """A listener may fill the cache before this returns."""
    for listener in _listeners:
        listener(what)


@contextmanager
def listening(on_miss: Callable[[Compiling], None], on_busy: Callable[[int], None]) -> Iterator[None]:
    """`on_miss` hears of each entry that the cache lacks. `on_busy` gets +1 and -1 around any compiling."""
    with ExitStack() as stack:
        _listeners.append(on_miss)
        stack.callback(_listeners.remove, on_miss)
        with suppress(ImportError, AttributeError):  # Without numba's events, a compilation is merely silent.
            from numba.core import event

            hooks = {"on_start": lambda *_: on_busy(1), "on_end": lambda *_: on_busy(-1)}
            listener: Any = type("Busy", (event.Listener,), hooks)()
            stack.enter_context(event.install_listener("numba:compile", listener))
        yield
