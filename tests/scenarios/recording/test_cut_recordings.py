"""A recording opens wherever it was cut, and however it was saved since."""

import functools
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scenarios.recording.reader import read_recording
from sim import InputError
from tests.yard import SAMPLES

WORDS = "Göteborg, Мурманск, 東京 🚢"
FORMS = [
    ("", "utf-8", "\n"), ("\ufeff", "utf-8", "\r\n"), ("\ufeff", "utf-16-le", "\r\n"), ("", "utf-16-le", "\n"),
    ("\ufeff", "utf-16-be", "\n"), ("\ufeff", "utf-32-le", "\n"),
]  # fmt: skip


@functools.cache
def opening():
    lines = [json.loads(line) for line in (SAMPLES / "recording-1.jsonl").read_text("utf-8").splitlines()]
    return "".join(json.dumps(line) + "\n" for line in (lines[0], next(x for x in lines if x["type"] == "frame")))


def entry(words):
    return json.dumps({"type": "entry", "entry": {"tick": 0, "kind": "message", "text": words}}, ensure_ascii=False)


def texts(folder, data):
    (folder / "r.jsonl").write_bytes(data)
    return [entry.text for entry in read_recording(folder / "r.jsonl").entries]


@settings(max_examples=60)
@given(form=st.sampled_from(FORMS), lost=st.integers(1, 200), zeros=st.sampled_from([0, 1, 2, 3, 4096]))
def test_a_cut_recording_opens_less_its_last_line(tmp_path, form, lost, zeros):
    mark, encoding, end = form
    whole = f"{mark}{opening()}{entry(WORDS)}\n".replace("\n", end).encode(encoding)
    unclosed = entry(WORDS).removesuffix("}").encode(encoding)
    assert texts(tmp_path, whole + unclosed[:-lost] + bytes(zeros)) == [WORDS]
    assert texts(tmp_path, whole + bytes(zeros)) == [WORDS]


def test_the_only_foreign_letters_may_be_the_cut_ones(tmp_path):
    last = entry(WORDS).encode()
    assert [texts(tmp_path, opening().encode() + last[:kept]) for kept in range(len(last))] == [[]] * len(last)


def test_one_saved_in_the_western_code_page_opens(tmp_path):
    assert texts(tmp_path, f"{opening()}{entry('Göteborg')}\n".encode("cp1252")) == ["Göteborg"]


@pytest.mark.parametrize("damage", [b"\xff", b"\0\0"])
def test_damage_before_the_last_line_is_refused_by_line_and_never_garbled(tmp_path, damage):
    data = f"{opening()}{entry(WORDS)}\n{entry(WORDS)}\n".encode().replace(b"borg", damage, 1)
    with pytest.raises(InputError, match="line 3: is damaged"):
        texts(tmp_path, data)
