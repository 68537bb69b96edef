"""The pilot follows a route at a speed. He says nothing for as long as his lookahead shows that she will keep to it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from scenarios.pilot.control.memory import PilotCall, TaskMemory
from scenarios.pilot.levers import engine_order
from scenarios.pilot.planning.lookahead import Lookahead
from sim.base.kernel import clamp
from sim.base.units import KNOT, signed_degrees
from sim.orders.crew.wheelhouse import side_name
from sim.readings.published import State
from sim.setting import NorthEast

LOOK_AHEAD = 3.0  # ship lengths
MOST_STRIDES = 40  # strides
WIDEST_TURN = 4.0  # ship lengths: the radius beyond which he does not yet think of a turn
TOLERANCE = 0.35  # beams off the track, at the end of his lookahead
STEEPEST_RETURN = 30.0  # degrees to the track
SLOWEST = 0.5  # m/s; he reckons as if she never went slower
ENGINE_ORDER_INTERVAL_S = 30.0  # between engine orders
_TURNING = 4.0  # degrees from the heading ordered
_LEAST_HELM_RESPONSE = 0.5  # lengths off the track for each radian of a new heading; with less, she steers badly
_REVS_BY_THRUST = 1 / 3  # at one speed, a screw's revolutions go about as this power of its thrust
_KICK = PilotCall("Ahead, since she steers badly with no race on the rudder", (engine_order(1),))


class PilotLeg(NamedTuple):
    """A leg is one straight part of the route."""

    start: NorthEast
    end: NorthEast

    @property
    def course(self) -> float:
        return math.atan2(self.end[1] - self.start[1], self.end[0] - self.start[0])

    def to_go(self, north: float, east: float) -> float:
        return (self.end[0] - north) * math.cos(self.course) + (self.end[1] - east) * math.sin(self.course)

    def off_track(self, north: float, east: float) -> float:
        """Return how far a place is to starboard of the leg."""
        return (east - self.end[1]) * math.cos(self.course) - (north - self.end[0]) * math.sin(self.course)


def _remaining_legs(route: Sequence[NorthEast], memory: TaskMemory) -> list[PilotLeg]:
    """Return the legs that are left, beginning with the one that she is on."""
    points = [memory.origin, *route][memory.leg :]
    return list(map(PilotLeg, points, points[1:]))


def advance_leg(route: Sequence[NorthEast], state: State, memory: TaskMemory) -> bool:
    """Go on to the next leg when she is abeam of the end of this one. Return True at the end of the last."""
    while _remaining_legs(route, memory)[0].to_go(state.north_m, state.east_m) <= 0:
        if memory.leg == len(route) - 1:
            return True
        memory.leg += 1
    return False


def follow_route(
    lookahead: Lookahead, route: Sequence[NorthEast], speed_kn: float, state: State, memory: TaskMemory
) -> list[PilotCall]:
    """Return what he says in this stride, about the helm and about the engines."""
    lookahead.synchronise()
    legs = _remaining_legs(route, memory)
    if len(legs) > 1 and (turn := _wheel_over(lookahead, legs[0], legs[1], state)):
        memory.leg += 1
        helm = turn
    else:
        helm = _keep_track(lookahead, legs[0], state)
    if helm == _KICK:
        memory.rang_s = state.t_s
        return [helm]
    is_turning = bool(helm.orders) or abs(signed_degrees((state.steering_deg or 0) - state.heading_deg)) > _TURNING
    return [helm, _keep_speed(lookahead, speed_kn * KNOT, is_turning, state, memory)]


def _steer_order(heading_deg: float) -> str:
    return f"steer {round(heading_deg) % 360:03}"


def _heading_for(leg: PilotLeg, state: State) -> float:
    """Return the heading that makes good a leg's course across the current."""
    across = state.current_kn * KNOT * math.sin(math.radians(state.current_to_deg) - leg.course)
    return math.degrees(leg.course - math.atan2(across, max(state.u_ms, 2 * SLOWEST)))


def _predict_off_track(lookahead: Lookahead, leg: PilotLeg, heading_deg: float, lengths: float, state: State) -> float:
    """Return how far to starboard of a leg she will be, after steering a heading for so many of her lengths."""
    seconds = lengths * lookahead.real.ship.hull.length / max(state.ground_u_ms, SLOWEST)
    strides = min(math.ceil(seconds / lookahead.stride_s), MOST_STRIDES)
    north, east, _ = lookahead.sail([[_steer_order(heading_deg)], *([[]] * (strides - 1))])[-1]
    return leg.off_track(north, east)


def _wheel_over(lookahead: Lookahead, leg: PilotLeg, following: PilotLeg, state: State) -> PilotCall | None:
    """Return the call for the turn, if waiting another stride would carry her further from the next leg."""
    length, turn = lookahead.real.ship.hull.length, signed_degrees(math.degrees(following.course - leg.course))
    angle = math.radians(min(abs(turn), 100))
    if leg.to_go(state.north_m, state.east_m) > length * (WIDEST_TURN * math.tan(angle / 2) + 2):
        return None
    heading = _heading_for(following, state)
    off = _predict_off_track(lookahead, following, heading, LOOK_AHEAD + WIDEST_TURN * angle, state)
    if off * math.copysign(1, turn) > state.ground_u_ms * lookahead.stride_s / 2 * math.sin(angle):
        return None
    course = round(math.degrees(following.course)) % 360
    why = f"Wheel over now, so that she comes round on to the next leg, {course:03}°"
    return PilotCall(why, (_steer_order(heading),))


def _keep_track(lookahead: Lookahead, leg: PilotLeg, state: State) -> PilotCall:
    """Return the call that keeps her on a leg. It is empty if she will stay near enough without one."""
    hull, allowed = lookahead.real.ship.hull, _heading_for(leg, state)
    steered = state.steering_deg
    if steered is not None and abs(signed_degrees(steered - allowed)) <= STEEPEST_RETURN + 1:
        off = _predict_off_track(lookahead, leg, steered, LOOK_AHEAD, state)
        if abs(off) <= TOLERANCE * hull.beam:
            return PilotCall()
    # Her track at the end of the lookahead is nearly linear in the heading, so two tries find the one that he wants.
    tried = 5.0
    off, other = (_predict_off_track(lookahead, leg, allowed + more, LOOK_AHEAD, state) for more in (0, tried))
    change = 0.0
    if abs(off) > TOLERANCE * hull.beam / 2:
        change = clamp(-off * tried / max(other - off, 1e-3), -STEEPEST_RETURN, STEEPEST_RETURN)
    answers_badly = other - off < _LEAST_HELM_RESPONSE * hull.length * math.radians(tried)
    if steered is not None and state.engines[0].telegraph == 0 and answers_badly:
        return _KICK
    if steered is not None and _steer_order(steered) == _steer_order(allowed + change):
        return PilotCall()
    return PilotCall(_steering_reason(leg, change, allowed, state, hull.beam), (_steer_order(allowed + change),))


def _steering_reason(leg: PilotLeg, change: float, allowed: float, state: State, beam: float) -> str:
    off, set_deg = leg.off_track(state.north_m, state.east_m), signed_degrees(allowed - math.degrees(leg.course))
    if abs(off) > TOLERANCE * beam and off * change < 0:
        return f"She is {abs(off):.0f} m to {side_name(off)} of the track. Edging back"
    if abs(change) > 2 * _TURNING:
        return f"She is running off to {side_name(-change)} of the track. Bringing her back"
    if abs(set_deg) >= 2:
        return f"The stream sets her to {side_name(-set_deg)}, so we steer up into it"
    if state.steering_deg is None:
        return f"Making good {round(math.degrees(leg.course)) % 360:03}°"
    return "Steadying her up, so that she stays on the track"


def _weather_allowance(speed: float, state: State) -> float:
    """Return the factor on the revolutions for a speed that makes up for a head wind and the waves."""
    hull, wind, waves = (-state.loads.get(force, (0.0,))[0] for force in ("hull", "wind", "waves"))
    if hull <= 0 or min(speed, state.u_ms) < SLOWEST:
        return 1.0
    calm = hull * (speed / state.u_ms) ** 2
    return float((1 + max(wind + waves, 0.0) / calm) ** _REVS_BY_THRUST)


def _keep_speed(lookahead: Lookahead, speed: float, is_turning: bool, state: State, memory: TaskMemory) -> PilotCall:
    """Return the call for the telegraph mark that gives the speed, or for the one below while she is too fast."""
    ship, now = lookahead.real.ship, state.engines[0].telegraph
    through_water = speed + state.u_ms - state.ground_u_ms
    share = through_water * _weather_allowance(through_water, state) / ship.hull.service_speed
    above = next((mark for mark in range(1, 5) if ship.telegraph[mark + 4] >= share), 4)
    knots = f"{speed / KNOT:.2g} knots"
    if state.ground_u_ms > speed * 1.03:
        mark, why = above - 1, f"Easing her down to {knots}; she carries her way"
    elif state.ground_u_ms < speed * 0.9 or now not in (above, above - 1):
        mark, why = above, f"Keeping her at about {knots}"
    else:
        mark, why = now, ""
    if mark == 0 and is_turning:
        mark, why = 1, _KICK.why
    is_rung = all(engine.setting == ship.telegraph[mark + 4] for engine in state.engines)
    if is_rung or state.t_s - memory.rang_s < ENGINE_ORDER_INTERVAL_S:
        return PilotCall()
    memory.rang_s = state.t_s
    return PilotCall(why, (engine_order(mark),))
