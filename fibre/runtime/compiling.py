"""How kernels are compiled and cached."""

import functools
import hashlib
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from fibre.runtime.guard import COMPILER

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
Records = Any  # A structured array, or one row of it: numpy's types cannot name the fields.

Function = TypeVar("Function", bound=Callable[..., Any])

# Sums may be reordered, so that they vectorise, but NaN keeps its meaning: it marks a diverged step.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "fastmath": {"reassoc", "contract", "arcp", "nsz"}}
_FOR_KERNELS = _OPTIONS | COMPILER.for_kernels

copy_record = COMPILER.copy_record


def kernel(function: Function) -> Function:
    """Compile `function` into the compiled code that calls it. From Python it runs as written.

    A kernel cannot allocate. In return it does without reference counts, which would otherwise
    cost more than its arithmetic.
    """
    return cast(Function, register_jitable(**COMPILER.without_allocation, **_FOR_KERNELS)(function))


def inlined(function: Function) -> Function:
    """A `kernel` that is always merged into its caller, as the body of a loop must be if it is to vectorise."""
    return cast(Function, register_jitable(forceinline=True, **COMPILER.without_allocation, **_FOR_KERNELS)(function))


def allocating(function: Function) -> Function:
    """A `kernel` that may make arrays, for the work before and after a path."""
    return cast(Function, register_jitable(**_FOR_KERNELS)(function))


def entry(function: Function) -> Function:
    """Compile a brief function that Python calls, and cache it on disk.

    It keeps the GIL: waiting to get that back from another thread would take longer than the call.
    """
    return _cached(function, nogil=False)


def long_entry(function: Function) -> Function:
    """An `entry` that runs long enough to release the GIL."""
    return _cached(function, nogil=True)


def _cached(function: Function, nogil: bool) -> Function:
    # numba would keep stale code when a callee in another file changes, so the cache's name covers them all.
    function.__qualname__ += "_" + _digest(Path(inspect.getfile(function)).parent)
    compiled = numba.njit(nogil=nogil, **_OPTIONS, **COMPILER.for_entries)(function)
    COMPILER.cache(compiled)
    return cast(Function, compiled)


@functools.cache
def _digest(folder: Path) -> str:
    sources = [Path(__file__), Path(__file__).parents[1] / "thresholds.py", *sorted(folder.glob("*.py"))]
    sources += folder.parents[1].glob("averaging.py")  # A solver's kernels in the plane and in space share it.
    return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()[:12]
