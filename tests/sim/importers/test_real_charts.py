"""NOAA's cells of Tacoma and Boston, which are not part of the project."""

import csv
import json
import shutil

import pytest
import shapely

from scenarios.library.built_in import load_scenario
from scenarios.running.sailing import sail
from sim import InputError, load_harbour
from sim.importers.s57.cell import find_cells, read_cell
from tests.yard import ROOT, SAMPLES, deadslow

CHARTS = ROOT.parent / "shared" / "charts"
pytestmark = [
    pytest.mark.thorough,
    pytest.mark.skipif(not CHARTS.is_dir(), reason="the chart cells are not beside the checkout"),
]


def check_probes(path, prefix):
    harbour = load_harbour(path)
    probes = [row for row in csv.DictReader((CHARTS / "probes.csv").open()) if row["cell"].startswith(prefix)]
    assert probes
    for probe in probes:
        place = harbour.projection.to_metres(float(probe["lat"]), float(probe["lon"])).tolist()
        assert harbour.is_land(*place) == (probe["kind"] == "land"), probe
        if probe["drval1_m"]:
            low, high = float(probe["drval1_m"]), float(probe["drval2_m"] or probe["drval1_m"])
            assert low - 0.01 <= harbour.depth_at(*place) <= high + 0.01, probe
        if probe["kind"] == "buoy":
            (buoy,) = [a for a, shape in harbour.of_kind("buoy") if shape.distance(shapely.Point(place)) < 0.2]
            assert (buoy.name, buoy.colour, buoy.light or "unlit") == (probe["name"], probe["colour"], probe["light"])
    return harbour


def test_tacoma_agrees_with_its_probes_and_a_container_ship_berths_there(tmp_path):
    path = tmp_path / "tacoma.geojson"
    assert deadslow("import-chart", shutil.make_archive(tmp_path / "c", "zip", CHARTS, "US5WA22M"), "-o", path).stdout
    check_probes(path, "US5WA")
    bay = json.loads(deadslow("sound", path, "--lat", 47.28496, "--lon", -122.441362, "--json").stdout)
    assert not bay["land"]
    assert bay["depth_m"] > 50
    assert sail(load_scenario(shutil.copy(SAMPLES / "blair-waterway.toml", tmp_path)), demo=True).result.passed


def test_boston_agrees_with_its_probes_and_reserved_channel_crosses_the_cells_edge(tmp_path):
    assert deadslow("import-chart", *CHARTS.glob("US5BOS*/*.000"), "-o", tmp_path / "boston.geojson").stdout
    harbour = check_probes(tmp_path / "boston.geojson", "US5BOS")
    channel = shapely.LineString(harbour.projection.to_metres([42.3425, 42.3425], [-71.028, -71.022]))
    assert not [f for f in harbour.touching(channel) if f.about.kind in ("land", "quay")]
    assert min(harbour.depth_at(*place) for place in channel.segmentize(5).coords) > 10
    assert harbour.is_land(*harbour.projection.to_metres(42.344167, -71.019).tolist())  # an obstruction, always dry


def test_a_gap_in_the_updates_is_named(tmp_path):
    shutil.copytree(CHARTS / "US5BOSCD", tmp_path / "c", ignore=shutil.ignore_patterns("*.003"))
    with pytest.raises(InputError, match=r"US5BOSCD\.003 is missing"):
        read_cell(*find_cells([tmp_path / "c"]))
