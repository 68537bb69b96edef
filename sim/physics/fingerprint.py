"""These fingerprints tell whether two runs can be expected to give the same bits."""

import functools
import platform

import numba
import numpy as np

from sim.base.source_hash import source_files, source_hash

_NOT_PHYSICS = ("commands", "files", "importers", "link", "navigation", "nmea", "radar", "studies")


@functools.cache
def physics() -> str:
    """Return a hash of all the source and tables that decide how she moves."""
    others = set(source_files(*(f"sim/{room}" for room in _NOT_PHYSICS)))
    return source_hash(path for path in source_files("sim") if path not in others)


def machine() -> str:
    """Return the platform and the versions of the numerical libraries."""
    return f"{platform.system()} {platform.machine()}, NumPy {np.__version__}, Numba {numba.__version__}"
