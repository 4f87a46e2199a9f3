"""The threads of a study."""

import gc
import sys
import threading

import pytest

from crosscheck.studies.relay import Relay
from fibre.batching import aside, finish, timed

WAIT = 30  # Seconds. Only a test that fails waits so long.


async def doubled(number, rounds):
    for _ in range(rounds):
        number = await aside(lambda number=number: 2 * number)
    return number


@pytest.mark.parametrize("workers", [1, 2, 7])
def test_each_batch_gets_its_own_result(workers):
    with Relay(workers) as relay:
        futures = [relay.submit(doubled, number, number % 4) for number in range(200)]
        assert [future.result(WAIT) for future in futures] == [number * 2 ** (number % 4) for number in range(200)]


def test_every_thread_can_have_work_that_was_set_aside():
    meeting = threading.Barrier(3, timeout=WAIT)

    async def meet():
        return await aside(meeting.wait)

    with Relay(3) as relay:
        futures = [relay.submit(meet) for _ in range(3)]
        assert sorted(future.result(WAIT) for future in futures) == [0, 1, 2]


def test_no_two_threads_run_the_python_of_a_batch_at_once():
    inside = threading.Lock()

    async def step():
        for _ in range(3):
            assert inside.acquire(blocking=False)
            threading.Event().wait(1e-4)  # This lets go of the interpreter.
            inside.release()
            await aside(int)

    with Relay(4) as relay:
        assert [future.exception(WAIT) for future in [relay.submit(step) for _ in range(40)]] == [None] * 40


def test_error_in_work_that_was_set_aside_is_raised_in_its_batch_and_spares_the_others():
    async def divided(by, caught):
        try:
            return await aside(lambda: 1 / by)
        except caught:
            return "caught"

    with Relay(2) as relay:
        futures = [relay.submit(divided, *case) for case in ((0, ZeroDivisionError), (0, KeyError), (2, KeyError))]
        assert (futures[0].result(WAIT), futures[2].result(WAIT)) == ("caught", 0.5)
        assert isinstance(futures[1].exception(WAIT), ZeroDivisionError)


def test_relay_drops_a_batch_that_never_ends_and_leaves_the_interpreter_as_it_was():
    async def endless():
        while True:
            await aside(begun.set)

    async def clocked():
        return await timed(endless())

    begun, before = threading.Event(), (sys.getswitchinterval(), threading.active_count())
    with Relay(2) as relay:
        relay.submit(clocked)
        assert begun.wait(WAIT)
    assert sys.getswitchinterval() == pytest.approx(before[0])
    assert threading.active_count() <= before[1]
    assert gc.isenabled()


def test_batch_that_is_timed_has_the_same_result():
    result, seconds = finish(timed(doubled(3, 2)))
    assert result == 12
    assert seconds > 0
