"""The feed is sent through these sockets. None of them ever waits."""

import errno
import socket
from collections.abc import Hashable, Sequence
from contextlib import suppress
from typing import Self

from sim.base.errors import InputError
from sim.link.messages import LOOPBACK
from sim.link.sockets import Address

DEFAULT_PORT = 10110
MOST_CLIENTS = 32
LONGEST_BACKLOG = 65_536  # bytes; a client that falls further behind is disconnected


class FeedSockets:
    """These are a TCP server at an address of this machine, and UDP datagrams to the same address.

    Nothing is ever read by UDP, where the feed would hear itself.
    """

    def __init__(self, host: str | None = None, port: int | None = None) -> None:
        wanted = Address(host or LOOPBACK, DEFAULT_PORT if port is None else port)
        try:
            self._listener = socket.create_server((socket.gethostbyname(wanted.host), wanted.port))
        except (OSError, UnicodeError) as error:
            if isinstance(error, OSError) and error.errno == errno.EADDRINUSE:
                raise InputError(
                    f"Port {wanted.port} is already in use, so the NMEA feed cannot have it. "
                    "Stop the program that has it, or choose another --nmea-port."
                ) from None
            raise InputError(
                f"The NMEA feed cannot listen on {wanted}. Give an IPv4 address of this machine as --nmea-host, "
                "and an --nmea-port from 1024 to 65535."
            ) from None
        self.address = Address(*self._listener.getsockname())
        self.udp_address = Address(LOOPBACK, self.address.port) if self.address.host == "0.0.0.0" else self.address
        self._datagrams = socket.socket(type=socket.SOCK_DGRAM)
        self._listener.setblocking(False)
        self._datagrams.setblocking(False)
        self.clients: dict[socket.socket, bytearray] = {}  # each with what it has yet to take
        self._received: dict[socket.socket, bytes] = {}  # the last that each has sent, until it is asked for

    def accept_clients(self) -> bool:
        """Accept the clients that are waiting, and return whether there were any."""
        before = len(self.clients)
        with suppress(OSError):
            for _ in range(MOST_CLIENTS):
                client, _ = self._listener.accept()
                if len(self.clients) >= MOST_CLIENTS:
                    client.close()
                    continue
                client.setblocking(False)
                self.clients[client] = bytearray()
                client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                client.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, LONGEST_BACKLOG)
        return len(self.clients) > before

    def send(self, sentences: Sequence[bytes]) -> None:
        for sentence in sentences:
            with suppress(OSError):
                self._datagrams.sendto(sentence, self.udp_address)
        stream = b"".join(sentences)
        for client, backlog in list(self.clients.items()):
            backlog += stream
            if not self._exchange(client, backlog):
                del self.clients[client]
                self._received.pop(client, None)
                client.close()

    def incoming(self) -> dict[Hashable, bytes]:
        """Return what each client has sent since this was last asked. It is gathered as the feed is sent."""
        return {client: self._received.pop(client, b"") for client in self.clients}

    def _exchange(self, client: socket.socket, backlog: bytearray) -> bool:
        """Send to a client, and read so that it is not left blocked. Return whether it is there and keeping up."""
        try:
            with suppress(BlockingIOError):
                self._received[client] = client.recv(LONGEST_BACKLOG)
            with suppress(BlockingIOError):
                del backlog[: client.send(backlog)]
        except OSError:
            return False
        return len(backlog) <= LONGEST_BACKLOG

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for each in (self._listener, self._datagrams, *self.clients):
            each.close()
