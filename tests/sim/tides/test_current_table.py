"""A flow model's table gives back the field that it was made from, however its points lie."""

import math

import numpy as np
import pytest

from sim.base.errors import InputError
from sim.base.units import KNOT
from sim.geo.projection import Projection
from sim.physics.surroundings.current import flow_at, flow_of
from sim.setting import Currents
from sim.tides.current_table import read_current_table

CHART = Projection(54.36, 10.16)
SQUARE = np.mgrid[-500:501:100, -500:501:100].reshape(2, -1).T.astype(float)
PROBES = [(0, 0, 0), (450, 130, -220), (900, -260, 75)]  # time, north and east


def field(time, north, east):
    """To the north and to the east. It is linear, so that any interpolation should give it back."""
    return 0.2 + east / 2000 + time / 3000, -0.5 + north / 1000


def table(header, row, places=SQUARE, times=(0, 600, 1200)):
    lines, degrees = [header], CHART.to_degrees(*places.T)
    for t in times:
        for (n, e), (lat, lon) in zip(places, degrees, strict=True):
            v, u = field(t, n, e)
            way, clock = math.degrees(math.atan2(u, v)) % 360, f"{t // 3600:02}:{t // 60 % 60:02}"
            figures = {"kn": math.hypot(u, v) / KNOT, "way": way, "ucm": 100 * u, "vcm": 100 * v}
            lines.append(row.format(t=t, clock=clock, n=n, e=e, lat=lat, lon=lon, u=u, v=v, **figures))
    return "\n".join(lines) + "\n"


@pytest.fixture
def read(tmp_path):
    def read(text, start="", run_s=900, **keys):
        path = tmp_path / "flow.csv"
        path.write_text(text, encoding="utf-8")
        flow = flow_of(Currents(packed=read_current_table(path, Currents(**keys), start, run_s, CHART, (0, 0)).packed))
        return lambda *where: flow_at(flow, *where)

    return read


def assert_is_the_field(current, within=0.002):
    for probe in PROBES:
        assert current(*probe) == pytest.approx((*field(*probe), 1), abs=within)


PLAIN = ("time_s,north_m,east_m,u_ms,v_ms", "{t},{n},{e},{u:.4f},{v:.4f}")
LAYOUTS = {
    "metres": table(*PLAIN),
    "degrees": table("time,lat,lon,u (m/s),v (m/s)", "2026-03-14T{clock}:00Z,{lat:.7f},{lon:.7f},{u},{v}"),
    "set and rate": table(
        "Date,Time,Longitude,Latitude,Speed (knots),Direction (deg)", "14/03/2026,{clock},{lon},{lat},{kn},{way}"
    ),
    "units below": table(
        "time,depth,latitude,longitude,water_u,water_v\nUTC,m,degrees_north,degrees_east,cm s-1,cm s-1",
        "2026-03-14 {clock},0,{lat},{lon},{ucm},{vcm}",
    ),
    "by name": table(
        "Run 7\nnode,time,lat,lon,northward_sea_water_velocity,eastward_sea_water_velocity,wind_speed_kn",
        "n1,{clock},{lat},{lon},{v},{u},12",
    ),
    "decimal commas": table("time_s;lat;lon;u [m/s];v [m/s]", "{t};{lat};{lon};{u:.3f};{v:.3f}").replace(".", ","),
    "spaces": table("time_s north_m east_m u (cm/s) v (cm/s)", "  {t}  {n} {e}   {ucm} {vcm}"),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_columns_and_units_are_known_by_their_titles(read, layout):
    assert_is_the_field(read(LAYOUTS[layout], "2026-03-14 00:00"))


def turned(places, angles):
    points = (places[:, 0] + 1j * places[:, 1]) * np.exp(1j * angles)
    return np.column_stack([points.real, points.imag])


GRIDS = {
    "half-turned": turned(SQUARE, math.pi / 4).round(3),
    "curvilinear": turned(SQUARE, SQUARE[:, 0] / 2000),
    "unstructured": np.random.default_rng(1).uniform(-600, 600, (200, 2)),
    "long cells": turned(np.mgrid[-600:601:300, -500:501:20].reshape(2, -1).T, 0.3),
}


@pytest.mark.parametrize("grid", GRIDS)
def test_points_may_lie_anyhow(read, grid):
    current = read(table(*PLAIN, GRIDS[grid]))
    assert_is_the_field(current)
    assert current(0, 3000, 0) == current(0, 0, -30_000) == (0, 0, 0)


def test_a_projected_grid_is_placed_and_turned_to_true_north(read):
    pyproj = pytest.importorskip("pyproj")
    x, y = pyproj.Transformer.from_crs(4326, 32632, always_xy=True).transform(CHART.lon, CHART.lat)
    rows = "".join(f"{x + e},{y + n},0,{1 + e / 1000}\n" for n, e in SQUARE)
    north, east, _ = read("x,y,u_ms,v_ms\n" + rows, crs="EPSG:32632")(0, 0, 200)
    convergence = (CHART.lon - 9) * math.sin(math.radians(CHART.lat))
    assert math.hypot(north, east) == pytest.approx(1.2, abs=0.003)
    assert math.degrees(math.atan2(east, north)) == pytest.approx(convergence, abs=0.06)


@pytest.mark.parametrize("dry", [",", "NaN,NaN", "-999,-999", "9.96921e+36,9.96921e+36", "--,--", "-99.9,-99.9"])
def test_the_current_falls_to_nothing_at_a_dry_cell(read, dry):
    current = read("north_m,east_m,u_ms,v_ms\n" + "".join(f"{n},{e},{dry if e > 0 else '0,1'}\n" for n, e in SQUARE))
    assert [current(0, 0, east)[0] for east in (0, 50, 100)] == pytest.approx([1, 0.5, 0])


def test_no_current_is_drawn_across_land_that_the_model_leaves_out(read):
    places = np.mgrid[-1000:1001:100, -1000:1001:100].reshape(2, -1).T
    current = read(table(*PLAIN, places[(np.abs(places) > 400).any(axis=1)]))
    assert current(0, 0, 0) == (0, 0, 0)
    assert current(0, 720, 30) == pytest.approx((*field(0, 720, 30), 1), abs=0.002)


def test_the_model_dies_away_beyond_its_edge_and_says_so(read, caplog):
    current = read(table(*PLAIN))
    assert [current(0, 0, east)[2] for east in (500, 550, 600, 9000)] == pytest.approx([1, 0.5, 0, 0])
    assert "Outside it only the harbour's and the weather's currents run" in caplog.text
    read(table(*PLAIN, SQUARE + 2000))
    assert "she starts outside it" in caplog.text


def test_a_table_with_no_time_is_steady_and_one_with_no_place_is_uniform(read):
    steady = read(table("north_m,east_m,u_ms,v_ms", "{n},{e},{u},{v}", times=[0]))
    assert steady(5000, 130, -220) == pytest.approx((*field(0, 130, -220), 1), abs=0.001)
    uniform = read("time_min,rate_kn,set_deg\n0,1,90\n20,3,E\n")
    assert uniform(600, 4000, -700) == pytest.approx((0, 2 * KNOT, 1), abs=0.001)


def test_only_the_runs_time_is_kept(read):
    current = read(table(*PLAIN, times=range(0, 6000, 600)), start="25 min", run_s=600)
    assert current(0, 0, 0)[0] == pytest.approx(field(1500, 0, 0)[0], abs=0.001)
    assert (current(-9000, 0, 0)[0], current(9000, 0, 0)[0]) == pytest.approx((0.6, 1.0), abs=0.001)


METRES = LAYOUTS["metres"]
FAULTS = {
    "line 1: the header has no columns for the current": METRES.replace("v_ms", "salinity"),
    "line 1: the header has half a position": METRES.replace("east_m", "cell"),
    "line 1: 'x' and 'y' are on a grid that is not named": METRES.replace("north_m,east_m", "y,x"),
    "line 1: 'speed' names no unit": table("time_s,north_m,east_m,speed,dir", "{t},{n},{e},{kn},{way}"),
    "line 2: the current comes to 195 kn": table(PLAIN[0], "{t},{n},{e},{ucm},{vcm}"),
    "line 2: 'u_ms': 'fast' is not a number": METRES.replace("-1.0000", "fast", 1),
    "line 2: has no position": METRES.replace("-500.0", "", 1),
    "line 2: has the same time and place as line 365": METRES + "0,-500,-500,1,1\n",
    "line 123: the table ends before the run does": table(*PLAIN, times=(0, 600)),
    "its places all lie on one line": table(*PLAIN, SQUARE[::12]),
    "its nearest place is .* km from her start": table("lon,lat,u,v", "{lat},{lon},{u},{v}", times=[0]),
}


@pytest.mark.parametrize("message", FAULTS)
def test_what_is_wrong_is_told_with_its_line(read, message):
    with pytest.raises(InputError, match=f"flow.csv[,:] {message}"):
        read(FAULTS[message])
