"""Waiting for other threads so that Ctrl-C, or a notebook's stop button, is heard meanwhile.

On Windows nothing interrupts a wait that has no time-out.
"""

import contextlib
import os
import queue
import threading
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from concurrent import futures
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

T = TypeVar("T")
_Inbox = queue.SimpleQueue[tuple[Callable[[], Any], Future[Any]]]
_PATIENCE = 0.1  # seconds
# By process number, since a forked child has none of its parent's threads.
_idle: dict[int, list[_Inbox]] = defaultdict(list)


def first_done(pending: Collection[Future[T]]) -> set[Future[T]]:
    """Those that have ended, as soon as there is one."""
    while not (done := futures.wait(pending, _PATIENCE, futures.FIRST_COMPLETED).done):
        pass
    return done


def outcome(future: Future[T]) -> T:
    """Its result, or its error."""
    first_done([future])
    try:
        return future.result()
    finally:
        # An error's traceback must not lead back to it, or what failed keeps its memory.
        del future


@contextlib.contextmanager
def background(threads: int | None = 1) -> Iterator[ThreadPoolExecutor]:
    """A pool whose work is waited for at the end, unless the user interrupts."""
    pool = ThreadPoolExecutor(threads)
    try:
        yield pool
        interruptibly(pool.shutdown)
    except Exception:
        interruptibly(lambda: pool.shutdown(cancel_futures=True))
        raise
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def interruptibly(work: Callable[[], T]) -> T:
    """Run a call that cannot be interrupted on another thread. An interrupt abandons it.

    The threads are used again, because OpenMP keeps a team for every thread that has called it.
    """
    return outcome(_started(work))


def _started(work: Callable[[], T]) -> Future[T]:
    try:
        inbox = _idle[os.getpid()].pop()
    except IndexError:
        inbox = _Inbox()
        threading.Thread(target=_serve, args=(inbox,), daemon=True).start()
    future: Future[T] = Future()
    inbox.put((work, future))
    return future


def _serve(inbox: _Inbox) -> None:
    while True:
        work, future = inbox.get()
        settle: Callable[[Any], None]
        try:
            settle, value = future.set_result, work()
        except Exception as error:
            settle, value = future.set_exception, error.with_traceback(None)
        del work
        # Idle before the caller wakes, or its next call would start another thread.
        _idle[os.getpid()].append(inbox)
        settle(value)
        del future, settle, value
