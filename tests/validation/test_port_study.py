"""The limit that a sweep finds is the one that a pilot would work out by hand."""

import math

import pytest

from scenarios.commands.sweep_run import run_sweep
from scenarios.sweep.plan import SweepPlan
from sim import load_ship
from sim.base.units import AIR_DENSITY, KNOT, TONNE_FORCE

PULLS_T = (50, 70, 90)


def limit_by_hand(pull_t):
    """The beam wind, in knots, that two such tugs can just hold her against."""
    windage = load_ship("car-carrier").model.windage
    return math.sqrt(2 * pull_t * TONNE_FORCE / (AIR_DENSITY / 2 * windage.side_drag * windage.lateral_area)) / KNOT


@pytest.mark.thorough
def test_the_car_carriers_limit_is_near_what_her_tugs_can_hold_and_rises_with_their_power():
    pulls = f"bollard_pull_t={','.join(map(str, PULLS_T))}"
    study = SweepPlan("car-carrier-in-a-gale", ["wind_from_deg=270"], [pulls], "wind_kn=18:46:2")
    with run_sweep(study) as findings:
        limits = [limit.go for limit in findings.limits()]
    usable = 1 - study.scenario.spec.criteria.tug_reserve_percent / 100
    assert limits == pytest.approx([limit_by_hand(usable * pull) for pull in PULLS_T], rel=0.25)
    own = study.scenario.spec.tugs[0].bollard_pull_t
    assert limits[PULLS_T.index(own)] == pytest.approx(limit_by_hand(own), rel=0.25)
    assert limits == sorted(set(limits))
