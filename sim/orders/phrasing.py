"""Reducing the many ways that people type an order to the one that the grammar knows."""

import re

_DIGITS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_NUMBERS = {word: str(value) for value, word in enumerate((*_DIGITS, "ten", "eleven", "twelve"))} | {
    "fifteen": "15", "twenty five": "25", "twenty": "20", "thirty five": "35", "thirty": "30",
}  # fmt: skip
_SPELLINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"(?<=\d),(?=\d{1,2}\b)", "."),
        (r"(?<=[a-z])[-–_](?=[a-z])|[,;:!°\"'“”]|\.(?!\d)", " "),
        (r"(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)", " "),
        (r"\s+", " "),
        (r" ?(%|\bper ?cent\b)", "%"),
        (r"\b(the|please|degrees?|deg) ?", ""),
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
_SPOKEN_DIGITS = re.compile(r"\b(\d) (\d) (\d)\b")


def plain_words(text: str) -> str:
    words = text.lower()
    for pattern, replacement in _SPELLINGS:
        words = pattern.sub(replacement, words)
    words = _NUMBER_WORD.sub(lambda match: _NUMBERS[match[1]], words)
    return _SPOKEN_DIGITS.sub(r"\1\2\3", words).strip()
