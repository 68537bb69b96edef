"""This is the one place where a user's file becomes text, however it was saved.

A byte-order mark names the encoding. Without one, the file is tried as UTF-16 or UTF-8, and then in the old code pages.
"""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from sim.base.errors import InputError, error_reason
from sim.base.remarks import remark
from sim.files.output_guard import note_input

_WESTERN = "cp1252"
_CODE_PAGES = {
    _WESTERN: "Western", "cp1250": "Central European", "cp1251": "Cyrillic", "koi8_r": "Cyrillic", "cp1253": "Greek",
    "cp1254": "Turkish", "cp1255": "Hebrew", "cp1256": "Arabic", "cp932": "Japanese", "gb18030": "Chinese",
    "cp950": "Traditional Chinese", "cp949": "Korean",
}  # fmt: skip
_NON_ASCII_WORD = re.compile(rb"(?<![@-\xff])[@-\x7f]{0,40}[\x80-\xff][@-\xff]{0,80}")
_CAPITALS = re.compile(rb"(?<![@-\xff])[\xc0-\xde]{3,}(?![@-\xff])")  # in each of the alphabetic Windows pages
_MOST_ACCENTS = 3  # in a Western word that has fewer plain letters
_MOST_WORDS = 400
# Three accented letters together, or a sign inside a word, is another alphabet seen through the Western page.
_GARBLED = re.compile(r"[À-ÿ]{3}|[^\W\d_][¡-¬¯¶¸¹¼-¿ƒ†‡ˆ‰][^\W\d_]|[£¥¦¨ª¯Ÿ][À-ÿa-z]")

MEGABYTE = 1_000_000
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LINE_END = re.compile(r"\r+\n|\r")
_LONGEST_SHOWN = 40
_VALID_PER_INVALID = 3
_DOS_END_OF_FILE = "\x1a"


def read_bytes(path: Path, limit_mb: float) -> bytes:
    """Return a file's bytes, and note it as an input of the command. Refuse a file that is over the limit."""
    with _open_input(path) as file:
        too_large = path.stat().st_size > limit_mb * MEGABYTE
        data = b"" if too_large else file.read(int(limit_mb * MEGABYTE) + 1)
    if too_large or len(data) > limit_mb * MEGABYTE:
        raise InputError(f"{path}: is over the limit of {limit_mb:g} MB for this kind of file. Is it the right file?")
    note_input(path)
    return data


def check_readable(path: Path) -> None:
    """Refuse a file that is empty or cannot be opened, and note it as an input, without reading it whole."""
    with _open_input(path) as file:
        if not file.read(1):
            raise InputError(f"{path}: is empty. Is it the right file?")
    note_input(path)


@contextmanager
def _open_input(path: Path) -> Iterator[BinaryIO]:
    try:
        with path.open("rb") as file:
            yield file
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. Check the name and the folder.") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read ({error_reason(error)}). Give a file that you may read.") from None


def read_text(path: Path, limit_mb: float = 2) -> str:
    """Return a file's text, whatever its encoding."""
    return decode_text(read_bytes(path, limit_mb), path)


def decode_text(data: bytes, path: Path) -> str:
    """Return a file's bytes as text in Unicode's composed form (NFC), with Unix line ends."""
    text = data.decode(encoding_of(data, path)).lstrip("\ufeff").rstrip(_DOS_END_OF_FILE)
    if "\0" in text:
        raise InputError(f"{path}: is not a text file. Save it as plain text (UTF-8).")
    if not text.strip():
        raise InputError(f"{path}: is empty. Is it the right file?")
    return unicodedata.normalize("NFC", _LINE_END.sub("\n", text))


def encoding_of(data: bytes, path: Path) -> str:
    """Return the name of a file's encoding. The user is told if it is an old code page, since that is a guess."""
    marked = next((encoding for mark, encoding in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    if not marked and data[:200].count(0) > len(data[:200]) // 4:
        marked = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    encoding = marked or "utf-8"
    try:
        data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    else:
        return encoding
    if marked or b"\0" in data or _is_mostly_utf8(data) or not (page := _guess_code_page(data)):
        raise InputError(
            f"{path}, line {line}: is not text in one known encoding. Check its letters there, and save it as UTF-8."
        )
    shown = _non_ascii_words(data).decode(page, "ignore")[:_LONGEST_SHOWN]
    remark(
        f"{path}: is not UTF-8, and is read as {_CODE_PAGES[page]} ({page}), which gives '{shown}'. "
        "If that is wrong, save it as UTF-8."
    )
    return page


def _is_mostly_utf8(data: bytes) -> bool:
    """Tell whether it is UTF-8 with a few words in an old code page. No one encoding reads both rightly."""
    text = data.decode(errors="replace")
    wrong = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - wrong > _VALID_PER_INVALID * wrong


def _guess_code_page(data: bytes) -> str | None:
    """Return the likeliest of the code pages that can decode the data, or None."""
    words = _non_ascii_words(data)
    possible = [page for page in _CODE_PAGES if _can_decode(data, page)]
    if _WESTERN in possible and not any(map(_is_garbled, words.decode(_WESTERN).split())):
        return _WESTERN
    if not possible:
        return None
    import chardet

    # Ships' names are often in capitals, but the detector has learnt from prose.
    spellings = {words, _CAPITALS.sub(lambda run: run[0].decode("latin-1").title().encode("latin-1"), words)}
    guesses = [
        chardet.detect(spelling, include_encodings=possible, no_match_encoding=possible[0])
        for spelling in sorted(spellings)
    ]
    name = max(guesses, key=lambda guess: guess["confidence"])["encoding"] or possible[0]
    found = codecs.lookup("cp950" if name.lower().startswith("big5") else name).name  # Big5 is its older name
    return next((page for page in possible if codecs.lookup(page).name == found), possible[0])


def _non_ascii_words(data: bytes) -> bytes:
    """Return the words that say something of the code page, without the far more common keys and numbers."""
    words = dict.fromkeys(word[0] for word in _NON_ASCII_WORD.finditer(data))
    return b" ".join(list(words)[:_MOST_WORDS])


def _is_garbled(word: str) -> bool:
    """Tell whether a word is unlike a Western one, which always has some plain letters."""
    bare = word.strip("“”„‘’«»")
    plain = sum(letter.isascii() and letter.isalpha() for letter in bare)
    return bool(_GARBLED.search(bare)) or len(bare) - plain > max(plain, _MOST_ACCENTS)


def _can_decode(data: bytes, page: str) -> bool:
    try:
        data.decode(page)
    except UnicodeDecodeError:
        return False
    return True
