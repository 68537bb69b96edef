"""What the server needs of whatever it serves: a live exercise or a replay."""

from typing import Any, Protocol

from sim.link.messages import History, Setup
from sim.readings.published import State


class Source(Protocol):
    """One live run, or one replay."""

    @property
    def tick(self) -> int: ...

    @property
    def finished(self) -> bool: ...

    def setup(self) -> Setup: ...

    def state(self) -> State:
        """The state now, with the exercise's part of its status filled in."""

    def history(self, first_entry: int, first_fix: int) -> History: ...

    def checkpoint(self) -> dict[str, Any] | None:
        """What Simulation.save() gives, if she is being simulated."""

    def order(self, text: str, by: str) -> str:
        """Gives the order repeated back, or raises OrderRefused."""

    def advance(self, ticks: int) -> None: ...

    def close(self) -> None: ...


class SwitchableSource(Source, Protocol):
    """A source that can be left for another. Each method raises InputError if it cannot be done."""

    takes: int  # how often it has been

    def seek(self, tick: int) -> None: ...

    def take_over(self, tick: int) -> None: ...

    def restart(self, *, demo: bool) -> None: ...
