"""A scenario can set rules of seamanship. Each says what it asks, and then what was wrong. Begin with `judge`."""

from scenarios.definition.scenario import Scenario
from scenarios.scoring.rules.handling import AvoidJudge, LettingGoJudge, UseJudge
from scenarios.scoring.rules.judge import RuleJudge, RuleState
from scenarios.scoring.rules.passing import PassingJudge
from scenarios.scoring.rules.signals import FogSignalJudge, ManoeuvringSignalsJudge, SingleSignalJudge

KINDS: dict[str, type[RuleJudge]] = {
    "passing": PassingJudge, "letting go": LettingGoJudge, "signal": SingleSignalJudge, "fog signal": FogSignalJudge,
    "manoeuvring signals": ManoeuvringSignalsJudge, "use": UseJudge, "avoid": AvoidJudge,
}  # fmt: skip


def rule_judges(scenario: Scenario, states: dict[int, RuleState]) -> list[RuleJudge]:
    """Return a judge for each of the scenario's rules. They keep what they remember in `states`."""
    return [
        KINDS[rule.type](rule, scenario, states.setdefault(index, RuleState()))
        for index, rule in enumerate(scenario.spec.rules)
    ]
