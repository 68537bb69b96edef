"""The cost of each stride of a planned approach says what a good berthing looks like.

A cost of one is a stride spent as far from what the pilot wants as he can still accept.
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
LANDED_OVERLAP = 1.0  # metres into the fenders, which the lookahead does not model: by then she has surely landed


class BerthingGoal(NamedTuple):
    """This holds what the cost needs to know of the ship and the berth."""

    side: float  # +1 with the berth to starboard
    length: float
    beam: float
    lying_off: float  # her midships from the face, when she is on the fenders
    top_speed: float
    good_speed: float
    stride_s: float
    is_on_fenders: bool


class BerthPose(NamedTuple):
    """A pose is measured from the berth's mark, on the axes that she will have when she lies there."""

    ahead: float
    to_starboard: float
    heading: float


@kernel
def cost_of_stride(goal: BerthingGoal, start: BerthPose, end: BerthPose) -> float:
    """Return the cost of her speed, angle, swing and closing speed between two poses."""
    to_go, angle = -(start.ahead + end.ahead) / 2, goal.side * (start.heading + end.heading) / 2
    gap = max((gap_at(goal, start, 0.0) + gap_at(goal, end, 0.0)) / 2, 0.0)
    along = (end.ahead - start.ahead) / goal.stride_s
    closing = goal.side * (end.to_starboard - start.to_starboard) / goal.stride_s
    swing = goal.side * (end.heading - start.heading) / goal.stride_s * goal.length / 2  # of her bow, inward
    distance, good = abs(to_go), goal.good_speed
    speed = min(math.sqrt(2 * BRAKING * distance), distance / (FINAL_STRIDES * goal.stride_s), goal.top_speed)
    slack = min(gap / goal.stride_s, 2.0)  # the further off she is, the more freely he may back and fill

    toward = along if to_go > 0 else -along
    cost = soft_square((toward - speed) / (0.04 + 0.2 * min(speed, 1.0) + 0.04 * slack))
    cost += (max(max(toward - 1.15 * speed, -toward) - 0.06 - 0.08 * slack, 0.0) / 0.04) ** 2
    cost += (angle / (0.7 * DEGREE + 0.4 * gap / goal.length)) ** 2
    cost += soft_square(swing / (0.04 + 0.04 * slack))
    if (
        goal.is_on_fenders or gap_at(goal, start, 0.0) < -LANDED_OVERLAP
    ):  # they will hold her, so she need only lean on them
        return cost + soft_square((closing - clamp(closing, LANDING * good, 3 * good)) / (0.3 * good))
    wanted = closing_speed(goal, distance, gap, abs(along))
    cost += 1.5 * soft_square((closing - wanted) / (0.25 * good + 0.05 * abs(wanted) + 0.05 * speed))
    for way in (1.0, -1.0):  # forward, then aft
        if gap_at(goal, start, way * SHOULDER) > -LANDED_OVERLAP:
            cost += hard_landing_cost(goal, gap_at(goal, end, way / 2), closing + way * swing)
    return cost


@kernel
def gap_at(goal: BerthingGoal, place: BerthPose, lengths_ahead: float) -> float:
    """Return the gap between her side and the fenders, so many of her lengths ahead of midships."""
    return -goal.side * (place.to_starboard + place.heading * lengths_ahead * goal.length) - goal.lying_off


@kernel
def soft_square(error: float) -> float:
    """Return an error's square while it is small, and then a linear cost, so that no preference outweighs a danger."""
    return 2 * math.sqrt(1 + error * error) - 2


@kernel
def hard_landing_cost(goal: BerthingGoal, gap: float, closing: float) -> float:
    """Return the cost of one end closing too fast for the gap that is left."""
    room = max(gap - 1, 0.0)
    excess = closing - HARDEST_LANDING * goal.good_speed - room / (10 * goal.stride_s)
    return (max(excess, 0.0) / (0.07 * goal.good_speed + 0.001 * room)) ** 2


@kernel
def closing_speed(goal: BerthingGoal, distance: float, gap: float, along: float) -> float:
    """Return the sideways speed that he wants.

    She slants in toward a point just off the berth, and comes the last metres only when she is nearly abreast.
    """
    beyond, landing = max(distance - 0.15 * goal.length, 0.0), LANDING * goal.good_speed
    stand_off = min(0.2 * beyond + HEADWAY_MARGIN * goal.stride_s * max(along - 0.15, 0.0), STAND_OFF * goal.beam)
    slanting = (gap - stand_off) * along / max(distance - 0.1 * goal.length, 0.3 * goal.length)
    bodily = (gap - stand_off) / (16 * goal.stride_s) + (landing if stand_off == 0 else 0.0)
    abreast = max(1 - beyond / max(0.5 * goal.length, NEAR_MARK), 0.3)
    return min(max(slanting, abreast * min(bodily, FASTEST_SIDEWAYS)), landing + gap / (12 * goal.stride_s))
