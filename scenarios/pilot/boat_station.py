"""Where a pilot boat makes for, so as to reach the ladder or leave it without crossing close under the ship's bow.

Places are ahead of the ladder, and out from the ship's centreline on the ladder's side.
"""

import math
from typing import NamedTuple

from scenarios.definition.ladder import Ladder
from sim.base.units import KNOT, signed_degrees
from sim.readings.published import State

Place = tuple[float, float]

GAP = 1.6  # metres between the hulls amidships, which leaves her quarter room to swing
STAND_OFF = 1.0  # of the boat's lengths, while he waits for a lee
WIDE = 4.0  # likewise, when he passes along her side or round her stern
WIDENING = 0.5  # metres farther out, for each that he is ahead or astern of the ladder
CROSSING_MARGIN = 2.0  # times as long as he needs, that he must have if he is to cross ahead
MEETING = 100.0  # degrees between their headings
STEERAGE_KN = 3.5  # with less he cannot safely hold a place close to her, and keeps well away


class Station(NamedTuple):
    ladder: Ladder
    half_length: float  # of the ship

    @property
    def wide(self) -> float:
        return self.ladder.touching + WIDE * self.ladder.boat.hull.length

    @property
    def astern(self) -> float:
        return -self.half_length - WIDE * self.ladder.boat.hull.length

    def coming(self, place: Place, ship: State, heading_deg: float, *, may_close: bool) -> Place:
        (ahead, out), length, touching = place, self.ladder.boat.hull.length, self.ladder.touching
        if out < touching / 2 or (abs(ahead) > self.half_length and out < touching + length / 2):
            return self._crossing(place, ship)
        if ship.u_ms < min(STEERAGE_KN, self.ladder.slowest_kn - 0.5) * KNOT:
            return 0.0, self.half_length + self.wide
        if abs(signed_degrees(heading_deg - ship.heading_deg)) > MEETING and out < 2 * self.wide:
            return 0.0, max(out + length, self.wide)  # so that he rounds to away from her, and not toward her
        off = GAP if may_close else STAND_OFF * length
        return 0.0, min(touching + off + WIDENING * max(abs(ahead) - length / 2, 0.0), self.wide)

    def leaving(self, place: Place) -> Place:
        """He sheers off before he drops astern."""
        is_clear = abs(place[1]) > self.wide / 2
        return 2 * self.astern if is_clear else place[0], math.copysign(self.wide, place[1])

    def has_left(self, place: Place) -> bool:
        return place[0] < self.astern or math.hypot(*place) > -2 * self.astern

    def _crossing(self, place: Place, ship: State) -> Place:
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
