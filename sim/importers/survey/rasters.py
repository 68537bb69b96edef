"""This module reads GeoTIFF and BAG files through GDAL, and lays their values on a harbour's grid."""

import math
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely

from sim.base.errors import InputError
from sim.base.kernel import Floats
from sim.geo.coordinate_systems import CoordinateSystem, LonLatBox, outside_harbour_error, system_of_file
from sim.geo.grid import Raster, SquareMesh
from sim.geo.projection import Projection
from sim.importers.survey import survey_file

_DRIVERS = {b"II*\0": "GTiff", b"MM\0*": "GTiff", b"II+\0": "GTiff", b"MM\0+": "GTiff", b"\x89HDF": "BAG"}
_NO_DATA = (-9999, -32767, -32768, 9999, 32767, 65535)  # used as such by files that declare none
_BEYOND_ANY_VALUE = 99_999
_BLOCK = 1024  # pixels each way
_CACHE_MB = 128
_EDGE_POINTS = 21

_CHART_DATUMS = re.compile(r"low|chart|\b(m?llw\w*|lat|mlw\w*|cd|skn)\b", re.IGNORECASE)
_BAG_DATUM = re.compile(r'<verticalDatum>.*?<code>([^<]+)<|VERT_DATUM\["([^"]+)"', re.DOTALL)


class RasterWindow(NamedTuple):
    """A window is the part of a raster that is wanted, and says where that lies."""

    path: Path
    system: CoordinateSystem
    projection: Projection
    rows: range
    columns: range
    bounds: Floats  # south, west, north and east in metres
    pixel: float  # metres

    def blocks(self, progress: Callable[[float], None]) -> Iterator[tuple[Raster, Any]]:
        """Yield blocks of values, with NaN for no data, and their transforms to the file's coordinates."""
        from rasterio.windows import Window

        with open_raster(self.path) as dataset:
            for row in self.rows[::_BLOCK]:
                for column in self.columns[::_BLOCK]:
                    width, height = min(_BLOCK, self.columns.stop - column), min(_BLOCK, self.rows.stop - row)
                    window = Window(column, row, width, height)
                    with np.errstate(over="ignore"):
                        values = dataset.read(1, window=window, masked=True).astype(np.float32).filled(np.nan)
                    values[np.isin(values, _NO_DATA) | (np.abs(values) >= _BEYOND_ANY_VALUE)] = np.nan
                    if not np.isnan(values).all():
                        yield values * dataset.scales[0] + dataset.offsets[0], dataset.window_transform(window)
                progress(min((row + _BLOCK - self.rows.start) / len(self.rows), 1.0))


def read_raster(
    path: Path,
    options: survey_file.SurveyOptions,
    location: survey_file.HarbourLocation,
    progress: Callable[[float], None],
) -> survey_file.SurveyFile:
    """Read the soundings in a GeoTIFF or a BAG."""
    with open_raster(path) as dataset:
        source = locate_raster(path, dataset, options.crs, location.box, location.projection)
        labels, datum = _file_labels(dataset, source.system), _vertical_datum(dataset, source.system)
    survey_file.check_reach(path, source.bounds)
    summary, count = survey_file.ValueSummary(), 0
    for values, _ in source.blocks(progress):
        known = values[~np.isnan(values)]
        summary, count = summary.including(known), count + len(known)
    if not count:
        raise InputError(f"{path}: has no soundings in the harbour. Check --box, and that it is this port's survey.")
    convention = survey_file.find_convention(path, options, labels, summary)

    def shoalest(mesh: SquareMesh, shape: tuple[int, int]) -> Raster:
        least = np.full(shape, np.nan, np.float32)
        for values, transform in source.blocks(lambda _: None):
            for how in ("min", "nearest"):  # the first can miss a pixel's corner where the grids lie askew
                resample_onto(least, mesh, source, convention.depths(values), transform, how)
        return least

    least, most = sorted(convention.depths(np.array([summary.low, summary.high], np.float32)))
    reading = (
        f"{path.name}: {count:,} cells of {source.pixel:.2g} m in {source.system.name}, read as {convention.words}. "
        f"They run from {least:.1f} to {most:.1f} m deep."
    )
    remarks = []
    if datum and options.datum_m is None and not _CHART_DATUMS.search(datum):
        remarks.append(
            f"Warning: {path.name} is measured from '{datum[:60]}', which is taken for chart datum. If chart datum is "
            "lower, the harbour is too deep: give --datum-m with the difference."
        )
    return survey_file.SurveyFile(
        source.projection, source.bounds, max(source.pixel, survey_file.FINEST_CELL), shoalest, reading, remarks
    )


def _file_labels(dataset: Any, system: CoordinateSystem) -> survey_file.FileLabels:
    if dataset.driver == "BAG":
        return survey_file.FileLabels("heights", "m")
    sense, unit = survey_file.sense_named(dataset.descriptions[0] or ""), dataset.units[0] or ""
    if axis := system.vertical:
        sense, unit = sense or ("depths" if axis.direction == "down" else "heights"), unit or axis.unit_name
    return survey_file.FileLabels(sense, unit, system.grid_unit, is_raster=True)


def _vertical_datum(dataset: Any, system: CoordinateSystem) -> str:
    if dataset.driver == "BAG" and (found := _BAG_DATUM.search("".join(dataset.tags(ns="xml:BAG").values()))):
        return (found[1] or found[2]).strip()
    return next((str(part.name) for part in system.crs.sub_crs_list if part.is_vertical), "")


def driver_of(path: Path) -> str | None:
    """Return GDAL's driver for a file by its first bytes, or None. Only these two of its many are ever used."""
    with path.open("rb") as file:
        return _DRIVERS.get(file.read(4))


@contextmanager
def open_raster(path: Path) -> Iterator[Any]:
    """Open a GeoTIFF or a BAG as a rasterio dataset."""
    try:
        import rasterio
    except ImportError:
        raise InputError(f"{path}: reading it needs an extra library. Install it: pip install rasterio") from None
    if (driver := driver_of(path)) is None:
        raise InputError(f"{path}: is not a GeoTIFF. Export it as one, with one band of heights.")
    try:
        with rasterio.Env(GDAL_CACHEMAX=_CACHE_MB), warnings.catch_warnings(action="ignore"):
            with rasterio.open(path.resolve(), driver=driver) as dataset:
                is_refined = dataset.tags().get("HAS_SUPERGRIDS") == "TRUE"
            # A BAG of variable resolution keeps its shoals in finer grids than the one that it shows first.
            options = {"MODE": "RESAMPLED_GRID", "VALUE_POPULATION": "MAX", "RES_STRATEGY": "MIN"} if is_refined else {}
            with rasterio.open(path.resolve(), driver=driver, **options) as dataset:
                yield dataset
    except rasterio.errors.RasterioError:
        raise InputError(f"{path}: is damaged, cut short, or no GeoTIFF or BAG. Copy or export it again.") from None


def locate_raster(
    path: Path, dataset: Any, crs: str, box: LonLatBox | None, projection: Projection | None
) -> RasterWindow:
    """Return the window of a raster that lies in the box, or all of it if there is no box."""
    if dataset.transform.is_identity:
        raise InputError(
            f"{path}: does not say where on earth it lies. Export it again as a GeoTIFF, not a plain TIFF."
        )
    if dataset.count >= 3 and dataset.dtypes[0] == "uint8":
        raise InputError(f"{path}: is a coloured picture. Export the grid's values, as one band, instead.")
    corners = _apply_affine(dataset.transform, _edge_points(0, 0, dataset.width, dataset.height))
    system = system_of_file(path, dataset.crs.to_wkt() if dataset.crs else "", crs, corners)
    rows, columns = range(dataset.height), range(dataset.width)
    if box:
        edge = _edge_points(*box)
        if system.crs.is_geographic and corners[:, 0].max() > 181:  # some grids count east from 0 to 360
            edge[:, 0] %= 360
        pixels = _apply_affine(~dataset.transform, system.transform(edge, "INVERSE"))
        if not np.isfinite(pixels).all():
            raise outside_harbour_error(path, system, corners, box)
        low, high = np.floor(pixels.min(axis=0)).astype(int).clip(0), np.ceil(pixels.max(axis=0)).astype(int).clip(0)
        rows, columns = rows[low[1] : high[1]], columns[low[0] : high[0]]
        if not (rows and columns):
            raise outside_harbour_error(path, system, corners, box)
    outline = _edge_points(columns.start, rows.start, columns.stop, rows.stop)
    degrees = system.to_degrees(_apply_affine(dataset.transform, outline))
    if not (np.abs(degrees[:, 1]) <= 85).all():
        raise InputError(f"{path}: its corners are no positions in {system.name}. Give the right --crs, or a --box.")
    projection = projection or Projection(float(degrees[:, 1].mean()), float(np.median(degrees[:, 0])))
    places = projection.to_metres(degrees[:, 1], degrees[:, 0])
    bounds = np.concatenate([places.min(axis=0), places.max(axis=0)])
    pixel = math.sqrt(shapely.multipoints(places).convex_hull.area / (len(rows) * len(columns)))
    return RasterWindow(path, system, projection, rows, columns, bounds, pixel)


def _edge_points(left: float, bottom: float, right: float, top: float) -> Floats:
    shares = np.linspace(0, 1, _EDGE_POINTS)
    square = [point for share in shares for point in ((share, 0), (share, 1), (0, share), (1, share))]
    return np.array(square) * (right - left, top - bottom) + (left, bottom)


def _apply_affine(transform: Any, points: Floats) -> Floats:
    with np.errstate(invalid="ignore"):
        return points @ np.array([transform[0:2], transform[3:5]]).T + (transform[2], transform[5])


def resample_onto(
    cells: Raster, mesh: SquareMesh, source: RasterWindow, values: Raster, transform: Any, how: str
) -> None:
    """Resample a block by GDAL's method `how`. Where a cell has a value already, the lesser is kept."""
    from rasterio import Affine
    from rasterio.warp import Resampling, reproject

    degrees = source.system.to_degrees(_apply_affine(transform, _edge_points(0, 0, values.shape[1], values.shape[0])))
    edge = (source.projection.to_metres(degrees[:, 1], degrees[:, 0]) - (mesh.north, mesh.east)) / mesh.cell
    low = np.clip(np.floor(edge.min(axis=0)) - 1, 0, np.subtract(cells.shape, 1)).astype(int)
    high = np.clip(np.ceil(edge.max(axis=0)) + 1, low + 1, cells.shape).astype(int)
    lat, lon = source.projection.lat, source.projection.lon
    equator = float(source.projection.to_metres(0.0, lon)[0])
    west, north = mesh.east + low[1] * mesh.cell, mesh.north + high[0] * mesh.cell
    north_up = np.full(high - low, np.nan, np.float32)
    reproject(
        values, north_up, src_transform=transform, src_crs=source.system.crs.to_2d().to_wkt(), src_nodata=np.nan,
        dst_transform=Affine(mesh.cell, 0, west, 0, -mesh.cell, north),
        dst_crs=f"+proj=merc +datum=WGS84 +lat_ts={lat!r} +lon_0={lon!r} +y_0={equator!r}", dst_nodata=np.nan,
        resampling=Resampling[how],
    )  # fmt: skip
    part = cells[low[0] : high[0], low[1] : high[1]]
    np.fmin(part, north_up[::-1], out=part)
