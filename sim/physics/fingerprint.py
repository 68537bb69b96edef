"""Telling whether two runs can be expected to give the same bits."""

import functools
import hashlib
import platform
from pathlib import Path

import numba
import numpy as np

_NOT_PHYSICS = ("commands", "files", "importers", "link", "navigation", "nmea", "radar", "studies")


@functools.cache
def physics() -> str:
    """Changes with any of the source or tables that decide how she moves."""
    root, digest = Path(__file__).parent.parent, hashlib.sha256()
    for path in sorted(root.rglob("*")):
        if path.suffix in (".py", ".csv") and path.relative_to(root).parts[0] not in _NOT_PHYSICS:
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:12]


def machine() -> str:
    return f"{platform.system()} {platform.machine()}, NumPy {np.__version__}, Numba {numba.__version__}"
