"""She starts where the file gives a depth."""

import json

import pytest
import shapely

from scenarios.library.free import FreeOptions, free_sailing
from sim import InputError
from tests.yard import SAMPLES, feature, scenario

BASINS = str(SAMPLES / "faults" / "two-basins.geojson")


def saved(folder, *features):
    path = folder / "h.geojson"
    path.write_text(json.dumps({"features": [feature(shapely.Point(0, 0), "harbour"), *features]}))
    return str(path)


def room_at_free_start(path):
    free = free_sailing(FreeOptions(harbour=path))
    place = shapely.Point(free.spec.start.north_m, free.spec.start.east_m)
    (basin,) = free.harbour.touching(place)
    return basin.shape.boundary.distance(place)


def test_a_free_start_is_well_inside_a_basin(tmp_path):
    assert room_at_free_start(BASINS) > 200
    far_apart = [feature(shapely.box(at, at, at + 700, at + 700), "depth", depth_m=12) for at in (-13_000, 13_000)]
    assert room_at_free_start(saved(tmp_path, *far_apart)) > 200


@pytest.mark.parametrize("lon", [0.05, 0.022, -1])
def test_a_given_start_outside_the_basins_is_refused(lon):
    with pytest.raises(InputError, match=r"scenario\.toml: start: .*outside the charted water"):
        scenario(harbour=BASINS, start={"lat": 50.007, "lon": lon})


def test_a_start_in_a_basin_or_in_the_gap_before_a_quay_loads(tmp_path):
    assert scenario(harbour=BASINS, start={"lat": 50.007, "lon": 0.09}).spec.start.lon == 0.09
    water, quay = shapely.box(-400, -400, 400, -20), shapely.box(-400, 20, 400, 60)
    path = saved(tmp_path, feature(water, "depth", depth_m=12), feature(quay, "quay"))
    assert scenario(harbour=path).harbour.depth_at(0, 0) == 12


def test_she_may_come_in_from_just_beyond_a_wide_survey():
    assert scenario(harbour="saltmere", start={"north_m": -9200}).harbour.depth_at(-9200, 0) > 26
    with pytest.raises(InputError, match="outside the charted water"):
        scenario(harbour="saltmere", start={"north_m": -12_000})


def test_soundings_chart_the_water_among_them(tmp_path):
    path = saved(
        tmp_path, *(feature(shapely.Point(p), "sounding", depth_m=12) for p in ((-400, -400), (-400, 400), (400, 0)))
    )
    assert scenario(harbour=path).harbour.depth_at(0, 0) == 12
    with pytest.raises(InputError, match="outside the charted water"):
        scenario(harbour=path, start={"north_m": 2000})
