"""What a station is told of a scenario."""

import math
from collections.abc import Iterator

from scenarios.definition.scenario import Scenario
from scenarios.scoring.objectives import objective_judges
from scenarios.scoring.points import criteria
from sim.base.units import GRAVITY
from sim.files.schema import normalise_key
from sim.link.messages import Briefing, Outline, Setup
from sim.orders.crew.weather import describe_waves
from sim.setting import waves_of

_ONE_IN_A_HUNDRED = 1.52  # of the significant height, by Rayleigh's distribution


def setup_of(scenario: Scenario, vessel: int = 0) -> Setup:
    plan = scenario.spec
    briefing = Briefing(
        title=scenario.name,
        text=plan.briefing,
        criteria=criteria(scenario),
        hints=plan.hints,
        berth=scenario.target_berth.name if scenario.target_berth else "",
        berth_ends=scenario.target_berth and (scenario.target_berth.start, scenario.target_berth.end),
        has_demo=bool(plan.demo),
        outlines=tuple(_outlines(scenario)),
        sea=_describe_sea(scenario),
    )
    ship = {"name": scenario.ship.name} if not scenario.ship.description.name else {}
    return Setup(
        ship=scenario.ship.source | ship,
        harbour=scenario.harbour.source,
        setting=scenario.setting_source,
        briefing=briefing,
        others=tuple(other.source for other in scenario.others),
        vessel=vessel,
        route=scenario.route,
        tide_table=plan.tide.packed,
        current_table=plan.currents.packed,
        entry_fields=True,
    )


def _describe_sea(scenario: Scenario) -> str:
    if not (waves := waves_of(scenario.spec.weather)):
        return ""
    if waves.by_wind:
        return f"{describe_waves(waves)}. It grows with the wind, and with the open water to windward."
    length = GRAVITY * waves.period_s**2 / math.tau
    where = ", outside the harbour" if scenario.spec.harbour else ""
    return (
        f"{describe_waves(waves)}{where}. In deep water they are {length:.0f} m long. "
        f"One in a hundred tops {_ONE_IN_A_HUNDRED * waves.height_m:.1f} m."
    )


def _outlines(scenario: Scenario) -> Iterator[Outline]:
    """Of the objectives, and of the scenario's own areas in which a limit or a rule holds."""
    plan = scenario.spec
    for task in objective_judges(scenario):
        if points := task.outline():
            yield Outline(task.objective.name or task.objective.area, points)
    ruled = {
        normalise_key(name) for name in (plan.limits.fairway, plan.limits.speed_area, *(r.area for r in plan.rules))
    }
    ruled -= {normalise_key(objective.area) for objective in plan.objectives}
    for area in plan.areas:
        if normalise_key(area.name) in ruled:
            yield Outline(area.name, list(scenario.area(area.name).exterior.coords))
