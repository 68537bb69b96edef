"""A recording's bytes as lines, wherever the file was cut and however it was saved since."""

import codecs
import re
import unicodedata
from pathlib import Path

from sim.base.errors import InputError
from sim.files.text import as_text

# Each is known by its mark, or by the brace and quote with which a recording begins. UTF-32's marks begin as UTF-16's.
_WIDE = {"utf-32-le": 4, "utf-32-be": 4, "utf-16-le": 2, "utf-16-be": 2}
_STARTS = ("\ufeff", '{"')
_LINE_END = re.compile(r"\r*\n|\r")
_DOS_END_OF_FILE = "\x1a"


def lines_of(data: bytes, path: Path) -> list[str]:
    """The last is whatever follows the last whole line. A letter that cannot be decoded spoils only its own line."""
    text = _decode(data.rstrip(b"\0"), path).lstrip("\ufeff").rstrip(_DOS_END_OF_FILE)
    if (body := text.rstrip("\r\n")).endswith("\0"):  # an editor has ended the line of zeros
        text = body.rstrip("\0")
    if not text.strip():
        raise InputError(f"{path}: is empty. Is it the right file?")
    text = unicodedata.normalize("NFC", text)
    return _LINE_END.split(text) if "\r" in text else text.split("\n")


def _decode(data: bytes, path: Path) -> str:
    for encoding, width in _WIDE.items():
        if data.startswith(tuple(start.encode(encoding) for start in _STARTS)):
            padding = bytes(-len(data) % width)  # the last letter's own zeros went with the trailing ones
            try:
                return (data + padding).decode(encoding, "surrogatepass")
            except UnicodeDecodeError:
                return (data + padding).decode(encoding, "replace")
    if _is_in_a_code_page(data):
        return as_text(data, path)
    return data.decode("utf-8", "surrogateescape")


def _is_in_a_code_page(data: bytes) -> bool:
    """Whether most of what is not ASCII is not UTF-8 either. The last line has no say, since it may be cut."""
    if data.isascii() or data.startswith(codecs.BOM_UTF8):
        return False
    whole_lines = data[: max(data.rfind(b"\n"), data.rfind(b"\r")) + 1]
    text = whole_lines.decode("utf-8", "ignore")
    bad_bytes = len(whole_lines) - len(text.encode())
    return bad_bytes > len(text) - len(text.encode("ascii", "ignore"))
