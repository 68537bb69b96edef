"""Land and quays have level tops and faces down to the water, and hills are triangles above them.

The eye is always afloat, so the hills can be coarser the farther they are from the water.
"""

import numpy as np
import shapely
from scipy import ndimage
from scipy.spatial import Delaunay

from render.outlook.land.land_model import LandModel
from render.outlook.land.mesh_batch import Edges, MeshBatch, edges_of, normalise, triangles_of
from render.outlook.land.patterns import FacePattern
from render.outlook.land.surfaces import GROUND
from render.outlook.raster.mesh import at_height
from sim.base.kernel import Floats
from sim.harbour.shelter import ground_level
from sim.harbour.structures import footprint

_MISFIT, _MISFIT_A_METRE = 1.5, 0.003  # metres of height at the shore, and more with each metre inland
_COARSEST = 32  # cells
_MOST_CORNERS = 5000
_HILL_GROUP = 250.0  # metres square
FOOT = -12.0  # walls go down far enough for any tide
CONCRETE = (150, 146, 136)
_STONES, _WEED = (124, 118, 106), (52, 58, 46)
_WEEDY = 0.8  # the shade of a face that is too far off for its weed to show
_WEED_LINE = 0.7  # metres above high water
_PANEL, _STONE = (5.0, 100.0), (1.6, 0.8)  # metres along and up
_LONGEST_EDGE = 120.0
_TOLERANCE_NEAR = 0.4  # metres
_FAR_FROM, _TOLERANCE_FAR = 1300.0, 2.5  # metres off, from which the shore is true only within so many
_BANK_GROUP = 150.0  # metres square
_SUNK = 0.05  # land beyond the harbour lies this much lower, since the two overlap


def build_banks(batch: MeshBatch, site: LandModel) -> None:
    charted = site.harbour.of_kind("land", "quay", "dolphin")
    features = charted + site.beyond
    shapes = shapely.simplify(np.array([footprint(feature) for feature in features], object), _TOLERANCE_NEAR)
    heights = np.array([ground_level(feature) for feature in features], float)
    heights[len(charted) :] -= _SUNK
    kinds = np.array([feature.about.kind for feature in features], str)

    areas = np.flatnonzero(shapely.area(shapes) > 0)
    corners, owners = triangles_of(shapes[areas])
    owners = areas[owners]
    groups = batch.groups_by_place(corners.mean(axis=1), 2 * _BANK_GROUP)
    tops = at_height(corners.reshape(-1, 2), heights[owners].repeat(3))
    textures = np.where(kinds[owners] == "dolphin", 0, GROUND)
    batch.triangles(groups, tops, (0, 0, 1), CONCRETE, 0.2, textures)

    outlines = shapely.simplify(shapes, _TOLERANCE_FAR)
    outlines[: len(charted)] = shapely.segmentize(outlines[: len(charted)], _LONGEST_EDGE)
    far = edges_of(outlines)
    far = Edges._make(column[far.lengths > _TOLERANCE_FAR] for column in far)
    is_charted, middles = far.owners < len(charted), (far.starts + far.ends) / 2
    groups = batch.groups_by_place(middles, _BANK_GROUP, nearest=_FAR_FROM - _BANK_GROUP)
    groups[~is_charted] = batch.groups(int((~is_charted).sum()))
    colours = _WEEDY * np.where(kinds[far.owners, None] == "land", _STONES, CONCRETE)
    batch.walls(groups, far.starts, far.ends, FOOT, heights[far.owners], colours, 0.05)

    edges = edges_of(shapely.segmentize(shapes[: len(charted)], _LONGEST_EDGE))
    starts, ends, top, is_natural = edges.starts, edges.ends, heights[edges.owners], kinds[edges.owners] == "land"
    groups, weed_line = batch.groups_by_place((starts + ends) / 2, _BANK_GROUP, _FAR_FROM), np.minimum(top, _WEED_LINE)
    batch.walls(groups, starts, ends, FOOT, weed_line, _WEED)
    cells = np.column_stack([edges.lengths, top - weed_line]) / np.where(is_natural[:, None], _STONE, _PANEL)
    batch.walls(
        groups, starts, ends, weed_line, top, np.where(is_natural[:, None], _STONES, CONCRETE),
        np.where(is_natural, 0.0, 0.14), np.where(is_natural, FacePattern.RUBBLE, FacePattern.PANELS),
        (np.ceil(cells[:, 0]), cells[:, 1]), (0, np.where(is_natural, 0, 0.4)),
    )  # fmt: skip


def build_hills(batch: MeshBatch, site: LandModel) -> None:
    if site.hills is None or not site.hills.values.any():
        return
    heights = site.hills.values.astype(float)
    raised = heights > 0
    misfit = np.where(raised, _misfit(heights) / (_MISFIT + _MISFIT_A_METRE * site.inland), 0)
    least = max(1.0, np.sort(misfit, axis=None)[-min(_MOST_CORNERS, misfit.size)])
    foot = ndimage.binary_dilation(raised) & ~raised  # it fences the hills in, so that no triangle spans the water
    rows, columns = np.nonzero(foot | (misfit >= least))
    if len(rows) < 4:
        return
    norths, easts = site.grid.middles()
    points = np.column_stack([norths[rows], easts[columns], heights[rows, columns]])
    corners = points[Delaunay(points[:, :2], qhull_options="QJ").simplices]
    corners = corners[corners[:, :, 2].any(axis=1)]
    normals = normalise(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]))
    groups = batch.groups_by_place(corners.mean(axis=1), _HILL_GROUP)
    batch.triangles(groups, corners, normals * np.sign(normals[:, 2:]), (0, 0, 0), texture=GROUND)


def _misfit(heights: Floats) -> Floats:
    """Return how far each point is from where the points of the next coarser grid would put it."""
    misfit, step = np.zeros(heights.shape), 1
    while step < _COARSEST:
        fine = heights[::step, ::step]
        guess = np.zeros(fine.shape)
        guess[::2, ::2] = fine[::2, ::2]
        guess = ndimage.convolve(guess, np.outer((0.5, 1, 0.5), (0.5, 1, 0.5)), mode="mirror")
        misfit[::step, ::step] = np.abs(fine - guess)
        step *= 2
    misfit[::step, ::step] = np.inf
    return misfit
