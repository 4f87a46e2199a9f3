"""The CSV: the same from any workers, and whole again after any kind of stop."""

import signal
import subprocess
import sys
from concurrent.futures import Executor, Future, ThreadPoolExecutor

import numpy as np
import pytest

import crosscheck
from crosscheck import InputError
from crosscheck.studies import running

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")


@pytest.mark.parametrize("options", [{"workers": 3}, {"workers": 2, "processes": True}])
def test_any_workers_write_the_same_bytes(small, out, options):
    crosscheck.study(small[0], out, **options)
    assert out.read_bytes() == small[1]


def test_script_without_a_main_guard_runs_once_and_its_other_process_solves_rows(small, out, tmp_path):
    script = f"""
import crosscheck
from crosscheck.parallel import workers
print("begun")
submit = workers._Processes.submit
workers._Processes.submit = lambda *given: print("handed out") or submit(*given)
crosscheck.study({str(small[0])!r}, {str(out)!r}, workers=2, processes=True)
"""
    (tmp_path / "script.py").write_text(script)
    run = subprocess.run([sys.executable, tmp_path / "script.py"], capture_output=True, text=True, check=True)
    assert (run.stdout.count("begun"), "handed out" in run.stdout, run.stderr) == (1, True, "")
    assert out.read_bytes() == small[1]


def test_small_study_starts_no_process(small, monkeypatch):
    monkeypatch.setattr(running.pools, "_WORTH_A_START", 3600.0)
    monkeypatch.delattr(running.pools._Processes, "submit")
    assert crosscheck.study(small[0], workers=4).counts["agree"] == 12


def test_a_callers_executor_writes_the_same_bytes_and_stays_open(small, out):
    with ThreadPoolExecutor(5) as executor:
        crosscheck.study(small[0], out, executor=executor)
        assert executor.submit(out.read_bytes).result() == small[1]


def test_rows_are_on_disk_as_they_are_counted_and_only_a_few_are_handed_out_ahead(write, out, monkeypatch):
    handed, solve = [], running.solve
    monkeypatch.setattr(running, "solve", lambda job, rows: handed.append(len(rows)) or solve(job, rows))

    def progress(done, total):
        assert out.read_bytes().count(b"\n") == done + 1
        if done > 20:
            assert sum(handed) < done + 1000
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        crosscheck.study(write(write.sample % 100_000), out, workers=1, progress=progress)


def test_a_file_cut_anywhere_is_completed_to_the_same_bytes_and_arrays(small, out):
    file, whole = small
    expected, header = crosscheck.study(file), whole.index(b"\n") + 1
    for cut in (0, 9, header - 1, header, header + 4, header + 60, len(whole) // 2, len(whole) - 1, len(whole)):
        out.write_bytes(whole[:cut])
        result = crosscheck.study(file, out)
        assert out.read_bytes() == whole
        assert result.resumed == max(whole[:cut].count(b"\n") - 1, 0)
        assert np.array_equal(result.fem_load, expected.fem_load)


@posix
@pytest.mark.parametrize(("stop", "status"), [("SIGINT", 130), ("SIGKILL", -9)])
def test_a_stopped_command_goes_on_with_no_row_lost_or_repeated(longer, out, start, until, stop, status):
    file, whole = longer
    # A process that starts in the background inherits an order to ignore Ctrl-C.
    script = "import signal; signal.signal(2, signal.default_int_handler); import crosscheck.__main__"
    process = start("-c", script, "study", file, "--out", out, "--workers", 1)
    until(lambda: process.poll() is not None or (out.exists() and out.read_bytes().count(b"\n") > 2))
    process.send_signal(signal.SIGSTOP)
    with pytest.raises(InputError, match="another process is writing"):
        crosscheck.study(file, out)
    process.send_signal(getattr(signal, stop))
    process.send_signal(signal.SIGCONT)
    assert process.wait() == status
    assert 1 < crosscheck.study(file, out).resumed < 200
    assert out.read_bytes() == whole


@posix
def test_a_full_disk_is_a_clear_error_that_leaves_whole_rows(small, out, command):
    import resource

    file, whole = small
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (900, limits[1]))  # A write is then cut short, and the next one fails.
    try:
        run = command("study", file, "--out", out)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert run.exit_code == 2
    assert "rows.csv: it cannot be written" in run.stderr and "make room" in run.stderr
    assert whole.startswith(out.read_bytes()) and out.read_bytes().endswith(b"\n")
    assert crosscheck.study(file, out).resumed > 0
    assert out.read_bytes() == whole


@pytest.mark.parametrize(
    ("old", "new"), [("seed = 3", "seed = 4"), ("= 12", "= 13"), ("h = 40", "h = 41"), ("material.fy", "material.E")]
)
def test_the_output_of_a_different_study_is_refused_and_kept(small, out, tmp_path, old, new):
    other, torn = tmp_path / "other.toml", small[1][:-200]
    other.write_text(small[0].read_text().replace(old, new))
    out.write_bytes(torn)
    with pytest.raises(InputError, match="different study"):
        crosscheck.study(other, out)
    assert out.read_bytes() == torn


def test_another_tolerance_makes_a_different_study_but_a_comment_or_a_new_name_does_not(small, out, tmp_path):
    out.write_bytes(small[1])
    with pytest.raises(InputError, match="different study"):
        crosscheck.study(small[0], out, tolerance=1e-4)
    (tmp_path / "moved.toml").write_text("# A comment.\n" + small[0].read_text())
    assert crosscheck.study(tmp_path / "moved.toml", out).resumed == 12


def test_a_changed_test_curve_stops_a_study_and_makes_a_different_one(write, out, tmp_path):
    def curve(fy):
        stress = np.linspace(0, 1.15 * fy, 80)
        rows = (f"{s / 70000 + 0.002 * (s / fy) ** 20:.8f},{s:.3f}" for s in stress)
        (tmp_path / "curve.csv").write_text("\n".join(["strain,stress (MPa)", *rows]))

    curve(250)
    case = write.bar.replace('"elastic-plastic"\nE = 210000\nfy = 235', '"table"\nfile = "curve.csv"')
    file = write("column.length = [900]", case)
    with pytest.raises(InputError, match="missing or changed"):
        crosscheck.study(file, out, progress=lambda done, total: curve(99))
    assert crosscheck.study(file, out).counts["agree"] == 1
    curve(250)
    with pytest.raises(InputError, match="different study"):
        crosscheck.study(file, out)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda lines: [b"my,own\n", b"1,2\n"],
        lambda lines: [b"no line end"],
        lambda lines: [lines[0], b"notes"],
        lambda lines: [line.replace(b"\n", b"\r\n") for line in lines],
        lambda lines: lines[:3] + lines[4:],
        lambda lines: lines + lines[-1:],
        lambda lines: [*lines, b"notes"],
        lambda lines: [line.replace(b"agree", b"fine") for line in lines],
    ],
)
def test_a_file_that_is_not_as_the_study_wrote_it_is_refused_and_kept(small, out, command, spoil):
    content = b"".join(spoil(small[1].splitlines(keepends=True)))
    out.write_bytes(content)
    run = command("study", small[0], "--out", out)
    assert (run.exit_code, out.read_bytes()) == (2, content)
    assert "left as it is" in run.stderr


def test_workers_that_die_stop_the_study_and_blame_no_sample(small, out):
    class Dying(Executor):
        def submit(self, *args):
            future = Future()
            future.set_exception(MemoryError())
            return future

    with pytest.raises(InputError, match="the workers failed"):
        crosscheck.study(small[0], out, executor=Dying())
    assert out.read_bytes().count(b"\n") == 1
