"""Changing the weather and the tide."""

import math

from sim import orders
from sim.base.errors import OrderRefused
from sim.base.units import DEGREE, KNOT, TICK, compass
from sim.orders import directives
from sim.orders.crew.vessel import Vessel
from sim.physics.staging import TideShift
from sim.physics.state import Live
from sim.physics.tide import tidal_stream, tide_height
from sim.tides.packing import tide_curve
from sim.tides.stages import has_timed_currents, time_of_stage

_HOUR = 3600
_GIVE_ITS_HEIGHT = "Give its height, as in 'tide 2 metres'."


def wind(live: Live, order: orders.Wind) -> str:
    live.air.mean_speed = order.knots * KNOT
    if order.from_deg is not None:
        live.air.direction = order.from_deg * DEGREE
    return f"Wind {order.knots:g} knots from {round(compass(live.air.direction)) % 360:03}°"


def current(live: Live, order: orders.Current) -> str:
    water = live.water
    if order.to_deg is not None:
        water.uniform_set = order.to_deg * DEGREE
    water.uniform_north = order.knots * KNOT * math.cos(water.uniform_set)
    water.uniform_east = order.knots * KNOT * math.sin(water.uniform_set)
    return f"Current {order.knots:g} knots to {round(compass(water.uniform_set)) % 360:03}°"


def visibility(live: Live, order: orders.Visibility) -> str:
    live.air.visibility = order.metres
    return f"Visibility {order.metres:g} metres"


def tide_to_height(vessel: Vessel, order: directives.TideHeight) -> str:
    """The whole curve is raised or lowered, so it goes on rising or falling, and the streams run as before."""
    tide, environment = vessel.staging.tide, vessel.environment
    rise = order.metres - tide_height(environment.tide, environment.tide_knots, vessel.live.body.tick * TICK)
    _set_tide(vessel, TideShift(tide.height_m + rise, tide.high_water_s))
    return f"Tide {order.metres:g} metres"


def tide_to_stage(vessel: Vessel, order: directives.TideStage) -> str:
    tide, stage, now = vessel.staging.tide, directives.TIDE_STAGES[order.stage], vessel.live.body.tick * TICK
    if not (tide.range_m or tide.packed):
        raise OrderRefused(f"The tide has no range in this scenario. {_GIVE_ITS_HEIGHT}")
    if has_timed_currents(vessel.setting):
        raise OrderRefused(f"The currents keep to their table's time, and so must the tide. {_GIVE_ITS_HEIGHT}")
    then = time_of_stage(tide_curve(tide.packed), stage, now) if tide.packed else stage * tide.period_h * _HOUR
    if then is None:
        raise OrderRefused(f"The tide table has no {order.stage} within a day of this run. {_GIVE_ITS_HEIGHT}")
    _set_tide(vessel, TideShift(tide.height_m, now - then))
    return f"Tide at {order.stage}, {vessel.live.water.tide:.1f} metres"


def _set_tide(vessel: Vessel, tide: TideShift) -> None:
    """It shows at once, even with the clock stopped."""
    vessel.staging.amend(tide=tide)
    curve, now = (vessel.environment.tide, vessel.environment.tide_knots), vessel.live.body.tick * TICK
    for each in vessel.company:
        each.live.water.tide, each.live.water.stream = tide_height(*curve, now), tidal_stream(*curve, now)
