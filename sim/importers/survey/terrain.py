"""This module reads the hills round a harbour from GeoTIFFs of heights."""

import math
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
import shapely

from sim.base.errors import InputError
from sim.geo.coordinate_systems import LonLatBox
from sim.geo.grid import SquareMesh
from sim.geo.projection import Projection
from sim.harbour.geojson.layers import Layer, split_layer
from sim.importers.features import ImportedFeature, in_degrees, in_metres, is_ashore, step_progress
from sim.importers.survey.coverage import cells_touching
from sim.importers.survey.rasters import RasterWindow, locate_raster, open_raster, resample_onto
from sim.importers.survey.survey_file import metres_in, unit_name

_SKYLINE = 6000.0  # metres beyond the harbour's box, within which hills are taken
_FINEST_CELL, _MOST_CELLS = 10.0, 640_000
_HIGHEST = 9000.0  # metres


def read_terrain(
    paths: Sequence[Path], crs: str, box: LonLatBox, known: list[ImportedFeature], progress: Callable[[float], None]
) -> tuple[list[ImportedFeature], list[str]]:
    """Return the terrain's features, and how each file was read. `crs` is for files that name no system."""
    projection = Projection((box[1] + box[3]) / 2, (box[0] + box[2]) / 2)
    harbour = in_metres(shapely.box(*box), projection)
    around = harbour.buffer(_SKYLINE, join_style="mitre")
    sources = [_locate_heights(path, crs, in_degrees(around, projection).bounds, projection) for path in paths]
    covered = shapely.union_all([shapely.box(*source.bounds) for source, _ in sources]) & around
    low, high = np.reshape(covered.bounds, (2, 2))
    cell = max(_FINEST_CELL, math.ceil(math.sqrt((high - low).prod() / _MOST_CELLS)))
    mesh = SquareMesh(north=low[0], east=low[1], cell=cell)
    heights = np.full(np.maximum((high - low) // cell, 1).astype(int), np.nan, np.float32)
    for number, (source, metres) in enumerate(sources):
        for values, transform in source.blocks(step_progress(progress, number / len(paths), 1 / len(paths))):
            how = "average" if source.pixel < cell else "bilinear"
            resample_onto(heights, mesh, source, values * metres, transform, how)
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
    pieces = split_layer(layer)
    return [({"kind": "terrain", "packed_grid": text}, in_degrees(s, projection)) for text, s in pieces], readings


def _locate_heights(path: Path, crs: str, box: LonLatBox, projection: Projection) -> tuple[RasterWindow, float]:
    """Return the window of a file that lies in the box, and the metres in its unit of height."""
    with open_raster(path) as dataset:
        source = locate_raster(path, dataset, "" if dataset.crs else crs, box, projection)
        axis = source.system.vertical
        unit = dataset.units[0] or (axis.unit_name if axis else source.system.grid_unit)
    return source, metres_in(unit) or 1.0
