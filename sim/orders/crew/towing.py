"""The tugs take their orders here, and pass between their automatic masters and their own bridges."""

import math

from msgspec.structs import replace

from sim import orders
from sim.base.errors import NotNow, OrderRefused
from sim.base.kernel_records import assign_fields, values_of
from sim.base.units import KNOT, TONNE_FORCE
from sim.orders.crew.vessel import ReadBack, Vessel
from sim.orders.crew.wheelhouse import power_name, side_name
from sim.physics.couplings.towline import LONGEST, cast_off
from sim.physics.environment import TugModel
from sim.physics.state import SteeringMode, Towage, TugStage
from sim.physics.tug_master.station import WIDEST_LEAD

FASTEST_TO_MAKE_FAST = 8 * KNOT
_LEADS = orders.BEARINGS | orders.CLOCK


def handle_tug(vessel: Vessel, order: orders.Towing) -> ReadBack:
    """Give an order to the tugs that it means. They attend own ship, but a tug's own bridge may also give it."""
    if vessel.index and vessel.tug_number is None:
        raise OrderRefused(f"The tugs attend {vessel.company[0].name}, and {vessel.name} has none.")
    ship = vessel.company[0]
    stations = _stations_meant(ship, order)
    before = [values_of(towage) for towage in ship.live.towages]
    try:
        answers = [_order_tug(ship, replace(order, station=station)) for station in stations]
    except OrderRefused:  # an order to several is obeyed by all of them, or by none
        for towage, values in zip(ship.live.towages, before, strict=True):
            assign_fields(towage, values)
        raise
    return ReadBack(". ".join(answers), tuple(stations))


def _has_line(towage: Towage) -> bool:
    return towage.fast or towage.wait > 0


def tugs_fast(vessel: Vessel) -> list[str]:
    """Return the stations of the tugs that have a line from this vessel, or are taking one."""
    towages = zip(vessel.setting.tugs, vessel.live.towages, strict=False)  # only own ship has any
    return [tug.station for tug, towage in towages if _has_line(towage)]


def _stations_meant(ship: Vessel, order: orders.Towing) -> list[str]:
    if order.station not in ("", orders.ALL_TUGS):
        return [order.station]
    every: list[str] = [tug.station for tug in ship.setting.tugs]
    fast = tugs_fast(ship)
    if not every:
        raise OrderRefused("There is no tug in attendance.")
    working = [station for station, towage in zip(every, ship.live.towages, strict=True) if towage.wanted_power]
    if order.verb == "make fast":
        fitting = [station for station in every if station not in fast]
    elif order.verb == "let go":
        fitting = fast
    elif order.station == orders.ALL_TUGS:
        fitting = every
    elif order.verb in ("stop", "work"):
        fitting = working
    else:
        fitting = [station for station in every if station in fast or station in working]
    fitting = fitting or every
    if len(fitting) > 1 and not order.station:
        raise NotNow(f"Which tug? Say {', '.join(fitting)}, or both.")
    return fitting


def tug_at(vessel: Vessel, station: str) -> int:
    """Return the index of the tug at a station, or raise OrderRefused."""
    stations: list[str] = [tug.station for tug in vessel.setting.tugs]
    if station not in stations:
        raise OrderRefused(f"There is no {station} tug in attendance.")
    return stations.index(station)


def _order_tug(vessel: Vessel, order: orders.Towing) -> str:
    index, name = tug_at(vessel, order.station), f"{order.station.capitalize()} tug"
    tug, towage = vessel.environment.tugs[index], vessel.live.towages[index]
    match order.verb:
        case "make fast":
            _make_fast(vessel, tug, towage, order)
            return f"{name} make fast{f' on the {order.toward} side' if order.toward else ''}"
        case "let go":
            if not _has_line(towage):
                raise NotNow(f"The {order.station} tug is not fast.")
            cast_off(towage)
        case "stop":
            towage.wanted_power = 0.0
        case "work" if not towage.wanted_power:
            raise NotNow(f"The {order.station} tug is stopped. Say whether she is to push or to pull.")
        case verb if verb == "push" or (verb == "work" and towage.pushing):
            return f"{name} {_push(tug, towage, order)}"
        case _:
            return f"{name} {_pull(tug, towage, order)}"
    return f"{name} {order.verb}"


def _make_fast(vessel: Vessel, tug: TugModel, towage: Towage, order: orders.Towing) -> None:
    if _has_line(towage):
        raise NotNow(f"The {order.station} tug is {'fast' if towage.fast else 'making fast'} already.")
    if abs(vessel.live.body.u) > FASTEST_TO_MAKE_FAST:
        raise NotNow(f"Too fast for the tug to take a line. Come down to {FASTEST_TO_MAKE_FAST / KNOT:g} knots.")
    if order.toward:
        _set_work(towage, towage.pushing, orders.SIDES[order.toward] * math.pi / 2, 0.0)
    towage.wait, towage.wanted_power = max(tug.making_fast, 1e-9), 0.0


def _power_for(tug: TugModel, towage: Towage, order: orders.Towing, *, is_pushing: bool) -> tuple[float, str]:
    """Return the power as a share of her pull, and in words.

    If the order gives no amount, she keeps the power that she has, or begins new work with her least.
    """
    if order.tonnes is not None:
        most = tug.bollard_pull / TONNE_FORCE
        if order.tonnes > round(most, 1):
            raise OrderRefused(f"The {order.station} tug has {most:.3g} tonnes at most.")
        return min(order.tonnes / most, 1.0), f"{order.tonnes:g} tonnes"
    power = order.power
    if power is None and order.verb == "move":
        power = 0.0 if towage.pushing else towage.wanted_power
    elif power is None:
        is_same_work = towage.wanted_power > 0 and towage.pushing == is_pushing
        power = towage.wanted_power if is_same_work else orders.POWERS["minimum"]
    return power, power_name(power)


def _push(tug: TugModel, towage: Towage, order: orders.Towing) -> str:
    if order.toward not in (None, "port", "starboard"):
        raise OrderRefused("A tug can only push to port or to starboard.")
    side = -orders.SIDES[order.toward] or math.copysign(1, towage.wanted_angle)
    power, amount = _power_for(tug, towage, order, is_pushing=True)
    _set_work(towage, True, side * math.pi / 2, power)
    return f"push {amount} to {side_name(-side)}" if power else f"stand by to push to {side_name(-side)}"


def _pull(tug: TugModel, towage: Towage, order: orders.Towing) -> str:
    bearing = _LEADS.get(order.toward or "", 0)
    angle = bearing if tug.end > 0 else math.copysign(180 - abs(bearing), bearing)
    link = "to " if bearing % 180 else ""
    if order.toward in orders.CLOCK:
        link = "at "
    lead = f" {link}{order.toward}" if order.toward else ""
    if order.toward and math.radians(abs(angle)) > WIDEST_LEAD:
        raise OrderRefused(f"The {order.station} tug cannot pull{lead}: her line would foul the ship.")
    power, amount = _power_for(tug, towage, order, is_pushing=False)
    if not _has_line(towage):
        raise NotNow(f"The {order.station} tug has no line. Make her fast first.")
    _set_work(towage, False, math.radians(angle) if order.toward else towage.wanted_angle, power)
    return f"pull {amount}{lead}" if power else f"stand by to pull{lead}"


def _set_work(towage: Towage, pushing: bool, angle: float, power: float) -> None:
    """Give a tug her work. Her master reports again if it is other work, but not for a change of power."""
    if (pushing, angle) != (towage.pushing, towage.wanted_angle):
        towage.stage, towage.stage_for, towage.given_up_at = TugStage.SHIFTING, 0.0, 0.0
    if towage.stage == TugStage.SHIFTING or towage.wanted_power == 0:
        towage.reported = TugStage.SHIFTING
    towage.pushing, towage.wanted_angle, towage.wanted_power = pushing, angle, power


def _tug_number(vessel: Vessel) -> int:
    if vessel.tug_number is None:
        raise OrderRefused(f"That is an order for a tug in attendance, which {vessel.name} is not.")
    return vessel.tug_number


def has_automatic_master(vessel: Vessel) -> bool:
    """Return whether this is a tug whose automatic master has her levers now."""
    return vessel.tug_number is not None and not vessel.company[0].live.towages[vessel.tug_number].manned


def take_from_master(vessel: Vessel) -> None:
    """Hand a tug to her bridge, with engines stopped and drives fore and aft, so that an order does as it says."""
    towage = vessel.company[0].live.towages[_tug_number(vessel)]
    towage.manned, towage.following, towage.power, towage.wanted_length = True, False, 0.0, towage.length
    for shaft in vessel.live.shafts:
        shaft.setting, shaft.alone = 0.0, False


def give_to_master(vessel: Vessel) -> str:
    towage, helm = vessel.company[0].live.towages[_tug_number(vessel)], vessel.live.helm
    if towage.manned:
        towage.manned, towage.following = False, True
        towage.stage = towage.reported = TugStage.SHIFTING
        towage.heading = towage.mean_heading = vessel.live.body.heading
        helm.mode, helm.order, helm.standing = SteeringMode.BY_ORDER, 0.0, 0.0
        for shaft in vessel.live.shafts:
            shaft.kick_for = 0.0
    return "The automatic master has her"


def handle_towline(vessel: Vessel, order: orders.Towline) -> str:
    number = _tug_number(vessel)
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
