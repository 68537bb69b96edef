"""A tug's master, who needs time to make fast, to shift, and to build up power."""

import math

from sim.base.kernel import approach, kernel
from sim.physics.state import EventKind, Scratch, Towage, emit

SHIFTING = math.radians(2.5)  # a second, round the ship's end
RUNNING_OUT = 20.0  # seconds between pushing and being out on the line
BUILDING_UP = 10.0  # seconds to full power
NEAR_ENOUGH = math.radians(15)  # to the ordered direction, to begin pulling


@kernel
def handle_tug(towage: Towage, number: int, scratch: Scratch, step: float) -> None:
    if towage.wait > 0:
        towage.wait -= step
        if towage.wait <= 0:
            towage.fast = True
            emit(scratch, EventKind.TUG_FAST, number, 0.0)
    off = abs(towage.angle - towage.wanted_angle)
    reach = 0.0 if towage.pushing and off == 0 else 1.0  # she must stand off to go round
    ready = towage.reach == reach and towage.wait <= 0 and (off == 0 if towage.pushing else off < NEAR_ENOUGH)
    towage.power = approach(towage.power, towage.wanted_power if ready else 0.0, step / BUILDING_UP)
    if towage.power == 0:
        towage.reach = approach(towage.reach, reach, step / RUNNING_OUT)
    if towage.reach == 1 and (ready or towage.power == 0):
        towage.angle = approach(towage.angle, towage.wanted_angle, SHIFTING * step)
