"""Finding the mistakes in a scenario's rules on loading."""

from scenarios.description import Rule
from scenarios.gear import gear_named
from scenarios.rules.kinds import KINDS
from scenarios.rules.signals import blasts_of
from scenarios.scenario import Scenario
from scenarios.sightings import names_in_sight
from sim.base.errors import InputError, suggest
from sim.files.schema import given, key_of

_FOR_EVERY_RULE = ("type", "points", "area", "after", "before", "speed_above_kn")


def check_rules(scenario: Scenario) -> None:
    for index, rule in enumerate(scenario.plan.rules):
        kind, keys = KINDS[rule.type], [key for key in Rule.__struct_fields__ if _is_given(getattr(rule, key))]
        for key in keys:
            with scenario.blaming("rules", index, key):
                if key not in (*_FOR_EVERY_RULE, *kind.needs, *kind.takes):
                    own = ", ".join((*kind.needs, *kind.takes))
                    raise InputError(f"means nothing to a '{rule.type}' rule, whose own keys are {own}. Remove it.")
                _check_key(scenario, rule, key)
        with scenario.blaming("rules", index):
            if kind.needs and not set(kind.needs) & set(keys):
                raise InputError(f"a '{rule.type}' rule needs {' or '.join(kind.needs)}. Add it.")
            if not scenario.plan.objectives:
                raise InputError("is never scored, since a run with no objectives always passes. Add an objective.")


def _is_given(value: object) -> bool:
    return given(value) if isinstance(value, float) else bool(value)


def _check_key(scenario: Scenario, rule: Rule, key: str) -> None:
    value = getattr(rule, key)
    match key:
        case "area":
            scenario.area(value)
        case "gear":
            gear_named(value, scenario)
        case "signal":
            blasts_of(value)
        case "agreed_by":
            blasts_of(value)
            if not rule.side:
                raise InputError("agrees to the other side, but the rule names no side. Add one.")
        case "after" | "before":
            names = [event.name for event in scenario.plan.events if event.name]
            if value not in names:
                raise InputError(f"there is no event named '{value}' among the [[events]]. {suggest(value, names)}")
            if rule.after == rule.before:
                raise InputError("the rule would end as it began. Name two different events.")
        case "vessel":
            names = names_in_sight(scenario)
            if key_of(value) not in map(key_of, names):
                raise InputError(f"there is no ship or traffic named '{value}'. {suggest(value, names)}")
