"""How much each station may ask, so that one cannot crowd out the others."""

from collections import OrderedDict

PER_SECOND, AT_ONCE = 500.0, 2000.0  # requests
BYTES_PER_REQUEST = 10_000  # a long reply counts as more
TOO_MANY = "Too many requests. Wait a second."
_REMEMBERED = 1024


class RateLimiter:
    def __init__(self) -> None:
        self._owing: OrderedDict[bytes, tuple[float, float]] = OrderedDict()  # how much, and when

    def _owed(self, station: bytes, now: float) -> float:
        amount, then = self._owing.get(station, (0.0, now))
        return max(amount - (now - then) * PER_SECOND, 0.0)

    def allows(self, station: bytes, now: float) -> bool:
        return self._owed(station, now) < AT_ONCE

    def charge(self, station: bytes, now: float, reply_bytes: int) -> None:
        self._owing[station] = (self._owed(station, now) + 1 + reply_bytes // BYTES_PER_REQUEST, now)
        self._owing.move_to_end(station)
        if len(self._owing) > _REMEMBERED:
            self._owing.popitem(last=False)
