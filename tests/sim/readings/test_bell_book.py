"""A bell book's entries carry their facts as fields, whichever release wrote them."""

from msgspec.structs import replace

from scenarios.debrief.facts import surprises_of
from scenarios.library.built_in import load_scenario
from scenarios.recording.reader import read_recording, read_summary
from scenarios.running.sailing import sail
from sim.readings.bell_book import pupil_in
from sim.readings.published import MarkedPlace
from tests.yard import SAMPLES

SCENARIO = SAMPLES / "scenario-1-bell-book.toml"
WORDS_ALONE = SAMPLES / "recording-2-bell-book.jsonl"  # that scenario, as a release with no fields recorded it


def test_entries_carry_their_facts():
    entries = sail(load_scenario(SCENARIO)).entries
    assert pupil_in(entries) == "Åsa Lind"
    assert [entry.marker for entry in entries if entry.marker] == [MarkedPlace(40, -30, "Wheel over")]
    assert [(entry.vessel, entry.blasts or entry.bell) for entry in entries if entry.blasts or entry.bell] == [
        (0, "-"), (0, "-.."), (0, "aground"), (1, "."), (1, "anchor"),
    ]  # fmt: skip
    assert [entry.tugs for entry in entries if entry.by and entry.tugs] == [
        ("aft", "second forward"), ("aft",), ("aft",), ("second forward",),
    ]  # fmt: skip
    assert [entry.gear for entry in entries if entry.restored] == ["rudder", "all"]


def test_the_debrief_needs_no_wording_to_tell_when_a_failure_was_met():
    entries = [replace(entry, text="") for entry in sail(load_scenario(SCENARIO)).entries]
    rudder, _, gyro, *_ = (surprise.met for surprise in surprises_of(entries))
    assert (rudder[:5], gyro) == ("00:03", "Not announced")


def test_a_tug_s_book_has_the_orders_to_her_and_not_a_note_that_names_her():
    run = sail(load_scenario(SCENARIO))
    hers = [entry for entry in run.history(0, 0, run.find("aft")).entries if entry.kind in ("order", "note")]
    assert [entry.tugs for entry in hers] == [("aft", "second forward"), ("aft",)]


def test_an_old_recording_s_entries_are_given_the_fields_that_they_would_have_today(tmp_path):
    assert '"blasts"' not in WORDS_ALONE.read_text("utf-8")
    sail(load_scenario(SCENARIO), record=tmp_path / "today.jsonl")
    old, new = read_recording(WORDS_ALONE), read_recording(tmp_path / "today.jsonl")
    assert old.entries == new.entries
    assert old.seen_from(1).entries == new.seen_from(1).entries
    assert read_summary(WORDS_ALONE).entries == read_summary(tmp_path / "today.jsonl").entries
