"""Free sailing offers any ship, harbour and weather, with nothing to achieve."""

import functools
from collections.abc import Iterator
from typing import Any

import msgspec
import numpy as np

from scenarios.definition.loading import build_scenario
from scenarios.definition.scenario import Scenario
from scenarios.library.built_in import HARBOURS
from sim.base.errors import InputError
from sim.base.kernel import Floats
from sim.files.document import Document
from sim.geo.grid import SquareMesh, mesh_over, nodes
from sim.harbour.bathymetry.bottom import nearest_nodes
from sim.harbour.bathymetry.charted import are_charted
from sim.harbour.model import Harbour, load_harbour
from sim.ship.build import load_ship
from sim.ship.model import Ship

OPEN_SEA = "open sea"
_DURATION_S = 12 * 3600
_WEATHER_KEYS = (
    "wind_kn", "wind_from_deg", "visibility_m", "daylight", "wave_height_m", "wave_period_s", "waves_from_deg",
    "wind_sea",
)  # fmt: skip


class FreeOptions(msgspec.Struct, omit_defaults=True):
    """These are the user's choices for free sailing."""

    ship: str = "mariner"
    harbour: str = "saltmere"
    lat: float | None = None
    lon: float | None = None
    heading_deg: float | None = None
    speed_kn: float = 0.0
    wind_kn: float = 0.0
    wind_from_deg: float = 270.0
    visibility_m: float = 20_000.0
    daylight: str = "day"
    tugs: bool = False
    wave_height_m: float | None = None
    wave_period_s: float | None = None
    waves_from_deg: float | None = None
    wind_sea: bool | None = None


def free_sailing(options: FreeOptions, duration_s: float = _DURATION_S) -> Scenario:
    """Return a scenario with no objectives. Unless a position is given, she starts where she has sea room."""
    read_harbour = functools.cache(load_harbour)  # it is needed twice, and a large one takes seconds
    start: dict[str, Any] = {"speed_kn": options.speed_kn, "heading_deg": options.heading_deg or 0}
    data: dict[str, Any] = {"format": 1, "name": "Free sailing", "ship": options.ship, "duration_s": duration_s}
    if options.lat is not None or options.lon is not None:
        start |= {key: value for key, value in (("lat", options.lat), ("lon", options.lon)) if value is not None}
    elif options.harbour != OPEN_SEA:
        north, east, heading = find_sea_room(read_harbour(HARBOURS.find(options.harbour)), load_ship(options.ship))
        heading = heading if options.heading_deg is None else options.heading_deg
        start |= {"north_m": north, "east_m": east, "heading_deg": heading}
    data["start"] = start
    if options.harbour != OPEN_SEA:
        data["harbour"] = options.harbour
    data["weather"] = {key: value for key in _WEATHER_KEYS if (value := getattr(options, key)) is not None}
    data["tugs"] = [{"station": "forward"}, {"station": "aft"}] if options.tugs else []
    data["briefing"] = "She is yours. Go where you like."
    return build_scenario(Document(data, "free sailing"), read_harbour=read_harbour, harbours=HARBOURS)


_COARSENING = 4
_SAFE_DEPTH = 1.15  # draughts
_LEAST_ROOM, _AMPLE_ROOM = 0.6, 1.6  # ship lengths to the nearest danger
_OVERVIEW_NODES = 1_000_000
_WINDOW_CELLS = 250  # from the middle of a window to its side
_MOST_WINDOWS = 20
_HEADINGS = np.arange(0, 360, 10)
_HALF_LENGTHS_AHEAD = np.arange(20)


def find_sea_room(harbour: Harbour, ship: Ship) -> tuple[float, float, float]:
    """Return the place nearest the harbour's middle with water all round, and the heading of the longest clear run."""
    hull = ship.model.hull
    for mesh, shape in _search_windows(harbour, ship):
        room = _distance_to_danger(harbour, ship, mesh, shape)
        if room.max() >= _LEAST_ROOM * hull.length:
            place = _places_with_room(ship, mesh, room)[0]
            ways = np.column_stack([np.cos(np.radians(_HEADINGS)), np.sin(np.radians(_HEADINGS))])
            runs = place - (mesh.north, mesh.east) + ways[:, None] * _HALF_LENGTHS_AHEAD[:, None] * hull.length / 2
            rows, columns = np.clip(runs // mesh.cell, 0, np.subtract(shape, 1)).astype(int).T
            clear_runs = (room[rows, columns] > hull.beam).cumprod(axis=0).sum(axis=0)
            return float(place[0]), float(place[1]), float(_HEADINGS[clear_runs.argmax()])
    raise InputError(
        f"{harbour.name} has no open water deep enough for {ship.name}. Choose a smaller ship, or give --lat and --lon."
    )


def _search_windows(harbour: Harbour, ship: Ship) -> Iterator[tuple[SquareMesh, tuple[int, int]]]:
    """Yield all of a small harbour, or the likeliest parts of a wide one, whose overview misses small dangers."""
    bottom = harbour.waters.bottom
    mesh, (rows, columns), cell = bottom.mesh, bottom.depth.shape, bottom.finest * _COARSENING
    low = np.array([mesh.north, mesh.east])
    if not len(bottom.tiles):
        cell = mesh.cell * _COARSENING
        yield SquareMesh(north=mesh.north, east=mesh.east, cell=cell), bottom.depth[::_COARSENING, ::_COARSENING].shape
        return
    high = low + np.array([rows - 1, columns - 1]) * mesh.cell
    overview, shape = mesh_over((*low, *high), float(np.sqrt(np.prod(high - low) / _OVERVIEW_NODES)))
    places = _places_with_room(ship, overview, _distance_to_danger(harbour, ship, overview, shape))
    reach = _WINDOW_CELLS * cell
    for _ in range(_MOST_WINDOWS):
        if not len(places):
            return
        yield mesh_over((*(places[0] - reach), *(places[0] + reach)), cell)
        places = places[np.abs(places - places[0]).max(axis=1) > reach / 2]


def _distance_to_danger(harbour: Harbour, ship: Ship, mesh: SquareMesh, shape: tuple[int, int]) -> Floats:
    """Return the distance from each node to the nearest one that is shoal, dry or uncharted."""
    from scipy.ndimage import distance_transform_edt

    places = nodes(mesh, shape)
    depth, land = nearest_nodes(harbour.waters.bottom, places)
    safe = (depth > _SAFE_DEPTH * ship.description.hull.draught_aft_m) & (land == 0)
    safe[safe] = are_charted(harbour, places[safe])
    return distance_transform_edt(np.pad(safe, 1))[1:-1, 1:-1] * mesh.cell


def _places_with_room(ship: Ship, mesh: SquareMesh, room: Floats) -> Floats:
    """Return the places with ample room, or else nearly the most. The nearest to the harbour's middle is first."""
    enough = min(_AMPLE_ROOM * ship.model.hull.length, 0.95 * room.max())
    places = np.argwhere((room >= enough) & (room > 0)) * mesh.cell + (mesh.north, mesh.east)
    return places[np.argsort(np.hypot(*places.T), kind="stable")]
