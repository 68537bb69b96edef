"""Maps as they are really saved, and large ones cut to a box."""

import bz2
import gzip
import re

import numpy as np
import osmium
import pytest
from pytest import approx

from sim import InputError
from sim.importers.osm import extract, pbf
from sim.importers.osm.extract import is_map
from sim.importers.osm.reader import read_map
from tests.sim.importers.osm.sketch import COAST, Reading, seamark, square


@pytest.fixture
def port(sketch):
    sketch.shore().way(square(0, 100, 20), {"building": "yes"})
    sketch.node((0, -300), seamark("buoy_lateral", category="port", colour="red") | {"name": "Süd"})
    return sketch


def packed(path, options=""):
    output = path.with_suffix(".osm.pbf")

    with osmium.io.Reader(str(path)) as reader:
        writer = osmium.SimpleWriter(
            osmium.io.File(str(output), f"pbf{options}"), header=reader.header(), overwrite=True
        )
        osmium.apply(reader, writer)
    writer.close()
    return output


def from_josm(port):
    deleted = "<node id='-99' action='delete' lat='49.995' lon='4'><tag k='seamark:type' v='buoy_lateral'/></node>"
    return port.text([*(re.sub(r'(id|ref)="', r'\1="-', row) for row in port.rows()), deleted], "JOSM").encode()


def with_places_on_ways(port):
    places = {str(number): port.degrees(*place) for place, (number, _) in port.nodes.items()}
    rows = [row for row in port.rows() if "<tag" in row]
    return re.sub(
        r'ref="(\d+)"', lambda nd: '{} lon="{}" lat="{}"'.format(nd[0], *places[nd[1]]), port.text(rows)
    ).encode()


SAVED = {
    "PORT.OSM.PBF": lambda port: packed(port.write()).read_bytes(),
    "plain-nodes.pbf": lambda port: packed(port.write(), ",pbf_dense_nodes=false,pbf_compression=none").read_bytes(),
    "port.osm.gz": lambda port: gzip.compress(port.text().encode()),
    "port.osm.bz2": lambda port: bz2.compress(port.text().encode()),
    "unpacked.osm.gz": lambda port: port.text().encode("utf-8-sig"),
    "utf-16.xml": lambda port: port.text().replace("UTF-8", "UTF-16").encode("utf-16"),
    "interpreter": lambda port: port.text(list(port.rows())[::-1]).encode(),
    "josm.osm": from_josm,
    "geom.osm": with_places_on_ways,
}


@pytest.mark.parametrize("name", SAVED)
def test_map_reads_the_same_however_it_was_saved(port, name):
    path = port.folder / "saved" / name
    path.parent.mkdir()
    path.write_bytes(SAVED[name](port))
    read = port.read(path=path)
    assert is_map(path) and read.hectares == approx(200, abs=0.05)
    assert [about["name"] for about, _ in read.of_kind("buoy")] == ["Süd"]
    assert read.at("building", 0, 100)[1].area == approx(400, abs=1)


def test_charts_and_other_xml_are_not_maps(tmp_path):
    (tmp_path / "route.xml").write_text("<gpx/>")
    assert not any(is_map(tmp_path / name) for name in ("route.xml", "US5WA22M.000", "."))


def test_extracts_that_overlap_make_one_map(port):
    progress = []
    mapped = read_map([port.write("one.osm"), port.write("other.osm")], None, progress.append)
    assert len(Reading(port, mapped).of_kind("building")) == 1 and mapped.titles == ["one.osm", "other.osm"]
    assert progress == sorted(progress) and progress[-1] == 1


@pytest.mark.parametrize(
    ("spoil", "complaint"),
    [
        (lambda pbf, xml: b"", "is empty"),
        (lambda pbf, xml: b"<html>Too many requests</html>", "is not an OpenStreetMap extract"),
        (lambda pbf, xml: pbf[:-20], "is damaged or cut short"),
        (lambda pbf, xml: pbf[:-30] + bytes(30), "is damaged or cut short"),
        (lambda pbf, xml: xml[:-60], "is damaged or cut short"),
        (lambda pbf, xml: gzip.compress(xml)[:-30], "is cut short"),
        (lambda pbf, xml: b'<osm version="0.6"/>', "has no shore, water or buildings"),
        (lambda pbf, xml: xml.replace(b"</osm>", b"<remark> runtime error: timed out</remark></osm>"), "is unfinished"),
    ],
)
def test_spoilt_file_is_refused_by_name(port, spoil, complaint):
    path = port.folder / "spoilt.osm.pbf"
    path.write_bytes(spoil(packed(port.write()).read_bytes(), port.text().encode()))
    with pytest.raises(InputError, match=rf"spoilt\.osm\.pbf: {complaint}"):
        port.read(path=path)


def test_arrays_hold_what_osmium_reads(tmp_path):
    dice, path = np.random.default_rng(1), tmp_path / "numbers.osm.pbf"
    ids = np.sort(dice.choice(13_000_000_000, 300, replace=False))
    places = dice.uniform((-180, -85), (180, 85), (300, 2)).round(7)
    ways = {1 + 7**number: dice.choice(ids, 1 + 20 * number).tolist() for number in range(11)}
    with osmium.SimpleWriter(str(path)) as writer:
        for number, place in zip(ids.tolist(), places.tolist(), strict=True):
            writer.add_node(osmium.osm.mutable.Node(id=number, location=place, version=3))
        for number, refs in ways.items():
            writer.add_way(osmium.osm.mutable.Way(id=number, nodes=refs, tags={"a": "b"}, version=2, uid=-1))
    (nodes,), (read,) = pbf.read_nodes(path, lambda done: None), pbf.read_ways(path, lambda done: None)
    assert (nodes.ids == ids).all() and nodes.places == approx(places, abs=1e-9)
    assert dict(zip(read.ids.tolist(), map(list, np.split(read.refs, read.starts[1:])), strict=True)) == ways


@pytest.fixture
def country(sketch, monkeypatch):
    monkeypatch.setattr(extract, "FILTER_FROM_NODES", 0)
    sketch.header = sketch.box(200_000)
    for east in range(-150_000, 150_001, 50_000):
        sketch.town(east, 100_000, across=2)
    sketch.way([(-20_000, 0), (20_000, 0)], COAST)
    return sketch


def test_cutting_keeps_what_crosses_or_surrounds_the_box_with_no_node_in_it(country):
    ring = square(0, 0, 30_000)
    country.multipolygon({"landuse": "forest"}, [country.way(ring[side : side + 2]) for side in range(4)])
    country.way(square(0, 100, 20), {"building": "yes"})
    port = country.read(country.box(500))
    assert port.hectares == approx(50, abs=0.05) and len(port.of_kind("building")) == 1
    assert port.at("ground", 0, 300)[1].area == approx(500_000, rel=0.001)
    parts = extract.MapObjects()
    extract.read_extract(country.write(), country.box(500), parts, lambda done: None)
    assert len(parts.ways) == 6, "the towns far away are never held"


def test_cutting_finds_the_coast_that_makes_the_box_sea(country):
    assert country.read(country.box(500, north=-9000)).hectares == approx(100, rel=0.01)


def test_country_is_refused_without_a_box_and_a_city_without_a_smaller_one(country, monkeypatch):
    with pytest.raises(InputError, match=r"covers too much for one harbour\. .* --box WEST,SOUTH,EAST,NORTH"):
        country.read()
    monkeypatch.setattr(extract, "MOST_NODES", 10)
    with pytest.raises(InputError, match="Give a smaller --box"):
        country.read(country.box(500, north=100_000))
