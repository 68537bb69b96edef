"""Each order from the bridge is a frozen Struct here. The names of marks, sides, powers and lines come first."""

from msgspec import Struct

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


class Wheel(Struct, frozen=True):
    """The helmsman is to put the wheel to an angle."""

    degrees: float  # positive to starboard; infinite for hard over


class OneRudder(Struct, frozen=True):
    """One of twin rudders is to be worked by itself."""

    side: int
    degrees: float  # as for the wheel


class Drive(Struct, frozen=True):
    """An azimuth drive is to be turned."""

    side: int  # 0 for every drive
    degrees: float  # the direction in which it pushes when going ahead, to starboard of the bow


class Ease(Struct, frozen=True):
    """The helmsman is to use less wheel."""

    degrees: float | None  # None is about half of what she has on
    side: int = 0  # where it is named, it must be the side that the wheel is on


class Increase(Struct, frozen=True):
    """The helmsman is to use more wheel."""

    degrees: float
    side: int = 0  # as for `Ease`


class ShiftRudder(Struct, frozen=True):
    """The helmsman is to put on as much wheel the other way."""


class Meet(Struct, frozen=True):
    """The helmsman is to stop her swing."""


class Steer(Struct, frozen=True):
    """The helmsman is to steer a heading."""

    heading_deg: float | None  # None is the heading of the moment
    way: int = 0  # the side to which she is to turn; 0 is the shorter way


class Alter(Struct, frozen=True):
    """The helmsman is to change the heading by an angle."""

    degrees: float  # from the heading of the moment, positive to starboard


class NothingTo(Struct, frozen=True):
    """The helmsman must not let her head go to one side of a heading."""

    side: int
    heading_deg: float | None = None  # None is her course, or else the heading of the moment


class Turn(Struct, frozen=True):
    """The helmsman is to hold a rate of turn."""

    deg_min: float


class Ring(Struct, frozen=True):
    """An engine is to run at a telegraph mark, a share of full, or a shaft speed. Negative is astern."""

    side: int  # 0 for every engine
    mark: int | None = None
    share: float | None = None
    rpm: float | None = None


class Kick(Struct, frozen=True):
    """An engine is to give a short burst, which ends by itself."""

    side: int
    mark: int
    seconds: float | None = None


class Thrust(Struct, frozen=True):
    """A tunnel thruster is to give a share of its thrust, positive to starboard."""

    end: str  # bow, stern, both, or nothing for the one in use
    share: float


class Sail(Struct, frozen=True):
    """The crew are to set or furl sail."""

    share: float  # of her whole sail area


class Mooring(Struct, frozen=True):
    """The mooring parties are to work some lines."""

    verb: str
    name: str
    lines: tuple[int, ...]
    is_one_of: bool = False  # it is for whichever one of them is in use


class SingleUp(Struct, frozen=True):
    """The mooring parties are to take in all lines but those that are to stay."""

    lines: tuple[int, ...]  # all those at the ends that are to single up
    kept: tuple[int, ...]


class Anchoring(Struct, frozen=True):
    """The anchor party is to work an anchor."""

    verb: str
    side: int | None  # 0 for both, and None for the one in use
    shackles: float | None = None
    is_more: bool = False  # by so many shackles, and not to so many


class Tend(Struct, frozen=True):
    """The order is a verb with no gear named, so it is for the line or anchor in use."""

    verb: str


class Towing(Struct, frozen=True):
    """A tug in attendance is to make fast, work or let go."""

    station: str  # or ALL_TUGS, or nothing for the one in use
    verb: str  # make fast, let go, stop, push, pull, move to another lead, or work: push or pull as she is
    power: float | None = 0.0  # None is what she has on already
    toward: str | None = None  # one of BEARINGS or CLOCK; in making fast, her side of the ship
    tonnes: float | None = None  # in place of the power


class Towline(Struct, frozen=True):
    """A tug's own bridge works her towline."""

    verb: str  # make fast, let go or veer
    metres: float = 0.0


class AutomaticMaster(Struct, frozen=True):
    """A tug goes back to her automatic master."""


class Whistle(Struct, frozen=True):
    """She is to sound a signal on the whistle."""

    blasts: str  # in order: "-" is a prolonged blast and "." a short one


class Bell(Struct, frozen=True):
    """She is to ring the fog signal of a vessel at anchor, or aground."""

    is_aground: bool = False


class StandBy(Struct, frozen=True):
    """Some of the crew are to make ready."""

    who: str  # helmsman, engine, thrusters, tugs, forward, aft, or forward and aft


class Enquiry(Struct, frozen=True):
    """The bridge asks the crew a question."""

    subject: str  # cable, distance or heading


class AskPilot(Struct, frozen=True):
    """The bridge asks which order the pilot of the demonstration would give next."""


class FollowPlotter(Struct, frozen=True):
    """The track pilot is to be engaged. Only a server has one."""


HelmOrder = Wheel | OneRudder | Drive | Ease | Increase | ShiftRudder | Meet | Steer | Alter | NothingTo | Turn
ConningOrder = HelmOrder | Ring | Kick  # these take a tug from her automatic master
_DeckOrder = Sail | Mooring | SingleUp | Anchoring | Tend | Towing | Towline | AutomaticMaster
Order = ConningOrder | Thrust | _DeckOrder | Whistle | Bell | StandBy | Enquiry | AskPilot | FollowPlotter | Directive
