"""Each order from the bridge is a frozen dataclass here. The names of marks, sides, powers and lines come first."""

from dataclasses import dataclass

from sim.orders.directives import Directive
from sim.ship.tackle import LINES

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
CLOCK = {f"{hour} o'clock": 30 * hour if hour <= 6 else 30 * hour - 360 for hour in range(1, 13)}
POWERS = {"full": 1.0, "three quarters": 0.75, "half": 0.5, "quarter": 0.25, "minimum": 0.1}
ALL_TUGS = "all"
ALL_LINES = tuple(range(len(LINES)))
LINES_AT = {"forward": (0, 1, 2), "aft": (3, 4, 5)}
LINE_GROUPS = {f"the {name}": (index,) for index, name in enumerate(LINES)} | {
    "all lines": ALL_LINES, "the forward lines": LINES_AT["forward"], "the aft lines": LINES_AT["aft"],
    "the springs": (2, 3), "the breast lines": (1, 4),
}  # fmt: skip


def name_lines(lines: tuple[int, ...]) -> str:
    """Return the words for some mooring lines, such as "the springs" or "the head line and stern line"."""
    for name, group in LINE_GROUPS.items():
        if group == lines:
            return name
    return f"the {', '.join(LINES[index] for index in lines[:-1])} and {LINES[lines[-1]]}"


@dataclass(frozen=True)
class Wheel:
    """The helmsman is to put the wheel to an angle."""

    degrees: float  # positive to starboard; infinite for hard over


@dataclass(frozen=True)
class OneRudder:
    """One of twin rudders is to be worked by itself."""

    side: int
    degrees: float  # as for the wheel


@dataclass(frozen=True)
class Drive:
    """An azimuth drive is to be turned."""

    side: int  # 0 for every drive
    degrees: float  # the direction in which it pushes when going ahead, to starboard of the bow


@dataclass(frozen=True)
class Ease:
    """The helmsman is to use less wheel."""

    degrees: float | None  # None is about half of what she has on
    side: int = 0  # where it is named, it must be the side that the wheel is on


@dataclass(frozen=True)
class Increase:
    """The helmsman is to use more wheel."""

    degrees: float
    side: int = 0  # as for `Ease`


@dataclass(frozen=True)
class ShiftRudder:
    """The helmsman is to put on as much wheel the other way."""


@dataclass(frozen=True)
class Meet:
    """The helmsman is to stop her swing."""


@dataclass(frozen=True)
class Steer:
    """The helmsman is to steer a heading."""

    heading_deg: float | None  # None is the heading of the moment
    way: int = 0  # the side to which she is to turn; 0 is the shorter way


@dataclass(frozen=True)
class Alter:
    """The helmsman is to change the heading by an angle."""

    degrees: float  # from the heading of the moment, positive to starboard


@dataclass(frozen=True)
class NothingTo:
    """The helmsman must not let her head go to one side of a heading."""

    side: int
    heading_deg: float | None = None  # None is her course, or else the heading of the moment


@dataclass(frozen=True)
class Turn:
    """The helmsman is to hold a rate of turn."""

    deg_min: float


@dataclass(frozen=True)
class Ring:
    """An engine is to run at a telegraph mark, a share of full, or a shaft speed. Negative is astern."""

    side: int  # 0 for every engine
    mark: int | None = None
    share: float | None = None
    rpm: float | None = None


@dataclass(frozen=True)
class Kick:
    """An engine is to give a short burst, which ends by itself."""

    side: int
    mark: int
    seconds: float | None = None


@dataclass(frozen=True)
class Thrust:
    """A tunnel thruster is to give a share of its thrust, positive to starboard."""

    end: str  # bow, stern, both, or nothing for the one in use
    share: float


@dataclass(frozen=True)
class Sail:
    """The crew are to set or furl sail."""

    share: float  # of her whole sail area


@dataclass(frozen=True)
class Mooring:
    """The mooring parties are to work some lines."""

    verb: str
    name: str
    lines: tuple[int, ...]
    is_one_of: bool = False  # it is for whichever one of them is in use


@dataclass(frozen=True)
class SingleUp:
    """The mooring parties are to take in all lines but those that are to stay."""

    lines: tuple[int, ...]  # all those at the ends that are to single up
    kept: tuple[int, ...]


@dataclass(frozen=True)
class Anchoring:
    """The anchor party is to work an anchor."""

    verb: str
    side: int | None  # 0 for both, and None for the one in use
    shackles: float | None = None
    is_more: bool = False  # by so many shackles, and not to so many


@dataclass(frozen=True)
class Tend:
    """The order is a verb with no gear named, so it is for the line or anchor in use."""

    verb: str


@dataclass(frozen=True)
class Towing:
    """A tug in attendance is to make fast, work or let go."""

    station: str  # or ALL_TUGS, or nothing for the one in use
    verb: str  # make fast, let go, stop, push, pull, move to another lead, or work: push or pull as she is
    power: float | None = 0.0  # None is what she has on already
    toward: str | None = None  # one of BEARINGS or CLOCK; in making fast, her side of the ship
    tonnes: float | None = None  # in place of the power


@dataclass(frozen=True)
class Towline:
    """A tug's own bridge works her towline."""

    verb: str  # make fast, let go or veer
    metres: float = 0.0


@dataclass(frozen=True)
class AutomaticMaster:
    """A tug goes back to her automatic master."""


@dataclass(frozen=True)
class Whistle:
    """She is to sound a signal on the whistle."""

    blasts: str  # in order: "-" is a prolonged blast and "." a short one


@dataclass(frozen=True)
class Bell:
    """She is to ring the fog signal of a vessel at anchor, or aground."""

    is_aground: bool = False


@dataclass(frozen=True)
class StandBy:
    """Some of the crew are to make ready."""

    who: str  # helmsman, engine, thrusters, tugs, forward, aft, or forward and aft


@dataclass(frozen=True)
class Enquiry:
    """The bridge asks the crew a question."""

    subject: str  # cable, distance or heading


@dataclass(frozen=True)
class AskPilot:
    """The bridge asks which order the pilot of the demonstration would give next."""


@dataclass(frozen=True)
class FollowPlotter:
    """The track pilot is to be engaged. Only a server has one."""


HelmOrder = Wheel | OneRudder | Drive | Ease | Increase | ShiftRudder | Meet | Steer | Alter | NothingTo | Turn
ConningOrder = HelmOrder | Ring | Kick  # these take a tug from her automatic master
_DeckOrder = Sail | Mooring | SingleUp | Anchoring | Tend | Towing | Towline | AutomaticMaster
Order = ConningOrder | Thrust | _DeckOrder | Whistle | Bell | StandBy | Enquiry | AskPilot | FollowPlotter | Directive
