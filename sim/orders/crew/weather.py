"""Changing the weather and the tide."""

import math

from sim import orders
from sim.base.errors import OrderRefused
from sim.base.units import DEGREE, KNOT, TICK, compass
from sim.orders import directives
from sim.orders.crew.vessel import Vessel
from sim.physics.environment import tidal_stream, tide_height
from sim.physics.staging import TideShift
from sim.physics.state import Live

_HOUR = 3600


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
    tide, rise = vessel.staging.tide, order.metres - tide_height(vessel.environment.tide, vessel.live.body.tick * TICK)
    _set_tide(vessel, TideShift(tide.height_m + rise, tide.high_water_s))
    return f"Tide {order.metres:g} metres"


def tide_to_stage(vessel: Vessel, order: directives.TideStage) -> str:
    tide = vessel.staging.tide
    if not tide.range_m:
        raise OrderRefused("The tide has no range in this scenario. Give its height, as in 'tide 2 metres'.")
    since_high_water = directives.TIDE_STAGES[order.stage] * tide.period_h * _HOUR
    _set_tide(vessel, TideShift(tide.height_m, vessel.live.body.tick * TICK - since_high_water))
    return f"Tide at {order.stage}, {vessel.live.water.tide:.1f} metres"


def _set_tide(vessel: Vessel, tide: TideShift) -> None:
    """It shows at once, even with the clock stopped."""
    vessel.staging.amend(tide=tide)
    curve, now = vessel.environment.tide, vessel.live.body.tick * TICK
    for each in vessel.company:
        each.live.water.tide, each.live.water.stream = tide_height(curve, now), tidal_stream(curve, now)
