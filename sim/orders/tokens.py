"""An order's words are turned into tokens here, which a parser then takes one by one."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from sim.orders.kinds import SIDES
from sim.orders.vocabulary import IDIOMS, WORDS, Role

_LONGEST_PHRASE = max(len(phrase.split()) for phrase in (*WORDS, *IDIOMS))
_NUMBER = re.compile(r"\d+(\.\d+)?", re.ASCII)
_AMOUNTS = r"slow|easy|half|full|quarters?|thirds?|minimum|maximum|max|standard|flank|full manoeuvring|/\d|%"
_PARTICLES = "fast|tight|slack|off|in|out|back|ready"
_REWORDINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"%", " %"),
        (rf"({_AMOUNTS}) (speed|power)\b", r"\1"),
        (r"(?<!\d )\b(rpm|revs|revolutions) (\d+)", r"\2 \1"),
        (r"\b(\d+) and a half\b", r"\1.5"),
        (r"\b(\d+) more (shackle|shot)s?\b", r"\1 shackles more"),
        # A verb in two pieces, with its gear between them.
        (r"^let (?!go |s )(.+) go$", r"let go \1"),
        (rf"^(make|keep|cast|take|send|walk|get|have) (?!(?:{_PARTICLES}) )(.+) ({_PARTICLES})$", r"\1 \3 \2"),
    )
]


@dataclass(frozen=True)
class Token:
    """A token is one word, phrase or number of an order."""

    role: Role | None  # None for a word that is not known
    meaning: str  # of a number, its digits
    unit: str = ""
    said: str = ""  # the phrase as it was typed


def tokenise(words: str) -> list[Token]:
    """Return the tokens of some words in normalised spelling. Where two phrases would fit, the longer is taken."""
    for pattern, replacement in _REWORDINGS:
        words = pattern.sub(replacement, words)
    tokens: list[Token] = []
    for token in _look_up_words(words.split()):
        if token.role is Role.UNIT and tokens and tokens[-1].role is Role.NUMBER and not tokens[-1].unit:
            tokens[-1] = Token(Role.NUMBER, tokens[-1].meaning, token.meaning)
        elif token.role is not Role.COURTESY:
            tokens.append(token)
    return tokens


def _look_up_words(words: list[str]) -> Iterator[Token]:
    while words:
        phrases = (" ".join(words[:count]) for count in range(min(len(words), _LONGEST_PHRASE), 0, -1))
        phrase = next((phrase for phrase in phrases if phrase in WORDS or phrase in IDIOMS), words[0])
        words = words[len(phrase.split()) :]
        if phrase in IDIOMS:
            yield from tokenise(IDIOMS[phrase])
        elif phrase in WORDS:
            yield Token(*WORDS[phrase], said=phrase)
        else:
            yield Token(Role.NUMBER if _NUMBER.fullmatch(phrase) else None, phrase)


class Tokens:
    """One parser takes an order's tokens from this. Its result counts only if it takes all but the linking words.

    A place is an index into `all`. Each `take` method removes what it finds and returns its meaning, or else None.
    """

    def __init__(self, tokens: list[Token]) -> None:
        self.all = tokens
        self._left = dict(enumerate(tokens))

    @property
    def is_used_up(self) -> bool:
        return all(token.role is Role.LINK and not self._dangles(place) for place, token in self._left.items())

    def _dangles(self, link: int) -> bool:
        """Return whether a linking word shows that another is missing: "let go and aft", "port 10 to"."""
        if link == len(self.all) - 1:
            return True
        if self.all[link].meaning == "and":
            return link == 0 or self.all[link - 1].role in (Role.LINK, Role.VERB)
        return self.all[link].meaning == "at" and self.all[link + 1].role is Role.GEAR

    def find(self, role: Role, *meanings: str) -> int | None:
        """Return the place of the first token with that role and one of the meanings, or with any if none is given."""
        for place, token in self._left.items():
            if token.role is role and (not meanings or token.meaning in meanings):
                return place
        return None

    def find_number(self, *units: str) -> int | None:
        """Return the place of the first number in one of the units, or of a bare number if none is given."""
        for place, token in self._left.items():
            if token.role is Role.NUMBER and token.unit in (units or ("",)):
                return place
        return None

    def is_at(self, place: int | None, role: Role, *meanings: str) -> bool:
        token = None if place is None else self._left.get(place)
        return token is not None and token.role is role and (not meanings or token.meaning in meanings)

    def follows(self, place: int | None, link: str) -> bool:
        return place is not None and self.is_at(place - 1, Role.LINK, link)

    def take_at(self, place: int | None) -> str | None:
        return None if place is None else self._left.pop(place).meaning

    def take(self, role: Role, *meanings: str) -> str | None:
        return self.take_at(self.find(role, *meanings))

    def take_number(self, *units: str) -> float | None:
        digits = self.take_at(self.find_number(*units))
        return None if digits is None else float(digits)

    def take_side(self) -> int:
        """Take a side, and return -1 for port, 1 for starboard, or 0 if none is named."""
        return SIDES[self.take(Role.SIDE)]

    def has_stray_right(self) -> bool:
        """Return whether "right" stands before no gear, so that it may be no side at all: "right, half ahead"."""
        places = (place for place, token in enumerate(self.all) if token.said == "right")
        return any(not self.is_at(place + 1, Role.GEAR) for place in places)

    def take_side_of(self, gear: int | None) -> int:
        """Take the side that stands just before the gear at a place, and so says which of two it is."""
        if gear is None or not self.is_at(gear - 1, Role.SIDE):
            return 0
        return SIDES[self.take_at(gear - 1)]

    def take_end(self) -> str | None:
        """Take the ends of the ship that are named, and return "forward", "aft", "both" or None."""
        forward, aft = self.take(Role.END, "forward", "bow", "head"), self.take(Role.END, "aft", "stern")
        if forward:
            return "both" if aft else "forward"
        return "aft" if aft else None
