"""Orders to the anchor party are parsed here."""

from sim.base.errors import OrderRefused
from sim.orders import kinds
from sim.orders.tokens import Tokens
from sim.orders.vocabulary import Role

_VERBS = {
    "let go": "let go", "drop": "let go", "veer": "veer", "slack": "veer", "ease": "veer", "put": "veer",
    "heave": "heave", "weigh": "heave", "shorten": "heave", "take in": "heave", "hold": "hold", "check": "hold",
    "stop heaving": "hold", "walk": "walk", "dredge": "dredge", "heave short": "heave short",
    "stand by": "stand by",
}  # fmt: skip
_FOR_ANCHORS_ONLY = ("weigh", "walk", "heave short")
_NEED_A_LENGTH = ("put", "shorten")


def parse_anchoring(tokens: Tokens) -> kinds.Order | None:
    if tokens.has_stray_right():
        return None
    verb, gear = tokens.take(Role.VERB, *_VERBS), tokens.take(Role.GEAR, "anchor", "anchors")
    length = tokens.find_number("shackles")
    purpose = tokens.take(Role.MANNER, "to work cable") if verb == "stand by" else None
    is_by_side = verb in ("let go", "drop") and len(tokens.all) == 2 and tokens.find(Role.SIDE) is not None
    if not verb or not (gear or purpose or is_by_side or length is not None or verb in _FOR_ANCHORS_ONLY):
        return None
    side = _take_anchor_side(tokens, gear)
    if verb == "stand by":
        tokens.take(Role.MANNER, "to let go")
        return kinds.Anchoring(verb, side)
    if length is None:
        if verb == "walk":
            tokens.take(Role.MANNER, "waterline")
        if _VERBS[verb] in ("veer", "walk"):
            tokens.take(Role.MANNER, "more")
        return None if verb in _NEED_A_LENGTH else kinds.Anchoring(_VERBS[verb], side)
    is_total = bool(tokens.take(Role.MANNER, "in water")) or tokens.follows(length, "to")
    is_at, shackles = tokens.follows(length, "at"), tokens.take_number("shackles")
    if _VERBS[verb] == "hold" and is_at:
        return kinds.Anchoring("hold at", side, shackles)
    if _VERBS[verb] not in ("veer", "heave", "walk") or is_total:
        return kinds.Anchoring(_VERBS[verb], side, shackles)
    is_more = bool(tokens.take(Role.MANNER, "more")) or verb == "walk"
    if not is_more and side is None:
        raise OrderRefused(f"To {shackles:g} shackles, or {shackles:g} shackles more? Say which.")
    return kinds.Anchoring(_VERBS[verb], side, shackles, is_more)


def _take_anchor_side(tokens: Tokens, gear: str | None) -> int | None:
    """Take the anchor's side. Return 0 for both anchors, and None for the one in use."""
    if tokens.take(Role.EVERY, "both"):
        return 0
    if tokens.find(Role.LINK, "and") is not None and tokens.find(Role.SIDE, "port") is not None:
        tokens.take(Role.SIDE, "port")
        return 0 if tokens.take(Role.SIDE, "starboard") else -1
    return tokens.take_side() or (0 if gear == "anchors" else None)


PARSERS = (parse_anchoring,)
