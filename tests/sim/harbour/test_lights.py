"""Lights show as they are charted, or the harbour's reader says how they do."""

from typing import get_args

import numpy as np
import pytest
import shapely

from sim.files.document import Document
from sim.harbour.aids.lights import read_character, read_sectors
from sim.harbour.aids.marks import MARK_KINDS
from sim.harbour.geojson.features import read_features
from sim.harbour.geojson.properties import MarkName
from tests import yard


def flashes(text):
    """The length and colour of each bright spell in a period."""
    return [(round(p.end - p.start, 2), p.colour) for p in read_character(text).phases if not p.faint]


def notes_on(caplog, kind="buoy", **properties):
    mark = yard.feature(shapely.Point(0, 0), kind, name="No. 7", **properties)
    assert read_features(Document(yard.harbour_data(mark), "harbour.geojson")).features
    return caplog.text


@pytest.mark.parametrize(
    ("text", "period", "colours"),
    [
        ("QG", 1, "G"), ("QR", 1, "R"), ("VQY", 0.5, "Y"), ("UQ", 0.25, "W"), ("FlG 5s", 5, "G"),
        ("Fl G 2,5s", 2.5, "G"), ("Fl.5s12m10M", 5, "W"), ("Fl.R.2.5s8m5M", 2.5, "R"), ("FL(3)R 10S", 10, "RRR"),
        ("Al WR 10s", 10, "WR"), ("Al.Fl.WWG.30s", 30, "WWG"), ("L.Fl.10s", 10, "W"), ("IsoG4s", 4, "G"),
        ("Oc(2+1) R 12s", 12, "RRR"), ("VQ(6)+LFl 10s", 10, "W" * 7), ("Q(9)15s", 15, "W" * 9),
        ("IQ G 10s", 10, "G" * 6), ("Gp.Fl(2) green 6 sec", 6, "GG"), ("Dir Oc.Bu.4s 15-11M", 4, "Bu"),
    ],
)  # fmt: skip
def test_colour_period_and_flashes_are_as_charted(text, period, colours):
    light = read_character(text)
    assert (light.period, "".join(colour for _, colour in flashes(text)), light.doubts) == (period, colours, ())


@pytest.mark.parametrize(("letters", "signs"), [("B", "-..."), ("U", "..-"), ("z", "--.."), ("AR", ".-.-.")])
def test_a_morse_light_spells_its_letters(letters, signs):
    assert [length for length, _ in flashes(f"Mo({letters}) 20s")] == [0.5 if s == "." else 1.5 for s in signs]


def test_a_fixed_and_flashing_light_is_never_dark():
    light = read_character("FFl R 5s")
    assert [light.phase_at(time).faint for time in (0.2, 1, 4.9)] == [False, True, True]


def test_an_alternating_light_gives_each_colour_half_its_period():
    assert flashes("Al WR 10s") == [(5, "W"), (5, "R")]


@pytest.mark.parametrize("text", ["Oc 2s", "Oc(3) 6s", "Oc(2+1) 8s"])
def test_an_occulting_light_is_lit_for_longer_than_it_is_dark(text):
    assert sum(length for length, _ in flashes(text)) > read_character(text).period / 2


@pytest.mark.parametrize("text", ["IQ", "IVQ 8s", "Fl(3) 4s"])
def test_a_group_ends_in_a_longer_eclipse(text):
    light = read_character(text)
    assert light.period - light.phases[-1].end > 2 * (light.phases[1].start - light.phases[0].end)


@pytest.mark.parametrize(
    ("properties", "words"),
    [
        ({"light": "Racon"}, "'Racon' is not understood. It is shown as 'F W'"),
        ({"light": "Blk G 3s"}, "'Blk' is not understood. It is shown as 'F G 3s'"),
        ({"light": "Fl(0) R 0s"}, "It is shown as 'Fl R 4.5s'"),
        ({"light": "IQ"}, "it gives no period. It is shown as 'IQ W 10s'"),
        ({"light": "Fl WRG 5s"}, "shows white all round"),
        ({"light": "Q", "light_sectors": "R 10-400"}, "the sector 'R 10-400' is not understood"),
        ({"buoy_shape": "egg"}, "'egg' is not known, and is shown as 'pillar'"),
        ({"topmark": "star"}, "is shown as 'none'"),
        ({"colour": "pink"}, "'pink' is not known"),
        ({"kind": "dolphin", "light": "Q"}, "its light is not shown"),
    ],
)
def test_what_cannot_be_shown_as_written_is_named_and_the_harbour_still_loads(caplog, properties, words):
    notes = notes_on(caplog, **properties)
    assert "harbour.geojson: features[2] (No. 7)" in notes
    assert words in notes


def test_a_sound_mark_brings_no_note(caplog):
    assert not notes_on(caplog, light="Fl WR 5s", light_sectors="W 10-20, R 20°-30°", topmark="red can")


def test_a_sector_may_cross_north_and_have_its_own_rhythm():
    sectors = [("Fl WR 5s", "W", 350, 20), ("Q R", "R", 10, 20.5)]
    assert read_sectors("Fl WR 5s", "W 350-010; Q R 010-030.5") == (sectors, [])


def test_any_text_gives_a_light_that_shows():
    dice = np.random.default_rng(1)
    bits = ["F", "Fl", "Oc", "Iso", "IQ", "Mo", "Al", "(", ")", "(2+1)", "+", " ", "0", "3", ",", "s", "m", "R", "é"]
    for _ in range(1000):
        light = read_character("".join(dice.choice(bits, 6)))
        assert light.period > 0
        assert any(phase.end > phase.start for phase in light.phases), light


def test_every_mark_that_a_file_may_name_has_a_kind():
    assert set(MARK_KINDS) == {*get_args(MarkName), None}
