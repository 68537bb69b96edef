"""Free sailing: any ship, harbour and weather, with nothing to achieve."""

import functools
from typing import Any

import msgspec

from scenarios.definition.loading import build_scenario
from scenarios.definition.scenario import Scenario
from scenarios.library.built_in import HARBOURS
from scenarios.library.sea_room import sea_room
from sim.files.document import Document
from sim.harbour.model import load_harbour
from sim.ship.build import load_ship

OPEN_SEA = "open sea"
_DURATION_S = 12 * 3600
_WEATHER = (
    "wind_kn", "wind_from_deg", "visibility_m", "daylight", "wave_height_m", "wave_period_s", "waves_from_deg",
    "wind_sea",
)  # fmt: skip


class FreeOptions(msgspec.Struct, omit_defaults=True):
    ship: str = "mariner"
    harbour: str = "saltmere"
    lat: float | None = None
    lon: float | None = None
    heading_deg: float | None = None
    speed_kn: float = 0.0
    wind_kn: float = 0.0
    wind_from_deg: float = 270.0
    visibility_m: float = 20_000.0
    daylight: str = "day"
    tugs: bool = False
    wave_height_m: float | None = None
    wave_period_s: float | None = None
    waves_from_deg: float | None = None
    wind_sea: bool | None = None


def free_sailing(options: FreeOptions, duration_s: float = _DURATION_S) -> Scenario:
    read_harbour = functools.cache(load_harbour)  # it is needed twice, and a large one takes seconds
    start: dict[str, Any] = {"speed_kn": options.speed_kn, "heading_deg": options.heading_deg or 0}
    data: dict[str, Any] = {
        "format": 1,
        "name": "Free sailing",
        "ship": options.ship,
        "duration_s": duration_s,
        "start": start,
    }
    if options.lat is not None or options.lon is not None:
        start |= {key: value for key, value in (("lat", options.lat), ("lon", options.lon)) if value is not None}
    elif options.harbour != OPEN_SEA:
        north, east, heading = sea_room(read_harbour(HARBOURS.find(options.harbour)), load_ship(options.ship))
        start |= {
            "north_m": north,
            "east_m": east,
            "heading_deg": heading if options.heading_deg is None else options.heading_deg,
        }
    if options.harbour != OPEN_SEA:
        data["harbour"] = options.harbour
    data["weather"] = {key: value for key in _WEATHER if (value := getattr(options, key)) is not None}
    data["tugs"] = [{"station": "forward"}, {"station": "aft"}] if options.tugs else []
    data["briefing"] = "She is yours. Go where you like."
    return build_scenario(Document(data, "free sailing"), read_harbour=read_harbour, harbours=HARBOURS)
