"""A script costs in proportion to its length."""

import dataclasses
import gc
import sys

import msgspec
import pytest

from scenarios.definition.checks import check_scenario
from scenarios.definition.schema import Event
from scenarios.running.sailing import sail
from tests.yard import scenario

SCRIPTS = {
    "timed": lambda n: {"at_s": n * 0.01},
    "together": lambda n: {"at_s": 1},
    "chained": lambda n: {"after": f"e{n - 1}"} if n else {},
    "delayed": lambda n: {"after": f"e{n - 1}", "delay_s": 0.02} if n else {},
    "called off": lambda n: {"unless": "e0", "at_s": 1} if n % 2 else {"at_s": n * 0.01},
}


def work(kind, count):
    """Calls made in loading and sailing, which unlike seconds do not depend on what else the machine is doing."""
    events = [{"name": f"e{n}", "message": f"{kind} {n} of {count}"} | SCRIPTS[kind](n) for n in range(count)]
    calls = 0

    def tally(*_):
        nonlocal calls
        calls += 1

    gc.disable()  # or the clearing away of other tests would be counted
    sys.setprofile(tally)
    try:
        run = sail(scenario(events=events, duration_s=2))
    finally:
        sys.setprofile(None)
        gc.enable()
    return calls, [entry.text for entry in run.entries if entry.kind == "message"]


@pytest.mark.thorough
@pytest.mark.parametrize("kind", SCRIPTS)
def test_twice_the_events_are_twice_the_work_and_happen_in_order(kind):
    sail(scenario(duration_s=2))  # loads the compiled step, too slow to count
    work(kind, 2)  # and whatever else is done only once
    (few, _), (more, _), (most, messages) = (work(kind, count) for count in (20, 40, 80))
    assert most - more < 2.1 * (more - few)
    assert messages == [f"{kind} {n} of 80" for n in range(0, 80, 2 if kind == "called off" else 1)]


def test_checking_does_not_compare_each_name_with_every_other():
    compared = []

    class Name(str):
        __hash__ = str.__hash__

        def __eq__(self, other):
            compared.append(other)
            return str.__eq__(self, other)

    events = tuple(Event(name=Name(f"e{n}"), after=Name(f"e{n - 1}") if n else "") for n in range(200))
    plain = scenario()
    check_scenario(dataclasses.replace(plain, spec=msgspec.structs.replace(plain.spec, events=events)))
    assert len(events) / 2 < len(compared) < 10 * len(events)
