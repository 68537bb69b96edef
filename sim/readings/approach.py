"""A ship's distances, speeds and angle are measured against a berth here."""

import math
from typing import NamedTuple

from sim.base.kernel import Floats
from sim.base.units import DEGREE_PER_MINUTE, signed_degrees
from sim.harbour.structures import BerthFace, fender_stroke
from sim.readings.published import State


class Approach(NamedTuple):
    """Distances are to the fenders, from her side at the bow and stern perpendiculars; speeds are positive inward."""

    side: int  # +1 when the berth is to starboard
    bow_m: float
    stern_m: float
    nearest_m: float
    bow_ms: float
    stern_ms: float
    angle_deg: float  # positive with the bow in
    to_mark_m: float  # positive with the mark ahead
    along_ms: float
    heading_deg: float  # that she has when lying parallel


def measure_approach(berth: BerthFace, state: State, length: float, outline: Floats) -> Approach:
    """Return how a ship of that length and outline is approaching a berth."""
    heading = math.radians(state.heading_deg)
    along = berth.direction + (0 if math.cos(berth.direction - heading) >= 0 else math.pi)
    north, east = berth.mark[0] - state.north_m, berth.mark[1] - state.east_m
    to_starboard = east * math.cos(along) - north * math.sin(along)
    side, gap, skew = (1 if to_starboard >= 0 else -1), abs(to_starboard) - fender_stroke(length), heading - along
    sine, cosine = side * math.sin(skew), math.cos(skew)
    half_beam, swing = float(outline[:, 1].max()), state.rot_deg_min * DEGREE_PER_MINUTE * length / 2
    closing = state.ground_u_ms * sine + side * state.ground_v_ms * cosine
    return Approach(
        side=side,
        bow_m=gap - length / 2 * sine - half_beam * cosine,
        stern_m=gap + length / 2 * sine - half_beam * cosine,
        nearest_m=gap - float(outline.dot((sine, side * cosine)).max()),
        bow_ms=closing + side * swing * cosine,
        stern_ms=closing - side * swing * cosine,
        angle_deg=side * signed_degrees(math.degrees(skew)),
        to_mark_m=north * math.cos(along) + east * math.sin(along),
        along_ms=state.ground_u_ms * cosine - state.ground_v_ms * math.sin(skew),
        heading_deg=math.degrees(along) % 360,
    )
