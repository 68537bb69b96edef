"""This module finds the bollards and the straight faces along a harbour's quays."""

import functools
import itertools
import math
from typing import NamedTuple

import numpy as np
import shapely

from sim.base.kernel import Floats
from sim.harbour.bathymetry.bottom import depth_of, land_of
from sim.harbour.model import Harbour
from sim.harbour.structures import BerthFace

STRAIGHTNESS = 1.5  # metres by which a face may wander
BOLLARD_SPACING = 20.0
BOLLARD_SET_BACK = 1.0
_SHORTEST_FACE = 12.0
_OPEN_WATER = 8.0  # metres off a face at which there must be water, for it to be a face at all
_LEAST_DEPTH = 1.0


class Bollard(NamedTuple):
    north: float
    east: float
    feature: int
    facing: float | None  # the direction of the water, for one on a quay's face


@functools.lru_cache(maxsize=4)
def bollards_of(harbour: Harbour) -> tuple[Bollard, ...]:
    """Return where a line can be made fast: on the file's own bollards, on dolphins, and all along every quay."""
    bollards = []
    for number, (about, shape) in enumerate(harbour.features):
        if about.kind in ("bollard", "dolphin"):
            bollards.append(Bollard(shape.centroid.x, shape.centroid.y, number, None))
        elif about.kind == "quay":
            for corners in _corners(shape, 0.5):
                for start, end in itertools.pairwise(corners):
                    bollards += _bollards_along_face(harbour, number, start, end)
    return tuple(bollards)


def _corners(quay: shapely.Geometry, straightness: float) -> list[Floats]:
    """Return the corners of each ring of a quay, or of its one line."""
    edges = shapely.get_rings(quay) if quay.area else [quay]
    return [shapely.get_coordinates(edge.simplify(straightness)) for edge in edges]


def _bollards_along_face(harbour: Harbour, feature: int, start: np.ndarray, end: np.ndarray) -> list[Bollard]:
    length, bottom, shape = math.dist(start, end), harbour.waters.bottom, harbour.features[feature].shape
    if length < _SHORTEST_FACE:
        return []
    count, along = math.ceil(length / BOLLARD_SPACING), (end - start) / length
    found = []
    for index in range(count):
        place = start + along * length * (index + 0.5) / count
        for out in (np.array([-along[1], along[0]]), np.array([along[1], -along[0]])):
            north, east = (place + out * max(_OPEN_WATER, 1.5 * bottom.finest)).tolist()
            is_water = land_of(bottom, north, east) < 0.5
            if is_water and depth_of(bottom, north, east) > _LEAST_DEPTH:
                north, east = (place - out * BOLLARD_SET_BACK).tolist()
                if not shape.area or shapely.intersects_xy(shape, *(place - out * 0.6)):
                    found.append(Bollard(north, east, feature, math.atan2(out[1], out[0])))
    return found


@functools.lru_cache(maxsize=4)
def _quay_faces(harbour: Harbour) -> tuple[Floats, list[str]]:
    """Return a row of start and end for each straight face, and the names of their quays."""
    rows, names = [np.zeros((0, 4))], []
    for about, shape in harbour.of_kind("quay"):
        for corners in _corners(shape, STRAIGHTNESS):
            rows.append(np.hstack([corners[:-1], corners[1:]]))
            names += [about.name or "Quay"] * (len(corners) - 1)
    return np.concatenate(rows), names


def nearest_face(harbour: Harbour, place: tuple[float, float], ship_length: float) -> BerthFace | None:
    """Return as a berth the nearest straight face that is long enough for her and within a length of her."""
    faces, names = _quay_faces(harbour)
    runs, offsets = faces[:, 2:] - faces[:, :2], place - faces[:, :2]
    squares = (runs**2).sum(axis=1) + 1e-9
    along = np.clip((offsets * runs).sum(axis=1) / squares, 0, 1)
    distances = np.where(squares >= (0.5 * ship_length) ** 2, np.hypot(*(offsets - runs * along[:, None]).T), np.inf)
    if not len(distances) or distances.min() > ship_length:
        return None
    north, east, to_north, to_east = faces[index := int(distances.argmin())].tolist()
    return BerthFace(names[index], (north, east), (to_north, to_east))
