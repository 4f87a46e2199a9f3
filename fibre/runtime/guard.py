"""The one guard around numba's internals. If any is missing, or numba is newer than was tested, plain numba compiles.

The loads are then the same, but the first run and the kernels are slower, a damaged cache is not mended, and
Ctrl-C may crash the process.
"""

import pkgutil
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import numba
from numba import literal_unroll
from numba.extending import overload

NEWEST_TESTED = (0, 68)
INTERNALS = {  # Modules of `numba.core`, and what is used of each.
    "caching": "FunctionCache._load_overload FunctionCache.save_overload FunctionCache.flush NullCache.load_overload",
    "cgutils": "raw_memmove",
    "codegen": "JITCodeLibrary._optimize_functions JITCodeLibrary._get_module_for_linking JITCodeLibrary.finalize",
    "compiler": "Compiler.define_pipelines DefaultPassBuilder.define_nopython_pipeline Flags.no_cfunc_wrapper",
    "compiler_machinery": "PassManager.run PassManager.finalize",
    "runtime": "rtsys.initialize",
    "serialize": "_numba_unpickle",
    "targetconfig": "ConfigStack.enter",
}


class Compiler(NamedTuple):
    """numba's options for an entry, for a kernel, and for one that never allocates; and two tools.

    `cache` keeps a compiled entry on disk. `copy_record(target, source)` overwrites a record within a kernel.
    """

    for_entries: dict[str, Any]
    for_kernels: dict[str, Any]
    without_allocation: dict[str, Any]
    cache: Callable[[Any], None]
    copy_record: Callable[[Any, Any], None]


def _with_internals() -> Compiler | None:
    try:
        if numba.version_info.short > NEWEST_TESTED:
            return None
        for module, names in INTERNALS.items():
            for name in names.split():
                pkgutil.resolve_name(f"numba.core.{module}:{name}")
        from fibre.runtime.internals import caching, linking
    except Exception:  # A class that has changed can raise anything as it is subclassed.
        return None
    caching.protect_from_interrupts()
    return Compiler(linking.FOR_ENTRIES, linking.FOR_KERNELS, {"_nrt": False}, caching.cache, linking.copy_record)


def _cache(dispatcher: Any) -> None:
    with suppress(RuntimeError, OSError):  # No folder can be written.
        dispatcher.enable_caching()


def _copy_record(target: Any, source: Any) -> None:
    target[...] = source


@overload(_copy_record)  # type: ignore[untyped-decorator]
def _field_by_field(target: Any, source: Any) -> Callable[[Any, Any], None]:
    names = tuple(target.fields)

    def copy(target: Any, source: Any) -> None:
        for name in literal_unroll(names):
            target[name] = source[name]

    return copy


PLAIN = Compiler({}, {}, {}, _cache, _copy_record)
COMPILER = _with_internals() or PLAIN
