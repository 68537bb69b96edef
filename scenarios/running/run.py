"""One sailing of a scenario, with its script, its examiner and its recording. It may go at any pace."""

import math
from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import msgspec

from scenarios.definition.scenario import Scenario
from scenarios.definition.script import Script, ScriptProgress, orders_of
from scenarios.pilot.advice import Adviser, AdviserState
from scenarios.pilot.coxswain import COXSWAIN, Coxswains, CoxswainState
from scenarios.pilot.human_error import lateness_s
from scenarios.pilot.pilot import Pilot, PilotState
from scenarios.recording.assistance import Assistance
from scenarios.recording.lines import CheckpointLine, EndLine, EntryLine, HeaderLine, RecordingLine, fixes_of, frame_of
from scenarios.recording.reader import FIX_TICKS
from scenarios.recording.writer import Recorder
from scenarios.running.briefing import setup_of
from scenarios.running.log import ORDERS_FOR_ALL, BellBooks, is_refusal_unseen, is_unseen
from scenarios.scoring.examiner import Examiner, ScoringState
from scenarios.scoring.points import OtherScores, result_of, running_score
from sim import orders
from sim.base.errors import NotNow, OrderRefused
from sim.base.units import TICKS_PER_SECOND
from sim.geo.route import Route
from sim.link.messages import History, Setup, TrackFix
from sim.orders import directives
from sim.orders.crew.failures import discovered_failures
from sim.orders.crew.obey import obey
from sim.orders.crew.towing import has_automatic_master
from sim.physics import fingerprint
from sim.readings.bell_book import entry_for_order
from sim.readings.instruments import read_state
from sim.readings.lookups import route_entry
from sim.readings.published import Entry, Result, State, Status
from sim.simulation import Simulation

CHECKPOINT_TICKS = 60 * TICKS_PER_SECOND


class ExerciseState(msgspec.Struct):
    """What changes in a run besides the simulation."""

    progress: ScriptProgress = msgspec.field(default_factory=ScriptProgress)
    marks: ScoringState = msgspec.field(default_factory=ScoringState)
    intent: PilotState = msgspec.field(default_factory=PilotState)
    following: AdviserState = msgspec.field(default_factory=AdviserState)
    assistance: Assistance = msgspec.field(default_factory=Assistance)
    conned_by: dict[int, str] = {}  # who gave each tug her last conning order
    boats: dict[int, CoxswainState] = {}  # by the pilot boat's place among the vessels
    withheld: tuple[str, ...] | None = None  # None while they are the scenario's
    unsaid: list[tuple[int, tuple[str, ...], int]] = []  # a late pilot's orders, each with its tick and its vessel


class Run:
    def __init__(self, scenario: Scenario, *, demo: bool = False) -> None:
        """Call `begin` before anything else."""
        self.scenario = scenario
        self.simulation = Simulation(scenario.ship, scenario.harbour, scenario.spec, scenario.others)
        self.bell_books = BellBooks(scenario)
        self._other_scores = OtherScores(scenario)
        self.tracks: list[list[TrackFix]] = [[] for _ in scenario.names]
        self.result: Result | None = None
        self.recorder: Recorder | None = None
        self.on_frame: Callable[[State], None] | None = None
        self.watched = 0  # the vessel whose states `on_frame` is given
        self.cast(ExerciseState(), demo=demo)

    def cast(self, exercise: ExerciseState, *, demo: bool) -> None:
        plan = self.scenario.spec
        self.exercise, self.demo = exercise, demo
        self.script = Script(self.scenario, plan.events + plan.demo * demo, exercise.progress)
        self.examiner = Examiner(self.scenario, exercise.marks)
        self.pilot = Pilot(self.scenario, self.simulation, exercise.intent)
        self.coxswains = Coxswains(self.scenario, self.simulation, exercise.boats)
        self.adviser = Adviser(self.scenario, self.simulation, exercise.following) if plan.demo else None

    def begin(self, recorder: Recorder | None = None) -> None:
        self.recorder = recorder
        if recorder:
            header = HeaderLine(
                physics=fingerprint.physics(),
                machine=fingerprint.machine(),
                made=datetime.now(UTC).isoformat(timespec="seconds"),
                demo=self.demo,
                origin=Path(self.scenario.document.origin).name,
                scenario=self.scenario.document.data,
                setup=self.setup(),
                vessels=self.scenario.names,
            )
            recorder.write(header)
        self._sail(0)
        self._beat()
        self.advance(0)

    @property
    def tick(self) -> int:
        return self.simulation.tick

    @property
    def finished(self) -> bool:
        return self.result is not None

    @property
    def entries(self) -> list[Entry]:
        """Own ship's bell book."""
        return self.bell_books.books[0]

    @property
    def vessel_count(self) -> int:
        return len(self.scenario.names)

    def find(self, name: str) -> int:
        return self.scenario.find(name)

    def advance(self, ticks: int) -> None:
        tick = self.tick
        end = tick + ticks
        while tick < end and not self.result:
            second = (tick // TICKS_PER_SECOND + 1) * TICKS_PER_SECOND
            beat = int(min(second, self.script.next_due_tick(tick), self.scenario.last_tick))
            self._sail(min(beat, end) - tick)
            if (tick := min(beat, end)) == beat:
                self._beat()
        if self.recorder:
            self.recorder.flush()

    def order(self, text: str, by: str, vessel: int = 0) -> str:
        order, faults = orders.parse(text), self.simulation.vessels[vessel].live.faults
        if self.result and not isinstance(order, directives.Note | directives.Pupil):
            raise NotNow("The exercise is over.")
        if isinstance(order, orders.AskPilot) and self.adviser and not vessel:
            return self._advise(self.adviser, text, by)

        alarms = discovered_failures(faults)
        answer = obey(self.simulation.vessels[vessel], order)
        unseen = is_unseen(order, alarms_changed=discovered_failures(faults) != alarms)
        by = "instructor" if by == "bridge" and isinstance(order, orders.Directive) else by
        entry = entry_for_order(order, answer, self.simulation.vessels[vessel], by, unseen=unseen)
        self.log(entry, said=text, to_all=isinstance(order, ORDERS_FOR_ALL))
        if isinstance(order, orders.Whistle) and not vessel:
            self.examiner.hear(order.blasts, self.tick)
            self.exercise.following.sounded[order.blasts] = self.tick
        if isinstance(order, orders.Whistle | orders.Bell) and (signal := self.bell_books.signal(order, entry)):
            self._enter(signal)
        if isinstance(order, orders.ConningOrder) and self.simulation.vessels[vessel].tug_number is not None:
            self.exercise.conned_by[vessel] = by
        if isinstance(order, orders.ConningOrder) and by not in (COXSWAIN, "script", "pilot"):
            self.coxswains.relieve(vessel)
        if isinstance(order, directives.Interference) and by == "instructor":
            self.exercise.assistance.altered.append(self.tick)
        if isinstance(order, directives.Withhold):
            others = tuple(aid for aid in self.withheld if aid not in order.aids)
            self.exercise.withheld = others + order.aids if order.withheld else others
        return answer.text

    def set_route(self, route: Route | None, by: str, vessel: int = 0) -> None:
        if self.result:
            raise NotNow("The exercise is over.")
        self.log(route_entry(self.tick, route, by, vessel))

    def _advise(self, adviser: Adviser, question: str, by: str) -> str:
        if self.demo:
            raise NotNow("The pilot has the con, and is giving his orders himself.")
        advice = f"Pilot: {adviser.advice(self.simulation.state())}"
        self.exercise.assistance.asked.append(self.tick)
        self.log(Entry(self.tick, "message", advice, by=by), said=question)
        self.record_checkpoint()  # which keeps the asking, however far back she is then taken
        return advice

    @property
    def withheld(self) -> tuple[str, ...]:
        return self.scenario.spec.withheld if self.exercise.withheld is None else self.exercise.withheld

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
            entries=len(self.bell_books.books[vessel]),
            goals=self.examiner.goals(),
            result=self.result,
            scores=(own_score, *self._other_scores.scores(self.bell_books.books)),
            withheld=self.withheld,
            warning=self.recorder.warning if self.recorder else "",
        )
        return state

    def fleet(self) -> list[State]:
        return [read_state(vessel, lookout=False) for vessel in self.simulation.vessels]

    def history(self, first_entry: int, first_fix: int, vessel: int = 0) -> History:
        return History(self.bell_books.books[vessel][first_entry:], self.tracks[vessel][first_fix:])

    def checkpoint(self) -> dict[str, Any]:
        return self.simulation.save()

    def lead_up(self) -> None:
        return None

    def close(self) -> None:
        self.record_moment()
        if self.recorder:
            self.recorder.close()

    def record_moment(self) -> None:
        """Bring the recording up to this very tick."""
        if not self.result and self.tick % TICKS_PER_SECOND:
            self._record_frame(self.state())
        self.advance(0)

    def log(self, entry: Entry, said: str = "", *, to_all: bool = False) -> None:
        self._enter(self.bell_books.addressed(entry, said, to_all=to_all))

    def plot(self, state: State) -> None:
        """Add to every vessel's track, if a fix is due."""
        if state.tick % FIX_TICKS == 0:
            for vessel, fix in fixes_of(state).items():
                self.tracks[vessel].append(fix)

    def record_checkpoint(self) -> None:
        if self.recorder:
            exercise = msgspec.to_builtins(self.exercise, str_keys=True)
            self._record(
                CheckpointLine(tick=self.tick, demo=self.demo, simulation=self.checkpoint(), exercise=exercise)
            )

    def _enter(self, line: EntryLine) -> None:
        self.bell_books.enter(line)
        self._record(line)

    def _record_frame(self, state: State) -> None:
        if self.recorder:
            self.recorder.write(frame_of(self.simulation, state))

    def _record(self, line: RecordingLine) -> None:
        if self.recorder:
            self.recorder.write(line)

    def _sail(self, ticks: int) -> None:
        for entry in self.simulation.advance(ticks):
            self.log(entry)
            self.examiner.note(entry)

    def _beat(self) -> None:
        """All that happens between ticks: on each second, when an event falls due, and at the end."""
        state = self.state()
        on_the_second, last = state.tick % TICKS_PER_SECOND == 0, state.tick >= self.scenario.last_tick
        if on_the_second and (met := self.examiner.watch(state, self.exercise.progress.done)):
            self.log(Entry(state.tick, "objective", met), to_all=True)
            self._cue(self.scenario.awaitable_objectives.get(self.exercise.marks.met - 1, ""))
            state = self.state()
        if on_the_second or last:
            self._keep_frame(state)
        if last or (on_the_second and self.examiner.is_decided):
            result = result_of(self.examiner, state.t_s)
            self.result = msgspec.structs.replace(result, remarks=self.exercise.assistance.remarks())
            self._record(EndLine(state.tick, self.result))
            return
        while self.exercise.unsaid and self.exercise.unsaid[0][0] <= state.tick:
            _, texts, vessel = self.exercise.unsaid.pop(0)
            self.give(texts, "pilot", vessel)
        self._follow_script(state)
        if on_the_second and self.adviser:
            self.adviser.watch(state)
        if on_the_second:
            self.script.finish(self.pilot.watch(state), state.tick)
            for word in self.pilot.con(state):
                self._explain(word.why)
                self._say(word.orders, most_late_s=self.pilot.stride_s - 1)
            for turn in self.coxswains.con(state, self.exercise.marks.met):
                if turn.call:
                    self.log(Entry(self.tick, "message", turn.call, by=COXSWAIN), to_all=True)
                self.give(turn.orders, COXSWAIN, turn.vessel)
        if state.tick % CHECKPOINT_TICKS == 0:
            self.record_checkpoint()

    def _cue(self, name: str) -> None:
        self.script.finish(name, self.tick)
        if self.adviser:
            self.adviser.cue(name)

    def _keep_frame(self, state: State) -> None:
        self._record_frame(state)
        self.plot(state)
        if self.on_frame:
            self.on_frame(self.state(self.watched) if self.watched else state)

    def _follow_script(self, state: State) -> None:
        for index in self.script.fire_due_events(state):
            event, is_demo = self.script.events[index], index >= len(self.scenario.spec.events)
            self._explain(event.why)
            if is_demo:
                self._say(orders_of(event), self.find(event.to))
            else:
                self.give(orders_of(event), "script", self.find(event.to))
            if event.follow or event.lay_alongside:
                self.pilot.start_task(index, state)

    def _say(self, texts: Sequence[str], vessel: int = 0, most_late_s: float = math.inf) -> None:
        """The pilot's orders keep their turn, however late each is."""
        plan, unsaid = self.scenario.spec, self.exercise.unsaid
        late_s = int(min(lateness_s(plan.pilot, plan.seed, self.tick), most_late_s)) if texts else 0
        if late_s or (unsaid and texts):
            unsaid.append((self.tick + late_s * TICKS_PER_SECOND, tuple(texts), vessel))
        else:
            self.give(texts, "pilot", vessel)

    def _explain(self, why: str) -> None:
        if why:
            self.log(Entry(self.tick, "message", f"Pilot: {why}", by="pilot"))

    def give(self, texts: Sequence[str], by: str, vessel: int = 0) -> None:
        for text in texts:
            try:
                self.order(text, by, vessel)
            except OrderRefused as refusal:
                words = f"Refused '{text}': {refusal}"
                self.log(Entry(self.tick, "report", words, by=by, vessel=vessel, unseen=is_refusal_unseen(text)))
