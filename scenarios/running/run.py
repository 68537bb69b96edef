"""A run is one sailing of a scenario, at any pace.

`Run` advances the simulation and takes orders. At each whole second, and whenever an event falls due, it stops between
two ticks. There the `Examiner` judges her, the `RunLog` keeps a frame, and `AutomaticOrders` says what to order.
"""

from collections.abc import Callable, Sequence
from typing import Any

import msgspec

from scenarios.definition.scenario import Scenario
from scenarios.pilot.coxswain import COXSWAIN
from scenarios.recording.lines import FORMAT, Assistance, CheckpointLine, EndLine, EntryLine, RecordingLine
from scenarios.recording.reader import Recording
from scenarios.recording.writer import Recorder
from scenarios.running.briefing import setup_of
from scenarios.running.exercise import AutomaticOrders, ExerciseState
from scenarios.running.log import RunLog
from scenarios.scoring.examiner import Examiner, OtherScores, result_of, running_score
from sim import orders
from sim.base.errors import InputError, NotNow, OrderRefused
from sim.base.units import TICK, TICKS_PER_SECOND, format_clock
from sim.geo.route import Route
from sim.link.messages import History, Setup
from sim.orders import directives
from sim.orders.crew.failures import discovered_failures
from sim.orders.crew.obey import obey
from sim.orders.crew.towing import has_automatic_master
from sim.readings.bell_book import entry_for_order
from sim.readings.instruments import read_state
from sim.readings.lookups import ROUTE, route_entry
from sim.readings.published import Entry, Result, State, Status
from sim.simulation import Simulation

_CHECKPOINT_TICKS = 60 * TICKS_PER_SECOND
_FOR_EVERY_BOOK = directives.ConditionsChange | directives.Withhold | directives.Message | directives.Marker
_UNSCRIPTED = ("bridge", "instructor", "server", "plotter")  # on resuming, the script and the pilot give theirs again


class Run:
    """This sails a scenario. Make it and call `begin`, or else make it with `resume`.

    From `tick` down to `close` its methods are those of `sim.link.source.Source`, where they are explained.
    """

    def __init__(self, scenario: Scenario, *, demo: bool = False, with_adviser: bool = True) -> None:
        self.scenario, self.vessel_count, self.find = scenario, len(scenario.names), scenario.find
        self.simulation = Simulation(scenario.ship, scenario.harbour, scenario.spec, scenario.others)
        self.log = RunLog(scenario, self.simulation)
        self.entries = self.log.books[0]  # own ship's bell book
        self.result: Result | None = None
        self._other_scores, self._with_adviser = OtherScores(scenario), with_adviser
        self._on_frame: Callable[[State], None] | None = None
        self._watched_vessel = 0
        self._set_exercise(ExerciseState(), demo=demo)

    def begin(
        self, recorder: Recorder | None = None, on_frame: Callable[[State], None] | None = None, vessel: int = 0
    ) -> None:
        """Do all that happens at tick 0. From now on, `on_frame` is given the state of `vessel` every second."""
        self._on_frame, self._watched_vessel = on_frame, vessel
        if recorder:
            self.log.begin_recording(recorder, demo=self.demo)
        self._simulate(0)
        self._act_between_ticks()
        self.log.flush()

    @classmethod
    def resume(cls, recording: Recording, scenario: Scenario, tick: int, recorder: Recorder | None) -> "Run":
        """Return a recorded run at a tick, sailed there from the checkpoint before it, for a person to take over."""
        lines = recording.lines
        checkpoints = {index: line for index, line in enumerate(lines) if isinstance(line, CheckpointLine)}
        start = max((index for index, line in checkpoints.items() if line.tick <= tick), default=None)
        if start is None:
            raise NotNow("The recording has no checkpoint before that moment.")
        run, saved, latest = cls(scenario), checkpoints[start], checkpoints[max(checkpoints)]
        try:
            run.simulation.restore(saved.simulation)
            run._set_exercise(msgspec.convert(saved.exercise, ExerciseState, str_keys=True), demo=saved.demo)
            assistance = msgspec.convert(latest.exercise.get("assistance", {}), Assistance)
            run.tugs_by_hand()  # if they are not tugs, it fails here and not in the server
        except (ValueError, TypeError, AttributeError, OverflowError, IndexError):
            raise InputError(
                f"{recording.path}: its checkpoint at {format_clock(tick * TICK)} is damaged. Try another moment."
            ) from None
        header = msgspec.structs.replace(recording.header, format=FORMAT, vessels=scenario.names)
        run.log.resume([header, *lines[: start + 1]], recorder)
        run._replay(lines[start:], tick)
        assistance.altered = run.exercise.assistance.altered  # going back undoes the later alterations, and only those
        run.exercise.assistance = assistance
        if run.demo:
            assistance.demonstrated_until = tick
            run.exercise.pilot.task, run.exercise.late_orders = None, []
            run._set_exercise(run.exercise, demo=False)
        elif tick < recording.last_tick:
            assistance.rewound.append((recording.last_tick, tick))
        run.log_with_checkpoint(
            Entry(run.tick, "report", f"Taken over at {format_clock(run.tick * TICK)}"), to_all=True
        )
        run.log.flush()
        return run

    @property
    def tick(self) -> int:
        return self.simulation.tick

    @property
    def finished(self) -> bool:
        return self.result is not None

    def advance(self, ticks: int) -> None:
        tick = self.tick
        end = tick + ticks
        while tick < end and not self.result:
            next_second = (tick // TICKS_PER_SECOND + 1) * TICKS_PER_SECOND
            stop = int(min(next_second, self._automatic.script.next_due_tick(tick), self.scenario.last_tick))
            self._simulate(min(stop, end) - tick)
            if (tick := min(stop, end)) == stop:
                self._act_between_ticks()
        self.log.flush()

    def order(self, text: str, by: str, vessel: int = 0) -> str:
        order, aboard, exercise = orders.parse(text), self.simulation.vessels[vessel], self.exercise
        if self.result and not isinstance(order, directives.Note | directives.Pupil):
            raise NotNow("The exercise is over.")
        if isinstance(order, orders.AskPilot) and self._automatic.adviser and not vessel:
            if self.demo:
                raise NotNow("The pilot has the con, and is giving his orders himself.")
            advice = f"Pilot: {self._automatic.adviser.advice(self.simulation.state())}"
            exercise.assistance.asked.append(self.tick)
            self.log_with_checkpoint(Entry(self.tick, "message", advice, by=by), said=text)
            return advice

        alarms = discovered_failures(aboard.live.faults)
        answer = obey(aboard, order)
        # The bridge is not told of a surprise, unless it raises an alarm, as a blackout does, or clears one.
        unseen = isinstance(order, directives.Unannounced) and discovered_failures(aboard.live.faults) == alarms
        by = "instructor" if by == "bridge" and isinstance(order, orders.Directive) else by
        entry = entry_for_order(order, answer, aboard, by, unseen=unseen)
        self.log.add(entry, said=text, to_all=isinstance(order, _FOR_EVERY_BOOK))
        if isinstance(order, orders.Whistle) and not vessel:
            self.examiner.hear(order.blasts, self.tick)
            exercise.adviser.sounded[order.blasts] = self.tick
        if isinstance(order, orders.Whistle | orders.Bell):
            self.log.add_signal(order, entry)
        if isinstance(order, orders.ConningOrder) and aboard.tug_number is not None:
            exercise.conned_by[vessel] = by
        if isinstance(order, orders.ConningOrder) and by not in (COXSWAIN, "script", "pilot"):
            self._automatic.coxswains.relieve(vessel)
        if isinstance(order, directives.Interference) and by == "instructor":
            exercise.assistance.altered.append(self.tick)
        if isinstance(order, directives.Withhold):
            others = tuple(aid for aid in exercise.withheld_aids(self.scenario) if aid not in order.aids)
            exercise.withheld = others + order.aids if order.withheld else others
        return answer.text

    def set_route(self, route: Route | None, by: str, vessel: int = 0) -> None:
        if self.result:
            raise NotNow("The exercise is over.")
        self.log.add(route_entry(self.tick, route, by, vessel))

    def tugs_by_hand(self) -> list[int]:
        if self.result:
            return []
        scripts = ("script", "pilot") if self.demo else ("script",)  # a demonstration stops when it is taken over
        taken = (tug for tug, by in self.exercise.conned_by.items() if by not in scripts)
        return [tug for tug in taken if not has_automatic_master(self.simulation.vessels[tug])]

    def setup(self, vessel: int = 0) -> Setup:
        return setup_of(self.scenario, vessel)

    def state(self, vessel: int = 0) -> State:
        state = self.simulation.state(vessel)
        own_score = self.result.score if self.result else running_score(self.examiner, state.t_s)
        state.status = Status(
            mode="demo" if self.demo else "live",
            end_s=self.scenario.spec.duration_s,
            entries=len(self.log.books[vessel]),
            goals=self.examiner.goals(),
            result=self.result,
            scores=(own_score, *self._other_scores.scores(self.log.books)),
            withheld=self.exercise.withheld_aids(self.scenario),
            warning=self.log.recorder.warning if self.log.recorder else "",
        )
        return state

    def fleet(self) -> list[State]:
        return [read_state(vessel, lookout=False) for vessel in self.simulation.vessels]

    def history(self, first_entry: int, first_fix: int, vessel: int = 0) -> History:
        return History(self.log.books[vessel][first_entry:], self.log.tracks[vessel][first_fix:])

    def checkpoint(self) -> dict[str, Any]:
        return self.simulation.save()

    def lead_up(self) -> None:
        return None

    def close(self) -> None:
        self.record_moment()
        if self.log.recorder:
            self.log.recorder.close()

    def record_moment(self) -> None:
        """Bring the recording up to this very tick."""
        if not self.result and self.tick % TICKS_PER_SECOND:
            self.log.add_frame(self.state())
        self.log.flush()

    def log_with_checkpoint(self, entry: Entry, said: str = "", *, to_all: bool = False) -> None:
        """Log an entry that replaying the orders would not bring back. The checkpoint keeps it through a rewind."""
        self.log.add(entry, said, to_all=to_all)
        self.log.add_checkpoint(self.exercise, demo=self.demo)

    def _set_exercise(self, exercise: ExerciseState, *, demo: bool) -> None:
        self.exercise, self.demo = exercise, demo
        self.examiner = Examiner(self.scenario, exercise.scoring)
        self._automatic = AutomaticOrders(
            self.scenario, self.simulation, self.log, exercise, demo=demo, with_adviser=self._with_adviser
        )
        self.pilot = self._automatic.pilot

    def _simulate(self, ticks: int) -> None:
        for entry in self.simulation.advance(ticks):
            self.log.add(entry)
            self.examiner.note(entry)

    def _act_between_ticks(self) -> None:
        state = self.state()
        on_the_second, is_last = state.tick % TICKS_PER_SECOND == 0, state.tick >= self.scenario.last_tick
        if on_the_second and (met := self.examiner.watch(state, self.exercise.progress.done)):
            self.log.add(Entry(state.tick, "objective", met), to_all=True)
            self._automatic.note_objective_met(state.tick)
            state = self.state()
        if on_the_second or is_last:
            self.log.add_frame(state)
            if self._on_frame:
                self._on_frame(self.state(self._watched_vessel) if self._watched_vessel else state)
        if is_last or (on_the_second and self.examiner.is_decided):
            result = result_of(self.examiner, state.t_s)
            self.result = msgspec.structs.replace(result, remarks=self.exercise.assistance.remarks())
            self.log.add_line(EndLine(state.tick, self.result))
            return
        for due in self._automatic.due(state):
            self._give_orders(*due)
        if state.tick % _CHECKPOINT_TICKS == 0:
            self.log.add_checkpoint(self.exercise, demo=self.demo)

    def _replay(self, lines: Sequence[RecordingLine], tick: int) -> None:
        """Sail on to a tick, with the orders that people gave before it and the routes that they set up to it."""
        for entry, said in ((line.entry, line.said) for line in lines if isinstance(line, EntryLine)):
            if said and entry.by in _UNSCRIPTED and entry.tick < tick:
                self.advance(entry.tick - self.tick)
                self._give_orders([said], entry.by, entry.vessel)
            elif entry.kind == ROUTE and entry.tick <= tick:
                self.advance(entry.tick - self.tick)
                self.log.add(entry)
        self.advance(tick - self.tick)

    def _give_orders(self, texts: Sequence[str], by: str, vessel: int) -> None:
        """Give each order, and log any refusal. The bridge is not told of a surprise that was refused."""
        for text in texts:
            try:
                self.order(text, by, vessel)
            except OrderRefused as refusal:
                words = f"Refused '{text}': {refusal}"
                self.log.add(Entry(self.tick, "report", words, by=by, vessel=vessel, unseen=_is_interference(text)))


def _is_interference(text: str) -> bool:
    try:
        return isinstance(orders.parse(text), directives.Interference)
    except OrderRefused:
        return False
