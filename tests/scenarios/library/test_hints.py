"""What the briefings and hints say is true of the physics. Each test quotes the words that it holds to account."""

import math

import pytest

from scenarios.library.built_in import course
from scenarios.running.sailing import sail
from sim import load_ship
from sim.base.units import KNOT, SHACKLE, TONNE_FORCE
from tests import yard
from tests.scenarios.pupil import altered, attempt, keys_of, reasons, trial
from tests.yard import distance, swing

pytestmark = pytest.mark.thorough
CALM, STEADY_WIND = {"wind_kn": 0}, {"gusts_percent": 0}
BEAUFORT = {"light breeze": (4, 6), "moderate breeze": (11, 16), "fresh breeze": (17, 21), "strong breeze": (22, 27)}


def says(key, *phrases):
    text = " ".join([keys_of(key)["briefing"], *keys_of(key)["hints"]])
    for phrase in phrases:
        assert phrase in text, f"{key} no longer says '{phrase}'"
    return key


def knots(state):
    return state.ground_u_ms / KNOT


def at_rest(**more):
    return {"speed_kn": 0, "telegraph": "stop"} | more


def in_basin(**more):
    return at_rest(north_m=-300, east_m=0, heading_deg=0) | more


def stopped(states):
    return next(state for state in states if state.ground_u_ms <= 0)


def run_to_stop(states):
    return distance(stopped(states), states[0].north_m, states[0].east_m)


def demonstration(key):
    states = []
    sail(altered(key), demo=True, on_frame=states.append)
    return states


def off_the_line(state):
    """Metres to starboard of the Inner Leading Line."""
    return (state.east_m + 1500 - (state.north_m + 2600)) / math.sqrt(2)


def in_channel(offset_m, **more):
    shift = offset_m / math.sqrt(2)
    return {"north_m": -2300 - shift, "east_m": -1200 + shift, "heading_deg": 45} | more


def test_a_breeze_is_named_by_its_force():
    for lesson in course():
        keys = keys_of(lesson.key)
        for name, (least, most) in BEAUFORT.items():
            assert name not in keys["briefing"] or least <= keys["weather"]["wind_kn"] <= most, lesson.key


def test_she_goes_on_turning_and_is_slow_to_lose_way():
    key = says("helm-and-telegraph", "turns slowly at first, then goes on turning", "Slow ahead gives under seven")
    turn = trial(key, 150, "starboard 20", {"at_s": 40, "order": "midships"})
    assert swing(turn[10], 325) < 2
    assert swing(turn[150], turn[40].heading_deg) > 15
    slowing = trial(key, 900, ["slow ahead", "steer 000"], start={"east_m": -1500, "heading_deg": 0})
    assert knots(slowing[120]) > 8
    assert 6 < knots(slowing[-1]) < 7


def test_stopping_distance_walk_and_a_useless_rudder():
    key = says("stopping", "From four knots, half astern stops her in less than two lengths", "rudder does nothing")
    runs = [trial(key, 400, [helm, "half astern"], start={"speed_kn": 4}) for helm in ("midships", "hard-a-port")]
    assert 161 < run_to_stop(runs[0]) < 2 * 161
    assert swing(stopped(runs[0])) > 20
    assert swing(stopped(runs[1])) > 0.6 * swing(stopped(runs[0]))
    assert knots(runs[0][-1]) < -1


def test_a_swing_to_port_is_taken_off_by_the_walk():
    key = says("stopping", "small swing to port before you go astern")
    astern = {"at_s": 30, "order": ["midships", "half astern"]}
    plain, swung = (trial(key, 400, helm, astern, start={"speed_kn": 4}) for helm in ("midships", "port 20"))
    assert abs(swing(stopped(swung))) < swing(stopped(plain)) - 10


def test_the_bearing_is_steady_and_only_a_bold_alteration_clears_her():
    key = says("giving-way", "a mile and a half off", "bearing is steady", "Ten degrees is too little; fifty will do")
    states = trial(key, 180, "steer 000")
    (north, east), (north_then, east_then) = (
        (s.traffic[0].north_m - s.north_m, s.traffic[0].east_m - s.east_m) for s in (states[0], states[-1])
    )
    assert math.hypot(north, east) / 1852 == pytest.approx(1.5, abs=0.1)
    assert math.degrees(math.atan2(east, north) - math.atan2(east_then, north_then)) == pytest.approx(0, abs=3)
    assert "Fulmar" in reasons(attempt(key, "steer 010", duration_s=600))
    assert "Fulmar" not in reasons(attempt(key, "steer 050", duration_s=600))


def test_backing_keeps_up_a_swing_to_starboard_only_and_uses_air():
    key = says("turning-short-round", "the walk of the screw going astern keeps it up", "uses air")
    astern = {"speed_above_kn": 2.2, "order": ["midships", "half astern"]}
    right, left = (trial(key, 200, [f"hard-a-{side}", "half ahead"], astern) for side in ("starboard", "port"))
    assert swing(right[-1]) > 30
    assert right[-1].rot_deg_min > 5
    assert left[-1].rot_deg_min > 0
    assert min(state.starts_left for state in right) < right[0].starts_left


def test_the_speeds_of_a_first_approach_can_be_taken_off_gently():
    key = says("first-berthing", "two knots a length from the berth, and one knot at half a length", "barely steers")
    for speed, order, room in ((2, "slow astern", 161), (1, "dead slow astern", 80)):
        states = trial(key, 400, order, start=in_basin(speed_kn=speed), weather=CALM)
        assert run_to_stop(states) < room
        assert swing(stopped(states)) > 3
    coasting, kicked = (
        trial(key, 45, ["hard-a-port", engine], start=in_basin(speed_kn=1.5), weather=CALM)[-1]
        for engine in ("stop", "slow ahead")
    )
    assert swing(kicked) < 3 * swing(coasting) < 0


def test_the_walk_throws_the_bow_at_the_quay_and_the_thruster_holds_it():
    key = says(
        "starboard-side-to", "throws the bow at it", "Hold the bow off with the thruster", "port helm and a kick"
    )

    def after(*orders):
        return trial(key, 90, list(orders), start=in_basin(speed_kn=1.5), weather=CALM)[-1]

    assert swing(after("slow astern")) > 5
    assert swing(after("slow astern", "bow thrust full to port")) < 1
    kicked = after("hard-a-port", "dead slow ahead")
    assert kicked.ground_v_ms - math.radians(kicked.rot_deg_min) / 60 * 50 > 0.1


def test_the_spring_opens_the_stern_and_going_astern_walks_it_back():
    states = demonstration(says("off-on-a-spring", "25 degrees or so: going astern will walk it back"))
    widest = min(states, key=swing)
    assert swing(widest) < -25
    assert max(line.strain for state in states for line in state.lines) < 0.5
    backing = trial("off-on-a-spring", 240, "half astern", start=in_basin(lines=[]), weather=CALM)[-1]
    assert swing(backing) > 3
    assert backing.east_m - 80 * math.sin(math.radians(swing(backing))) < -20  # her stern


def test_split_screws_and_thrusters_walk_the_ferry_sideways():
    key = says("twin-screw-ferry", "stern to port: port engine ahead, starboard engine astern, and starboard helm")
    split = ["port engine slow ahead", "starboard engine slow astern", "hard-a-starboard"]
    alone, balanced = (
        trial(key, 60, orders, start=in_basin(), weather=CALM)[-1]
        for orders in (split, [*split, "bow thrust half to port"])
    )
    assert swing(alone) > 5
    assert balanced.ground_v_ms < -0.1
    assert abs(swing(balanced)) < swing(alone) / 2


@pytest.mark.parametrize(
    ("wind_kn", "shackles", "drags"), [(26, 1, True), (26, 2, False), (45, 2, True), (45, 5, False)]
)
def test_the_scope_that_holds(wind_kn, shackles, drags):
    key = says("anchoring", "about 17 m", "eight times the depth", "On one she drags even now", "in a severe gale")
    start = at_rest(north_m=-4640, east_m=100, heading_deg=0, speed_kn=-0.3)
    states = trial(key, 1800, f"let go port anchor {shackles} shackles", start=start, weather={"wind_kn": wind_kn})
    assert (round(states[0].depth_m), round(5 * SHACKLE / states[0].depth_m)) == (17, 8)
    (before,), (after,) = states[900].anchors, states[-1].anchors
    assert (distance(after, before.north_m, before.east_m) > 20) == drags


def test_an_anchor_is_dredged_on_a_shackle_and_a_half():
    key = says("dredging-an-anchor", "about five tonnes", "under a knot, and slow ahead about two", "within ten metres")
    dredge, start = ["let go starboard anchor 1.5 shackles", "steer 000"], in_basin(north_m=-600, speed_kn=2)
    slow = trial(key, 600, [*dredge, "slow ahead"], start=start)[-1]
    assert knots(slow) == pytest.approx(2.1, abs=0.4)
    states = trial(key, 900, [*dredge, "dead slow ahead"], {"speed_below_kn": 0.5, "order": "stop"}, start=start)
    assert (states[300].anchors[0].doing, round(states[300].anchors[0].load_t)) == ("dragging", 5)
    assert run_to_stop([state for state in states if knots(state) < 0.5]) < 10


def test_the_ebb_sets_her_off_and_a_small_angle_carries_her_in():
    key = says("across-the-stream", "over a knot from ahead", "off the berth", "fine on the starboard bow")
    start = {"north_m": -1640, "east_m": -690, "speed_kn": 1.1, "telegraph": "stop"}
    square, angled = (trial(key, 60, "midships", start=start | {"heading_deg": heading}) for heading in (45, 28))
    assert square[0].current_kn > 1
    assert -15 < swing(angled[0], square[0].current_to_deg - 180) < 0
    assert off_the_line(square[-1]) > off_the_line(square[0]) + 3
    assert off_the_line(angled[-1]) < off_the_line(angled[0]) - 3


def test_the_bank_needs_helm_toward_it_and_sends_her_out_without():
    key = says("along-the-bank", "about 65 m", "15 degrees or more of helm toward the bank", "she edges out")
    start = in_channel(65, speed_kn=5.8, telegraph="dead slow ahead")
    held = trial(key, 300, "steer 045", start=start, traffic=[])
    assert 15 <= max(state.rudder_deg for state in held) < 30
    assert off_the_line(held[-1]) < 60
    free = trial(key, 120, "midships", start=start, traffic=[])
    assert swing(free[-1], 45) < -5
    assert free[1].loads["bank"][1] > 0 > free[1].loads["bank"][2]


def test_a_meeting_pushes_the_bow_away_and_then_draws_the_stern_in():
    key = says("meeting-in-the-channel", "helm toward it", "first pushes your bow away; then your stern is drawn")
    states = trial(key, 400, "steer 045", start={"north_m": -2564, "east_m": -1394})
    assert states[200].rudder_deg > 2
    loads = [state.loads.get("passing", (0, 0, 0)) for state in states]
    at_bow, at_stern = ([sway / 2 + end * yaw / 161 for _, sway, yaw in loads] for end in (1, -1))
    assert at_bow.index(max(at_bow)) < at_stern.index(min(at_stern))
    assert max(at_bow) > 5 * TONNE_FORCE
    assert min(at_stern) < -5 * TONNE_FORCE


def test_squat_on_the_bar():
    key = says("over-the-bar", "At eleven knots she squats over a metre", "at seven, under half a metre", "for miles")
    start = {"north_m": -5800, "east_m": -1500, "telegraph": ""}
    fast, slow = (trial(key, 20, "steer 000", start=start | {"speed_kn": speed})[-1] for speed in (11, 7))
    assert fast.squat_m > 1
    assert slow.squat_m < 0.5
    assert 1 < slow.ukc_m + slow.squat_m < 2
    assert 60 < slow.current_to_deg < 100
    coasting = trial(key, 600, ["stop", "steer 000"], start={"east_m": -1500})
    assert coasting[-1].north_m > coasting[0].north_m + 1852
    assert knots(coasting[-1]) > 4


def test_the_lights_are_as_the_fog_briefing_says():
    harbour = altered(says("night-and-fog", "quick-flashing buoys", "moles by occulting lights")).harbour
    lights = {about.name: about.light for about, _ in harbour.of_kind("buoy", "beacon")}
    assert all(lights[f"No. {number} Buoy"].startswith("Q ") for number in (11, 12))
    assert all(lights[f"{side} Mole Light"].startswith("Oc ") for side in ("East", "West"))


def test_after_a_blackout_the_rudder_returns_and_short_cables_brake_her():
    key = says("blackout", "comes back after half a minute", "two shackles on each anchor will drag, and brake her")
    anchors = {"speed_below_kn": 3.9, "order": "let go both anchors 2 shackles"}
    states = trial(key, 500, "midships", {"at_s": 91, "order": "port 5"}, anchors)
    assert states[118].rudder_deg == pytest.approx(0, abs=0.1)
    assert states[130].rudder_deg == pytest.approx(-5, abs=0.1)
    braking = [state for state in states if state.anchors]
    assert {(anchor.doing, anchor.brake) for anchor in braking[60].anchors} == {("dragging", "sound")}
    assert run_to_stop(braking) < 250


def test_one_pod_balances_the_thrusters_and_two_in_line_waste_power():
    key = says("the-podded-ship", "Dead slow on that pod about balances half on the bow", "loses most of its thrust")
    one = ["port pod 90 to starboard", "port pod dead slow ahead", "bow thrust half to starboard"]
    walked = trial(key, 120, one, start=in_basin(), weather=CALM)[-1]
    assert walked.ground_v_ms > 0.3
    assert abs(swing(walked)) < 5
    both = trial(key, 60, ["both pods 90 to starboard", "dead slow ahead"], start=in_basin(), weather=CALM)[-1]
    weak, strong = sorted(engine.thrust_t for engine in both.engines)
    assert weak < strong / 2


def test_the_tug_walks_and_her_angles_steer_her():
    key = says("walking-a-tug", "starboard drive 15 to port, port drive 165 to port", "Wider angles swing her bow")

    def walk(angle):
        orders = [f"starboard drive {angle} to port", f"port drive {180 - angle} to port", "dead slow ahead"]
        return trial(key, 40, orders, start=in_basin(), weather=CALM)[-1]

    assert walk(15).ground_v_ms < -0.25
    assert swing(walk(8)) < -5 < swing(walk(15)) < 10 < swing(walk(25))


def test_the_land_takes_most_of_the_breeze_from_the_tug_and_the_rest_blows_her_off():
    key = says("walking-a-tug", "blowing her off", "the land takes half of it or more")
    states = trial(key, 120, "stop", start=at_rest(north_m=-60), weather=STEADY_WIND)
    assert states[0].wind_kn / states[0].mean_wind_kn == pytest.approx(0.5, abs=0.05)
    assert states[-1].east_m > states[0].east_m + 3


def test_a_ship_goes_bodily_only_if_she_is_pushed_amidships():
    key = says("driving-a-tug", "Twenty metres from there she slews", "about a knot", "carries on for 40 m or so")

    def pushed(north_m):
        start = at_rest(north_m=north_m, east_m=86, heading_deg=270)
        states = trial(key, 480, ["steer 270", "slow ahead"], {"at_s": 300, "order": "stop"}, start=start)
        return [state.vessels[0] for state in states]

    square, off = pushed(0), pushed(20)
    assert -square[300].ground_v_ms / KNOT == pytest.approx(1.1, abs=0.25)
    assert 30 < square[300].east_m - square[-1].east_m < 60
    assert abs(square[300].north_m) < 15
    assert max(abs(swing(curlew)) for curlew in off) > 25
    assert abs(off[-1].north_m) > 70


def test_shallow_water_widens_her_circle_and_slows_her_swing():
    key = says("shallow-turning-basin", "more than twice as wide", "under 10 degrees a minute", "over 20", "sternway")
    deep, shallow = (
        yard.launch(load_ship("kcs"), depth_m=depth, speed_kn=5.4, orders=["hard-a-starboard"])
        .sail(2400)["east_m"]
        .max()
        for depth in (None, 12.5)
    )
    assert shallow > max(2 * deep, 850)
    thrust = "bow thrust full to starboard"
    alone, helped = (trial(key, 300, o, start=in_basin())[-1] for o in (thrust, [thrust, "aft tug pull full to port"]))
    assert alone.depth_m == pytest.approx(12.5, abs=0.05)
    assert 5 < alone.rot_deg_min < 10
    assert helped.rot_deg_min > 20
    assert knots(helped) < -0.3


def test_the_gale_and_the_tugs_that_hold_it():
    key = says("car-carrier-in-a-gale", "about 90 tonnes", "over a knot", "Three quarters of their power holds her off")

    def drift(power, **start):
        pulls = [f"{end} tug pull {power} to port" for end in ("forward", "aft")] if power else "midships"
        # Far enough east to be clear of the lee of the West Quay's sheds.
        return trial(key, 240, pulls, start=in_basin(north_m=-600, east_m=150, **start), weather=STEADY_WIND)

    free = drift("")
    assert free[1].loads["wind"][1] / TONNE_FORCE == pytest.approx(90, abs=2)
    assert free[-1].ground_v_ms > KNOT
    assert drift("three quarters")[-1].ground_v_ms < 0.02
    assert drift("half")[-1].ground_v_ms > 0.3
    still, moving = (drift("full", speed_kn=speed)[50].tugs[0].load_t for speed in (0, 4))
    assert moving < 0.85 * still


def test_the_escort_steers_her_but_is_slow_to_cross_and_braking_does_not_steady_her():
    key = says("escort-towing", "about 60 tonnes sideways", "well over a minute to cross", "does not steady her")
    crossing = trial(key, 330, "aft tug pull full to port", {"at_s": 120, "order": "aft tug pull full to starboard"})
    assert -crossing[110].loads["tug"][1] / TONNE_FORCE == pytest.approx(60, abs=8)
    assert crossing[120].rot_deg_min > 5
    held = next(state for state in crossing[120:] if state.loads.get("tug", (0, 0))[1] > 20 * TONNE_FORCE)
    assert held.t_s - 120 > 75
    braking = trial(key, 500, "aft tug pull full to port", {"at_s": 100, "order": "aft tug pull full astern"})
    assert braking[-1].rot_deg_min > 4
