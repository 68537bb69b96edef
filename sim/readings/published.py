"""The simulation tells the world these things, in the mariner's units. The link and recordings carry the same shapes.

A field that is added later has a default, so that older recordings can still be read.
"""

from msgspec import Struct

from sim.geo.route import Route
from sim.setting import Traffic, Waves

TRACK_KEYS = (
    "t_s", "north_m", "east_m", "heading_deg", "u_ms", "v_ms", "rot_deg_min", "rudder_deg", "rpm", "heel_deg",
    "squat_m", "ukc_m", "ground_u_ms", "ground_v_ms", "rudder_order_deg", "depth_m", "wind_kn", "heave_m",
    "pitch_deg",
)  # fmt: skip
TUG_LENGTH, TUG_BEAM = 28.0, 10.0  # of those in a recording from before tugs were vessels
ENGINE, TOWLINE, ALL_GEAR = "engine", "towline", "all"  # for `Entry.gear`


class EngineReading(Struct, frozen=True):
    """One shaft, with its engine and propeller, reads like this."""

    telegraph: int  # the nearest mark, from -4 (full astern) to 4
    setting: float  # ordered, as a share of service rpm or pitch
    rpm: float
    pitch: float  # as a share of full; 1 for a fixed screw
    thrust_t: float
    starting: bool  # ordered, but not yet turning that way
    sea_speed: bool = False  # ordered beyond full ahead
    drive_deg: float | None = None  # the direction in which an azimuth drive pushes, to starboard of the bow
    drive_order_deg: float | None = None


class RudderReading(Struct, frozen=True):
    """One of twin rudders reads like this."""

    angle_deg: float
    order_deg: float


class ThrusterReading(Struct, frozen=True):
    order: float  # shares of full thrust, positive to starboard
    actual: float


class LineReading(Struct, frozen=True):
    name: str
    doing: str  # going ashore, held, heaving, slack, checked or coming in
    x_m: float  # its fairlead
    y_m: float
    north_m: float  # its bollard
    east_m: float
    load_t: float
    strain: float  # as a share of the load that parts it


class AnchorReading(Struct, frozen=True):
    """An anchor that is not home reads like this."""

    side: str
    doing: str  # running out, walking out, holding, dragging, heaving, aweigh or lost
    shackles: float
    north_m: float
    east_m: float
    load_t: float
    brake: str = "sound"  # or slipping, or burnt out


class TugReading(Struct, frozen=True, kw_only=True):
    """One of own ship's tugs reads like this."""

    name: str
    doing: str  # making fast, shifting, stopped, pushing, pulling, no room, too fast or by hand
    fast: bool
    order: float  # a share of her power; negative to push
    side: int  # of the ship, on which she has been told to work
    load_t: float
    x_m: float  # where she works on the ship
    y_m: float
    north_m: float
    east_m: float
    heading_deg: float
    vessel: int = 0  # her place among the vessels; 0 in a recording from before tugs were vessels
    load_to_deg: float = 0.0  # the true direction of her force on the ship
    order_to_deg: float = 0.0  # and that which was ordered
    line_m: float = 0.0
    manned: bool = False  # somebody has taken her from her automatic master
    strain: float = 0.0  # of her line, as a share of the load that parts it
    bow_north_m: float | None = None  # where her line leaves her
    bow_east_m: float | None = None


class VesselReading(Struct, frozen=True, kw_only=True):
    """Another vessel with full physics is seen like this."""

    vessel: int  # own ship is 0, and then come the scenario's ships and its tugs
    name: str
    north_m: float
    east_m: float
    heading_deg: float
    heel_deg: float
    ground_u_ms: float
    ground_v_ms: float
    rot_deg_min: float
    showing: str  # as for `State`
    heave_m: float = 0.0
    pitch_deg: float = 0.0


class SeaReading(Struct, frozen=True, kw_only=True):
    """The waves are like this where she is. Heights are significant heights."""

    height_m: float
    period_s: float  # of the peak
    from_deg: float
    depth_m: float  # that sets their lengths
    felt_m: float  # less the lee of any larger ship
    port_side_m: float  # what a boat would meet, close alongside amidships
    starboard_side_m: float
    asked: Waves  # outside the harbour
    phases: tuple[float, ...]  # of each regular wave amidships, in radians, and never wrapped


class BuoyReading(Struct, frozen=True):
    """A hull has pushed this buoy off its place."""

    feature: int  # its place among the harbour's features
    north_m: float
    east_m: float


class TrafficReading(Struct, frozen=True, omit_defaults=True):
    """One ship of the traffic is seen like this. The scenario's come first, and then those that were added."""

    north_m: float
    east_m: float
    heading_deg: float
    speed_kn: float
    added: Traffic | None = None  # what she is, unless the scenario lists her
    removed: bool = False  # she keeps her place in the list, and is nowhere
    course_order_deg: float | None = None  # once the instructor has steered her
    speed_order_kn: float | None = None


class Penalty(Struct, frozen=True):
    """These points were taken from the score."""

    points: int
    reason: str


class Result(Struct, frozen=True):
    """An exercise has ended like this."""

    passed: bool
    score: int
    summary: str
    penalties: tuple[Penalty, ...] = ()
    remarks: tuple[str, ...] = ()  # that the run was rewound, or helped


class Goal(Struct, frozen=True):
    """This is one objective of the exercise, as the bridge shows it."""

    text: str
    met: bool


class Status(Struct, kw_only=True):
    """The status tells how the exercise and the server stand. It is sent with each state on the link."""

    mode: str = "live"  # live, demo or replay
    end_s: float = 0.0
    entries: int = 0  # how many the bell book has
    goals: tuple[Goal, ...] = ()
    result: Result | None = None
    scores: tuple[int, ...] = ()  # so far, of own ship and the scenario's other ships
    withheld: tuple[str, ...] = ()  # the aids that a bridge is not to show
    warning: str = ""
    recording: str = ""  # its file, on the server's machine
    paused: bool = False
    rate: float = 1.0
    server: str = ""
    epoch: str = ""  # changes whenever the setup or the history must be asked for again
    track_pilot: bool = False  # it is steering her along a plotter's route
    alarm: str = ""  # the track pilot's, while it stands


class State(Struct, kw_only=True):
    """The state is all that is published of one vessel at one tick. It is the truth; `sensed.py` adds errors."""

    tick: int
    t_s: float
    north_m: float
    east_m: float
    heading_deg: float
    u_ms: float  # through the water
    v_ms: float
    rot_deg_min: float
    rudder_deg: float
    rpm: float
    heel_deg: float
    squat_m: float
    ukc_m: float
    ground_u_ms: float = 0.0  # over the ground, along her axes
    ground_v_ms: float = 0.0
    rudder_order_deg: float = 0.0
    depth_m: float = 0.0
    wind_kn: float = 0.0  # with the gust, and in her lee
    wind_from_deg: float = 0.0
    mean_wind_kn: float = 0.0
    apparent_wind_kn: float = 0.0
    apparent_wind_deg: float = 0.0  # from the bow, positive to starboard
    current_kn: float = 0.0
    current_to_deg: float = 0.0
    uniform_current_kn: float = 0.0  # the part that the weather sets
    uniform_current_to_deg: float = 0.0
    visibility_m: float = 20_000.0
    steering_deg: float | None = None  # the heading that the helmsman has been told to steer
    steering_deg_min: float | None = None
    engines: tuple[EngineReading, ...] = ()
    thrusters: tuple[ThrusterReading, ...] = ()
    sail: float = 0.0  # the share of her sail that is set
    sail_order: float = 0.0
    lines: tuple[LineReading, ...] = ()
    anchors: tuple[AnchorReading, ...] = ()
    tugs: tuple[TugReading, ...] = ()
    traffic: tuple[TrafficReading, ...] = ()
    failures: tuple[str, ...] = ()
    starts_left: int = 0
    tide_m: float = 0.0
    stream: float = 0.0  # of the tide, from -1 at half ebb to 1 at half flood
    squat_bow_m: float = 0.0
    squat_stern_m: float = 0.0
    aground: bool = False
    alongside: bool = False
    loads: dict[str, tuple[float, float, float]] = {}  # surge and sway in N, yaw in N m; only those that act
    rudders: tuple[RudderReading, ...] = ()  # only while they are split
    showing: str = "under way"  # or towing, at anchor, moored, aground or not under command
    vessel: int = 0  # whose state this is
    vessels: tuple[VesselReading, ...] = ()  # all the others
    buoys: tuple[BuoyReading, ...] = ()
    alarms: tuple[str, ...] | None = None  # the failures that the bridge knows of; None in an older recording
    starts_believed: int | None = None  # until the bridge finds that her starting air is lost
    gyro_error_deg: float = 0.0  # what her compass reads, less `heading_deg`
    gyro_drift_deg_min: float = 0.0
    offset_north_m: float = 0.0  # where her receiver puts her, less `north_m` and `east_m`
    offset_east_m: float = 0.0
    daylight: str = ""  # empty while it is the setting's
    rain_mm_h: float = 0.0
    heave_m: float = 0.0  # up
    pitch_deg: float = 0.0  # bow up
    roll_deg: float = 0.0  # the part of `heel_deg` that the waves give
    least_ukc_m: float | None = None  # of the last minute; None in an older recording
    sea: SeaReading | None = None
    wind_shift_deg: float = 0.0  # the part of `wind_from_deg` that the gust gives
    wind_shares: tuple[float, ...] = ()  # of the wind's speed, at even stations from aft; only while she has a lee
    status: Status | None = None

    @property
    def mean_wind_from_deg(self) -> float:
        """Return the direction that the wind comes from, without the gust's shift. It may lie just outside 0 to 360."""
        return self.wind_from_deg - self.wind_shift_deg


class Contact(Struct, frozen=True):
    """One part of the ship has landed on something."""

    against: str
    part: str
    north_m: float
    east_m: float
    speed_ms: float  # at right angles to the face
    angle_deg: float
    energy_kj: float  # of the motion that she brought to it


class MarkedPlace(Struct, frozen=True):
    """The instructor has marked this place on the chart."""

    north_m: float
    east_m: float
    label: str


class Entry(Struct, frozen=True, omit_defaults=True):
    """An entry is one line of the bell book. Its `text` is for people, and programs read only its other fields."""

    tick: int
    kind: str  # docs/recordings.md lists them
    text: str
    by: str = ""
    contact: Contact | None = None
    vessel: int = 0  # whom it is about; it may be in other vessels' bell books too
    unseen: bool = False  # it is for the instructor, and a live bridge does not show it
    route: Route | None = None  # that an entry of the kind "route" sets
    marker: MarkedPlace | None = None  # that an entry of the kind "marker" sets
    pupil: str = ""  # the name that an entry of the kind "pupil" gives
    blasts: str = ""  # of a whistle, in order: "-" is a prolonged blast and "." a short one
    bell: str = ""  # the fog signal that is rung: "anchor" or "aground"
    tugs: tuple[str, ...] = ()  # the stations of the tugs that are ordered, or that report
    gear: str = ""  # ENGINE for an order to it, TOWLINE for one that has parted, ALL_GEAR, or the name of a failure
    restored: bool = False  # that gear has been repaired
