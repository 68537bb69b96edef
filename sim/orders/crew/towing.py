"""Orders to the tugs."""

import math

from sim import orders
from sim.base.errors import NotNow, OrderRefused
from sim.base.units import KNOT
from sim.orders.crew.vessel import Vessel
from sim.orders.crew.wheelhouse import power_name, side_name

FASTEST_TO_MAKE_FAST = 8 * KNOT
_WIDEST_LEAD = 135  # degrees from her own end of the ship; farther round, the line would foul the hull


def handle_tug(vessel: Vessel, order: orders.Towing) -> str:
    stations = [tug.station for tug in vessel.setting.tugs]
    if order.station not in stations:
        raise OrderRefused(f"There is no {order.station} tug in attendance.")
    index, name = stations.index(order.station), f"{order.station.capitalize()} tug"
    tug, towage = vessel.environment.tugs[index], vessel.live.towages[index]
    match order.verb:
        case "make fast":
            if towage.fast or towage.wait > 0:
                raise NotNow(f"The {order.station} tug is {'fast' if towage.fast else 'making fast'} already.")
            if abs(vessel.live.body.u) > FASTEST_TO_MAKE_FAST:
                raise NotNow(
                    f"Too fast for the tug to take a line. Come down to {FASTEST_TO_MAKE_FAST / KNOT:g} knots."
                )
            towage.wait, towage.wanted_power = max(tug.making_fast, 1e-9), 0.0
        case "let go":
            if not (towage.fast or towage.wait > 0):
                raise NotNow(f"The {order.station} tug is not fast.")
            towage.fast, towage.wait, towage.wanted_power, towage.power = False, 0.0, 0.0, 0.0
        case "stop":
            towage.wanted_power = 0.0
        case "push":
            if order.toward not in (None, "port", "starboard"):
                raise OrderRefused("A tug can only push to port or to starboard.")
            side = -orders.SIDES[order.toward] or math.copysign(1, towage.wanted_angle)
            towage.pushing, towage.wanted_angle, towage.wanted_power = True, side * math.pi / 2, order.power
            return f"{name} push {power_name(order.power)} to {side_name(-side)}"
        case _:
            bearing = orders.BEARINGS.get(order.toward or "", 0)
            angle = bearing if tug.end > 0 else math.copysign(180 - abs(bearing), bearing)
            if order.toward and abs(angle) > _WIDEST_LEAD:
                raise OrderRefused(f"The {order.station} tug cannot pull {order.toward}: her line would foul the ship.")
            if not (towage.fast or towage.wait > 0):
                raise NotNow(f"The {order.station} tug has no line. Make her fast first.")
            towage.pushing, towage.wanted_power = False, order.power
            if not order.toward:
                return f"{name} pull {power_name(order.power)}"
            towage.wanted_angle = math.radians(angle)
            return f"{name} pull {power_name(order.power)} {'to ' * (bearing % 180 != 0)}{order.toward}"
    return f"{name} {order.verb}"
