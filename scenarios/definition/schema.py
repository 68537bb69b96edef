"""These are the tables of a scenario file, format 1. Every key is explained in docs/scenarios.md."""

from typing import Annotated, Literal

from msgspec import Meta

from sim import setting
from sim.files.schema import UNKNOWN, Amount, Direction, Positive, Table, between

FORMAT = 1
LONGEST_RUN = 48 * 3600

Seconds = Annotated[float, between(0, LONGEST_RUN)]
Percent = Annotated[float, between(0, 100)]


class Area(Table, kw_only=True, frozen=True):
    name: str
    points: tuple[setting.NorthEast, ...] = ()
    centre: setting.NorthEast | None = None
    radius_m: Annotated[float, Meta(gt=0, le=1e6)] = UNKNOWN


class ExtraBerth(Table, kw_only=True, frozen=True):
    """This is a berth that the harbour's file does not have."""

    name: str
    points: tuple[setting.NorthEast, setting.NorthEast]


class Event(Table, kw_only=True, frozen=True):
    """This is one of `[[events]]` or `[[demo]]`: what happens, and when."""

    name: str = ""
    # When: all that are given must hold.
    at_s: Seconds = UNKNOWN
    after: str = ""
    unless: str = ""
    delay_s: Seconds = 0.0
    enters: str = ""
    leaves: str = ""
    speed_above_kn: Annotated[float, between(-60, 60)] = UNKNOWN
    speed_below_kn: Annotated[float, between(-60, 60)] = UNKNOWN
    berth_within_m: Positive = UNKNOWN
    turned_deg: Annotated[float, between(-3600, 3600)] = UNKNOWN
    swing_above_deg_min: Annotated[float, between(-3600, 3600)] = UNKNOWN
    swing_below_deg_min: Annotated[float, between(-3600, 3600)] = UNKNOWN
    every_s: Annotated[float, between(1, LONGEST_RUN)] = UNKNOWN  # it happens again, this long after the last time
    # What.
    to: str = ""  # the vessel that it happens to; conditions are always about own ship
    order: str | tuple[str, ...] = ()
    message: str = ""
    failure: str = ""
    repair: str = ""
    wind_kn: setting.WindSpeed = UNKNOWN
    wind_from_deg: Direction = UNKNOWN
    wave_height_m: setting.WaveHeight = UNKNOWN
    wave_period_s: setting.WavePeriod = UNKNOWN
    waves_from_deg: Direction = UNKNOWN
    current_kn: setting.CurrentSpeed = UNKNOWN
    current_to_deg: Direction = UNKNOWN
    visibility_m: setting.VisibilityMetres = UNKNOWN
    rain_mm_h: setting.Rainfall = UNKNOWN
    gyro_error_deg: Annotated[float, between(-180, 180)] = UNKNOWN
    gyro_drift_deg_min: Annotated[float, between(-60, 60)] = UNKNOWN
    position_offset_m: Annotated[float, between(0, 5000)] = UNKNOWN
    position_offset_to_deg: Direction = UNKNOWN
    part_towline: setting.TugStationName | None = None
    # Or a task for the automatic pilot.
    follow: tuple[setting.NorthEast, ...] = ()
    speed_kn: Annotated[float, Meta(gt=0, le=60)] = UNKNOWN
    lay_alongside: str = ""
    why: str = ""  # what the pilot says as he begins a stage of the demonstration


class Objective(Table, kw_only=True, frozen=True):
    """This is one of `[[objectives]]`, which must be met in their order."""

    type: Literal["berth", "unberth", "gate", "reach", "stop", "heading", "anchor", "board"]
    name: str = ""
    berth: str = ""
    side: Literal["port", "starboard"] | None = None
    moored: bool = False
    within_m: Positive = UNKNOWN
    area: str = ""
    points: tuple[setting.NorthEast, setting.NorthEast] | None = None
    heading_deg: Direction = UNKNOWN
    vessel: str = ""  # another that is to be brought there, as by a tug
    boat: str = ""  # the one of the other ships that brings the pilot
    sea_m: Annotated[float, between(0.1, 15)] = UNKNOWN
    boarding_kn: Annotated[float, between(3, 20)] = UNKNOWN
    # What must be true as well.
    speed_kn: Positive = UNKNOWN
    swing_deg_min: Positive = UNKNOWN
    scope: Annotated[float, between(1, 50)] = UNKNOWN
    brought_up: bool = False
    using: str = ""
    for_s: Annotated[int, between(1, LONGEST_RUN)] | None = None


class Rule(Table, kw_only=True, frozen=True):
    """This is one of `[[rules]]`, which costs points if it is broken."""

    type: Literal["passing", "letting go", "signal", "fog signal", "manoeuvring signals", "use", "avoid"]
    points: Annotated[int, between(1, 100)] | None = None
    # Where and when it is in force.
    area: str = ""
    after: str = ""
    before: str = ""
    speed_above_kn: Annotated[float, between(0, 60)] = UNKNOWN
    # What it asks.
    vessel: str = ""
    side: Literal["port", "starboard"] | None = None
    agreed_by: str = ""
    distance_m: Positive = UNKNOWN
    speed_kn: Positive = UNKNOWN
    signal: str = ""
    every_s: Annotated[float, between(10, LONGEST_RUN)] = UNKNOWN
    visibility_m: setting.VisibilityMetres = UNKNOWN
    gear: str = ""
    load_t: Positive = UNKNOWN
    for_s: Annotated[int, between(1, LONGEST_RUN)] | None = None


class Limits(Table, kw_only=True, frozen=True):
    fairway: str = ""
    speed_kn: Positive = UNKNOWN
    speed_area: str = ""
    ukc_m: Amount = UNKNOWN
    time_s: Seconds = UNKNOWN


class HumanError(Table, kw_only=True, frozen=True):
    """This is `[pilot]`, which says how late and how inexact the automatic pilot is."""

    reaction_s: Annotated[float, between(0, 60)] = 0.0
    error_percent: Annotated[float, between(0, 50)] = 0.0


class Criteria(Table, kw_only=True, frozen=True):
    """This is what a port asks of a run in a sweep, beyond passing."""

    landing_speed_ms: Positive = 0.15
    ukc_m: Amount = UNKNOWN
    distance_off_m: Amount = UNKNOWN
    rudder_reserve_percent: Percent = 40.0
    engine_reserve_percent: Percent = 20.0
    thruster_reserve_percent: Percent = 20.0
    tug_reserve_percent: Percent = 20.0
    sustained_s: Annotated[int, between(1, 3600)] = 120


class ScenarioSpec(setting.Setting, kw_only=True, frozen=True):
    """This is a whole scenario file. It names its ships and harbour, and a `Scenario` has them loaded."""

    format: int = FORMAT
    name: str = ""
    lesson: Annotated[int, between(0, 1000)] = 0
    level: str = ""
    teaches: str = ""
    briefing: str = ""
    hints: tuple[str, ...] = ()
    withheld: tuple[Literal["position", "predictor", "forces"], ...] = ()  # aids that the bridge does not show
    ship: str
    harbour: str = ""
    route: str = ""
    depth_m: Annotated[float, Meta(gt=0, le=12_000)] = UNKNOWN
    duration_s: Annotated[float, Meta(gt=0, le=LONGEST_RUN)] = 3600.0
    pass_mark: Annotated[int, between(0, 100)] = 60
    areas: Annotated[tuple[Area, ...], Meta(max_length=1000)] = ()
    berths: Annotated[tuple[ExtraBerth, ...], Meta(max_length=100)] = ()
    events: tuple[Event, ...] = ()
    demo: tuple[Event, ...] = ()
    objectives: Annotated[tuple[Objective, ...], Meta(max_length=100)] = ()
    rules: Annotated[tuple[Rule, ...], Meta(max_length=100)] = ()
    limits: Limits = Limits()
    pilot: HumanError = HumanError()
    criteria: Criteria = Criteria()

    @property
    def ship_names(self) -> list[str]:
        """Return the built-in name or the path of own ship, and of each of the other ships."""
        return [self.ship, *(other.ship for other in self.ships)]
