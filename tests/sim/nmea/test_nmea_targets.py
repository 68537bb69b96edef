"""The radar's sentences, read by pynmea2; and the fix and AIS among them, read by gpsd's decoder."""

import json
import math
import shutil
import subprocess
from unittest import mock

import pytest
from pytest import approx

from scenarios.commands.serving import open_live
from sim.base.units import KNOT, MILE
from sim.link.replica import VesselRadars
from sim.nmea.feed import LOST_REPORTS, NmeaFeed
from tests import yard
from tests.sim.nmea.test_nmea import antenna, decode

TRAFFIC = [{"name": "Søren, $ons & Daughters*", "route": [[2619, 2619], [2619, -9000]], "speed_kn": 12}]
SCENARIO = {"start": {"lat": -33.9, "lon": -70.9, "speed_kn": 8}, "traffic": TRAFFIC, "duration_s": 300}


class Listener:
    def __init__(self, folder, seconds):
        self.scenario = yard.scenario(**SCENARIO)
        self.source, self.outlet = open_live(self.scenario, demo=False, record=folder / "run.jsonl"), mock.Mock()
        self.radar = VesselRadars(self.source.setup())[0]
        self.feed = NmeaFeed(self.outlet, self.source.setup(), radar=self.radar)
        for _ in range(seconds):
            self.source.advance(50)
            self.radar.watch(self.source.state())

    def lines(self):
        """One round, as a newcomer gets it."""
        for _ in range(10):
            self.feed(self.source.state())
        return self.outlet.send.call_args.args[0]


def test_a_target_is_told_from_her_antenna_as_it_is_now_and_then_as_lost_and_then_no_more(tmp_path):
    listener = Listener(tmp_path, 182)
    heard, state = decode(listener.lines()), listener.source.state()
    (ttm,), (tll,), (osd,), (ship,) = heard["TTM"], heard["TLL"], heard["OSD"], state.traffic
    here = antenna(listener.scenario, state)
    north, east = ship.north_m - here[0], ship.east_m - here[1]
    assert float(ttm.distance) * MILE == approx(math.hypot(north, east), abs=25)
    assert float(ttm.bearing) == approx(math.degrees(math.atan2(east, north)), abs=1)
    assert (float(ttm.speed), float(ttm.cog)) == (approx(12, abs=0.5), approx(270, abs=4))
    assert (float(ttm.dist_cpa), float(ttm.time_cpa)) == (approx(0.392, abs=0.05), approx(8.16 - 182 / 60, abs=0.15))
    assert (ttm.brg_ref, ttm.cog_unit, ttm.dist_unit, ttm.status, ttm.acquisition) == ("T", "T", "N", "T", "A")
    assert (ttm.target_number, ttm.name[:9], tll.target_name[:9]) == (1, "SOREN ONS", "SOREN ONS")
    assert (tll.target_number, tll.target_status, tll.timestamp) == (1, "T", heard["RMC"][0].timestamp)
    plotted = listener.scenario.harbour.projection.to_metres(tll.latitude, tll.longitude)
    assert math.dist(plotted, (ship.north_m, ship.east_m)) < 50
    assert (osd.status, osd.speed_unit, float(osd.speed)) == ("A", "N", approx(state.u_ms / KNOT, abs=0.06))
    assert float(osd.heading) == float(heard["HDT"][0].heading)

    listener.radar.cancel()
    rounds = [decode(listener.lines()) for _ in range(LOST_REPORTS + 1)]
    assert [[each.status for each in heard.get("TTM", ())] for heard in rounds] == [["L"]] * LOST_REPORTS + [[]]
    listener.radar.acquire(20 * MILE, 300)
    (ttm,) = decode(listener.lines())["TTM"]
    assert (ttm.status, ttm.acquisition, ttm.name, ttm.dist_cpa) == ("Q", "M", "TGT02", None)


@pytest.mark.skipif(not shutil.which("gpsdecode"), reason="gpsdecode, of the package gpsd-clients, is not installed")
def test_gpsd_reads_her_fix_and_the_traffic(tmp_path):
    listener = Listener(tmp_path, 60)
    stream = []
    for _ in range(3):
        listener.source.advance(50)
        stream += listener.lines()
    read = subprocess.run(["gpsdecode"], input=b"".join(stream), capture_output=True, check=True, timeout=20)
    reports = {
        (each["class"], each.get("type"), each.get("mmsi")): each for each in map(json.loads, read.stdout.splitlines())
    }
    state, metres = listener.source.state(), listener.scenario.harbour.projection.to_metres
    fix, other = reports["TPV", None, None], reports["AIS", 1, 100_000_201]
    assert math.dist(metres(fix["lat"], fix["lon"]), antenna(listener.scenario, state)) < 0.01
    assert fix["speed"] == approx(state.ground_u_ms, abs=0.02)
    assert math.dist(metres(other["lat"], other["lon"]), (state.traffic[0].north_m, state.traffic[0].east_m)) < 0.3
    assert (other["speed"], other["course"]) == (12, 270)
    assert reports["AIS", 5, 100_000_201]["shipname"].startswith("SOREN")
