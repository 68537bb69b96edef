"""The server needs these protocols of whatever it serves, which is a live exercise or a replay."""

from collections.abc import Callable
from typing import Any, Protocol

from sim.geo.route import Route
from sim.link.messages import History, LeadUp, Setup
from sim.orders.directives import SeaChange
from sim.readings.published import State


class Source(Protocol):
    """A source is one live run, or one replay. A vessel is known by her index, and own ship is 0."""

    @property
    def tick(self) -> int: ...
    @property
    def finished(self) -> bool: ...
    @property
    def vessel_count(self) -> int: ...

    def find(self, name: str) -> int:
        """Return the index of the vessel of that name, or 0 for "". Raise InputError if there is none."""

    def tugs_by_hand(self) -> list[int]:
        """Return the tugs that a person, and not a script or a replay, has taken from their automatic masters."""

    def setup(self, vessel: int = 0) -> Setup: ...

    def state(self, vessel: int = 0) -> State:
        """Return the state now, with the exercise's part of its status filled in."""

    def fleet(self) -> list[State]:
        """Return every vessel's state. What she sees of others, and the status, may be left out."""

    def history(self, first_entry: int, first_fix: int, vessel: int = 0) -> History: ...

    def checkpoint(self) -> dict[str, Any] | None:
        """Return what Simulation.save() gives, with every vessel, or None in a replay."""

    def lead_up(self) -> LeadUp | None:
        """Return the lead-up to the present moment of a replay, or None in a live run."""

    def set_route(self, route: Route | None, by: str, vessel: int = 0) -> None:
        """Set or clear a vessel's route, or raise InputError if that cannot be done now."""

    def order(self, text: str, by: str, vessel: int = 0) -> str:
        """Give an order and return its read-back, or raise OrderRefused."""

    def advance(self, ticks: int) -> None: ...
    def close(self) -> None: ...


class SwitchableSource(Source, Protocol):
    """This source can switch to another run or replay. A method raises InputError if it cannot be done."""

    switch_count: int  # how often it has switched

    def add_entry(self, kind: str, text: str) -> None:
        """Add an entry to own ship's bell book, if she is sailing live. This method never raises."""

    def sea_precomputation(self, order: SeaChange) -> Callable[[], object] | None:
        """Return the slow part of an order, if it has one now. Another thread may run that beforehand."""

    def seek(self, tick: int) -> None: ...
    def take_over(self, tick: int) -> None: ...
    def restart(self, *, demo: bool) -> None: ...


class RouteFollower(Protocol):
    """The server needs this of a track pilot, which steers own ship along a plotter's route."""

    alarm: str

    @property
    def engaged(self) -> bool: ...
    def watch(self, state: State) -> None: ...
    def engage(self, state: State) -> str: ...
    def give_way(self) -> None: ...
