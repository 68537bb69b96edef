"""What the pilot keeps in mind from one moment to the next. It is saved with every checkpoint."""

from typing import NamedTuple

from msgspec import Struct

from sim.setting import NorthEast


class TaskMemory(Struct):
    began_s: float = 0.0
    # Of a route.
    origin: NorthEast = (0.0, 0.0)
    leg: int = 0
    rang_s: float = -1e9
    # Of a berthing.
    plan: dict[str, list[int]] = {}  # each lever's notch, stride by stride
    talk: float = 0.0  # the orders that he has lately given beyond an easy pace; negative if fewer
    burst: float = 0.0  # those of the last half minute or so
    stage: str = ""
    reason: str = ""  # the last that he gave


class PilotCall(NamedTuple):
    """What he says at one time. Either part may be missing."""

    why: str = ""
    orders: tuple[str, ...] = ()
