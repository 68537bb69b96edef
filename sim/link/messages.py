"""What crosses the link, all of it JSON. docs/protocol.md describes it for other languages."""

from typing import Annotated, Any

from msgspec import Meta, Struct

from sim.geo.route import Route
from sim.radar.targets import FARTHEST, HIGHEST_NUMBER, RadarPlot
from sim.readings.published import Entry, State

DEFAULT_PORT = 5570
LOOPBACK = "127.0.0.1"
STATE_TOPIC, VESSEL_TOPICS = b"state", b"vessel/"
SLOWEST_RATE, FASTEST_RATE = 0.1, 60.0

TrackFix = tuple[float, float, float, float]
"""t_s, north_m, east_m and heading_deg."""
_RunSeconds = Annotated[float, Meta(ge=0, le=1e7)]


def topic_of(vessel: int) -> bytes:
    """Subscriptions match by prefix, so the last stroke keeps vessel 1 apart from vessel 10."""
    return b"%b%d/" % (VESSEL_TOPICS, vessel) if vessel else STATE_TOPIC


class Outline(Struct, frozen=True):
    """Something of the exercise to draw on the chart: a gate, a circle or a route."""

    label: str
    points: list[tuple[float, float]]


class Briefing(Struct, frozen=True, kw_only=True):
    title: str
    text: str = ""
    criteria: tuple[str, ...] = ()
    hints: tuple[str, ...] = ()
    berth: str = ""
    berth_ends: tuple[tuple[float, float], tuple[float, float]] | None = None
    has_demo: bool = False
    outlines: tuple[Outline, ...] = ()
    sea: str = ""  # at the start, in words; empty if there is none


class Setup(Struct, frozen=True, kw_only=True):
    """What a station needs to build its own copy of the ship and her world."""

    ship: dict[str, Any]
    harbour: dict[str, Any]
    setting: dict[str, Any]
    briefing: Briefing
    others: tuple[dict[str, Any], ...] = ()  # the files of the setting's other ships
    vessel: int = 0  # the one that the station asked for; `ship` is always own ship's
    route: Route | None = None  # with which own ship begins; her bell book has any later one
    tide_table: bytes = b""  # what the run needs of the tables that the setting names, packed
    current_table: bytes = b""
    entry_fields: bool = False  # the bell book's entries have all their fields; an earlier release gave only words


class History(Struct, frozen=True):
    entries: list[Entry]
    track: list[TrackFix]


class LeadUp(Struct, frozen=True):
    """What a station needs to sail a replay up to its present moment, and so to predict from there."""

    checkpoint: dict[str, Any]  # the last before it
    orders: list[tuple[int, int, str]]  # since then: the tick, the vessel and the words
    state: State  # own ship's, now


class Request(Struct, frozen=True, kw_only=True, tag_field="type", forbid_unknown_fields=True, omit_defaults=True):
    id: Annotated[str, Meta(max_length=64)] = ""  # a request with an id is carried out once, however often it comes
    server: str = ""  # when given, only the server of that name carries it out
    ship: str = ""  # the vessel that it is for; own ship unless given


class GiveOrder(Request, tag="order", frozen=True):
    text: str


class SetRoute(Request, tag="route", frozen=True):
    route: Route | None  # None clears it


class ReadOnlyRequest(Request, frozen=True):
    """A request that changes nothing."""


class AskSetup(ReadOnlyRequest, tag="setup", frozen=True):
    pass


class AskHistory(ReadOnlyRequest, tag="history", frozen=True):
    first_entry: Annotated[int, Meta(ge=0, le=10**9)] = 0
    first_fix: Annotated[int, Meta(ge=0, le=10**9)] = 0


class AskState(ReadOnlyRequest, tag="state", frozen=True):
    pass


class AskFleet(ReadOnlyRequest, tag="fleet", frozen=True):
    pass


class AskCheckpoint(ReadOnlyRequest, tag="checkpoint", frozen=True):
    pass


class AskTargets(ReadOnlyRequest, tag="targets", frozen=True):
    pass


class RadarRequest(Request, frozen=True):
    """It works her radar's tracker, which any station aboard her may do. The reply has the plot as it then is."""


class Acquire(RadarRequest, tag="acquire", frozen=True):
    range_m: Annotated[float, Meta(gt=0, le=FARTHEST)]
    bearing_deg: Annotated[float, Meta(ge=0, le=360)]  # by her compass


class CancelTarget(RadarRequest, tag="cancel_target", frozen=True):
    number: Annotated[int, Meta(ge=1, le=HIGHEST_NUMBER)] | None = None  # all of them unless given


class AutoAcquire(RadarRequest, tag="auto_acquire", frozen=True):
    on: bool = True


class Leave(Request, tag="leave", frozen=True):
    """The station is closing. A tug with no other goes back to her automatic master."""


class Pause(Request, tag="pause", frozen=True):
    paused: bool = True


class SetRate(Request, tag="rate", frozen=True):
    rate: Annotated[float, Meta(ge=SLOWEST_RATE, le=FASTEST_RATE)]


class Seek(Request, tag="seek", frozen=True):
    """Go to a moment of the replay. A live run becomes a replay of itself."""

    t_s: _RunSeconds


class TakeOver(Request, tag="take_over", frozen=True):
    """Sail on, live, from a moment of the run or the replay: the present one unless given."""

    t_s: _RunSeconds | None = None


class Restart(Request, tag="restart", frozen=True):
    demo: bool = False


AnyRequest = (
    GiveOrder
    | SetRoute
    | Leave
    | AskSetup
    | AskState
    | AskFleet
    | AskHistory
    | AskCheckpoint
    | AskTargets
    | Acquire
    | CancelTarget
    | AutoAcquire
    | Pause
    | SetRate
    | Seek
    | TakeOver
    | Restart
)


class Reply(Struct, frozen=True, omit_defaults=True):
    ok: bool
    tick: int | None = None
    error: str = ""
    reply: str = ""  # the order, repeated back
    id: str = ""
    epoch: str = ""
    topic: str = ""  # on which her states are published
    state: State | None = None
    fleet: list[State] | None = None
    setup: Setup | None = None
    history: History | None = None
    checkpoint: dict[str, Any] | None = None
    lead_up: LeadUp | None = None  # in its place, in a replay
    plot: RadarPlot | None = None
    target: int = 0  # the number of the one that was acquired


TOO_MANY_REQUESTS = "Too many requests. Wait a second."
