"""A Dask cluster as a sweep's crew."""

import logging
import threading
import uuid
import warnings
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import suppress
from typing import Any

from scenarios.sweep.cargo import release
from scenarios.sweep.crews import IN_HAND, LOST, Job
from scenarios.sweep.worker import sail_case
from sim.base.errors import InputError
from sim.base.remarks import remark

_PATIENCE_S = 10
_LEAST_IN_HAND = 16  # so that workers who join find work
_LOOK_S = 5.0


class Cluster:
    """The cargo is a task of its own. So the scheduler keeps it, and can give it to a worker that joins later."""

    def __init__(self, cargo: bytes, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError('--scheduler needs Dask. Install it with: pip install "deadslow[cluster]"') from None
        self._dask: Any = distributed
        self._address, self._sweep = address, uuid.uuid4().hex
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        self._client = self._connected()
        with warnings.catch_warnings(action="ignore"):  # that it is large, which is why it goes only once
            self._cargo = self._client.submit(bytes, cargo, key=f"cargo-{self._sweep}")

    def sail(self, jobs: Iterable[Job]) -> Iterator[Job]:
        waiting, in_hand = iter(jobs), dict[Any, str]()
        try:
            while True:
                threads = sum(self._client.nthreads().values())
                if not threads:
                    remark(f"The scheduler at {self._address} has no workers. The sweep waits for one.")
                while len(in_hand) < max(IN_HAND * threads, _LEAST_IN_HAND) and (job := next(waiting, None)):
                    in_hand[self._client.submit(sail_case, self._cargo, job[1], release(), pure=False)] = job[0]
                if not in_hand:
                    return
                with suppress(TimeoutError):
                    self._dask.wait(list(in_hand), _LOOK_S, return_when="FIRST_COMPLETED")
                for future in [future for future in in_hand if future.done()]:
                    yield in_hand.pop(future), self._outcome_of(future)
        except (OSError, CancelledError, self._dask.client.ClosedClientError):
            raise InputError(
                f"--scheduler: the scheduler at {self._address} was lost. Start it again, and give the same command "
                "to go on."
            ) from None

    def close(self) -> None:
        with suppress(Exception):  # the scheduler may be gone
            self._client.close(timeout=_PATIENCE_S)

    def _connected(self) -> Any:
        """On a thread, since Dask waits for ever at a port that is open but is no scheduler's."""
        clients = []

        def connect() -> None:
            with suppress(OSError, ValueError, RuntimeError, TypeError):
                clients.append(self._dask.Client(self._address, timeout=_PATIENCE_S))

        attempt = threading.Thread(target=connect, daemon=True)
        attempt.start()
        attempt.join(_PATIENCE_S + _LOOK_S)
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
            return LOST
        except (ImportError, RuntimeError) as error:
            raise InputError(
                f"--scheduler: the cluster cannot run Deadslow ({str(error)[:200]}). Install this version, with the "
                "extra `cluster`, for the scheduler and for every worker."
            ) from None
