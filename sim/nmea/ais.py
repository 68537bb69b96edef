"""AIS position reports (type 1) and static data (type 5)."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from sim.nmea.antenna import Fix
from sim.nmea.names import LONGEST_NAME, six_bit
from sim.nmea.sentences import sentence
from sim.nmea.status import UNDER_WAY

_SHIP_TYPES = {
    "cargo": 70, "bulker": 70, "container": 70, "car carrier": 70, "tanker": 80, "gas carrier": 80, "ferry": 60,
    "passenger": 60, "naval": 35, "fishing": 30, "tug": 52, "sailing": 36,
}  # fmt: skip
_OTHER_TYPE = 90
_UNITS_PER_DEGREE = 600_000
_TURN_SCALE, _FASTEST_TURN, _UNKNOWN_TURN = 4.733, 126, -128
_LONGEST_PAYLOAD = 60  # characters, to keep a sentence within 82
_ARMOUR = [chr(value + (48 if value < 40 else 56)) for value in range(64)]

Field = tuple[int, int]
"""A value, and its width in bits."""


class Vessel(NamedTuple):
    mmsi: int
    name: str
    type: str
    length_m: float
    beam_m: float
    draught_m: float
    antenna_x_m: float = 0.0
    own: bool = False


def position_report(vessel: Vessel, fix: Fix, second: int, status: int = UNDER_WAY) -> Iterator[bytes]:
    return _sentences(
        vessel,
        (1, 6), (0, 2), (vessel.mmsi, 30), (status, 4),
        (_turn(fix.rot_deg_min), 8),
        (min(round(fix.speed_kn * 10), 1022), 10),
        (1, 1),  # accurate to better than 10 m
        (round(fix.lon * _UNITS_PER_DEGREE), 28), (round(fix.lat * _UNITS_PER_DEGREE), 27),
        (round(fix.course_deg * 10) % 3600, 12), (round(fix.heading_deg) % 360, 9),
        (second, 6),
        (0, 25),  # manoeuvre, spare, RAIM and radio status
    )  # fmt: skip


def static_data(vessel: Vessel) -> Iterator[bytes]:
    to_bow, to_stern = _split(vessel.length_m, vessel.length_m / 2 - vessel.antenna_x_m, 511)
    to_port, to_starboard = _split(vessel.beam_m, vessel.beam_m / 2, 63)
    return _sentences(
        vessel,
        (5, 6), (0, 2), (vessel.mmsi, 30),
        (0, 32),  # version and IMO number
        *_text("", 7),  # call sign
        *_text(six_bit(vessel.name) or "UNNAMED", LONGEST_NAME),
        (_SHIP_TYPES.get(vessel.type, _OTHER_TYPE), 8),
        (to_bow, 9), (to_stern, 9), (to_port, 6), (to_starboard, 6),
        (1, 4),  # GPS
        (0, 9), (24, 5), (60, 6),  # no time of arrival
        (min(max(round(vessel.draught_m * 10), 1), 255), 8),
        *_text("SIMULATION", 20),  # destination
        (0, 2),
    )  # fmt: skip


def _text(text: str, length: int) -> list[Field]:
    return [(ord(letter), 6) for letter in text[:length].rstrip().ljust(length, "@")]


def _split(whole: float, first: float, most: int) -> tuple[int, int]:
    """Whole metres on either side of the antenna. Neither is 0, which would mean that its place is unknown."""
    total = max(round(whole), 2)
    part = min(max(round(first), 1), total - 1)
    return min(part, most), min(total - part, most)


def _turn(rot_deg_min: float | None) -> int:
    if rot_deg_min is None:
        return _UNKNOWN_TURN
    return round(math.copysign(min(_TURN_SCALE * math.sqrt(abs(rot_deg_min)), _FASTEST_TURN), rot_deg_min))


def _sentences(vessel: Vessel, *fields: Field) -> Iterator[bytes]:
    bits = length = 0
    for value, width in fields:
        bits, length = bits << width | value & ((1 << width) - 1), length + width
    fill = -length % 6
    bits <<= fill
    payload = "".join(_ARMOUR[bits >> shift & 63] for shift in range(length + fill - 6, -1, -6))
    parts = [payload[start : start + _LONGEST_PAYLOAD] for start in range(0, len(payload), _LONGEST_PAYLOAD)]
    kind, sequence = "AIVDO" if vessel.own else "AIVDM", vessel.mmsi % 10 if len(parts) > 1 else ""
    for number, part in enumerate(parts, 1):
        yield sentence(kind, len(parts), number, sequence, "A", part, fill if number == len(parts) else 0, start="!")
