"""The sensor turns what is truly there into echoes. The tracker never reads a true position."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from sim.base.units import KNOT, MILE
from sim.geo.frames import vector
from sim.harbour.geojson.features import Feature
from sim.radar import scan as errors
from sim.radar.scan import BEAM_WIDTH, RANGE_RESOLUTION, BoolArray, ComplexArray, RealArray, Scan
from sim.radar.targets import FARTHEST
from sim.readings.lookups import traffic_in
from sim.readings.published import TUG_LENGTH, State
from sim.setting import Setting
from sim.ship.model import Ship

NEAREST = 40.0  # metres, within which the receiver is deaf
_MARK_LENGTH = 3.0  # a buoy or a beacon echoes like a boat of this length
_SHADOW_REFRESH_M = 50.0  # metres that she moves before it is worked out again which marks are hidden, which is slow
_LOG_BIAS_FROM = 5 * KNOT  # below it the log's error shrinks with her speed, so that it reads nothing at rest

# These are estimates. They put the range at which half of the scans show a target at 4 miles for a buoy, 6.5 for a
# boat of 10 m and 18 for a ship of 130 m.
_HALF_SEEN_AT, _HALF_SEEN_POWER = 2.6 * MILE, 0.4  # for a length of 1 m, and how it grows with length
_BEST_CHANCE = 0.99
_SEA_FROM_KN, _SEA_PER_KN, _SEA_REACH = 10.0, 0.35, 1.5 * MILE  # clutter is told as the length of boat that it equals
_RAIN_CLUTTER, _RAIN_LOSS = 0.3, 0.02  # for each mm/h: metres of boat, and the share of range that is lost
_SPIKES, _MOST_SPIKES = 0.25, 4.0  # false echoes in a scan: for each metre of clutter, and at the most
WIND_OF_A_METRE = 12.4  # knots, that raise a fully grown sea of that height (Pierson and Moskowitz 1964)
_POWER = 2 / 3  # the echo goes as the cube of the wind, and as the square of the waves' height


class TrueVessel(NamedTuple):
    """Another vessel is truly like this, as the beam meets her and as her AIS tells."""

    name: str
    place: complex
    velocity: complex  # over the ground
    heading_deg: float
    length_m: float
    has_ais: bool = True


def true_vessels(state: State, setting: Setting, ships: Sequence[Ship]) -> list[TrueVessel]:
    vessels = []
    for other in state.vessels:
        velocity = complex(other.ground_u_ms, other.ground_v_ms) * vector(1.0, other.heading_deg)
        length = ships[other.vessel].description.hull.length_overall_m
        vessels.append(
            TrueVessel(other.name, complex(other.north_m, other.east_m), velocity, other.heading_deg, length)
        )
    for tug in state.tugs:
        if not tug.vessel:  # in a recording from before tugs were vessels, she keeps station on the ship
            velocity = complex(state.ground_u_ms, state.ground_v_ms) * vector(1.0, state.heading_deg)
            vessels.append(
                TrueVessel(tug.name, complex(tug.north_m, tug.east_m), velocity, tug.heading_deg, TUG_LENGTH)
            )
    for _, listed, ship in traffic_in(state, setting):
        place, velocity = complex(ship.north_m, ship.east_m), vector(ship.speed_kn * KNOT, ship.heading_deg)
        vessels.append(TrueVessel(listed.name, place, velocity, ship.heading_deg, listed.length_m, listed.ais))
    return vessels


class Coast:
    """A harbour holds these things for a radar: marks that echo, and land that hides what is behind it."""

    def __init__(self, features: Sequence[Feature] = ()) -> None:
        marks = {number: f.shape for number, f in enumerate(features) if f.about.kind in ("buoy", "beacon")}
        self._rows = {number: row for row, number in enumerate(marks)}
        self._marks = np.array([complex(point.x, point.y) for point in marks.values()], complex)
        edges = shapely.get_parts([f.shape.boundary for f in features if f.about.kind == "land"] or [None])
        self._shore = shapely.multilinestrings(edges) if len(edges) else None
        shapely.prepare(self._shore)

    def marks(self, state: State) -> ComplexArray:
        marks = self._marks.copy()
        for buoy in state.buoys:
            if buoy.feature in self._rows:
                marks[self._rows[buoy.feature]] = complex(buoy.north_m, buoy.east_m)
        return marks

    def in_sight(self, here: complex, places: ComplexArray) -> BoolArray:
        if self._shore is None or not len(places):
            return np.ones(len(places), bool)
        ends = np.column_stack([np.full(len(places), here), places])
        hidden: BoolArray = shapely.intersects(self._shore, shapely.linestrings(ends.real, ends.imag))
        return ~hidden


def clutter_as_wind_kn(state: State) -> float:
    """Return how much the sea about her echoes, as a speed of wind. With no waves, that is the wind itself."""
    if state.sea is None:
        return state.mean_wind_kn
    return float(WIND_OF_A_METRE * state.sea.height_m**_POWER)


def chance_of_echo(lengths: RealArray, ranges: RealArray, wind_kn: float, rain_mm_h: float) -> RealArray:
    """Return the chance of an echo in one scan. It must stand out from both the receiver's noise and the clutter."""
    half_seen = _HALF_SEEN_AT * lengths**_HALF_SEEN_POWER / (1 + _RAIN_LOSS * rain_mm_h)
    clutter = _sea_clutter(wind_kn) * np.exp(-ranges / _SEA_REACH) + _RAIN_CLUTTER * rain_mm_h
    chance: RealArray = _BEST_CHANCE * 0.5 ** ((ranges / half_seen) ** 4 + (clutter / lengths) ** 2)
    return chance


def _sea_clutter(wind_kn: float) -> float:
    return _SEA_PER_KN * max(wind_kn - _SEA_FROM_KN, 0.0)


class Sensor:
    def __init__(self, coast: Coast, seed: int, vessel: int = 0) -> None:
        self._coast, self._random = coast, np.random.default_rng([seed % 2**64, vessel])
        self._gyro_bias, self._log_bias = self._random.choice([-1, 1], 2) * (errors.GYRO_BIAS, errors.LOG_BIAS)
        self._looked_from, self._marks_in_sight = complex(math.inf), np.zeros(0, bool)

    def scan(self, state: State, vessels: Sequence[TrueVessel]) -> Scan:
        random, here, heading = self._random, complex(state.north_m, state.east_m), math.radians(state.heading_deg)
        marks = self._coast.marks(state)
        places = np.concatenate([np.array([ship.place for ship in vessels], complex), marks]) - here
        lengths = np.concatenate([[ship.length_m for ship in vessels], np.full(len(marks), _MARK_LENGTH)])
        headings = np.concatenate([np.radians([ship.heading_deg for ship in vessels]), np.zeros(len(marks))])

        ranges = np.abs(places)
        chance = chance_of_echo(lengths, ranges, clutter_as_wind_kn(state), state.rain_mm_h)
        in_sight = self._in_sight(here, places[: len(vessels)] + here, marks) & (ranges > NEAREST) & (ranges < FARTHEST)
        seen = np.flatnonzero((random.random(len(places)) < chance) & in_sight)
        seen = seen[np.argsort(-lengths[seen], kind="stable")]
        seen = seen[_are_resolved(places[seen])]

        along, across = random.normal(size=(2, len(seen)))
        glint = along * errors.GLINT_ALONG * lengths[seen] + 1j * across * errors.GLINT_ACROSS
        echoes = np.concatenate([places[seen] + glint * np.exp(1j * headings[seen]), self._spikes(state)])
        ranges, bearings = self._measure(random.permutation(echoes))
        gyro_error = math.radians(state.gyro_error_deg) + self._gyro_bias + random.normal(0, errors.GYRO_NOISE)
        return Scan(state.t_s, ranges, bearings - heading, heading + gyro_error, self._read_log(state))

    def _in_sight(self, here: complex, ships: ComplexArray, marks: ComplexArray) -> BoolArray:
        if abs(here - self._looked_from) > _SHADOW_REFRESH_M:
            self._looked_from, self._marks_in_sight = here, self._coast.in_sight(here, marks)
        return np.concatenate([self._coast.in_sight(here, ships), self._marks_in_sight])

    def _spikes(self, state: State) -> ComplexArray:
        """Return the crests and showers that look like targets for one scan."""
        clutter = _sea_clutter(clutter_as_wind_kn(state)) + _RAIN_CLUTTER * state.rain_mm_h
        count = self._random.poisson(min(_SPIKES * clutter, _MOST_SPIKES))
        ranges = NEAREST + self._random.gamma(2.0, _SEA_REACH / 2, count)
        return ranges * np.exp(2j * np.pi * self._random.random(count))

    def _measure(self, echoes: ComplexArray) -> tuple[RealArray, RealArray]:
        pulse, beam, encoder = self._random.normal(size=(3, len(echoes)))
        range_step, backlash, bearing_step = self._random.uniform(-1, 1, (3, len(echoes)))
        ranges = np.abs(echoes) + pulse * errors.PULSE_SHAPE + range_step * errors.RANGE_STEP
        bearings = np.angle(echoes) + beam * errors.BEAM_SHAPE + encoder * errors.ENCODER
        return np.maximum(ranges, 1.0), bearings + backlash * errors.BACKLASH + bearing_step * errors.BEARING_STEP

    def _read_log(self, state: State) -> complex:
        share = min(max(state.ground_u_ms / _LOG_BIAS_FROM, -1.0), 1.0)
        error = share * (self._log_bias + self._random.normal(0, errors.LOG_NOISE))
        return complex(state.ground_u_ms + error, state.ground_v_ms)


def _are_resolved(places: ComplexArray) -> BoolArray:
    """Return which echoes are not swallowed by a larger one. The largest must come first."""
    ranges = np.abs(places)
    larger, smaller = np.nonzero(np.abs(ranges[:, None] - ranges) < RANGE_RESOLUTION)
    apart = np.ones(len(places), bool)
    apart[smaller[(larger < smaller) & (np.abs(np.angle(places[larger] / places[smaller])) < BEAM_WIDTH)]] = False
    return apart
