"""This module keeps depth grids between runs. A file holds its arrays one after another, and then a checksum."""

import io
import zlib
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sim.base.errors import InputError, error_reason
from sim.base.folders import cache_folder
from sim.base.remarks import remark
from sim.files.output import atomic_write

Arrays = Sequence[NDArray[Any]]

_CACHED_HARBOURS = 12
_CHECKSUM_BYTES = 4
_NO_CACHE_ADVICE = (
    "so the harbour's depths are worked out at every start. Make room, or set DEADSLOW_CACHE to another folder."
)


def cached_arrays(key: str, work_out: Callable[[], Arrays]) -> Arrays:
    """Return the arrays stored under a key, or else work them out and store them. A faulty cache is no error."""
    folder = cache_folder("depths")
    if folder is None:
        remark(f"The cache folder cannot be written, {_NO_CACHE_ADVICE}")
        return work_out()
    path = folder / f"{key}.npy"
    arrays = _read(path)
    if arrays is None:
        arrays = work_out()
        _delete_oldest(folder)
        _write(path, arrays)
    return arrays


def _checksum(path: Path, content: memoryview) -> bytes:
    """Return a checksum of the content and the name, so that one harbour's file cannot pass for another's."""
    return zlib.crc32(content, zlib.crc32(path.name.encode())).to_bytes(_CHECKSUM_BYTES)


def _read(path: Path) -> Arrays | None:
    try:
        stored = path.read_bytes()
    except FileNotFoundError:
        return None
    except OSError as error:
        remark(f"{path}: this cached depth grid cannot be read ({error_reason(error)}), so it is rebuilt.")
        return None
    end = len(stored) - _CHECKSUM_BYTES
    if end <= 0 or stored[end:] != _checksum(path, memoryview(stored)[:end]):
        remark(f"{path}: this cached depth grid is damaged, so it is rebuilt.")
        return None
    stream, arrays = io.BytesIO(stored), []
    while stream.tell() < end:
        arrays.append(np.load(stream))
    return arrays


def _write(path: Path, arrays: Arrays) -> None:
    stream = io.BytesIO()
    for array in arrays:
        np.save(stream, array)
    stream.write(_checksum(path, stream.getbuffer()))
    try:
        with atomic_write(path) as draft:
            draft.write_bytes(stream.getbuffer())
    except (InputError, OSError):
        remark(f"{path.parent}: the cache is full or cannot be written, {_NO_CACHE_ADVICE}")


def _delete_oldest(folder: Path) -> None:
    with suppress(OSError):  # another process may be doing the same
        for old in sorted(folder.glob("*.npy"), key=lambda file: -file.stat().st_mtime)[_CACHED_HARBOURS:]:
            old.unlink()
