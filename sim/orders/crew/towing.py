"""Orders to the tugs."""

import math

from sim import orders
from sim.base.errors import NotNow, OrderRefused
from sim.base.units import KNOT
from sim.orders.crew.vessel import Vessel
from sim.orders.crew.wheelhouse import power_name, side_name
from sim.physics.couplings.towline import LONGEST, cast_off
from sim.physics.state import Stage, Steering, Towage
from sim.physics.tug_master.station import WIDEST_LEAD

FASTEST_TO_MAKE_FAST = 8 * KNOT


def handle_tug(vessel: Vessel, order: orders.Towing) -> str:
    """The tugs attend own ship. A tug's own bridge may speak for her."""
    if vessel.index and vessel.tug_number is None:
        raise OrderRefused(f"The tugs attend {vessel.company[0].name}, and {vessel.name} has none.")
    return _order_tug(vessel.company[0], order)


def _order_tug(vessel: Vessel, order: orders.Towing) -> str:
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
            cast_off(towage)
        case "stop":
            towage.wanted_power = 0.0
        case "push":
            if order.toward not in (None, "port", "starboard"):
                raise OrderRefused("A tug can only push to port or to starboard.")
            side = -orders.SIDES[order.toward] or math.copysign(1, towage.wanted_angle)
            _set_work(towage, True, side * math.pi / 2, order.power)
            return f"{name} push {power_name(order.power)} to {side_name(-side)}"
        case _:
            bearing = orders.BEARINGS.get(order.toward or "", 0)
            angle = bearing if tug.end > 0 else math.copysign(180 - abs(bearing), bearing)
            if order.toward and math.radians(abs(angle)) > WIDEST_LEAD:
                raise OrderRefused(f"The {order.station} tug cannot pull {order.toward}: her line would foul the ship.")
            if not (towage.fast or towage.wait > 0):
                raise NotNow(f"The {order.station} tug has no line. Make her fast first.")
            _set_work(towage, False, math.radians(angle) if order.toward else towage.wanted_angle, order.power)
            if not order.toward:
                return f"{name} pull {power_name(order.power)}"
            return f"{name} pull {power_name(order.power)} {'to ' * (bearing % 180 != 0)}{order.toward}"
    return f"{name} {order.verb}"


def _set_work(towage: Towage, pushing: bool, angle: float, power: float) -> None:
    """Her master reports again when he is given other work, but not for a change of power."""
    if (pushing, angle) != (towage.pushing, towage.wanted_angle):
        towage.stage, towage.stage_for, towage.given_up_at = Stage.SHIFTING, 0.0, 0.0
    if towage.stage == Stage.SHIFTING or towage.wanted_power == 0:
        towage.reported = Stage.SHIFTING
    towage.pushing, towage.wanted_angle, towage.wanted_power = pushing, angle, power


def _own_number(vessel: Vessel) -> int:
    if vessel.tug_number is None:
        raise OrderRefused(f"That is an order for a tug in attendance, which {vessel.name} is not.")
    return vessel.tug_number


def has_automatic_master(vessel: Vessel) -> bool:
    """Whether he has her levers now."""
    return vessel.tug_number is not None and not vessel.company[0].live.towages[vessel.tug_number].manned


def take_from_master(vessel: Vessel) -> None:
    """He leaves her with the engines stopped and the drives fore and aft, so that the first order does as it says."""
    towage = vessel.company[0].live.towages[_own_number(vessel)]
    towage.manned, towage.following, towage.power, towage.wanted_length = True, False, 0.0, towage.length
    for shaft in vessel.live.shafts:
        shaft.setting, shaft.alone = 0.0, False


def give_to_master(vessel: Vessel) -> str:
    towage, helm = vessel.company[0].live.towages[_own_number(vessel)], vessel.live.helm
    if towage.manned:
        towage.manned, towage.following, towage.stage, towage.reported = False, True, Stage.SHIFTING, Stage.SHIFTING
        towage.heading = towage.lie = vessel.live.body.heading
        helm.mode, helm.order, helm.standing = Steering.BY_ORDER, 0.0, 0.0
    return "The automatic master has her"


def handle_towline(vessel: Vessel, order: orders.Towline) -> str:
    number = _own_number(vessel)
    tug, towage = vessel.environment.tugs[number], vessel.company[0].live.towages[number]
    if order.verb != "veer":
        _order_tug(vessel.company[0], orders.Towing(vessel.setting.tugs[number].station, order.verb))
        return f"{order.verb.capitalize()} towline"
    shortest, longest = math.ceil(tug.length / 4), math.floor(LONGEST * tug.length)
    if not shortest <= order.metres <= longest:
        raise OrderRefused(f"Her towline goes from {shortest} to {longest} metres.")
    if not (towage.fast and towage.manned):
        raise NotNow("Her automatic master has the winch." if towage.fast else "She has no line out.")
    towage.wanted_length = order.metres
    return f"Towline {order.metres:g} metres"
