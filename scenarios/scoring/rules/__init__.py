"""Rules of seamanship that any scenario can set. Each says beforehand what it asks, and afterwards what was wrong."""

from scenarios.definition.scenario import Scenario
from scenarios.scoring.rules.handling import AvoidJudge, LettingGoJudge, UseJudge
from scenarios.scoring.rules.judge import RuleJudge, RuleState
from scenarios.scoring.rules.passing import PassingJudge
from scenarios.scoring.rules.signals import FogSignalJudge, ManoeuvringSignalsJudge, SingleSignalJudge

# JOINED The kinds of rule.

KINDS: dict[str, type[RuleJudge]] = {
    "passing": PassingJudge, "letting go": LettingGoJudge, "signal": SingleSignalJudge, "fog signal": FogSignalJudge,
    "manoeuvring signals": ManoeuvringSignalsJudge, "use": UseJudge, "avoid": AvoidJudge,
}  # fmt: skip


def rule_judges(scenario: Scenario, notes: dict[int, RuleState]) -> list[RuleJudge]:
    """They keep what they remember in `notes`."""
    return [
        KINDS[rule.type](rule, scenario, notes.setdefault(index, RuleState()))
        for index, rule in enumerate(scenario.spec.rules)
    ]
