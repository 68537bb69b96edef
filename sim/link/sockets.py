"""The server's two sockets are bound here, at an address where the stations can find them."""

import errno
import random
import re
from typing import NamedTuple, Self

import zmq

from sim.base.errors import InputError
from sim.link.keys import Authenticator, Key, require_key_if_remote
from sim.link.messages import DEFAULT_PORT, LOOPBACK

LARGEST_MESSAGE = 16_000_000  # bytes; the sender of a larger one is disconnected
_STATE_BACKLOG = 50  # a stalled station loses old states rather than pile them up
_REQUEST_BACKLOG = 16
_PRIVATE_PORTS = (20_000, 32_000)  # below the range from which systems take outgoing ports


class Address(NamedTuple):
    """A server is found at this host and port."""

    host: str = LOOPBACK
    port: int = DEFAULT_PORT

    @classmethod
    def parse(cls, text: str, default_port: int = DEFAULT_PORT) -> Self:
        """Read HOST:PORT, or either part alone, or raise InputError."""
        match = re.fullmatch(r"(?:tcp://)?(?:(\d{1,5})|([\w.-]*)(?::(\d{1,5}))?)", text.strip(), re.ASCII)
        port = int(match[1] or match[3] or default_port) if match else 0
        if not match or not 0 < port < 65535:
            raise InputError(f"'{text}' is not an address. Write HOST:PORT, such as {LOOPBACK}:{default_port}.")
        return cls(match[2] if match[2] and match[2] != "localhost" else LOOPBACK, port)

    def __str__(self) -> str:
        return f"{self.host}:{self.port}"

    @property
    def states(self) -> str:
        return f"tcp://{self.host}:{self.port}"

    @property
    def requests(self) -> str:
        return f"tcp://{self.host}:{self.port + 1}"


class ServerSockets:
    """The server publishes states on port N, and its router takes requests on N + 1. Port 0 finds a free pair."""

    def __init__(self, address: Address, key: Key | None = None) -> None:
        address = address._replace(host=LOOPBACK) if address.host == "localhost" else address
        require_key_if_remote(address.host, key)
        self.key, self.context = key, zmq.Context()
        self._authenticator = Authenticator(self.context, key) if key else None
        self.context.setsockopt(zmq.LINGER, 0)
        self.context.setsockopt(zmq.MAXMSGSIZE, LARGEST_MESSAGE)
        try:
            self.address = self._bind_any(address.host) if address.port == 0 else self._bind(address)
        except InputError:
            self.close()
            raise

    def is_instructor(self, frame: zmq.Frame) -> bool:
        """Return whether the instructor sent a frame. Without keys, anybody on this machine is an instructor."""
        return not self.key or frame.get("User-Id") == self.key.instructor  # type: ignore[arg-type]

    def _bind_any(self, host: str) -> Address:
        for port in random.SystemRandom().sample(range(*_PRIVATE_PORTS), 50):
            try:
                return self._bind(Address(host, port))
            except InputError as error:
                failure = error
        raise failure

    def _bind(self, address: Address) -> Address:
        self.publisher, self.router = self.context.socket(zmq.XPUB), self.context.socket(zmq.ROUTER)
        self.publisher.sndhwm = _STATE_BACKLOG
        self.router.rcvhwm = _REQUEST_BACKLOG
        for offset, (socket, endpoint) in enumerate(
            ((self.publisher, address.states), (self.router, address.requests))
        ):
            if self.key:
                self.key.secure(socket)
            try:
                socket.bind(endpoint)
            except zmq.ZMQError as error:
                self.publisher.close()
                self.router.close()
                if error.errno in (errno.EADDRINUSE, zmq.EADDRINUSE):
                    raise InputError(
                        f"Port {address.port + offset} is already in use, perhaps by another Deadslow server. "
                        "Stop that one, or choose another --port: the server needs that port and the next."
                    ) from None
                raise InputError(
                    f"Cannot listen on {address} ({error.strerror}). Give an address of this machine, "
                    "and a --port from 1024 to 65534."
                ) from None
        return address

    def close(self) -> None:
        if self._authenticator:
            self._authenticator.stop()
        self.context.destroy()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
