"""Harbour files as a GIS, GeoPandas or OpenStreetMap writes them."""

import json
import math
import sys

import pytest
import shapely

from sim import InputError, load_harbour
from sim.files.document import Document
from sim.harbour.geojson.features import read_features
from tests.yard import SAMPLES, deadslow, feature, harbour_data

FAULTS = SAMPLES / "faults"
HERE = shapely.Point(0, 0)


def sample(name):
    return json.loads((FAULTS / f"{name}.geojson").read_text())


def read(data):
    return read_features(Document(data, "h.geojson"))


def named(name):
    return {"type": "name", "properties": {"name": name}}


def about(kind, **columns):
    return read(harbour_data(feature(HERE, kind, **columns))).features[1].about


def test_ed50_is_converted_and_travels_converted(caplog, monkeypatch):
    survey = read(sample("ed50"))
    assert math.dist(survey.projection.to_metres(50, 0), survey.features[1].shape.coords[0]) < 5
    assert "ED50" in caplog.text
    monkeypatch.setitem(sys.modules, "pyproj", None)
    assert read(survey.source).projection == survey.projection
    with pytest.raises(InputError, match=r"h\.geojson: crs: .*4230.*pyproj"):
        read(sample("ed50"))


@pytest.mark.parametrize(
    ("crs", "position", "lat", "lon"),
    [
        (named("EPSG:32631"), [500_000, 5_538_630.7, 7], 50, 3),
        ({"type": "EPSG", "properties": {"code": 3857}}, [111_319.49, 0, 7], 0, 1),
    ],
)
def test_a_projected_system_is_converted_and_depths_are_kept(crs, position, lat, lon):
    sounding = {"properties": {"kind": "sounding"}, "geometry": {"type": "Point", "coordinates": position, "crs": crs}}
    survey = read({"features": [sounding]})
    assert (survey.projection.lat, survey.projection.lon) == pytest.approx((lat, lon), abs=1e-6)
    assert survey.features[0].shape.z == 7


@pytest.mark.parametrize(
    "name",
    [
        "urn:ogc:def:crs:OGC:1.3:CRS84", "urn:ogc:def:crs:OGC::CRS84", "urn:ogc:def:crs:EPSG::4326", "epsg:4326",
        "http://www.opengis.net/def/crs/EPSG/0/4326", "CRS:84", "WGS 84",
    ],
)  # fmt: skip
def test_wgs_84_by_any_name_needs_no_pyproj(name, monkeypatch, caplog):
    monkeypatch.setitem(sys.modules, "pyproj", None)
    assert read(sample("ed50") | {"crs": named(name)}).projection.lat == 50.000907
    assert not caplog.text


@pytest.mark.parametrize(
    ("crs", "words"),
    [(named("EPSG:999999"), "999999.*not a known"), (named("EPSG:32631"), "look like degrees"), ([], "does not name")],
)
def test_a_system_that_cannot_be_right_is_refused(crs, words):
    with pytest.raises(InputError, match=f"crs: .*{words}"):
        read(sample("ed50") | {"crs": crs})


def test_soundings_that_are_all_zero_are_refused(caplog):
    with pytest.raises(InputError, match=r"zero-z\.geojson: every sounding is zero"):
        load_harbour(FAULTS / "zero-z.geojson")
    assert "unread: 'z'" in caplog.text
    with pytest.raises(InputError, match="every sounding is zero"):
        read(harbour_data(feature(HERE, "sounding", depth_m=0)))


def test_a_rock_awash_is_kept_and_heights_for_depths_are_remarked_on(caplog):
    assert len(read(harbour_data(*(feature(HERE, "sounding", depth_m=d) for d in (0, 9)))).features) == 3
    assert not caplog.text
    assert about("sounding", depth_m=-9).depth_m == -9
    assert "every sounding is negative" in caplog.text


def as_drawn(features):
    return features


def backwards(features):
    features[2]["geometry"]["coordinates"][1].reverse()
    return features


def as_separate_features(features):
    return features[:1] + [
        entry | {"geometry": {"type": entry["geometry"]["type"].removeprefix("Multi"), "coordinates": part}}
        for entry in features[1:]
        for part in entry["geometry"]["coordinates"]
    ]


@pytest.mark.parametrize("saved", [as_drawn, backwards, as_separate_features])
def test_what_is_cut_at_180_degrees_is_whole_again(saved, caplog):
    survey = read({"features": saved(sample("cut-at-180")["features"])})
    _, quay, berth = (shape for _, shape in survey.features)
    assert berth.length == pytest.approx(426.4, abs=0.5)
    assert berth.centroid.y == pytest.approx(0, abs=1e-6)
    assert quay.area == pytest.approx(quay.envelope.area)
    assert not survey.repairs
    assert not caplog.text


@pytest.mark.parametrize(
    "data",
    [
        sample("not-a-harbour"),
        {"open_water": None},
        harbour_data(feature(shapely.LineString([HERE, HERE]), "quay")),
        {"open_water": {"depth_m": "deep"}},
        {
            "features": [
                {"properties": {"kind": "sounding"}, "geometry": {"type": "Point", "coordinates": [0, 0, 1e99]}}
            ]
        },
        harbour_data(
            {
                "properties": {"kind": "land"},
                "geometry": {"type": "Polygon", "coordinates": [[[0, 50], [0.01, 50], [0, 50.01], [0, 50]], []]},
            }
        ),
    ],
)
def test_a_malformed_harbour_is_bad_input(data, tmp_path):
    (tmp_path / "h.geojson").write_text(json.dumps(data))
    result = deadslow("sound", tmp_path / "h.geojson", "--lat", 50, "--lon", 0)
    assert result.returncode == 2
    assert "h.geojson" in result.stderr.replace("\n", "")


def test_truth_and_empty_cells_are_read_as_pandas_writes_them():
    assert [f.about.tidal for f in read(sample("tidal-as-float")).features] == [False, True]
    dolphin = about("dolphin", on_piles=0.0, tidal=math.nan, name=math.nan, height_m="NULL", source="None")
    assert (dolphin.on_piles, dolphin.tidal, dolphin.name, dolphin.source) == (False, False, "", "None")
    assert math.isnan(dolphin.height_m)


def test_plain_columns_are_read_and_the_rest_are_named_in_one_remark(caplog):
    beacon = about(
        "beacon", height="12", color="red", remark="new", radus_m=3, depth_source="lead", **{"Radius (m)": 2}
    )
    assert (beacon.height_m, beacon.colour, beacon.radius_m) == (12, "red", 2)
    assert caplog.messages == [
        "h.geojson: read the column 'height' as height_m, 'color' as colour.",
        "h.geojson: columns left unread: 'remark', 'radus_m' (did you mean 'radius_m'?), 'depth_source'.",
    ]


@pytest.mark.parametrize("height", [30, "tall"])
def test_a_users_height_gives_way_to_ours(height, caplog):
    assert about("beacon", height=height, height_m=5).height_m == 5
    assert "unread: 'height'" in caplog.text


def test_a_height_that_is_no_length_is_left_unread(caplog):
    assert math.isnan(about("beacon", height="tall").height_m)
    assert "unread: 'height'" in caplog.text
