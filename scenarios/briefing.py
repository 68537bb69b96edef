"""What a station is told of a scenario."""

from scenarios.objectives import tasks_of
from scenarios.scenario import Scenario
from scenarios.scoring import criteria
from sim.link.messages import Briefing, Outline, Setup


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
        outlines=tuple(
            Outline(task.objective.name or task.objective.area, points)
            for task in tasks_of(scenario)
            if (points := task.outline())
        ),
    )
    ship = {"name": scenario.ship.name} if not scenario.ship.description.name else {}
    return Setup(
        ship=scenario.ship.source | ship,
        harbour=scenario.harbour.source,
        setting=scenario.setting_source,
        briefing=briefing,
        others=tuple(other.source for other in scenario.others),
        vessel=vessel,
    )
