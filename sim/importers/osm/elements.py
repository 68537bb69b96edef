"""A thing on the map, and the reading of its tags as mappers really write them."""

import math
import re
from functools import partial, reduce
from typing import Any, NamedTuple

import shapely

_LENGTH = re.compile(
    r"""(?:~|ca\.?|approx\.?)?\s*(-?(?:\d{1,6}(?:[.,]\d+)?|\.\d+))\s*
    (?:(?P<feet>ft|feet|foot|['′])\.?\s*(?:(?P<inches>\d{1,2})\s*(?:"|″|''|in))?|(?:m|met(?:er|re)s?)\.?)?
    \s*(?:$|[;-])""",
    re.IGNORECASE | re.VERBOSE | re.ASCII,
)
_FOOT = 0.3048  # metres
_INCHES = 12  # in a foot


class Element(NamedTuple):
    tags: dict[str, str]
    shape: Any  # a point, or a way's line, or a relation's lines; a way that lacks nodes is in several parts
    area: Any = None  # what it encloses, if it is closed
    whole: bool = True  # false if the extract lacks some of its nodes or members
    is_relation: bool = False

    def tag(self, key: str) -> str:
        """Its first value, in lower case."""
        return self.tags.get(key, "").partition(";")[0].strip().lower()

    def values(self, key: str) -> list[str]:
        return [value for part in self.tags.get(key, "").lower().split(";") if (value := part.strip())]

    def has(self, key: str) -> bool:
        return self.tag(key) not in ("", "no")

    def number(self, *keys: str, least: float = 0.1, most: float = 1000.0) -> float | None:
        """From the first key that gives one within the limits. Feet are turned into metres."""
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

    def own(self, key: str) -> str:
        """An attribute of the seamark that it is."""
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
    def enclosed(self) -> Any:
        """Of something that can only be an area. Some extracts drop the nodes beyond their edge, and leave it open."""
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
                rings.append(shapely.make_valid(shapely.Polygon(ring), method="structure", keep_collapsed=False))
        return areas_of(reduce(shapely.symmetric_difference, rings, shapely.Polygon()))

    @property
    def middle(self) -> Any:
        return self.outline.centroid

    @property
    def is_underground(self) -> bool:
        return self.has("tunnel") or self.tag("location") in ("underground", "underwater", "indoor")


def _gap(line: list[Any], onward: list[Any]) -> float:
    return math.dist(line[-1], onward[0])


def parts_of(shape: Any, dimensions: int) -> list[Any]:
    """Its single points, lines or polygons."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return parts[(shapely.get_dimensions(parts) == dimensions) & ~shapely.is_empty(parts)].tolist()


def areas_of(shape: Any) -> Any:
    return shapely.MultiPolygon(parts_of(shape, 2))
