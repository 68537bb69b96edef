"""A lever as the pilot's search sees it: what its orders cost, and how soon the machinery follows them."""

import math

from sim.base.kernel import kernel
from sim.base.kernel_records import Record


class Gear(Record):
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
def reset(gear: Gear, first_notch: int) -> None:
    gear.order, gear.wait, gear.way = gear.present, 0.0, gear.working
    gear.position = gear.present if gear.present >= 0 else first_notch


@kernel
def give(gear: Gear, notch: int) -> float:
    """Gives the trouble of a stride at this notch."""
    power = notch - gear.neutral
    trouble = gear.effort * power * power
    if notch == gear.order:
        return trouble
    if gear.start > 0 and gear.order >= 0 and power * (gear.order - gear.neutral) <= 0:
        gear.position, gear.wait = gear.neutral, gear.start
    if gear.changing_over > 0 and power * gear.way < 0:
        gear.position, gear.wait, gear.way = gear.neutral, gear.changing_over, -gear.way
        trouble += gear.changing_over * gear.price
    gear.order = notch
    return trouble + gear.price


@kernel
def follow(gear: Gear, strides: float) -> int:
    """Let the machinery run on. Gives the notch that it was nearest to meanwhile."""
    gear.wait -= strides
    to_go = gear.order - gear.position
    if gear.wait > -strides / 2 or to_go == 0:
        return int(gear.position + 0.5) % gear.count
    if gear.goes_round and abs(to_go) > gear.count / 2:
        gear.position += math.copysign(gear.count, to_go)
        to_go = gear.order - gear.position
    most = gear.rate * strides
    midway = gear.position + min(max(to_go, -most / 2), most / 2)
    gear.position = gear.order if abs(to_go) <= most else gear.position + math.copysign(most, to_go)
    gear.position += gear.count if gear.position < 0 else 0
    return int(midway + gear.count + 0.5) % gear.count
