"""The pilot's two kinds of task share these types: what he remembers, and what he says."""

from typing import NamedTuple

from msgspec import Struct, field

from sim.setting import NorthEast


class TaskMemory(Struct):
    """This is what he remembers of his task from one moment to the next. It is saved with every checkpoint."""

    began_s: float = 0.0
    # Of a route.
    origin: NorthEast = (0.0, 0.0)
    leg: int = 0
    rang_s: float = -1e9  # when he last gave an engine order
    # Of a berthing.
    plan: dict[str, list[int]] = {}  # each lever's notch, stride by stride
    excess_orders: float = field(default=0.0, name="talk")  # given lately beyond the usual rate; negative if fewer
    recent_orders: float = field(default=0.0, name="burst")  # given in about the last half minute
    stage: str = ""
    hovering_s: float = 0.0  # for which she has lain abreast of the mark, and off the fenders
    reason: str = ""  # the last that he gave


class PilotCall(NamedTuple):
    """A call is what he says at one time: a reason, and orders. Either part may be missing."""

    why: str = ""
    orders: tuple[str, ...] = ()
