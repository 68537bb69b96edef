"""The radar's alarms are raised here. Each rings once until it is acknowledged, and stays while its cause does."""

from dataclasses import dataclass

import shapely

from render.situation.radar_settings import RadarSettings
from render.situation.situation import Situation
from sim.base.units import MILE
from sim.geo.frames import vector
from sim.harbour.model import Harbour
from sim.radar.targets import PassingPoint, Target

COLLISION, GUARD_ZONE, LOST = "CPA", "Guard zone", "Lost"
_CLEAR_FOR_S = 30.0  # before an alarm is over, so that a figure that wavers about its limit rings only once
_STILL_KN, _BY_THE_QUAY, _BY_A_TUG = 2.5, 70.0, 100.0  # the last two in metres; all allow for the tracker's errors
_BEARING_DOUBT = 0.015  # as a share of range


@dataclass
class Alarm:
    kind: str
    target: Target
    last_s: float  # when its cause was last seen
    acknowledged: bool = False

    @property
    def words(self) -> str:
        return f"{self.kind}: target {self.target.number}"


def passing_of(target: Target) -> PassingPoint | None:
    if target.status != "tracking" or target.cpa_m is None or target.tcpa_s is None:
        return None
    return PassingPoint(target.cpa_m, target.tcpa_s)


def is_too_close(passing: PassingPoint | None, settings: RadarSettings) -> bool:
    if passing is None:
        return False
    return passing.distance_m < settings.cpa_miles * MILE and 0 <= passing.time_s <= 60 * settings.tcpa_min


class RadarAlarms:
    """This raises alarms for a close CPA, a target in the guard zone, and a lost target."""

    def __init__(self, harbour: Harbour) -> None:
        self._shore = shapely.STRtree([f.shape for f in harbour.of_kind("quay", "dolphin", "land")])
        self._marks = shapely.STRtree([f.shape for f in harbour.of_kind("buoy", "beacon")])
        self._alarms: dict[tuple[str, int], Alarm] = {}
        self._lost = set[int]()
        self._last_inputs: object = None

    @property
    def active(self) -> list[Alarm]:
        """Return all alarms, with those that ring first."""
        return sorted(self._alarms.values(), key=lambda alarm: alarm.acknowledged)

    @property
    def ringing(self) -> list[Alarm]:
        return [alarm for alarm in self._alarms.values() if not alarm.acknowledged]

    def alarm_for(self, number: int) -> Alarm | None:
        return self._alarms.get((COLLISION, number)) or self._alarms.get((GUARD_ZONE, number))

    def acknowledge(self) -> None:
        self._alarms = {key: alarm for key, alarm in self._alarms.items() if alarm.kind != LOST}
        for alarm in self._alarms.values():
            alarm.acknowledged = True

    def update(self, now: Situation, settings: RadarSettings) -> None:
        plot, limits = now.plot, (settings.cpa_miles, settings.tcpa_min, repr(settings.guard))
        if (plot, limits) == self._last_inputs:
            return
        is_reset = not isinstance(self._last_inputs, tuple) or limits != self._last_inputs[1]
        self._last_inputs, held = (plot, limits), set[int]()
        for target in plot.targets:
            for kind in self._causes(target, now, settings):
                alarm = self._alarms.setdefault((kind, target.number), Alarm(kind, target, plot.t_s))
                alarm.target, alarm.last_s = target, plot.t_s
            if target.status != "lost":
                held.add(target.number)
        self._lost = {target.number for target in plot.targets} - held
        grace = 0.0 if is_reset else _CLEAR_FOR_S
        self._alarms = {
            (kind, number): alarm
            for (kind, number), alarm in self._alarms.items()
            if alarm.last_s <= plot.t_s and (kind == LOST or (number in held and plot.t_s - alarm.last_s <= grace))
        }

    def _causes(self, target: Target, now: Situation, settings: RadarSettings) -> list[str]:
        """Return the kinds of alarm that a target raises.

        Its loss matters only if it was asked for, or was a danger: others come and go behind the land.
        """
        if target.status == "lost":
            matters = not target.automatic or target.number == settings.selected or self.alarm_for(target.number)
            return [LOST] if matters and target.number not in self._lost else []
        causes = {
            COLLISION: is_too_close(passing_of(target), settings),
            GUARD_ZONE: settings.guard.contains(target.place, now.state.heading_deg + now.compass_error_deg),
        }
        raised = [kind for kind, stands in causes.items() if stands]
        return [] if not raised or self._is_harmless(target, now) else raised

    def _is_harmless(self, target: Target, now: Situation) -> bool:
        """Return whether it lies alongside, or is a charted mark, own tug, or the ship that this tug attends."""
        state, doubt = now.state, _BEARING_DOUBT * target.range_m
        place = complex(state.north_m, state.east_m) + target.place * vector(1.0, -state.gyro_error_deg)
        if (
            now.own_tug
            and abs(place - complex(now.attended_ship.north_m, now.attended_ship.east_m)) < _BY_A_TUG + doubt
        ):
            return True
        tugs = state.tugs if now.own_tug else now.tugs_at_call
        if any(abs(place - complex(tug.north_m, tug.east_m)) < _BY_A_TUG + doubt for tug in tugs):
            return True
        point = shapely.Point(place.real, place.imag)
        fixtures = [self._shore] if target.name else [self._shore, self._marks]
        return target.speed_kn < _STILL_KN and any(
            len(tree.query(point, "dwithin", _BY_THE_QUAY + doubt)) for tree in fixtures
        )
