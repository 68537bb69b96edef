"""Admitting the holders of our keys and nobody else, by ZeroMQ's authentication protocol (ZAP).

pyzmq's own authenticator runs an asyncio loop, and the loop that Windows gives it cannot watch a ZeroMQ socket.
"""

import threading

import zmq
from zmq.utils import z85

from sim.link.keys import Key

_ENDPOINT = "inproc://zeromq.zap.01"  # where libzmq asks
_VERSION = b"1.0"
_ADMITTED, _REFUSED = b"200", b"400"
_POLL_MS = 50  # and so the longest that stopping takes


class Doorman:
    """Post it before binding any socket of the context: where nobody answers, libzmq admits every key."""

    def __init__(self, context: "zmq.Context[zmq.Socket[bytes]]", key: Key) -> None:
        self._key, self._stopping = key, threading.Event()
        self._socket = context.socket(zmq.REP)
        self._socket.bind(_ENDPOINT)
        self._thread = threading.Thread(target=self._watch, daemon=True)
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        self._thread.join()

    def _watch(self) -> None:
        while not self._stopping.is_set():
            if self._socket.poll(_POLL_MS):
                self._socket.send_multipart(self._reply_to(self._socket.recv_multipart()))

    def _reply_to(self, request: list[bytes]) -> list[bytes]:
        """The party's public key becomes the User-Id of all that it sends."""
        _version, number, domain, _address, _routing_id, mechanism, *credentials = request
        if mechanism == b"CURVE" and self._key.callback(domain.decode(), public := z85.encode(credentials[0])):
            return [_VERSION, number, _ADMITTED, b"OK", public, b""]
        return [_VERSION, number, _REFUSED, b"Unknown key", b"", b""]
