"""Extracts of Kiel and Monaco, which are not part of the project."""

from collections import Counter

import pytest
import shapely

from sim.harbour.aids.lights import read_sectors
from sim.importers.osm import extract
from sim.importers.osm.reader import read_map
from tests.yard import ROOT

MAPS = ROOT.parent / "shared" / "ports" / "osm"
pytestmark = [
    pytest.mark.thorough,
    pytest.mark.skipif(not MAPS.is_dir(), reason="the extracts are not beside the checkout"),
]


def read(name, box=None):
    return read_map([MAPS / f"{name}.osm.pbf"], box, lambda done: None)


def test_kiel_has_its_marks_and_a_way_through_the_locks_into_the_canal():
    kiel = read("kiel")
    kinds = Counter(about["kind"] for about, _ in kiel.features)
    assert (kinds["buoy"], kinds["beacon"], kinds["dolphin"], kinds["leading line"]) == (33, 4, 24, 1)
    assert not any(read_sectors(a.get("light", ""), a.get("light_sectors", ""))[1] for a, _ in kiel.features)
    assert all(kiel.water.covers(shape) for about, shape in kiel.features if about["kind"] == "buoy")
    wide = kiel.water.buffer(-15 / 111_200)
    assert any(part.covers(shapely.MultiPoint([(10.17, 54.36), (10.125, 54.368)])) for part in shapely.get_parts(wide))
    assert not kiel.water.intersects(shapely.MultiPoint([(10.135, 54.355), (10.19, 54.355), (10.14, 54.374)]))


def test_monaco_has_its_two_ports_and_its_island():
    monaco = read("monaco")
    assert monaco.water.covers(shapely.MultiPoint([(7.426, 43.735), (7.4215, 43.7296), (7.44, 43.73)]))
    assert not monaco.water.intersects(shapely.MultiPoint([(7.412, 43.745), (7.4346, 43.74572), (7.441, 43.751)]))


def test_sieve_loses_nothing_of_a_real_map(monkeypatch):
    box = (10.135, 54.352, 10.16, 54.372)
    whole = read("kiel", box)
    monkeypatch.setattr(extract, "FILTER_FROM_NODES", 0)
    assert read("kiel", box).features == whole.features
