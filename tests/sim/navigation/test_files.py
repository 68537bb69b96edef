"""RTZ and GPX files, as other programs write them and as they go wrong."""

import re
import zipfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sim.base.errors import InputError
from sim.geo import formatting
from sim.geo.route import Route, Waypoint
from sim.navigation.files import read_route, save_route

PUBLIC = Path(__file__).parents[4] / "shared" / "routes"
RTZ = """<?xml version="1.0" encoding="UTF-8"?>
<r:route xmlns:r="http://www.cirm.org/RTZ/1/1" version="1.1">
  <r:routeInfo routeName="Förde"/>
  <r:waypoints>
    <r:defaultWaypoint radius="0.5"><r:leg portsideXTD="0.1" starboardXTD="0.2" speedMax="9"/></r:defaultWaypoint>
    <r:waypoint id="9"><r:position lat="54.5" lon="10.2"/></r:waypoint>
    <r:waypoint id="2" name="Bülk" radius="0.25"><r:position lat="54.4" lon="10.2"/>
      <r:leg portsideXTD="0.03" dynamicUKC="2"/></r:waypoint>
    <r:waypoint id="5"><r:position lat="54.3" lon="10.1"/><r:leg geometryType="Orthodrome"/></r:waypoint>
  </r:waypoints>
  <r:schedules><r:schedule id="1"><r:manual><r:scheduleElement waypointId="5" speed="4"/></r:manual></r:schedule>
  </r:schedules>
</r:route>"""
FORDE = Route(
    "Förde",
    (
        Waypoint(54.5, 10.2, "", 0.5, 0.1, 0.2, 9),
        Waypoint(54.4, 10.2, "Bülk", 0.25, 0.03, 0.2, 9, ukc_m=2),
        Waypoint(54.3, 10.1, "", 0.5, 0.1, 0.2, 4, great_circle=True),
    ),
)


def read(folder, data):
    (folder / "in.rtz").write_bytes(data if isinstance(data, bytes) else data.encode())
    return read_route(folder / "in.rtz")


def zipped(folder, method=zipfile.ZIP_DEFLATED, **members):
    with zipfile.ZipFile(folder / "in.rtzp", "w", method) as archive:
        for name, text in members.items():
            archive.writestr(name.replace("_", "."), text)
    return folder / "in.rtzp"


@pytest.mark.parametrize(
    ("declared", "actual"),
    [("UTF-8", "utf-8"), ("UTF-8", "utf-8-sig"), ("UTF-16", "utf-16"), ("UTF-8", "utf-16-be"),
     ("ISO-8859-1", "latin-1"), ("ISO-8859-1", "utf-8"), ("UTF-8", "cp1252"), ("IBM850", "cp850")],
)  # fmt: skip
def test_defaults_miles_and_the_files_order_hold_in_any_encoding(tmp_path, declared, actual):
    assert read(tmp_path, ("\r\n" + RTZ.replace("UTF-8", declared)).encode(actual)) == FORDE


def test_a_zipped_route_is_read_and_a_bomb_is_not(tmp_path):
    assert read_route(zipped(tmp_path, a_rtz=RTZ, notes_txt="x")) == FORDE
    with pytest.raises(InputError, match="over the limit of 1 MB"):
        read_route(zipped(tmp_path, a_rtz=RTZ + " " * 3_000_000))
    with pytest.raises(InputError, match="unusual method"):
        read_route(zipped(tmp_path, zipfile.ZIP_BZIP2, a_rtz=RTZ))
    with pytest.raises(InputError, match=r"holds 2 \.rtz files"):
        read_route(zipped(tmp_path, a_rtz=RTZ, b_rtz=RTZ))
    with pytest.raises(InputError, match="damaged"):
        read(tmp_path, zipped(tmp_path, a_rtz=RTZ).read_bytes()[:-30])


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('id="2"', 'id="9"', "line 7: waypoint 'Bülk' has id 9, and so has the one on line 6. Give each"),
        ('lat="54.4"', 'lat="54,4"', "line 7: lat is '54,4'. Give degrees"),
        ('lat="54.4"', 'lat="nan"', "line 7: lat is 'nan'"),
        (' lon="10.1"', "", "line 9: this waypoint has no position"),
        ('radius="0.25"', 'radius="460"', "Give nautical miles from 0 to 5"),
        ("Orthodrome", "Curly", "Write Loxodrome or Orthodrome"),
        ('version="1.1"', 'version="2.0"', "line 2: is RTZ version '2.0'"),
        ("</r:waypoints>", "", "line 13: is not well-formed"),
        ("r:waypoints>", "r:points>", "has no leg"),
        ("r:route", "r:kml", "neither RTZ nor GPX"),
        ("?>", '?><!DOCTYPE r [<!ENTITY a "aaaa">]>', "line 1: declares an entity"),
        ("?>", '?><!DOCTYPE r SYSTEM "beside.dtd">', "refers to another file"),
    ],
)
def test_a_bad_route_is_refused_with_the_place_and_the_mend(tmp_path, old, new, said):
    with pytest.raises(InputError, match=r"in\.rtz.*" + re.escape(said)):
        read(tmp_path, RTZ.replace(old, new))


def test_a_plotters_gpx_is_read_and_its_track_is_not_taken_for_a_route(tmp_path):
    gpx = """<gpx xmlns="http://www.topografix.com/GPX/1/0" xmlns:opencpn="http://www.opencpn.org"><rte>
    <extensions><opencpn:planned_speed>7.5</opencpn:planned_speed></extensions>
    <rtept lat="1" lon="-2"><name>A &amp; B</name></rtept><rtept lat="1.5" lon="-2"/></rte></gpx>"""
    assert read(tmp_path, gpx) == Route("in", (Waypoint(1, -2, "A & B", speed_kn=7.5), Waypoint(1.5, -2, speed_kn=7.5)))
    with pytest.raises(InputError, match="holds a track, and no route"):
        read(tmp_path, gpx.replace("rte", "trk"))


WAYPOINTS = st.builds(
    Waypoint, st.floats(-85, 85), st.floats(-180, 180), st.text("<&>\"'é港x", max_size=9), st.floats(0, 5),
    st.floats(0, 9), st.floats(0, 9), st.floats(0, 30), st.floats(0, 9), st.booleans(),
)  # fmt: skip


@settings(max_examples=15, derandomize=True, deadline=None)
@given(st.lists(WAYPOINTS, min_size=2, max_size=4, unique_by=lambda own: own.lat), st.sampled_from(["rtz", "GPX"]))
def test_a_saved_route_reads_back_the_same(tmp_path_factory, waypoints, suffix):
    route, path = Route("<In & out>", tuple(waypoints)), tmp_path_factory.mktemp("routes") / f"out.{suffix}"
    save_route(route, path)
    assert read_route(path) == route


@pytest.mark.skipif(not PUBLIC.is_dir(), reason="the public routes are not here")
def test_the_public_routes_load_but_for_the_one_that_is_meant_to_fail():
    routes = {path.stem: read_route(path) for path in PUBLIC.glob("*.rtz") if "Error" not in path.name}
    assert len(routes) == 3
    ocean, landfall = routes["DefaultWaypoint"].waypoints[5:7]
    assert (ocean.great_circle, ocean.port_nm, landfall.great_circle, landfall.port_nm) == (True, 4, False, 0.1)
    with pytest.raises(InputError, match=r"DuplicateWaypointIdError\.rtz, line 11: .* has id 11"):
        read_route(PUBLIC / "DuplicateWaypointIdError.rtz")


def test_positions_are_written_as_mariners_write_them():
    assert formatting.position(54.3725, -3.0125) == "54°22.350′N 003°00.750′W"
    assert formatting.position(-9.9999999, -1e-9) == "10°00.000′S 000°00.000′E"
