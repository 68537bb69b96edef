"""This module makes the setup and the briefing that a station is sent when it joins."""

import math
from collections.abc import Iterator

from scenarios.definition.scenario import Scenario, named_source
from scenarios.scoring.examiner import criteria
from scenarios.scoring.objectives import objective_judges
from sim.base.units import GRAVITY
from sim.files.schema import normalise_key
from sim.link.messages import Briefing, Outline, Setup
from sim.orders.crew.weather import describe_waves
from sim.setting import waves_of

_ONE_IN_A_HUNDRED = 1.52  # of the significant height, by Rayleigh's distribution


def setup_of(scenario: Scenario, vessel: int = 0) -> Setup:
    """Return all that a station aboard a vessel needs to know of the scenario."""
    spec = scenario.spec
    briefing = Briefing(
        title=scenario.name,
        text=spec.briefing,
        criteria=criteria(scenario),
        hints=spec.hints,
        berth=scenario.target_berth.name if scenario.target_berth else "",
        berth_ends=scenario.target_berth and (scenario.target_berth.start, scenario.target_berth.end),
        has_demo=bool(spec.demo),
        outlines=tuple(_outlines(scenario)),
        sea=_describe_sea(scenario),
    )
    return Setup(
        ship=named_source(scenario.ship),
        harbour=scenario.harbour.source,
        setting=scenario.setting_source,
        briefing=briefing,
        others=tuple(other.source for other in scenario.others),
        vessel=vessel,
        route=scenario.route,
        tide_table=spec.tide.packed,
        current_table=spec.currents.packed,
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
    """Yield the outlines of the objectives, and of the scenario's own areas in which a limit or a rule holds."""
    spec = scenario.spec
    for judge in objective_judges(scenario):
        if points := judge.outline():
            yield Outline(judge.objective.name or judge.objective.area, points)
    names = (spec.limits.fairway, spec.limits.speed_area, *(rule.area for rule in spec.rules))
    ruled = set(map(normalise_key, names)) - {normalise_key(objective.area) for objective in spec.objectives}
    for area in spec.areas:
        if normalise_key(area.name) in ruled:
            yield Outline(area.name, list(scenario.area(area.name).exterior.coords))
