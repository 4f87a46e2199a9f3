"""The program in a user's surroundings: their own files, an old terminal, a damaged cache, a closed pipe."""

import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

from crosscheck.cli import first_run
from crosscheck.display.spelling import spell_out_symbols
from crosscheck.parallel import workers
from fibre.runtime.events import Compiling, announce

ROOT = Path(__file__).parents[3]
KERNEL = "from fibre.runtime.compiling import entry\n\n@entry\ndef double(x):\n    return 2 * x\n"
DOUBLE = """
from fibre.runtime.events import listening
import kernel
misses = []
with listening(misses.append, lambda change: None):
    print(kernel.double(21), [miss.kept for miss in misses])
"""


@pytest.fixture
def python(tmp_path):
    """Run Python in an empty folder, with numba's cache in `cache` there."""
    environment = {key: value for key, value in os.environ.items() if not key.startswith("NUMBA_")}
    environment |= {"PYTHONPATH": str(ROOT), "NUMBA_CACHE_DIR": str(tmp_path / "cache")}

    def run(*words, **more):
        return subprocess.run(
            [sys.executable, *words], cwd=tmp_path, env=environment | more, capture_output=True, text=True
        )

    return run


@pytest.mark.parametrize(("name", "part"), [("fem", "checking"), ("fibre", "cases"), ("meshes", "papers")])
def test_own_file_with_the_name_of_a_package_is_named_with_the_fix(python, tmp_path, name, part):
    (tmp_path / f"{name}.py").write_text("")
    result = python("-c", f"import crosscheck.display.text; print('harmless so far'); import crosscheck.{part}")
    assert result.stdout == "harmless so far\n"
    assert f"{name}.py hides" in result.stderr
    assert f"rename it, for example to my_{name}.py" in result.stderr


def test_command_runs_beside_an_own_fibre_py(python, tmp_path):
    (tmp_path / "fibre.py").write_text("")
    assert "[section]" in python("-m", "crosscheck", "new").stdout


def test_damaged_cache_is_compiled_again_and_mended(python, tmp_path):
    (tmp_path / "kernel.py").write_text(KERNEL)
    assert python("-c", DOUBLE).stdout == "42 [True]\n"
    for pattern in "*.nbc", "*.nbi":
        (file,) = (tmp_path / "cache").rglob(pattern)
        file.write_bytes(b"")
        assert python("-c", DOUBLE).stdout == "42 [True]\n"
    assert python("-c", DOUBLE).stdout == "42 []\n"
    file.unlink()
    file.mkdir()  # Now it can be neither read nor written.
    assert python("-c", DOUBLE).stdout == "42 [True]\n"


def test_solver_runs_where_no_cache_can_be_written(python, tmp_path):
    (tmp_path / "kernel.py").write_text(KERNEL)
    for name in "cache", "__pycache__":
        (tmp_path / name).write_text("a file, where a folder should be")
    homes = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "LOCALAPPDATA"), str(tmp_path / "cache"))
    assert python("-c", DOUBLE, **homes).stdout == "42 [False]\n"


@pytest.mark.parametrize("kept", [True, False])
def test_first_run_names_each_solver_once_and_compiles_its_partner_meanwhile(monkeypatch, kept):
    said, started = [], []
    monkeypatch.setattr(first_run, "_has_second_core", lambda: True)
    monkeypatch.setattr(
        first_run,
        "_compile_elsewhere",
        lambda part: started.append(part) or subprocess.Popen([sys.executable, "-c", ""]),
    )
    with first_run.compiling_aloud(said.append):
        for module in "fibre.classic.plane.kernel.one", "fibre.classic.plane.kernel.two", "fem.plane.kernel.one":
            announce(Compiling(module, kept))
    assert started == ["fem"] * kept
    assert ("NUMBA_CACHE_DIR" in said[0]) != kept
    assert said[1:] == ["  the finite differences", "  the finite elements" + ", on a second core" * kept]


@pytest.mark.parametrize(("fault", "status"), [(MemoryError, 3), (EOFError, 3), (OSError, 3), (KeyboardInterrupt, 130)])
def test_exit_status_1_is_only_ever_a_verdict(command, monkeypatch, fault, status):
    def write_file(*_):
        raise fault

    monkeypatch.setattr("crosscheck.reading.files.write_file", write_file)
    result = command("new", "case.toml")
    assert result.exit_code == status
    assert "Traceback" not in result.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="Windows reports a closed pipe as an invalid argument")
def test_closed_pipe_ends_the_run_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run(
        [sys.executable, "-m", "crosscheck", "new"], cwd=ROOT, stdout=writer, stderr=subprocess.PIPE
    )
    os.close(writer)
    assert (result.returncode, result.stderr) == (141, b"")


@pytest.mark.parametrize(
    ("encoding", "shown"),
    [("cp1252", "lambda_bar ± alpha mm^4 mm² sqrt Lódz"), ("ascii", "lambda_bar +/- alpha mm^4 mm^2 sqrt Lodz")],
)
def test_old_terminal_gets_symbols_spelt_out(monkeypatch, encoding, shown):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(raw := io.BytesIO(), encoding))
    spell_out_symbols()
    print("λ̄ ± α mm⁴ mm² √ Lódź", end="", flush=True)
    assert raw.getvalue().decode(encoding) == shown


def test_processes_on_windows_are_capped_at_61(monkeypatch):
    """The limit is that of Python's ProcessPoolExecutor."""
    monkeypatch.setattr(sys, "platform", "win32")
    with workers.local(128) as pool:
        assert pool.workers == 61
