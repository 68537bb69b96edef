"""A route's geometry, and what the check makes of it for a ship."""

import math

import pytest
import shapely

from sim.base.units import KNOT, MILE
from sim.geo.projection import Projection
from sim.geo.route import Route, Waypoint
from sim.navigation.layout import RouteLayout
from sim.navigation.passage import plan_passage
from sim.ship.build import load_ship
from tests.yard import feature, harbour, launch, route_through

HERE = Projection(50, 0)
SHIP = load_ship("mariner")
DRAUGHT = max(SHIP.description.hull.draught_fore_m, SHIP.description.hull.draught_aft_m)


def laid(*places, **figures):
    return RouteLayout(route_through(*places, **figures), HERE, SHIP.hull.length)


def planned(layout, where, knots=6, tide=0.0, ship=SHIP):
    return plan_passage(layout, ship, where, knots * KNOT, (tide, tide))


def test_a_right_angle_worked_by_hand():
    layout = laid((0, 0), (2000, 0), (2000, 2000), radius_nm=500 / MILE, port_nm=30 / MILE, starboard_nm=80 / MILE)
    assert [leg.course_deg for leg in layout.legs] == pytest.approx([0, 90], abs=1e-6)
    assert layout.length == pytest.approx(3000 + 250 * math.pi, rel=1e-3)
    assert layout.progress(700, 50, 0)[:3] == pytest.approx((1, 700, 50), abs=0.1)
    assert [layout.progress(700, east, 0).is_outside for east in (-35, -25, 75, 85)] == [True, False, False, True]
    assert layout.progress(2000, 0, 45).across == pytest.approx(500 - 500 * math.sqrt(2), abs=0.5), "from the arc"
    assert layout.progress(-100, 0, 0).along == pytest.approx(-100, abs=0.1)


def test_where_a_route_comes_back_on_itself_she_is_on_the_leg_that_she_heads_along():
    layout = laid((0, 0), (3000, 0), (0, 10))
    assert (layout.progress(500, 20, 0).to, layout.progress(500, -20, 180).to) == (1, 2)


def test_long_legs_have_their_true_lengths_and_take_the_short_way_round():
    def miles(**figures):
        return RouteLayout(Route("", (Waypoint(60, 150), Waypoint(60, -150, **figures))), HERE, 100).length / MILE

    assert miles() == pytest.approx(60 * 60 * 0.5, rel=0.006)
    assert miles(great_circle=True) == pytest.approx(60 * math.degrees(math.acos(0.875)), rel=0.006)


def test_radii_that_do_not_fit_turns_too_tight_and_a_route_elsewhere_each_get_a_word():
    water = harbour(feature(shapely.box(-5000, -5000, 5000, 5000), "area"))
    misfit, tight = planned(laid((0, 0), (200, 0), (200, 3000), radius_nm=1), water).remarks
    assert "radius of 1.00 NM does not fit the legs, and 200 m is used" in misfit
    assert "cannot turn on 200 m" in tight
    far = planned(laid((90_000, 0), (99_000, 0)), water)
    assert "nowhere on the chart" in far.remarks[0] and not far.least_clearances


@pytest.mark.parametrize(
    ("name", "radius", "side"), [("mariner", 900, 1), pytest.param("kvlcc2", 1400, -1, marks=pytest.mark.thorough)]
)
def test_the_wheel_put_over_at_the_mark_brings_her_onto_the_next_leg(name, radius, side):
    ship, end = load_ship(name), (4000 + 4000 * math.cos(1), side * 4000 * math.sin(1))
    water = harbour(feature(shapely.box(-9000, -9000, 9000, 9000), "area"), depth_m=60)
    layout = laid((0, 0), (4000, 0), end, radius_nm=radius / MILE)
    (over,) = planned(layout, water, 8, ship=ship).wheel_overs
    assert 0.3 < (over.to_waypoint - radius * math.tan(0.5)) / ship.hull.length < 2.5, "she is slow to answer"
    helm = f"{'starboard' if over.helm_deg > 0 else 'port'} {abs(over.helm_deg):.1f}"
    sailing = launch(ship, depth_m=60, orders=[helm], north_m=over.place.real, speed_kn=8)
    body = sailing.live.body
    while side * (body.heading + math.atan2(body.v, body.u)) < 1:
        sailing.advance(50)
    assert abs(layout.progress(body.north, body.east, side * 57).across) < ship.hull.beam / 4


def test_a_shoal_at_the_corridors_edge_is_a_danger_by_her_squat_and_the_tide():
    basin = feature(shapely.box(-500, -900, 2500, 900), "depth", depth_m=30)
    water = harbour(basin, feature(shapely.box(900, 60, 1100, 300), "depth", depth_m=DRAUGHT + 0.8))
    wide, narrow = (laid((0, 0), (2000, 0), port_nm=0.1, starboard_nm=side / MILE) for side in (100, 30))
    (shoal,) = planned(wide, water, 12).dangers
    assert shoal.kind == "shoal" and 890 < shoal.north < 1110 and 50 < shoal.east < 110
    assert not planned(wide, water, 3).dangers, "she squats less"
    assert not planned(wide, water, 12, tide=1.5).dangers
    assert not planned(narrow, water, 12).dangers


@pytest.mark.thorough
def test_the_check_gives_the_clearance_that_she_has_in_a_canal():
    banks = [feature(shapely.box(-3000, side * 45, 3000, side * 300), "land") for side in (-1, 1)]
    canal = harbour(*banks, depth_m=DRAUGHT + 3)
    state = launch(SHIP, canal, speed_kn=7).state()
    least = planned(laid((-500, 0), (500, 0), port_nm=0.01, starboard_nm=0.01), canal, 7).least_clearances[1]
    assert least == pytest.approx(state.ukc_m, abs=0.03)
    assert state.squat_m > 1.3 * launch(SHIP, depth_m=DRAUGHT + 3, speed_kn=7).state().squat_m


def test_what_stands_in_the_corridor_is_listed_in_order_and_what_she_clears_is_not():
    water = harbour(
        feature(shapely.box(-500, -900, 2500, 900), "depth", depth_m=30),
        feature(shapely.LineString([(1500, -500), (1500, 500)]), "bridge", clearance_m=10),
        feature(shapely.LineString([(1700, -500), (1700, 500)]), "bridge", clearance_m=90),
        feature(shapely.Point(300, 20), "sounding", hazard="wreck", depth_m=25),
        feature(shapely.Point(600, -20).buffer(5), "area", hazard="obstruction"),
        feature(shapely.Point(900, 110), "dolphin", radius_m=40),
        feature(shapely.Point(900, -200), "buoy"),
    )
    assert [own.kind for own in planned(laid((0, 0), (2000, 0)), water).dangers] == ["hazard", "dolphin", "bridge"]
