"""This module holds the elements of a map, reads their tags as mappers really write them, and projects them."""

import math
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial, reduce
from typing import Any, NamedTuple

import numpy as np
import shapely

from sim.geo.coordinate_systems import LonLatBox
from sim.geo.projection import Projection
from sim.importers.features import in_metres, parts_of, repair_shape

_LENGTH = re.compile(
    r"""(?:~|ca\.?|approx\.?)?\s*(-?(?:\d{1,6}(?:[.,]\d+)?|\.\d+))\s*
    (?:(?P<feet>ft|feet|foot|['′])\.?\s*(?:(?P<inches>\d{1,2})\s*(?:"|″|''|in))?|(?:m|met(?:er|re)s?)\.?)?
    \s*(?:$|[;-])""",
    re.IGNORECASE | re.VERBOSE | re.ASCII,
)
_FOOT = 0.3048  # metres
_INCHES = 12  # in a foot


class MapElement(NamedTuple):
    tags: dict[str, str]
    shape: Any  # a point, or a way's line, or a relation's lines; a way that lacks nodes is in several parts
    area: Any = None  # what it encloses, if it is closed
    is_complete: bool = True  # false if the extract lacks some of its nodes or members
    is_relation: bool = False

    def tag(self, key: str) -> str:
        """Return the first value of a tag, in lower case."""
        return self.tags.get(key, "").partition(";")[0].strip().lower()

    def values(self, key: str) -> list[str]:
        return [value for part in self.tags.get(key, "").lower().split(";") if (value := part.strip())]

    def has(self, key: str) -> bool:
        return self.tag(key) not in ("", "no")

    def number(self, *keys: str, least: float = 0.1, most: float = 1000.0) -> float | None:
        """Return the number of the first key that gives one within the limits. Feet are turned into metres."""
        for key in keys:
            if found := _LENGTH.match(self.tags.get(key, "").strip()):
                value = float(found[1].replace(",", "."))
                if found["feet"]:
                    value = round((value + int(found["inches"] or 0) / _INCHES) * _FOOT, 2)
                if least <= value <= most:
                    return value
        return None

    @property
    def seamark(self) -> str:
        return self.tag("seamark:type")

    def seamark_tag(self, key: str) -> str:
        """Return an attribute of the element's own type of seamark."""
        return self.tag(f"seamark:{self.seamark}:{key}")

    @property
    def name(self) -> str:
        return (self.tags.get("seamark:name") or self.tags.get("name", "")).strip()

    @property
    def is_point(self) -> bool:
        return isinstance(self.shape, shapely.Point)

    @property
    def outline(self) -> Any:
        return self.shape if self.area is None else self.area

    @property
    def enclosed_area(self) -> Any:
        """Return the area, closing the outline if an extract has dropped the nodes beyond its edge."""
        if self.area is not None:
            return self.area
        pieces = [list(line.coords) for line in parts_of(self.shape, 1)]
        rings = []
        while pieces:
            ring = pieces.pop(0)
            while pieces:
                onward = min((way for piece in pieces for way in (piece, piece[::-1])), key=partial(_gap, ring))
                if _gap(ring, ring) <= _gap(ring, onward):
                    break
                pieces.remove(onward if onward in pieces else onward[::-1])
                ring += onward
            if len(ring) > 2:
                rings.append(repair_shape(shapely.Polygon(ring)))
        return areas_of(reduce(shapely.symmetric_difference, rings, shapely.Polygon()))

    @property
    def middle(self) -> Any:
        return self.outline.centroid

    @property
    def is_underground(self) -> bool:
        return self.has("tunnel") or self.tag("location") in ("underground", "underwater", "indoor")


def _gap(line: list[Any], onward: list[Any]) -> float:
    return math.dist(line[-1], onward[0])


def areas_of(shape: Any) -> Any:
    return shapely.MultiPolygon(parts_of(shape, 2))


@dataclass
class MapSite:
    """A site is the map in metres, with remarks. North is x and east is y, so left and right are swapped."""

    projection: Projection
    frame: Any  # the box
    elements: list[MapElement]  # those that touch it
    coast: list[Any]  # every line of coastline, in the box or not
    remarks: list[str] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)

    def tagged(self, *keys: str) -> Iterator[MapElement]:
        wanted = set(keys)
        return (element for element in self.elements if not wanted.isdisjoint(element.tags))

    def within(self, shape: Any, dimensions: int) -> list[Any]:
        """Return the points, lines or polygons of a shape that lie within the box."""
        return parts_of(shape if self.frame.covers(shape) else shape & self.frame, dimensions)

    def position(self, shape: Any) -> str:
        lat, lon = self.projection.to_degrees(shape.centroid.x, shape.centroid.y).tolist()
        return f"{abs(lat):.4f}° {'N' if lat >= 0 else 'S'} {abs(lon):.4f}° {'E' if lon >= 0 else 'W'}"


def project_map(elements: list[MapElement], box: LonLatBox, remarks: list[str]) -> MapSite:
    """Project the elements to metres about the middle of the box, and keep those that touch it."""
    projection = Projection((box[1] + box[3]) / 2, (box[0] + box[2]) / 2)
    frame = shapely.box(*np.round(in_metres(shapely.box(*box), projection).bounds, 2))  # as its shores will be
    shapely.prepare(frame)
    shapes = in_metres(np.array([element.shape for element in elements], object), projection)
    areas = in_metres(np.array([element.area for element in elements], object), projection)
    for index in np.flatnonzero(shapely.is_geometry(areas) & ~shapely.is_valid(areas)):
        areas[index] = repair_shape(areas[index])
    touches = shapely.intersects(frame, shapes) | shapely.intersects(frame, areas)
    inside, coast = [], []
    for element, shape, area, is_inside in zip(elements, shapes, areas, touches, strict=True):
        if element.tags.get("natural") == "coastline" and not element.is_relation:
            coast += [line for line in parts_of(shape, 1) if line.length]
        if is_inside:
            inside.append(element._replace(shape=shape, area=area))
    return MapSite(projection, frame, inside, coast, remarks)
