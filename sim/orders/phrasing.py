"""Reducing the many ways that people type an order to one plain spelling."""

import re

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
_WORD = "|".join(_DIGITS)
# Two in words, as in "right one five". In figures, "2 5" might be a slip for 2.5.
_SPOKEN_PAIR = re.compile(rf"\b(port|starboard|left|right|to) ({_WORD}) ({_WORD})\b(?! (?:{_WORD}|niner|quarters|\d))")
_SPOKEN_DIGITS = re.compile(r"\b(\d) (\d) (\d)\b")

RESPELT = {
    "the", "please", "degrees", "percent", "stbd", "fwd", "fore", "after", "amidships", "thruster", "thrusters",
    "headline", "sternline", "side", *_DIGITS, *_TEENS, *_TENS,
}  # fmt: skip
"""The usual words that `plain_words` changes or drops."""


def plain_words(text: str) -> str:
    words = text.lower()
    for pattern, replacement in _SPELLINGS:
        words = pattern.sub(replacement, words)
    words = _SPOKEN_PAIR.sub(lambda match: f"{match[1]} {_NUMBERS[match[2]]}{_NUMBERS[match[3]]}", words)
    words = _NUMBER_WORD.sub(lambda match: _NUMBERS[match[1]], words)
    return _SPOKEN_DIGITS.sub(r"\1\2\3", words).strip()
