"""A ship is judged here by the standards for manoeuvrability of IMO resolution MSC.137(76)."""

import math
from typing import NamedTuple

from sim.base.units import KNOT
from sim.orders.crew.wheelhouse import hard_over
from sim.ship.model import Ship
from sim.studies import trials
from sim.studies.trials import TrialConditions, TrialResult

_SPEED_MARGIN = 0.1  # the standard asks for 90 % of her speed at 85 % of full power
_DEEP_WATER = 4.0  # draughts (MSC/Circ.1053)
_FULL_LOAD = 1.05


class Criterion(NamedTuple):
    """This is one of the standard's limits, with the value that she reaches."""

    name: str
    value: float | None  # the worse of the two sides; None if she could not complete the trial
    limit: float
    unit: str

    @property
    def met(self) -> bool:
        return self.value is not None and self.value <= self.limit


def overshoot_limits(length_time: float) -> tuple[float, float]:
    """Return the limits of the 10/10 zig-zag's first and second overshoots, from L/V in seconds."""
    return min(max(5 + 0.5 * length_time, 10), 20), min(max(17.5 + 0.75 * length_time, 25), 40)


def departures_from_standard(ship: Ship, conditions: TrialConditions) -> list[str]:
    """Return how these conditions differ from the standard's. Its limits hold only if the list is empty."""
    service, found = ship.description.service.speed_kn, []
    if conditions.speed_kn is not None and abs(conditions.speed_kn / service - 1) > _SPEED_MARGIN:
        found.append(f"{conditions.speed_kn:g} kn, where it asks for about her service speed, {service:g} kn")
    if conditions.depth_ratio is not None and conditions.depth_ratio <= _DEEP_WATER:
        found.append(f"a depth of {conditions.depth_ratio:g} draughts, where it asks for more than {_DEEP_WATER:g}")
    if ship.description.hull.design_draught_m > _FULL_LOAD * ship.hull.draught:
        found.append("a light draught, where it asks for full load")
    return found


def assess_criteria(ship: Ship, conditions: TrialConditions) -> list[Criterion]:
    """Sail the standard's trials to both sides, and return its criteria."""
    most = min(hard_over(ship), 35)
    turns = [trials.turning_circle(ship, side * most, conditions, circles=0.6) for side in (1, -1)]
    starts = [trials.initial_turning(ship, side * 10, conditions) for side in (1, -1)]
    small, large = ([trials.zigzag(ship, side * min(a, most), a, conditions) for side in (1, -1)] for a in (10, 20))
    first, second = overshoot_limits(ship.model.hull.length / ((turns[0].figures["speed_kn"] or math.nan) * KNOT))
    return [
        Criterion("Advance", _worst(turns, "advance_l"), 4.5, "L"),
        Criterion("Tactical diameter", _worst(turns, "tactical_diameter_l"), 5.0, "L"),
        Criterion("Initial turning", _worst(starts, "track_reach_l"), 2.5, "L"),
        Criterion("10/10 first overshoot", _worst(small, "overshoot_1_deg"), first, "°"),
        Criterion("10/10 second overshoot", _worst(small, "overshoot_2_deg"), second, "°"),
        Criterion("20/20 first overshoot", _worst(large, "overshoot_1_deg"), 25.0, "°"),
        Criterion("Stopping track reach", _worst([trials.crash_stop(ship, conditions)], "track_reach_l"), 15.0, "L"),
    ]


def _worst(runs: list[TrialResult], key: str) -> float | None:
    values = [value for run in runs if (value := run.figures[key]) is not None]
    return max(values) if len(values) == len(runs) else None
