"""What the server needs of whatever it serves: a live exercise or a replay."""

from collections.abc import Callable
from typing import Any, Protocol

from sim.geo.route import Route
from sim.link.messages import History, LeadUp, Setup
from sim.orders.directives import SeaChange
from sim.readings.published import State


class Source(Protocol):
    """One live run, or one replay. A vessel is known by her place among them, and own ship is 0."""

    @property
    def tick(self) -> int: ...

    @property
    def finished(self) -> bool: ...

    @property
    def vessel_count(self) -> int: ...

    def find(self, name: str) -> int:
        """The vessel of that name, or own ship if it is empty. Raises InputError if there is none to be had."""

    def tugs_by_hand(self) -> list[int]:
        """Those that a person, and not a script or a replay, has taken from their automatic masters."""

    def setup(self, vessel: int = 0) -> Setup: ...

    def state(self, vessel: int = 0) -> State:
        """The state now, with the exercise's part of its status filled in."""

    def fleet(self) -> list[State]:
        """Every vessel's own instruments. What she sees of others, and the status, may be left out."""

    def history(self, first_entry: int, first_fix: int, vessel: int = 0) -> History: ...

    def checkpoint(self) -> dict[str, Any] | None:
        """What Simulation.save() gives, if she is being simulated. It holds every vessel."""

    def lead_up(self) -> LeadUp | None:
        """If she is being played back."""

    def set_route(self, route: Route | None, by: str, vessel: int = 0) -> None:
        """Raises InputError if it cannot be done now."""

    def order(self, text: str, by: str, vessel: int = 0) -> str:
        """Gives the order repeated back, or raises OrderRefused."""

    def advance(self, ticks: int) -> None: ...

    def close(self) -> None: ...


class SwitchableSource(Source, Protocol):
    """A source that can be left for another. Each method raises InputError if it cannot be done."""

    takes: int  # how often it has been

    def tell(self, kind: str, text: str) -> None:
        """Enter it in own ship's bell book, if she is sailing live. This one never raises."""

    def groundwork(self, order: SeaChange) -> Callable[[], object] | None:
        """The slow part of that order, if it has one now. Another thread may do it beforehand."""

    def seek(self, tick: int) -> None: ...

    def take_over(self, tick: int) -> None: ...

    def restart(self, *, demo: bool) -> None: ...


class RouteFollower(Protocol):
    """What the server needs of a track pilot, which steers own ship along a plotter's route."""

    alarm: str

    @property
    def engaged(self) -> bool: ...

    def watch(self, state: State) -> None: ...

    def engage(self, state: State) -> str: ...

    def give_way(self) -> None: ...
