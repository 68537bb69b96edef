"""The instructor changes the wind, current, visibility, waves and tide here."""

import functools
import math
from collections.abc import Callable

from msgspec.structs import replace

from sim import orders
from sim.base.errors import OrderRefused
from sim.base.units import DEGREE, KNOT, TICK, compass_degrees
from sim.orders.crew.vessel import Vessel
from sim.orders.directive_grammar import WAVE_PERIODS
from sim.physics.overrides import TideShift
from sim.physics.sea.seaway import seaway_of
from sim.physics.state import VesselState
from sim.physics.tide import tidal_stream, tide_height
from sim.setting import Waves, shortest_period, usual_period
from sim.tides.packing import unpack_tide
from sim.tides.stages import has_timed_currents, time_of_stage

_HOUR = 3600
_WITH_ITS_HEIGHT = "Give a height as well, as in 'waves 2 metres 9 seconds from 270'."
_GIVE_ITS_HEIGHT = "Give its height, as in 'tide 2 metres'."


def set_wind(live: VesselState, order: orders.Wind) -> str:
    """Set the mean wind at one vessel, and return the read-back."""
    live.air.mean_speed = order.knots * KNOT
    if order.from_deg is not None:
        live.air.direction = order.from_deg * DEGREE
    return f"Wind {order.knots:g} knots from {round(compass_degrees(live.air.direction)) % 360:03}°"


def set_current(live: VesselState, order: orders.Current) -> str:
    """Set the uniform current at one vessel, and return the read-back."""
    water = live.water
    if order.to_deg is not None:
        water.uniform_set = order.to_deg * DEGREE
    water.uniform_north = order.knots * KNOT * math.cos(water.uniform_set)
    water.uniform_east = order.knots * KNOT * math.sin(water.uniform_set)
    return f"Current {order.knots:g} knots to {round(compass_degrees(water.uniform_set)) % 360:03}°"


def set_visibility(live: VesselState, order: orders.Visibility) -> str:
    live.air.visibility = order.metres
    return f"Visibility {order.metres:g} metres"


def is_calm(waves: Waves | None) -> bool:
    """Return whether no sea is asked for. One that has been ordered away is kept, with no height."""
    return waves is None or not (waves.by_wind or waves.height_m > 0)


def describe_waves(waves: Waves | None) -> str:
    """Return a sea in words, for the bell book, the briefing and the debrief."""
    if waves is None or is_calm(waves):
        return "No waves"
    whence = f"from {round(waves.from_deg) % 360:03}°"
    if waves.by_wind:
        return f"Wind sea {whence}"
    return f"Waves {waves.height_m:.3g} metres, {round(waves.period_s, 1):g} seconds, {whence}"


def set_waves(vessel: Vessel, order: orders.SeaChange) -> str:
    waves = _ordered_waves(vessel, order)
    if waves != vessel.editor.waves:
        vessel.editor.override(waves=waves)
    return describe_waves(waves)


def sea_precomputation(vessel: Vessel, order: orders.SeaChange) -> Callable[[], object] | None:
    """Return the slow part of an order, if it has one. That only fills caches, so any thread may run it."""
    waves = _ordered_waves(vessel, order)
    if waves == vessel.editor.waves:
        return None
    return functools.partial(seaway_of, [each.ship for each in vessel.company], vessel.harbour, vessel.setting, waves)


def _ordered_waves(vessel: Vessel, order: orders.SeaChange) -> Waves | None:
    present, wind_from = vessel.editor.waves, round(compass_degrees(vessel.live.air.direction), 6) % 360
    if isinstance(order, orders.WindSea):
        return Waves(0.0, usual_period(0.0), wind_from, by_wind=True)
    if isinstance(order, orders.Wind):
        if present and present.by_wind and order.from_deg is not None:
            return replace(present, from_deg=order.from_deg % 360)
        return present
    if order.height_m == 0:  # it keeps its length and direction while it dies down
        if present and present.by_wind and vessel.live.sea.is_up:
            return Waves(0.0, min(round(float(vessel.live.sea.period), 1), WAVE_PERIODS[1]), present.from_deg)
        return present and Waves(0.0, present.period_s, present.from_deg)
    if present and not present.by_wind and not is_calm(present):
        return _amended_waves(order, present)
    if order.height_m is None:
        lack = "There is no sea yet" if is_calm(present) else "The wind sets this sea's period and direction"
        raise OrderRefused(f"{lack}. {_WITH_ITS_HEIGHT}")
    return _amended_waves(order, Waves(order.height_m, round(usual_period(order.height_m), 1), wind_from))


def _amended_waves(order: orders.Sea, before: Waves) -> Waves:
    height = before.height_m if order.height_m is None else order.height_m
    period = before.period_s if order.period_s is None else order.period_s
    if period < (least := shortest_period(height)):
        raise OrderRefused(
            f"Waves of {height:g} metres would break at {period:.3g} seconds. "
            f"Give {least:g} seconds or more, as in 'waves {height:g} metres {least:g} seconds'."
        )
    return Waves(height, period, before.from_deg if order.from_deg is None else order.from_deg % 360)


def set_tide_height(vessel: Vessel, order: orders.TideHeight) -> str:
    """Raise or lower the whole curve, so that the tide goes on rising or falling, and the streams run as before."""
    tide, environment = vessel.editor.tide, vessel.environment
    rise = order.metres - tide_height(environment.tide, environment.tide_knots, vessel.live.body.tick * TICK)
    _shift_tide(vessel, TideShift(tide.height_m + rise, tide.high_water_s))
    return f"Tide {order.metres:g} metres"


def set_tide_stage(vessel: Vessel, order: orders.TideStage) -> str:
    tide, stage, now = vessel.editor.tide, orders.TIDE_STAGES[order.stage], vessel.live.body.tick * TICK
    if not (tide.range_m or tide.packed):
        raise OrderRefused(f"The tide has no range in this scenario. {_GIVE_ITS_HEIGHT}")
    if has_timed_currents(vessel.setting):
        raise OrderRefused(f"The currents keep to their table's time, and so must the tide. {_GIVE_ITS_HEIGHT}")
    then = time_of_stage(unpack_tide(tide.packed), stage, now) if tide.packed else stage * tide.period_h * _HOUR
    if then is None:
        raise OrderRefused(f"The tide table has no {order.stage} within a day of this run. {_GIVE_ITS_HEIGHT}")
    _shift_tide(vessel, TideShift(tide.height_m, now - then))
    return f"Tide at {order.stage}, {vessel.live.water.tide:.1f} metres"


def _shift_tide(vessel: Vessel, tide: TideShift) -> None:
    """Shift the tide so that it shows at once, even with the clock stopped."""
    vessel.editor.override(tide=tide)
    curve, now = (vessel.environment.tide, vessel.environment.tide_knots), vessel.live.body.tick * TICK
    for each in vessel.company:
        each.live.water.tide, each.live.water.stream = tide_height(*curve, now), tidal_stream(*curve, now)
