"""The importer's own logic, on cells made up here."""

import json
import zipfile

import numpy as np
import pytest
import shapely

from sim import InputError
from sim.files.document import Document
from sim.harbour.model import build_harbour
from sim.harbour.quays import bollards_of
from sim.importers.importing import harbour_geojson
from sim.importers.s57.cell import Cell, ChartObject, find_cells
from sim.importers.s57.marks import character_of, marks_of
from sim.importers.s57.merging import merge_cells

RECORD = b"000303LE1 0900000   3404" + b"12345\x1e"


def box(west, south, east, north):
    return shapely.box(west / 1000, 50 + south / 1000, east / 1000, 50 + north / 1000)


def point(east, north):
    return shapely.Point(east / 1000, 50 + north / 1000)


def cell(area, *objects, scale=10_000):
    charted = [ChartObject(layer, shape, attributes) for layer, shape, attributes in objects]
    return Cell("XX5TEST edition 1, update 0", scale, [ChartObject("M_COVR", area, {"CATCOV": 1}), *charted])


def band(area, low, high=None, layer="DEPARE"):
    return layer, area, {"DRVAL1": low, "DRVAL2": float("nan") if high is None else high}


def imported(*cells, cut=None):
    return build_harbour(Document(json.loads(harbour_geojson(merge_cells(list(cells), "Test", cut).features)), "test"))


def at(harbour, east, north):
    return harbour.projection.to_metres(50 + north / 1000, east / 1000).tolist()


def test_depth_comes_from_the_soundings_within_the_band():
    spots = shapely.MultiPoint([(x / 1000, 50 + y / 1000, 40) for x in (1, 9) for y in (1, 9)])
    harbour = imported(
        cell(
            box(0, 0, 10, 10), band(box(0, 0, 10, 5), 9.1, 182.8), band(box(0, 5, 10, 9), 2, 5),
            band(box(0, 9, 1, 10), 14, layer="DRGARE"), ("SOUNDG", spots, {}),
        )
    )  # fmt: skip
    assert [harbour.depth_at(*at(harbour, *p)) for p in ((5, 2), (5, 7), (0.5, 9.5))] == pytest.approx([40, 5, 14])


def test_a_cells_edge_is_no_shore_and_a_straight_shore_with_deep_water_is_a_quay():
    halves = [
        cell(box(x, 0, x + 5, 6), band(box(x, 0, x + 5, 4), 10, 20), ("LNDARE", box(x, 4, x + 5, 6), {}))
        for x in (0, 5)
    ]
    harbour = imported(*halves)
    assert len(harbour.of_kind("land")) == len(harbour.of_kind("quay")) == 1
    assert harbour.depth_at(*at(harbour, 5, 2)) == 10
    assert len(bollards_of(harbour)) > 30


def test_the_larger_scale_counts_where_cells_overlap():
    rough = cell(box(0, 0, 10, 10), ("LNDARE", box(0, 0, 10, 10), {}), scale=80_000)
    harbour = imported(rough, cell(box(2, 2, 4, 4), band(box(2, 2, 4, 4), 8, 10)))
    assert (harbour.is_land(*at(harbour, 3, 3)), harbour.is_land(*at(harbour, 7, 7))) == (False, True)


def test_a_box_cuts_and_one_that_misses_is_refused():
    whole = cell(box(0, 0, 10, 10), band(box(0, 0, 10, 10), 8, 10), ("BOYSAW", point(9, 9), {}))
    assert not imported(whole, cut=box(0, 0, 3, 3).bounds).of_kind("buoy")
    with pytest.raises(InputError, match=r"--box with water in it, within 0\.000,50\.000"):
        imported(whole, cut=(5, 5, 6, 6))


def test_marks_get_their_lights_and_ruins_are_left_out():
    light = {"LNAM": "A1", "LITCHR": 2.0, "SIGGRP": "(2+1)", "SIGPER": 6.0, "COLOUR": np.array(["4"])}
    port = cell(
        box(0, 0, 10, 10), band(box(0, 0, 10, 10), 8, 10), ("M_NSYS", box(0, 0, 10, 10), {"MARSYS": 2}),
        ("BCNLAT", point(1, 1), {"CATLAM": 1, "COLOUR": np.array([]), "LNAM_REFS": np.array(["A1"])}),
        ("LIGHTS", point(1.001, 1), light), ("BOYCAR", point(2, 2), {"CATCAM": 3, "COLOUR": "6,2"}),
        ("LIGHTS", point(3, 3), {"CATLIT": "4,12", "LITCHR": 7, "COLOUR": "3"}),
        ("SLCONS", box(5, 5, 6, 6), {"CONDTN": 2.0}),
    )  # fmt: skip
    harbour = imported(port)
    assert [(a.mark, a.colour, a.light) for a, _ in harbour.of_kind("buoy", "beacon")] == [
        ("port", "", "Fl(2+1) G 6s"), ("south", "yellow black", ""), ("leading", "", "Iso R"),
    ]  # fmt: skip
    assert harbour.about.buoyage == "B"
    assert merge_cells([port], "").left_out == {"ruined or submerged structures": 1}


def test_a_south_cardinals_light():
    light = ChartObject("LIGHTS", None, {"LITCHR": 25, "SIGGRP": "(6)(1)", "SIGPER": 15, "COLOUR": "1"})
    assert character_of([light]) == "Q(6)+LFl W 15s"


def test_cells_are_found_in_a_zip_whatever_the_folders_and_case(tmp_path):
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for name in ("ENC_ROOT/CATALOG.031", "ENC_ROOT/A/0/xx5a.000", "ENC_ROOT/A/1/XX5A.001", "__MACOSX/._XX5A.000"):
            archive.writestr(name, RECORD)
    assert [sorted(files) for files in find_cells([tmp_path / "all.zip"])] == [[0, 1]]


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [
        ("XX5A.000", bytes(range(100, 200)), "encrypted"),
        ("XX5A.000", RECORD + RECORD[:-3], "cut short"),
        ("XX5A.000", b"", "cut short"),
        ("XX5A.001", RECORD, "no base cell"),
        ("XX5A.zip", b"PK", "cannot be unzipped"),
        ("notes.txt", b"words", "holds no S-57 cell"),
    ],
)
def test_a_bad_file_is_named(tmp_path, name, data, words):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(InputError, match=f"{name}: .*{words}"):
        find_cells([tmp_path / name])


def test_a_racon_goes_to_the_mark_that_it_stands_on_and_is_no_topmark():
    here, there = shapely.Point(3, 54), shapely.Point(3.01, 54)
    buoys = [ChartObject("BOYSAW", place, {}) for place in (here, there)]
    (with_racon, without), others = marks_of([*buoys, ChartObject("RTPBCN", here, {"SIGGRP": "(M)"})])
    assert (with_racon[1], others) == (without[1] | {"racon": "M"}, [])
    assert not without[1]["racon"]
