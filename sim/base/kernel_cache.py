"""This is Numba's disk cache, made safe against stale code, a damaged file and a full disk.

The method is a content-addressed cache with checksums. `kernel.py` names the folder after a hash of all the kernels'
source, so any change starts a new one. In it Numba keeps, for each function, an index (.nbi) and a file of machine
code (.nbc) for each set of argument types. Numba trusts what it finds there: a file cut short raises an error, and one
with a wrong byte is run. So the classes here override its private ones. They end every file in a SHA-256 checksum, and
store each code's key with it. Whatever fails a check, or cannot be saved, is compiled instead.
"""

import hashlib
import inspect
import io
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

from numba.core import caching

from sim.base.errors import error_reason
from sim.base.folders import cache_root
from sim.base.remarks import remark

_CHECKSUM_BYTES = hashlib.sha256().digest_size


def _has_valid_checksum(path: Path) -> bool:
    try:
        data = path.read_bytes()
    except OSError:
        return False
    return hashlib.sha256(data[:-_CHECKSUM_BYTES]).digest() == data[-_CHECKSUM_BYTES:]


def _remark_on_damage() -> None:
    remark(f"Compiled code in the cache {cache_root()} was damaged, so it is being compiled again.")


def _may_load(path: Path) -> bool:
    if _has_valid_checksum(path):
        return True
    if path.exists():
        _remark_on_damage()
    return False


class _ChecksummedFiles(caching.IndexDataCacheFile):  # type: ignore[misc]
    """These are a function's index and code. Numba's reader ignores the checksum after its own bytes."""

    def save(self, key: object, data: object) -> None:
        super().save(key, (key, data))

    def load(self, key: object) -> object:
        """Return the code only if it has this key. A new index reuses the numbers of the old files."""
        stored_key, data = super().load(key) or (None, None)
        return data if stored_key == key else None

    def _load_index(self) -> dict[object, str]:
        return super()._load_index() if _may_load(Path(self._index_path)) else {}

    def _load_data(self, name: str) -> object:
        return super()._load_data(name) if _may_load(Path(self._data_path(name))) else None

    @contextmanager
    def _open_for_write(self, filepath: str) -> Iterator[BinaryIO]:
        content = io.BytesIO()
        yield content
        with super()._open_for_write(filepath) as file:
            file.write(content.getvalue() + hashlib.sha256(content.getvalue()).digest())


class _Locator:
    """This gives Numba one folder. Its own locators fall back on the source tree, where stale code would be."""

    def __init__(self, function: Callable[..., Any], folder: Path) -> None:
        self._py_file = inspect.getfile(function)
        self._folder = folder / function.__module__  # not its path, so that checkouts of the same source share it

    def get_cache_path(self) -> str:
        return str(self._folder)

    def ensure_cache_path(self) -> None:
        self._folder.mkdir(parents=True, exist_ok=True)

    def get_source_stamp(self) -> bytes:
        return hashlib.sha256(Path(self._py_file).read_bytes()).digest()


class _Storage(caching.CompileResultCacheImpl):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any], folder: Path) -> None:
        self._lineno, self._locator = function.__code__.co_firstlineno, _Locator(function, folder)
        name = f"{Path(inspect.getfile(function)).stem}.{function.__name__}"
        self._filename_base = f"{name}-{self._lineno}.{sys.implementation.cache_tag}"


class KernelCache(caching.FunctionCache):  # type: ignore[misc]
    """This is the cache of one compiled function, under `folder`. It never raises."""

    def __init__(self, function: Callable[..., Any], folder: Path) -> None:
        self._impl_class = lambda function: _Storage(function, folder)
        super().__init__(function)
        stamp = self._impl.locator.get_source_stamp()
        self._cache_file = _ChecksummedFiles(self.cache_path, self._impl.filename_base, stamp)

    def is_filled(self) -> bool:
        """Tell whether there is an index and some code, and all their checksums are right."""
        files = list(Path(self.cache_path).glob(f"{self._impl.filename_base}.*nb[ic]"))
        return {file.suffix for file in files} == {".nbi", ".nbc"} and all(map(_has_valid_checksum, files))

    def load_overload(self, signature: object, target_context: object) -> object:
        try:
            return super().load_overload(signature, target_context)
        except OSError:  # a folder that may not be read; saving will say so
            return None
        except Exception:  # its checksum is right, but it names something that is no longer there
            _remark_on_damage()
            return None

    def save_overload(self, signature: object, result: object) -> None:
        try:
            super().save_overload(signature, result)
        except Exception as error:
            remark(
                f"Compiled code cannot be kept in {cache_root()} ({error_reason(error)}), so every start will be slow. "
                "Make room there, or set DEADSLOW_CACHE to another folder."
            )
