"""The server serves a live run or a replay, and can switch from either to the other."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from scenarios.definition.scenario import Scenario
from scenarios.library.built_in import save_best_score
from scenarios.recording.playback import Playback
from scenarios.recording.reader import Recording, read_recording
from scenarios.recording.writer import Recorder, claim_free_path, new_recording_path
from scenarios.running.run import Run
from sim import orders
from sim.base.errors import NotNow
from sim.geo.route import Route
from sim.link.messages import History, LeadUp, Setup
from sim.nmea.track_pilot import PLOTTER
from sim.orders import directives
from sim.orders.crew import weather
from sim.readings.bell_book import pupil_in
from sim.readings.lookups import route_in
from sim.readings.published import Entry, State


class ServedRun:
    """This is the server's `SwitchableSource`. It passes calls to `current`, which seeking or restarting replaces."""

    def __init__(self, current: Run | Playback, *, beside: Path | None = None) -> None:
        """Serve `current`. Further recordings are named after `beside`, or else go to the user's folder."""
        self.current, self.switch_count, self._beside = current, 0, beside
        self._scenario = current.scenario if isinstance(current, Run) else None
        self._pupils: dict[int, str] = {}  # by vessel; a pupil keeps his name after a rewind or a restart
        self._routes: dict[int, Route | None] = {}  # likewise, so that going back does not lose one that was drawn
        self._may_set_best_score = isinstance(current, Run) and not current.demo  # only if it is sailed whole, by hand

    @property
    def tick(self) -> int:
        return self.current.tick

    @property
    def finished(self) -> bool:
        return self.current.finished

    @property
    def vessel_count(self) -> int:
        return self.current.vessel_count

    def find(self, name: str) -> int:
        return self.current.find(name)

    def tugs_by_hand(self) -> list[int]:
        return self.current.tugs_by_hand()

    def setup(self, vessel: int = 0) -> Setup:
        return self.current.setup(vessel)

    def state(self, vessel: int = 0) -> State:
        state = self.current.state(vessel)
        if state.status and (path := self._recording_path()):
            state.status.recording = str(path.absolute())
        return state

    def fleet(self) -> list[State]:
        return self.current.fleet()

    def history(self, first_entry: int, first_fix: int, vessel: int = 0) -> History:
        return self.current.history(first_entry, first_fix, vessel)

    def checkpoint(self) -> dict[str, Any] | None:
        return self.current.checkpoint()

    def lead_up(self) -> LeadUp | None:
        return self.current.lead_up()

    def set_route(self, route: Route | None, by: str, vessel: int = 0) -> None:
        self.current.set_route(route, by, vessel)
        self._routes[vessel] = route

    def order(self, text: str, by: str, vessel: int = 0) -> str:
        reply = self.current.order(text, by, vessel)
        order = orders.parse(text)
        if isinstance(order, directives.Pupil):
            self._pupils[vessel] = order.name
        cons_another_vessel = vessel and not isinstance(order, directives.Directive)
        if isinstance(order, directives.Interference) or by == PLOTTER or cons_another_vessel:
            self._may_set_best_score = False  # it is no longer the exercise as set
        return reply

    def sea_precomputation(self, order: directives.SeaChange) -> Callable[[], object] | None:
        if isinstance(self.current, Playback):
            return None
        return weather.sea_precomputation(self.current.simulation.vessels[0], order)

    def add_entry(self, kind: str, text: str) -> None:
        if isinstance(self.current, Run) and not self.current.result:
            self.current.log_with_checkpoint(Entry(self.tick, kind, text))

    def advance(self, ticks: int) -> None:
        self.current.advance(ticks)
        if self._may_set_best_score and isinstance(self.current, Run) and self.current.result:
            self._may_set_best_score = False
            save_best_score(self.current.scenario, self.current.result)

    def seek(self, tick: int) -> None:
        if isinstance(self.current, Playback):
            self.current.seek(tick)
        else:
            self._switch(Playback(self._read_recording(), tick))

    def take_over(self, tick: int) -> None:
        recording = self._read_recording()
        tick = min(max(tick, 0), recording.last_tick)
        if recording.result and tick == recording.last_tick:
            raise NotNow("The exercise ends here. Go back a little, and take over there.")
        scenario = self._scenario = self._scenario or recording.scenario
        self._switch(Run.resume(recording, scenario, tick, self._new_recorder(scenario)))

    def restart(self, *, demo: bool) -> None:
        scenario = self._scenario = self._scenario or self._read_recording().scenario
        if demo and not scenario.spec.demo:
            raise NotNow("This scenario has no demonstration.")
        run = Run(scenario, demo=demo)
        run.begin(self._new_recorder(scenario))
        self._switch(run)
        self._may_set_best_score = not demo

    def close(self) -> None:
        self.current.close()

    def _recording_path(self) -> Path | None:
        if isinstance(self.current, Playback):
            return self.current.recording.path
        recorder = self.current.log.recorder
        return recorder.path if recorder and not recorder.warning else None

    def _read_recording(self) -> Recording:
        if isinstance(self.current, Playback):
            return self.current.recording
        self.current.record_moment()
        if not (path := self._recording_path()) or not path.is_file():
            raise NotNow("This run is not being recorded, so there is nothing to go back to.")
        return read_recording(path)

    def _new_recorder(self, scenario: Scenario) -> Recorder:
        return Recorder(claim_free_path(self._beside) if self._beside else new_recording_path(scenario.name))

    def _switch(self, to: Run | Playback) -> None:
        self.current.close()
        self.current, self.switch_count, self._may_set_best_score = to, self.switch_count + 1, False
        if isinstance(to, Run):
            for vessel, name in self._pupils.items():
                if pupil_in(to.log.books[vessel]) != name:
                    to.order(f"pupil {name}", "server", vessel)
            for vessel, route in self._routes.items():
                if route_in(to.log.books[vessel], None if vessel else to.scenario.route) != route:
                    to.set_route(route, "server", vessel)
