import numpy as np
import pytest

from controls.actions import GROUPS, Action
from controls.bindings import Bindings
from controls.deck import deck_order
from render.stations.sound import SAMPLE_RATE, fog_bell, sounded_in, whistle
from scenarios.running.run import Run
from sim import orders
from tests.yard import launch, meeting, scenario

RULES_34_AND_35 = {".", "..", "...", "....", ".....", "-", "--", "-..", "-...", "--.", "--..", "-.-.", ".-."}


def test_every_signal_has_a_key_and_is_heard_as_it_was_given():
    run, given = Run(scenario(**meeting())), set()
    run.begin()
    for action in GROUPS["Sound signals"]:
        assert Bindings().caps()[action]
        text = deck_order(action, run.state())
        run.order(text, "bridge")
        heard = run.history(0, 0, run.find("Sandpiper")).entries[-1]
        assert heard.kind == "signal"
        assert sounded_in(run.entries[-1]) == sounded_in(heard) == orders.parse(text)
        given.add(orders.parse(text))
    assert given == {*map(orders.Whistle, RULES_34_AND_35), orders.Bell(), orders.Bell(is_aground=True)}


@pytest.mark.parametrize(("blasts", "seconds"), [("-..", [5, 1, 1, 1, 1]), ("--", [5, 2, 5]), (".-.", [1, 1, 5, 1, 1])])
def test_blasts_and_the_gaps_between_them_last_as_the_rules_say(blasts, seconds):
    tenths = np.abs(whistle(blasts, 200)).reshape(-1, SAMPLE_RATE // 10).max(axis=1) > 0
    assert np.diff(np.flatnonzero(np.diff(tenths, prepend=False))).tolist() == [10 * each for each in seconds]


def test_a_vessel_aground_adds_strokes_to_her_bell_and_a_long_one_a_gong():
    plain = len(fog_bell(is_aground=False, has_gong=False)) / SAMPLE_RATE
    assert 5 < plain < 6.5
    assert len(fog_bell(is_aground=True, has_gong=False)) / SAMPLE_RATE > plain + 6
    assert len(fog_bell(is_aground=False, has_gong=True)) / SAMPLE_RATE > plain + 5


def test_the_pilot_is_asked_by_a_key(mariner):
    assert Bindings().caps()[Action.ASK_PILOT] == "Ctrl P"
    assert orders.parse(deck_order(Action.ASK_PILOT, launch(mariner).state())) == orders.AskPilot()
