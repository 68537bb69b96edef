"""The round lever of an azimuth drive: it points the way of the push, and its throw is the power."""

import math
from typing import NamedTuple

from sim.base.units import signed_degrees

COMMAND = "azimuth"
POWER_STEP = 10  # per cent
DRIVE_STEP = 15  # degrees
_FINE_STEP, _FINE_ARC = 5, 30  # near ahead, where she is steered under way
_STICKINESS = 0.25  # of a notch, that a hand must go beyond its edge before it leaves it


class Push(NamedTuple):
    """What a hand asks of a drive. Either half may be None, which leaves it as it is."""

    degrees: int | None  # to starboard of the bow
    percent: int | None


STOP = Push(None, 0)


def notched_direction(degrees: float, held: int | None = None) -> int:
    step = _FINE_STEP if abs(degrees) < _FINE_ARC else DRIVE_STEP
    if held is not None and abs(signed_degrees(degrees - held)) < (0.5 + _STICKINESS) * step:
        return held
    notch = step * round(degrees / step)
    return 180 if notch == -180 else notch


def push_at(starboard: float, ahead: float, dead_zone: float, held: Push = STOP) -> Push:
    """For a lever that is thrown so far each way, with 1 as full power. `held` is the notch that it is in."""
    notches = 100 // POWER_STEP
    # The first notch begins at the edge of the dead zone, and the last is centred on full throw.
    throw = 0.5 + (notches - 0.5) * (min(math.hypot(starboard, ahead), 1) - dead_zone) / (1 - dead_zone)
    notch = (held.percent or 0) // POWER_STEP
    if abs(throw - notch) >= 0.5 + _STICKINESS:
        notch = max(round(throw), 0)
    if not notch:
        return STOP
    return Push(notched_direction(math.degrees(math.atan2(starboard, ahead)), held.degrees), notch * POWER_STEP)


def command_of(side: int, push: Push) -> str:
    """As the mouse and the sticks hand it to the station. Side 0 is all her drives."""
    return " ".join((COMMAND, str(side), *("-" if half is None else str(half) for half in push)))


def read_command(command: str) -> tuple[int, Push] | None:
    match command.split():
        case [word, side, *halves] if word == COMMAND:
            return int(side), Push(*(None if half == "-" else int(half) for half in halves))
    return None
