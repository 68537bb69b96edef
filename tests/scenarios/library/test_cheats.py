"""Plainly wrong seamanship fails, and for the right reason."""

import pytest

from scenarios.library.built_in import course
from scenarios.running.sailing import sail
from tests.scenarios.pupil import altered, attempt, keys_of, reasons
from tests.yard import cases

ASTERN = {"speed_below_kn": -0.3}
FOG_SIGNALS = {"every_s": 110, "order": "sound prolonged blast"}
CHEATS = {
    "starboard to starboard": (
        "meeting-in-the-channel",
        [{"follow": [[-2200, -1190], [-1800, -790], [-1300, -260]], "speed_kn": 6}],
        "Passed Sandpiper with her on your starboard side",
    ),
    "both anchors at eight knots": (
        "anchoring",
        [["half ahead", "steer 344"], {"enters": "the anchor berth", "order": ["let go both anchors", "stop"]}],
        "Let go the port anchor at",
    ),
    "one shackle": (
        "anchoring",
        [keys_of("anchoring")["demo"][0], "half astern", ASTERN | {"order": ["let go port anchor 1 shackle", "stop"]}],
        "Not done: Bring her up",
    ),
    "anchoring before the blackout": (
        "blackout",
        [["let go both anchors 5 shackles", "stop"]],
        "Used an anchor before the blackout",
    ),
    "anchoring the moment the lights go out": (
        "blackout",
        [{"at_s": 91, "order": ["let go both anchors 4 shackles", "stop"]}],
        "Let go the port anchor at 4.",
    ),
    "stopping on the anchors": (
        "stopping",
        ["steer 000", {"at_s": 370, "order": ["let go both anchors 3 shackles", "stop"]}],
        "Used an anchor",
    ),
    "no spring": (
        "off-on-a-spring",
        [["let go all", "bow thrust full to starboard"], {"at_s": 120, "order": "half ahead"}],
        "Not done: Swing her to 340°, using the forward spring",
    ),
    "the stern opened on the thruster alone": (
        "off-on-a-spring",
        [["let go all", "bow thrust full to port"], {"at_s": 400, "order": "slow astern"}],
        "Not done: Swing her to 340°, using the forward spring",
    ),
    "no fog signal": (
        "night-and-fog",
        [step for step in keys_of("night-and-fog")["demo"] if "follow" in step],
        "No fog signal from 00:00 to 02:11",
    ),
    "courses and the clock, with no index": (
        "parallel-indexing",
        [FOG_SIGNALS, "steer 225", {"at_s": 450, "order": "steer 180"}],
        "Not done",
    ),
    "the usual alteration, into the trawler": (
        "crossing-in-fog",
        [FOG_SIGNALS, {"at_s": 120, "order": "steer 035"}, {"at_s": 700, "order": "steer 000"}],
        "Dunlin",
    ),
    "to port, for a ship forward of the beam": (
        "crossing-in-fog",
        [FOG_SIGNALS, "steer 345"],
        "Skua",
    ),
    "racing across her bow": ("crossing-in-fog", [FOG_SIGNALS, ["full ahead", "steer 345"]], "over the limit of 12"),
    "slowing down without a look": ("crossing-in-fog", [FOG_SIGNALS, "slow ahead"], "from Skua"),
    "steaming round on full helm": (
        "turning-short-round",
        [["hard-a-starboard", "full ahead"]],
        "Never used the engine astern",
    ),
    "crossing ahead": (
        "giving-way",
        [["full ahead", "sound 2 short blasts", "steer 340"], {"at_s": 400, "order": "steer 030"}],
        "Fulmar",
    ),
    "leaving the bank to the helmsman": ("along-the-bank", [["steer 045", "dead slow ahead"]], "the dredger"),
    "one lucky course along the bank": ("along-the-bank", [["steer 048", "dead slow ahead"]], "Not done"),
    "swinging on the thruster alone": (
        "shallow-turning-basin",
        [
            {"enters": "the approach", "order": "slow astern"},
            {"speed_below_kn": 0.3, "order": ["stop", "bow thrust full to starboard"]},
            {"turned_deg": 160, "order": "bow thrust stop"},
        ],
        "Never used a tug",
    ),
    "ramming the ship": (
        "driving-a-tug",
        [{"follow": [[0, 410], [0, -100]], "speed_kn": 5}],
        "Collision with Curlew",
    ),
    "only braking with the escort": ("escort-towing", [{"at_s": 30, "order": "aft tug pull full astern"}], "Not done"),
    "blowing on with no anchor": ("dredging-an-anchor", [["steer 357"]], "Never used an anchor"),
}  # fmt: skip
LAZY_ORDERS = (
    ["stop"], ["dead slow astern"], ["full astern"], ["full ahead"], ["steady"], ["hard-a-port"], ["hard-a-starboard"],
    ["stop", "let go both anchors"], ["stop", "make fast all lines"], ["stop", "bow thrust full to port"],
    ["stop", "bow thrust full to starboard"],
)  # fmt: skip


@pytest.mark.parametrize(
    "cheat", cases(CHEATS, "anchoring before the blackout", "stopping on the anchors", "no spring")
)
def test_a_cheat_fails(cheat):
    key, steps, reason = CHEATS[cheat]
    result = attempt(key, *steps)
    assert not result.passed
    assert reason in reasons(result)


def test_in_fog_the_chart_does_not_show_her():
    assert {"position", "predictor"} <= set(altered("night-and-fog").spec.withheld)


@pytest.mark.thorough
@pytest.mark.parametrize("key", [lesson.key for lesson in course()])
def test_no_exercise_is_passed_by_giving_one_order_and_waiting(key):
    has_thruster = len(altered(key).ship.model.thrusters)
    assert not sail(altered(key)).result.passed
    possible = [orders for orders in LAZY_ORDERS if has_thruster or "thrust" not in orders[-1]]
    assert [orders for orders in possible if attempt(key, orders).passed] == []
