"""This module lists the user's own scenarios, ships and harbours, in his folder for them and in the current one."""

import functools
import re
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from scenarios.definition.port_tables import TABLES
from scenarios.definition.schema import FORMAT, ScenarioSpec
from scenarios.library.built_in import HARBOURS
from sim.base.errors import InputError, error_reason
from sim.base.folders import data_folder
from sim.files.document import read_json, read_toml
from sim.files.output import is_built_in
from sim.files.schema import convert
from sim.files.text import MEGABYTE
from sim.harbour.geojson.features import read_features
from sim.ship.build import load_ship
from sim.ship.description import FLEET

_SUFFIXES = {".toml": "scenario", ".geojson": "harbour"}  # what a file is taken for if nothing else shows
_MOST_FILES = 300  # of a folder
_CHECKED_MB = 2  # a larger harbour would hold up the menu, and is checked when it is sailed
_SNIFFED_BYTES = 100_000
_KIND_PATTERNS = {
    "ship": re.compile(rb"(?im)^\W*hull\s*[\].=]"),
    "scenario": re.compile(rb"(?im)^\W*ship\W?\s*[=:]"),
    "harbour": re.compile(rb'(?i)"kind"\s*:'),
}


class UserFile(NamedTuple):
    """This is what the menu shows of one of the user's files."""

    path: Path
    kind: str  # "scenario", "ship", "harbour", or "unsaved" for work that the editor had no time to save
    title: str
    about: str = ""
    level: str = ""
    number: int = 0
    has_demo: bool = False
    problem: str = ""


def own_folder() -> Path:
    """Return the folder for the user's own scenarios, ships and harbours."""
    return data_folder() / "exercises"


def unsaved_folder() -> Path:
    """Return the folder in which the editor keeps work that is not yet saved."""
    return data_folder() / "unsaved"


def own_files(kinds: Collection[str] = ("unsaved", "scenario", "ship", "harbour")) -> list[UserFile]:
    """Return the user's files of these kinds. One in the current folder counts only if it looks like one of ours."""
    here = [(path, _sniff_kind(path)) for path in _files_in(Path()) if not is_built_in(path)]
    own = [(path, _sniff_kind(path) or _SUFFIXES[path.suffix.lower()]) for path in _files_in(own_folder())]
    unsaved = [(path, "unsaved") for path in _files_in(unsaved_folder())]
    found = {path.resolve(): (path, kind) for path, kind in (*here, *own, *unsaved) if kind in kinds}
    files = [_describe_file(path, kind) for path, kind in found.values()]
    return sorted(files, key=lambda file: (file.number, file.title.casefold()))


def _files_in(folder: Path) -> list[Path]:
    try:
        paths = [path for path in folder.absolute().iterdir() if path.suffix.lower() in _SUFFIXES]
        return sorted(path for path in paths if not path.name.startswith(".") and path.is_file())[:_MOST_FILES]
    except OSError:
        return []


def _sniff_kind(path: Path) -> str:
    """Guess a file's kind from its first bytes, which works even if it cannot be parsed. Return "" for none."""
    kinds = ("harbour",) if _SUFFIXES[path.suffix.lower()] == "harbour" else ("ship", "scenario")
    with suppress(OSError), path.open("rb") as file:
        opening = file.read(_SNIFFED_BYTES).replace(b"\0", b"")
        return next((kind for kind in kinds if _KIND_PATTERNS[kind].search(opening)), "")
    return ""


def _describe_file(path: Path, kind: str) -> UserFile:
    try:
        if kind in ("ship", "harbour"):
            return _describe_ship_or_harbour(path, kind, path.stat().st_mtime_ns)
        return _describe_scenario(path, kind)
    except InputError as error:
        return UserFile(path, kind, path.stem, problem=str(error).replace(str(path), path.name))
    except OSError as error:
        return UserFile(path, kind, path.stem, problem=f"{path.name}: cannot be read ({error_reason(error)}).")


@functools.lru_cache(maxsize=2 * _MOST_FILES)
def _describe_ship_or_harbour(path: Path, kind: str, _modified_ns: int) -> UserFile:
    if kind == "ship":
        ship = load_ship(path)
        return UserFile(path, kind, ship.name, f"{ship.hull.length:.0f} m {ship.description.type}")
    is_small = path.stat().st_size <= _CHECKED_MB * MEGABYTE
    name = read_features(read_json(path, _CHECKED_MB)).about.name if is_small else ""
    return UserFile(path, kind, name or path.stem)


def _describe_scenario(path: Path, kind: str) -> UserFile:
    """Describe a scenario, checking only its keys and the files that it names. The rest needs its harbour loaded."""
    document = read_toml(path)
    if kind == "unsaved":
        return UserFile(path, kind, str(document.data.get("name") or "An exercise"))
    document.check_format(FORMAT)
    spec = convert(document, ScenarioSpec)
    ships = [(FLEET, name) for name in spec.ship_names]
    tables = [(TABLES, spec.tide.table), (TABLES, spec.currents.table)]
    for catalogue, name in (*ships, (HARBOURS, spec.harbour), *tables):
        if name:
            catalogue.find(name, path.parent)
    return UserFile(path, kind, spec.name or path.stem, spec.teaches, spec.level, spec.lesson, bool(spec.demo))
