"""How far off the quay is, as the mates see it from forward and aft."""

import cmath
import functools
from typing import Any

import numpy as np
import shapely

from sim.base.errors import NotNow
from sim.base.kernel_records import reading
from sim.harbour.fenders import fender_stroke
from sim.harbour.model import Harbour
from sim.harbour.walls import footprint
from sim.orders.crew.vessel import Vessel
from sim.ship.model import Ship

_END = 0.3  # of her length from midships, beyond which a mate looks after her side
_SIGHT = 3.0  # her lengths
_TOUCHING = 0.003  # likewise


@functools.lru_cache(maxsize=4)
def _quays(harbour: Harbour) -> Any:
    shapes = [footprint(feature) for feature in harbour.of_kind("quay", "dolphin", "fender", "berth")]
    return shapely.STRtree(shapes) if shapes else None


@functools.lru_cache(maxsize=8)
def _ends(ship: Ship) -> tuple[Any, Any]:
    """The points round her bow and her stern, as complex numbers, and the end that each belongs to."""
    hull, length = shapely.Polygon(ship.outline), ship.model.hull.length
    boxes = (shapely.box(way * _END * length, -length, way * length, length) for way in (1, -1))
    points, ends = shapely.get_coordinates([hull.intersection(box).convex_hull for box in boxes], return_index=True)
    return points @ (1, 1j), ends


def distances_off(vessel: Vessel) -> tuple[float, float] | None:
    """From her bow and from her stern to the fenders, if the harbour has a quay."""
    if (quays := _quays(vessel.harbour)) is None:
        return None
    body, (points, ends) = reading(vessel.live.body), _ends(vessel.ship)
    places = points * cmath.rect(1.0, body.heading) + complex(body.north, body.east)
    outlines = shapely.linestrings(places.view(np.float64).reshape(-1, 2), indices=ends)
    stroke = fender_stroke(vessel.ship.model.hull.length)
    forward, aft = quays.query_nearest(outlines, return_distance=True, all_matches=False)[1].tolist()
    return max(forward - stroke, 0.0), max(aft - stroke, 0.0)


def in_words(distances: tuple[float, float], length: float) -> str:
    """As closely as the eye can judge."""
    said = []
    for metres in distances:
        step = 10 if metres > 100 else 5 if metres > 25 else 1 if metres > 1 else 0.1
        judged = f"{round(metres / step) * step:.4g}"
        unit = "metre" if judged == "1" else "metres"
        said.append("alongside" if metres < _TOUCHING * length else f"{judged} {unit} off")
    return f"Forward {said[0]}, aft {said[1]}"


def tell_of_distances(vessel: Vessel) -> str:
    distances, length = distances_off(vessel), vessel.ship.model.hull.length
    if distances is None or min(distances) > _SIGHT * length:
        raise NotNow("There is no quay near enough to judge the distance.")
    return in_words(distances, length)
