"""Compiled painters release Python's lock, so a thread of their own lets them use another core."""

import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress

_LONGEST_WAIT_S = 0.001
_LONGEST_FRAME_S = 0.05  # the longest that `wait_for_frame_end` waits
_BETWEEN_FRAMES = threading.Event()
_BETWEEN_FRAMES.set()


@contextmanager
def drawing_a_frame() -> Iterator[None]:
    """Mark the time in which a frame is drawn, for `wait_for_frame_end`."""
    _BETWEEN_FRAMES.clear()
    try:
        yield
    finally:
        _BETWEEN_FRAMES.set()


def wait_for_frame_end() -> None:
    """Wait until no frame is being drawn. Work that often needs Python's lock calls this between its slices."""
    _BETWEEN_FRAMES.wait(_LONGEST_FRAME_S)


def _lower_priority() -> None:
    """Ask Linux not to push the window's thread off its core when this thread is woken."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.sched_setscheduler(0, os.SCHED_BATCH, os.sched_param(0))


class Worker:
    """A worker runs one painter at a time on its own thread."""

    def __init__(self, name: str) -> None:
        self._thread = ThreadPoolExecutor(1, name, _lower_priority)

    def start(self, painter: Callable[..., object], *arguments: object) -> Future[float]:
        """Start a painter, and return a future of the seconds of processor time that it takes.

        This waits a moment for it to begin, since the thread needs the lock until then.
        """
        begun = threading.Event()

        def work() -> float:
            start = time.thread_time()
            begun.set()
            painter(*arguments)
            return time.thread_time() - start

        future = self._thread.submit(work)
        begun.wait(_LONGEST_WAIT_S)
        return future
