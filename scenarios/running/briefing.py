"""What a station is told of a scenario."""

import math
from collections.abc import Iterator

from scenarios.definition.scenario import Scenario
from scenarios.scoring.objectives import tasks_of
from scenarios.scoring.points import criteria
from sim.base.units import GRAVITY
from sim.files.schema import key_of
from sim.link.messages import Briefing, Outline, Setup
from sim.orders.sea_words import waves_in_words
from sim.setting import waves_of

_ONE_IN_A_HUNDRED = 1.52  # of the significant height, by Rayleigh's distribution


def setup_of(scenario: Scenario, vessel: int = 0) -> Setup:
    plan = scenario.plan
    briefing = Briefing(
        title=scenario.name,
        text=plan.briefing,
        criteria=criteria(scenario),
        hints=plan.hints,
        berth=scenario.target.name if scenario.target else "",
        berth_ends=scenario.target and (scenario.target.start, scenario.target.end),
        has_demo=bool(plan.demo),
        outlines=tuple(_outlines(scenario)),
        sea=_sea(scenario),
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


def _sea(scenario: Scenario) -> str:
    if not (waves := waves_of(scenario.plan.weather)):
        return ""
    if waves.by_wind:
        return f"{waves_in_words(waves)}. It grows with the wind, and with the open water to windward."
    length = GRAVITY * waves.period_s**2 / math.tau
    where = ", outside the harbour" if scenario.plan.harbour else ""
    return (
        f"{waves_in_words(waves)}{where}. In deep water they are {length:.0f} m long. "
        f"One in a hundred tops {_ONE_IN_A_HUNDRED * waves.height_m:.1f} m."
    )


def _outlines(scenario: Scenario) -> Iterator[Outline]:
    """Of the objectives, and of the scenario's own areas in which a limit or a rule holds."""
    plan = scenario.plan
    for task in tasks_of(scenario):
        if points := task.outline():
            yield Outline(task.objective.name or task.objective.area, points)
    ruled = {key_of(name) for name in (plan.limits.fairway, plan.limits.speed_area, *(r.area for r in plan.rules))}
    ruled -= {key_of(objective.area) for objective in plan.objectives}
    for area in plan.areas:
        if key_of(area.name) in ruled:
            yield Outline(area.name, list(scenario.area(area.name).exterior.coords))
