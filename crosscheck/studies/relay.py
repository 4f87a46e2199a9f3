"""Threads for batches: one runs the Python of them all, and the others run what they set aside.

The interpreter serves one thread at a time in any case. Threads that each ran whole batches would often want it
at once, and a core would stand idle. Here a thread runs a kernel whenever one is waiting.
"""

import sys
import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Executor, Future
from typing import Any, NamedTuple

from fibre.batching import Batch

_SWITCH_SECONDS = 2e-4  # Between two kernels, a thread needs the interpreter for a moment. Its usual wait is 5 ms.


class _Errand(NamedTuple):
    """A batch under way, with the work that it has set aside, or else with what that work gave."""

    batch: Batch[Any]
    future: Future[Any]
    load: Any = None


class Relay(Executor):
    """An executor for functions that give a `Batch`. Those that are unfinished when it shuts down are dropped."""

    def __init__(self, workers: int) -> None:
        self._changed = threading.Condition()
        self._ready: deque[_Errand] = deque()
        self._aside: deque[_Errand] = deque()
        self._interpreter, self._busy, self._closed = 0, False, False  # The thread that last ran Python.
        self._usual_switch = sys.getswitchinterval()
        self._hurries = workers > 1 and self._usual_switch > 2 * _SWITCH_SECONDS
        if self._hurries:
            sys.setswitchinterval(_SWITCH_SECONDS)
        self._threads = [threading.Thread(target=self._work, args=(number,), daemon=True) for number in range(workers)]
        for thread in self._threads:
            thread.start()

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        errand = _Errand(fn(*args, **kwargs), Future())
        errand.future.set_running_or_notify_cancel()
        with self._changed:
            self._ready.append(errand)
            self._changed.notify()
        return errand.future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        if self._hurries:
            sys.setswitchinterval(self._usual_switch)
        with self._changed:
            self._closed = True
            self._changed.notify_all()
        for thread in self._threads if wait else ():
            thread.join()
        with self._changed:
            for errand in (*self._ready, *self._aside):
                errand.batch.close()

    def _work(self, number: int) -> None:
        while chosen := self._choose(number):
            errand, resumes = chosen
            try:
                passed = errand._replace(load=errand.batch.send(errand.load) if resumes else errand.load())
            except StopIteration as end:
                passed = None
                errand.future.set_result(end.value)
            except BaseException as error:
                passed = None
                errand.future.set_exception(error)
            with self._changed:
                self._busy &= not resumes
                if passed and resumes:
                    self._aside.append(passed)
                elif passed:
                    self._ready.appendleft(passed)  # Batches that have begun go first, so that few are in memory.
                self._changed.notify()

    def _choose(self, number: int) -> tuple[_Errand, bool] | None:
        """The next errand, and whether it is Python. A thread takes that over only if it has nothing else to do."""
        with self._changed:
            while not self._closed:
                if self._ready and not self._busy and (number == self._interpreter or not self._aside):
                    self._interpreter, self._busy = number, True
                    return self._ready.popleft(), True
                if self._aside:
                    return self._aside.popleft(), False
                self._changed.wait()
        return None
