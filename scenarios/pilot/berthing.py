"""Laying her alongside: decide how she should be moving, then what force that needs at each end."""

import math

from scenarios.pilot.conning import Conning
from scenarios.pilot.handling import Wanted, handle
from sim.base.kernel import clamp
from sim.base.units import DEGREE, DEGREE_PER_MINUTE, KNOT
from sim.harbour.berths import Berth
from sim.readings.approach import Approach, approach

APPROACH_SPEED = 2.8 * KNOT
APPROACH_ANGLE = 16 * DEGREE
BRAKING = 0.0015  # m/s², for a ship of 160 m
STAND_OFF = 1.1  # beams between her side and the face as she comes abreast of the mark
CAUTION_S = 45.0  # seconds of her headway that she keeps off, since going astern will throw her about
LANDING_SHARE = 0.45  # of the berth's good speed
FASTEST_SIDEWAYS = 0.3
STRAIGHT_BY = 0.5  # lengths short of the mark


def lay_alongside(conning: Conning, berth: Berth) -> bool:
    """Gives true while she lies alongside."""
    state, hull = conning.state, conning.hull
    now = approach(berth, state, hull.length, conning.ship.outline)
    lag = 40 * math.sqrt(hull.length / 160)  # seconds: about how long she takes to answer
    gap, to_go = (now.bow_m + now.stern_m) / 2, abs(now.to_mark_m)
    along = math.copysign(min(APPROACH_SPEED, math.sqrt(2 * BRAKING * to_go), to_go / 110), now.to_mark_m)
    closing = _closing_speed(now, gap, along, hull.length, hull.beam, lag, berth.good_speed * LANDING_SHARE)

    # Headway through the water carries her in when the bow is canted, as far as there is room for that.
    bearing = math.radians(state.current_to_deg - now.heading_deg)
    stream_along, stream_in = (
        state.current_kn * KNOT * part for part in (math.cos(bearing), now.side * math.sin(bearing))
    )
    way = now.along_ms - stream_along
    slip = closing - stream_in + 1.5 * (closing - (now.bow_ms + now.stern_ms) / 2)
    room = min(APPROACH_ANGLE, max(gap - 0.08 * hull.beam, 0.0) / (1.5 * hull.length))
    if _walks_off(conning, now):  # going astern will cant her bow in, so he straightens her before that
        room *= clamp(to_go / hull.length - STRAIGHT_BY, 0.0, 1.0)
    room += abs(math.atan2(stream_in, max(abs(way), 0.3))) * clamp(gap / (0.3 * hull.beam), 0.0, 1.0)
    cant = clamp(slip * way / (way * way + 0.3**2), -room, room)
    swing = now.side * clamp((cant - now.angle_deg * DEGREE) / (1.3 * lag), -0.5 / lag * 0.3, 0.5 / lag * 0.3)

    skew = now.side * now.angle_deg * DEGREE
    ahead = along * math.cos(skew) + now.side * closing * math.sin(skew)
    sideways = now.side * closing * math.cos(skew) - now.along_ms * math.sin(skew)
    wanted = Wanted(
        ahead=ahead,
        sideways=sideways,
        sway_rate=(sideways - state.ground_v_ms) / lag,
        yaw_rate=(swing - state.rot_deg_min * DEGREE_PER_MINUTE) / (0.45 * lag),
        leeway=clamp(to_go / hull.length, 0.0, 1.0),
        lag=lag,
    )
    handle(conning, wanted)
    return now.nearest_m < 1 and to_go < 0.1 * hull.length and abs(now.along_ms) < 0.1 and abs(now.angle_deg) < 1.5


def _walks_off(conning: Conning, now: Approach) -> bool:
    """Whether going astern throws her stern away from the berth."""
    screws = conning.ship.model.propellers
    return len(screws) == 1 and screws[0].hand * now.side > 0


def _closing_speed(
    now: Approach, gap: float, along: float, length: float, beam: float, lag: float, landing: float
) -> float:
    """Slant in toward a point just off the berth, and only come the last metres once she is nearly abreast."""
    beyond = max(abs(now.to_mark_m) - 0.15 * length, 0.0)
    stand_off = min(STAND_OFF * beam, 0.25 * beyond + CAUTION_S * max(abs(now.along_ms) - 0.15, 0.0))
    if beyond > 0:
        slant = (gap - stand_off) * abs(now.along_ms) / max(abs(now.to_mark_m) - 0.1 * length, 0.3 * length)
        return min(
            max(slant, min((gap - stand_off) / (4 * lag), 0.15)), landing + max(now.nearest_m, 0.0) / (2.5 * lag)
        )
    return min(landing + max(now.nearest_m - 1, 0.0) / (4 * lag) - stand_off / (3 * lag), FASTEST_SIDEWAYS)
