"""The figures by which a port judges a run, from her state in each second of it."""

import functools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from scenarios.debrief.sweep import swept_path, thinned
from scenarios.definition.scenario import Scenario
from scenarios.running.run import Run
from scenarios.scoring.sightings import sightings, speed_over_ground
from scenarios.sweep.concept_width import Passage, concept_beams
from sim.base.units import KNOT
from sim.harbour.model import Harbour
from sim.harbour.walls import SOLID, footprint
from sim.orders import TELEGRAPH
from sim.orders.crew.wheelhouse import hard_over
from sim.readings.published import State
from sim.ship.model import Ship

DETAIL = 0.2  # metres, to which shapes are simplified
UNDER_WAY = 1.0 * KNOT
_BERTH_ZONE = 0.75  # of her length round a berth's face, where its quay is no danger to keep off
_HALF_AHEAD = TELEGRAPH.index("half ahead")
_SIGHTED_EVERY = 5  # seconds


def swept_by(scenario: Scenario, states: Sequence[State]) -> Any:
    return swept_path(thinned(states, scenario.ship.hull.reach), scenario.ship.outline).simplify(DETAIL)


def track_of(states: Sequence[State]) -> Any:
    moving = [state for state in states if speed_over_ground(state) > UNDER_WAY]
    if len(moving) < 2:
        return shapely.LineString()
    return shapely.LineString([(state.north_m, state.east_m) for state in moving]).simplify(DETAIL)


def measures_of(run: Run, states: Sequence[State], swept: Any) -> dict[str, float]:
    scenario = run.scenario
    landings = [entry.contact.speed_ms for entry in run.entries if entry.contact]
    figures = {"landing_speed_ms": max(landings, default=math.nan), "ukc_m": run.examiner.marks.least_ukc_m}
    figures["distance_off_m"] = _distance_off(scenario, states, swept)
    for gear, used in _use_of_gear(scenario, states).items():
        figures[f"{gear}_reserve_percent"] = 100 * (1 - _most_sustained(used, scenario.plan.criteria.sustained_s))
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
    passage = Passage(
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
    named = [objective.berth for objective in scenario.plan.objectives]
    named += [event.lay_alongside for event in scenario.plan.events + scenario.plan.demo]
    faces = tuple(dict.fromkeys((berth.start, berth.end) for berth in map(scenario.berth, filter(None, named))))
    dangers = _dangers(scenario.harbour, faces, _BERTH_ZONE * scenario.ship.hull.length)
    least = dangers.query_nearest(swept, return_distance=True)[1].min(initial=math.inf)
    for state in states[::_SIGHTED_EVERY]:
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
        for listed, tug in zip(scenario.plan.tugs, state.tugs, strict=True):
            if tug.fast and tug.x_m * tunnel.x_m > 0:
                used, whole = used + abs(tug.order) * listed.bollard_pull_t, whole + listed.bollard_pull_t
        shares.append(min(abs(now.order), used / whole))
    return shares


def _most_sustained(used: list[list[float]], seconds: int) -> float:
    """The greatest mean over so long, of the hardest worked. Before the run and after it nothing is used."""
    return min(max(np.convolve(column, np.ones(seconds)).max() for column in np.transpose(used)) / seconds, 1.0)
