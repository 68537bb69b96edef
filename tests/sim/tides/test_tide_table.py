"""A tide table gives the same tide however it was published or saved, or else says what is wrong."""

import datetime
import math
import re

import numpy as np
import openpyxl
import pytest

from sim.base.errors import InputError
from sim.physics.tide import tidal_stream, tide_height, tide_of
from sim.setting import Tide
from sim.tides.tide_table import read_tide_table

HOUR = 3600
START = "2026-03-14 22:00"
TURNS = [  # and the run starts at the second
    (datetime.datetime(2026, 3, 14, 15, 48), 4.2, "H"),
    (datetime.datetime(2026, 3, 14, 22, 0), 0.6, "L"),
    (datetime.datetime(2026, 3, 15, 4, 0), 4.2, "H"),
    (datetime.datetime(2026, 3, 15, 10, 24), 1.2, "L"),
]


@pytest.fixture
def read(tmp_path):
    def read(text, start=START, run_s=6 * HOUR, **keys):
        path = tmp_path / "tides.csv"
        if text:
            path.write_text(text, encoding="utf-8")
        packed = read_tide_table(path, Tide(**keys), start, run_s, has_streams=False).packed
        tide = tide_of(Tide(packed=packed))

        def height(hours):
            return tide_height(*tide, hours * HOUR)

        height.stream = lambda hours: tidal_stream(*tide, hours * HOUR)
        return height

    return read


def table(header, row, turns=TURNS):
    rows = (row.format(t=t, m=m, ft=m / 0.3048, cm=100 * m, kind=kind) for t, m, kind in turns)
    return "\n".join([header, *rows]) + "\n"


def series(minutes, hours=13, first=datetime.datetime(2026, 3, 14, 19), digits=3):
    """Of a tide that is low, at 0.6 m, at the start."""
    times = [first + datetime.timedelta(minutes=minutes * step) for step in range(hours * 60 // minutes + 1)]
    since = [(time - TURNS[1][0]).total_seconds() for time in times]
    heights = [round(2.4 - 1.8 * math.cos(math.pi * own / (6 * HOUR)), digits) for own in since]
    return [(time, height, "") for time, height in zip(times, heights, strict=True)]


NOAA = """NOAA/NOS/CO-OPS
Disclaimer: These data are based upon the latest information available, and may differ from the published tide tables.
Daily Tide Predictions
StationName: Somewhere, Some Bay
Stationid: 9400000
From: 20260314 00:00 - 20260315 23:59
Units: Feet
Time Zone: LST_LDT
Datum: MLLW

"""
ISO = "{t:%Y-%m-%d %H:%M},{m}"
LAYOUTS = {
    "plain": table("time,height_m", ISO),
    "no header": table("", ISO),
    "NOAA annual": table(
        NOAA + "Date \t\tDay\tTime\tPred(Ft)\tPred(cm)\tHigh/Low",
        "{t:%Y/%m/%d\t%a\t%I:%M %p}\t{ft:.2f}\t\t{cm:.0f}\t\t{kind}",
    ),
    "NOAA daily": table(NOAA + "Date \t\tDay\tTime\tPred\tHigh/Low", "{t:%Y/%m/%d\t%a\t%I:%M %p}\t{ft:.2f}\t{kind}"),
    "NOAA in spaces": table(
        NOAA + "Date     Day  Time  Pred(Ft) Pred(cm) High/Low", "{t:%Y/%m/%d  %a  %I:%M %p}  {ft:.2f} {cm:.0f} {kind}"
    ),
    "NOAA levels": table(
        '"Date","Time (GMT)","Predicted (ft)","Preliminary (ft)","Verified (ft)"',
        '"{t:%Y/%m/%d}","{t:%H:%M}","{ft:.3f}","-","-"',
    ),
    "zone": table("time,level (m)", "{t:%Y-%m-%dT%H:%M:%S}+01:00,{m}"),
    "units below": table("time,water_level\nUTC,cm", "{t:%Y-%m-%dT%H:%M:%S}Z,{cm:.0f}"),
    "month first": table("Date Time,Height (feet)", "{t:%m/%d/%y %I:%M%p},{ft:.2f}"),
    "Admiralty": table("Date,Time,Height (m),HW/LW", "{t:%d/%m/%Y,%H%M},{m},{kind}W"),
    "nautical hours": table("Date,Time (hrs),Ht m", "{t:%d-%b-%y,%H%M},{m}"),
    "words": table("Tide,When,Height", '{kind},"{t:%A, %B %d, %Y %I:%M %p}",{m} m'),
    "no year": table("Day,Time,Metres", "{t:%a %d %b,%H.%M},{m}"),
    "German": re.sub(r"\.(\d;)", r",\1", table("Datum;Uhrzeit;Höhe [m];Art", "{t:%d.%m.%Y;%H:%M};{m};{kind}W")),
    "French": table("Date;Heure;Hauteur (m);Coeff", "{t:%d/%m/%Y;%Hh%M};{m};95"),
    "parts": table("year,month,day,hour,minute,height_m", "{t:%Y,%m,%d,%H,%M},{m}"),
    "compact": table("timestamp,height_m", "{t:%Y%m%d%H%M},{m}"),
    "times alone": table("Time,Height (m)", "{t:%H%M},{m}"),
    "newest first": table("time,height_m", ISO, TURNS[::-1]),
    "height first": table("height_m,time", "{m},{t:%Y-%m-%d %H:%M}"),
    "remarks": table("# From the harbour master\ntime,height_m", ISO + "\n,\n# checked") + "time,height_m\nThe end\n",
    "a row a day": "Date,Time,m,Time,m,Time,m\n14/03/2026,1548,4.2,2200,0.6,,\n15/03/2026,400,4.2,1024,1.2,-,-\n",
    "columns of each": "Date,LW time,LW height (m),HW time,HW height (m)\n"
    "2026-03-14,22:00,0.6,15:48,4.2\n2026-03-15,10:24,1.2,04:00,4.2\n",
    "a height under either": "Date,Time,High (m),Low (m)\n"
    "2026-03-14,15:48,4.2,\n,22:00,,0.6\n2026-03-15,04:00,4.2,\n,10:24,,1.2\n",
}  # fmt: skip


def assert_rises_by_twelfths(height):
    assert [height(hour) for hour in (0, 2, 3, 4, 6)] == pytest.approx([0.6, 1.5, 2.4, 3.3, 4.2], abs=0.003)
    assert height(1) == pytest.approx(0.6 + 3.6 / 12, abs=0.07)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_high_and_low_waters_are_joined_as_the_rule_of_twelfths_has_it(read, layout):
    height = read(LAYOUTS[layout])
    assert_rises_by_twelfths(height)
    assert height(9.2) == pytest.approx(2.7, abs=0.003)


def test_a_workbook_has_dates_and_times_of_its_own(read, tmp_path):
    for rows in ([(t.date(), t.time(), m) for t, m, _ in TURNS], [(t, kind, m) for t, m, kind in TURNS]):
        book = openpyxl.Workbook()
        for row in (["Tides"], ["Date", "Time" if rows[0][1] != "H" else "Type", "Height (m)"], *rows):
            book.active.append(row)
        book.save(tmp_path / "tides.csv")
        assert_rises_by_twelfths(read(""))


@pytest.mark.parametrize(("title", "unit"), [("time_s", 1), ("Elapsed (min)", 60), ("hours", HOUR)])
def test_elapsed_times_count_from_the_start_or_from_so_far_into_them(read, title, unit):
    text = f"{title},height_m\n0,0.6\n{6 * HOUR / unit},4.2\n{12.5 * HOUR / unit},1.2\n"
    assert_rises_by_twelfths(read(text, start=""))
    assert read(text, start="2 h")(0) == pytest.approx(1.5)


@pytest.mark.parametrize(("minutes", "within"), [(6, 0.002), (60, 0.03)])
def test_a_series_is_followed_smoothly(read, minutes, within):
    height, hours = read(table("time,height_m", ISO, series(minutes))), np.linspace(0, 6, 61)
    assert list(map(height, hours)) == pytest.approx(2.4 - 1.8 * np.cos(np.pi * hours / 6), abs=within)
    assert list(map(height.stream, hours)) == pytest.approx(np.sin(np.pi * hours / 6), abs=0.06)


def test_a_series_is_never_overshot(read):
    height = read("time_h,height_m\n0,1\n1,1\n2,3\n3,3\n4,3\n", start="", run_s=4 * HOUR)
    heights = [height(hour) for hour in np.linspace(0, 4, 81)]
    assert (min(heights), max(heights)) == pytest.approx((1, 3))


def test_coarse_rounding_does_not_make_the_stream_pulse(read):
    height, hours = read(table("time,height_m", ISO, series(6, digits=1))), np.linspace(0, 6, 121)
    assert list(map(height.stream, hours)) == pytest.approx(np.sin(np.pi * hours / 6), abs=0.15)


def test_the_stream_goes_by_the_rate_of_rise(read):
    stream = read(LAYOUTS["plain"]).stream
    assert [stream(hour) for hour in (0, 1, 3, 6, 9.2)] == pytest.approx([0, 0.5, 1, 0, -3 / 6.4 / 0.6], abs=1e-3)
    assert read(LAYOUTS["plain"], spring_range_m=7.2).stream(3) == pytest.approx(0.5 * 12.42 / 12, abs=1e-3)


def test_a_start_with_a_zone_is_brought_to_the_tables(read):
    assert_rises_by_twelfths(read(LAYOUTS["zone"], start="2026-03-14T21:00Z"))
    assert_rises_by_twelfths(read(LAYOUTS["NOAA levels"], start="2026-03-14 15:00 PDT"))
    assert_rises_by_twelfths(read(LAYOUTS["plain"], start="2026-03-15 05:00 UTC", utc_offset_h=-7))


def test_a_time_of_day_will_do_where_the_table_has_it_once(read):
    assert read(LAYOUTS["plain"], start="1:00 am")(0) == pytest.approx(2.4)
    assert read(LAYOUTS["times alone"], start="0100")(0) == pytest.approx(2.4)


@pytest.mark.parametrize(("day", "clocks"), [("03-08", (0, 1, 3, 4, 5)), ("11-01", (0, 1, 1, 2, 3))])
def test_a_series_goes_evenly_through_a_change_of_the_clocks(read, caplog, day, clocks):
    rows = "".join(f"2026-{day} {clock:02}:00,{0.5 * hour}\n" for hour, clock in enumerate(clocks))
    assert read("time,height_m\n" + rows, f"2026-{day} 00:30", 3 * HOUR)(3) == pytest.approx(1.75)
    assert read("", f"2026-{day} {clocks[3]:02}:00", HOUR)(0.5) == pytest.approx(1.75)
    assert "line 4: the clocks are taken to go" in caplog.text


def test_keys_settle_what_the_file_leaves_in_doubt(read):
    assert_rises_by_twelfths(read(table("Date Time, Prediction", "{t:%Y-%m-%d %H:%M},{ft:.3f}"), unit="ft"))
    text = "date,time,height_m\n03/04/2026,00:00,0.6\n03/04/2026,06:00,4.2\n"
    assert_rises_by_twelfths(read(text, "2026-04-03 00:00", date_order="day first"))
    assert_rises_by_twelfths(read(text, "2026-03-04 00:00", date_order="month first"))
    assert read(LAYOUTS["plain"], datum_m=2)(0) == pytest.approx(2.6)


def without(turns, *places):
    return [turn for place, turn in enumerate(turns) if place not in places]


MORE = [*TURNS, (datetime.datetime(2026, 3, 15, 16, 30), 4.4, "H")]
FAULTS = {
    "line 2: 03/04 could have the day or the month first.*date_order": "date,time,m\n03/04/26,0:00,1\n03/04/26,6:00,4",
    "line 1: 'Prediction' names no unit": table("Date Time, Prediction", ISO),
    "line 1: 'height' names no unit": table("time,height", "{t:%Y-%m-%d %H:%M},{cm}"),
    "line 2: 420.0 makes a tide of 420 m": table("time,height_m", "{t:%Y-%m-%d %H:%M},{cm}"),
    "line 4: a high water is missing since line 3": table("time,m,type", ISO + ",{kind}", without(MORE, 2)),
    "line 4: it rises twice running": table("time,m", ISO, without(MORE, 2)),
    "line 4: 2026-03-14 22:00 is not after the 2026-03-15 04:00": table("time,m", ISO, [MORE[i] for i in (0, 2, 1, 3)]),
    "line 2: the table does not cover the start, 2026-03-14 22:00": table("time,m", ISO, TURNS[2:]),
    "line 7: the table ends before the run does.*at most 7200": table("time,m", ISO, series(60, hours=5)),
    "line 6: no height is given for 5 hours": table("time,m", ISO, without(series(60), 4, 5, 6, 7)),
    "line 3: '2026-03-14 25:00' is not a date or time": LAYOUTS["plain"].replace("22:00", "25:00"),
    "line 4: there is no such date": LAYOUTS["plain"].replace("03-15 04", "02-30 04"),
    "line 3: 'height_m': 'O.6' is not a number": LAYOUTS["plain"].replace("0.6", "O.6"),
    "line 2: has more cells than the header": LAYOUTS["plain"].replace(".", ","),
    "line 3: opens a quote": LAYOUTS["plain"].replace("0.6", '"0.6'),
    "line 1: 'time' has plain numbers": "time,height_m\n0,1\n600,2\n",
    "no rows of figures": "time,height_m\n",
}  # fmt: skip


@pytest.mark.parametrize("message", FAULTS)
def test_what_is_wrong_is_told_with_its_line(read, message):
    with pytest.raises(InputError, match=f"tides.csv(, |: has ){message}"):
        read(FAULTS[message])


def test_what_is_assumed_or_passed_over_is_noted(read, caplog):
    later = [(datetime.datetime(2026, 3, 15, 22, 50), 0.9, "L")]
    height = read(table("Datum: MSL\ntime,height,type,moon", ISO + ",{kind},full", TURNS + later))
    assert height(20) == pytest.approx(1.2)  # it stands where the table stops being sound
    for note in ("taken to be in m", "line 7: a high water is missing", "from MSL", "not read: 'moon'"):
        assert note in caplog.text


@pytest.mark.thorough
def test_of_a_year_at_six_minutes_only_the_days_about_the_run_are_kept(tmp_path):
    path = tmp_path / "year.csv"
    path.write_text(table("Date Time, Prediction", ISO, series(6, 8760, datetime.datetime(2026, 1, 1))))
    packed = read_tide_table(path, Tide(unit="m"), START, HOUR, has_streams=False).packed
    assert tide_height(*tide_of(Tide(packed=packed)), 3 * HOUR) == pytest.approx(2.4)
    assert len(packed) < 15_000
