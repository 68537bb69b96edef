"""Giving orders as a seaman does: in the standard phrases, only when they change something, and not too often."""

from msgspec import Struct

from scenarios.scenario import Scenario
from sim.orders import TELEGRAPH
from sim.orders.crew.wheelhouse import power_name, side_name
from sim.readings.published import State
from sim.setting import Point


class Memory(Struct):
    origin: Point = (0.0, 0.0)
    leg: int = 0
    shortfall: float = 0.0  # the sideways acceleration that he has learnt to add
    pushing: set[str] = set()  # the tugs that were last told to
    said: dict[str, tuple[str, float]] = {}  # to each station: the last order, and when


class Conning:
    def __init__(self, scenario: Scenario, state: State, memory: Memory) -> None:
        ship, self.tugs = scenario.ship, scenario.plan.tugs
        self.ship, self.hull, self.state, self.memory = ship, ship.hull, state, memory
        self.orders: list[str] = []

    def say(self, station: str, text: str, pause_s: float) -> None:
        last, when = self.memory.said.get(station, ("", -1e9))
        if text != last and self.state.t_s - when >= pause_s:
            self.memory.said[station] = (text, self.state.t_s)
            self.orders.append(text)

    def steer(self, heading_deg: float) -> None:
        self.say("helm", f"steer {round(heading_deg) % 360:03}", 12)

    def wheel(self, share: float, pause_s: float = 8) -> None:
        """A share of hard over, positive to starboard."""
        degrees = min((0, 10, 20, 35), key=lambda step: abs(step - abs(share) * 35))
        side = side_name(share)
        hard = degrees == 35 or degrees > self.ship.description.rudders[0].max_deg  # type: ignore[index]
        self.say("helm", f"hard-a-{side}" if hard else f"{side} {degrees}" if degrees else "midships", pause_s)

    def ring(self, mark: int, pause_s: float) -> None:
        self.say("engine", TELEGRAPH[mark + 4] if mark else "stop engine", pause_s)

    def lever(self, side: int, share: float) -> None:
        """One of twin engines, in twentieths."""
        engine, percent = f"{side_name(side)} engine", min(5 * round(20 * abs(share)), 100)
        self.say(
            engine, f"{engine} {percent}% {'ahead' if share > 0 else 'astern'}" if percent else f"stop {engine}", 10
        )

    def thrust(self, end: str, share: float) -> None:
        percent = min(round(abs(share) * 4), 4) * 25
        power = power_name(percent / 100)
        self.say(end, f"{end} thrust {power} to {side_name(share)}" if percent else f"{end} thrust stop", 8)

    def pushing(self, station: str) -> bool:
        return station in self.memory.pushing

    def tug(self, station: str, side: int, to_starboard: float) -> None:
        power, pushes = min(round(abs(to_starboard) * 20) / 20, 1.0), to_starboard * side < 0
        work = f"{'push' if pushes else 'pull'} {power_name(power)} to {side_name(to_starboard)}" if power else "stop"
        said = len(self.orders)
        self.say(station, f"{station} tug {work}", 8)
        if power and len(self.orders) > said:
            self.memory.pushing = self.memory.pushing - {station} | ({station} if pushes else set())
