"""The kinds of rule."""

from scenarios.definition.scenario import Scenario
from scenarios.scoring.rules.handling import Avoid, LettingGo, Use
from scenarios.scoring.rules.judge import Judge, Notes
from scenarios.scoring.rules.passing import Passing
from scenarios.scoring.rules.signals import FogSignal, ManoeuvringSignals, SignalOnce

KINDS: dict[str, type[Judge]] = {
    "passing": Passing, "letting go": LettingGo, "signal": SignalOnce, "fog signal": FogSignal,
    "manoeuvring signals": ManoeuvringSignals, "use": Use, "avoid": Avoid,
}  # fmt: skip


def judges_of(scenario: Scenario, notes: dict[int, Notes]) -> list[Judge]:
    """They keep what they remember in `notes`."""
    return [
        KINDS[rule.type](rule, scenario, notes.setdefault(index, Notes()))
        for index, rule in enumerate(scenario.plan.rules)
    ]
