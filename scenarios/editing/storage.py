"""This module reads and writes a draft's file.

A line that is not changed keeps its bytes. A file is written whole or not at all, and replaces nothing that the user
has not agreed to lose.
"""

import codecs
import difflib
import os
import re
import shutil
import tomllib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from scenarios.library.own_files import own_folder
from sim.base.errors import InputError, error_reason
from sim.editor_protocol import WouldReplace
from sim.files.document import read_toml
from sim.files.output import atomic_write, is_built_in
from sim.files.output_guard import guard_outputs
from sim.files.text import decode_text, encoding_of, read_bytes
from sim.files.toml_repair import repair_toml

_LARGEST_MB = 2
_LINE = re.compile(r"([^\r\n]*)(\r+\n|\r|\n|\Z)")
_BYTE_ORDER_MARK, _DOS_END_OF_FILE = "\ufeff", "\x1a"


def check_target(path: Path, expected: bytes | None, inputs: list[Path], *, replace: bool) -> None:
    """Raise an error if saving here would lose something. `expected` is what the draft last read or wrote here."""
    try:
        if is_built_in(path):
            raise InputError(f"{path.parent} holds Deadslow's own files. Choose another folder.")
        if not path.exists():
            return
        if not path.is_file():
            raise InputError(f"{path.name} is not a file that can hold a scenario. Choose another name.")
        if any(map(path.samefile, inputs)):
            raise InputError(
                f"{path.name} is this exercise's own ship or harbour, and would be lost. Choose another name."
            )
        if not os.access(path, os.W_OK):
            raise InputError(f"{path.name} is read-only. Save under another name.")
        if replace or (expected is not None and path.read_bytes() == expected):
            return
    except (OSError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{path.name}: cannot be written ({error_reason(error)}). Choose another name.") from None
    why = "is there already" if expected is None else "has been changed by another program since you opened it"
    raise WouldReplace(f"{path.name} {why}.")


def write_atomically(path: Path, data: bytes) -> None:
    with suppress(OSError):  # writing will say so
        if path.parent == own_folder():
            path.parent.mkdir(parents=True, exist_ok=True)
    # The save has its own output guard, since the command has read this file, and is meant to replace it.
    with guard_outputs(), atomic_write(path) as draft:
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())  # a full disk may not show before
        with suppress(OSError):
            shutil.copymode(path, draft)


def _valid_toml(text: str) -> str:
    text = text if text.endswith("\n") else f"{text}\n"
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return repair_toml(text)
    return text


@dataclass(frozen=True)
class StoredFile:
    """This holds a file's bytes, and the same text as valid TOML."""

    data: bytes
    encoding: str  # one that reads a byte-order mark as a letter
    text: str  # with its typing errors repaired, line for line

    @classmethod
    def read(cls, path: Path) -> "StoredFile":
        read_toml(path)  # to raise its error if the file cannot be repaired
        return cls.from_bytes(read_bytes(path, _LARGEST_MB), path)

    @classmethod
    def from_bytes(cls, data: bytes, path: Path) -> "StoredFile":
        encoding = encoding_of(data, path).removesuffix("-sig")
        if encoding in ("utf-16", "utf-32"):
            encoding += "-le" if data.startswith(codecs.BOM_UTF16_LE) else "-be"
        return cls(data, encoding, _valid_toml(decode_text(data, path)))

    def with_text(self, text: str, path: Path) -> "StoredFile":
        """Return the file with new text. It keeps its encoding and typing errors, unless it would read wrong."""
        if text == self.text:
            return self
        wanted = repr(tomllib.loads(text))  # compared as text, since NaN equals nothing
        for data in self._encodings_of(text):
            with suppress(ValueError):
                if repr(tomllib.loads((stored := StoredFile.from_bytes(data, path)).text)) == wanted:
                    return stored
        return StoredFile(text.encode(), "utf-8", text)

    def _encodings_of(self, text: str) -> Iterator[bytes]:
        merged = self._merge_lines(text)
        for encoding in (self.encoding, "utf-8"):
            with suppress(UnicodeEncodeError):
                yield merged.encode(encoding)

    def _merge_lines(self, text: str) -> str:
        whole = self.data.decode(self.encoding)
        body = whole.lstrip(_BYTE_ORDER_MARK).rstrip(_DOS_END_OF_FILE)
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
