"""Following a route at a speed. He says nothing for as long as a rehearsal shows that she will keep to it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from scenarios.pilot.control.memory import Memory, Word
from scenarios.pilot.levers import engine_order
from scenarios.pilot.planning.rehearsal import Rehearsal
from sim.base.kernel import clamp
from sim.base.units import KNOT, signed_degrees
from sim.orders.crew.wheelhouse import side_name
from sim.readings.published import State
from sim.setting import Point

LOOK_AHEAD = 3.0  # ship lengths
LONGEST_LOOK = 40  # strides
WIDEST_TURN = 4.0  # ship lengths: the radius beyond which he does not yet think of a turn
TOLERANCE = 0.35  # beams off the track, at the end of his look
STEEPEST_RETURN = 30.0  # degrees to the track
SLOWEST = 0.5  # m/s; he reckons as if she never went slower
RINGING_S = 30.0  # between engine orders
_TURNING = 4.0  # degrees from the heading ordered
_ANSWERS = 0.5  # lengths off the track for each radian of a new heading; with less, she is not answering her helm
_REVS_BY_THRUST = 1 / 3  # at one speed, a screw's revolutions go about as this power of its thrust
_KICK = Word("Ahead, since she steers badly with no race on the rudder", (engine_order(1),))


class Leg(NamedTuple):
    start: Point
    end: Point

    @property
    def course(self) -> float:
        return math.atan2(self.end[1] - self.start[1], self.end[0] - self.start[0])

    def to_go(self, north: float, east: float) -> float:
        return (self.end[0] - north) * math.cos(self.course) + (self.end[1] - east) * math.sin(self.course)

    def off_track(self, north: float, east: float) -> float:
        """To starboard."""
        return (east - self.end[1]) * math.cos(self.course) - (north - self.end[0]) * math.sin(self.course)


def legs_of(route: Sequence[Point], memory: Memory) -> list[Leg]:
    """Those that are left, from the one that she is on."""
    points = [memory.origin, *route][memory.leg :]
    return list(map(Leg, points, points[1:]))


def keep_place(route: Sequence[Point], state: State, memory: Memory) -> bool:
    """Leave a leg behind when she is abeam of its end. Gives true at the end of the last."""
    while legs_of(route, memory)[0].to_go(state.north_m, state.east_m) <= 0:
        if memory.leg == len(route) - 1:
            return True
        memory.leg += 1
    return False


def follow(rehearsal: Rehearsal, route: Sequence[Point], speed_kn: float, state: State, memory: Memory) -> list[Word]:
    rehearsal.look()
    legs = legs_of(route, memory)
    if len(legs) > 1 and (turn := _wheel_over(rehearsal, legs[0], legs[1], state)):
        memory.leg += 1
        helm = turn
    else:
        helm = _keep_track(rehearsal, legs[0], state)
    if helm == _KICK:
        memory.rang_s = state.t_s
        return [helm]
    is_turning = bool(helm.orders) or abs(signed_degrees((state.steering_deg or 0) - state.heading_deg)) > _TURNING
    return [helm, _keep_speed(rehearsal, speed_kn * KNOT, is_turning, state, memory)]


def _steer(heading_deg: float) -> str:
    return f"steer {round(heading_deg) % 360:03}"


def _heading_for(leg: Leg, state: State) -> float:
    """That makes its course good across the current."""
    across = state.current_kn * KNOT * math.sin(math.radians(state.current_to_deg) - leg.course)
    return math.degrees(leg.course - math.atan2(across, max(state.u_ms, 2 * SLOWEST)))


def _ends_off(rehearsal: Rehearsal, leg: Leg, heading_deg: float, lengths: float, state: State) -> float:
    """How far to starboard of a leg she will be, when she has steered a heading for so many of her lengths."""
    seconds = lengths * rehearsal.real.ship.hull.length / max(state.ground_u_ms, SLOWEST)
    strides = min(math.ceil(seconds / rehearsal.stride_s), LONGEST_LOOK)
    north, east, _ = rehearsal.sail([[_steer(heading_deg)], *([[]] * (strides - 1))])[-1]
    return leg.off_track(north, east)


def _wheel_over(rehearsal: Rehearsal, leg: Leg, following: Leg, state: State) -> Word | None:
    """The turn, if waiting another stride would carry her further from the next leg."""
    length, turn = rehearsal.real.ship.hull.length, signed_degrees(math.degrees(following.course - leg.course))
    angle = math.radians(min(abs(turn), 100))
    if leg.to_go(state.north_m, state.east_m) > length * (WIDEST_TURN * math.tan(angle / 2) + 2):
        return None
    heading = _heading_for(following, state)
    off = _ends_off(rehearsal, following, heading, LOOK_AHEAD + WIDEST_TURN * angle, state)
    if off * math.copysign(1, turn) > state.ground_u_ms * rehearsal.stride_s / 2 * math.sin(angle):
        return None
    course = round(math.degrees(following.course)) % 360
    return Word(f"Wheel over now, so that she comes round on to the next leg, {course:03}°", (_steer(heading),))


def _keep_track(rehearsal: Rehearsal, leg: Leg, state: State) -> Word:
    hull, allowed = rehearsal.real.ship.hull, _heading_for(leg, state)
    steered = state.steering_deg
    if steered is not None and abs(signed_degrees(steered - allowed)) <= STEEPEST_RETURN + 1:
        off = _ends_off(rehearsal, leg, steered, LOOK_AHEAD, state)
        if abs(off) <= TOLERANCE * hull.beam:
            return Word()
    # Her track at the end of the look is nearly linear in the heading, so two tries find the one that he wants.
    tried = 5.0
    off, other = (_ends_off(rehearsal, leg, allowed + more, LOOK_AHEAD, state) for more in (0, tried))
    change = 0.0
    if abs(off) > TOLERANCE * hull.beam / 2:
        change = clamp(-off * tried / max(other - off, 1e-3), -STEEPEST_RETURN, STEEPEST_RETURN)
    if (
        steered is not None
        and state.engines[0].telegraph == 0
        and other - off < _ANSWERS * hull.length * math.radians(tried)
    ):
        return _KICK
    if steered is not None and _steer(steered) == _steer(allowed + change):
        return Word()
    return Word(_why_steer(leg, change, allowed, state, hull.beam), (_steer(allowed + change),))


def _why_steer(leg: Leg, change: float, allowed: float, state: State, beam: float) -> str:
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


def _for_weather(speed: float, state: State) -> float:
    """By how much he multiplies the revolutions for a speed, to make up for a head wind and the waves."""
    hull, wind, waves = (-state.loads.get(force, (0.0,))[0] for force in ("hull", "wind", "waves"))
    if hull <= 0 or min(speed, state.u_ms) < SLOWEST:
        return 1.0
    calm = hull * (speed / state.u_ms) ** 2
    return float((1 + max(wind + waves, 0.0) / calm) ** _REVS_BY_THRUST)


def _keep_speed(rehearsal: Rehearsal, speed: float, is_turning: bool, state: State, memory: Memory) -> Word:
    """Ring for the mark that gives the speed, or the one below while she is too fast."""
    ship, now = rehearsal.real.ship, state.engines[0].telegraph
    through_water = speed + state.u_ms - state.ground_u_ms
    share = through_water * _for_weather(through_water, state) / ship.hull.service_speed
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
    if is_rung or state.t_s - memory.rang_s < RINGING_S:
        return Word()
    memory.rang_s = state.t_s
    return Word(why, (engine_order(mark),))
