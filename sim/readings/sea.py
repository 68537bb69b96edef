"""The sea about a vessel, as it is published; and the same sea again, built from that by whoever draws it."""

import math
from typing import Any, NamedTuple, cast

import numpy as np

from sim.base.kernel import Floats
from sim.base.kernel_records import reading
from sim.base.units import DEGREE, KNOT, TICK, compass
from sim.harbour.model import Harbour
from sim.orders.crew.vessel import Vessel
from sim.physics.sea.dispersion import wavenumber
from sim.physics.sea.local_sea import sea_at
from sim.physics.sea.seaway import offing_of
from sim.physics.sea.spectrum import AMPLITUDE, components_of
from sim.readings.published import SeaState, State
from sim.setting import Setting

_PHASE_DECIMALS = 3


class Surface(NamedTuple):
    """At so many metres north and east of her, it stands at the sum of amplitude × cos(phase - north n - east e)."""

    amplitude: float  # of every wave, where she is
    north: Floats  # the wavenumbers, the way that each travels
    east: Floats
    phases: Floats
    frequencies: Floats  # at a place that drifts with the water

    def at(self, north: Floats | float, east: Floats | float) -> Floats:
        angles = self.phases - np.multiply.outer(north, self.north) - np.multiply.outer(east, self.east)
        return self.amplitude * np.cos(angles).sum(axis=-1)


def sea_state(vessel: Vessel) -> SeaState | None:
    live, asked = vessel.live, vessel.staging.waves
    if asked is None or not live.sea.is_up:
        return None
    sea, waves = reading(live.sea), cast(Any, live.waves)
    phases = waves["phase"] - waves["met"] * ((sea.until - live.body.tick) * TICK)
    return SeaState(
        height_m=sea.height,
        period_s=sea.period,
        from_deg=compass(sea.direction),
        depth_m=sea.depth,
        felt_m=sea.height * sea.lee,
        port_side_m=sea.height * sea.lee * sea.to_port,
        starboard_side_m=sea.height * sea.lee * sea.to_starboard,
        asked=asked,
        phases=tuple(phases.round(_PHASE_DECIMALS).tolist()),
    )


def surface_of(sea: SeaState, setting: Setting) -> Surface:
    components: Any = components_of(setting.seed, setting.weather.wave_gamma, setting.weather.wave_spreading)
    frequencies, whence = (
        components["frequency"] * math.tau / sea.period_s,
        sea.from_deg * DEGREE + components["offset"],
    )
    numbers = np.array([wavenumber(frequency, sea.depth_m) for frequency in frequencies.tolist()])
    north, east = -numbers * np.cos(whence), -numbers * np.sin(whence)
    return Surface(AMPLITUDE * sea.height_m, north, east, np.array(sea.phases), frequencies)


def height_elsewhere(state: State, harbour: Harbour, setting: Setting, north: float, east: float) -> float:
    """The significant height at any place, with no hull's lee."""
    if state.sea is None:
        return 0.0
    offing, exposure = offing_of(harbour, setting, state.sea.asked)
    depth = harbour.depth_at(north, east) + state.tide_m
    return sea_at(offing, exposure, north, east, depth, state.tide_m, state.mean_wind_kn * KNOT)[0]
