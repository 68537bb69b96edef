"""Who carries out which order."""

from typing import assert_never

from sim import orders
from sim.base.errors import NotNow, OrderRefused
from sim.orders.crew import aloft, forecastle, mooring, towing, wheelhouse
from sim.orders.crew.directing import direct
from sim.orders.crew.vessel import Vessel
from sim.physics.state import dump, load


def obey(vessel: Vessel, order: orders.Order) -> str:
    """Carry out an order, and repeat it back."""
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
    if isinstance(order, orders.Directive):
        return direct(vessel, order)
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
        case orders.Whistle(blasts=blasts):
            count = blasts.count(".")
            return f"Sound {count} short blast{'s' * (count > 1)}" if count else "Sound prolonged blast"
        case orders.AskPilot():
            raise NotNow("There is no pilot aboard: only an exercise with a demonstration has one.")
    assert_never(order)
