"""Orders that wait while their slow part is done on another thread, so that the ship sails on meanwhile."""

import sys
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Generic, TypeVar

from sim.base.errors import InputError
from sim.link.source import SwitchableSource
from sim.orders.directives import SeaChange

MOST_WAITING = 16
_SWITCH_INTERVAL = 0.0002  # seconds; a beat needs Python's lock many times, and would wait 5 ms for it at each

T = TypeVar("T")


class DeferredOrders(Generic[T]):
    """Orders for the wind and the sea keep their turn among themselves, since each builds on the last."""

    def __init__(self, source: SwitchableSource) -> None:
        self._source, self._thread = source, ThreadPoolExecutor(1, "groundwork")
        self._waiting: deque[tuple[SeaChange, T]] = deque()
        self._running: Future[object] | None = None  # for the first of them

    @property
    def is_full(self) -> bool:
        return len(self._waiting) >= MOST_WAITING

    def add(self, order: SeaChange, request: T) -> None:
        self._waiting.append((order, request))

    def ready(self) -> Iterator[T]:
        """The requests that are now quick to carry out. Carry out each before taking the next."""
        while self._waiting:
            if not self._running and (work := self._work_for(self._waiting[0][0])):
                self._running = self._thread.submit(_run_at_low_priority, work)
            if self._running and not self._running.done():
                return
            self._running = None  # if it failed, so will the order, and that is answered
            yield self._waiting.popleft()[1]

    def close(self) -> None:
        self._thread.shutdown(cancel_futures=True)

    def _work_for(self, order: SeaChange) -> Callable[[], object] | None:
        try:
            return self._source.groundwork(order)
        except InputError:
            return None


def _run_at_low_priority(work: Callable[[], object]) -> None:
    usual = sys.getswitchinterval()
    sys.setswitchinterval(_SWITCH_INTERVAL)
    try:
        work()
    finally:
        sys.setswitchinterval(usual)
