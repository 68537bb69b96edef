"""Changing a scenario's keys from the command line, and a pilot who is late and misjudges."""

import numpy as np
import pytest

from scenarios.definition.overrides import apply_overrides
from scenarios.definition.schema import HumanError, ScenarioSpec
from scenarios.pilot.human_error import lateness_s, misjudgement
from scenarios.running.sailing import sail
from sim.commands.console import as_flags
from sim.files.document import Document
from sim.files.schema import convert
from tests.yard import scenario

WRITTEN = {"Ship": "kcs", "Weather": {"wind_ms": 5}, "tugs": [{"station": "aft", "Bollard pull t": 60, "name": "Ada"}]}


def plan(**changes):
    return convert(apply_overrides(Document(WRITTEN, "a.toml"), changes), ScenarioSpec)


def test_a_key_is_changed_however_the_file_wrote_it():
    own = plan(wind_kn="20", wind_from_deg="NW", ship="ferry", tide_m="-1.5", **{"start.speed_ms": "2"})
    assert (own.weather.wind_kn, own.weather.wind_from_deg, own.ship, own.tide.height_m) == (20, 315, "ferry", -1.5)
    assert own.start.speed_kn == pytest.approx(3.888, abs=0.001)
    assert WRITTEN["Weather"] == {"wind_ms": 5}


def test_tugs_are_counted_and_changed_together_or_singly():
    assert plan(tugs="0", bollard_pull_t="70").tugs == ()
    tugs = plan(**{"tugs[2].bollard_pull_t": "30", "tugs": "3"}).tugs
    assert [(tug.title, tug.bollard_pull_t) for tug in tugs] == [
        ("Ada", 60),
        ("Forward tug", 30),
        ("Second forward tug", 60),
    ]


def test_each_change_is_handed_on_to_the_server():
    assert as_flags(set=["wind_kn=3", "seed=2"], demo=True) == ["--set=wind_kn=3", "--set=seed=2", "--demo"]


def test_he_is_as_late_and_as_wrong_as_the_scenario_says():
    frailty, ticks = HumanError(reaction_s=4, error_percent=10), range(0, 3_000_000, 3350)
    assert np.mean([lateness_s(frailty, 1, tick) for tick in ticks]) == pytest.approx(4, rel=0.06)
    assert np.std([misjudgement(frailty, 1, tick) for tick in ticks], axis=0) == pytest.approx([0.1] * 5, rel=0.1)
    assert misjudgement(frailty, 1, 500) == pytest.approx(misjudgement(frailty, 1, 550), abs=0.01)


def test_his_late_orders_keep_their_turn_and_the_scripts_are_on_time():
    demo = [{"at_s": 5 + count, "order": f"port {count + 1}"} for count in range(6)]
    late = scenario(demo=demo, events=[{"at_s": 5, "order": "slow ahead"}], pilot={"reaction_s": 10})
    first, *rest = (entry for entry in sail(late, demo=True).entries if entry.kind == "order")
    assert (first.text, first.tick) == ("Slow ahead", 250)
    assert [entry.text for entry in rest] == [f"Port {count + 1}" for count in range(6)]
    due = [5 + count + lateness_s(late.spec.pilot, 1, 50 * (5 + count)) for count in range(6)]
    assert due != sorted(due)
    assert [entry.tick / 50 for entry in rest] == np.maximum.accumulate(due).tolist()
