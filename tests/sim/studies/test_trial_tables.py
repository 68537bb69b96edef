"""Tables of trial figures, as people keep them."""

import datetime
import json
import re

import openpyxl
import pytest

from sim import InputError, load_ship
from sim.files.document import read_toml
from sim.ship.estimates import form_of
from sim.studies import trials
from sim.studies.fit.fitting import fitted_file_text, gather_figures
from sim.studies.fit.measurements import read_measurements
from sim.studies.papers.extrapolate.model_test import Prototype, read_model_test
from sim.studies.trials import TrialConditions
from tests.yard import SAMPLES, deadslow

FAULTS = SAMPLES / "faults"
HEADER = "manoeuvre,quantity,value,unit"


def table(folder, *rows):
    (folder / "t.csv").write_text("\n".join(rows), "utf-8")
    return folder / "t.csv"


def sailed(path, ship):
    return [tuple(measured.manoeuvres[0]) for measured in read_measurements(path, ship)]


def test_usual_titles_are_read_and_every_default_is_named(tanker, caplog):
    assert sailed(FAULTS / "fit-other-headers.csv", tanker) == [("turn", -20, 20, None, None)]
    assert "line 2: no speed is given, so it is her service speed, 14.5 kn" in caplog.text
    assert "line 2: no depth is given" in caplog.text
    assert sailed(FAULTS / "fit-speed-in-kts.csv", tanker) == [("turn", 35, 35, 8, None)]
    assert "no rudder angle is given, so it is 35°" in caplog.text
    assert "no side is given" in caplog.text


@pytest.mark.parametrize(
    "rows",
    [
        ("Test,Helm,P/S,Initial speed (kn),h/T,Figure,Result,uom,Wind", "turn,20,P,8,1.5,advance,2000,ft,SW 4"),
        (
            "Trial;Rudder [°];Speed, km/h;Water depth (ft);Parameter;Value (m);Wind",
            "turn;-20;14,816;54,134;advance;609,6;",
        ),
        ("manoeuvre,quantity,value,Wind", "Turning circle (20° left rudder) at 8 knots in 16.5 m,Advance,2000 ft,"),
    ],
)
def test_other_titles_and_units_are_read_and_kept_in_her_file(tanker, tmp_path, caplog, rows):
    document = read_toml(SAMPLES / "ship-1.toml")
    evidence = gather_figures(document, tanker, table(tmp_path, *rows))
    assert "not read: 'Wind'" in caplog.text
    (tmp_path / "out.toml").write_text(fitted_file_text(document, {}, evidence), "utf-8")
    stored = gather_figures(read_toml(tmp_path / "out.toml"), load_ship(tmp_path / "out.toml"), None)
    for (measured,) in (evidence.measurements, stored.measurements):
        assert measured.manoeuvres[0][1:] == pytest.approx((-20, 20, 8, 1.5), rel=1e-4)
        assert measured.value == pytest.approx(609.6 / 180)


def test_every_word_of_a_manoeuvre_counts(tanker, tmp_path):
    assert sailed(FAULTS / "fit-worded-manoeuvres.csv", tanker) == [
        ("turn", -35, 35, None, None), ("turn", 35, 35, 12, None), ("zigzag", -10, 10, None, None),
        ("coast", 35, 0, None, None), ("stop", 35, 35, 8, None),
    ]  # fmt: skip
    rows = (
        "Zig-zag 20°/10° stbd h/T=1.3,1st overshoot,8,deg", "inertia stop from 12 to 4 kts,time,4:19,",
        "hard-a-port turn,advance,3,L", "stop from going astern at 3 kn,track reach,1,L",
    )  # fmt: skip
    assert sailed(table(tmp_path, HEADER, *rows), tanker) == [
        ("zigzag", 20, 10, None, 1.3), ("coast", 35, 4, 12, None), ("turn", -35, 35, None, None),
        ("stop", 35, 35, -3, None),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ((HEADER, "Williamson turn,advance,3,L"), "'williamson' in"),
        ((HEADER, "turn in ballast,advance,3,L"), "'ballast' in"),
        ((HEADER, "stern thruster turn,time to 90,200,s"), "'stern' in"),
        ((HEADER, "turn in shallow water,advance,3,L"), "depth_ratio: is needed"),
        ((HEADER, "turn,advance (ft),600,m"), "both as m and as ft"),
        ((HEADER, "turn,advance,600,"), "Give a distance its unit"),
        ((f"{HEADER},side", "port turn,advance,3,L,starboard"), "both sides"),
        ((f"{HEADER},speed_kn", "turn at 8 kn,advance,3,L,12"), "both 12 and 8"),
        ((f"{HEADER},Speed (mach)", "turn,advance,3,L,12"), "'mach' is no unit"),
        (
            (f"{HEADER},source", 'turn,advance,3,L,"a', "turn,transfer,2,L,b", 'stop,track reach,9,L,c"'),
            "line 2: opens",
        ),
        ((f"{HEADER},source,side", "turn,advance,3,L,a,port", 'turn,transfer,2,L,"b,port'), "line 3: opens"),
    ],
)
def test_a_row_that_is_in_doubt_is_refused(tanker, tmp_path, rows, words):
    with pytest.raises(InputError, match=re.escape(words)):
        read_measurements(table(tmp_path, *rows), tanker)


def test_no_row_vanishes(tanker, tmp_path, caplog):
    with pytest.raises(InputError, match="line 2: opens a quote"):
        read_measurements(FAULTS / "fit-open-quote.csv", tanker)
    assert len(read_measurements(FAULTS / "fit-numbered-runs.csv", tanker)) == 3
    rows = (f"{HEADER},source", 'turn,advance,3,L,"a note,\nof two lines"', "#turn,transfer,2,L,", "# a remark")
    assert len(read_measurements(table(tmp_path, *rows), tanker)) == 1
    assert "lines 4, 5: taken as a comment" in caplog.text


def workbook(folder, *rows):
    book = openpyxl.Workbook()
    for row in (("Sea trials",), (), HEADER.split(","), *rows):
        book.active.append(row)
    book.create_sheet("Weather")
    book.save(folder / "t.xlsx")
    return folder / "t.xlsx"


def test_a_workbooks_first_sheet_is_read(tanker, tmp_path, caplog):
    path = workbook(tmp_path, ("port turn", "advance", 3.125, "L"), ("turn", "transfer", "1,5", "L"))
    assert [(m.row.line, m.value) for m in read_measurements(path, tanker)] == [(4, 3.125), (5, 1.5)]
    assert "not 'Weather'" in caplog.text
    path.write_bytes(path.read_bytes()[:900])
    with pytest.raises(InputError, match="not a workbook that can be read"):
        read_measurements(path, tanker)


@pytest.mark.parametrize(("cell", "words"), [("=4*60", "a formula with no result"), (datetime.time(4, 19), "a date")])
def test_a_cell_that_holds_no_figure_is_refused(tanker, tmp_path, cell, words):
    with pytest.raises(InputError, match=f"line 4.*{words}"):
        read_measurements(workbook(tmp_path, ("stop", "time to stop", cell, "s")), tanker)


@pytest.mark.parametrize(("title", "cell"), [("Water temp (°C)", 25), ("Temperature, °F", 77), ("tw", 25)])
def test_a_model_tests_temperature_is_read(tanker, tmp_path, title, cell):
    ship = Prototype(form_of(tanker.description.hull), 180, 8000)
    test = read_model_test(table(tmp_path, f"V (m/s);Drag (kgf);{title}", f"1.2;2.5;{cell}"), ship, 30)
    assert (test.temperature[0], test.resistance[0]) == pytest.approx((25, 24.525))


@pytest.mark.thorough
@pytest.mark.parametrize("options", [("--speed-kn", 4, "--depth-ratio", 1.2), ("--speed-kn", 10), ("--depth-ratio", 3)])
def test_there_is_no_imo_verdict_outside_the_standards_conditions(options):
    figures = json.loads(deadslow("trial", "coastal-tanker", "imo", *options, "--json").stdout)
    assert {figures["met"], *(criterion["met"] for criterion in figures["criteria"])} == {None}
    assert "not the standard's conditions" in figures["notes"][0]


@pytest.mark.thorough
def test_the_cards_shallow_circle_is_that_of_the_trial(mariner, tmp_path):
    deadslow("card", "mariner", "-o", tmp_path / "card.html")
    words = re.sub(r"<[^>]+>", " ", (tmp_path / "card.html").read_text("utf-8"))
    speed, *_, diameter = re.search(r"Depth 1.2 × draught\s+\S+ to starboard((?:\s+\S+){4})", words)[1].split()
    turn = trials.turning_circle(mariner, 35, TrialConditions(float(speed), 1.2), circles=0.6)
    assert float(diameter.replace(",", "")) == pytest.approx(turn.figures["tactical_diameter_l"] * 160.934, abs=2)
