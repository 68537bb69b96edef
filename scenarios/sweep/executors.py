"""An executor sails a sweep's runs: in this process, on this machine's cores, or on a Dask cluster."""

import gc
import logging
import multiprocessing
import os
import signal
import threading
import uuid
import warnings
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from typing import Any, Protocol

import msgspec

from scenarios.sweep.outcome import RunOutcome
from scenarios.sweep.worker import release, sail_run
from sim.base.errors import InputError
from sim.base.remarks import remark

_WORKER_DIED = RunOutcome(error="Its worker died each time that it was tried. It may need more memory.")
_JOBS_PER_WORKER = 2  # runs that are given out for each worker, so that none waits
_TIMEOUT_S = 10
_LEAST_PENDING = 16  # so that workers who join find work
_POLL_S = 5.0

Job = tuple[str, bytes]  # a run's name, and its encoded input or outcome


class Executor(Protocol):
    """This is what a sweep needs of whatever sails its runs."""

    def sail(self, jobs: Iterable[Job]) -> Iterator[Job]:
        """Sail the jobs, and yield their outcomes as they come."""

    def close(self) -> None: ...


def usable_cores() -> int:
    """Return the number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class SerialExecutor:
    """This sails one run at a time, in this process."""

    def __init__(self, payload: bytes) -> None:
        self._payload = payload

    def sail(self, jobs: Iterable[Job]) -> Iterator[Job]:
        return ((name, sail_run(self._payload, run_input, release())) for name, run_input in jobs)

    def close(self) -> None:
        pass


class ProcessExecutor:
    """This uses a pool, which breaks if one process dies. Its runs are then tried singly, to find the one to blame."""

    def __init__(self, payload: bytes, count: int) -> None:
        self._payload, self._count = payload, count
        self._earlier_children = set(multiprocessing.active_children())
        self._pool = self._new_pool()

    def sail(self, jobs: Iterable[Job]) -> Iterator[Job]:
        waiting, suspects, pending = iter(jobs), deque[Job](), dict[Future[bytes], Job]()
        while True:
            if is_alone := bool(suspects):
                job = suspects.popleft()
                pending[self._submit(job)] = job
            while not is_alone and len(pending) < _JOBS_PER_WORKER * self._count and (fresh := next(waiting, None)):
                pending[self._submit(fresh)] = fresh
            if not pending:
                return
            done, _ = wait(pending, return_when=FIRST_COMPLETED)
            if any(future.exception() for future in done):
                done, _ = wait(pending)
                self._pool.shutdown()
                self._pool = self._new_pool()
            for future in done:
                job = pending.pop(future)
                if not future.exception():
                    yield job[0], future.result()
                elif is_alone:
                    yield job[0], msgspec.json.encode(_WORKER_DIED)
                else:
                    suspects.append(job)

    def close(self) -> None:
        self._pool.shutdown(wait=False, cancel_futures=True)
        for worker in set(multiprocessing.active_children()) - self._earlier_children:
            worker.terminate()

    def _new_pool(self) -> ProcessPoolExecutor:
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # each worker has a core, and no more
        return ProcessPoolExecutor(self._count, multiprocessing.get_context("spawn"), _init_worker, (self._payload,))

    def _submit(self, job: Job) -> Future[bytes]:
        try:
            return self._pool.submit(_sail_in_worker, job[1], release())
        except BrokenProcessPool as error:
            lost = Future[bytes]()
            lost.set_exception(error)
            return lost


_worker_payload: list[bytes] = []  # in a worker, its payload


def _init_worker(payload: bytes) -> None:
    _worker_payload.append(payload)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the command stops its workers itself
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _sail_in_worker(run_input: bytes, wanted_release: str) -> bytes:
    outcome = sail_run(_worker_payload[0], run_input, wanted_release)
    if not gc.get_freeze_count():  # the compiler's many objects need not be looked over in every later run
        gc.freeze()
    return outcome


class DaskExecutor:
    """This uses a cluster. The payload is a task of its own, so the scheduler keeps it for workers that join later."""

    def __init__(self, payload: bytes, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError('--scheduler needs Dask. Install it with: pip install "deadslow[cluster]"') from None
        self._dask: Any = distributed
        self._address, self._sweep = address, uuid.uuid4().hex
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        self._client = self._connect()
        with warnings.catch_warnings(action="ignore"):  # that it is large, which is why it goes only once
            self._payload = self._client.submit(bytes, payload, key=f"payload-{self._sweep}")

    def sail(self, jobs: Iterable[Job]) -> Iterator[Job]:
        waiting, pending = iter(jobs), dict[Any, str]()
        try:
            while True:
                threads = sum(self._client.nthreads().values())
                if not threads:
                    remark(f"The scheduler at {self._address} has no workers. The sweep waits for one.")
                while len(pending) < max(_JOBS_PER_WORKER * threads, _LEAST_PENDING) and (job := next(waiting, None)):
                    pending[self._client.submit(sail_run, self._payload, job[1], release(), pure=False)] = job[0]
                if not pending:
                    return
                with suppress(TimeoutError):
                    self._dask.wait(list(pending), _POLL_S, return_when="FIRST_COMPLETED")
                for future in [future for future in pending if future.done()]:
                    yield pending.pop(future), self._outcome_of(future)
        except (OSError, CancelledError, self._dask.client.ClosedClientError):
            raise InputError(
                f"--scheduler: the scheduler at {self._address} was lost. Start it again, and give the same command "
                "to go on."
            ) from None

    def close(self) -> None:
        with suppress(Exception):  # the scheduler may be gone
            self._client.close(timeout=_TIMEOUT_S)

    def _connect(self) -> Any:
        """Connect on a thread, since Dask waits for ever at a port that is open but is not a scheduler's."""
        clients = []

        def connect() -> None:
            with suppress(OSError, ValueError, RuntimeError, TypeError):
                clients.append(self._dask.Client(self._address, timeout=_TIMEOUT_S))

        attempt = threading.Thread(target=connect, daemon=True)
        attempt.start()
        attempt.join(_TIMEOUT_S + _POLL_S)
        if not clients:
            raise InputError(
                f"--scheduler: no Dask scheduler answers at '{self._address[:100]}'. Start one with `dask scheduler`, "
                "and give its HOST:PORT, which is not its dashboard's."
            )
        return clients[0]

    def _outcome_of(self, future: Any) -> bytes:
        try:
            return future.result()
        except self._dask.KilledWorker:
            return msgspec.json.encode(_WORKER_DIED)
        except (ImportError, RuntimeError) as error:
            raise InputError(
                f"--scheduler: the cluster cannot run Deadslow ({str(error)[:200]}). Install this version, with the "
                "extra `cluster`, for the scheduler and for every worker."
            ) from None
