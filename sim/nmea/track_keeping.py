"""The heading that brings her on to a leg and holds her there."""

import cmath
import math

from sim.base.kernel import clamp
from sim.base.units import DEGREE, DEGREE_PER_MINUTE, compass
from sim.geo.placing import vector
from sim.nmea.guidance import Guidance
from sim.readings.published import State

# She aims at a point on the leg so far ahead: Fossen's line-of-sight guidance (Handbook of Marine Craft Hydrodynamics
# and Motion Control, 2011, 10.3). The figures are our own.
_LOOK_AHEAD_LENGTHS, _LOOK_AHEAD_S = 4.0, 60.0  # whichever is further
_STEEPEST_APPROACH = 30 * DEGREE
_MOST_SET = 0.7  # the sine of the greatest allowance for the current
_STEADY = 0.02  # radians turned in a length sailed
_LEARNING_LENGTHS = 2.0


class TrackKeeper:
    """Between the plotter's reports she is carried along the leg by her own receiver, which matters in fast time."""

    def __init__(self, length_m: float) -> None:
        self._length = length_m
        self._along, self._on_track = 1 + 0j, 0j  # the leg's direction, and a point on it
        self._allowance = 0.0  # for leeway and the error of her compass, which are learnt while she is steady
        self._t_s: float | None = None

    def guide(self, guidance: Guidance, state: State) -> None:
        self._along = vector(1.0, guidance.leg_deg)
        self._on_track = _position(state) - 1j * self._along * guidance.off_track_m

    def heading(self, state: State) -> float:
        """By her compass, in degrees."""
        bow, speed = vector(1.0, state.heading_deg), max(state.u_ms, 0.1)
        over_ground = complex(state.ground_u_ms, state.ground_v_ms) * bow
        current = over_ground - complex(state.u_ms, state.v_ms) * bow
        seconds, self._t_s = 0.0 if self._t_s is None else state.t_s - self._t_s, state.t_s
        if abs(state.rot_deg_min) * DEGREE_PER_MINUTE * self._length / speed < _STEADY:
            needed = math.radians(state.gyro_error_deg) - math.atan2(state.v_ms, speed)
            share = 1 - math.exp(-speed * seconds / (_LEARNING_LENGTHS * self._length))
            self._allowance += share * (needed - self._allowance)

        off_track = ((_position(state) - self._on_track) / self._along).imag
        look_ahead = max(_LOOK_AHEAD_LENGTHS * self._length, _LOOK_AHEAD_S * abs(over_ground))
        approach = clamp(math.atan(off_track / look_ahead), -_STEEPEST_APPROACH, _STEEPEST_APPROACH)
        course = self._along * cmath.rect(1.0, -approach)
        set_across = clamp((current / course).imag / speed, -_MOST_SET, _MOST_SET)
        return compass(cmath.phase(course) - math.asin(set_across) + self._allowance)


def _position(state: State) -> complex:
    return complex(state.north_m + state.offset_north_m, state.east_m + state.offset_east_m)
