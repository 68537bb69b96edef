"""The port that is laid out on bare land, and where it must not be."""

import numpy as np
import pytest
import shapely
import shapely.affinity

from sim.geo.grid import SquareMesh, nodes
from sim.geo.projection import Projection
from sim.harbour.geojson.layers import Layer, split_layer
from sim.importers.features import in_degrees, in_metres
from sim.importers.scenery.inventing import invent_scenery

PROJECTION = Projection(50, 0)
LAND = shapely.box(0, -900, 1100, 900) | shapely.box(-500, 700, 0, 730)  # with a mole
SHORE = [({"kind": "land"}, LAND), ({"kind": "quay"}, shapely.LineString([(0, -900), (0, 700)]))]
HOMES = [
    ({"kind": "building", "style": "house"}, shapely.Point(north, east).buffer(6, quad_segs=1))
    for north in range(80, 1100, 200)
    for east in range(-850, 900, 200)
]
ROAD = ({"kind": "ground", "style": "road", "width_m": 8}, shapely.LineString([(1050, -900), (1050, 900)]))


def furnished(*features, depth_m=14, turn_deg=0):
    """In metres, and turned back again."""
    water = ({"kind": "depth", "depth_m": depth_m}, shapely.box(-900, -900, 0, 900))

    def turned(shape, degrees):
        return shapely.affinity.rotate(shape, degrees, origin=(0, 0))

    whole = [({"kind": "harbour"}, shapely.Point(0, 0)), water, *features]
    invented = invent_scenery([(about, in_degrees(turned(s, turn_deg), PROJECTION)) for about, s in whole])
    return [(about, turned(in_metres(shape, PROJECTION), -turn_deg)) for about, shape in invented]


def of_style(features, *styles):
    return [shape for about, shape in features if about["style"] in styles]


def standing(features):
    shapes = [(about, shape) for about, shape in features if about["kind"] == "building"]
    return [shape if shape.area else shape.buffer(about.get("radius_m", 5)) for about, shape in shapes]


def test_a_deep_quay_gets_cranes_at_its_face_with_booms_to_the_water_and_stacks_along_it():
    port = furnished(*SHORE, turn_deg=35)
    cranes = [(about, shape) for about, shape in port if about["style"] == "crane"]
    assert 10 <= len(cranes) <= 20
    assert all(about["heading_deg"] == 215 and 12 < shape.x < 30 for about, shape in cranes)
    south, west, north, east = shapely.bounds(of_style(port, "containers")).T
    assert len(south) > 40 and south.min() > 45
    assert (north - south).max() < 20 < 60 < (east - west).min()
    assert all(about["invented"] for about, _ in port)
    assert not of_style(port, "tower", "chimney", "church", "lighthouse")


@pytest.mark.thorough
def test_it_is_the_same_every_time_and_shallower_water_gets_less():
    assert furnished(*SHORE) == furnished(*SHORE)
    coasters, boats = furnished(*SHORE, depth_m=7), furnished(*SHORE, depth_m=2)
    assert of_style(coasters, "jib crane") and not of_style(coasters, "crane", "containers")
    assert of_style(boats, "house") and not of_style(boats, "crane", "jib crane", "containers", "port")


def test_nothing_stands_in_water_on_a_mole_on_another_thing_or_in_a_leading_line():
    real, lead = shapely.box(40, -300, 200, -100), shapely.LineString([(-800, 200), (-100, 200)])
    port = furnished(*SHORE, ({"kind": "building"}, real), ({"kind": "leading line"}, lead))
    things = standing(port)
    assert len(things) > 80
    assert shapely.contains(shapely.box(0, -900, 1100, 900), things).all()
    assert shapely.contains(LAND.buffer(0.5), [shape for _, shape in port]).all()
    assert not shapely.intersects(real | shapely.box(0, 170, 480, 230), things).any()
    assert shapely.STRtree(things).query(things, "intersects").shape[1] == len(things)


@pytest.mark.thorough
def test_charted_tanks_get_company():
    tanks = [({"kind": "building", "style": "tank"}, shapely.Point(700, east)) for east in (0, 40, 80)]
    farm = of_style(furnished(SHORE[0], *tanks), "tank")
    assert len(farm) >= 6 and shapely.distance(tanks[1][1], farm).max() < 350
    assert not of_style(furnished(SHORE[0]), "tank")


def test_a_well_mapped_waterfront_gets_no_buildings_but_an_empty_mapped_terminal_is_filled():
    assert not standing(furnished(*SHORE, *HOMES, ROAD))
    terminal = shapely.box(0, -900, 300, 700)
    homes = [home for home in HOMES if not home[1].intersects(terminal)]
    port = furnished(*SHORE, *homes, ROAD, ({"kind": "ground", "style": "port"}, terminal))
    assert len(of_style(port, "crane")) >= 10 and len(of_style(port, "containers")) > 40
    assert shapely.contains(terminal, standing(port)).all()


@pytest.mark.thorough
def test_nothing_is_built_on_a_steep_hillside():
    mesh = SquareMesh(north=0.0, east=-900.0, cell=20.0)
    heights = np.maximum(nodes(mesh, (55, 90))[..., 0] - 300, 0).astype(np.float32)
    terrain = [({"kind": "terrain", "packed_grid": text}, box) for text, box in split_layer(Layer(mesh, heights))]
    flat, hilly = (shapely.total_bounds(standing(furnished(*SHORE, *more)))[2] for more in ((), terrain))
    assert hilly < 350 < 700 < flat


@pytest.mark.parametrize("land", [[], [({"kind": "land"}, shapely.box(-20, -20, 0, 0))]])
def test_open_water_and_a_bare_rock_get_nothing(land):
    assert furnished(*land) == []
