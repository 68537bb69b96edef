"""The sentences of her navigation instruments."""

from collections.abc import Iterator
from datetime import datetime
from functools import reduce
from operator import xor

from sim.base.units import KNOT, MILE
from sim.nmea.antenna import Fix
from sim.readings.published import State
from sim.ship.model import Ship

LONGEST_SENTENCE = 82  # with its line ending
_KMH = MILE / 1000


def sentence(*fields: object, start: str = "$") -> bytes:
    body = ",".join(map(str, fields)).encode("ascii")
    return b"%s%s*%02X\r\n" % (start.encode(), body, reduce(xor, body))


def direction(degrees: float) -> str:
    return f"{round(degrees * 10) % 3600 / 10:.1f}"


def _coordinate(degrees: float, digits: int, hemispheres: str, decimals: int) -> str:
    """Rounded before it is split, so that the minutes never read 60."""
    steps = 10**decimals
    whole, rest = divmod(round(abs(degrees) * 60 * steps), 60 * steps)
    return f"{whole:0{digits}}{rest / steps:0{decimals + 3}.{decimals}f},{hemispheres[degrees < 0]}"


def position(lat: float, lon: float, decimals: int = 6) -> str:
    """The sixth decimal of a minute is under 2 mm."""
    return f"{_coordinate(lat, 2, 'NS', decimals)},{_coordinate(lon, 3, 'EW', decimals)}"


def time_of_day(utc: datetime) -> str:
    return f"{utc:%H%M%S}.{utc.microsecond // 10_000:02}"


def _knots(speed_ms: float) -> str:
    return f"{speed_ms / KNOT:z.2f}"


def receiver(fix: Fix, utc: datetime, height_m: float) -> Iterator[bytes]:
    """The mode is A, not S for a simulator, because plotters discard a simulator's fixes."""
    time, place = time_of_day(utc), position(fix.lat, fix.lon)
    course, speed = direction(fix.course_deg), f"{fix.speed_kn:.2f}"
    yield sentence("GPRMC", time, "A", place, speed, course, f"{utc:%d%m%y}", "", "", "A")
    yield sentence("GPGGA", time, place, 1, 12, 0.5, f"{height_m:.1f}", "M", 0.0, "M", "", "")
    yield sentence("GPVTG", course, "T", "", "M", speed, "N", f"{fix.speed_kn * _KMH:.2f}", "K", "A")
    yield sentence("GPZDA", time, f"{utc:%d,%m,%Y}", "00", "00")


def instruments(state: State) -> Iterator[bytes]:
    heading, ahead = direction(state.heading_deg), _knots(state.u_ms)
    yield sentence("HEHDT", heading, "T")
    yield sentence("TIROT", f"{state.rot_deg_min:z.1f}", "A")
    yield sentence("VDVHW", heading, "T", "", "M", ahead, "N", _knots(state.u_ms * _KMH), "K")
    yield sentence("VDVBW", ahead, _knots(state.v_ms), "A", _knots(state.ground_u_ms), _knots(state.ground_v_ms), "A")
    yield sentence("SDDPT", f"{max(state.ukc_m, 0.0):z.2f}", 0.0, "")
    yield sentence("WIMWV", direction(state.apparent_wind_deg), "R", f"{state.apparent_wind_kn:.1f}", "N", "A")
    yield sentence("WIMWV", direction(state.wind_from_deg - state.heading_deg), "T", f"{state.wind_kn:.1f}", "N", "A")


def shaft_numbers(ship: Ship) -> list[int]:
    """0 for a single screw or one on the centreline; outwards from there, odd to starboard and even to port."""
    offsets = [propeller.y for propeller in ship.model.propellers]
    numbers, following = [0] * len(offsets), {True: 1, False: 2}
    for rank, index in enumerate(sorted(range(len(offsets)), key=lambda index: abs(offsets[index]))):
        if len(offsets) > 1 and (rank or offsets[index]):
            starboard = bool(offsets[index] >= 0)
            numbers[index] = following[starboard]
            following[starboard] += 2
    return numbers


def machinery(state: State, rudders: int, shafts: list[int]) -> Iterator[bytes]:
    angle = f"{state.rudder_deg:z.1f},A"
    yield sentence("IIRSA", angle if rudders else ",V", angle if rudders > 1 else ",V")
    for number, engine in zip(shafts, state.engines, strict=False):
        yield sentence("IIRPM", "S", number, f"{engine.rpm:z.1f}", f"{100 * engine.pitch:z.1f}", "A")
