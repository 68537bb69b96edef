"""A plotter's APB and RMB sentences are read here, to learn which leg she is on and how far off it she is."""

import math
import re
from functools import reduce
from operator import xor
from typing import NamedTuple

from sim.base.units import MILE, signed_degrees

LONGEST_LINE = 160  # bytes; the standard allows 82, which plotters overrun with long names
_MOST_READ, _MOST_SENTENCES = 8192, 8  # of what has come at once, only the newest counts
_SENTENCE = re.compile(rb"\$([A-Z][A-Z0-9](?:APB|RMB),[^\r\n$*]{0,%d})\*([0-9A-Fa-f]{2})[\r\n]" % (LONGEST_LINE - 12))
_NUMBER = re.compile(r"\d{1,6}(\.\d*)?|\.\d+", re.ASCII)
_GOOD_MODES = ("", "A", "D", "F", "P", "R")  # not estimated, manual, simulated or invalid
_UNITS = {"N": MILE, "K": 1000.0}
_OFF_TO = {"L": 1, "R": -1}  # the letter is the side to steer, so with L she is to starboard of the track
_NEAR_WAYPOINT = 0.1 * MILE  # within it, the bearing to a waypoint says little of the leg's
_APB_FIELDS, _RMB_FIELDS = 14, 13

INVALID, NO_ROUTE = "the plotter marks its data as invalid", "the plotter has no active route"
GARBLED, MAGNETIC = "the plotter's data cannot be read", "the plotter sends magnetic bearings, and no RMB"
OVERRUN = "she has passed the waypoint, and the plotter gives no next leg"


class Guidance(NamedTuple):
    leg_deg: float  # true
    off_track_m: float  # to starboard


class UnusableGuidanceError(Exception):
    """The plotter's sentence cannot be steered by. The message says why."""


class SentenceReader:
    """This finds the APB and RMB in one connection's stream, however that is cut into packets."""

    def __init__(self) -> None:
        self._unfinished = b""

    def read(self, data: bytes) -> list[list[str]]:
        stream = (self._unfinished + data)[-_MOST_READ:]
        self._unfinished = stream[max(stream.rfind(b"\n"), stream.rfind(b"\r")) + 1 :][-LONGEST_LINE:]
        found = _SENTENCE.findall(stream)[-_MOST_SENTENCES:]
        return [body[2:].decode("latin-1").split(",") for body, check in found if reduce(xor, body) == int(check, 16)]


class PlotterRoute:
    """This keeps what one plotter has said of its route. Waypoints' names are not used, since plotters cut them short.

    An APB with a true bearing gives the leg. Otherwise it is worked out from RMB, whose bearing is always true: the
    simulation has no variation with which to correct a magnetic one. APB's heading to steer is only the bearing to the
    waypoint, and its arrival flags cannot be relied on, so neither is read.
    """

    def __init__(self) -> None:
        self._waypoint: list[str] = []  # as the last RMB placed it
        self._leg_deg = 0.0  # as worked out from RMB
        self._last_rmb = self._last_true_apb = -math.inf

    def take(self, fields: list[str], now: float, timeout: float) -> Guidance | None:
        """Return a sentence's guidance, or None if the other kind of sentence is better and came within `timeout`.

        Raise UnusableGuidanceError if she cannot be steered by it.
        """
        try:
            if fields[0] == "RMB":
                self._last_rmb = now
                guidance = self._read_rmb(fields)
                return None if now - self._last_true_apb < timeout else guidance
            by_apb = _read_apb(fields)
        except (ValueError, LookupError):
            raise UnusableGuidanceError(GARBLED) from None
        self._last_true_apb = now if by_apb else -math.inf
        if not by_apb and now - self._last_rmb >= timeout:
            raise UnusableGuidanceError(MAGNETIC)
        return by_apb

    def _read_rmb(self, fields: list[str]) -> Guidance:
        _, status, error, side, _, name, *waypoint, miles, bearing, _, _ = fields[: 1 + _RMB_FIELDS]
        _check_status(status, fields[1 + _RMB_FIELDS :])
        lat, _, lon, _ = waypoint
        if not (name or _number(lat or "0") or _number(lon or "0")):
            raise UnusableGuidanceError(NO_ROUTE)
        off_track, distance, bearing_deg = _off_track(error, side, MILE), _number(miles) * MILE, _bearing(bearing)
        is_past = abs(signed_degrees(bearing_deg - self._leg_deg)) > 90
        if waypoint != self._waypoint or (distance > max(_NEAR_WAYPOINT, 2 * abs(off_track)) and not is_past):
            aside = math.asin(min(max(off_track / max(distance, 1.0), -1.0), 1.0))
            self._waypoint, self._leg_deg = waypoint, (bearing_deg + math.degrees(aside)) % 360
        elif distance * math.cos(math.radians(bearing_deg - self._leg_deg)) < -_NEAR_WAYPOINT:
            self._waypoint = []  # she may be brought round, to come at it anew
            raise UnusableGuidanceError(OVERRUN)
        return Guidance(self._leg_deg, off_track)


def _read_apb(fields: list[str]) -> Guidance | None:
    _, status, lock, error, side, unit, _, _, leg, north, _, _, _, _, _ = fields[: 1 + _APB_FIELDS]
    _check_status(status if lock == "A" else lock, fields[1 + _APB_FIELDS :])
    guidance = Guidance(_bearing(leg), _off_track(error, side, _UNITS[unit]))
    return {"T": guidance, "M": None}[north]


def _check_status(status: str, mode: list[str]) -> None:
    if status != "A" or (mode and mode[0] not in _GOOD_MODES):
        raise UnusableGuidanceError(INVALID)


def _off_track(error: str, side: str, unit: float) -> float:
    """Return the metres to starboard. Some plotters both sign the error and name the side; some name no side for 0."""
    size = _number(error.removeprefix("-"))
    return size * unit * _OFF_TO[side] if size else 0.0


def _bearing(text: str) -> float:
    if (degrees := _number(text)) > 360:
        raise ValueError(text)
    return degrees


def _number(text: str) -> float:
    if not _NUMBER.fullmatch(text):
        raise ValueError(text)
    return float(text)
