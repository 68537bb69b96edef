"""Every order comes here, and `_carry_out` passes it to the part of the crew that it is for."""

from collections.abc import Callable
from typing import TypeVar, assert_never

from sim import orders
from sim.base.errors import NotNow, OrderRefused
from sim.orders.crew import anchoring, calls, failures, mooring, towing, traffic, weather, wheelhouse
from sim.orders.crew.vessel import ReadBack, Vessel
from sim.orders.crew.wheelhouse import side_name
from sim.physics.saving import dump_state, load_state
from sim.physics.state import LineMode, VesselState
from sim.ship.tackle import LINES

_FOR_A_CABLE = {"slack": "veer", "check": "hold", "make fast": "hold"}
_Order = TypeVar("_Order")


def obey(vessel: Vessel, order: orders.Order) -> ReadBack:
    """Carry out an order and return its read-back, or raise OrderRefused and change nothing."""
    if isinstance(order, orders.ConningOrder) and towing.has_automatic_master(vessel):
        return _take_over_tug(vessel, order)
    answer = _carry_out(vessel, order)
    return ReadBack(answer) if isinstance(answer, str) else answer


def _carry_out(vessel: Vessel, order: orders.Order) -> str | ReadBack:
    ship, live = vessel.ship, vessel.live
    match order:
        # In the wheelhouse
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
        case orders.Ring():
            return wheelhouse.ring_telegraph(ship, live, order)
        case orders.Kick():
            return wheelhouse.kick_engine(ship, live, order)
        case orders.Thrust():
            return wheelhouse.set_thrust(ship, live, order)
        case orders.Sail():
            return wheelhouse.set_sail(ship, live, order)
        # On deck
        case orders.Mooring():
            return mooring.handle_lines(vessel, order)
        case orders.SingleUp():
            return mooring.single_up(vessel, order)
        case orders.Anchoring():
            return anchoring.handle_anchors(vessel, order)
        case orders.Tend():
            return _tend(vessel, order)
        case orders.Towing():
            return towing.handle_tug(vessel, order)
        case orders.Towline():
            return towing.handle_towline(vessel, order)
        case orders.AutomaticMaster():
            return towing.give_to_master(vessel)
        # Calls and questions
        case orders.Whistle() | orders.Bell():
            return f"Sound {calls.name_of_signal(order)}"
        case orders.StandBy():
            return calls.stand_by(vessel, order.who)
        case orders.Enquiry(subject="cable"):
            return anchoring.report_cables(vessel)
        case orders.Enquiry(subject="distance"):
            return mooring.report_distances(vessel)
        case orders.Enquiry():
            return wheelhouse.report_heading(live)
        case orders.AskPilot():
            raise NotNow("There is no pilot aboard: only an exercise with a demonstration has one.")
        case orders.FollowPlotter():
            raise NotNow("She has no track pilot. Own ship has one when the server is started with --nmea-steer.")
        # From a script or the instructor
        case orders.Failure():
            return failures.set_failure(vessel, order)
        case orders.GyroError():
            return failures.set_gyro_error(live.faults, order)
        case orders.PositionOffset():
            return failures.set_position_offset(live.faults, order)
        case orders.PartTowline():
            return failures.part_towline(vessel.company[0], order)
        case orders.Wind():
            weather.set_waves(vessel, order)  # if it is the wind that raises them
            return _for_every_vessel(weather.set_wind, vessel, order)
        case orders.Sea() | orders.WindSea():
            return weather.set_waves(vessel, order)
        case orders.Current():
            return _for_every_vessel(weather.set_current, vessel, order)
        case orders.Visibility():
            return _for_every_vessel(weather.set_visibility, vessel, order)
        case orders.TideHeight():
            return weather.set_tide_height(vessel, order)
        case orders.TideStage():
            return weather.set_tide_stage(vessel, order)
        case orders.Daylight():
            vessel.editor.override(daylight=order.name)
            return f"Daylight: {order.name}"
        case orders.Rain():
            vessel.editor.override(rain_mm_h=order.mm_h)
            return f"Rain {order.mm_h:g} mm/h" if order.mm_h else "No rain"
        case orders.AddTraffic():
            return traffic.add_traffic(vessel, order)
        case orders.SteerTraffic():
            return traffic.steer_traffic(vessel, order)
        case orders.RemoveTraffic():
            return traffic.remove_traffic(vessel, order)
        case orders.Withhold():  # the exercise keeps the list, since the ship is the same without them
            aids = "All aids" if len(order.aids) > 1 else order.aids[0].capitalize()
            return f"{aids} {'withheld' if order.withheld else 'restored'}"
        case orders.Marker():
            return f"Marker {order.north:.0f} {order.east:.0f} {order.label}"
        case orders.Message() | orders.Note():
            return order.text
        case orders.Pupil():
            return f"Pupil: {order.name}"
    assert_never(order)


def _take_over_tug(vessel: Vessel, order: orders.ConningOrder) -> ReadBack:
    """Take a tug from her automatic master and obey the order. If it is refused, he keeps her."""
    saved = dump_state(vessel.live), dump_state(vessel.company[0].live)
    towing.take_from_master(vessel)
    try:
        return obey(vessel, order)
    except OrderRefused:
        load_state(vessel.live, saved[0])
        load_state(vessel.company[0].live, saved[1])
        raise


def _for_every_vessel(change: Callable[[VesselState, _Order], str], vessel: Vessel, order: _Order) -> str:
    """Change the weather of all the vessels, each of which has its own copy."""
    for each in vessel.company:
        reply = change(each.live, order)
    return reply


def _tend(vessel: Vessel, order: orders.Tend) -> str | ReadBack:
    """Obey an order that names no gear, such as "heave away", if there is no doubt which gear is meant."""
    if order.verb in ("stop heaving", "hold") and (stopped := _stop_what_moves(vessel, order.verb)):
        return stopped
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
    return _carry_out(vessel, chosen)


def _stop_what_moves(vessel: Vessel, verb: str) -> str:
    """Stop every winch and windlass that the verb fits, since stopping is always safe."""
    modes = (LineMode.HEAVING,) if verb == "stop heaving" else (LineMode.HEAVING, LineMode.SLACK, LineMode.CHECKED)
    lines = tuple(index for index, line in enumerate(vessel.live.lines) if line.mode in modes)
    answers = [mooring.handle_lines(vessel, orders.Mooring(verb, orders.name_lines(lines), lines))] if lines else []
    for side, anchor in zip((-1, 1), vessel.live.anchors, strict=True):
        if anchor.wanted < anchor.length or (verb == "hold" and anchor.wanted > anchor.length and not anchor.burnt):
            answers.append(anchoring.handle_anchors(vessel, orders.Anchoring("hold", side)))
    return ". ".join(answers)
