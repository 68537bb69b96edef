"""This module describes the land that can be built on, what stands on it already, and how plots are laid out."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray

from sim.harbour.bathymetry.areas import NO_AREA
from sim.harbour.geojson.features import Feature
from sim.harbour.geojson.layers import Layer, join_layer
from sim.harbour.geojson.properties import Properties

Float64s = NDArray[np.float64]  # not the kernels' `Floats`, so that an edit here compiles nothing again
SceneryFeature = tuple[dict[str, Any], Any]
"""A feature of scenery is its properties, and its shape in metres north and east."""
_Mask = NDArray[np.bool_]
_ROUGHNESS = 1.0  # metres by which outlines are simplified
_NARROWEST = 50.0  # metres; narrower land is a pier, a mole or a spit
_EDGE = 2.0  # metres that are kept clear along the water
_CLEAR_MARGIN = 6.0  # metres round anything real
_POINT_RADIUS, _ROAD_WIDTH = 10.0, 8.0  # metres, where the file gives none
_SIGHT_WIDTH, _SIGHT_BEYOND = 40.0, 600.0  # metres to each side of a leading line, and past its ends
_MARK_ROOM = 40.0  # metres round a beacon, so that it stands clear
_MAP_CELL, _MAP_GAP = 100.0, 300.0  # metres; a map that leaves less than twice the gap blank has left nothing out
_GARDEN = 40.0  # metres round a home
_SHORE_STEP, _OFFING = 50.0, 8.0  # metres
_STEEPEST = 8.0  # metres of rise across one building
_SMALLEST_GROUND = 400.0  # square metres
_OBSTACLES = ("building", "bridge", "beacon", "dolphin", "bollard")
_SUITABLE_GROUNDS = {"port": ("port", "paved"), "industry": ("industry", "port"), "town": ("town",)}


class PlotAxes(NamedTuple):
    """These axes lie square to a quay or a street. A place is so far along, and so far back to the right of that."""

    origin: Float64s
    bearing: float  # of along

    @property
    def _rotation(self) -> Float64s:
        cosine, sine = math.cos(self.bearing), math.sin(self.bearing)
        return np.array([[cosine, sine], [-sine, cosine]])

    def places(self, along: ArrayLike, back: ArrayLike) -> Float64s:
        return np.asarray(np.stack(np.broadcast_arrays(along, back), axis=-1) @ self._rotation + self.origin)

    def span(self, shape: Any) -> tuple[Float64s, Float64s]:
        """Return the least and the greatest of along and back that a shape reaches."""
        own = (shapely.get_coordinates(shape) - self.origin) @ self._rotation.T
        return own.min(axis=0), own.max(axis=0)

    def plots(self, along: ArrayLike, back: ArrayLike, length: ArrayLike, width: ArrayLike) -> Any:
        """Return rectangles about these middles, in a flat array."""
        along, back, length, width = (v.reshape(-1, 1) for v in np.broadcast_arrays(along, back, length, width))
        corners = self.places(along + length * (-0.5, 0.5, 0.5, -0.5), back + width * (-0.5, -0.5, 0.5, 0.5))
        return shapely.polygons(corners)


def evenly_spaced(length: float, pitch: float) -> Float64s:
    """Return the middles of as many pitches as fit, centred in a length."""
    count = int(length // pitch)
    return (length - count * pitch) / 2 + (np.arange(count) + 0.5) * pitch


def building(style: str, shape: Any, height: float, **more: float) -> SceneryFeature:
    sizes = {key: round(float(value), 1) for key, value in ({"height_m": height} | more).items()}
    return {"kind": "building", "style": style, **sizes}, shape


def polygons_of(shape: Any, least_area: float = 0.0) -> list[Any]:
    return [part for part in shapely.get_parts(shapely.get_parts(shape)) if part.area > least_area]


class DepthsAndHeights:
    """This gives the water's depth and the land's height, closely enough to tell what a shore is used for."""

    def __init__(self, features: Sequence[SceneryFeature]) -> None:
        areas = sorted((f for f in features if f[0]["kind"] == "depth"), key=lambda f: -f[1].envelope.area)
        self._areas = shapely.STRtree([shape for _, shape in areas])
        shapely.prepare(self._areas.geometries)
        depths = [about.get("depth_m", about.get("min_depth_m", 0.0)) for about, _ in areas]
        self._depths = np.array([*depths, features[0][0].get("depth_m", np.nan)], float)  # the last is for no area
        self._survey, self._terrain = _grid_layer(features, "depth grid"), _grid_layer(features, "terrain")

    def depths(self, places: Float64s) -> Float64s:
        """Return the least depth that the file allows at each place, or NaN where it says nothing."""
        place, area = self._areas.query(shapely.points(places))
        inside = shapely.intersects_xy(self._areas.geometries[area], places[place])
        topmost = np.full(len(places), NO_AREA)
        np.maximum.at(topmost, place[inside], area[inside])
        depths = self._depths[topmost]
        if self._survey is None:
            return depths
        surveyed = self._survey.at(places)
        return np.where(np.isnan(surveyed), depths, surveyed)

    def heights(self, places: Float64s) -> Float64s:
        if self._terrain is None:
            return np.zeros(len(places))
        return np.nan_to_num(self._terrain.at(places)).astype(float)

    def rises(self, shapes: Sequence[object]) -> Float64s:
        """Return the rise from the lowest to the highest corner of each shape's bounds."""
        if self._terrain is None:
            return np.zeros(len(shapes))
        corners = shapely.bounds(shapes)[:, [0, 1, 0, 3, 2, 1, 2, 3]].reshape(-1, 2)
        return np.asarray(np.ptp(self.heights(corners).reshape(-1, 4), axis=1))


def _grid_layer(features: Sequence[SceneryFeature], kind: str) -> Layer | None:
    pieces = [
        Feature(Properties(kind=about["kind"], packed_grid=about["packed_grid"]), shape)
        for about, shape in features
        if about["kind"] == kind
    ]
    return join_layer(pieces, kind, "the harbour")


class BuildingSite:
    """The site knows which land is free, and remembers the plots that have been taken."""

    def __init__(self, features: Sequence[SceneryFeature]) -> None:
        self._features = features
        self.levels = DepthsAndHeights(features)
        solid = [f for f in self.of_kind("land", "quay") if f[1].area and not f[0].get("hazard")]
        self.dry = _union([shape for _, shape in solid]).simplify(_ROUGHNESS)
        core = self.dry.buffer(-_NARROWEST / 2, join_style="mitre", mitre_limit=2)
        self._firm = core.buffer(_NARROWEST / 2 - _EDGE, join_style="mitre", mitre_limit=2) & self.dry
        self.waterside = self._waterside()
        grounds = [(a["style"], _footprint(a, s)) for a, s in self.of_kind("ground", "land", "quay") if a.get("style")]
        self._uses = np.array([style for style, _ in grounds], str)
        self._grounds = shapely.STRtree([shape for _, shape in grounds])
        self._mapped = self._well_mapped_area()
        land = _union([shape for about, shape in solid if about["kind"] == "land" and not about.get("style")])
        wide = core.buffer(_NARROWEST / 2 + _EDGE, join_style="mitre", mitre_limit=2)
        self._land = shapely.MultiPolygon(polygons_of(land.simplify(_ROUGHNESS / 4) & wide))
        self.bare = shapely.MultiPolygon(polygons_of(self._land - self._mapped))
        lines = shapely.get_parts([shape for _, shape in self.of_kind("leading line")])
        self.sight_corridors = _union([_sight_corridor(line) for line in lines if line.length])
        self._real = shapely.STRtree([*self._real_obstacles(), *polygons_of(self.sight_corridors)])
        self._claimed: list[Any] = []
        self._taken: Any = None  # a tree of those, made when it is next needed
        shapely.prepare([self.dry, self._firm, self._mapped, self.bare])

    def of_kind(self, *kinds: str) -> list[SceneryFeature]:
        return [feature for feature in self._features if feature[0]["kind"] in kinds]

    def empty_grounds(self, use: str, styles: Sequence[str], most_cover: float) -> list[Any]:
        """Return the map's own areas of a use on which it shows few or no buildings of these styles."""
        things = [_footprint(a, s) for a, s in self.of_kind("building") if a.get("style", "shed") in styles]
        standing, areas = shapely.STRtree(things), self._grounds.geometries[self._uses == use]
        covers = [shapely.area(standing.geometries[standing.query(area, "intersects")]).sum() for area in areas]
        return [area for area, cover in zip(areas, covers, strict=True) if cover <= most_cover * area.area]

    def is_mapped(self, shapes: Any) -> _Mask:
        return np.asarray(shapely.intersects(self._mapped, shapes))

    def is_near_mapped(self, shape: Any) -> bool:
        """Return whether a map shows the houses nearby, and so would not have left out a terminal or a tank farm."""
        return bool(shapely.dwithin(self._mapped, shape, _MAP_GAP))

    def ground_under_homes(self) -> list[SceneryFeature]:
        """Return town ground where a map shows homes and does not say what the land is used for."""
        homes = [s for a, s in self.of_kind("building") if a.get("style") in ("house", "block")]
        middles = shapely.centroid(np.array(homes, object))
        homes_without = np.delete(middles, self._grounds.query(middles, "intersects")[0])
        squares = _occupied_squares(homes_without, _GARDEN)
        gardens = squares.buffer(_GARDEN, quad_segs=2).buffer(-_GARDEN / 2, quad_segs=2)
        parts = polygons_of(gardens.simplify(_GARDEN / 4) & self._mapped & self._land, _MAP_CELL**2)
        return [({"kind": "ground", "style": "town"}, part) for part in parts]

    def is_used_as(self, shapes: Any, use: str) -> _Mask:
        """Return whether the map itself puts each shape on ground of a use."""
        which, ground = self._grounds.query(shapes, "intersects")
        return np.isin(np.arange(len(shapes)), which[self._uses[ground] == use])

    def has_room(self, shapes: Any, use: str) -> _Mask:
        """Return whether each shape is on firm and level land, clear of all else, where the map allows such a use."""
        free = np.asarray(shapely.contains(self._firm, shapes))
        if self._taken is None:
            self._taken = shapely.STRtree(self._claimed)
        for taken in (self._real, self._taken):
            free[taken.query(shapes, "intersects")[0]] = False
        which, ground = self._grounds.query(shapes, "intersects")
        free[which[~np.isin(self._uses[ground], _SUITABLE_GROUNDS[use])]] = False
        allowed = ~self.is_mapped(shapes)
        if use == "port":
            allowed |= self.is_used_as(shapely.centroid(shapes), use)
        return free & allowed & (self.levels.rises(shapes) <= _STEEPEST)

    def reserve(self, shapes: Any) -> None:
        self._claimed += list(shapes)
        self._taken = None

    def claim(self, shapes: Any, use: str) -> Any:
        """Reserve and return those of the shapes for which there is room."""
        claimed = shapes[self.has_room(shapes, use)]
        self.reserve(claimed)
        return claimed

    def ground(self, shape: Any, use: str) -> list[SceneryFeature]:
        """Return as ground of a use the part of a shape that is bare land."""
        if not self.bare.contains(shape):
            shape = shape & self.bare
        return [({"kind": "ground", "style": use}, part) for part in polygons_of(shape, _SMALLEST_GROUND)]

    def _waterside(self) -> Any:
        """Return points along the shore. There are none where the land merely ends at the file's edge."""
        offing = self.dry.simplify(_OFFING / 2).buffer(_OFFING, quad_segs=1)
        places = shapely.get_coordinates(shapely.segmentize(polygons_of(offing, _NARROWEST**2), _SHORE_STEP))
        places = places[np.unique(places // _SHORE_STEP, axis=0, return_index=True)[1]]
        north, west, far_north, east = shapely.total_bounds([s for a, s in self._features if a["kind"] != "terrain"])
        inside = ((places > (north, west)) & (places < (far_north, east))).all(axis=1)
        wet = ~np.isnan(self.levels.depths(places))
        return shapely.MultiPoint(places[inside & wet] if (inside & wet).any() else places[inside])

    def _well_mapped_area(self) -> Any:
        """Return where a map shows buildings or the ground's use. A chart has only some buildings, and no ground."""
        grounds = self.of_kind("ground")
        if not grounds:
            return shapely.Polygon()
        cells = _occupied_squares([shape for _, shape in self.of_kind("building")], _MAP_CELL)
        open_land = [s for a, s in grounds if s.area > _MAP_CELL**2 and a.get("style") not in _SUITABLE_GROUNDS]
        known = _union([cells, *shapely.simplify(open_land, _MAP_CELL / 4)])
        grown = _union(shapely.buffer(polygons_of(known), _MAP_GAP, quad_segs=2))
        return grown.buffer(_MAP_CELL - _MAP_GAP, quad_segs=2)

    def _real_obstacles(self) -> list[Any]:
        standing = self.of_kind(*_OBSTACLES)
        rooms = [_MARK_ROOM if about["kind"] == "beacon" else _CLEAR_MARGIN for about, _ in standing]
        spread = np.array([_footprint(*thing) for thing in standing], object)
        return list(shapely.buffer(spread, rooms, quad_segs=1))


def _union(shapes: Any) -> Any:
    return shapely.MultiPolygon(polygons_of(shapely.union_all(shapely.make_valid(np.array(shapes, object)))))


def _occupied_squares(shapes: Any, side: float) -> Any:
    """Return the squares in which some shapes stand, as one shape."""
    middles = shapely.get_coordinates(shapely.centroid(np.array(shapes, object)))
    corners = np.unique(np.floor(middles / side), axis=0) * side
    return _union(shapely.box(*corners.T, *(corners + side).T))


def _footprint(about: dict[str, Any], shape: Any) -> Any:
    if shape.area:
        return shape
    if shape.length:
        return shape.buffer(about.get("width_m", _ROAD_WIDTH) / 2, quad_segs=1)
    return shape.buffer(about.get("radius_m", _POINT_RADIUS), quad_segs=2)


def _sight_corridor(line: Any) -> Any:
    """Return the strip to keep clear along a leading line. It is longer, since a chart may end the line short."""
    corners = shapely.get_coordinates(line)
    way = corners[-1] - corners[0]
    beyond = way * _SIGHT_BEYOND / max(float(np.hypot(*way)), 1.0)
    return shapely.LineString([corners[0] - beyond, *corners, corners[-1] + beyond]).buffer(_SIGHT_WIDTH, quad_segs=1)
