"""What can be ordered."""

from dataclasses import dataclass

from sim.orders.directives import Directive

TELEGRAPH = (
    "full astern", "half astern", "slow astern", "dead slow astern", "stop",
    "dead slow ahead", "slow ahead", "half ahead", "full ahead",
)  # fmt: skip
SEA_SPEED = "full sea speed"
SEA_MARK = 5  # one beyond full ahead; stop is 0
LEVER = (*TELEGRAPH, SEA_SPEED)
SIDES = {"port": -1, "starboard": 1, None: 0}
BEARINGS = {
    "ahead": 0, "starboard bow": 45, "starboard": 90, "starboard quarter": 135, "astern": 180,
    "port quarter": -135, "port": -90, "port bow": -45,
}  # fmt: skip


@dataclass(frozen=True)
class Wheel:
    degrees: float  # positive to starboard; infinite for hard over


@dataclass(frozen=True)
class OneRudder:
    side: int
    degrees: float  # as for the wheel


@dataclass(frozen=True)
class Drive:
    side: int  # 0 for every drive
    degrees: float  # the direction in which it pushes when going ahead, to starboard of the bow


@dataclass(frozen=True)
class Ease:
    degrees: float


@dataclass(frozen=True)
class Steer:
    heading_deg: float | None  # None is the heading of the moment


@dataclass(frozen=True)
class Turn:
    deg_min: float


@dataclass(frozen=True)
class Ring:
    """An engine order: a mark on the telegraph, a share of full, or a shaft speed. Negative is astern."""

    side: int  # 0 for every engine
    mark: int | None = None
    share: float | None = None
    rpm: float | None = None


@dataclass(frozen=True)
class Thrust:
    end: str
    share: float


@dataclass(frozen=True)
class Sail:
    share: float  # of her whole sail area


@dataclass(frozen=True)
class Mooring:
    verb: str
    name: str
    lines: tuple[int, ...]


@dataclass(frozen=True)
class Anchoring:
    verb: str
    side: int  # 0 for both
    shackles: float | None = None


@dataclass(frozen=True)
class Towing:
    station: str
    verb: str
    power: float = 0.0
    toward: str | None = None


@dataclass(frozen=True)
class Towline:
    """From a tug's own bridge."""

    verb: str  # make fast, let go or veer
    metres: float = 0.0


@dataclass(frozen=True)
class AutomaticMaster:
    """Hands a tug back to him."""


@dataclass(frozen=True)
class Whistle:
    blasts: str  # in order: "-" is a prolonged blast and "." a short one


@dataclass(frozen=True)
class AskPilot:
    """For the order that the pilot of the demonstration would give next."""


Conning = Wheel | OneRudder | Drive | Ease | Steer | Turn | Ring
"""What takes a tug from her automatic master."""

Order = (
    Conning | Thrust | Sail | Mooring | Anchoring | Towing | Towline | AutomaticMaster | Whistle | AskPilot | Directive
)
