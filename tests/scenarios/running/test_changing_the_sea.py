"""The instructor's orders for the sea, a script's, and the desk's buttons."""

import threading
from unittest import mock

import pytest

from render.desk.controls import sea_rows
from scenarios.commands.serving import open_live
from scenarios.recording.reader import read_recording
from scenarios.recording.verify import verify
from scenarios.running.sailing import sail
from sim import orders
from sim.base.errors import InputError, OrderRefused
from sim.orders.directives import Sea, Wind
from sim.setting import Waves
from tests import yard
from tests.sim.link.test_server import Plain
from tests.sim.link.test_several_bridges import serving


@pytest.fixture(scope="module")
def ship():
    """The first sea that each one meets takes a while to work out."""
    return yard.scenario().ship


@pytest.fixture
def afloat(ship):
    return yard.launch(ship, weather={"wind_kn": 30, "wind_from_deg": 200})


@pytest.mark.parametrize(
    ("text", "order"),
    [
        ("waves 2 metres 9 seconds from 270", Sea(2, 9, 270)), ("Swell 3m", Sea(3)),
        ("waves from NW", Sea(None, None, 315)), ("swell from the south-south-west, 12 s, 1,5 m", Sea(1.5, 12, 202.5)),
        ("wave height 2 period 8", Sea(2, 8)), ("No waves.", Sea(0)), ("wind 20 kn from east", Wind(20, 90)),
    ],
)  # fmt: skip
def test_wordings(text, order):
    assert orders.parse(text) == order


@pytest.mark.parametrize(
    ("text", "mend"),
    [
        ("waves", "Write 'waves 2 metres"), ("waves 2", "Write 'waves 2 metres"), ("waves -2 m", "Write"),
        ("waves 6 feet", "Write"), ("waves 2 m 3 m", "Write"), ("waves 16 m", "0 to 15"), ("waves 40 s", "0.5 to 30"),
        ("waves from NS", "not a point"), ("wavse 2 metres", "Did you mean 'waves 2 metres'"),
        ("waves 9 seconds", "no sea yet"), ("waves 4 m 4 s", "as in 'waves 4 metres 5.1 seconds'"),
    ],
)  # fmt: skip
def test_a_refusal_gives_the_mend_and_changes_nothing(afloat, text, mend):
    with pytest.raises(OrderRefused, match=mend):
        afloat.order(text)
    assert afloat.state().sea is None


def test_what_is_left_out_stays_and_shows_with_the_clock_stopped(afloat):
    assert (afloat.order("no waves"), afloat.state().sea) == ("No waves", None)
    assert afloat.order("swell 4 metres") == "Waves 4 metres, 9 seconds, from 200°"
    assert afloat.state().sea.asked == Waves(4, 9, 200)
    for text in ("waves from NW", "waves 12 seconds", "waves 2 metres", "wind 10 knots from 090"):
        afloat.order(text)
    afloat.advance(50 * 60)
    assert afloat.state().sea.asked == Waves(2, 12, 315)
    assert afloat.state().sea.height_m == pytest.approx(2, rel=0.02)
    afloat.order("no waves")
    afloat.advance(50 * 60)
    assert afloat.state().sea.height_m < 0.01
    assert afloat.order("waves 1 metre") == "Waves 1 metres, 4.5 seconds, from 090°"


def test_a_wind_sea_follows_the_wind(afloat):
    assert afloat.order("wind sea") == "Wind sea from 200°"
    afloat.advance(50 * 60)
    strong = afloat.state().sea
    afloat.order("wind 15 knots from 260")
    afloat.advance(50 * 60)
    light = afloat.state().sea
    assert (strong.from_deg, light.from_deg) == pytest.approx((200, 260), abs=0.5)
    assert 1.8 < strong.height_m / light.height_m < 3
    with pytest.raises(OrderRefused, match="Give a height"):
        afloat.order("waves from 100")


def test_going_back_to_before_a_change_of_sea_is_exact(afloat):
    saved, ends = afloat.save(), []
    for _ in range(2):
        afloat.restore(saved)
        for text in ("waves 3 m from 060", "wind sea", "wind 20 knots from 100", "no waves"):
            afloat.order(text)
            afloat.advance(257)
        ends.append(afloat.state())
    assert ends[0] == ends[1]
    assert ends[0].heave_m != 0


@pytest.mark.parametrize("first", ["no waves", "waves 0.3 m 1.4 s", "waves 15 m 30 s", "wind sea"])
def test_every_button_on_the_desk_is_obeyed(afloat, first):
    afloat.order(first)
    afloat.advance(500)
    saved = afloat.save()
    commands = [command for _, buttons in sea_rows(afloat.state()) for _, command, _ in buttons if command]
    replies = set()
    for command in commands:
        afloat.restore(saved)
        replies.add(afloat.order(command))
    assert len(replies) >= (4 if first == "no waves" else 9)


def test_events_change_the_sea_and_are_checked_on_loading():
    events = [{"at_s": 1, "wave_height_m": 2, "waves_from_deg": "NW"}, {"at_s": 2, "wave_period_s": 11}]
    run = sail(yard.scenario(duration_s=3, events=events))
    assert run.state().sea.asked == Waves(2, 11, 315)
    assert [entry.unseen for entry in run.entries] == [True, True]
    with pytest.raises(InputError, match=r"events.*Give 5.1 seconds"):
        yard.scenario(events=[{"wave_height_m": 4, "wave_period_s": 3}])


@pytest.mark.thorough
@pytest.mark.parametrize("company", ["alone", "with a tug and another ship"])
def test_changes_of_sea_survive_going_back_and_replay_exactly(tmp_path, company):
    others, order = ({}, "half ahead") if company == "alone" else (yard.meeting(), "aft tug pull half")
    scenario = yard.scenario(duration_s=200, weather={"wind_kn": 25}, **others)
    source = open_live(scenario, demo=False, record=tmp_path / "run.jsonl")
    for seconds, text in ((5, "waves 2 m 8 s from 060"), (20, order), (25, "wind sea")):
        source.advance(50 * seconds + 7)
        source.order(text, "bridge")
    source.advance(50 * 15)
    source.order("wind 30 knots from 060", "bridge")
    source.advance(203)
    then = source.state()
    source.advance(100)
    source.order("no waves", "bridge")
    source.advance(200)
    source.take_over(then.tick)
    now = source.state()
    now.status = then.status
    assert now == then
    assert now.sea.height_m > 1
    source.advance(200)
    source.take_over(100)
    assert source.state().sea is None
    source.order("swell 1 m", "bridge")
    source.advance(300)
    source.close()
    assert [verify(read_recording(path)).identical for path in tmp_path.glob("*.jsonl")] == [True] * 3


@pytest.mark.thorough
def test_the_ship_sails_on_and_is_conned_while_a_sea_is_worked_out(tmp_path):
    done = threading.Event()
    with (
        mock.patch("sim.orders.crew.weather.seaway_of", lambda *_: done.wait(20)),
        serving(tmp_path, ships=[], tugs=[]) as address,
        Plain(address) as desk,
        Plain(address) as bridge,
    ):
        replies = []
        asking = threading.Thread(target=lambda: replies.append(desk.ask(type="order", text="waves 2 m from 060")))
        asking.start()
        first = bridge.ask(type="state")["tick"]
        bridge.until(lambda state: state["tick"] > first + 10)
        helm = bridge.ask(type="order", text="port 5")
        assert (helm["ok"], replies) == (True, [])
        done.set()
        asking.join()
        assert replies[0]["tick"] >= helm["tick"]
        assert bridge.ask(type="state")["state"]["sea"]["asked"]["height_m"] == 2
        assert "would break" in desk.ask(type="order", text="waves 2 seconds")["error"]
