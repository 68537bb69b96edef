"""These examples of every order from the bridge are offered for completion on the typed line, the commonest first."""

from sim.orders.kinds import LEVER, LINE_GROUPS

_SIDES = ("port", "starboard")


def _each_side(*orders: str) -> list[str]:
    return [order.format(side) for side in _SIDES for order in orders]


_HELM = (
    *_each_side(*(f"{{}} {angle}" for angle in (5, 10, 15, 20, 25))),
    "midships",
    *_each_side("hard-a-{}"),
    "ease to 5", "ease to 10", "ease her", "increase to 20", "meet her", "check her", "shift your rudder",
    "steer 085", "steady as she goes", "course 090", "come to 010",
    *_each_side("rate of turn 15 to {}", "nothing to {}", "{} steer 200", "alter course 10 to {}"),
)  # fmt: skip
_ENGINES = (
    *(f"{side}{mark}" for side in ("", "port engine ", "starboard engine ") for mark in LEVER if mark != "stop"),
    "stop engine",
    *_each_side("stop {} engine"),
    "engine 35% ahead", "engine 40 rpm astern", "kick ahead", "kick astern", "stand by engine",
    "finished with engines",
    *(
        f"{end} thrust {power}"
        for end in ("bow", "stern")
        for power in (*_each_side("full to {}", "half to {}", "quarter to {}"), "stop")
    ),
)  # fmt: skip
_DECK = (
    *(
        f"{verb} {name.removeprefix('the ')}"
        for verb in ("make fast", "heave", "hold", "slack", "let go", "check")
        for name in LINE_GROUPS
    ),
    "send head line", "send stern line", "send forward spring", "send aft spring", "make fast fore and aft",
    "single up fore and aft", "single up to the forward spring", "stand by fore and aft", "stop heaving",
    *_each_side(
        "let go {} anchor 4 shackles", "veer {} anchor to 6 shackles", "heave {} anchor", "hold {} anchor",
        "stand by {} anchor", "walk out {} anchor", "walk back {} anchor to 3 shackles", "dredge {} anchor",
    ),
)  # fmt: skip
_TUGS = (
    *(
        f"{station} tug {work}"
        for station in ("forward", "aft")
        for work in (
            "make fast", "let go", "stop", "push half", "push full", *_each_side("pull half to {}"),
            "pull full to port quarter", "pull full to starboard bow", "pull 20 tonnes", "pull half at 9 o'clock",
            "pull minimum", "lean on",
        )
    ),
    "both tugs stop", "both tugs push half", "let go tugs",
)  # fmt: skip
_OTHER_GEAR = (
    *(f"{own} drive 90 to {side}" for own in _SIDES for side in _SIDES),
    "both drives 0", "both drives 180",
    *(f"{own} rudder 20 to {side}" for own in _SIDES for side in _SIDES),
    "make fast towline", "let go towline", "towline 50 metres", "automatic master",
    "set all sail", "set half sail", "shorten sail to 30%", "furl all sail",
)  # fmt: skip
_CALLS = (
    "sound 1 short blast",
    *(f"sound {count} short blasts" for count in (2, 3, 4, 5)),
    "sound prolonged blast", "sound 2 prolonged blasts", "sound 1 prolonged and 2 short blasts",
    "sound 1 prolonged and 3 short blasts", "sound 2 prolonged and 1 short blast",
    "sound 2 prolonged and 2 short blasts", "sound 1 prolonged, 1 short, 1 prolonged and 1 short blast",
    "sound 1 short, 1 prolonged and 1 short blast", "sound the anchor bell", "sound the aground bell",
    "how is the cable leading?", "how far off?", "how is her head?", "ask pilot", "what next?",
)  # fmt: skip

PHRASES = (*_HELM, *_ENGINES, *_DECK, *_TUGS, *_OTHER_GEAR, *_CALLS)
