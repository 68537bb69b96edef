"""No command destroys a user's file, or ends without saying why."""

import asyncio
import errno
import json
import shutil
import sys
import zipfile
from contextlib import closing
from pathlib import Path
from unittest import mock

import pytest
import zmq

from scenarios.library.built_in import EXERCISES, best_scores, save_best_score, scores_path
from scenarios.recording.reader import read_recording
from sim.base.errors import InputError, ServerCrashed
from sim.commands.child_server import ChildServer
from sim.files.output import check_writable
from sim.files.output_guard import guard_outputs
from sim.importers.s57.cell import _files_at
from sim.link.keys import load_key, make_keys
from sim.link.sockets import Address, ServerSockets
from sim.readings.published import Result
from sim.ship.description import FLEET
from tests.yard import SAMPLES, deadslow, harbour_data, wait_for, write_scenario

FULL = OSError(errno.ENOSPC, "No space left on device")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(SAMPLES / "ship-1.toml", "ship.toml")
    shutil.copytree(SAMPLES / "keys-1", "keys")
    Path("port.geojson").write_text(json.dumps(harbour_data()))
    Path("bindings.toml").write_text("format = 1\n")
    Path("link.png").symlink_to("ship.toml")
    Path("hard.csv").hardlink_to("ship.toml")
    Path("ahead.csv").symlink_to("new.csv")
    Path("loop.csv").symlink_to("loop.csv")
    write_scenario(tmp_path, ship="ship.toml", harbour="port.geojson", duration_s=2)
    return tmp_path


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("run scenario.toml --record ship.toml --track port.geojson", "also an input"),
        ("run scenario.toml --track keys/../port.geojson", "also an input"),
        ("run scenario.toml --record hard.csv", "also an input"),
        ("snapshot scenario.toml link.png", "also an input"),
        ("trial ship.toml turn --plot link.png", "also an input"),
        ("study wind ship.toml -o hard.csv", "also an input"),
        ("study sail ship.toml --plot link.png", "also an input"),
        ("serve scenario.toml --port 0 --key keys/server.key --record keys/server.key", "also an input"),
        ("play scenario.toml --bindings bindings.toml --record bindings.toml", "also an input"),
        ("run scenario.toml --record new.csv --track keys/../new.csv", "two outputs"),
        ("run scenario.toml --record new.csv --track ahead.csv", "two outputs"),
        ("run scenario.toml --track loop.csv", "cannot be written"),
    ],
)
def test_an_output_that_would_replace_another_file_of_the_command_is_refused(folder, command, message):
    before, done = contents(folder), deadslow(*command.split())
    assert (done.returncode, contents(folder)) == (2, before)
    assert message in done.stderr


def test_a_built_in_file_is_no_output_even_unread():
    with pytest.raises(InputError, match="Deadslow's own files"):
        check_writable(FLEET.find("mariner"))


def test_a_zip_of_cells_found_in_a_folder_is_an_input(tmp_path):
    with zipfile.ZipFile(tmp_path / "cells.zip", "w") as archive:
        archive.writestr("XX5A.000", b"cell")
    with guard_outputs():
        list(_files_at(tmp_path))
        with pytest.raises(InputError, match="also an input"):
            check_writable(tmp_path / "cells.zip")


def test_run_keeps_an_earlier_recording_even_behind_a_link_and_one_command_does_not_bind_the_next(folder):
    Path("r.jsonl").write_text("first")
    Path("link.jsonl").symlink_to("r.jsonl")
    done = deadslow("run", "scenario.toml", "--record", "r.jsonl", "--track", "r-2.jsonl")
    assert "kept as r-3.jsonl" in done.stderr
    assert deadslow("replay", "r.jsonl", "--verify").returncode == 0
    assert deadslow("run", "scenario.toml", "--record", "link.jsonl").returncode == 0
    assert Path("r-3.jsonl").read_text() == "first"
    assert [read_recording(Path(name)).last_tick for name in ("r-4.jsonl", "r.jsonl")] == [100, 100]


@pytest.mark.parametrize("error", [KeyError("x"), EOFError(), MemoryError(), FULL, ValueError("page\n" * 999)])
def test_an_unforeseen_error_has_its_own_status_a_short_message_and_json(error):
    with mock.patch("scenarios.library.built_in.course", side_effect=error):
        done = deadslow("list", "--json")
    assert done.returncode == 70
    assert done.stderr == f"Error: {json.loads(done.stdout)['error']}\n"
    assert type(error).__name__ in done.stderr
    assert len(done.stderr) < 400


def test_a_servers_notes_and_its_crash_reach_the_command_that_started_it(caplog):
    program = "print('Note: No cache.'); print('Error: Broken.'); raise SystemExit(70)"
    with pytest.raises(ServerCrashed, match=r"^Broken"), ChildServer([sys.executable, "-c", program]) as child:
        raise InputError(wait_for(lambda: child.failure))
    assert caplog.messages == ["No cache."]


@pytest.mark.parametrize("room_for", [0, 1, 2])
def test_keys_on_a_full_disk_leaves_nothing(tmp_path, room_for):
    with mock.patch.object(Path, "write_text", side_effect=[*[1] * room_for, FULL]):
        done = deadslow("keys", tmp_path / "school" / "keys")
    assert (done.returncode, list(tmp_path.iterdir())) == (2, [])
    assert "no space left" in done.stderr


def test_an_empty_key_does_not_block_new_ones(tmp_path):
    (tmp_path / "server.key").touch()
    assert load_key(make_keys(tmp_path)[0], for_server=True).role == "server"


def test_a_keyed_server_admits_its_stations_where_no_asyncio_loop_can_watch_a_socket(tmp_path, monkeypatch):
    monkeypatch.setattr(asyncio.SelectorEventLoop, "add_reader", mock.Mock(side_effect=NotImplementedError))
    server, *others = make_keys(tmp_path)
    ranks = []
    with ServerSockets(Address(port=0), load_key(server, for_server=True)) as ports:
        for path in others:
            with closing(ports.context.socket(zmq.DEALER)) as station:
                load_key(path, for_server=False).secure(station)
                station.connect(ports.address.requests)
                station.send(b"hello")
                assert ports.router.poll(5000)
                ranks.append(ports.is_instructor(ports.router.recv_multipart(copy=False)[-1]))
    assert ranks == [False, True]


@pytest.mark.parametrize("data", [b"", bytes(40), b'{"best":{"sto', b'{"best":{"\xff":1}}'])
def test_damaged_scores_start_afresh_and_a_full_disk_keeps_the_old_ones(caplog, data):
    scores_path().parent.mkdir(parents=True)
    scores_path().write_bytes(data)
    exercise = mock.Mock(document=mock.Mock(origin=str(EXERCISES.find("stopping"))))
    with guard_outputs():
        for score in (70, 80):
            save_best_score(exercise, Result(passed=True, score=score, summary="", penalties=[]))
        with mock.patch.object(Path, "write_text", side_effect=FULL):
            save_best_score(exercise, Result(passed=True, score=90, summary="", penalties=[]))
    assert best_scores() == {"stopping": 80}
    assert scores_path().with_suffix(".damaged").read_bytes() == data
    assert "is damaged" in caplog.text
    assert "The score is not kept" in caplog.text
