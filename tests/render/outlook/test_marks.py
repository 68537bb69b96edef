"""Buoys, beacons and their lamps, as they are built for the view."""

import numpy as np
import pytest

from render.chart import symbols
from render.outlook.marks.buoys_and_beacons import LIGHTS, PAINTS, build_beacon, build_buoy
from render.outlook.marks.lamps import Lamps
from render.outlook.raster.mesh import FACE, MeshBuilder, triple
from sim.harbour.aids.marks import BUOY_SHAPES, MARK_KINDS, TOPMARK_SHAPES
from sim.harbour.geojson.properties import Properties
from tests.yard import ROOT


def built(build_mark=build_buoy, **properties):
    build = MeshBuilder()
    with build.group():
        build_mark(build, Properties(kind="buoy", **properties), "A")
    return build


@pytest.mark.parametrize(("bearing", "colours"), [(355, "G"), (1, "W"), (20, "R"), (180, "")])
def test_a_sector_light_shows_its_colour_on_its_bearing_from_the_ship(bearing, colours):
    lamps = built(build_beacon, light="Fl WRG 5s", light_sectors="G 340-358; W 358-2; R 2-30").lamps
    seen = [lamp.colour for lamp in lamps if (bearing + 180 - lamp.sector[0]) % 360 <= np.ptp(lamp.sector)]
    assert seen == [LIGHTS[colour] for colour in colours]
    assert [Lamps(lamps).rows_at(time)[:, -1].sum() for time in (0.2, 2)] == [3, 0]


def test_an_alternating_lamp_changes_colour():
    lamps = Lamps(built(light="Al WR 10s").lamps)
    assert [tuple(lamps.rows_at(time)[0, 3:6]) for time in (2, 7)] == [LIGHTS["W"], LIGHTS["R"]]


def test_every_shape_and_topmark_looks_different():
    marks = [built(buoy_shape=shape) for shape in BUOY_SHAPES] + [built(topmark=shape) for shape in TOPMARK_SHAPES]
    assert len({mark.mesh().faces.tobytes() + mark.mesh().wires.tobytes() for mark in marks}) == len(marks)


def test_a_topmark_has_its_own_paint():
    assert (
        list(PAINTS["black"]) in built(mark="port", topmark="black can").mesh().faces[:, triple(FACE.colour)].tolist()
    )


def test_every_kind_body_and_topmark_is_drawn_and_is_in_the_manual():
    page = (ROOT / "docs" / "harbours.md").read_text("utf-8")
    choices = {"mark": filter(None, MARK_KINDS), "buoy_shape": BUOY_SHAPES, "topmark": TOPMARK_SHAPES}
    for key, name in ((key, name) for key, names in choices.items() for name in names):
        build = MeshBuilder()
        build_buoy(build, Properties(kind="buoy", **{key: name}), "B")
        assert len(build.mesh().faces), name
        assert f"`{name}`" in page
    assert set(symbols._BUOY_OUTLINES) == set(BUOY_SHAPES)
    assert set(symbols._TOPMARK_OUTLINES) == set(TOPMARK_SHAPES)
