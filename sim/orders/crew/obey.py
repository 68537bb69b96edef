"""Who carries out which order."""

from typing import assert_never

from sim import orders
from sim.base.errors import NotNow, OrderRefused
from sim.orders.crew import aloft, cables, distances, forecastle, in_use, mooring, signals, towing, wheelhouse
from sim.orders.crew.directing import direct
from sim.orders.crew.notes import WheelNotes
from sim.orders.crew.vessel import ReadBack, Vessel
from sim.physics.saving import dump, load


def obey(vessel: Vessel, order: orders.Order) -> ReadBack:
    """Carry out an order, and repeat it back."""
    if isinstance(order, orders.Towing):
        return towing.handle_tug(vessel, order)
    if isinstance(order, orders.Tend):
        return in_use.tend(vessel, order)
    if isinstance(order, orders.DeckWork):
        return ReadBack(_on_deck(vessel, order))
    if isinstance(order, orders.Call):
        return ReadBack(_answer(vessel, order))
    if isinstance(order, orders.Thrust):
        return ReadBack(wheelhouse.thrust(vessel.ship, vessel.live, order))
    if isinstance(order, orders.Conning):
        return ReadBack(_take_the_con(vessel, order))
    return ReadBack(direct(vessel, order))


def _take_the_con(vessel: Vessel, order: orders.Conning) -> str:
    """Obey a helm or engine order. It takes a tug from her automatic master, unless it is refused."""
    if not towing.has_automatic_master(vessel):
        return _con(vessel, order)
    saved = dump(vessel.live), dump(vessel.company[0].live)
    towing.take_from_master(vessel)
    try:
        return _con(vessel, order)
    except OrderRefused:
        load(vessel.live, saved[0])
        load(vessel.company[0].live, saved[1])
        raise


def _con(vessel: Vessel, order: orders.Conning) -> str:
    ship, live = vessel.ship, vessel.live
    match order:
        case orders.Ring():
            return wheelhouse.ring(ship, live, order)
        case orders.Kick():
            return wheelhouse.kick(ship, live, order)
        case orders.Wheel():
            return wheelhouse.wheel(ship, live, order)
        case orders.OneRudder():
            return wheelhouse.one_rudder(ship, live, order)
        case orders.Drive():
            return wheelhouse.drive(ship, live, order)
        case orders.Ease():
            return wheelhouse.ease(ship, live, order)
        case orders.Increase():
            return wheelhouse.increase(ship, live, order)
        case orders.ShiftRudder():
            return wheelhouse.shift_rudder(ship, live)
        case orders.Meet():
            return wheelhouse.meet(ship, live)
        case orders.Steer():
            return wheelhouse.steer(ship, live, order)
        case orders.Alter():
            return wheelhouse.alter(ship, live, order)
        case orders.NothingTo():
            return wheelhouse.nothing_to(ship, live, order)
        case orders.Turn():
            return wheelhouse.turn(ship, live, order)
    assert_never(order)


def _on_deck(vessel: Vessel, order: orders.DeckWork) -> str:
    match order:
        case orders.Sail():
            return aloft.make_sail(vessel.ship, vessel.live, order)
        case orders.Mooring():
            return mooring.handle_lines(vessel, order)
        case orders.SingleUp():
            return mooring.single_up(vessel, order)
        case orders.Anchoring():
            return forecastle.handle_anchors(vessel, order)
        case orders.Towline():
            return towing.handle_towline(vessel, order)
        case orders.AutomaticMaster():
            return towing.give_to_master(vessel)
    assert_never(order)


def _answer(vessel: Vessel, order: orders.Call) -> str:
    match order:
        case orders.Whistle() | orders.Bell():
            return f"Sound {signals.name_of_signal(order)}"
        case orders.StandBy():
            return _stand_by(vessel, order.who)
        case orders.Enquiry(subject="cable"):
            return cables.tell_of_cables(vessel)
        case orders.Enquiry(subject="distance"):
            return distances.tell_of_distances(vessel)
        case orders.Enquiry():
            return wheelhouse.tell_of_heading(vessel.live)
        case orders.AskPilot():
            raise NotNow("There is no pilot aboard: only an exercise with a demonstration has one.")
        case orders.FollowPlotter():
            raise NotNow("She has no track pilot. Own ship has one when the server is started with --nmea-steer.")
    assert_never(order)


def _stand_by(vessel: Vessel, who: str) -> str:
    if who == "helmsman":
        vessel.notes.wheel = WheelNotes()
        vessel.notes.look_soon(vessel.live.body.tick)
        return "Report if she does not answer the wheel"
    if who == "engine":
        return wheelhouse.stand_by_engine(vessel.ship, vessel.live)
    if (who == "tugs" and not len(vessel.live.towages)) or (who == "thrusters" and not len(vessel.live.tunnels)):
        raise OrderRefused(f"She has no {who}.")
    return f"{who.capitalize()} standing by" if who in ("tugs", "thrusters") else f"Standing by {who}"
