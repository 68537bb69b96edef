"""Any straight stretch of quay will do for a berth."""

import functools

import numpy as np
import shapely

from sim.base.kernel import Floats
from sim.harbour.berths import Berth
from sim.harbour.model import Harbour

STRAIGHTNESS = 1.5  # metres by which a face may wander


@functools.lru_cache(maxsize=4)
def _faces(harbour: Harbour) -> tuple[Floats, list[str]]:
    """Rows of start and end, and their quays' names."""
    rows, names = [np.zeros((0, 4))], []
    for about, shape in harbour.of_kind("quay"):
        for edge in shapely.get_rings(shape) if shape.area else [shape]:
            corners = shapely.get_coordinates(edge.simplify(STRAIGHTNESS))
            rows.append(np.hstack([corners[:-1], corners[1:]]))
            names += [about.name or "Quay"] * (len(corners) - 1)
    return np.concatenate(rows), names


def nearest_face(harbour: Harbour, place: tuple[float, float], ship_length: float) -> Berth | None:
    """Of those that are long enough for her, and within a length of her."""
    faces, names = _faces(harbour)
    runs, offsets = faces[:, 2:] - faces[:, :2], place - faces[:, :2]
    squares = (runs**2).sum(axis=1) + 1e-9
    along = np.clip((offsets * runs).sum(axis=1) / squares, 0, 1)
    distances = np.where(squares >= (0.5 * ship_length) ** 2, np.hypot(*(offsets - runs * along[:, None]).T), np.inf)
    if not len(distances) or distances.min() > ship_length:
        return None
    north, east, to_north, to_east = faces[index := int(distances.argmin())].tolist()
    return Berth(names[index], (north, east), (to_north, to_east))
