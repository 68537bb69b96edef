"""This module puts a flow model's points, however they lie, on a grid that the step can look up.

Points that form a grid already are kept as they are. Others are interpolated linearly on their Delaunay triangles, and
the current fades out beyond the last of them. The rows and columns are unevenly spaced: close where the model is fine,
and wider far from the start if they must be.
"""

from typing import Any, NamedTuple

import numpy as np

from sim.base.kernel import Floats

MOST_VALUES = 3_000_000  # of nodes times frames
_MOST_NODES, _LEAST_NODES, _NODES_FOR_A_POINT = 250_000, 40_000, 10
_BINS = 4000  # along an axis, in which the model's fineness is found
_FINEST = 1.0  # metres
_NEAR = 3000.0  # metres from the start, within which the cells are kept about as fine as there
_NEIGHBOURS = 6  # that a point has in an even mesh
_WIDENING = 1.15
_FADE_FROM, _FADE_TO = 1.0, 2.0  # cells beyond the last point


class CurrentGrid(NamedTuple):
    norths: Floats
    easts: Floats
    rates: Floats  # [time, row, column, north or east]
    cover: Floats
    coarsened_to: float = 0.0  # metres, at the start, where that is coarser than the model


class NoAreaError(ValueError):
    """This is raised when the points span no area."""


def regrid(places: Floats, rates: Floats, start: tuple[float, float]) -> CurrentGrid:
    """Return the grid for distinct `places`, whose `rates` are [time, place, north or east]."""
    if len(places) == 1:
        norths, easts = places[0, :, None] + (0.0, 1.0)
        return CurrentGrid(norths, easts, np.tile(rates[:, :, None], (1, 2, 2, 1)), np.ones((2, 2)))
    (norths, rows), (easts, columns) = (np.unique(axis, return_inverse=True) for axis in places.T)
    if min(len(norths), len(easts)) < 2 or len(places) < 3:
        raise NoAreaError
    if len(norths) * len(easts) == len(places) and len(places) * len(rates) <= MOST_VALUES:
        grid = np.zeros((len(rates), len(norths) + 2, len(easts) + 2, 2))
        grid[:, rows + 1, columns + 1] = rates
        return CurrentGrid(_pad_axis(norths), _pad_axis(easts), grid, np.pad(np.ones((len(norths), len(easts))), 1))
    return _regrid_scattered(places, rates, start)


def _pad_axis(axis: Floats) -> Floats:
    """Add one more step at each end, over which the current dies away."""
    return np.pad(axis, 1, "reflect", reflect_type="odd")


def _regrid_scattered(places: Floats, rates: Floats, start: tuple[float, float]) -> CurrentGrid:
    from scipy.interpolate import LinearNDInterpolator
    from scipy.spatial import Delaunay, KDTree, QhullError

    tree = KDTree(places)
    spacing = tree.query(places, [2])[0][:, 0]
    most = min(max(_NODES_FOR_A_POINT * len(places), _LEAST_NODES), _MOST_NODES, MOST_VALUES // len(rates))
    norths, easts = _choose_axes(places, spacing, start, most)
    cell = max(np.interp(at, axis[1:], np.diff(axis)) for at, axis in zip(start, (norths, easts), strict=True))
    coarsened_to = float(cell) if cell > 1.5 * spacing[tree.query(start)[1]] else 0.0
    if len(places) > most:  # more than the nodes can show, and slow to triangulate
        cells = np.searchsorted(norths, places[:, 0]) * (len(easts) + 1) + np.searchsorted(easts, places[:, 1])
        chosen = np.unique(cells, return_index=True)[1]
        places, rates, tree = places[chosen], rates[:, chosen], KDTree(places[chosen])
    middle = places.mean(axis=0)
    try:
        mesh = Delaunay(places - middle)
    except QhullError:
        raise NoAreaError from None
    sizes = np.maximum(_cell_sizes(mesh), tree.query(places, [min(_NEIGHBOURS + 1, len(places))])[0][:, 0])
    norths, easts = (_extend_axis(axis, _FADE_TO * sizes.max()) for axis in (norths, easts))
    nodes = np.stack(np.meshgrid(norths, easts, indexing="ij"), axis=-1).reshape(-1, 2)
    distance, nearest = tree.query(nodes)
    cover = np.clip((_FADE_TO - distance / sizes[nearest]) / (_FADE_TO - _FADE_FROM), 0, 1)
    by_place, is_covered = rates.swapaxes(0, 1), cover > 0
    values = np.full((len(nodes), len(rates), 2), np.nan)
    values[is_covered] = LinearNDInterpolator(mesh, by_place)(nodes[is_covered] - middle)
    in_no_triangle = np.isnan(values[:, 0, 0])
    values[in_no_triangle] = by_place[nearest[in_no_triangle]]
    values *= cover[:, None, None]
    shape = len(norths), len(easts)
    return CurrentGrid(norths, easts, values.swapaxes(0, 1).reshape(-1, *shape, 2), cover.reshape(shape), coarsened_to)


def _choose_axes(places: Floats, spacing: Floats, start: tuple[float, float], most: int) -> list[Floats]:
    """Return norths and easts at half the model's spacing, widened far from the start to fit `most` nodes."""
    wanted = []
    for axis in places.T:
        edges = np.linspace(axis.min(), axis.max(), _BINS + 1)
        middles, finest = (edges[1:] + edges[:-1]) / 2, np.full(_BINS, np.inf)
        np.minimum.at(finest, np.clip(np.searchsorted(edges, axis) - 1, 0, _BINS - 1), spacing / 2)
        steps = np.interp(middles, middles[finest < np.inf], finest[finest < np.inf])
        wanted.append((edges, middles, np.maximum(steps, _FINEST)))
    least = _FINEST / _NEAR / 10  # as a share of the distance from the start
    while True:
        counts = [
            np.cumsum([0, *(np.diff(edges) / np.maximum(steps, least * np.hypot(_NEAR, middles - at)))])
            for (edges, middles, steps), at in zip(wanted, start, strict=True)
        ]
        if (counts[0][-1] + 2) * (counts[1][-1] + 2) <= max(most, 9):
            break
        least *= _WIDENING
    return [
        np.interp(np.linspace(0, count[-1], int(count[-1]) + 2), count, edges)
        for count, (edges, _, _) in zip(counts, wanted, strict=True)
    ]


def _extend_axis(axis: Floats, reach: float) -> Floats:
    """Add ever wider steps at each end, until they reach as far as the current takes to die away."""
    ends = []
    for step in (axis[1] - axis[0], axis[-1] - axis[-2]):
        doublings = max(int(np.ceil(np.log2(reach / step))), 0)
        ends.append(step * 2.0 ** np.arange(doublings + 1))
    return np.concatenate([axis[0] - ends[0][::-1], axis, axis[-1] + ends[1]])


def _cell_sizes(mesh: Any) -> Floats:
    """Return for each point the longest side of one of its smaller triangles. The larger may span land."""
    corners = mesh.points[mesh.simplices]
    longest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=-1).max(axis=1)
    points, lengths = mesh.simplices.ravel(), np.repeat(longest, 3)
    counts = np.bincount(points, minlength=len(mesh.points))
    smaller = np.minimum(np.cumsum(counts) - counts + counts // 4, len(points) - 1)
    return lengths[np.lexsort((lengths, points))][smaller]
