"""The server notes here which vessels its stations are aboard, what they listen to, and how much they ask."""

from collections import OrderedDict

import zmq

from sim.link.messages import VESSEL_TOPICS, topic_of

ABSENCE_S = 5.0  # seconds of wall time without a request that names her; a station sends one every second
_EXPECTED_STATION = b""  # stands in for a station that may be about to call

_SUBSCRIBE, _UNSUBSCRIBE = b"\x01", b"\x00"
_MOST_CHANGES_AT_ONCE = 100  # so that no flood of them can hold up the ship
REQUESTS_PER_SECOND, REQUESTS_AT_ONCE = 500.0, 2000.0
BYTES_PER_REQUEST = 10_000  # a long reply counts as more
_REMEMBERED_STATIONS = 1024


class StationPresence:
    """This notes which vessels have a station aboard, so that a tug whose bridge has gone goes back to her master."""

    def __init__(self) -> None:
        self._last_request: dict[tuple[int, bytes], float] = {}  # by vessel and station

    def record_request(self, vessel: int, station: bytes, now: float) -> None:
        self._last_request.pop((vessel, _EXPECTED_STATION), None)
        self._last_request[vessel, station] = now

    def expect(self, vessel: int, now: float) -> None:
        """Give her bridge time to call, as when a replay in which she was driven is taken over."""
        self._last_request[vessel, _EXPECTED_STATION] = now

    def leave(self, vessel: int, station: bytes) -> None:
        self._last_request.pop((vessel, station), None)

    def attended(self, now: float) -> set[int]:
        self._last_request = {key: then for key, then in self._last_request.items() if now - then < ABSENCE_S}
        return {vessel for vessel, _ in self._last_request}


class Subscriptions:
    """This finds which other vessels' topics have a subscriber, so that no state is worked out for nobody.

    The empty subscription asks for none of them, since a client that knows only `state` may use it to mean that.
    """

    def __init__(self, publisher: "zmq.Socket[bytes]", vessels: int) -> None:
        self._publisher = publisher
        self._topics = {vessel: topic_of(vessel) for vessel in range(1, vessels)}
        self._wanted: set[bytes] = set()

    def vessels(self) -> list[int]:
        for change, topic in self._read():
            if change == _SUBSCRIBE and (topic == VESSEL_TOPICS or topic in self._topics.values()):
                self._wanted.add(topic)
            elif change == _UNSUBSCRIBE:
                self._wanted.discard(topic)
        return [vessel for vessel, topic in self._topics.items() if self._wanted & {topic, VESSEL_TOPICS}]

    def _read(self) -> list[tuple[bytes, bytes]]:
        """Return the socket's news. It tells of a topic's first subscriber, and of the going of its last."""
        changes: list[tuple[bytes, bytes]] = []
        while len(changes) < _MOST_CHANGES_AT_ONCE and self._publisher.poll(0):
            message = self._publisher.recv()
            changes.append((message[:1], message[1:]))
        return changes


class RateLimiter:
    """This leaky bucket limits how much each station may ask, so that one cannot crowd out the others."""

    def __init__(self) -> None:
        self._owing: OrderedDict[bytes, tuple[float, float]] = OrderedDict()  # how much, and when

    def _owed(self, station: bytes, now: float) -> float:
        amount, then = self._owing.get(station, (0.0, now))
        return max(amount - (now - then) * REQUESTS_PER_SECOND, 0.0)

    def allows(self, station: bytes, now: float) -> bool:
        return self._owed(station, now) < REQUESTS_AT_ONCE

    def charge(self, station: bytes, now: float, reply_bytes: int) -> None:
        self._owing[station] = (self._owed(station, now) + 1 + reply_bytes // BYTES_PER_REQUEST, now)
        self._owing.move_to_end(station)
        if len(self._owing) > _REMEMBERED_STATIONS:
            self._owing.popitem(last=False)
