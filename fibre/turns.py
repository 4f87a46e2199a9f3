"""Threads that take turns at the interpreter.

Left alone, two threads that both have Python to run swap its lock every few milliseconds. So they finish together,
run their kernels together, and then need the interpreter together again. If each finishes its Python first, one
runs its kernels while the other has the interpreter.
"""

from collections.abc import Callable
from contextvars import ContextVar
from threading import Lock
from typing import Any, TypeVar

Result = TypeVar("Result")

_TURN: "ContextVar[Lock | None]" = ContextVar("turn", default=None)  # The lock that this thread holds.


def in_turn(turn: Lock, work: Callable[..., Result], *arguments: Any) -> Result:
    """Do some work, while no other thread that shares this lock does. Its kernels run `out_of_turn`."""
    with turn:
        token = _TURN.set(turn)
        try:
            return work(*arguments)
        finally:
            _TURN.reset(token)


def out_of_turn(work: Callable[..., Result], *arguments: Any) -> Result:
    """Do work that hardly needs the interpreter. If this thread has the turn, another gets it meanwhile."""
    if (turn := _TURN.get()) is None:
        return work(*arguments)
    token = _TURN.set(None)
    turn.release()
    try:
        return work(*arguments)
    finally:
        turn.acquire()
        _TURN.reset(token)
