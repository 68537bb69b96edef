"""Between a file as it was saved and sound TOML, and back, so that a line that is not changed keeps its bytes."""

import codecs
import difflib
import re
import tomllib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from sim.files.document import read_toml
from sim.files.text import as_text, encoding_of, read_bytes
from sim.files.toml_slips import as_meant

_LARGEST_MB = 2
_LINE = re.compile(r"([^\r\n]*)(\r+\n|\r|\n|\Z)")
_MARK, _DOS_END_OF_FILE = "\ufeff", "\x1a"


def _sound(text: str) -> str:
    text = text if text.endswith("\n") else f"{text}\n"
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return as_meant(text)
    return text


@dataclass(frozen=True)
class Stored:
    data: bytes
    encoding: str  # one that reads a byte-order mark as a letter
    text: str  # with its slips mended, line for line

    @classmethod
    def read(cls, path: Path) -> "Stored":
        read_toml(path)  # for its account of a file that is past mending
        return cls.of(read_bytes(path, _LARGEST_MB), path)

    @classmethod
    def of(cls, data: bytes, path: Path) -> "Stored":
        encoding = encoding_of(data, path).removesuffix("-sig")
        if encoding in ("utf-16", "utf-32"):
            encoding += "-le" if data.startswith(codecs.BOM_UTF16_LE) else "-be"
        return cls(data, encoding, _sound(as_text(data, path)))

    def changed_to(self, text: str, path: Path) -> "Stored":
        """In its own encoding and with its own slips, unless the reader would then make something else of it."""
        if text == self.text:
            return self
        wanted = repr(tomllib.loads(text))  # as words, since NaN equals nothing
        for data in self._spellings(text):
            with suppress(ValueError):
                if repr(tomllib.loads((stored := Stored.of(data, path)).text)) == wanted:
                    return stored
        return Stored(text.encode(), "utf-8", text)

    def _spellings(self, text: str) -> Iterator[bytes]:
        merged = self._merged(text)
        for encoding in (self.encoding, "utf-8"):
            with suppress(UnicodeEncodeError):
                yield merged.encode(encoding)

    def _merged(self, text: str) -> str:
        whole = self.data.decode(self.encoding)
        body = whole.lstrip(_MARK).rstrip(_DOS_END_OF_FILE)
        before, _, after = whole.partition(body)
        own = _LINE.findall(body)
        usual_end = own[0][1] or "\n"
        old, new, lines = self.text.split("\n")[:-1], text.split("\n")[:-1], []
        for change, start, end, new_start, new_end in difflib.SequenceMatcher(None, old, new).get_opcodes():
            if change == "equal":
                lines += own[start:end]
            else:
                lines += [(line, usual_end) for line in new[new_start:new_end]]
        joined = "".join(line + (end or usual_end) for line, end in lines)
        return before + (joined if body.endswith(("\r", "\n")) else joined.rstrip("\r\n")) + after
