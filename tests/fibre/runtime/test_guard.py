"""Whatever a later numba renames or removes, the product imports, and compiles with plain numba."""

import subprocess
import sys

import pytest

from fibre.runtime import guard

KERNELS = """
import numpy as np
from fibre.runtime import guard
from fibre.runtime.compiling import copy_record, entry, inlined, kernel

@inlined
def doubled(value):
    return 2 * value

@kernel
def copy(records):
    copy_record(records[1], records[0])

@entry
def total(records):
    copy(records)
    return doubled(records[1].count) + records[1].pair[1]

records = np.array([(3, (1.0, 0.5)), (0, (0.0, 0.0))], [("count", "i8"), ("pair", "f8", 2)])
print(guard.COMPILER is guard.PLAIN, total(records))
"""
# numba needs its own internals in order to compile, so they are hidden only while the product is imported.
HIDE = """
import importlib, operator, numba
module, (*path, name) = importlib.import_module("numba.core.{0}"), "{1}".split(".")
owner = operator.attrgetter(".".join(path))(module) if path else module
owner = next((base for base in getattr(owner, "__mro__", ()) if name in vars(base)), owner)
kept = vars(owner)[name]
delattr(owner, name)
import fibre
setattr(owner, name, kept)
"""


def run(tmp_path, before):
    (script := tmp_path / "kernels.py").write_text(before + KERNELS)
    result = subprocess.run([sys.executable, script], capture_output=True, text=True, check=False)
    return result.stdout.strip() or result.stderr


@pytest.mark.parametrize(
    ("module", "name"),
    [
        ("codegen", "JITCodeLibrary"),
        ("codegen", "JITCodeLibrary._get_module_for_linking"),
        ("caching", "NullCache"),
        ("cgutils", "raw_memmove"),
        ("compiler", "DefaultPassBuilder.define_nopython_pipeline"),
    ],
)
def test_missing_internal_leaves_plain_numba(tmp_path, module, name):
    assert run(tmp_path, HIDE.format(module, name)) == "True 6.5"


def test_newer_numba_is_used_plainly(tmp_path):
    newer = "import numba\nnumba.version_info = numba.version_info._replace(short=(9, 0))\n"
    assert run(tmp_path, newer) == "True 6.5"


def test_tested_numba_has_every_internal(tmp_path):
    assert run(tmp_path, "") == f"{guard.numba.version_info.short > guard.NEWEST_TESTED} 6.5"


INTERRUPTED = """
import random, signal, fem, fibre
from fibre import classic
column = fibre.Column(fibre.Rectangle(60, 40), fibre.ElasticPlastic(210000, 235), 2000)
fem.collapse(column), classic.collapse(column), signal.signal(signal.SIGALRM, signal.default_int_handler)
for _ in range(300):
    try:
        signal.setitimer(signal.ITIMER_REAL, random.uniform(1e-4, 2e-3))
        while True:
            fem.collapse(column), classic.collapse(column)
    except (KeyboardInterrupt, SystemError):
        pass
"""


@pytest.mark.skipif(sys.platform == "win32" or guard.COMPILER is guard.PLAIN, reason="It needs timers and internals.")
def test_an_interrupt_within_a_kernel_does_not_crash_the_process():
    assert subprocess.run([sys.executable, "-c", INTERRUPTED], check=False).returncode == 0
