"""These tables hold the words of which orders are made, in normalised spelling, and what each stands for."""

from enum import Enum, auto


class Role(Enum):
    """A word plays one of these parts in an order."""

    VERB = auto()
    GEAR = auto()
    SIDE = auto()
    END = auto()
    WAY = auto()  # ahead, astern or midships
    EVERY = auto()
    LEVEL = auto()  # an amount in words
    UNIT = auto()
    MANNER = auto()
    LINK = auto()  # a small word between the others
    NEGATION = auto()
    COURTESY = auto()
    NUMBER = auto()


# For each role, each meaning is followed by the other ways of saying it.
_MEANINGS: dict[Role, dict[str, str]] = {
    Role.VERB: {
        # Helm
        "steer": "steady on, steady up on, autopilot, course, heading, steer course, steer heading, set course,"
        " new course, steady on course, steady on heading, steer course of, make course, keep course, hold course,"
        " keep her on, hold her on, steady her on, make her head",
        "come": "alter, alter course, change course, turn, bring her, bring her round, come round, come around, swing",
        "steady": "steady as she goes, steady as you go, steady so, steady up, steady her, steady her up, steady there,"
        " keep her so, keep her steady, hold her steady, hold her so, hold that heading, hold this heading,"
        " hold that course, hold this course, steady on that, keep her as she goes, hold her there, keep her there,"
        " midships and steady",
        "meet": "meet her, check her, check swing, check her swing, stop swing, stop her swing, meet swing,"
        " counter rudder, counter helm, opposite rudder, opposite helm",
        "nothing": "no more, no further, nothing further, nothing more",
        "shift": "reverse",
        "watch wheel": "report if she does not answer wheel, report if she does not answer helm,"
        " report if she does not answer, report if she doesn t answer wheel",
        "rate of turn": "rot, turn rate, rate",
        "follow plotter": "follow route, track pilot on, engage track pilot, track control on",
        "ease": "ease off, ease down, ease back",
        "increase": "come up",
        "reduce": "decrease, come down",
        # Engines
        "stop": "stopped, neutral",
        "kick": "short kick, quick kick, kick her, burst, short burst, touch",
        "finished with": "finish with, done with, ring off, dismissed",
        "stand by": "standby, prepare, get ready, make ready, have ready, clear away",
        # Lines and anchors
        "make fast": "secure, make up, tie up, belay off, connect, hook up",
        "send": "send out, send away, send ashore, put out, run, run out, pass, get out",
        "heave": "haul, haul in, haul on, haul away, haul tight, heave tight, heave taut, heave round, heave around,"
        " tighten, tighten up, keep tight, take in on, take up, take up on, take in slack, take up slack,"
        " pick up slack, take strain, take a strain, take weight on, shorten in",
        "hold": "hold fast, hold tight, stop slacking, stop veering, stop paying out, stop walking back,"
        " stop walking out, hold what you have, hold what you got, brake on, screw up, put brake on",
        "stop heaving": "avast heaving, vast heaving, stop hauling, avast hauling",
        "slack": "keep slack, slack off, slack down, slacken, slacken off, ease out, ease away, give slack",
        "veer": "pay out",
        "check": "surge, keep check on",
        "let go": "cast off, release, throw off",
        "take in": "",
        "single up": "",
        "drop": "",
        "weigh": "raise, pick up, recover",
        "walk": "walk out, walk back, lower",
        "heave short": "",
        "dredge": "",
        "put": "",
        # Tugs
        "push": "push on",
        "pull": "tow, pull off, pull away",
        "move": "move round, go round",
        # Sails
        "set": "make",
        "shorten": "",
        "reef": "",
        "furl": "",
        # Signals
        "sound": "blow",
        "ring": "strike, make turns for, indicate",
    },
    Role.GEAR: {
        "wheel": "helm",
        "rudder": "rudders",
        "engine": "engines, main engine, main engines, telegraph, screw, screws, propeller, propellers, shaft, shafts",
        "pitch": "",
        "drive": "drives, pod, pods, azipod, azipods",
        "thrust": "",
        "sail": "sails",
        "line": "rope, mooring line, last line",
        "lines": "ropes, mooring lines, moorings, mooring stations",
        "spring": "back spring, backspring",
        "springs": "spring lines, back springs, backsprings",
        "breast line": "breast line rope",
        "breast lines": "breasts, breast line ropes",
        "anchor": "hook, cable, chain, anchor cable, anchor chain",
        "anchors": "cables, chains",
        "tug": "tugboat, tug boat, tug s line, tugs line, tug line, towing line",
        "tugs": "tugboats, tug lines, tugs lines, towing lines",
        "towline": "tow line",
        "whistle": "horn, siren",
        "bell": "anchor bell, fog bell, bell and gong, anchor signal",
        "aground bell": "aground signal",
        "automatic master": "",
    },
    Role.SIDE: {"port": "left, aport", "starboard": "right, astarboard, starb d"},
    Role.END: {"forward": "forrard, for d, ford, forecastle", "aft": "", "bow": "", "stern": "", "head": ""},
    Role.WAY: {
        "ahead": "",
        "astern": "",
        "back": "back down, back her down",
        "midships": "centre, center, centred, centered",
    },
    Role.EVERY: {"both": "", "all": "", "everything": ""},
    Role.LEVEL: {
        "minimum": "min, bare minimum, very easy",
        "dead slow": "",
        "easy": "a little, a bit, gently",
        "slow": "slowly",
        "quarter": "1 quarter, 1/4, ¼",
        "1 third": "1/3",
        "half": "1 half, 1/2, ½",
        "2 thirds": "2/3",
        "three quarters": "3 quarters, 3 quarter, 3/4, ¾",
        "standard": "",
        "full": "maximum, max, emergency, emergency full, full emergency, full manoeuvring, full maneuvering,"
        " manoeuvring full, maneuvering full, harbour full, harbor full, double full, double ring",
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
        "short": "short blast, short blasts, short and rapid blasts, short rapid blasts, whistles",
        "prolonged": "prolonged blast, prolonged blasts, long, long blast, long blasts",
    },
    Role.MANNER: {
        "more": "another, further",
        "in water": "on deck, in pipe, on windlass",
        "to let go": "for letting go",
        "to work cable": "for heaving, for heaving up, to heave, to drop, for dropping, to weigh",
        "to make fast": "for making fast, for mooring, for unmooring",
        "ashore": "",
        "waterline": "water, water level, water s edge, above water",
        "beam": "abeam",
        "straight ahead": "right ahead, dead ahead",
        "straight astern": "right astern, dead astern, straight back, straight aft, right aft",
        "centre lead": "center lead, panama lead",
    },
    Role.LINK: {
        "to": "toward, towards, onto",
        "on": "",
        "at": "",
        "with": "through",
        "of": "for",
        "and": "followed by, &",
    },
    Role.NEGATION: {"not": "no, don t, dont, do not, never, without, except, but, cancel, belay, avoid, disregard"},
    Role.COURTESY: {
        "her": "your, a, an, us, now, thank you, thanks, ok, okay, give, give me, let s have, go, first, true,"
        " right now, right away, at once, immediately, by gyro, gyro, at least,"
        " helmsman, quartermaster, captain, mate, sir"
    },
}

WORDS: dict[str, tuple[Role, str]] = {
    phrase: (role, meaning)
    for role, meanings in _MEANINGS.items()
    for meaning, others in meanings.items()
    for phrase in (meaning, *others.split(", "))
    if phrase
}

_POINTS = ("north", "north east", "east", "south east", "south", "south west", "west", "north west")
IDIOMS = {
    "for and aft": "forward and aft",
    "tug go to": "tug move to",
    "shift to": "move to",
    "up to": "increase to",
    "down to": "reduce to",
    "ease her": "ease wheel",
    "finished with wheel": "midships",
    "finished with wheel no more steering": "midships",
    "take off wheel": "midships",
    "take off helm": "midships",
    "finished with engines no more manoeuvring": "stop engine",
    "manoeuvring speed": "stand by engine",
    "reduce to manoeuvring speed": "stand by engine",
    "full ahead manoeuvring": "full ahead",
    "full astern emergency": "full astern",
    "put windlass in gear": "stand by anchor",
    "take tug s line": "make fast tug",
    "tug no weight": "tug stop",
    "ready to push": "push 0%",
    "ready to pull": "pull 0%",
    "1 whistle": "1 short",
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
} | {point: f"{45 * index:03}" for index, point in enumerate(_POINTS)}
"""Each of these sayings is replaced by other words before it is looked up."""
