"""Orders that move no gear are parsed here: sound signals, calls to stand by, and questions."""

from sim.base.errors import OrderRefused
from sim.orders import kinds
from sim.orders.amounts import check_range
from sim.orders.tokens import Tokens
from sim.orders.vocabulary import Role

MOST_BLASTS = 12
_BLASTS = {"short": ".", "prolonged": "-"}
_PARTIES = {"engine": "engine", "thrust": "thrusters", "lines": "forward and aft", "tug": "tugs", "tugs": "tugs"}
_SUBJECTS = {
    "cable": "cable cables chain anchor anchors shackles lead leading growing tending weight brought dragging holding",
    "distance": "far distance distances clearance close",
    "heading": "head heading course",
    "pilot": "pilot next advise advice hint help recommend suggest would should shall now",
}
_ASKING_WORDS = {"how", "hows", "what", "whats", "where", "is", "are", "does", "report", "tell", "mark", "ask", "?"}
_FILLER_WORDS = (
    "s do i me we she her it you your our ship a any much many on of off to from for and up out left grow tend order"
    " port starboard forward aft bow stern quay berth dock pier jetty wharf fenders"
)
_SUBJECT_OF = {word: subject for subject, words in _SUBJECTS.items() for word in words.split()}
QUESTION_WORDS = {*_SUBJECT_OF, *_ASKING_WORDS, *_FILLER_WORDS.split()}


def parse_whistle(tokens: Tokens) -> kinds.Order | None:
    tokens.take(Role.VERB, "sound")
    tokens.take(Role.GEAR, "whistle")
    blasts = ""
    for place, token in enumerate(tokens.all):
        if token.unit in _BLASTS and float(token.meaning).is_integer():
            count = check_range(tokens.take_at(place) or 0, MOST_BLASTS, "A count of blasts", 1)
            blasts += _BLASTS[token.unit] * int(count)
        elif tokens.is_at(place, Role.UNIT, *_BLASTS):
            blasts += _BLASTS[tokens.take_at(place) or ""]
    if len(blasts) > MOST_BLASTS:
        raise OrderRefused(f"No signal has more than {MOST_BLASTS} blasts.")
    return kinds.Whistle(blasts) if blasts else None


def parse_bell(tokens: Tokens) -> kinds.Order | None:
    verb, gear = tokens.take(Role.VERB, "sound", "ring"), tokens.take(Role.GEAR, "bell", "aground bell")
    return kinds.Bell(is_aground=gear == "aground bell") if verb and gear else None


def parse_follow_plotter(tokens: Tokens) -> kinds.Order | None:
    return kinds.FollowPlotter() if tokens.take(Role.VERB, "follow plotter") else None


def parse_stand_by(tokens: Tokens) -> kinds.Order | None:
    """Parse a call to stand by, except for an anchor, which `parse_anchoring` reads."""
    if tokens.take(Role.VERB, "watch wheel"):
        return kinds.StandBy("helmsman")
    if not tokens.take(Role.VERB, "stand by"):
        return None
    purpose = tokens.take(Role.MANNER, "to let go", "to make fast")
    if purpose is None and tokens.find(Role.LINK, "to") is not None:
        purpose = tokens.take(Role.VERB, "single up")
    tokens.take(Role.EVERY, "both", "all")
    gear, end = tokens.take(Role.GEAR, *_PARTIES), tokens.take_end()
    if end and gear in (None, "lines"):
        return kinds.StandBy("forward and aft" if end == "both" else end)
    if gear or purpose:
        return kinds.StandBy(_PARTIES[gear or "lines"])
    raise OrderRefused("Who is to stand by? Name the engine, an anchor, or forward and aft.")


def parse_question(words: str) -> kinds.Enquiry | kinds.AskPilot | None:
    """Parse a question from normalised words. It changes nothing, so one key word among harmless others is enough."""
    said = set(words.replace("?", " ? ").split())
    if not said <= QUESTION_WORDS:
        return None
    subjects = {_SUBJECT_OF[word] for word in said if word in _SUBJECT_OF}
    if subjects == {"pilot"} or (not subjects and {"what", "do"} <= said):
        return None if said == {"now"} or said & {"port", "starboard", "left", "forward", "aft"} else kinds.AskPilot()
    subjects.discard("pilot")
    is_asked = bool(said & _ASKING_WORDS) or bool(said & {"distance", "distances"})
    return kinds.Enquiry(subjects.pop()) if len(subjects) == 1 and is_asked else None


PARSERS = (parse_whistle, parse_bell, parse_stand_by, parse_follow_plotter)
