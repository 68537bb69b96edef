"""An exercise adds two things to a simulation: a state of its own, and the orders that no person gives."""

import math
from collections.abc import Iterator, Sequence

from msgspec import Struct, field

from scenarios.definition.scenario import Scenario
from scenarios.definition.script import Script, ScriptProgress, orders_of
from scenarios.pilot.advice import Adviser, AdviserState
from scenarios.pilot.coxswain import COXSWAIN, Coxswains, CoxswainState
from scenarios.pilot.human_error import lateness_s
from scenarios.pilot.pilot import Pilot, PilotState
from scenarios.recording.lines import Assistance
from scenarios.running.log import RunLog
from scenarios.scoring.examiner import ScoringState
from sim.base.units import TICKS_PER_SECOND
from sim.readings.published import Entry, State
from sim.simulation import Simulation


class ExerciseState(Struct):
    """This holds all that changes in a run besides the simulation. `name=` gives a field's key in a checkpoint."""

    progress: ScriptProgress = field(default_factory=ScriptProgress)
    scoring: ScoringState = field(default_factory=ScoringState, name="marks")
    pilot: PilotState = field(default_factory=PilotState, name="intent")
    adviser: AdviserState = field(default_factory=AdviserState, name="following")
    assistance: Assistance = field(default_factory=Assistance)
    conned_by: dict[int, str] = {}  # who gave each tug her last conning order
    boats: dict[int, CoxswainState] = {}  # by the pilot boat's index among the vessels
    withheld: tuple[str, ...] | None = None  # the aids that the bridge does not show; None means the scenario's own
    late_orders: list[tuple[int, tuple[str, ...], int]] = field(default=[], name="unsaid")  # tick, orders, vessel

    def withheld_aids(self, scenario: Scenario) -> tuple[str, ...]:
        return scenario.spec.withheld if self.withheld is None else self.withheld


DueOrders = tuple[Sequence[str], str, int]  # the orders, who gives them, and the vessel that is to obey


class AutomaticOrders:
    """This gathers the orders of the script, the automatic pilot and the pilot boats' coxswains."""

    def __init__(
        self, scenario: Scenario, simulation: Simulation, log: RunLog, exercise: ExerciseState, *, demo: bool,
        with_adviser: bool,
    ) -> None:  # fmt: skip
        spec = scenario.spec
        self._scenario, self._log, self._exercise = scenario, log, exercise
        self.script = Script(scenario, spec.events + spec.demo if demo else spec.events, exercise.progress)
        self.pilot = Pilot(scenario, simulation, exercise.pilot)
        self.coxswains = Coxswains(scenario, simulation, exercise.boats)
        self.adviser = Adviser(scenario, simulation, exercise.adviser) if spec.demo and with_adviser else None

    def note_objective_met(self, tick: int) -> None:
        """Release the events that wait for the objective that has just been met."""
        name = self._scenario.awaitable_objectives.get(self._exercise.scoring.met - 1, "")
        self.script.finish(name, tick)
        if self.adviser:
            self.adviser.cue(name)

    def due(self, state: State) -> Iterator[DueOrders]:
        """Yield the orders that are due now. Give each before asking for the next, which may depend on it."""
        late = self._exercise.late_orders
        while late and late[0][0] <= state.tick:
            _, texts, vessel = late.pop(0)
            yield texts, "pilot", vessel
        yield from self._follow_script(state)
        if state.tick % TICKS_PER_SECOND:
            return
        if self.adviser:
            self.adviser.watch(state)
        self.script.finish(self.pilot.watch(state), state.tick)
        for call in self.pilot.con(state):
            self._log_reason(call.why, state.tick)
            yield from self._give_or_delay(call.orders, state.tick, most_late_s=self.pilot.stride_s - 1)
        for turn in self.coxswains.con(state, self._exercise.scoring.met):
            if turn.call:
                self._log.add(Entry(state.tick, "message", turn.call, by=COXSWAIN), to_all=True)
            yield turn.orders, COXSWAIN, turn.vessel

    def _follow_script(self, state: State) -> Iterator[DueOrders]:
        for index in self.script.fire_due_events(state):
            event = self.script.events[index]
            self._log_reason(event.why, state.tick)
            if index < len(self._scenario.spec.events):
                yield orders_of(event), "script", self._scenario.find(event.to)
            else:  # it belongs to the demonstration
                yield from self._give_or_delay(orders_of(event), state.tick, self._scenario.find(event.to))
            if event.follow or event.lay_alongside:
                self.pilot.start_task(index, state)

    def _give_or_delay(
        self, texts: Sequence[str], tick: int, vessel: int = 0, most_late_s: float = math.inf
    ) -> Iterator[DueOrders]:
        """Yield the pilot's orders now, or queue them if he is late. They keep their turn, however late each is."""
        if not texts:
            return
        spec, late = self._scenario.spec, self._exercise.late_orders
        late_s = int(min(lateness_s(spec.pilot, spec.seed, tick), most_late_s))
        if late_s or late:
            late.append((tick + late_s * TICKS_PER_SECOND, tuple(texts), vessel))
        else:
            yield texts, "pilot", vessel

    def _log_reason(self, why: str, tick: int) -> None:
        if why:
            self._log.add(Entry(tick, "message", f"Pilot: {why}", by="pilot"))
