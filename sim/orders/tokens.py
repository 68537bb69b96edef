"""Breaking an order into its parts, for a reader to take one by one."""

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
    role: Role | None  # None for a word that is not known
    meaning: str  # of a number, its digits
    unit: str = ""
    said: str = ""


def tokenise(words: str) -> list[Token]:
    """From plain words. Where two phrases would fit, the longer is taken."""
    for pattern, replacement in _REWORDINGS:
        words = pattern.sub(replacement, words)
    parts: list[Token] = []
    for part in _look_up_words(words.split()):
        if part.role is Role.UNIT and parts and parts[-1].role is Role.NUMBER and not parts[-1].unit:
            parts[-1] = Token(Role.NUMBER, parts[-1].meaning, part.meaning)
        elif part.role is not Role.COURTESY:
            parts.append(part)
    return parts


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
    """What is left of an order. A reading counts only if it takes everything but the links."""

    def __init__(self, parts: list[Token]) -> None:
        self.all = parts
        self._left = dict(enumerate(parts))

    @property
    def is_spent(self) -> bool:
        return all(part.role is Role.LINK and not self._dangles(place) for place, part in self._left.items())

    def _dangles(self, link: int) -> bool:
        """Whether it shows that a word is missing or misspelt: "let go and aft", "let go at lines", "port 10 to"."""
        if link == len(self.all) - 1:
            return True
        if self.all[link].meaning == "and":
            return link == 0 or self.all[link - 1].role in (Role.LINK, Role.VERB)
        return self.all[link].meaning == "at" and self.all[link + 1].role is Role.GEAR

    def find(self, role: Role, *meanings: str) -> int | None:
        """The place of the first such part. With no meanings, any will do."""
        for place, part in self._left.items():
            if part.role is role and (not meanings or part.meaning in meanings):
                return place
        return None

    def find_number(self, *units: str) -> int | None:
        """With no units, a bare number."""
        for place, part in self._left.items():
            if part.role is Role.NUMBER and part.unit in (units or ("",)):
                return place
        return None

    def is_at(self, place: int | None, role: Role, *meanings: str) -> bool:
        part = None if place is None else self._left.get(place)
        return part is not None and part.role is role and (not meanings or part.meaning in meanings)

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
        """-1 for port, 1 for starboard, and 0 if none is named."""
        return SIDES[self.take(Role.SIDE)]

    def has_stray_right(self) -> bool:
        """In "right, half ahead" the word may be no side at all. It names an engine or an anchor only by its noun."""
        places = (place for place, part in enumerate(self.all) if part.said == "right")
        return any(not self.is_at(place + 1, Role.GEAR) for place in places)

    def take_side_of(self, gear: int | None) -> int:
        """The side that stands just before the gear in a place, and so says which of two it is."""
        if gear is None or not self.is_at(gear - 1, Role.SIDE):
            return 0
        return SIDES[self.take_at(gear - 1)]

    def take_end(self) -> str | None:
        """Forward, aft, or both."""
        ends = [self.take(Role.END, "forward", "bow", "head"), self.take(Role.END, "aft", "stern")]
        return "both" if all(ends) else "forward" if ends[0] else "aft" if ends[1] else None
