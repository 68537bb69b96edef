"""Understanding an order: the IMO Standard Marine Communication Phrases, everyday usage, and finer forms for levers.

Its words are broken into parts, and every reader tries them. It is understood if just one meaning uses them all.
"""

import contextlib
import functools

from sim.base.errors import OrderRefused
from sim.orders import directive_grammar
from sim.orders.kinds import Order
from sim.orders.parsers import anchoring, calls, mooring, towing, wheelhouse
from sim.orders.parsers.calls import parse_question
from sim.orders.spelling import KNOWN_WORDS, normalise_spelling, suggestion_for
from sim.orders.tokens import Token, Tokens, tokenise
from sim.orders.vocabulary import Role

LONGEST_ORDER = 500
_PARSERS = (
    wheelhouse.parse_wheel, wheelhouse.parse_change_of_wheel, wheelhouse.parse_course, wheelhouse.parse_limit_of_course, wheelhouse.parse_rate_of_turn, wheelhouse.parse_drive,
    wheelhouse.parse_telegraph, wheelhouse.parse_kick, wheelhouse.parse_thruster, wheelhouse.parse_sails,
    mooring.parse_mooring, mooring.parse_single_up, mooring.parse_tend, anchoring.parse_anchoring, towing.parse_towing, towing.parse_towline,
    calls.parse_whistle, calls.parse_bell, calls.parse_stand_by, calls.parse_follow_plotter,
)  # fmt: skip


@functools.lru_cache(maxsize=1024)
def parse(text: str) -> Order:
    if len(text) > LONGEST_ORDER:
        raise OrderRefused(f"That order is over {LONGEST_ORDER} characters. Keep it short.")
    if order := _parse_or_none(text):
        return order
    words = normalise_spelling(text).replace("?", "")
    raise OrderRefused(f"Say again: {' '.join(text.split())[:80]!r} is not an order. {_hint_for(words)}")


def _parse_or_none(text: str) -> Order | None:
    words = normalise_spelling(text)
    if directive := directive_grammar.parse_directive(text, words):
        return directive
    order = _parse_tokens(tokenise(words.replace("?", "")))
    if "?" in words and order:
        raise OrderRefused("Is that a question? To give the order, leave out the question mark.")
    return order or parse_question(words)


def _parse_tokens(parts: list[Token]) -> Order | None:
    """A reader's objection counts only if it had a use for every part, and no other reader understood."""
    meanings, objections = set(), []
    for read in _PARSERS:
        left = Tokens(parts)
        try:
            if (order := read(left)) and left.is_spent:
                meanings.add(order)
        except OrderRefused as objection:
            if left.is_spent:
                objections.append(objection)
    if objections and not meanings:
        raise objections[0]
    return meanings.pop() if len(meanings) == 1 else None


def _parse_quietly(words: str) -> Order | None:
    with contextlib.suppress(OrderRefused):
        return _parse_or_none(words)
    return None


def _hint_for(words: str) -> str:
    parts = tokenise(words)
    if any(part.role is Role.NEGATION for part in parts):
        return "Say what is to be done, and not what is not."
    if suggestion := suggestion_for(words, _parse_quietly):
        return f"Did you mean '{suggestion}'?"
    if unknown := [part.meaning for part in parts if part.role is None and part.meaning not in KNOWN_WORDS]:
        return f"The crew do not know the word “{unknown[0][:30]}”."
    return "Give one order at a time, with its gear, its side and its amount."
