"""This module merges a survey's files into one grid, in which every cell has the least depth sounded in it."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import shapely

from sim.base.errors import InputError
from sim.geo.coordinate_systems import LonLatBox
from sim.geo.grid import SquareMesh
from sim.geo.projection import Projection
from sim.harbour.geojson.layers import Layer, split_layer
from sim.importers.features import ImportedFeature, in_degrees, in_metres, is_ashore, step_progress
from sim.importers.survey.coverage import Mask, cells_touching, fill_gaps, outline_of, surveyed_cells
from sim.importers.survey.points import read_points
from sim.importers.survey.rasters import driver_of, read_raster
from sim.importers.survey.survey_file import FINEST_CELL, HarbourLocation, SurveyFile, SurveyOptions

_MOST_CELLS = 17_000_000
_CELLS_TO_A_SPACING = 8  # at least, so that a lone shoal sounding stays about as small as it is
_SHORT_OF_THE_QUAY = 20.0  # metres; a survey boat keeps off the wall, and her last depth holds up to it
_MOSTLY_ASHORE = 0.9
_FEWEST_COMPARED, _OTHER_UNIT = 10, 2.5  # chart soundings; the ratio of depths that betrays feet for metres


class ImportedSurvey(NamedTuple):
    """This holds a survey's features for the harbour file, and what the user is told of it."""

    features: list[ImportedFeature]
    outline: Any  # in degrees, and a little within the grid's edge
    box: LonLatBox
    cell_m: float
    readings: list[str]
    remarks: list[str]


def read_survey(
    paths: Sequence[Path],
    options: SurveyOptions,
    location: HarbourLocation,
    known: list[ImportedFeature],
    progress: Callable[[float], None],
) -> ImportedSurvey:
    """Read a survey's files into features. `known` is what the chart or the map has given."""
    files: list[SurveyFile] = []
    for number, path in enumerate(paths):
        read = read_raster if driver_of(path) else read_points
        file_progress = step_progress(progress, 0.6 * number / len(paths), 0.6 / len(paths))
        files.append(read(path, options, location, file_progress))
        location = location._replace(projection=files[0].projection)
    projection, names = files[0].projection, ", ".join(map(str, paths))
    layer = _merge_shoalest(files)
    progress(0.7)
    ashore = _cells_of([shape for about, shape in known if is_ashore(about, shape)], projection, layer)
    _remove_land(names, layer, ashore)
    _compare_with_chart(names, layer, known, projection)
    covered = surveyed_cells(~np.isnan(layer.values), layer.mesh.cell, max(file.spacing for file in files))
    progress(0.8)
    covered |= _cells_up_to_quays(covered, layer, known, projection)
    fill_gaps(layer.values, covered)
    _keep_hazards(layer, known, projection)
    progress(0.9)
    outline = outline_of(covered, layer.mesh).simplify(layer.mesh.cell).buffer(-2 * layer.mesh.cell, quad_segs=1)
    least, most = float(np.nanmin(layer.values)), float(np.nanmax(layer.values))
    band = {
        "kind": "depth",
        "name": "Survey",
        "min_depth_m": round(least - 0.05, 1),
        "max_depth_m": round(most + 0.05, 1),
    }
    features: list[ImportedFeature] = [(band, part) for part in shapely.get_parts(outline) if not part.is_empty]
    features += [({"kind": "depth grid", "packed_grid": text}, box) for text, box in split_layer(layer)]
    remarks = [remark for file in files for remark in file.remarks]
    if len(files) > 1:
        remarks.append("Where the surveys overlap, the shoalest counts.")
    return ImportedSurvey(
        [(about, in_degrees(shape, projection)) for about, shape in features], in_degrees(outline, projection),
        in_degrees(shapely.box(*layer.bounds), projection).bounds, layer.mesh.cell,
        [file.reading for file in files], remarks,
    )  # fmt: skip


def _merge_shoalest(files: list[SurveyFile]) -> Layer:
    corners = np.array([file.bounds for file in files])
    margin = max(_SHORT_OF_THE_QUAY, *(file.spacing / 2 for file in files))
    low, high = corners[:, :2].min(axis=0) - margin, corners[:, 2:].max(axis=0) + margin
    cell, spacing = FINEST_CELL, min(file.spacing for file in files)
    while (high - low).prod() / cell**2 > _MOST_CELLS or 2 * cell * _CELLS_TO_A_SPACING <= spacing:
        cell *= 2
    low = np.floor(low / cell) * cell
    rows, columns = np.ceil((high - low) / cell).astype(int).tolist()
    mesh = SquareMesh(north=low[0], east=low[1], cell=cell)
    depths = files[0].shoalest(mesh, (rows, columns))
    for file in files[1:]:
        np.fmin(depths, file.shoalest(mesh, (rows, columns)), out=depths)
    return Layer(mesh, depths)


def _cells_of(shapes: list[Any], projection: Projection, layer: Layer) -> Mask:
    return cells_touching(in_metres(np.array(shapes, object), projection), layer.mesh, layer.values.shape)


def _remove_land(names: str, layer: Layer, ashore: Mask) -> None:
    """Remove dry heights on land. A survey that takes in a quay's top would otherwise spread it into the berth."""
    layer.values[ashore & (layer.values < 0)] = np.nan
    sounded = ~np.isnan(layer.values)
    if (sounded & ashore).sum() >= _MOSTLY_ASHORE * sounded.sum():
        raise InputError(
            f"{names}: the soundings lie on the harbour's land. Check --crs and --soundings-are; heights of the "
            "ground go with --terrain."
        )


def _compare_with_chart(names: str, layer: Layer, known: list[ImportedFeature], projection: Projection) -> None:
    """Refuse a survey whose depths are so unlike the chart's that its unit must be wrong."""
    lon, lat, charted = shapely.get_coordinates([s for a, s in known if a["kind"] == "sounding"], include_z=True).T
    surveyed = layer.at(projection.to_metres(lat, lon))
    both = (surveyed > 1) & (charted > 1)
    if both.sum() >= _FEWEST_COMPARED:
        ratio = float(np.median(surveyed[both] / charted[both]))
        if not 1 / _OTHER_UNIT < ratio < _OTHER_UNIT:
            raise InputError(
                f"{names}: as read, it is {ratio:.1f} times as deep as the chart, so its unit is in doubt. "
                "Give the right --soundings-unit, m or ft."
            )


def _cells_up_to_quays(covered: Mask, layer: Layer, known: list[ImportedFeature], projection: Projection) -> Mask:
    from scipy import ndimage

    quays = _cells_of([shape for about, shape in known if about["kind"] == "quay"], projection, layer)
    reach = 2 * int(np.ceil(_SHORT_OF_THE_QUAY / layer.mesh.cell)) + 1
    return ndimage.maximum_filter(quays, reach) & ndimage.maximum_filter(covered, reach)


def _keep_hazards(layer: Layer, known: list[ImportedFeature], projection: Projection) -> None:
    """Give each charted hazard its charted depth, since a survey can pass between the masts of a wreck."""
    by_depth: dict[float, list[Any]] = {}
    for about, shape in known:
        if about["kind"] == "depth" and about.get("hazard"):
            by_depth.setdefault(about["depth_m"] if "depth_m" in about else about["min_depth_m"], []).append(shape)
    for depth, shapes in by_depth.items():
        layer.values[_cells_of(shapes, projection, layer) & (layer.values > depth)] = depth
