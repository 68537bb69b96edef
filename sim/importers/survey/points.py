"""This module reads soundings from text, and thins them as it goes, so that memory grows with area and not count."""

import itertools
import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sim.base.errors import InputError
from sim.base.kernel import Floats
from sim.files.text import read_text
from sim.geo.coordinate_systems import (
    GIVE_CRS,
    WGS_84,
    CoordinateSystem,
    LonLatBox,
    is_in_box,
    outside_harbour_error,
    system_of_file,
)
from sim.geo.grid import Raster, SquareMesh
from sim.geo.projection import Projection
from sim.importers.survey import survey_file
from sim.importers.survey.xyz import XyzLayout, read_batches

_NO_DATA = (999, 9999, 99999, 999999, 32767, 32768)  # with either sign; and anything larger than all of them
_WIDEST_IN_DEGREES = 3.0  # small figures that spread further than this are a local grid in metres
_SAMPLE = 2000  # soundings, by which the system and the spacing are judged
_HALF_ROW = 2**24  # cells; a cell's row and column are packed into one integer
_MERGED_AT = 4_000_000  # cells waiting


class _Cells(NamedTuple):
    """Each cell keeps its least and its greatest value, since which is the shoaler is known only at the end."""

    keys: NDArray[np.int64]
    lows: Raster
    highs: Raster

    @property
    def middles(self) -> Floats:
        return (np.column_stack(np.divmod(self.keys, 2 * _HALF_ROW)) - _HALF_ROW + 0.5) * survey_file.FINEST_CELL


def _merge_cells(parts: list[_Cells]) -> _Cells:
    keys, lows, highs = map(np.concatenate, zip(*parts, strict=True))
    order = np.argsort(keys, kind="stable")
    keys = keys[order]
    starts = np.flatnonzero(np.diff(keys, prepend=-1))
    return _Cells(keys[starts], np.minimum.reduceat(lows[order], starts), np.maximum.reduceat(highs[order], starts))


def read_points(
    path: Path,
    options: survey_file.SurveyOptions,
    location: survey_file.HarbourLocation,
    progress: Callable[[float], None],
) -> survey_file.SurveyFile:
    """Read a text file of soundings, keeping the shoalest in each cell of the finest grid."""
    batches = read_batches(path)
    first = next(batches)
    layout, positions = first.layout, first.rows[np.isfinite(first.rows[:, :2]).all(axis=1), :2]
    sample = positions[:: len(positions) // _SAMPLE + 1]
    system, order = _system_and_order(path, layout, options.crs, sample, location.box)
    lon, lat = np.median(system.to_degrees(sample[:, order]), axis=0).tolist()
    projection = location.projection or Projection(lat, lon)
    parts, summary, taken, blank, outside = list[_Cells](), survey_file.ValueSummary(), 0, 0, 0
    for _, rows, share in itertools.chain([first], batches):
        sizes = np.abs(rows[:, 2])
        has_value = np.isfinite(rows).all(axis=1) & ~np.isin(sizes, _NO_DATA) & (sizes < max(_NO_DATA))
        degrees, values = system.to_degrees(rows[has_value][:, order]), rows[has_value, 2].astype(np.float32)
        wanted = is_in_box(location.box, degrees) if location.box else np.ones(len(values), bool)
        taken, blank, outside = taken + wanted.sum(), blank + (~has_value).sum(), outside + (~wanted).sum()
        summary = summary.including(values)
        if wanted.any():
            with np.errstate(invalid="ignore", divide="ignore"):
                places = projection.to_metres(degrees[wanted, 1], degrees[wanted, 0])
            survey_file.check_reach(path, places)
            row, column = np.floor(places / survey_file.FINEST_CELL).astype(np.int64).T + _HALF_ROW
            parts.append(_Cells(row * 2 * _HALF_ROW + column, values[wanted], values[wanted]))
        if sum(len(part.keys) for part in parts[1:]) > _MERGED_AT:
            parts = [_merge_cells(parts)]
        progress(share)
    if outside and not taken and location.box:
        raise outside_harbour_error(path, system, sample[:, order], location.box)
    if not taken:
        raise InputError(f"{path}: none of its rows has a depth. Export it again, with its depths as the third column.")
    convention = survey_file.find_convention(path, options, _file_labels(layout, system), summary)
    cells = _merge_cells(parts)
    middles, depths = cells.middles, convention.depths(cells.lows if convention.sense == "depths" else cells.highs)

    def shoalest(mesh: SquareMesh, shape: tuple[int, int]) -> Raster:
        least = np.full(shape, np.nan, np.float32)
        np.fmin.at(least, tuple(((middles - (mesh.north, mesh.east)) // mesh.cell).astype(np.int32).T), depths)
        return least

    names = [repr(layout.titles[c][:30]) if layout.titles else f"column {c + 1}" for c in layout.columns]
    reading = (
        f"{path.name}: {taken:,} soundings in {system.name}, east from {names[order[0]]} and north from "
        f"{names[order[1]]}; {names[2]} read as {convention.words}. "
        f"They run from {depths.min():.1f} to {depths.max():.1f} m deep."
    )
    remarks = [
        f"{path.name}: {count:,} rows {why}, and are left out."
        for count, why in ((blank, "are blank or stand for no data"), (outside, "lie outside the harbour"))
        if count
    ]
    bounds = np.concatenate(
        [middles.min(axis=0) - survey_file.FINEST_CELL / 2, middles.max(axis=0) + survey_file.FINEST_CELL / 2]
    )
    return survey_file.SurveyFile(projection, bounds, _median_spacing(middles), shoalest, reading, remarks)


def _file_labels(layout: XyzLayout, system: CoordinateSystem) -> survey_file.FileLabels:
    sense, unit = layout.sense, layout.unit
    if axis := system.vertical:
        sense, unit = sense or ("depths" if axis.direction == "down" else None), unit or axis.unit_name
    return survey_file.FileLabels(sense, unit, system.grid_unit)


def _median_spacing(middles: Floats) -> float:
    from scipy.spatial import KDTree

    if len(middles) < 2:
        return survey_file.FINEST_CELL
    run = middles[len(middles) // 2 :][:500_000] if len(middles) > 1_000_000 else middles  # they are sorted by row
    return float(np.median(KDTree(run, balanced_tree=False).query(run[:: len(run) // _SAMPLE + 1], k=2)[0][:, 1]))


def _declared_system(path: Path, layout: XyzLayout, crs: str, sample: Floats, box: LonLatBox | None) -> str:
    """Return the system that a .prj file or the lines above the header name, or WGS 84 if proved, or ""."""
    if (beside := path.with_suffix(".prj")).is_file():
        return read_text(beside)
    if named := re.search(r"EPSG[\s:=]*(\d{4,6})", layout.preamble, re.IGNORECASE):
        return f"EPSG:{named[1]}"
    if crs or np.abs(sample).max() > 360:
        return ""
    look_like_degrees = np.ptp(sample, axis=0).max() < _WIDEST_IN_DEGREES
    # Unnamed figures are degrees only if the harbour proves it, by being there.
    is_at_the_port = box is not None and (is_in_box(box, sample).any() or is_in_box(box, sample[:, ::-1]).any())
    are_degrees = layout.names_degrees or (look_like_degrees and is_at_the_port)
    return WGS_84 if are_degrees else ""


def _system_and_order(
    path: Path, layout: XyzLayout, crs: str, sample: Floats, box: LonLatBox | None
) -> tuple[CoordinateSystem, list[int]]:
    """Return the file's coordinate system, and the order of its columns of east and north."""
    system = system_of_file(path, _declared_system(path, layout, crs, sample, box), crs, sample)
    if system.crs.is_projected and np.abs(sample).max() <= 180 and np.ptp(sample, axis=0).max() < _WIDEST_IN_DEGREES:
        raise InputError(f"{path}: its positions look like degrees, but {system.name} is a grid. Give --crs EPSG:4326.")
    orders = [[0, 1]] if layout.names_its_order else [[0, 1], [1, 0]]
    if box:
        # A long survey may begin far from the port, so the nearer reading counts.
        middle = np.add(box[:2], box[2:]) / 2
        distances = [np.abs(system.to_degrees(sample[:, order]) - middle).sum(axis=1).min() for order in orders]
        if np.nan_to_num(distances[-1], nan=np.inf) < min(np.nan_to_num(distances[0], nan=np.inf), _WIDEST_IN_DEGREES):
            return system, orders[-1]
        return system, orders[0]
    possible = [order for order in orders if system.can_contain(sample[:, order])]
    if not possible:
        east, north = sample[0]
        raise InputError(f"{path}: {east:.10g}, {north:.10g} is no position in {system.name}. {GIVE_CRS}")
    return system, possible[0]
