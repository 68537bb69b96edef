"""This module writes a recording as the run goes, and chooses its name."""

import re
from contextlib import suppress
from datetime import datetime
from itertools import count
from pathlib import Path
from typing import BinaryIO

import msgspec

from scenarios.recording.lines import RecordingLine
from sim.base.errors import InputError, error_reason
from sim.base.folders import data_folder
from sim.files import output_guard


def new_recording_path(title: str) -> Path:
    """Return a new name in the user's recordings folder."""
    folder = data_folder() / "recordings"
    with suppress(OSError):  # the recorder will say so
        folder.mkdir(parents=True, exist_ok=True)
    stem = f"{datetime.now():%Y-%m-%d-%H%M%S}-{re.sub(r'[^a-z0-9]+', '-', title.lower()).strip('-')[:40]}"
    return claim_free_path(folder / f"{stem}.jsonl")


def claim_free_path(path: Path) -> Path:
    """Return the path if it is free, or else the first free one with a number added. Make it an empty file."""
    for number in count(1):
        candidate = path if number == 1 else path.with_stem(f"{path.stem}-{number}")
        if output_guard.is_output(candidate):
            continue
        try:
            candidate.touch(exist_ok=False)
        except FileExistsError:
            continue
        except OSError:
            pass
        return candidate
    raise AssertionError


class Recorder:
    """This writes a recording. Trouble with the disk ends it and sets `warning`, but never stops the ship."""

    def __init__(self, path: Path) -> None:
        self.path, self.warning = path, ""
        self._file: BinaryIO | None = None
        self._buffer = bytearray()
        self._encoder = msgspec.json.Encoder()
        try:
            self._file = path.open("wb")
        except OSError as error:
            self._give_up(error)

    def write(self, line: RecordingLine) -> None:
        if self._file:
            self._encoder.encode_into(line, self._buffer, -1)
            self._buffer += b"\n"

    def flush(self) -> None:
        if self._file and self._buffer:
            try:
                self._file.write(self._buffer)
                self._file.flush()
            except OSError as error:
                self._give_up(error)
            self._buffer.clear()

    def close(self) -> None:
        self.flush()
        if file := self._file:
            self._file = None
            with suppress(OSError):  # whatever could not be flushed has been reported
                file.close()

    def _give_up(self, error: OSError) -> None:
        self.warning = f"Not recording: {self.path} cannot be written ({error_reason(error)}). The run goes on."
        self._buffer.clear()
        self.close()


def set_aside(path: Path) -> Path | None:
    """Move any file of this name to a numbered one, and return that. A recording is written in place as it grows."""
    output_guard.release_output(path)
    try:
        if not (path.is_file() and path.stat().st_size):
            return None
    except OSError:  # the recorder will say so
        return None
    earlier = path.resolve() if path.is_symlink() else path
    kept = claim_free_path(earlier)
    try:
        return earlier.replace(kept)
    except OSError as error:
        with suppress(OSError):
            kept.unlink()
        raise InputError(
            f"{path}: is there already, and cannot be kept under another name ({error_reason(error)}). "
            "Choose another name."
        ) from None


def latest_recordings(count: int) -> list[Path]:
    """Return the newest recordings in the user's folder, the newest first."""
    return sorted((data_folder() / "recordings").glob("*.jsonl"), reverse=True)[:count]
