"""The land and the quays themselves: their level tops, and their faces down to the water."""

import numpy as np
import shapely

from render.outlook.land.bulk import Bulk
from render.outlook.land.ground import GROUND
from render.outlook.land.outlines import Edges, edges_of, raised, triangles_of
from render.outlook.land.patterns import Pattern
from render.outlook.land.site import Site
from sim.harbour.skyline import ground_level
from sim.harbour.walls import footprint

FOOT = -12.0  # walls go down far enough for any tide
CONCRETE = (150, 146, 136)
_STONES, _WEED = (124, 118, 106), (52, 58, 46)
_WEEDY = 0.8  # the shade of a face that is too far off for its weed to show
_WEED_LINE = 0.7  # metres above high water
_PANEL, _STONE = (5.0, 100.0), (1.6, 0.8)  # metres along and up
_LONGEST_EDGE = 120.0
_TRUE_WITHIN = 0.4  # metres
_ROUGH_FROM, _ROUGHLY = 1300.0, 2.5  # metres off, from which the shore is true only within so many
_GROUP = 150.0  # metres square
_SUNK = 0.05  # land beyond the harbour lies this much lower, since the two overlap


def build_banks(bulk: Bulk, site: Site) -> None:
    charted = site.harbour.of_kind("land", "quay", "dolphin")
    features = charted + site.beyond
    shapes = shapely.simplify(np.array([footprint(feature) for feature in features], object), _TRUE_WITHIN)
    heights = np.array([ground_level(feature) for feature in features], float)
    heights[len(charted) :] -= _SUNK
    kinds = np.array([feature.about.kind for feature in features], str)

    areas = np.flatnonzero(shapely.area(shapes) > 0)
    corners, owners = triangles_of(shapes[areas])
    owners = areas[owners]
    groups = bulk.groups_by_place(corners.mean(axis=1), 2 * _GROUP)
    skins = np.where(kinds[owners] == "dolphin", 0, GROUND)
    bulk.triangles(groups, raised(corners, heights[owners]), (0, 0, 1), CONCRETE, 0.2, skins)

    outlines = shapely.simplify(shapes, _ROUGHLY)
    outlines[: len(charted)] = shapely.segmentize(outlines[: len(charted)], _LONGEST_EDGE)
    far = edges_of(outlines)
    far = Edges._make(column[far.lengths > _ROUGHLY] for column in far)
    is_charted, middles = far.owners < len(charted), (far.starts + far.ends) / 2
    groups = bulk.groups_by_place(middles, _GROUP, nearest=_ROUGH_FROM - _GROUP)
    groups[~is_charted] = bulk.groups(int((~is_charted).sum()))
    colours = _WEEDY * np.where(kinds[far.owners, None] == "land", _STONES, CONCRETE)
    bulk.walls(groups, far.starts, far.ends, FOOT, heights[far.owners], colours, 0.05)

    edges = edges_of(shapely.segmentize(shapes[: len(charted)], _LONGEST_EDGE))
    starts, ends, top, is_natural = edges.starts, edges.ends, heights[edges.owners], kinds[edges.owners] == "land"
    groups, weed_line = bulk.groups_by_place((starts + ends) / 2, _GROUP, _ROUGH_FROM), np.minimum(top, _WEED_LINE)
    bulk.walls(groups, starts, ends, FOOT, weed_line, _WEED)
    cells = np.column_stack([edges.lengths, top - weed_line]) / np.where(is_natural[:, None], _STONE, _PANEL)
    bulk.walls(
        groups, starts, ends, weed_line, top, np.where(is_natural[:, None], _STONES, CONCRETE),
        np.where(is_natural, 0.0, 0.14), np.where(is_natural, Pattern.RUBBLE, Pattern.PANELS),
        (np.ceil(cells[:, 0]), cells[:, 1]), (0, np.where(is_natural, 0, 0.4)),
    )  # fmt: skip
