"""All that the crew can see and reach."""

import math
from typing import NamedTuple

from sim.harbour.model import Harbour
from sim.orders import SIDES, Sail
from sim.orders.crew.aloft import make_sail
from sim.physics.environment import Environment, environment_of
from sim.physics.state import Live, new_live
from sim.setting import Setting
from sim.ship.model import Ship


class Vessel(NamedTuple):
    ship: Ship
    harbour: Harbour
    setting: Setting
    environment: Environment
    live: Live


def new_vessel(ship: Ship, harbour: Harbour, setting: Setting) -> Vessel:
    live = new_live(ship.model, len(setting.tugs))
    for towage, tug in zip(live.towages, setting.tugs, strict=True):
        towage.angle = towage.wanted_angle = math.pi / 2 * SIDES[tug.side]
        towage.fast = tug.fast
    if setting.start.sail_percent:
        make_sail(ship, live, Sail(setting.start.sail_percent / 100))
        live.canvas.spread = live.canvas.wanted
    return Vessel(ship, harbour, setting, environment_of(ship, setting), live)
