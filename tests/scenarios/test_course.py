import pytest

from scenarios.library import course
from scenarios.sailing import sail
from sim import orders
from tests.scenarios.variations import exercise, variations, varied
from tests.yard import cases

KEYS = [lesson.key for lesson in course()]


def test_the_course_is_numbered_and_every_exercise_is_briefed():
    assert [lesson.number for lesson in course()] == list(range(1, len(KEYS) + 1))
    assert len(KEYS) >= 12
    assert all(exercise(key).plan.briefing and exercise(key).plan.hints for key in KEYS)


@pytest.mark.parametrize("key", KEYS)
def test_the_demonstration_passes_by_orders_from_the_bridge_alone_and_doing_nothing_fails(key):
    shown = sail(exercise(key), demo=True)
    assert shown.result.passed, shown.result
    given = [entry.text.partition(";")[0] for entry in shown.entries if entry.by == "pilot"]
    assert given
    assert not any(isinstance(orders.parse(text), orders.Directive) for text in given)
    assert not sail(exercise(key)).result.passed


@pytest.mark.parametrize("key", cases(KEYS, "first-berthing"))
def test_the_demonstration_survives_other_gusts_and_another_rudder(key):
    for variation in variations(key):
        result = sail(varied(key, *variation), demo=True).result
        assert result.passed, (variation, result)
