"""Understanding an order: the IMO Standard Marine Communication Phrases, everyday usage, and finer forms for levers.

Its words are broken into parts, and every reader tries them. It is understood if just one meaning uses them all.
"""

import contextlib
import functools

from sim.base.errors import OrderRefused
from sim.orders import directive_wordings
from sim.orders.kinds import Order
from sim.orders.parts import Part, Parts, parts_of
from sim.orders.phrasing import plain_words
from sim.orders.questions import question_in
from sim.orders.readers import anchors, calls, engines, helm, lines, tugs
from sim.orders.suggestions import KNOWN_WORDS, suggestion_for
from sim.orders.vocabulary import Role

LONGEST_ORDER = 500
_READERS = (
    helm.wheel, helm.change_of_wheel, helm.course, helm.limit_of_course, helm.rate_of_turn, helm.drive,
    engines.telegraph, engines.kick, engines.thruster, engines.sails,
    lines.mooring, lines.single_up, lines.gear_in_use, anchors.anchoring, tugs.towing, tugs.towline,
    calls.whistle, calls.bell, calls.stand_by, calls.follow_plotter,
)  # fmt: skip


@functools.lru_cache(maxsize=1024)
def parse(text: str) -> Order:
    if len(text) > LONGEST_ORDER:
        raise OrderRefused(f"That order is over {LONGEST_ORDER} characters. Keep it short.")
    if order := _understood(text):
        return order
    words = plain_words(text).replace("?", "")
    raise OrderRefused(f"Say again: {' '.join(text.split())[:80]!r} is not an order. {_mend_for(words)}")


def _understood(text: str) -> Order | None:
    words = plain_words(text)
    if directive := directive_wordings.directive_in(text, words):
        return directive
    order = _only_meaning(parts_of(words.replace("?", "")))
    if "?" in words and order:
        raise OrderRefused("Is that a question? To give the order, leave out the question mark.")
    return order or question_in(words)


def _only_meaning(parts: list[Part]) -> Order | None:
    """A reader's objection counts only if it had a use for every part, and no other reader understood."""
    meanings, objections = set(), []
    for read in _READERS:
        left = Parts(parts)
        try:
            if (order := read(left)) and left.is_spent:
                meanings.add(order)
        except OrderRefused as objection:
            if left.is_spent:
                objections.append(objection)
    if objections and not meanings:
        raise objections[0]
    return meanings.pop() if len(meanings) == 1 else None


def _meaning_if_any(words: str) -> Order | None:
    with contextlib.suppress(OrderRefused):
        return _understood(words)
    return None


def _mend_for(words: str) -> str:
    parts = parts_of(words)
    if any(part.role is Role.NEGATION for part in parts):
        return "Say what is to be done, and not what is not."
    if suggestion := suggestion_for(words, _meaning_if_any):
        return f"Did you mean '{suggestion}'?"
    if unknown := [part.meaning for part in parts if part.role is None and part.meaning not in KNOWN_WORDS]:
        return f"The crew do not know the word “{unknown[0][:30]}”."
    return "Give one order at a time, with its gear, its side and its amount."
