import itertools
import re

import pytest

from scenarios.definition.script import orders_of
from scenarios.library.built_in import course
from scenarios.running.sailing import sail
from sim import orders
from sim.base.units import TICKS_PER_SECOND
from tests.scenarios.variations import exercise, variations, varied
from tests.yard import ROOT, cases, deadslow

KEYS = [lesson.key for lesson in course()]
GOOD = 95
MOST_ORDERS_A_MINUTE = 5


def test_the_course_is_numbered_grouped_by_level_and_briefed():
    assert [lesson.number for lesson in course()] == list(range(1, len(KEYS) + 1))
    assert len(KEYS) >= 20
    levels = [level for level, _ in itertools.groupby(lesson.level for lesson in course())]
    assert all(levels)
    assert len(levels) == len(set(levels)) > 1
    assert all(exercise(key).spec.briefing and exercise(key).spec.hints for key in KEYS)
    listed = deadslow("list").stdout
    assert all(listed.count(level) == 1 for level in levels)


def test_the_manual_lists_the_course_in_order():
    page = (ROOT / "docs" / "course.md").read_text("utf-8")
    assert re.findall(r"(?m)^\| (\d+) \| `(.*?)`", page) == [(str(each.number), each.key) for each in course()]


def test_the_pilot_says_why_at_every_scripted_stage():
    assert [
        (key, stage) for key in KEYS for stage in exercise(key).spec.demo if orders_of(stage) and not stage.why
    ] == []


@pytest.mark.parametrize("key", cases(KEYS, "stopping", "off-on-a-spring", "blackout"))
def test_the_demonstration_scores_well_by_few_round_orders_from_the_bridge(key):
    shown = sail(exercise(key), demo=True)
    assert shown.result.passed, shown.result
    assert shown.result.score >= GOOD, shown.result
    given = [entry for entry in shown.entries if entry.by == "pilot" and entry.kind == "order"]
    assert 0 < len(given) <= MOST_ORDERS_A_MINUTE * shown.tick / TICKS_PER_SECOND / 60
    assert [entry.text for entry in given if re.search(r"(?<!25|50|75)%|rpm", entry.text)] == []
    assert [entry.text for entry in shown.entries if entry.text.startswith("Refused")] == []
    scripted = [text for stage in exercise(key).spec.demo for text in orders_of(stage)]
    assert not any(isinstance(orders.parse(text), orders.Directive) for text in scripted)


@pytest.mark.thorough
@pytest.mark.parametrize("key", KEYS)
def test_the_demonstration_survives_other_gusts_and_another_rudder(key):
    for seed, rudder_force in variations(key):
        result = sail(varied(key, seed, rudder_force), demo=True).result
        assert result.passed, (seed, rudder_force, result)
        assert result.score >= GOOD or rudder_force != 1, (seed, result)
