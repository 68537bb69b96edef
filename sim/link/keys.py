"""Keys let a server listen beyond this machine (ZeroMQ CURVE). docs/classroom.md says how to use them."""

import ipaddress
import threading
from collections.abc import Callable
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Annotated, Literal

import msgspec
import tomlkit
import zmq
from zmq.utils import z85

from sim.base.errors import InputError, error_reason
from sim.files.document import read_toml
from sim.files.schema import Table, convert

FORMAT = 1
Z85 = Annotated[str, msgspec.Meta(pattern=r"^[0-9a-zA-Z.:+=^!/*?&<>()\[\]{}@%$#-]{40}$")]
_ZAP_ENDPOINT = "inproc://zeromq.zap.01"  # where libzmq asks
_ZAP_VERSION = b"1.0"
_ADMITTED, _REFUSED = b"200", b"400"
_POLL_MS = 50  # and so the longest that stopping takes


class Key(Table, kw_only=True, frozen=True):
    """A key file holds one party's secret, and the public keys of all three."""

    format: int = FORMAT
    role: Literal["server", "station", "instructor"]
    secret: Z85
    server: Z85
    station: Z85
    instructor: Z85

    def secure(self, socket: "zmq.Socket[bytes]") -> None:
        """Make a socket use CURVE with this key."""
        socket.curve_secretkey, socket.curve_publickey = self.secret.encode(), getattr(self, self.role).encode()
        if self.role == "server":
            socket.curve_server = True
        else:
            socket.curve_serverkey = self.server.encode()

    def callback(self, domain: str, public: bytes) -> bool:
        """Return whether the holder of a public key may join. The name is that which pyzmq's authenticators call."""
        return public.decode() in (self.station, self.instructor)


def make_keys(folder: Path) -> list[Path]:
    """Write a new set of three key files into a folder, and return their paths. No key is ever overwritten."""
    pairs = {role: zmq.curve_keypair() for role in ("server", "station", "instructor")}
    paths = [folder / f"{role}.key" for role in pairs]
    publics = {role: public.decode() for role, (public, _) in pairs.items()}
    try:
        if taken := next((path for path in paths if _is_taken(path)), None):
            raise InputError(f"{taken}: is there already, and would be lost. Choose another folder.")
        with ExitStack() as undoing:  # part of a set is of no use, and would block the next try
            for missing in reversed([place for place in (folder, *folder.parents) if not place.exists()]):
                if not missing.is_dir():  # "new/.." is there once "new" is
                    missing.mkdir()
                    undoing.callback(_ignoring_os_error, missing.rmdir)
            for path, (role, (_, secret)) in zip(paths, pairs.items(), strict=True):
                path.unlink(missing_ok=True)
                path.touch(0o600, exist_ok=False)
                undoing.callback(_ignoring_os_error, path.unlink)
                path.write_text(tomlkit.dumps({"format": FORMAT, "role": role, "secret": secret.decode()} | publics))
            undoing.pop_all()
    except OSError as error:
        raise InputError(f"{folder}: cannot be written ({error_reason(error)}). Choose another folder.") from None
    return paths


def _is_taken(path: Path) -> bool:
    """Return whether writing there would lose something. An empty file holds no key to lose."""
    return path.is_symlink() or (path.exists() and not (path.is_file() and path.stat().st_size == 0))


def _ignoring_os_error(remove: Callable[[], None]) -> None:
    with suppress(OSError):
        remove()


def load_key(path: Path, *, for_server: bool) -> Key:
    """Read a key file, and check that it is whole and is for the right end of the link."""
    document = read_toml(path)
    document.check_format(FORMAT)
    key = convert(document, Key)
    if (key.role == "server") != for_server:
        wanted = "server.key" if for_server else "station.key or instructor.key"
        raise document.error(("role",), f"this is the {key.role}'s key. Give {wanted}.")
    try:
        whole = zmq.curve_public(key.secret.encode()).decode() == getattr(key, key.role)
    except zmq.ZMQError:
        whole = False
    if not whole:
        raise document.error(("secret",), "does not fit its public key. Copy the file again.")
    return key


def require_key_if_remote(host: str, key: Key | None) -> None:
    """Raise InputError if other machines could reach the host, and there is no key."""
    try:
        is_local = ipaddress.ip_address(host).is_loopback
    except ValueError:
        is_local = False
    if not (is_local or key):
        raise InputError(
            f"--host {host}: other machines could reach it, so it needs a key. Make keys with 'deadslow keys FOLDER', "
            "and add --key FOLDER/server.key."
        )


class Authenticator:
    """This thread admits the holders of our keys and nobody else, by ZeroMQ's authentication protocol (ZAP).

    Start it before binding any socket of the context: where nobody answers, libzmq admits every key. We cannot use
    pyzmq's own authenticator, which runs an asyncio loop: the loop that Windows gives it cannot watch a ZeroMQ socket.
    """

    def __init__(self, context: "zmq.Context[zmq.Socket[bytes]]", key: Key) -> None:
        self._key, self._stopping = key, threading.Event()
        self._socket = context.socket(zmq.REP)
        self._socket.bind(_ZAP_ENDPOINT)
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()

    def stop(self) -> None:
        self._stopping.set()
        self._thread.join()

    def _serve(self) -> None:
        while not self._stopping.is_set():
            if self._socket.poll(_POLL_MS):
                self._socket.send_multipart(self._reply_to(self._socket.recv_multipart()))

    def _reply_to(self, request: list[bytes]) -> list[bytes]:
        """Admit or refuse a party. Its public key becomes the User-Id of all that it sends."""
        _version, number, domain, _address, _routing_id, mechanism, *credentials = request
        if mechanism == b"CURVE" and self._key.callback(domain.decode(), public := z85.encode(credentials[0])):
            return [_ZAP_VERSION, number, _ADMITTED, b"OK", public, b""]
        return [_ZAP_VERSION, number, _REFUSED, b"Unknown key", b"", b""]
