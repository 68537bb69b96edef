"""The white water of other vessels: bow wave, wake, and a working tug's wash."""

import math
from collections import deque

import numpy as np

from render.outlook.vessels.showing import through_water
from render.outlook.water.wake import LIFETIME, bow_wave, wake_of
from render.situation.others import Other, force_to_deg
from sim.base.kernel import Floats
from sim.geo.placing import placed, vector
from sim.readings.published import State

_WASH = np.linspace(0, 1, 12)
_WHITEST_PULL = 30.0  # tonnes
_DRIVES = -0.37  # of a tug's length, ahead of midships


class OtherWakes:
    def __init__(self) -> None:
        self._trails: dict[tuple[int | None, int | None], deque[tuple[float, float, float, float]]] = {}

    def patches(self, others: list[Other], state: State, reach: float) -> Floats:
        """Rows of north, east, radius and whiteness, of those within `reach` metres."""
        patches = [np.zeros((0, 4))]
        for other in others:
            looks = other.looks
            if math.dist(other.fix[:2], (state.north_m, state.east_m)) > reach + looks.length:
                continue
            velocity = through_water(other, state)
            wave = bow_wave(0.95 * looks.length, looks.beam, (velocity / vector(1.0, other.heading_deg)).real)
            wave[:, :2] = placed(wave[:, :2], *other.fix)
            patches += [wave, _tug_wash(other)]
            if other.vessel is not None or other.traffic is not None:
                patches.append(self._wake(other, abs(velocity), state.t_s))
        return np.concatenate(patches)

    def _wake(self, other: Other, speed: float, time: float) -> Floats:
        trail = self._trails.setdefault((other.vessel, other.traffic), deque(maxlen=round(LIFETIME)))
        stern = complex(other.north_m, other.east_m) - 0.47 * other.looks.length * vector(1.0, other.heading_deg)
        white = min(0.1 * speed, 0.6)
        if not trail or not -1 < time - trail[-1][0] < LIFETIME / 3:  # her past is unknown, so take it to be straight
            trail.clear()
            earlier = stern - LIFETIME * other.velocity
            trail.append((time - LIFETIME, earlier.real, earlier.imag, white))
        if time - trail[-1][0] >= 1:
            trail.append((time, stern.real, stern.imag, white))
        return wake_of(np.array(trail), time, other.looks.beam)


def _tug_wash(other: Other) -> Floats:
    """It runs from her drives, against her force."""
    if not other.tug or other.tug.load_t < 1:
        return np.zeros((0, 4))
    looks, white = other.looks, 0.95 * min(math.sqrt(other.tug.load_t / _WHITEST_PULL), 1.0)
    drives = complex(other.north_m, other.east_m) + _DRIVES * looks.length * vector(1.0, other.heading_deg)
    places = drives - 1.6 * looks.length * _WASH * vector(1.0, force_to_deg(other.tug))
    return np.column_stack([places.real, places.imag, looks.beam * (0.6 + 0.5 * _WASH), white * (1 - 0.75 * _WASH)])
