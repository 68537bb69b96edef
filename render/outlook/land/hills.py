"""The terrain as triangles. The eye is always afloat, so they can be coarser the farther they are from the water."""

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage
from scipy.spatial import Delaunay

from render.outlook.land.bulk import Bulk, unit
from render.outlook.land.ground import GROUND
from render.outlook.land.site import Site
from sim.base.kernel import Floats

_TOLERANCE, _TOLERANCE_A_METRE = 1.5, 0.003  # metres of height at the shore, and more with each metre inland
_COARSEST = 32  # cells
_MOST_CORNERS = 5000
_GROUP = 250.0  # metres square


def build_hills(bulk: Bulk, site: Site) -> None:
    if site.hills is None or not site.hills.values.any():
        return
    heights = site.hills.values.astype(float)
    raised = heights > 0
    misfit = np.where(raised, _misfit(heights) / (_TOLERANCE + _TOLERANCE_A_METRE * site.inland), 0)
    least = max(1.0, np.sort(misfit, axis=None)[-min(_MOST_CORNERS, misfit.size)])
    foot = ndimage.binary_dilation(raised) & ~raised  # it fences the hills in, so that no triangle spans the water
    rows, columns = np.nonzero(foot | (misfit >= least))
    if len(rows) < 4:
        return
    norths, easts = site.grid.middles()
    points = np.column_stack([norths[rows], easts[columns], heights[rows, columns]])
    corners = points[Delaunay(points[:, :2], qhull_options="QJ").simplices]
    corners = corners[corners[:, :, 2].any(axis=1)]
    normals = unit(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]))
    groups = bulk.groups_by_place(corners.mean(axis=1), _GROUP)
    bulk.triangles(groups, corners, normals * np.sign(normals[:, 2:]), (0, 0, 0), skin=GROUND)


def _misfit(heights: Floats) -> NDArray[np.float64]:
    """How far each point is from where the points of the next coarser grid would put it."""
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
