"""Whose whistle or bell is heard, at what pitch and how loud, after Annex III of the collision regulations."""

import math
from dataclasses import dataclass

import numpy as np

from render.situation.situation import Situation
from sim import orders
from sim.base.units import MILE
from sim.readings.published import Entry

# Annex III 1(b) allows 250 to 700 Hz under 75 m, 130 to 350 Hz up to 200 m, and 70 to 200 Hz beyond.
_LENGTHS, _PITCHES = (20, 75, 200, 400), (520, 280, 140, 80)
_RANGES = ((200, 2.0), (75, 1.5), (20, 1.0), (0, 0.5))  # from a length in metres, miles: 1(c)
_CLOSE = 50.0  # metres, within which it is at its loudest
_FADING = 0.6  # the power of distance; less than in nature, since a loudspeaker has little range
_CARRIES = 1.5  # times the range that the Annex demands
_BELL_CARRIES = 0.5 * MILE  # our estimate; the Annex gives it no range
_GONG_FROM = 100.0  # metres of length: rule 35(g)


@dataclass(frozen=True)
class Signal:
    order: orders.Whistle | orders.Bell
    pitch: int
    loudness: float
    has_gong: bool = False

    @property
    def short_blasts(self) -> int:
        return self.order.blasts.count(".") if isinstance(self.order, orders.Whistle) else 0


def pitch_of(length: float) -> int:
    return round(float(np.interp(length, _LENGTHS, _PITCHES)))


def loudness_of(length: float, distance: float) -> float:
    miles = next(miles for least, miles in _RANGES if length >= least)
    if distance > _CARRIES * miles * MILE:
        return 0.0
    return float((_CLOSE / max(distance, _CLOSE)) ** _FADING)


def sounded_in(entry: Entry) -> orders.Whistle | orders.Bell | None:
    """Return the sound signal that an entry tells of, if any."""
    if entry.blasts:
        return orders.Whistle(entry.blasts)
    return orders.Bell(is_aground=entry.bell == "aground") if entry.bell else None


def signal_of(entry: Entry, now: Situation) -> Signal | None:
    """What is heard here of an order to sound the whistle, or of another vessel's signal."""
    order, state = sounded_in(entry), now.state
    if not order:
        return None
    places = {other.vessel: (other.north_m, other.east_m) for other in state.vessels}
    places[state.vessel] = state.north_m, state.east_m
    if entry.vessel not in places:
        return None
    length = now.world.ships[entry.vessel].description.hull.length_overall_m
    distance = math.dist(places[entry.vessel], places[state.vessel])
    loudness = loudness_of(length, distance)
    if not loudness or (isinstance(order, orders.Bell) and distance > _BELL_CARRIES):
        return None
    return Signal(order, pitch_of(length), loudness, has_gong=length >= _GONG_FROM)
