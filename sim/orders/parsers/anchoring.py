"""Orders to the anchor party."""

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


def parse_anchoring(parts: Tokens) -> kinds.Order | None:
    if parts.has_stray_right():
        return None
    verb, gear = parts.take(Role.VERB, *_VERBS), parts.take(Role.GEAR, "anchor", "anchors")
    length = parts.find_number("shackles")
    purpose = parts.take(Role.MANNER, "to work cable") if verb == "stand by" else None
    is_by_side = verb in ("let go", "drop") and len(parts.all) == 2 and parts.find(Role.SIDE) is not None
    if not verb or not (gear or purpose or is_by_side or length is not None or verb in _FOR_ANCHORS_ONLY):
        return None
    side = _take_anchor_side(parts, gear)
    if verb == "stand by":
        parts.take(Role.MANNER, "to let go")
        return kinds.Anchoring(verb, side)
    if length is None:
        if verb == "walk":
            parts.take(Role.MANNER, "waterline")
        if _VERBS[verb] in ("veer", "walk"):
            parts.take(Role.MANNER, "more")
        return None if verb in _NEED_A_LENGTH else kinds.Anchoring(_VERBS[verb], side)
    is_total = bool(parts.take(Role.MANNER, "in water")) or parts.follows(length, "to")
    is_at, shackles = parts.follows(length, "at"), parts.take_number("shackles")
    if _VERBS[verb] == "hold" and is_at:
        return kinds.Anchoring("hold at", side, shackles)
    if _VERBS[verb] not in ("veer", "heave", "walk") or is_total:
        return kinds.Anchoring(_VERBS[verb], side, shackles)
    is_more = bool(parts.take(Role.MANNER, "more")) or verb == "walk"
    if not is_more and side is None:
        raise OrderRefused(f"To {shackles:g} shackles, or {shackles:g} shackles more? Say which.")
    return kinds.Anchoring(_VERBS[verb], side, shackles, is_more)


def _take_anchor_side(parts: Tokens, gear: str | None) -> int | None:
    """A side, 0 for both, or None for the one in use."""
    if parts.take(Role.EVERY, "both"):
        return 0
    if parts.find(Role.LINK, "and") is not None and parts.find(Role.SIDE, "port") is not None:
        parts.take(Role.SIDE, "port")
        return 0 if parts.take(Role.SIDE, "starboard") else -1
    return parts.take_side() or (0 if gear == "anchors" else None)
