"""The pilot boat's coxswain. She has full physics, and he cons her by ordinary orders, which are recorded."""

import cmath
import math
from typing import NamedTuple

import shapely
from msgspec import Struct, field

from scenarios.definition.ladder import Ladder
from scenarios.definition.scenario import Scenario
from sim.base.kernel import clamp
from sim.base.units import KNOT, signed_degrees
from sim.orders.crew.wheelhouse import side_name
from sim.readings.published import State
from sim.ship.model import Ship
from sim.simulation import Simulation

# JOINED Working a boat's helm and engines, so that she makes a given velocity through the water.

ORDER_INTERVAL_S = 2  # between orders
SPEED_GAIN = 1.0  # shares of power, for each share of her full speed that she lacks
LEARNING_S = 15.0  # in which he learns her leeway, and the power that the weather takes
MOST_TRIM, SMALL_SHORTFALL = 0.3, 0.05  # shares of full power and speed; a greater lack is of his own making
LEAST_POWER, TURNING_SHARE = 0.1, 0.5  # of her power, for the rudders; and of the speed that he wants, in a turn
DRIFTING_MS = 0.3  # wanting less than this, he stops her
SMALL_TURN = 10.0  # degrees; for more he turns her faster than a ship's helmsman would
TURNING_S, FASTEST_TURN = 4.0, 600  # in which he would make such a turn; and degrees a minute


class BoatHandling(Struct):
    leeway_deg: float = 0.0
    trim: float = 0.0  # of her power
    standing: tuple[str, ...] = ()  # his last orders


def has_twin_screws(boat: Ship) -> bool:
    return {-1, 1} == {(screw.y_m > 0) - (screw.y_m < 0) for screw in boat.description.propellers or ()}


def _orders_for_velocity(through_water: complex, boat: State, full_speed: float, hands: BoatHandling) -> list[str]:
    """The velocity is north + i east."""
    if abs(through_water) < DRIFTING_MS:
        return _new_orders(("midships", "stop engine"), hands)
    leeway = math.degrees(math.atan2(boat.v_ms, max(boat.u_ms, 1.0)))
    heading = math.degrees(cmath.phase(through_water)) - hands.leeway_deg
    turn = signed_degrees(heading - boat.heading_deg)
    if abs(turn) <= SMALL_TURN:
        hands.leeway_deg += (leeway - hands.leeway_deg) * ORDER_INTERVAL_S / LEARNING_S
        helm = f"steer {round(heading) % 360:03}"
    else:
        helm = f"rate of turn {min(round(abs(turn) / TURNING_S * 60), FASTEST_TURN)} to {side_name(turn)}"
    speed = min(abs(through_water), full_speed) * max(math.cos(math.radians(turn)), TURNING_SHARE)
    lacking = (speed - boat.u_ms) / full_speed
    hands.trim += clamp(lacking, -SMALL_SHORTFALL, SMALL_SHORTFALL) * SPEED_GAIN * ORDER_INTERVAL_S / LEARNING_S
    hands.trim = clamp(hands.trim, -MOST_TRIM, MOST_TRIM)
    power = clamp(speed / full_speed + hands.trim + SPEED_GAIN * lacking, LEAST_POWER, 1.0)
    return _new_orders((helm, f"engine {round(100 * power)}% ahead"), hands)


def _orders_to_twist_off(outward: int, hands: BoatHandling) -> list[str]:
    """Flat against a ship, helm alone only presses her quarter harder on. With her screws it turns her bow out."""
    inner, outer = side_name(-outward), side_name(outward)
    return _new_orders((f"hard-a-{outer}", f"{inner} engine full ahead", f"{outer} engine full astern"), hands)


def _new_orders(wanted: tuple[str, ...], hands: BoatHandling) -> list[str]:
    orders, hands.standing = [text for text in wanted if text not in hands.standing], wanted
    return orders


# JOINED Where a pilot boat makes for, so as to reach the ladder or leave it without crossing close under the ship's bow.
# JOINED Places are ahead of the ladder, and out from the ship's centreline on the ladder's side.

LadderOffset = tuple[float, float]

GAP = 1.6  # metres between the hulls amidships, which leaves her quarter room to swing
STAND_OFF = 1.0  # of the boat's lengths, while he waits for a lee
PASSING_DISTANCE = 4.0  # likewise, when he passes along her side or round her stern
WIDENING = 0.5  # metres farther out, for each that he is ahead or astern of the ladder
CROSSING_MARGIN = 2.0  # times as long as he needs, that he must have if he is to cross ahead
MEETING_ANGLE = 100.0  # degrees between their headings
STEERAGE_KN = 3.5  # with less he cannot safely hold a place close to her, and keeps well away


class BoardingStation(NamedTuple):
    ladder: Ladder
    half_length: float  # of the ship

    @property
    def wide(self) -> float:
        return self.ladder.touching + PASSING_DISTANCE * self.ladder.boat.hull.length

    @property
    def astern(self) -> float:
        return -self.half_length - PASSING_DISTANCE * self.ladder.boat.hull.length

    def aim_to_board(self, place: LadderOffset, ship: State, heading_deg: float, *, may_close: bool) -> LadderOffset:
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
        """He sheers off before he drops astern."""
        is_clear = abs(place[1]) > self.wide / 2
        return 2 * self.astern if is_clear else place[0], math.copysign(self.wide, place[1])

    def has_left(self, place: LadderOffset) -> bool:
        return place[0] < self.astern or math.hypot(*place) > -2 * self.astern

    def _aim_to_cross(self, place: LadderOffset, ship: State) -> LadderOffset:
        """To the ladder's side: well ahead of her, or else round her stern."""
        ahead, out = place
        seconds = (self.wide - out) / self.ladder.boat.hull.service_speed
        if ahead > 2 * self.half_length + CROSSING_MARGIN * seconds * max(ship.u_ms, 0.0):
            return ahead, self.wide
        if ahead < (self.astern - self.half_length) / 2:
            return self.astern, self.wide
        if abs(out) < self.wide / 2:  # out of her way first
            return ahead, math.copysign(self.wide, out)
        return self.astern, -self.wide


COXSWAIN = "coxswain"  # who gave an order
CLOSING_S = 12.0  # in which he would make good his distance from where he wants to be
GENTLE_MS, GENTLE_GROWTH = 0.1, 0.04  # the most at which he closes or leaves her side, and more for each metre off
SHEERING_MS = 0.7  # more, when he is leaving it
PINNED_GAP = 0.9  # metres off, within which her side stops the boat's stern from swinging
CALLING_RANGE, CALL_S, REPEAT_S = (
    2.5,
    20,
    120,
)  # he calls within so many of the ship's lengths; and no oftener than this


class CoxswainState(Struct):
    """What he keeps in mind. It is saved with every checkpoint."""

    relieved: bool = False  # somebody else has taken her helm or her engines
    stage: str = ""  # coming, leaving or gone
    hands: BoatHandling = field(default_factory=BoatHandling)
    told: str = ""  # what his last call was about
    told_s: float = -1e9


class CoxswainAction(NamedTuple):
    """What he does in one second."""

    vessel: int
    call: str
    orders: list[str]


class Coxswains:
    """One for each boat that a `board` objective names. He sets out when its turn comes."""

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
        if vessel in self.boats:
            self.boats[vessel].relieved = True

    def con(self, ship: State, met: int) -> list[CoxswainAction]:
        """Call once a second, with the number of objectives that are met."""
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
        ladder, work = station.ladder, self.boats[station.ladder.vessel]
        boat = self.simulation.state(ladder.vessel)
        place, call = ladder.offset_of(boat, ship), ""
        hindrances = self._area_hindrance(index, ship) | ladder.hindrances(ship)
        if is_wanted:
            call = _radio_call(station, work, ship, place, hindrances)
            aim = station.aim_to_board(place, ship, boat.heading_deg, may_close=not hindrances)
            velocity, work.stage = _velocity_for(aim, place, ladder, ship), "coming"
        elif station.has_left(place):
            velocity, work.stage = _current_at(boat), "gone"
        else:
            if work.stage == "coming":
                call = "Pilot aboard. I am sheering off; resume your course."
            velocity, work.stage = _velocity_for(station.aim_to_leave(place), place, ladder, ship), "leaving"
        is_pinned = abs(place[0]) < station.half_length and 0 < place[1] < ladder.touching + PINNED_GAP
        if is_pinned and (not is_wanted or hindrances) and has_twin_screws(ladder.boat):
            orders = _orders_to_twist_off(ladder.outward, work.hands)
        else:
            orders = _orders_for_velocity(
                velocity - _current_at(boat), boat, ladder.boat.hull.service_speed, work.hands
            )
        return CoxswainAction(ladder.vessel, f"{self.scenario.names[ladder.vessel]}: {call}" if call else "", orders)

    def _area_hindrance(self, index: int, ship: State) -> dict[str, str]:
        area = self.scenario.spec.objectives[index].area
        if area and not shapely.contains_xy(self.scenario.area(area), ship.north_m, ship.east_m):
            return {"area": f"We board only in {area}."}
        return {}


def _radio_call(
    station: BoardingStation, work: CoxswainState, ship: State, place: LadderOffset, hindrances: dict[str, str]
) -> str:
    ladder, since = station.ladder, ship.t_s - work.told_s
    if work.stage != "coming":
        about = "coming out"
        words = f"Coming out to you. Ladder {ladder.side} side, {ladder.slowest_kn:g} to {ladder.fastest_kn:g} knots."
    elif math.hypot(*place) > CALLING_RANGE * 2 * station.half_length or since < CALL_S:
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


def _current_at(state: State) -> complex:
    """Velocities are north + i east, or ahead + i starboard."""
    return complex(state.ground_u_ms - state.u_ms, state.ground_v_ms - state.v_ms) * _heading_vector(state)


def _heading_vector(state: State) -> complex:
    return cmath.rect(1.0, math.radians(state.heading_deg))


def _velocity_for(aim: LadderOffset, place: LadderOffset, ladder: Ladder, ship: State) -> complex:
    """Over the ground: that of the ship and her swing, and something to close the distance."""
    ahead, out = (aim[0] - place[0]) / CLOSING_S, (aim[1] - place[1]) / CLOSING_S
    if place[1] > 0:
        gentle = GENTLE_MS + GENTLE_GROWTH * max(place[1] - ladder.touching, 0.0)
        out = clamp(out, -gentle, gentle + SHEERING_MS)
    closing = complex(ahead, ladder.outward * out)
    closing /= max(abs(closing) / (ladder.boat.hull.service_speed + abs(ship.u_ms) / 2), 1.0)
    swing = 1j * math.radians(ship.rot_deg_min / 60) * complex(aim[0], ladder.outward * aim[1])
    return (complex(ship.ground_u_ms, ship.ground_v_ms) + swing + closing) * _heading_vector(ship)
