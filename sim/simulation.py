"""One ship in one harbour. Scripts, live runs, replays, trials and the path predictor all sail through this."""

import hashlib
import math
from typing import Any

import numpy as np

from sim import orders
from sim.base.errors import InputError, OrderRefused
from sim.base.kernel import Floats, machine_code
from sim.base.units import DEGREE, KNOT, TICK, TICKS_PER_SECOND
from sim.harbour.model import Harbour, open_water
from sim.orders.crew import weather
from sim.orders.crew.mooring import lie_moored
from sim.orders.crew.obey import obey
from sim.orders.crew.vessel import new_vessel
from sim.physics.forces.load import along_ship, pose_of
from sim.physics.state import dump, load, new_scratch
from sim.physics.steady import hold_speed, run_engines_at
from sim.physics.step import advance_compiled
from sim.physics.surroundings.gusts import MODULUS, gust
from sim.readings.bell_book import entry_for
from sim.readings.instruments import read_state
from sim.readings.published import TRACK_KEYS, Entry, State
from sim.setting import Setting, start_position
from sim.ship.model import Ship


class Simulation:
    def __init__(self, ship: Ship, harbour: Harbour | None = None, setting: Setting | None = None) -> None:
        self.ship = ship
        self.harbour = harbour or open_water()
        self.setting = setting or Setting()
        self._vessel = new_vessel(ship, self.harbour, self.setting)
        self.live = self._vessel.live
        self.step = TICK  # only studies of the integrator, and rough searches, change it
        self._scratch = new_scratch()
        self._world = (ship.model, self.harbour.waters, self._vessel.environment, self.live, self._scratch)
        self.stepper = machine_code(advance_compiled, *self._world, 0, TICK)  # only the bench changes it
        self._set_weather()
        self._place_ship()

    @property
    def tick(self) -> int:
        return self.live.body.tick

    def order(self, text: str) -> str:
        """Give an order, which takes effect on the next tick. Gives it repeated back, or raises OrderRefused."""
        return obey(self._vessel, orders.parse(text))

    def advance(self, ticks: int = 1) -> list[Entry]:
        """Sail on by ticks of 0.02 s. Gives what happened meanwhile: contacts, groundings and the like."""
        entries = self._take_events()
        while ticks > 0:
            ticks -= self._run(int(ticks))
            entries += self._take_events()
        if not math.isfinite(self.live.body.u):
            raise InputError(f"{self.ship.name}: the model cannot follow this ship. Check her figures and their units.")
        return entries

    def sail(self, seconds: float, every_s: float = 1.0) -> dict[str, Floats]:
        """Sail on, and give her track from now to the end as one array for each key."""
        end, stride = self.tick + round(seconds * TICKS_PER_SECOND), max(round(every_s * TICKS_PER_SECOND), 1)
        states = [self.state()]
        while self.tick < end:
            self.advance(min(stride, end - self.tick))
            states.append(self.state())
        return {key: np.array([getattr(state, key) for state in states]) for key in TRACK_KEYS}

    def state(self) -> State:
        return read_state(self._vessel)

    def save(self) -> dict[str, Any]:
        """Everything that changes, as plain data."""
        return dump(self.live)

    def restore(self, saved: dict[str, Any]) -> None:
        load(self.live, saved)
        self._scratch.counts.events = 0

    def _run(self, ticks: int) -> int:
        return self.stepper(*self._world, ticks, self.step)

    def _take_events(self) -> list[Entry]:
        count = self._scratch.counts.events
        if not count:
            return []
        self._scratch.counts.events = 0
        return [entry_for(event, self._vessel) for event in self._scratch.events[:count]]

    def _set_weather(self) -> None:
        air, given_weather = self.live.air, self.setting.weather
        weather.wind(self.live, orders.Wind(given_weather.wind_kn, given_weather.wind_from_deg))
        weather.current(self.live, orders.Current(given_weather.current_kn, given_weather.current_to_deg))
        air.visibility, air.gustiness = given_weather.visibility_m, given_weather.gusts_percent / 100
        digest = hashlib.sha256(str(self.setting.seed).encode()).digest()  # so that seeds 1 and 2 share nothing
        air.dice = int.from_bytes(digest[:8]) % (MODULUS - 1) + 1
        gust(air, math.inf)

    def _place_ship(self) -> None:
        body, water, model, start = self.live.body, self.live.water, self.ship.model, self.setting.start
        body.north, body.east = start_position(start, self.harbour)
        body.heading, speed = start.heading_deg * DEGREE, start.speed_kn * KNOT
        for _ in range(3):  # the first looks find the current and the banks, and the last her squat
            self._scratch.counts.events, water.aground, water.mark_hit, water.ship_hit = 0, False, -1, -1
            u, body.v = along_ship(pose_of(body), water.north, water.east)
            body.u = u + speed
            self._run(0)
        u, body.v = along_ship(pose_of(body), water.north, water.east)
        body.u = u + speed
        lie_moored(self._vessel, start.lines)
        if not len(model.propellers):
            return
        if not start.telegraph:
            hold_speed(model, self.live, speed)
            return
        if not isinstance(orders.parse(start.telegraph), orders.Ring):
            raise OrderRefused(f"'{start.telegraph}' is not an engine order. Write 'stop' or 'slow ahead', say.")
        self.order(start.telegraph)
        run_engines_at(model, self.live, self.live.shafts[0].setting)
