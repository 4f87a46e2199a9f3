"""Where the columns are solved: this machine's processes, or a Dask cluster."""

import logging
import os
import pickle
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any, NamedTuple

from fibre import InputError

_AHEAD = 3  # Tasks handed out for each worker, so that none waits for a slow one at the head of the queue.
_LEAST_TASKS = 256  # For an executor whose size is not known, or may grow.
_MOST_ON_WINDOWS = 60  # It cannot wait for more processes at once.
_WORTH_A_START = 2.0  # Seconds of work. A new process takes about half of that to import the solvers.
_IDLE_SECONDS = 20  # After these, a process ends. Until then, the next study of a script need not start it again.
_ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}  # Each process has one core.


class Pool(NamedTuple):
    """An executor, its `workers` as far as they are known, and how many tasks it may hold.

    This process may be one that `takes_part`, and then works alone on a job of less than `least_seconds`.
    `watch` is called when the workers are slow, and raises if the executor is dead.
    """

    executor: Executor
    workers: int
    tasks: int
    takes_part: bool = False
    least_seconds: float = 0.0
    watch: Callable[[], None] = lambda: None


def cores() -> int:
    """The number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def borrowed(executor: Executor, workers: int | None) -> Pool:
    """A caller's executor, which is the caller's to shut down."""
    workers = workers or cores()
    return Pool(executor, workers, max(_LEAST_TASKS, _AHEAD * workers))


@contextmanager
def local(workers: int | None, at_once: bool = False) -> Iterator[Pool]:
    """This process and `workers` - 1 others, which start with their first task.

    They are loky's, which do not import the caller's script. So that needs no `__main__` guard. They wait a while
    for the next job, unless this one is cut short.
    """
    others = min((workers or cores()) - 1, _MOST_ON_WINDOWS if sys.platform == "win32" else sys.maxsize)
    executor = _Processes(others)
    try:
        yield Pool(executor, others + 1, _AHEAD * others, True, 0.0 if at_once else _WORTH_A_START)
    except BaseException:
        executor.shutdown()
        raise


class _Processes(Executor):
    """Other processes on this machine. Until there is a task, loky is not even imported."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._started: Any = None

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        if self._started is None:
            import loky

            self._started = loky.get_reusable_executor(
                self._count, timeout=_IDLE_SECONDS, initializer=_follow_parent, env=_ONE_THREAD
            )
        future: Future[Any] = self._started.submit(fn, *args, **kwargs)
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        if self._started is not None:
            self._started.shutdown(kill_workers=True)


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and end with it even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = os.getppid()

    def wait() -> None:
        while os.getppid() == parent:
            time.sleep(1)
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
