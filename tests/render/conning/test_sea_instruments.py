"""What the conning display, the alarms, the chart, the radar and the menu make of a sea."""

import numpy as np
import pytest
import shapely
from msgspec.structs import replace

from render.chart.frame import ChartFrame
from render.chart.labels import ChartLabels
from render.chart.vessels import draw_lee
from render.conning.display import HEIGHT, WIDTH, ConningDisplay
from render.desk.controls import rows_of
from render.drawing.pen import DrawingSheet, Pen
from render.drawing.theme import DAY
from render.panels.alarms import AlarmTracker, alarms_of
from render.radar.echoes import BEAMS, CELLS, CELLS_IN_RANGE, BeamSector
from render.radar.reflectors import SeaEcho
from render.radar.scanner import Scanner
from render.situation.radar_settings import RadarSettings
from render.situation.situation import Situation, by_compass
from render.situation.viewing import Viewing
from render.stations.menu import CONDITIONS, merge_options
from scenarios.debrief.facts import least_clearance, sea_facts
from scenarios.library.free import OPEN_SEA, FreeOptions, free_sailing
from scenarios.running.run import Run
from sim.link.replica import replica_of
from sim.readings.sea import surface_of
from sim.setting import Waves, waves_of
from tests import yard

SWELL = {"wave_height_m": 2, "wave_period_s": 11, "waves_from_deg": 90, "wave_spreading": 50}


@pytest.fixture(scope="module")
def minute():
    """A state at every survey. She lies beam on, with about 2 m under her."""
    run = Run(yard.scenario(depth_m=10, weather=SWELL, duration_s=100))
    world, states = replica_of(run.setup(), "the scenario"), []
    for _ in range(275):
        run.simulation.advance(10)
        states.append(run.state())
    return [Situation(world, state) for state in states]


def changed(now, **changes):
    return Situation(now.world, replace(now.state, **changes))


def new_pen():
    sheet = DrawingSheet((WIDTH, HEIGHT))
    return Pen(sheet, sheet.canvas.get_rect(), 1, DAY)


def words_on(now, conning=None):
    pen = new_pen()
    (conning or ConningDisplay()).draw(pen, now, Viewing())
    return [text for text, _, _ in pen.sheet.texts]


def test_the_conning_display_has_the_sea_the_least_clearance_and_the_most_roll(minute):
    conning, states = ConningDisplay(), [now.state for now in minute]
    for state in states:
        conning.history.record(state)
    words, least = words_on(minute[-1], conning), min(state.ukc_m for state in states)
    assert least < states[-1].ukc_m - 0.1
    most_roll = max(abs(state.roll_deg) for state in states)
    assert {f"{least:.1f}", f"±{most_roll:.1f}°", "090°", "2.0 m", "11 s"} <= set(words)
    assert min(clearance for _, clearance in conning.history.trend) == least
    misled = Situation(minute[0].world, replace(states[-1], gyro_error_deg=4), sees_all=False)
    assert "094°" in words_on(by_compass(misled))


def test_an_older_recording_has_one_clearance_and_no_sea(minute):
    words = words_on(changed(minute[0], sea=None, least_ukc_m=None, ukc_m=3.21))
    assert "3.2 m" in words
    assert not {"Now", "Sea", "Roll"} & set(words)


def test_an_alarm_that_comes_and_goes_with_the_waves_is_sounded_once(minute):
    def sounded(**changes):
        alarms, heard = AlarmTracker(), []
        for second in range(40):
            clearance = (0.9, 0.2, 0.0, 0.9)[second % 4]
            now = changed(minute[0], t_s=second, ukc_m=clearance, least_ukc_m=0, aground=not clearance, **changes)
            heard += alarms.new_alarms(now)
        return heard, alarms_of(now)

    assert sounded() == (["Shallow water", "Aground"], ["Shallow water"])
    assert sounded(sea=None) == (["Shallow water", "Aground"] * 10, [])


def test_the_debrief_counts_a_trough_between_its_frames(minute):
    states = [now.state for now in minute]
    frames, least = states[::20], min(state.ukc_m for state in states[:261])
    assert min(frame.ukc_m for frame in frames) > least + 0.01
    assert least_clearance(frames).startswith(f"{least:.2f} m")
    assert sea_facts(frames)[0] == ("Sea at the start", "Waves 2 metres, 11 seconds, from 090°")
    assert sea_facts([replace(frame, sea=None) for frame in frames]) == []


def test_the_desk_turns_the_mean_wind_and_not_the_gust(minute):
    now = changed(minute[0], mean_wind_kn=20, wind_from_deg=5, wind_shift_deg=15)
    assert dict(rows_of(now, now.state, marking=False))["from 350°"][2][1] == "wind 20 knots from 0"


def test_the_chart_shows_the_wind_that_reaches_each_end(minute):
    pen = new_pen()
    now = changed(minute[0], wind_from_deg=270, wind_shares=(0.2,) * 6 + (0.9,) * 4)
    draw_lee(ChartFrame(pen, now.state.north_m, now.state.east_m, 1, 0), now, ChartLabels(pen))
    places = {text: rect for text, rect, _ in pen.sheet.texts}
    assert places["90% wind"].centery + 120 < places["20% wind"].centery
    assert places["90% wind"].left > WIDTH / 2


def clutter(now, height, harbour=None, sea=55):
    """The share of each beam that is lit, from 300 m out."""
    waves = replace(now.state.sea, height_m=height, asked=Waves(height, 11, 90))
    scanner = Scanner(harbour or now.world.harbour, setting=now.world.setting)
    scanner.catch_up(replace(now.state, sea=waves), [], RadarSettings(automatic_sea=False, sea=sea))
    return (scanner.shades[:, 52:CELLS_IN_RANGE] > 0).mean(axis=1)


def test_clutter_grows_with_the_sea_lies_toward_it_and_answers_the_control(minute):
    low, high = clutter(minute[0], 0.7), clutter(minute[0], 2)
    assert high.mean() > 3 * low.mean() > 0.05
    assert high[: BEAMS // 2].mean() > 1.5 * high[BEAMS // 2 :].mean()
    assert clutter(minute[0], 2, sea=85).mean() < 0.01


@pytest.mark.thorough
def test_there_is_no_clutter_behind_a_breakwater(minute):
    """It lies off to the north-east, so the radar sees both the water that it shelters and the open sea."""
    harbour = yard.harbour(yard.feature(shapely.box(0, 500, 3000, 530), "land"))
    lit = clutter(minute[0], 1.5, harbour)
    sheltered, exposed = lit[:40].mean(), lit[BEAMS // 2 - 40 : BEAMS // 2].mean()
    assert sheltered < 0.01
    assert exposed > 0.15


def test_the_bands_in_the_clutter_are_the_slopes_of_her_own_sea(minute):
    state, world = minute[-1].state, minute[-1].world
    sea, echo = SeaEcho(world.harbour, world.setting), np.zeros((1, CELLS), np.float32)
    sea.follow(state, waiting=True)
    sea.plot(echo, state, BeamSector(state.north_m, state.east_m, BEAMS // 4, 1, 150, 4.0))
    rising = np.diff(surface_of(state.sea, world.setting).at(np.zeros(151), 4.0 * np.arange(151)))
    assert np.corrcoef(echo[0, :150], rising)[0, 1] > 0.85


@pytest.mark.thorough
def test_every_sea_on_the_menu_can_be_sailed():
    seas = []
    for pick in CONDITIONS["Waves"].values():
        options = merge_options([pick, CONDITIONS["Waves from"]["South"], {"harbour": OPEN_SEA}])
        scenario = free_sailing(FreeOptions(**options))
        seas.append(waves_of(scenario.spec.weather))
    assert [sea and sea.from_deg for sea in seas] == [None, 270] + [180] * 6
    assert "4 metres, 14 seconds, from 180°. In deep water they are 306 m long" in Run(scenario).setup().briefing.sea
