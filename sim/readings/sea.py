"""The sea about a vessel, as it is published; and the same sea again, built from that by whoever draws it."""

import math
from typing import Any, NamedTuple, cast

import numpy as np

from sim.base.kernel import Floats
from sim.base.kernel_records import frozen_copy
from sim.base.units import DEGREE, KNOT, TICK, compass_degrees
from sim.harbour.model import Harbour
from sim.orders.crew.vessel import Vessel
from sim.orders.crew.weather import is_calm
from sim.physics.sea.seaway import LEAST_DEPTH, offing_of, sea_at
from sim.physics.sea.spectrum import AMPLITUDE, WAVES, components_of, wavenumber
from sim.readings.published import SeaReading, State
from sim.setting import Setting

# JOINED What a bridge makes of readings that swing with the waves.

_RIPPLE = 0.05  # metres


def running_sea(state: State) -> SeaReading | None:
    """Unless there never was one, or it has been ordered away and has died down."""
    sea = state.sea
    return sea if sea and (sea.height_m >= _RIPPLE or not is_calm(sea.asked)) else None


def clearance_for_alarm(state: State) -> float:
    """In a sea, the least of the last minute: the present one would raise and drop an alarm with every wave."""
    if running_sea(state) and state.least_ukc_m is not None:
        return min(state.least_ukc_m, state.ukc_m)
    return state.ukc_m


# JOINED A sea that has been ordered and has not yet reached her, as while the clock is stopped.


def _read_rising_sea(vessel: Vessel) -> SeaReading | None:
    if (asked := vessel.editor.waves) is None:
        return None
    return SeaReading(
        height_m=0.0,
        period_s=asked.period_s,
        from_deg=asked.from_deg,
        depth_m=max(float(vessel.live.water.depth), LEAST_DEPTH),
        felt_m=0.0,
        port_side_m=0.0,
        starboard_side_m=0.0,
        asked=asked,
        phases=(0.0,) * WAVES,
    )


_PHASE_DECIMALS = 3


class SeaSurface(NamedTuple):
    """At so many metres north and east of her, it stands at the sum of amplitude × cos(phase - north n - east e)."""

    amplitude: float  # of every wave, where she is
    north: Floats  # the wavenumbers, the way that each travels
    east: Floats
    phases: Floats
    frequencies: Floats  # at a place that drifts with the water

    def at(self, north: Floats | float, east: Floats | float) -> Floats:
        angles = self.phases - np.multiply.outer(north, self.north) - np.multiply.outer(east, self.east)
        return self.amplitude * np.cos(angles).sum(axis=-1)


def read_sea(vessel: Vessel) -> SeaReading | None:
    live, asked = vessel.live, vessel.editor.waves
    if asked is None or not live.sea.is_up:
        return None
    sea, waves = frozen_copy(live.sea), cast(Any, live.waves)
    phases = waves["phase"] - waves["encounter"] * ((sea.until - live.body.tick) * TICK)
    return SeaReading(
        height_m=sea.height,
        period_s=sea.period,
        from_deg=compass_degrees(sea.direction),
        depth_m=sea.depth,
        felt_m=sea.height * sea.lee,
        port_side_m=sea.height * sea.lee * sea.to_port,
        starboard_side_m=sea.height * sea.lee * sea.to_starboard,
        asked=asked,
        phases=tuple(phases.round(_PHASE_DECIMALS).tolist()),
    )


def surface_of(sea: SeaReading, setting: Setting) -> SeaSurface:
    components: Any = components_of(setting.seed, setting.weather.wave_gamma, setting.weather.wave_spreading)
    frequencies, whence = (
        components["frequency"] * math.tau / sea.period_s,
        sea.from_deg * DEGREE + components["offset"],
    )
    numbers = np.array([wavenumber(frequency, sea.depth_m) for frequency in frequencies.tolist()])
    north, east = -numbers * np.cos(whence), -numbers * np.sin(whence)
    return SeaSurface(AMPLITUDE * sea.height_m, north, east, np.array(sea.phases), frequencies)


def height_elsewhere(state: State, harbour: Harbour, setting: Setting, north: float, east: float) -> float:
    """The significant height at any place, with no hull's lee."""
    if state.sea is None:
        return 0.0
    offing, exposure = offing_of(harbour, setting, state.sea.asked)
    depth = harbour.depth_at(north, east) + state.tide_m
    return sea_at(offing, exposure, north, east, depth, state.tide_m, state.mean_wind_kn * KNOT)[0]
