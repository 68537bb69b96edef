"""This module finds where a map shows land or water by what stands there, whatever its shores say."""

from typing import Any, NamedTuple

import numpy as np
import shapely

from sim.base.kernel import Floats
from sim.importers.osm.elements import MapElement, MapSite

HINT_CELL = 50.0  # metres; each square of this side counts once, so that a count stands for an area
AFLOAT = ("houseboat", "ship", "boat", "floating_home", "boathouse")
_STREETS = (
    "motorway", "trunk", "primary", "secondary", "tertiary", "residential", "unclassified", "service",
    "living_street", "track",
)  # fmt: skip


class LandHints(NamedTuple):
    """The hints are two trees of points: those that should be on land, and those that should be on water."""

    dry: Any  # buildings and streets
    wet: Any  # buoys, and the middle lines of rivers and canals

    def counts(self, areas: Any) -> tuple[Any, Any]:
        """Return how many dry hints and how many wet hints lie in each area."""
        dry, wet = (np.bincount(tree.query(areas, "contains")[0], minlength=len(areas)) for tree in self)
        return dry, wet


def land_hints_of(site: MapSite) -> LandHints:
    dry, wet, piers = [], [], []
    for element in site.elements:
        if element.tag("man_made") in ("pier", "breakwater", "quay", "groyne", "offshore_platform"):
            piers.append(element.outline)
        elif element.is_underground or element.has("bridge") or element.has("floating"):
            continue
        elif _is_dry(element):
            dry.append(element.shape)
        elif element.seamark.startswith("buoy") or element.tag("waterway") in ("river", "canal", "fairway"):
            wet.append(element.shape)
    places = _sample_places(dry, site.frame)
    on_piers = shapely.STRtree(piers).query(shapely.points(places), "dwithin", HINT_CELL / 5)[0]
    sorts = np.delete(places, on_piers, axis=0), _sample_places(wet, site.frame)
    return LandHints(*(shapely.STRtree(shapely.points(sort)) for sort in sorts))


def _is_dry(element: MapElement) -> bool:
    if element.has("building"):
        return element.tag("building") not in AFLOAT and not element.seamark
    return element.tag("highway") in _STREETS and not element.is_point and not element.has("ice_road")


def _sample_places(shapes: list[Any], frame: Any) -> Floats:
    lines = np.array(shapes, object)
    is_small = shapely.length(lines) < 4 * HINT_CELL
    small = shapely.centroid(lines[is_small & shapely.is_closed(lines)])
    rest = shapely.segmentize(lines[~(is_small & shapely.is_closed(lines))], HINT_CELL)
    places = shapely.get_coordinates([*small, *rest])
    places = places[shapely.contains_xy(frame, places)]
    return places[np.unique(places // HINT_CELL @ (1, 1e6), return_index=True)[1]]
