"""Land and water, from maps with the faults that real ones have."""

import pytest
import shapely
from pytest import approx

from sim import InputError
from tests.sim.importers.osm.sketch import COAST, seamark, square

RIVER = {"natural": "water", "water": "river"}


def test_land_is_on_the_left_of_ways_in_any_order_with_islands_and_lagoons(sketch):
    for start, end in ((300, 1500), (-1500, -300), (-300, 300)):
        sketch.way([(start, 0), (end, 0)], COAST)
    island = sketch.way(square(0, -500, 200), COAST)
    sketch.multipolygon({"place": "islet"}, [island])
    sketch.way(square(0, 500, 100)[::-1], COAST)
    port = sketch.read()
    assert [port.is_water(0, north) for north in (-800, -500, -100, 100, 500)] == [True, False, True, False, True]
    assert port.hectares == approx(200 - 4 + 1, abs=0.05)
    assert "coastline" not in port.told


def test_coastline_that_ends_inside_the_box_is_carried_on_to_its_edge(sketch):
    sketch.way([(-300, 400), (300, 400)], COAST)
    port = sketch.read()
    assert port.hectares == approx(280, abs=0.1)
    assert "carried straight to the edge: 701 m from" in port.told


def test_loose_end_is_carried_round_a_town_and_not_through_it(sketch):
    sketch.way([(-1500, 0), (0, 0)], COAST)
    sketch.town(400, -600)
    port = sketch.read()
    assert not port.is_water(500, -500) and port.is_water(-500, -500)


def test_two_shores_that_stop_side_by_side_go_on_as_a_channel(sketch):
    sketch.way([(-1500, 300), (500, 300)], COAST)
    sketch.way([(500, -300), (-1500, -300)], COAST)
    assert sketch.read().hectares == approx(120, abs=0.1)


def test_gaps_and_missing_nodes_are_bridged(sketch):
    sketch.way([(-1500, 0), (-600, 0)], COAST)
    sketch.way([(-595, 0), (-200, 0), (0, 0), (200, 0), (1500, 0)], COAST)
    sketch.missing.add((0, 0))
    port = sketch.read()
    assert port.hectares == approx(200, abs=0.1)
    assert "straight lines: 2, the widest of 400 m" in port.told


def test_reversed_way_and_reversed_island_are_outvoted(sketch):
    for ends in ((-1500, -200), (200, -200), (200, 1500)):
        sketch.way([(east, 0) for east in ends], COAST)
    sketch.way(square(0, -500, 100)[::-1], COAST)
    port = sketch.read()
    assert port.hectares == approx(199, abs=0.1) and port.is_water(0, -100)
    assert "800 m of coastline runs the wrong way round" in port.told


def test_wholly_reversed_coastline_does_not_flood_the_town(sketch):
    sketch.way([(1500, 0), (-1500, 0)], COAST)
    sketch.town(0, 200)
    port = sketch.read()
    assert port.is_water(0, -500) and not port.is_water(-800, 800)


def test_town_on_an_island_whose_coastline_is_missing_stays_dry(sketch):
    sketch.shore().town(-300, 200, across=6)
    sketch.town(0, -600)
    port = sketch.read()
    assert not port.is_water(90, -510) and port.is_water(-500, -500)
    assert "a shore must be missing" in port.told


def test_box_clear_of_the_coastline_is_all_sea_or_has_no_water(sketch):
    sketch.shore()
    assert sketch.read(sketch.box(200, north=-500)).hectares == approx(16, abs=0.05)
    with pytest.raises(InputError, match=r"port\.osm: has no sea, river, canal or large lake within .* --box"):
        sketch.read(sketch.box(200, north=500))


def test_river_port_is_not_flooded_by_a_coastline_outside_its_box(sketch):
    sketch.way([(5000, -3000), (-5000, -3000)], COAST)
    banks = [
        sketch.way([(-1500, 100), (1500, 100), (1500, -100)]),
        sketch.way([(-1500, 100), (-1500, -100), (1500, -100)]),
    ]
    sketch.multipolygon(RIVER, banks, [sketch.way(square(0, 0, 100))])
    sketch.way(square(500, 200.25, 200), {"waterway": "dock"})
    sketch.way(square(-500, 600, 300), {"natural": "water"})
    port = sketch.read()
    assert port.hectares == approx(40 - 1 + 4, abs=0.05)
    assert port.water.covers(shapely.LineString([(500, 0), (500, 250)])), "the dock opens on the river"
    assert port.at("ground", -500, 600)[0]["style"] == "water"


def test_river_whose_relation_the_extract_has_cut_runs_between_its_banks(sketch):
    banks = [sketch.way([(-800, north), (800, north)]) for north in (-700, 700)]
    sketch.multipolygon(RIVER, [*banks, 998, 999], [sketch.way(square(0, 0, 100))])
    sketch.town(0, 750, across=3)
    port = sketch.read()
    assert port.hectares == approx(280 - 1, abs=0.1)
    assert "lacks part of the bank" in port.told


def test_canal_joins_the_sea_through_a_lock_but_not_over_a_weir(sketch):
    sketch.shore()
    for east in (-500, 500):
        sketch.way(square(east, 50, 60), {"natural": "water", "water": "canal"})
        sketch.way([(east, -50), (east, 70)], {"waterway": "canal", "boat": "yes", "width": "24"})
    sketch.way([(450, 10), (550, 10)], {"waterway": "weir"})
    port = sketch.read()
    assert port.water.covers(shapely.box(-511, -50, -489, 70))
    assert not port.is_water(500, 10) and not port.is_water(500, 50)


def test_lake_port_needs_no_coastline_but_a_pond_is_no_port(sketch):
    sketch.way(square(600, 600, 80), {"natural": "water", "water": "pond"})
    with pytest.raises(InputError, match="has no sea"):
        sketch.read()
    sketch.way(square(0, 0, 600), {"natural": "water", "water": "lake"})
    assert sketch.read().hectares == approx(36, abs=0.05)


@pytest.mark.parametrize("half", [None, 20, 300_000])
def test_header_that_is_absent_or_far_from_the_data_gives_way_to_it(sketch, half):
    sketch.shore().town(-100, 100)
    sketch.node((90_000, -70_000), seamark("buoy_lateral", category="port"))
    sketch.header = half and sketch.box(half)
    port = sketch.read()
    west, south, east, north = port.bounds
    assert -4000 < west < -1000 and 1000 < east < 4000 and -2500 < south < -400 and 300 < north < 2500
    assert port.is_water(0, -300) and not port.is_water(0, 200) and not port.of_kind("buoy")


def test_box_is_cut_to_the_map_and_one_that_misses_it_is_refused(sketch):
    port = sketch.shore().read(sketch.box(1000, east=1500))
    assert port.bounds == approx((500, -1000, 1000, 1000), abs=0.1) and "reaches beyond the map" in port.told
    with pytest.raises(InputError, match=r"has nothing in the box .* within 3\.9861,49\.9910,4\.0139,50\.0090"):
        sketch.read(sketch.box(1000, east=9000))
