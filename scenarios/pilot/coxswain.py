"""The pilot boat's coxswain. She has full physics, and he cons her by ordinary orders, which are recorded."""

import cmath
import math
from typing import NamedTuple

import shapely
from msgspec import Struct, field

from scenarios.definition.ladder import Ladder
from scenarios.definition.scenario import Scenario
from scenarios.pilot.boat_handling import LOOK_S, Hands, has_twin_screws, orders_for, twist_off
from scenarios.pilot.boat_station import Place, Station
from sim.base.kernel import clamp
from sim.readings.published import State
from sim.simulation import Simulation

COXSWAIN = "coxswain"  # who gave an order
CLOSING_S = 12.0  # in which he would make good his distance from where he wants to be
GENTLE_MS, GENTLE_GROWTH = 0.1, 0.04  # the most at which he closes or leaves her side, and more for each metre off
SHEERING_MS = 0.7  # more, when he is leaving it
PINNED = 0.9  # metres off, within which her side stops the boat's stern from swinging
HAIL, CALL_S, REPEAT_S = 2.5, 20, 120  # he calls within so many of the ship's lengths; and no oftener than this


class Boatwork(Struct):
    """What he keeps in mind. It is saved with every checkpoint."""

    relieved: bool = False  # somebody else has taken her helm or her engines
    stage: str = ""  # coming, leaving or gone
    hands: Hands = field(default_factory=Hands)
    told: str = ""  # what his last call was about
    told_s: float = -1e9


class Turn(NamedTuple):
    """What he does in one second."""

    vessel: int
    call: str
    orders: list[str]


class Coxswains:
    """One for each boat that a `board` objective names. He sets out when its turn comes."""

    def __init__(self, scenario: Scenario, simulation: Simulation, boats: dict[int, Boatwork]) -> None:
        self.scenario, self.simulation, self.boats = scenario, simulation, boats
        self._stations = {
            index: Station(Ladder(objective, scenario), scenario.ship.hull.length / 2)
            for index, objective in enumerate(scenario.plan.objectives)
            if objective.boat
        }
        for station in self._stations.values():
            boats.setdefault(station.ladder.vessel, Boatwork())

    def relieve(self, vessel: int) -> None:
        if vessel in self.boats:
            self.boats[vessel].relieved = True

    def con(self, ship: State, met: int) -> list[Turn]:
        """Call once a second, with the number of objectives that are met."""
        if ship.t_s % LOOK_S:
            return []
        latest = {station.ladder.vessel: index for index, station in self._stations.items() if index <= met}
        return [
            self._turn(index, ship, is_wanted=index == met)
            for vessel, index in latest.items()
            if not self.boats[vessel].relieved and (index == met or self.boats[vessel].stage != "gone")
        ]

    def _turn(self, index: int, ship: State, *, is_wanted: bool) -> Turn:
        station = self._stations[index]
        ladder, work = station.ladder, self.boats[station.ladder.vessel]
        boat = self.simulation.state(ladder.vessel)
        place, call = ladder.place_of(boat, ship), ""
        hindrances = self._out_of_bounds(index, ship) | ladder.hindrances(ship)
        if is_wanted:
            call = _call(station, work, ship, place, hindrances)
            aim = station.coming(place, ship, boat.heading_deg, may_close=not hindrances)
            velocity, work.stage = _velocity_for(aim, place, ladder, ship), "coming"
        elif station.has_left(place):
            velocity, work.stage = _stream(boat), "gone"
        else:
            if work.stage == "coming":
                call = "Pilot aboard. I am sheering off; resume your course."
            velocity, work.stage = _velocity_for(station.leaving(place), place, ladder, ship), "leaving"
        is_pinned = abs(place[0]) < station.half_length and 0 < place[1] < ladder.touching + PINNED
        if is_pinned and (not is_wanted or hindrances) and has_twin_screws(ladder.boat):
            orders = twist_off(ladder.outward, work.hands)
        else:
            orders = orders_for(velocity - _stream(boat), boat, ladder.boat.hull.service_speed, work.hands)
        return Turn(ladder.vessel, f"{self.scenario.names[ladder.vessel]}: {call}" if call else "", orders)

    def _out_of_bounds(self, index: int, ship: State) -> dict[str, str]:
        area = self.scenario.plan.objectives[index].area
        if area and not shapely.contains_xy(self.scenario.area(area), ship.north_m, ship.east_m):
            return {"area": f"We board only in {area}."}
        return {}


def _call(station: Station, work: Boatwork, ship: State, place: Place, hindrances: dict[str, str]) -> str:
    ladder, since = station.ladder, ship.t_s - work.told_s
    if work.stage != "coming":
        about = "coming out"
        words = f"Coming out to you. Ladder {ladder.side} side, {ladder.slowest_kn:g} to {ladder.fastest_kn:g} knots."
    elif math.hypot(*place) > HAIL * 2 * station.half_length or since < CALL_S:
        return ""
    elif hindrances:
        about, words = next(iter(hindrances.items()))  # one thing at a time
    elif ladder.has_boat(ship):
        about, words = "alongside", "Alongside, and the pilot is on the ladder. Hold her so."
    else:
        about, words = "closing", "That will do well. Coming alongside."
    if about == work.told and not (hindrances and since >= REPEAT_S):
        return ""
    work.told, work.told_s = about, ship.t_s
    return words


def _stream(state: State) -> complex:
    """Velocities are north + i east, or ahead + i starboard."""
    return complex(state.ground_u_ms - state.u_ms, state.ground_v_ms - state.v_ms) * _facing(state)


def _facing(state: State) -> complex:
    return cmath.rect(1.0, math.radians(state.heading_deg))


def _velocity_for(aim: Place, place: Place, ladder: Ladder, ship: State) -> complex:
    """Over the ground: that of the ship and her swing, and something to close the distance."""
    ahead, out = (aim[0] - place[0]) / CLOSING_S, (aim[1] - place[1]) / CLOSING_S
    if place[1] > 0:
        gentle = GENTLE_MS + GENTLE_GROWTH * max(place[1] - ladder.touching, 0.0)
        out = clamp(out, -gentle, gentle + SHEERING_MS)
    closing = complex(ahead, ladder.outward * out)
    closing /= max(abs(closing) / (ladder.boat.hull.service_speed + abs(ship.u_ms) / 2), 1.0)
    swing = 1j * math.radians(ship.rot_deg_min / 60) * complex(aim[0], ladder.outward * aim[1])
    return (complex(ship.ground_u_ms, ship.ground_v_ms) + swing + closing) * _facing(ship)
