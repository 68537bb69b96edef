"""Small changes to a plan of orders: the ideas from which the pilot chooses."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from scenarios.pilot.planning.lever_costs import Control
from sim.base.kernel import Floats, kernel

Notches = NDArray[np.int64]
"""Where each lever stands in each stride: [lever, stride]."""

MOST_CHANGES = 3  # in one idea
_WIDEST_STEP = 4  # notches, of a drive
_THROWS = 6  # of the dice, for one change
THROWS = 1 + MOST_CHANGES * _THROWS


@kernel
def vary(controls: Sequence[Control], plan: Notches, dice: Floats) -> None:
    """The near future is changed most often. A change often goes with the one before, as the helm does with a kick."""
    strides, lever, begin, end = plan.shape[1], 0, 0, 0
    for change in range(1 + int(dice[0] * MOST_CHANGES)):
        at = 1 + change * _THROWS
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
                begin, end = standing(plan, lever, begin)
        change_lever(controls[lever], plan, lever, begin, end, kind, notch)


@kernel
def standing(plan: Notches, lever: int, stride: int) -> tuple[int, int]:
    """The strides for which one order stands."""
    begin, end = stride, stride + 1
    while begin > 0 and plan[lever, begin - 1] == plan[lever, stride]:
        begin -= 1
    while end < plan.shape[1] and plan[lever, end] == plan[lever, stride]:
        end += 1
    return begin, end


@kernel
def change_lever(control: Control, plan: Notches, lever: int, begin: int, end: int, kind: float, throw: float) -> None:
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
