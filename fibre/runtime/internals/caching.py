"""numba's cache on disk, made forgiving: whatever is wrong with it costs a compilation, and never the run."""

import functools
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from numba.core import serialize
from numba.core.caching import FunctionCache, NullCache
from numba.core.runtime import rtsys

from fibre.runtime.events import Compiling, announce


def cache(dispatcher: Any) -> None:
    """Put a cache of ours where cache=True would put numba's own."""
    try:
        dispatcher._cache = _OnDisk(dispatcher.py_func)
    except (RuntimeError, OSError):  # No folder can be written.
        dispatcher._cache = _Nowhere(dispatcher.py_func)


class _OnDisk(FunctionCache):  # type: ignore[misc]
    def load_overload(self, signature: object, context: object) -> object:
        if (found := self._load(signature, context)) is not None:
            return found
        announce(Compiling(self._py_func.__module__, kept=True))
        return self._load(signature, context)

    def _load(self, signature: object, context: object) -> object:
        """Only the runtime is needed. numba would import all that it can compile, which takes longer than loading."""
        try:
            rtsys.initialize(context)
            return self._load_overload(signature, context)
        except Exception:  # Unpickling a damaged file can raise anything.
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: object, compiled: object) -> None:
        with suppress(Exception):  # The disk is full, or a damaged index could not be replaced.
            super().save_overload(signature, compiled)


class _Nowhere(NullCache):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any]) -> None:
        self._module = function.__module__

    def load_overload(self, signature: object, context: object) -> None:
        announce(Compiling(self._module, kept=False))


def protect_from_interrupts() -> None:
    """numba unpickles a result's type through a Python function, and crashes if Ctrl-C raises an exception in that.

    Behind this cache, which is written in C, no Python runs after the first time.
    """
    serialize._numba_unpickle = functools.cache(serialize._numba_unpickle)
