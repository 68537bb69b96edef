"""The words of which orders are made, in plain spelling, and what each stands for."""

from enum import Enum, auto


class Role(Enum):
    VERB = auto()
    GEAR = auto()
    SIDE = auto()
    END = auto()
    WAY = auto()
    EVERY = auto()
    LEVEL = auto()  # an amount in words
    UNIT = auto()
    MANNER = auto()
    LINK = auto()  # a small word between the others
    QUESTION = auto()
    NEGATION = auto()
    COURTESY = auto()
    NUMBER = auto()


# Role: meaning: the other ways of saying it
_MEANINGS: dict[Role, dict[str, str]] = {
    Role.VERB: {
        # Helm
        "steer": "steady on, steady up on, autopilot, course, heading, steer course, steer heading, set course,"
        " new course, steady on course, steady on heading, steer course of, make course, keep course, hold course,"
        " keep her on, hold her on, steady her on, make her head",
        "come": "alter, alter course, change course, turn, bring her, bring her round, come round, come around, swing",
        "steady": "steady as she goes, steady as you go, steady so, steady up, steady her, steady her up, steady there,"
        " keep her so, keep her steady, hold her steady, hold her so, hold that heading, hold this heading,"
        " hold that course, hold this course, steady on that",
        "meet": "meet her, check her, check swing, check her swing, stop swing, stop her swing, meet swing",
        "nothing": "no more, no further, nothing further, nothing more",
        "shift": "reverse",
        "rate of turn": "rot, turn rate, rate",
        "ease": "ease off, ease down, ease back",
        "increase": "come up",
        "reduce": "decrease, come down",
        # Engines
        "stop": "stopped",
        "kick": "short kick, quick kick, kick her, burst, short burst, touch",
        "finished with": "finish with, done with, ring off",
        "stand by": "standby, prepare, get ready, make ready, have ready, clear away",
        # Lines and anchors
        "make fast": "secure, make up, tie up, belay off, connect, hook up",
        "send": "send out, send away, send ashore, put out, run, run out, pass, get out",
        "heave": "haul, haul in, haul on, haul away, haul tight, heave tight, heave taut, heave round, heave around,"
        " tighten, tighten up, keep tight, take in on, take up, take up on, take in slack, take up slack,"
        " pick up slack, take strain, take a strain, take weight on, shorten in",
        "hold": "hold fast, hold tight, stop slacking, stop veering, stop paying out, stop walking back,"
        " stop walking out, brake on, screw up, put brake on",
        "stop heaving": "avast heaving, vast heaving, stop hauling, avast hauling",
        "slack": "slack off, slack down, slacken, slacken off, ease out, ease away, give slack",
        "veer": "pay out",
        "check": "surge, keep check on",
        "let go": "cast off, release, throw off",
        "take in": "",
        "single up": "",
        "drop": "",
        "weigh": "raise, pick up, recover",
        "walk": "walk out, walk back, lower",
        "dredge": "",
        "put": "",
        # Tugs
        "push": "push on",
        "pull": "tow, pull off, pull away",
        # Sails
        "set": "make",
        "shorten": "",
        "reef": "",
        "furl": "",
        # Signals
        "sound": "blow, give",
        "ring": "strike, make turns for",
    },
    Role.GEAR: {
        "wheel": "helm",
        "rudder": "rudders",
        "engine": "engines, main engine, main engines, telegraph, screw, screws, propeller, propellers, shaft, shafts",
        "pitch": "",
        "drive": "drives, pod, pods, azipod, azipods",
        "thrust": "",
        "sail": "sails",
        "line": "rope, mooring line",
        "lines": "ropes, mooring lines, moorings",
        "spring": "back spring, backspring",
        "springs": "spring lines, back springs, backsprings",
        "breast line": "breast line rope",
        "breast lines": "breasts, breast line ropes",
        "anchor": "cable, chain, anchor cable, anchor chain",
        "anchors": "cables, chains",
        "tug": "tugboat, tug boat, tug s line, tugs line, tug line, towing line",
        "tugs": "tugboats, tug lines, tugs lines, towing lines",
        "towline": "tow line",
        "whistle": "horn, siren",
        "bell": "anchor bell, fog bell, bell and gong, anchor signal",
        "aground bell": "aground signal",
        "automatic master": "",
    },
    Role.SIDE: {"port": "left, aport", "starboard": "right, astarboard"},
    Role.END: {"forward": "forrard, for d, ford, forecastle", "aft": "", "bow": "", "stern": "", "head": ""},
    Role.WAY: {"ahead": "", "astern": "", "back": "", "midships": "centre, center, centred, centered"},
    Role.EVERY: {"both": "", "all": "", "everything": ""},
    Role.LEVEL: {
        "minimum": "min, bare minimum, very easy",
        "dead slow": "",
        "easy": "a little, gently",
        "slow": "slowly",
        "quarter": "1 quarter, 1/4, ¼",
        "1 third": "1/3",
        "half": "1 half, 1/2, ½",
        "2 thirds": "2/3",
        "three quarters": "3 quarters, 3 quarter, 3/4, ¾",
        "standard": "",
        "full": "maximum, max, emergency, emergency full, full emergency, full manoeuvring, full maneuvering,"
        " manoeuvring full, maneuvering full",
        "hard": "hard over",
        "sea speed": "full sea speed, full away, full away on passage, nav full, navigation full, flank",
        "off": "",
    },
    Role.UNIT: {
        "%": "",
        "rpm": "revs, revolutions, turns",
        "tonnes": "tonne, tons, ton, t",
        "shackles": "shackle, shots, shot",
        "metres": "",
        "seconds": "second, secs, s",
        "o'clock": "o clock, oclock",
        "per minute": "a minute",
        "short": "short blast, short blasts, short and rapid blasts, short rapid blasts",
        "prolonged": "prolonged blast, prolonged blasts, long, long blast, long blasts",
    },
    Role.MANNER: {
        "more": "another, further",
        "in water": "on deck, in pipe, on windlass",
        "to let go": "for letting go, for heaving, for heaving up, to heave, to drop, for dropping, to weigh",
        "to make fast": "for making fast, for mooring, for unmooring",
        "ashore": "",
        "waterline": "water, water level, water s edge, above water",
        "beam": "abeam",
        "straight ahead": "right ahead, dead ahead",
        "straight astern": "right astern, dead astern, straight back, straight aft, right aft",
        "on her lead": "centre lead, center lead, panama lead",
    },
    Role.LINK: {"to": "toward, towards, onto", "on": "", "at": "", "with": "", "of": "for", "and": "followed by, &"},
    Role.QUESTION: {
        "cable": "how is cable, how is cable leading, how is cable growing, how does cable lead, how does cable grow,"
        " how is chain, how is chain leading, how is chain tending, how does chain tend, how is anchor,"
        " how is anchor leading, how are cables leading, how is she leading, how is it leading,"
        " how much weight is on cable, how much weight on cable, how much cable is out, how many shackles are out,"
        " how many shackles out, is she brought up, are we brought up, is anchor holding, is she dragging,"
        " is anchor dragging, are we dragging, report cable, cable report, what is lead, lead and weight",
        "distance": "distances, distance off, distances off, how far, how far off, how far off are we,"
        " how far off is she, what is distance, what is distance off, report distance, report distances,"
        " report distance off, report distances off, how far to quay, how far off quay, distance to quay,"
        " report distance off berth, distance to berth, distance off quay, distance off berth",
        "heading": "how is her head, how is your head, what is your heading, what is heading, what is our heading,"
        " what is her heading, report heading, ship s head, mark your head",
        "pilot": "ask pilot, what next, what is next, what now, advise me, advise, advice, any advice, hint, help,"
        " help me, what would you do, what do i do, what should i do, what shall i do, what do you advise,"
        " what do you suggest, next order",
    },
    Role.NEGATION: {"not": "no, don t, dont, do not, never, without, except, but, cancel, belay, avoid, disregard"},
    Role.COURTESY: {
        "her": "your, a, an, us, now, thank you, thanks, ok, okay, give her, give me, give us, let s have, go,"
        " helmsman, quartermaster, captain, mate, sir"
    },
}
_UNSAID = {(Role.QUESTION, "cable"), (Role.QUESTION, "heading")}  # by themselves these words mean something else

WORDS: dict[str, tuple[Role, str]] = {
    phrase: (role, meaning)
    for role, meanings in _MEANINGS.items()
    for meaning, others in meanings.items()
    for phrase in (meaning, *others.split(", "))
    if phrase and (role, phrase) not in _UNSAID
}

IDIOMS = {
    "for and aft": "forward and aft",
    "up to": "increase to",
    "down to": "reduce to",
    "ease her": "ease wheel",
    "finished with wheel": "midships",
    "full ahead sea speed": "sea speed",
    "crash stop": "full astern",
    "crash astern": "full astern",
    "up anchor": "weigh anchor",
    "tug slack line": "tug stop",
    "stop her": "stop engine",
    "bowthrust": "bow thrust",
    "bowthruster": "bow thrust",
    "sternthruster": "stern thrust",
    "bowline": "head line",
    "bowlines": "head lines",
    "headrope": "head line",
    "heave alongside": "heave all lines",
    "heave her alongside": "heave all lines",
    "double up": "make fast",
    "a shackle": "1 shackle",
    "a shot": "1 shackle",
    "another shackle": "1 shackle more",
    "half a shackle": "0.5 shackles",
    "a shackle and a half": "1.5 shackles",
    "lean on": "push minimum",
    "lean in": "push minimum",
    "take weight": "pull minimum",
    "tight line": "pull minimum",
    "stop pushing": "stop tug",
    "stop pulling": "stop tug",
    "stop towing": "stop tug",
    "stand by to push": "push 0%",
    "stand by to pull": "pull 0%",
    "fog signal": "1 prolonged",
    "bend signal": "1 prolonged",
    "danger signal": "5 short",
    "doubt signal": "5 short",
}
"""Sayings that stand for several parts."""
