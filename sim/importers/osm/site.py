"""The map in metres, and what is to be told of its reading."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely

from sim.geo.coordinate_systems import Box
from sim.geo.projection import Projection
from sim.importers.drawn import in_metres
from sim.importers.osm.elements import Element, parts_of


@dataclass
class Site:
    """North is x and east is y, so left and right are swapped against the map's."""

    projection: Projection
    frame: Any  # the box
    elements: list[Element]  # those that touch it
    coast: list[Any]  # every line of coastline, in the box or not
    remarks: list[str] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)

    def tagged(self, *keys: str) -> Iterator[Element]:
        wanted = set(keys)
        return (element for element in self.elements if not wanted.isdisjoint(element.tags))

    def within(self, shape: Any, dimensions: int) -> list[Any]:
        return parts_of(shape if self.frame.covers(shape) else shape & self.frame, dimensions)

    def position(self, shape: Any) -> str:
        lat, lon = self.projection.to_degrees(shape.centroid.x, shape.centroid.y).tolist()
        return f"{abs(lat):.4f}° {'N' if lat >= 0 else 'S'} {abs(lon):.4f}° {'E' if lon >= 0 else 'W'}"


def site_of(elements: list[Element], box: Box, remarks: list[str]) -> Site:
    projection = Projection((box[1] + box[3]) / 2, (box[0] + box[2]) / 2)
    frame = shapely.box(*np.round(in_metres(shapely.box(*box), projection).bounds, 2))  # as its shores will be
    shapely.prepare(frame)
    shapes = in_metres(np.array([element.shape for element in elements], object), projection)
    areas = in_metres(np.array([element.area for element in elements], object), projection)
    for index in np.flatnonzero(shapely.is_geometry(areas) & ~shapely.is_valid(areas)):
        areas[index] = shapely.make_valid(areas[index], method="structure", keep_collapsed=False)
    touches = shapely.intersects(frame, shapes) | shapely.intersects(frame, areas)
    inside, coast = [], []
    for element, shape, area, is_inside in zip(elements, shapes, areas, touches, strict=True):
        if element.tags.get("natural") == "coastline" and not element.is_relation:
            coast += [line for line in parts_of(shape, 1) if line.length]
        if is_inside:
            inside.append(element._replace(shape=shape, area=area))
    return Site(projection, frame, inside, coast, remarks)
