"""Piers, quays, bridges, buildings and ground; and the map's scenery on a chart."""

import pytest
import shapely
from pytest import approx

from sim.importers.osm import buildings
from sim.importers.osm.elements import MapElement
from sim.importers.osm.reader import merge_scenery
from tests.sim.importers.osm.sketch import COAST, seamark, square


@pytest.mark.parametrize(
    ("written", "metres"),
    [("12", 12), ("12,5 m", 12.5), ("40 ft", 12.19), ("10'6\"", 3.2), ("9;12", 9),
     ("tall", None), ("-3", None), ("2 km", None)],
)  # fmt: skip
def test_lengths_are_read_as_mappers_write_them(written, metres):
    assert MapElement({"height": written}, None).number("height") == metres


def test_piers_breakwaters_and_moorings(sketch):
    sketch.shore().way([(0, 0), (0, -100)], {"man_made": "pier", "width": "8 m"})
    sketch.way([(100, 0), (100, -50)], {"man_made": "pier", "floating": "yes"})
    sketch.way(square(300, -20, 40), {"man_made": "pier"})
    sketch.way([(500, 0), (500, -200)], {"man_made": "breakwater"})
    sketch.way([(700, 0), (700, -50)], {"man_made": "pier", "ruins": "yes"})
    sketch.node((-100, -40), seamark("mooring", category="dolphin"))
    sketch.node((-150, -40), seamark("pile"))
    sketch.node((-200, 2), seamark("mooring", category="bollard"))
    sketch.node((-250, 2), {"barrier": "bollard"})
    port = sketch.read()
    pier, pontoon, jetty, mole = (port.at("quay", east, -30) for east in (0, 100, 300, 500))
    assert [shape.area for _, shape in (pier, pontoon, jetty, mole)] == approx([800, 125, 1600, 1600], rel=0.01)
    assert [about.get("on_piles", False) for about, _ in (pier, pontoon, jetty, mole)] == [True, True, True, False]
    assert pontoon[0]["height_m"] < 1 and port.mapped.left_out["ruined or submerged structures"] == 1
    assert [about["radius_m"] for about, _ in port.of_kind("dolphin")] == [2, 0.5]
    assert len(port.of_kind("bollard")) == 1


def test_straight_shore_is_a_quay_but_a_beach_or_a_made_up_shore_is_not(sketch):
    sketch.way([(-1500, 0), (-400, 0), (-380, 20), (0, 20)], COAST)
    sketch.way([(-1000, 0), (-400, 0), (-400, 30), (-1000, 30), (-1000, 0)], {"natural": "beach"})
    ((_, face),) = sketch.read(sketch.box(900)).of_kind("quay")
    assert face.bounds[:2] == approx((-380, 20), abs=0.1) and face.length == approx(380, abs=2)


def test_bridges_over_the_water_have_their_clearance_or_a_guess_that_is_told(sketch):
    sketch.way([(-1500, -75), (1500, -75), (1500, 75), (-1500, 75), (-1500, -75)], {"waterway": "riverbank"})
    road = {"highway": "primary", "bridge": "yes"}
    for east in (-600, -588):
        sketch.way([(east, -200), (east, 200)], road | {"maxheight": "4"})
    sketch.node((-594, 0), seamark("bridge", clearance_height="42"))
    sketch.way([(0, -200), (0, 200)], road | {"bridge:name": "Old Bridge"})
    sketch.way([(300, -200), (300, 200)], road | {"bridge": "movable"})
    sketch.way([(600, 80), (600, 40)], {"highway": "footway", "bridge": "yes"})
    sketch.way([(600, 300), (600, 400)], road)
    port = sketch.read()
    assert len(port.of_kind("bridge")) == 2 and port.at("quay", 600, 50)[0]["on_piles"]
    assert port.at("bridge", -594, 0)[0]["clearance_m"] == 42
    assert port.at("bridge", 0, 0)[0]["clearance_m"] == 12
    assert "taller than a guess: Old Bridge at 50.0000° N 4.0000° E, 12 m." in port.told
    assert "Opening bridges are left out" in port.told


def test_buildings_have_a_style_and_a_height(sketch):
    expected = [
        (10, {"building": "yes"}, "house", 8), (5, {"building": "garage"}, "shed", 3.5),
        (20, {"building": "apartments", "building:levels": "6"}, "block", 20),
        (20, {"building": "yes", "height": "100 ft", "building:levels": "2"}, "block", 30.48),
        (60, {"building": "yes"}, "shed", 12), (20, {"building": "church"}, "church", 20),
        (30, {"man_made": "storage_tank", "height": "16"}, "tank", 16), (4, {"man_made": "chimney"}, "chimney", 40),
    ]  # fmt: skip
    sketch.shore()
    for number, (side, tags, _, _) in enumerate(expected):
        sketch.way(square(100 * number, 200, side), tags)
    sketch.multipolygon({"building": "yes"}, [sketch.way(square(-300, 200, 40))], [sketch.way(square(-300, 200, 20))])
    sketch.node((-500, 15), {"man_made": "crane", "crane:type": "gantry_crane"})
    sketch.node((-600, 15), {"man_made": "crane"})
    port = sketch.read()
    found = [port.at("building", 100 * number, 200)[0] for number in range(len(expected))]
    assert [(about["style"], about["height_m"]) for about in found] == [entry[2:] for entry in expected]
    assert port.at("building", -315, 200)[1].area == approx(1200, abs=2)
    cranes = [port.at("building", east, 15)[0] for east in (-500, -600)]
    assert [(about["style"], about["heading_deg"]) for about in cranes] == [("crane", 180), ("jib crane", 180)]


def test_city_loses_its_small_buildings_far_from_the_water_first(sketch, monkeypatch):
    monkeypatch.setattr(buildings, "MOST_BUILDINGS", 5)
    sketch.shore().town(0, 50)
    sketch.way(square(-500, 400, 50), {"building": "yes", "height": "150"})
    port = sketch.read()
    assert sorted(round(shape.centroid.y) for _, shape in port.of_kind("building")) == [50, 50, 50, 50, 400]
    assert "12 small buildings far from the water are left out" in port.told


def test_ground_is_cut_to_the_land_with_the_larger_beneath(sketch):
    sketch.shore().way(square(0, 100, 50), {"amenity": "parking"})
    sketch.way(square(0, 100, 400), {"landuse": "industrial", "industrial": "port"})
    sketch.way([(500, 300), (500, -300)], {"highway": "primary"})
    sketch.way([(600, 300), (600, 10)], {"highway": "primary", "tunnel": "yes"})
    sketch.node((0, 600), {"place": "town", "name": "Haven"})
    sketch.node((30, 600), {"place": "suburb", "name": "Centre"})
    port = sketch.read()
    ground = port.of_kind("ground")
    assert [about["style"] for about, _ in ground] == ["port", "parking", "road"]
    assert ground[0][1].area == approx(400 * 300, rel=0.001) and ground[2][1].length == approx(300, abs=0.1)
    assert [about["name"] for about, _ in port.of_kind("label")] == ["Haven"]


def test_chart_keeps_the_water_and_takes_the_scenery_without_doubles(sketch):
    def charted(shape, **about):
        return about, shapely.transform(shape, lambda points: [sketch.degrees(*point) for point in points])

    chart = [
        charted(shapely.Point(0, 0), kind="harbour"),
        charted(shapely.box(-1000, 0, 1000, 1000), kind="land"),
        charted(shapely.box(-1000, -1000, 1000, 0), kind="depth", depth_m=10),
        charted(shapely.Point(500, 500), kind="building", style="chimney"),
        charted(shapely.Point(203, 200), kind="building", style="tank"),
    ]
    sketch.way(square(200, 200, 30), {"man_made": "storage_tank"})
    sketch.way(square(0, -100, 30), {"building": "yes"})
    sketch.way(square(-200, 18, 40), {"building": "warehouse"})
    sketch.way(square(0, 0, 400), {"landuse": "industrial"})
    sketch.node((400, -2), {"man_made": "crane", "crane:type": "container"})
    sketch.node((0, -500), seamark("buoy_lateral", category="port"))
    merged = merge_scenery(sketch.read(scenery_only=True).mapped.features, chart)
    assert merged[:4] == chart[:4]
    added = {about["style"]: sketch.metres(shape) for about, shape in merged[4:]}
    assert len(merged) == 8 and set(added) == {"industry", "tank", "shed", "crane"}
    assert min(shape.bounds[1] for shape in added.values()) > -0.02
    assert added["tank"].area == approx(900, abs=2) and added["industry"].area == approx(80_000, rel=0.001)
    assert next(about for about, _ in merged if about.get("style") == "crane")["heading_deg"] == 180
