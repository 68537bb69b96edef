"""AIS position reports (type 1) and static data (type 5) are encoded here, with each vessel's name and status."""

import functools
import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely
import shapely.affinity
from anyascii import anyascii

from sim.base.remarks import remark
from sim.base.units import KNOT
from sim.harbour.geojson.features import Feature
from sim.harbour.structures import SOLID, footprint
from sim.nmea.sentences import AntennaFix, sentence
from sim.readings.published import State, TrafficReading, VesselReading
from sim.setting import Traffic
from sim.ship.model import Ship

UNDER_WAY, AT_ANCHOR, NOT_UNDER_COMMAND, MOORED, AGROUND, SAILING = 0, 1, 2, 5, 6, 8
_STATUS_CODES = {"at anchor": AT_ANCHOR, "not under command": NOT_UNDER_COMMAND, "moored": MOORED, "aground": AGROUND}
_DISABLING = ("rudder", "power")
_RIDING_SPEED = 0.5 * KNOT  # over the ground; any faster, she is dragging or dredging her anchor, and is under way
_ALONGSIDE = 15.0  # metres from her side

LONGEST_NAME = 20
_SHIP_TYPES = {
    "cargo": 70, "bulker": 70, "container": 70, "car carrier": 70, "tanker": 80, "gas carrier": 80, "ferry": 60,
    "passenger": 60, "naval": 35, "fishing": 30, "tug": 52, "sailing": 36,
}  # fmt: skip
_OTHER_TYPE = 90
_UNITS_PER_DEGREE = 600_000
_TURN_SCALE, _FASTEST_TURN, _UNKNOWN_TURN = 4.733, 126, -128
_LONGEST_PAYLOAD = 60  # characters, to keep a sentence within 82
_PAYLOAD_CHARACTERS = [chr(value + (48 if value < 40 else 56)) for value in range(64)]

_BitField = tuple[int, int]  # a value, and its width in bits


class AisVessel(NamedTuple):
    mmsi: int
    name: str
    type: str
    length_m: float
    beam_m: float
    draught_m: float
    antenna_x_m: float = 0.0
    own: bool = False


def position_report(vessel: AisVessel, fix: AntennaFix, second: int, status: int = UNDER_WAY) -> Iterator[bytes]:
    return _pack_sentences(
        vessel,
        (1, 6), (0, 2), (vessel.mmsi, 30), (status, 4),
        (_encode_turn(fix.rot_deg_min), 8),
        (min(round(fix.speed_kn * 10), 1022), 10),
        (1, 1),  # accurate to better than 10 m
        (round(fix.lon * _UNITS_PER_DEGREE), 28), (round(fix.lat * _UNITS_PER_DEGREE), 27),
        (round(fix.course_deg * 10) % 3600, 12), (round(fix.heading_deg) % 360, 9),
        (second, 6),
        (0, 25),  # manoeuvre, spare, RAIM and radio status
    )  # fmt: skip


def static_data(vessel: AisVessel) -> Iterator[bytes]:
    to_bow, to_stern = _split_at_antenna(vessel.length_m, vessel.length_m / 2 - vessel.antenna_x_m, 511)
    to_port, to_starboard = _split_at_antenna(vessel.beam_m, vessel.beam_m / 2, 63)
    return _pack_sentences(
        vessel,
        (5, 6), (0, 2), (vessel.mmsi, 30),
        (0, 32),  # version and IMO number
        *_text_fields("", 7),  # call sign
        *_text_fields(to_six_bit(vessel.name) or "UNNAMED", LONGEST_NAME),
        (_SHIP_TYPES.get(vessel.type, _OTHER_TYPE), 8),
        (to_bow, 9), (to_stern, 9), (to_port, 6), (to_starboard, 6),
        (1, 4),  # GPS
        (0, 9), (24, 5), (60, 6),  # no time of arrival
        (min(max(round(vessel.draught_m * 10), 1), 255), 8),
        *_text_fields("SIMULATION", 20),  # destination
        (0, 2),
    )  # fmt: skip


def _text_fields(text: str, length: int) -> list[_BitField]:
    return [(ord(letter), 6) for letter in text[:length].rstrip().ljust(length, "@")]


def _split_at_antenna(whole: float, first: float, most: int) -> tuple[int, int]:
    """Return the whole metres on either side of the antenna. Neither is 0, which would mean unknown."""
    total = max(round(whole), 2)
    part = min(max(round(first), 1), total - 1)
    return min(part, most), min(total - part, most)


def _encode_turn(rot_deg_min: float | None) -> int:
    if rot_deg_min is None:
        return _UNKNOWN_TURN
    return round(math.copysign(min(_TURN_SCALE * math.sqrt(abs(rot_deg_min)), _FASTEST_TURN), rot_deg_min))


def _pack_sentences(vessel: AisVessel, *fields: _BitField) -> Iterator[bytes]:
    bits = length = 0
    for value, width in fields:
        bits, length = bits << width | value & ((1 << width) - 1), length + width
    fill = -length % 6
    bits <<= fill
    payload = "".join(_PAYLOAD_CHARACTERS[bits >> shift & 63] for shift in range(length + fill - 6, -1, -6))
    parts = [payload[start : start + _LONGEST_PAYLOAD] for start in range(0, len(payload), _LONGEST_PAYLOAD)]
    kind, sequence = "AIVDO" if vessel.own else "AIVDM", vessel.mmsi % 10 if len(parts) > 1 else ""
    for number, part in enumerate(parts, 1):
        yield sentence(kind, len(parts), number, sequence, "A", part, fill if number == len(parts) else 0, start="!")


def to_six_bit(name: str) -> str:
    """Return a name in Latin capitals. What AIS's alphabet lacks becomes a space, as does @, which would end it."""
    return re.sub(r"[^!-?A-_]+", " ", anyascii(name).upper().replace("`", "'")).strip()


def ais_names(names: Sequence[str]) -> list[str]:
    """Return the name to send for each vessel. Names that would be alike are numbered."""
    plain = [to_six_bit(name)[:LONGEST_NAME].rstrip() or "UNNAMED" for name in names]
    sent: list[str] = []
    for name, stem in zip(names, plain, strict=True):
        choice, number = stem, 1
        while choice in sent or (number > 1 and choice in plain):
            number += 1
            suffix = f" {number}"
            choice = stem[: LONGEST_NAME - len(suffix)].rstrip() + suffix
        if choice != name.upper():
            remark(f"AIS sends the name '{name}' as '{choice}'.")
        sent.append(choice)
    return sent


def own_status(state: State) -> int:
    """Return own ship's navigational status, as its AIS code."""
    if state.aground:
        return AGROUND
    if any(line.doing != "going ashore" for line in state.lines):
        return MOORED
    if _is_anchored(state):
        return AT_ANCHOR
    driven = any(engine.setting and not engine.starting for engine in state.engines)
    cannot_start = "starting air" in state.failures and not driven and not state.sail
    if cannot_start or any(failure in state.failures for failure in _DISABLING):
        return NOT_UNDER_COMMAND
    return SAILING if not driven and (state.sail or not state.engines) else UNDER_WAY


def is_sailing_ship(ships: Sequence[Ship], vessel: int | None) -> bool:
    """Return whether a vessel has sails. Her engines and sails are not published, so she is taken to be using them."""
    return vessel is not None and ships[vessel].description.sails is not None


def vessel_status(ships: Sequence[Ship], other: VesselReading) -> int:
    return _STATUS_CODES.get(other.showing, SAILING if is_sailing_ship(ships, other.vessel) else UNDER_WAY)


def _is_anchored(state: State) -> bool:
    activities = {anchor.doing for anchor in state.anchors} - {"aweigh", "lost"}
    return "holding" in activities or (
        bool(activities) and math.hypot(state.ground_u_ms, state.ground_v_ms) < _RIDING_SPEED
    )


class TrafficStatus:
    """This gives traffic a status from her type, her speed and where she lies, since she has no gear to tell it."""

    def __init__(self, features: Sequence[Feature]) -> None:
        self._features = features

    @functools.cached_property
    def _shore(self) -> shapely.STRtree:
        structures = [f for f in self._features if f.about.kind in SOLID and not f.about.hazard]
        return shapely.STRtree([footprint(feature) for feature in structures])

    def __call__(self, ship: Traffic, now: TrafficReading) -> int:
        if not now.speed_kn:
            if self._is_alongside(ship, now):
                return MOORED
            if now.speed_order_kn is None and (not ship.speed_kn or len(set(ship.route)) == 1):
                return AT_ANCHOR
        return SAILING if ship.type == "sailing" else UNDER_WAY

    def _is_alongside(self, ship: Traffic, now: TrafficReading) -> bool:
        hull = shapely.box(-ship.length_m / 2, -ship.beam / 2, ship.length_m / 2, ship.beam / 2)
        hull = shapely.affinity.translate(shapely.affinity.rotate(hull, now.heading_deg), now.north_m, now.east_m)
        return len(self._shore.query(hull, "dwithin", _ALONGSIDE)) > 0
