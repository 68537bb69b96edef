"""The search is simulated annealing over sequences of orders, on a model linearised about the last rollout.

A plan gives each lever's notch in each stride. Each candidate is the current plan with up to three random changes
(`vary_plan`). To cost it, the machinery follows its orders with their delays and rates (`LeverModel`), and a table
gives the accelerations. Their difference from the rollout's own drives a linear model of her deviation from the
rollout's track. A worse candidate is accepted by the Metropolis rule, at a temperature that falls to zero two thirds of
the way through. The caller draws the random numbers, so a search can be repeated exactly.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scenarios.pilot.planning.berthing_cost import BerthingGoal, BerthPose, cost_of_stride
from sim.base.kernel import Floats, compile_kernel, kernel, kernel_noinline
from sim.base.kernel_records import Record

NotchPlan = NDArray[np.int64]
"""A plan says where each lever stands in each stride: [lever, stride]."""

MOST_CHANGES = 3  # in one candidate
_WIDEST_STEP = 4  # notches, of a drive
_DRAWS_A_CHANGE = 6  # random numbers
DRAWS = 1 + MOST_CHANGES * _DRAWS_A_CHANGE

DISCOUNT = 0.95  # the weight of each stride's cost, over that of the stride before
TEMPERATURE = 0.7  # at the start of the search, in prices of an order


class LeverModel(Record):
    """This is a lever as the search sees it: what its orders cost, and how soon the machinery follows them."""

    count: int  # of notches
    neutral: int
    goes_round: bool
    present: int  # or -1
    first_row: int  # of its group, in the table of accelerations
    rows_a_notch: int
    ends_group: bool
    rate: float  # notches a stride
    start: float  # the strides that it waits before it leaves neutral
    changing_over: float  # and before it works on the other side of neutral from `working`
    working: int
    price: float  # of an order
    effort: float  # for each stride and notch² from neutral
    # These change while a plan is costed.
    order: int
    position: float
    wait: float
    way: int


class Rollout(NamedTuple):
    """A rollout is a plan that has been sailed, with the linear model of how she would answer a change in it."""

    plan: NotchPlan
    track: Floats  # [moment, the fields of a BerthPose]
    accelerations: Floats  # [stride, row, acceleration]
    state_matrices: Floats  # [stride, deviation after it, deviation before it]: of her place, then of her motion
    input_matrices: Floats  # [stride, deviation after it, acceleration in it]
    own_accelerations: Floats  # [stride, acceleration]: the plan's own, which the search fills in
    deviations: Floats  # [moment, deviation]: working space


@kernel
def search(
    goal: BerthingGoal, models: Sequence[LeverModel], rollout: Rollout, plans: NotchPlan, draws: Floats
) -> tuple[float, float]:
    """Return the cost of the rollout's plan, and that of the best plan found.

    The best plan is left in `plans[0]`, and the other two are working space. `draws` has a row for each candidate.
    """
    best, current, candidate = plans[0], plans[1], plans[2]
    copy_plan(rollout.plan, best)
    copy_plan(rollout.plan, current)
    rollout_cost = least = cost = cost_of_plan(goal, models, rollout, best, math.inf, True)
    for index in range(len(draws)):
        copy_plan(current, candidate)
        vary_plan(models, candidate, draws[index])
        temperature = TEMPERATURE * models[0].price * max(1 - 1.5 * index / len(draws), 0.0)
        allowed = cost - temperature * math.log(1 - draws[index, draws.shape[1] - 1])
        tried = cost_of_plan(goal, models, rollout, candidate, allowed, False)
        if tried <= allowed:
            cost = tried
            copy_plan(candidate, current)
        if tried < least:
            least = tried
            copy_plan(candidate, best)
    return rollout_cost, least


@kernel_noinline
def copy_plan(source: NotchPlan, target: NotchPlan) -> None:
    for lever in range(source.shape[0]):
        for stride in range(source.shape[1]):
            target[lever, stride] = source[lever, stride]


@kernel_noinline
def cost_of_plan(
    goal: BerthingGoal, models: Sequence[LeverModel], rollout: Rollout, plan: NotchPlan, most: float, is_rollout: bool
) -> float:
    """Return a plan's cost, or stop early with any cost that is over `most`.

    The rollout's own plan must be costed first, with `is_rollout`, which stores its accelerations.
    """
    for lever in range(len(models)):
        reset_lever(models[lever], plan[lever, 0])
    track, deviations, own = rollout.track, rollout.deviations, rollout.own_accelerations
    cost, weight, start = 0.0, 1.0, BerthPose(track[0, 0], track[0, 1], track[0, 2])
    for stride in range(plan.shape[1]):
        lever_cost = 0.0
        for lever in range(len(models)):
            lever_cost += order_lever(models[lever], plan[lever, stride])
        surge, sway, yaw = mean_acceleration(models, rollout.accelerations, stride)
        if is_rollout:
            own[stride, 0], own[stride, 1], own[stride, 2] = surge, sway, yaw
        propagate_deviation(rollout, stride, surge - own[stride, 0], sway - own[stride, 1], yaw - own[stride, 2])
        after = stride + 1
        end = BerthPose(
            track[after, 0] + deviations[after, 0],
            track[after, 1] + deviations[after, 1],
            track[after, 2] + deviations[after, 2],
        )
        # An order gets cheaper with time more slowly than all else, or he would always put it off.
        cost += weight * cost_of_stride(goal, start, end) + math.sqrt(weight) * lever_cost
        if cost > most:
            break
        weight, start = weight * DISCOUNT, end
    return cost


@kernel
def mean_acceleration(models: Sequence[LeverModel], accelerations: Floats, stride: int) -> tuple[float, float, float]:
    """Run the machinery through a stride, and return the mean of the accelerations in its two halves."""
    surge = sway = yaw = 0.0
    for _ in range(2):
        row = 0
        for model in models:
            row += model.rows_a_notch * advance_lever(model, 0.5)
            if model.ends_group:
                row += model.first_row
                surge += accelerations[stride, row, 0] / 2
                sway += accelerations[stride, row, 1] / 2
                yaw += accelerations[stride, row, 2] / 2
                row = 0
    return surge, sway, yaw


@kernel
def propagate_deviation(rollout: Rollout, stride: int, surge: float, sway: float, yaw: float) -> None:
    """Work out her deviation after a stride, from that before it and the added accelerations."""
    a, b, deviations = rollout.state_matrices, rollout.input_matrices, rollout.deviations
    for row in range(6):
        total = b[stride, row, 0] * surge + b[stride, row, 1] * sway + b[stride, row, 2] * yaw
        for column in range(6):
            total += a[stride, row, column] * deviations[stride, column]
        deviations[stride + 1, row] = total


@kernel
def reset_lever(model: LeverModel, first_notch: int) -> None:
    """Put a lever back where it stands at the start of a plan."""
    model.order, model.wait, model.way = model.present, 0.0, model.working
    model.position = model.present if model.present >= 0 else first_notch


@kernel
def order_lever(model: LeverModel, notch: int) -> float:
    """Order a notch for one stride, and return the cost of the order and of the effort."""
    power = notch - model.neutral
    cost = model.effort * power * power
    if notch == model.order:
        return cost
    if model.start > 0 and model.order >= 0 and power * (model.order - model.neutral) <= 0:
        model.position, model.wait = model.neutral, model.start
    if model.changing_over > 0 and power * model.way < 0:
        model.position, model.wait, model.way = model.neutral, model.changing_over, -model.way
        cost += model.changing_over * model.price
    model.order = notch
    return cost + model.price


@kernel
def advance_lever(model: LeverModel, strides: float) -> int:
    """Let the machinery run toward its order. Return the notch that it was nearest to meanwhile."""
    model.wait -= strides
    to_go = model.order - model.position
    if model.wait > -strides / 2 or to_go == 0:
        return int(model.position + 0.5) % model.count
    if model.goes_round and abs(to_go) > model.count / 2:
        model.position += math.copysign(model.count, to_go)
        to_go = model.order - model.position
    most = model.rate * strides
    midway = model.position + min(max(to_go, -most / 2), most / 2)
    model.position = model.order if abs(to_go) <= most else model.position + math.copysign(most, to_go)
    if model.position < 0:
        model.position += model.count
    return int(midway + model.count + 0.5) % model.count


@kernel
def vary_plan(models: Sequence[LeverModel], plan: NotchPlan, draws: Floats) -> None:
    """Make a few random changes to a plan.

    The near future is changed most often. A change often covers the same strides as the one before, as helm goes with a
    kick ahead.
    """
    strides, lever, begin, end = plan.shape[1], 0, 0, 0
    for change in range(1 + int(draws[0] * MOST_CHANGES)):
        at = 1 + change * _DRAWS_A_CHANGE
        span, which, start = draws[at], draws[at + 1], draws[at + 2]
        length, kind, notch = draws[at + 3], draws[at + 4], draws[at + 5]
        if change > 0 and span < 0.5:
            lever = (lever + 1 + int(which * which * (len(models) - 1))) % len(models)
        else:
            lever, begin = int(which * len(models)), int(strides * start * start)
            end = min(begin + 1 + int(1.3 * strides * length**3), strides)
            if span > 0.8:
                begin, end = order_span(plan, lever, begin)
        change_lever(models[lever], plan, lever, begin, end, kind, notch)


@kernel
def order_span(plan: NotchPlan, lever: int, stride: int) -> tuple[int, int]:
    """Return the strides at which the order in force in this stride begins and ends."""
    begin, end = stride, stride + 1
    while begin > 0 and plan[lever, begin - 1] == plan[lever, stride]:
        begin -= 1
    while end < plan.shape[1] and plan[lever, end] == plan[lever, stride]:
        end += 1
    return begin, end


@kernel
def change_lever(
    model: LeverModel, plan: NotchPlan, lever: int, begin: int, end: int, kind: float, draw: float
) -> None:
    """Set a lever to one notch from `begin` to `end`. The random numbers `kind` and `draw` choose the notch."""
    if kind < 0.15:
        notch = int(draw * model.count)
    elif kind < 0.25:
        notch = model.neutral
    elif kind < 0.45:  # let the order before stand
        notch = plan[lever, begin - 1] if begin > 0 or model.present < 0 else model.present
    elif kind < 0.6:  # give the next one sooner
        notch = plan[lever, min(end, plan.shape[1] - 1)]
    elif model.goes_round:
        notch = (plan[lever, begin] + round(2 * _WIDEST_STEP * (draw - 0.5))) % model.count
    else:
        notch = min(max(plan[lever, begin] + (1 if draw < 0.5 else -1), 0), model.count - 1)
    for stride in range(begin, end):
        plan[lever, stride] = notch


search_compiled = compile_kernel(search)
