"""The pilot advises a pupil when he is asked. He follows the demonstration's script through the pupil's own run."""

import math
from collections.abc import Iterator

import msgspec
from msgspec import Struct, field
from msgspec.structs import fields

from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import Event
from scenarios.definition.script import Script, ScriptProgress, orders_of
from scenarios.pilot.control.memory import PilotCall
from scenarios.pilot.control.route import follow_route
from scenarios.pilot.pilot import Pilot, PilotState
from sim import orders
from sim.base.errors import OrderRefused
from sim.base.units import TICK, format_clock
from sim.files.schema import is_given
from sim.readings.published import State
from sim.simulation import Simulation

SIGNAL_DUE_S = 45  # a sound signal that is not given within this of when it fell due is too late to advise
_HELM_ORDERS = (orders.Wheel, orders.Steer, orders.Turn, orders.Ease)
_GEAR_FIELDS = ("side", "end", "station", "lines")


class AdviserState(Struct):
    """This records how far the demonstration would have got. It is saved with every checkpoint."""

    progress: ScriptProgress = field(default_factory=ScriptProgress)
    intent: PilotState = field(default_factory=PilotState)
    stages: dict[int, int] = {}  # the events that have fallen due, and at which tick
    sounded: dict[str, int] = {}  # each signal that the pupil has given, and when he last did


class Adviser:
    """The adviser watches a run without giving orders, and can say what the pilot would do next."""

    def __init__(self, scenario: Scenario, simulation: Simulation, following: AdviserState) -> None:
        self.scenario, self.simulation, self.following = scenario, simulation, following
        self._script = Script(scenario, scenario.spec.events + scenario.spec.demo, following.progress)
        self._pilot = Pilot(scenario, simulation, following.intent)

    def watch(self, state: State) -> None:
        """Keep the demonstration's script up with the run. Call this once a second."""
        for index in self._script.fire_due_events(state):
            event = self._script.events[index]
            if event.follow or event.lay_alongside:
                self._pilot.start_task(index, state)
            if index >= len(self.scenario.spec.events):
                self.following.stages[index] = state.tick
        self._script.finish(self._pilot.watch(state), state.tick)

    def cue(self, name: str) -> None:
        """Note that the pupil has met the objective of this name."""
        self._script.finish(name, self.simulation.tick)

    def advice(self, state: State) -> str:
        """Return what the pilot would tell the pupil now."""
        if call := self._overdue_call():
            return _format_call(call)
        if task := self._pilot.task:
            return self._task_advice(task, state)
        return f"Nothing for now. {self._describe_next_stage()}".strip()

    def _overdue_call(self) -> PilotCall | None:
        """Return the earliest stage's orders that no later stage has replaced, and that would change something."""
        scenario, stages, events = self.scenario, self.following.stages, self._script.events
        standing: dict[tuple[object, ...], tuple[int, str]] = {}
        for index in sorted(stages, key=lambda index: (stages[index], index)):
            event = events[index]
            if event.follow or event.lay_alongside:
                standing = {gear: said for gear, said in standing.items() if not _is_taken_over(said[1], event)}
            for text in orders_of(event) if not scenario.find(event.to) else ():
                standing[_gear_of(orders.parse(text))] = index, text
        trial = Simulation(scenario.ship, scenario.harbour, scenario.spec, scenario.others)
        for index in sorted({index for index, _ in standing.values()}, key=lambda index: (stages[index], index)):
            texts = [text for stage, text in standing.values() if stage == index]
            if wanted := tuple(text for text in texts if self._is_wanted(text, stages[index], trial)):
                return PilotCall(events[index].why, wanted)
        return None

    def _is_wanted(self, text: str, due: int, trial: Simulation) -> bool:
        """Return whether an order is still worth giving. It is tried on a copy of the simulation, to see its effect."""
        order = orders.parse(text)
        if isinstance(order, orders.Directive):
            return False
        if isinstance(order, orders.Whistle):
            is_given = (due - self.following.sounded.get(order.blasts, -math.inf)) * TICK < SIGNAL_DUE_S
            return not is_given and (self.simulation.tick - due) * TICK < SIGNAL_DUE_S
        trial.restore(self.simulation.save())
        before = trial.save()
        try:
            trial.order(text)
        except OrderRefused:
            return False
        return trial.save() != before

    def _task_advice(self, task: Event, state: State) -> str:
        if task.follow:
            memory = msgspec.structs.replace(self.following.intent.memory)
            calls = follow_route(self._pilot.lookahead, task.follow, task.speed_kn, state, memory)
            self.following.intent.memory.leg = memory.leg
            words = " ".join(_format_call(call) for call in calls if call.orders)
            return words or "Nothing for now. She is going well."
        planned = self._pilot.controller_for(task).next_call(state, self._pilot.approach(task, state))
        if planned is None:
            return "Nothing for now. Let her come as she is."
        seconds, call = planned
        return f"Nothing for now. In about {seconds} s: {_format_call(call)}" if seconds else _format_call(call)

    def _describe_next_stage(self) -> str:
        progress, first = self.following.progress, len(self.scenario.spec.events)
        for index, event in enumerate(self.scenario.spec.demo, first):
            is_next = index not in self.following.stages and (not event.after or event.after in progress.done)
            texts = () if self.scenario.find(event.to) else tuple(orders_of(event))
            if is_next and texts and event.unless not in progress.done:
                when = " and ".join(_describe_conditions(event)) or "in a moment"
                return f"Next, {when}: {_format_call(PilotCall(event.why, texts))}"
        return ""


def _format_call(call: PilotCall) -> str:
    texts = [text[0].upper() + text[1:] for text in call.orders]
    return " ".join(f"“{text}”." for text in texts) + (f" {call.why.rstrip('.')}." if call.why else "")


def _gear_of(order: orders.Order) -> tuple[object, ...]:
    """Return a key for the gear that an order works. A later order with the same key replaces an earlier one."""
    if isinstance(order, _HELM_ORDERS):
        return ("helm",)
    needs_doing_first = getattr(order, "verb", "") in ("let go", "make fast")
    parts = (getattr(order, part.name) for part in fields(order) if part.name in _GEAR_FIELDS)
    return type(order), needs_doing_first, *parts


def _is_taken_over(text: str, task: Event) -> bool:
    """Return whether a task takes this order's gear into the pilot's own hands."""
    order = orders.parse(text)
    is_power = isinstance(order, orders.Thrust) or (isinstance(order, orders.Towing) and order.verb != "make fast")
    return isinstance(order, orders.ConningOrder) or (is_power and bool(task.lay_alongside))


def _describe_conditions(event: Event) -> Iterator[str]:
    if is_given(event.at_s):
        yield f"at {format_clock(event.at_s)}"
    if event.delay_s:
        yield f"{event.delay_s:g} s after the last"
    if event.enters:
        yield f"when she is in {event.enters}"
    if event.leaves:
        yield f"when she has left {event.leaves}"
    for figure, words in (
        (event.speed_above_kn, "when she makes over {:g} knots"),
        (event.speed_below_kn, "when she is down to {:g} knots"),
        (event.berth_within_m, "{:g} m from the berth's mark"),
        (abs(event.turned_deg), "when she has turned {:g}°"),
        (event.swing_above_deg_min, "when her swing is up to {:g}° a minute"),
        (event.swing_below_deg_min, "when her swing is down to {:g}° a minute"),
    ):
        if is_given(figure):
            yield words.format(figure)
