"""How one run went, and whether that is a go by the port's criteria."""

from typing import NamedTuple

import msgspec

from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import Criteria
from sim.files.schema import given

_USUAL_CLEARANCE, _CLEARANCE_SHARE = 0.6, 0.05  # metres, or of her draught: PIANC's margin for steering
_USUAL_DISTANCE_OFF = 0.5  # beams


class Measure(NamedTuple):
    title: str
    unit: str
    decimals: int
    is_most: bool = False  # the criterion is the most that is allowed, and not the least


MEASURES = {
    "landing_speed_ms": Measure("Landing speed", "m/s", 2, is_most=True),
    "ukc_m": Measure("Clearance", "m", 1),
    "distance_off_m": Measure("Distance off", "m", 0),
    "rudder_reserve_percent": Measure("Rudder in reserve", "%", 0),
    "engine_reserve_percent": Measure("Engine in reserve", "%", 0),
    "thruster_reserve_percent": Measure("Thruster in reserve", "%", 0),
    "tug_reserve_percent": Measure("Tugs in reserve", "%", 0),
}
"""By the key of the criterion. One that does not apply to a run, such as tugs where there are none, is left out."""


class Outcome(msgspec.Struct, kw_only=True, omit_defaults=True):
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
    def short_of(self) -> list[str]:
        """The criteria that she did not meet."""
        return [
            key
            for key, value in self.measured.items()
            if (value > self.allowed[key] if MEASURES[key].is_most else value < self.allowed[key])
        ]

    @property
    def go(self) -> bool:
        return self.passed and not self.short_of


def allowed_in(scenario: Scenario) -> dict[str, float]:
    criteria: Criteria = scenario.plan.criteria
    hull, own_clearance = scenario.ship.hull, scenario.plan.limits.ukc_m
    usual = {
        "ukc_m": own_clearance if given(own_clearance) else max(_USUAL_CLEARANCE, _CLEARANCE_SHARE * hull.draught),
        "distance_off_m": _USUAL_DISTANCE_OFF * hull.beam,
    }
    return {key: value if given(value := getattr(criteria, key)) else round(usual[key], 2) for key in MEASURES}
