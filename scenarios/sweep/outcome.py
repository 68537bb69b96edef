"""How one run went, and whether that is a go by the port's criteria."""

import functools
import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import msgspec
import numpy as np
import shapely

from scenarios.debrief.swept_path import swept_path, thin_frames
from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import Criteria
from scenarios.running.run import Run
from scenarios.scoring.sightings import sightings, speed_over_ground
from scenarios.sweep.concept_width import ChannelConditions, concept_beams
from sim.base.units import KNOT
from sim.files.schema import is_given
from sim.harbour.model import Harbour
from sim.harbour.structures import SOLID, footprint
from sim.orders import TELEGRAPH
from sim.orders.crew.wheelhouse import hard_over
from sim.readings.published import State
from sim.ship.model import Ship

# JOINED The figures by which a port judges a run, from her state in each second of it.

DETAIL = 0.2  # metres, to which shapes are simplified
UNDER_WAY = 1.0 * KNOT
_BERTH_ZONE = 0.75  # of her length round a berth's face, where its quay is no danger to keep off
_HALF_AHEAD = TELEGRAPH.index("half ahead")
_SIGHTING_INTERVAL_S = 5  # seconds


def swept_area(scenario: Scenario, states: Sequence[State]) -> Any:
    return swept_path(thin_frames(states, scenario.ship.hull.reach), scenario.ship.outline).simplify(DETAIL)


def track_of(states: Sequence[State]) -> Any:
    moving = [state for state in states if speed_over_ground(state) > UNDER_WAY]
    if len(moving) < 2:
        return shapely.LineString()
    return shapely.LineString([(state.north_m, state.east_m) for state in moving]).simplify(DETAIL)


def measures_of(run: Run, states: Sequence[State], swept: Any) -> dict[str, float]:
    scenario = run.scenario
    landings = [entry.contact.speed_ms for entry in run.entries if entry.contact]
    figures = {"landing_speed_ms": max(landings, default=math.nan), "ukc_m": run.examiner.scoring.least_ukc_m}
    figures["distance_off_m"] = _distance_off(scenario, states, swept)
    for gear, used in _use_of_gear(scenario, states).items():
        figures[f"{gear}_reserve_percent"] = 100 * (1 - _peak_mean_use(used, scenario.spec.criteria.sustained_s))
    return {key: round(float(value), 3) for key, value in figures.items() if math.isfinite(value)}


def concept_width_of(scenario: Scenario, states: Sequence[State]) -> dict[str, float]:
    """In metres, for the worst that she met while she had way on."""
    moving = [state for state in states if speed_over_ground(state) > UNDER_WAY]
    if not moving:
        return {}
    courses = np.radians([s.heading_deg + math.degrees(math.atan2(s.ground_v_ms, s.ground_u_ms)) for s in moving])
    winds, currents = (
        np.array([rate * np.exp(1j * math.radians(way)) for rate, way in each]) * np.exp(-1j * courses)
        for each in (
            [(s.mean_wind_kn, s.mean_wind_from_deg) for s in moving],
            [(s.current_kn, s.current_to_deg) for s in moving],
        )
    )
    passage = ChannelConditions(
        speed_kn=float(np.mean([abs(state.u_ms) for state in moving])) / KNOT,
        cross_wind_kn=np.abs(winds.imag).max(),
        cross_current_kn=np.abs(currents.imag).max(),
        current_along_kn=np.abs(currents.real).max(),
        wave_height_m=max(state.sea.height_m if state.sea else 0.0 for state in moving),
        depth_ratio=min(state.depth_m for state in moving) / scenario.ship.hull.draught,
    )
    return {part: round(beams * scenario.ship.hull.beam, 3) for part, beams in concept_beams(passage).items()}


def _distance_off(scenario: Scenario, states: Sequence[State], swept: Any) -> float:
    """From the shore, the marks and other ships, but not from her own berths or her tugs."""
    named = [objective.berth for objective in scenario.spec.objectives]
    named += [event.lay_alongside for event in scenario.spec.events + scenario.spec.demo]
    faces = tuple(dict.fromkeys((berth.start, berth.end) for berth in map(scenario.berth, filter(None, named))))
    dangers = _dangers(scenario.harbour, faces, _BERTH_ZONE * scenario.ship.hull.length)
    least = dangers.query_nearest(swept, return_distance=True)[1].min(initial=math.inf)
    for state in states[::_SIGHTING_INTERVAL_S]:
        for other in sightings(scenario, state):
            if other.range_m(state) - scenario.ship.hull.reach - np.hypot(*other.outline.T).max() < least:
                least = min(least, other.gap_m(state, scenario.ship.outline))
    return float(least)


@functools.lru_cache(maxsize=8)
def _dangers(harbour: Harbour, faces: tuple[Any, ...], zone: float) -> Any:
    berths = shapely.MultiLineString(faces).buffer(zone)
    shore = [footprint(feature) for feature in harbour.of_kind(*SOLID)]
    marks = [footprint(feature) for feature in harbour.of_kind("buoy", "beacon")]
    return shapely.STRtree([shape - berths if shape.intersects(berths) else shape for shape in shore] + marks)


def _use_of_gear(scenario: Scenario, states: Sequence[State]) -> dict[str, list[list[float]]]:
    """[second, each of that gear]: the share of its whole that is ordered."""
    ship, first, use = scenario.ship, states[0], {}
    if first.engines and len(ship.model.rudders):
        use["rudder"] = [[_use_of_rudder(ship, state)] for state in states]
    if first.engines:
        astern, ahead = ship.telegraph[0], ship.telegraph[-1]
        use["engine"] = [[e.setting / (ahead if e.setting >= 0 else astern) for e in s.engines] for s in states]
    if first.thrusters:
        use["thruster"] = [_use_of_thrusters(scenario, state) for state in states]
    if first.tugs:
        use["tug"] = [[abs(tug.order) for tug in state.tugs] for state in states]
    return use


def _use_of_rudder(ship: Ship, state: State) -> float:
    """Its force goes as the square of the revolutions, so hard over at dead slow leaves her much in hand."""
    race = max(engine.setting for engine in state.engines) / ship.telegraph[_HALF_AHEAD]
    return abs(state.rudder_deg) / hard_over(ship) * min(max(race, 0.0), 1.0) ** 2


def _use_of_thrusters(scenario: Scenario, state: State) -> list[float]:
    """Tugs that are fast at a thruster's end could take its work, so they are counted in with it."""
    shares = []
    for tunnel, now in zip(scenario.ship.description.thrusters, state.thrusters, strict=True):
        used, whole = abs(now.order) * tunnel.thrust_t, tunnel.thrust_t
        for listed, tug in zip(scenario.spec.tugs, state.tugs, strict=True):
            if tug.fast and tug.x_m * tunnel.x_m > 0:
                used, whole = used + abs(tug.order) * listed.bollard_pull_t, whole + listed.bollard_pull_t
        shares.append(min(abs(now.order), used / whole))
    return shares


def _peak_mean_use(used: list[list[float]], seconds: int) -> float:
    """The greatest mean over so long, of the hardest worked. Before the run and after it nothing is used."""
    return min(max(np.convolve(column, np.ones(seconds)).max() for column in np.transpose(used)) / seconds, 1.0)


_USUAL_CLEARANCE, _CLEARANCE_SHARE = 0.6, 0.05  # metres, or of her draught: PIANC's margin for steering
_USUAL_DISTANCE_OFF = 0.5  # beams


class Measure(NamedTuple):
    title: str
    unit: str
    decimals: int
    is_maximum: bool = False  # the criterion is the most that is allowed, and not the least


MEASURES = {
    "landing_speed_ms": Measure("Landing speed", "m/s", 2, is_maximum=True),
    "ukc_m": Measure("Clearance", "m", 1),
    "distance_off_m": Measure("Distance off", "m", 0),
    "rudder_reserve_percent": Measure("Rudder in reserve", "%", 0),
    "engine_reserve_percent": Measure("Engine in reserve", "%", 0),
    "thruster_reserve_percent": Measure("Thruster in reserve", "%", 0),
    "tug_reserve_percent": Measure("Tugs in reserve", "%", 0),
}
"""By the key of the criterion. One that does not apply to a run, such as tugs where there are none, is left out."""


class RunOutcome(msgspec.Struct, kw_only=True, omit_defaults=True):
    passed: bool = False  # by the scenario's own objectives and rules
    score: int | None = None
    summary: str = ""
    time_s: float | None = None
    contacts: int | None = None
    grounded: bool = False
    measured: dict[str, float] = {}
    allowed: dict[str, float] = {}
    concept_m: dict[str, float] = {}  # the parts of PIANC's width
    error: str = ""  # why it could not be sailed
    machine: str = ""
    swept: bytes = b""  # the water that she passed over, as WKB in metres north and east
    track: bytes = b""  # likewise, her line while she had way on

    @property
    def unmet_criteria(self) -> list[str]:
        """The criteria that she did not meet."""
        return [
            key
            for key, value in self.measured.items()
            if (value > self.allowed[key] if MEASURES[key].is_maximum else value < self.allowed[key])
        ]

    @property
    def go(self) -> bool:
        return self.passed and not self.unmet_criteria


def criteria_of(scenario: Scenario) -> dict[str, float]:
    criteria: Criteria = scenario.spec.criteria
    hull, own_clearance = scenario.ship.hull, scenario.spec.limits.ukc_m
    usual = {
        "ukc_m": own_clearance if is_given(own_clearance) else max(_USUAL_CLEARANCE, _CLEARANCE_SHARE * hull.draught),
        "distance_off_m": _USUAL_DISTANCE_OFF * hull.beam,
    }
    return {key: value if is_given(value := getattr(criteria, key)) else round(usual[key], 2) for key in MEASURES}
