"""The instructor's orders in a run: who is told, what is kept, and the class's table."""

import csv
import json
from unittest import mock

import msgspec
import pytest

from scenarios.commands.serving import open_live
from scenarios.debrief.facts import surprises_of
from scenarios.recording.reader import read_recording
from scenarios.recording.verify import verify
from scenarios.running.run import Run
from scenarios.running.sailing import sail
from sim.link import messages
from sim.link.server import Server
from sim.nmea.feed import NmeaFeed
from sim.readings.bell_book import pupil_in
from tests import yard
from tests.sim.nmea.test_nmea import decode

SURPRISES = [
    {"at_s": 1, "failure": "astern", "wind_kn": 20, "gyro_error_deg": -3, "gyro_drift_deg_min": 1},
    {"at_s": 2, "failure": "rudder", "position_offset_m": 40, "position_offset_to_deg": 90},
    {"at_s": 4, "repair": "rudder"},
    {"at_s": 9, "order": "half astern"},
    {"at_s": 12, "repair": "astern"},
    {"at_s": 14, "failure": "power"},
]


def live(tmp_path, **keys):
    return open_live(yard.scenario(**keys), demo=False, record=tmp_path / "run.jsonl", pupil="Åsa Berg")


def test_the_bridge_is_told_only_what_it_meets_and_the_debrief_has_both_times():
    run = sail(yard.scenario(duration_s=15, events=SURPRISES))
    told = [entry.text for entry in run.entries if not entry.unseen]
    assert told == ["Half astern", "Engine will not go astern", "Astern restored", "Blackout"]
    met = {surprise.text: (surprise.caused, surprise.met) for surprise in surprises_of(run.entries)}
    assert met["Engine will not go astern"] == ("00:01", "00:09, after 00:08")
    assert met["Rudder jammed"] == ("00:02", "Never")
    assert met["Gyro reads 3.0° low, drifting +1° a minute"] == ("00:01", "Not announced")
    assert met["Position offset 40 m to 090°"] == ("00:02", "Not announced")
    assert met["Blackout"] == ("00:14", "At once")


def test_a_line_that_the_script_parts_costs_nothing_and_one_that_it_cannot_part_is_not_mentioned():
    events = [{"at_s": 1, "part_towline": "aft"}, {"at_s": 2, "part_towline": "aft"}]
    run = sail(yard.scenario(duration_s=3, tugs=[{"station": "aft", "fast": True}], events=events))
    assert [entry.text for entry in run.entries if not entry.unseen] == ["Aft tug's line parted"]
    assert run.result.score == 100


def test_his_orders_survive_going_back_and_replay_exactly(tmp_path):
    source = live(tmp_path, duration_s=200, withheld=["forces"], start={"speed_kn": 8})
    for seconds, texts in (
        (20, ["add traffic tanker at 900 80 course 180 speed 9 named Kestrel", "tide 2", "withhold position"]),
        (45, ["traffic Kestrel course 170", "gyro drift 1", "steer 005", "fail astern", "note Too fast here"]),
        (10, ["daylight dusk", "restore forces", "add traffic at -900 0", "remove traffic 2"]),
    ):
        source.advance(50 * seconds + 7)
        for text in texts:
            source.order(text, "bridge")
    source.advance(200)
    then = source.state()
    source.order("pupil Åsa Lind", "bridge")
    source.advance(500)
    source.order("remove traffic Kestrel", "bridge")
    source.take_over(then.tick)
    now = source.state()
    assert (now.status.withheld, now.daylight, now.traffic[0].added.name) == (("position",), "dusk", "Kestrel")
    now.status = then.status
    assert now == then
    assert pupil_in(source.history(0, 0).entries) == "Åsa Lind"
    source.advance(1000)
    source.restart(demo=False)
    assert (pupil_in(source.history(0, 0).entries), source.state().status.withheld) == ("Åsa Lind", ("forces",))
    source.close()
    assert [verify(read_recording(path)).identical for path in tmp_path.glob("*.jsonl")] == [True] * 3
    rewound = json.loads(yard.deadslow("class", tmp_path, "--json").stdout)["runs"]
    remarks = next(run["remarks"] for run in rewound if run["file"] == "run-2.jsonl")
    assert [remark.split()[0] for remark in remarks] == ["Rewound", "Conditions"]


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("note Good", True), ("pupil Bo", True), ("message Hello", True), ("restore position", False),
        ("tide 1", False), ("daylight night", False), ("gyro error 1", False), ("add traffic at 900 900", False),
    ],
)  # fmt: skip
def test_interference_sets_no_best_score(tmp_path, text, counts):
    source = live(tmp_path, duration_s=1)
    source.order(text, "bridge")
    with mock.patch("scenarios.running.served_run.save_best_score") as save_best_score:
        source.advance(100)
    source.close()
    assert save_best_score.called == counts


def test_each_crewed_ship_has_a_running_score():
    other = {"name": "Sandpiper", "ship": "mariner", "start": {"east_m": 2000, "speed_kn": 10}}
    run = Run(yard.scenario(ships=[other], traffic=[{"route": [[200, 2000]], "heading_deg": 90}]))
    run.begin()
    assert run.state().status.scores == (100, 100)
    run.advance(50 * 40)
    assert run.state().status.scores == (100, 40)
    assert [state.rpm > 0 for state in run.fleet()] == [False, True]


def test_a_plotter_gets_the_errors_and_the_added_traffic_but_no_unmet_failure(tmp_path):
    source = live(tmp_path)

    def heard():
        outlet = mock.Mock()
        NmeaFeed(outlet, source.setup())(source.state())
        return outlet.send.call_args.args[0]

    before = decode(heard())
    for text in ("gyro error 7", "position offset 185.2 m to 000", "fail rudder", "add traffic at 0 900 named Wren"):
        source.order(text, "bridge")
    after = decode(heard())
    assert any(b"HDT,7.0" in line for line in heard())
    assert (after[1, 1].heading, after[1, 1].status, after[5, 201].shipname) == (7, 0, "WREN")
    assert (after[1, 1].lat - before[1, 1].lat) * 60 == pytest.approx(0.1, abs=0.003)
    source.order("remove traffic Wren", "bridge")
    assert (1, 201) not in decode(heard())
    source.close()


def test_a_students_key_gets_no_notes_and_makes_none(tmp_path):
    source = live(tmp_path)
    source.order("note Slow to react", "bridge")
    with mock.patch("sim.link.server.Subscriptions"):
        server = Server(source, mock.Mock())

    def ask(request, *, instructor):
        return server._reply_to(msgspec.json.encode(request), b"a", allowed=True, instructor=instructor)

    assert b"Slow to react" in ask(messages.AskHistory(), instructor=True)
    assert b"Slow to react" not in ask(messages.AskHistory(), instructor=False)
    assert b"instructor's key" in ask(messages.GiveOrder(text="restore position"), instructor=False)
    source.close()


@pytest.mark.thorough
def test_the_debrief_has_the_name_and_notes_as_text_even_those_made_after_the_end(tmp_path):
    source = live(tmp_path, duration_s=15, events=SURPRISES)
    source.order("add traffic at 300 200 course 180 speed 5", "bridge")
    source.advance(1000)
    source.order("note <b>Late</b> astern", "bridge")
    source.close()
    assert yard.deadslow("debrief", tmp_path / "run.jsonl", "-o", tmp_path / "page.html").returncode == 0
    page = (tmp_path / "page.html").read_text("utf-8")
    assert all(words in page for words in ("Åsa Berg", "&lt;b&gt;Late&lt;/b&gt; astern", "00:09, after 00:08"))
    assert verify(read_recording(tmp_path / "run.jsonl")).identical


@pytest.fixture(scope="module")
def school(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    keys = {"name": "Hold her", "duration_s": 40, "objectives": [{"type": "heading", "heading_deg": 0}]}
    astray = yard.scenario(**keys, start={"heading_deg": 90})
    for name, pupil in (("a", "=Ann <i>"), ("b", "Bo")):
        sail(astray, record=folder / f"{name}.jsonl", pupil=pupil)
    (folder / "monday").mkdir()
    sail(yard.scenario(**keys), record=folder / "monday" / "c.log", pupil="bo")
    sail(astray, record=folder / "d.jsonl", pupil="Bo", until_s=3)
    sail(yard.scenario(**keys), record=folder / "e.jsonl", pupil="=Ann <i>", demo=True)
    lines = (folder / "a.jsonl").read_bytes().splitlines(keepends=True)
    (folder / "damaged.jsonl").write_bytes(b"".join([*lines[:5], b"{oops\n", *lines[5:]]))
    (folder / "foreign.jsonl").write_text('{"a": 1}\n')
    (folder / "photo.png").write_bytes(b"\x89PNG")
    (folder / "old.jsonl").write_bytes((yard.SAMPLES / "recording-1.jsonl").read_bytes())
    return folder


def test_a_class_table_has_every_run_and_each_pupils_best(school, tmp_path):
    done = yard.deadslow("class", school, "-o", tmp_path / "t.html", "--csv", tmp_path / "t.csv", "--json")
    table = json.loads(done.stdout)
    standings = [
        (s["pupil"].lower(), s["attempts"], s["finished"], s["best"]) for s in table["standings"] if s["pupil"]
    ]
    assert standings == [("=ann <i>", 1, 1, 0), ("bo", 3, 2, 100)]
    runs = {run["file"]: run for run in table["runs"]}
    assert (runs["d.jsonl"]["result"], runs["d.jsonl"]["score"]) == ("unfinished", None)
    assert (runs["e.jsonl"]["demonstration"], runs["old.jsonl"]["pupil"]) == (True, "")
    assert runs["a.jsonl"]["faults"][0].startswith("Not done")
    assert sorted(one["file"] for one in table["skipped"]) == ["damaged.jsonl", "foreign.jsonl", "photo.png"]
    assert "Skipped damaged.jsonl: line 6: is damaged" in done.stderr
    page = (tmp_path / "t.html").read_text("utf-8")
    assert "=Ann &lt;i&gt;" in page
    assert "Ann <i>" not in page
    with (tmp_path / "t.csv").open(encoding="utf-8") as file:
        first = next(csv.DictReader(file))
    assert (first["pupil"], first["best"], first["attempts"]) == ("'=Ann <i>", "0", "1")


def test_a_class_table_never_replaces_a_recording_and_needs_one(school, tmp_path):
    before = (school / "a.jsonl").read_bytes()
    assert yard.deadslow("class", school, "-o", school / "a.jsonl").returncode == 2
    assert (school / "a.jsonl").read_bytes() == before
    assert "holds no recording" in yard.deadslow("class", tmp_path).stderr
    assert "no such folder" in yard.deadslow("class", tmp_path / "none").stderr


def test_run_takes_the_pupils_name(tmp_path):
    scenario = yard.write_scenario(tmp_path, duration_s=1)
    assert yard.deadslow("run", scenario, "--pupil", "Bo", "--record", tmp_path / "r.jsonl").returncode == 0
    assert pupil_in(read_recording(tmp_path / "r.jsonl").entries) == "Bo"
    assert "--pupil" in yard.deadslow("run", scenario, "--pupil", "x" * 99).stderr
