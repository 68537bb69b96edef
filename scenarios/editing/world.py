"""This module loads the ships and the harbour that a draft names, and converts positions among them."""

import functools
import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from scenarios.definition.port_tables import TABLES, TableReaders, load_port_tables
from scenarios.definition.schema import ScenarioSpec
from scenarios.editing.contents import Contents
from scenarios.library.built_in import HARBOURS
from scenarios.library.free import find_sea_room
from sim.base.errors import InputError
from sim.base.units import DEEP
from sim.files.document import Catalogue, Document, KeyPath
from sim.files.schema import convert
from sim.harbour.model import Harbour, load_harbour, open_water
from sim.harbour.structures import BerthFace
from sim.navigation.files import ROUTES
from sim.physics.tide import usual_level
from sim.setting import NorthEast
from sim.ship.build import load_ship
from sim.ship.description import FLEET
from sim.ship.model import Ship

T = TypeVar("T")
DEFAULT_SHIP = "mariner"
_HEMISPHERES = {"lat": "NS", "lon": "EW"}


def _cached_by_mtime(load: Callable[..., T], count: int) -> Callable[..., T]:
    """Wrap a loader, so that it reads a file again only when the file has changed."""
    cached = functools.lru_cache(count)(lambda path, _, *more: load(path, *more))
    return lambda path, *more: cached(path, path.stat().st_mtime_ns, *more)


read_ship, read_harbour = _cached_by_mtime(load_ship, 64), _cached_by_mtime(load_harbour, 3)
read_tables = TableReaders(*(_cached_by_mtime(read, 2) for read in TableReaders()))
_open_water = functools.lru_cache(4)(open_water)
cached_sea_room = functools.lru_cache(8)(find_sea_room)


def named_files(contents: Contents) -> list[tuple[KeyPath, Catalogue]]:
    """Return the keys that may hold a path, each with the catalogue in which its name is looked up."""
    places = [("ship",), *((*place, "ship") for place, _ in contents.items("ships"))]
    catalogues = [*((place, FLEET) for place in places), (("harbour",), HARBOURS), (("route",), ROUTES)]
    catalogues += [(("tide", "table"), TABLES), (("currents", "table"), TABLES)]
    return [(place, catalogue) for place, catalogue in catalogues if contents.get(place)]


def path_from(folder: Path, path: Path) -> str:
    """Return a file's path relative to a folder, so that the files can be handed out together."""
    try:
        return Path(os.path.relpath(path.parent.resolve() / path.name, folder.resolve())).as_posix()
    except ValueError:  # on another drive
        return path.resolve().as_posix()


def with_paths_rebased(contents: Contents, old: Path, new: Path) -> Contents:
    """Return the contents as they must read in another folder, to name the same files."""
    if old.resolve() == new.resolve():
        return contents
    for place, catalogue in named_files(contents):
        name = contents.get(place)
        with suppress(InputError):  # what is not found stays as it was written
            if not Path(name).is_absolute() and (path := catalogue.find(name, old)).parent != catalogue.folder:
                contents = contents.with_value(place, path_from(new, path))
    return contents


@dataclass(frozen=True, eq=False)
class DraftWorld:
    """This is a draft with its ships and harbour. Any that cannot be loaded has a stand-in, for the chart."""

    contents: Contents
    folder: Path

    def ship_at(self, place: KeyPath = ()) -> Ship:
        try:
            return read_ship(FLEET.find(self.contents.get((*place, "ship"), DEFAULT_SHIP), self.folder))
        except InputError:
            return read_ship(FLEET.find(DEFAULT_SHIP))

    @functools.cached_property
    def harbour(self) -> Harbour:
        get = self.contents.get
        with suppress(InputError):
            if name := get(("harbour",)):
                return read_harbour(HARBOURS.find(name, self.folder))
        return _open_water(get(("depth_m",), DEEP), get(("start", "lat"), 0.0), get(("start", "lon"), 0.0))

    @functools.cached_property
    def tide_m(self) -> float:
        """Return the tide's mean level, or a table's level at the start."""
        if self.contents.get(("tide", "table")):
            keys = {key: own for key in ("tide", "start_time", "duration_s") if (own := self.contents.get((key,)))}
            document = Document(keys | {"ship": DEFAULT_SHIP}, "the draft")
            with suppress(InputError):
                plan = load_port_tables(
                    document, convert(document, ScenarioSpec), self.harbour, self.folder, read_tables
                )
                return usual_level(plan.tide)
        return float(self.contents.get(("tide", "height_m"), 0.0))

    @property
    def berths(self) -> list[BerthFace]:
        drawn = [own for _, own in self.contents.items("berths") if "points" in own]
        return [*(BerthFace(own.get("name", ""), *own["points"]) for own in drawn), *self.harbour.berths]

    @property
    def area_names(self) -> list[str]:
        charted = [about.name for about, _ in self.harbour.of_kind("fairway", "anchorage", "area", "depth")]
        return [*filter(None, dict.fromkeys([*(own.get("name") for _, own in self.contents.items("areas")), *charted]))]

    def fix(self, start: KeyPath) -> tuple[float, float, float]:
        """Return the north, east and heading of a start."""
        own = self.contents.get(start, {})
        north, east = own.get("north_m", 0.0), own.get("east_m", 0.0)
        if "lat" in own and "lon" in own:
            north, east = self.harbour.projection.to_metres(own["lat"], own["lon"]).tolist()
        return north, east, own.get("heading_deg", 0.0)

    def with_position(self, start: KeyPath, point: NorthEast) -> Contents:
        """Return the contents with a start moved: in metres, or in latitude and longitude if it is given so."""
        contents = self.contents
        if not {"lat", "lon"} <= contents.get(start, {}).keys():
            return contents.with_values(start, north_m=round(point[0]), east_m=round(point[1]))
        if start == ("start",) and not contents.get(("harbour",)):
            raise InputError("In open water her latitude and longitude are the chart's origin. Move the rest instead.")
        for axis, degrees in zip(_HEMISPHERES, self.harbour.projection.to_degrees(*point).tolist(), strict=True):
            in_minutes = isinstance(contents.as_written((*start, axis)), str)
            value = position_text(degrees, axis) if in_minutes else round(degrees, 6)
            contents = contents.with_value((*start, axis), value)
        return contents

    def with_sea_room(self) -> Contents:
        """Return the contents with own ship placed where she has water all round her."""
        north, east, heading = cached_sea_room(self.harbour, self.ship_at())
        return self.with_position(("start",), (north, east)).with_value(("start", "heading_deg"), heading)


def position_text(degrees: float, axis: str) -> str:
    whole, minutes = divmod(round(abs(degrees) * 60, 4), 60)
    return f"{whole:.0f}°{minutes:07.4f}'{_HEMISPHERES[axis][degrees < 0]}"
