"""The words and the units in a column's title."""

import functools
import re

from anyascii import anyascii

from sim.files.measures import converts

_SPEED_UNIT = re.compile(
    r"\b(?:(kn|kts?|knots?|mph)"
    r"|(cm|centimet(?:er|re)s?|m|met(?:er|re)s?|ft|f|feet|km|k) ?(?:per |p)?(s|sec|second|h))\b"
)
_LENGTHS = {"centimeter": "cm", "centimetre": "cm", "meter": "m", "metre": "m", "feet": "ft", "f": "ft"}
_SECONDS_IN = {
    spelling: seconds
    for spellings, seconds in (
        ("s sec secs second seconds", 1), ("min mins minute minutes", 60), ("h hr hrs hour hours", 3600),
        ("d days", 86_400),
    )
    for spelling in spellings.split()
}  # fmt: skip


@functools.lru_cache(maxsize=1024)
def words_of(title: str) -> tuple[str, ...]:
    """Pred(Ft), pred_ft and predFt are all one."""
    return tuple(re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", anyascii(title)).lower()))


def has_word(title: str, words: frozenset[str]) -> bool:
    return not words.isdisjoint(words_of(title))


def vocabulary(words: str) -> frozenset[str]:
    return frozenset(words.split())


def length_unit(title: str) -> str:
    """Or nothing, if it names none."""
    words = words_of(title)
    words = tuple(word for word in words[:-1] if word != "in") + words[-1:]  # height in feet
    return next((_LENGTHS.get(own, own) for word in words if _is_length(own := _singular(word))), "")


def _singular(word: str) -> str:
    return word.removesuffix("s") if word.removesuffix("s") in _LENGTHS else word


def _is_length(word: str) -> bool:
    return converts(word, "m") or word.startswith("centimet")


def speed_unit(title: str) -> str:
    for found in _SPEED_UNIT.finditer(" ".join(words_of(title))):
        if found[1]:
            return found[1]
        length = _singular(found[2])
        unit = f"{'km' if length == 'k' else _LENGTHS.get(length, length)}/{found[3][0]}"
        if converts(unit, "ms"):
            return unit
    return ""


def seconds_in_unit(title: str) -> int | None:
    return next((_SECONDS_IN[word] for word in words_of(title) if word in _SECONDS_IN), None)
