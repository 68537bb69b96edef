""" "Did you mean": mending the spelling of an order, and never its sense.

A word that is known is never changed or dropped, and none is added. So a side, a direction, a piece of gear or a verb
that was spelt rightly stays, and one that was not is mended only if there is one way to do it.
"""

import itertools
from collections.abc import Callable, Iterator

from sim.orders import directive_wordings, directives, questions
from sim.orders.kinds import Order
from sim.orders.phrasing import RESPELT
from sim.orders.vocabulary import IDIOMS, WORDS, Role

_SHORT_WORD = 3  # letters; so few say too little to choose between words by
_LONG_WORD = 9  # letters; it may have two slips, and a shorter word one
_MOST_MISSPELT, _MOST_TRIES = 2, 200
_BRIDGE_WORDS = {word for phrase in (*WORDS, *IDIOMS) for word in phrase.split()}
_INSTRUCTORS_WORDS = {word for example in directive_wordings.EXAMPLES for word in example.split()}
KNOWN_WORDS = _BRIDGE_WORDS | _INSTRUCTORS_WORDS | RESPELT | questions.WORDS
_NEGATIONS = {phrase for phrase, (role, _) in WORDS.items() if role is Role.NEGATION}


def suggestion_for(words: str, meaning_of: Callable[[str], Order | None]) -> str | None:
    """`words` are in plain spelling, and are no order as they stand."""
    typed = words.split()
    misspelt = [word for word in typed if word.isalpha() and word not in KNOWN_WORDS]
    if len(misspelt) > _MOST_MISSPELT:
        return None
    choices = [_spellings_of(word) if word in misspelt else [word] for word in typed]
    tries = [" ".join(each) for each in itertools.islice(itertools.product(*choices), _MOST_TRIES + 1)]
    if len(tries) > _MOST_TRIES or any(_NEGATIONS.intersection(each) for each in choices):
        return None
    mended = [*tries, *(_respaced(typed) if misspelt else ())]
    meanings = {order: text for text in reversed(mended) if (order := meaning_of(text))}
    if not meanings:
        return _directive_like(tries[0].split()) if len(tries) == 1 else None
    (order, text), *others = meanings.items()
    if others or (isinstance(order, directives.Directive) and _could_be_for_the_bridge(choices)):
        return None
    return text


def _respaced(typed: list[str]) -> Iterator[str]:
    """With a space moved by one letter: "tug sstop" may be for one tug or for all."""
    for place, (one, other) in enumerate(itertools.pairwise(typed)):
        for pair in ((one + other[0], other[1:]), (one[:-1], one[-1] + other)):
            if KNOWN_WORDS.issuperset(pair) and not KNOWN_WORDS.issuperset((one, other)):
                yield " ".join([*typed[:place], *pair, *typed[place + 2 :]])


def _spellings_of(word: str) -> list[str]:
    """The known words that it is a slip for, or else the two that it runs together."""
    most = 2 if len(word) >= _LONG_WORD else 1
    letters = set(word)
    near = [known for known in KNOWN_WORDS if abs(len(known) - len(word)) <= most]
    near = sorted(known for known in near if len(letters - set(known)) <= most and _slips(word, known, most) <= most)
    # Another first letter makes another word, more often than a slip: "leave" is not "heave", nor "tight" "right".
    alike = [known for known in near if known[0] == word[0] or known[:2] == word[1::-1]]
    if len(alike) > 1 and len(word) <= _SHORT_WORD:
        return []
    if alike:
        return sorted(near, key=lambda known: known[0] != word[0])
    halves = [(word[:cut], word[cut:]) for cut in range(2, len(word) - 1)]
    return [f"{first} {second}" for first, second in halves if first in KNOWN_WORDS and second in KNOWN_WORDS]


def _slips(word: str, known: str, most: int) -> int:
    """Letters left out, put in, changed, or swapped with the next. It stops counting at one more than `most`."""
    while word and known and word[0] == known[0]:
        word, known = word[1:], known[1:]
    if not word or not known or most == 0:
        return min(max(len(word), len(known)), most + 1)
    rests = [(word[1:], known), (word, known[1:]), (word[1:], known[1:])]
    if word[:2] == known[1::-1]:
        rests.append((word[2:], known[2:]))
    return 1 + min(_slips(*rest, most - 1) for rest in rests)


def _could_be_for_the_bridge(choices: list[list[str]]) -> bool:
    """Whether every word could be one of the bridge's: "fall rudder" is not to become "fail rudder"."""
    return all(_BRIDGE_WORDS.intersection(spellings) for spellings in choices)


def _directive_like(typed: list[str]) -> str | None:
    """One of the instructor's orders that was begun rightly, and lacks its amount or its unit."""
    words = {word for word in typed if word.isalpha()}
    if not typed or typed[0] in _BRIDGE_WORDS:
        return None
    fitting = [
        each for each in directive_wordings.EXAMPLES if each.split()[0] == typed[0] and words <= set(each.split())
    ]
    return next((each for each in fitting if any(map(str.isdigit, each))), None)
