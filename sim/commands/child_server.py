"""A child server runs in a process of its own, and cannot outlive the process that started it."""

import subprocess
import sys
import threading
from collections import deque
from collections.abc import Sequence
from typing import Self

from sim.base.errors import InputError, ServerCrashed
from sim.base.remarks import remark
from sim.commands.console import NOTE, UNFORESEEN
from sim.link.sockets import Address

LISTENING = "Listening on "
_GRACE = 3.0  # seconds for the server to close its recording


class ChildServer:
    """This runs a command that serves. The child watches its standard input, and stops when that closes."""

    def __init__(self, command: Sequence[str]) -> None:
        self.address: Address | None = None
        self._last_lines: deque[str] = deque(maxlen=20)
        self._process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
            encoding="utf-8", errors="replace",
        )  # fmt: skip
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def failure(self) -> str | None:
        """Return what the server printed before it stopped by itself, or None while it runs."""
        if self._listener.is_alive() or self._process.poll() is None:
            return None
        return "\n".join(self._last_lines).removeprefix("Error: ") or "The server stopped."

    def find_address(self) -> Address | None:
        """Return the server's address, or None until it listens. Raise its own error if it has stopped."""
        if failure := self.failure:
            raise InputError(failure)
        return self.address

    def _listen(self) -> None:
        for line in self._process.stdout or ():
            if line.startswith(LISTENING):
                self.address = Address.parse(line.removeprefix(LISTENING).split()[0])
                self._last_lines.clear()
            elif line.startswith(NOTE):
                remark(line.removeprefix(NOTE).rstrip())
            else:
                self._last_lines.append(line.rstrip())

    def close(self) -> None:
        """Tell the server to stop, and kill it if it does not stop in time."""
        if self._process.stdin:
            self._process.stdin.close()
        try:
            self._process.wait(_GRACE if self.address else 0)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
        self._listener.join()
        if self._process.stdout:
            self._process.stdout.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, _kind: object, error: BaseException | None, _traceback: object) -> None:
        self.close()
        if isinstance(error, InputError) and self._process.returncode == UNFORESEEN:
            raise ServerCrashed(str(error)) from None


def stop_with_parent(stopping: threading.Event) -> None:
    """Set `stopping` when the parent closes this process's standard input, or ends for any reason."""

    def watch() -> None:
        sys.stdin.buffer.raw.read()  # type: ignore[union-attr]
        stopping.set()

    threading.Thread(target=watch, daemon=True).start()
