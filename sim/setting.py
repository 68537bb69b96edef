"""A setting says where, in what weather and in what company a simulation begins.

A scenario file holds these tables under the same names, and docs/scenarios.md explains their keys.
"""

import math
from typing import Annotated, Literal, TypeVar

from msgspec import Meta, Struct
from msgspec.structs import replace

from sim.base.units import GRAVITY
from sim.files.schema import UNKNOWN, Direction, Metres, Table, between, is_given
from sim.harbour.model import Harbour
from sim.ship.description import ShipType

MOST_SHIPS = 30
_PERIOD_OF_A_METRE, _SHORTEST_USUAL_PERIOD = 4.5, 2.0  # seconds; a wind sea's period goes as the root of its height
_STEEPEST = 0.1  # significant height over the length of the peak's waves

WindSpeed = Annotated[float, between(0, 150)]
CurrentSpeed = Annotated[float, between(0, 15)]
VisibilityMetres = Annotated[float, between(10, 100_000)]
Rainfall = Annotated[float, between(0, 200)]
WaveHeight = Annotated[float, between(0, 15)]
WavePeriod = Annotated[float, between(0.5, 30)]
NorthEast = tuple[Metres, Metres]
DateOrder = Literal["day first", "month first"]
UtcOffset = Annotated[float, between(-12, 14)]
TugStationName = Literal["forward", "aft", "second forward", "second aft"]


class Start(Table, kw_only=True, frozen=True):
    """This is where a ship starts, in metres or in degrees, and how she is moving then."""

    north_m: Metres = UNKNOWN
    east_m: Metres = UNKNOWN
    lat: Annotated[float, between(-85, 85)] = UNKNOWN
    lon: Annotated[float, between(-180, 180)] = UNKNOWN
    heading_deg: Direction = 0.0
    speed_kn: Annotated[float, between(-30, 60)] = 0.0
    telegraph: str = ""  # left out, the engine is set to hold the speed
    sail_percent: Annotated[float, between(0, 100)] = 0.0  # the share of her sail that is set already
    lines: tuple[str, ...] = ()  # the mooring lines that are fast already


class Weather(Table, kw_only=True, frozen=True):
    """This is the wind, current, visibility and sea at the start."""

    wind_kn: WindSpeed = 0.0
    wind_from_deg: Direction = 0.0
    gusts_percent: Annotated[float, between(0, 40)] = 10.0
    current_kn: CurrentSpeed = 0.0
    current_to_deg: Direction = 0.0
    visibility_m: VisibilityMetres = 20_000.0
    rain_mm_h: Rainfall = 0.0
    daylight: Literal["day", "dusk", "night"] = "day"
    gust_shift_deg: Annotated[float, between(0, 45)] = 0.0  # the standard deviation of the wind's direction
    wind_shelter: bool = True
    wave_height_m: WaveHeight = UNKNOWN  # significant
    wave_period_s: WavePeriod = UNKNOWN  # of the peak
    waves_from_deg: Direction = UNKNOWN
    wave_gamma: Annotated[float, between(1, 10)] = 3.3
    wave_spreading: Annotated[float, between(1, 200)] = 2.0  # the power of the cosine
    wind_sea: bool = False
    fetch_km: Annotated[float, between(0.1, 2000)] = 50.0  # beyond the harbour's edge


class Waves(Struct, frozen=True):
    """This is the sea outside the harbour. One that the wind raises has no height or period of its own."""

    height_m: WaveHeight
    period_s: WavePeriod
    from_deg: Direction
    by_wind: bool = False


def usual_period(height_m: float) -> float:
    """Return the peak period, in seconds, that is usual for a wind sea of this significant height."""
    return max(_PERIOD_OF_A_METRE * math.sqrt(height_m), _SHORTEST_USUAL_PERIOD)


def shortest_period(height_m: float) -> float:
    """Return the shortest period at which a sea of this height does not break, rounded up to 0.1 s."""
    return math.ceil(10 * math.sqrt(math.tau * height_m / (GRAVITY * _STEEPEST))) / 10


def waves_of(weather: Weather) -> Waves | None:
    """Return the sea that the weather asks for, with its defaults filled in, or None for calm water."""
    if weather.wind_sea:
        return Waves(0.0, usual_period(0.0), weather.wind_from_deg, by_wind=True)
    if not is_given(weather.wave_height_m) or weather.wave_height_m <= 0:
        return None
    return Waves(
        weather.wave_height_m,
        weather.wave_period_s if is_given(weather.wave_period_s) else usual_period(weather.wave_height_m),
        weather.waves_from_deg if is_given(weather.waves_from_deg) else weather.wind_from_deg,
    )


class Tide(Table, kw_only=True, frozen=True):
    """The tide is either a cosine or a port's tide table."""

    height_m: Annotated[float, between(-20, 20)] = 0.0  # the mean level above chart datum
    range_m: Annotated[float, between(0, 20)] = 0.0
    high_water_s: Annotated[float, between(-1e6, 1e6)] = 0.0
    period_h: Annotated[float, between(0.1, 30)] = 12.42
    # The keys below name a port's table in place of the cosine, and settle what its file may leave in doubt.
    table: str = ""
    unit: Literal["m", "cm", "ft"] | None = None
    date_order: DateOrder | None = None
    utc_offset_h: UtcOffset = UNKNOWN
    datum_m: Annotated[float, between(-1000, 1000)] = 0.0  # the table's zero above chart datum
    spring_range_m: Annotated[float, between(0.05, 20)] = UNKNOWN  # at which the streams run at their charted rates
    packed: bytes = b""  # what the run needs of the table, once that has been read


class Currents(Table, kw_only=True, frozen=True):
    """This names a flow model's table, and settles what its file may leave in doubt."""

    table: str = ""
    crs: str = ""
    unit: Literal["m/s", "cm/s", "ft/s", "kn"] | None = None
    date_order: DateOrder | None = None
    utc_offset_h: UtcOffset = UNKNOWN
    packed: bytes = b""  # what the run needs of the table, once that has been read


class Tug(Table, kw_only=True, frozen=True):
    """This is a tug that attends own ship."""

    station: TugStationName
    bollard_pull_t: Annotated[float, Meta(gt=0, le=300)] = 50.0
    side: Literal["port", "starboard"] = "starboard"
    fast: bool = False
    making_fast_s: Annotated[float, between(0, 3600)] = 90.0
    name: str = ""

    @property
    def title(self) -> str:
        return self.name or f"{self.station.capitalize()} tug"


class OtherShip(Table, kw_only=True, frozen=True):
    """This is one more vessel with full physics."""

    name: str
    ship: str
    start: Start


class Traffic(Table, kw_only=True, frozen=True):
    """This is a scripted vessel, which keeps to her route and has no physics."""

    name: str = "a ship"
    type: ShipType = "cargo"
    length_m: Annotated[float, between(3, 500)] = 120.0
    beam_m: Annotated[float, between(0.3, 90)] = UNKNOWN
    draught_m: Annotated[float, between(0.05, 35)] = UNKNOWN
    route: Annotated[tuple[NorthEast, ...], Meta(min_length=1, max_length=1000)]
    speed_kn: Annotated[float, between(0, 50)] = 8.0
    start_s: Annotated[float, between(-1e6, 1e6)] = 0.0
    heading_deg: Direction = 0.0  # for one that stays where she is
    ais: bool = True  # without it she is only an echo, and what can be seen of her

    @property
    def beam(self) -> float:
        return self.beam_m if is_given(self.beam_m) else self.length_m / 6.5

    @property
    def draught(self) -> float:
        return self.draught_m if is_given(self.draught_m) else self.beam / 2.9


class Setting(Table, kw_only=True, frozen=True):
    """A setting holds all that a simulation starts from, except own ship and the harbour."""

    seed: Annotated[int, between(-(2**62), 2**62)] = 1
    start: Start = Start()
    weather: Weather = Weather()
    start_time: str = ""  # by the clock of the tables
    tide: Tide = Tide()
    currents: Currents = Currents()
    tugs: Annotated[tuple[Tug, ...], Meta(max_length=4)] = ()
    ships: Annotated[tuple[OtherShip, ...], Meta(max_length=MOST_SHIPS)] = ()
    traffic: Annotated[tuple[Traffic, ...], Meta(max_length=60)] = ()


S = TypeVar("S", bound=Setting)


def with_packed_tables(setting: S, tide: bytes, currents: bytes) -> S:
    """Return a copy of the setting that holds its tide table and its current table in packed form."""
    return replace(
        setting, tide=replace(setting.tide, packed=tide), currents=replace(setting.currents, packed=currents)
    )


def start_position(start: Start, harbour: Harbour) -> tuple[float, float]:
    """Return the start as north and east in the harbour's metres."""
    if is_given(start.lat):
        north, east = harbour.projection.to_metres(start.lat, start.lon).tolist()
        return north, east
    return start.north_m if is_given(start.north_m) else 0.0, start.east_m if is_given(start.east_m) else 0.0
