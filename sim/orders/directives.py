"""A directive is an order that only a script or the instructor may give. `directive_grammar.py` has the words."""

from msgspec import Struct

from sim.ship.description import ShipType

AIDS = ("position", "predictor", "forces")
TIDE_STAGES = {"high water": 0.0, "half ebb": 0.25, "low water": 0.5, "half flood": 0.75}  # shares of its period


class Failure(Struct, frozen=True):
    """A piece of gear fails, or is repaired."""

    what: str
    failed: bool


class GyroError(Struct, frozen=True):
    """The gyro compass gets an error, which is positive when it reads high."""

    degrees: float | None  # None leaves it as it has become
    drift_deg_min: float = 0.0


class PositionOffset(Struct, frozen=True):
    """The position receiver gets an error."""

    metres: float
    to_deg: float | None  # None keeps its direction


class PartTowline(Struct, frozen=True):
    """A tug's line parts."""

    station: str


class Marker(Struct, frozen=True):
    """A place is marked on the chart."""

    north: float
    east: float
    label: str


class Wind(Struct, frozen=True):
    """The mean wind changes."""

    knots: float
    from_deg: float | None


class Sea(Struct, frozen=True):
    """The waves change. A field that is None stays as it is."""

    height_m: float | None
    period_s: float | None = None
    from_deg: float | None = None


class WindSea(Struct, frozen=True):
    """From now on the wind raises the sea."""


class Current(Struct, frozen=True):
    """The uniform current changes."""

    knots: float
    to_deg: float | None


class Visibility(Struct, frozen=True):
    """The visibility changes."""

    metres: float


class TideHeight(Struct, frozen=True):
    metres: float


class TideStage(Struct, frozen=True):
    stage: str


class Daylight(Struct, frozen=True):
    name: str


class Rain(Struct, frozen=True):
    mm_h: float


class AddTraffic(Struct, frozen=True):
    """A new ship joins the traffic."""

    type: ShipType
    length: float
    north: float
    east: float
    course_deg: float
    knots: float
    name: str


class SteerTraffic(Struct, frozen=True):
    which: str  # her name or her number
    course_deg: float | None
    knots: float | None


class RemoveTraffic(Struct, frozen=True):
    which: str


class Withhold(Struct, frozen=True):
    """Some aids are taken from the bridge, or given back."""

    aids: tuple[str, ...]
    withheld: bool


class Message(Struct, frozen=True):
    """The bridge is sent a message."""

    text: str


class Note(Struct, frozen=True):
    """The instructor makes a note that the bridge does not see."""

    text: str


class Pupil(Struct, frozen=True):
    """The instructor names the pupil."""

    name: str


Fault = Failure | GyroError | PositionOffset  # these happen only to the vessel that they are addressed to
SeaChange = Sea | WindSea | Wind  # these may change the waves
TrafficChange = AddTraffic | SteerTraffic | RemoveTraffic
# These change what all vessels sail in.
ConditionsChange = SeaChange | Current | Visibility | Rain | TideHeight | TideStage | Daylight | TrafficChange
Interference = Fault | PartTowline | ConditionsChange | Withhold  # these make a run differ from its exercise
Unannounced = Fault | ConditionsChange | Note | Pupil  # a bridge is not told of these
Directive = Interference | Message | Marker | Note | Pupil
