"""The command line, as a user meets it."""

import csv
import json
import os

import pygame
import pytest

from tests.yard import deadslow, write_scenario


def test_the_first_berthing_passes_with_its_demonstration_and_fails_without():
    shown, idle = (deadslow("run", "first-berthing", "--json", *demo) for demo in (["--demo"], []))
    assert (shown.returncode, idle.returncode) == (0, 1)
    figures = json.loads(shown.stdout)
    assert (figures["passed"], figures["grounded"], json.loads(idle.stdout)["passed"]) == (True, False, False)
    assert figures["contacts"] == len(figures["contact_reports"])


def test_the_track_has_a_row_a_second_and_a_changed_recording_differs(tmp_path):
    scenario = write_scenario(tmp_path, start={"speed_kn": 8}, events=[{"at_s": 10.5, "order": "port 10"}])
    assert deadslow("run", scenario, "--track", tmp_path / "t.csv", "--record", tmp_path / "r.jsonl").returncode == 0
    rows = list(csv.DictReader((tmp_path / "t.csv").read_text().splitlines()))
    assert [float(row["t_s"]) for row in rows] == list(range(61))
    assert [float(row["rudder_deg"]) for row in rows[10:12]] == pytest.approx([0, -1.16])

    recording = tmp_path / "r.jsonl"
    recording.write_text(recording.read_text().replace('"said":"port 10"', '"said":"port 11"'))
    verified = deadslow("replay", recording, "--verify", "--json")
    assert (verified.returncode, json.loads(verified.stdout)["identical"]) == (1, False)


def test_with_no_display_the_bare_command_sails_the_demonstration_and_saves_a_picture(tmp_path):
    unset = ("DISPLAY", "WAYLAND_DISPLAY")
    done = deadslow(cwd=tmp_path, env={key: value for key, value in os.environ.items() if key not in unset})
    assert done.returncode == 0
    assert "no display" in done.stderr
    assert "PASSED" in done.stdout
    assert pygame.image.load(next(tmp_path.glob("*.png"))).get_size() == (1600, 900)


def test_list_names_what_is_built_in():
    listed = json.loads(deadslow("list", "--json").stdout)
    assert "first-berthing" in listed["scenarios"]
    assert "mariner" in listed["ships"]
    assert listed["harbours"] == ["ravensey", "saltmere"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "first-birthing"], "Did you mean 'first-berthing'?"),
        (["play", "first-birthing"], "Did you mean 'first-berthing'?"),
        (["run", "first-berthing", "--track", "nowhere/t.csv"], "the folder nowhere does not exist"),
        (["snapshot", "first-berthing", "x.png", "--size", "big"], "Write it as 1600x900"),
        (["bridge", "--connect", "a:b:c"], "Write HOST:PORT"),
        (["replay", "missing.jsonl", "--verify"], "there is no such file"),
    ],
)
def test_bad_input_exits_with_two_and_says_the_mend(arguments, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    opens_a_window = arguments[0] in ("play", "bridge")
    done = deadslow(*arguments, cwd=tmp_path) if opens_a_window else deadslow(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert "Traceback" not in done.stderr
