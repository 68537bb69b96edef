"""Following a route at a speed."""

import math
from collections.abc import Sequence

from scenarios.pilot.conning import Conning
from sim.base.units import KNOT, signed_degrees
from sim.setting import Point

LOOK_AHEAD = 2.5  # ship lengths
TURNING_RADIUS = 3.0
WHEEL_OVER = 0.8  # ship lengths that she runs on before she answers


def follow(conning: Conning, route: Sequence[Point], speed_kn: float) -> bool:
    """Gives true once she is abeam of the last point."""
    memory, state, length = conning.memory, conning.state, conning.hull.length
    points = [memory.origin, *route]
    start, end = points[memory.leg], points[memory.leg + 1]
    course = _bearing(start, end)
    north, east = end[0] - state.north_m, end[1] - state.east_m
    to_go = north * math.cos(course) + east * math.sin(course)
    off_track = east * math.cos(course) - north * math.sin(course)
    if memory.leg + 2 < len(points):
        turn = abs(math.radians(signed_degrees(math.degrees(_bearing(end, points[memory.leg + 2]) - course))))
        if to_go <= length * (TURNING_RADIUS * math.tan(min(turn, 1.6) / 2) + WHEEL_OVER):
            memory.leg += 1
    elif to_go <= 0:
        return True
    wanted = course + math.atan2(off_track, LOOK_AHEAD * length)
    setting = state.current_kn * KNOT * math.sin(math.radians(state.current_to_deg) - wanted)
    heading = math.degrees(wanted - math.atan2(setting, max(state.u_ms, 1.0)))
    if state.steering_deg is None or abs(signed_degrees(heading - state.steering_deg)) >= 1:
        conning.steer(heading)
    _keep_speed(conning, speed_kn * KNOT, abs(signed_degrees(heading - state.heading_deg)))
    return False


def _bearing(start: Point, end: Point) -> float:
    return math.atan2(end[1] - start[1], end[0] - start[0])


def _keep_speed(conning: Conning, speed: float, heading_error: float) -> None:
    """Ring for the mark that gives the speed, or the one below while she is too fast."""
    state, marks = conning.state, conning.ship.telegraph[4:]
    share = (speed + state.u_ms - state.ground_u_ms) / conning.hull.service_speed
    above = next((mark for mark in range(1, 5) if marks[mark] >= share), 4)
    now = state.engines[0].telegraph
    if state.ground_u_ms > speed * 1.03:
        mark = above - 1
    elif state.ground_u_ms < speed * 0.9 or now not in (above, above - 1):
        mark = above
    else:
        mark = now
    conning.ring(max(mark, heading_error > 4), 25)  # she will not turn without the screw's race on the rudder
