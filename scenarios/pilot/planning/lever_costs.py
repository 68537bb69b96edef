"""A lever as the pilot's search sees it: what its orders cost, and how soon the machinery follows them."""

import math

from sim.base.kernel import kernel
from sim.base.kernel_records import Record


class Control(Record):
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
def reset(control: Control, first_notch: int) -> None:
    control.order, control.wait, control.way = control.present, 0.0, control.working
    control.position = control.present if control.present >= 0 else first_notch


@kernel
def give(control: Control, notch: int) -> float:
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
def follow(control: Control, strides: float) -> int:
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
