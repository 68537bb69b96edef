"""A harbour made from a map on the chart and the radar: assumed depths, scenery, hills and the credit."""

import dataclasses
import re

import numpy as np
import pygame
import pytest
import shapely
from msgspec.structs import replace

from controls.bindings import Bindings
from render.chart.base import BaseChart, FeatureOutlines
from render.chart.frame import ChartFrame
from render.chart.labels import ChartLabels
from render.chart.pick import pick_report
from render.drawing.pen import DrawingSheet, Pen
from render.drawing.theme import DAY
from render.radar import echoes
from render.radar.echoes import BEAMS, CELLS, CELLS_IN_RANGE, BeamSector, batches_of, plot_batches_compiled
from render.radar.scanner import Scanner
from render.situation.radar_settings import RANGES, RadarSettings
from render.situation.situation import Situation
from render.situation.viewing import Viewing
from render.stations.screen import StationScreen
from scenarios.running.run import Run
from sim.files.document import Document
from sim.geo.grid import SquareMesh, nodes
from sim.harbour.bathymetry.charted import is_unsurveyed
from sim.harbour.geojson.layers import Layer
from sim.harbour.model import build_harbour
from sim.link.replica import Replica, replica_of
from sim.navigation.layout import RouteLayout
from sim.navigation.passage import plan_passage
from tests import yard
from tests.yard import feature

CREDIT = "© OpenStreetMap contributors, ODbL"
SHORE = feature(shapely.box(300, -500, 700, 500), "land")
UNSURVEYED = feature(shapely.box(-500, -500, 300, 0), "depth", depth_m=13, unsurveyed=True)
SURVEYED = feature(shapely.box(-500, 0, 300, 500), "depth", depth_m=17)
SCENERY = (
    feature(shapely.box(320, -400, 500, -200), "ground", style="wood", name="Wood"),
    feature(shapely.Point(310, 0), "building", style="tree", radius_m=9),
    feature(shapely.box(320, 100, 400, 300), "building", invented=True),
)


def port(*features, credit="", depth_m=40):
    data = yard.harbour_data(*features, depth_m=depth_m)
    data["features"][0]["properties"]["credit"] = credit
    return build_harbour(Document(data | {"format": 2}, "port.geojson"))


@pytest.fixture(scope="module")
def at():
    """Gives her situation, stopped at the origin of a harbour."""
    run = Run(yard.scenario())
    world = replica_of(run.setup(), "the scenario")
    return lambda harbour: Situation(Replica(world.ship, harbour, world.setting, world.briefing), run.state())


def charted(harbour):
    sheet = DrawingSheet((600, 600))
    frame, base = ChartFrame(Pen(sheet, sheet.canvas.get_rect(), 1, DAY), 0, 0, 0.6), BaseChart(harbour)
    base.draw(frame, 5.0, 0.0)
    pixels = pygame.surfarray.array3d(sheet.canvas)
    base.annotate(frame, ChartLabels(frame.pen), 5.0, 0.0)
    return frame, pixels, [(text, rect.centerx) for text, rect, _ in sheet.texts]


@pytest.mark.thorough
def test_unsurveyed_water_is_hatched_and_named_and_has_no_soundings():
    _, pixels, texts = charted(port(SHORE, UNSURVEYED, SURVEYED))
    west, east = ((pixels[columns, 200:550] != DAY.depths[-1]).any(axis=2).mean() for columns in np.s_[20:280, 320:580])
    assert east == 0 and 0.01 < west < 0.1
    assert {text for text, x in texts if x < 295} == {"Unsurveyed", "13 m assumed"}
    assert {text for text, x in texts if x > 305} == {"17"}


def test_beyond_the_limits_of_a_map_the_chart_is_grey_and_has_no_soundings():
    west = feature(shapely.box(-500, -500, 500, -300), "depth", depth_m=13, unsurveyed=True)
    harbour = port(west, feature(shapely.box(-500, -300, 500, 0), "depth", depth_m=17), depth_m=None)
    _, pixels, texts = charted(harbour)
    assert tuple(pixels[200, 300]) == DAY.depths[-1] and pixels[400, 300].max() < min(DAY.depths[-1]) - 20
    assert 150 < max(x for _, x in texts) < 305
    assert is_unsurveyed(harbour, 0, 200)


def test_the_pick_report_says_where_the_depth_is_assumed(at):
    rock = feature(shapely.box(-110, -210, -90, -190), "depth", depth_m=11)
    now = at(port(SHORE, UNSURVEYED, SURVEYED, rock))
    frame = charted(now.world.harbour)[0]
    west, east = (" ".join(text for text, _ in pick_report(frame, now, (0, east))) for east in (-200, 200))
    assert re.search("Unsurveyed.*Assumed 13.0 m", west) and "Charted" not in west
    assert "Charted 17.0 m" in east and "Unsurveyed" not in east
    assert not is_unsurveyed(now.world.harbour, -100, -200)


def test_a_route_through_unsurveyed_water_is_cautioned(at):
    world = at(port(UNSURVEYED, SURVEYED)).world
    layouts = (RouteLayout(yard.route_through((-300, e), (100, e)), world.harbour.projection, 160) for e in (-250, 250))
    west, east = (plan_passage(layout, world.ship, world.harbour, 3.0, (0.0, 0.0)).remarks for layout in layouts)
    assert "unsurveyed" in west[0] and not east


def test_scenery_is_neither_drawn_nor_reported_and_a_real_building_is(at):
    furnished = port(SHORE, *SCENERY)
    frame, pixels, _ = charted(furnished)
    assert (pixels == charted(port(SHORE))[1]).all()
    for place in ((350, -300), (310, 0), (350, 200)):
        assert [text for text, _ in pick_report(frame, at(furnished), place)][1:] == ["Land"]
    real = charted(port(SHORE, feature(shapely.box(320, 100, 400, 300), "building")))[1]
    assert (real != pixels).any(axis=2).sum() == pytest.approx(80 * 200 * 0.6**2, rel=0.1)


def test_buildings_out_of_view_or_too_small_are_passed_over():
    row = [feature(shapely.box(north, 0, north + 10, 10), "building") for north in range(0, 3000, 100)]
    outlines, pen = (
        FeatureOutlines(port(*row).of_kind("building")),
        Pen(DrawingSheet((60, 80)), pygame.Rect(0, 0, 60, 80), 1, DAY),
    )
    counts = [np.isnan(outlines.visible_path(ChartFrame(pen, 0, 0, scale), 1)[:, 0]).sum() for scale in (1, 0.2, 0.01)]
    assert counts == [1, 3, 0]


@pytest.mark.parametrize("credit", yard.cases([CREDIT, f"{CREDIT}; depths © the Harbour Trustees, 2019"], CREDIT))
def test_the_credit_is_whole_in_every_view_and_in_a_replay(at, credit):
    now = at(port(SHORE, credit=credit))
    screen, sheet = StationScreen(now.world, Bindings()), DrawingSheet((1280, 720))
    replay = Situation(now.world, replace(now.state, status=replace(now.status, mode="replay", end_s=60)))
    for situation, view in ((replay, "bridge"), *((now, view) for view in ("outlook", "chart", "radar", "desk"))):
        screen.draw(sheet, situation, Viewing(view=view))
        words = " ".join(text for text, rect, box in sheet.texts if box.inflate(2, 2).contains(rect))
        assert credit in words and words.count("Not for navigation") == 1


def swept(now, harbour):
    """The shades ahead and astern, and the range of each."""
    scanner, settings = Scanner(harbour), RadarSettings(scale=RANGES.index(3))
    scanner.catch_up(now.state, [], settings)
    ranges = (np.arange(CELLS_IN_RANGE) + 0.5) * settings.range_m / CELLS_IN_RANGE
    return scanner.shades[:20, :CELLS_IN_RANGE], scanner.shades[BEAMS // 2 :][:20, :CELLS_IN_RANGE], ranges


def test_hills_echo_from_beyond_a_low_shore_and_shadow_what_is_behind_them(at):
    mesh = SquareMesh(north=-100.0, east=-1000.0, cell=25.0)
    north = nodes(mesh, (220, 80))[..., 0]
    heights = np.interp(north, (1500, 2000, 2500, 3800, 4800), (0, 150, 0, 0, 900)).astype(np.float32)
    now = at(port(SHORE))
    hilly = dataclasses.replace(now.world.harbour, terrain=Layer(mesh, heights))
    (flat, _, _), (ahead, astern, ranges) = swept(now, now.world.harbour), swept(now, hilly)

    def lit(shades, near, far):
        return (shades[:, (ranges > near) & (ranges < far)] > 0).mean()

    assert lit(flat, 1000, 5000) < 0.01 and lit(astern, 1000, 5000) < 0.01
    assert lit(ahead, 1650, 1950) > 0.8
    assert lit(ahead, 2100, 4050) < 0.01  # the ridge hides the mountain's foot, up to 4,120 m
    assert lit(ahead, 4200, 4750) > 0.8


def test_an_invented_shed_echoes_and_a_tree_does_not(at):
    now, spot = at(port()), shapely.box(1000, -100, 1030, 200)
    tree, shed = (swept(now, port(feature(spot, "building", style=s, invented=True)))[0] for s in ("tree", "shed"))
    assert (tree == swept(now, now.world.harbour)[0]).all()
    assert (shed > tree).any(axis=1).all()


def test_faces_in_batches_echo_just_as_they_do_one_by_one():
    dice = np.random.default_rng(1)
    starts = dice.uniform(-1500, 1500, (3000, 2))
    faces = np.hstack([starts, starts + dice.normal(0, 60, starts.shape), dice.uniform(1, 50, starts.shape)])
    for first in range(0, BEAMS, 170):
        sector, (each, batched) = BeamSector(40.0, -70.0, first, 48, 242, 5.0), np.zeros((2, 2, 48, CELLS), np.float32)
        echoes.plot_faces_compiled(*each, faces, sector)
        plot_batches_compiled(*batched, batches_of(faces), sector)
        assert each.any() and (each == batched).all()
