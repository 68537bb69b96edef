"""Sailing an exercise as a pupil might, or an altered copy of it."""

import functools
import tomllib

from scenarios.definition.loading import build_scenario
from scenarios.library.built_in import EXERCISES, HARBOURS
from scenarios.running.sailing import sail
from sim import load_harbour, load_ship
from sim.files.document import Document

# Both are frozen, and hundreds of attempts can share them.
read_ship, read_harbour = functools.cache(load_ship), functools.cache(load_harbour)


@functools.cache
def keys_of(key):
    return tomllib.loads(EXERCISES.find(key).read_text(encoding="utf-8"))


def altered(key, **changes):
    data = dict(keys_of(key))
    for name, change in changes.items():
        data[name] = data.get(name, {}) | change if isinstance(change, dict) else change
    document = Document(data, f"{key}.toml")
    return build_scenario(document, read_ship=read_ship, read_harbour=read_harbour, harbours=HARBOURS)


def in_turn(steps):
    """Each step is an event's keys, or its orders alone, and waits for the one before."""
    events = [step if isinstance(step, dict) else {"order": step} for step in steps]
    events = [{key: value for key, value in event.items() if key != "name"} for event in events]
    return [
        {"name": f"step {index}"} | ({"after": f"step {index - 1}"} if index else {}) | event
        for index, event in enumerate(events)
    ]


def attempt(key, *steps, **changes):
    return sail(altered(key, demo=in_turn(steps), **changes), demo=True).result


def trial(key, seconds, *steps, **changes):
    """Her state at each second, in the exercise's place and weather but with nothing to achieve."""
    states = []
    scenario = altered(key, demo=in_turn(steps), duration_s=seconds, objectives=[], rules=[], **changes)
    sail(scenario, demo=True, on_frame=states.append)
    return states


def reasons(result):
    return "\n".join(penalty.reason for penalty in result.penalties)
