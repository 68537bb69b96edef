"""Keeping the pilot to the task that the script has given him."""

from msgspec import Struct, field

from scenarios.pilot.berthing import lay_alongside
from scenarios.pilot.conning import Conning, Memory
from scenarios.pilot.route import follow
from scenarios.scenario import Scenario
from sim.readings.published import State


class Intent(Struct):
    task: int | None = None  # the event that set it, counting the demonstration's after the others
    finished: str = ""
    memory: Memory = field(default_factory=Memory)


class Pilot:
    def __init__(self, scenario: Scenario, intent: Intent) -> None:
        self.scenario, self.intent = scenario, intent
        self._events = scenario.plan.events + scenario.plan.demo

    def take_on(self, task: int, state: State) -> None:
        self.intent.task, self.intent.memory = task, Memory(origin=(state.north_m, state.east_m))

    def con(self, state: State) -> list[str]:
        """His orders for this second."""
        if self.intent.task is None:
            return []
        event, conning = self._events[self.intent.task], Conning(self.scenario, state, self.intent.memory)
        if event.follow:
            done = follow(conning, event.follow, event.speed_kn)
            self.intent.task = None if done else self.intent.task
        else:
            done = lay_alongside(conning, self.scenario.berth(event.lay_alongside))  # and he goes on holding her there
        if done:
            self.intent.finished = event.name
        return conning.orders

    def take_finished(self) -> str:
        """The name of a task that he has just done, or nothing."""
        name, self.intent.finished = self.intent.finished, ""
        return name
