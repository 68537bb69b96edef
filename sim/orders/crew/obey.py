"""Who carries out which order."""

from typing import assert_never

from sim import orders
from sim.base.errors import NotNow, OrderRefused
from sim.orders import directives
from sim.orders.crew import aloft, anchoring, calls, failures, mooring, towing, traffic, weather, wheelhouse
from sim.orders.crew.notes import WheelNotes
from sim.orders.crew.vessel import ReadBack, Vessel
from sim.orders.crew.wheelhouse import side_name
from sim.physics.saving import dump_state, load_state
from sim.physics.state import LineMode
from sim.ship.tackle import LINES

# JOINED Carrying out what a script or the instructor orders.


def direct(vessel: Vessel, order: directives.Directive) -> str:
    if isinstance(order, directives.ConditionsChange):
        return _set_conditions(vessel, order)
    match order:
        case directives.Failure():
            return failures.set_failure(vessel, order)
        case directives.GyroError():
            return failures.set_gyro_error(vessel.live.faults, order)
        case directives.PositionOffset():
            return failures.set_position_offset(vessel.live.faults, order)
        case directives.PartTowline():
            return failures.part_towline(vessel.company[0], order)
        case directives.Withhold():  # the exercise keeps the list, since the ship is the same without them
            aids = "All aids" if len(order.aids) > 1 else order.aids[0].capitalize()
            return f"{aids} {'withheld' if order.withheld else 'restored'}"
        case directives.Marker():
            return f"Marker {order.north:.0f} {order.east:.0f} {order.label}"
        case directives.Message() | directives.Note():
            return order.text
        case directives.Pupil():
            return f"Pupil: {order.name}"
    assert_never(order)


def _set_conditions(vessel: Vessel, order: directives.ConditionsChange) -> str:
    lives = [each.live for each in vessel.company]  # all have the one weather
    match order:
        case directives.Wind():
            weather.set_waves(vessel, order)  # if it is the wind that raises them
            return [weather.set_wind(live, order) for live in lives].pop()
        case directives.Sea() | directives.WindSea():
            return weather.set_waves(vessel, order)
        case directives.Current():
            return [weather.set_current(live, order) for live in lives].pop()
        case directives.Visibility():
            return [weather.set_visibility(live, order) for live in lives].pop()
        case directives.TideHeight():
            return weather.set_tide_height(vessel, order)
        case directives.TideStage():
            return weather.set_tide_stage(vessel, order)
        case directives.Daylight():
            vessel.editor.override(daylight=order.name)
            return f"Daylight: {order.name}"
        case directives.Rain():
            vessel.editor.override(rain_mm_h=order.mm_h)
            return f"Rain {order.mm_h:g} mm/h" if order.mm_h else "No rain"
        case directives.AddTraffic():
            return traffic.add_traffic(vessel, order)
        case directives.SteerTraffic():
            return traffic.steer_traffic(vessel, order)
        case directives.RemoveTraffic():
            return traffic.remove_traffic(vessel, order)
    assert_never(order)


# JOINED Orders that leave out the gear, such as "heave away". They are obeyed only where there is no doubt of it.

_FOR_A_CABLE = {"slack": "veer", "check": "hold", "make fast": "hold"}


def tend(vessel: Vessel, order: orders.Tend) -> ReadBack:
    if order.verb in ("stop heaving", "hold") and (stopped := _stop_what_moves(vessel, order.verb)):
        return ReadBack(stopped)
    if order.verb == "stop heaving":
        raise NotNow("Nothing is being hove in.")
    choices: dict[str, orders.Order] = {
        f"the {LINES[index]}": orders.Mooring(order.verb, f"the {LINES[index]}", (index,))
        for index in mooring.lines_out(vessel)
    }
    for side in anchoring.anchors_for(vessel, "let go" if order.verb == "let go" else "hold"):
        choices[f"the {side_name(side)} anchor"] = orders.Anchoring(_FOR_A_CABLE.get(order.verb, order.verb), side)
    if order.verb == "let go":
        choices |= {f"the {station} tug": orders.Towing(station, "let go") for station in towing.tugs_fast(vessel)}
    if len(choices) != 1:
        which = f"Name one of these: {', '.join(choices)}." if choices else "Name a line or an anchor."
        raise NotNow(f"{order.verb.capitalize()} what? {which}")
    (chosen,) = choices.values()
    if isinstance(chosen, orders.Mooring):
        return ReadBack(mooring.handle_lines(vessel, chosen))
    if isinstance(chosen, orders.Anchoring):
        return ReadBack(anchoring.handle_anchors(vessel, chosen))
    assert isinstance(chosen, orders.Towing)
    return towing.handle_tug(vessel, chosen)


def _stop_what_moves(vessel: Vessel, verb: str) -> str:
    """Stopping is safe, so it is done to every winch and windlass that the word fits."""
    modes = (LineMode.HEAVING,) if verb == "stop heaving" else (LineMode.HEAVING, LineMode.SLACK, LineMode.CHECKED)
    lines = tuple(index for index, line in enumerate(vessel.live.lines) if line.mode in modes)
    answers = [mooring.handle_lines(vessel, orders.Mooring(verb, orders.name_lines(lines), lines))] if lines else []
    for side, anchor in zip((-1, 1), vessel.live.anchors, strict=True):
        if anchor.wanted < anchor.length or (verb == "hold" and anchor.wanted > anchor.length and not anchor.burnt):
            answers.append(anchoring.handle_anchors(vessel, orders.Anchoring("hold", side)))
    return ". ".join(answers)


def obey(vessel: Vessel, order: orders.Order) -> ReadBack:
    """Carry out an order, and repeat it back."""
    if isinstance(order, orders.Towing):
        return towing.handle_tug(vessel, order)
    if isinstance(order, orders.Tend):
        return tend(vessel, order)
    if isinstance(order, orders.DeckWork):
        return ReadBack(_on_deck(vessel, order))
    if isinstance(order, orders.Call):
        return ReadBack(_answer(vessel, order))
    if isinstance(order, orders.Thrust):
        return ReadBack(wheelhouse.set_thrust(vessel.ship, vessel.live, order))
    if isinstance(order, orders.ConningOrder):
        return ReadBack(_take_the_con(vessel, order))
    return ReadBack(direct(vessel, order))


def _take_the_con(vessel: Vessel, order: orders.ConningOrder) -> str:
    """Obey a helm or engine order. It takes a tug from her automatic master, unless it is refused."""
    if not towing.has_automatic_master(vessel):
        return _con(vessel, order)
    saved = dump_state(vessel.live), dump_state(vessel.company[0].live)
    towing.take_from_master(vessel)
    try:
        return _con(vessel, order)
    except OrderRefused:
        load_state(vessel.live, saved[0])
        load_state(vessel.company[0].live, saved[1])
        raise


def _con(vessel: Vessel, order: orders.ConningOrder) -> str:
    ship, live = vessel.ship, vessel.live
    match order:
        case orders.Ring():
            return wheelhouse.ring_telegraph(ship, live, order)
        case orders.Kick():
            return wheelhouse.kick_engine(ship, live, order)
        case orders.Wheel():
            return wheelhouse.set_wheel(ship, live, order)
        case orders.OneRudder():
            return wheelhouse.set_one_rudder(ship, live, order)
        case orders.Drive():
            return wheelhouse.set_drive(ship, live, order)
        case orders.Ease():
            return wheelhouse.ease_wheel(ship, live, order)
        case orders.Increase():
            return wheelhouse.increase_wheel(ship, live, order)
        case orders.ShiftRudder():
            return wheelhouse.shift_rudder(ship, live)
        case orders.Meet():
            return wheelhouse.meet_swing(ship, live)
        case orders.Steer():
            return wheelhouse.steer(ship, live, order)
        case orders.Alter():
            return wheelhouse.alter_course(ship, live, order)
        case orders.NothingTo():
            return wheelhouse.limit_course(ship, live, order)
        case orders.Turn():
            return wheelhouse.set_rate_of_turn(ship, live, order)
    assert_never(order)


def _on_deck(vessel: Vessel, order: orders.DeckWork) -> str:
    match order:
        case orders.Sail():
            return aloft.set_sail(vessel.ship, vessel.live, order)
        case orders.Mooring():
            return mooring.handle_lines(vessel, order)
        case orders.SingleUp():
            return mooring.single_up(vessel, order)
        case orders.Anchoring():
            return anchoring.handle_anchors(vessel, order)
        case orders.Towline():
            return towing.handle_towline(vessel, order)
        case orders.AutomaticMaster():
            return towing.give_to_master(vessel)
    assert_never(order)


def _answer(vessel: Vessel, order: orders.Call) -> str:
    match order:
        case orders.Whistle() | orders.Bell():
            return f"Sound {calls.name_of_signal(order)}"
        case orders.StandBy():
            return _stand_by(vessel, order.who)
        case orders.Enquiry(subject="cable"):
            return anchoring.report_cables(vessel)
        case orders.Enquiry(subject="distance"):
            return mooring.report_distances(vessel)
        case orders.Enquiry():
            return wheelhouse.report_heading(vessel.live)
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
    if (who == "tugs" and not len(vessel.live.towages)) or (who == "thrusters" and not len(vessel.live.thrusters)):
        raise OrderRefused(f"She has no {who}.")
    return f"{who.capitalize()} standing by" if who in ("tugs", "thrusters") else f"Standing by {who}"
