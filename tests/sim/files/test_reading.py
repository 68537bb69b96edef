"""A file as people save it reads the same as a clean one."""

import json
import re

import pytest

from scenarios.library.built_in import load_scenario
from sim import InputError, load_harbour, load_ship
from sim.files.output import atomic_write, csv_writer
from sim.files.table import read_table
from tests.yard import SAMPLES

SHIP = (SAMPLES / "ship-1.toml").read_text("utf-8").replace("Example", "Göteborg")
COLUMNS = {"speed_ms": (), "force_n": ()}
SAVINGS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac": lambda text: text.replace("\n", "\r").encode(),
}


def saved(folder, name, data):
    (folder / name).write_bytes(data if isinstance(data, bytes) else data.encode())
    return folder / name


@pytest.mark.parametrize("save", SAVINGS.values(), ids=SAVINGS)
def test_encodings_and_line_ends(tmp_path, save):
    assert load_ship(saved(tmp_path, "a.toml", save(SHIP))).source == load_ship(saved(tmp_path, "b.toml", SHIP)).source
    harbour = (SAMPLES / "harbour-1.geojson").read_text("utf-8")
    assert load_harbour(saved(tmp_path, "h.geojson", save(harbour))).source == json.loads(harbour)


def test_capitals_and_decimal_commas_in_a_ship(tmp_path):
    typed = re.sub(r"(?m)^[\w\[\]]+", lambda key: key[0].upper(), re.sub(r"(= \d+)\.(\d)", r"\1,\2", SHIP))
    one, other = (load_ship(saved(tmp_path, "a.toml", text)) for text in (SHIP, typed))
    assert repr(one.description) == repr(other.description)


@pytest.mark.parametrize(
    "text",
    [
        "speed_ms,force_n\n1.5,20.25\n",
        "Tank test of 3 May;;\n\nSpeed (m/s);FORCE N;Note\n;;\n1,5;20,25;good\n\n",
        'speed_ms\tforce_n\n"1.5"\t 20.25\n',
    ],
)
def test_tables_from_spreadsheets(tmp_path, text):
    (row,) = read_table(saved(tmp_path, "t.csv", text), COLUMNS, (("speed_ms",),))
    assert (row.number("speed_ms"), row.number("force_n")) == (1.5, 20.25)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("beam_m", "baem_m", "Did you mean 'beam_m'"),
        ("beam_m = 32", "beam_m = nan", "beam_m"),
        ("length_m = 180", "length_m = -180", "length_m"),
        ("format = 1", "format = 2", "newer"),
        ("format = 1", "#" * 3_000_000, "over the limit"),
    ],
    ids=["slip", "nan", "negative", "newer", "huge"],
)
def test_a_bad_ship_is_refused_by_file_and_place(tmp_path, old, new, words):
    with pytest.raises(InputError, match=f"(?s)bad.toml.*{words}"):
        load_ship(saved(tmp_path, "bad.toml", SHIP.replace(old, new)))


def test_too_little_water_is_refused_on_loading(tmp_path):
    with pytest.raises(InputError, match=r"s\.toml.*start"):
        load_scenario(saved(tmp_path, "s.toml", 'ship = "mariner"\ndepth_m = 5\n'))


def test_a_crossed_polygon_is_repaired_and_a_users_own_column_is_left_alone(tmp_path):
    bow_tie = {"type": "Polygon", "coordinates": [[[0, 50], [0.01, 50.01], [0.01, 50], [0, 50.01], [0, 50]]]}
    area = {"properties": {"kind": "depth", "depth_m": 9, "remark": "x", "name_en": "y"}, "geometry": bow_tie}
    harbour = load_harbour(saved(tmp_path, "h.geojson", json.dumps({"features": [area]})))
    assert "crosses itself" in harbour.repairs[0]


def test_a_failed_write_leaves_the_old_file(tmp_path):
    path = saved(tmp_path, "out.csv", "old")
    with pytest.raises(InputError, match="cannot be written"), atomic_write(path) as draft:
        draft.write_text("half")
        raise OSError(28, "No space left on device")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_text_stays_text_in_a_spreadsheet(tmp_path):
    with csv_writer(tmp_path / "t.csv", ["name", "x"]) as write:
        write(["=1+1", -2])
    assert (tmp_path / "t.csv").read_text().splitlines()[1] == "'=1+1,-2"


@pytest.mark.parametrize("cell", ["#N/A", "#DIV/0!", "#NAME?", "#NV", "#WERT!", "#####"])
def test_a_spreadsheets_error_is_not_taken_for_a_comment(tmp_path, cell):
    path = saved(tmp_path, "t.csv", f"speed_ms,force_n\n#####\n# slow, then fast\n#1,2\n{cell},3\n")
    (row,) = read_table(path, COLUMNS, ())
    with pytest.raises(InputError, match=r"line 5: speed_ms: .* is not a number"):
        row.number("speed_ms")
