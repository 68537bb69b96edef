"""This module reads a TOML or JSON file as plain data that knows its origin, so that errors can name the place."""

import json
import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sim.base.errors import InputError, suggest
from sim.files.measures import split_key, unit_suffix
from sim.files.text import read_text
from sim.files.toml_repair import repair_toml

KeyPath = tuple[str | int, ...]  # the keys and list indices that lead to a value

_ESCAPES = str.maketrans({"\t": r"\t", "\n": r"\n", "\r": r"\r", "\b": r"\b", "\f": r"\f"})
_HEADER = re.compile(r"\s*(\[\[?)\s*([\w. ]+?)\s*\]")


@dataclass(frozen=True)
class Document:
    """A document holds a file's data, the name by which messages call the file, and for TOML its text."""

    data: dict[str, Any]
    origin: str
    text: str = ""

    def error(self, place: KeyPath, problem: str) -> InputError:
        """Return an error that names the file, the line and the key."""
        line = self._line_of(place)
        where = f"{self.origin}, line {line}" if line else self.origin
        return InputError(f"{where}: {format_key_path(place)}: {problem}" if place else f"{where}: {problem}")

    def check_format(self, newest: int) -> None:
        """Refuse a file whose `format` is no version, or is newer than `newest`."""
        version = next((value for key, value in self.data.items() if key.lower() == "format"), 1)
        if not isinstance(version, int | float) or version < 1 or version % 1:
            raise self.error(("format",), f"{version!r} is not a format version. Write format = {newest}.")
        if version > newest:
            raise self.error(
                ("format",), f"format {version} is newer than this Deadslow reads ({newest}). Upgrade Deadslow."
            )

    def _line_of(self, place: KeyPath) -> int | None:
        """Return the number of the TOML line that matches the longest part of a key path."""
        best, best_length, table, counts = None, 0, list[str | int](), dict[str, int]()
        for number, line in enumerate(self.text.lower().splitlines(), 1):
            if header := _HEADER.match(line):
                here = table = list(header[2].split("."))
                if header[1] == "[[":
                    counts[header[2]] = counts.get(header[2], -1) + 1
                    table.append(counts[header[2]])
            else:
                key = line.partition("=")[0].strip()
                wanted = place[len(table)] if len(place) > len(table) else None
                is_in_other_unit = isinstance(wanted, str) and unit_suffix(key, *split_key(wanted))
                here = [*table, wanted if wanted and is_in_other_unit else key]
            if len(here) > best_length and tuple(here) == place[: len(here)]:
                best, best_length = number, len(here)
        return best


def format_key_path(place: KeyPath) -> str:
    """Return a key path as a message shows it, such as rudders[1].area_m2. Lists count from 1."""
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in place).lstrip(".")


def read_toml(path: Path) -> Document:
    """Read a TOML file. If it is not valid, repair the usual typing mistakes and try again."""
    text = read_text(path)
    try:
        try:
            return Document(tomllib.loads(text), str(path), text)
        except tomllib.TOMLDecodeError:
            return Document(tomllib.loads(repair_toml(text)), str(path), text)
    except RecursionError:
        raise InputError(f"{path}: is nested too deeply. Is it the right file?") from None
    except ValueError as error:
        raise _toml_error(path, text, error) from None


def _toml_error(path: Path, text: str, error: ValueError) -> InputError:
    found = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", str(error))
    cause, lines = found[1] if found else str(error), text.rstrip().split("\n")
    number = min(int(found[2]), len(lines)) if found else len(lines)
    line = lines[number - 1].strip()
    if "overwrite" in cause or "twice" in cause:
        problem = "is given twice. Keep one; for several of a kind, use double brackets, as in [[rudders]]."
    elif len(re.findall('["“”]', line)) % 2:
        problem = "has a quote that is not closed. Close it."
    elif "=" not in line and not line.startswith("["):
        problem = "has no = sign. Write key = value, or put # before a remark."
    elif not line.partition("=")[2].partition("#")[0].strip() and "=" in line:
        problem = "has no value. Give one, or delete the line."
    else:
        problem = f"is not valid TOML ({cause}). Write one key = value a line, with commas between a list's entries."
    return InputError(f"{path}, line {number}: '{line[:80]}' {problem}")


def read_json(path: Path, limit_mb: float) -> Document:
    """Read a file that holds one JSON object."""
    text = read_text(path, limit_mb)
    try:
        data = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{path}, line {error.lineno}, column {error.colno}: is not valid JSON ({error.msg}). "
            "Look for a missing or extra comma, quote or bracket there."
        ) from None
    except (RecursionError, ValueError):
        raise InputError(f"{path}: is nested too deeply or holds an endless number. Is it the right file?") from None
    if not isinstance(data, dict):
        raise InputError(f"{path}: must hold one JSON object, in curly brackets. Is it the right file?")
    return Document(data, str(path))


@dataclass(frozen=True)
class Catalogue:
    """A catalogue is a folder of built-in files of one kind, which a user may ask for by name."""

    kind: str
    folder: Path
    suffix: str

    def names(self) -> list[str]:
        return sorted(path.stem for path in self.folder.glob(f"*{self.suffix}"))

    def find(self, name: str | Path, beside: Path = Path()) -> Path:
        """Return the file for a built-in name, or for a path from the folder `beside`."""
        text = str(name).strip().translate(_ESCAPES)  # TOML took the \t of ships\tanker.toml for a tab
        key = re.sub(r"[\s_]+", "-", text.lower())
        if key in self.names():
            return self.folder / f"{key}{self.suffix}"
        for spelling in (text, text.replace("\\", "/")):
            try:
                if (beside / spelling).is_file():
                    return beside / spelling
            except OSError:
                break
        raise InputError(
            f"'{text[:200]}' is neither a built-in {self.kind} nor a file"
            f"{'' if beside == Path() else f' in {beside}'}. {suggest(key, self.names())}"
        )
