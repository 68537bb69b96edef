"""What keeps frames short must not change the picture."""

import numpy as np
import pytest

from controls.bindings import Bindings
from render.chart.base import BaseChart
from render.chart.display import MARGIN, CachedChart
from render.chart.frame import ChartFrame
from render.drawing.pen import DrawingSheet
from render.outlook.raster.sharpness import Sharpness
from render.outlook.scene import Scene
from render.panels.alarms import draw_waiting
from render.situation.situation import Situation
from render.situation.viewing import Gaze, Viewing
from render.stations.screen import StationScreen, pen_for
from scenarios.running.run import Run
from sim.link.replica import replica_of
from tests.scenarios.variations import exercise

SIZE = (800, 450)


@pytest.fixture(scope="module")
def moments():
    """At the start, a minute on, and then in heavy rain."""
    run = Run(exercise("first-berthing"))
    run.begin()
    world, states = replica_of(run.setup(), "the test"), [run.state()]
    run.advance(3000)
    states.append(run.state())
    run.order("rain 40 mm", "instructor")
    return [Situation(world, state) for state in (*states, run.state())]


def live_sheet():
    sheet = DrawingSheet(SIZE)
    sheet.is_live = True
    return sheet


def difference(one, other):
    """The mean, over pixels and colours, out of 255."""
    channels = [np.ascontiguousarray(pixels).view(np.uint8).reshape(-1, 4)[:, :3] for pixels in (one, other)]
    return np.abs(channels[0].astype(int) - channels[1]).mean()


def outlook(scene, now, *, live=False):
    sheet = DrawingSheet(SIZE)
    scene.draw(sheet.canvas, sheet.canvas.get_rect(), now, Gaze(), live=live)
    return sheet.pixels


def test_a_live_outlook_is_the_same_picture_one_frame_later(moments):
    first, second = (outlook(Scene(now.world), now) for now in moments[:2])
    scene = Scene(moments[0].world)
    shown = [outlook(scene, now, live=True) for now in (moments[0], moments[1], moments[1])]
    assert difference(first, second) > 3
    assert (difference(shown[0], first), difference(shown[1], first), difference(shown[2], second)) == (0, 0, 0)


@pytest.mark.parametrize("slow_spells", [1, 2])
def test_a_coarser_outlook_shows_the_same_things_in_the_same_places(moments, slow_spells):
    scene = Scene(moments[0].world)
    fine = outlook(scene, moments[0])
    for _ in range(20 * slow_spells):
        scene.sharpness.record(0.03)
    assert 0 < difference(outlook(scene, moments[0], live=True), fine) < difference(fine, np.roll(fine, 3, axis=0))
    assert difference(outlook(scene, moments[0]), fine) == 0


def test_a_live_window_can_change_its_size_while_a_picture_is_being_painted(moments):
    screen = StationScreen(moments[0].world, Bindings())
    for size in ((800, 450), (333, 901), (801, 451), (801, 451)):
        sheet = DrawingSheet(size)
        sheet.is_live = True
        screen.draw(sheet, moments[0], Viewing())
    still = DrawingSheet(size)
    StationScreen(moments[0].world, Bindings()).draw(still, moments[0], Viewing())
    assert difference(sheet.pixels, still.pixels) < 0.1


def test_the_outlook_goes_coarser_at_once_and_finer_only_after_a_good_while():
    sharpness, periods = Sharpness(), []
    for seconds, pictures in ((0.009, 400), (0.014, 20), (0.007, 600), (0.003, 200), (0.003, 120)):
        for _ in range(pictures):
            sharpness.record(seconds)
        periods.append(sharpness.period)
    assert periods == [0, 2, 2, 2, 0]


def test_rain_streaks_the_near_view_and_veils_the_far(moments):
    dry, wet = (outlook(Scene(now.world), now) for now in moments[1:])
    horizon, foredeck = np.s_[150:165], np.s_[-40:, 370:430]
    assert (wet[horizon] & 255).std() < 0.6 * (dry[horizon] & 255).std()
    brightened = (wet[foredeck] & 255).astype(int) - (dry[foredeck] & 255)
    assert 0.01 < (brightened > np.median(brightened) + 20).mean() < 0.5


def test_the_still_chart_scrolls_true_and_is_seldom_painted(moments, monkeypatch):
    base, painted = BaseChart(moments[0].world.harbour), []
    direct = base.draw
    monkeypatch.setattr(base, "draw", lambda *layer: (painted.append(1), direct(*layer)))
    still, pen, plain = CachedChart(base), pen_for(live_sheet()), pen_for(DrawingSheet(SIZE))
    for step in range(0, 4 * MARGIN, 7):
        wanted = ChartFrame(pen, -600 - 1.03 * step, -200 - 0.4 * step, 2, 30)
        shown = still.draw(wanted, 8.0, 0.0)
        assert np.abs(np.subtract(shown.at(wanted.north, wanted.east), (pen.w / 2, pen.h / 2))).max() * pen.scale <= 0.5
    direct(ChartFrame(plain, shown.north, shown.east, 2, 30), 8.0, 0.0)
    assert len(np.unique(plain.sheet.pixels)) > 20
    assert difference(pen.sheet.pixels, plain.sheet.pixels) < 0.3
    assert 3 <= len(painted) <= 9


@pytest.mark.parametrize("cover", ["card", "veil"])
def test_a_display_that_is_left_lying_is_painted_again_after_something_has_covered_it(moments, cover):
    sheet, screen, viewing = DrawingSheet(SIZE), StationScreen(moments[0].world, Bindings()), Viewing()
    screen.draw(sheet, moments[0], viewing)
    clean = sheet.pixels.copy()
    pen = screen.draw(sheet, moments[0], Viewing(card="help" if cover == "card" else ""))
    if cover == "veil":
        draw_waiting(pen, "No link", "", 0, alarming=True)
    assert difference(sheet.pixels, clean) > 3
    screen.draw(sheet, moments[0], viewing)
    assert difference(sheet.pixels, clean) == 0
    assert {"plot", "conning", "top bar"} <= sheet.intact_layers.keys()
