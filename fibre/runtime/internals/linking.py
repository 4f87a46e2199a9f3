"""Compiling a kernel only as far as its callers need it.

numba optimises every function, with all that it calls, and turns it into machine code. A kernel is only ever
linked into its caller, which does all that again, so a call tree ten deep is compiled ten times over. Here a
kernel stops at LLVM's intermediate form, and is linked once, into the function that Python calls.
"""

import gc
from graphlib import TopologicalSorter
from typing import Any

import numba
from numba.core import cgutils, codegen, compiler, compiler_machinery, targetconfig
from numba.extending import intrinsic


class _NoMachineCode:
    """numba's code generator, for a library that it has never been given."""

    def __init__(self, real: Any) -> None:
        self._real = real

    def __getattr__(self, name: str) -> Any:
        return getattr(self._real, name)

    def set_env(self, name: str, environment: object) -> None:
        """A kernel uses no Python object, so it needs no environment."""


class _ForLinking(codegen.JITCodeLibrary):  # type: ignore[misc]
    @property
    def codegen(self) -> _NoMachineCode:
        return _NoMachineCode(self._codegen)

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def finalize(self) -> None:
        self._finalized = True

    def _get_module_for_linking(self) -> Any:
        """This kernel with all that it calls. LLVM takes a function only once its caller is there."""
        calls: dict[Any, list[Any]] = {}
        waiting = [self]
        while waiting:
            library = waiting.pop()
            if library not in calls:
                calls[library] = library._linking_libraries if isinstance(library, _ForLinking) else []
                waiting += calls[library]
        *others, own = map(codegen.JITCodeLibrary._get_module_for_linking, TopologicalSorter(calls).static_order())
        whole = own.clone()
        for module in reversed(others):
            whole.link_in(module, preserve=True)
        return whole


class _Passes(compiler_machinery.PassManager):  # type: ignore[misc]
    def run(self, state: Any) -> None:
        """numba compiles a function anew for each set of options that its callers have, so all show it the same.

        Collecting garbage among the millions of objects that it makes would add a tenth to the time.
        """
        shown = compiler.Flags()
        shown.nrt, shown.fastmath, shown.error_model = True, state.flags.fastmath, state.flags.error_model
        collecting = gc.isenabled()
        gc.disable()
        try:
            with targetconfig.ConfigStack().enter(shown):
                super().run(state)
        finally:
            if collecting:
                gc.enable()


class _Entry(compiler.Compiler):  # type: ignore[misc]
    unused: frozenset[str] = frozenset()

    def define_pipelines(self) -> list[_Passes]:
        passes, usual = _Passes("nopython"), compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        passes.passes = [each for each in usual.passes if each[0].__name__ not in self.unused]
        passes.finalize()
        return [passes]


class _Kernel(_Entry):
    unused = frozenset({"NopythonRewrites", "InlineClosureLikes"})  # It has no array expression, and no closure.

    def __init__(self, typing_context: Any, target_context: Any, library: Any, *others: Any) -> None:
        super().__init__(typing_context, target_context, _ForLinking(target_context.codegen(), "kernel"), *others)


@intrinsic  # type: ignore[untyped-decorator]
def copy_record(_: Any, target: Any, source: Any) -> Any:
    """Overwrite one record with another. An assignment would move it byte by byte."""

    def generate(context: Any, builder: Any, _: Any, records: Any) -> None:
        cgutils.raw_memmove(builder, *records, context.get_constant(numba.intp, target.size), 1)

    return numba.void(target, source), generate


FOR_ENTRIES = {"no_cfunc_wrapper": True, "pipeline_class": _Entry}
FOR_KERNELS = {"no_cfunc_wrapper": True, "pipeline_class": _Kernel}
