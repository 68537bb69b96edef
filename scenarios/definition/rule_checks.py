"""Finding the mistakes in a scenario's rules on loading."""

from typing import NamedTuple

from scenarios.definition.gear import gear_named
from scenarios.definition.scenario import Scenario
from scenarios.definition.schema import Rule
from sim import orders
from sim.base.errors import InputError, OrderRefused, suggest
from sim.files.schema import given, key_of

_FOR_EVERY_RULE = ("type", "points", "area", "after", "before", "speed_above_kn")


class RuleKeys(NamedTuple):
    needs: tuple[str, ...] = ()  # of which one must be given
    takes: tuple[str, ...] = ()  # others that it may have


RULE_KEYS = {
    "passing": RuleKeys(("side", "distance_m", "speed_kn"), ("vessel", "agreed_by")),
    "letting go": RuleKeys(("speed_kn",)),
    "signal": RuleKeys(("signal",)),
    "fog signal": RuleKeys(takes=("signal", "every_s", "visibility_m")),
    "manoeuvring signals": RuleKeys(takes=("distance_m",)),
    "use": RuleKeys(("gear",), ("load_t", "for_s")),
    "avoid": RuleKeys(("gear",), ("load_t", "for_s")),
}


def check_rules(scenario: Scenario) -> None:
    for index, rule in enumerate(scenario.plan.rules):
        kind, keys = RULE_KEYS[rule.type], [key for key in Rule.__struct_fields__ if _is_given(getattr(rule, key))]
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


def names_in_sight(scenario: Scenario) -> list[str]:
    return [each.name for each in scenario.plan.ships] + [each.name for each in scenario.plan.traffic]


def blasts_of(words: str) -> str:
    """From a signal as it would be ordered, with or without "sound"."""
    for text in (words, f"sound {words}"):
        try:
            order = orders.parse(text)
        except OrderRefused:
            continue
        if isinstance(order, orders.Whistle):
            return order.blasts
    raise InputError(f"'{words}' is not a sound signal. Write it as it is ordered, such as '2 short blasts'.")
