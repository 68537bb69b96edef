import math

import numpy as np
import pytest

from scenarios.library.built_in import load_scenario
from scenarios.pilot.levers import UNSET, lever_groups, notch_of
from scenarios.pilot.planning.lookahead import Lookahead
from scenarios.recording.reader import read_recording
from scenarios.recording.verify import verify
from scenarios.recording.writer import Recorder
from scenarios.running.run import Run
from scenarios.running.sailing import sail
from scenarios.running.served_run import ServedRun
from sim import OrderRefused, Setting, Simulation, Start, Tug, Weather, load_ship, open_water
from sim.base.units import TICKS_PER_SECOND
from tests.scenarios.variations import exercise
from tests.yard import cases, launch

MINUTE = 60 * TICKS_PER_SECOND


def begun(scenario, recording=None, *, demo=False):
    run = Run(scenario, demo=demo)
    run.begin(Recorder(recording) if recording else None)
    return run


def written(tmp_path, text):
    (tmp_path / "own.toml").write_text(text)
    return load_scenario(str(tmp_path / "own.toml"))


@pytest.mark.parametrize("name", cases(["mariner", "ferry", "cruise-ship", "asd-tug"], "mariner"))
def test_a_rehearsal_in_long_strides_ends_where_she_really_does(name):
    setting = Setting(start=Start(speed_kn=3), weather=Weather(wind_kn=15, wind_from_deg=70, gusts_percent=0))
    ship = load_ship(name)
    real = Simulation(ship, open_water(1.4 * ship.hull.draught), setting)
    rehearsal = Lookahead(real)
    plan = [["starboard 20", "dead slow ahead"], *[[]] * 7, ["midships", "slow astern"], *[[]] * 11]
    rehearsal.synchronise()
    before, track = real.save(), rehearsal.sail(plan)
    assert real.save() == before
    for texts in plan:
        for text in texts:
            real.order(text)
        real.advance(rehearsal.stride_s * TICKS_PER_SECOND)
    state, sailed = real.state(), np.hypot(*np.diff(track[:, :2].T)).sum()
    assert math.dist(track[-1, :2], (state.north_m, state.east_m)) < 0.03 * sailed
    assert track[-1, 2] == pytest.approx(real.live.body.heading, rel=0.05, abs=0.01)


@pytest.mark.parametrize("name", ["car-carrier", "ferry", "cruise-ship"])
def test_each_of_his_orders_puts_its_lever_on_its_notch(name):
    tugs = (Tug(station="aft", side="port", fast=True),) if name == "car-carrier" else ()
    ship = Simulation(load_ship(name), setting=Setting(tugs=tugs))
    levers = [lever for group in lever_groups(ship.ship, ship.state()) for lever in group]
    assert len(levers) >= 4
    for lever in levers:
        for notch, text in enumerate(lever.orders):
            ship.order(text)
            assert notch_of(lever, ship.ship, ship.state()) == notch, text
    ship.order("engine 37% ahead")
    assert {notch_of(lever, ship.ship, ship.state()) for lever in levers if lever.gear == "engine"} == {UNSET}


def test_he_berths_with_few_round_orders_and_says_why():
    run = sail(exercise("first-berthing"), demo=True)
    given = [entry.text for entry in run.entries if entry.by == "pilot" and entry.kind == "order"]
    reasons = [entry.text for entry in run.entries if entry.by == "pilot" and entry.kind == "message"]
    assert run.result.score >= 95
    assert len(given) <= 5 * run.tick / MINUTE
    assert not [text for text in given if "%" in text or "rpm" in text]
    assert "Pilot: Astern to take the way off her" in reasons
    assert len(reasons) >= len(given) / 3


@pytest.mark.thorough
@pytest.mark.parametrize("ship", ["car-carrier", "coastal-tanker", "ferry", "cruise-ship", "onr-tumblehome"])
@pytest.mark.parametrize("wind_from", [20, 110, 290])
def test_he_berths_ships_that_the_exercise_was_not_written_for(tmp_path, ship, wind_from):
    text = f"""ship = "{ship}"\nharbour = "saltmere"\nduration_s = 3000
        start = {{north_m = -380, east_m = -270, heading_deg = 350, speed_kn = 3, telegraph = "stop"}}
        weather = {{wind_kn = 6, wind_from_deg = {wind_from}}}
        objectives = [{{type = "berth", berth = "No. 2"}}]\ndemo = [{{lay_alongside = "No. 2"}}]"""
    assert sail(written(tmp_path, text), demo=True).result.score >= 90


def test_he_follows_a_dog_leg_across_a_stream_within_a_beam_and_seldom_speaks(tmp_path):
    text = """ship = "mariner"\nduration_s = 1300\nstart = {speed_kn = 8}
        weather = {current_kn = 1, current_to_deg = 110}
        demo = [{follow = [[2500, 0], [5500, 3000]], speed_kn = 8}]"""
    states = []
    run = sail(written(tmp_path, text), demo=True, on_frame=states.append)
    first_leg = [state.east_m for state in states if 700 < state.north_m < 1700]
    second_leg = [(state.north_m - 2500 - state.east_m) / 2**0.5 for state in states if state.east_m > 900]
    assert max(map(abs, first_leg)) < 23 > max(map(abs, second_leg))
    assert sum(entry.kind == "order" for entry in run.entries) <= 1.5 * run.tick / MINUTE


def test_a_demonstration_taken_up_from_a_checkpoint_has_gone_the_same_way(tmp_path):
    run = sail(exercise("first-berthing"), demo=True, until_s=530, record=tmp_path / "a.jsonl")
    again = Run.resume(read_recording(tmp_path / "a.jsonl"), run.scenario, run.tick, None)
    assert again.checkpoint()["body"] == run.checkpoint()["body"]
    assert again.exercise.assistance.remarks() == ("Helped: taken over from the demonstration at 08:50.",)


SCRIPTED = """ship = "mariner"\nduration_s = 240\nstart = {speed_kn = 4, telegraph = "stop"}
    [[demo]]\nname = "turn"\norder = ["hard-a-starboard", "half ahead"]\nwhy = "Start the swing"
    [[demo]]\nafter = "turn"\nturned_deg = 20\norder = "midships"\nwhy = "She has swing enough" """


def test_he_tells_a_pupil_what_is_overdue_then_what_comes_next(tmp_path):
    run = begun(written(tmp_path, SCRIPTED))
    run.advance(MINUTE // 2)
    assert run.order("ask pilot", "bridge") == "Pilot: “Hard-a-starboard”. “Half ahead”. Start the swing."
    run.order("half ahead", "bridge")
    assert run.order("ask pilot", "bridge") == "Pilot: “Hard-a-starboard”. Start the swing."
    run.order("hard-a-starboard", "bridge")
    assert "Next, when she has turned 20°: “Midships”" in run.order("ask pilot", "bridge")
    run.advance(2 * MINUTE)
    assert run.order("ask pilot", "bridge") == "Pilot: “Midships”. She has swing enough."


def test_he_advises_a_signal_until_it_is_given_and_then_the_helm():
    run = begun(exercise("night-and-fog"))
    run.order("starboard 20", "bridge")
    run.advance(MINUTE // 2)
    assert "“Sound prolonged blast”" in run.order("ask pilot", "bridge")
    run.order("sound prolonged blast", "bridge")
    advice = run.order("ask pilot", "bridge")
    assert advice.startswith("Pilot: “Steer 3") and "running off to starboard" in advice


def test_a_pupil_who_is_too_fast_near_the_berth_is_told_to_go_astern():
    run = begun(exercise("first-berthing"))
    run.advance(8 * MINUTE)
    before = run.checkpoint()
    advice = run.order("ask pilot", "bridge")
    assert "astern”" in advice and "Nothing" not in advice
    assert run.checkpoint() == before


def test_his_advice_does_not_give_away_a_failure_that_the_pupil_has_not_met():
    sound, failed = begun(exercise("first-berthing")), begun(exercise("first-berthing"))
    failed.order("fail astern", "instructor")
    for run in (sound, failed):
        run.advance(8 * MINUTE)
    assert failed.order("ask pilot", "bridge") == sound.order("ask pilot", "bridge")


def test_help_and_rewinding_stand_in_the_result_and_going_back_wipes_out_neither(tmp_path):
    source = ServedRun(begun(written(tmp_path, SCRIPTED), tmp_path / "a.jsonl"), beside=tmp_path / "a.jsonl")
    source.advance(MINUTE + 500)
    source.order("ask pilot", "bridge")
    source.advance(500)
    source.current.record_moment()
    assert verify(read_recording(tmp_path / "a.jsonl")).identical
    source.take_over(MINUTE // 2)
    source.advance(10 * MINUTE)
    source.close()
    remarks = ("Helped: the pilot was asked once, at 01:10.", "Rewound once: from 01:20 to 00:30.")
    assert source.current.result.remarks == remarks
    assert read_recording(source.current.log.recorder.path).result.remarks == remarks


def test_a_pupil_who_types_the_wind_away_has_it_on_his_result_but_the_script_may(tmp_path):
    run = begun(written(tmp_path, 'ship = "mariner"\nduration_s = 30\nevents = [{at_s = 5, wind_kn = 30}]'))
    run.advance(500)
    run.order("wind 0 knots", "bridge")
    run.advance(MINUTE)
    assert run.result.remarks == ("Conditions changed by an instructor's order at 00:10.",)


def test_there_is_no_advice_without_a_demonstration_or_during_one(tmp_path):
    with pytest.raises(OrderRefused, match="no pilot"):
        begun(written(tmp_path, 'ship = "mariner"')).order("ask pilot", "bridge")
    with pytest.raises(OrderRefused, match="has the con"):
        begun(written(tmp_path, SCRIPTED), demo=True).order("ask pilot", "bridge")


def test_a_strong_tug_is_ordered_in_eighths(mariner):
    tugs = (Tug(station="forward", bollard_pull_t=90, fast=True), Tug(station="aft", bollard_pull_t=70, fast=True))
    simulation = launch(mariner, setting={"tugs": tugs})
    (strong,), (usual,) = lever_groups(mariner, simulation.state(), tugs)[-2:]
    assert (len(strong.notches), len(usual.notches)) == (17, 9)
    for notch, order in enumerate(strong.orders):
        simulation.order(order)
        assert notch_of(strong, mariner, simulation.state()) == notch
