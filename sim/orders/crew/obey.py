"""Who carries out which order."""

from typing import assert_never

from sim import orders
from sim.orders.crew import aloft, failures, forecastle, mooring, towing, weather, wheelhouse
from sim.orders.crew.vessel import Vessel


def obey(vessel: Vessel, order: orders.Order) -> str:
    """Carry out an order, and repeat it back."""
    ship, live = vessel.ship, vessel.live
    match order:
        case orders.Wheel():
            return wheelhouse.wheel(ship, live, order)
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
