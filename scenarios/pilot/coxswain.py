"""The coxswain drives the pilot boat. She has full physics, and he cons her by ordinary orders, which are recorded.

He works in three steps. `BoardingStation` chooses the place to make for, `_velocity_for` turns that into a velocity,
and `_orders_for_velocity` works her helm and engines to make it. Velocities are complex numbers: north + i east, or
ahead + i starboard.
"""

import cmath
import math
from typing import NamedTuple

import shapely
from msgspec import Struct, field

from scenarios.definition.gear import Ladder
from scenarios.definition.scenario import Scenario
from scenarios.pilot.levers import has_twin_screws
from sim.base.kernel import clamp
from sim.base.units import KNOT, signed_degrees
from sim.orders.crew.wheelhouse import side_name
from sim.readings.published import State
from sim.simulation import Simulation

ORDER_INTERVAL_S = 2
SPEED_GAIN = 1.0  # shares of power, for each share of her full speed that she lacks
LEARNING_S = 15.0  # in which he learns her leeway, and the power that the weather takes
MOST_TRIM, SMALL_SHORTFALL = 0.3, 0.05  # shares of full power and speed; a greater shortfall is not the weather's
LEAST_POWER, TURNING_SHARE = 0.1, 0.5  # of her power, for the rudders; and of the speed that he wants, in a turn
DRIFTING_MS = 0.3  # if he wants less speed than this, he stops her
SMALL_TURN = 10.0  # degrees; for more he turns her faster than a ship's helmsman would
TURNING_S, FASTEST_TURN = 4.0, 600  # in which he would make such a turn; and degrees a minute

LadderOffset = tuple[float, float]
"""This is a place in metres: ahead of the ladder, and out from the ship's centreline on the ladder's side."""

GAP = 1.6  # metres between the hulls amidships, which leaves her quarter room to swing
STAND_OFF = 1.0  # of the boat's lengths, while he waits for a lee
PASSING_DISTANCE = 4.0  # likewise, when he passes along her side or round her stern
WIDENING = 0.5  # metres farther out, for each that he is ahead or astern of the ladder
CROSSING_MARGIN = 2.0  # times as long as he needs, that he must have if he is to cross ahead
MEETING_ANGLE = 100.0  # degrees between their headings
STEERAGE_KN = 3.5  # with less he cannot safely hold a place close to her, and keeps well away

COXSWAIN = "coxswain"  # who gave an order
CLOSING_S = 12.0  # the time in which he aims to close the distance to the place that he wants
GENTLE_MS, GENTLE_GROWTH = 0.1, 0.04  # the most at which he closes or leaves her side, and more for each metre off
SHEERING_MS = 0.7  # more, when he is leaving it
PINNED_GAP = 0.9  # metres off, within which her side stops the boat's stern from swinging
CALLING_RANGE = 2.5  # of the ship's lengths
CALL_S, REPEAT_S = 20, 120  # the least time between two calls, and before he repeats one


class BoatHandling(Struct):
    """This holds what he has learnt of her leeway and power, and his last orders."""

    leeway_deg: float = 0.0
    trim: float = 0.0  # of her power
    standing: tuple[str, ...] = ()  # his last orders


class CoxswainState(Struct):
    """This is what he remembers. It is saved with every checkpoint."""

    relieved: bool = False  # somebody else has taken her helm or her engines
    stage: str = ""  # coming, leaving or gone
    handling: BoatHandling = field(default_factory=BoatHandling, name="hands")
    last_topic: str = field(default="", name="told")  # what his last call was about
    last_call_s: float = field(default=-1e9, name="told_s")


class CoxswainAction(NamedTuple):
    """This is what he says and orders at one time."""

    vessel: int
    call: str
    orders: list[str]


class BoardingStation(NamedTuple):
    """A station says where the boat makes for, to reach or leave the ladder without crossing close under the bow."""

    ladder: Ladder
    half_length: float  # of the ship

    @property
    def wide(self) -> float:
        return self.ladder.touching + PASSING_DISTANCE * self.ladder.boat.hull.length

    @property
    def astern(self) -> float:
        return -self.half_length - PASSING_DISTANCE * self.ladder.boat.hull.length

    def aim_to_board(self, place: LadderOffset, ship: State, heading_deg: float, *, may_close: bool) -> LadderOffset:
        """Return the place to make for on her way to the ladder."""
        (ahead, out), length, touching = place, self.ladder.boat.hull.length, self.ladder.touching
        if out < touching / 2 or (abs(ahead) > self.half_length and out < touching + length / 2):
            return self._aim_to_cross(place, ship)
        if ship.u_ms < min(STEERAGE_KN, self.ladder.slowest_kn - 0.5) * KNOT:
            return 0.0, self.half_length + self.wide
        if abs(signed_degrees(heading_deg - ship.heading_deg)) > MEETING_ANGLE and out < 2 * self.wide:
            return 0.0, max(out + length, self.wide)  # so that he rounds to away from her, and not toward her
        off = GAP if may_close else STAND_OFF * length
        return 0.0, min(touching + off + WIDENING * max(abs(ahead) - length / 2, 0.0), self.wide)

    def aim_to_leave(self, place: LadderOffset) -> LadderOffset:
        """Return the place to make for afterwards. He sheers off before he drops astern."""
        is_clear = abs(place[1]) > self.wide / 2
        return 2 * self.astern if is_clear else place[0], math.copysign(self.wide, place[1])

    def has_left(self, place: LadderOffset) -> bool:
        return place[0] < self.astern or math.hypot(*place) > -2 * self.astern

    def _aim_to_cross(self, place: LadderOffset, ship: State) -> LadderOffset:
        """Return the next place on the way to the ladder's side: well ahead of the ship, or else round her stern."""
        ahead, out = place
        seconds = (self.wide - out) / self.ladder.boat.hull.service_speed
        if ahead > 2 * self.half_length + CROSSING_MARGIN * seconds * max(ship.u_ms, 0.0):
            return ahead, self.wide
        if ahead < (self.astern - self.half_length) / 2:
            return self.astern, self.wide
        if abs(out) < self.wide / 2:  # out of her way first
            return ahead, math.copysign(self.wide, out)
        return self.astern, -self.wide


class Coxswains:
    """There is a coxswain for each boat that a `board` objective names. He sets out when that objective is next."""

    def __init__(self, scenario: Scenario, simulation: Simulation, boats: dict[int, CoxswainState]) -> None:
        self.scenario, self.simulation, self.boats = scenario, simulation, boats
        self._stations = {
            index: BoardingStation(Ladder(objective, scenario), scenario.ship.hull.length / 2)
            for index, objective in enumerate(scenario.spec.objectives)
            if objective.boat
        }
        for station in self._stations.values():
            boats.setdefault(station.ladder.vessel, CoxswainState())

    def relieve(self, vessel: int) -> None:
        """Stop conning a boat, because somebody else has taken her."""
        if vessel in self.boats:
            self.boats[vessel].relieved = True

    def con(self, ship: State, met: int) -> list[CoxswainAction]:
        """Return what each coxswain does now. Call this once a second, with the number of objectives that are met."""
        if ship.t_s % ORDER_INTERVAL_S:
            return []
        latest = {station.ladder.vessel: index for index, station in self._stations.items() if index <= met}
        return [
            self._con_boat(index, ship, is_wanted=index == met)
            for vessel, index in latest.items()
            if not self.boats[vessel].relieved and (index == met or self.boats[vessel].stage != "gone")
        ]

    def _con_boat(self, index: int, ship: State, *, is_wanted: bool) -> CoxswainAction:
        station = self._stations[index]
        ladder, memory = station.ladder, self.boats[station.ladder.vessel]
        boat = self.simulation.state(ladder.vessel)
        place, call = ladder.offset_of(boat, ship), ""
        hindrances = self._area_hindrance(index, ship) | ladder.hindrances(ship)
        if is_wanted:
            call = _radio_call(station, memory, ship, place, hindrances)
            aim = station.aim_to_board(place, ship, boat.heading_deg, may_close=not hindrances)
            velocity, memory.stage = _velocity_for(aim, place, ladder, ship), "coming"
        elif station.has_left(place):
            velocity, memory.stage = _current_at(boat), "gone"
        else:
            if memory.stage == "coming":
                call = "Pilot aboard. I am sheering off; resume your course."
            velocity, memory.stage = _velocity_for(station.aim_to_leave(place), place, ladder, ship), "leaving"
        is_pinned = abs(place[0]) < station.half_length and 0 < place[1] < ladder.touching + PINNED_GAP
        if is_pinned and (not is_wanted or hindrances) and has_twin_screws(ladder.boat):
            orders = _orders_to_twist_off(ladder.outward, memory.handling)
        else:
            through_water = velocity - _current_at(boat)
            orders = _orders_for_velocity(through_water, boat, ladder.boat.hull.service_speed, memory.handling)
        return CoxswainAction(ladder.vessel, f"{self.scenario.names[ladder.vessel]}: {call}" if call else "", orders)

    def _area_hindrance(self, index: int, ship: State) -> dict[str, str]:
        area = self.scenario.spec.objectives[index].area
        if area and not shapely.contains_xy(self.scenario.area(area), ship.north_m, ship.east_m):
            return {"area": f"We board only in {area}."}
        return {}


def _radio_call(
    station: BoardingStation, memory: CoxswainState, ship: State, place: LadderOffset, hindrances: dict[str, str]
) -> str:
    """Return what he says to the ship now, or ""."""
    ladder, since = station.ladder, ship.t_s - memory.last_call_s
    if memory.stage != "coming":
        topic = "coming out"
        words = f"Coming out to you. Ladder {ladder.side} side, {ladder.slowest_kn:g} to {ladder.fastest_kn:g} knots."
    elif math.hypot(*place) > CALLING_RANGE * 2 * station.half_length or since < CALL_S:
        return ""
    elif hindrances:
        topic, words = next(iter(hindrances.items()))  # one thing at a time
    elif ladder.has_boat(ship):
        topic, words = "alongside", "Alongside, and the pilot is on the ladder. Hold her so."
    else:
        topic, words = "closing", "That will do well. Coming alongside."
    if topic == memory.last_topic and not (hindrances and since >= REPEAT_S):
        return ""
    memory.last_topic, memory.last_call_s = topic, ship.t_s
    return words


def _current_at(state: State) -> complex:
    """Return the current that a vessel is in."""
    return complex(state.ground_u_ms - state.u_ms, state.ground_v_ms - state.v_ms) * _heading_vector(state)


def _heading_vector(state: State) -> complex:
    return cmath.rect(1.0, math.radians(state.heading_deg))


def _velocity_for(aim: LadderOffset, place: LadderOffset, ladder: Ladder, ship: State) -> complex:
    """Return the velocity over the ground that keeps up with the ship and her swing, and closes on `aim`."""
    ahead, out = (aim[0] - place[0]) / CLOSING_S, (aim[1] - place[1]) / CLOSING_S
    if place[1] > 0:
        gentle = GENTLE_MS + GENTLE_GROWTH * max(place[1] - ladder.touching, 0.0)
        out = clamp(out, -gentle, gentle + SHEERING_MS)
    closing = complex(ahead, ladder.outward * out)
    closing /= max(abs(closing) / (ladder.boat.hull.service_speed + abs(ship.u_ms) / 2), 1.0)
    swing = 1j * math.radians(ship.rot_deg_min / 60) * complex(aim[0], ladder.outward * aim[1])
    return (complex(ship.ground_u_ms, ship.ground_v_ms) + swing + closing) * _heading_vector(ship)


def _orders_for_velocity(through_water: complex, boat: State, full_speed: float, handling: BoatHandling) -> list[str]:
    """Return the helm and engine orders for a velocity through the water."""
    if abs(through_water) < DRIFTING_MS:
        return _new_orders(("midships", "stop engine"), handling)
    leeway = math.degrees(math.atan2(boat.v_ms, max(boat.u_ms, 1.0)))
    heading = math.degrees(cmath.phase(through_water)) - handling.leeway_deg
    turn = signed_degrees(heading - boat.heading_deg)
    if abs(turn) <= SMALL_TURN:
        handling.leeway_deg += (leeway - handling.leeway_deg) * ORDER_INTERVAL_S / LEARNING_S
        helm = f"steer {round(heading) % 360:03}"
    else:
        helm = f"rate of turn {min(round(abs(turn) / TURNING_S * 60), FASTEST_TURN)} to {side_name(turn)}"
    speed = min(abs(through_water), full_speed) * max(math.cos(math.radians(turn)), TURNING_SHARE)
    shortfall = (speed - boat.u_ms) / full_speed
    handling.trim += clamp(shortfall, -SMALL_SHORTFALL, SMALL_SHORTFALL) * SPEED_GAIN * ORDER_INTERVAL_S / LEARNING_S
    handling.trim = clamp(handling.trim, -MOST_TRIM, MOST_TRIM)
    power = clamp(speed / full_speed + handling.trim + SPEED_GAIN * shortfall, LEAST_POWER, 1.0)
    return _new_orders((helm, f"engine {round(100 * power)}% ahead"), handling)


def _orders_to_twist_off(outward: int, handling: BoatHandling) -> list[str]:
    """Return the orders that turn her bow out with her screws. Helm alone would press her quarter on to the ship."""
    inner, outer = side_name(-outward), side_name(outward)
    return _new_orders((f"hard-a-{outer}", f"{inner} engine full ahead", f"{outer} engine full astern"), handling)


def _new_orders(wanted: tuple[str, ...], handling: BoatHandling) -> list[str]:
    """Return those of the wanted orders that do not stand already, and remember them all."""
    orders, handling.standing = [text for text in wanted if text not in handling.standing], wanted
    return orders
