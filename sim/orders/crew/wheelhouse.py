"""Orders for the helm, the drives, the engines, the thrusters and the sails are carried out here."""

import math

import numpy as np

from sim import orders
from sim.base.errors import NotNow, OrderRefused
from sim.base.kernel_records import field_values
from sim.base.units import DEGREE, DEGREE_PER_MINUTE, RPM, compass_degrees
from sim.orders.amounts import check_range
from sim.physics.state import ShaftState, SteeringMode, VesselState
from sim.ship.model import Ship

_DRIVES_HARD_OVER = 35.0  # degrees, as they are limited at sea
_ALL_DRIVES = {1: "Drive", 2: "Both drives"}
_OVERSPEED = 1.1  # of the highest telegraph setting
_EASING_STEP = 5  # degrees
_ON_COURSE = 3 * DEGREE  # so near a heading, she is not taken round a whole circle to reach it by a named side
_POWER_NAMES = {share: name for name, share in orders.POWERS.items()}
_STOP = orders.TELEGRAPH.index("stop")
KICK_S = (8.0, 30.0)  # between these, the time in which she sails her length at service speed; our estimate
LONGEST_KICK_S = 120.0


def side_name(sign: float) -> str:
    """Return "starboard" for a positive number, and otherwise "port"."""
    return "starboard" if sign > 0 else "port"


def power_name(share: float) -> str:
    """Return the word for a share of full power, such as "half", or else a percentage."""
    return _POWER_NAMES.get(abs(share), f"{abs(share) * 100:g}%")


def hard_over(ship: Ship) -> float:
    """Return her greatest helm angle in degrees, or raise OrderRefused if she cannot steer."""
    if not ship.can_steer:
        raise OrderRefused("She has no rudder.")
    return max((rudder.max_deg for rudder in ship.description.rudders or ()), default=_DRIVES_HARD_OVER)


def helm_angle(ship: Ship, live: VesselState) -> float:
    """Return the mean angle of her rudders in radians, or if she has none, of her drives counted as helm."""
    angles = field_values(live.rudders, "angle")
    if not angles:
        drives = zip(ship.model.propellers, live.shafts, strict=True)
        angles = [shaft.angle if screw.x > 0 else 0.0 - shaft.angle for screw, shaft in drives if screw.steerable]
    return sum(angles) / len(angles) if angles else 0.0


def _follow_the_helm(live: VesselState) -> None:
    for gear in (*live.rudders, *live.shafts):
        gear.alone = False  # type: ignore[attr-defined]


def _rudder_angle(ship: Ship, degrees: float) -> float:
    most = hard_over(ship)
    if math.isfinite(degrees) and abs(degrees) > most:
        if ship.description.rudders:
            raise OrderRefused(f"Her rudder goes no further than {most:g} degrees.")
        raise OrderRefused(f"Her helm goes no further than {most:g} degrees. For more, order 'both drives 90 to port'.")
    return max(-most, min(degrees, most))


def set_wheel(ship: Ship, live: VesselState, order: orders.Wheel) -> str:
    degrees = _rudder_angle(ship, order.degrees)
    live.helm.mode, live.helm.order, live.helm.standing = SteeringMode.BY_ORDER, degrees * DEGREE, 0.0
    _follow_the_helm(live)
    if abs(degrees) == hard_over(ship):
        return f"Hard-a-{side_name(degrees)}"
    return f"{side_name(degrees).capitalize()} {abs(degrees):g}" if degrees else "Midships"


def set_one_rudder(ship: Ship, live: VesselState, order: orders.OneRudder) -> str:
    name = f"{side_name(order.side)} rudder"
    rudders = zip(ship.model.rudders, live.rudders, strict=True)
    chosen = [blade for rudder, blade in rudders if rudder.y * order.side > 0]
    if not chosen:
        raise OrderRefused(f"She has no {name}.")
    degrees = _rudder_angle(ship, order.degrees)
    for blade in chosen:
        blade.alone, blade.order = True, degrees * DEGREE
    angle = f"{abs(degrees):g} to {side_name(degrees)}" if degrees else "midships"
    return f"{name.capitalize()} {angle}"


def set_drive(ship: Ship, live: VesselState, order: orders.Drive) -> str:
    screws = zip(ship.model.propellers, live.shafts, strict=True)
    drives = [(screw, shaft) for screw, shaft in screws if screw.steerable]
    chosen = [shaft for screw, shaft in drives if order.side == 0 or screw.y * order.side > 0]
    if not chosen:
        raise OrderRefused(f"She has no {side_name(order.side)} drive." if drives else "She has no azimuth drives.")
    for shaft in chosen:
        shaft.alone, shaft.angle_order = True, order.degrees * DEGREE
    if not len(live.rudders) and all(shaft.alone for _, shaft in drives):  # the helmsman has nothing left to steer with
        live.helm.mode, live.helm.order, live.helm.standing = SteeringMode.BY_ORDER, 0.0, 0.0
    name = f"{side_name(order.side).capitalize()} drive" if order.side else _ALL_DRIVES.get(len(drives), "All drives")
    angle = f"{abs(order.degrees):g}"
    return f"{name} {angle} to {side_name(order.degrees)}" if order.degrees % 180 else f"{name} {angle}"


def ease_wheel(ship: Ship, live: VesselState, order: orders.Ease) -> str:
    now = _wheel_degrees(live, order.side)
    degrees = _EASING_STEP * (round(abs(now)) // (2 * _EASING_STEP)) if order.degrees is None else order.degrees
    if order.degrees is None and not now:
        raise NotNow("The wheel is midships already.")
    if degrees > abs(now) + 1e-7:
        raise NotNow(f"She has less than {degrees:g} degrees of wheel on already.")
    return set_wheel(ship, live, orders.Wheel(math.copysign(degrees, now)))


def increase_wheel(ship: Ship, live: VesselState, order: orders.Increase) -> str:
    now = _wheel_degrees(live, order.side)
    if not (now or order.side):
        raise NotNow("The wheel is midships. Say to which side.")
    if order.degrees < abs(now) - 1e-7:
        raise NotNow(f"She has more than {order.degrees:g} degrees of wheel on already.")
    return set_wheel(ship, live, orders.Wheel(math.copysign(order.degrees, now or order.side)))


def shift_rudder(ship: Ship, live: VesselState) -> str:
    if not (now := _wheel_degrees(live, 0)):
        raise NotNow("The wheel is midships, so there is nothing to shift.")
    return set_wheel(ship, live, orders.Wheel(-round(now, 1)))


def _wheel_degrees(live: VesselState, side: int) -> float:
    """Return the ordered wheel in degrees. If a side is named, it must be the one that the wheel is on."""
    if live.helm.order * side < 0:
        raise NotNow(f"The wheel is to {side_name(-side)}, and not to {side_name(side)}.")
    return live.helm.order / DEGREE


def _compass_heading(live: VesselState) -> float:
    return live.body.heading + live.faults.gyro_error


def _format_heading(heading: float) -> str:
    return f"{round(compass_degrees(heading)) % 360:03}"


def _give_to_helmsman(ship: Ship, live: VesselState, mode: SteeringMode, target: float) -> None:
    hard_over(ship)  # it refuses the order if she cannot steer
    _follow_the_helm(live)
    live.helm.mode, live.helm.target, live.helm.is_way_named, live.helm.barred = mode, target, False, 0


def steer(ship: Ship, live: VesselState, order: orders.Steer) -> str:
    heading = _compass_heading(live) if order.heading_deg is None else order.heading_deg * DEGREE
    _give_to_helmsman(ship, live, SteeringMode.HEADING, heading)
    to_turn = order.way * (heading - _compass_heading(live)) % math.tau
    if not order.way or to_turn > math.tau - _ON_COURSE:
        return f"{'Steady on' if order.heading_deg is None else 'Steer'} {_format_heading(heading)}"
    if to_turn > math.pi / 2:
        live.helm.is_way_named = True
        live.helm.target += math.tau * round((_compass_heading(live) + order.way * to_turn - heading) / math.tau)
    long_way = ", the long way round" if to_turn > math.pi + _ON_COURSE else ""
    return f"{side_name(order.way).capitalize()}, steer {_format_heading(heading)}{long_way}"


def alter_course(ship: Ship, live: VesselState, order: orders.Alter) -> str:
    heading = (round(compass_degrees(_compass_heading(live))) + order.degrees) % 360
    return steer(ship, live, orders.Steer(heading, int(np.sign(order.degrees))))


def limit_course(ship: Ship, live: VesselState, order: orders.NothingTo) -> str:
    if order.heading_deg is not None or live.helm.mode != SteeringMode.HEADING:
        steer(ship, live, orders.Steer(order.heading_deg))
    _follow_the_helm(live)
    live.helm.barred = order.side
    return f"Nothing to {side_name(order.side)} of {_format_heading(live.helm.target)}"


def meet_swing(ship: Ship, live: VesselState) -> str:
    """Have the helmsman give helm against the swing, and take it off as the swing dies."""
    _give_to_helmsman(ship, live, SteeringMode.RATE_OF_TURN, 0.0)
    live.helm.standing = 0.0
    return "Meet her"


def set_rate_of_turn(ship: Ship, live: VesselState, order: orders.Turn) -> str:
    _give_to_helmsman(ship, live, SteeringMode.RATE_OF_TURN, order.deg_min * DEGREE_PER_MINUTE)
    return f"Rate of turn {abs(order.deg_min):g} to {side_name(order.deg_min)}" if order.deg_min else "Rate of turn 0"


def report_heading(live: VesselState) -> str:
    rate = live.body.r / DEGREE_PER_MINUTE
    swing = f"swinging to {side_name(rate)} at {abs(rate):.0f}° a minute" if abs(rate) >= 1 else "steady"
    return f"Heading {_format_heading(_compass_heading(live))}, {swing}"


def _shafts_on(ship: Ship, live: VesselState, side: int) -> list[ShaftState]:
    screws = ship.description.propellers or ()
    chosen = [shaft for screw, shaft in zip(screws, live.shafts, strict=True) if side == 0 or side * screw.y_m > 0]
    if not chosen:
        raise OrderRefused(f"She has no {side_name(side)} engine." if screws else "She has no engine.")
    return chosen


def ring_telegraph(ship: Ship, live: VesselState, order: orders.Ring) -> str:
    shafts = _shafts_on(ship, live, order.side)
    setting, words = _engine_setting(ship, order)
    for shaft in shafts:
        shaft.setting, shaft.kick_for = setting, 0.0
    if order.side:
        return f"{side_name(order.side).capitalize()} engine {words}"
    if setting == 0:
        return "Stop engines" if len(shafts) > 1 else "Stop engine"
    return words.capitalize()


def kick_engine(ship: Ship, live: VesselState, order: orders.Kick) -> str:
    """Start a kick. Afterwards an engine that was driving the same way goes back to its order, and any other stops."""
    shafts = _shafts_on(ship, live, order.side)
    setting, words = _engine_setting(ship, orders.Ring(order.side, order.mark))
    hull = ship.model.hull
    seconds = round(float(np.clip(hull.length / hull.service_speed / hull.pace, *KICK_S))) * hull.pace
    if order.seconds is not None:
        seconds = check_range(order.seconds, LONGEST_KICK_S, "A kick's time in seconds", 1)
    before = [shaft.after_kick if shaft.kick_for else shaft.setting for shaft in shafts]
    if any(was / setting >= 1 for was in before):
        raise NotNow(f"She is at {words} or more already, so that would be no kick.")
    for shaft, was in zip(shafts, before, strict=True):
        shaft.setting, shaft.kick_for, shaft.after_kick = setting, seconds, was if was * setting > 0 else 0.0
    engine = f" {side_name(order.side)} engine" if order.side else ""
    return f"Kick{engine} {words} for {seconds:.3g} seconds"


def stand_by_engine(ship: Ship, live: VesselState) -> str:
    """Make the engine ready to manoeuvre, which brings her down from sea speed."""
    at_sea = [shaft for shaft in _shafts_on(ship, live, 0) if lever_mark(ship, shaft.setting) == orders.SEA_MARK]
    for shaft in at_sea:
        shaft.setting = ship.telegraph[-1]
    return "Stand by engine; coming down to full ahead" if at_sea else "Stand by engine"


def _engine_setting(ship: Ship, order: orders.Ring) -> tuple[float, str]:
    """Return the setting that an engine order asks for, and the words for it."""
    if order.mark is not None:
        mark = min(order.mark, highest_mark(ship))
        return ship.lever_settings[_STOP + mark], orders.LEVER[_STOP + mark]
    engine, amount = ship.model.engine, order.share or order.rpm or 0.0
    full, way = (ship.telegraph[-1], "ahead") if amount > 0 else (ship.telegraph[0], "astern")
    pitched = ship.model.propellers[0].controllable
    slowest = 0.0 if pitched else engine.min_revs / engine.service_revs
    if amount == 0:
        return 0.0, "stop"
    if order.share is not None:
        # "Half" and "full" are marks on the telegraph, which a share need not match.
        words = power_name(amount) if abs(amount) in (0.25, 0.75) else f"{abs(amount) * 100:g}%"
        return math.copysign(max(abs(amount * full), slowest), amount), f"{words} {way}"
    if pitched:
        raise OrderRefused("Her shafts turn at a constant speed. Order the pitch, as in 'engine 40% ahead'.")
    fastest = ship.lever_settings[-1] if amount > 0 else -full
    low, high = (share * engine.service_revs / RPM for share in (slowest, fastest * _OVERSPEED))
    if not low - 1e-9 <= abs(amount) <= high:
        raise OrderRefused(f"Her engine runs from {low:.0f} to {high:.0f} rpm {way}.")
    return amount * RPM / engine.service_revs, f"{abs(amount):g} rpm {way}"


def highest_mark(ship: Ship) -> int:
    """Return the highest mark on her lever: full sea speed if she has it, or else full ahead."""
    return orders.SEA_MARK if ship.has_sea_speed else orders.SEA_MARK - 1


def lever_mark(ship: Ship, setting: float) -> int:
    """Return the mark nearest to a setting, with full sea speed as one beyond full ahead."""
    if ship.has_sea_speed and setting > (ship.telegraph[-1] + 1) / 2:
        return orders.SEA_MARK
    return telegraph_mark(ship, setting)


def telegraph_mark(ship: Ship, setting: float) -> int:
    """Return the nearest of the nine marks that every ship has. Only a stopped engine shows as stop."""
    if setting == 0:
        return 0
    marks = ship.telegraph[_STOP + 1 :] if setting > 0 else ship.telegraph[_STOP - 1 :: -1]
    return (1 if setting > 0 else -1) * (1 + min(range(4), key=lambda index: abs(marks[index] - setting)))


def set_thrust(ship: Ship, live: VesselState, order: orders.Thrust) -> str:
    ends = ["bow" if tunnel.x_m >= 0 else "stern" for tunnel in ship.description.thrusters]
    meant: list[str] = [end for end in ("bow", "stern") if end in ends and order.end in (end, "both", "")]
    if not meant:
        raise OrderRefused(f"She has no {order.end + ' ' if order.end in ('bow', 'stern') else ''}thruster.")
    if not order.end and order.share and len(meant) > 1:
        meant = list({end for end, tunnel in zip(ends, live.thrusters, strict=True) if tunnel.order})
        if len(meant) != 1:
            raise NotNow("Which thruster? Say bow, stern or both.")
    for end, tunnel in zip(ends, live.thrusters, strict=True):
        if end in meant:
            tunnel.order = order.share
    power = f"{power_name(order.share)} to {side_name(order.share)}" if order.share else "stop"
    return f"{' and '.join(meant).capitalize()} thrust {power}"


def set_sail(ship: Ship, live: VesselState, order: orders.Sail) -> str:
    if ship.description.sails is None:
        raise OrderRefused("She has no sails.")
    live.sails.wanted = order.share
    return {0.0: "Furl all sail", 1.0: "Set all sail"}.get(order.share, f"Set {order.share * 100:g}% sail")
