"""Which of the other vessels' topics have a subscriber, so that no state is worked out for nobody."""

import zmq

from sim.link.messages import VESSEL_TOPICS, topic_of

_SUBSCRIBE, _UNSUBSCRIBE = b"\x01", b"\x00"
_MOST_AT_ONCE = 100  # so that no flood of them can hold up the ship


class Subscriptions:
    """The empty subscription asks for none, since a client that knows only `state` may use it to mean that."""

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
        """The socket tells of a topic's first subscriber, and of the going of its last."""
        changes: list[tuple[bytes, bytes]] = []
        while len(changes) < _MOST_AT_ONCE and self._publisher.poll(0):
            message = self._publisher.recv()
            changes.append((message[:1], message[1:]))
        return changes
