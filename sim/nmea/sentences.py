"""The sentences of her navigation instruments are written here, and the fix of each vessel's antenna is worked out."""

import math
from collections.abc import Iterator
from datetime import datetime
from functools import reduce
from operator import xor
from typing import NamedTuple

from sim.base.units import DEGREE_PER_MINUTE, KNOT, MILE, compass_degrees
from sim.geo.projection import Projection
from sim.readings.published import State, TrafficReading, TugReading, VesselReading
from sim.ship.model import Ship

LONGEST_SENTENCE = 82  # with its line ending
_KMH = MILE / 1000
_AT_REST_KN = 0.005  # too slow to have a course: it reads as her heading


class AntennaFix(NamedTuple):
    """A vessel's antenna is at this place, and moves like this over the ground."""

    lat: float
    lon: float
    speed_kn: float
    course_deg: float
    heading_deg: float
    rot_deg_min: float | None = None


def sentence(*fields: object, start: str = "$") -> bytes:
    """Return the fields as one sentence, with its checksum and line ending."""
    body = ",".join(map(str, fields)).encode("ascii")
    return b"%s%s*%02X\r\n" % (start.encode(), body, reduce(xor, body))


def format_direction(degrees: float) -> str:
    return f"{round(degrees * 10) % 3600 / 10:.1f}"


def _format_coordinate(degrees: float, digits: int, hemispheres: str, decimals: int) -> str:
    """Return degrees and minutes. The value is rounded before it is split, so that the minutes never read 60."""
    steps = 10**decimals
    whole, rest = divmod(round(abs(degrees) * 60 * steps), 60 * steps)
    return f"{whole:0{digits}}{rest / steps:0{decimals + 3}.{decimals}f},{hemispheres[degrees < 0]}"


def format_position(lat: float, lon: float, decimals: int = 6) -> str:
    """Return the four fields of a position. The sixth decimal of a minute is under 2 mm."""
    return f"{_format_coordinate(lat, 2, 'NS', decimals)},{_format_coordinate(lon, 3, 'EW', decimals)}"


def format_time(utc: datetime) -> str:
    return f"{utc:%H%M%S}.{utc.microsecond // 10_000:02}"


def _format_knots(speed_ms: float) -> str:
    return f"{speed_ms / KNOT:z.2f}"


def receiver_sentences(fix: AntennaFix, utc: datetime, height_m: float) -> Iterator[bytes]:
    """Yield the GPS sentences. The mode is A, and not S, because plotters discard a simulator's fixes."""
    time, place = format_time(utc), format_position(fix.lat, fix.lon)
    course, speed = format_direction(fix.course_deg), f"{fix.speed_kn:.2f}"
    yield sentence("GPRMC", time, "A", place, speed, course, f"{utc:%d%m%y}", "", "", "A")
    yield sentence("GPGGA", time, place, 1, 12, 0.5, f"{height_m:.1f}", "M", 0.0, "M", "", "")
    yield sentence("GPVTG", course, "T", "", "M", speed, "N", f"{fix.speed_kn * _KMH:.2f}", "K", "A")
    yield sentence("GPZDA", time, f"{utc:%d,%m,%Y}", "00", "00")


def instrument_sentences(state: State) -> Iterator[bytes]:
    heading, ahead = format_direction(state.heading_deg), _format_knots(state.u_ms)
    yield sentence("HEHDT", heading, "T")
    yield sentence("TIROT", f"{state.rot_deg_min:z.1f}", "A")
    yield sentence("VDVHW", heading, "T", "", "M", ahead, "N", _format_knots(state.u_ms * _KMH), "K")
    over_ground = _format_knots(state.ground_u_ms), _format_knots(state.ground_v_ms)
    yield sentence("VDVBW", ahead, _format_knots(state.v_ms), "A", *over_ground, "A")
    yield sentence("SDDPT", f"{max(state.ukc_m, 0.0):z.2f}", 0.0, "")
    yield sentence("WIMWV", format_direction(state.apparent_wind_deg), "R", f"{state.apparent_wind_kn:.1f}", "N", "A")
    true_wind = format_direction(state.wind_from_deg - state.heading_deg)
    yield sentence("WIMWV", true_wind, "T", f"{state.wind_kn:.1f}", "N", "A")


def shaft_numbers(ship: Ship) -> list[int]:
    """Return each shaft's number: 0 if single or on the centreline, then outwards, odd to starboard, even to port."""
    offsets = [propeller.y for propeller in ship.model.propellers]
    numbers, following = [0] * len(offsets), {True: 1, False: 2}
    for rank, index in enumerate(sorted(range(len(offsets)), key=lambda index: abs(offsets[index]))):
        if len(offsets) > 1 and (rank or offsets[index]):
            starboard = bool(offsets[index] >= 0)
            numbers[index] = following[starboard]
            following[starboard] += 2
    return numbers


def machinery_sentences(state: State, rudders: int, shafts: list[int]) -> Iterator[bytes]:
    angle = f"{state.rudder_deg:z.1f},A"
    yield sentence("IIRSA", angle if rudders else ",V", angle if rudders > 1 else ",V")
    for number, engine in zip(shafts, state.engines, strict=False):
        yield sentence("IIRPM", "S", number, f"{engine.rpm:z.1f}", f"{100 * engine.pitch:z.1f}", "A")


def own_fix(state: State, projection: Projection, antenna_x: float) -> AntennaFix:
    heading = math.radians(state.heading_deg)
    north, east = state.north_m + antenna_x * math.cos(heading), state.east_m + antenna_x * math.sin(heading)
    lat, lon = projection.to_degrees(north, east).tolist()
    return AntennaFix(lat, lon, *_ground_motion_at(state, north, east), state.heading_deg, state.rot_deg_min)


def vessel_fix(other: VesselReading, projection: Projection) -> AntennaFix:
    lat, lon = projection.to_degrees(other.north_m, other.east_m).tolist()
    speed_kn, course_deg = _ground_motion_at(other, other.north_m, other.east_m)
    return AntennaFix(lat, lon, speed_kn, course_deg, other.heading_deg, other.rot_deg_min)


def recorded_tug_fix(state: State, tug: TugReading, projection: Projection) -> AntennaFix:
    """Return a tug's fix in a recording from before tugs were vessels, where she moves with the ship."""
    lat, lon = projection.to_degrees(tug.north_m, tug.east_m).tolist()
    return AntennaFix(lat, lon, *_ground_motion_at(state, tug.north_m, tug.east_m), tug.heading_deg)


def traffic_fix(ship: TrafficReading, projection: Projection) -> AntennaFix:
    lat, lon = projection.to_degrees(ship.north_m, ship.east_m).tolist()
    return AntennaFix(lat, lon, ship.speed_kn, ship.heading_deg, ship.heading_deg)


def _ground_motion_at(state: State | VesselReading, north: float, east: float) -> tuple[float, float]:
    """Return the knots and the course over the ground of a point that moves and turns with her."""
    heading, turn = math.radians(state.heading_deg), state.rot_deg_min * DEGREE_PER_MINUTE
    cos, sin = math.cos(heading), math.sin(heading)
    northward = state.ground_u_ms * cos - state.ground_v_ms * sin - turn * (east - state.east_m)
    eastward = state.ground_u_ms * sin + state.ground_v_ms * cos + turn * (north - state.north_m)
    speed_kn = math.hypot(northward, eastward) / KNOT
    return speed_kn, compass_degrees(math.atan2(eastward, northward)) if speed_kn > _AT_REST_KN else state.heading_deg
