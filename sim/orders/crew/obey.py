"""Who carries out which order."""

from typing import assert_never

from sim import orders
from sim.base.errors import OrderRefused
from sim.orders.crew import aloft, failures, forecastle, mooring, towing, weather, wheelhouse
from sim.orders.crew.vessel import Vessel
from sim.physics.state import dump, load


def obey(vessel: Vessel, order: orders.Order) -> str:
    """Carry out an order, and repeat it back."""
    if isinstance(order, orders.Wind | orders.Current | orders.Visibility):
        replies = [_carry_out(each, order) for each in vessel.company]  # all have the one weather
        return replies[0]
    if isinstance(order, orders.Conning) and towing.has_automatic_master(vessel):
        saved = dump(vessel.live), dump(vessel.company[0].live)
        towing.take_from_master(vessel)
        try:
            return _carry_out(vessel, order)
        except OrderRefused:
            load(vessel.live, saved[0])
            load(vessel.company[0].live, saved[1])
            raise
    return _carry_out(vessel, order)


def _carry_out(vessel: Vessel, order: orders.Order) -> str:
    ship, live = vessel.ship, vessel.live
    match order:
        case orders.Wheel():
            return wheelhouse.wheel(ship, live, order)
        case orders.OneRudder():
            return wheelhouse.one_rudder(ship, live, order)
        case orders.Drive():
            return wheelhouse.drive(ship, live, order)
        case orders.Ease():
            return wheelhouse.ease(ship, live, order)
        case orders.Steer():
            return wheelhouse.steer(ship, live, order)
        case orders.Turn():
            return wheelhouse.turn(ship, live, order)
        case orders.Ring():
            return wheelhouse.ring(ship, live, order)
        case orders.Thrust():
            return wheelhouse.thrust(ship, live, order)
        case orders.Sail():
            return aloft.make_sail(ship, live, order)
        case orders.Mooring():
            return mooring.handle_lines(vessel, order)
        case orders.Anchoring():
            return forecastle.handle_anchors(vessel, order)
        case orders.Towing():
            return towing.handle_tug(vessel, order)
        case orders.Towline():
            return towing.handle_towline(vessel, order)
        case orders.AutomaticMaster():
            return towing.give_to_master(vessel)
        case orders.Whistle(short_blasts=count):
            return f"Sound {count} short blast{'s' * (count > 1)}" if count else "Sound prolonged blast"
        case orders.Failure():
            return failures.set_failure(vessel, order)
        case orders.Marker():
            return f"Marker {order.north:.0f} {order.east:.0f} {order.label}"
        case orders.Wind():
            return weather.wind(live, order)
        case orders.Current():
            return weather.current(live, order)
        case orders.Visibility():
            return weather.visibility(live, order)
        case orders.Message():
            return order.text
    assert_never(order)
