"""A thread for compiled painters, which release Python's lock and so use another core."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor

_LONGEST_WAIT_S = 0.001


class Worker:
    def __init__(self, name: str) -> None:
        self._thread = ThreadPoolExecutor(1, name)

    def start(self, painter: Callable[..., object], *arguments: object) -> Future[float]:
        """The future gives the seconds of processor time that it took.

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
