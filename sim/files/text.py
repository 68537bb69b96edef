"""The one place where a user's file becomes text, however it was saved."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from sim.base.errors import InputError, reason
from sim.base.remarks import remark
from sim.files.code_pages import CODE_PAGES, code_page_of, foreign_words
from sim.files.ledger import note_input

MEGABYTE = 1_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LINE_END = re.compile(r"\r+\n|\r")
_LONGEST_SHOWN = 40
_SOUND_FOR_EACH_WRONG = 3
_DOS_END_OF_FILE = "\x1a"


def read_bytes(path: Path, limit_mb: float) -> bytes:
    with _reading(path) as file:
        too_large = path.stat().st_size > limit_mb * MEGABYTE
        data = b"" if too_large else file.read(int(limit_mb * MEGABYTE) + 1)
    if too_large or len(data) > limit_mb * MEGABYTE:
        raise InputError(f"{path}: is over the limit of {limit_mb:g} MB for this kind of file. Is it the right file?")
    note_input(path)
    return data


def check_readable(path: Path) -> None:
    """For a file that is too large to be read whole."""
    with _reading(path) as file:
        if not file.read(1):
            raise InputError(f"{path}: is empty. Is it the right file?")
    note_input(path)


@contextmanager
def _reading(path: Path) -> Iterator[BinaryIO]:
    try:
        with path.open("rb") as file:
            yield file
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. Check the name and the folder.") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read ({reason(error)}). Give a file that you may read.") from None


def read_text(path: Path, limit_mb: float = 2) -> str:
    return as_text(read_bytes(path, limit_mb), path)


def as_text(data: bytes, path: Path) -> str:
    text = data.decode(encoding_of(data, path)).lstrip("\ufeff").rstrip(_DOS_END_OF_FILE)
    if "\0" in text:
        raise InputError(f"{path}: is not a text file. Save it as plain text (UTF-8).")
    if not text.strip():
        raise InputError(f"{path}: is empty. Is it the right file?")
    return unicodedata.normalize("NFC", _LINE_END.sub("\n", text))


def encoding_of(data: bytes, path: Path) -> str:
    encodings = [encoding for mark, encoding in _MARKS if data.startswith(mark)][:1]
    if not encodings and data[:200].count(0) > len(data[:200]) // 4:
        encodings = ["utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"]
    encoding = encodings[0] if encodings else "utf-8"
    try:
        data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    else:
        return encoding
    if encodings or b"\0" in data or _is_mostly_utf8(data) or not (page := code_page_of(data)):
        raise InputError(
            f"{path}, line {line}: is not text in one known encoding. Check its letters there, and save it as UTF-8."
        )
    shown = foreign_words(data).decode(page, "ignore")[:_LONGEST_SHOWN]
    remark(
        f"{path}: is not UTF-8, and is read as {CODE_PAGES[page]} ({page}), which gives '{shown}'. "
        "If that is wrong, save it as UTF-8."
    )
    return page


def _is_mostly_utf8(data: bytes) -> bool:
    """As when a word in an old code page was pasted into it. No one page would read both rightly."""
    text = data.decode(errors="replace")
    wrong = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - wrong > _SOUND_FOR_EACH_WRONG * wrong
