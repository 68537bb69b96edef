"""A map, a survey and hills make one harbour."""

import json

import numpy as np
import pytest
import shapely

from sim import InputError
from tests.sim.importers.surveys import (
    EAST,
    NORTH,
    UTM,
    as_text,
    bottom,
    converted,
    depths_at,
    imported,
    places_of,
    soundings,
    write_tiff,
)
from tests.yard import deadslow

SHORE = NORTH + 110  # a quay along it faces south


def write_map(folder):
    corners = np.array([[-100, -100], [200, 250], [-400, 110], [500, 110], [-50, 110], [150, 110]]) + np.array(
        [EAST, NORTH]
    )
    (west, south), (east, north), *nodes = converted(corners, "EPSG:4326")
    lines = [f'<bounds minlon="{west}" minlat="{south}" maxlon="{east}" maxlat="{north}"/>']
    lines += [f'<node id="{number}" lon="{lon:.7f}" lat="{lat:.7f}"/>' for number, (lon, lat) in enumerate(nodes, 1)]
    lines.append(
        '<way id="1"><nd ref="1"/><nd ref="3"/><nd ref="4"/><nd ref="2"/><tag k="natural" v="coastline"/></way>'
    )
    lines.append('<way id="2"><nd ref="3"/><nd ref="4"/><tag k="man_made" v="quay"/></way>')
    (folder / "port.osm").write_text("\n".join(['<osm version="0.6">', *lines, "</osm>"]))
    return folder / "port.osm"


def write_survey(folder, rows):
    (folder / "survey.xyz").write_text(as_text(rows))
    return folder / "survey.xyz"


def write_hill(folder, unit=None):
    """It rises 1 in 10 to the north, from 50 m before the shore."""
    heights = (np.arange(-1000, 1500, 25) + 12.5 - 150)[:, None].repeat(80, axis=1).clip(-100) / 10 + 0.0
    heights += 5 * (np.abs(np.arange(-1000, 1500, 25) - 75) < 60)[:, None]  # the shore, smeared
    values = (heights / (0.3048 if unit else 1)).astype(np.float32)
    return write_tiff(folder / "hill.tif", values, 25, (EAST - 1000, NORTH - 1000), unit=unit)


def test_the_survey_holds_up_to_the_quay_and_the_given_depth_elsewhere(tmp_path):
    survey = write_survey(tmp_path, soundings(step=2, size=100))
    port, _ = imported(tmp_path, survey, maps=[write_map(tmp_path)], crs=UTM, depth_m=5)
    places = [(EAST + 50, NORTH + 50), (EAST + 50, SHORE - 1), (EAST + 50, NORTH - 50)]
    assert depths_at(port, places) == pytest.approx([bottom(*places[0]), 9, 5], abs=0.1)
    assert port.is_land(*places_of(port, [EAST + 50, SHORE + 5])[0])


def test_the_top_of_a_quay_in_the_survey_does_not_shoal_its_berth(tmp_path):
    rows = soundings(step=1, size=120)
    rows[rows[:, 1] > SHORE, 2] = -3
    port, _ = imported(tmp_path, write_survey(tmp_path, rows), maps=[write_map(tmp_path)], crs=UTM, sense="depths")
    along = [(EAST + east, SHORE - 0.5) for east in range(10, 100, 3)]
    assert depths_at(port, along).min() > 8.5


def test_soundings_on_the_land_are_refused(tmp_path):
    survey = write_survey(tmp_path, soundings(size=100) + np.array([0, 130, 0]))
    with pytest.raises(InputError, match=r"lie on the harbour's land.*--terrain"):
        imported(tmp_path, survey, maps=[write_map(tmp_path)], crs=UTM)


@pytest.mark.parametrize("unit", [None, "ft"])
def test_hills_stand_beyond_the_map_and_never_in_its_water(tmp_path, unit):
    port, done = imported(tmp_path, maps=[write_map(tmp_path)], depth_m=9, terrain=[write_hill(tmp_path, unit)])
    places = places_of(port, [(EAST + 50, NORTH + north) for north in (100, 350, 1150)])
    assert port.ground_height(places) == pytest.approx([0, 20, 100], abs=0.5)
    assert ("feet" if unit else "metres") in done.readings[0]


def test_hills_of_another_place_are_refused(tmp_path):
    elsewhere = write_tiff(tmp_path / "alps.tif", np.ones((9, 9), np.float32), 30, (EAST, NORTH - 800_000))
    with pytest.raises(InputError, match=r"alps.tif: .* none of it is in the harbour"):
        imported(tmp_path, maps=[write_map(tmp_path)], depth_m=9, terrain=[elsewhere])


def test_a_map_alone_says_what_it_needs(tmp_path):
    with pytest.raises(InputError, match=r"a map has no depths.*--depth-m.*--soundings"):
        imported(tmp_path, maps=[write_map(tmp_path)])


def test_the_command_imports_a_map_with_a_survey(tmp_path):
    output, survey = tmp_path / "port.geojson", write_survey(tmp_path, soundings(size=100))
    options = "--soundings", survey, "--crs", UTM, "--soundings-are", "depths", "--depth-m", "20ft", "--json"
    done = deadslow("import-chart", write_map(tmp_path), "-o", output, *options)
    assert "Importing: 100%" in done.stderr
    assert "121 soundings" in json.loads(done.stdout)["readings"][0]
    features = json.loads(output.read_text())["features"]
    assert "OpenStreetMap contributors" in features[0]["properties"]["credit"]
    (assumed,) = [one for one in features if one["properties"].get("unsurveyed")]
    assert assumed["properties"]["depth_m"] == pytest.approx(6.096)
    assert not shapely.geometry.shape(assumed["geometry"]).intersects(
        shapely.Point(converted(np.array([[EAST + 50, NORTH + 50]]), "EPSG:4326")[0])
    )
