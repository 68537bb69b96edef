"""A directive is an order that only a script or the instructor may give. `directive_grammar.py` has the words."""

from dataclasses import dataclass

from sim.ship.description import ShipType

AIDS = ("position", "predictor", "forces")
TIDE_STAGES = {"high water": 0.0, "half ebb": 0.25, "low water": 0.5, "half flood": 0.75}  # shares of its period


@dataclass(frozen=True)
class Failure:
    """A piece of gear fails, or is repaired."""

    what: str
    failed: bool


@dataclass(frozen=True)
class GyroError:
    """The gyro compass gets an error, which is positive when it reads high."""

    degrees: float | None  # None leaves it as it has become
    drift_deg_min: float = 0.0


@dataclass(frozen=True)
class PositionOffset:
    """The position receiver gets an error."""

    metres: float
    to_deg: float | None  # None keeps its direction


@dataclass(frozen=True)
class PartTowline:
    """A tug's line parts."""

    station: str


@dataclass(frozen=True)
class Marker:
    """A place is marked on the chart."""

    north: float
    east: float
    label: str


@dataclass(frozen=True)
class Wind:
    """The mean wind changes."""

    knots: float
    from_deg: float | None


@dataclass(frozen=True)
class Sea:
    """The waves change. A field that is None stays as it is."""

    height_m: float | None
    period_s: float | None = None
    from_deg: float | None = None


@dataclass(frozen=True)
class WindSea:
    """From now on the wind raises the sea."""


@dataclass(frozen=True)
class Current:
    """The uniform current changes."""

    knots: float
    to_deg: float | None


@dataclass(frozen=True)
class Visibility:
    """The visibility changes."""

    metres: float


@dataclass(frozen=True)
class TideHeight:
    metres: float


@dataclass(frozen=True)
class TideStage:
    stage: str


@dataclass(frozen=True)
class Daylight:
    name: str


@dataclass(frozen=True)
class Rain:
    mm_h: float


@dataclass(frozen=True)
class AddTraffic:
    """A new ship joins the traffic."""

    type: ShipType
    length: float
    north: float
    east: float
    course_deg: float
    knots: float
    name: str


@dataclass(frozen=True)
class SteerTraffic:
    which: str  # her name or her number
    course_deg: float | None
    knots: float | None


@dataclass(frozen=True)
class RemoveTraffic:
    which: str


@dataclass(frozen=True)
class Withhold:
    """Some aids are taken from the bridge, or given back."""

    aids: tuple[str, ...]
    withheld: bool


@dataclass(frozen=True)
class Message:
    """The bridge is sent a message."""

    text: str


@dataclass(frozen=True)
class Note:
    """The instructor makes a note that the bridge does not see."""

    text: str


@dataclass(frozen=True)
class Pupil:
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
