"""Units, positions, encodings and slips of TOML, as people write them."""

import json
import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scenarios.library.built_in import load_scenario
from sim import InputError, load_harbour, load_ship
from sim.files.document import read_toml
from sim.files.measures import parse_measure
from sim.files.numbers import parse_position
from sim.files.text import read_text
from tests.yard import SAMPLES, deadslow

FAULTS = SAMPLES / "faults"
SHIP = (SAMPLES / "ship-1.toml").read_text("utf-8")


def saved(folder, text, encoding="utf-8"):
    (folder / "own.toml").write_bytes(text.encode(encoding))
    return folder / "own.toml"


@pytest.mark.parametrize(("file", "name", "page"), [("cp1251", "Ладога", "cp1251"), ("shift-jis", "日本丸", "cp932")])
def test_a_name_in_an_old_code_page_is_read_and_the_page_is_told(file, name, page, caplog):
    assert load_ship(FAULTS / f"name-{file}.toml").name == name
    assert page in caplog.text


@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("ВОЛГА", "cp1251"), ("Капитан Иванов", "cp1251"), ("Ладога", "koi8_r"), ("Ποσειδών", "cp1253"),
        ("さくら丸", "cp932"), ("中远之星", "gbk"), ("東方明珠號", "cp950"), ("한진부산", "cp949"), ("Łódź", "cp1250"),
        ("Ærø", "cp1252"), ("São João", "cp1252"), ("Þórður “47°” – £5", "cp1252"), ("Väinämöinen", "cp1252"),
        ("第三大和丸", "cp932"), ("Нева", "cp1251"), ("[°C] «Ærø» m³ l’Étoile", "cp1252"), ("海王丸", "cp932"),
    ],
)  # fmt: skip
def test_names_in_other_code_pages(tmp_path, name, page):
    text = SHIP.replace("Example", name)
    assert read_text(saved(tmp_path, text, page)) == text


def test_a_file_of_two_encodings_is_refused_by_line(tmp_path):
    (tmp_path / "own.toml").write_bytes('name = "Ладога"\n'.encode() + 'source = "Café"\n'.encode("cp1252"))
    with pytest.raises(InputError, match="line 2"):
        read_text(tmp_path / "own.toml")


def test_feet_are_converted_and_that_is_told(caplog):
    assert load_ship(FAULTS / "ship-in-feet.toml").description.hull.draught_m == pytest.approx(10.9728)
    assert "hull.draught_m is 10.9728, converted from 36 ft" in caplog.text
    assert load_ship(FAULTS / "unit-in-value.toml").description.hull.length_m == 180


@pytest.mark.parametrize(
    ("old", "new", "part", "key", "value"),
    [
        ("power_kw = 8000", "power_hp = 10000", "engine", "power_kw", 7457),
        ("power_kw = 8000", "power_kw = 8 MW # at the brake", "engine", "power_kw", 8000),
        ("speed_kn = 14.5", "Speed kts: 14", "service", "speed_kn", 14),
        ("speed_kn = 14.5", "speed_ms = 7.2", "service", "speed_kn", 13.9957),
        ("draught_m = 11", "draft_fathoms = 6", "hull", "draught_m", 10.9728),
        ("draught_m = 11", "draught_m = 36' 6\"", "hull", "draught_m", 11.1252),
        ("volume_m3 = 50000", "volume_m3 = 50 000", "hull", "volume_m3", 50000),
        ("volume_m3 = 50000", "volume_m3 = 50 000 m³", "hull", "volume_m3", 50000),
        ("volume_m3 = 50000", "displacement_lt = 50000", "hull", "displacement_t", 50802.3),
        ("gm_m = 2.5", "gm_m = .72", "hull", "gm_m", 0.72),
        ("gm_m = 2.5", "gm_m = 2,5 m", "hull", "gm_m", 2.5),
    ],
)
def test_figures_in_other_units_and_forms(tmp_path, old, new, part, key, value):
    described = load_ship(saved(tmp_path, SHIP.replace(old, new))).description
    assert getattr(getattr(described, part), key) == pytest.approx(value, rel=1e-5)


@pytest.mark.parametrize(
    ("new", "words"),
    [
        ("draugt_ft = 36", "line 8.*Did you mean 'draught_ft'"),
        ("draught_kn = 36", "'kn' is no unit for it"),
        ("draught = 36", "Name its unit"),
        ("draught_m = 11 kn", "line 8.*'kn' is no unit for this figure"),
        ("draught_m = 11\ndraught_ft = 36", "given twice"),
        ("draught_ft = 360", "line 8.*does not suit"),
        ("draught_m = 11\ndraught_m = 12", "line 9: 'draught_m = 12' is given twice"),
        ("draught_m 11", "line 8: 'draught_m 11' has no = sign"),
        ("draught_m =", "line 8.*has no value"),
        ('draught_m = "11', "line 8.*quote that is not closed"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(tmp_path, new, words):
    with pytest.raises(InputError, match=words):
        load_ship(saved(tmp_path, SHIP.replace("draught_m = 11", new)))


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("090°", "deg", 90), ("090°T", "deg", 90), ("NW", "deg", 315), ("5 cables", "m", 926), ("4:19", "s", 259),
        ("4 min 19 s", "s", 259), ("59 °F", "c", 15), ("490.5 kN", "t", 50), ("30 °/min", "deg_s", 0.5),
        ("1e3", "m", 1000), ("-2 ft 6 in", "m", -0.762), ("100 m2", "m2", 100), ("15 %", "percent", 15),
    ],
)  # fmt: skip
def test_measures(text, unit, value):
    assert parse_measure(text, unit) == pytest.approx(value)


@pytest.mark.parametrize(
    "text", ["122°25.4'W", "W122°25.4'", "122 25,4 w", "122° 25′ 24″ W", "122-25.4W", "122°25'.4W", "−122°25.4'"]
)
def test_longitudes(text):
    assert parse_position(text, "lon") == pytest.approx(-122.42333333)


@pytest.mark.parametrize("text", ["122°25.4'W", "47°66'N", "-47°16'S", "47.5°16'N", "north"])
def test_what_is_no_latitude(text):
    with pytest.raises(ValueError, match="Write it as"):
        parse_position(text, "lat")


def test_positions_in_a_scenario_and_after_an_option(tmp_path):
    quoted = 'ship = "mariner"\n[start]\nlat = "47°16\'12"N"\nlon = "122°25.4\'W"\nheading_deg = 090°\n'
    for path in (FAULTS / "degrees-and-minutes.toml", saved(tmp_path, quoted)):
        start = load_scenario(path).spec.start
        assert (start.lat, start.lon) == pytest.approx((47.27, -122.423333))
    assert start.heading_deg == 90
    harbour = SAMPLES / "harbour-1.geojson"
    plain, worded = (
        deadslow("sound", harbour, "--lat", lat, "--lon", lon, "--json")
        for lat, lon in (("50.005", "-0.005"), ("50°00.3'N", "0°00.3'W"))
    )
    assert json.loads(worded.stdout) == json.loads(plain.stdout)
    refused = deadslow("sound", harbour, "--lat", "50°00.3'W", "--lon", "0")
    assert (refused.returncode, "N or S" in refused.stderr) == (2, True)


def test_an_option_takes_a_unit():
    done = deadslow("trial", "mariner", "initial", "--speed-kn", "5 m/s", "--rudder", "10°", "--json")
    assert json.loads(done.stdout)["speed_kn"] == pytest.approx(9.7192, rel=1e-4)


def test_curly_quotes_wherever_they_stand(tmp_path):
    assert load_scenario(FAULTS / "curly-quotes.toml").spec.events[0].order == ("midships", "slow ahead")
    text = 'a = [\n  „one“, # it’s\n  ‘pilot’s’,\n]\nb = """\nc = “kept”\n"""\nd = "say “so”"\ne = {f = “g”, h = True}'
    assert read_toml(saved(tmp_path, text)).data == {
        "a": ["one", "pilot’s"], "b": "c = “kept”\n", "d": "say “so”", "e": {"f": "g", "h": True},
    }  # fmt: skip


@pytest.mark.parametrize("name", ["tanker", "new", "Unloaded"])
def test_a_path_with_backslashes(tmp_path, name):
    (tmp_path / "ships").mkdir()
    shutil.copy(SAMPLES / "ship-1.toml", tmp_path / "ships" / f"{name}.toml")
    text = (FAULTS / "windows-path.toml").read_text().replace("tanker", name)
    assert load_scenario(saved(tmp_path, text)).ship.name == "Example"


@given(st.text("ab01.,°'\"“”‘’[]{}#=: \\\n-m", max_size=30))
def test_any_value_is_read_or_refused(tmp_path_factory, value):
    path = saved(tmp_path_factory.getbasetemp(), f"first = 1\nkey = {value}")
    try:
        assert read_toml(path).data["first"] == 1
    except InputError as error:
        assert "own.toml, line" in str(error)


@pytest.mark.parametrize(("column", "value"), [("depth_fathoms", 6), ("Depth (ft)", 36), ("depth_m", "36 ft")])
def test_a_harbours_depths_in_other_units(tmp_path, caplog, column, value):
    square = {"type": "Polygon", "coordinates": [[[0, 50], [0.002, 50], [0.002, 50.002], [0, 50.002], [0, 50]]]}
    area = {"properties": {"kind": "depth", column: value}, "geometry": square}
    assert load_harbour(saved(tmp_path, json.dumps({"features": [area]}))).depth_at(0, 0) == pytest.approx(10.9728)
    assert "depth_m is converted from" in caplog.text
