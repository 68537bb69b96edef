import json

import numpy as np
import pytest
import shapely
from msgspec.structs import replace

from scenarios.debrief import page
from scenarios.debrief.chart import ChartBounds, draw_chart
from scenarios.debrief.swept_path import swept_path, thin_frames
from scenarios.debrief.traces import orders_figure, peak_indices
from scenarios.debrief.tracks import markers_of
from scenarios.library.built_in import load_scenario
from scenarios.recording.reader import read_recording
from scenarios.running.sailing import sail
from sim.base.errors import InputError
from sim.files.pages.plots import new_figure
from sim.readings.published import MarkedPlace
from tests import yard


def record(folder, scenario, **how):
    sail(scenario, record=folder / "run.jsonl", **how)
    return read_recording(folder / "run.jsonl")


def debrief(recording):
    output = recording.path.with_suffix(".html")
    page.write_debrief(recording, output)
    return output.read_text(encoding="utf-8")


def test_a_berthing_shows_every_lost_point_contact_and_order(tmp_path):
    recording = record(tmp_path, load_scenario("first-berthing"), demo=True)
    text = debrief(recording)
    assert f"{recording.result.score} of 100" in text
    assert all(penalty.reason in text for penalty in recording.result.penalties)
    assert all(entry.text in text for entry in recording.entries)
    contacts = text.split("<h2>Contacts")[1].split("<h2>")[0]
    assert contacts.count("<tr><td") == sum(bool(entry.contact) for entry in recording.entries) > 0
    assert text.count('src="data:image/svg') == 4
    assert "sailed with today" in text


def test_one_frame_is_unfinished_names_stay_text_and_a_refused_demonstration_is_left_out(tmp_path, monkeypatch):
    def refuse(*_, **__):
        raise InputError("no such berth")

    events = [{"message": "<b>mind</b>"}, {"order": "marker 40 -30 <b>$x^$"}]
    scenario = yard.scenario(name="<b>one</b>", briefing="<b>two</b>", events=events, demo=[{"order": "port 10"}])
    recording = record(tmp_path, scenario, until_s=0)
    monkeypatch.setattr(page, "sail", refuse)
    text = debrief(recording)
    assert len(recording.frames) == 1
    assert markers_of(recording.entries) == [MarkedPlace(40, -30, "<b>$x^$")]
    assert "left unfinished" in text and "of 100" not in text
    assert "demonstration is left out" in text
    assert all(f"&lt;b&gt;{word}" in text and f"<b>{word}" not in text for word in ("one", "two", "mind"))


def test_she_has_plots_only_of_the_gear_that_she_carries(tmp_path):
    recording = record(tmp_path, yard.scenario(tugs=[{"station": "aft"}]), until_s=0)
    recording.frames[:] = [replace(state, engines=(), thrusters=()) for state in recording.frames]
    titles = [axes.get_title("left").split()[0] for axes in orders_figure(recording).axes]
    assert titles == ["Rudder,", "Tugs", "Tugs'"]


def test_going_sideways_she_sweeps_her_whole_length(tmp_path):
    first = record(tmp_path, yard.scenario(), until_s=0).frames[0]
    frames = thin_frames([replace(first, north_m=0, east_m=east, heading_deg=0) for east in range(201)], 50)
    box = np.array([(50, 10), (-50, 10), (-50, -10), (50, -10)])
    assert swept_path(frames, box).area == pytest.approx(100 * 220)


def test_thinning_eight_hours_keeps_the_one_second_of_least_clearance():
    clearance = np.full(8 * 3600, 5.0)
    clearance[12_345] = 0.2
    kept = peak_indices(clearance)
    assert len(kept) < 2000 and 12_345 in kept


def test_only_what_is_in_view_is_drawn():
    buoys = [yard.feature(shapely.Point(north, 0), "buoy") for north in range(0, 5000, 100)]
    axes = new_figure(4, 4).subplots()
    draw_chart(axes, yard.harbour(*buoys), ChartBounds(-50, -50, 250, 50), 8)
    assert sum(len(line.get_xdata()) for line in axes.lines) == 3


@pytest.mark.thorough
def test_a_harbour_file_can_be_run_and_its_debrief_has_the_credit_and_tells_of_unsurveyed_water(tmp_path):
    water = yard.feature(shapely.box(-900, -900, 900, 900), "depth", depth_m=15, unsurveyed=True)
    data = yard.harbour_data(water) | {"format": 2}
    data["features"][0]["properties"]["credit"] = "© <b>Mappers</b> & friends"
    (tmp_path / "port.geojson").write_text(json.dumps(data))
    assert yard.deadslow("run", tmp_path / "port.geojson", "--record", tmp_path / "run.jsonl").returncode == 0
    recording = read_recording(tmp_path / "run.jsonl")
    text = debrief(recording)
    assert "© &lt;b&gt;Mappers&lt;/b&gt; &amp; friends" in text and "100% of the time" in text
    axes = new_figure(4, 4).subplots()
    draw_chart(axes, recording.scenario.harbour, ChartBounds(-50, -50, 250, 50), 8)
    assert axes.get_legend_handles_labels()[1] == ["Unsurveyed, 15 m assumed"]
