"""An order's spelling is normalised here, and a correction is suggested for one that is misspelt.

A suggestion never changes the sense. No known word is changed or dropped, and none is added. So a side, a direction, a
piece of gear or a verb that was spelt rightly stays, and one that was not is corrected only if there is one way to do
it.
"""

import itertools
import re
from collections.abc import Callable, Iterator

from sim.orders.directive_grammar import EXAMPLES
from sim.orders.directives import Directive
from sim.orders.kinds import Order
from sim.orders.parsers import calls
from sim.orders.vocabulary import IDIOMS, WORDS, Role

_DIGITS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_TEENS = ("ten", "eleven", "twelve", "thirteen", "fourteen", "fifteen", "sixteen", "seventeen", "eighteen", "nineteen")
_TENS = ("twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety")
_NUMBERS = (
    {f"{ten} {_DIGITS[unit]}": f"{tens}{unit}" for tens, ten in enumerate(_TENS, 2) for unit in range(1, 10)}
    | {"one hundred": "100", "a hundred": "100", "hundred": "100", "niner": "9"}
    | {ten: f"{tens}0" for tens, ten in enumerate(_TENS, 2)}
    | {word: str(value) for value, word in enumerate((*_DIGITS, *_TEENS))}
)
_SPELLINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"(?<=\d),(?=\d{1,2}\b)", "."),
        (r"(?<=[a-z])[-–_](?=[a-z])|[,;:!°\"'“”‘’]|\.(?!\d)", " "),
        (r"(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)", " "),
        (r"\s+", " "),
        (r" ?(%|\bper ?cent\b)", "%"),
        (r"\b(the(?!re\b|n\b)|please|degrees?|deg) ?", ""),
        (r"\b(stbd|stb|starbord)\b", "starboard"),
        (r"\b(fwd|fore)\b", "forward"),
        (r"\bafter\b", "aft"),
        (r"\b(amidships|midship)\b", "midships"),
        (r"\bthrusters?\b", "thrust"),
        (r"\b(knot|kn|kts?)\b", "knots"),
        (r"\b(m|meters?|metre)\b", "metres"),
        (r"\bhard (a|to|over to) ", "hard "),
        (r"\b(heave|slack|hold|veer) (on|in|away|up|out)\b", r"\1"),
        (r"\b(head|stern|breast)line", r"\1 line"),
        (r"\bbreast\b(?! line)", "breast line"),
        (r"\bspring line\b", "spring"),
        (r"\bdeadslow\b", "dead slow"),
        (r"\b(port|starboard) side\b", r"\1"),
    )
]
_NUMBER_WORD = re.compile(rf"\b({'|'.join(_NUMBERS)})\b(?! quarters)")
_DIGIT_WORD = "|".join(_DIGITS)
# Two digits in words are joined, as in "right one five". Figures are not, since "2 5" might be a slip for 2.5.
_SPOKEN_PAIR = re.compile(
    rf"\b(port|starboard|left|right|to) ({_DIGIT_WORD}) ({_DIGIT_WORD})\b(?! (?:{_DIGIT_WORD}|niner|quarters|\d))"
)
_SPOKEN_DIGITS = re.compile(r"\b(\d) (\d) (\d)\b")

# These are the usual words that `normalise_spelling` changes or drops.
_RESPELT_WORDS = {
    "the", "please", "degrees", "percent", "stbd", "fwd", "fore", "after", "amidships", "thruster", "thrusters",
    "headline", "sternline", "side", *_DIGITS, *_TEENS, *_TENS,
}  # fmt: skip

_SHORT_WORD = 3  # letters; so few are too little to choose between known words
_LONG_WORD = 9  # letters; it may have two slips, and a shorter word one
_MOST_MISSPELT, _MOST_TRIES = 2, 200
_BRIDGE_WORDS = {word for phrase in (*WORDS, *IDIOMS) for word in phrase.split()}
_INSTRUCTORS_WORDS = {word for example in EXAMPLES for word in example.split()}
KNOWN_WORDS = _BRIDGE_WORDS | _INSTRUCTORS_WORDS | _RESPELT_WORDS | calls.QUESTION_WORDS
_NEGATIONS = {phrase for phrase, (role, _) in WORDS.items() if role is Role.NEGATION}


def normalise_spelling(text: str) -> str:
    """Return an order in lower case, with numbers in figures and one spelling for each word."""
    words = text.lower()
    for pattern, replacement in _SPELLINGS:
        words = pattern.sub(replacement, words)
    words = _SPOKEN_PAIR.sub(lambda match: f"{match[1]} {_NUMBERS[match[2]]}{_NUMBERS[match[3]]}", words)
    words = _NUMBER_WORD.sub(lambda match: _NUMBERS[match[1]], words)
    return _SPOKEN_DIGITS.sub(r"\1\2\3", words).strip()


def suggestion_for(words: str, meaning_of: Callable[[str], Order | None]) -> str | None:
    """Return what was probably meant by some normalised words that are no order as they stand, or None."""
    typed = words.split()
    misspelt = [word for word in typed if word.isalpha() and word not in KNOWN_WORDS]
    if len(misspelt) > _MOST_MISSPELT:
        return None
    choices = [_spellings_of(word) if word in misspelt else [word] for word in typed]
    tries = [" ".join(each) for each in itertools.islice(itertools.product(*choices), _MOST_TRIES + 1)]
    if len(tries) > _MOST_TRIES or any(_NEGATIONS.intersection(each) for each in choices):
        return None
    corrected = [*tries, *(_with_space_moved(typed) if misspelt else ())]
    meanings = {order: text for text in reversed(corrected) if (order := meaning_of(text))}
    if not meanings:
        return _example_directive(tries[0].split()) if len(tries) == 1 else None
    (order, text), *others = meanings.items()
    if others or (isinstance(order, Directive) and _could_be_for_the_bridge(choices)):
        return None
    return text


def _with_space_moved(typed: list[str]) -> Iterator[str]:
    """Yield the words with a space moved by one letter: "tug sstop" may be for one tug or for all."""
    for place, (one, other) in enumerate(itertools.pairwise(typed)):
        for pair in ((one + other[0], other[1:]), (one[:-1], one[-1] + other)):
            if KNOWN_WORDS.issuperset(pair) and not KNOWN_WORDS.issuperset((one, other)):
                yield " ".join([*typed[:place], *pair, *typed[place + 2 :]])


def _spellings_of(word: str) -> list[str]:
    """Return the known words that a word may be a slip for, or else the two that it runs together."""
    most = 2 if len(word) >= _LONG_WORD else 1
    letters = set(word)
    near = [known for known in KNOWN_WORDS if abs(len(known) - len(word)) <= most and len(letters - set(known)) <= most]
    near = sorted(known for known in near if _edit_distance(word, known, most) <= most)
    # Another first letter makes another word, more often than a slip: "leave" is not "heave", nor "tight" "right".
    alike = [known for known in near if known[0] == word[0] or known[:2] == word[1::-1]]
    if len(alike) > 1 and len(word) <= _SHORT_WORD:
        return []
    if alike:
        return sorted(near, key=lambda known: known[0] != word[0])
    halves = [(word[:cut], word[cut:]) for cut in range(2, len(word) - 1)]
    return [f"{first} {second}" for first, second in halves if first in KNOWN_WORDS and second in KNOWN_WORDS]


def _edit_distance(word: str, known: str, most: int) -> int:
    """Count the letters left out, put in, changed, or swapped with the next, up to one more than `most`."""
    while word and known and word[0] == known[0]:
        word, known = word[1:], known[1:]
    if not word or not known or most == 0:
        return min(max(len(word), len(known)), most + 1)
    rests = [(word[1:], known), (word, known[1:]), (word[1:], known[1:])]
    if word[:2] == known[1::-1]:
        rests.append((word[2:], known[2:]))
    return 1 + min(_edit_distance(*rest, most - 1) for rest in rests)


def _could_be_for_the_bridge(choices: list[list[str]]) -> bool:
    """Return whether every word could be one of the bridge's: "fall rudder" must not become "fail rudder"."""
    return all(_BRIDGE_WORDS.intersection(spellings) for spellings in choices)


def _example_directive(typed: list[str]) -> str | None:
    """Return an example of the directive that was begun rightly, but lacks its amount or its unit."""
    words = {word for word in typed if word.isalpha()}
    if not typed or typed[0] in _BRIDGE_WORDS:
        return None
    fitting = [each for each in EXAMPLES if each.split()[0] == typed[0] and words <= set(each.split())]
    return next((each for each in fitting if any(map(str.isdigit, each))), None)
