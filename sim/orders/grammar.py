"""The grammar understands the IMO Standard Marine Communication Phrases, everyday usage, and finer forms for levers.

The words are turned into tokens, and every parser tries them. An order is understood if just one meaning uses them all.
"""

import contextlib
import functools

from sim.base.errors import OrderRefused
from sim.orders import directive_grammar
from sim.orders.kinds import Order
from sim.orders.parsers import anchoring, calls, mooring, towing, wheelhouse
from sim.orders.spelling import KNOWN_WORDS, normalise_spelling, suggestion_for
from sim.orders.tokens import Token, Tokens, tokenise
from sim.orders.vocabulary import Role

LONGEST_ORDER = 500
_PARSERS = (*wheelhouse.PARSERS, *mooring.PARSERS, *anchoring.PARSERS, *towing.PARSERS, *calls.PARSERS)


@functools.lru_cache(maxsize=1024)
def parse(text: str) -> Order:
    """Return the order that a text stands for, or raise OrderRefused with a hint."""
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
    return order or calls.parse_question(words)


def _parse_tokens(tokens: list[Token]) -> Order | None:
    """Return the only meaning. A parser's refusal counts only if it used every token, and no other understood."""
    meanings, objections = set(), []
    for parser in _PARSERS:
        left = Tokens(tokens)
        try:
            if (order := parser(left)) and left.is_used_up:
                meanings.add(order)
        except OrderRefused as objection:
            if left.is_used_up:
                objections.append(objection)
    if objections and not meanings:
        raise objections[0]
    return meanings.pop() if len(meanings) == 1 else None


def _parse_quietly(words: str) -> Order | None:
    with contextlib.suppress(OrderRefused):
        return _parse_or_none(words)
    return None


def _hint_for(words: str) -> str:
    tokens = tokenise(words)
    if any(token.role is Role.NEGATION for token in tokens):
        return "Say what is to be done, and not what is not."
    if suggestion := suggestion_for(words, _parse_quietly):
        return f"Did you mean '{suggestion}'?"
    if unknown := [token.meaning for token in tokens if token.role is None and token.meaning not in KNOWN_WORDS]:
        return f"The crew do not know the word “{unknown[0][:30]}”."
    return "Give one order at a time, with its gear, its side and its amount."
