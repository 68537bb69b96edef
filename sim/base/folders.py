"""This module finds the user's own folders. DEADSLOW_HOME moves the data and settings, DEADSLOW_CACHE the cache."""

import os
from pathlib import Path

import platformdirs

_APP = "deadslow"


def _folder(usual: Path, part: str) -> Path:
    home = os.environ.get("DEADSLOW_HOME")
    return Path(home) / part if home else usual


def data_folder() -> Path:
    """Return the folder for the user's own files, recordings and scores."""
    return _folder(platformdirs.user_data_path(_APP, appauthor=False), "data")


def config_folder() -> Path:
    """Return the folder for the user's settings."""
    return _folder(platformdirs.user_config_path(_APP, appauthor=False), "config")


def cache_root() -> Path:
    """Return the folder that holds all the caches. It may not exist yet."""
    return Path(os.environ.get("DEADSLOW_CACHE") or platformdirs.user_cache_path(_APP, appauthor=False))


def cache_folder(*parts: str) -> Path | None:
    """Make and return a folder in the cache, or return None if it cannot be written."""
    folder = cache_root().joinpath(*parts)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return None
    return folder if os.access(folder, os.W_OK) else None
