"""What only a script or the instructor may order. `directive_wordings.py` has the words."""

from dataclasses import dataclass

from sim.ship.description import ShipType

AIDS = ("position", "predictor", "forces")
TIDE_STAGES = {"high water": 0.0, "half ebb": 0.25, "low water": 0.5, "half flood": 0.75}  # shares of its period


@dataclass(frozen=True)
class Failure:
    what: str
    failed: bool


@dataclass(frozen=True)
class GyroError:
    """Positive when the compass reads high."""

    degrees: float | None  # None leaves it as it has become
    drift_deg_min: float = 0.0


@dataclass(frozen=True)
class PositionOffset:
    metres: float
    to_deg: float | None  # None keeps its direction


@dataclass(frozen=True)
class PartTowline:
    station: str


@dataclass(frozen=True)
class Marker:
    north: float
    east: float
    label: str


@dataclass(frozen=True)
class Wind:
    knots: float
    from_deg: float | None


@dataclass(frozen=True)
class Sea:
    """What is None stays as it is."""

    height_m: float | None
    period_s: float | None = None
    from_deg: float | None = None


@dataclass(frozen=True)
class WindSea:
    """From now on the wind raises the sea."""


@dataclass(frozen=True)
class Current:
    knots: float
    to_deg: float | None


@dataclass(frozen=True)
class Visibility:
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
    aids: tuple[str, ...]
    withheld: bool


@dataclass(frozen=True)
class Message:
    text: str


@dataclass(frozen=True)
class Note:
    text: str


@dataclass(frozen=True)
class Pupil:
    name: str


Fault = Failure | GyroError | PositionOffset
"""What befalls the one vessel that it is addressed to."""
SeaChange = Sea | WindSea | Wind
"""What may change the waves."""
TrafficChange = AddTraffic | SteerTraffic | RemoveTraffic
ConditionsChange = SeaChange | Current | Visibility | Rain | TideHeight | TideStage | Daylight | TrafficChange
"""What all vessels sail in."""
Interference = Fault | PartTowline | ConditionsChange | Withhold
"""What makes a run other than the exercise as it was set."""
Unannounced = Fault | ConditionsChange | Note | Pupil
"""What a bridge is not told of."""
Directive = Interference | Message | Marker | Note | Pupil
