"""The pilot looks ahead by sailing a copy of own ship with the real physics, in long steps and with nothing to hit.

The copy has the harbour's lee from the wind and its sea, but of the waves it feels only their mean force.
"""

import functools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from scenarios.pilot.human_error import Misjudgement
from scenarios.pilot.levers import Lever
from sim.base.kernel import Floats, approach, mix
from sim.base.kernel_records import frozen_copy
from sim.base.units import TICK
from sim.harbour.model import HarbourWaters, open_water
from sim.orders.crew.failures import repair_undiscovered
from sim.physics.environment import TugModel
from sim.physics.state import Towage, VesselState
from sim.physics.surroundings.gusts import GUST_TIME
from sim.physics.surroundings.survey import SURVEY_TICKS
from sim.physics.tug_master.master import BUILD_UP_TIME
from sim.setting import Setting
from sim.ship.model import Ship
from sim.simulation import Simulation

STRIDE_S, TWIN_SCREW_STRIDE_S, SHORTEST_STRIDE_S = 10, 6, 4  # the first two are for a ship of 160 m
CHANGING_OVER_S = 60.0  # between pushing and pulling
_COPIED_RECORDS = ("body", "air", "water", "coefficients", "helm", "sails", "faults", "lines", "anchors", "sea")
_COPIED_TABLES = ("shafts", "rudders", "thrusters", "eddies", "waves", "lees")


@functools.lru_cache(maxsize=64)
def _level_water(depth_m: float) -> HarbourWaters:
    return open_water(depth_m).waters


def stride_of(ship: Ship) -> int:
    """Return the seconds from one of the pilot's decisions to the next. They grow with her length, by Froude's law."""
    usual = TWIN_SCREW_STRIDE_S if len(ship.model.propellers) > 1 else STRIDE_S
    return max(round(usual * math.sqrt(ship.hull.length / 160)), SHORTEST_STRIDE_S)


class Lookahead:
    """A lookahead sails trial orders on its copy, starting each time from where the real ship is."""

    def __init__(self, real: Simulation) -> None:
        self.real, self.stride_s = real, stride_of(real.ship)
        self.copy = Simulation(real.ship, setting=Setting(tide=real.setting.tide, currents=real.setting.currents))
        self._world = self.copy.vessels[0].world
        self._counts = self._world.scratches.counts["events"]
        self._bodies = self._world.states.body
        self.misjudgement = Misjudgement()  # with her place in metres
        self._start: list[tuple[Any, Any]] = []
        self._air = frozen_copy(real.live.air)
        self._weather_varies = False  # from place to place
        self._ships_lee = 1.0  # the share of the wind's speed that other hulls leave her now

    def synchronise(self) -> None:
        """Start from the ship as she is now. The bottom is taken to be level, at the depth that she is in."""
        real, states = self.real.live, self.real.vessels[0].world.states
        depth = max(round(real.water.depth - real.water.tide, 1), 0.1)
        waters = _level_water(depth)._replace(currents=self.real.harbour.waters.currents)
        around = self.real.vessels[0].environment  # which the instructor may have changed
        has_lee = around.has_shelter and real.air.mean_speed > 0
        environment = self._world.environment._replace(
            tide=around.tide, seaway=around.seaway, skyline=around.skyline, has_shelter=has_lee
        )
        self._world = self._world._replace(waters=waters, environment=environment)
        pairs = [(getattr(self._world.states, name), getattr(states, name)[:1]) for name in _COPIED_RECORDS]
        pairs += [(getattr(self.copy.live, name), getattr(real, name)) for name in _COPIED_TABLES]
        # As bytes, since NumPy would copy a record field by field.
        self._start = [(target.view(np.uint8), source.view(np.uint8)) for target, source in pairs]
        self._air = frozen_copy(real.air)
        self._weather_varies, self._ships_lee = has_lee or bool(around.seaway.offing.has_sea), 1.0
        if real.air.felt < 1 and len(around.solids) > 1:
            air = self._reset().air
            self._sample_weather()
            self._ships_lee = min(real.air.felt / air.felt, 1.0)

    def sail(self, orders: Sequence[Sequence[str]], tugs: Sequence[tuple[Lever, Sequence[int]]] = ()) -> Floats:
        """Return her north, east and heading now and after each stride, giving each stride's orders as it begins.

        `tugs` has each tug's notch for every stride.
        """
        live, pulls = self._reset(), self._tug_loads(tugs, len(orders))
        track = [self._bodies[0].item()]
        for stride, texts in enumerate(orders):
            for text in texts:
                self.copy.order(text)
            self._expect_wind(stride)
            if self._weather_varies:
                self._sample_weather()
            if tugs:
                live.coupling.passing_sway, live.coupling.passing_yaw = pulls[stride]
            ticks = SURVEY_TICKS
            while ticks > 0:
                ticks -= self.copy.stepper(self._world, ticks, self.stride_s / SURVEY_TICKS)
                self._counts[0] = 0
            track.append(self._bodies[0].item())
        names = self._bodies.dtype.names
        return np.array(track)[:, [names.index(name) for name in ("north", "east", "heading")]]

    def tug_of(self, lever: Lever) -> TugModel:
        return self.real.vessels[0].environment.tugs[self._tug_number(lever)]

    def towage_of(self, lever: Lever) -> Towage:
        return self.real.live.towages[self._tug_number(lever)]

    def _tug_number(self, lever: Lever) -> int:
        return [str(tug.station) for tug in self.real.setting.tugs].index(lever.name)

    def _expect_wind(self, stride: int) -> None:
        """Set the wind that he expects: a gust and its shift die away, and another ship's lee is left astern."""
        real, air = self._air, self.copy.live.air
        # Unless the weather is sampled again, what is set now first blows in the next stride.
        middle = stride + (0.5 if self._weather_varies else 1.5)
        left = math.exp(-middle * self.stride_s / GUST_TIME)
        gust, error = max(1 + real.gustiness * real.gust * left, 0.0), max(1 + self.misjudgement.wind, 0.0)
        air.mean_speed = real.mean_speed * gust * error
        air.direction = real.direction + real.shiftiness * real.shift * left
        if self._ships_lee < 1:
            start, body = self.real.live.body, self.copy.live.body
            lengths = math.hypot(body.north - start.north, body.east - start.east) / self.real.ship.hull.length
            air.mean_speed *= mix(self._ships_lee, 1.0, min(lengths, 1.0))

    def _sample_weather(self) -> None:
        """Sample the wind along her hull and the waves at once. The step does so in turns, which would take minutes."""
        self.copy.stepper(self._world, 0, self.stride_s / SURVEY_TICKS)
        self._counts[0] = 0

    def _reset(self) -> VesselState:
        """Put the copy back at the start, with the pilot's misjudgement, and return its state."""
        for target, source in self._start:
            target[:] = source
        live = self.copy.live
        live.body.tick = round(self.real.tick * TICK / self.stride_s) * SURVEY_TICKS  # the same hour of the tide
        if any(error := self.misjudgement):
            body = live.body
            body.north, body.east = body.north + error.north, body.east + error.east
            body.u, body.v = body.u * (1 + error.ahead), body.v * (1 + error.sideways)
        if live.faults.undetected:
            repair_undiscovered(live.faults)
        live.air.gustiness = live.air.shiftiness = 0.0
        live.sea.is_mean_only = True
        live.water.no_ground, live.water.grip = True, 0.0
        live.coupling.passing_sway = live.coupling.passing_yaw = 0.0
        return live

    def _tug_loads(self, tugs: Sequence[tuple[Lever, Sequence[int]]], strides: int) -> Floats:
        """Return the tugs' side force and moment in each stride. Sailing the tugs themselves would take too long."""
        pulls, heading = np.zeros((strides, 2)), self.real.live.body.heading
        for lever, notches in tugs:
            tug, towage = self.tug_of(lever), self.towage_of(lever)
            force = towage.force_east * math.cos(heading) - towage.force_north * math.sin(heading)
            pushing, busy_s, quarter = towage.pushing, 0.0, tug.bollard_pull / 4
            arms = {False: tug.lead_x, True: tug.push_x}
            for stride, notch in enumerate(notches):
                quarters = lever.notches[notch]
                if quarters and pushing != (quarters * lever.side < 0):
                    pushing, busy_s = not pushing, CHANGING_OVER_S
                wanted = 0.0 if busy_s > 0 else quarters * quarter
                most = tug.bollard_pull * self.stride_s / (BUILD_UP_TIME * tug.pace)
                after = approach(force, wanted, most)
                mean = after + (force - after) * abs(force - after) / (2 * most)
                pulls[stride] += (mean, mean * arms[pushing])
                force, busy_s = after, busy_s - self.stride_s
        return pulls
