"""The strength of the clutter at each range is worked out here, and what the receiver's controls let through.

Levels are in decibels over the noise. By the radar equation a ship fades as the fourth power of range, the sea as the
third and rain as the second. The levels at one mile are our estimates, for a 3 cm radar.
"""

import functools
import math

import numpy as np

from render.radar.echoes import CELLS, FADINGS, NOTHING, RangeLevels
from render.situation.radar_settings import DEFAULT_GAIN, RadarSettings
from sim.base.kernel import Floats
from sim.base.units import KNOT, MILE
from sim.radar.sensor import WIND_OF_A_METRE, clutter_as_wind_kn
from sim.readings.published import State

FADING = 10 * np.log10(np.random.default_rng(1).exponential(size=FADINGS))  # Rayleigh's, of many small scatterers

_THRESHOLD, _GAIN_SPAN = 9.0, 75.0  # at the usual gain; and from no gain to full
_SEA_AT_A_KNOT, _SEA_BY_WIND = -30.0, 30.0  # at one mile; and for ten times the wind
_SEA_CONTROL_LEAST, _SEA_CONTROL_SPAN = -30.0, 70.0  # the threshold that it sets at one mile
_AUTOMATIC_MARGIN = 12.5  # over the sea's mean, so that only its spikes show
_RAIN_AT_1_MM_H, _RAIN_BY_RATE = 2.0, 16.0  # reflectivity goes as the rate to the power 1.6
_RAIN_ABSORBS, _ABSORPTION_POWER = 0.037, 1.2  # a mile, out and back, at 1 mm/h
_RAIN_CONTROL_COSTS = 8.0  # every echo, at full


def _sea_level(wind_kn: float) -> float:
    return _SEA_AT_A_KNOT + _SEA_BY_WIND * math.log10(max(wind_kn, 0.1))


def automatic_sea(state: State) -> float:
    """Return the setting of the sea control, in per cent, that just holds the clutter down."""
    share = (_sea_level(round(clutter_as_wind_kn(state))) + _AUTOMATIC_MARGIN - _SEA_CONTROL_LEAST) / _SEA_CONTROL_SPAN
    return min(max(round(100 * share), 0), 100)


def levels_for(state: State, settings: RadarSettings, step: float) -> RangeLevels:
    """Return the levels for cells of `step` metres. Where there are waves, the sea's is that of one metre of them."""
    blown, whence = state.mean_wind_kn * KNOT * state.t_s, math.radians(state.mean_wind_from_deg)
    sea = automatic_sea(state) if settings.automatic_sea else settings.sea
    wind, sea_from = float(round(state.mean_wind_kn)), whence
    if state.sea:
        wind, sea_from = WIND_OF_A_METRE, math.radians(state.sea.from_deg)
    return RangeLevels(
        *_levels_by_range(step, wind, state.rain_mm_h, settings.gain, sea, settings.rain),
        math.sqrt(settings.rain / 100), sea_from, -blown * math.cos(whence), -blown * math.sin(whence),
    )  # fmt: skip


@functools.lru_cache(maxsize=4)
def _levels_by_range(
    step: float, wind_kn: float, rain_mm_h: float, gain: float, sea: float, rain: float
) -> tuple[Floats, Floats, Floats, Floats]:
    miles = (np.arange(CELLS) + 1) * step / MILE
    decades = 10 * np.log10(miles)
    absorbed = _RAIN_ABSORBS * rain_mm_h**_ABSORPTION_POWER * miles
    rain_levels = np.full(CELLS, NOTHING)
    if rain_mm_h:
        rain_levels = _RAIN_AT_1_MM_H + _RAIN_BY_RATE * math.log10(rain_mm_h) - 2 * decades - absorbed
    swept = _SEA_CONTROL_LEAST + _SEA_CONTROL_SPAN * sea / 100 - 3 * decades
    turned_down = (_GAIN_SPAN * (DEFAULT_GAIN - gain) + _RAIN_CONTROL_COSTS * rain) / 100
    threshold = np.maximum(swept, _THRESHOLD) + turned_down
    return -4 * decades - absorbed, _sea_level(wind_kn) - 3 * decades - absorbed, rain_levels, threshold
