"""OpenSeaMap's marks, lights, lines and dangers."""

import pytest
from pytest import approx

from sim.harbour.aids.lights import read_sectors
from sim.importers.osm.elements import MapElement
from sim.importers.osm.marks import _light_properties, _lights_of
from tests.sim.importers.osm.sketch import Sketch, seamark, square


@pytest.mark.parametrize(
    ("tags", "light", "sectors", "is_doubtful"),
    [
        ("character=Fl group=2+1 colour=green period=10", "Fl(2+1) G 10s", "", False),
        ("character=Q+LFl group=6 colour=white period=15", "Q(6)+LFl W 15s", "", False),
        ("character=Mo group=A period=8", "Mo(A) W 8s", "", False),
        ("character=Al.Fl colour=white;red period=20", "Al Fl WR 20s", "", False),
        ("character=Oc colour=red sequence=3+(1)", "Oc R 4s", "", False),
        ("character=Fl(3) colour=yellow period=7,5s", "Fl(3) Y 7.5s", "", False),
        ("character=Iso colour=green", "Iso G 4s", "", True),
        ("character=twinkling colour=pink", "F W", "", True),
        ("character=F category=directional orientation=001", "F W", "W 359-3", False),
        ("character=F category=air_obstruction colour=red", "", "", False),
        (
            "character=Iso period=4 1:colour=green 1:sector_start=350 1:sector_end=003.5 "
            "2:colour=white 2:sector_start=3.5 2:sector_end=10 "
            "10:character=Q 10:colour=red 10:sector_start=10 10:sector_end=20",
            "Iso GWR 4s", "G 350-3.5; W 3.5-10; Q R 10-20", False,
        ),
    ],
)  # fmt: skip
def test_light_is_written_as_a_chart_would_and_reads_back_with_no_note(tags, light, sectors, is_doubtful):
    element, doubts = MapElement(dict(f"seamark:light:{tag}".split("=") for tag in tags.split()), None), []
    about = _light_properties(_lights_of(element, doubts))
    assert (about.get("light", ""), about.get("light_sectors", ""), bool(doubts)) == (light, sectors, is_doubtful)
    assert read_sectors(light, sectors)[1] == []


def test_buoys_and_beacons_keep_their_looks(sketch):
    west = seamark(
        "buoy_cardinal", category="west", colour="yellow;black;yellow", shape="spar",
        topmark__shape="2 cones point together", topmark__colour="black", radar_transponder__group="(K)",
    )  # fmt: skip
    sketch.shore().node((0, -100), west)
    sketch.node((100, -100), seamark("beacon_lateral", category="preferred_channel_port", colour="green;red;green"))
    sketch.way(
        square(200, 50, 6), seamark("landmark", light__character="F", light__height="22", light__category="rear")
    )
    port = sketch.read()
    assert port.at("buoy", 0, -100)[0] == {
        "kind": "buoy", "mark": "west", "colour": "yellow black yellow", "buoy_shape": "spar",
        "topmark": "black down up", "racon": "K",
    }  # fmt: skip
    assert port.at("beacon", 100, -100)[0] == {
        "kind": "beacon", "mark": "starboard", "colour": "green red green", "topmark": "none",
    }  # fmt: skip
    rear = port.at("beacon", 200, 50)[0]
    assert (rear["mark"], rear["height_m"], rear["light"]) == ("leading", 22, "F W")


@pytest.mark.parametrize(
    ("lat", "lon", "tags", "region"),
    [
        (50, 4, {"system": "iala-b"}, "B"), (50, 4, {"colour": "green"}, "B"), (40.6, -74, {"colour": "red"}, "A"),
        (-23.9, -46.3, {}, "B"), (35.4, 139.7, {}, "B"), (31.3, 121.7, {}, "A"), (-17.5, -149.6, {}, "A"),
    ],
)  # fmt: skip
def test_buoyage_is_as_tagged_or_as_painted_or_else_by_the_part_of_the_world(tmp_path, lat, lon, tags, region):
    sketch = Sketch(tmp_path, lat, lon).shore()
    sketch.node((0, -100), seamark("buoy_lateral", category="port", **tags))
    port = sketch.read()
    assert port.mapped.buoyage == region and ("by where the port is" in port.told) == (not tags)


def test_lines_areas_depths_and_dangers(sketch):
    sketch.shore().way([(0, -3000), (0, -200)], seamark("navigation_line", category="leading"))
    sketch.way(square(500, -500, 200), seamark("anchorage") | {"name": "Roads"})
    sketch.way(square(-500, -50, 200), seamark("dredged_area", minimum_depth="9.5"))
    sketch.node((200, -100), seamark("rock", water_level="submerged") | {"depth": "2.3"})
    sketch.node((300, -100), seamark("wreck", category="dangerous"))
    sketch.node((400, -100), seamark("rock", water_level="covers"))
    sketch.node((600, -100), seamark("wreck", category="non-dangerous"))
    sketch.node((700, -100), seamark("cable_submarine"))
    port = sketch.read()
    assert port.at("leading line", 0, -500)[1].length == approx(800, abs=0.1)
    assert port.at("anchorage", 500, -500)[0]["name"] == "Roads"
    dredged, patch = port.at("depth", -500, -50)
    assert dredged["depth_m"] == 9.5 and patch.area == approx(200 * 150, rel=0.001)
    assert port.at("depth", 200, -100)[0] == {"kind": "depth", "hazard": "rock", "name": "Rock", "depth_m": 2.3}
    wreck, shoal = port.at("depth", 300, -100)
    assert wreck["max_depth_m"] == 0 and shoal.bounds[2] - shoal.bounds[0] == approx(30, abs=0.5)
    assert port.at("land", 400, -100)[0]["hazard"] == "rock" and port.at("area", 600, -100)[0]["hazard"] == "wreck"
    assert port.mapped.left_out == {"seamarks: cable submarine": 1}
