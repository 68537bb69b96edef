"""Changing the weather."""

import math

from sim import orders
from sim.base.units import DEGREE, KNOT, compass
from sim.physics.state import Live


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
