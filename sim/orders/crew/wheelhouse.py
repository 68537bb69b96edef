"""Helm, telegraph and thruster orders. Each gives the words with which it is repeated back."""

import math

import numpy as np

from sim import orders
from sim.base.errors import NotNow, OrderRefused
from sim.base.units import DEGREE, DEGREE_PER_MINUTE, RPM, compass
from sim.physics.state import Live, Steering
from sim.ship.model import Ship

_DRIVES_HARD_OVER = 35.0  # degrees, as they are limited at sea
_ALL_DRIVES = {1: "Drive", 2: "Both drives"}
_OVERSPEED = 1.1  # of the highest telegraph setting


def side_name(sign: float) -> str:
    return "starboard" if sign > 0 else "port"


def power_name(share: float) -> str:
    return {1.0: "full", 0.5: "half"}.get(abs(share), f"{abs(share) * 100:g}%")


def hard_over(ship: Ship) -> float:
    """In degrees."""
    if not ship.can_steer:
        raise OrderRefused("She has no rudder.")
    return max((rudder.max_deg for rudder in ship.description.rudders or ()), default=_DRIVES_HARD_OVER)


def helm_angle(ship: Ship, live: Live) -> float:
    """The mean of her rudders, or with none, of her drives counted as helm."""
    angles = [blade.angle for blade in live.blades]
    if not angles:
        drives = zip(ship.model.propellers, live.shafts, strict=True)
        angles = [shaft.angle if screw.x > 0 else 0.0 - shaft.angle for screw, shaft in drives if screw.steerable]
    return sum(angles) / len(angles) if angles else 0.0


def _follow_the_helm(live: Live) -> None:
    for gear in (*live.blades, *live.shafts):
        gear.alone = False  # type: ignore[attr-defined]


def _rudder_angle(ship: Ship, degrees: float) -> float:
    most = hard_over(ship)
    if math.isfinite(degrees) and abs(degrees) > most:
        if ship.description.rudders:
            raise OrderRefused(f"Her rudder goes no further than {most:g} degrees.")
        raise OrderRefused(f"Her helm goes no further than {most:g} degrees. For more, order 'both drives 90 to port'.")
    return max(-most, min(degrees, most))


def wheel(ship: Ship, live: Live, order: orders.Wheel) -> str:
    degrees = _rudder_angle(ship, order.degrees)
    live.helm.mode, live.helm.order, live.helm.standing = Steering.BY_ORDER, degrees * DEGREE, 0.0
    _follow_the_helm(live)
    if abs(degrees) == hard_over(ship):
        return f"Hard-a-{side_name(degrees)}"
    return f"{side_name(degrees).capitalize()} {abs(degrees):g}" if degrees else "Midships"


def one_rudder(ship: Ship, live: Live, order: orders.OneRudder) -> str:
    name = f"{side_name(order.side)} rudder"
    chosen = [blade for rudder, blade in zip(ship.model.rudders, live.blades, strict=True) if rudder.y * order.side > 0]
    if not chosen:
        raise OrderRefused(f"She has no {name}.")
    degrees = _rudder_angle(ship, order.degrees)
    for blade in chosen:
        blade.alone, blade.order = True, degrees * DEGREE
    return (
        f"{name.capitalize()} {abs(degrees):g} to {side_name(degrees)}" if degrees else f"{name.capitalize()} midships"
    )


def drive(ship: Ship, live: Live, order: orders.Drive) -> str:
    drives = [
        (screw, shaft) for screw, shaft in zip(ship.model.propellers, live.shafts, strict=True) if screw.steerable
    ]
    chosen = [shaft for screw, shaft in drives if order.side == 0 or screw.y * order.side > 0]
    if not chosen:
        raise OrderRefused(f"She has no {side_name(order.side)} drive." if drives else "She has no azimuth drives.")
    for shaft in chosen:
        shaft.alone, shaft.angle_order = True, order.degrees * DEGREE
    if not len(live.blades) and all(shaft.alone for _, shaft in drives):  # the helmsman has nothing left to steer with
        live.helm.mode, live.helm.order, live.helm.standing = Steering.BY_ORDER, 0.0, 0.0
    name = f"{side_name(order.side).capitalize()} drive" if order.side else _ALL_DRIVES.get(len(drives), "All drives")
    angle = f"{abs(order.degrees):g}"
    return f"{name} {angle} to {side_name(order.degrees)}" if order.degrees % 180 else f"{name} {angle}"


def ease(ship: Ship, live: Live, order: orders.Ease) -> str:
    if order.degrees * DEGREE > abs(live.helm.order) + 1e-9:
        raise NotNow(f"She has less than {order.degrees:g} degrees of wheel on already.")
    return wheel(ship, live, orders.Wheel(math.copysign(order.degrees, live.helm.order)))


def steer(ship: Ship, live: Live, order: orders.Steer) -> str:
    hard_over(ship)
    _follow_the_helm(live)
    heading = live.body.heading + live.faults.gyro_error if order.heading_deg is None else order.heading_deg * DEGREE
    live.helm.mode, live.helm.target = Steering.HEADING, heading
    return f"{'Steady on' if order.heading_deg is None else 'Steer'} {round(compass(heading)) % 360:03}"


def turn(ship: Ship, live: Live, order: orders.Turn) -> str:
    hard_over(ship)
    _follow_the_helm(live)
    live.helm.mode, live.helm.target = Steering.RATE_OF_TURN, order.deg_min * DEGREE_PER_MINUTE
    return f"Rate of turn {abs(order.deg_min):g} to {side_name(order.deg_min)}"


def ring(ship: Ship, live: Live, order: orders.Ring) -> str:
    screws = ship.description.propellers or ()
    chosen = [index for index, screw in enumerate(screws) if order.side == 0 or order.side * screw.y_m > 0]
    if not chosen:
        raise OrderRefused(f"She has no {side_name(order.side)} engine." if screws else "She has no engine.")
    setting, words = _setting(ship, order)
    for index in chosen:
        live.shafts[index].setting = setting
    if order.side:
        return f"{side_name(order.side).capitalize()} engine {words}"
    return "Stop engine" + "s" * (len(screws) > 1) if setting == 0 else words.capitalize()


def _setting(ship: Ship, order: orders.Ring) -> tuple[float, str]:
    if order.mark is not None:
        mark = min(order.mark, highest_mark(ship))
        return ship.lever_settings[mark + 4], orders.LEVER[mark + 4]
    engine, amount = ship.model.engine, order.share or order.rpm or 0.0
    full, way = (ship.telegraph[-1], "ahead") if amount > 0 else (ship.telegraph[0], "astern")
    pitched = ship.model.propellers[0].controllable
    slowest = 0.0 if pitched else engine.min_revs / engine.service_revs
    if amount == 0:
        return 0.0, "stop"
    if order.share is not None:
        return math.copysign(max(abs(amount * full), slowest), amount), f"{abs(amount) * 100:g}% {way}"
    if pitched:
        raise OrderRefused("Her shafts turn at a constant speed. Order the pitch, as in 'engine 40% ahead'.")
    fastest = ship.lever_settings[-1] if amount > 0 else -full
    low, high = (share * engine.service_revs / RPM for share in (slowest, fastest * _OVERSPEED))
    if not low - 1e-9 <= abs(amount) <= high:
        raise OrderRefused(f"Her engine runs from {low:.0f} to {high:.0f} rpm {way}.")
    return amount * RPM / engine.service_revs, f"{abs(amount):g} rpm {way}"


def highest_mark(ship: Ship) -> int:
    return orders.SEA_MARK if ship.has_sea_speed else orders.SEA_MARK - 1


def lever_mark(ship: Ship, setting: float) -> int:
    """The mark nearest to a setting, with full sea speed as one beyond full ahead."""
    if ship.has_sea_speed and setting > (ship.telegraph[-1] + 1) / 2:
        return orders.SEA_MARK
    return telegraph_mark(ship, setting)


def telegraph_mark(ship: Ship, setting: float) -> int:
    """The nearest of the nine marks that every ship has; only a stopped engine shows as stop."""
    if setting == 0:
        return 0
    marks = ship.telegraph[5:] if setting > 0 else ship.telegraph[3::-1]
    return int(np.sign(setting)) * (1 + min(range(4), key=lambda index: abs(marks[index] - setting)))


def thrust(ship: Ship, live: Live, order: orders.Thrust) -> str:
    chosen = [i for i, tunnel in enumerate(ship.description.thrusters) if (tunnel.x_m >= 0) == (order.end == "bow")]
    if not chosen:
        raise OrderRefused(f"She has no {order.end} thruster.")
    for index in chosen:
        live.tunnels[index].order = order.share
    power = power_name(order.share)
    return f"{order.end.capitalize()} thrust {f'{power} to {side_name(order.share)}' if order.share else 'stop'}"
