"""Where the columns are solved: threads, processes, or a Dask cluster."""

import logging
import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, NamedTuple

from crosscheck.studies.relay import Relay
from fibre import InputError

_AHEAD = 4  # Tasks handed out for each worker, so that none waits for a slow one at the head of the queue.
_LEAST_TASKS = 256  # For an executor whose size is not known, or may grow.
_MOST_ON_WINDOWS = 61  # ProcessPoolExecutor refuses more there.


class Pool(NamedTuple):
    """An executor, its `workers` as far as they are known, and how many tasks it may hold.

    `watch` is called when they are slow, and raises if it is dead.
    """

    executor: Executor
    workers: int
    tasks: int
    watch: Callable[[], None] = lambda: None


def cores() -> int:
    """The number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def borrowed(executor: Executor, workers: int | None) -> Pool:
    """A caller's executor, which is the caller's to shut down."""
    workers = workers or cores()
    return Pool(executor, workers, max(_LEAST_TASKS, _AHEAD * workers))


@contextmanager
def local(workers: int, processes: bool) -> Iterator[Pool]:
    """Threads or processes on this machine."""
    if processes and sys.platform == "win32":
        workers = min(workers, _MOST_ON_WINDOWS)
    spawn = multiprocessing.get_context("spawn")  # Forking would copy the lock on the output, and numba's.
    with ProcessPoolExecutor(workers, spawn, _follow_parent) if processes else Relay(workers) as executor:
        yield Pool(executor, workers, _AHEAD * workers)


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and end with it even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=wait, daemon=True).start()


@contextmanager
def cluster(address: str, timeout: float) -> Iterator[Pool]:
    """The workers of a Dask scheduler, which must answer within `timeout` seconds, now and later."""
    client = _connect(address, timeout)
    idle = False

    def threads() -> int:
        try:
            return int(sum(_within(timeout, client.nthreads).values()))
        except Exception:  # Which one Dask raises depends on when the scheduler went.
            fix = "start it again, and run the study again: it goes on where it stopped"
            raise InputError("--scheduler", f"the scheduler at {address} no longer answers", fix) from None

    def watch() -> None:
        nonlocal idle
        was_idle, idle = idle, not threads()
        if idle and not was_idle:
            logging.getLogger(__name__).warning("Waiting for a worker. Start one with: dask worker %s", address)

    try:
        # Dask would take equal tasks for one, and `pure=False` also spares it hashing them.
        yield borrowed(_Sealed(client.get_executor(pure=False)), threads())._replace(watch=watch)
    finally:
        with suppress(Exception):
            _within(2, lambda: client.close(timeout=1))


class _Sealed(Executor):
    """Sends each task as bytes that only a worker opens.

    A scheduler unpickles what it is given. It would need this package, and be deaf while importing it.
    """

    def __init__(self, executor: Executor) -> None:
        self._executor = executor

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        return self._executor.submit(pickle.loads, pickle.dumps(_Call(partial(fn, *args, **kwargs))))


class _Call:
    """What unpickles as the result of a call."""

    def __init__(self, call: Callable[[], object]) -> None:
        self._call = call

    def __reduce__(self) -> tuple[Callable[[], object], tuple[()]]:
        return self._call, ()


def _within(seconds: float, call: Callable[[], Any]) -> Any:
    """The result of a call, or `TimeoutError`. Dask's own limit leaves out the greeting, which may never come."""
    answer: Future[Any] = Future()

    def run() -> None:
        try:
            answer.set_result(call())
        except BaseException as error:
            answer.set_exception(error if isinstance(error, Exception) else OSError(error))

    threading.Thread(target=run, daemon=True).start()
    return answer.result(min(seconds, threading.TIMEOUT_MAX))


def _connect(address: str, timeout: float) -> Any:
    try:
        from distributed import Client
        from distributed.comm.addressing import resolve_address
    except ImportError:
        raise InputError("--scheduler", "Dask is not installed", 'pip install "column-crosscheck[cluster]"') from None
    fix = "start one with dask scheduler, and give the address that it prints, such as tcp://127.0.0.1:8786"
    if not address.strip():  # Dask would start a cluster of its own.
        raise InputError("--scheduler", "the address is empty", fix)
    connect: Any = Client
    try:
        _within(timeout, lambda: resolve_address(address))  # A client that fails on this cannot be closed.
        return _within(timeout, lambda: connect(address, timeout=timeout, set_as_default=False))
    except (ValueError, TypeError):
        raise InputError("--scheduler", f'"{address}" is no address', fix) from None
    except Exception:
        problem = f"the scheduler at {address} does not answer (the limit is {timeout:g} s)"
        raise InputError("--scheduler", problem, fix) from None
