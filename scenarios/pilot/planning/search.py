"""Judging hundreds of plans by the pilot's feel for her: as small departures from one that he has rehearsed."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scenarios.pilot.planning.berthing_cost import BerthingGoal, BerthPose, cost_of_stride
from sim.base.kernel import Floats, compile_kernel, kernel, kernel_noinline
from sim.base.kernel_records import Record

# JOINED A lever as the pilot's search sees it: what its orders cost, and how soon the machinery follows them.


class LeverModel(Record):
    count: int  # of notches
    neutral: int
    goes_round: bool
    present: int  # or -1
    first_row: int  # of its group, in the table of answers
    rows_a_notch: int
    ends_group: bool
    rate: float  # notches a stride
    start: float  # the strides that it waits before it leaves neutral
    changing_over: float  # and before it works on the other side of neutral from `working`
    working: int
    price: float  # of an order
    effort: float  # for each stride and notch² from neutral
    # While a plan is followed through.
    order: int
    position: float
    wait: float
    way: int


@kernel
def reset_lever(control: LeverModel, first_notch: int) -> None:
    control.order, control.wait, control.way = control.present, 0.0, control.working
    control.position = control.present if control.present >= 0 else first_notch


@kernel
def order_lever(control: LeverModel, notch: int) -> float:
    """Gives the trouble of a stride at this notch."""
    power = notch - control.neutral
    trouble = control.effort * power * power
    if notch == control.order:
        return trouble
    if control.start > 0 and control.order >= 0 and power * (control.order - control.neutral) <= 0:
        control.position, control.wait = control.neutral, control.start
    if control.changing_over > 0 and power * control.way < 0:
        control.position, control.wait, control.way = control.neutral, control.changing_over, -control.way
        trouble += control.changing_over * control.price
    control.order = notch
    return trouble + control.price


@kernel
def advance_lever(control: LeverModel, strides: float) -> int:
    """Let the machinery run on. Gives the notch that it was nearest to meanwhile."""
    control.wait -= strides
    to_go = control.order - control.position
    if control.wait > -strides / 2 or to_go == 0:
        return int(control.position + 0.5) % control.count
    if control.goes_round and abs(to_go) > control.count / 2:
        control.position += math.copysign(control.count, to_go)
        to_go = control.order - control.position
    most = control.rate * strides
    midway = control.position + min(max(to_go, -most / 2), most / 2)
    control.position = control.order if abs(to_go) <= most else control.position + math.copysign(most, to_go)
    control.position += control.count if control.position < 0 else 0
    return int(midway + control.count + 0.5) % control.count


# JOINED Small changes to a plan of orders: the ideas from which the pilot chooses.

NotchPlan = NDArray[np.int64]
"""Where each lever stands in each stride: [lever, stride]."""

MOST_CHANGES = 3  # in one idea
_WIDEST_STEP = 4  # notches, of a drive
_DRAWS_A_CHANGE = 6  # of the dice, for one change
DRAWS = 1 + MOST_CHANGES * _DRAWS_A_CHANGE


@kernel
def vary_plan(controls: Sequence[LeverModel], plan: NotchPlan, dice: Floats) -> None:
    """The near future is changed most often. A change often goes with the one before, as the helm does with a kick."""
    strides, lever, begin, end = plan.shape[1], 0, 0, 0
    for change in range(1 + int(dice[0] * MOST_CHANGES)):
        at = 1 + change * _DRAWS_A_CHANGE
        span, which, start, length, kind, notch = (
            dice[at],
            dice[at + 1],
            dice[at + 2],
            dice[at + 3],
            dice[at + 4],
            dice[at + 5],
        )
        if change > 0 and span < 0.5:
            lever = (lever + 1 + int(which * which * (len(controls) - 1))) % len(controls)
        else:
            lever, begin = int(which * len(controls)), int(strides * start * start)
            end = min(begin + 1 + int(1.3 * strides * length**3), strides)
            if span > 0.8:
                begin, end = order_span(plan, lever, begin)
        change_lever(controls[lever], plan, lever, begin, end, kind, notch)


@kernel
def order_span(plan: NotchPlan, lever: int, stride: int) -> tuple[int, int]:
    """The strides for which one order stands."""
    begin, end = stride, stride + 1
    while begin > 0 and plan[lever, begin - 1] == plan[lever, stride]:
        begin -= 1
    while end < plan.shape[1] and plan[lever, end] == plan[lever, stride]:
        end += 1
    return begin, end


@kernel
def change_lever(
    control: LeverModel, plan: NotchPlan, lever: int, begin: int, end: int, kind: float, throw: float
) -> None:
    if kind < 0.15:
        notch = int(throw * control.count)
    elif kind < 0.25:
        notch = control.neutral
    elif kind < 0.45:  # let the order before stand
        notch = plan[lever, begin - 1] if begin > 0 or control.present < 0 else control.present
    elif kind < 0.6:  # give the next one sooner
        notch = plan[lever, min(end, plan.shape[1] - 1)]
    elif control.goes_round:
        notch = (plan[lever, begin] + round(2 * _WIDEST_STEP * (throw - 0.5))) % control.count
    else:
        notch = min(max(plan[lever, begin] + (1 if throw < 0.5 else -1), 0), control.count - 1)
    for stride in range(begin, end):
        plan[lever, stride] = notch


DISCOUNT = 0.95  # of each stride, over that of the one before
TEMPERATURE = 0.7  # in prices of an order: how much worse a plan may at first be, and still be worked on (annealing)


class Rollout(NamedTuple):
    """A plan that has been sailed, and how she would answer a change in it."""

    plan: NotchPlan
    track: Floats  # [moment, the fields of a Place]
    accelerations: Floats  # [stride, row, acceleration]
    state_matrices: Floats  # [stride, departure after it, departure before it]: of her place, then of her motion
    input_matrices: Floats  # [stride, departure after it, acceleration in it]
    own_accelerations: Floats  # [stride, acceleration]: the plan's own, which the search fills in
    deviations: Floats  # [moment, departure]: working space


@kernel
def search(
    aim: BerthingGoal, controls: Sequence[LeverModel], known: Rollout, plans: NotchPlan, dice: Floats
) -> tuple[float, float]:
    """Leaves the best plan in `plans[0]`, and works in the other two. Gives the known plan's cost, and the best's."""
    best, current, idea = plans[0], plans[1], plans[2]
    copy_plan(known.plan, best)
    copy_plan(known.plan, current)
    known_cost = least = cost = cost_of_plan(aim, controls, known, best, math.inf, True)
    for throw in range(len(dice)):
        copy_plan(current, idea)
        vary_plan(controls, idea, dice[throw])
        allowed = cost - TEMPERATURE * controls[0].price * max(1 - 1.5 * throw / len(dice), 0.0) * math.log(
            1 - dice[throw, dice.shape[1] - 1]
        )
        tried = cost_of_plan(aim, controls, known, idea, allowed, False)
        if tried <= allowed:
            cost = tried
            copy_plan(idea, current)
        if tried < least:
            least = tried
            copy_plan(idea, best)
    return known_cost, least


@kernel_noinline
def copy_plan(source: NotchPlan, target: NotchPlan) -> None:
    for lever in range(source.shape[0]):
        for stride in range(source.shape[1]):
            target[lever, stride] = source[lever, stride]


@kernel_noinline
def cost_of_plan(
    aim: BerthingGoal, controls: Sequence[LeverModel], known: Rollout, plan: NotchPlan, most: float, is_known: bool
) -> float:
    """It gives up as soon as the cost is over `most`."""
    for lever in range(len(controls)):
        reset_lever(controls[lever], plan[lever, 0])
    track, departures, pushes = known.track, known.deviations, known.own_accelerations
    cost, weight, start = 0.0, 1.0, BerthPose(track[0, 0], track[0, 1], track[0, 2])
    for stride in range(plan.shape[1]):
        trouble = 0.0
        for lever in range(len(controls)):
            trouble += order_lever(controls[lever], plan[lever, stride])
        surge, sway, yaw = mean_acceleration(controls, known.accelerations, stride)
        if is_known:
            pushes[stride, 0], pushes[stride, 1], pushes[stride, 2] = surge, sway, yaw
        propagate_deviation(known, stride, surge - pushes[stride, 0], sway - pushes[stride, 1], yaw - pushes[stride, 2])
        after = stride + 1
        end = BerthPose(
            track[after, 0] + departures[after, 0],
            track[after, 1] + departures[after, 1],
            track[after, 2] + departures[after, 2],
        )
        # An order gets cheaper with time more slowly than all else, or he would always put it off.
        cost += weight * cost_of_stride(aim, start, end) + math.sqrt(weight) * trouble
        if cost > most:
            break
        weight, start = weight * DISCOUNT, end
    return cost


@kernel
def mean_acceleration(controls: Sequence[LeverModel], answers: Floats, stride: int) -> tuple[float, float, float]:
    """The mean of the two halves of a stride."""
    surge = sway = yaw = 0.0
    for _ in range(2):
        row = 0
        for control in controls:
            row += control.rows_a_notch * advance_lever(control, 0.5)
            if control.ends_group:
                row += control.first_row
                surge += answers[stride, row, 0] / 2
                sway += answers[stride, row, 1] / 2
                yaw += answers[stride, row, 2] / 2
                row = 0
    return surge, sway, yaw


@kernel
def propagate_deviation(known: Rollout, stride: int, surge: float, sway: float, yaw: float) -> None:
    carried, pushed, departures = known.state_matrices, known.input_matrices, known.deviations
    for row in range(6):
        total = pushed[stride, row, 0] * surge + pushed[stride, row, 1] * sway + pushed[stride, row, 2] * yaw
        for column in range(6):
            total += carried[stride, row, column] * departures[stride, column]
        departures[stride + 1, row] = total


search_compiled = compile_kernel(search)
