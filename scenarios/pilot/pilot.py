"""The pilot carries out the task that the script has given him: to follow a route, or to lay her alongside."""

import functools
import math

from msgspec import Struct, field
from msgspec.structs import replace

from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import Event
from scenarios.pilot.control.berthing import BerthingController, lies_alongside
from scenarios.pilot.control.memory import PilotCall, TaskMemory
from scenarios.pilot.control.route import advance_leg, follow_route
from scenarios.pilot.human_error import misjudgement
from scenarios.pilot.planning.lookahead import Lookahead, stride_of
from scenarios.pilot.planning.search import search_compiled
from sim.base.kernel import clamp, is_cached
from sim.base.remarks import remark
from sim.readings.approach import Approach, measure_approach
from sim.readings.published import State
from sim.simulation import Simulation

_FARTHEST_REFERENCE = 2.0  # beams; he judges her position by something that is at most this far away


class PilotState(Struct):
    """This is the pilot's task, and what he remembers of it. It is saved with every checkpoint."""

    task: int | None = None  # the event that set it, counting the demonstration's after the others
    memory: TaskMemory = field(default_factory=TaskMemory)


class Pilot:
    """The pilot works on one task at a time, and decides on his orders once a stride."""

    def __init__(self, scenario: Scenario, simulation: Simulation, intent: PilotState) -> None:
        self.scenario, self.simulation, self.intent = scenario, simulation, intent
        self._events = scenario.spec.events + scenario.spec.demo
        self.stride_s = stride_of(scenario.ship)
        self._controllers: dict[str, BerthingController] = {}

    @functools.cached_property
    def lookahead(self) -> Lookahead:
        return Lookahead(self.simulation)

    @property
    def task(self) -> Event | None:
        return None if self.intent.task is None else self._events[self.intent.task]

    def start_task(self, task: int, state: State) -> None:
        """Begin the task that the event with this index sets."""
        self.intent.task = task
        self.intent.memory = TaskMemory(began_s=math.ceil(state.t_s), origin=(state.north_m, state.east_m))

    def watch(self, state: State) -> str:
        """Return the name of a task that is done, or "". Call this once a second. At a berth he goes on holding her."""
        task = self.task
        if task and task.follow and advance_leg(task.follow, state, self.intent.memory):
            self.intent.task = None
            return task.name
        if task and task.lay_alongside and lies_alongside(self.approach(task, state), self.scenario.ship.hull):
            return task.name
        return ""

    def con(self, state: State) -> list[PilotCall]:
        """Return what he says in this second."""
        task, memory = self.task, self.intent.memory
        if task is None or (state.t_s - memory.began_s) % self.stride_s:
            return []
        if self.scenario.spec.pilot.error_percent:
            state = self._misjudge(task, state)
        if task.follow:
            return follow_route(self.lookahead, task.follow, task.speed_kn, state, memory)
        return self.controller_for(task).con(state, self.approach(task, state), memory)

    def _misjudge(self, task: Event, state: State) -> State:
        """Return the state with his error in her position, which is smaller the nearer she is to the berth."""
        plan, farthest = self.scenario.spec, _FARTHEST_REFERENCE * self.scenario.ship.hull.beam
        off = clamp(self.approach(task, state).nearest_m, 0.0, farthest) if task.lay_alongside else farthest
        error = misjudgement(plan.pilot, plan.seed, state.tick)
        error = self.lookahead.misjudgement = error._replace(north=off * error.north, east=off * error.east)
        return replace(state, north_m=state.north_m + error.north, east_m=state.east_m + error.east)

    def warm_up(self) -> None:
        """Plan once for each berth, so that compiling and linearising do not hold up a live run later."""
        for task in self._events:
            if task.lay_alongside:
                if not is_cached(search_compiled):
                    remark("First run with a berthing: compiling the pilot. This takes about ten seconds, once.")
                state = self.simulation.state()
                self.controller_for(task).next_call(state, self.approach(task, state))

    def controller_for(self, task: Event) -> BerthingController:
        if (name := task.lay_alongside) not in self._controllers:
            self._controllers[name] = BerthingController(self.lookahead, self.scenario.berth(name))
        return self._controllers[name]

    def approach(self, task: Event, state: State) -> Approach:
        """Return how she stands to the task's berth."""
        ship = self.scenario.ship
        return measure_approach(self.scenario.berth(task.lay_alongside), state, ship.hull.length, ship.outline)
