import itertools

import numpy as np
import pygame
import pytest

from controls.actions import GROUPS
from controls.help_groups import help_groups
from render.outlook.marks.buoys_and_beacons import PAINTS, paints_of
from render.situation.viewing import Gaze, Viewing
from render.stations.feeds import MotionSmoother
from render.stations.snapshot import draw_source
from render.stations.sound import sound_for, waveforms
from scenarios.running.run import Run
from scenarios.running.sailing import sail
from sim import load_ship
from sim.harbour.aids.lights import read_character
from sim.harbour.geojson.properties import Properties
from sim.readings.published import Entry
from tests.yard import launch, meeting, scenario

BUSY = {
    "ship": "ferry",
    "harbour": "saltmere",
    "briefing": "Words. " * 200,
    "start": {"north_m": 250, "east_m": -375, "speed_kn": 1, "lines": ["all lines"]},
    "tugs": [{"station": "forward", "fast": True}, {"station": "aft"}],
    "traffic": [{"route": [[400, -100], [-400, -100]]}],
    "events": [
        {"order": ["slack all lines", "let go starboard anchor", "fail rudder", "steer 010", "forward tug pull half"]}
    ],
}


@pytest.fixture(scope="module")
def busy():
    return sail(scenario(**BUSY), until_s=30)


def pixels(sheet):
    return pygame.surfarray.array3d(sheet.canvas).astype(int)


@pytest.mark.parametrize(
    ("size", "viewing"),
    [
        *(
            ((width, height), Viewing(forces=True))
            for width, height in ((1280, 720), (1600, 900), (1280, 1024), (3840, 2160))
        ),
        *(((1280, 720), Viewing(view=view)) for view in ("outlook", "chart", "radar", "conning")),
    ],
)
def test_no_words_are_clipped_overlapped_or_too_small(busy, size, viewing):
    sheet = draw_source(busy, [], size, viewing)
    texts = list({(text, rect.center): (text, rect, box) for text, rect, box in sheet.texts}.values())
    assert len(texts) > 20
    for text, rect, box in texts:
        assert box.inflate(2, 2).contains(rect), text
        assert rect.height >= 8, text
    for (one, a, _), (other, b, _) in itertools.combinations(texts, 2):
        assert one == other or not a.inflate(-2, -2).colliderect(b), (one, other)


@pytest.mark.parametrize("card", ["help", "briefing"])
def test_a_card_fits_its_window_and_help_lists_every_bound_action(busy, card):
    texts = draw_source(busy, [], (1280, 720), Viewing(card=card)).texts
    assert all(box.inflate(2, 2).contains(rect) for _, rect, box in texts)
    groups = help_groups(load_ship(BUSY["ship"]), busy.state())
    assert {a for group in GROUPS.values() for a in group} - {a for group in groups.values() for a in group} == {
        "drives_together",
        "automatic_master",
    }
    wanted = {what for group in groups.values() for what in group.values()} if card == "help" else {"SCORING", "Beam"}
    assert wanted <= {text for text, _, _ in texts}


def test_night_is_dark_and_fog_hides_the_shore():
    def picture(where, **weather):
        run = sail(scenario(**where, start={"north_m": -300}, weather=weather), until_s=0)
        return pixels(draw_source(run, [], (640, 360), Viewing(view="outlook")))[:, 100:150]

    def shore(**weather):
        return abs(picture({"harbour": "saltmere"}, **weather) - picture({}, **weather)).max()

    assert picture({}, daylight="night").mean() < 0.25 * picture({}).mean()
    assert shore(visibility_m=150) < 10 < 80 < shore()


def test_looking_from_the_wing_along_a_quay_leaves_no_holes(busy):
    """Nothing near the eye is torn open: looking down, there is no sky to be seen."""
    picture = pixels(draw_source(busy, [], (640, 360), Viewing(view="outlook", gaze=Gaze("port wing", -60, 55))))[
        :, 60:300
    ]
    assert not ((picture[..., 2] > 200) & (picture[..., 2] > picture[..., 0] + 60)).any()


@pytest.mark.parametrize(
    ("character", "period", "flashes", "lit_s"),
    [
        ("Fl G 4s", 4, 1, 0.5),
        ("Fl(2+1) R 10s", 10, 3, 1.5),
        ("Q R", 1, 1, 0.4),
        ("Iso W 2s", 2, 1, 1),
        ("Oc G 5s", 5, 1, 4),
        ("Q(6)+LFl W 15s", 15, 7, 4.4),
    ],
)
def test_lights_show_their_true_characters(character, period, flashes, lit_s):
    light = read_character(character)
    lit = np.array([light.phase_at(time) is not None for time in np.arange(0.005, period, 0.01)])
    assert (light.period, (lit & ~np.roll(lit, 1)).sum()) == (period, flashes)
    assert lit.mean() * period == pytest.approx(lit_s, abs=0.05)


def test_a_port_hand_buoy_is_red_in_region_a_and_green_in_region_b():
    buoy = Properties(kind="buoy", mark="port")
    assert (paints_of(buoy, "A"), paints_of(buoy, "B")) == ([PAINTS["red"]], [PAINTS["green"]])


@pytest.mark.parametrize("frame_rate", [24, 60, 144])
def test_motion_is_smooth_at_any_frame_rate(mariner, frame_rate):
    simulation, smoother, shown = launch(mariner, speed_kn=10), MotionSmoother(), []
    states = [simulation.advance(1) or simulation.state() for _ in range(260)]
    for frame in range(2 * frame_rate // 10, 5 * frame_rate):
        latest = int(frame / frame_rate * 50)
        shown.append(smoother.state_to_show(states[latest - 1], states[latest], 1 / frame_rate).north_m)
    assert np.diff(shown)[2 * frame_rate :] * frame_rate == pytest.approx(5.144, rel=0.06)


def test_each_event_has_its_sound():
    run = Run(scenario(**meeting()))
    run.begin()
    sounds = {
        "half astern": "bell", "stand by engine": "bell", "sound 2 short blasts": "", "port 10": "",
        "aft tug pull half astern": "", "part aft towline": "contact",
    }  # fmt: skip
    for text, sound in sounds.items():
        run.order(text, "bridge")
        assert sound_for(run.entries[-1]) == sound, text
    assert sound_for(Entry(0, "contact", "Bow on the quay")) == "contact"
    assert all(0.05 < abs(waveforms()[name]).max() < 2 for name in ("bell", "contact", "alarm", "engine 8"))
