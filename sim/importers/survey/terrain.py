"""The hills round a harbour, from GeoTIFFs of heights."""

import math
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
import shapely

from sim.base.errors import InputError
from sim.geo.coordinate_systems import Box
from sim.geo.grid import Mesh
from sim.geo.projection import Projection
from sim.harbour.geojson.layers import Layer, rectangles_of
from sim.importers.drawn import Drawn, in_degrees, in_metres, is_ashore, part_of
from sim.importers.survey.masks import cells_touching
from sim.importers.survey.meaning import metres_in, unit_name
from sim.importers.survey.rasters import Placed, lay_on, opened, placed

_SKYLINE = 6000.0  # metres beyond the harbour's box, within which hills are taken
_FINEST_CELL, _MOST_CELLS = 10.0, 640_000
_HIGHEST = 9000.0  # metres


def read_terrain(
    paths: Sequence[Path], crs: str, box: Box, known: list[Drawn], progress: Callable[[float], None]
) -> tuple[list[Drawn], list[str]]:
    """Its features, and how each file was read. --crs counts only for a file that names no system."""
    projection = Projection((box[1] + box[3]) / 2, (box[0] + box[2]) / 2)
    harbour = in_metres(shapely.box(*box), projection)
    around = harbour.buffer(_SKYLINE, join_style="mitre")
    sources = [_source(path, crs, in_degrees(around, projection).bounds, projection) for path in paths]
    covered = shapely.union_all([shapely.box(*source.bounds) for source, _ in sources]) & around
    low, high = np.reshape(covered.bounds, (2, 2))
    cell = max(_FINEST_CELL, math.ceil(math.sqrt((high - low).prod() / _MOST_CELLS)))
    mesh = Mesh(north=low[0], east=low[1], cell=cell)
    heights = np.full(np.maximum((high - low) // cell, 1).astype(int), np.nan, np.float32)
    for number, (source, metres) in enumerate(sources):
        for values, transform in source.blocks(part_of(progress, number / len(paths), 1 / len(paths))):
            lay_on(heights, mesh, source, values * metres, transform, "average" if source.pixel < cell else "bilinear")
    if not 0 < np.nanmax(heights, initial=0) <= _HIGHEST:
        raise InputError(
            f"{', '.join(map(str, paths))}: has no heights between 0 and {_HIGHEST:g} m near the harbour. Give the "
            "ground above sea level in metres; depths go with --soundings."
        )
    # A coarse model smears the shore into the water, and a hill would stand in the fairway.
    shores = in_metres(np.array([s for a, s in known if is_ashore(a, s)], object), projection)
    if len(shores):
        water = harbour.buffer(-1) - shapely.union_all(shapely.make_valid(shores))
        heights[cells_touching([water.buffer(cell / 2, quad_segs=1)], mesh, heights.shape)] = 0
    layer = Layer(mesh, np.maximum(heights, 0).round(1))
    readings = [
        f"{source.path.name}: heights in {unit_name(metres)}, in {source.system.name}." for source, metres in sources
    ]
    readings[-1] += f" The ground is gridded at {cell:g} m, and rises to {np.nanmax(heights):.0f} m."
    pieces = rectangles_of(layer)
    return [({"kind": "terrain", "packed_grid": text}, in_degrees(s, projection)) for text, s in pieces], readings


def _source(path: Path, crs: str, box: Box, projection: Projection) -> tuple[Placed, float]:
    """With the metres in its unit."""
    with opened(path) as dataset:
        source = placed(path, dataset, "" if dataset.crs else crs, box, projection)
        axis = source.system.vertical
        unit = dataset.units[0] or (axis.unit_name if axis else source.system.grid_unit)
    return source, metres_in(unit) or 1.0
