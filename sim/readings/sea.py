"""The sea about a vessel is read here, and its surface is built again from that reading for whoever draws it."""

import math
from typing import Any, NamedTuple, cast

import numpy as np

from sim.base.kernel import Floats
from sim.base.kernel_records import frozen_copy
from sim.base.units import DEGREE, TICK, compass_degrees
from sim.orders.crew.vessel import Vessel
from sim.orders.crew.weather import is_calm
from sim.physics.sea.seaway import LEAST_DEPTH
from sim.physics.sea.spectrum import AMPLITUDE, WAVES, components_of, wavenumber
from sim.readings.published import SeaReading, State
from sim.setting import Setting

_PHASE_DECIMALS = 3
_RIPPLE = 0.05  # metres


def read_sea(vessel: Vessel) -> SeaReading | None:
    """Return the waves where a vessel is, or None if none were ever asked for."""
    live, asked = vessel.live, vessel.editor.waves
    if asked is None:
        return None
    if not live.sea.is_up:  # it has been ordered and has not yet reached her, as while the clock is stopped
        return SeaReading(
            height_m=0.0, felt_m=0.0, port_side_m=0.0, starboard_side_m=0.0, phases=(0.0,) * WAVES, asked=asked,
            period_s=asked.period_s, from_deg=asked.from_deg, depth_m=max(float(live.water.depth), LEAST_DEPTH),
        )  # fmt: skip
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


def running_sea(state: State) -> SeaReading | None:
    """Return the state's sea, unless there never was one, or it has been ordered away and has died down."""
    sea = state.sea
    return sea if sea and (sea.height_m >= _RIPPLE or not is_calm(sea.asked)) else None


def clearance_for_alarm(state: State) -> float:
    """Return the under-keel clearance for an alarm.

    In a sea it is the least of the last minute, since the present one would raise and drop the alarm with every wave.
    """
    if running_sea(state) and state.least_ukc_m is not None:
        return min(state.least_ukc_m, state.ukc_m)
    return state.ukc_m


class WaveSurface(NamedTuple):
    """At n metres north and e east of her, the sea's height is the sum of amplitude × cos(phase - north n - east e)."""

    amplitude: float  # of every wave, where she is
    north: Floats  # the wavenumbers, the way that each travels
    east: Floats
    phases: Floats
    frequencies: Floats  # at a place that drifts with the water

    def at(self, north: Floats | float, east: Floats | float) -> Floats:
        angles = self.phases - np.multiply.outer(north, self.north) - np.multiply.outer(east, self.east)
        return self.amplitude * np.cos(angles).sum(axis=-1)


def surface_of(sea: SeaReading, setting: Setting) -> WaveSurface:
    """Return the surface that the physics has, built from a reading and the setting's seed."""
    components: Any = components_of(setting.seed, setting.weather.wave_gamma, setting.weather.wave_spreading)
    frequencies = components["frequency"] * math.tau / sea.period_s
    whence = sea.from_deg * DEGREE + components["offset"]
    numbers = np.array([wavenumber(frequency, sea.depth_m) for frequency in frequencies.tolist()])
    north, east = -numbers * np.cos(whence), -numbers * np.sin(whence)
    return WaveSurface(AMPLITUDE * sea.height_m, north, east, np.array(sea.phases), frequencies)
