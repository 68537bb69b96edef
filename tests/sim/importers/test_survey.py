"""A port's own soundings become its bottom, and never deeper than they say."""

import gzip
import json

import numpy as np
import pytest
import shapely

from sim import InputError
from sim.files.document import Document
from sim.geo.grid import SquareMesh
from sim.harbour.bathymetry import depths as depth_grids
from sim.harbour.geojson.layers import Layer, pack_grid, split_layer, unpack_grid
from sim.harbour.model import build_harbour, load_harbour
from sim.importers.survey import coverage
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
from tests.yard import ROOT, SAMPLES, cases, feature, harbour, harbour_data

ROWS = soundings(step=20, size=100)
FEET = np.array([1, 1, 1 / 0.3048])
UP = np.array([1, 1, -1])
DEGREES = converted(ROWS, "EPSG:4326")
BOX = (*DEGREES[:, :2].min(axis=0) - 0.001, *DEGREES[:, :2].max(axis=0) + 0.001)
BAG = ROOT.parent / "shared" / "ports" / "JD211_public_Release_1-4_UTM.bag"


def saved(folder, text, name="survey.xyz"):
    (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return folder / name


FORMS = {
    "plain": (as_text(ROWS), {"crs": UTM}),
    "heights": (as_text(ROWS * UP), {"crs": UTM}),
    "negative depths": (as_text(ROWS * UP, "{0},{1},{2}", "Easting,Northing,Depth\n"), {"crs": UTM}),
    "feet in the title": (as_text(ROWS * FEET, header="E (m) N (m) Depth (ft)\n"), {"crs": UTM}),
    "feet above the header": (as_text(ROWS * FEET, header="# Soundings in feet, EPSG:32632\n# x y z\n"), {}),
    "feet as told": (as_text(ROWS * FEET), {"crs": "32632", "unit": "feet"}),
    "a grid in feet": (
        as_text(converted(ROWS, "+proj=utm +zone=32 +datum=WGS84 +units=us-ft") * FEET),
        {"crs": "+proj=utm +zone=32 +datum=WGS84 +units=us-ft"},
    ),
    "degrees by name": (as_text(DEGREES, "7,{1:.7f},{0:.7f},{2},0.2", "id,Lat,Lon,depth_m,depth error\n"), {}),
    "north first": (as_text(ROWS, "{1}\t{0}\t{2}"), {"crs": UTM}),
    "degrees where the box is": (as_text(DEGREES, "{1:.7f} {0:.7f} {2}"), {"box": BOX}),
    "a German spreadsheet": (
        ("Peilung Förde;;\nRechtswert;Hochwert;Tiefe\n" + as_text(ROWS, "{0:.3f};{1:.3f};{2:.3f}") + ";;\n")
        .replace(".", ",").replace("\n", "\r\n").encode("cp1252"),
        {"crs": UTM},
    ),
    "UTF-16, twice over": ((2 * as_text(ROWS, '"{0}","{1}","{2}"', "x,y,z\n")).encode("utf-16"), {"crs": UTM}),
    "no data among it": (
        as_text(ROWS, "{0},{1},{2}") + f"nan,0,1\n{EAST},{NORTH},-9999\n{EAST},{NORTH},\n",
        {"crs": UTM},
    ),
    "from mean sea level": (as_text(ROWS + np.array([0, 0, 1.5])), {"crs": UTM, "datum_m": 1.5}),
}  # fmt: skip


@pytest.mark.parametrize("form", FORMS)
def test_a_survey_reads_the_same_however_it_was_saved(tmp_path, form):
    text, stated = FORMS[form]
    port, done = imported(tmp_path, saved(tmp_path, text), **stated)
    between = ROWS[:4] + np.array([7, 33, 0])
    assert depths_at(port, between) == pytest.approx(bottom(*between.T[:2]) - 0.04, abs=0.06)
    assert "They run from 8.0 to 9.5 m deep" in done.readings[0]


def test_it_says_how_it_read_them(tmp_path):
    path = saved(tmp_path, gzip.compress(as_text(ROWS * FEET * UP, header="x y elev_ft\n").encode()), "s.xyz.gz")
    reading = imported(tmp_path, path, crs=UTM)[1].readings[0]
    for words in ("36 soundings", "UTM zone 32N", "east from 'x'", "heights, positive up", "in feet"):
        assert words in reading


@pytest.mark.parametrize(
    ("text", "stated", "words"),
    [
        (as_text(ROWS), {}, "does not say which coordinate system.*--crs"),
        (as_text(DEGREES, "{0} {1} {2}"), {}, "does not say which coordinate system"),
        (as_text(DEGREES, "{0} {1} {2}"), {"crs": UTM}, "look like degrees"),
        (as_text(ROWS), {"crs": "EPSG:4326"}, "is no position in WGS 84"),
        (as_text(ROWS), {"crs": "UTM please"}, "--crs: 'UTM please' is not a known"),
        (as_text(ROWS), {"crs": "EPSG:32633", "box": BOX}, "it lies at 54.3.*16.1.*none of it is in the harbour"),
        (as_text(ROWS - np.array([0, 0, 8.7])), {"crs": UTM}, "sign is in doubt.*--soundings-are"),
        (as_text(ROWS, header="x y elevation\n"), {"crs": UTM}, "none of it is under water"),
        (as_text(ROWS * np.array([1, 1, 0])), {"crs": UTM}, "every sounding is zero"),
        (as_text(ROWS, header="x y depth_ft\n"), {"crs": UTM, "unit": "m"}, "says that it is in feet"),
        (as_text(ROWS, "1 {0} {1} {2}"), {"crs": UTM}, "line 1: which of its 4 columns"),
        (
            as_text(ROWS, "{0} {1} {2} {2}", "x y depth1 depth2\n"),
            {"crs": UTM},
            "any of the columns 'depth1', 'depth2'",
        ),
        (as_text(ROWS) + "575000 6024000 deep\n", {"crs": UTM}, "line 37: 'deep' is not a number"),
        ("x y z\n57500O 6024000 3\n" + as_text(ROWS), {"crs": UTM}, "line 2: '57500O' is not a number"),
        (as_text(ROWS) + "575000 60240", {"crs": UTM}, "line 37: '575000 60240' has 2 of the 3 columns"),
        (as_text(ROWS) + "0 0 5\n", {"crs": UTM}, "too far for one harbour.*--box"),
        ("Dear pilot,\nhere is the survey.\n", {"crs": UTM}, "no rows of three figures"),
        (b"II*\0" + bytes(40), {}, "is damaged"),
        (bytes(range(256)), {"crs": UTM}, "is not text, GeoTIFF or BAG"),
        ("", {}, "is empty"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 60 else "",
)
def test_doubt_is_refused_with_its_mend(tmp_path, text, stated, words):
    with pytest.raises(InputError, match=words):
        imported(tmp_path, saved(tmp_path, text), **stated)
    assert not (tmp_path / "port.geojson").exists()


def rough_survey():
    dice = np.random.default_rng(1)
    east, north = dice.uniform(0, 150, (2, 12_000)) + np.array([[EAST], [NORTH]])
    rows = np.column_stack([east, north, bottom(east, north) + dice.normal(0, 0.03, len(east))]).round(2)
    rows[:10, 2] = 3.0  # boulders, with one sounding each
    return rows


@pytest.mark.parametrize("cells", cases([4_000_000, 3000, 300], 4_000_000, 300), ids="{} cells".format)
def test_thinning_keeps_every_shoal_on_any_grid(tmp_path, monkeypatch, cells):
    """With fewer cells to spend, the harbour's grid is coarser than the survey's, and then tiled."""
    monkeypatch.setattr(depth_grids, "MOST_CELLS", cells)
    monkeypatch.setenv("DEADSLOW_CACHE", str(tmp_path / "cache"))
    rows = rough_survey()
    port, _ = imported(tmp_path, saved(tmp_path, as_text(rows)), crs=UTM, depth_m=30)
    assert bool(len(port.waters.bottom.tiles)) == (cells == 300)
    excess = depths_at(port, rows[:1500]) - rows[:1500, 2]
    assert excess.max() < 0.02
    assert np.median(excess) > -0.2


@pytest.mark.parametrize("most_triangulated", [150_000, 0])
def test_lines_of_soundings_are_joined_but_a_hole_is_unsurveyed(tmp_path, monkeypatch, most_triangulated):
    monkeypatch.setattr(coverage, "_MOST_TRIANGULATED", most_triangulated)
    rows = soundings(step=2, size=300)
    east, north = rows[:, 0] - EAST, rows[:, 1] - NORTH
    lines, _ = imported(tmp_path, saved(tmp_path, as_text(rows[north % 50 == 0])), crs=UTM, depth_m=20)
    middle = [EAST + 150, NORTH + 125]
    assert depths_at(lines, middle) == pytest.approx(bottom(*middle), abs=0.15)
    ring = rows[np.hypot(east - 150, north - 125) > 40]
    holed, done = imported(tmp_path, saved(tmp_path, as_text(ring)), crs=UTM, depth_m=20)
    assert depths_at(holed, middle) == 20
    marked = [f.about.unsurveyed for f in holed.touching(shapely.Point(places_of(holed, middle)[0]))]
    assert any(marked)
    assert not any(f.about.unsurveyed for f in holed.touching(shapely.Point(places_of(holed, ring[3000])[0])))
    assert "unsurveyed. It is marked so, and given a depth of 20 m" in done.remarks[-1]


def test_where_two_surveys_overlap_the_shoaler_counts(tmp_path):
    dredged = write_tiff(tmp_path / "after.tif", np.full((50, 50), -8.5, np.float32), 2)
    port, _ = imported(tmp_path, saved(tmp_path, as_text(ROWS)), dredged, crs=UTM)
    assert depths_at(port, [(EAST + 20, NORTH + 20), (EAST + 80, NORTH + 80)]) == pytest.approx([8.3, 8.5], abs=0.06)


@pytest.mark.parametrize(("pixel", "sign", "unit"), [(0.5, -1, None), (2, 1, None), (10, -1, "ft")])
def test_no_place_in_a_pixel_is_deeper_than_the_pixel(tmp_path, pixel, sign, unit):
    dice, count = np.random.default_rng(2), int(120 / pixel)
    depths = (10 + dice.uniform(0, 0.3, (count, count)) - 5 * (dice.random((count, count)) < 0.004)).astype(np.float32)
    depths[0, 0] = np.nan
    values = np.nan_to_num(sign * depths / (0.3048 if unit else 1), nan=-9999)
    port, _ = imported(tmp_path, write_tiff(tmp_path / "s.tif", values, pixel, unit=unit), depth_m=30)
    cells = np.concatenate([np.argwhere(depths < 9).repeat(4, axis=0), dice.integers(1, count, (300, 2))])
    places = (cells + dice.random(cells.shape))[:, ::-1] * pixel + (EAST, NORTH)
    excess = depths_at(port, places) - depths[tuple(cells.T)]
    assert excess.max() < 0.1
    assert np.median(excess) > -0.3


def test_a_raster_in_doubt_is_refused(tmp_path):
    land_and_sea = np.linspace(-3, 40, 100, dtype=np.float32).reshape(10, 10)
    with pytest.raises(InputError, match="sign is in doubt"):
        imported(tmp_path, write_tiff(tmp_path / "s.tif", land_and_sea, 5))
    with pytest.raises(InputError, match=r"says that it is in WGS 84 / UTM zone 32N .* --crs says .* 33N"):
        imported(tmp_path, tmp_path / "s.tif", crs="EPSG:32633", sense="heights")
    with pytest.raises(InputError, match="does not say which coordinate system"):
        imported(tmp_path, write_tiff(tmp_path / "s.tif", -land_and_sea, 5, crs=None))


@pytest.mark.thorough
@pytest.mark.skipif(not BAG.exists(), reason="the sample survey is in ../shared, which is absent")
def test_the_sample_bag(tmp_path):
    import pyproj
    import rasterio

    port, done = imported(tmp_path, BAG)
    with rasterio.open(BAG) as file:
        heights = file.read(1, masked=True)
        rows, columns = (axis[::200] for axis in np.nonzero(~heights.mask))
        lon, lat = pyproj.Transformer.from_crs(32602, 4326, always_xy=True).transform(*file.xy(rows, columns))
    excess = np.array([port.depth_at(*place) for place in port.projection.to_metres(lat, lon)]) + heights[rows, columns]
    assert excess.max() < 0.1
    assert np.median(excess) > -0.2
    assert "Mean Sea Level" in done.remarks[0]


def test_packing_keeps_centimetres_and_holes():
    values = np.array([[12.34, np.nan, -3.5], [11_000.0, 0.0, 7.129]], np.float32)
    assert unpack_grid(pack_grid(values)) == pytest.approx(np.where(values == values[1, 2], 7.12, values), nan_ok=True)


def gridded(values, side=4):
    pieces = split_layer(Layer(SquareMesh(north=0, east=0, cell=10), np.asarray(values, np.float32)), side)
    return [feature(box, "depth grid", packed_grid=text) for text, box in pieces]


def test_a_rough_grid_may_be_far_longer_than_any_name():
    (piece,) = gridded(np.random.default_rng(3).uniform(9, 10, (200, 200)), side=256)
    assert len(piece["properties"]["packed_grid"]) > 50_000
    assert 9 <= harbour(piece).depth_at(1000, 1000) < 9.5


def test_a_grid_that_was_edited_is_refused():
    pieces = gridded(np.full((8, 8), 9.0))
    assert harbour(*pieces).depth_at(40, 40) == 9
    pieces[1]["properties"]["packed_grid"] = pieces[1]["properties"]["packed_grid"][:-8]
    with pytest.raises(InputError, match="packed_grid of a depth grid is missing or damaged"):
        harbour(*pieces)
    with pytest.raises(InputError, match="moved or reshaped"):
        harbour(pieces[0], feature(shapely.box(0, 45, 40, 85), "depth grid", packed_grid=pack_grid(np.ones((4, 4)))))


def test_an_older_file_may_have_its_own_columns_by_the_newer_names():
    own = {"credit": 2019, "width_m": "wide", "width_ft": -1, "invented": "1931", "unsurveyed": "partly"}
    data = harbour_data(feature(shapely.Point(0, 0), "buoy", **own)) | {"format": 1}
    assert len(build_harbour(Document(json.loads(json.dumps(data)), "old")).of_kind("buoy")) == 1


def test_the_sample_of_format_2_opens():
    port = load_harbour(SAMPLES / "harbour-2.geojson")
    assert depths_at(port, [(EAST + 50, NORTH + 50), (EAST + 50, NORTH - 60)]) == pytest.approx([8.7, 12], abs=0.1)
    assert port.ground_height(places_of(port, [EAST + 50, NORTH + 600])) == pytest.approx(45, abs=1)
    assert "OpenStreetMap" in port.about.credit
