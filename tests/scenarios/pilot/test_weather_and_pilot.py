"""The pilot and the examiner, in a lee, in shifting gusts and in a sea."""

import math

import numpy as np
import pytest

from scenarios.definition.loading import build_scenario
from scenarios.library.built_in import HARBOURS
from scenarios.pilot.planning.lookahead import Lookahead
from scenarios.running.sailing import sail
from sim import Simulation
from sim.base.units import KNOT, TICKS_PER_SECOND
from sim.files.document import Document
from tests.scenarios.pupil import reasons

STEADY = {"wind_kn": 25, "wind_from_deg": 270, "gusts_percent": 0}
BEAM_SEA = {"wave_height_m": 2.5, "wave_period_s": 6, "waves_from_deg": 270}
SWELL = {"wave_height_m": 2.5, "wave_period_s": 11, "waves_from_deg": 30}
WINDBREAK = {"type": "car carrier", "length_m": 200, "beam_m": 32, "route": [[0, -70]]}


def scenario(**keys):
    return build_scenario(Document({"ship": "mariner"} | keys, "own.toml"), harbours=HARBOURS)


def launched(**keys):
    own = scenario(**keys)
    return Simulation(own.ship, own.harbour, own.spec)


def rehearsed(real, strides=12):
    rehearsal = Lookahead(real)
    rehearsal.synchronise()
    return rehearsal.sail([[]] * strides)[-1], strides * rehearsal.stride_s


@pytest.mark.parametrize(
    ("keys", "without"),
    [
        ({"weather": BEAM_SEA}, {}),
        ({"weather": STEADY, "traffic": [WINDBREAK]}, STEADY),
        (
            {"ship": "asd-tug", "harbour": "saltmere", "start": {"north_m": -60, "east_m": -360}, "weather": STEADY},
            STEADY | {"wind_shelter": False},
        ),
    ],
    ids=["a sea", "a ship's lee", "the land's lee"],
)
def test_a_rehearsal_drifts_as_she_really_does(keys, without):
    real, unallowed = launched(**keys), launched(**keys | {"weather": without, "traffic": []})
    (expected, seconds), (plain, _) = rehearsed(real), rehearsed(unallowed)
    real.advance(seconds * TICKS_PER_SECOND)
    place = (real.live.body.north, real.live.body.east)
    assert math.dist(plain[:2], place) > 5
    assert math.dist(expected[:2], place) < 0.2 * math.dist(plain[:2], place)


def test_he_expects_a_shift_to_die_away_and_foresees_none():
    head_wind = {"wind_kn": 30, "gusts_percent": 0, "gust_shift_deg": 20}
    steady, shifted, veered = (launched(weather=head_wind | {"wind_from_deg": way}) for way in (0, 0, 40))
    steady.live.air.shift, shifted.live.air.shift, veered.live.air.shift = 0.0, 2.0, 0.0
    set_by = [rehearsed(real)[0][1] for real in (steady, shifted, veered)]
    assert 0.05 < (set_by[1] - set_by[0]) / (set_by[2] - set_by[0]) < 0.5


def test_one_rehearsal_leaves_nothing_behind_for_the_next():
    real = launched(weather=STEADY | BEAM_SEA, traffic=[WINDBREAK])
    rehearsal = Lookahead(real)
    rehearsal.synchronise()
    first = rehearsal.sail([[]] * 3)
    rehearsal.sail([["full ahead", "hard-a-starboard"], *[[]] * 19])
    assert np.array_equal(rehearsal.sail([[]] * 3), first)


@pytest.mark.thorough
@pytest.mark.parametrize("whence", [45, 90, 150])
def test_he_keeps_within_a_beam_of_a_track_in_a_sea_and_shifting_gusts(whence):
    weather = {"wind_kn": 22, "wind_from_deg": whence, "gust_shift_deg": 12, "wave_height_m": 2.5}
    demo, states = [{"follow": [[6000, 0]], "speed_kn": 6}], []
    sail(
        scenario(start={"speed_kn": 6}, weather=weather, demo=demo, duration_s=1500), demo=True, on_frame=states.append
    )
    assert states[-1].north_m / 1500 == pytest.approx(6 * KNOT, rel=0.1)
    assert max(abs(state.east_m) for state in states if state.north_m > 700) < 23


@pytest.mark.thorough
@pytest.mark.parametrize("whence", [20, 110])
def test_he_berths_at_a_jetty_that_is_open_to_the_sea(whence, tmp_path):
    jetty = """{"type": "FeatureCollection", "features": [
      {"type": "Feature", "properties": {"kind": "harbour", "depth_m": 14},
       "geometry": {"type": "Point", "coordinates": [0, 0]}},
      {"type": "Feature", "properties": {"kind": "quay", "on_piles": true},
       "geometry": {"type": "LineString", "coordinates": [[0, -0.0012], [0, 0.0012]]}},
      {"type": "Feature", "properties": {"kind": "berth", "name": "Jetty"},
       "geometry": {"type": "LineString", "coordinates": [[0, -0.001], [0, 0.001]]}}]}"""
    (tmp_path / "jetty.geojson").write_text(jetty)
    states = []
    own = scenario(
        ship="ferry",
        harbour=str(tmp_path / "jetty.geojson"),
        start={"north_m": -600, "east_m": 120, "heading_deg": 350, "speed_kn": 3, "telegraph": "stop"},
        weather={"wind_kn": 12, "wind_from_deg": whence, "gust_shift_deg": 10, "wave_height_m": 1.25},
        objectives=[{"type": "berth", "berth": "Jetty"}],
        demo=[{"lay_alongside": "Jetty"}],
    )
    result = sail(own, demo=True, on_frame=states.append).result
    assert states[-1].sea.height_m > 1
    assert result.score >= 90, result


def in_a_swell(**limits):
    states, far_gate = [], {"type": "gate", "points": [[400, -500], [400, 500]]}
    own = scenario(depth_m=12, start={"speed_kn": 8}, weather=SWELL, objectives=[far_gate], limits=limits)
    return sail(own, on_frame=states.append).result, states


def test_a_trough_between_two_looks_is_one_fault_and_rolling_is_no_speeding():
    _, states = in_a_swell()
    seen, least = min(state.ukc_m for state in states), min(state.least_ukc_m for state in states)
    assert least < seen - 0.002
    result, _ = in_a_swell(ukc_m=(seen + least) / 2, speed_kn=8)
    assert result.score == 55
    assert reasons(result).startswith(f"Only {least:.2f} m under the keel")
    assert np.abs(np.diff([state.ground_u_ms / KNOT for state in states])).max() < 0.02
