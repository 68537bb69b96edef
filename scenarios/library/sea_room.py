"""Where a free start is made: in charted water, with room all round her."""

from collections.abc import Iterator

import numpy as np

from sim.base.errors import InputError
from sim.base.kernel import Floats
from sim.geo.grid import Mesh, mesh_over, nodes
from sim.harbour.bathymetry.charted import are_charted
from sim.harbour.bathymetry.sampling import nearest_nodes
from sim.harbour.model import Harbour
from sim.ship.model import Ship

_COARSENING = 4
_SAFE_DEPTH = 1.15  # draughts
_LEAST_ROOM, _AMPLE_ROOM = 0.6, 1.6  # ship lengths to the nearest danger
_OVERVIEW_NODES = 1_000_000
_WINDOW_CELLS = 250  # from the middle of a window to its side
_MOST_WINDOWS = 20
_HEADINGS = np.arange(0, 360, 10)
_HALF_LENGTHS_AHEAD = np.arange(20)


def sea_room(harbour: Harbour, ship: Ship) -> tuple[float, float, float]:
    """The place nearest the harbour's middle with water all round her, and the heading with the longest clear run."""
    hull = ship.model.hull
    for mesh, shape in _windows(harbour, ship):
        room = _room(harbour, ship, mesh, shape)
        if room.max() >= _LEAST_ROOM * hull.length:
            place = _roomy_places(ship, mesh, room)[0]
            ways = np.column_stack([np.cos(np.radians(_HEADINGS)), np.sin(np.radians(_HEADINGS))])
            runs = place - (mesh.north, mesh.east) + ways[:, None] * _HALF_LENGTHS_AHEAD[:, None] * hull.length / 2
            rows, columns = np.clip(runs // mesh.cell, 0, np.subtract(shape, 1)).astype(int).T
            clear_runs = (room[rows, columns] > hull.beam).cumprod(axis=0).sum(axis=0)
            return float(place[0]), float(place[1]), float(_HEADINGS[clear_runs.argmax()])
    raise InputError(
        f"{harbour.name} has no open water deep enough for {ship.name}. Choose a smaller ship, or give --lat and --lon."
    )


def _windows(harbour: Harbour, ship: Ship) -> Iterator[tuple[Mesh, tuple[int, int]]]:
    """All of a small harbour. Of a wide one, the likeliest parts in turn, since an overview misses small dangers."""
    bottom = harbour.waters.bottom
    mesh, (rows, columns), cell = bottom.mesh, bottom.depth.shape, bottom.finest * _COARSENING
    low = np.array([mesh.north, mesh.east])
    if not len(bottom.tiles):
        cell = mesh.cell * _COARSENING
        yield Mesh(north=mesh.north, east=mesh.east, cell=cell), bottom.depth[::_COARSENING, ::_COARSENING].shape
        return
    high = low + np.array([rows - 1, columns - 1]) * mesh.cell
    overview, shape = mesh_over((*low, *high), float(np.sqrt(np.prod(high - low) / _OVERVIEW_NODES)))
    places, reach = _roomy_places(ship, overview, _room(harbour, ship, overview, shape)), _WINDOW_CELLS * cell
    for _ in range(_MOST_WINDOWS):
        if not len(places):
            return
        yield mesh_over((*(places[0] - reach), *(places[0] + reach)), cell)
        places = places[np.abs(places - places[0]).max(axis=1) > reach / 2]


def _room(harbour: Harbour, ship: Ship, mesh: Mesh, shape: tuple[int, int]) -> Floats:
    """The distance from each node to the nearest that is shoal, dry or uncharted."""
    from scipy.ndimage import distance_transform_edt

    places = nodes(mesh, shape)
    depth, land = nearest_nodes(harbour.waters.bottom, places)
    safe = (depth > _SAFE_DEPTH * ship.description.hull.draught_aft_m) & (land == 0)
    safe[safe] = are_charted(harbour, places[safe])
    return distance_transform_edt(np.pad(safe, 1))[1:-1, 1:-1] * mesh.cell


def _roomy_places(ship: Ship, mesh: Mesh, room: Floats) -> Floats:
    """Those with ample room or else nearly the most, the nearest to the harbour's middle first."""
    enough = min(_AMPLE_ROOM * ship.model.hull.length, 0.95 * room.max())
    places = np.argwhere((room >= enough) & (room > 0)) * mesh.cell + (mesh.north, mesh.east)
    return places[np.argsort(np.hypot(*places.T), kind="stable")]
