"""AIS names and navigational status, read by pyais."""

from unittest import mock

import pytest
import shapely
from msgspec.structs import replace

from scenarios.commands.serving import open_live
from scenarios.library.built_in import load_scenario
from sim.nmea.ais import TrafficStatus, ais_names, own_status
from sim.nmea.feed import NmeaFeed
from sim.readings.published import AnchorReading, LineReading, TrafficReading
from sim.setting import Traffic
from tests import yard
from tests.sim.nmea.test_nmea import decode

HOLDING = (AnchorReading("port", "holding", 4, 0, 0, 5),)


def test_names_in_any_script_are_sent_in_latin_letters_and_a_barque_is_sailing(tmp_path):
    scenario, outlet = load_scenario(yard.SAMPLES / "faults" / "ais-names.toml"), mock.Mock()
    live = open_live(scenario, demo=False, record=tmp_path / "run.jsonl")
    NmeaFeed(outlet, live.setup())(live.state())
    live.close()
    heard = decode(outlet.send.call_args.args[0])
    names = [heard[5, number].shipname for number in range(201, 206)]
    assert names == ["SEVERNAYA ZVEZDA", "HAIFENGWAN", "THALASSA 2", "GUDRUN", "DURO"]
    assert (heard[1, 1].status, heard[1, 201].status) == (8, 1)


def test_names_that_would_be_alike_are_numbered_and_the_user_is_told(caplog):
    long = "Pride of the Northern Isles"
    names = ais_names(["Åsa", "Asa", "Asa 2", f"{long} I", f"{long} II", "@"])
    assert names == ["ASA", "ASA 3", "ASA 2", "PRIDE OF THE NORTHER", "PRIDE OF THE NORTH 2", "UNNAMED"]
    assert "'Asa' as 'ASA 3'" in caplog.text


@pytest.fixture(scope="module")
def steaming():
    return yard.launch(yard.ship(), speed_kn=6).state()


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({}, 0), ({"sail": 1.0}, 0), ({"failures": ("bow thrust",)}, 0), ({"failures": ("starting air",)}, 0),
        ({"failures": ("power",)}, 2), ({"failures": ("rudder",)}, 2), ({"anchors": HOLDING}, 1),
        ({"anchors": HOLDING, "failures": ("power",)}, 1), ({"anchors": HOLDING, "aground": True}, 6),
        ({"lines": (LineReading("head line", "held", 0, 0, 0, 0, 1, 0.1),)}, 5),
    ],
)  # fmt: skip
def test_own_ships_status(steaming, changes, status):
    assert own_status(replace(steaming, **changes)) == status


def test_traffics_status_comes_from_her_type_her_way_and_where_she_lies():
    status = TrafficStatus(yard.harbour(yard.feature(shapely.box(-200, 50, 200, 60), "quay")).features)
    still, bound = Traffic(route=((0, 0),)), Traffic(route=((0, 0), (900, 0)))
    assert status(still, TrafficReading(0, 38, 0, 0)) == 5
    assert status(still, TrafficReading(0, 0, 0, 0)) == 1
    assert status(bound, TrafficReading(0, 38, 0, 8)) == 0
    assert status(replace(bound, type="sailing"), TrafficReading(0, 0, 0, 8)) == 8


def test_other_ships_and_tugs_are_targets_with_their_own_size_motion_and_status(tmp_path):
    heron = {"name": "Heron", "ship": "coastal-tanker", "start": {"east_m": 900, "heading_deg": 270, "speed_kn": 8}}
    scenario, outlet = yard.scenario(ships=[heron], tugs=[{"station": "aft", "name": "Bison"}]), mock.Mock()
    live = open_live(scenario, demo=False, record=tmp_path / "run.jsonl")
    setup, state = live.setup(), live.state()
    live.close()
    state.vessels = (replace(state.vessels[0], showing="not under command"), state.vessels[1])
    NmeaFeed(outlet, setup)(state)
    heard = decode(outlet.send.call_args.args[0])
    assert (heard[5, 2].shipname, heard[5, 101].shipname, heard[5, 101].ship_type) == ("HERON", "BISON", 52)
    assert heard[5, 2].to_bow + heard[5, 2].to_stern == round(scenario.others[0].description.hull.length_overall_m)
    assert (heard[1, 2].status, heard[1, 2].speed, heard[1, 2].course, heard[1, 101].status) == (2, 8, 270, 0)
