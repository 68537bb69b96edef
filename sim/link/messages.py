"""These messages cross the link, all as JSON. docs/protocol.md describes them for other languages."""

from typing import Annotated, Any

from msgspec import Meta, Struct

from sim.geo.route import Route
from sim.radar.targets import FARTHEST, HIGHEST_NUMBER, RadarPlot
from sim.readings.published import Entry, State

DEFAULT_PORT = 5570
LOOPBACK = "127.0.0.1"
STATE_TOPIC, VESSEL_TOPICS = b"state", b"vessel/"
SLOWEST_RATE, FASTEST_RATE = 0.1, 60.0
TOO_MANY_REQUESTS = "Too many requests. Wait a second."

TrackFix = tuple[float, float, float, float]  # t_s, north_m, east_m and heading_deg
_RunSeconds = Annotated[float, Meta(ge=0, le=1e7)]


def topic_of(vessel: int) -> bytes:
    """Return the topic of a vessel's states. Subscriptions match by prefix, so a last "/" keeps 1 apart from 10."""
    return b"%b%d/" % (VESSEL_TOPICS, vessel) if vessel else STATE_TOPIC


class Outline(Struct, frozen=True):
    """The chart draws this part of the exercise: a gate, a circle or a route."""

    label: str
    points: list[tuple[float, float]]


class Briefing(Struct, frozen=True, kw_only=True):
    """The briefing tells a station what the exercise asks."""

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
    """A station builds its own copy of the ship and her world from this."""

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
    """These are a vessel's bell-book entries and track, from where the station asked."""

    entries: list[Entry]
    track: list[TrackFix]


class LeadUp(Struct, frozen=True):
    """With this a station can sail a replay up to its present moment, and so predict from there."""

    checkpoint: dict[str, Any]  # the last before it
    orders: list[tuple[int, int, str]]  # since then: the tick, the vessel and the words
    state: State  # own ship's, now


class Request(Struct, frozen=True, kw_only=True, tag_field="type", forbid_unknown_fields=True, omit_defaults=True):
    """Every request from a station has these fields."""

    id: Annotated[str, Meta(max_length=64)] = ""  # a request with an id is carried out once, however often it comes
    server: str = ""  # when given, only the server of that name carries it out
    ship: str = ""  # the vessel that it is for; own ship unless given


class GiveOrder(Request, tag="order", frozen=True):
    """A station gives an order, in words."""

    text: str


class SetRoute(Request, tag="route", frozen=True):
    """A station sets the route that a vessel is to follow."""

    route: Route | None  # None clears it


class ReadOnlyRequest(Request, frozen=True):
    """A request of this kind changes nothing."""


class AskSetup(ReadOnlyRequest, tag="setup", frozen=True):
    """A station asks for the `Setup`."""


class AskHistory(ReadOnlyRequest, tag="history", frozen=True):
    """A station asks for the entries and fixes that it does not have yet."""

    first_entry: Annotated[int, Meta(ge=0, le=10**9)] = 0
    first_fix: Annotated[int, Meta(ge=0, le=10**9)] = 0


class AskState(ReadOnlyRequest, tag="state", frozen=True):
    """A station asks for the state now."""


class AskFleet(ReadOnlyRequest, tag="fleet", frozen=True):
    """A station asks for the state of every vessel."""


class AskCheckpoint(ReadOnlyRequest, tag="checkpoint", frozen=True):
    """A station asks for what it needs to predict: a checkpoint, or in a replay the `LeadUp`."""


class AskTargets(ReadOnlyRequest, tag="targets", frozen=True):
    """A station asks for the radar's plot."""


class RadarRequest(Request, frozen=True):
    """A request of this kind works her radar's tracker. Any station may send it, and the reply has the new plot."""


class Acquire(RadarRequest, tag="acquire", frozen=True):
    """The radar is to track the echo at a place."""

    range_m: Annotated[float, Meta(gt=0, le=FARTHEST)]
    bearing_deg: Annotated[float, Meta(ge=0, le=360)]  # by her compass


class CancelTarget(RadarRequest, tag="cancel_target", frozen=True):
    """The radar is to stop tracking a target."""

    number: Annotated[int, Meta(ge=1, le=HIGHEST_NUMBER)] | None = None  # all of them unless given


class AutoAcquire(RadarRequest, tag="auto_acquire", frozen=True):
    """The radar is to acquire targets by itself, or to stop doing so."""

    on: bool = True


class Leave(Request, tag="leave", frozen=True):
    """The station is closing. A tug with no other goes back to her automatic master."""


class Pause(Request, tag="pause", frozen=True):
    """The server's clock is to stop, or to run again."""

    paused: bool = True


class SetRate(Request, tag="rate", frozen=True):
    """The server is to run so many times faster than real time."""

    rate: Annotated[float, Meta(ge=SLOWEST_RATE, le=FASTEST_RATE)]


class Seek(Request, tag="seek", frozen=True):
    """The server is to go to a moment of the replay. A live run becomes a replay of itself."""

    t_s: _RunSeconds


class TakeOver(Request, tag="take_over", frozen=True):
    """The server is to sail on, live, from a moment of the run or the replay: the present one unless given."""

    t_s: _RunSeconds | None = None


class Restart(Request, tag="restart", frozen=True):
    """The exercise is to begin again, live or as its demonstration."""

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
    """The server answers every request with this. Only the fields that the request calls for are filled."""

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
    lead_up: LeadUp | None = None  # in place of the checkpoint, in a replay
    plot: RadarPlot | None = None
    target: int = 0  # the number of the one that was acquired
