"""Telling which of the old code pages a file was saved in."""

import codecs
import re

WESTERN = "cp1252"
CODE_PAGES = {
    WESTERN: "Western", "cp1250": "Central European", "cp1251": "Cyrillic", "koi8_r": "Cyrillic", "cp1253": "Greek",
    "cp1254": "Turkish", "cp1255": "Hebrew", "cp1256": "Arabic", "cp932": "Japanese", "gb18030": "Chinese",
    "cp950": "Traditional Chinese", "cp949": "Korean",
}  # fmt: skip
_FOREIGN_WORD = re.compile(rb"(?<![@-\xff])[@-\x7f]{0,40}[\x80-\xff][@-\xff]{0,80}")
_CAPITALS = re.compile(rb"(?<![@-\xff])[\xc0-\xde]{3,}(?![@-\xff])")  # in each of the alphabetic Windows pages
_MOST_ACCENTS = 3  # in a Western word that has fewer plain letters
_MOST_WORDS = 400
# Three accented letters together, or a sign inside a word, is another alphabet seen through the Western page.
_GARBLED = re.compile(r"[À-ÿ]{3}|[^\W\d_][¡-¬¯¶¸¹¼-¿ƒ†‡ˆ‰][^\W\d_]|[£¥¦¨ª¯Ÿ][À-ÿa-z]")


def foreign_words(data: bytes) -> bytes:
    """Only these say anything of the code page. Keys and numbers would drown them."""
    words = dict.fromkeys(word[0] for word in _FOREIGN_WORD.finditer(data))
    return b" ".join(list(words)[:_MOST_WORDS])


def code_page_of(data: bytes) -> str | None:
    """The likeliest of those that can decode it."""
    words = foreign_words(data)
    possible = [page for page in CODE_PAGES if _decodes(data, page)]
    if WESTERN in possible and not any(map(_is_garbled, words.decode(WESTERN).split())):
        return WESTERN
    if not possible:
        return None
    import chardet

    # Ships' names are often in capitals, but the detector has learnt from prose.
    spellings = {words, _CAPITALS.sub(lambda run: run[0].decode("latin-1").title().encode("latin-1"), words)}
    guesses = [
        chardet.detect(own, include_encodings=possible, no_match_encoding=possible[0]) for own in sorted(spellings)
    ]
    name = max(guesses, key=lambda guess: guess["confidence"])["encoding"] or possible[0]
    found = codecs.lookup("cp950" if name.lower().startswith("big5") else name).name  # it goes by its older name
    return next((page for page in possible if codecs.lookup(page).name == found), possible[0])


def _is_garbled(word: str) -> bool:
    """A Western word has some plain letters."""
    bare = word.strip("“”„‘’«»")
    plain = sum(letter.isascii() and letter.isalpha() for letter in bare)
    return bool(_GARBLED.search(bare)) or len(bare) - plain > max(plain, _MOST_ACCENTS)


def _decodes(data: bytes, page: str) -> bool:
    try:
        data.decode(page)
    except UnicodeDecodeError:
        return False
    return True
