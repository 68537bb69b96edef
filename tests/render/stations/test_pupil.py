"""What the pupil's bridge shows and hides, and the desk that sees it all."""

import json

import numpy as np
import pygame
import pytest
import shapely
from msgspec.structs import replace

from controls.bindings import Bindings
from controls.commands import OrderText
from render.chart.predictor import Prediction
from render.drawing.pen import DrawingSheet
from render.situation.radar_settings import RadarSettings
from render.situation.situation import Situation
from render.situation.viewing import Viewing
from render.stations.screen import StationScreen
from scenarios.running.run import Run
from sim.link.replica import replica_of
from tests import yard

SIZE = (960, 540)


@pytest.fixture(scope="module")
def exercise(tmp_path_factory):
    path = tmp_path_factory.mktemp("harbour") / "quay.geojson"
    path.write_text(json.dumps(yard.harbour_data(yard.feature(shapely.box(-300, 60, 300, 90), "quay"))))
    return yard.scenario(ship="ferry", harbour=str(path), start={"speed_kn": 2})


@pytest.fixture(scope="module")
def world(exercise):
    return replica_of(Run(exercise).setup(), "the scenario")


def after(exercise, *texts):
    run = Run(exercise)
    run.begin()
    for text in texts:
        run.order(text, "bridge")
    run.advance(50)
    return run


def draw(world, run, mode="live", **viewing):
    state, screen, sheet = run.state(), StationScreen(world, Bindings()), DrawingSheet(SIZE)
    state.status = replace(state.status, mode=mode)
    screen.draw(sheet, Situation(world, state, run.entries, run.log.tracks[0], (), run.fleet()), Viewing(**viewing))
    return sheet, screen


def pixels(drawn):
    return pygame.surfarray.array3d(drawn[0].canvas)


def words(drawn):
    return " | ".join(text for text, _, _ in drawn[0].texts)


def test_the_bridge_looks_the_same_to_the_pixel_until_a_failure_is_met(exercise, world):
    quiet = after(exercise, "fail astern", "fail rudder", "fail bow thrust", "wind 0 knots", "note Watch", "pupil Bo")
    assert np.array_equal(pixels(draw(world, quiet)), pixels(draw(world, after(exercise))))
    for seeing in (draw(world, quiet, view="desk"), draw(world, quiet, "replay")):
        assert "Rudder jammed (not yet met)" in words(seeing)
        assert "Note: Watch" in words(seeing)
    quiet.order("half astern", "bridge")
    quiet.advance(1)
    assert "▲ ENGINE WILL NOT GO ASTERN" in words(draw(world, quiet))
    assert "udder jammed" not in words(draw(world, quiet))


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("order", "wrong"),
    [("gyro error 8", {"chart", "radar", "conning"}), ("position offset 20 m to 090", {"chart", "conning"})],
)
def test_an_error_shows_only_where_that_sensor_is_used(exercise, world, order, wrong):
    sound, faulty = after(exercise), after(exercise, order)
    differing = {
        view
        for view in ("outlook", "chart", "radar", "conning")
        if not np.array_equal(pixels(draw(world, sound, view=view)), pixels(draw(world, faulty, view=view)))
    }
    assert differing == wrong


def test_the_errors_have_their_size_and_sense(exercise, world):
    true, shown = (draw(world, run) for run in (after(exercise), after(exercise, "position offset 20 m to 090")))
    assert shown[1].plot_frame.east - true[1].plot_frame.east == pytest.approx(20)
    assert "008.0°" in words(draw(world, after(exercise, "gyro error 8")))

    def head_of_scale(run, head_up):
        sheet, _ = draw(world, run, view="radar", scope=RadarSettings(orientation="head" if head_up else "north"))
        return next(rect.centerx for text, rect, _ in sheet.texts if text == "000") - SIZE[0] / 2

    faulty = after(exercise, "gyro error 8")
    assert head_of_scale(faulty, head_up=False) == pytest.approx(0, abs=1)
    assert head_of_scale(faulty, head_up=True) == pytest.approx(-236 * np.sin(np.radians(8)), abs=3)


def test_with_her_position_withheld_the_chart_is_the_same_wherever_she_is(exercise, world):
    run = after(exercise, "withhold position", "add traffic at 100 -150 course 0 speed 5", "half ahead", "port 20")
    asking = {"view": "chart", "forces": True, "head_up": True, "ruler": (None, (0, 0))}
    run.advance(50 * 15)
    first = draw(world, run, **asking)
    run.advance(50 * 10)
    chart = np.s_[:, 40:-40]
    assert np.array_equal(pixels(first)[chart], pixels(draw(world, run, **asking))[chart])
    assert "Withheld: position" in words(first)
    assert "DOCKING" not in words(draw(world, run))
    assert all(
        "Cargo 1" in words(draw(world, run, mode, view=view)) for mode, view in (("replay", "chart"), ("live", "desk"))
    )
    run.order("restore position", "bridge")
    assert "DOCKING" in words(draw(world, run))


def test_no_key_brings_back_the_predictor_or_the_forces(exercise, world):
    def chart(run, *, asked):
        screen, sheet = StationScreen(world, Bindings()), DrawingSheet(SIZE)
        screen.chart.predictor.prediction = Prediction(0, [(10 * step, 0, 0) for step in range(30)])
        screen.draw(sheet, Situation(world, run.state()), Viewing(view="chart", forces=asked, predictor=asked))
        return pygame.surfarray.array3d(sheet.canvas)[:, 80:]

    for withheld, same in (("predictor",), False), (("forces",), False), (("predictor", "forces"), True):
        run = after(exercise, "full ahead", "bow thrust full to port", *(f"withhold {aid}" for aid in withheld))
        run.advance(250)
        assert np.array_equal(chart(run, asked=True), chart(run, asked=False)) == same


def test_every_control_on_the_desk_gives_an_order_that_is_obeyed():
    tugs = [{"station": "forward", "fast": True}]
    exercise = yard.scenario(ship="ferry", tide={"range_m": 3}, tugs=tugs, traffic=[{"route": [[900, 0], [0, 900]]}])
    run = after(exercise, "gyro error 1", "position offset 25 m to 180")
    sheet, _ = draw(replica_of(run.setup(), "the scenario"), run, view="desk", deck=False)
    starts = ("wind", "current", "visibility", "tide", "daylight", "fail", "repair", "gyro", "position", "part")
    commands = [spot.command(0, 0) for spot in sheet.hotspots]
    given = [
        text
        for text in commands
        if isinstance(text, OrderText) and text.startswith((*starts, "withhold", "traffic", "remove"))
    ]
    for text in sorted(given, key=lambda text: text.startswith("remove")):
        run.order(str(text), "bridge")
    assert len(given) > 60
    assert "100" in [text for text, _, _ in sheet.texts]
