"""A wide harbour is as fine as a small one wherever she is."""

import numpy as np
import pytest
import shapely

from render.radar.echoes import is_ground
from sim import load_harbour
from sim.harbour.bathymetry import depths
from sim.harbour.bathymetry.bottom import depth_of, land_of, nearest_nodes
from sim.harbour.quays import bollards_of
from tests.yard import SAMPLES, feature, harbour, launch, sail

FAR_ROCKS = [feature(shapely.box(at, at, at + 50, at + 50), "depth", depth_m=1) for at in (-13_000, 13_000)]
SHORE = [
    feature(shapely.box(-500, 60, 500, 90), "quay"),
    feature(shapely.box(-500, -200, 500, -70), "depth", depth_m=4),
    feature(shapely.box(700, 0, 700.5, 100), "depth", depth_m=2),
]


@pytest.fixture(scope="module")
def wide():
    return harbour(*SHORE, *FAR_ROCKS, depth_m=12)


def test_she_clears_a_rock_in_a_harbour_60_km_wide_and_strikes_it_when_she_should(mariner):
    where = load_harbour(SAMPLES / "faults" / "wide-harbour.geojson")
    for east_m, strikes in ((-25, False), (10, True)):
        simulation, clearances = launch(mariner, where, east_m=east_m, speed_kn=4, telegraph="dead slow ahead"), []
        for _ in range(50):
            simulation.advance(200)
            clearances.append(simulation.state().ukc_m)
        assert (min(clearances) < 0) == strikes
    assert where.waters.bottom.tiles.nbytes < 20e6


def test_a_quay_is_sheer_and_a_thin_ledge_is_not_lost(wide):
    bottom = wide.waters.bottom
    assert [land_of(bottom, 0, east) for east in (57, 63, 93)] == [0, 1, 0]
    assert [depth_of(bottom, 0, east) for east in (-73, -67, 60, 75)] == [4, 12, 12, 12]
    assert depth_of(bottom, 700.25, 50) < 7
    depth, land = nearest_nodes(bottom, np.array([[0.0, -73], [0, -67], [0, 63], [1e6, 0]]))
    assert (depth.tolist(), land.tolist()) == ([4, 12, 12, 12], [0, 0, 1, 0])


def test_banks_bollards_and_radar_are_as_in_a_small_harbour(wide, mariner):
    small = harbour(*SHORE, depth_m=12)
    in_wide, in_small = (sail(mariner, where, seconds=30, speed_kn=6) for where in (wide, small))
    assert abs(in_small.rot_deg_min) > 0.1
    assert in_wide.rot_deg_min == pytest.approx(in_small.rot_deg_min, rel=0.1)
    assert bollards_of(wide) == bollards_of(small)
    bottom = wide.waters.bottom
    row, column = -bottom.mesh.north / bottom.finest, -bottom.mesh.east / bottom.finest
    assert [is_ground(bottom, row, column + east / bottom.finest) for east in (55, 65)] == [False, True]


def test_a_shoal_sounding_is_not_smoothed_away():
    around = [feature(shapely.Point(n, e), "sounding", depth_m=15) for n in (-60, 60) for e in (-60, 60)]
    bottom = harbour(feature(shapely.Point(0, 0), "sounding", depth_m=3), *around, *FAR_ROCKS).waters.bottom
    assert depth_of(bottom, 0, 0) == pytest.approx(3, abs=1)
    assert depth_of(bottom, 30, 0) == pytest.approx(9, abs=0.2)


def test_too_much_shore_is_gridded_coarser_with_a_remark(monkeypatch, tmp_path, caplog):
    monkeypatch.setenv("DEADSLOW_CACHE", str(tmp_path))
    monkeypatch.setattr(depths, "MOST_TILES", 400)
    bottom = harbour(*SHORE, *FAR_ROCKS, depth_m=12).waters.bottom
    assert len(bottom.tiles) <= 400
    assert f"gridded at {bottom.finest:g} m" in caplog.text
