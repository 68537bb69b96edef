"""What a good approach to a berth looks like, told as the cost of each stride of one that the pilot thinks of.

A cost of one is a stride spent as far from what he wants as he can still put up with.
"""

import math
from typing import NamedTuple

from sim.base.kernel import clamp, kernel
from sim.base.units import DEGREE, KNOT

APPROACH_SPEED, SPEED_WITH_TUGS = 2.8 * KNOT, 1.6 * KNOT  # a tug loses force with the ship's speed
BRAKING = 0.002  # m/s²
FINAL_STRIDES = 9.0  # strides in which he would close the last of the distance to the mark
STAND_OFF = 1.0  # beams between her side and the face until she is nearly abreast of the mark
HEADWAY_MARGIN = 4.0  # strides of her headway that she keeps off, since going astern will throw her about
LANDING, HARDEST_LANDING = 0.45, 0.6  # of the berth's good speed: what he aims at, and what he will not exceed
FASTEST_SIDEWAYS = 0.3
NEAR_MARK = 80.0  # metres; within this even a small craft may come in bodily
SHOULDER = 0.25  # of her length from midships: her side is flat at least so far
LANDED_OVERLAP = 1.0  # metres into the fenders, which a rehearsal lacks: by then she has surely landed


class BerthingGoal(NamedTuple):
    side: float  # +1 with the berth to starboard
    length: float
    beam: float
    lying_off: float  # her midships from the face, when she is on the fenders
    top_speed: float
    good_speed: float
    stride_s: float
    is_on_fenders: bool


class BerthPose(NamedTuple):
    """From the berth's mark, on the axes that she will have when she lies there."""

    ahead: float
    to_starboard: float
    heading: float


@kernel
def cost_of_stride(aim: BerthingGoal, start: BerthPose, end: BerthPose) -> float:
    to_go, angle = -(start.ahead + end.ahead) / 2, aim.side * (start.heading + end.heading) / 2
    gap = max((gap_at(aim, start, 0.0) + gap_at(aim, end, 0.0)) / 2, 0.0)
    along = (end.ahead - start.ahead) / aim.stride_s
    closing = aim.side * (end.to_starboard - start.to_starboard) / aim.stride_s
    swing = aim.side * (end.heading - start.heading) / aim.stride_s * aim.length / 2  # of her bow, inward
    distance, good = abs(to_go), aim.good_speed
    speed = min(math.sqrt(2 * BRAKING * distance), distance / (FINAL_STRIDES * aim.stride_s), aim.top_speed)
    play = min(gap / aim.stride_s, 2.0)  # the further off she is, the more freely he may back and fill

    toward = along if to_go > 0 else -along
    cost = soft_square((toward - speed) / (0.04 + 0.2 * min(speed, 1.0) + 0.04 * play))
    cost += (max(max(toward - 1.15 * speed, -toward) - 0.06 - 0.08 * play, 0.0) / 0.04) ** 2
    cost += (angle / (0.7 * DEGREE + 0.4 * gap / aim.length)) ** 2
    cost += soft_square(swing / (0.04 + 0.04 * play))
    if (
        aim.is_on_fenders or gap_at(aim, start, 0.0) < -LANDED_OVERLAP
    ):  # they will hold her, so she need only lean on them
        return cost + soft_square((closing - clamp(closing, LANDING * good, 3 * good)) / (0.3 * good))
    wanted = closing_speed(aim, distance, gap, abs(along))
    cost += 1.5 * soft_square((closing - wanted) / (0.25 * good + 0.05 * abs(wanted) + 0.05 * speed))
    for way in (1.0, -1.0):  # forward, then aft
        if gap_at(aim, start, way * SHOULDER) > -LANDED_OVERLAP:
            cost += hard_landing_cost(aim, gap_at(aim, end, way / 2), closing + way * swing)
    return cost


@kernel
def gap_at(aim: BerthingGoal, place: BerthPose, lengths_ahead: float) -> float:
    """Between her side and the fenders."""
    return -aim.side * (place.to_starboard + place.heading * lengths_ahead * aim.length) - aim.lying_off


@kernel
def soft_square(error: float) -> float:
    """Its square while it is small, and then only in proportion, so that no mere wish outweighs a danger."""
    return 2 * math.sqrt(1 + error * error) - 2


@kernel
def hard_landing_cost(aim: BerthingGoal, gap: float, closing: float) -> float:
    """Of one end landing hard."""
    room = max(gap - 1, 0.0)
    excess = closing - HARDEST_LANDING * aim.good_speed - room / (10 * aim.stride_s)
    return (max(excess, 0.0) / (0.07 * aim.good_speed + 0.001 * room)) ** 2


@kernel
def closing_speed(aim: BerthingGoal, distance: float, gap: float, along: float) -> float:
    """Slant in toward a point just off the berth, and only come the last metres once she is nearly abreast."""
    beyond, landing = max(distance - 0.15 * aim.length, 0.0), LANDING * aim.good_speed
    stand_off = min(0.2 * beyond + HEADWAY_MARGIN * aim.stride_s * max(along - 0.15, 0.0), STAND_OFF * aim.beam)
    slanting = (gap - stand_off) * along / max(distance - 0.1 * aim.length, 0.3 * aim.length)
    bodily = (gap - stand_off) / (16 * aim.stride_s) + (landing if stand_off == 0 else 0.0)
    abreast = max(1 - beyond / max(0.5 * aim.length, NEAR_MARK), 0.3)
    return min(max(slanting, abreast * min(bodily, FASTEST_SIDEWAYS)), landing + gap / (12 * aim.stride_s))
