"""Who sails the runs: this machine's cores, or a Dask cluster."""

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from typing import Protocol

import msgspec

from scenarios.sweep.cargo import release
from scenarios.sweep.outcome import Outcome
from scenarios.sweep.worker import sail_case

LOST = msgspec.json.encode(Outcome(error="Its worker died each time that it was tried. It may need more memory."))
IN_HAND = 2  # runs that are given out for each worker, so that none waits

Job = tuple[str, bytes]
"""A run's name and its case, or its outcome."""


class Crew(Protocol):
    def sail(self, jobs: Iterable[Job]) -> Iterator[Job]:
        """Gives the outcomes as they come."""

    def close(self) -> None: ...


def cores() -> int:
    """That this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class OwnProcess:
    """One run at a time, here."""

    def __init__(self, cargo: bytes) -> None:
        self._cargo = cargo

    def sail(self, jobs: Iterable[Job]) -> Iterator[Job]:
        return ((name, sail_case(self._cargo, case, release())) for name, case in jobs)

    def close(self) -> None:
        pass


class Processes:
    """When one dies the whole pool goes with it. What was in hand is then tried singly, to find the run to blame."""

    def __init__(self, cargo: bytes, count: int) -> None:
        self._cargo, self._count = cargo, count
        self._others = set(multiprocessing.active_children())
        self._pool = self._new_pool()

    def sail(self, jobs: Iterable[Job]) -> Iterator[Job]:
        waiting, suspects, in_hand = iter(jobs), deque[Job](), dict[Future[bytes], Job]()
        while True:
            if is_alone := bool(suspects):
                job = suspects.popleft()
                in_hand[self._given(job)] = job
            while not is_alone and len(in_hand) < IN_HAND * self._count and (fresh := next(waiting, None)):
                in_hand[self._given(fresh)] = fresh
            if not in_hand:
                return
            done, _ = wait(in_hand, return_when=FIRST_COMPLETED)
            if any(future.exception() for future in done):
                done, _ = wait(in_hand)
                self._pool.shutdown()
                self._pool = self._new_pool()
            for future in done:
                job = in_hand.pop(future)
                if not future.exception():
                    yield job[0], future.result()
                elif is_alone:
                    yield job[0], LOST
                else:
                    suspects.append(job)

    def close(self) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)
        for worker in set(multiprocessing.active_children()) - self._others:
            worker.terminate()

    def _new_pool(self) -> ProcessPoolExecutor:
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # each worker has a core, and no more
        return ProcessPoolExecutor(self._count, multiprocessing.get_context("spawn"), _come_aboard, (self._cargo,))

    def _given(self, job: Job) -> Future[bytes]:
        try:
            return self._pool.submit(_sail_aboard, job[1], release())
        except BrokenProcessPool as error:
            lost = Future[bytes]()
            lost.set_exception(error)
            return lost


_aboard: list[bytes] = []  # in a worker, its cargo


def _come_aboard(cargo: bytes) -> None:
    _aboard.append(cargo)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the command stops its workers itself
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _sail_aboard(case: bytes, wanted_release: str) -> bytes:
    outcome = sail_case(_aboard[0], case, wanted_release)
    if not gc.get_freeze_count():  # the compiler's many objects need not be looked over in every later run
        gc.freeze()
    return outcome
