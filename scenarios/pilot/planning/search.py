"""Judging hundreds of plans by the pilot's feel for her: as small departures from one that he has rehearsed."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from scenarios.pilot.planning.berthing import Aim, Place, cost_of_stride
from scenarios.pilot.planning.lever_costs import Control, follow, give, reset
from scenarios.pilot.planning.variations import Notches, vary
from sim.base.kernel import Floats, compiled, kernel, kernel_apart

SURENESS = 0.95  # of each stride, over that of the one before
DARING = 0.7  # in prices of an order: how much worse a plan may at first be, and still be worked on (annealing)


class Rehearsed(NamedTuple):
    """A plan that has been sailed, and how she would answer a change in it."""

    plan: Notches
    track: Floats  # [moment, the fields of a Place]
    answers: Floats  # [stride, row, acceleration]
    carried: Floats  # [stride, departure after it, departure before it]: of her place, then of her motion
    pushed: Floats  # [stride, departure after it, acceleration in it]
    pushes: Floats  # [stride, acceleration]: the plan's own, which the search fills in
    departures: Floats  # [moment, departure]: working space


@kernel
def search(
    aim: Aim, controls: Sequence[Control], known: Rehearsed, plans: Notches, dice: Floats
) -> tuple[float, float]:
    """Leaves the best plan in `plans[0]`, and works in the other two. Gives the known plan's cost, and the best's."""
    best, current, idea = plans[0], plans[1], plans[2]
    copy(known.plan, best)
    copy(known.plan, current)
    known_cost = least = cost = cost_of(aim, controls, known, best, math.inf, True)
    for throw in range(len(dice)):
        copy(current, idea)
        vary(controls, idea, dice[throw])
        allowed = cost - DARING * controls[0].price * max(1 - 1.5 * throw / len(dice), 0.0) * math.log(
            1 - dice[throw, dice.shape[1] - 1]
        )
        tried = cost_of(aim, controls, known, idea, allowed, False)
        if tried <= allowed:
            cost = tried
            copy(idea, current)
        if tried < least:
            least = tried
            copy(idea, best)
    return known_cost, least


@kernel_apart
def copy(source: Notches, target: Notches) -> None:
    for lever in range(source.shape[0]):
        for stride in range(source.shape[1]):
            target[lever, stride] = source[lever, stride]


@kernel_apart
def cost_of(
    aim: Aim, controls: Sequence[Control], known: Rehearsed, plan: Notches, most: float, is_known: bool
) -> float:
    """It gives up as soon as the cost is over `most`."""
    for lever in range(len(controls)):
        reset(controls[lever], plan[lever, 0])
    track, departures, pushes = known.track, known.departures, known.pushes
    cost, weight, start = 0.0, 1.0, Place(track[0, 0], track[0, 1], track[0, 2])
    for stride in range(plan.shape[1]):
        trouble = 0.0
        for lever in range(len(controls)):
            trouble += give(controls[lever], plan[lever, stride])
        surge, sway, yaw = push(controls, known.answers, stride)
        if is_known:
            pushes[stride, 0], pushes[stride, 1], pushes[stride, 2] = surge, sway, yaw
        depart(known, stride, surge - pushes[stride, 0], sway - pushes[stride, 1], yaw - pushes[stride, 2])
        after = stride + 1
        end = Place(
            track[after, 0] + departures[after, 0],
            track[after, 1] + departures[after, 1],
            track[after, 2] + departures[after, 2],
        )
        # An order gets cheaper with time more slowly than all else, or he would always put it off.
        cost += weight * cost_of_stride(aim, start, end) + math.sqrt(weight) * trouble
        if cost > most:
            break
        weight, start = weight * SURENESS, end
    return cost


@kernel
def push(controls: Sequence[Control], answers: Floats, stride: int) -> tuple[float, float, float]:
    """The mean of the two halves of a stride."""
    surge = sway = yaw = 0.0
    for _ in range(2):
        row = 0
        for control in controls:
            row += control.rows_a_notch * follow(control, 0.5)
            if control.ends_group:
                row += control.first_row
                surge += answers[stride, row, 0] / 2
                sway += answers[stride, row, 1] / 2
                yaw += answers[stride, row, 2] / 2
                row = 0
    return surge, sway, yaw


@kernel
def depart(known: Rehearsed, stride: int, surge: float, sway: float, yaw: float) -> None:
    carried, pushed, departures = known.carried, known.pushed, known.departures
    for row in range(6):
        total = pushed[stride, row, 0] * surge + pushed[stride, row, 1] * sway + pushed[stride, row, 2] * yaw
        for column in range(6):
            total += carried[stride, row, column] * departures[stride, column]
        departures[stride + 1, row] = total


search_compiled = compiled(search)
