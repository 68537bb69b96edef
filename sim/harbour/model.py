"""This module builds the frozen `Harbour`, which has features for people and waters for the step.

The current is spread over the harbour from the places where it is given, by inverse distance weighting.
"""

import functools
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import numpy as np
import shapely

from sim.base.kernel import Floats
from sim.base.kernel_records import frozen_array
from sim.base.units import DEEP, KNOT
from sim.files.document import Document, read_json
from sim.files.schema import Direction, Positive, Table, between, convert, is_given
from sim.geo.grid import Raster, SquareMesh, mesh_over, nodes
from sim.geo.projection import Projection
from sim.harbour.bathymetry.areas import depth_range, is_dry
from sim.harbour.bathymetry.bottom import Bottom, depth_of
from sim.harbour.bathymetry.depths import build_bottom, untiled_bottom
from sim.harbour.geojson.features import Feature, HarbourFile, read_features
from sim.harbour.geojson.layers import Layer, join_layer
from sim.harbour.geojson.properties import LARGEST_MB, Properties
from sim.harbour.structures import BerthFace, Walls, build_walls

_CELLS = 160  # along the longer side
_MARGIN = 0.3  # of the span of the points

LARGEST_GAP = 300.0  # metres, such as a dock for which a chart gives no depth


class HarbourCurrents(NamedTuple):
    """The field holds the harbour's steady current and its tidal stream on a mesh."""

    mesh: SquareMesh
    rates: Raster  # [steady north, steady east, tidal north, tidal east]; the tidal stream is that at half flood
    present: bool


def build_currents(features: list[Feature]) -> HarbourCurrents:
    points = [feature for feature in features if feature.about.kind == "current"]
    if not points:
        return HarbourCurrents(
            SquareMesh(north=0, east=0, cell=1), frozen_array(np.zeros((4, 2, 2)), np.float32), False
        )
    low, high = np.reshape(shapely.total_bounds([point.shape for point in points]), (2, 2))
    margin = _MARGIN * (high - low).max() + 100
    mesh, shape = mesh_over((*(low - margin), *(high + margin)), ((high - low).max() + 2 * margin) / _CELLS)
    places, rates, weights = nodes(mesh, shape), np.zeros((2, 2, *shape)), np.zeros((2, 1, *shape))
    for about, point in points:  # each counts as the inverse fourth power of its distance
        weight = (((places - (point.x, point.y)) ** 2).sum(axis=-1) + mesh.cell**2) ** -2.0
        way = np.radians(about.to_deg)
        rates[int(about.tidal)] += about.current_kn * KNOT * np.multiply.outer([np.cos(way), np.sin(way)], weight)
        weights[int(about.tidal)] += weight
    return HarbourCurrents(
        mesh, frozen_array((rates / np.maximum(weights, 1e-300)).reshape(4, *shape), np.float32), True
    )


class HarbourWaters(NamedTuple):
    """The waters are the part of a harbour that the compiled step reads."""

    bottom: Bottom
    walls: Walls
    currents: HarbourCurrents


class _OpenWater(Table, kw_only=True, frozen=True):
    depth_m: Positive = DEEP
    lat: Annotated[float, between(-90, 90)] = 0.0
    lon: Direction = 0.0


class _OpenWaterFile(Table, kw_only=True, frozen=True):
    """A recording or the link describes open water in this form."""

    open_water: _OpenWater


@dataclass(frozen=True, eq=False)
class Harbour:
    """A harbour holds everything about a place that does not change during a run."""

    name: str
    about: Properties
    projection: Projection
    features: tuple[Feature, ...]
    repairs: tuple[str, ...]  # what was mended on reading, to tell the user
    source: dict[str, Any]  # its file as plain data; for open water, just the depth
    waters: HarbourWaters
    terrain: Layer | None = None  # heights of the ground above high water, NaN where none is given

    def of_kind(self, *kinds: str) -> list[Feature]:
        return [feature for feature in self.features if feature.about.kind in kinds]

    @functools.cached_property
    def berths(self) -> tuple[BerthFace, ...]:
        return tuple(
            BerthFace(
                about.name or f"Berth {number}", shape.coords[0][:2], shape.coords[-1][:2],
                about.good_speed_ms, about.damaging_speed_ms,
            )
            for number, (about, shape) in enumerate(self.of_kind("berth"), 1)
        )  # fmt: skip

    @functools.cached_property
    def _tree(self) -> Any:
        return shapely.STRtree([feature.shape for feature in self.features])

    def touching(self, shape: Any) -> list[Feature]:
        """Return the features that intersect a shape, in the order of the file."""
        return [self.features[index] for index in sorted(self._tree.query(shape, "intersects"))]

    def covers(self, north: float, east: float) -> bool:
        """Return whether the file says anything of a place. A harbour with a depth of its own has no edge."""
        if is_given(self.about.depth_m) or not self.of_kind("depth"):
            return True
        areas = [f.shape for f in self.features if f.about.kind == "depth" or is_dry(f)]
        return bool(shapely.dwithin(areas, shapely.Point(north, east), LARGEST_GAP).any())

    def ground_height(self, places: Floats) -> Floats:
        """Return the terrain's height above high water, or 0, for north and east along the last axis."""
        if self.terrain is None:
            return np.zeros(places.shape[:-1])
        return np.nan_to_num(self.terrain.smooth_at(places))

    def is_land(self, north: float, east: float) -> bool:
        return any(map(is_dry, self.touching(shapely.Point(north, east))))

    def depth_at(self, north: float, east: float) -> float:
        """Return the depth below chart datum. Unless surveyed, it is in its depth area's range, even at the edge."""
        depth, here = depth_of(self.waters.bottom, north, east), self.touching(shapely.Point(north, east))
        areas = [feature for feature in here if feature.about.kind == "depth"]
        if not areas or any(feature.about.kind == "depth grid" for feature in here):
            return depth
        return float(np.clip(depth, *depth_range(min(areas, key=lambda f: f.shape.envelope.area).about)))


def load_harbour(path: str | Path) -> Harbour:
    """Read a harbour file and build its harbour."""
    return build_harbour(read_json(Path(path), LARGEST_MB))


def open_water(depth_m: float = DEEP, lat: float = 0.0, lon: float = 0.0) -> Harbour:
    """Return a harbour with a flat bottom and no shore, whose origin is at the given position."""
    about = Properties(kind="harbour", name="Open water", depth_m=depth_m)
    depth, land = np.full((2, 2), depth_m, np.float32), np.zeros((2, 2), np.float32)
    bottom = untiled_bottom(SquareMesh(north=0, east=0, cell=1), depth, land)
    source = {"open_water": {"depth_m": depth_m, "lat": lat, "lon": lon}}
    return _assemble(about.name, HarbourFile(about, Projection(lat, lon), [], [], source), bottom)


def build_harbour(document: Document) -> Harbour:
    """Build a harbour from its file's data, or from a description of open water."""
    if "open_water" in document.data:
        water = convert(document, _OpenWaterFile).open_water
        return open_water(water.depth_m, water.lat, water.lon)
    contents = read_features(document)
    bottom = build_bottom(contents.features, contents.about.depth_m, document.origin)
    if bottom is None:
        raise document.error((), 'gives no depths. Add a polygon with "kind": "depth" and a depth_m.')
    terrain = join_layer(contents.features, "terrain", document.origin)
    return _assemble(contents.about.name or Path(document.origin).stem, contents, bottom, terrain)


def _assemble(name: str, contents: HarbourFile, bottom: Bottom, terrain: Layer | None = None) -> Harbour:
    waters = HarbourWaters(bottom, build_walls(contents.features), build_currents(contents.features))
    features, repairs = tuple(contents.features), tuple(contents.repairs)
    return Harbour(name, contents.about, contents.projection, features, repairs, contents.source, waters, terrain)
