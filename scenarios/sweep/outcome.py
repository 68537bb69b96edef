"""This module measures one run of a sweep, and says whether it is a go by the port's criteria.

To add a column to the CSV file and the page, add a row to `MEASURES`. The page leaves out one that no run has. To make
it a criterion as well, add a field of the same name to `Criteria`, in `scenarios/definition/schema.py`.
"""

import functools
import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import msgspec
import numpy as np
import shapely

from scenarios.debrief.swept_path import swept_path, thin_frames
from scenarios.definition.scenario import Scenario
from scenarios.running.run import Run
from scenarios.scoring.sightings import sightings, speed_over_ground
from scenarios.sweep.concept_width import concept_width_of
from sim.base.units import KNOT
from sim.files.schema import is_given
from sim.harbour.model import Harbour
from sim.harbour.structures import SOLID, footprint
from sim.orders import TELEGRAPH
from sim.orders.crew.wheelhouse import hard_over
from sim.physics import fingerprint
from sim.readings.published import State

DETAIL = 0.2  # metres, to which shapes are simplified
_UNDER_WAY = 1.0 * KNOT
_BERTH_ZONE = 0.75  # of her length round a berth's face, where its quay is no danger to keep off
_HALF_AHEAD = TELEGRAPH.index("half ahead")
_SIGHTING_INTERVAL_S = 5
_USUAL_CLEARANCE, _CLEARANCE_SHARE = 0.6, 0.05  # metres, or of her draught: PIANC's margin for steering
_USUAL_DISTANCE_OFF = 0.5  # beams


class SailedRun(NamedTuple):
    """This is what a measure is worked out from."""

    scenario: Scenario
    run: Run
    states: Sequence[State]  # one for each second; see sim/readings/published.py
    swept: Any  # the water that she passed over


class Measure(NamedTuple):
    """This is one column of the tables. `work_out` returns NaN where it does not apply, as for tugs if she has none."""

    title: str
    unit: str
    decimals: int
    work_out: Callable[[SailedRun], float]
    more_is_worse: bool  # this picks the worst seed, and makes a criterion an upper limit


def _landing_speed(sailed: SailedRun) -> float:
    return max((entry.contact.speed_ms for entry in sailed.run.entries if entry.contact), default=math.nan)


def _distance_off(sailed: SailedRun) -> float:
    """Return her least distance from the shore, the marks and other ships, but not from her own berths or tugs."""
    scenario = sailed.scenario
    named = [objective.berth for objective in scenario.spec.objectives]
    named += [event.lay_alongside for event in scenario.spec.events + scenario.spec.demo]
    faces = tuple(dict.fromkeys((berth.start, berth.end) for berth in map(scenario.berth, filter(None, named))))
    dangers = _dangers(scenario.harbour, faces, _BERTH_ZONE * scenario.ship.hull.length)
    least = dangers.query_nearest(sailed.swept, return_distance=True)[1].min(initial=math.inf)
    for state in sailed.states[::_SIGHTING_INTERVAL_S]:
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


def _reserve(use_of: Callable[[Scenario, State], list[float]], sailed: SailedRun) -> float:
    """Return the percentage left of the hardest worked of some gear, on average over its hardest `sustained_s`.

    `use_of` returns the share that is ordered of each piece of that gear. Before and after the run nothing is used.
    """
    used, seconds = [use_of(sailed.scenario, s) for s in sailed.states], sailed.scenario.spec.criteria.sustained_s
    if not used[0]:
        return math.nan
    peak = max(np.convolve(column, np.ones(seconds)).max() for column in np.transpose(used)) / seconds
    return 100 * (1 - min(peak, 1.0))


def _rudder_use(scenario: Scenario, state: State) -> list[float]:
    """Return the share of its force. That goes as the square of the revolutions, so at dead slow much is left."""
    ship = scenario.ship
    if not state.engines or not len(ship.model.rudders):
        return []
    race = max(engine.setting for engine in state.engines) / ship.telegraph[_HALF_AHEAD]
    return [abs(state.rudder_deg) / hard_over(ship) * min(max(race, 0.0), 1.0) ** 2]


def _engine_use(scenario: Scenario, state: State) -> list[float]:
    telegraph = scenario.ship.telegraph
    return [engine.setting / (telegraph[-1] if engine.setting >= 0 else telegraph[0]) for engine in state.engines]


def _thruster_use(scenario: Scenario, state: State) -> list[float]:
    """Return each thruster's share. Tugs that are fast at its end could take its work, so they are counted with it."""
    shares = []
    for thruster, now in zip(scenario.ship.description.thrusters, state.thrusters, strict=True):
        used, whole = abs(now.order) * thruster.thrust_t, thruster.thrust_t
        for listed, tug in zip(scenario.spec.tugs, state.tugs, strict=True):
            if tug.fast and tug.x_m * thruster.x_m > 0:
                used, whole = used + abs(tug.order) * listed.bollard_pull_t, whole + listed.bollard_pull_t
        shares.append(min(abs(now.order), used / whole))
    return shares


def _tug_use(scenario: Scenario, state: State) -> list[float]:
    return [abs(tug.order) for tug in state.tugs]


MEASURES = {
    "landing_speed_ms": Measure("Landing speed", "m/s", 2, _landing_speed, more_is_worse=True),
    "ukc_m": Measure("Clearance", "m", 1, lambda sailed: sailed.run.examiner.scoring.least_ukc_m, more_is_worse=False),
    "distance_off_m": Measure("Distance off", "m", 0, _distance_off, more_is_worse=False),
    "rudder_reserve_percent": Measure("Rudder in reserve", "%", 0, partial(_reserve, _rudder_use), more_is_worse=False),
    "engine_reserve_percent": Measure("Engine in reserve", "%", 0, partial(_reserve, _engine_use), more_is_worse=False),
    "thruster_reserve_percent": Measure(
        "Thruster in reserve", "%", 0, partial(_reserve, _thruster_use), more_is_worse=False
    ),
    "tug_reserve_percent": Measure("Tugs in reserve", "%", 0, partial(_reserve, _tug_use), more_is_worse=False),
}


class RunOutcome(msgspec.Struct, kw_only=True, omit_defaults=True):
    """This is what a worker sends back of one run."""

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
        judged = ((key, self.measured[key], limit) for key, limit in self.allowed.items() if key in self.measured)
        return [
            key for key, value, limit in judged if (value > limit if MEASURES[key].more_is_worse else value < limit)
        ]

    @property
    def go(self) -> bool:
        return self.passed and not self.unmet_criteria


def measure_run(run: Run, states: Sequence[State]) -> RunOutcome:
    """Return the outcome of a finished run, given her state in each second of it."""
    assert run.result
    scenario, moving = run.scenario, [state for state in states if speed_over_ground(state) > _UNDER_WAY]
    swept = swept_path(thin_frames(states, scenario.ship.hull.reach), scenario.ship.outline).simplify(DETAIL)
    track = shapely.LineString([(state.north_m, state.east_m) for state in moving] if len(moving) > 1 else None)
    figures = {key: measure.work_out(SailedRun(scenario, run, states, swept)) for key, measure in MEASURES.items()}
    return RunOutcome(
        passed=run.result.passed,
        score=run.result.score,
        summary=run.result.summary,
        time_s=states[-1].t_s,
        contacts=sum(entry.contact is not None for entry in run.entries),
        grounded=any(entry.kind == "grounding" for entry in run.entries),
        measured={key: round(float(value), 3) for key, value in figures.items() if math.isfinite(value)},
        allowed=criteria_of(scenario),
        concept_m=concept_width_of(scenario.ship, moving),
        machine=fingerprint.machine(),
        swept=swept.wkb,
        track=track.simplify(DETAIL).wkb,
    )


def criteria_of(scenario: Scenario) -> dict[str, float]:
    """Return the limit of each measure that has a key in `[criteria]`."""
    criteria, hull, own_clearance = scenario.spec.criteria, scenario.ship.hull, scenario.spec.limits.ukc_m
    usual = {
        "ukc_m": own_clearance if is_given(own_clearance) else max(_USUAL_CLEARANCE, _CLEARANCE_SHARE * hull.draught),
        "distance_off_m": _USUAL_DISTANCE_OFF * hull.beam,
    }
    limits = {key: getattr(criteria, key) for key in MEASURES if hasattr(criteria, key)}
    return {key: limit if is_given(limit) else round(usual[key], 2) for key, limit in limits.items()}
