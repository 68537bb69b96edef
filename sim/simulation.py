"""A simulation sails own ship in one harbour, with her tugs and any other ships.

Scripts, live runs, replays, trials and the path predictor all sail through it.
"""

import hashlib
import math
from collections.abc import Sequence
from typing import Any

import msgspec
import numpy as np

from sim import orders
from sim.base.errors import InputError, OrderRefused
from sim.base.kernel import Floats, compile_for_types
from sim.base.units import DEGREE, KNOT, TICK, TICKS_PER_SECOND
from sim.harbour.model import Harbour, open_water
from sim.orders.crew import weather
from sim.orders.crew.mooring import start_moored
from sim.orders.crew.notes import CrewNotes
from sim.orders.crew.obey import obey
from sim.orders.crew.vessel import Vessel, index_of, new_vessels
from sim.physics.forces.load import along_ship, pose_of
from sim.physics.overrides import Overrides
from sim.physics.saving import dump_state, load_state
from sim.physics.steady import hold_speed, run_engines_at
from sim.physics.step import advance_compiled
from sim.physics.surroundings.gusts import MODULUS, advance_gusts
from sim.physics.surroundings.survey import SURVEY_TICKS
from sim.physics.tug_master.master import con_tugs_compiled
from sim.physics.tug_master.station import get_under_way, put_on_station
from sim.physics.world import NEVER, World
from sim.readings.bell_book import entries_for
from sim.readings.crew_reports import gather_reports
from sim.readings.instruments import read_state
from sim.readings.published import TRACK_KEYS, Entry, State
from sim.setting import Setting, start_position
from sim.ship.model import Ship


class Simulation:
    """A simulation takes orders and sails its vessels. Where a method takes a vessel's name, none means own ship."""

    def __init__(
        self,
        ship: Ship,
        harbour: Harbour | None = None,
        setting: Setting | None = None,
        others: Sequence[Ship] | None = None,
    ) -> None:
        """Place the vessels. `others` are the setting's `ships`, which are loaded by their names if not given."""
        self.ship = ship
        self.harbour = harbour or open_water()
        self.setting = setting or Setting()
        self.vessels = new_vessels(ship, self.harbour, self.setting, others)
        self.live, self._editor = self.vessels[0].live, self.vessels[0].editor
        self.step = TICK  # only studies of the integrator, and rough searches, change it
        self.stepper = compile_for_types(advance_compiled, self._world, 0, TICK)  # only the bench changes it
        self._con_tugs = compile_for_types(con_tugs_compiled, self._world, TICK) if self.setting.tugs else None
        self._event_counts = self._world.scratches.counts["events"]
        self._ships = [vessel for vessel in self.vessels if vessel.tug_number is None]
        for vessel in self.vessels:
            _set_weather(vessel)
        self._place_vessels()

    @property
    def _world(self) -> World:
        return self._editor.world

    @property
    def tick(self) -> int:
        return self.live.body.tick

    def vessel(self, name: str | int = "") -> Vessel:
        """Return a vessel by her name or her index."""
        if isinstance(name, int):
            return self.vessels[name]
        return self.vessels[index_of(name, self.ship, self.setting) if name else 0]

    def order(self, text: str, to: str | int = "") -> str:
        """Give an order, which takes effect on the next tick. Return it repeated back, or raise OrderRefused."""
        return obey(self.vessel(to), orders.parse(text)).text

    def advance(self, ticks: int = 1) -> list[Entry]:
        """Sail on by ticks of 0.02 s. Return what happened meanwhile: contacts, groundings and the like."""
        entries, tick = self._take_events(), self.tick
        end = tick + int(ticks)
        while tick < end:
            next_look = min(ship.notes.next_look for ship in self._ships)
            tick += self._run(max(min(next_look, end) - tick, 1))
            entries += self._take_events()
            if tick >= next_look:
                due = [ship for ship in self._ships if ship.notes.next_look <= tick]
                entries += [entry for ship in due for entry in gather_reports(ship)]
        for vessel in self.vessels:
            if not math.isfinite(vessel.live.body.u):
                raise InputError(
                    f"{vessel.name}: the model cannot follow this ship. Check her figures and their units."
                )
        return entries

    def sail(self, seconds: float, every_s: float = 1.0, of: str = "") -> dict[str, Floats]:
        """Sail on, and return her track from now to the end as one array for each key."""
        end, stride = self.tick + round(seconds * TICKS_PER_SECOND), max(round(every_s * TICKS_PER_SECOND), 1)
        states = [self.state(of)]
        while self.tick < end:
            self.advance(min(stride, end - self.tick))
            states.append(self.state(of))
        return {key: np.array([getattr(state, key) for state in states]) for key in TRACK_KEYS}

    def state(self, of: str | int = "") -> State:
        """Return a vessel's published state."""
        return read_state(self.vessel(of))

    def save(self) -> dict[str, Any]:
        """Return everything that changes, as plain data."""
        last_touch = self._world.last_touch
        touches = [[int(a), int(b), int(last_touch[a, b])] for a, b in np.argwhere(last_touch != NEVER)]
        others = [dump_state(vessel.live) for vessel in self.vessels[1:]]
        notes = msgspec.to_builtins([ship.notes for ship in self._ships])
        overrides = msgspec.to_builtins(self._editor.overrides, str_keys=True)
        return dump_state(self.live) | {"others": others, "touched": touches, "notes": notes, "amendments": overrides}

    def restore(self, saved: dict[str, Any]) -> None:
        """Go back to what `save` returned."""
        self._editor.apply(msgspec.convert(saved.get("amendments", {}), Overrides, str_keys=True))
        load_state(self.live, saved)
        self._world.last_touch[:] = NEVER
        for vessel, solid, tick in saved.get("touched", ()):
            self._world.last_touch[vessel, solid] = tick
        for ship, notes in zip(self._ships, saved.get("notes") or [{}] * len(self._ships), strict=True):
            ship.notes.copy_from(msgspec.convert(notes, CrewNotes))
        if "others" in saved:
            for other, own in zip(self.vessels[1:], saved["others"], strict=True):
                load_state(other.live, own)
        elif self.setting.tugs:  # saved before tugs were vessels
            for tug in self.vessels[1:]:
                water = saved["water"] | {"aground": False, "mark_hit": -1}
                load_state(tug.live, {"air": saved["air"], "water": water})
            self._place_tugs()
        self._event_counts[:] = 0

    def _run(self, ticks: int) -> int:
        """Sail until the ticks are done or something happens, and return the ticks that were sailed."""
        if self._con_tugs is None or ticks == 0:
            return self.stepper(self._world, ticks, self.step)
        start, done = self.tick, 0
        while done < ticks and not (done and any(self._event_counts.tolist())):
            done += self.stepper(self._world, ticks - done, self.step)
            if (start + done) % SURVEY_TICKS == 0:
                self._con_tugs(self._world, self.step)
        return done

    def _take_events(self) -> list[Entry]:
        entries: list[Entry] = []
        for vessel, count in zip(self.vessels, self._event_counts.tolist(), strict=True):
            if count:
                for event in self._world.scratches.events[vessel.index, :count]:
                    entries += entries_for(event, vessel)
                self._event_counts[vessel.index] = 0
        return entries

    def resurvey(self) -> None:
        """Survey the depth, the banks and the current again, after a vessel has been put somewhere by hand."""
        self._event_counts[:] = 0
        for vessel in self.vessels:
            vessel.live.water.aground, vessel.live.water.mark_hit = False, -1
        self._run(0)

    def _place_tugs(self) -> None:
        for number in range(len(self.setting.tugs)):
            put_on_station(self._world, number)
        self.resurvey()
        for tug in self._world.environment.tugs:
            get_under_way(self._world, tug.vessel)

    def _place_vessels(self) -> None:
        for vessel in self._ships:
            body = vessel.live.body
            body.north, body.east = start_position(vessel.start, self.harbour)
            body.heading = vessel.start.heading_deg * DEGREE
        for _ in range(3):  # the first surveys find the current and the banks, and the last her squat
            for vessel in self._ships:
                _set_speed(vessel)
            self.resurvey()
        for vessel in self._ships:
            _set_speed(vessel)
            start_moored(vessel, vessel.start.lines)
            _start_engines(vessel)
        if self.setting.tugs:
            self._place_tugs()


def _set_weather(vessel: Vessel) -> None:
    """Give a vessel the setting's weather. Every vessel has the same seed, and so the same gusts."""
    air, given_weather = vessel.live.air, vessel.setting.weather
    weather.set_wind(vessel.live, orders.Wind(given_weather.wind_kn, given_weather.wind_from_deg))
    weather.set_current(vessel.live, orders.Current(given_weather.current_kn, given_weather.current_to_deg))
    air.visibility, air.gustiness = given_weather.visibility_m, given_weather.gusts_percent / 100
    air.shiftiness = given_weather.gust_shift_deg * DEGREE
    digest = hashlib.sha256(str(vessel.setting.seed).encode()).digest()  # so that seeds 1 and 2 share nothing
    air.rng = int.from_bytes(digest[:8]) % (MODULUS - 1) + 1
    advance_gusts(air, math.inf)


def _set_speed(vessel: Vessel) -> None:
    body, water = vessel.live.body, vessel.live.water
    u, body.v = along_ship(pose_of(body), water.north, water.east)
    body.u = u + vessel.start.speed_kn * KNOT


def _start_engines(vessel: Vessel) -> None:
    model, live, start = vessel.ship.model, vessel.live, vessel.start
    if not len(model.propellers):
        return
    if not start.telegraph:
        hold_speed(model, live, start.speed_kn * KNOT)
        return
    if not isinstance(order := orders.parse(start.telegraph), orders.Ring):
        raise OrderRefused(f"'{start.telegraph}' is not an engine order. Write 'stop' or 'slow ahead', say.")
    obey(vessel, order)
    run_engines_at(model, live, live.shafts[0].setting)
