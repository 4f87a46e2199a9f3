"""Studies on a real Dask scheduler and worker processes, all on loopback."""

import importlib.util
import json
import os
import socket

import pytest

import crosscheck
from crosscheck import InputError

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@pytest.fixture(autouse=True)
def dask_is_installed():
    if importlib.util.find_spec("distributed") is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)('needs Dask: pip install "column-crosscheck[cluster]"')


@pytest.fixture
def scheduler(start, until, tmp_path):
    file = tmp_path / "scheduler.json"
    process = start("-m", "distributed.cli.dask_scheduler", *LOOPBACK, "--port", 0, "--scheduler-file", file)
    until(lambda: process.poll() is not None or (file.exists() and file.read_text().rstrip("\n").endswith("\n}")))
    return process, json.loads(file.read_text())["address"]


def test_a_cluster_writes_the_same_bytes_though_a_busy_worker_is_killed(longer, out, scheduler, start, tmp_path):
    from distributed import Client

    address, killed = scheduler[1], []
    options = (*LOOPBACK, "--no-nanny", "--nthreads", 1, "--local-directory", tmp_path)
    workers = {name: start("-m", "distributed.cli.dask_worker", address, "--name", name, *options) for name in "ab"}
    with Client(address, set_as_default=False) as client:
        client.wait_for_workers(2, timeout=120)
        names = {place: worker["name"] for place, worker in client.scheduler_info()["workers"].items()}

        def kill_one(done, total):
            busy = [place for place, tasks in client.processing().items() if tasks] if done and not killed else []
            if busy:
                killed.append(workers[names[busy[0]]])
                killed[0].kill()

        crosscheck.study(longer[0], out, scheduler=address, timeout=120, progress=kill_one)
    assert killed[0].wait() != 0
    assert out.read_bytes() == longer[1]


def test_a_scheduler_without_workers_is_waited_for_and_its_death_is_a_clear_error(small, out, scheduler, monkeypatch):
    from crosscheck.parallel import dispatch, workers

    process, address = scheduler
    notices = []
    monkeypatch.setattr(dispatch, "_WATCH_SECONDS", 0.05)
    logger = workers.logging.getLogger(workers.__name__)
    monkeypatch.setattr(logger, "warning", lambda *words: (notices.append(words[0]), process.kill()))
    with pytest.raises(InputError, match="no longer answers"):
        crosscheck.study(small[0], out, scheduler=address, timeout=5)
    assert "Waiting for a worker" in notices[0]


def test_a_malformed_address_is_bad_input(small, out, command):
    run = command("study", small[0], "--out", out, "--scheduler", "127.0.0.1:port")
    assert (run.exit_code, "is no address" in run.stderr) == (2, True)


@pytest.mark.parametrize("listens", [False, True])
def test_a_scheduler_that_does_not_answer_is_a_clear_error(small, out, command, listens):
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        if listens:
            silent.listen()
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        run = command("study", small[0], "--out", out, "--scheduler", address, "--timeout", 0.3)
    assert run.exit_code == 2
    assert f"the scheduler at {address} does not answer" in run.stderr
